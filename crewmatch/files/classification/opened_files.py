"""Open the given files, and sort their sheets into possible answers and the depot's other tables."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.files.blocks.answer_sheets import answer_sheets
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.blocks.tables import find_tables
from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.kinds import COLLEAGUES, RULES, SETTINGS, SKILLS, SMALL_KINDS, STAFF
from crewmatch.files.classification.staff_columns import STAFF_CLUES, is_list_of_staff, staff_fields
from crewmatch.files.findings import Findings
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.languages import tr
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

_SEARCHED_FOR_ROLES = 300  # a sheet's first texts, which in a staff list take in several rows
_HEADED_COLLEAGUES = re.compile("steward,colleagues|(?:列车员|乘务员),同事")
_WIDEST_STAFF_LIST = 1000  # columns. A grid may have 100,000


@dataclass(frozen=True)
class OpenedFiles:
    """The sheets of the given files, sorted by what they hold."""

    sheets: Sequence[Sheet]  # that may be preferences
    others: Mapping[str, Sequence[Sheet]]  # the depot's other tables, by kind
    notes: Sequence[str]
    in_order: bool  # the first file is meant to be the chiefs', and the second the stewards'


def open_files(sources: Sequence[Source], in_order: bool = False) -> OpenedFiles:
    """Read each file's sheets and classify them. Raises with every file that cannot be opened."""
    findings = Findings()
    sheets: list[Sheet] = []
    others: dict[str, list[Sheet]] = {}
    for source in _with_unique_names(list(dict.fromkeys(sources))):
        try:
            found, notes = read_sheets(source)
        except InputError as error:
            findings.add_problem(str(error))
            continue
        findings.notes += notes
        for sheet in found:
            kind = _table_kind(sheet)
            (others.setdefault(kind, []) if kind else sheets).append(sheet)
    findings.raise_if_problems()
    for sheet in [sheet for sheet in sheets if _continues_staff_list(sheet, others.get(STAFF.id, ()))]:
        sheets.remove(sheet)
        others[STAFF.id].append(sheet)
    # CrewMatch's own workbook has one table on each sheet, whatever its people are called.
    if SETTINGS.id not in others:
        sheets = [table for sheet in sheets for table in answer_sheets(sheet, findings.notes)]
    if len(sources) == 2 and len(sheets) <= 2 and sheets and (sources[0] == sources[1] or _is_same_table_twice(sheets)):
        raise InputError(
            tr(
                "{first} and {second} hold the same table. One must have the chiefs' answers and the other "
                "the stewards'.",
                first=sources[0].name,
                second=sources[1].name,
            )
        )
    return OpenedFiles(sheets, others, findings.notes, in_order and len(sources) == 2 and "staff" not in others)


def _table_kind(sheet: Sheet) -> str | None:
    """Return which of the depot's other tables a sheet is, or None if it may hold answers."""
    for kind in SMALL_KINDS:
        if kind.is_title(sheet.title):
            top = (filled_texts(sheet, row) for row in sheet.top_rows(8))
            headed = max(sum(map(kind.is_header, texts)) for texts in top)
            if kind is RULES or headed > (kind is not SKILLS):
                return kind.id
    if _HEADED_COLLEAGUES.fullmatch(",".join(map(key, filled_texts(sheet, 0)))):
        return COLLEAGUES.id
    return STAFF.id if _is_staff_list(sheet) else None


def _is_staff_list(sheet: Sheet) -> bool:
    """Whether a sheet lists people with both roles. One side's answers may have roles too, or name 'Chief 1'."""
    jobs = {side_of_job_title(text[:80]) for text in sheet.texts.all[1:_SEARCHED_FOR_ROLES] if not text[-1].isdigit()}
    if sheet.codes.shape[1] > _WIDEST_STAFF_LIST or not (any(jobs) or STAFF.is_title(sheet.title)):
        return False
    lists = [staff_fields(table, {}) for table in find_tables([sheet.sample()], STAFF_CLUES)]
    if not lists or not all(is_list_of_staff(each) for each in lists if each.is_complete or each is lists[0]):
        return False
    roles = {text for each in lists for label in each.labels("role") for text in each.table.column(label)}
    if len(sheet.sample().codes) < len(sheet.codes):
        first = lists[0].table.rows[0]
        column = first.columns.get(lists[0].labels("role")[0])
        roles |= set() if column is None else set(sheet.distinct(sheet.codes[:, first.sheet.place(0, column)[1]]))
    return {side_of_job_title(text[:80]) for text in roles if not text[-1].isdigit()} >= set(SIDES)


def _continues_staff_list(sheet: Sheet, staff: Sequence[Sheet]) -> bool:
    """Whether a sheet with only one role on it has the header of the staff list in its workbook."""
    own = [each.sample() for each in staff if each.file == sheet.file][:1]
    if not own or sheet.codes.shape[1] > _WIDEST_STAFF_LIST:
        return False
    theirs, tables = (find_tables([each], STAFF_CLUES) for each in (own[0], sheet.sample()))
    return any(table.headers == theirs[0].headers and is_list_of_staff(staff_fields(table, {})) for table in tables)


def _with_unique_names(sources: list[Source]) -> list[Source]:
    """Rename files that share a name, by adding '(2)' and so on.

    Copies of one form often keep its name, and messages and corrections go by names.
    """
    seen: Counter[str] = Counter()
    named = []
    for source in sources:
        seen[source.name] += 1
        named.append(source if seen[source.name] == 1 else replace(source, name=f"{source.name} ({seen[source.name]})"))
    return named


def _is_same_table_twice(sheets: list[Sheet]) -> bool:
    """Whether the first and last sheets are copies of one side's table."""
    one, other = sheets[0], sheets[-1]
    if one is other or one.texts.all != other.texts.all or not np.array_equal(one.codes, other.codes):
        return False
    # Where both sides have the same ids, they may well agree.
    return set(one.row(0)[1:]) != set(one.distinct(one.codes[1:, 0]))
