"""Which of a depot's other tables a sheet is, and the small ones: team sizes, skills and settings."""

from dataclasses import fields, replace
from typing import Any

from crewmatch.files import labels
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import read_value
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.tables import criteria, rules
from crewmatch.files.tables.fields import is_no, is_tick, one_of, read_size, split_skills
from crewmatch.files.tables.records import Columns, People, header_fields, records
from crewmatch.files.tables.staff import is_staff_list
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size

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
_SETTINGS: Columns = {"setting": one_of("settings?"), "value": one_of("values?")}

TITLES = {
    "sizes": (one_of("teams?|(?:team )?sizes?|定员|人数"), _SIZES),
    "skills": (one_of("skills?|技能"), _SKILLS),
    "rules": (one_of("rules?|规则"), rules.FIELDS),
    "criteria": (one_of("criteria|criterion|评价标准|标准|指标"), criteria.FIELDS),
    "settings": (one_of("settings"), _SETTINGS),
}
_LARGEST_SETTING = 1e18  # so that a whole number fits in 64 bits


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
    ticked = {header for row in rows for header, text in row.others() if is_tick(text) or has_date(text)}
    for record in rows:
        if steward := people.need("steward", record, "steward"):
            named = [*skills.get(steward, ()), record["skills?"]]
            for header, text in record.others():
                if header and header in ticked and not labels.is_not_a_person(header):
                    if is_tick(text):
                        named.append(header)
                    elif not is_no(text) and "skills?" not in record.columns:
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
    if not abs(number) < _LARGEST_SETTING or kind(number) != number:
        raise InputError(f"{quoted(text)} is not a {'whole ' if kind is int else ''}number.")
    return kind(number)
