"""Recognise the lines that printing adds to a table: headings, totals, signatures and notes."""

import re
from collections.abc import Sequence, Set
from dataclasses import replace

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.remarks import CHIEF_LABEL, split_remark
from crewmatch.files.cells.dates import MONTHS
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.layout import filled_down
from crewmatch.model.arrays import Mask
from crewmatch.model.names import key

TEAM_WORD = r"\b(?:team|crew|group)s?\b|班组|乘务组|包乘组|组别|[组班](?:$|(?=[ (]))"
_RESERVE_WORD = r"\b(?:reserves?|spares?|stand-?by|relief|floaters?)\b|备班|备员|后备|预备|机动|替班"
_RESERVE = re.compile(rf"\(?(?:in |on )?(?:{_RESERVE_WORD}|pool)(?: (?:pool|staff|crew|list)|组|人员)?\)?")
_GROUP_WORD = re.compile(
    rf"{TEAM_WORD}|{_RESERVE_WORD}|\b(?:fleet|depot|base|route|line|section|division|department|leavers)\b"
    r"|^(?:location|station|region|area) ?:|车队|队$|车间|客运段|部门|线$|人员$"
)
# Unlike 'Jo Fleet', these cannot be people.
_LIST_TITLE = re.compile(
    r".*(?:(?i:\b(?:staff list|crew list|depot))| fleet|名单|名册|一览表|[车大分\d一二三四五六七八九十]队|客运段|车间)"
)
_LEADER = re.compile(
    rf"(?P<team>[^:：]{{0,60}}?)[\s:：,，;；(（\-–—]*{CHIEF_LABEL}\s*"
    r"(?P<name>(?:(?! [-–] )[^\d:：,，;；、()（）])+?(?: ?[(（][^()（）\d]+[)）])?)"
    r"(?:(?:(?<=[\u3400-\u9fff]{2})\s+|[,，;；(（)）]| [-–] | \()[^长员]*\d[^长员]*|[)）])?"  # its train, or its size
)
_TOTAL = re.compile(
    r"(?:(?:grand |sub-? ?)?totals?|head ?count)(?: \w+){0,3}\W*\d*\W*|.{1,30} (?:sub)?totals?:?"
    r"|.{0,12}(?:合计|总计|小计|共计|总人数).*|共 ?\d+ ?[人名].*"
    r"|应[收交] ?\d+.*|\d+ (?:staff|people|items)|(?:carried|brought) forward"
    r"|number (?!of )[a-z]+ed"
)
_TALLY = re.compile(
    r"(?:(?:grand )?totals?|average|(?:total )?votes|times (?:chosen|picked|named)|合计|总计|平均|得?票数|被选次数"
    r"|(?:no\.?|number|count|total|sum) of [\w ]{1,30}|(?:average|mean) (?:rank|score)s?"
    r"|(?:first|second|third|top|\d\w\w) (?:choices|preferences|places)|第[一二三\d]志愿(?:人|票|次)?数):?"
)
_KEY = re.compile(r"[\dx×✓√]{1,2} ?= ?[^\W\d]")
_SIGNATURE = re.compile(
    r"(?:(?:prepared|checked|approved|compiled|printed|signed|reviewed|updated|exported|generated)(?: (?:by|on|at)\b|:)"
    r"|sign(?:ed|ature)\b|page \d|第 ?\d+ ?页|(?:notes?|date|注|备注|说明|单位|日期) ?:|date$|日期$"
    r"|制表|填表|填报|审核|审批|复核|批准|打印|(?:考勤|统计|汇总|监督|录入|经办|核对)[员人] ?:"
    r"|[^:]{0,6}(?:签字|签名|盖章|负责人)|[^:]{1,12}: ?_{3})"
)
_PAGE_LINE = re.compile(
    r"\W*(?:(?:page|sheet|p\.) ?\d+ ?(?:of|/) ?\d+|page \d+|第 ?\d+ ?页.{0,8}|p\.?t\.?o|please turn over"
    r"|cont(?:inued|inues|'?d)(?: (?:overleaf|below|over|on|from)\b.*)?"
    r"|续[上前]?[表页]|[转接见][上下]页|end of (?:list|report)"
    r"|\d+ (?:row|record)s? (?:selected|returned|found)|共 ?\d+ ?条(?:记录)?)\W*"
)
_DATE_LINE = re.compile(
    r"[\d〇○零一二三四五六七八九]{4} ?年.{1,3}月(?:.{1,4}日)?|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?: [\d:]+)?"
    rf"|(?:\d\d?(?:st|nd|rd|th)? )?(?:{'|'.join(MONTHS)})[a-z]*(?: \d\d?,)? 20\d\d"
)
_CONTINUED = re.compile(r"\s*[-–,(（]\s*(?:cont(?:inued|'?d|\.)?|续\w?)[.)）]*$", re.IGNORECASE)
_PHRASE = re.compile(r"\S (?:during|in|on|of|for|to|since|from|at|staff) \S|[^\W\d] (?:19|20)\d\d$")
DITTO_MARKS = frozenset(('"', "''", "〃", "″", "”", "“", "„", '-"-'))
DITTO_WORDS = frozenset(("ditto", "do.", "-do-", "as above", "same as above", "同上", "同前"))
_NUMBERING = re.compile(r"^(?:[(（]?(?:[一二三四五六七八九十]+|\d\d?)(?:[、)）]|\. ) ?)")
_HEAD_COUNT = re.compile(
    r"\s*(?:[(（]\s*共?\s*\d+\s*(?:人|名|people|staff)?\s*[)）]|[:：,，]?\s*共?\d+\s*[人名])?[\s:：]*$"
)
_COUNT = re.compile(r"\d{1,4} ?[人名]?")
_HEADER_WITHIN = 6  # filled rows
LONGEST_HEADING = 80  # characters. A longer line is a note


