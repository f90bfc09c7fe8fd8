"""Someone with no row, who would be lost because their name is also a word such as 'None', 'No' or 'Page'."""

from collections.abc import Iterator

import numpy as np

from crewmatch.files.description import IN_ORDER, Column, Role
from crewmatch.files.findings import Problem, quoted
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import Subject, ignoring, is_it_a_person
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.names import key

_AHEAD = 1 / 3  # of the cells with a word. One that means nobody nearly always ends the list
_IF_SO = "If so, give a staff list, or give them a row in their own table, even an empty one."


def in_the_header(subject: Subject, columns: list[int]) -> Iterator[Problem]:
    """`columns` hold marks, but are not read and name nobody known."""
    read, side = subject.table.having(Role.RANK_FOR), subject.others.side
    ranks, labels = subject.numbers(read), subject.description.labels
    for at in columns:
        label, own = labels[at], subject.numbers([at])[:, 0]
        name = _name_in(subject, label, read)
        is_among_them = name != label or read[0] < at < read[-1]
        is_other_data = any(
            each.search(key(label)) for each in (vocabulary.NOT_A_NAME, vocabulary.NOT_AN_ID, vocabulary.AN_ID)
        )
        # A staff list settles who is a person, and a write-in line has a column for its text.
        is_settled = is_other_data and (subject.others.is_listed or _has_text_column(subject, at))
        if not name or is_settled or (is_other_data and at < subject.description.name_column):
            continue
        if (is_among_them and not subject.others.is_listed and _is_on_their_scale(own, ranks)) or (
            not subject.is_scores and _fills_gaps(own, ranks)
        ):
            yield subject.question(
                f"{subject.titles([at])} would not be read, but its numbers fit in with those given to the {side}s. "
                f"Is {'it' if name == label else quoted(name)} a {side}?",
                {"Ignore it": ignoring([at]), f"A {side}": {at: Column(Role.RANK_FOR, person=name)}},
                f"{_IF_SO} If not, delete the column.",
            )


def _name_in(subject: Subject, label: str, read: list[int]) -> str:
    """What stands where the others' headers have the name, or else the whole header."""
    description = subject.description
    for at in (read[0], read[-1]):
        before, _, after = description.labels[at].rpartition(description.columns[at].person or " ")
        if label.startswith(before) and label.endswith(after):
            return label.removeprefix(before).removesuffix(after)
    return label


def _has_text_column(subject: Subject, column: int) -> bool:
    labels = subject.description.labels
    own = labels[column].rstrip(")]）】")
    return any(label.startswith(own) for at, label in enumerate(labels) if at != column)


def _fills_gaps(own: Floats, ranks: Floats) -> bool:
    """Where people's ranks run 1, 2, 4, this column has the 3, or where they run 1, 2, 3 the 4."""
    highest, filled = np.fmax.reduce(ranks, axis=1, initial=0), np.isfinite(own)
    is_free = ~(ranks == own[:, None]).any(axis=1) & (own >= 1) & (own <= highest + 1) & (own % 1 == 0)
    return bool(highest[filled].any() and is_free[filled].all())


def _is_on_their_scale(own: Floats, ranks: Floats) -> bool:
    """And not the same in every row, like a survey's 'Finished'."""
    varies = len(np.unique(own)) > 1
    own, ranks = own[np.isfinite(own)], ranks[np.isfinite(ranks)]
    return bool(varies and len(own) and len(ranks) and ranks.min() - 1 <= own.min() and own.max() <= ranks.max() + 1)


def in_cells(subject: Subject) -> Iterator[Problem]:
    """A word that would be read as no answer, although it has a place among other names."""
    table, sheet, side = subject.table, subject.sheet, subject.others.side
    columns = [] if subject.others.is_listed else table.having(*IN_ORDER, Role.NAME)
    for column_of, row_of, word in _unread_words(subject, columns) if columns else ():
        is_ahead = _is_among_names(subject, row_of, column_of)
        if (side, key(word)) not in subject.corrections.not_people and is_ahead.mean() >= _AHEAD:
            row, column = row_of[is_ahead.argmax()], column_of[is_ahead.argmax()]
            yield Problem(
                f"{sheet.where(row, column)}: {quoted(word)}, under {subject.titles([column])}, would be read as no "
                f"answer, but has a place among the {side}s whom {table.rows.person(row)} ranks. Is it a person?",
                is_it_a_person(side, word),
                f"{_IF_SO} If not, empty those cells.",
            )


def _unread_words(subject: Subject, columns: list[int]) -> Iterator[tuple[Ints, Ints, str]]:
    """The columns and rows of each. Programs write NA in any gap between choices, so there only 'Na' counts."""
    sheet, description = subject.sheet, subject.description
    read = {word for name in subject.table.names for word in name.split()}
    is_name = str.istitle if subject.table.having(*IN_ORDER) else lambda text: text[0].isupper()
    is_unread = np.array(
        [text.isascii() and text.isalpha() and is_name(text) and text not in read for text in sheet.texts.all]
    )
    row, place = np.nonzero(is_unread[sheet.codes[:, columns]][subject.rows])
    rows, at = subject.rows[row], np.array(columns, dtype=np.int64)[place]
    for names, ranks in description.beside(Role.RANK_BESIDE, Role.NAME).items():
        is_kept = (at != names) | np.isfinite(description.values[sheet.codes[rows, ranks]])
        rows, at = rows[is_kept], at[is_kept]
    codes = sheet.codes[rows, at]
    for code in np.unique(codes).tolist():
        yield at[codes == code], rows[codes == code], sheet.texts.all[code]


def _is_among_names(subject: Subject, rows: Ints, columns: Ints) -> Mask:
    """For each cell: whether a later choice is filled in, or with a row for each pair, any other."""
    table = subject.table
    entries = table.entries.only(np.isfinite(table.entries.value))
    if not table.having(*IN_ORDER):
        return np.isin(table.rows.signed[rows], table.rows.signed[entries.row])
    places = np.array([column.place for column in subject.description.columns])
    last = np.zeros(len(subject.sheet.codes), dtype=np.int64)
    np.maximum.at(last, entries.row, places[entries.column])
    return np.asarray(places[columns] < last[rows])
