"""Recognise a staff list, and find which of its columns is which, in English or Chinese."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.job_titles import is_job_header, side_of_job_title
from crewmatch.files.known_people import has_tag
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import SIDES, Side

_WORKER = r"(?:staff|employee|personnel|payroll|badge|crew|worker)"
# For each field, the headers that mean it, surest first.
_HEADERS = {
    "name": (
        rf"(?:full |{_WORKER} )?name|姓名|(?:员工|职工|人员)姓名",
        rf"person|{_WORKER}(?: member)?|名字|员工|人员|nom",
    ),
    "given": ("first ?name|given name|forename|名",),
    "family": ("last ?name|surname|family name|姓氏?",),
    "role": ("role|角色|职名", "(?:current|present|job) role|现职名"),
    "number": (rf"{_WORKER} ?(?:no|nr|number|id|code|#)|工号|(?:员工|职工|人员)(?:编号|号)", "id|number|编号", "no|nr"),
    "email": (r"(?:work )?e-?mail(?: address)?|(?:电子)?(?:邮箱|邮件)",),
    "size": (r"(?:team|crew) size|定员|(?:班组|乘务班组)人数", "size|seats|capacity|人数"),
    "skills": ("skills?|技能", "qualifications?|资质"),
    "is chief": (r"(?:is (?:a )?)?chief|是否列车长",),
}
# A grid has thousands of titles, and one pass drops those that mean no field.
_ANY_HEADER = re.compile("|".join(pattern for patterns in _HEADERS.values() for pattern in patterns))
_FORMERLY = re.compile(r"\b(?:previous|former|old|last)\b|^[原曾]")
STAFF_SHEET_TITLE = re.compile(
    r"staff(?: list)?|people|employees|personnel|(?:员工|人员|职工)(?:名单|名册|信息)?|花名册|名单"
)
_CHINESE = re.compile(r"[\u3400-\u9fff]+")
_MOSTLY_DIFFERENT = 0.8  # of a column of names. The rest are namesakes
_ROWS_TO_JUDGE_BY = 200
_WIDEST = 1000  # columns. No staff list has more, and a grid may have 100,000


@dataclass(frozen=True)
class StaffColumns:
    """Where a staff list's header is, and which column holds each field."""

    header: int  # -1 if there is none
    first_row: int
    known: Mapping[str, int]
    own: Mapping[int, str]  # the depot's own columns, with their titles
    side: Side | None = None  # where the header of the names gives the role of all below it

    @property
    def name_column(self) -> int:
        return self.known["name" if "name" in self.known else "given"]


def is_staff_list(sheet: Sheet) -> bool:
    """Whether a sheet gives people's roles and, unlike one form for both sides, names nobody twice over."""
    columns = find_staff_columns(sheet)
    if columns is None or "role" not in columns.known:
        return False
    if STAFF_SHEET_TITLE.fullmatch(key(sheet.title)):
        return True
    if not has_name_header(sheet, columns):
        return False
    sample = sheet.sample().codes
    names = {key(name_in_row(sheet, columns, row)) for row in range(columns.header + 1, len(sample))} - {""}
    texts = [*columns.own.values(), *sheet.distinct(sample[columns.header + 1 :, list(columns.own)])]
    elsewhere = "\n".join(map(key, texts[:2000]))
    is_form = any(keywords.choice_number(title) or keywords.mentions_ranks(title) for title in columns.own.values())
    return not is_form and sum(name in elsewhere for name in list(names)[:200] if len(name) > 1) < 2


def name_in_row(sheet: Sheet, columns: StaffColumns, row: int) -> str:
    """Return a row's full name, from one column or from a given name and a surname."""
    if "name" in columns.known:
        return tidy(sheet.text(row, columns.known["name"]))
    given, family = (sheet.text(row, columns.known[part]) for part in ("given", "family"))
    return tidy(family + given if _CHINESE.fullmatch(family + given) else f"{given} {family}")


def has_name_header(sheet: Sheet, columns: StaffColumns) -> bool:
    """Whether a header says where the names are, so that it was not worked out from the cells."""
    if columns.side:
        return True
    return columns.header >= 0 and bool({"name", "given"} & set(_fields_by_header(sheet.row(columns.header))))


def field_headed(title: str) -> str | None:
    """Return the field that a title surely means, which one of the depot's own columns must not be called."""
    return next(
        (field for field, patterns in _HEADERS.items() if re.fullmatch(patterns[0], keywords.bare_header(title))), None
    )


