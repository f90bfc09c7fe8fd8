"""Ask where a table's titles, notes, key or remarks contradict how its answers would be read."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crewmatch.files.cells.values import BAN, BLANK, read_value
from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, as_bans, ignoring
from crewmatch.files.checks.ignored_names import people_mentioned
from crewmatch.files.findings import LEFT_OUT, READ, Corrections, Fix, ReadProblem, quoted, reply_fixes
from crewmatch.files.layout import IN_ORDER, Column, LayoutOverride, Role
from crewmatch.languages import tr
from crewmatch.model.names import key

REMARK_TOPIC = "remark"
_CLAUSES = re.compile(r"[;,.!。]")
_A_NOTE = re.compile(r"[:：,，。=].|[.。]$")
_LONGEST_HEADING = 40  # characters
_EXAMINED = 300  # cells of a column, and characters of a cell


def title_against(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about wishes under a title that speaks only of those who are not wanted, unless their headers say wishes."""
    layout, columns = checked.layout, checked.guessed(*IN_ORDER, Role.NAME, Role.RANK_FOR)
    values = checked.table.entries.value
    headers = (check_keywords.normalise(layout.labels[at]) for at in columns[:_EXAMINED])
    if not (columns and len(values)) or (values == BAN).any() or any(map(check_keywords.CHOICE.search, headers)):
        return
    headings = [text for text in layout.asides if len(text) <= _LONGEST_HEADING and not _A_NOTE.search(text)]
    for title in (*layout.titles, *headings):
        text = check_keywords.normalise(title)
        rest = check_keywords.AGAINST.sub("", text).replace("rather", "")
        if _is_against(text) and not (check_keywords.WANTING.search(rest) or check_keywords.INSTRUCTIONS.search(text)):
            wishes = checked.as_guessed(columns)
            never = tr("People they never want"), as_bans(wishes)  # which would be wrong for only one section
            yield checked.question(
                tr(
                    "the names under {columns} would be read as wishes, but are headed {title}. What are they?",
                    columns=checked.titles(columns),
                    title=quoted(title),
                ),
                [(tr("Wishes, best first"), wishes), *([] if title in headings else [never])],
                tr("If they are wishes, change the title. If not, put them beside the wishes, under Never with."),
            )
            return


