"""Tell what the remarks and notes around a table's rows say: whom they name, and whether anything has changed."""

import re
from collections.abc import Iterator, Sequence, Set

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.cells.dates import MONTHS
from crewmatch.model.names import key

_LONGEST_NOTE = 400  # characters
_MOST_CHECKED = 300  # lines
_HANDLED_BY = re.compile(
    r"\b(?:\w+ed|kept|made|set|drawn up|written)(?: on)?(?: \d[\w/.-]*(?: \w+ \d+)?)? by\b"
    r"|\b(?:contact|queries|questions|author|owner|manager|approver|source|sign\w*)\b"
    r"|(?:制表|填[表报]|审[核批]|复核|批准|提出|申请|经办|登记|记录|录入|负责|联系|打印)[人: ]"
    r"|来源|联系|签[字名]|队长|书记"
)
_GOING = re.compile(
    r"\b(?:finish\w*|end(?:s|ed|ing)|leaves|retir(?:es|ing)|start(?:s|ing))(?: on| in| at)?(?: the)? "
    rf"(?:\d+(?![:\d]| ?[ap]m)|{'|'.join(MONTHS)}|end of|last|next|this)"
    r"|\b(?:went|going|moves?|moving|transfer(?:s|ring)?|tupe\w*|redeployed|relocated|posted|lent|loaned) to \w"
    r"|\bpromoted to (?!.*(?:chief|steward|senior|grade))"
    r"|\bnot (?:\w+ ){0,2}(?:back|returning|available|working|renewed|rostered|included|counted|here)\b"
    r"|\b(?:do not (?:roster|use|include)|last (?:working )?(?:day|shift)|gone|now (?:at|in|with|works))\b"
    r"|\b(?:(?:away|off) (?:un)?till?|(?:g[ai]ven?|hand\w+ in|serving|working|on) (?:h\w\w |their )?notice)\b"
    r"|\b(?:redundan\w+|departed|p45|sacked|let go|not on the trains)\b|^(?:died|passed away|(?:un)?till? \d+[/. ])"
    r"|^已?(?:去世|病故)|离[开段队路]|不再担任|已调(?![整休班])|[月底日已]走|转\w{1,4}岗"
    r"|(?:去(?!年)|[到赴往调转]|支援|划归)\w{0,6}(?:[队段站科局组]|机关|车间|公司)|办\w{0,2}手续|助勤|停乘|已[走辞退]|走了"
    r"|不再?(?:参[加与]|纳入|计入|安排)\w{0,2}(?:编组|排班|乘务)|不再?(?:排班|[值出]乘)|不续签|未[返回归][岗队]"
)
# With these it is something else that ends or moves, or someone who has come.
_STILL_HERE = re.compile(
    r"back from|probation|qualif|cert|course|train(?:ing|ed)|study|school|college|universit|first aid|licen[cs]"
    r"|holiday|christmas|wedding|ceremony|conference|house"
    r"|\b(?:nights?|weekends?|earl(?:y|ies)|lates?|mornings?|hours|days|\w+days?)\b|(?:full|part|\d)[ -]time|\bfte\b"
    r"|[调转借][入来]|[本我][队段]|入[职路段党团]|参加工作|转正|试用|[实见]习|证|培训|考|体检|比[赛武]"
    r"|已[返回]|复[岗工]|退[伍役]|转业|毕业|夜班|空调|调度|通勤|站[出退接]"
)
# Words for leaving or being away that are about a relative, the home, a shift or a thing.
_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:father|mother|dad|mum|parents?|wife|husband|partner|son|daughter|child|brother|sister)"
    r"(?: (?:is|was|has|are|an?|on))* \w+"
    r"|\b(?:moved|moving|transferred) to (?:a |the )?(?:new (?:house|home|flat|address)|nights|days|earlies|lates)"
    r"|\bno longer (?:needs|has|drives|requires|wants|smokes|lives)|\b(?:no|travel|motion|sea)[ -]sick\w*"
    r"|\bleft (?:knee|arm|leg|foot|ear|eye|wrist|ankle|shoulder|school)|\bretired (?:police|army|navy|teacher|nurse)"
    r"|\b(?:leave|holidays?) left|\bunavailable (?:on |at |for )?(?:\w+days?|nights|weekends|evenings|overtime)"
    r"|(?:[父母]亲?|爱人|配偶|丈夫|妻子|孩子|子女)[是系为已均在]*(?:铁路|本段)?(?:退休|内退|已故|病休|工伤|调[到至往])"
    r"|由\w{1,6}转岗(?![到至为])|退休返聘|(?:明年|临近|延迟|预计)\w{0,8}退休|处分已?解除|调[到至][早晚白夜]班"
)


def says_who_handled_it(text: str) -> bool:
    """Whether a header or a label such as 'Approved by' or '经办人' is about the paper, and not about the teams."""
    return bool(_HANDLED_BY.search(key(text[:_LONGEST_NOTE])))


def about_the_person(text: str) -> str:
    """Return a remark's `key` without phrases such as 'father retired', whose words only sound like leaving."""
    return _OF_SOMETHING_ELSE.sub(";", key(text[:_LONGEST_NOTE]))


def speaks_of_change(text: str) -> bool:
    """Whether a remark says that someone is going elsewhere, as 'finished 30/11', 'To Leeds' and '去动车队' do."""
    said = about_the_person(text)
    return bool(_GOING.search(said) or re.match("[Tt]o [A-Z][a-z]", text)) and not _STILL_HERE.search(said)


def names_mentioned(text: str, names: Set[str]) -> list[str]:
    """Return those of these names that stand anywhere in a sentence, written just so."""
    found: list[str] = []
    starts = [sign.start() for sign in re.finditer(r"[\u3400-\u9fff]|(?<![a-zA-Z\d])[^\W\d]", text[:_LONGEST_NOTE])]
    ends = [sign.end() for sign in re.finditer(r"[\u3400-\u9fff]|\w(?![a-zA-Z\d])", text[:_LONGEST_NOTE])]
    for start in starts:
        spans = (text[start:end] for end in ends if start + 1 < end <= start + 40)
        found += [span for span in spans if span in names][-1:]
    return list(dict.fromkeys(found))


def notes_naming(lines: Sequence[Row], names: Set[str]) -> Iterator[tuple[Row, str, list[str]]]:
    """Yield each sentence in these lines that names any of these people, with its line and their names."""
    for line in lines[:_MOST_CHECKED]:
        texts = list(line.cells.values())
        if not any(map(keywords.is_example, texts[:2])):
            parts = re.split(r"(?<=[a-z]{2}\.) |[;；。\n]", " ".join(texts)[:_LONGEST_NOTE])
            for part in (part.strip() for part in parts if not says_who_handled_it(part)):
                # "Ann's depot" says whose list it is.
                if named := [name for name in names_mentioned(part, names) if f"{key(name)}'s " not in key(part)]:
                    yield line, part, named
