"""People who would exist only because of a header word, free text, or a question in which nobody known appears."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from crewmatch.files.description import Override, Role
from crewmatch.files.entries.table import NOBODY
from crewmatch.files.findings import Corrections, Problem, quoted
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.name_shapes import Shape, is_wording
from crewmatch.files.questions.subject import Subject, are_they_people, ignoring, is_it_a_person
from crewmatch.model import words
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.names import key
from crewmatch.model.rules import Side

_COMPARED = 300  # known names that show what a name looks like here


def unknown_questions(subject: Subject, is_doubted: Mask) -> Iterator[Problem]:
    """`is_doubted` marks the table's names that are being asked about already."""
    table, description, others = subject.table, subject.description, subject.others
    is_sure = ((subject.matched.index != NOBODY) & (subject.matched.index < others.vouched)) | is_doubted
    if is_sure.all():
        return
    firsts = np.array([column for _, column in table.name_cells], dtype=np.int64)
    names_any, names_sure = np.zeros((2, len(description.columns)), dtype=bool)
    names_any[firsts] = names_any[table.entries.column] = True
    names_sure[firsts[is_sure]] = names_sure[table.entries.column[is_sure[table.entries.about]]] = True
    for columns in _questions(subject):
        is_seen = all(description.columns[at].confirmed for at in columns)
        if names_any[columns].any() and not names_sure[columns].any() and not is_seen:
            names = [table.names[at] for at in np.flatnonzero(np.isin(firsts, columns)).tolist()]
            side = others.side
            yield subject.question(
                f"nobody under {subject.titles(columns)} is "
                f"{'on the staff list' if others.is_listed else f'among the {side}s who answered'}. It names "
                f"{words.listing(map(quoted, names), 4)}, but the {side}s are "
                f"{words.listing(map(quoted, others.shown[: others.vouched]), 4)}. Are these {side}s too?",
                {"No, ignore it": ignoring(columns), f"Yes, they are {side}s": subject.as_guessed(columns)},
                "The people ranked in one table must be those who answer in the other, under the same names. "
                "Give anyone who did not answer an empty row.",
            )


def _questions(subject: Subject) -> list[list[int]]:
    """The columns, by the question that they belong to. A list's choices and bans are one, however worded."""
    questions: dict[str, list[int]] = defaultdict(list)
    for question, columns in subject.by_question(subject.table.answer_columns).items():
        column = subject.description.columns[columns[0]]
        is_placed = not question or vocabulary.places(question) or vocabulary.NEXT.search(question)
        is_of_the_list = not column.person and (
            is_placed or column.place == 1 or column.role in (Role.NAME, Role.NEVER)
        )
        questions["" if is_of_the_list else vocabulary.wording(question)] += columns
    return list(questions.values())


def odd_names(subject: Subject, is_doubted: Mask) -> Iterator[Problem]:
    """Those who are only named by others, and do not look like the names that are sure."""
    table, others, index = subject.table, subject.others, subject.matched.index
    sure = [table.names[at] for at in np.flatnonzero((index != NOBODY) & (index < others.vouched))[:_COMPARED]]
    if not sure:
        return
    shape = Shape.of([*sure, *(person.name for person in others.people[: min(others.vouched, _COMPARED)])])
    for at in np.flatnonzero((index >= others.vouched) & ~is_doubted).tolist():
        name, (row, column) = table.names[at], table.name_cells[at]
        is_set = at < table.in_header and subject.description.columns[column].confirmed
        is_seen = is_set or (others.side, key(name)) in subject.corrections.new_people
        if not is_seen and (is_wording(name) or not shape.fits(others.people[index[at]].name)):
            yield _is_a_person(subject, others.side, name, row, column)


def odd_respondents(subject: Subject, times_named: Ints) -> Iterator[Problem]:
    """Rows under a header word, or under a remark that nobody ranks."""
    rows, own = subject.table.rows, subject.own
    for signature, row in () if own.is_listed else zip(rows.signatures, rows.first, strict=True):
        person, name = subject.matched.owner[row], next(filter(None, signature))
        if person == NOBODY or (times_named[person] and not _is_a_header(subject, name, row)):
            continue
        is_odd = is_wording(name) or not (signature.name or "@" in name or any(map(str.isdigit, name)))
        if is_odd and (own.side, key(name)) not in subject.corrections.new_people:
            yield _is_a_person(subject, own.side, name, row, subject.description.name_column)


