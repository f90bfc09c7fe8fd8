"""Read the tables of rules: rule, who, with."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, assert_never

from crewmatch.files import keywords
from crewmatch.files.cells.values import BLANK, read_value
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.keywords import is_no
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables import criteria
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.records import PeopleLookup, Record, read_records
from crewmatch.files.tables.rule_words import (
    ABOUT_ONE,
    AVERAGE_OF,
    COUNT,
    COUNT_AT_END,
    NUMBER_WORDS,
    OF_EVERY_TEAM,
    PAIR_KINDS,
    rule_kind,
)
from crewmatch.files.tables.shared_cells import plain_range, range_problem
from crewmatch.files.tables.withdrawn import is_in_force, still_holds
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import KINDS, QUOTED_KINDS, SIDES, Kind, Rule
from crewmatch.model.validation import checked_rule

# Everyday words do not say whether the other person is a chief or a steward.
_WITH_A_STEWARD: dict[Kind, Kind] = {"pin": "together", "forbid": "apart"}
_WITH_A_CHIEF: dict[Kind, Kind] = {"together": "pin", "apart": "forbid"}
_BETWEEN_TWO = re.compile(r" (?:[-–+]|with) |—+|(?<=[\u3400-\u9fff]{2})[与和跟-](?=[\u3400-\u9fff]{2})")
_MOST_IN_A_TEAM = 10_000  # a count past this is a slip


def read_rules(found: FoundTables, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its rules replaced by those in the tables."""
    people = PeopleLookup(depot, findings)
    rules = []
    for row in read_records(found, findings):
        is_on = is_in_force(row["on"]) if row["on"] else still_holds(row, found.replies, findings)
        if is_on is None:
            findings.add_problem(
                tr("{where}: write yes or no, not {text}.", where=row.where("on"), text=quoted(row["on"]))
            )
            continue
        for record in _one_rule_each(row, people):
            if not record["rule"]:
                findings.add_problem(
                    tr(
                        "{where}: this row does not say its rule. Write it in a column headed Rule.",
                        where=record.where("rule"),
                    )
                )
            elif (kind := rule_kind(record["rule"])) is None:
                findings.add_problem(
                    tr(
                        "{where}: {text} is not a rule. Use one of {kinds}.",
                        kinds=words.series(str(QUOTED_KINDS[each]).strip("'") for each in KINDS),
                        where=record.where("rule"),
                        text=quoted(record["rule"]),
                    )
                )
            elif record.cells("with")[1:] or any(people.has(text) and not header for header, text in record.others()):
                findings.add_problem(
                    tr(
                        "{where} names more people than a rule can. Write a row for each pair.",
                        where=record.where("rule"),
                    )
                )
            elif rule := _read_rule(_kind_for_people(kind, record, people), record, people):
                rules.append(replace(rule, on=is_on))
    return replace(depot, rules=tuple(rules))


def _one_rule_each(record: Record, people: PeopleLookup) -> Iterator[Record]:
    """Yield a row as it is, or a record for each rule in it. Headers may name rules, and a cell several people."""
    source = replace(record.source, fields={"who": "who", "rule": "rule", "with": "with"})

    def as_record(rule: str, who: str, other: str, label: str) -> Record:
        places = {"who": min(record.row.columns.values()), **dict.fromkeys(("rule", "with"), record.row.columns[label])}
        cells = {field: text for field, text in (("who", who), ("rule", rule), ("with", other)) if text}
        return Record(source, record.row._replace(cells=cells, columns=places))

    def names(text: str) -> list[str]:
        return [name for tier in split_names(text, people) for name in tier]

    for label, text in record.cells("rule in header"):
        if rule_kind(label) in PAIR_KINDS:
            yield from (as_record(label, record["who"], name, label) for name in names(text))
        elif not is_no(text):  # under 'Absent', a tick or a date
            yield as_record(label, record["who"], "", label)
    if record.has_column("rule in header"):
        return
    kind = rule_kind(record["rule"])
    if kind in ABOUT_ONE and not record["with"] and len(everyone := names(record["who"])) > 1:
        yield from (as_record(record["rule"], name, "", record.cells("who")[0][0]) for name in everyone)
    elif kind in PAIR_KINDS and len(record.cells("with")) == 1 and len(everyone := names(record["with"])) > 1:
        yield from (as_record(record["rule"], record["who"], name, record.cells("with")[0][0]) for name in everyone)
    elif kind in PAIR_KINDS and not record["with"] and len(pair := names(_BETWEEN_TWO.sub(";", record["who"]))) == 2:
        yield as_record(record["rule"], pair[0], pair[1], record.cells("who")[0][0])
    else:
        yield record


def _kind_for_people(kind: Kind, record: Record, people: PeopleLookup) -> Kind:
    """Return the kind that words such as 'Never with' mean for these two people. A kind's own name means only that."""
    if key(record["rule"]) in KINDS:
        return kind
    named = record["who"], record["with"]
    stewards, chiefs = (sum(text in people.on[side] for text in named) for side in ("steward", "chief"))
    if stewards == len(named) and not chiefs:
        return _WITH_A_STEWARD.get(kind, kind)
    return _WITH_A_CHIEF.get(kind, kind) if stewards == chiefs == 1 else kind


def _read_rule(kind: Kind, record: Record, people: PeopleLookup) -> Rule | None:
    """Read one row as a rule of this kind, or report what is wrong with it and return None."""
    match kind:
        case "pin" | "forbid":
            return _read_pair_rule(kind, record, people, of_chief=True)
        case "together" | "apart":
            return _read_pair_rule(kind, record, people, of_chief=False)
        case "absent" | "priority":
            return _read_rule_about_one(kind, record, people)
        case "require" | "limit":
            return _read_skill_count(kind, record, people)
        case "average":
            return _read_average(record, people)
        case _:
            assert_never(kind)


