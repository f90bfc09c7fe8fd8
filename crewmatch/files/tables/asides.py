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
    r"\b(?:\w+ed|kept|made|set|drawn up|written) by\b"
    r"|\b(?:contact|queries|questions|author|owner|manager|approver|source|sign\w*)\b"
    r"|(?:制表|填[表报]|审[核批]|复核|批准|提出|申请|经办|登记|记录|录入|负责|联系|打印)[人: ]"
    r"|来源|联系|签[字名]|队长|书记"
)
# Any wording for leaving has a time, a direction or a denial in it, whatever its verb.
_WHEN_OR_WHERE_TO = re.compile(
    r"(?<![\d-])(?:20\d\d[-/.]\d|\d\d?/\d|\d\d?[-.]\d\d?[-.]\d\d)|\d ?[月日]"
    rf"|\d(?:st|nd|rd|th)? (?:{'|'.join(MONTHS)})|\b(?:{'|'.join(MONTHS)})[a-z]* \d"
    r"|\b(?:in|end of|from|since) (?:january|february|march|april|may|june|july|august|\w+ber)\b"
    r"|(?:^|\b(?:\w+ed|gone|went|going|moves?|moving|transfers?|tupe|back|off) )to \w|\bnow (?:at|in|with|works)\b"
    r"|\bnot (?:\w+ ){0,2}(?:back|returning|available|working|renewed|rostered|included|counted|here)\b"
    r"|\b(?:do not (?:roster|use|include)|until|till|last (?:day|shift)|gone|away|notice|start(?:ing|s)|swap\w*)\b"
    r"|去(?!年)|[往退停走辞调转借]|[到至](?!今)|离(?!家|异)|手续|不再|暂不|不[参纳计排]|未[返回归]|[上下本]个?[月周]|[月年]底"
)
# These have times and directions too, but are about joining, training or shifts.
_STILL_HERE = re.compile(
    r"join|start(?!ing|s\b)|hired|\bnew\b|\bfrom [a-z]+ (?:depot|fleet|base)|back from|return(?:ed|s) from|promot"
    r"|probation|qualif|cert|course|train(?:ing|ed)|study|first aid|licen[cs]|renew(?:al|s)|medical|expir|\bdue\b"
    r"|passed|review|apprais|check|test|assess|award|uniform|level|birth|born|prefer|\blikes?\b|\bwants?\b|speak"
    r"|\b(?:nights?|weekends?|earl(?:y|ies)|lates?|mornings?|hours|days|\w+days?)\b|(?:full|part|\d)[ -]time|\bfte\b"
    r"|[调转借][入来]|入[职路段党团]|参加工作|新[入进分]|转正|试用|[实见]习|证|培训|考|体检|奖|取得|晋升|提[职拔]"
    r"|已返|复[岗工]|退[伍役]|转业|毕业|生日|夜班|空调|调度|通勤"
)


def says_who_handled_it(text: str) -> bool:
    """Whether a header or a label such as 'Approved by' or '经办人' is about the paper, and not about the teams."""
    return bool(_HANDLED_BY.search(key(text[:_LONGEST_NOTE])))


def speaks_of_change(text: str) -> bool:
    """Whether a remark may say that someone has gone elsewhere, as 'finished 30/11' and '去动车队' do."""
    said = key(text[:_LONGEST_NOTE])
    return bool(_WHEN_OR_WHERE_TO.search(said)) and not _STILL_HERE.search(said)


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
