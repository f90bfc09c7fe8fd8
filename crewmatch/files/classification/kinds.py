"""The kinds of table besides the answers, with the sheet titles and headers that they go by in either language."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from crewmatch.files import keywords
from crewmatch.files.blocks.cutting import SideWords
from crewmatch.model.names import key

NOT_READ = "not read"  # the field of a column that is passed over

_NAME = rf"(?:full |{keywords.WORKER} )?name|姓名|(?:员工|职工|人员)姓名"
_PERSON = r"person|(?:staff|employee|emp|personnel|crew|worker)(?: member)?|名字|员工|人员|nom"
_NUMBER = rf"{keywords.WORKER} ?(?:no|nr|number|id|code|#)|工号|(?:员工|职工|人员)(?:编号|号)"
_CHIEF = r"(?:chief(?: steward| attendant)?|conductor|purser|(?:team |crew )?leader)s?|列车长|乘务长|车长"
_CHIEFS = rf"(?:current |现任?|现班组|所属)?(?:{_CHIEF}) ?(?:name|姓名)?|led by"
_STEWARDS = (
    r"(?:steward(?:ess)?|attendant|(?:team |crew )?member|乘务员|列车员|组员|(?:班组)?成员)"
    r"(?:e?s)? ?(?:name|姓名|[\d一二三四五六]*)"
)
_SKILLS = (
    r"skills? ?\d*|技能(?:项目|名称|\d*)",
    "qualifications?|certificates?|资质|(?:资格)?证书",
)
TEAM_HEADER = (
    r"(?:current |现|所在|所属)?(?:(?:team|crew|group)(?: name| no| number)?"
    r"|(?:乘务)?班组(?:名称)?|乘务组|包乘组|组别|组)"
)


@dataclass(frozen=True, eq=False)
class TableKind:
    """One kind of table. A field is a role that one of its columns can have."""

    id: str
    title: str  # the pattern of a sheet's title
    headers: Mapping[str, tuple[str, ...]]  # for each field, the patterns of the headers that mean it, surest first
    needed: tuple[str, ...] = ()  # where no header names these, they are the other columns, from the left
    repeated: tuple[str, ...] = ()  # the fields that several columns can have
    side_words: SideWords = SideWords.COLUMNS

    def is_title(self, title: str) -> bool:
        return bool(re.fullmatch(self.title, key(title)))

    def is_header(self, text: str) -> bool:
        """Whether a text is the header of any field. Where 'Chief' may be a role or a value, it does not count."""
        is_value = self.side_words is not SideWords.COLUMNS and keywords.side_heading(text[:80])
        return bool(self._any_header.fullmatch(keywords.bare_header(text))) and not is_value

    @cached_property
    def _any_header(self) -> re.Pattern[str]:
        return re.compile("|".join(pattern for patterns in self.headers.values() for pattern in patterns))


STAFF = TableKind(
    "staff",
    r"staff(?: list)?|people|employees|personnel|(?:员工|人员|职工)(?:名单|名册|信息)?|花名册|名单",
    {
        "name": (_NAME, _PERSON),
        "given": ("first ?name|given name|forename|名",),
        "family": ("last ?name|surname|family name|姓氏?",),
        "role": ("role|角色|职名", "(?:current|present|job) role|现职名"),
        "number": (_NUMBER, "id|number|编号|(?:员工|人员)编码", "no|nr"),
        "email": (r"(?:work )?e-?mail(?: address)?|(?:电子)?(?:邮箱|邮件)",),
        "size": (
            r"(?:team|crew) size|定员|(?:班组|乘务班组)人数",
            r"(?:number|no\.?) of stewards|stewards (?:needed|required)"
            "|(?:列车员|乘务员|班组)定员|(?:列车员|乘务员)人?数|[需应]配(?:列车员|乘务员|人数)",
            "size|seats|capacity|人数",
        ),
        "skills": ("skills?|技能", "qualifications?|资质"),
        "is chief": (r"(?:is (?:a )?)?chief|是否列车长", "列车长"),
        **dict.fromkeys(("names", "chiefs", "stewards", "second role", "own", "tick", "status"), ()),
        **dict.fromkeys(("date", "day first", "month first"), ()),
    },
    repeated=("names", "chiefs", "stewards", "own", "tick", "status", "date", "day first", "month first"),
    side_words=SideWords.TABLES,
)
SIZES = TableKind(
    "sizes",
    "teams?|(?:team )?sizes?|定员|人数",
    {
        "chief": (_CHIEFS, _NAME),
        "most": (r"max\w*(?: \w+){0,2}|up to|at most|(?:最多|最大|至多).*|.*上限",),
        "size": (
            r"(?:team |crew |number of |min\w* )?(?:size|capacity|seats|stewards|min\w*)(?: needed| required)?|.*定员",
            "(?:最少|最小|至少).*|.*下限|列车员|乘务员",
            "(?!现|实|列?车长|乘务长).*人数|required|needed|target|establishment|应配|需求",
            "(?:人员|班组|乘务)?(?:编制|配置|配员)",
        ),
    },
    needed=("chief", "size"),
)
SKILLS = TableKind(
    "skills",
    "skills?|技能",
    {"steward": (_STEWARDS, _NAME), "skills": _SKILLS, "tick": ()},
    needed=("steward",),
    repeated=("skills", "tick"),
)
_WHO_ASKS = "who|requester|applicant|申请人"
COLLEAGUES = TableKind(
    "colleagues",
    "colleagues?|(?:意向|期望)?(?:同事|搭档)",
    {
        "steward": (r"(?:steward(?:ess)?|attendant)s? ?(?:name)?|(?:乘务员|列车员)(?:姓名)?", _NAME, _WHO_ASKS),
        "colleagues": (
            r"(?!not? |never|avoid|unwanted)(?:\w+ )?(?:colleague|partner|buddy|friend|team-? ?mate)s? ?\d*",
            r"(?:(?:would like |likes |wants |prefers )?(?:to )?(?:work|be)s? )?with",
            r"(?!.*[不避]).{0,8}(?:同事|搭档)[\d一二三]?",
        ),
    },
    needed=("steward", "colleagues"),
    repeated=("colleagues",),
)
RULES = TableKind(
    "rules",
    "rules?|规则",
    {
        "rule": ("rules?|(?:rule )?(?:kind|type)|constraint|restriction|规则|(?:规则|约束)?类[型别]|约束",),
        "who": (
            "who|(?:name|person|steward) ?[1a]?|谁|(?:人员|姓名|列车员|乘务员)[1a一甲]?",
            "(?:staff|crew) member|employee|what|skill|技能|项目|涉及人员",
        ),
        "with": (
            "with(?: whom)?|whom|other(?: person| steward| name)?|(?:name|person|steward) ?[2b]|partner|chief"
            "|对象|与|和|[与和]谁|(?:相关|关联)人员?|对方|列车长|(?:人员|姓名|列车员|乘务员)[2b二乙]",
        ),
        "on": (
            "on|(?:still )?(?:active|enabled|in force|in effect|appl(?:y|ies)|valid|current|needed)|status"
            "|(?:是否)?仍?(?:启用|有效|生效|执行)|状态",
        ),
        "count": ("count|how many|number|range|人数|数量|范围",),
        "rule in header": (),
    },
    needed=("rule", "who", "with"),
    repeated=("with", "rule in header"),
    side_words=SideWords.VALUES,
)
CRITERIA = TableKind(
    "criteria",
    "criteria|criterion|评价标准|排序标准|标准|指标",
    {
        "who": ("who|whose|for|name|person|applies to|谁|人员|姓名|评价[者人方]|适用(?:对象|人员)",),
        "column": ("columns?|criteri(?:on|a)|attribute|field|factor|列名?|指标|项目|因素|字段|标准",),
        "prefer": ("prefers?|preferred|preference|direction|偏好|方向|优先|倾向|要求",),
        "weight": ("weight(?:s|ing)?|importance|权重|重要(?:性|程度)",),
        "side": ("role|side|本人职名",),
    },
    needed=("who", "column", "prefer", "weight"),
    side_words=SideWords.VALUES,
)
SETTINGS = TableKind(
    "settings",
    "settings|设置",
    {"setting": ("settings?|设置项",), "value": ("values?|设置值",)},
    needed=("setting", "value"),
    side_words=SideWords.VALUES,
)
ROSTER = TableKind(
    "roster",
    "teams|roster|today|班组|现班组",
    {"steward": (_STEWARDS,), "chief": (_CHIEFS,), "person": (_NAME,), "team": (TEAM_HEADER,), "one team": ()},
    repeated=("steward", "team", "one team"),
)
SMALL_KINDS = SIZES, SKILLS, COLLEAGUES, RULES, CRITERIA, SETTINGS


def is_side_header(text: str, side: str) -> bool:
    """Whether a header says that chiefs' names, or stewards', are listed under it."""
    return bool(re.fullmatch(_CHIEFS if side == "chief" else _STEWARDS, keywords.bare_header(text)))
