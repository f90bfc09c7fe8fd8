"""Cells that several tables share: yes and no, skills, and team sizes."""

import re
from collections.abc import Callable

from crewmatch.files.findings import Findings
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.sizes import Size


def one_of(pattern: str) -> Callable[[str], bool]:
    return lambda text: bool(re.fullmatch(pattern, key(text)))


is_yes, is_no = one_of("yes|y|true|on|active|1|✓|✔|√|是|有"), one_of("no|n|false|off|0|-|none|n/a|否|无")


def is_tick(text: str) -> bool:
    return is_yes(text) or key(text) == "x"


def split_skills(text: str) -> tuple[str, ...]:
    skills = (tidy(part) for part in re.split(r"[;；,，、|\n]", text))
    return tuple({key(skill): skill for skill in skills if skill and not is_no(skill)}.values())


def read_size(text: str, where: str, findings: Findings) -> Size | None:
    try:
        return Size.parse(text)
    except InputError as error:
        findings.problem(f"{where}: {error}{date_hint(text)}")
        return None


def date_hint(text: str) -> str:
    is_dated = re.search(r"\d{4}-\d\d-|\d-[a-z]{3}|[a-z]{3}-\d|月", text.lower())
    return " If Excel has turned a range into a date, type it as 2 to 5." if is_dated else ""
