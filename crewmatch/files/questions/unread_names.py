"""An ignored column that holds the other side's names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from crewmatch.files.description import IN_ORDER, NAMES_IN_CELLS, Column, Role
from crewmatch.files.findings import Problem, quoted
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import Subject, ignoring

_BREAKS = re.compile(r"[;；,，、|/>＞→=┋\n]| and | & ")
_NUMBERING = re.compile(r"^[(\[（]?(?:\d{1,3}[.)、:] ?)?")
_TAG = re.compile(r"\S*[\d@]\S*")
_NOTHING = ("no", "none", "n/a", "(空)")
_EXAMINED = 300  # filled cells of a column, and characters of a cell
# A comment may be just a name now and then. Plain numbers match ids by chance.
ENOUGH_NAMES, _ENOUGH_NUMBERS = 0.25, 0.75


def unread_names(subject: Subject) -> Iterator[Problem]:
    description, sheet = subject.description, subject.sheet
    people_in = cache(lambda text: people_named(text, subject))
    by_wording: dict[str, dict[int, str]] = defaultdict(dict)
    naming_columns = subject.table.having(*NAMES_IN_CELLS)[:_EXAMINED]
    read = {vocabulary.wording(description.labels[at]) for at in naming_columns} - {""}
    for column in (*subject.unread, *_taken_for_tags(subject)):
        label = vocabulary.plain(description.labels[column])
        if vocabulary.AS_THINGS_ARE.search(label) and not vocabulary.WANTING.search(label):
            continue
        rows = subject.rows[np.flatnonzero(sheet.codes[subject.rows, column])[:_EXAMINED]].tolist()
        cells = {row: sheet.text(row, column)[:_EXAMINED] for row in rows}
        naming = {row: text for row, text in cells.items() if text.lower() not in _NOTHING and people_in(text)}
        if cells and not naming and vocabulary.wording(label) in read:  # it may name only people who did not answer
            naming = {row: text for row, text in cells.items() if len(text) > 2 or not text.isdigit()}
        said = sum(len(text) > 1 and text.lower() not in _NOTHING for text in cells.values())
        enough = _ENOUGH_NUMBERS if all(map(str.isdigit, naming.values())) else ENOUGH_NAMES
        is_a_wish = vocabulary.WANTING.search(label) or re.search(r"\bother\b|其他", label)
        if naming and (len(naming) >= enough * said or (is_a_wish and enough == ENOUGH_NAMES)):
            is_tags = all(_TAG.fullmatch(text[:80]) for text in naming.values())
            if not (is_tags and _repeats_the_row(subject, {row: people_in(text) for row, text in naming.items()})):
                by_wording[vocabulary.wording(label)][column] = next(iter(naming.values()))
    for columns in by_wording.values():
        yield _question(subject, list(columns), next(iter(columns.values())))


def _taken_for_tags(subject: Subject) -> list[int]:
    """Columns that are to say who answered, beside the name. Both sides may have the same numbers, but not names."""
    description, first = subject.description, int(subject.rows[0])
    columns = description.having(Role.NUMBER, Role.EMAIL)
    return [
        at
        for at in columns
        if not (description.columns[at].confirmed or _TAG.fullmatch(subject.sheet.text(first, at)[:80]))
    ]


def people_named(text: str, subject: Subject) -> set[int]:
    """Those whom a cell names, if it is mostly names."""
    for parts in ([text], _BREAKS.split(text), text.split()):
        found = [_find(part.strip(), subject) for part in parts if part.strip()]
        if 2 * sum(map(bool, found)) >= max(len(found), 1):
            return {person for people in found for person in people}
    return set()


def _find(part: str, subject: Subject) -> Sequence[int]:
    if vocabulary.is_small_number(part):
        return ()
    bare = _NUMBERING.sub("", part).rstrip(")]）.。")
    return subject.others.candidates(part) or (subject.others.candidates(bare) if bare and not bare.isdigit() else ())


def _repeats_the_row(subject: Subject, named: dict[int, set[int]]) -> bool:
    """Whether it is just the number or address of someone whom each row names already."""
    rows = {row: at for at, row in enumerate(subject.top_rows.tolist())}
    is_pairs = not subject.table.row_per_person
    said = ((subject.read[rows[row]], list(people)) for row, people in named.items() if row in rows)
    return not subject.table.in_header and all(
        not np.isnan(read[people]).all() or (is_pairs and np.isnan(read).all()) for read, people in said
    )


def _question(subject: Subject, columns: list[int], example: str) -> Problem:
    ordered = [subject.description.columns[at].place for at in subject.table.having(*IN_ORDER)]
    as_choices = {at: Column(Role.LIST, place) for place, at in enumerate(columns, start=max(ordered, default=0) + 1)}
    fixes = {"Ignore it": ignoring(columns), "People they never want": dict.fromkeys(columns, Column(Role.NEVER))}
    if ordered:
        fixes["Further choices, after the others"] = subject.as_guessed(subject.table.having(*IN_ORDER)) | as_choices
        fixes["The choices, in place of the others"] = ignoring(subject.table.having(*IN_ORDER)) | as_choices
    return subject.question(
        f"{subject.titles(columns)} names {subject.others.side}s, such as {quoted(example)}, but would not be read. "
        "What does it hold?",
        fixes,
        f"{_as_wishes(subject)} If it holds bans, head it Never with. If neither, delete the column, or ignore it in "
        "the dashboard.",
    )


def _as_wishes(subject: Subject) -> str:
    if subject.table.having(*IN_ORDER):
        return "If it holds wishes, head all the columns of wishes Choice 1, Choice 2 and so on."
    return "If it holds wishes, rank those people with the others and delete it."
