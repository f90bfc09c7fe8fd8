"""Read the small tables of team sizes, skills and settings."""

from dataclasses import fields, replace
from typing import Any

from crewmatch.files import keywords
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.cells.values import read_value
from crewmatch.files.classification.table_headers import SETTING_HEADERS, SIZE_HEADERS, SKILL_HEADERS
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.keywords import is_no, is_tick
from crewmatch.files.tables.fields import read_size, split_skills
from crewmatch.files.tables.records import PeopleLookup, read_records
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size

WORKBOOK_FORMAT = "CrewMatch depot 2"
# Format 2 only adds to format 1: the Staff sheet, and two settings.
_FORMATS = ("CrewMatch depot 1", WORKBOOK_FORMAT)


_LARGEST_SETTING = 1e18  # so that a whole number fits in 64 bits


def read_sizes(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its chiefs' team sizes replaced by those in the sheet."""
    people = PeopleLookup(depot, findings)
    sizes: dict[str, Size] = {}
    for record in read_records(sheet, SIZE_HEADERS, lambda text: people.resembles(text) or text.isdigit(), findings):
        if keywords.is_not_a_person(record["chief"]) and not people.has(record["chief"]):
            findings.notes.append(f"{record.where('chief')}: {quoted(record['chief'])} was not read as a chief.")
            continue
        chief = people.require("chief", record, "chief")
        if chief is None or not (record["size"] or record["most?"]):
            continue
        written = f"{record['size'] or 0}-{record['most?']}" if record["most?"] else record["size"]
        size = read_size(written, record.where("size"), findings)
        if size and sizes.setdefault(chief, size) != size:
            findings.add_problem(f"{record.where('size')}: {chief} already has a size of {sizes[chief]}. Delete one.")
    return replace(depot, sizes=sizes)


def read_skills(sheet: Sheet, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its stewards' skills replaced by those in the sheet.

    Skills may be listed in a cell, in several cells or rows, or ticked in a column for each.
    """
    people = PeopleLookup(depot, findings)
    skills: dict[str, tuple[str, ...]] = {}
    rows = read_records(sheet, SKILL_HEADERS, people.resembles, findings)
    ticked = {header for row in rows for header, text in row.others() if is_tick(text) or has_date(text)}
    for record in rows:
        if steward := people.require("steward", record, "steward"):
            named = [*skills.get(steward, ()), record["skills?"]]
            for header, text in record.others():
                if header and header in ticked and not keywords.is_not_a_person(header):
                    if is_tick(text):
                        named.append(header)
                    elif not is_no(text) and "skills?" not in record.columns:
                        where = record.where("steward")
                        findings.add_problem(f"{where}: under {quoted(header)}, write yes or no, not {quoted(text)}.")
                elif (
                    not header
                    or "skill" in key(header)
                    or not ("skills?" in record.columns or keywords.is_not_a_person(header))
                ):
                    named.append(text)
            skills[steward] = split_skills(";".join(named))
    return replace(depot, skills={steward: has for steward, has in skills.items() if has})


def read_settings(sheet: Sheet, findings: Findings) -> tuple[Settings, Size | None, bool]:
    """Return the settings, the depot's team size, and whether this is a workbook that CrewMatch wrote."""
    settings, size, is_ours = Settings(), None, False
    for record in read_records(sheet, SETTING_HEADERS, lambda _: False, findings):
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
                settings = replace(settings, **{name: _parse_setting(type(getattr(settings, name)), text)})
            else:
                findings.notes.append(f"{record.where('setting')}: {quoted(record['setting'])} is not a setting.")
        except InputError as error:
            findings.add_problem(f"{record.where('value')}: {error}")
    return settings, size, is_ours


def has_staff_list(settings: Sheet) -> bool:
    """Whether a workbook's settings say that its Staff sheet is a staff list.

    If the depot had none, that sheet only keeps people's numbers.
    """
    rows = read_records(settings, SETTING_HEADERS, lambda _: False, Findings())
    return not any(key(row["setting"]) == "staff list" and is_no(row["value"]) for row in rows)


def _parse_setting(kind: type, text: str) -> Any:
    """Convert a setting's text to its type, or raise if it is not such a number."""
    if kind is str:
        return key(text)
    number = read_value(text)
    if not abs(number) < _LARGEST_SETTING or kind(number) != number:
        raise InputError(f"{quoted(text)} is not a {'whole ' if kind is int else ''}number.")
    return kind(number)
