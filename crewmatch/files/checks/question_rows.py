"""Check tables with a row for each answer, where a column says which question each row answers."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from crewmatch.files.cells.values import BAN, BLANK
from crewmatch.files.checks import check_keywords
from crewmatch.files.checks.checked_table import CheckedTable, ignoring
from crewmatch.files.checks.ignored_names import ENOUGH_NAMES, people_named
from crewmatch.files.findings import Corrections, Fix, ReadProblem, quoted
from crewmatch.files.layout import Column, LayoutOverride, Role
from crewmatch.languages import tr, tr_lazy, tr_side
from crewmatch.model import words

_EXAMINED = 300  # rows, and characters of a cell
_MOST_KINDS = 60
_A_PARTNER = re.compile(r"with|avoid|[搭同]班|回避")
_LONGEST_KIND = 60  # characters. A longer text is a remark, which may say "not" for any reason
_REPEATING = 0.75  # distinct texts for each row. With more, a column holds remarks rather than kinds
_REWORD = tr_lazy("Call wishes Choice 1, Choice 2 and so on, and bans Never with. Otherwise delete those rows.")


def unread_questions(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about questions whose rows would be skipped, although their answers name the other side."""
    layout, sheet = checked.layout, checked.sheet
    for names, ranks in layout.partner_columns(Role.RANK_BESIDE, Role.NAME).items():
        for question in [text for text, value in _unconfirmed_words(checked, ranks).items() if np.isnan(value)]:
            rows = checked.rows[sheet.codes[checked.rows, ranks] == sheet.texts.all.index(question)][:_EXAMINED]
            answers = [text for row in rows.tolist() if (text := sheet.text(row, names)[:_EXAMINED])]
            naming = [text for text in answers if people_named(text, checked)]
            if naming and len(naming) >= ENOUGH_NAMES * len(answers) and not check_keywords.states_a_fact(question):
                meanings = [
                    (tr("Ignore them"), BLANK),
                    (tr("People they never want"), BAN),
                    (tr("A last choice"), len(checked.others.people)),
                ]
                yield ReadProblem(
                    tr_side(
                        checked.others.side,
                        "{sheet}: the answers to {question} name chiefs, such as {name}, but would not be read. "
                        "What are they?",
                        "{sheet}: the answers to {question} name stewards, such as {name}, but would not be read."
                        " What are they?",
                        sheet=sheet.shown_name,
                        question=quoted(question),
                        name=quoted(naming[0]),
                    ),
                    [Fix(label, _set_meanings(checked, {question: value})) for label, value in meanings],
                    str(_REWORD),
                    sheets=[checked.sheet],
                )


