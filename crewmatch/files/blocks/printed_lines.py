"""Recognise the lines that printing adds to a table: headings, totals, signatures and notes."""

import re
from collections.abc import Sequence

from crewmatch.files import keywords
from crewmatch.model.names import key

TEAM_WORD = r"\b(?:team|crew|group)s?\b|班组|乘务组|包乘组|组别|[组班]$"
_GROUP_WORD = re.compile(
    rf"{TEAM_WORD}|\b(?:fleet|depot|base|route|line|section|division|department|reserve|spares?|leavers)\b"
    r"|车队|队$|车间|客运段|部门|线$|备班|后备|预备|人员$"
)
_TOTAL = re.compile(
    r"(?:(?:grand |sub-? ?)?totals?|head ?count)(?: \w+){0,3}\W*\d*\W*|.{1,30} (?:sub)?totals?:?"
    r"|.{0,12}(?:合计|总计|小计|共计|总人数).*|共 ?\d+ ?[人名].*"
)
_SIGNATURE = re.compile(
    r"(?:(?:prepared|checked|approved|compiled|printed|signed|reviewed|updated|exported|generated)(?: (?:by|on|at)\b|:)"
    r"|sign(?:ed|ature)\b|page \d|第 ?\d+ ?页|(?:notes?|date|注|备注|说明|单位|日期) ?:"
    r"|制表|填表|填报|审核|审批|复核|批准|打印|[^:]{0,6}(?:签字|签名|盖章|负责人)|[^:]{1,12}: ?_{3})"
)
_NUMBERING = re.compile(r"^(?:[(（]?(?:[一二三四五六七八九十]+|\d\d?)(?:[、)）]|\. ) ?)")
_HEAD_COUNT = re.compile(
    r"\s*(?:[(（]\s*共?\s*\d+\s*(?:人|名|people|staff)?\s*[)）]|[:：,，]?\s*共?\d+\s*[人名])?[\s:：]*$"
)
_COUNT = re.compile(r"\d+ ?[人名]?")
LONGEST_HEADING = 80  # characters. A longer line is a note


def is_heading(text: str) -> bool:
    """Whether a text that stands alone in its row names a side or a group, such as 'Chiefs' or '京沪车队'."""
    name = key(heading_name(text))
    # 'Chief 1' is a person.
    is_side = keywords.side_named(name) is not None and not name[-1].isdigit()
    return len(text) <= LONGEST_HEADING and (is_side or bool(_GROUP_WORD.search(name)))


def heading_name(text: str) -> str:
    """Return a heading without its numbering and head count: '列车长' for '一、列车长（4人）'."""
    return _HEAD_COUNT.sub("", _NUMBERING.sub("", text[:LONGEST_HEADING])) or text


def is_signature(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells are a line for signatures, a date, a page number or a note."""
    is_label = [bool(_SIGNATURE.match(key(text[:LONGEST_HEADING]))) for text in texts[:4]]
    are_blanks_to_fill = len(texts) > 1 and all(text[-1] in ":：" for text in texts[:2])
    return is_label[0] or are_blanks_to_fill or (has_colon(texts[0]) and any(is_label))


def has_colon(text: str) -> bool:
    """Whether a text has a colon, and is no time of day."""
    return (":" in text or "：" in text) and not text[0].isdigit()


def is_total(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells are a total or a subtotal."""
    labels = [key(text[:LONGEST_HEADING]) for text in texts[:2]]
    return any(_TOTAL.fullmatch(label) for label in labels) or keywords.is_total(labels[0])


def is_head_count(texts: Sequence[str]) -> bool:
    """Whether a row's filled cells only say how many chiefs or stewards there are."""
    pairs = zip(texts[::2], texts[1::2], strict=False)
    is_paired = len(texts) % 2 == 0 and all(keywords.side_heading(side) and _COUNT.fullmatch(n) for side, n in pairs)
    return is_paired or all(keywords.side_heading(name := heading_name(text)) and name != text for text in texts)
