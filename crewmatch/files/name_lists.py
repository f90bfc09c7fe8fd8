"""Several names in one cell."""

import re

from crewmatch.model.names import Directory

_SEPARATORS = [
    re.compile(pattern)
    for pattern in (
        r"[;；\r\n]",
        r"-*>+(?=\s)|→|＞|┋",
        r"-*>+|[;；\r\n→＞┋]",
        r"-*>+|[;；\r\n→＞┋,，、|/。]",
        r"-*>+|[;；\r\n→＞┋,，、|/。]| and | & | then ",
        r"[\s;；,，、]+",
        r"(?:^|[\s;；,，]+)\d+[.)、]\s*",
    )
]
_NUMBERED = re.compile(r"^(?:\d+[.):、]|[①-⑳])\s*(?=\D)")
_NOBODY = {"-", "—", "/", "n/a", "na", "none", "nobody", "no preference", "any", "无", "(空)", "(跳过)", "（空）"}


def split_names(text: str, known: Directory) -> list[list[str]]:
    """The names in order, those joined by '=' in one list. The known names decide where to split."""
    if text in known:
        return [[text]]
    if text.lower() in _NOBODY:
        return []
    best: list[list[str]] = []
    most = -1
    for separator in _SEPARATORS:
        tiers = [_tier(part.strip(), known) for part in separator.split(text) if part.strip()]
        found = [name in known for tier in tiers for name in tier]
        # "Eva Lind" is a misspelling to report, not Eva and a stranger called Lind.
        if sum(found) > most and (most < 0 or sum(found) > 1):
            best, most = tiers, sum(found)
        if all(found):
            break
    return best


def _tier(text: str, known: Directory) -> list[str]:
    if text in known:
        return [text]
    text = _NUMBERED.sub("", text)
    parts = [part.strip() for part in re.split("[=＝]", text) if part.strip()]
    return parts if text not in known and len(parts) > 1 and any(part in known for part in parts) else [text]