def _is_a_header(subject: Subject, name: str, row: int) -> bool:
    """Two tables' headers may rank each other. Someone called Person or Steward ranks real people, or nobody."""
    if not vocabulary.HEADER_WORD.fullmatch(name.lower()):
        return False
    table = subject.table
    named = [table.names[at] for at in table.entries.about[table.entries.row == row].tolist()]
    return not subject.description.header or any(map(is_wording, named))


def subheadings(subject: Subject, times_named: Ints, in_grids: bool) -> Iterator[Problem]:
    """Such as 'Night Train', which nobody ranks, alone in its row at the top of each group of people.

    `in_grids` says that the other side answers in grids, which list everyone.
    """
    rows, owner, codes = subject.rows, subject.matched.owner, subject.sheet.codes
    if subject.own.is_listed or times_named.all():
        return
    is_lone = (owner[rows] != NOBODY) & (times_named[owner[rows]] == 0)
    is_lone[is_lone] = np.count_nonzero(codes[rows[is_lone]], axis=1) == 1
    starts = np.append(True, np.diff(rows) > 1)
    is_over_answers = np.append(subject.table.has_answers[rows[1:]], False)
    found = is_lone & starts if starts.sum() > 1 else is_lone
    # With no empty rows between the groups, only a grid shows that nobody is called so.
    is_parted = starts.sum() > 1 and found[starts].mean() >= 0.5 and not (found & np.append(starts[1:], True)).any()
    is_left_out = in_grids and found[0] and is_over_answers[found].any()
    side, names = subject.own.side, [subject.table.rows.person(row) for row in rows[found].tolist()]
    people = frozenset((side, key(name)) for name in names)
    if (is_parted or is_left_out) and not people <= subject.corrections.new_people:
        yield Problem(
            f"{subject.table.rows.where(rows[found][0])}: {words.listing(map(quoted, names), 6)} would be added to the "
            f"{side}s, but have no answers, are ranked by nobody, and stand like headings. Are they people?",
            are_they_people(side, people),
            "If not, delete those rows. If so, move them to the end of the table, or give a staff list.",
        )


def _is_a_person(subject: Subject, side: Side, name: str, row: int, column: int) -> Problem:
    under = "" if subject.description.labels[column] in ("", name) else f", under {subject.titles([column])},"
    return Problem(
        f"{subject.sheet.where(row, column)}: {quoted(name)}{under} would become a {side}, but does not look like one. "
        "Is it a person?",
        is_it_a_person(side, name),
        "If not, delete it. If so, give a staff list, or see that they have a row and that someone ranks them.",
    )


def misplaced_header(subject: Subject, times_named: Ints) -> Iterator[Problem]:
    """Someone's answer that would be taken for the header, or the other way round."""
    description, rows, owner = subject.description, subject.rows, subject.matched.owner
    if subject.corrections.table(subject.sheet.name).header is not None:
        return

    def with_header(header: range) -> Corrections:
        return Corrections.of_table(description, Override(header=header))

    for row in [
        row for row in range(min(description.header.stop, 20)) if np.count_nonzero(subject.sheet.codes[row]) > 1
    ]:
        heading = subject.sheet.text(row, description.name_column)
        is_word = not heading or heading.isdigit() or vocabulary.HEADER_WORD.fullmatch(key(heading))
        if not is_word and (found := subject.own.candidates(heading)) and _may_lack_a_row(subject, found[0]):
            answer = with_header(range(max(row - 1, 0), row))
            yield Problem(
                f"{subject.table.rows.where(row)}: {quoted(heading)} is a {subject.own.side}, but this row seems to be "
                "part of the header.",
                {"It is their answer": answer, "It is the header": with_header(description.header)},
                "Add a header row such as Name, Choice 1, Choice 2.",
            )
            return
    if description.header or subject.table.row_per_person or subject.table.typed_values or subject.own.is_listed:
        return
    first, about = int(rows[0]), subject.matched.entries.about
    is_lone = np.count_nonzero(owner == owner[first]) == 1 and np.count_nonzero(about == about[:1]) == 1
    if len(rows) > 2 and is_lone and owner[first] != NOBODY and times_named[owner[first]] <= 1:
        yield Problem(
            f"{subject.table.rows.where(first)}: {words.listing(map(quoted, filter(None, subject.sheet.row(first))))} "
            "would become people, but stand in no other row. Is this the header?",
            {
                "It is the header": with_header(range(first, first + 1)),
                "They are people": with_header(description.header),
            },
            "Head the columns Chief and Steward.",
        )


def _may_lack_a_row(subject: Subject, person: int) -> bool:
    return person not in subject.matched.owner or not subject.table.row_per_person
