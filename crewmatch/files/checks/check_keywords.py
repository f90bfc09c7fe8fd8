"""The keywords that the checks use, kept apart from those of detection so that they do not share its mistakes.

The checks err towards asking, so they need only know what is plainly harmless.
"""

import re

from crewmatch.model.names import key

_SPELT_OUT = (
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "one two three four five six",
    "一 二 三 四 五 六 七 八 九 十 十一 十二 十三 十四 十五 十六 十七 十八 十九 二十",
)
_NUMBER_WORDS = {word: number for line in _SPELT_OUT for number, word in enumerate(line.split(), start=1)}
_QUESTION_NUMBER = re.compile(r"^(?:q?\d+ ?[.、)]|q\d+[ :]) ?(?=\D)")
_ORDINAL = re.compile(
    r"\b(?:\d+(?=st\b|nd\b|rd\b|th\b)|first|second|third|(?:four|fif|six|seven|eigh|nin|ten)th)"
    r"|(?<=第)[\d一二三四五六七八九十]+|(?<=志愿|选择)[一二三四五六七八九十]+|^[一二三四五](?=志愿)"
    r"|[一二三四五六七八九十]+$"
)
_FIRST = re.compile(r"\b(?:top|best|favou?rite|main|most)\b|首选|最|前")
_NUMBER = re.compile(r"\d+|(?<=choice )(?:one|two|three|four|five|six)\b|(?<= )[a-z]$")
NEXT = re.compile(
    r"\bnext(?! to\b| year| month| season)\b|\b(?:back-?up|alternat\w+|remaining|runner-up)\b"
    r"|次选|其次|备选|接下来|其余|^(?:others?\b|其[他它]|acceptable$|一般$|也可以$|可以?接受$)"
    r"|^(?:also|quite|fairly) (?:like|want|keen|happy)|^(?:比较|较|也|还|次)(?:想|喜欢|希望|愿)"
)
STAND_IN = re.compile(r"(?:back-?up|alternate)s?(?: (?:chief|steward)s?)?")
CHOICE = re.compile(r"\b(?:choice|pref|pick|option|wish|priority|rank|order)|志愿|选择|意向|[首次备]选|排序")
RANKS = re.compile(
    r"\b(?:rank|order|place|position|priority|preference|choice|score|mark|rating|points)|名次|排[名序]|顺序|志愿|分"
)
WANTING = re.compile(r"\b(?:want|like|wish|prefer|choice|choose|rather)|希望|想|愿|选")
ORDER = re.compile(
    r"\b(?:rank|order|sequence|priorit|first\b|1st\b|best to\b|most to\b)|排[名序列]|顺序|先后|依次|优先"
)
# A header states a fact if it has one of these words, and otherwise only the plain ones. One more word may turn it.
_FACT = re.compile(
    r"\b(?:current(?:ly)?|now|today|present|existing|previous(?:ly)?|former|last (?:year|season|time)|worked|manager"
    r"|supervisor|reports? to|mentor(?:ed)?|train(?:ed|er)|(?:entered|checked|approved|collected) by)\b"
    r"|去年|上次|原|现任|目前|现在|当前|所属|所在|审核|填表|师[傅父]|带[教过]"
)
_PLAIN = re.compile(
    r"\b(?:who|whom|which|what|is|are|was|were|do|did|have|has|you|your|my|the|an?|of|in|on|at|by|with|for|s"
    r"|under|if|any|ever|never(?= worked)|before|already|optional|name|line|team|crew|(?:chief|steward|conductor"
    r"|attendant|purser|leader|partner|colleague|member|work)(?:s|ing)?)\b"
    r"|列?车长|乘务[员长组]|列车员|班组|车队|组员|搭[档班]|老师|姓名|哪[个位]|[您你我的是谁人和跟与在]|[\W\d_]"
)
# A short label for someone's part or post, such as 'Signed off by', 'Assessor' or '收表人'.
_POST = re.compile(
    r"(?:[a-z-]+ ){0,2}(?:by|[a-z]{3,}[eo]r|coach|buddy|chief|steward|team|crew):?|[^\W的a-z]{0,5}[人员师长组]:?"
)
_FURTHER = re.compile(
    r"\b(?:who|you|also|another|extra|further|fallback|reserve|spare|partner|dream|ideal)|[谁还另候补]"
)
AGAINST = re.compile(
    r"(?:\bnot|n't|\bdont|\bnever) (?:you )?(?:to )?(?:want|like|wish|work)\b|\bavoid\b|不[想愿]|不希望|不喜欢|回避"
    r"|希望调[出走]|\b(?:swap|move)(?:ped|d)? out\b"
)
BANNING = re.compile(r"never(?: with)?|ban(?:ned)?|veto|exclude|dislike|against|negative|禁止|拒绝|排除")
# With a "not" or a "never", these make a wish.
LOSING = re.compile(
    r"\b(?:lose|miss|mind|without|say no|turn down|refuse|parted|separated|split)\b|失去|离开|分开|介意"
)
DOUBTFUL = re.compile(
    r"\b(?:not|never|least|worst|dislike|conflicts?|problems?|difficult\w*|complain\w*|hard|unhappy|clash\w*|"
    r"away from|apart from|without|struggle|uncomfortable|unwilling|reject\w*|oppose\w*|dispute\w*|issues?|"
    r"grievance\w*|bull(?:y|ied)\w*|harass\w*)\b"
    r"|n't\b|不|避|矛盾|冲突|难|讨厌|反对"
)
INSTRUCTIONS = re.compile(
    r"\b(?:leave|blank|skip|empty|x|optional|compulsory|required|if|yourself)\b"
    r"|留空|不填|可不|如果|若|不超过|不能重复|不分"
)
SCALE = re.compile(r"\d ?(?:=|is\b|-)|\bmost\b|\bbest\b|最[想喜]")
BACKWARDS = re.compile(r"\b(?:least|worst)(?: \w+)? (?:first|to (?:the )?(?:most|best))\b|从最不|从低到高")
# Such a column lists those who want the person in the row, and not those whom that person wants.
CHOSEN_BY = re.compile(
    r"\b(?:chosen|picked|requested|wanted|selected|nominated|named) by(?: (?:chief|steward)s?)?(?! ?[a-z])"
    r"|\bwho (?:chose|picked|asked for) (?:them|him|her|this)|被[谁哪]|选[择了]?[该此他她]"
)
SOMEONE = "\0"  # stands for a name in a remark
_PAIRING = (
    r"(?:\W+(?:want|like|wish|to|be|work|working|put|place[d]?|pair(?:ed)?|team(?:ed)?|roster(?:ed)?|crew|shifts?|go"
    r"|have|give|get|along|stand|trust|happy|keen|comfortable|me|i|you|my|someone|choice|with|for|in|on|up|under|near"
    r"|an?|the|same|as|again|ever|really|please|chief|steward"
    r"|feel|safe|good|well|very|too|at|all|any|more)\b)*\W*"
)
_PAIRING_ZH = "[ 太很想愿意希望喜欢要能可以再把将让给我他她和跟与同安排分配到在去列车长员]*"
# The word against must lead to the person, as it does not in 'Flo is never late' or 'I have not met Flo'.
OBJECTION = re.compile(
    rf"(?:\b(?:not|never|dont|cannot|anyone but|except|away from|avoid)\b|n't){_PAIRING}"
    rf"(?:{SOMEONE}|\b(?:him|her|together)\b)|(?:\b(?<!or )not|\bnever|\bavoid|n't(?= \w)){_PAIRING}(?<! in)$"
    rf"|(?:不(?![在到去])|(?<![特分个告])别|回避){_PAIRING_ZH}(?:{SOMEONE}|搭|同班|一[起组个]|$)|^[^没无]*矛盾"
    rf"|(?:{AGAINST.pattern}).*(?:with |[和跟与]){SOMEONE}|\b(?:swap|move)(?:ped|d)? (?:{SOMEONE} )?out\b|希望调[出走]"
)
RULED_OUT = re.compile(
    r"\b(?:never|ban\w*|veto|no|cannot|refus\w+|out|exclu\w+|unacceptable)\b|n't|禁|拒|排除|不[能可要接同]"
)
# Each must be about the answer itself. A "train cancelled" among the comments is not, nor "Cancelled" under Leave.
WITHDRAWN = re.compile(r"^\W*(?:withdrawn|void|cancell?ed|superseded|已?(?:作废|撤回|撤销|无效))(?:$|\W*[-,:;(])")
ABOUT_THE_ANSWER = re.compile(
    r"\b(?:notes?|comments?|remarks?|else|office|admin|form|answer|response|valid)\b|^(?:status|状态|)$"
    r"|备注|说明|[问答]卷|志愿|有效"
)
DISOWNED = re.compile(r"\b(?:ignore|disregard) this (?:form|row|answer|entry|one)\b|[此本该][表行条份]已?(?:作废|无效)")
EARLIER_ROUND = re.compile(
    r"(?:last|previous) (?:year|round|time)(?:'s \w+)?:?|(?:去年|上一?[轮次年])的?(?:志愿|意向)?:?"
)
UNORDERED = re.compile(r"\b(?:any|no(?: particular)?) order\b|\bunranked\b|不分(?:先后|顺序)")
ROWS = re.compile(r"\b(?:rows|forms|names (?:are )?(?:listed|on this))\b|名单|笔画")
KEY = re.compile(r"(?<![\w.])([x×]|\d\d?)['’”\"]? ?(?:=|means|表示|代表) ?([^;,。]+)", re.ASCII)
TICK = re.compile(r"x|y|yes|true|checked|selected|never|[✓✔√×是]")
# What a survey records by itself, and what is plainly about something else than who someone is.
NOT_AN_ID = re.compile(
    r"respon|submission|entry|session|collector|\bip\b|duration|second|time|date|progress|latitude|longitude|"
    r"total|score|point|year|\bage\b|birth|序号|答卷|时间|用时|来源|总分|日期|年"
)
FACT = re.compile(
    r"\b(?:years?|age|grade|level|size|ext|team|crew|fleet|base|depot|first aid)\b|序号|[工年]龄|级|定员|班组|车队|急救"
)
AN_ID = re.compile(r"\b(?:id|no|nr|number)\b|号")
STAFF_NUMBER = re.compile(r"\b(?:staff|employee) (?:id|no|nr|number)\b|工号")
COUNTER = re.compile(r"id|#|no\.?|nr\.?|number|row|编号")
NOT_A_NAME = re.compile(
    r"\b(?:others?|else|none|nobody|any(?:one|body)?|whoever|not|n/a|same|above|all|either|both|unknown|unsure|sure|"
    r"idea|prefer\w*|yes|with|who|test(?:ing)?|preview|total|average|text|comments?|reasons?|notes?|routes?|shifts?)\b"
    r"|\b(?:leave|holiday|sick|absent|retired|undecided|pending|tb[acd])\b"
    r"|n't\b|[?!]|\.\.|其他|其它|都[可行好]|随便|无所谓|没有|不|均可|服从|任何|任意|暂无|测试|合计|备注|原因|理由|线路|同上"
)
SIDE = re.compile(r"(?P<chief>\bchief(?: steward)?|[车务]长)|(?P<steward>\bsteward|[车务]员)")
WITH, NOT_WITH = (
    re.compile(r"with|yes|y|是|愿意|同意"),
    re.compile(r"not with|no|n|否|不同意|不(?:愿意?|想|希望)(?:[搭同]班)?|avoid|回避"),
)
OWN_NAME = re.compile(r"\b(?:your |full )*name\b|[您你]?的?姓名")
YOUR_NAME = re.compile(r"^(?!.*(?:someone else|behalf|代[填交])).*(?:\byour (?:full )?name\b|[您你]的姓名)")
ACQUAINTED = re.compile(r"\b(?:same (?:base|depot|fleet)|met|know)\b|同一?车队|认识|[搭跑]过")
REASSURING = re.compile(r"(?:n't|\bnot) (?:worry|be (?:shared|shown|published))|不会?公[开布]")
HEADER_WORD = re.compile(
    r"(?:chief|steward|name|person|rank(?:ed|er|ing)?|rate[rd]|score|choice|answer|question|who|whom)s?"
    r"|(?:open-ended )?response|姓名|列车长|乘务[员长]|列车员|名次"
)
_SHORTEST_ID = 3


