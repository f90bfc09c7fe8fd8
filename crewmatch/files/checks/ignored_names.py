"""Ask about ignored columns that hold the other side's names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.findings import ReadProblem, quoted
from crewmatch.files.layout import IN_ORDER, NAMES_IN_CELLS, Column, Role
from crewmatch.languages import tr, tr_side
from crewmatch.model import words
from crewmatch.model.names import key

_BREAKS = re.compile(r"[;；,，、|/>＞→=┋\n①-⑳]| and (?![Ii] )| & ")
_NUMBERING = re.compile(r"^[(\[（]?(?:(?:\d{1,3}[.)、:]|[A-Z]{1,2}[.、](?=[\u3400-\u9fff])) ?)?")
_DETAILS = re.compile(r"--|—| [-–] |[:：(（\[【]")
_TAG = re.compile(r"\S*[\d@]\S*")
_NOTHING = ("no", "none", "n/a", "(空)")
_EXAMINED = 300  # filled cells of a column, and characters of a cell
# A comment may be just a name now and then. Plain numbers match ids by chance.
ENOUGH_NAMES, _ENOUGH_NUMBERS = 0.25, 0.75
_NEARLY_EVERYONE = 0.75  # of the rows. An objection, unlike a record, is left empty by most


def ignored_name_columns(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about each group of ignored columns in which enough cells name the other side."""
    layout, sheet = checked.layout, checked.sheet
    people_in = cache(lambda text: people_named(text, checked))
    by_wording: dict[str, dict[int, str]] = defaultdict(dict)
    naming_columns = checked.table.columns_with(*NAMES_IN_CELLS)[:_EXAMINED]
    read = {check_keywords.without_place(layout.labels[at]) for at in naming_columns} - {""}
    for column in (*checked.unread, *_taken_for_tags(checked)):
        label = check_keywords.normalise(layout.labels[column])
        if check_keywords.states_a_fact(label):
            continue
        rows = checked.rows[np.flatnonzero(sheet.codes[checked.rows, column])[:_EXAMINED]].tolist()
        cells = {row: sheet.text(row, column)[:_EXAMINED] for row in rows}
        naming = {row: text for row, text in cells.items() if text.lower() not in _NOTHING and people_in(text)}
        if _is_record_of_one_person(checked, label, [people_in(text) for text in naming.values()]):
            continue
        if is_against := check_keywords.DOUBTFUL.search(label) and not check_keywords.INSTRUCTIONS.search(label):
            naming = naming or {row: text for row, text in cells.items() if people_mentioned(text, checked)}
        if (
            cells and not naming and check_keywords.without_place(label) in read
        ):  # it may name only people who did not answer
            naming = {row: text for row, text in cells.items() if len(text) > 2 or not text.isdigit()}
        said = sum(len(text) > 1 and text.lower() not in _NOTHING for text in cells.values())
        enough = _ENOUGH_NUMBERS if all(map(str.isdigit, naming.values())) else ENOUGH_NAMES
        is_an_opinion = is_against or check_keywords.WANTING.search(label) or re.search(r"\bother\b|其他", label)
        if naming and (len(naming) >= enough * said or (is_an_opinion and enough == ENOUGH_NAMES)):
            is_tags = all(_TAG.fullmatch(text[:80]) for text in naming.values())
            if not (is_tags and _repeats_the_row(checked, {row: people_in(text) for row, text in naming.items()})):
                by_wording[check_keywords.without_place(label)][column] = next(iter(naming.values()))
    for columns in by_wording.values():
        yield _ask_what_columns_hold(checked, list(columns), next(iter(columns.values())))


def _is_record_of_one_person(checked: CheckedTable, label: str, named: list[set[int]]) -> bool:
    """Whether a column such as 'Assessor' gives nearly everyone one name, beside wishes that are plainly headed so."""
    is_one_each = sum(len(people) == 1 for people in named) >= _NEARLY_EVERYONE * min(len(checked.rows), _EXAMINED)
    read = (check_keywords.normalise(checked.layout.labels[at]) for at in checked.table.answer_columns)
    are_wishes_plain = checked.table.typed_values or any(
        check_keywords.CHOICE.search(header) or check_keywords.places(header) for header in read
    )
    return is_one_each and are_wishes_plain and check_keywords.names_a_post(label)


