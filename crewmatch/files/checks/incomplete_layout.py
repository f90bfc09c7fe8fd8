"""Report a layout that cannot be followed at all, because it lacks rows, respondents or answers."""

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.checks import check_keywords
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import ANSWERS, Layout, LayoutOverride, Role
from crewmatch.languages import tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.names import key

_MOST_FACTS = 6  # columns beside a list of names. More are likelier a grid of strangers
_LOWEST_ID = 100  # a smaller number may be a rank
_IN_THE_DASHBOARD = tr_lazy("In the dashboard you can also set each column's role.")


def check_layout_is_complete(layout: Layout, has_staff_list: bool, can_be_left_out: bool) -> list[ReadProblem]:
    """Return a problem if the layout lacks something that reading needs, and otherwise none."""
    found = _missing_part(layout, has_staff_list, may_be_a_list=has_staff_list or not can_be_left_out)
    if found is None:
        return []
    message, advice = found
    fix = Fix(tr("Leave this table out"), Corrections(tables={layout.sheet.name: LayoutOverride(whose="nobody")}))
    return [ReadProblem(message, [fix] if can_be_left_out else [], advice, sheets=[layout.sheet])]


def _is_only_a_header(sheet: Sheet) -> bool:
    """Whether a sheet, upright, is one row, and is turned or starts with a blank or a header word."""
    upright = sheet.turn() if sheet.turned else sheet
    rows = upright.top_rows(2)
    corner = check_keywords.normalise(upright.text(rows[0], 0)) if rows else ""
    return len(rows) == 1 and (sheet.turned or not corner or bool(check_keywords.HEADER_WORD.fullmatch(corner)))


def _is_bare_names(layout: Layout, most_facts: int) -> bool:
    """Whether a table only lists people, with at most so many columns of facts such as their base."""
    unread = layout.filled(layout.columns_with(Role.IGNORED), layout.rows)
    return not layout.sheet.turned and len(unread) <= most_facts and all(_holds_facts(layout, at) for at in unread)


def _holds_facts(layout: Layout, column: int) -> bool:
    """Whether a column cannot be answers that were missed: its header asks for none, and its cells are no ranks."""
    label = check_keywords.normalise(layout.labels[column])
    if layout.columns[column].confirmed or check_keywords.COUNTER.fullmatch(label):
        return True
    values = layout.values[layout.sheet.codes[layout.rows, column]]
    are_marks = np.count_nonzero(values < _LOWEST_ID) or any(
        map(check_keywords.TICK.fullmatch, map(key, layout.sheet.distinct(layout.sheet.codes[layout.rows, column])))
    )
    return not check_keywords.may_ask_for_names(label) and (not are_marks or bool(check_keywords.FACT.search(label)))


def _missing_part(layout: Layout, has_staff_list: bool, may_be_a_list: bool) -> tuple[str, str] | None:
    """Return what the layout lacks, and what to do about it where there are no buttons.

    `may_be_a_list` says that a table of names and facts could not bring in people who do not work here.
    """
    headers = words.listing((quoted(label) for label in layout.labels[:30] if label), 8)
    sheet, in_the_dashboard = layout.sheet.shown_name, str(_IN_THE_DASHBOARD)
    its_columns = tr("Its columns are {headers}.", headers=headers) if headers else ""
    if not len(layout.rows) or _is_only_a_header(layout.sheet):
        return (
            tr("{sheet} has a header but no rows. Has anyone answered yet?", sheet=sheet),
            tr("Export the answers again, or give each person a row."),
        )
    if not layout.identity_columns:
        missing = tr("{sheet}: no column says who answered.", sheet=sheet)
        needed = tr("Each row needs a name, a staff number or an e-mail address.")
        advice = tr("If the survey was anonymous, ask it again with a name question.")
        return words.sentences([missing, its_columns, needed]), words.sentences([advice, in_the_dashboard])
    if not (layout.columns_with(*ANSWERS) or _is_bare_names(layout, _MOST_FACTS if may_be_a_list else 0)):
        missing = tr("{sheet}: no column holds ranks for the other side's people, or their names.", sheet=sheet)
        advice = tr("Head each column of ranks with a person's name, or head choices Choice 1, Choice 2.")
        return words.sentences([missing, its_columns]), words.sentences([advice, in_the_dashboard])
    if layout.whose == "both" and not (layout.columns_with(Role.SIDE) or has_staff_list):
        return tr("{sheet}: no column says who is a chief and who a steward.", sheet=sheet), tr("Add one headed Role.")
    ranks, names = layout.columns_with(Role.RANK_BESIDE), layout.columns_with(Role.NAME)
    if ranks and len(ranks) != len(names):
        return (
            tr_plural(
                "{sheet}: the ranks under {columns} need {count} column of people ranked to go with, not {found}.",
                "{sheet}: the ranks under {columns} need {count} columns of people ranked to go with, not {found}.",
                len(ranks),
                sheet=sheet,
                columns=words.listing(quoted(layout.title(at)) for at in ranks),
                found=len(names),
            ),
            in_the_dashboard,
        )
    return None
