"""Ask about numbers that do not look like ranks as they would be read."""

from collections.abc import Iterator

import numpy as np

from crewmatch.files.cells.values import BAN, BLANK, read_value
from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import IN_ORDER, Column, LayoutOverride, Role
from crewmatch.languages import tr, tr_side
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
    yield ReadProblem(
        tr_side(
            checked.others.side,
            "{sheet}: read as the answers of those under {columns}, its numbers are full of ties, but"
            " they are plain ranks if they were given by the chiefs. Whose are they?",
            "{sheet}: read as the answers of those under {columns}, its numbers are full of ties, but"
            " they are plain ranks if they were given by the stewards. Whose are they?",
            sheet=checked.sheet.shown_name,
            columns=checked.titles([who]),
        ),
        _whose_fixes(checked),
        tr("Put those who answer in the first column, or if these are scores, add --values scores."),
        sheets=[checked.sheet],
    )


def ticks_either_way_round(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask whose ticks a grid holds, if its title or corner may give them to those across the top.

    Unlike ranks, ticks look the same either way round.
    """
    layout, values = checked.layout, checked.table.entries.value
    if not checked.table.in_header or not len(values) or not np.isin(values, (1, BAN)).all():
        return
    is_settled = layout.columns[layout.name_column].confirmed or checked.corrections.table(checked.sheet.name).whose
    if is_settled or layout.whose == "both" or layout.columns_with(Role.TIME):
        return
    corner = layout.labels[layout.name_column]
    titles = [title for title in layout.titles if _side_as_subject(title) == checked.others.side]
    titles += [corner] if "\\" in corner and not check_keywords.SIDE.search(corner.lower()) else []
    if titles and not any(_side_as_subject(title) == checked.own.side for title in layout.titles):
        yield ReadProblem(
            tr(
                "{sheet} says {text}, and its marks could be either side's. Whose are they?",
                sheet=checked.sheet.shown_name,
                text=quoted(titles[0]),
            ),
            _whose_fixes(checked),
            tr("Put those who answer in the first column, head it Name, and name only their side in the title."),
            sheets=[checked.sheet],
        )


def _side_as_subject(title: str) -> str | None:
    """Return the side that a title starts with, or the first of the two that it names."""
    found = list(check_keywords.SIDE.finditer(check_keywords.normalise(title)))
    is_subject = found and (found[0].start() < 2 or len({each.lastgroup for each in found}) > 1)
    return found[0].lastgroup if is_subject else None


def _whose_fixes(checked: CheckedTable) -> list[Fix]:
    """Return the fixes that give a table's numbers to the other side, or confirm them as this side's."""
    layout, who = checked.layout, checked.layout.name_column
    if checked.table.in_header:
        turned = Corrections(tables={checked.sheet.name: LayoutOverride(checked.others.side, not checked.sheet.turned)})
    else:
        (ranked,) = checked.table.columns_with(Role.NAME)
        turned = Corrections.of_columns(layout, {who: Column(Role.NAME), ranked: Column(Role.WHO)})
    ways = {checked.others.side: turned, checked.own.side: Corrections.of_columns(layout, checked.as_guessed([who]))}
    return [Fix(tr_side(side, "The chiefs'", "The stewards'"), way) for side, way in ways.items()]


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
            tr(
                "the numbers under {columns} would be read as ranks, but do not look like them. Do they "
                "say how much each person is wanted?",
                columns=checked.titles(columns),
            ),
            [(tr("Yes"), checked.as_guessed(columns)), (tr("No: the names are in order of choice"), ignoring(columns))],
            tr("If so, head them Rank or Score, or add --values scores. If not, delete them."),
        )


def crosses_in_place_of_ranks(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a grid with crosses and no number, if the words around it speak of wanting."""
    layout, sheet, columns = checked.layout, checked.sheet, checked.guessed(Role.RANK_FOR)
    entries = checked.table.entries
    if not columns or checked.own.side in checked.corrections.values or not (entries.value == BAN).any():
        return
    marks = sheet.distinct(sheet.codes[checked.top_rows][:, columns])
    crosses = [text for text in marks if read_value(text) == BAN and text.lower() != "never"]
    crosses = [text for text in crosses if text not in checked.corrections.table(sheet.name).words]
    if not crosses or any(np.isfinite(read_value(text)) for text in marks):
        return
    wording = check_keywords.normalise(" ".join([*layout.titles, *layout.labels[:_EXAMINED]]))
    if check_keywords.WANTING.search(check_keywords.AGAINST.sub("", wording)):
        # Where there are ticks too, those are the wishes.
        other = (tr("Not ranked"), BLANK) if (entries.value != BAN).any() else (tr("Wanted, all equally"), 1.0)
        yield ReadProblem(
            tr(
                "{sheet} has no ranks, and each {mark} in it would rule a pair out. What does it mean?",
                sheet=sheet.shown_name,
                mark=quoted(crosses[0]),
            ),
            [
                Fix(label, Corrections.of_table(layout, LayoutOverride(words=dict.fromkeys(crosses, value))))
                for label, value in (other, (tr("Never"), BAN))
            ],
            tr("If it means never, add --values ranks. If not, write 1 for those who are wanted and clear the rest."),
            sheets=[sheet],
        )


def ranks_under_coded_headers(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about ignored columns that hold ranks under a form's codes, such as V3 and V4."""
    labels = checked.layout.labels
    read = {check_keywords.without_place(labels[at]) for at in checked.table.columns_with(*IN_ORDER)[:_EXAMINED]} - {""}
    coded = [at for at in checked.unread[:_EXAMINED] if check_keywords.without_place(labels[at]) in read]
    numbers = checked.numbers(coded)
    if 2 * np.count_nonzero((numbers == 1).any(axis=1) & (numbers == 2).any(axis=1)) > len(numbers):
        yield checked.question(
            tr(
                "{columns} hold numbers like ranks, but no header says for whom. If they count, give each"
                " the role of a rank for one person.",
                columns=checked.titles(coded),
            ),
            [(tr("Ignore them"), ignoring(coded))],
            tr("To do so in the file, head each with that person's name. Otherwise delete them."),
        )


def _share_of_rankings(people: Ints, values: Floats, shortest: int = 2) -> float:
    """Return the share of the first people whose numbers start at 1 and do not repeat.

    With no lists to judge by, it returns the share that just passes.
    """
    kept = (people >= 0) & (people < _EXAMINED) & np.isfinite(values)
    people, values = people[kept], values[kept]
    lists = [own for person in np.unique(people) if len(own := values[people == person]) >= shortest]
    return float(np.mean([own.min() == 1 and len(np.unique(own)) == len(own) for own in lists])) if lists else _PASSES
