"""Ask before a header word, free text or the answer to another question becomes a person."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring, people_or_not_fixes, person_or_not_fixes
from crewmatch.files.checks.name_shapes import NameShape, is_header_or_remark
from crewmatch.files.entries.answer_table import NOBODY
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import LayoutOverride, Role
from crewmatch.languages import tr, tr_side
from crewmatch.model import words
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.names import key
from crewmatch.model.rules import Side

_COMPARED = 300  # known names that show what a name looks like here


def columns_naming_nobody_known(checked: CheckedTable, is_doubted: Mask) -> Iterator[ReadProblem]:
    """Ask about each question under which no known person is named.

    `is_doubted` marks the table's names that are being asked about already.
    """
    table, layout, others = checked.table, checked.layout, checked.others
    is_sure = ((checked.matched.index != NOBODY) & (checked.matched.index < others.confirmed_count)) | is_doubted
    if is_sure.all():
        return
    firsts = np.array([column for _, column in table.name_cells], dtype=np.int64)
    names_any, names_sure = np.zeros((2, len(layout.columns)), dtype=bool)
    names_any[firsts] = names_any[table.entries.column] = True
    names_sure[firsts[is_sure]] = names_sure[table.entries.column[is_sure[table.entries.about]]] = True
    for columns in _columns_by_question(checked):
        is_seen = all(layout.columns[at].confirmed for at in columns)
        if names_any[columns].any() and not names_sure[columns].any() and not is_seen:
            names = [table.names[at] for at in np.flatnonzero(np.isin(firsts, columns)).tolist()]
            side, titles = others.side, checked.titles(columns)
            if others.is_listed:
                unknown = tr("nobody under {columns} is on the staff list.", columns=titles)
            else:
                unknown = tr_side(
                    side,
                    "nobody under {columns} is among the chiefs who answered.",
                    "nobody under {columns} is among the stewards who answered.",
                    columns=titles,
                )
            named = words.listing(map(quoted, names), 4)
            known = words.listing(map(quoted, others.shown[: others.confirmed_count]), 4)
            question = tr_side(
                side,
                "It names {named}, but the chiefs are {known}. Are these chiefs too?",
                "It names {named}, but the stewards are {known}. Are these stewards too?",
                named=named,
                known=known,
            )
            yield checked.question(
                words.sentences([unknown, question]),
                [
                    (tr("No, ignore it"), ignoring(columns)),
                    (
                        tr_side(side, "Yes, they are chiefs", "Yes, they are stewards"),
                        checked.as_guessed(columns),
                    ),
                ],
                tr(
                    "The people ranked in one table must be those who answer in the other, under the same "
                    "names. Give anyone who did not answer an empty row."
                ),
            )


def _columns_by_question(checked: CheckedTable) -> list[list[int]]:
    """Group the answer columns by the question that they belong to.

    A list's choices and bans are one, however worded.
    """
    questions: dict[str, list[int]] = defaultdict(list)
    for question, columns in checked.by_question(checked.table.answer_columns).items():
        column = checked.layout.columns[columns[0]]
        is_placed = not question or check_keywords.places(question) or check_keywords.NEXT.search(question)
        is_of_the_list = not column.person and (
            is_placed or column.place == 1 or column.role in (Role.NAME, Role.NEVER)
        )
        questions["" if is_of_the_list else check_keywords.without_place(question)] += columns
    return list(questions.values())


def odd_names(checked: CheckedTable, is_doubted: Mask) -> Iterator[ReadProblem]:
    """Ask about names that have no row, and do not look like the names of the confirmed people."""
    table, others, index = checked.table, checked.others, checked.matched.index
    sure = [table.names[at] for at in np.flatnonzero((index != NOBODY) & (index < others.confirmed_count))[:_COMPARED]]
    if not sure:
        return
    shape = NameShape.of([*sure, *(person.name for person in others.people[: min(others.confirmed_count, _COMPARED)])])
    for at in np.flatnonzero((index >= others.confirmed_count) & ~is_doubted).tolist():
        name, (row, column) = table.names[at], table.name_cells[at]
        is_set = at < table.in_header and checked.layout.columns[column].confirmed
        is_seen = is_set or (others.side, key(name)) in checked.corrections.new_people
        if not is_seen and (is_header_or_remark(name) or not shape.fits(others.people[index[at]].name)):
            yield _ask_if_person(checked, others.side, name, row, column)


def odd_respondents(checked: CheckedTable, times_named: Ints) -> Iterator[ReadProblem]:
    """Ask about respondents whose name is a header word, or a remark that nobody ranks."""
    rows, own = checked.table.rows, checked.own
    for respondent, row in () if own.is_listed else zip(rows.respondents, rows.first, strict=True):
        person, name = checked.matched.owner[row], next(filter(None, respondent))
        if person == NOBODY or (times_named[person] and not _is_a_header(checked, name, row)):
            continue
        is_odd = is_header_or_remark(name) or not (respondent.name or "@" in name or any(map(str.isdigit, name)))
        if is_odd and (own.side, key(name)) not in checked.corrections.new_people:
            yield _ask_if_person(checked, own.side, name, row, checked.layout.name_column)


def _is_a_header(checked: CheckedTable, name: str, row: int) -> bool:
    """Whether a respondent's row is really a header.

    Two tables' headers may rank each other. Someone called Person or Steward ranks real people, or nobody.
    """
    if not check_keywords.HEADER_WORD.fullmatch(name.lower()):
        return False
    table = checked.table
    named = [table.names[at] for at in table.entries.about[table.entries.row == row].tolist()]
    return not checked.layout.header or any(map(is_header_or_remark, named))


def subheadings(checked: CheckedTable, times_named: Ints, in_grids: bool) -> Iterator[ReadProblem]:
    """Ask about rows such as 'Night Train', which nobody ranks and which stand alone above a group.

    `in_grids` says that the other side answers in grids, which list everyone.
    """
    rows, owner, codes = checked.rows, checked.matched.owner, checked.sheet.codes
    if checked.own.is_listed or times_named.all():
        return
    is_lone = (owner[rows] != NOBODY) & (times_named[owner[rows]] == 0)
    is_lone[is_lone] = np.count_nonzero(codes[rows[is_lone]], axis=1) == 1
    starts = np.append(True, np.diff(rows) > 1)
    is_over_answers = np.append(checked.table.has_answers[rows[1:]], False)
    found = is_lone & starts if starts.sum() > 1 else is_lone
    # With no empty rows between the groups, only a grid shows that nobody is called so.
    is_parted = starts.sum() > 1 and found[starts].mean() >= 0.5 and not (found & np.append(starts[1:], True)).any()
    is_left_out = in_grids and found[0] and is_over_answers[found].any()
    side, names = checked.own.side, [checked.table.rows.person(row) for row in rows[found].tolist()]
    people = frozenset((side, key(name)) for name in names)
    if (is_parted or is_left_out) and not people <= checked.corrections.new_people:
        yield ReadProblem(
            tr_side(
                side,
                "{where}: {names} would be added to the chiefs, but have no answers, are ranked by "
                "nobody, and stand like headings. Are they people?",
                "{where}: {names} would be added to the stewards, but have no answers, are ranked by "
                "nobody, and stand like headings. Are they people?",
                where=checked.table.rows.where(rows[found][0]),
                names=words.listing(map(quoted, names), 6),
            ),
            people_or_not_fixes(side, people),
            tr("If not, delete those rows. If so, move them to the end of the table, or give a staff list."),
            sheets=[checked.sheet],
        )


def _ask_if_person(checked: CheckedTable, side: Side, name: str, row: int, column: int) -> ReadProblem:
    """Make the problem that asks whether the text in a cell is a person."""
    where = checked.sheet.where(row, column)
    if checked.layout.labels[column] in ("", name):
        doubt = tr_side(
            side,
            "{where}: {name} would become a chief, but does not look like one.",
            "{where}: {name} would become a steward, but does not look like one.",
            where=where,
            name=quoted(name),
        )
    else:
        doubt = tr_side(
            side,
            "{where}: {name}, under {header}, would become a chief, but does not look like one.",
            "{where}: {name}, under {header}, would become a steward, but does not look like one.",
            where=where,
            name=quoted(name),
            header=checked.titles([column]),
        )
    return ReadProblem(
        words.sentences([doubt, tr("Is it a person?")]),
        person_or_not_fixes(side, name),
        tr("If not, delete it. If so, give a staff list, or see that they have a row and that someone ranks them."),
        sheets=[checked.sheet],
    )


def misplaced_header(checked: CheckedTable, times_named: Ints) -> Iterator[ReadProblem]:
    """Ask if someone's answer would be taken for the header, or the header for an answer."""
    layout, rows, owner = checked.layout, checked.rows, checked.matched.owner
    if checked.corrections.table(checked.sheet.name).header is not None:
        return

    def with_header(header: range) -> Corrections:
        return Corrections.of_table(layout, LayoutOverride(header=header))

    for row in [row for row in range(min(layout.header.stop, 20)) if np.count_nonzero(checked.sheet.codes[row]) > 1]:
        heading = checked.sheet.text(row, layout.name_column)
        is_word = not heading or heading.isdigit() or check_keywords.HEADER_WORD.fullmatch(key(heading))
        if not is_word and (found := checked.own.candidates(heading)) and _may_lack_a_row(checked, found[0]):
            answer = with_header(range(max(row - 1, 0), row))
            yield ReadProblem(
                tr_side(
                    checked.own.side,
                    "{where}: {name} is a chief, but this row seems to be part of the header.",
                    "{where}: {name} is a steward, but this row seems to be part of the header.",
                    where=checked.table.rows.where(row),
                    name=quoted(heading),
                ),
                [Fix(tr("It is their answer"), answer), Fix(tr("It is the header"), with_header(layout.header))],
                tr("Add a header row such as Name, Choice 1, Choice 2."),
                sheets=[checked.sheet],
            )
            return
    if layout.header or checked.table.row_per_person or checked.table.typed_values or checked.own.is_listed:
        return
    first, about = int(rows[0]), checked.matched.entries.about
    is_lone = np.count_nonzero(owner == owner[first]) == 1 and np.count_nonzero(about == about[:1]) == 1
    if len(rows) > 2 and is_lone and owner[first] != NOBODY and times_named[owner[first]] <= 1:
        yield ReadProblem(
            tr(
                "{where}: {names} would become people, but stand in no other row. Is this the header?",
                where=checked.table.rows.where(first),
                names=words.listing(map(quoted, filter(None, checked.sheet.row(first)))),
            ),
            [
                Fix(tr("It is the header"), with_header(range(first, first + 1))),
                Fix(tr("They are people"), with_header(layout.header)),
            ],
            tr("Head the columns Chief and Steward."),
            sheets=[checked.sheet],
        )


def _may_lack_a_row(checked: CheckedTable, person: int) -> bool:
    """Whether a person has no row yet, or the table gives people several rows."""
    return person not in checked.matched.owner or not checked.table.row_per_person