def normalise(label: str) -> str:
    """Return a header in lower case, shortened, and without the survey's question number."""
    return _QUESTION_NUMBER.sub("", key(label[:400]))


def states_a_fact(label: str) -> bool:
    """Whether a header says only how things are or were, as 'Current chief' and 'Who trained you?' do."""
    text = normalise(label)
    return bool(_FACT.search(text)) and not re.sub(f"{_FACT.pattern}|{_PLAIN.pattern}", "", text)


def names_a_post(label: str) -> bool:
    """Whether a header names someone's part, as 'Assessor' does, and speaks neither for them nor against."""
    text = normalise(label)
    opinions = (WANTING, CHOICE, NEXT, _FIRST, _FURTHER, AGAINST, BANNING, DOUBTFUL)
    return bool(_POST.fullmatch(text)) and not places(text) and not any(each.search(text) for each in opinions)


def may_ask_for_names(label: str) -> bool:
    """Whether a header is missing, is a code or a question, or has any word of choosing, ruling out or a side."""
    text = normalise(label)
    opinions = (WANTING, CHOICE, RANKS, NEXT, _FURTHER, AGAINST, DOUBTFUL, HEADER_WORD)
    return bool(
        not text or re.search(r"[\d?]|with|搭", text) or places(text) or any(each.search(text) for each in opinions)
    )


def is_small_number(text: str) -> bool:
    """Whether a text is a number so short that it is more likely a rank or a count than someone's id."""
    return text.isdigit() and len(text) < _SHORTEST_ID


def without_place(label: str) -> str:
    """Return what is left of a header without the word or number that gives its place."""
    text = normalise(label)
    found = _last_match(_ORDINAL, text) or _last_match(_NUMBER, text)
    text = text[: found.start()] + text[found.end() :] if found else text
    return "".join(re.findall(r"\w+", re.sub(r"(?<![a-z])(?:st|nd|rd|th)\b", "", text)))


def places(label: str) -> set[int]:
    """Return every place in an order that a header could be read to give."""
    text = normalise(label)
    found = [*_ORDINAL.findall(text), *(_NUMBER.findall(text) if CHOICE.search(text) else ())]
    numbers = {int(word[:6]) if word.isdecimal() else _NUMBER_WORDS.get(word, 0) for word in found}
    return (numbers | {1} if _FIRST.search(text) else numbers) - {0}


def _last_match(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    return [None, *pattern.finditer(text)][-1]
