"""Making, reading and printing the secret code that opens one person's ballot."""

import re
import secrets
import unicodedata

# Without O and 0, I, L and 1, S and 5, Z and 2, B and 8, G and 6, U and V, or Q.
_ALPHABET = "ACDEFHJKMNPRTWXY3479"
_GROUPS, _GROUP_LENGTH = 3, 5  # 64.8 random bits
_LENGTH = _GROUPS * _GROUP_LENGTH
_CODE = re.compile(f"[{_ALPHABET}]{{{_LENGTH}}}")


def new_code() -> str:
    """Return a new random ballot code."""
    return "".join(secrets.choice(_ALPHABET) for _ in range(_LENGTH))


def read_code(typed: str) -> str | None:
    """Return the ballot code in typed text, or None if it cannot be one.

    It may be in any case and width, with any spacing, or the end of a pasted link.
    """
    code = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", typed).rpartition("#")[2]).upper()
    return code if _CODE.fullmatch(code) else None


def printed(code: str) -> str:
    """Format a code in groups with hyphens between them, as a slip shows it."""
    return "-".join(code[start : start + _GROUP_LENGTH] for start in range(0, _LENGTH, _GROUP_LENGTH))


def link(box_url: str, code: str) -> str:
    """Return the URL that opens a code's ballot.

    The code follows a #, which browsers never send, so no log, referrer or chat preview gets it.
    """
    return f"{box_url}/#{printed(code)}"
