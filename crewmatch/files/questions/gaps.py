"""What a description lacks, so that it cannot be followed at all."""

from crewmatch.files.description import ANSWERS, Description, Override, Role
from crewmatch.files.findings import Corrections, Problem, quoted
from crewmatch.model import words

_IN_THE_DASHBOARD = "In the dashboard you can also set each column's role."


def gaps(description: Description, has_staff_list: bool, can_be_left_out: bool) -> list[Problem]:
    found = _gap(description, has_staff_list)
    if found is None:
        return []
    left_out = {"Leave this table out": Corrections(tables={description.sheet.name: Override(whose="nobody")})}
    return [Problem(f"{description.sheet.name}{found[0]}", left_out if can_be_left_out else {}, found[1])]


def _gap(description: Description, has_staff_list: bool) -> tuple[str, str] | None:
    """The cause, and what to do about it where there are no buttons."""
    headers = words.listing((quoted(label) for label in description.labels[:30] if label), 8)
    its_columns = f" Its columns are {headers}." if headers else ""
    if not len(description.rows):
        return (
            " has a header but no rows. Has anyone answered yet?",
            "Export the answers again, or give each person a row.",
        )
    if not description.identity:
        return (
            f": no column says who answered.{its_columns} Each row needs a name, a staff number or an e-mail address.",
            f"If the survey was anonymous, ask it again with a name question. {_IN_THE_DASHBOARD}",
        )
    if not description.having(*ANSWERS):
        return (
            f": no column holds ranks for the other side's people, or their names.{its_columns}",
            f"Head each column of ranks with a person's name, or head choices Choice 1, Choice 2. {_IN_THE_DASHBOARD}",
        )
    if description.whose == "both" and not (description.having(Role.SIDE) or has_staff_list):
        return ": no column says who is a chief and who a steward.", "Add one headed Role."
    ranks, names = description.having(Role.RANK_BESIDE), description.having(Role.NAME)
    if ranks and len(ranks) != len(names):
        return (
            f": the ranks under {words.listing(quoted(description.title(at)) for at in ranks)} need "
            f"{words.count(len(ranks), 'column')} of people ranked to go with, not {len(names)}.",
            _IN_THE_DASHBOARD,
        )
    return None