def questions_with_same_place(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask which counts where two questions would give the same place in a ranking."""
    by_place: dict[float, list[str]] = defaultdict(list)
    for ranks in checked.layout.columns_with(Role.RANK_BESIDE)[:1]:
        for question, place in _unconfirmed_words(checked, ranks).items():
            if np.isfinite(place) and not question[0].isdigit():
                by_place[place].append(question)
    for place, questions in by_place.items():
        if len(questions) > 1:
            fixes = [
                Fix(
                    tr("Only {question}", question=kept),
                    _set_meanings(checked, dict.fromkeys(questions, BLANK) | {kept: place}),
                )
                for kept in questions[:4]
            ]
            yield ReadProblem(
                tr(
                    "{sheet}: {questions} are different questions, but would be read as the same place in one"
                    " list. Which counts?",
                    sheet=checked.sheet.shown_name,
                    questions=words.listing(map(quoted, questions)),
                ),
                [*fixes, Fix(tr("All, as ties"), _set_meanings(checked, dict.fromkeys(questions, place)))],
                str(_REWORD),
                sheets=[checked.sheet],
            )


def ignored_answer_kind_column(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about an ignored column that says which choice each row is, or that it is no wish at all."""
    sheet, owner = checked.sheet, checked.table.rows.respondent_of_row[checked.top_rows]
    for column in [] if checked.table.row_per_person else checked.unread[:_MOST_KINDS]:
        codes = sheet.codes[checked.top_rows, column]
        kinds = [check_keywords.normalise(text) for text in sheet.distinct(codes)]
        varies = len(set(zip(owner.tolist(), codes.tolist(), strict=True))) > len(np.unique(owner))
        if (
            not varies
            or len(kinds) > min(_MOST_KINDS, _REPEATING * len(codes))
            or np.isfinite(checked.numbers([column])).all()
        ):
            continue
        is_against, is_ordered = any(map(_is_negative, kinds)), sum(map(_names_a_question, kinds)) > 1
        label = check_keywords.normalise(checked.layout.labels[column])
        is_fact = check_keywords.states_a_fact(label) or check_keywords.ACQUAINTED.search(label)
        is_verdict = _are_for_and_against(kinds) and not is_fact
        if is_against or ((is_ordered or is_verdict) and not checked.table.typed_values):
            ranks = checked.layout.columns_with(Role.RANK_BESIDE)
            yield checked.question(
                tr(
                    "{column} says things such as {texts} beside the names, but would not be read. Does it "
                    "give their ranks?",
                    column=checked.titles([column]),
                    texts=words.listing(map(quoted, sheet.distinct(codes)), 3),
                ),
                [
                    (tr("No, ignore it"), ignoring([column])),
                    (tr("Yes"), ignoring(ranks) | {column: Column(Role.RANK_BESIDE)}),
                ],
                tr("Give the ranks in one column headed Rank, with x for never, and delete this one."),
            )


def rows_marked_against(checked: CheckedTable) -> Iterator[ReadProblem]:
    """Ask about a person's row that would be read as wishes, although a column before the names says 'Not with'."""
    table, sheet = checked.table, checked.sheet
    if table.typed_values or not (table.row_per_person and table.answer_columns):
        return
    rows = checked.rows[table.has_answers[checked.rows]]
    for column in [at for at in checked.unread[:_MOST_KINDS] if at < table.answer_columns[0]]:
        kinds = {
            text: check_keywords.normalise(text) for text in sheet.distinct(sheet.codes[rows, column])[:_MOST_KINDS]
        }
        # A bare yes or no answers some other question.
        if not (_are_for_and_against(kinds.values()) and any(map(_A_PARTNER.search, kinds.values()))):
            continue
        marked = [
            row for row in rows.tolist() if check_keywords.NOT_WITH.fullmatch(kinds.get(sheet.text(row, column), ""))
        ]
        ignored = Corrections.of_columns(checked.layout, ignoring([column]))
        left_out = Corrections.of_table(checked.layout, LayoutOverride(left_out=frozenset(marked)))
        yield ReadProblem(
            tr(
                "{where}: this row says {text} under {column}, but would be read as a wish. Is it one?",
                where=sheet.where(marked[0], column),
                text=quoted(sheet.text(marked[0], column)),
                column=checked.titles([column]),
            ),
            [Fix(tr("No, leave such rows out"), left_out), Fix(tr("Yes"), ignored)],
            tr("If not, delete such rows, and put any bans in a column headed Never with. If so, delete this column."),
            sheets=[sheet],
        )


def _are_for_and_against(kinds: Collection[str]) -> bool:
    """Whether a column has words both for and against, such as 'With' and 'Not with', and nothing else."""
    rest = [kind for kind in kinds if not check_keywords.NOT_WITH.fullmatch(kind)]
    is_for = (check_keywords.WITH.fullmatch(kind) or check_keywords.WANTING.search(kind) for kind in rest)
    return 0 < len(rest) < len(kinds) and all(is_for)


def _is_negative(kind: str) -> bool:
    """Whether a short text such as 'Avoid' marks a row as a ban or a dislike."""
    return len(kind) < _LONGEST_KIND and bool(
        check_keywords.AGAINST.search(kind) or check_keywords.BANNING.fullmatch(kind)
    )


def _names_a_question(kind: str) -> bool:
    """Whether a text is a question's name, such as 'Choice 2', 'Q3_1' or 'Who else?'."""
    return bool(check_keywords.places(kind) or re.fullmatch(r"q\d+[_.]?\d*", kind)) or kind.endswith("?")


def _unconfirmed_words(checked: CheckedTable, column: int) -> dict[str, float]:
    """Return the guessed rank of each word in a column whose meaning the manager has not set."""
    settled, said = checked.corrections.table(checked.sheet.name).words, checked.layout.words
    texts = checked.sheet.distinct(checked.sheet.codes[checked.rows, column]) if said else []
    return {text: said[text] for text in texts if text in said and text not in settled}


def _set_meanings(checked: CheckedTable, meanings: Mapping[str, float]) -> Corrections:
    """Make the corrections that give these words these ranks."""
    return Corrections.of_table(checked.layout, LayoutOverride(words=meanings))
