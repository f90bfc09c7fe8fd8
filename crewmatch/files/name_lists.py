"""Several names in one cell."""

import re

from crewmatch.model.names import Directory

_SPACES = r"[\s;；,，、]+"
_CERTAIN = r"[;；\r\n]", r"\s-*>+\s|→|＞|┋"  # no name has these in it
_SEPARATORS = [
    re.compile(pattern)
    for pattern in (
        *_CERTAIN,
        r"-*>+|[;；\r\n→＞┋]",
        r"-*>+|[;；\r\n→＞┋,，、|/。]",
        r"-*>+|[;；\r\n→＞┋,，、|/。]| and | & | then ",
        _SPACES,
        r"(?:^|[\s;；,，]+)\d+[.)、]\s*",
    )
]
_NUMBERED = re.compile(r"^(?:\d+[.):、]|[①-⑳])\s*(?=\D)")
_NOBODY = {
    "-",
    "—",
    "/",
    "n/a",
    "na",
    "none",
    "nobody",
    "no preference",
    "any",
    "anyone",
    "no one",
    "无",
    "(空)",
    "(跳过)",
    "（空）",
}


def split_names(text: str, known: Directory) -> list[list[str]]:
    """The names in order, those joined by '=' in one list. The known names decide where to split."""
    if text in known:
        return [[text]]
    if text.lower() in _NOBODY:
        return []
    if text.isalnum():
        return [[text]]
    best: list[list[str]] = []
    merit = -1, 0
    tried = set()
    for separator in _SEPARATORS:
        parts = tuple(separator.split(text))
        if len(parts) == 1 or parts in tried:
            continue
        tried.add(parts)
        tiers = [_tier(part.strip(), known) for part in parts if part.strip()]
        found = [name in known for tier in tiers for name in tier]
        # "Eva Lind" is a misspelling to report, not Eva and a stranger called Lind.
        is_doubtful = separator.pattern == _SPACES and (sum(found) < 2 or bool({"<", ">"} & set(parts)))
        if (not best and separator.pattern in _CERTAIN) or (
            sum(found) and not is_doubtful and (sum(found), -len(found)) > merit
        ):
            best, merit = tiers, (sum(found), -len(found))
        if best and all(found):
            break
    return best or [_tier(text, known)]


def _tier(text: str, known: Directory) -> list[str]:
    if text in known:
        return [text]
    text = _NUMBERED.sub("", text)
    parts = [part.strip() for part in re.split("[=＝]", text) if part.strip()]
    return parts if text not in known and len(parts) > 1 and any(part in known for part in parts) else [text]