def people_mentioned(text: str, checked: CheckedTable) -> set[int]:
    """Return the people on the other side whose names are in a sentence."""
    sentence = f" {' '.join(re.findall(r'[^ ,.;!()]+', key(text)))} "
    names = enumerate(key(person.name) for person in checked.others.people)
    return {at for at, name in names if not name.isdigit() and (f" {name} " if name.isascii() else name) in sentence}


def _taken_for_tags(checked: CheckedTable) -> list[int]:
    """Return the columns read as the respondent's number or address that do not look like either.

    Both sides may have the same numbers, but not names.
    """
    layout, first = checked.layout, int(checked.rows[0])
    columns = layout.columns_with(Role.NUMBER, Role.EMAIL)
    return [
        at for at in columns if not (layout.columns[at].confirmed or _TAG.fullmatch(checked.sheet.text(first, at)[:80]))
    ]


def people_named(text: str, checked: CheckedTable) -> set[int]:
    """Return the people on the other side whom a cell names, if it is mostly names."""
    pieces = text.split(",")
    with_commas = [",".join(pieces[at : at + 2]) for at in range(0, len(pieces), 2)]  # 'Oakes, Cy, Fox, Di'
    for parts in ([text], _BREAKS.split(text), with_commas, text.split()):
        found = [_people_matching(part.strip(), checked) for part in parts if part.strip()]
        if 2 * sum(map(bool, found)) >= max(len(found), 1):
            return {person for people in found for person in people}
    return set()


def _people_matching(part: str, checked: CheckedTable) -> Sequence[int]:
    """Return the people whom one part of a cell may mean, ignoring list numbers and brackets."""
    if check_keywords.is_small_number(part):
        return ()
    bare = _DETAILS.split(_NUMBERING.sub("", part))[0].replace("_", " ").rstrip(")]）.。")
    return checked.others.candidates(part) or (checked.others.candidates(bare) if bare and not bare.isdigit() else ())


def _repeats_the_row(checked: CheckedTable, named: dict[int, set[int]]) -> bool:
    """Whether a column just gives the number or address of someone whom each row names already."""
    rows = {row: at for at, row in enumerate(checked.top_rows.tolist())}
    is_pairs = not checked.table.row_per_person
    said = ((checked.read[rows[row]], list(people)) for row, people in named.items() if row in rows)
    return not checked.table.in_header and all(
        not np.isnan(read[people]).all() or (is_pairs and np.isnan(read).all()) for read, people in said
    )


def _ask_what_columns_hold(checked: CheckedTable, columns: list[int], example: str) -> ReadProblem:
    """Make the problem that asks whether ignored columns hold wishes, bans or neither."""
    ordered = [checked.layout.columns[at].place for at in checked.table.columns_with(*IN_ORDER)]
    as_choices = {at: Column(Role.LIST, place) for place, at in enumerate(columns, start=max(ordered, default=0) + 1)}
    fixes = [
        (tr("Ignore it"), ignoring(columns)),
        (tr("People they never want"), dict.fromkeys(columns, Column(Role.NEVER))),
    ]
    if ordered:
        fixes.append(
            (
                tr("Further choices, after the others"),
                checked.as_guessed(checked.table.columns_with(*IN_ORDER)) | as_choices,
            )
        )
        fixes.append(
            (tr("The choices, in place of the others"), ignoring(checked.table.columns_with(*IN_ORDER)) | as_choices)
        )
    return checked.question(
        tr_side(
            checked.others.side,
            "{columns} names chiefs, such as {name}, but would not be read. What does it hold?",
            "{columns} names stewards, such as {name}, but would not be read. What does it hold?",
            columns=checked.titles(columns),
            name=quoted(example),
        ),
        fixes,
        words.sentences([_advice_for_wishes(checked), tr("If it holds bans, head it Never with.")]),
    )


def _advice_for_wishes(checked: CheckedTable) -> str:
    """Return the advice on how to edit the file if the column holds wishes."""
    if checked.table.columns_with(*IN_ORDER):
        return tr("If it holds wishes, head all the columns of wishes Choice 1, Choice 2 and so on.")
    return tr("If it holds wishes, rank those people with the others and delete it.")
