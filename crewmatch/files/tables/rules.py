"""Read the table of rules: rule, who, with."""

from dataclasses import replace
from typing import Literal, assert_never

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import read_value
from crewmatch.files.classification.table_headers import RULE_HEADERS
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.keywords import is_no, is_yes, matcher
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables import criteria
from crewmatch.files.tables.fields import date_hint
from crewmatch.files.tables.records import PeopleLookup, Record, read_records
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import KINDS, SIDES, Kind, Rule
from crewmatch.model.validation import checked_rule

_KIND_WORDS: dict[Kind, str] = {
    "pin": "pin|pinned|fix|fixed|固定|指定",
    "forbid": "forbid|forbidden|ban|banned|never|禁止",
    "together": "(?:keep )?together|一起|同组",
    "apart": "(?:keep )?apart|separate|分开|不同组",
    "absent": "absent|absence|away|(?:on )?leave|sick|缺勤|请假",
    "require": "requires?|required|needs?|要求|需要",
    "limit": "limit|at most|max(?:imum)?|cap|最多|上限",
    "average": "average|avg|mean|平均|均值",
}
_MOST_IN_A_TEAM = 10_000  # a count past this is a slip


def read_rules(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its rules replaced by those in the sheet."""
    people = PeopleLookup(depot, findings)
    rules = []
    for record in read_records(
        sheet, RULE_HEADERS, lambda text: people.resembles(text) or bool(_rule_kind(text)), findings
    ):
        kind = _rule_kind(record["rule"])
        if kind is None:
            findings.add_problem(
                f"{record.where('rule')}: {quoted(record['rule'])} is not a rule. Use one of {', '.join(KINDS)}."
            )
        elif record["on?"] and not (is_yes(record["on?"]) or is_no(record["on?"])):
            findings.add_problem(f"{record.where('on?')}: write yes or no, not {quoted(record['on?'])}.")
        elif any(people.has(text) and not header for header, text in record.others()):
            findings.add_problem(
                f"{record.where('rule')} names more people than a rule can. Write a row for each pair."
            )
        elif rule := _read_rule(kind, record, people):
            rules.append(replace(rule, on=not is_no(record["on?"])))
    return replace(depot, rules=tuple(rules))


def _rule_kind(text: str) -> Kind | None:
    """Return the kind of rule that a word such as 'ban' means, or None."""
    return next((kind for kind, pattern in _KIND_WORDS.items() if matcher(pattern)(text)), None)


def _read_rule(kind: Kind, record: Record, people: PeopleLookup) -> Rule | None:
    """Read one row as a rule of this kind, or report what is wrong with it and return None."""
    match kind:
        case "pin" | "forbid":
            return _read_pair_rule(kind, record, people, of_chief=True)
        case "together" | "apart":
            return _read_pair_rule(kind, record, people, of_chief=False)
        case "absent":
            return _read_absence(record, people)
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
        people.findings.add_problem(f"{record.where(other)} names {steward} twice. Name two different stewards.")
        return None
    return Rule(kind, steward, partner) if steward and partner else None


def _read_absence(record: Record, people: PeopleLookup) -> Rule | None:
    """Read a rule that marks one chief or steward as absent."""
    said = keywords.side_heading(record["with"])
    found = [(side, name) for side in SIDES if said in (None, side) for name in people.candidates(side, record["who"])]
    if people.has(record["with"]) and not said:
        people.findings.add_problem(f"{record.where('with')}: an absence is for one person. Write a row for each.")
    elif len(found) == 1:
        ((side, name),) = found
        return Rule("absent", name, side)
    elif len({side for side, _ in found}) == 1:
        people.require(found[0][0], record, "who")
    elif found:
        people.findings.add_problem(
            f"{record.where('who')}: both a chief and a steward are called {quoted(record['who'])}. "
            "Write chief or steward in the 'with' column."
        )
    else:
        advice = people.advice(record["who"], people.depot.chiefs + people.depot.stewards)
        people.findings.add_problem(f"{record.where('who')}: {quoted(record['who'])} is not in this depot. {advice}")
    return None


def _read_skill_count(kind: Literal["require", "limit"], record: Record, people: PeopleLookup) -> Rule | None:
    """Read a rule that requires or limits how many stewards in each team have a skill."""
    skill, count = tidy(record["who"]), read_value(record["with"] or record["count?"] or "1")
    if not skill or not 0 <= count <= _MOST_IN_A_TEAM or count != int(count):
        people.findings.add_problem(
            f"{record.where('with')}: '{kind}' needs a skill, then how many stewards in each team have it."
        )
        return None
    if not (record["with"] or record["count?"]):
        outcome = "required" if kind == "require" else "allowed"
        people.findings.notes.append(f"{record.where('with')} is empty, so one steward with {skill} is {outcome}.")
    depot = people.depot
    if not (depot.skilled(skill) if kind == "require" else depot.labelled(skill)).any():
        known = {each for skills in depot.skills.values() for each in skills}
        known |= (
            {text for title in depot.own_columns for text in (title, *depot.column("steward", title))}
            if kind == "limit"
            else set()
        )
        said = f"{record.where('who')}: nobody has the skill {quoted(skill)}."
        # A rule with its 'on' cell filled in was saved from a depot, and has to read back as it was.
        if not record["on?"] and (close := near_misses(skill, sorted(known)[:1000])):
            is_title = key(close[0]) == key(skill)
            advice = "Name a value in that column, not its title." if is_title else f"Did you mean '{close[0]}'?"
            people.findings.add_problem(f"{said} {advice}")
        elif kind == "limit":
            people.findings.notes.append(f"{said} That limit changes nothing.")
    return Rule(kind, skill, count=int(count))


def _read_average(record: Record, people: PeopleLookup) -> Rule | None:
    """Read a rule that bounds each team's average of a staff column."""
    if (title := criteria.known_column(record, "who", people)) is None:
        return None
    try:
        return checked_rule(people.depot, Rule("average", title, record["with"]))
    except InputError as error:
        people.findings.add_problem(f"{record.where('with')}: {error}{date_hint(record['with'])}")
        return None