def is_heading(text: str) -> bool:
    """Whether a text that stands alone in its row names a side or a group, such as 'Chiefs' or '京沪车队'."""
    name = key(heading_name(text))
    # 'Chief 1' is a person.
    is_side = keywords.side_named(name) is not None and not name[-1].isdigit()
    return len(text) <= LONGEST_HEADING and (
        is_side or bool(_GROUP_WORD.search(name)) or is_list_title(heading_name(text))
    )


def is_list_title(text: str) -> bool:
    """Whether a text such as 'Staff list' or '动车四队' names a list or a place of work, even among bare names."""
    return bool(_LIST_TITLE.fullmatch(text[:LONGEST_HEADING]))


def team_and_chief(heading: str) -> tuple[str, str] | None:
    """Split a heading such as 'Crew 1 - Chief: Ann Hale' into the team and its chief, or return None."""
    found = _LEADER.fullmatch(heading[:LONGEST_HEADING])
    return (found["team"], found["name"]) if found else None


def means_reserve(text: str) -> bool:
    """Whether a cell or a heading such as 'Spare' or '备班' says that people are in reserve."""
    return bool(_RESERVE.fullmatch(key(heading_name(text))))


def heading_name(text: str) -> str:
    """Return a heading without its numbering and head count: '列车长' for '一、列车长（4人）'."""
    return _HEAD_COUNT.sub("", _NUMBERING.sub("", _CONTINUED.sub("", text[:LONGEST_HEADING]))) or text


def is_phrase(text: str) -> bool:
    """Whether a text such as 'Joined in 2026' or 'Long-term sick' describes some people, and so names nobody."""
    bare = split_remark(text)[0][:LONGEST_HEADING]
    return bool(_PHRASE.search(bare)) or keywords.says_gone(bare) or keywords.says_away(bare)


