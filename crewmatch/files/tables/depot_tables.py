"""Read the small tables of team sizes and settings."""

import re
from collections.abc import Sequence
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.typed_lines import with_typed_lines_split
from crewmatch.files.cells.sheets import OUR_FORMAT, Sheet
from crewmatch.files.cells.values import read_value
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.classification.kinds import SETTINGS, SIZES
from crewmatch.files.findings import Findings, Replies, quoted
from crewmatch.files.keywords import is_no
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.records import PeopleLookup, Record, read_records
from crewmatch.files.tables.roster_sheets import with_chiefs_for_teams
from crewmatch.files.tables.shared_cells import counts_chief_apart, read_size, sizes_count_chief, without_chief
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.languages import file_words, tr
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.settings import STARTS, Settings
from crewmatch.model.sizes import Size
from crewmatch.solvers.methods import METHODS

WORKBOOK_FORMAT = f"{OUR_FORMAT}3"
# Each format only adds to the one before, so one reader opens them all.
_FORMATS = (f"{OUR_FORMAT}1", f"{OUR_FORMAT}2", WORKBOOK_FORMAT)
_SETTING_NAMES = "format", "staff list", "team size", *(each.name.replace("_", " ") for each in fields(Settings))
_SETTING_VALUES = *METHODS, *STARTS

_WHOLE_TEAM = re.compile(r"total|head ?count|(?:班组|总)人数|[合总]计")
_LEAST = re.compile("min|最[少小]|至少|.*下限")
_MOST = re.compile(r"(?:full|limit|cap|top|highest|upper)\b|满[员编]")
_LARGEST_SETTING = 1e18  # so that a whole number fits in 64 bits


def find_sizes(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of team sizes on these sheets."""
    people = PeopleLookup(depot, Findings())
    # Twice the average team is more likely a count of coaches or years.
    most = 2 * len(depot.stewards) / len(depot.chiefs) + 1

    def is_size(text: str) -> bool:
        size = read_size(text, "", Findings())
        return size is not None and size.low <= most

    hints = Hints(guess=_with_most_beside_least, fits={"chief": people.on["chief"].__contains__, "size": is_size})
    sheets = [with_chiefs_for_teams(with_typed_lines_split(sheet, people.has), people) for sheet in sheets]
    return find_small_tables(SIZES, sheets, replies, people, hints)


def _with_most_beside_least(table: Table, found: dict[str, str]) -> Table:
    """Mark a column such as 'Full' or 'Limit' as the largest sizes, if it follows one that is headed as the least."""
    for least, label in pairwise(table.headers):
        is_free = label not in found and "most" not in found.values()
        if is_free and found.get(least) == "size" and _LEAST.match(key(least)) and _MOST.match(key(label)):
            found[label] = "most"
    return table


def read_sizes(found: FoundTables, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its chiefs' team sizes replaced by those in the tables."""
    people = PeopleLookup(depot, findings)
    sizes: dict[str, Size] = {}
    with_chief = [each for each in found.tables if sizes_count_chief(each, False, found.replies, findings)]
    findings.notes += [
        tr(
            "{table}: the sizes add up to all the chiefs and stewards, but were read as numbers of stewards. If they "
            "count the chief, add (including the chief) to their header.",
            table=each.table.shown_name,
        )
        for each in found.tables
        if each not in with_chief and _fit_everyone(each, depot)
    ]
    for record in read_records(found, findings):
        chief = people.require("chief", record, "chief")
        if chief is None or not (record["size"] or record["most"]):
            continue
        text = f"{record['size'] or 0}-{record['most']}" if record["most"] else record["size"]
        size = read_size(text, record.where("size"), findings)
        if size and record.source in with_chief and not counts_chief_apart(text):
            size = without_chief(size)
        if size and sizes.setdefault(chief, size) != size:
            findings.add_problem(
                tr(
                    "{where}: {chief} already has a size of {size}. Delete one.",
                    where=record.where("size"),
                    chief=chief,
                    size=sizes[chief],
                )
            )
    return replace(depot, sizes=sizes)


def _fit_everyone(sizes: FieldTable, depot: Depot) -> bool:
    """Whether a column headed like a count of whole teams adds up to all the chiefs and stewards together."""
    texts = [
        text for label in sizes.labels("size") if _WHOLE_TEAM.search(key(label)) for text in sizes.table.column(label)
    ]
    total = sum(int(text) for text in texts if re.fullmatch(r"[0-9]{1,5}", text))
    return len(texts) == len(depot.chiefs) and total == len(depot.chiefs + depot.stewards)


def _setting_records(sheets: Sequence[Sheet], findings: Findings) -> list[Record]:
    return read_records(find_small_tables(SETTINGS, sheets[:1], {}, None, Hints(lambda _: True)), findings)


def _setting_name(record: Record) -> str:
    """Return the name in code of a row's setting, which may be written in either language."""
    return file_words.in_english(key(record["setting"]), _SETTING_NAMES).replace(" ", "_")


def read_settings(sheets: Sequence[Sheet], findings: Findings) -> tuple[Settings, Size | None, bool]:
    """Return the settings, the depot's team size, and whether this is a workbook that CrewMatch wrote."""
    settings, size, is_ours = Settings(), None, False
    for record in _setting_records(sheets, findings):
        name, text = _setting_name(record), record["value"]
        try:
            if name == "format":
                is_ours = True
                if text not in _FORMATS:
                    raise InputError(
                        tr("The format {format} is from a newer CrewMatch. Upgrade to open it.", format=quoted(text))
                    )
            elif name == "team_size":
                size = Size.parse(text) if text else None
            elif name == "staff_list":
                continue
            elif name in (each.name for each in fields(Settings)):
                settings = replace(settings, **{name: _parse_setting(type(getattr(settings, name)), text)})
            else:
                findings.notes.append(
                    tr(
                        "{where}: {text} is not a setting.",
                        where=record.where("setting"),
                        text=quoted(record["setting"]),
                    )
                )
        except InputError as error:
            findings.add_problem(tr("{where}: {problem}", where=record.where("value"), problem=error))
    return settings, size, is_ours


def has_staff_list(settings: Sequence[Sheet]) -> bool:
    """Whether a workbook's settings say that its Staff sheet is a staff list.

    If the depot had none, that sheet only keeps people's numbers.
    """
    rows = _setting_records(settings, Findings())
    return not any(_setting_name(row) == "staff_list" and is_no(row["value"]) for row in rows)


def _parse_setting(kind: type, text: str) -> Any:
    """Convert a setting's text to its type, or raise if it is not such a number."""
    if kind is str:
        return file_words.in_english(key(text), _SETTING_VALUES)
    number = read_value(text)
    if not abs(number) < _LARGEST_SETTING or kind(number) != number:
        if kind is int:
            raise InputError(tr("{text} is not a whole number.", text=quoted(text)))
        raise InputError(tr("{text} is not a number.", text=quoted(text)))
    return kind(number)
