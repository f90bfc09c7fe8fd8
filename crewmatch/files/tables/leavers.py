"""Find the people whom a staff list marks as having left, or as away for a long time."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.tables import SECTION, is_group_header
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.tables.asides import about_the_person, speaks_of_change
from crewmatch.files.tables.own_columns import standard_dates, ticks_among
from crewmatch.files.tables.shared_cells import means_no_team
from crewmatch.languages.file_words import written
from crewmatch.model.names import key

_LEAVING_HEADER = re.compile(r"\b(?:leaving|leave date|exit|(?:end|term|finish) date|last (?:working )?day)\b")
_NOT_ABOUT_WORK = re.compile(
    r"marital|marriage|licen[cs]e|cert|training|visa|probation|days|hours|union|pension|first aid"
    r"|\bpass(?:port)?\b|badge"
    r"|婚|证|培训|试用|社保|家庭"
)
_HERE = re.compile(
    r"(?:is |still |currently )?(?:active|employed|current|working|in post|in service)|(?:是否)?在[职岗册]|正常"
    r"|available(?: for (?:crew|roster|team)\w*)?|(?:include|roster)(?:e?d)?"
    r"|(?:是否)?(?:参[加与](?:本次)?(?:编组|排班)?|可排班)"
)
_SAYS_HERE = re.compile("active|employed|in post|in service|在[职岗册]")
_ONLY_FIGURES = re.compile(r"[\d\W]+")
_STATUS_HEADER = re.compile(
    r"(?:(?:employ\w+|staff|work|worker|current|hr|job|assignment|payroll) )?status"
    r"|(?:人员|员工|在[职岗册]|工作|岗位|当前|目前)?(?:状态|情况)(?!说明)"
)
_END_HEADER = re.compile(r"^(?:date )?(?:finish(?:ed)?|end(?:ed)?|until|to|out)$|^(?:结束|截止|离开)")
_REMARKS_HEADER = re.compile(
    r"\b(?:remarks?|notes?|comments?|changes?|other|info\w*|movements?)\b|备注|说明|[变异]动|去向|其[他它]"
)
_ALSO_HERE = re.compile(
    r"probation|trainee|time\b|permanent|temp|contract$|casual|new|agency|fixed|share|[sj][eu]nior"
    r"|apprentice|acting|seasonal|zero.hours|qualified|in training|married|single|bank"
    r"|试用|实习|见习|正式|劳务|合同|新|返聘|学员|[兼全]职|派遣|临时|代理|转正|跟班"
)


_OF_OTHERS_TOO = re.compile(
    r"\b(?:excl\w*|incl\w*|without|not|active (?:and|or))\b|to (?:full|part)[ -]time|含|除外|在职[及和与]"
)
PAST_DATE = "a date in the past"  # the one mark for all such dates, so that one reply settles them


def marks_of_leaving(header: str, texts: Sequence[str], is_settled: bool = False) -> dict[str, str]:
    """Map each of a column's texts that may say that someone has left to its mark: itself, or PAST_DATE.

    Where some cells say 'Active', or the manager has settled that it is such a column, any other word may.
    """
    title, distinct = keywords.bare_header(header), set(texts)
    if _NOT_ABOUT_WORK.search(title) and not is_settled:
        return {}
    if _HERE.fullmatch(title) and (ticks := ticks_among(texts)):
        return {text: text for text in distinct - ticks}
    if _is_leaving_header(title):
        dates, past = standard_dates(list(distinct)), _past_dates(list(distinct))
        words = (text for text in distinct - set(dates) if not (keywords.is_no(text) or _HERE.match(key(text))))
        counts = set() if distinct <= {"0", "1"} else set(filter(_ONLY_FIGURES.fullmatch, distinct))
        return past | {text: text for text in words if text not in counts}
    here = set(filter(_SAYS_HERE.match, map(key, distinct)))
    is_mostly_here = bool(here) and 2 * sum(key(text) in here for text in texts) > len(texts)
    is_status = (
        is_settled
        or is_mostly_here
        or (is_plain_status(title) and any(_HERE.fullmatch(key(text)) for text in distinct))
    )
    return {
        text: text
        for text in distinct
        if is_status or not _ONLY_FIGURES.fullmatch(text)
        if is_of_leavers(text) or (is_status and not (_HERE.match(key(text)) or _ALSO_HERE.search(key(text))))
    }


def odd_remarks(table: Table, label: str) -> dict[str, str]:
    """Return as marks the texts that set a few people apart, and may say in any words that they have gone.

    Under 'Status' any rare text may. Among remarks it must speak of a change. Under 'Finish' it is a past date.
    """
    header, counts = key(table.headers[label]), Counter(table.column(label))
    is_status = is_plain_status(header)
    is_sparse = 2 * counts.total() <= len(table.rows)
    if _NOT_ABOUT_WORK.search(header):
        return {}
    if header and not (is_status or _REMARKS_HEADER.search(header)):
        return _past_dates(list(counts)) if is_sparse and _END_HEADER.search(header) else {}
    usual = max(counts.values(), default=0)
    rare = [text for text in counts if is_sparse or 2 * usual > len(table.rows) > 3 * counts[text]]
    if is_status:
        return {text: text for text in rare if not (_HERE.match(key(text)) or _ALSO_HERE.search(key(text)))}
    return {text: text for text in (counts if header else rare) if speaks_of_change(text)}


def rare_remarks(table: Table, label: str) -> list[str]:
    """Return the texts in a column of remarks that few people have anything in."""
    texts = table.column(label)
    is_of_remarks = not table.headers[label] or _REMARKS_HEADER.search(key(label))
    return list(dict.fromkeys(texts)) if is_of_remarks and 2 * len(texts) <= len(table.rows) else []


def _past_dates(texts: Sequence[str]) -> dict[str, str]:
    dates, today = standard_dates(texts), str(date.today())
    return {text: PAST_DATE for text in dates if min(dates[text].split(" or ")) <= today}


def _is_leaving_header(title: str) -> bool:
    """Whether a header such as 'Date left' or 'On maternity leave' makes any entry under it a mark."""
    is_away = keywords.says_away(title) and not re.search(r"rate|record|count|天|次", title)
    return keywords.says_gone(title) or is_away or bool(_LEAVING_HEADER.search(title))


def is_plain_status(header: str) -> bool:
    """Whether a header is 'Status' or the like, and not the status of something else, such as health."""
    return bool(_STATUS_HEADER.match(key(header)))


def is_status_header(header: str) -> bool:
    """Whether a header asks if people still work here, so that its ticks are no skill."""
    title = keywords.bare_header(header)
    return bool(_HERE.fullmatch(title) or _is_leaving_header(title)) and not _NOT_ABOUT_WORK.search(title)


def is_of_leavers(title: str) -> bool:
    """Whether a title, a cell or a remark says that those whom it is about have left or are away."""
    said = about_the_person(title)
    is_said = keywords.says_gone(said) or (keywords.says_away(said) and "已回" not in said)
    return is_said and not _OF_OTHERS_TOO.search(key(title))


def rows_marked_as_left(staff: FieldTable) -> dict[int, tuple[str, str]]:
    """Map the `id` of each row that may be a leaver's to the first column that says so, and to what it says."""
    table = staff.table
    if table.rows[0].sheet.is_ours:
        return {}
    marks = {
        label: odd_remarks(table, label) | marks_of_leaving(label, texts)
        or marks_of_leaving(label, texts, is_settled=not is_status_header(label))
        for label in staff.labels("status")
        if (texts := table.column(label))
    }
    for label in (label for label in table.headers if label == written(SECTION) or is_group_header(label)):
        marks[label] = _groups_that_are_none(staff, label) | marks.get(label, {})
    for label in table.added:
        marks[label] = _beside_the_current(table.column(label)) | marks.get(label, {})
    for label in staff.labels("role"):
        marks[label] = {text: text for text in set(table.column(label)) if is_of_leavers(text)}
    titles = {text for row in table.rows for text in (*row.headings[-1:], row.sheet.title)}
    titles = set(filter(is_of_leavers, titles))
    marked = {}
    for row in table.rows if titles or any(marks.values()) else ():
        said = ((label, words) for label in marks if (words := marks[label].get(row.cells.get(label, ""))))
        above = ((written(SECTION), text) for text in (*row.headings[-1:], row.sheet.title) if text in titles)
        if mark := next(said, None) or next(above, None):
            marked[id(row)] = mark
    return marked


def _groups_that_are_none(staff: FieldTable, label: str) -> dict[str, str]:
    """Return the marks in a column of fleets or teams that have no chief and, unlike the rest, are not named as one."""
    roles = staff.labels("role")[:1]
    rows = (row.cells for row in staff.table.rows if label in row.cells)
    led = {cells[label] for cells in rows for role in roles if side_of_job_title(cells.get(role, "")[:80]) == "chief"}
    if len(led) < 2 or not all(map(printed_lines.is_heading, led)):
        return {}
    others = set(staff.table.column(label)) - led
    return {text: text for text in others if not (printed_lines.is_heading(text) or means_no_team(text))}


def _beside_the_current(titles: Sequence[str]) -> dict[str, str]:
    """Return as marks the titles of the other sheets or sections, where one is called 'Current' or the like."""
    distinct = set(titles)
    here = {title for title in distinct if _HERE.match(key(title))}
    others = distinct - here if here else set()
    return {title: title for title in others if not (_ALSO_HERE.search(key(title)) or means_no_team(title))}