def is_page_line(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells are a page number or 'Continued overleaf', perhaps beside a title and a date."""
    return len(texts) <= 3 and any(_PAGE_LINE.fullmatch(key(text[:LONGEST_HEADING])) for text in texts)


def with_dittos_filled(sheet: Sheet, dittos: Set[str]) -> Sheet:
    """Return the sheet with each of these ditto marks replaced by the nearest text above it."""
    if sheet.is_ours or dittos.isdisjoint(map(str.lower, sheet.texts.all)):
        return sheet
    is_ditto, codes = sheet.where_text(lambda text: text.lower() in dittos), sheet.codes.copy()
    # A ditto at the top of a page passes over the page's title and header.
    is_passed = np.count_nonzero(codes, axis=1) == 1
    for row in sheet.top_rows(_HEADER_WITHIN):
        is_passed[row + 1 :] |= (codes[row + 1 :] == codes[row]).all(axis=1)
    for at in np.flatnonzero(is_ditto.any(axis=0)).tolist():
        above = filled_down(codes[:, at], is_ditto[:, at] | (codes[:, at] == 0) | is_passed)
        codes[:, at] = np.where(is_ditto[:, at] & (above > 0), above, codes[:, at])
    return replace(sheet, codes=codes)


def with_merges_filled(sheet: Sheet, is_filled_in: Mask) -> Sheet:
    """Return the sheet with each cell that is merged down repeated in those of its rows that are marked."""
    codes = sheet.codes.copy() if sheet.merged else sheet.codes
    for (top, left), (bottom, _) in sheet.merged.items():
        row, at = top - sheet.origin[0], left - sheet.origin[1]
        if 0 <= row < len(codes) and 0 <= at < codes.shape[1] and is_filled_in[row]:
            rows = slice(row, row + bottom - top + 1)
            codes[rows, at][is_filled_in[rows] & (codes[rows, at] == 0)] = codes[row, at]
    return replace(sheet, codes=codes)


def is_signature(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells are a line for signatures, a date, a page number or a note."""
    is_label = [bool(_SIGNATURE.match(key(text[:LONGEST_HEADING]))) for text in texts[:4]]
    are_blanks_to_fill = len(texts) > 1 and all(text[-1] in ":：" for text in texts[:2])
    is_signed = is_label[0] or are_blanks_to_fill or (has_colon(texts[0]) and any(is_label))
    return is_signed or (len(texts) == 1 and is_date_line(texts[0])) or is_page_line(texts)


def is_date_line(text: str) -> bool:
    """Whether a text is only a date, as under a signature."""
    return bool(_DATE_LINE.fullmatch(key(text[:LONGEST_HEADING])))


def says_who_signs(text: str) -> bool:
    """Whether a cell is one such as 'Checked by' or '制表人', which nobody is called, even with no colon after it."""
    return bool(re.fullmatch(r"\w+ed by|date|日期|(?:制表|填表|审核|审批|复核|批准)人", key(text[:LONGEST_HEADING])))


def is_label(text: str) -> bool:
    """Whether a cell is one such as 'Checked by:' or 'Page 2', which makes its row worth a closer look."""
    return (has_colon(text) and is_signature([text])) or is_page_line([text])


def has_colon(text: str) -> bool:
    """Whether a text has a colon, and is no time of day."""
    return (":" in text or "：" in text) and not text[0].isdigit()


def is_total(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells are a total or a subtotal."""
    labels = [key(text[:LONGEST_HEADING]) for text in texts[:2]]
    return any(_TOTAL.fullmatch(label) for label in labels) or is_tally(labels[0])


def is_tally(text: str) -> bool:
    """Whether a text is just the label of a total, an average or a count of votes."""
    return bool(_TALLY.fullmatch(key(text)))


def is_key(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells explain numbers or marks, as 'Key:', '1 = best' and 'x = never' do."""
    entries = texts[1:] if texts[0].endswith((":", "：")) else texts
    return bool(entries) and all(_KEY.match(key(text[:LONGEST_HEADING])) for text in entries)


def is_count(text: str) -> bool:
    """Whether a cell is a number of people, such as '16' or '16人'."""
    return bool(_COUNT.fullmatch(text))


def is_head_count(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells only say how many chiefs or stewards there are."""
    pairs = zip(texts[::2], texts[1::2], strict=False)
    is_paired = len(texts) % 2 == 0 and all(keywords.side_heading(side) and is_count(n) for side, n in pairs)
    return is_paired or all(keywords.side_heading(name := heading_name(text)) and name != text for text in texts)
