"""Parse the cells that several tables share: lists of skills, team sizes, and marks for no team."""

import re

from crewmatch.files.blocks.printed_lines import means_reserve
from crewmatch.files.blocks.remarks import is_vacancy
from crewmatch.files.cells.values import read_value
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import Findings, Replies, quoted, reply_fixes
from crewmatch.files.keywords import is_no
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import range_in
from crewmatch.model.sizes import Size

SIZE_TOPIC, WITH_CHIEF = "size", "with chief"

_RANGE = re.compile(
    r"(?:between |from |在|介于)?(?P<low>\d[\d.,]*) ?[人年岁]? ?(?:and|to|[-~至到和与])"
    r" ?(?P<high>\d[\d.,]*) ?[^\W\d]*"
)
_CHIEF_AND_STEWARDS = re.compile(
    r"(?:[1一]名? ?(?:列?车长|乘务长|长|chief|c)|(?:列?车长|乘务长) ?1[人名]?|chief|1(?= ?\+))"
    r"(?: ?[+,、/&加带]| and| plus)? ?(?:列车员|乘务员)?"
    r"(?P<count>\d{1,3}(?:[-~至]\d{1,3})?|[一二两三四五六七八九十])[人名]? ?(?:列车员|乘务员|员|乘|stewards?|s)?"
)
_EITHER = re.compile(r"(\d{1,3}) ?(?:or|或) ?(\d{1,3})")
_UNIT = re.compile(r"(?<=\d) ?(?:stewards?|[名个]?(?:列车员|乘务员)|[人名])$", re.IGNORECASE)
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
    if found := _CHIEF_AND_STEWARDS.fullmatch(key(text[:80])):
        count = found["count"].replace("两", "二")
        text = count if count[0].isdigit() else str(int(read_value(count)))
    bare = _UNIT.sub("", text)
    if (either := _EITHER.fullmatch(bare)) and int(either[2]) == int(either[1]) + 1:
        bare = "-".join(either.groups())
    try:
        return Size.parse(plain_range(bare))
    except InputError as error:
        findings.add_problem(range_problem(text, where, error))
        return None


def counts_chief_apart(text: str) -> bool:
    """Whether a size is written like '1长3员' or '1+3', which gives the stewards whatever its header says."""
    return bool(_CHIEF_AND_STEWARDS.fullmatch(key(text[:80])))


def sizes_count_chief(
    sizes: FieldTable, fit_everyone: bool, replies: Replies, findings: Findings, is_sure: bool = False
) -> bool:
    """Whether a table's team sizes count the chief, with a note if so.

    It asks if the header does not say, and they `fit_everyone`: they add up to the chiefs and stewards together.
    `is_sure` spares that question.
    """
    for label in sizes.labels("size", "most"):
        table, said, question = sizes.table.shown_name, _header_counts_chief(label), (SIZE_TOPIC, key(label))
        if said or (said is None and replies.get(question, WITH_CHIEF if is_sure else "") == WITH_CHIEF):
            findings.notes.append(
                tr(
                    "{table}: {header} counts the chief, so each team has one steward fewer.",
                    table=table,
                    header=quoted(label),
                )
            )
            return True
        if said is None and fit_everyone and question not in replies:
            findings.add_problem(
                tr("{table}: does {header} count the chief too?", table=table, header=quoted(label)),
                reply_fixes({tr("Yes, the whole team"): WITH_CHIEF, tr("No, only stewards"): "stewards"}, question),
                tr("Add (including the chief) or (excluding the chief) to that header."),
            )
    return False


def _header_counts_chief(header: str) -> bool | None:
    """Whether a column of team sizes counts the chief too, going by its header. None if that does not say."""
    if not (found := _ABOUT_THE_CHIEF.search(key(header[:80]))):
        return None
    return not found["without"]


def without_chief(size: Size) -> Size:
    """Return the number of stewards in a team whose size counts its chief."""
    return Size(max(size.low - 1, 0), max(size.high - 1, 0))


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
