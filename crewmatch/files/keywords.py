"""Recognise what headers, titles, file names and yes/no cells mean by their keywords, in English and Chinese.

Texts are passed as they were typed. The checks have a separate list, `checks/check_keywords.py`, on purpose.
"""

import math
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from string import ascii_lowercase

from crewmatch.files.cells.values import BAN, read_value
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
_SCORE = re.compile(r"\b(?:scores?|marks?|ratings?|rate|points(?! of\b)|stars)\b|分数|评分|得分|打分")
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
_AN_EXAMPLE = re.compile(r"\(?(?:e\.g\.?|eg[.: ]|example\b|示例|例如|例[: ])|.*\((?:example|示例)\)$")
_NUMBERING = re.compile(r"^(?:q?\d+ ?[.、)]|q\d+[ :]) ?(?=\D)")
_MOST_SPLITS = 6
_BRACKETS = {"]": "[", ")": "(", "）": "（", "】": "【"}
_AFTER_STEM = re.compile(r" [-–] |—+|[:：]|^(?i:rank|score|rate)[ _]")
WORKER = r"(?:staff|employee|emp|personnel|pay(?:roll)?|clock|badge|crew|worker)"
_STAFF_NUMBER = re.compile(
    rf"\b(?:{WORKER}|chief|steward)(?:'s)?[ _]?(?:(?:no|nr|number|id|code)\b|#)|工号|(?:员工|职工|人员)(?:编号|号)"
)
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
_COPY_NUMBER = re.compile(r"(?<=\d)(?:\.\d| \(\d\))$")  # what an export adds to a header that it has used already
_CARDINALS = ("one", "two", "three", "four", "five", "six")
_FOREMOST = re.compile(
    r"\b(?:top|best|favou?rite|main|most)\b|首选|(?:最|^非常|^很)(?:想|喜欢|希望|愿)|前(?=[一二三四五两\d])"
)
_FOLLOWING = re.compile(
    r"\b(?:next|back-?up|alternat\w+|remaining|runner-up)\b|次选|其次|备选|接下来|其余"
    r"|^(?:also|quite|fairly) (?:like|want|keen|happy)|^(?:比较|较|也|还|次)(?:想|喜欢|希望|愿)"
)
_THE_REST = re.compile(
    r"others?(?: (?:choices?|wish(?:es)?|preferences?))?|其[他它](?:志愿|选择|意向|人选)?"
    r"|acceptable|一般|也可以|可以?接受"
)
_CHOICE_WORD = re.compile(r"\b(?:choices?|pref\w*|picks?|options?|wish(?:es)?|priority)|志愿|选择|意向|[首次备]选")
_SMALL_WORDS = re.compile(r"\b(?:your|my|the|and|is|no|optional|required)\b|[您你]的|[选必]填|[\W_]")
_LABELLED_RANK = re.compile(
    r"(\d\d?)(?:st|nd|rd|th|分)?(?: ?[-–—(:=.] ?| (?=most|least|best|worst)|(?=最))(\D+)|(\D+)\((\d\d?)\)"
)
_GONE = re.compile(
    r"\b(?:terminat\w+|leavers?|left(?![- ]hand)|(?:^|is |of )leaving|resign\w+|retired|inactive"
    r"|dismissed|deceased|quit|separated"
    r"|withdrawn|moved to|transferred(?! in| from)|no longer"
    r"|(?:former |ex-)(?:staff|employee|colleague|steward|chief)s?)\b"
    r"|离职|辞职|退休|内退|退职|调[离出走往至到]|转岗|解除|终止|辞退|开除|离岗|不在[职岗册]|已故"
)
_AWAY = re.compile(
    r"\b(?:sick(?:ness)?|maternity|paternity|(?:on|mat|parental|unpaid|long[- ]term|study|medical) leave|career break"
    r"|sabbatical|suspended|second(?:ed|ment)|on loan to|absent|unavailable|lts)\b"
    r"|[病产事休长]假|哺乳假|病休|长病|工伤|借[调出]|外借|待岗|停[职薪岗]|脱产"
)
_BACK = re.compile(
    r"\b(?:back from|returned|ended|cover(?:s|ing)?|second(?:ed|ment) from)\b"
    r"|已(?:返岗|复[岗工职]|销假|结束)|期满|[顶替]"
)
_WANTED = re.compile(r"\b(?:want|like|wish|prefer|pick|choose|choice|happy)|希望|想|愿|意向|选择")
_COLLEAGUES = re.compile(r"(?:\d+ )?(?:(?:colleague|team-? ?mate|friend|budd(?:y|ie))s?|同事)(?: ?[\d一二三])?")
_FOR_SOMETHING_ELSE = re.compile(
    r"\b(?:nominat|award|thank|swap|promot|mentor|train(?:ed|er)|represent)|推荐|评[优选]|换班"
)
_HOW_MANY = re.compile(r"\b(?:no more than|no particular order|not required)\b|不超过|不分先后|可不填")
_ANY_NO = re.compile(r"\b(?:no|not|never|least|cannot|off|out|conflicts?|dont)\b|n't|[不避]")
_LONGEST_LABEL = 60  # characters. A longer cell is a remark that starts with a number
_cached = lru_cache(maxsize=10_000)  # each header is asked about in many guesses


