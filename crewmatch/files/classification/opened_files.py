"""Open the given files, and sort their sheets into possible answers and the depot's other tables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.files.cells.sheets import Sheet, read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.staff_columns import find_staff_columns, is_staff_list
from crewmatch.files.classification.table_headers import kind_of_sheet
from crewmatch.files.findings import Findings
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.model.errors import InputError
from crewmatch.model.rules import SIDES

_SEARCHED_FOR_ROLES = 300  # a sheet's first texts, which in a staff list take in several rows


@dataclass(frozen=True)
class OpenedFiles:
    """The sheets of the given files, sorted by what they hold."""

    sheets: Sequence[Sheet]  # that may be preferences
    others: Mapping[str, Sheet]  # the depot's other tables, by kind
    notes: Sequence[str]
    in_order: bool  # the first file is meant to be the chiefs', and the second the stewards'


def open_files(sources: Sequence[Source], in_order: bool = False) -> OpenedFiles:
    """Read each file's sheets and classify them. Raises with every file that cannot be opened."""
    findings = Findings()
    sheets: list[Sheet] = []
    others: dict[str, Sheet] = {}
    for source in _with_unique_names(list(dict.fromkeys(sources))):
        try:
            found, notes = read_sheets(source)
        except InputError as error:
            findings.add_problem(str(error))
            continue
        findings.notes += notes
        for sheet in found:
            kind = _table_kind(sheet)
            if kind is None or others.setdefault(kind, sheet) is not sheet:
                sheets.append(sheet)
    findings.raise_if_problems()
    if len(sources) == 2 and len(sheets) <= 2 and sheets and (sources[0] == sources[1] or _is_same_table_twice(sheets)):
        raise InputError(
            f"{sources[0].name} and {sources[1].name} hold the same table. "
            "One must have the chiefs' answers and the other the stewards'."
        )
    return OpenedFiles(sheets, others, findings.notes, in_order and len(sources) == 2 and "staff" not in others)


def _table_kind(sheet: Sheet) -> str | None:
    """Return which of the depot's other tables a sheet is, or None if it may hold answers.

    A staff list has both roles. One side's answers may have a role column too, or name 'Chief 1'.
    """
    kind = kind_of_sheet(sheet) if sheet.title else None
    if kind != "staff" and (sheet.title or not _has_job_title(sheet) or not is_staff_list(sheet)):
        return kind
    columns = find_staff_columns(sheet)
    roles = sheet.distinct(sheet.codes[columns.first_row :, columns.known["role"]]) if columns else []
    return "staff" if {side_of_job_title(text[:80]) for text in roles if not text[-1].isdigit()} >= set(SIDES) else None


def _has_job_title(sheet: Sheet) -> bool:
    """Whether any of a sheet's first texts is a chief's or a steward's job title."""
    return any(side_of_job_title(text[:80]) for text in sheet.texts.all[:_SEARCHED_FOR_ROLES])


def _with_unique_names(sources: list[Source]) -> list[Source]:
    """Rename files that share a name, by adding '(copy 2)' and so on.

    Copies of one form often keep its name, and messages and corrections go by names.
    """
    seen: Counter[str] = Counter()
    named = []
    for source in sources:
        seen[source.name] += 1
        named.append(
            source if seen[source.name] == 1 else replace(source, name=f"{source.name} (copy {seen[source.name]})")
        )
    return named


def _is_same_table_twice(sheets: list[Sheet]) -> bool:
    """Whether the first and last sheets are copies of one side's table."""
    one, other = sheets[0], sheets[-1]
    if one is other or one.texts.all != other.texts.all or not np.array_equal(one.codes, other.codes):
        return False
    # Where both sides have the same ids, they may well agree.
    return set(one.row(0)[1:]) != set(one.distinct(one.codes[1:, 0]))