def find_staff_columns(sheet: Sheet) -> StaffColumns | None:
    """Find a staff list's columns by its header, or else by its cells. None if no column can be the names."""
    for row in sheet.top_rows(8):
        known = _fields_by_header(sheet.row(row))
        if "name" in known or {"given", "family"} <= set(known):
            return _columns_from_header(sheet, row, known)
    return _columns_from_cells(sheet)


def lists_side_by_side(sheet: Sheet) -> list[tuple[Sheet, StaffColumns]]:
    """Split a sheet that lists chiefs and stewards side by side into two, each with the other blanked out.

    Returns no lists if the sheet is not laid out so.
    """
    for row in sheet.top_rows(8):
        filled = np.flatnonzero(sheet.codes[row, :_WIDEST]).tolist()
        headed = [(at, side) for at in filled if (side := keywords.side_heading(sheet.text(row, at)))]
        if sorted(side for _, side in headed) == sorted(SIDES):
            # As many columns stand before the second list's names as before the first's.
            split = filled[filled.index(headed[1][0]) - filled.index(headed[0][0])]
            parts = slice(split), slice(split, None)
            return [_one_list(sheet, row, part, *names) for part, names in zip(parts, headed, strict=True)]
    return []


def _one_list(sheet: Sheet, header: int, part: slice, names: int, side: Side) -> tuple[Sheet, StaffColumns]:
    """Return one of two lists side by side as a sheet of its own, with its columns."""
    codes = np.zeros_like(sheet.codes)
    codes[:, part] = sheet.codes[:, part]
    alone = replace(sheet, codes=codes)
    known = _detail_columns(alone, header) | {"name": names}
    return alone, StaffColumns(header, header + 1, known, _own_columns(alone, header, known), side)


def _detail_columns(sheet: Sheet, header: int) -> dict[str, int]:
    """Return the columns headed as staff number, e-mail address, team size and skills."""
    headed = _fields_by_header(sheet.row(header)) if header >= 0 else {}
    known = {field: at for field, at in headed.items() if field in ("number", "email", "size", "skills")}
    if "number" in known and _counts_rows(sheet, header, known["number"]):
        del known["number"]
    return known


def _fields_by_header(titles: list[str]) -> dict[str, int]:
    """Map each field to the column whose title means it most surely."""
    bare = {
        at: title
        for at, title in enumerate(map(keywords.bare_header, titles[:_WIDEST]))
        if _ANY_HEADER.fullmatch(title)
    }
    known: dict[str, int] = {}
    for field, patterns in _HEADERS.items():
        columns = (at for pattern in patterns for at, title in bare.items() if re.fullmatch(pattern, title))
        if (column := next((at for at in columns if at not in known.values()), None)) is not None:
            known[field] = column
    return known


def _columns_from_header(sheet: Sheet, header: int, known: dict[str, int]) -> StaffColumns:
    """Complete the columns that a header names, finding the roles by their cells if need be."""
    if {"given", "family"} <= set(known) and key(sheet.text(header, known.get("name", 0))) == "名字":
        del known["name"]
    _reassign_half_name(sheet, header, known)
    spare = {"given", "family"} if "name" in known else set()
    if "number" in known and _counts_rows(sheet, header, known["number"]):
        spare.add("number")
    past = {title: at for at, title in enumerate(sheet.row(header)[:_WIDEST]) if _FORMERLY.search(key(title))}
    if (
        "role" not in known
        and (role := _first_column_where(sheet, header + 1, side_of_job_title, past | known)) is not None
    ):
        known["role"] = role
    if not ({"role", "is chief"} & set(known) or keywords.side_heading(sheet.title)):
        known |= {"role": job} if (job := _job_column(sheet, header)) is not None else {}
    if "role" in known:
        spare.add("is chief")
    known = {field: column for field, column in known.items() if field not in spare}
    return StaffColumns(header, header + 1, known, _own_columns(sheet, header, known))


def _job_column(sheet: Sheet, header: int) -> int | None:
    """Return the first column headed like 'Position', or None."""
    return next((at for at, title in enumerate(sheet.row(header)[:_WIDEST]) if is_job_header(title)), None)


def _reassign_half_name(sheet: Sheet, header: int, known: dict[str, int]) -> None:
    """Treat 'Name' as the other half of the name, in `known`, if it stands beside only 'Surname' or 'First name'.

    It is left alone if it holds the whole name already.
    """
    halves = {"given", "family"} & set(known)
    if "name" not in known or len(halves) != 1:
        return
    (half,) = halves
    rows = range(header + 1, min(header + 1 + _ROWS_TO_JUDGE_BY, len(sheet.codes)))
    pairs = [(key(sheet.text(row, known["name"])), key(sheet.text(row, known[half]))) for row in rows]
    is_within = [part in name for name, part in pairs if name and part]
    if 2 * sum(is_within) < len(is_within):
        known["family" if half == "given" else "given"] = known.pop("name")


