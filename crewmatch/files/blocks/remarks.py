"""Recognise what people write in or beside a name's cell: remarks, footnote marks and marks for an empty seat."""

import re

from crewmatch.files import keywords
from crewmatch.files.known_people import has_tag, split_tag
from crewmatch.files.spelling import is_chinese
from crewmatch.languages import file_words
from crewmatch.model.names import LONGEST_NAME, key
from crewmatch.model.staff import Person

REMARK = "Remark"  # the staff list's column that keeps what stood beside a name
CHIEF_LABEL = r"(?i:\b(?:chief(?: steward)?|(?:team |crew )?leader|in charge)|列?车长|乘务长) ?[:：]"
STEWARDS_LABEL = r"(?i:\b(?:stewards?|crew|members|team)|列车员|乘务员|组员|成员) ?[:：]"
FOOTNOTE_MARK = r"(?:[*＊#^†‡§※△▲☆★¹²³①-⑨]{1,3}|\[\d\])"
_MARKED = (
    re.compile(rf"(?P<name>[^\W\d_].*?[^\W\d_]) ?(?P<remark>{FOOTNOTE_MARK})"),
    re.compile(rf"(?P<remark>{FOOTNOTE_MARK}) ?(?P<name>[^\W\d_].*[^\W\d_])"),
)
_WITH_REMARK = re.compile(
    r"(?P<name>[^\W\d_][^(（\[【]*?)\s*(?:[(（\[【]| [-–] |—+|\n)\s*(?P<remark>[^()（）]+?)[)）\]】]?"
)
_MAY_HAVE_REMARK = re.compile(rf"{FOOTNOTE_MARK}|[(（\[【—\n:：]| [-–] ")
_ROLE_IN_CELL = re.compile(r" ?[(（]([^()（）]{1,30})[)）]|(?:^|(?<=[\n;；,，]))([^\n;；,，:：]{1,30})[:：] ?")
_FOOTNOTE = re.compile(
    rf"({FOOTNOTE_MARK})[”’'\" ]*(?:[=:：]|denotes|means|marks|号?者?(?:为|表示|代表))? *"
    rf"((?:(?!{FOOTNOTE_MARK})[^;；。])+)"
)
_VACANCY = re.compile(
    r"\W*(?:(?:vacan(?:t|cy|cies)|unfilled|unassigned|open (?:post|position|seat)|t\.?b\.?[acd]|n/a"
    r"|to be \w+ed|new (?:starter|hire|recruit))(?: (?:post|position|seat))?"
    r"|[暂空]?缺[员编额岗]?|空[位岗]?|以下空白|暂?无|[待未](?:定|补充?|[分调]?配|安排|招聘?))"
    r"(?:\W*x?[\d一二两三]人?)?\W*|[-–—/\\? ]*"
)
_STATUS = re.compile(
    "acting|trainee|probation|temp|temporary|agency|casual|new|relief|deputy|mentor|(?:part|full) time"
)
_ODD_NAME = re.compile(
    r".*\b(?:agency|cover|recruit\w*|vacan\w+|temp|tb[acd])\b.*|.*(?:待定|空缺|待补).*|[(\[【<].*[)\]】>]|.*\?"
    r"|.* [/&] .*|[\u3400-\u9fff]"
)


def split_remark(text: str) -> tuple[str, str]:
    """Split 'Cy Oakes (on loan)' or 'Cy Oakes*' into the name and the remark, which is '' if there is none.

    What says who someone is stays in the name: a number, 'Robert (Bob)', 'Wang Fang (王芳)' or '王芳（小）'.
    """
    if len(text) > LONGEST_NAME or not may_have_remark(text):
        return text, ""
    if found := _MARKED[0].fullmatch(text) or _MARKED[1].fullmatch(text):
        return found["name"], found["remark"]
    if not (found := _WITH_REMARK.fullmatch(text)) or split_tag(text):
        return text, ""
    remark = found["remark"]
    is_like_a_name = remark.replace(" ", "").isalpha() and remark.istitle() and not _STATUS.fullmatch(key(remark))
    is_like_a_name = is_like_a_name or (is_chinese(remark) and not is_chinese(found["name"]))
    is_wording = (
        len(remark) > 1 and not is_like_a_name and not (remark.isascii() and has_tag(remark) and " " not in remark)
    )
    is_telling = keywords.side_named(remark) or keywords.says_gone(remark) or keywords.says_away(remark)
    return (found["name"], remark) if is_wording or is_telling else (text, "")


def may_have_remark(text: str) -> bool:
    """Whether a text has any sign that could set off a remark. Few do, so this spares the rest a closer look."""
    return bool(_MAY_HAVE_REMARK.search(text))


def is_known_remark(remark: str, person: Person) -> bool:
    """Whether a remark says nothing new of someone: it is a footnote mark, or stood beside them in the staff list."""
    known = (each for title in file_words.spellings(REMARK) for each in key(person.details.get(title, "")).split("; "))
    return bool(re.fullmatch(FOOTNOTE_MARK, remark)) or key(remark) in known


def without_roles(text: str) -> str:
    """Return a cell without the roles that stand beside its names, as in 'Ann (chief), Cy' or '车长：王芳'."""
    return _ROLE_IN_CELL.sub(lambda found: "" if _is_role(found[1] or found[2]) else found[0], text)


def _is_role(text: str) -> bool:
    return (
        bool(keywords.side_heading(text))
        or text in ("C", "S", "长")
        or bool(re.fullmatch(f"{CHIEF_LABEL}|{STEWARDS_LABEL}", f"{text}:"))
    )


def footnotes_in(text: str) -> dict[str, str]:
    """Return what each mark means according to a note such as '* on probation' or '注：△为列车长'."""
    return {mark: meaning.strip(" ,，.") for mark, meaning in _FOOTNOTE.findall(text[:400])}


def is_vacancy(text: str) -> bool:
    """Whether a cell that could name someone is empty, or says that the seat is."""
    return bool(_VACANCY.fullmatch(key(text[:40])))


def is_odd_name(text: str) -> bool:
    """Whether a name is written like a mark for a seat, as '(agency)', 'Ed?', 'Night cover' and '借' are."""
    return bool(_ODD_NAME.fullmatch(key(text)))
