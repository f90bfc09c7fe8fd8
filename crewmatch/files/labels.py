"""What headers, titles and file names mean, in English and Chinese."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache

from crewmatch.files.cells.values import read_value
from crewmatch.model.names import key
from crewmatch.model.rules import Side, other_side

_CHIEF = r"(?:chief[ _-]?(?:steward|attendant)|chief|conductor|purser|leader|列车长|乘务长|车长)"
_STEWARD = r"(?:stewardess|steward|attendant|乘务员|列车员)"
_SIDE = rf"(?:{_CHIEF}|{_STEWARD})"
_BEING_CHOSEN = re.compile(
    r"(?:\b(?:choose|pick|select|rank|rate|preferred|favou?rite|which)(?: (?:your|my|the|an?))? "
    rf"|选择?|意向|心仪的?){_SIDE}"
)
_EITHER_WAY = re.compile(rf"\b(?:rank(?:ing)?s?|ratings?|choices?) of (?:the )?{_SIDE}")
_NAME = re.compile(
    r"\b(?:names?\d?|who|person|ranker|rater|respondent|staff|employee|nom|naam|nombre)\b|姓名|名字|工号|[填评][表写价分]人"
)
_IDENTITY = re.compile(r"e-?mail|\b(?:staff|employee) (?:id|no|number)\b|工号|邮箱")
_SCORE = re.compile(r"\b(?:scores?|marks?|ratings?|rate|points|stars)\b|分数|评分|得分|打分")
_RANK = re.compile(
    r"\b(?:rank(?:ing)?|order|place|position|priority|preference|choice|value)\b|名次|排名|排序|顺序|志愿"
)
_NOT_A_PERSON = re.compile(
    r"(?:(?:your|full|first|last|staff|employee|grand|other|any|team|response|start|end|completion) ?)*"
    r"(?:#|id|nr|no\.?|number|index|row|names?|e-?mail(?: address)?|phone|time(?:stamp)?|date|notes?|comments?|"
    r"remarks?|total|sum|average|avg|mean|count|check|age|gender|sex|depot|base|department|group|role|team|"
    r"status|progress|finished|size|capacity|skills?|years?|seniority|experience|signature|unnamed: \d+|"
    r"column ?\d+|序号|编号|工号|姓名|备注|说明|合计|总计|总分|平均分?|性别|年龄|工龄|部门|班组|车队|电话|手机号?|"
    r"日期|签名|提交答卷时间|所用时间|来源|来源详情|来自ip):?"
)
_A_MEASURE = re.compile(r"\b(?:years?|months?|total|number|date|phone|e-?mail|comments?)\b|[?？]$")
_SENTENCE = re.compile(
    r"^[#*(]|^\W+$|[:=]|\d{4}-|(?: [^ ]+){5}|[a-z]{3}\.$|。$|\b(?:by|updated|exported|printed)\b|制表"
)
_MEANS = r" ?(?:points? |分)?(?:is|=|for|means|being|为|表示|代表)(?: your| the)? ?"
_HIGHER_IS_BETTER = re.compile(
    rf"\bhigh(?:er|est)?(?: \w+)? ?(?:is|=|:) ?(?:better|best)|越[高大]越(?!不|差|靠后)|"
    rf"(?<!\d)(?:[2-9]|\d\d+){_MEANS}(?:best|most|favou?rite|first|top|highest|最(?![不差低后]))|"
    rf"(?<!\d)1{_MEANS}(?:worst|least|last|最[不差])"
)
_TALLY = re.compile(
    r"(?:grand )?totals?|average|(?:total )?votes|times (?:chosen|picked|named)|合计|总计|平均|得?票数|被选次数"
)
_AN_EXAMPLE = re.compile(r"\(?(?:e\.g\.?|eg[.: ]|example\b|示例|例如|例:)|.*\((?:example|示例)\)$")
_NUMBERING = re.compile(r"^(?:q?\d+ ?[.、)]|q\d+[ :]) ?(?=\D)")
_MOST_SPLITS = 6
_BRACKETS = {"]": "[", ")": "(", "）": "（", "】": "【"}
_AFTER_STEM = re.compile(r" [-–] |—+|[:：]|^(?i:rank|score|rate)[ _]")


def side_named(text: str) -> Side | None:
    """The side that a title or file name speaks of, if just one."""
    chiefs = re.search(_CHIEF, key(text))
    stewards = re.search(_STEWARD, re.sub(_CHIEF, "", key(text)))
    return None if bool(chiefs) == bool(stewards) else "chief" if chiefs else "steward"


def side_answering(title: str) -> Side | None:
    """Whose answers a title says that these are. It is the stewards who answer 'Choose your chief'."""
    side, text = side_named(title), key(title.replace("_", " "))
    if side is None or _EITHER_WAY.search(text):
        return None
    return other_side(side) if _BEING_CHOSEN.search(text) else side


def side_heading(text: str) -> Side | None:
    """The side that a header says is listed under it: 'Chief', 'Steward name', 'Chief \\ Steward'."""
    first = re.split(r"[\\/]", key(text))[0].strip()
    return side_named(first) if re.fullmatch(rf"(?:{_CHIEF}|{_STEWARD})(?:e?s)? ?(?:name|id|姓名|\d*)", first) else None


def is_name(text: str) -> bool:
    return bool(_NAME.search(key(text)) or side_heading(text))


def is_identity(text: str) -> bool:
    return bool(_IDENTITY.search(key(text)))


def is_score(text: str) -> bool:
    return bool(_SCORE.search(key(text)))


def is_rank(text: str) -> bool:
    return bool(_RANK.search(key(text)))


def is_sentence(text: str) -> bool:
    """A title or footer rather than a name."""
    return bool(_SENTENCE.search(key(text)))


def says_higher_is_better(text: str) -> bool:
    return bool(_HIGHER_IS_BETTER.search(key(text)))


def hints_at_scores(text: str) -> bool:
    return says_higher_is_better(text) or (is_score(text) and not is_rank(text))


def is_total(text: str) -> bool:
    return bool(_TALLY.fullmatch(key(text).rstrip(":")))


def is_example(text: str) -> bool:
    """The row that shows how to fill in a form."""
    return bool(_AN_EXAMPLE.match(key(text)))


@lru_cache(maxsize=10_000)  # each header is asked about in several guesses
def is_not_a_person(text: str) -> bool:
    return bool(_NOT_A_PERSON.fullmatch(unnumbered(text)) or _A_MEASURE.search(key(text)))


def heads_other_data(text: str) -> bool:
    """Such as 'Email' or 'Notes'. A question is nobody's name either, but the answers to it may be names."""
    return is_not_a_person(text) and not text.endswith(("?", "？"))


def unnumbered(text: str) -> str:
    """A question without the number that the survey gave it, spelt as `key` does."""
    return _NUMBERING.sub("", key(text))


def choice_number(text: str) -> float | None:
    """2 for 'Choice 2', '2nd', '第二志愿' or 'Your wishes [second choice]'."""
    for _, part in stems_and_names(text):
        number = read_value(unnumbered(part).removeprefix("your ").removeprefix("您的"))
        if math.isfinite(number):
            return number
    return None


def stems_and_names(header: str) -> Iterator[tuple[str, str]]:
    """The ways that a header may be a question and a name: 'Your ranking [Eva]', 'Drag - Eva', or just 'Eva'."""
    yield "", header
    if opening := _BRACKETS.get(header[-1:]):
        for at in [at for at, sign in enumerate(header) if sign == opening][-_MOST_SPLITS:]:
            yield header[: at + 1], header[at + 1 : -1]
    for found in list(_AFTER_STEM.finditer(header))[-_MOST_SPLITS:]:
        yield header[: found.end()], header[found.end() :].strip()
