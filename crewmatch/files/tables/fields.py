"""Parse the cells that several tables share: lists of skills, team sizes, and marks for no team."""

import re

from crewmatch.files.blocks.printed_lines import means_reserve
from crewmatch.files.blocks.remarks import is_vacancy
from crewmatch.files.findings import Findings, quoted
from crewmatch.files.keywords import is_no
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import range_in
from crewmatch.model.sizes import Size

_RANGE = re.compile(
    r"(?:between |from |在|介于)?(?P<low>\d[\d.,]*) ?[人年岁]? ?(?:and|to|[-~至到和与]) ?(?P<high>\d[\d.,]*) ?[^\W\d]*"
)
_ABOUT_THE_CHIEF = re.compile(
    r"(?:(?P<without>\bnot (?:includ|count)ing|\bexcl\w*|\bwithout|不包?[含括]|除)"
    r"|\bincl?\w*|\bcounting|\bwith|包?[含括])"
    r"\W*(?:the )?(?:chief|leader|conductor|列?车长|乘务长)"
)


def plain_range(text: str) -> str:
    """Return '3-7' for a range in words, such as 'between 3 and 7' or '3至7年'. Any other text is returned as it is."""
    found = _RANGE.fullmatch(key(text[:80]))
    return f"{found['low']}-{found['high']}" if found and not (range_in(text) or _looks_like_date(text)) else text


def split_skills(text: str) -> tuple[str, ...]:
    """Split a cell into distinct skills, leaving out words such as 'none'."""
    skills = (tidy(part) for part in re.split(r"[;；,，、|\n]", text))
    return tuple({key(skill): skill for skill in skills if skill and not is_no(skill)}.values())


def read_size(text: str, where: str, findings: Findings) -> Size | None:
    """Parse a team size, or report why it is not one and return None."""
    try:
        return Size.parse(plain_range(text))
    except InputError as error:
        findings.add_problem(range_problem(text, where, error))
        return None


def header_counts_chief(header: str) -> bool | None:
    """Whether a column of team sizes counts the chief too, going by its header. None if that does not say."""
    if not (found := _ABOUT_THE_CHIEF.search(key(header[:80]))):
        return None
    return not found["without"]


def without_chief(size: Size) -> Size:
    """Return the number of stewards in a team whose size counts its chief."""
    return Size(max(size.low - 1, 0), max(size.high - 1, 0))


def note_without_chief(table: str, header: str) -> str:
    """Return the note that a column of team sizes counts the chief too."""
    return tr(
        "{table}: {header} counts the chief, so each team has one steward fewer.", table=table, header=quoted(header)
    )


def range_problem(text: str, where: str, error: InputError) -> str:
    """Return the message for a text that is not a range, with advice if Excel seems to have made it a date."""
    advice = tr("If Excel has turned a range into a date, type it as 2 to 5.")
    return words.sentences(
        [tr("{where}: {problem}", where=where, problem=error), advice if _looks_like_date(text) else ""]
    )


def _looks_like_date(text: str) -> bool:
    return bool(re.search(r"\d{4}-\d\d-|\d-[a-z]{3}|[a-z]{3}-\d|月", text.lower()))


def means_no_team(text: str) -> bool:
    """Whether a cell that could name a chief or a team is empty, or says 'Reserve' or 'vacant'."""
    return means_reserve(text) or is_vacancy(text)
