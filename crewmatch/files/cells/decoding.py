"""Decode a text file's bytes, working out the encoding if it is not UTF-8."""

import codecs
import re
import unicodedata

from crewmatch.languages import tr
from crewmatch.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
_WESTERN = {"cp1252": "Windows-1252", "cp1250": "Windows-1250", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_OTHERS = ["gb18030", "big5", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256"]
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_WORD_AROUND = re.compile(r'[^\s,;"]{0,15}[^\x00-\x7f][^\s,;"]{0,15}')
_SAMPLE = 200_000
_FIRST_HIGH_BYTE = 0x80
_MOSTLY_IN_RUNS = 0.7  # of the high bytes
# The two bytes of GB 2312's punctuation and everyday characters, which make up most of any Chinese table.
_COMMON_ROWS, _COMMON_COLUMNS, _MOSTLY_COMMON = range(0xA1, 0xD8), range(0xA1, 0xFF), 0.75
_LAST_KOREAN_ROW = 0xC8
_ENOUGH_SIGNS = 25  # so many different ones would not all fall in the Korean rows by chance


def decode(name: str, data: bytes) -> tuple[str, list[str]]:
    """Return a file's text, and a note if its encoding had to be worked out."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data) or "utf-8"
    text, guessed = _try_decode(data, encoding), None
    if text is None and encoding.startswith("utf-8"):
        _refuse_mixed_encodings(name, data, declared=bool(marked))
        guessed = _guess_legacy_encoding(data[:_SAMPLE], data)
        text = _try_decode(data, guessed)
    text = None if text is None else text.lstrip("\ufeff").rstrip("\x00\x1a")
    if text is None or _CONTROL.search(text, 0, _SAMPLE) or "\x00" in text:
        raise InputError(
            tr("{name} is not a table that can be read, or is damaged. Save it again as xlsx or CSV UTF-8.", name=name)
        )
    if not guessed:
        return text, []
    label = {**_WESTERN, "gb18030": "GBK"}.get(guessed, guessed)
    first = _NOT_ASCII.search(text)
    example = first and _WORD_AROUND.search(text, max(first.start() - 15, 0))
    return text, [
        tr(
            "{name} was read as {encoding} text, with words such as '{example}'. If that looks wrong, "
            "save it as CSV UTF-8.",
            name=name,
            encoding=label,
            example=example[0] if example else "",
        )
    ]


def _try_decode(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _refuse_mixed_encodings(name: str, data: bytes, declared: bool) -> None:
    """Raise if a file is mostly UTF-8, but has bytes that are not.

    Reading mostly UTF-8 text in another encoding would garble the names that are right.
    """
    text = data.decode("utf-8", errors="replace")
    wrong = text.count("\ufffd")
    if declared or len(re.findall("[^\x00-\x7f\ufffd]", text[:_SAMPLE])) > 2 * wrong:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            tr(
                "{name}, line {line} has a character that is not UTF-8 like the rest. Type that line again.",
                name=name,
                line=line,
            )
        )


def _unmarked_utf16(data: bytes) -> str | None:
    """Return the byte order of UTF-16 text that has no byte order mark, or None if it is not UTF-16."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(len(data[:2000]) // 20, 3 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess_legacy_encoding(sample: bytes, data: bytes) -> str:
    """Return the likeliest encoding of text that is not Unicode.

    GBK and Windows-1252 are told apart here, as general detectors misjudge short tables of names.
    """
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not word.isascii()]
    high = sum(byte >= _FIRST_HIGH_BYTE for word in words for byte in word)
    # Western names have an accent here and there. In other scripts whole words are high bytes.
    if sum(len(run) for run in re.findall(rb"[\x80-\xff]{2,}", sample)) <= _MOSTLY_IN_RUNS * high:
        western = [encoding for encoding in _WESTERN if _try_decode(data, encoding) is not None]
        oddities = {encoding: sum(_looks_misdecoded(word.decode(encoding)) for word in words) for encoding in western}
        if min(oddities.values()) <= len(words) / 2:
            return min(western, key=oddities.__getitem__)
    if (chinese := _try_decode(data, "gb18030")) is not None:
        signs = [sign.encode("gb18030") for sign in chinese[:_SAMPLE] if not sign.isascii()]
        common = sum(sign[0] in _COMMON_ROWS and sign[1] in _COMMON_COLUMNS for sign in signs)
        if common >= _MOSTLY_COMMON * len(signs):
            # Korean uses the same bytes as the Chinese characters from a to q, so has no Wang or Zhang.
            is_korean = len(set(signs)) > _ENOUGH_SIGNS and all(sign[0] <= _LAST_KOREAN_ROW for sign in signs)
            return "cp949" if is_korean else "gb18030"
    from charset_normalizer import from_bytes  # slow to load, and rarely needed

    match = from_bytes(b" ".join(words), cp_isolation=_OTHERS).best()
    return match.encoding if match else "cp1252"


def _looks_misdecoded(word: str) -> bool:
    """Whether a word looks misdecoded: a symbol among letters, or a capital after a small letter."""
    for before, sign in zip(" " + word, word, strict=False):
        if sign.isascii() or sign in "–—\xa0·" or len(word) == 1 or (sign == "’" and "’" in word[:2]):
            continue
        if unicodedata.category(sign) not in ("Lu", "Ll") or (sign.isupper() and before.islower()):
            return True
    return False