def _counts_rows(sheet: Sheet, header: int, column: int) -> bool:
    """Whether a column is 'No.' over 1, 2, 3, which is nobody's staff number."""
    texts = _filled_cells(sheet, header + 1, column)
    return keywords.bare_header(sheet.text(header, column)) in ("no", "nr") and texts == [
        str(at + 1) for at in range(len(texts))
    ]


def _columns_from_cells(sheet: Sheet) -> StaffColumns | None:
    """Find the columns from their cells, starting with the roles, when no header says where the names are."""
    found = _find_role_column(sheet)
    if found is None:
        return None
    role, header, first = found
    titles = sheet.row(header) if header >= 0 else [""] * sheet.codes.shape[1]
    known = _detail_columns(sheet, header) | {"role": role}
    if (
        "email" not in known
        and (email := _first_column_where(sheet, first, lambda text: "@" in text, known)) is not None
    ):
        known["email"] = email
    worded = list(_columns_where(sheet, first, lambda text: not has_tag(text), known))
    if not worded:
        return None
    known["name"] = max(worded, key=lambda at: _likeness_to_names(titles[at], _filled_cells(sheet, first, at)))
    numbers = [at for at in _columns_where(sheet, first, has_tag, known) if at < known["name"]]
    if "number" not in known and numbers and _are_all_different(_filled_cells(sheet, first, numbers[-1])):
        known["number"] = numbers[-1]
    return StaffColumns(header, first, known, _own_columns(sheet, header, known))


def _find_role_column(sheet: Sheet) -> tuple[int, int, int] | None:
    """Return the column of roles, the header's row or -1, and the first person's row."""
    role = _first_column_where(sheet, 0, side_of_job_title, {})
    if role is None:
        jobs = ((job, row, row + 1) for row in sheet.top_rows(8) if (job := _job_column(sheet, row)) is not None)
        return next(jobs, None)
    first_named = next(row for row in range(len(sheet.codes)) if side_of_job_title(sheet.text(row, role)))
    above = (row for row in range(first_named) if sheet.codes[row, role] and np.count_nonzero(sheet.codes[row]) > 1)
    header = next(above, -1)
    return role, header, header + 1 if header >= 0 else first_named


def _likeness_to_names(title: str, texts: list[str]) -> tuple[bool, ...]:
    """Return a sort key that is higher for a column likelier to hold the names.

    Bases and managers repeat, and a whole name is better than what someone likes to be called.
    """
    are_different = len(set(texts)) >= _MOSTLY_DIFFERENT * len(texts)
    return are_different, keywords.is_name_header(title), 2 * sum(" " in text for text in texts) > len(texts)


def _are_all_different(texts: list[str]) -> bool:
    return len(set(texts)) == len(texts)


def _filled_cells(sheet: Sheet, start: int, column: int) -> list[str]:
    """Return the first filled cells of a column, from row `start` down."""
    codes = sheet.codes[start : start + _ROWS_TO_JUDGE_BY, column].tolist()
    return [sheet.texts.all[code] for code in codes if code]


def _first_column_where(
    sheet: Sheet, start: int, fits: Callable[[str], object], taken: Mapping[str, int]
) -> int | None:
    """Return the first free column where most cells fit, or None."""
    return next(_columns_where(sheet, start, fits, taken), None)


def _columns_where(sheet: Sheet, start: int, fits: Callable[[str], object], taken: Mapping[str, int]) -> Iterator[int]:
    """Yield the free columns where most cells fit."""
    for column in range(min(sheet.codes.shape[1], 60)):
        texts = [] if column in taken.values() else _filled_cells(sheet, start, column)
        if 2 * sum(bool(fits(text[:80])) for text in texts) > len(texts):
            yield column


def _own_columns(sheet: Sheet, header: int, known: Mapping[str, int]) -> dict[int, str]:
    """Return a distinct title for each filled column that is not a known field."""
    own: dict[int, str] = {}
    titles: set[str] = set()
    for column in np.flatnonzero(sheet.codes[max(header, 0) :].any(axis=0)).tolist():
        if column not in known.values():
            letter = sheet.cell(0, column).removesuffix("1")
            title = (tidy(sheet.text(header, column)) if header >= 0 else "") or f"Column {letter}"
            own[column] = f"{title} ({letter})" if key(title) in titles else title
            titles.add(key(own[column]))
    return own
