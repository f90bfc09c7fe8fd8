"""Report a layout that cannot be followed at all, because it lacks rows, respondents or answers."""

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.checks import check_keywords
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import ANSWERS, Layout, LayoutOverride, Role
from crewmatch.model import words

_IN_THE_DASHBOARD = "In the dashboard you can also set each column's role."


def check_layout_is_complete(layout: Layout, has_staff_list: bool, can_be_left_out: bool) -> list[ReadProblem]:
    """Return a problem if the layout lacks something that reading needs, and otherwise none."""
    found = _missing_part(layout, has_staff_list)
    if found is None:
        return []
    left_out = [Fix("Leave this table out", Corrections(tables={layout.sheet.name: LayoutOverride(whose="nobody")}))]
    return [
        ReadProblem(
            f"{layout.sheet.name}{found[0]}",
            left_out if can_be_left_out else [],
            found[1],
            sheets=[layout.sheet],
        )
    ]


def _is_only_a_header(sheet: Sheet) -> bool:
    """Whether a sheet, upright, is one row, and is turned or starts with a blank or a header word."""
    upright = sheet.turn() if sheet.turned else sheet
    rows = upright.top_rows(2)
    corner = check_keywords.normalise(upright.text(rows[0], 0)) if rows else ""
    return len(rows) == 1 and (sheet.turned or not corner or bool(check_keywords.HEADER_WORD.fullmatch(corner)))


def _missing_part(layout: Layout, has_staff_list: bool) -> tuple[str, str] | None:
    """Return what the layout lacks, and what to do about it where there are no buttons."""
    headers = words.listing((quoted(label) for label in layout.labels[:30] if label), 8)
    its_columns = f" Its columns are {headers}." if headers else ""
    if not len(layout.rows) or _is_only_a_header(layout.sheet):
        return (
            " has a header but no rows. Has anyone answered yet?",
            "Export the answers again, or give each person a row.",
        )
    if not layout.identity_columns:
        return (
            f": no column says who answered.{its_columns} Each row needs a name, a staff number or an e-mail address.",
            f"If the survey was anonymous, ask it again with a name question. {_IN_THE_DASHBOARD}",
        )
    is_bare_names = not layout.sheet.turned and not layout.filled(layout.columns_with(Role.IGNORED), layout.rows)
    if not (layout.columns_with(*ANSWERS) or is_bare_names):
        return (
            f": no column holds ranks for the other side's people, or their names.{its_columns}",
            f"Head each column of ranks with a person's name, or head choices Choice 1, Choice 2. {_IN_THE_DASHBOARD}",
        )
    if layout.whose == "both" and not (layout.columns_with(Role.SIDE) or has_staff_list):
        return ": no column says who is a chief and who a steward.", "Add one headed Role."
    ranks, names = layout.columns_with(Role.RANK_BESIDE), layout.columns_with(Role.NAME)
    if ranks and len(ranks) != len(names):
        return (
            f": the ranks under {words.listing(quoted(layout.title(at)) for at in ranks)} need "
            f"{words.count(len(ranks), 'column')} of people ranked to go with, not {len(names)}.",
            _IN_THE_DASHBOARD,
        )
    return None
