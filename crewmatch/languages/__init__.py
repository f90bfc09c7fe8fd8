"""Translates messages through the gettext catalogue, into the language of the current `audience`.

A message is one whole sentence or label, written out as literal text, with named values in braces.
"""

import gettext
import io
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from babel import numbers
from babel.messages import mofile, pofile

from crewmatch.languages import audience

LANGUAGES = {"en": "English", "zh": "简体中文"}
HTML_TAGS = {"en": "en", "zh": "zh-Hans"}
LOCALES = {"en": "en_GB", "zh": "zh_Hans"}  # Babel's, for lists, numbers and dates


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    """Return a language's gettext catalogue. It is compiled here, so that there is no built file to go stale."""
    if language == "en":
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with Path(__file__).with_name(f"{language}.po").open("rb") as catalogue:
        mofile.write_mo(compiled, pofile.read_po(catalogue))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def tr(message: str, /, **values: object) -> str:
    """Translate a message, and fill in its named values."""
    return _catalogue(audience.current().language).gettext(message).format_map(values)


def tr_plural(one: str, many: str, count: int, /, **values: object) -> str:
    """Translate the form of a message that suits `count`, which fills in `{count}`."""
    language = audience.current().language
    written = numbers.format_decimal(int(count), locale=LOCALES[language])
    return _catalogue(language).ngettext(one, many, int(count)).format(count=written, **values)


def tr_side(side: Literal["chief", "steward"], of_chiefs: str, of_stewards: str, /, **values: object) -> str:
    """Translate the form of a message that is about this side, and fill in its named values."""
    return tr(of_chiefs if side == "chief" else of_stewards, **values)


def tr_as(meaning: str, message: str, /, **values: object) -> str:
    """Translate a message that has several meanings in English, such as "Pin" the verb and "Pin" the rule."""
    return _catalogue(audience.current().language).pgettext(meaning, message).format_map(values)


@dataclass(frozen=True)
class LazyText:
    """A message that is made at import, and translated each time that `str` or `format` is called on it."""

    message: str

    def __str__(self) -> str:
        return tr(self.message)

    def format(self, **values: object) -> str:
        """Translate the message, and fill in its named values."""
        return tr(self.message, **values)


def tr_lazy(message: str, /) -> LazyText:
    """Mark a message in a constant for translation when it is used."""
    return LazyText(message)


def preferred(accept_language: str) -> str:
    """Return the first of our languages in an Accept-Language header, or else English.

    This is for a visitor whose round is not known yet. Browsers list their languages best first.
    """
    asked = (each.strip()[:2].lower() for each in accept_language.split(","))
    return next((language for language in asked if language in LANGUAGES), "en")
