"""Judge whether a text looks like the name of a person in this depot."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from crewmatch.files.checks import check_keywords
from crewmatch.model.names import key

_CHINESE = re.compile(r"[\u3400-\u9fff]+")
_DOUBLE_SURNAME = re.compile("欧阳|司马|上官|诸葛|东方|皇甫|尉迟|公孙|慕容|司徒|令狐|夏侯")
# Any two characters look like a name, but few words start with one of the common surnames.
SURNAMES = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁任沈姚卢姜崔钟谭陆汪"
    "范金石廖贾夏韦付傅方白邹孟熊秦邱江尹薛闫阎段雷侯龙史陶黎贺顾毛郝龚邵万钱严覃武戴莫孔向汤常温康施文牛樊葛邢安齐易乔伍"
    "庞颜倪庄聂章鲁岳翟殷詹申欧耿关兰焦俞左柳甘祝包宁尚符舒阮柯纪梅童凌毕单季裴霍涂成苗谷盛曲翁冉骆蓝路游辛靳管柴蒙鲍华喻"
    "張劉陳楊黃趙吳孫馬羅鄭謝許韓馮鄧蕭葉蘇呂盧鍾賴洪"
)
_MOST_WORDS = 6
_PARTICLE = re.compile(r" (?:d[aeio]s?|de[lnr]|la|los|v[ao]n|bin|al)(?= )")


@dataclass(frozen=True)
class NameShape:
    """What the confirmed names have in common: their length, script and capitals."""

    fewest_words: int
    most_words: int
    longest: int
    kinds: frozenset[str]
    is_capitalised: bool
    is_numbered: bool  # ids such as S012
    initials: frozenset[str]

    @classmethod
    def of(cls, names: Sequence[str]) -> "NameShape":
        """Measure what these names have in common."""
        counts = [len(name.split()) for name in names]
        kinds = frozenset(map(_name_kind, names))
        initials = frozenset(name[:1] for name in names)
        is_capitalised, is_numbered = (
            all(map(_is_capitalised, names)),
            kinds == {"words"} and all(map(_has_digit, names)),
        )
        return cls(min(counts), max(counts), max(map(len, names)), kinds, is_capitalised, is_numbered, initials)

    def fits(self, name: str) -> bool:
        """Whether a name looks like the confirmed ones."""
        kind, count = _name_kind(name), len(name.split())
        if kind == "chinese":
            is_double = bool(_DOUBLE_SURNAME.match(name))
            has_surname = is_double or name[0] in SURNAMES or name[0] in self.initials
            return has_surname and len(name) <= max(self.longest * (self.kinds == {kind}), 3) + is_double
        if kind not in self.kinds:
            has_names = not self.kinds <= {"number", "address"}
            return has_names and kind == "words" and 2 <= count <= 3 and _is_capitalised(name)
        if self.is_numbered and not _has_digit(name):
            return False
        is_as_long = min(self.fewest_words, 2) <= count <= self.most_words + 2
        return kind != "words" or (is_as_long and (_is_capitalised(name) or not self.is_capitalised))


def is_header_or_remark(name: str) -> bool:
    """Whether a text is a header word or a remark, whatever names look like in this depot."""
    text = key(name)
    is_remark = check_keywords.NOT_A_NAME.search(text) or _PARTICLE.sub("", text).count(" ") >= _MOST_WORDS
    return "@" not in text and bool(is_remark or check_keywords.HEADER_WORD.fullmatch(text))


def _name_kind(name: str) -> str:
    """Classify a name as 'number', 'address', 'chinese' or 'words'."""
    if name.isdigit() or "@" in name:
        return "number" if name.isdigit() else "address"
    return "chinese" if _CHINESE.fullmatch(name) else "words"


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _is_capitalised(name: str) -> bool:
    """Whether a name's first and last words have capitals, as in 'Jo van Dijk'."""
    parts = name.split() or [""]
    return not (parts[0][:1].islower() or parts[-1].islower())
