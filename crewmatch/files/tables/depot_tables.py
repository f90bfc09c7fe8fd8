"""A depot's other tables: team sizes, skills, rules and settings."""

from dataclasses import fields, replace
from typing import Any

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import DATE, read_value
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables import criteria
from crewmatch.files.tables.fields import date_hint, is_no, is_tick, is_yes, one_of, read_size, split_skills
from crewmatch.files.tables.records import Columns, People, Record, header_fields, records
from crewmatch.files.tables.staff import is_staff_list
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import KINDS, SIDES, Kind, Rule
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size
from crewmatch.model.validation import checked_rule

WORKBOOK_FORMAT = "CrewMatch depot 2"
# Format 2 only adds to format 1: the Staff sheet, and two settings.
_FORMATS = ("CrewMatch depot 1", WORKBOOK_FORMAT)


_SIZES: Columns = {
    "chief": lambda text: labels.side_named(text) == "chief" or one_of("name|姓名")(text),
    "size": one_of(
        r"(?:team |crew |number of |min\w* )?(?:size|capacity|seats|stewards|min\w*)(?: needed)?|.*人数|定员"
    ),
    "most?": one_of(r"max\w*(?: size)?"),
}
_SKILLS: Columns = {
    "steward": lambda text: labels.side_named(text) == "steward" or one_of("name|姓名")(text),
    "skills?": one_of("skills?|qualifications?|技能|资质"),
}
_RULES: Columns = {
    "rule": one_of("rules?|kind|type|规则|类型"),
    "who": one_of("who|name|person|谁|人员|姓名"),
    "with": one_of("with|other|whom|对象|与|和"),
    "on?": one_of("on|active|enabled|in force|status|启用|状态"),
    "count?": one_of("count|how many|number"),
}
_SETTINGS: Columns = {"setting": one_of("settings?"), "value": one_of("values?")}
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

TITLES = {
    "sizes": (one_of("teams?|(?:team )?sizes?|定员|人数"), _SIZES),
    "skills": (one_of("skills?|技能"), _SKILLS),
    "rules": (one_of("rules?|规则"), _RULES),
    "criteria": (one_of("criteria|criterion|评价标准|标准|指标"), criteria.FIELDS),
    "settings": (one_of("settings"), _SETTINGS),
}


def kind_of_sheet(sheet: Sheet) -> str | None:
    """Which of these tables a workbook's sheet is, going by its title and header."""
    for kind, (is_title, columns) in TITLES.items():
        if is_title(sheet.title) and (kind == "rules" or len(header_fields(sheet, columns)[1]) > (kind != "skills")):
            return kind
    return "staff" if sheet.title and is_staff_list(sheet) else None


