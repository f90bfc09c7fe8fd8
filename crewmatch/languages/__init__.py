"""Translations and date formats for what staff read.

Nothing is installed for the whole process, as visitors' languages differ.
"""

import gettext
import io
from datetime import datetime
from functools import cache
from pathlib import Path

from babel import dates
from babel.messages import mofile, pofile

from crewmatch.model.ballots import LANGUAGES
from crewmatch.model.rules import Side

HTML_TAGS = {"en": "en", "zh": "zh-Hans"}
_MOMENT_PATTERNS = {"en": "EEE d MMM y, HH:mm", "zh": "y年M月d日 EEE HH:mm"}


@cache
def translations(language: str) -> gettext.NullTranslations:
    """Return a language's gettext catalogue. It is compiled here, so that there is no built file to go stale."""
    if language == "en":
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with Path(__file__).with_name(f"{language}.po").open("rb") as catalogue:
        mofile.write_mo(compiled, pofile.read_po(catalogue))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def preferred(accept_language: str) -> str:
    """Return the first of our languages in an Accept-Language header, or else English.

    This is for a visitor whose round is not known yet. Browsers list their languages best first.
    """
    asked = (each.strip()[:2].lower() for each in accept_language.split(","))
    return next((language for language in asked if language in LANGUAGES), "en")


def moment(when: datetime, language: str) -> str:
    """Format a date and time in a language."""
    return dates.format_datetime(when, _MOMENT_PATTERNS[language], locale=language)


def role(side: Side, language: str) -> str:
    """Return the job title of a side in a language."""
    _ = translations(language).gettext
    return _("Chief steward") if side == "chief" else _("Steward")
