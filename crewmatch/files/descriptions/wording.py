"""What the wording of a question suggests about its column, in English and Chinese. Texts are as typed."""

import math
import re
from functools import lru_cache
from string import ascii_lowercase

from crewmatch.files import labels
from crewmatch.files.cells.values import BAN, read_value
from crewmatch.model.names import key

_WORKER = r"(?:staff|employee|personnel|payroll|badge|crew|worker|chief|steward)(?:'s)?"
_STAFF_NUMBER = re.compile(rf"\b{_WORKER}[ _]?(?:(?:no|nr|number|id|code)\b|#)|工号|(?:员工|职工|人员)(?:编号|号)")
_ANY_NUMBER = re.compile(r"(?:your )?(?:id|no\.?|nr\.?|number|#|编号|序号)")
_GIVEN_NAME = re.compile(r"\b(?:first|given|fore|christian)[ _]?name|vorname|prénom|^(?:您的|你的)?名字?[?:]?$")
_SURNAME = re.compile(r"\b(?:last|family|sur|second)[ _]?name|nachname|^nom$|^(?:您的|你的)?姓氏?[?:]?$")
# A date of birth or of joining says nothing about which answer is the later.
_SENT = re.compile(r"stamp|time|submi[ts]|start ?date|end ?date|recorded|created|时间|提交|zeitstempel|horodat")
_CHANGED = re.compile(r"\b(?:updated?|modified|edited)\b|修改|更新")
_NEVER = re.compile(
    r"\b(?:never(?! worked)|avoid|bans?|banned|veto|exclude|blacklist|refuse|object(?:ions?)?|unwanted)\b"
    r"|\b(?:no-go|rule out)\b"
    r"|(?:\bnot|n't|\bdont|\bcannot|\bunable) (?:you |i )?(?:to |really |ever )?"
    r"(?:want(?:ed)?|like|wish|work|be|with|get on)\b"
    r"|\b(?:rather|prefer) not\b|^not\b|(?<!最)不(?:愿|想|希望|要|能|接受)|回避|避免|拒绝|排除"
)
_CONDITION = re.compile(r"\bif not\b|\bleave\b|\bblank\b|如果不|若不")
_NO_WISH = re.compile(
    r"\b(?:current(?:ly)?|now|today|present|previous(?:ly)?|former|least|worst|bottom|dislike|last choice)\b"
    r"|\b(?:line manager|supervisor|reports to|existing|last (?:year|season|time)|worked with)\b"
    r"|\b(?:entered|checked|approved) by\b|去年|上次|原(?:搭档|班组|列?车长)|审核人|填表人"
    r"|所属|所在|现任|目前|现在|当前|最不|不喜欢"
)
_SET_ASIDE = re.compile(
    r"\b(?:old|last (?:year|season|time)|previous|backup|archived?|example)\b|旧|去年|上次|备份|示例"
)
_ABOUT_A_CHOICE = re.compile(r"\b(?:reasons?|why|comments?|explain|notes?|text)\b|理由|原因|为什么|说明|备注")
_UNORDERED = re.compile(r"\b(?:all that apply|any order|no particular order|(?:tick|select|check) all)\b|多选|不分先后")
_WRITE_IN = re.compile(r"(?:others?|someone else|none|nobody|no preference|anyone)\b|其他|其它|都可以|无所谓")

_ORDINAL = re.compile(
    r"\b(?:first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth|\d{1,5}(?:st|nd|rd|th))\b"
    r"|第[一二三四五六七八九十\d]{1,5}|(?<=志愿|选择)[一二三四五六七八九十]{1,3}"
)
_CARDINAL = re.compile(
    r"(?<!\d)\d{1,5}(?!\d)|(?<=choice )(?:one|two|three|four|five|six)\b|(?<= )[a-h]$|[一二三四五六七八九十]$"
)
_CARDINALS = ("one", "two", "three", "four", "five", "six")
_FOREMOST = re.compile(r"\b(?:top|best|favou?rite|main|most)\b|首选|最(?:想|喜欢|希望|愿)|前(?=[一二三四五两\d])")
_FOLLOWING = re.compile(r"\b(?:next|back-?up|alternat\w+|remaining|runner-up)\b|次选|其次|备选|接下来|其余")
_CHOICE_WORD = re.compile(r"\b(?:choices?|pref\w*|picks?|options?|wish(?:es)?|priority)|志愿|选择|意向|[首次备]选")
_SMALL_WORDS = re.compile(r"\b(?:your|my|the|and|is|no|optional|required)\b|[您你]的|[选必]填|[\W_]")
_LABELLED_RANK = re.compile(
    r"(\d\d?)(?:st|nd|rd|th|分)?(?: ?[-–—(:=.] ?| (?=most|least|best|worst)|(?=最))(\D+)|(\D+)\((\d\d?)\)"
)
_LONGEST_LABEL = 60  # characters. A longer cell is a remark that starts with a number