@_cached
def side_named(text: str) -> Side | None:
    """Return the side that a text mentions, or None if it mentions both or neither."""
    chiefs = re.search(_CHIEF, key(text))
    stewards = re.search(_STEWARD, re.sub(_CHIEF, "", key(text)))
    return None if bool(chiefs) == bool(stewards) else "chief" if chiefs else "steward"


def side_answering(title: str) -> Side | None:
    """Return the side whose answers a title says that these are.

    It is the stewards who answer 'Choose your chief'.
    """
    side, text = side_named(title), key(title.replace("_", " "))
    if side is None or _EITHER_WAY.search(text):
        return None
    return other_side(side) if _BEING_CHOSEN.search(text) else side


@_cached
def side_heading(text: str) -> Side | None:
    """Return the side that a header such as 'Chief' or 'Steward name' says is listed under it."""
    first = re.split(r"[\\/]", key(text))[0].strip()
    return side_named(first) if re.fullmatch(rf"(?:{_CHIEF}|{_STEWARD})(?:e?s)? ?(?:name|id|姓名|\d*)", first) else None


@_cached
def is_name_header(text: str) -> bool:
    """Whether a header says that its column holds people's names."""
    return bool(_NAME.search(key(text)) or side_heading(text))


def is_number_or_email_header(text: str) -> bool:
    """Whether a header says that its column holds staff numbers or e-mail addresses."""
    return bool(_IDENTITY.search(key(text)))


@_cached
def mentions_scores(text: str) -> bool:
    """Whether a text has a word such as 'score' or 'rating'."""
    return bool(_SCORE.search(key(text)))


@_cached
def mentions_ranks(text: str) -> bool:
    """Whether a text has a word such as 'rank', 'order' or 'choice'."""
    return bool(_RANK.search(key(text)))


def is_sentence(text: str) -> bool:
    """Whether a text reads like a title or a footer rather than a name."""
    return bool(_SENTENCE.search(key(text)))


def says_higher_is_better(text: str) -> bool:
    """Whether a text explains its scale as, for example, '5 = best'."""
    return bool(_HIGHER_IS_BETTER.search(key(text)))


def hints_at_scores(text: str) -> bool:
    """Whether a text suggests that the numbers are scores rather than ranks."""
    return says_higher_is_better(text) or (mentions_scores(text) and not mentions_ranks(text))


def is_example(text: str) -> bool:
    """Whether a text marks the row that shows how to fill in a form."""
    return bool(_AN_EXAMPLE.match(key(text)))


@_cached
def is_not_a_person(text: str) -> bool:
    """Whether a text is a common header such as 'Total' or 'Email', or a question, and so nobody's name."""
    return bool(_NOT_A_PERSON.fullmatch(without_question_number(text)) or _A_MEASURE.search(key(text)))


@_cached
def heads_other_data(text: str) -> bool:
    """Whether a header such as 'Email' or 'Notes' says that its column holds no preferences.

    A question is nobody's name either, but the answers to it may be names.
    """
    return is_not_a_person(text) and not text.endswith(("?", "？"))


@_cached
def without_question_number(text: str) -> str:
    """Return a header, normalised by `key`, without the question number that a survey put before it."""
    return _NUMBERING.sub("", key(text))


@_cached
def choice_number(text: str) -> float | None:
    """Return the place that a header gives: 2 for 'Choice 2', '2nd' or '第二志愿'."""
    for _, part in question_name_splits(text):
        number = read_value(without_question_number(part).removeprefix("your ").removeprefix("您的"))
        if math.isfinite(number):
            return number
    return None


