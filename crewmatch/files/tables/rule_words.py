"""Tell which kind of rule some everyday words mean, and how many stewards they ask for."""

import re
from functools import lru_cache

from crewmatch.files.blocks.printed_lines import heading_name
from crewmatch.model.names import key
from crewmatch.model.rules import Kind

PAIR_KINDS = "pin", "forbid", "together", "apart"
ABOUT_ONE = "absent", "priority"
ABOUT_PEOPLE = *PAIR_KINDS, *ABOUT_ONE

_MODAL = r"(?:must|should|always|please|needs?|ha(?:s|ve)|(?:is|are)(?= to))"
_MUST = rf"(?:{_MODAL} ){{0,2}}"
_NOT = (
    r"(?:(?:must|should|will|would|do|does|is|are|can|(?:would )?rather) ?)?(?:never|not) "
    r"|(?:can|mustn|shouldn|won|don|doesn)['’]?t "
)
_WORK = (
    r"(?:to )?(?:be )?"
    r"(?:(?:work(?:s|ing)?|go|stay|remain|keep|kept|put|placed?|roster(?:ed)?|pair(?:ed)?|crewed|scheduled?) )?"
)
_ARRANGED = "(?:安排|编排?|[排分放])?[在到入]?"
_MUST_ZH = f"(?:必?须|需要?|应当?|要|继续)?{_ARRANGED}"
_MUST_NOT = f"(?:不(?:能|可以?|得|要|宜|愿意?|想|希望)?|禁止|避免){_ARRANGED}"
_SAME_TEAM = "(?:一起|同一?个?(?:班?组|班)|同车|搭[班档]|(?<=.)一个?班?组)"  # alone, 一组 is the first team
_AT_LEAST = r"at least|no fewer than|min(?:imum|\.)?(?: of)?|≥|>=|(?:至少|最少|不少于)(?:有|配备?|需要?)?"
_AT_MOST = r"at most|no more than|up to|max(?:imum|\.)?(?: of)?|≤|<=|(?:最多|至多|不得?超过|不多于)有?"
# Said of a rule about what teams hold, these words add nothing.
OF_EVERY_TEAM = re.compile(
    r"^(?:(?:(?:every|each|all|the) )?(?:team|crew)(?:'?s)? |每个?(?:班?组|班))| (?:per|in each) (?:team|crew)$"
)
COUNT = re.compile(
    rf"(?:(?P<require>{_AT_LEAST})|(?P<limit>{_AT_MOST}))? ?(?P<number>\S+?) ?(?:stewards?|people|person|[人名个])?"
    r"(?P<or_more> or more|\+|及?以上)?(?: per (?:team|crew))?"
)
NUMBER_WORDS = {"none": 0, "one": 1, "two": 2, "three": 3, "four": 4, "两": 2}
_IN_ONE_TEAM = r"(?:together(?: with)?|(?:[io]n )?(?:the )?same (?:team|crew)(?: as)?|pair(?:ed)?)"
_IN_TWO_TEAMS = (
    r"(?:(?:apart|away(?= from)|separate(?:d|ly)?)(?: from)?|split(?: up)?"
    r"|(?:[io]n )?(?:different|separate) (?:team|crew)s?)"
)
COUNT_AT_END = re.compile(r"(?P<rule>.*?) ?(?P<count>(?:\d{1,3}|one|two|three|[一两二三])[人名个]?)")
_KIND_WORDS: dict[Kind, str] = {
    "pin": rf"(?:pin|pinned|fix|fixed|assign(?:ed)?|lock(?:ed)?)(?: to| with)?|always"
    rf"|(?:(?:works?|pair(?:ed)?|keep|put) |(?:{_MODAL} ){{1,2}}{_WORK}|to {_WORK})?with"  # 'Working with' is a fact
    "|(?:固定|指定)(?:[搭跟]班|搭档|跟车|列?车长|班组)?|绑定|跟[随班]|师带?徒(?:结对)?|带教|(?:必须|继续|固定)[跟和与]",
    "forbid": rf"forbid|forbidden|ban|banned|never|avoid|exclude|(?:{_NOT}){_WORK}with|避免|排除"
    f"|禁止(?:搭班)?|(?:需|亲属|夫妻)?回避(?:对象)?|{_MUST_NOT}[跟和与]",
    "together": f"{_MUST}{_WORK}{_IN_ONE_TEAM}|{_MUST_ZH}{_SAME_TEAM}",
    "apart": f"{_MUST}{_WORK}{_IN_TWO_TEAMS}|(?:{_NOT}){_WORK}{_IN_ONE_TEAM}"
    f"|{_MUST_ZH}分开(?:安排|编组)?|{_MUST_NOT}{_SAME_TEAM}",
    "absent": r"absent|absence|away|off(?: sick)?|(?:on )?(?:\w+ )?leave|sick|(?:on )?holiday|unavailable|not available"
    "|缺勤|缺席|(?:长期|休)?[请休病事产婚年]假|年休|休息|不参[加与]",
    "require": f"(?:(?:requires?|needs?|must have|should have|has) )?(?:{_AT_LEAST})"
    "|requires?|required(?: skill)?|needs?|(?:must|should) have"
    "|要求|需要?|必备(?:技能)?|(?:必须|须|需|应)?(?:有|配备?)",
    "limit": f"(?:(?:has|may have|can have) )?(?:{_AT_MOST})|limit|cap|no team has more than|(?:人数)?上限|限制",
    "average": "average|avg|mean|平均值?|均值",
    "priority": "(?:(?:has|give|gets?|high|top) )?priority(?: for| to)?|prioriti[sz]e|(?:comes?|goes) first|first pick"
    "|优先(?:安排|照顾|考虑|满足|权)?|照顾",
}
AVERAGE_OF = re.compile(r"(?:average|avg\.?|mean)(?: of)? (?P<english>.+)|平均(?P<chinese>[^值].*)")
_LIST_OF_PEOPLE = re.compile(
    r" ?(?:(?:staff )?list|staff|pairs|rules|requests|(?:人员|关系)?(?:名单|登记表|一览表)|人员|关系|规则|事项)$"
)


@lru_cache(maxsize=10_000)  # every cell is asked whether it names a rule
def rule_kind(text: str) -> Kind | None:
    """Return the kind of rule that a word such as 'ban' means, or None."""
    words = OF_EVERY_TEAM.sub("", key(text[:80]).rstrip("?:").removesuffix("人员"))
    counted = COUNT_AT_END.fullmatch(words)
    for kind, pattern in _KIND_WORDS.items():
        if re.fullmatch(pattern, counted["rule"] if counted and kind in ("require", "limit") else words):
            return kind
    return "average" if AVERAGE_OF.fullmatch(words) else None


def sounds_like_a_rule(text: str) -> bool:
    """Whether a sentence says how many a team must or may have."""
    return bool(re.search(rf"(?:{_AT_LEAST}|{_AT_MOST}) ?(?:\d|one|two|[一两二三])", key(text[:200])))


def rule_in_heading(text: str) -> str:
    """Return the words for a rule about people in a heading such as 'Priority list' or '一、回避人员（2对）', or ''."""
    # Any other brackets stay, as they may say 'suspended'.
    name = re.sub(r" ?\(共?\d\d? ?(?:对|条|pairs?)\):?$|^本[轮次]| this (?:round|time)$", "", key(heading_name(text)))
    forms = (name, _LIST_OF_PEOPLE.sub("", name), name.removesuffix("s"), *re.findall(r"\((.{4,40})\)", key(text[:80])))
    return next((form for form in forms if rule_kind(form) in ABOUT_PEOPLE), "")
