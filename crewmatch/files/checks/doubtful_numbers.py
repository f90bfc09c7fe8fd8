"""Ask about numbers that do not look like ranks as they would be read."""

from collections.abc import Iterator

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.findings import Corrections, Fix, ReadProblem
from crewmatch.files.layout import IN_ORDER, Column, LayoutOverride, Role
from crewmatch.model.arrays import Floats, Ints

_EXAMINED = 60  # people of each side
# Shares of lists that are plain rankings. It takes more to turn a table round than to leave it as it is.
_PASSES, _CONVINCES = 0.5, 0.9


def wrong_way_round(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask whose ranks a table holds, if they are full of ties as read but plain ranks the other way round."""
    table, layout = checked.table, checked.layout
    who = layout.name_column
    if not table.typed_values or checked.is_scores or layout.columns[who].confirmed or layout.whose == "both":
        return
    if layout.columns_with(Role.TIME) or (table.row_per_person and not table.in_header):
        return
    entries = table.entries
    rankers = table.rows.respondent_of_row[entries.row]
    if _share_of_rankings(rankers, entries.value) >= _PASSES:
        return
    if _share_of_rankings(entries.about, entries.value, shortest=3) < _CONVINCES:
        return
    if table.in_header:
        turned = Corrections(tables={checked.sheet.name: LayoutOverride(checked.others.side, not checked.sheet.turned)})
    else:
        (ranked,) = table.columns_with(Role.NAME)
        turned = Corrections.of_columns(layout, {who: Column(Role.NAME), ranked: Column(Role.WHO)})
    yield ReadProblem(
        f"{checked.sheet.name}: read as the answers of those under {checked.titles([who])}, its numbers are full of "
        f"ties, but they are plain ranks if they were given by the {checked.others.side}s. Whose are they?",
        [
            Fix(f"The {checked.others.side}s'", turned),
            Fix(f"The {checked.own.side}s'", Corrections.of_columns(layout, checked.as_guessed([who]))),
        ],
        "Put those who answer in the first column, or if these are scores, add --values scores.",
        sheets=[checked.sheet],
    )


def numbers_unlike_ranks(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about numbers beside names that are neither headed as ranks nor form a plain ranking."""
    layout, entries = checked.layout, checked.table.entries
    columns = [at for at in layout.columns_with(Role.RANK_BESIDE) if not layout.columns[at].confirmed]
    labels = [check_keywords.normalise(layout.labels[at]) for at in columns]
    is_said = layout.words or checked.own.side in checked.corrections.values or not any(labels)
    if is_said or any(check_keywords.RANKS.search(label) or label == "value" for label in labels):
        return
    if _share_of_rankings(checked.table.rows.respondent_of_row[entries.row], entries.value) < _PASSES:
        yield checked.question(
            f"the numbers under {checked.titles(columns)} would be read as ranks, but do not look like them. Do they "
            "say how much each person is wanted?",
            [("Yes", checked.as_guessed(columns)), ("No: the names are in order of choice", ignoring(columns))],
            "If so, head them Rank or Score, or add --values scores. If not, delete them.",
        )


def ranks_under_coded_headers(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about ignored columns that hold ranks under a form's codes, such as V3 and V4."""
    labels = checked.layout.labels
    read = {check_keywords.without_place(labels[at]) for at in checked.table.columns_with(*IN_ORDER)[:_EXAMINED]} - {""}
    coded = [at for at in checked.unread[:_EXAMINED] if check_keywords.without_place(labels[at]) in read]
    numbers = checked.numbers(coded)
    if 2 * np.count_nonzero((numbers == 1).any(axis=1) & (numbers == 2).any(axis=1)) > len(numbers):
        yield checked.question(
            f"{checked.titles(coded)} hold numbers like ranks, but no header says for whom. If they count, give each "
            "the role of a rank for one person.",
            [("Ignore them", ignoring(coded))],
            "To do so in the file, head each with that person's name. Otherwise delete them.",
        )


def _share_of_rankings(people: Ints, values: Floats, shortest: int = 2) -> float:
    """Return the share of the first people whose numbers start at 1 and do not repeat.

    With no lists to judge by, it returns the share that just passes.
    """
    kept = (people >= 0) & (people < _EXAMINED) & np.isfinite(values)
    people, values = people[kept], values[kept]
    lists = [own for person in np.unique(people) if len(own := values[people == person]) >= shortest]
    return float(np.mean([own.min() == 1 and len(np.unique(own)) == len(own) for own in lists])) if lists else _PASSES