def read_sizes(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    people = People(depot, findings)
    sizes: dict[str, Size] = {}
    for record in records(sheet, _SIZES, lambda text: people.resembles(text) or text.isdigit(), findings):
        if labels.is_not_a_person(record["chief"]) and not people.has(record["chief"]):
            findings.notes.append(f"{record.where('chief')}: {quoted(record['chief'])} was not read as a chief.")
            continue
        chief = people.need("chief", record, "chief")
        if chief is None or not (record["size"] or record["most?"]):
            continue
        written = f"{record['size'] or 0}-{record['most?']}" if record["most?"] else record["size"]
        size = read_size(written, record.where("size"), findings)
        if size and sizes.setdefault(chief, size) != size:
            findings.problem(f"{record.where('size')}: {chief} already has a size of {sizes[chief]}. Delete one.")
    return replace(depot, sizes=sizes)


def read_skills(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    """Skills may be listed in a cell, in several cells or rows, or ticked in a column for each."""
    people = People(depot, findings)
    skills: dict[str, tuple[str, ...]] = {}
    rows = records(sheet, _SKILLS, people.resembles, findings)
    ticked = {header for row in rows for header, text in row.others() if is_tick(text) or DATE.search(text)}
    for record in rows:
        if steward := people.need("steward", record, "steward"):
            named = [*skills.get(steward, ()), record["skills?"]]
            for header, text in record.others():
                if header and header in ticked and not labels.is_not_a_person(header):
                    named += [header] * is_tick(text)
                    if not (is_tick(text) or is_no(text)) and "skills?" not in record.columns:
                        where = record.where("steward")
                        findings.problem(f"{where}: under {quoted(header)}, write yes or no, not {quoted(text)}.")
                elif (
                    not header
                    or "skill" in key(header)
                    or not ("skills?" in record.columns or labels.is_not_a_person(header))
                ):
                    named.append(text)
            skills[steward] = split_skills(";".join(named))
    return replace(depot, skills={steward: has for steward, has in skills.items() if has})


def read_rules(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    people = People(depot, findings)
    rules = []
    for record in records(sheet, _RULES, lambda text: people.resembles(text) or bool(_kind(text)), findings):
        kind = _kind(record["rule"])
        if kind is None:
            findings.problem(
                f"{record.where('rule')}: {quoted(record['rule'])} is not a rule. Use one of {', '.join(KINDS)}."
            )
        elif record["on?"] and not (is_yes(record["on?"]) or is_no(record["on?"])):
            findings.problem(f"{record.where('on?')}: write yes or no, not {quoted(record['on?'])}.")
        elif any(people.has(text) and not header for header, text in record.others()):
            findings.problem(f"{record.where('rule')} names more people than a rule can. Write a row for each pair.")
        elif rule := _rule(kind, record, people):
            rules.append(replace(rule, on=not is_no(record["on?"])))
    return replace(depot, rules=tuple(rules))


def _kind(text: str) -> Kind | None:
    return next((kind for kind, pattern in _KIND_WORDS.items() if one_of(pattern)(text)), None)


def _rule(kind: Kind, record: Record, people: People) -> Rule | None:
    if kind in ("require", "limit"):
        return _head_count(kind, record, people)
    if kind == "average":
        return _average(record, people)
    if kind == "absent":
        return _absence(record, people)
    who, other = "who", "with"
    of_chief = kind in ("pin", "forbid")
    if of_chief and record[who] not in people.on["steward"] and record[who] in people.on["chief"]:
        who, other = other, who
    steward, partner = (
        people.need("steward", record, who),
        people.need("chief" if of_chief else "steward", record, other),
    )
    if steward and steward == partner and not of_chief:
        people.findings.problem(f"{record.where(other)} names {steward} twice. Name two different stewards.")
        return None
    return Rule(kind, steward, partner) if steward and partner else None


def _absence(record: Record, people: People) -> Rule | None:
    said = labels.side_heading(record["with"])
    found = [(side, name) for side in SIDES if said in (None, side) for name in people.candidates(side, record["who"])]
    if people.has(record["with"]) and not said:
        people.findings.problem(f"{record.where('with')}: an absence is for one person. Write a row for each.")
    elif len(found) == 1:
        ((side, name),) = found
        return Rule("absent", name, side)
    elif len({side for side, _ in found}) == 1:
        people.need(found[0][0], record, "who")
    elif found:
        people.findings.problem(
            f"{record.where('who')}: both a chief and a steward are called {quoted(record['who'])}. "
            "Write chief or steward in the 'with' column."
        )
    else:
        advice = people.advice(record["who"], people.depot.chiefs + people.depot.stewards)
        people.findings.problem(f"{record.where('who')}: {quoted(record['who'])} is not in this depot. {advice}")
    return None


def _head_count(kind: Kind, record: Record, people: People) -> Rule | None:
    skill, count = tidy(record["who"]), read_value(record["with"] or record["count?"] or "1")
    if not skill or not 0 <= count <= 10_000 or count != int(count):
        people.findings.problem(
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
            people.findings.problem(f"{said} {advice}")
        elif kind == "limit":
            people.findings.notes.append(f"{said} That limit changes nothing.")
    return Rule(kind, skill, count=int(count))


def _average(record: Record, people: People) -> Rule | None:
    if (title := criteria.known_column(record, "who", people)) is None:
        return None
    try:
        return checked_rule(people.depot, Rule("average", title, record["with"]))
    except InputError as error:
        people.findings.problem(f"{record.where('with')}: {error}{date_hint(record['with'])}")
        return None


def read_settings(sheet: Sheet, findings: Findings) -> tuple[Settings, Size | None, bool]:
    """The settings, the depot's team size, and whether this is a workbook that CrewMatch wrote."""
    settings, size, is_ours = Settings(), None, False
    for record in records(sheet, _SETTINGS, lambda _: False, findings):
        name, text = key(record["setting"]).replace(" ", "_"), record["value"]
        try:
            if name == "format":
                is_ours = True
                if text not in _FORMATS:
                    raise InputError(f"The format {quoted(text)} is from a newer CrewMatch. Upgrade to open it.")
            elif name == "team_size":
                size = Size.parse(text) if text else None
            elif name == "staff_list":
                continue
            elif name in (each.name for each in fields(Settings)):
                settings = replace(settings, **{name: _setting(type(getattr(settings, name)), text)})
            else:
                findings.notes.append(f"{record.where('setting')}: {quoted(record['setting'])} is not a setting.")
        except InputError as error:
            findings.problem(f"{record.where('value')}: {error}")
    return settings, size, is_ours


def has_staff_list(settings: Sheet) -> bool:
    """False where a depot had no staff list, and its workbook's Staff sheet only keeps people's numbers."""
    rows = records(settings, _SETTINGS, lambda _: False, Findings())
    return not any(key(row["setting"]) == "staff list" and is_no(row["value"]) for row in rows)


def _setting(kind: type, text: str) -> Any:
    if kind is str:
        return key(text)
    number = read_value(text)
    if not abs(number) < 1e18 or kind(number) != number:
        raise InputError(f"{quoted(text)} is not a {'whole ' if kind is int else ''}number.")
    return kind(number)