def question_name_splits(header: str) -> Iterator[tuple[str, str]]:
    """Yield each way to split a header into a question and a name, as in 'Your ranking [Eva]' or just 'Eva'."""
    yield "", header
    if opening := _BRACKETS.get(header[-1:]):
        for at in [at for at, sign in enumerate(header) if sign == opening][-_MOST_SPLITS:]:
            yield header[: at + 1], header[at + 1 : -1]
    for found in list(_AFTER_STEM.finditer(header))[-_MOST_SPLITS:]:
        yield header[: found.end()], header[found.end() :].strip()


def is_staff_number_header(text: str) -> bool:
    """Whether a header plainly says that its column holds staff numbers."""
    return bool(_STAFF_NUMBER.search(key(text)))


def is_choice_id_header(text: str) -> bool:
    """Whether a header asks for a chosen person's number, as 'Choice 1 no.' does and 'Rank no.' does not."""
    return is_staff_number_header(text) or bool(re.search(r"\d\W*(?:id|no|nr|number)\W*$", key(text)))


@_cached
def is_bare_id_header(text: str) -> bool:
    """Whether a header is just 'ID' or 'No.', which may be a staff number or only count the rows."""
    return bool(_ANY_NUMBER.fullmatch(without_question_number(text)))


def is_given_name_header(text: str) -> bool:
    return bool(_GIVEN_NAME.search(without_question_number(text))) and not is_surname_header(text)


def is_surname_header(text: str) -> bool:
    return bool(_SURNAME.search(without_question_number(text))) and not re.search(r"first|given|full", key(text))


def is_time_sent_header(text: str) -> bool:
    """Whether a header says when a survey answer was sent or changed."""
    return bool(_SENT.search(key(text))) or is_time_changed_header(text)


def is_time_changed_header(text: str) -> bool:
    """Whether a header says when a survey answer was last changed."""
    return bool(_CHANGED.search(key(text)))


@_cached
def asks_for_bans(text: str) -> bool:
    """Whether a header asks whom someone never wants to work with."""
    # The instructions for a ranking may say "not" for any reason.
    return bool(_NEVER.search(without_question_number(text))) and not (
        mentions_ranks(text) or _CONDITION.search(key(text))
    )


@_cached
def asks_for_non_wishes(text: str) -> bool:
    """Whether a header asks for names that are not wishes, such as the current chief or the least liked.

    A ranking may run 'best to worst'.
    """
    return bool(_NO_WISH.search(key(text))) and not (_FOREMOST.search(key(text)) or _ORDINAL.search(key(text)))


def asks_for_wishes(text: str) -> bool:
    """Whether a title or a question asks who is wanted, and has no word that could turn that round."""
    return bool(_WANTED.search(key(text))) and not has_word_against(text)


def has_word_against(text: str) -> bool:
    """Whether a text has any word that could make it about those who are not wanted, or about how things are."""
    words = _HOW_MANY.sub("", key(text.replace("_", " ")))
    return bool(_ANY_NO.search(words) or _NEVER.search(words)) or asks_for_non_wishes(words)


def asks_for_colleagues(text: str) -> bool:
    """Whether a question that stewards answer with stewards' names asks whom they would like in their team."""
    words = key(text[:400])
    is_a_wish = _COLLEAGUES.fullmatch(without_question_number(bare_header(text))) or (
        _WANTED.search(words) and not _FOR_SOMETHING_ELSE.search(words)
    )
    return bool(is_a_wish) and not has_word_against(words)


def mentions_colleagues(text: str) -> bool:
    """Whether a text has a word such as 'colleague' or 'other stewards'."""
    return bool(
        re.search(r"colleague|team-? ?mate|(?:other|fellow) (?:steward|attendant)|同事|其[他它][列乘]", key(text))
    )


def says_gone(text: str) -> bool:
    """Whether a text says that someone has left."""
    return bool(_GONE.search(key(text[:200])))


def says_away(text: str) -> bool:
    """Whether a text says that someone is away for a time, and not that they are back or stand in for another."""
    return bool(_AWAY.search(key(text[:200]))) and not _BACK.search(key(text[:200]))


def is_archive_title(title: str) -> bool:
    """Whether a sheet's title marks it as old, a backup or an example."""
    return bool(_SET_ASIDE.search(key(title)))


@_cached
def asks_for_reason(text: str) -> bool:
    """Whether a header asks for a reason or a comment."""
    return bool(_ABOUT_A_CHOICE.search(key(text)))


def describes_scale(text: str) -> bool:
    """Whether a text says which end of a scale is best."""
    return bool(re.search(r"\b(?:best|better|high\w*|low\w*|first)\b|越|最", key(text)))


def is_unordered(text: str) -> bool:
    """Whether a header says that the names under it are in no order, as 'Tick all that apply' does."""
    return bool(_UNORDERED.search(key(text)))


