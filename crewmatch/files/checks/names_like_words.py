"""Ask before losing someone who has no row, and whose name is also a word such as 'None' or 'Page'."""

from collections.abc import Iterator

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring, person_or_not_fixes
from crewmatch.files.findings import ReadProblem, quoted
from crewmatch.files.layout import IN_ORDER, Column, Role
from crewmatch.languages import tr, tr_lazy, tr_side
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.names import key

_AHEAD = 1 / 3  # of the cells with a word. One that means nobody nearly always ends the list
_IF_SO = tr_lazy("If so, give a staff list, or give them a row in their own table, even an empty one.")


def in_headers(checked: CheckedTable, columns: list[int]) -> Iterator[ReadProblem]:
    """Ask about ignored grid columns whose numbers fit in with the ranks.

    `columns` hold marks, but are not read and name nobody known.
    """
    read, side = checked.table.columns_with(Role.RANK_FOR), checked.others.side
    ranks, labels = checked.numbers(read), checked.layout.labels
    for at in columns:
        label, own = labels[at], checked.numbers([at])[:, 0]
        name = _name_in(checked, label, read)
        is_among_them = name != label or read[0] < at < read[-1]
        is_other_data = any(
            each.search(key(label))
            for each in (check_keywords.NOT_A_NAME, check_keywords.NOT_AN_ID, check_keywords.AN_ID)
        )
        # A staff list settles who is a person, and a write-in line has a column for its text.
        is_settled = is_other_data and (checked.others.is_listed or _has_text_column(checked, at))
        if not name or is_settled or (is_other_data and at < checked.layout.name_column):
            continue
        if (is_among_them and not checked.others.is_listed and _is_on_their_scale(own, ranks)) or (
            not checked.is_scores and _fills_gaps(own, ranks)
        ):
            doubt = tr_side(
                side,
                "{column} would not be read, but its numbers fit in with those given to the chiefs.",
                "{column} would not be read, but its numbers fit in with those given to the stewards.",
                column=checked.titles([at]),
            )
            if name == label:
                question = tr_side(side, "Is it a chief?", "Is it a steward?")
            else:
                question = tr_side(side, "Is {name} a chief?", "Is {name} a steward?", name=quoted(name))
            yield checked.question(
                words.sentences([doubt, question]),
                [
                    (tr("Ignore it"), ignoring([at])),
                    (tr_side(side, "A chief", "A steward"), {at: Column(Role.RANK_FOR, person=name)}),
                ],
                words.sentences([str(_IF_SO), tr("If not, delete the column.")]),
            )


def _name_in(checked: CheckedTable, label: str, read: list[int]) -> str:
    """Strip from a header the wording that surrounds the name in the first or last column read, if it has that."""
    layout = checked.layout
    for at in (read[0], read[-1]):
        before, _, after = layout.labels[at].rpartition(layout.columns[at].person or " ")
        if label.startswith(before) and label.endswith(after):
            return label.removeprefix(before).removesuffix(after)
    return label


def _has_text_column(checked: CheckedTable, column: int) -> bool:
    """Whether another header starts with this one's, as the text column of a write-in option does."""
    labels = checked.layout.labels
    own = labels[column].rstrip(")]）】")
    return any(label.startswith(own) for at, label in enumerate(labels) if at != column)


def _fills_gaps(own: Floats, ranks: Floats) -> bool:
    """Whether a column supplies each row's missing rank: the 3 in 1, 2, 4, or the 4 after 1, 2, 3."""
    highest, filled = np.fmax.reduce(ranks, axis=1, initial=0), np.isfinite(own)
    is_free = ~(ranks == own[:, None]).any(axis=1) & (own >= 1) & (own <= highest + 1) & (own % 1 == 0)
    return bool(highest[filled].any() and is_free[filled].all())


def _is_on_their_scale(own: Floats, ranks: Floats) -> bool:
    """Whether a column's numbers are in the range of the ranks, and vary, unlike a survey's 'Finished'."""
    varies = len(np.unique(own)) > 1
    own, ranks = own[np.isfinite(own)], ranks[np.isfinite(ranks)]
    return bool(varies and len(own) and len(ranks) and ranks.min() - 1 <= own.min() and own.max() <= ranks.max() + 1)


def in_cells(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a word that would be read as no answer, although it has a place among other names."""
    table, sheet, side = checked.table, checked.sheet, checked.others.side
    columns = [] if checked.others.is_listed else table.columns_with(*IN_ORDER, Role.NAME)
    for column_of, row_of, word in _unread_words(checked, columns) if columns else ():
        is_ahead = _is_among_names(checked, row_of, column_of)
        if (side, key(word)) not in checked.corrections.not_people and is_ahead.mean() >= _AHEAD:
            row, column = row_of[is_ahead.argmax()], column_of[is_ahead.argmax()]
            yield ReadProblem(
                tr_side(
                    side,
                    "{where}: {word}, under {column}, would be read as no answer, but has a place among the "
                    "chiefs whom {name} ranks. Is it a person?",
                    "{where}: {word}, under {column}, would be read as no answer, but has a place among the "
                    "stewards whom {name} ranks. Is it a person?",
                    where=sheet.where(row, column),
                    word=quoted(word),
                    column=checked.titles([column]),
                    name=table.rows.person(row),
                ),
                person_or_not_fixes(side, word),
                words.sentences([str(_IF_SO), tr("If not, empty those cells.")]),
                sheets=[checked.sheet],
            )


def _unread_words(checked: CheckedTable, columns: list[int]) -> Iterator[tuple[Ints, Ints, str]]:
    """Yield the columns, the rows and the text of each capitalised word that was not read as a name.

    Programs write NA in any gap between choices, so there only 'Na' counts.
    """
    sheet, layout = checked.sheet, checked.layout
    read = {word for name in checked.table.names for word in name.split()}
    is_name = str.istitle if checked.table.columns_with(*IN_ORDER) else lambda text: text[0].isupper()
    is_unread = np.array(
        [text.isascii() and text.isalpha() and is_name(text) and text not in read for text in sheet.texts.all]
    )
    row, place = np.nonzero(is_unread[sheet.codes[:, columns]][checked.rows])
    rows, at = checked.rows[row], np.array(columns, dtype=np.int64)[place]
    for names, ranks in layout.partner_columns(Role.RANK_BESIDE, Role.NAME).items():
        is_kept = (at != names) | np.isfinite(layout.values[sheet.codes[rows, ranks]])
        rows, at = rows[is_kept], at[is_kept]
    codes = sheet.codes[rows, at]
    for code in np.unique(codes).tolist():
        yield at[codes == code], rows[codes == code], sheet.texts.all[code]


def _is_among_names(checked: CheckedTable, rows: Ints, columns: Ints) -> Mask:
    """For each cell: whether a later choice is filled in, or with a row for each pair, any other."""
    table = checked.table
    entries = table.entries.filtered(np.isfinite(table.entries.value))
    if not table.columns_with(*IN_ORDER):
        return np.isin(table.rows.respondent_of_row[rows], table.rows.respondent_of_row[entries.row])
    places = np.array([column.place for column in checked.layout.columns])
    last = np.zeros(len(checked.sheet.codes), dtype=np.int64)
    np.maximum.at(last, entries.row, places[entries.column])
    return np.asarray(places[columns] < last[rows])
