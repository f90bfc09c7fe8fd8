"""Find the people whom a staff list marks as having left, and ask about them."""

import re
from collections.abc import Sequence
from datetime import date

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.blocks.tables import SECTION
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import quoted
from crewmatch.files.tables.own_columns import standard_dates, ticks_among
from crewmatch.model.names import key

_GONE = re.compile(
    r"\b(?:terminat\w+|leavers?|left(?![- ]hand)|resign\w+|retired|inactive|dismissed|deceased|quit|separated|withdrawn"
    r"|transferred(?! in| from)|no longer|former (?:staff|employees?)|ex-(?:staff|employee))\b"
    r"|离职|辞职|退休|内退|退职|调离|调出|调走|解除|终止|辞退|开除|离岗|不在[职岗册]|已故"
)
_LEAVING_HEADER = re.compile(rf"{_GONE.pattern}|\b(?:leaving|leave date|exit|end date|last (?:working )?day)\b")
_NOT_ABOUT_WORK = re.compile(r"marital|marriage|licen[cs]e|cert|training|visa|probation|days|hours|婚|证|培训|试用")
_HERE = re.compile(
    r"(?:is |still |currently )?(?:active|employed|current|working|in post|in service)|(?:是否)?在[职岗册]|正常"
)
_STATUS_HEADER = re.compile(r"\bstatus\b|状态|情况")
_ALSO_HERE = re.compile(
    r"probation|trainee|time\b|permanent|temp|contract$|casual|new|试用|实习|见习|正式|劳务|合同|新"
)


def marks_of_leaving(header: str, texts: Sequence[str], is_settled: bool = False) -> dict[str, str]:
    """Map each of a column's texts that may say that someone has left to the words for it in a question.

    Where some cells say 'Active', or the manager has settled that it is such a column, any other word may.
    """
    title, distinct = keywords.bare_header(header), set(texts)
    if _NOT_ABOUT_WORK.search(title) and not is_settled:
        return {}
    if _HERE.fullmatch(title) and (ticks := ticks_among(texts)):
        return {text: quoted(text) for text in distinct - ticks}
    if _LEAVING_HEADER.search(title):
        dates, today = standard_dates(list(distinct)), str(date.today())
        past = {text: "a date in the past" for text in dates if min(dates[text].split(" or ")) <= today}
        words = (text for text in distinct - set(dates) if not (keywords.is_no(text) or _HERE.match(key(text))))
        return past | {text: quoted(text) for text in words if not text.isdigit() or text == "1"}
    is_status = is_settled or (_STATUS_HEADER.search(title) and any(_HERE.fullmatch(key(text)) for text in distinct))
    return {
        text: quoted(text)
        for text in distinct
        if _GONE.search(word := key(text[:200])) or (is_status and not (_HERE.match(word) or _ALSO_HERE.search(word)))
    }


def is_status_header(header: str) -> bool:
    """Whether a header asks if people still work here, so that its ticks are no skill."""
    title = keywords.bare_header(header)
    return bool(_HERE.fullmatch(title) or _LEAVING_HEADER.search(title)) and not _NOT_ABOUT_WORK.search(title)


def is_of_leavers(title: str) -> bool:
    """Whether a sheet's or a block's title says that those under it have left."""
    return bool(_GONE.search(key(title))) and not re.search(r"\b(?:excl\w*|without|not)\b|不含|除外", key(title))


def rows_marked_as_left(staff: FieldTable) -> dict[tuple[str, str], list[Row]]:
    """Group the rows that may be leavers' by the first column that says so, and by what it says."""
    table = staff.table
    marks = {
        label: marks_of_leaving(label, texts) or marks_of_leaving(label, texts, is_settled=not is_status_header(label))
        for label in staff.labels("status")
        if (texts := table.column(label))
    }
    marked: dict[tuple[str, str], list[Row]] = {}
    for row in table.rows:
        said = ((label, words) for label in marks if (words := marks[label].get(row.cells.get(label, ""))))
        titles = ((SECTION, quoted(text)) for text in (*row.headings[-1:], row.sheet.title) if is_of_leavers(text))
        if mark := next(said, None) or next(titles, None):
            marked.setdefault(mark, []).append(row)
    return marked
