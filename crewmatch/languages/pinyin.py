"""Spells Chinese names in pinyin, so that they can be found from a Latin keyboard."""

import re
from functools import lru_cache

_CHINESE = re.compile("[\u3400-\u9fff]+")
# As surnames these are read otherwise than in words, which is the reading that the library gives.
_SURNAMES = {
    "曾": "zeng",
    "单": "shan",
    "仇": "qiu",
    "解": "xie",
    "区": "ou",
    "查": "zha",
    "朴": "piao",
    "乐": "yue",
    "缪": "miao",
    "翟": "zhai",
    "覃": "qin",
    "盖": "ge",
    "尉": "yu",
    "种": "chong",
    "折": "she",
    "秘": "bi",
}


@lru_cache(maxsize=20_000)  # pickers ask for every name on every run
def syllables(name: str) -> tuple[str, ...]:
    """Return the pinyin of a name's Chinese characters, with no tones, as in ('zhang', 'wei'). Other text has none."""
    characters = "".join(_CHINESE.findall(name))
    if not characters:
        return ()
    from pypinyin import lazy_pinyin  # slow to load, and many depots have no use for it

    first, *rest = lazy_pinyin(characters)
    return _SURNAMES.get(characters[0], first), *rest


def search_terms(name: str) -> tuple[str, ...]:
    """Return a Chinese name's pinyin and its initials, such as ('zhangwei', 'zw'). Any other name has none."""
    spelt = syllables(name)
    return ("".join(spelt), "".join(each[0] for each in spelt)) if spelt else ()