def said_to_have_no_order(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about names that would be read in order, although a title or a note says that there is none.

    It may only mean the order of the rows.
    """
    layout, columns = checked.layout, checked.guessed(*IN_ORDER)
    headers = [check_keywords.normalise(layout.labels[at]) for at in columns[:_EXAMINED]]
    if not (checked.table.entries.value > 1).any() or not columns or any(map(_gives_order, headers)):
        return
    are_numbered = all(check_keywords.CHOICE.search(header) and check_keywords.places(header) for header in headers)
    for text in (*layout.titles, *layout.asides):
        said = check_keywords.normalise(text)
        if check_keywords.UNORDERED.search(said) and not (are_numbered and check_keywords.ROWS.search(said)):
            yield checked.question(
                tr(
                    "the names under {columns} would be read as best first, but the sheet says {text}. Are they tied?",
                    columns=checked.titles(columns),
                    text=quoted(text),
                ),
                [
                    (tr("Wanted, all equally"), dict.fromkeys(columns, Column(Role.CHOICE, 1))),
                    (tr("In order"), checked.as_guessed(columns)),
                ],
                tr("If so, put them in one column with 'in any order' in its header. If not, delete those words."),
            )
            return


def key_to_marks(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a key by which a cross is no ban, as in 'x = not chosen', or a number is one."""
    layout, sheet, entries = checked.layout, checked.sheet, checked.table.entries
    settled = checked.corrections.table(sheet.name).words
    for text in (*layout.titles, *layout.asides) if checked.table.typed_values else ():
        for mark, meaning in check_keywords.KEY.findall(check_keywords.normalise(text)):
            value = read_value(mark)
            is_ban = _is_against(meaning) and not check_keywords.SCALE.search(meaning) and "最" not in meaning
            if value == BAN:
                is_doubtful = not (is_ban or check_keywords.RULED_OUT.search(meaning))
                is_doubtful = is_doubtful and checked.own.side not in checked.corrections.values
            else:  # the last place of a scale may well be 'do not want'
                is_doubtful = is_ban and not (entries.value == value - 1).any()
            cells = entries.filtered(entries.value == value) if is_doubtful else None
            marks = sheet.distinct(sheet.codes[cells.row, cells.column]) if cells else []
            if marks and not set(marks) <= set(settled):
                meanings = [(tr("Never"), BAN), (tr("Not ranked"), BLANK)]
                meanings += [] if value == BAN else [(tr("Read as {number}", number=mark), value)]
                yield ReadProblem(
                    tr(
                        "{sheet} says {text}, which is not how {mark} would be read. What does it mean?",
                        sheet=sheet.shown_name,
                        text=quoted(text),
                        mark=quoted(marks[0]),
                    ),
                    [
                        Fix(label, Corrections.of_table(layout, LayoutOverride(words=dict.fromkeys(marks, meant))))
                        for label, meant in meanings
                    ],
                    tr("Write x only for never, leave other cells empty or ranked, and delete the key."),
                    sheets=[sheet],
                )


def objections_in_remarks(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about an unread remark that speaks against somebody on the other side, whom its row does not name."""
    sheet, rows, entries = checked.sheet, checked.rows, checked.matched.entries
    for column in checked.unread[:_EXAMINED]:
        if check_keywords.DOUBTFUL.search(check_keywords.normalise(checked.layout.labels[column])):
            continue  # the check on ignored names asks about it
        for row in rows[np.flatnonzero(sheet.codes[rows, column])[:_EXAMINED]].tolist():
            text = sheet.text(row, column)[:_EXAMINED]
            against = _people_objected_to(text, checked)
            if against and against - set(entries.about[entries.row == row].tolist()):
                yield checked.question(
                    tr(
                        "under {column}, {name} wrote {text}, which may rule somebody out but would not be read.",
                        column=checked.titles([column]),
                        name=checked.table.rows.person(row),
                        text=quoted(text),
                    ),
                    [(tr("Ignore it"), ignoring([column]))],
                    tr("If it does, write that name in a column headed Never with."),
                )
                break


def objections_in_notes(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a note under the table that names a chief and a steward together with a word against."""
    sides = checked, replace(checked, others=checked.own)
    for text, question in _unsettled_asides(checked):
        names_a_pair = all(people_mentioned(text, side) for side in sides)
        if names_a_pair and any(_people_objected_to(text, side) for side in sides):
            yield ReadProblem(
                tr(
                    "{sheet} says {text}, which may rule somebody out but would not be read.",
                    sheet=checked.sheet.shown_name,
                    text=quoted(text),
                ),
                reply_fixes({tr("Ignore it"): LEFT_OUT}, question),
                tr("If it does, write that name in a column headed Never with. Then delete the note."),
                sheets=[checked.sheet],
            )


def answers_said_not_to_count(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about an answer whose remark says that it is withdrawn."""
    sheet, rows = checked.sheet, checked.rows[checked.table.has_answers[checked.rows]]
    rows = rows[checked.matched.owner[rows] >= 0]
    for column in checked.unread[:_EXAMINED]:
        texts = {row: sheet.text(row, column) for row in rows[sheet.codes[rows, column] > 0][:_EXAMINED].tolist()}
        marked = [row for row, text in texts.items() if _says_withdrawn(text, checked.layout.labels[column])]
        for row in marked[:1]:
            yield checked.question(
                tr(
                    "the answer of {name} is marked {text} under {column}, but would be read.",
                    name=checked.table.rows.person(row),
                    text=quoted(texts[row]),
                    column=checked.titles([column]),
                ),
                [(tr("Ignore it"), ignoring([column]))],
                tr("If it does not count, empty its choices."),
            )


def section_of_an_earlier_round(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a heading such as 'Last year' among the rows, which would be read as this round's."""
    for text, question in _unsettled_asides(checked):
        if check_keywords.EARLIER_ROUND.fullmatch(check_keywords.normalise(text)):
            yield ReadProblem(
                tr(
                    "{sheet} has rows under {heading}, which would be read with the others. Do they still count?",
                    sheet=checked.sheet.shown_name,
                    heading=quoted(text),
                ),
                reply_fixes({tr("Yes, read them"): READ}, question),
                tr("If they do, delete the heading. If not, delete those rows."),
                sheets=[checked.sheet],
            )


def _unsettled_asides(checked: CheckedTable) -> Iterator[tuple[str, tuple[str, str]]]:
    """Yield each heading or note that the manager has not replied about, with the question under which they would."""
    for text in checked.layout.asides:
        if (question := (REMARK_TOPIC, text[:_EXAMINED])) not in checked.corrections.replies:
            yield text, question


def _people_objected_to(text: str, checked: CheckedTable) -> set[int]:
    """Return the people on the other side whom a remark names in a clause that speaks against somebody."""
    objected = set()
    for clause in _CLAUSES.split(check_keywords.normalise(text).replace("’", "'")):
        people, wording = people_mentioned(clause, checked), clause
        for person in people:
            wording = wording.replace(key(checked.others.people[person].name), check_keywords.SOMEONE)
        if check_keywords.OBJECTION.search(wording):
            objected |= people
    return objected


def _says_withdrawn(text: str, header: str) -> bool:
    """Whether a cell under this header takes back the answer in its row."""
    text, header = check_keywords.normalise(text), check_keywords.normalise(header)
    is_marked = check_keywords.WITHDRAWN.search(text) and check_keywords.ABOUT_THE_ANSWER.search(header)
    return bool(is_marked or check_keywords.DISOWNED.search(text))


def _gives_order(header: str) -> bool:
    return header.startswith("第") or bool(check_keywords.ORDER.search(header))


def _is_against(text: str) -> bool:
    """Whether a title or a key's meaning is about those who are not wanted."""
    return bool(check_keywords.AGAINST.search(text) or check_keywords.BANNING.fullmatch(text.strip()))
