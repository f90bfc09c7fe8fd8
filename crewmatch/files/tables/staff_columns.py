"""Which column of a staff list is which, in English or Chinese."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.mentions import has_tag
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
# Whether a deputy or a trainee leads a team is for the depot to say.
_ALMOST_A_CHIEF = re.compile(r"deputy|assistant|vice|trainee|acting|former|\bnot?n?\b|副|见习|实习|代理|非")
_ALMOST_A_STEWARD = re.compile(r"\b(?:head|lead|principal)\b|主任|领班")
_OTHER_WORDS: dict[str, Side] = {
    "c": "chief",
    **dict.fromkeys(("s", "crew", "member", "crew member", "team member", "cabin crew"), "steward"),
}
# Headers that hold the roles only where no column plainly does.
_JOB = re.compile(
    r"(?:(?:what is )?your )?(?:role|position|job(?: title| role)?|post)|(?:[您你]的)?(?:岗位(?:名称)?|职务|职位)"
)
_FORMERLY = re.compile(r"\b(?:previous|former|old|last)\b|^[原曾]")
_MOSTLY_DIFFERENT = 0.8  # of a column of names. The rest are namesakes
_ROWS_TO_JUDGE_BY = 200
_WIDEST = 1000  # columns. No staff list has more, and a grid may have 100,000


@dataclass(frozen=True)
class StaffColumns:
    header: int  # -1 if there is none
    first_row: int
    known: Mapping[str, int]
    own: Mapping[int, str]  # the depot's own columns, with their titles
    side: Side | None = None  # where the header of the names gives the role of all below it

    @property
    def name_column(self) -> int:
        return self.known["name" if "name" in self.known else "given"]


@lru_cache(maxsize=10_000)  # a grid is searched for a column of roles, and has the same few numbers in each
def role_named(text: str) -> Side | None:
    side = labels.side_named(text) or _OTHER_WORDS.get(key(text))
    doubtful = _ALMOST_A_CHIEF if side == "chief" else _ALMOST_A_STEWARD
    return None if doubtful.search(key(text)) else side


def is_headed(sheet: Sheet, columns: StaffColumns) -> bool:
    """Whether a header says where the names are, so that it was not worked out from the cells."""
    if columns.side:
        return True
    return columns.header >= 0 and bool({"name", "given"} & set(_headed(sheet.row(columns.header))))


def field_headed(title: str) -> str | None:
    """The field that a title surely means, and that one of the depot's own columns must therefore not have."""
    return next((field for field, patterns in _HEADERS.items() if re.fullmatch(patterns[0], _bare(title))), None)


def heads_jobs(title: str) -> bool:
    return bool(_JOB.fullmatch(_bare(title)))


def find_columns(sheet: Sheet) -> StaffColumns | None:
    """None if no column can be the names."""
    for row in sheet.top_rows(8):
        known = _headed(sheet.row(row))
        if "name" in known or {"given", "family"} <= set(known):
            return _under_header(sheet, row, known)
    return _by_contents(sheet)


def side_by_side(sheet: Sheet) -> list[tuple[Sheet, StaffColumns]]:
    """The chiefs and the stewards as two lists on one sheet, each with the other blanked out. Empty if it is not so."""
    for row in sheet.top_rows(8):
        filled = np.flatnonzero(sheet.codes[row, :_WIDEST]).tolist()
        headed = [(at, side) for at in filled if (side := labels.side_heading(sheet.text(row, at)))]
        if sorted(side for _, side in headed) == sorted(SIDES):
            # As many columns stand before the second list's names as before the first's.
            split = filled[filled.index(headed[1][0]) - filled.index(headed[0][0])]
            parts = slice(split), slice(split, None)
            return [_one_list(sheet, row, part, *names) for part, names in zip(parts, headed, strict=True)]
    return []


def _one_list(sheet: Sheet, header: int, part: slice, names: int, side: Side) -> tuple[Sheet, StaffColumns]:
    codes = np.zeros_like(sheet.codes)
    codes[:, part] = sheet.codes[:, part]
    alone = replace(sheet, codes=codes)
    known = _besides_names(alone, header) | {"name": names}
    return alone, StaffColumns(header, header + 1, known, _own(alone, header, known), side)


def _besides_names(sheet: Sheet, header: int) -> dict[str, int]:
    headed = _headed(sheet.row(header)) if header >= 0 else {}
    known = {field: at for field, at in headed.items() if field in ("number", "email", "size", "skills")}
    if "number" in known and _counts_rows(sheet, header, known["number"]):
        del known["number"]
    return known


def _bare(title: str) -> str:
    return " ".join(re.sub(r"\([^()]*\)$|[_.:?*]", " ", key(title[:80])).split())


def _headed(titles: list[str]) -> dict[str, int]:
    bare = {at: title for at, title in enumerate(map(_bare, titles[:_WIDEST])) if _ANY_HEADER.fullmatch(title)}
    known: dict[str, int] = {}
    for field, patterns in _HEADERS.items():
        columns = (at for pattern in patterns for at, title in bare.items() if re.fullmatch(pattern, title))
        if (column := next((at for at in columns if at not in known.values()), None)) is not None:
            known[field] = column
    return known