def _read_pair_rule(kind: Kind, record: Record, people: PeopleLookup, of_chief: bool) -> Rule | None:
    """Read a rule about a steward and a chief, in either order, or about two stewards."""
    who, other = "who", "with"
    if of_chief and record[who] not in people.on["steward"] and record[who] in people.on["chief"]:
        who, other = other, who
    steward, partner = (
        people.require("steward", record, who),
        people.require("chief" if of_chief else "steward", record, other),
    )
    if steward and steward == partner and not of_chief:
        people.findings.add_problem(
            tr(
                "{where} names {steward} twice. Name two different stewards.",
                where=record.where(other),
                steward=steward,
            )
        )
        return None
    return Rule(kind, steward, partner) if steward and partner else None


def _read_rule_about_one(kind: Kind, record: Record, people: PeopleLookup) -> Rule | None:
    """Read a rule that marks one chief or steward as absent, or gives them priority."""
    said = keywords.side_heading(record["with"])
    found = [(side, name) for side in SIDES if said in (None, side) for name in people.candidates(side, record["who"])]
    if people.has(record["with"]) and not said:
        people.findings.add_problem(
            tr("{where}: this rule is for one person. Write a row for each.", where=record.where("with"))
        )
    elif len(found) == 1:
        ((side, name),) = found
        return Rule(kind, name, side)
    elif len({side for side, _ in found}) == 1:
        people.require(found[0][0], record, "who")
    elif found:
        people.findings.add_problem(
            tr(
                "{where}: both a chief and a steward are called {name}. Write chief or steward in the 'with' column.",
                where=record.where("who"),
                name=quoted(record["who"]),
            )
        )
    else:
        advice = people.advice(record["who"], people.depot.chiefs + people.depot.stewards)
        unknown = tr("{where}: {name} is not in this depot.", where=record.where("who"), name=quoted(record["who"]))
        people.findings.add_problem(words.sentences([unknown, advice]))
    return None


def _read_skill_count(kind: Literal["require", "limit"], record: Record, people: PeopleLookup) -> Rule | None:
    """Read a rule that requires or limits how many stewards in each team have a skill."""
    in_rule = COUNT_AT_END.fullmatch(OF_EVERY_TEAM.sub("", key(record["rule"])))
    skill, written = tidy(record["who"]), record["with"] or record["count"] or (in_rule["count"] if in_rule else "")
    said = COUNT.fullmatch(key(written[:80] or "1"))
    count = NUMBER_WORDS.get(said["number"], read_value(said["number"])) if said else BLANK
    if said and (said["limit"] if kind == "require" else said["require"] or said["or_more"]):
        people.findings.add_problem(
            tr(
                "{where}: {rule} and {count} say opposite things. Write require for a least number, or "
                "limit for a most.",
                where=record.where("rule"),
                rule=quoted(record["rule"]),
                count=quoted(written),
            )
        )
        return None
    if not skill or not 0 <= count <= _MOST_IN_A_TEAM or count != int(count):
        people.findings.add_problem(
            tr(
                "{where}: {rule} needs a skill, then how many stewards in each team have it.",
                where=record.where("with"),
                rule=QUOTED_KINDS[kind],
            )
        )
        return None
    if not written:
        if kind == "require":
            note = tr(
                "{where} is empty, so one steward with {skill} is required.", where=record.where("with"), skill=skill
            )
        else:
            note = tr(
                "{where} is empty, so one steward with {skill} is allowed.", where=record.where("with"), skill=skill
            )
        people.findings.notes.append(note)
    depot = people.depot
    if not (depot.skilled(skill) if kind == "require" else depot.labelled(skill)).any():
        known = {each for skills in depot.skills.values() for each in skills}
        known |= (
            {text for title in depot.own_columns for text in (title, *depot.column("steward", title))}
            if kind == "limit"
            else set()
        )
        unmet = tr("{where}: nobody has the skill {skill}.", where=record.where("who"), skill=quoted(skill))
        # A rule with its 'on' cell filled in was saved from a depot, and has to read back as it was.
        if not record["on"] and (close := near_misses(skill, sorted(known)[:1000])):
            is_title = key(close[0]) == key(skill)
            advice = (
                tr("Name a value in that column, not its title.")
                if is_title
                else tr("Did you mean '{name}'?", name=close[0])
            )
            people.findings.add_problem(words.sentences([unmet, advice]))
        elif kind == "limit":
            people.findings.notes.append(words.sentences([unmet, tr("That limit changes nothing.")]))
    return Rule(kind, skill, count=int(count))


def _read_average(record: Record, people: PeopleLookup) -> Rule | None:
    """Read a rule that bounds each team's average of a staff column."""
    said = AVERAGE_OF.fullmatch(OF_EVERY_TEAM.sub("", key(record["rule"])))
    field = next((each for each in ("with", "count", *("who",) * bool(said)) if record[each]), "with")
    # In 'Average years, every team, 3 to 6' the rule's own words name the column.
    is_in_rule = said and key(record["who"]) not in map(key, people.depot.own_columns)
    place, column = ("rule", said[said.lastgroup or 0]) if said and is_in_rule else ("who", record["who"])
    if (title := criteria.known_column(column, record.where(place), people)) is None:
        return None
    try:
        return checked_rule(people.depot, Rule("average", title, plain_range(record[field])))
    except InputError as error:
        people.findings.add_problem(range_problem(record[field], record.where(field), error))
        return None
