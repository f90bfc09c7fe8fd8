"""Read the table of rules: rule, who, with."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal, assert_never

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import BLANK, read_value
from crewmatch.files.classification.fields import counts_rows
from crewmatch.files.classification.kinds import NOT_READ, RULES
from crewmatch.files.findings import Findings, Replies, quoted
from crewmatch.files.keywords import is_no
from crewmatch.files.name_lists import split_names
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables import criteria
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.fields import plain_range, range_problem
from crewmatch.files.tables.records import PeopleLookup, Record, find_small_tables, read_records
from crewmatch.files.tables.withdrawn import is_in_force, still_holds
from crewmatch.languages import file_words, tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import KINDS, QUOTED_KINDS, SIDES, Kind, Rule
from crewmatch.model.validation import checked_rule

_WORK = r"(?: (?:to )?(?:work|be|go|stay|pair(?:ed)?))?"
_NOT = r"(?:never|not|cannot|can't|must not|mustn't|do not|don't|should not)"
_MUST_NOT = "(?:不能|不可以?|不得|不要|不宜|禁止|避免|不)(?:安排)?"
_SAME_TEAM = "(?:在?一起|在?同一?(?:班?组|班)|搭[班档]|一组)"
_AT_LEAST = r"at least|no fewer than|min(?:imum|\.)?(?: of)?|≥|>=|(?:至少|最少|不少于)(?:有|配备?|需要?)?"
_AT_MOST = r"at most|no more than|up to|max(?:imum|\.)?(?: of)?|≤|<=|(?:最多|至多|不得?超过|不多于)有?"
# Said of a rule about what teams hold, these words add nothing.
_OF_EVERY_TEAM = re.compile(
    r"^(?:(?:(?:every|each|all|the) )?(?:team|crew)(?:'?s)? |每个?(?:班?组|班))| (?:per|in each) (?:team|crew)$"
)
_COUNT = re.compile(
    rf"(?:(?P<require>{_AT_LEAST})|(?P<limit>{_AT_MOST}))? ?(?P<number>\S+?) ?(?:stewards?|people|person|[人名个])?"
    r"(?P<or_more> or more|\+|及?以上)?(?: per (?:team|crew))?"
)
_NUMBER_WORDS = {"none": 0, "one": 1, "two": 2, "three": 3, "four": 4, "两": 2}
_IN_ONE_TEAM = r"(?:together(?: with)?|(?:[io]n )?(?:the )?same (?:team|crew)(?: as)?|pair(?:ed)?(?: with)?)"
_COUNT_AT_END = re.compile(r"(?P<rule>.*?) ?(?P<count>(?:\d{1,3}|one|two|three|[一两二三])[人名个]?)")
_KIND_WORDS: dict[Kind, str] = {
    "pin": rf"(?:pin|pinned|fix|fixed|assign(?:ed)?|lock(?:ed)?)(?: to| with)?"
    rf"|(?:(?:must|always|keep){_WORK}|works?) with|with|always"
    "|(?:固定|指定)(?:搭[班档]|列?车长|班组)?|绑定|跟随|师徒(?:结对)?|带教|必须[跟和与]",
    "forbid": rf"forbid|forbidden|ban|banned|never|avoid|exclude|{_NOT}{_WORK} with|避免|排除"
    "|禁止(?:搭班)?|需?回避(?:对象|人员)?"
    f"|{_MUST_NOT}[跟和与]",
    "together": rf"(?:(?:keep|must|always){_WORK} )?{_IN_ONE_TEAM}"
    f"|(?:必?须|安排)?{_SAME_TEAM}",
    "apart": rf"(?:keep )?(?:apart|separate)(?: from)?|split(?: up)?|{_NOT}{_WORK} {_IN_ONE_TEAM}"
    f"|different (?:team|crew)s?|(?:必?须)?分开|{_MUST_NOT}{_SAME_TEAM}",
    "absent": r"absent|absence|away|off(?: sick)?|(?:on )?(?:\w+ )?leave|sick|(?:on )?holiday|unavailable|not available"
    "|缺勤|缺席|[请休病事产婚年]假|年休|休息|不参[加与]",
    "require": f"(?:(?:requires?|needs?|must have|should have|has) )?(?:{_AT_LEAST})"
    "|requires?|required(?: skill)?|needs?|(?:must|should) have"
    "|要求|需要?|必备(?:技能)?|(?:必须|须|需|应)?(?:有|配备?)",
    "limit": f"(?:(?:has|may have|can have) )?(?:{_AT_MOST})|limit|cap|no team has more than|(?:人数)?上限|限制",
    "average": "average|avg|mean|平均值?|均值",
    "priority": "(?:(?:has|give|gets?|high|top) )?priority(?: for| to)?|prioriti[sz]e|(?:comes?|goes) first|first pick"
    "|优先(?:安排|照顾|考虑|满足|权)?|照顾",
}
# Everyday words do not say whether the other person is a chief or a steward.
_WITH_A_STEWARD: dict[Kind, Kind] = {"pin": "together", "forbid": "apart"}
_WITH_A_CHIEF: dict[Kind, Kind] = {"together": "pin", "apart": "forbid"}
_PAIR_KINDS = *_WITH_A_STEWARD, *_WITH_A_CHIEF
_ABOUT_ONE = "absent", "priority"
_ABOUT_PEOPLE = *_PAIR_KINDS, *_ABOUT_ONE
_LIST_OF_PEOPLE = re.compile(r" ?(?:(?:staff )?list|staff|(?:人员)?名单|人员)$")
_HEADER_WITHIN = 8  # filled rows
_MOST_IN_A_TEAM = 10_000  # a count past this is a slip


def find_rules(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of rules on these sheets. With no column of rules, a header such as 'Never with' is one."""
    people = PeopleLookup(depot, Findings())
    headers = {text for sheet in sheets for text in _header_of_rule_words(sheet, people)}

    def guess(table: Table, fields: dict[str, str]) -> Table:
        ruled = [label for label, header in table.headers.items() if _rule_kind(header) in _ABOUT_PEOPLE]
        others = [label for label in table.headers if label not in ruled and not counts_rows(table, label)]
        if "rule" not in fields.values() and not any(_rule_kind(text) for at in others for text in table.column(at)):
            fields.update({label: "rule in header" for label in ruled if fields.get(label) != NOT_READ})
            names = (label for label in others if any(map(people.has, table.column(label))))
            if ruled and "who" not in fields.values() and (who := next(names, None)):
                fields[who] = "who"
            if not ruled and "who" in fields.values() and _is_priority_list(table):
                return _with_rule_column(table, fields, "priority")
        return table

    return find_small_tables(RULES, sheets, replies, people, _rule_kind, guess, headers)


