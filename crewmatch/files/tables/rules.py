"""Read the table of rules: rule, who, with."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal, assert_never

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import read_value
from crewmatch.files.classification.kinds import RULES
from crewmatch.files.findings import Findings, Replies, quoted
from crewmatch.files.keywords import is_no, is_yes, matcher
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables import criteria
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.fields import date_hint
from crewmatch.files.tables.records import PeopleLookup, Record, find_small_tables, read_records
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import KINDS, SIDES, Kind, Rule
from crewmatch.model.validation import checked_rule

_WORK = r"(?: (?:to )?(?:work|be|go|stay|pair(?:ed)?))?"
_NOT = r"(?:never|not|cannot|can't|must not|mustn't|do not|don't|should not)"
_MUST_NOT = "(?:不能|不可以?|不得|不要|不宜|禁止|避免|不)(?:安排)?"
_SAME_TEAM = "(?:在?一起|在?同一?(?:班?组|班)|搭[班档]|一组)"
_KIND_WORDS: dict[Kind, str] = {
    "pin": rf"(?:pin|pinned|fix|fixed|assign(?:ed)?|lock(?:ed)?)(?: to| with)?"
    rf"|(?:(?:must|always|keep){_WORK}|works?) with|with|always"
    "|(?:固定|指定)(?:搭[班档]|列?车长|班组)?|绑定|跟随|师徒|必须[跟和与]",
    "forbid": rf"forbid|forbidden|ban|banned|never|avoid|exclude|{_NOT}{_WORK} with|禁止|回避|避免|排除"
    f"|{_MUST_NOT}[跟和与]",
    "together": rf"(?:(?:keep|must|always){_WORK} )?together(?: with)?|same (?:team|crew)(?: as)?|pair(?:ed)?(?: with)?"
    f"|(?:必须|安排)?{_SAME_TEAM}",
    "apart": rf"(?:keep )?(?:apart|separate)(?: from)?|split(?: up)?|{_NOT}{_WORK} together|different (?:team|crew)s?"
    f"|(?:必须)?分开|{_MUST_NOT}{_SAME_TEAM}",
    "absent": r"absent|absence|away|off(?: sick)?|(?:on )?(?:\w+ )?leave|sick|(?:on )?holiday|unavailable|not available"
    "|缺勤|缺席|[请休病事产婚年]假|年休|休息|不参[加与]",
    "require": "requires?|required(?: skill)?|needs?|at least|must have|min(?:imum)?"
    "|要求|需要|(?:每组)?至少|必备|必须有",
    "limit": "limit|at most|no more than|max(?:imum)?|cap|(?:每组)?(?:最多|至多|不超过)|上限|限制",
    "average": "average|avg|mean|平均值?|均值",
}
# Everyday words do not say whether the other person is a chief or a steward.
_WITH_A_STEWARD: dict[Kind, Kind] = {"pin": "together", "forbid": "apart"}
_WITH_A_CHIEF: dict[Kind, Kind] = {"together": "pin", "apart": "forbid"}
_PAIR_KINDS = *_WITH_A_STEWARD, *_WITH_A_CHIEF
_MOST_IN_A_TEAM = 10_000  # a count past this is a slip


def find_rules(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of rules on these sheets. With no column of rules, a header such as 'Never with' is one."""

    def guess(table: Table, fields: dict[str, str]) -> Table:
        if "rule" not in fields.values():
            pairs = (label for label, header in table.headers.items() if _rule_kind(header) in _PAIR_KINDS)
            fields.update({label: "rule in header" for label in pairs if label not in fields})
        return table

    return find_small_tables(RULES, sheets, replies, PeopleLookup(depot, Findings()), _rule_kind, guess)


def read_rules(found: FoundTables, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its rules replaced by those in the tables."""
    people = PeopleLookup(depot, findings)
    rules = []
    for record in (each for row in read_records(found, findings) for each in _one_rule_each(row, people)):
        kind = _rule_kind(record["rule"])
        if kind is None:
            findings.add_problem(
                f"{record.where('rule')}: {quoted(record['rule'])} is not a rule. Use one of {', '.join(KINDS)}."
            )
        elif record["on"] and not (is_yes(record["on"]) or is_no(record["on"])):
            findings.add_problem(f"{record.where('on')}: write yes or no, not {quoted(record['on'])}.")
        elif record.cells("with")[1:] or any(people.has(text) and not header for header, text in record.others()):
            findings.add_problem(
                f"{record.where('rule')} names more people than a rule can. Write a row for each pair."
            )
        elif rule := _read_rule(_kind_for_people(kind, record, people), record, people):
            rules.append(replace(rule, on=not is_no(record["on"])))
    return replace(depot, rules=tuple(rules))


def _one_rule_each(record: Record, people: PeopleLookup) -> Iterator[Record]:
    """Yield a row as it is or, where headers name the rules, as a record for each person named under them."""
    if not record.has_column("rule in header"):
        yield record
    for label, text in record.cells("rule in header"):
        source = replace(record.source, fields={"who": "who", "rule": "rule", "with": "with"})
        places = {"who": min(record.row.columns.values()), **dict.fromkeys(("rule", "with"), record.row.columns[label])}
        for name in (name for tier in split_names(text, people) for name in tier):
            cells = {"who": record["who"], "rule": label, "with": name}
            yield Record(source, replace(record.row, cells=cells, columns=places))


@lru_cache(maxsize=10_000)  # every cell is asked whether it names a rule
def _rule_kind(text: str) -> Kind | None:
    """Return the kind of rule that a word such as 'ban' means, or None."""
    return next((kind for kind, pattern in _KIND_WORDS.items() if matcher(pattern)(text[:80])), None)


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
    skill, count = tidy(record["who"]), read_value(record["with"] or record["count"] or "1")
    if not skill or not 0 <= count <= _MOST_IN_A_TEAM or count != int(count):
        people.findings.add_problem(
            f"{record.where('with')}: '{kind}' needs a skill, then how many stewards in each team have it."
        )
        return None
    if not (record["with"] or record["count"]):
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
        if not record["on"] and (close := near_misses(skill, sorted(known)[:1000])):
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