@_cached
def is_write_in(text: str) -> bool:
    """Whether a text is an option such as 'Other' or 'No preference' rather than a name."""
    return bool(_WRITE_IN.match(key(text)))


def heads_questions(text: str) -> bool:
    """Whether a header such as 'Question' says that its column holds a survey's questions."""
    return bool(re.fullmatch(r"(?:question|item|field|variable)(?: \w+)?|问题|题目|题号", key(text)))


@_cached
def mentions_choice(text: str) -> bool:
    """Whether a text has a word such as 'choice', 'pick' or 'wish'."""
    return bool(_CHOICE_WORD.search(key(text)))


def means_next_choice(text: str) -> bool:
    """Whether a header such as 'Backup' or 'Your next three' continues the choices before it."""
    return means_other_choices(text) or (bool(_FOLLOWING.search(key(text))) and not _ORDINAL.search(key(text)))


def means_other_choices(text: str) -> bool:
    """Whether a header is just 'Other' or '其他', which after the choices is the last of them."""
    return bool(_THE_REST.fullmatch(bare_header(without_question_number(text))))


@_cached
def place_and_stem(text: str) -> tuple[int | None, str]:
    """Split a header into its place in the order, if any, and the wording that the other choices would share.

    The place is 2 for 'Wish 2', 'And your second choice?' or '第二志愿'.
    """
    plain = _COPY_NUMBER.sub("", without_question_number(text))
    is_following = _FOLLOWING.search(plain)
    # In 'Order them, best first [Choice 2]' it is the last part that counts.
    part = min(question_name_splits(plain), key=lambda way: len(way[1]) or math.inf)[1]
    ordinals = list(_ORDINAL.finditer(plain))
    if len(ordinals) > 1 and choice_number(part) is None:
        # A later choice refers back, as in 'Second choice (not the same as the first)'.
        last = max(ordinals, key=lambda found: _place_number(found[0]))
        return _place_number(last[0]), _stem_without(last, plain)
    for start in dict.fromkeys((max(plain.rfind(part), 0), 0)):
        found = _ORDINAL.search(plain, start) or _FOREMOST.search(plain, start)
        found = found or (None if is_following else [None, *_CARDINAL.finditer(plain, start)][-1])
        if found:
            return _place_number(found[0]), _stem_without(found, plain)
    return None, _SMALL_WORDS.sub("", _FOLLOWING.sub("", plain))


def _stem_without(place: re.Match[str], text: str) -> str:
    """Return a header as a key to compare by, without the matched ordinal, small words, spaces or punctuation."""
    return _SMALL_WORDS.sub("", text[: place.start()] + " " + text[place.end() :])


def _place_number(word: str) -> int:
    """Return the place that a word such as 'second', 'two' or 'b' stands for. Words such as 'top' give 1."""
    if len(word) == 1 and word in ascii_lowercase:
        return ascii_lowercase.index(word) + 1
    value = _CARDINALS.index(word) + 1 if word in _CARDINALS else read_value(word)
    return int(value) if math.isfinite(value) else 1


def labelled_rank(text: str) -> float | None:
    """Return the rank in a cell that also has a label: 1 for '1 (most wanted)' or 'Best (1)'."""
    found = _LABELLED_RANK.fullmatch(key(text)) if len(text) < _LONGEST_LABEL else None
    return float(found[1] or found[4]) if found and not asks_for_bans(found[2] or found[3]) else None


def rank_asked_for(question: str) -> float | None:
    """Return the rank or ban that a question gives to the name that answers it, or None if it gives neither."""
    if asks_for_bans(question):
        return BAN
    place = None if asks_for_reason(question) or asks_for_non_wishes(question) else place_and_stem(question)[0]
    return None if place is None else float(place)


def matcher(pattern: str) -> Callable[[str], bool]:
    """Make a test of whether a whole text, normalised by `key`, matches the pattern."""
    return lambda text: bool(re.fullmatch(pattern, key(text)))


is_yes, is_no = matcher("yes|y|true|on|active|1|✓|✔|√|是|有"), matcher("no|n|false|off|0|-|none|n/a|否|无")


def is_tick(text: str) -> bool:
    """Whether a cell holds a yes, a tick or an x."""
    return is_yes(text) or key(text) == "x"


@_cached
def bare_header(title: str) -> str:
    """Return a header, normalised by `key`, without punctuation or a remark in brackets at its end."""
    return " ".join(re.sub(r"\([^()]*\)$|[_.:?*]", " ", key(title[:80])).split())