def _under_header(sheet: Sheet, header: int, known: dict[str, int]) -> StaffColumns:
    if {"given", "family"} <= set(known) and key(sheet.text(header, known.get("name", 0))) == "名字":
        del known["name"]
    _find_halves(sheet, header, known)
    spare = {"given", "family"} if "name" in known else set()
    if "number" in known and _counts_rows(sheet, header, known["number"]):
        spare.add("number")
    past = {title: at for at, title in enumerate(sheet.row(header)[:_WIDEST]) if _FORMERLY.search(key(title))}
    if "role" not in known and (role := _column_of(sheet, header + 1, role_named, past | known)) is not None:
        known["role"] = role
    if not ({"role", "is chief"} & set(known) or labels.side_heading(sheet.title)):
        known |= {"role": job} if (job := _job_column(sheet, header)) is not None else {}
    if "role" in known:
        spare.add("is chief")
    known = {field: column for field, column in known.items() if field not in spare}
    return StaffColumns(header, header + 1, known, _own(sheet, header, known))


def _job_column(sheet: Sheet, header: int) -> int | None:
    return next((at for at, title in enumerate(sheet.row(header)[:_WIDEST]) if heads_jobs(title)), None)


def _find_halves(sheet: Sheet, header: int, known: dict[str, int]) -> None:
    """Beside only 'Surname' or only 'First name', 'Name' is the other half, unless it holds the whole already."""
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
    """'No.' over 1, 2, 3 is nobody's staff number."""
    texts = _texts(sheet, header + 1, column)
    return _bare(sheet.text(header, column)) in ("no", "nr") and texts == [str(at + 1) for at in range(len(texts))]


def _by_contents(sheet: Sheet) -> StaffColumns | None:
    """With no header of names that we know, the roles are still plain, and the rest follows from the cells."""
    found = _roles(sheet)
    if found is None:
        return None
    role, header, first = found
    titles = sheet.row(header) if header >= 0 else [""] * sheet.codes.shape[1]
    known = _besides_names(sheet, header) | {"role": role}
    if "email" not in known and (email := _column_of(sheet, first, lambda text: "@" in text, known)) is not None:
        known["email"] = email
    worded = list(_columns_of(sheet, first, lambda text: not has_tag(text), known))
    if not worded:
        return None
    known["name"] = max(worded, key=lambda at: _likeness_to_names(titles[at], _texts(sheet, first, at)))
    numbers = [at for at in _columns_of(sheet, first, has_tag, known) if at < known["name"]]
    if "number" not in known and numbers and _are_all_different(_texts(sheet, first, numbers[-1])):
        known["number"] = numbers[-1]
    return StaffColumns(header, first, known, _own(sheet, header, known))


def _roles(sheet: Sheet) -> tuple[int, int, int] | None:
    """The column of roles, the header's row or -1, and the first person's row."""
    role = _column_of(sheet, 0, role_named, {})
    if role is None:
        jobs = ((job, row, row + 1) for row in sheet.top_rows(8) if (job := _job_column(sheet, row)) is not None)
        return next(jobs, None)
    first_named = next(row for row in range(len(sheet.codes)) if role_named(sheet.text(row, role)))
    above = (row for row in range(first_named) if sheet.codes[row, role] and np.count_nonzero(sheet.codes[row]) > 1)
    header = next(above, -1)
    return role, header, header + 1 if header >= 0 else first_named


def _likeness_to_names(title: str, texts: list[str]) -> tuple[bool, ...]:
    """Bases and managers repeat, and a whole name is better than what someone likes to be called."""
    are_different = len(set(texts)) >= _MOSTLY_DIFFERENT * len(texts)
    return are_different, labels.is_name(title), 2 * sum(" " in text for text in texts) > len(texts)


def _are_all_different(texts: list[str]) -> bool:
    return len(set(texts)) == len(texts)


def _texts(sheet: Sheet, start: int, column: int) -> list[str]:
    codes = sheet.codes[start : start + _ROWS_TO_JUDGE_BY, column].tolist()
    return [sheet.texts.all[code] for code in codes if code]


def _column_of(sheet: Sheet, start: int, fits: Callable[[str], object], taken: Mapping[str, int]) -> int | None:
    return next(_columns_of(sheet, start, fits, taken), None)


def _columns_of(sheet: Sheet, start: int, fits: Callable[[str], object], taken: Mapping[str, int]) -> Iterator[int]:
    """The free columns where most cells fit."""
    for column in range(min(sheet.codes.shape[1], 60)):
        texts = [] if column in taken.values() else _texts(sheet, start, column)
        if 2 * sum(bool(fits(text[:80])) for text in texts) > len(texts):
            yield column


def _own(sheet: Sheet, header: int, known: Mapping[str, int]) -> dict[int, str]:
    own: dict[int, str] = {}
    titles: set[str] = set()
    for column in np.flatnonzero(sheet.codes[max(header, 0) :].any(axis=0)).tolist():
        if column not in known.values():
            letter = sheet.cell(0, column).removesuffix("1")
            title = (tidy(sheet.text(header, column)) if header >= 0 else "") or f"Column {letter}"
            own[column] = f"{title} ({letter})" if key(title) in titles else title
            titles.add(key(own[column]))
    return own
