"""Parse the cells that several tables share: lists of skills, team sizes, and words for the reserve."""

import re

from crewmatch.files.findings import Findings
from crewmatch.files.keywords import is_no
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.sizes import Size


def split_skills(text: str) -> tuple[str, ...]:
    """Split a cell into distinct skills, leaving out words such as 'none'."""
    skills = (tidy(part) for part in re.split(r"[;；,，、|\n]", text))
    return tuple({key(skill): skill for skill in skills if skill and not is_no(skill)}.values())


def read_size(text: str, where: str, findings: Findings) -> Size | None:
    """Parse a team size, or report why it is not one and return None."""
    try:
        return Size.parse(text)
    except InputError as error:
        findings.add_problem(f"{where}: {error}{date_hint(text)}")
        return None


def date_hint(text: str) -> str:
    """Return advice if a text looks like a range that Excel turned into a date, and otherwise ''."""
    is_dated = re.search(r"\d{4}-\d\d-|\d-[a-z]{3}|[a-z]{3}-\d|月", text.lower())
    return " If Excel has turned a range into a date, type it as 2 to 5." if is_dated else ""


def means_reserve(text: str) -> bool:
    """Whether a cell or a heading says that people are in reserve."""
    return bool(re.fullmatch(r"\(?(?:in )?reserves?\)?|spares?|(?:备班|后备|预备|机动)(?:组|人员)?", key(text)))


def means_no_team(text: str) -> bool:
    """Whether a cell that could name a chief or a team is empty, or says 'Reserve' or 'vacant'."""
    return means_reserve(text) or bool(re.fullmatch("[-/]*|vacant|空缺|待定", key(text)))