def _is_priority_list(table: Table) -> bool:
    """Whether a table's title, such as 'Priority list' or 优先照顾人员名单, says that all in it have priority."""
    titles = (table.title, *(table.rows[0].headings if table.rows else ()))
    return any(_rule_kind(_LIST_OF_PEOPLE.sub("", key(title[:80]))) == "priority" for title in titles)


def _with_rule_column(table: Table, fields: dict[str, str], kind: Kind) -> Table:
    """Return a list of people with a column that gives each this rule. Its other columns are then not read."""
    fields.update({label: NOT_READ for label in table.headers if fields.get(label) not in ("who", "on")})
    fields[title := file_words.written("Rule")] = "rule"
    rows = [row._replace(cells={**row.cells, title: file_words.written(kind)}) for row in table.rows]
    return replace(table, headers={**table.headers, title: title}, rows=rows, added=[*table.added, title])


def _header_of_rule_words(sheet: Sheet, people: PeopleLookup) -> list[str]:
    """Return a header such as 'Steward, Never with', which unlike a rule about people names nobody, or else []."""
    for texts in (filled_texts(sheet, row) for row in sheet.top_rows(_HEADER_WITHIN)):
        if any(map(people.has, texts)):
            break
        is_headed = any(RULES.is_header(text) or keywords.side_heading(text) for text in texts[:2])
        if is_headed and not _rule_kind(texts[0]) and any(_rule_kind(text) in _ABOUT_PEOPLE for text in texts):
            return texts
    return []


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
            if (kind := _rule_kind(record["rule"])) is None:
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
        if _rule_kind(label) in _PAIR_KINDS:
            yield from (as_record(label, record["who"], name, label) for name in names(text))
        elif not is_no(text):  # under 'Absent', a tick or a date
            yield as_record(label, record["who"], "", label)
    if record.has_column("rule in header"):
        return
    kind = _rule_kind(record["rule"])
    if kind in _ABOUT_ONE and not record["with"] and len(everyone := names(record["who"])) > 1:
        yield from (as_record(record["rule"], name, "", record.cells("who")[0][0]) for name in everyone)
    elif kind in _PAIR_KINDS and len(record.cells("with")) == 1 and len(everyone := names(record["with"])) > 1:
        yield from (as_record(record["rule"], record["who"], name, record.cells("with")[0][0]) for name in everyone)
    else:
        yield record


@lru_cache(maxsize=10_000)  # every cell is asked whether it names a rule
def _rule_kind(text: str) -> Kind | None:
    """Return the kind of rule that a word such as 'ban' means, or None."""
    words = _OF_EVERY_TEAM.sub("", key(text[:80]).rstrip("?:"))
    counted = _COUNT_AT_END.fullmatch(words)
    for kind, pattern in _KIND_WORDS.items():
        if re.fullmatch(pattern, counted["rule"] if counted and kind in ("require", "limit") else words):
            return kind
    return None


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
    in_rule = _COUNT_AT_END.fullmatch(_OF_EVERY_TEAM.sub("", key(record["rule"])))
    skill, written = tidy(record["who"]), record["with"] or record["count"] or (in_rule["count"] if in_rule else "")
    said = _COUNT.fullmatch(key(written[:80] or "1"))
    count = _NUMBER_WORDS.get(said["number"], read_value(said["number"])) if said else BLANK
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
    if (title := criteria.known_column(record, "who", people)) is None:
        return None
    field = "with" if record["with"] or not record["count"] else "count"
    try:
        return checked_rule(people.depot, Rule("average", title, plain_range(record[field])))
    except InputError as error:
        people.findings.add_problem(range_problem(record[field], record.where(field), error))
        return None
