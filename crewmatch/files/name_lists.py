"""Split a cell that holds several names into a ranking, with ties."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from crewmatch.files.cells.values import UNREADABLE, read_value
from crewmatch.files.keywords import asks_for_bans, side_heading
from crewmatch.files.spelling import BEFORE_DETAILS
from crewmatch.model.names import LONGEST_NAME
from crewmatch.model.rules import Side

# Each pattern may start only where its run of dashes or spaces does, or a long run would be searched again and again.
_ARROW = r"(?:(?<!-)-++)?>+"
_SPACES = r"[\s;；,，、]+"
_CERTAIN = r"[;；\r\n]", r"\s-*+>++\s|→|＞|┋"  # no name has these in it
# From the surest on, each with the signs without which it would split a text no differently from those before.
_SEPARATORS = [
    (re.compile(pattern), signs)
    for pattern, signs in (
        (_CERTAIN[0], ";；\r\n"),
        (_CERTAIN[1], ">→＞┋"),
        (rf"{_ARROW}|[;；\r\n→＞┋]", ">→＞┋"),
        (rf"{_ARROW}|[;；\r\n→＞┋,，、|/。]", ",，、|/。"),
        (rf"{_ARROW}|[;；\r\n→＞┋,，、|/。]| and | & | then ", (" and ", " & ", " then ")),
        (_SPACES, ("",)),
        (r"(?:^|(?<![\s;；,，])[\s;；,，]++)\d++[.)、]\s*", ".)、"),
    )
]
_NUMBERED = re.compile(r"^(?:\d+[.):、]|[①-⑳]|[A-Z]{1,2}\.(?=[\u3400-\u9fff]))\s*(?=\D)")
_GAP = r"[\s;；,，、]*+"
_WORDED_PLACE = (
    r"[①-⑳]|[(（]\d{1,3}[)）]|\d{1,3}(?:(?:st|nd|rd|th)\b(?: choice)?|(?=[\u3400-\u9fff]))"
    r"|第[一二三四五六七八九十](?:志愿|选择)"
)
_PLACED = (
    re.compile(
        rf"{_GAP}(?P<place>{_WORDED_PLACE}|\d{{1,3}}(?=[.):、]))[.):：、-]?\s*+"
        rf"(?P<name>[^\d①-⑳;；\r\n]+?){_GAP}(?=\d|{_WORDED_PLACE}|$)"
    ),
    re.compile(
        rf"{_GAP}(?P<name>[^\d①-⑳;；\r\n(（:：=]+?)\s*+(?:[(（:：=]\s*+|(?=[①-⑳]))"
        rf"(?P<place>[①-⑳]|\d{{1,3}}(?!\d)(?:st|nd|rd|th)?)[)）]?{_GAP}"
    ),
)
_PLACE_IN_A_WORD = re.compile(rf"[①-⑳]|^(?:{_WORDED_PLACE})")
_UNDECIDED = re.compile(r"t\.?b\.?[acd]|to be \w+ed|undecided|[待未](?:定|确定)|[-–—?？]+")
_JOB_BESIDE = re.compile(r" ?[(（]([^()（）]{1,30})[)）]$|(?<=[\u3400-\u9fff]{2})(列?车长|乘务[长员]|列车员)$")
_LONGEST_PLACED = 2000  # characters. Nobody types the places of a longer list
_OPENING, _CLOSING = "([{（【", ")]}）】"
_MARKS = re.compile(rf"^[\d①-⑳]|^[A-Z]{{1,2}}\.|[=＝{re.escape(_OPENING + _CLOSING)}]")
# A form's code for a name, such as cy_oakes.
_CODE = re.compile(r"[^\W\d_]++(?:[_.-][^\W\d_]++)++")
_IN_AN_OPTION = re.compile(r"[-–—_.:：(（\[【]")  # a code or details need one of these
_COMMA = re.compile("[,，、]")
_BRACKETED = re.compile(r"(?<=[(（\[【])[^()（）\[\]【】]*+(?=[)）\]】])")
_MOST_PIECES = 4  # that commas make of one name or option
_NOBODY = {
    *("-", "—", "/", "n/a", "na", "none", "nobody", "no one", "no-one", "no", "none of the above", "none of them"),
    *("no preference", "any", "anyone", "anybody", "whoever", "don't mind", "i don't mind", "don't care"),
    *("not returned", "no return", "no reply", "no response", "no answer", "未交", "未填", "未填报", "未提交"),
    *("无", "没有", "暂无", "都可以", "都行", "均可", "随便", "随意", "无要求", "听安排", "无所谓"),
    *("服从安排", "服从分配", "(空)", "(跳过)", "（空）"),
}


class Names(Protocol):
    """Anything that can say whether a text is a known name."""

    def __contains__(self, text: str, /) -> bool: ...


@dataclass(frozen=True)
class NamesOrOptions:
    """Some known names, and the options of a form that stand for them."""

    names: Names

    def __contains__(self, text: str) -> bool:
        return text in self.names or (bool(name := name_in_option(text, self.names)) and name in self.names)


def name_in_option(text: str, known: Names) -> str:
    """Return the name in an option such as 'Cy Oakes - Leeds' or 'cy_oakes', or '' if the text is no such thing.

    What follows the name is no detail if it is a rank, a ban, a known person or a further option.
    """
    if len(text) > 2 * LONGEST_NAME or not _IN_AN_OPTION.search(text):
        return ""
    if _CODE.fullmatch(text):
        spaced = re.sub("[_.-]", " ", text)
        spaced = spaced.title() if spaced.islower() else spaced
        return spaced if "_" in text or spaced in known else ""  # Jo-Ann is a name as it stands
    name, *details = (piece.strip(" )）]】") for piece in BEFORE_DETAILS.split(text))
    if not details or all(read_value(piece) != UNREADABLE for piece in details) or any(map(asks_for_bans, details)):
        return ""
    outside = _BRACKETED.sub("", text[len(name) :])
    is_list = re.search(r"[;；\r\n>＞→┋]|[)）\]】].", outside) or BEFORE_DETAILS.search(
        "".join(_COMMA.split(outside)[1:])
    )
    pieces = (piece.strip() for detail in details for piece in _COMMA.split(detail))
    return "" if is_list or any(piece in known and not piece.isdigit() for piece in pieces) else name


def name_and_side(text: str) -> tuple[str, Side | None]:
    """Split a text such as 'Ann Lee (chief)' or '王芳车长' into the name and the side. Most texts give no side."""
    found = _JOB_BESIDE.search(text) if len(text) <= LONGEST_NAME else None
    side = side_heading(found[1] or found[2]) if found and found.start() else None
    return (text[: found.start()], side) if found and side else (text, None)


def may_be_list(text: str) -> bool:
    """Whether a text is more than one plain word, as 'Cy, Di' and '①赵磊②陈静' are."""
    return not text.isalnum() or (not text.isascii() and bool(_PLACE_IN_A_WORD.search(text)))


def split_names(text: str, known: Names, at_spaces: bool = True) -> list[list[str]]:
    """Split a cell into names in order, as a list of groups of tied names.

    Those joined by '=' or put in brackets are tied. The known names decide where to split.
    """
    if text in known:
        return [[text]]
    if _means_nobody(text):
        return []
    if _is_one_name(text, known if at_spaces else ()):
        return [[text]]
    if placed := _split_by_written_places(text, known):
        return placed
    if "_" in text and all("_" in word and _CODE.fullmatch(word) for word in text.split()):
        return [[code] for code in text.split()]
    best: list[list[str]] = []
    priority = -1, 0
    tried = set()
    for separator in (separator for separator, signs in _SEPARATORS if any(map(text.__contains__, signs))):
        parts = tuple(separator.split(text))
        if len(parts) == 1 or parts in tried or (separator.pattern == _SPACES and not at_spaces):
            continue
        tried.add(parts)
        tiers, found, unknown = _tie_groups(filter(None, map(str.strip, parts)), known)
        # "Eva Lind" is a misspelling to report, not Eva and a stranger called Lind.
        is_doubtful = separator.pattern == _SPACES and (found < 2 or bool({"<", ">"} & set(parts)))
        if (not best and separator.pattern in _CERTAIN) or (found and not is_doubtful and (found, -unknown) > priority):
            best, priority = tiers, (found, -unknown)
        if best and not unknown:
            return best
    if (
        _COMMA.search(text)
        and not re.search("|".join(_CERTAIN), text)
        and (names := _split_keeping_commas(text, known))
    ):
        return [[name] for name in names]
    return best or _tie_groups([text], known)[0]


def _split_keeping_commas(text: str, known: Names) -> list[str]:
    """Split a list such as 'Oakes, Cy, Fox, Di', or return [] if no known name in it has a comma.

    A stranger is taken to have as many commas as the known names do.
    """
    cuts = [-1, *(comma.start() for comma in _COMMA.finditer(text)), len(text)]

    def piece(start: int, width: int) -> str:
        return text[cuts[start] + 1 : cuts[min(start + width, len(cuts) - 1)]].strip(" ,，、")

    starts = range(len(cuts) - 1)
    widths = [int(piece(at, 1) in known) for at in starts]  # of the longest known name that starts at each piece
    for at in [at for at in starts if not all(widths[at : at + 2])]:
        longer = range(min(_MOST_PIECES, len(starts) - at), 1, -1)
        widths[at] = next((width for width in longer if piece(at, width) in known), widths[at])
    usual = min((width for width in widths if width > 1), default=0)
    names, at = [], 0
    while usual and at < len(starts):
        width = widths[at] or next((step for step in range(1, usual) if any(widths[at + step : at + step + 1])), usual)
        names.append(piece(at, width))
        at += width
    return [name for name in names if name and not _is_remark(name)]


def _split_by_written_places(text: str, known: Names) -> list[list[str]]:
    """Split a list such as 'Cy (2), Di (1)', '2. Cy, 1. Di' or '①赵磊②陈静' by its numbers, or else return [].

    The numbers must count from 1, and be nobody's staff number.
    """
    for pattern in _PLACED if len(text) <= _LONGEST_PLACED else ():
        parts, at = [], 0
        while found := pattern.match(text, at):
            parts.append(found)
            at = found.end()
        places = sorted({read_value(part["place"]) for part in parts})
        if at < len(text) or places[:1] != [1] or places[-1] > len(parts):
            continue
        is_tagged = any(part[0].strip(" ;；,，、") in known for part in parts)
        if not is_tagged and any(part["name"] in known for part in parts):
            return [[part["name"] for part in parts if read_value(part["place"]) == place] for place in places]
    return []


def _is_one_name(text: str, known: Names) -> bool:
    """Whether a cell is only words, of which no two are people.

    Most cells are, so they are spared the search for a separator.
    """
    words = text.split(" ")
    is_words = (
        not (any(map(may_be_list, words)) or _PLACE_IN_A_WORD.match(text))
        and "and" not in words
        and "then" not in words
    )
    return is_words and (len(words) == 1 or not any(word in known for word in words[:-1]))


def _means_nobody(text: str) -> bool:
    """Whether a text is an answer such as 'none', 'anyone' or 'TBC'."""
    plain = text.lower().replace("’", "'").rstrip(".。")
    return plain in _NOBODY or bool(_UNDECIDED.fullmatch(plain))


def _is_remark(part: str) -> bool:
    """Whether a part of a list means nobody, and cannot be a name.

    Among other names, one word such as 'NA' may well be a name too.
    """
    return _means_nobody(part) and not (part.isascii() and part.isalpha() and part.lower() in _NOBODY)


def _tie_groups(parts: Iterable[str], known: Names) -> tuple[list[list[str]], int, int]:
    """Group the parts of a list into ties, and count how many of the names are known and unknown."""
    tiers: list[list[str]] = []
    found = unknown = 0
    in_brackets = False
    for part in parts:
        is_tied = in_brackets
        if part in known:
            names, found = [part], found + 1
        elif _MARKS.search(part):
            part, in_brackets = _strip_tie_bracket(_NUMBERED.sub("", part), in_brackets, known)
            names = [name for name in _split_at_equals(part, known) if name in known or (name and not _is_remark(name))]
            matched = sum(name in known for name in names)
            found, unknown = found + matched, unknown + len(names) - matched
        else:
            names = [] if _is_remark(part) else [part]
            unknown += len(names)
        if is_tied and tiers:
            tiers[-1] += names
        elif names or in_brackets:
            tiers.append(names)
    return tiers, found, unknown


def _strip_tie_bracket(part: str, in_brackets: bool, known: Names) -> tuple[str, bool]:
    """Strip a bracket that opens or closes a tie, and say whether a tie is open after this part.

    'Ann (0101)' keeps its own.
    """
    if not part or part in known:
        return part, in_brackets
    unclosed = sum(map(part.count, _OPENING)) - sum(map(part.count, _CLOSING))
    if unclosed > 0 and part[0] in _OPENING:
        return part[1:].strip(), True
    if part[-1] in _CLOSING and (unclosed < 0 if in_brackets else part[0] in _OPENING):
        return part[not in_brackets : -1].strip(), False
    return part, in_brackets


def _split_at_equals(text: str, known: Names) -> list[str]:
    """Split names that are tied with '=', if any of them is known."""
    parts = [part.strip() for part in re.split("[=＝]", text) if part.strip()]
    return parts if len(parts) > 1 and text not in known and any(part in known for part in parts) else [text]