def is_staff_number(text: str) -> bool:
    return bool(_STAFF_NUMBER.search(key(text)))


def is_id(text: str) -> bool:
    """Such as 'Choice 1 no.', but not 'Rank no.'."""
    return is_staff_number(text) or bool(re.search(r"\d\W*(?:id|no|nr|number)\W*$", key(text)))


def is_any_number(text: str) -> bool:
    """Such as 'ID', which may be a staff number or only count the rows."""
    return bool(_ANY_NUMBER.fullmatch(labels.unnumbered(text)))


def is_given_name(text: str) -> bool:
    return bool(_GIVEN_NAME.search(labels.unnumbered(text))) and not is_surname(text)


def is_surname(text: str) -> bool:
    return bool(_SURNAME.search(labels.unnumbered(text))) and not re.search(r"first|given|full", key(text))


def is_time_sent(text: str) -> bool:
    return bool(_SENT.search(key(text))) or is_time_changed(text)


def is_time_changed(text: str) -> bool:
    return bool(_CHANGED.search(key(text)))


@lru_cache(maxsize=10_000)  # each header is asked about in several guesses
def is_never(text: str) -> bool:
    # The instructions for a ranking may say "not" for any reason.
    return bool(_NEVER.search(labels.unnumbered(text))) and not (labels.is_rank(text) or _CONDITION.search(key(text)))


def is_no_wish(text: str) -> bool:
    """A column of names that says how things are, or who is liked least. A ranking may run 'best to worst'."""
    return bool(_NO_WISH.search(key(text))) and not (_FOREMOST.search(key(text)) or _ORDINAL.search(key(text)))


def is_set_aside(title: str) -> bool:
    return bool(_SET_ASIDE.search(key(title)))


def is_about_a_choice(text: str) -> bool:
    return bool(_ABOUT_A_CHOICE.search(key(text)))


def is_about_the_scale(text: str) -> bool:
    return bool(re.search(r"\b(?:best|better|high\w*|low\w*|first)\b|越|最", key(text)))


def is_unordered(text: str) -> bool:
    return bool(_UNORDERED.search(key(text)))


def is_write_in(text: str) -> bool:
    return bool(_WRITE_IN.match(key(text)))


def heads_questions(text: str) -> bool:
    return bool(re.fullmatch(r"(?:question|item|field|variable)(?: \w+)?|问题|题目|题号", key(text)))


def says_choice(text: str) -> bool:
    return bool(_CHOICE_WORD.search(key(text)))


def is_following(text: str) -> bool:
    """Such as 'Backup' or 'Your next three', which come after whatever stands before them."""
    return bool(_FOLLOWING.search(key(text))) and not _ORDINAL.search(key(text))


@lru_cache(maxsize=10_000)  # each header is asked about in several guesses
def place_and_stem(text: str) -> tuple[int | None, str]:
    """2 for 'Wish 2', 'And your second choice?' or '第二志愿', and the wording that its fellows would share."""
    plain = labels.unnumbered(text)
    is_following = _FOLLOWING.search(plain)
    # In 'Order them, best first [Choice 2]' it is the last part that counts.
    part = min(labels.stems_and_names(plain), key=lambda way: len(way[1]) or math.inf)[1]
    ordinals = list(_ORDINAL.finditer(plain))
    if len(ordinals) > 1 and labels.choice_number(part) is None:
        # A later choice refers back, as in 'Second choice (not the same as the first)'.
        last = max(ordinals, key=lambda found: _place(found[0]))
        return _place(last[0]), _without(last, plain)
    for start in dict.fromkeys((max(plain.rfind(part), 0), 0)):
        found = _ORDINAL.search(plain, start) or _FOREMOST.search(plain, start)
        found = found or (None if is_following else [None, *_CARDINAL.finditer(plain, start)][-1])
        if found:
            return _place(found[0]), _without(found, plain)
    return None, _SMALL_WORDS.sub("", _FOLLOWING.sub("", plain))


def _without(place: re.Match[str], text: str) -> str:
    return _SMALL_WORDS.sub("", text[: place.start()] + " " + text[place.end() :])


def _place(word: str) -> int:
    if len(word) == 1 and word in ascii_lowercase:
        return ascii_lowercase.index(word) + 1
    value = _CARDINALS.index(word) + 1 if word in _CARDINALS else read_value(word)
    return int(value) if math.isfinite(value) else 1


def labelled_rank(text: str) -> float | None:
    """1 for '1 (most wanted)' or 'Best (1)'."""
    found = _LABELLED_RANK.fullmatch(key(text)) if len(text) < _LONGEST_LABEL else None
    return float(found[1] or found[4]) if found and not is_never(found[2] or found[3]) else None


def rank_asked_for(question: str) -> float | None:
    """In a row for each question and answer, what the question makes of the name beside it."""
    if is_never(question):
        return BAN
    place = None if is_about_a_choice(question) or is_no_wish(question) else place_and_stem(question)[0]
    return None if place is None else float(place)
