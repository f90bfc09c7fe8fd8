"""Decide whether a table's numbers are ranks (lower is better) or scores (higher is better)."""

import re

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.values import BAN
from crewmatch.files.entries.answer_table import AnswerTable, Entries
from crewmatch.files.findings import Corrections, Findings, Fix, ValueKind, quoted
from crewmatch.files.layout import Role
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.names import key

_WORST = re.compile(r"\b(?:least|worst|lowest|not|poor|bad|dislike)\b|不|差|最低")
_BEST = re.compile(r"\b(?:most|best|top|highest|favou?rite|very|excellent)\b|最|非常|很")
_HOW_MUCH = re.compile(
    r"\bhow (?:much|well|\w+ (?:are|would) you)|(?:满意|[程契愿合])度", re.IGNORECASE
)  # such a question asks for a degree
# But no minutes, fines, squads or items of advice.
_POINTS = re.compile(
    r"\d ?(?:points?|pts)\b(?! to (?:note|remember))|(?<![点时扣\d])\d+ ?分(?![钟队组段])", re.IGNORECASE
)
_ONE_IS_BEST = re.compile(r"\b1 ?(?:=|is) ?most\b", re.IGNORECASE)
_MOST_KEYS = 20  # cells around the table that may explain its numbers
_LISTS_EXAMINED = 200  # for ties
# Shares of the lists. Most rankings start at 1, and few have ties.
_MOST, _OFTEN_TIED = 0.5, 0.2
_MORE_THAN_SLIPS = 0.02  # of the numbers, being higher than there are people


def ranks_or_scores(
    table: AnswerTable, entries: Entries, values: Floats, corrections: Corrections, findings: Findings
) -> ValueKind:
    """Return whether a table holds ranks or scores, and ask if the numbers leave it in doubt.

    `values` has a row for each person. Numbers that cannot be ranks are never read as ranks.
    """
    sheet, side, declared = table.sheet, table.side, corrections.values.get(table.side)
    if declared is None and table.layout.says_scores:
        findings.notes.append(
            tr("{sheet}: the header says scores, so higher numbers were read as better.", sheet=sheet.shown_name)
        )
        return "scores"
    numbers = entries.filtered(entries.value != BAN)
    ticks = [text for text, value in table.layout.words.items() if value == 1 and keywords.is_tick(text)]
    if ticks and (numbers.value == 1).all():
        findings.notes.append(
            tr(
                "{sheet}: those marked {mark} were read as wanted, all equally.",
                sheet=sheet.shown_name,
                mark=quoted(ticks[0]),
            )
        )
        return declared or "ranks"
    if declared == "scores" or np.isnan(values).all():
        return declared or "ranks"

    lowest = np.fmin.reduce(values, axis=1)
    answered = np.flatnonzero(~np.isnan(lowest))
    lowest, some = lowest[answered], np.sort(values[answered[:_LISTS_EXAMINED]], axis=1)
    tied = (np.diff(some, axis=1) == 0).any(axis=1).mean()
    # People tied first may have been given the mean of their places.
    from_one = max((lowest == 1).mean(), (some[:, 0] == ((some == some[:, :1]).sum(axis=1) + 1) / 2).mean())
    too_high = numbers.value > values.shape[1]
    odd = numbers.value <= 0 if declared else _cannot_be_ranks(numbers.value)
    is_like_marks = from_one < _MOST or (tied > _OFTEN_TIED and too_high.mean() > _MORE_THAN_SLIPS)
    if is_like_marks and not declared and not odd.any():
        odd = too_high if too_high.any() else numbers.value == np.nanmin(lowest[lowest > 1], initial=np.inf)
    hint = None if declared else _hint_of_scores(table)
    is_like_the_other = not declared and tied > _MOST and "scores" in corrections.values.values()
    if odd.any() or hint or is_like_the_other:
        row, column = numbers.row[odd.argmax()], numbers.column[odd.argmax()]
        fixes = [Fix(tr("They are scores: higher is better"), Corrections(values={side: "scores"}))]
        advice = tr("If higher is better, add --values scores.")
        zero = tr("If they are ranks, start from 1 and leave the cell empty for someone who is not ranked.")
        if numbers.value.min() > 0:
            fixes.append(Fix(tr("They are ranks: lower is better"), Corrections(values={side: "ranks"})))
            advice, zero = words.sentences([advice, tr("If lower is better, add --values ranks.")]), ""
        if odd.any():
            doubt = tr(
                "{where}: numbers such as {text} from {name} do not look like ranks from 1 to {last}.",
                where=sheet.where(row, column),
                text=quoted(sheet.text(row, column)),
                name=table.rows.person(row),
                last=values.shape[1],
            )
        elif hint:
            doubt = tr(
                "{sheet} says {text}, so its numbers may not be ranks.", sheet=sheet.shown_name, text=quoted(hint)
            )
        else:
            doubt = tr("{sheet} has many ties, and the other table holds scores.", sheet=sheet.shown_name)
        findings.add_problem(words.sentences([doubt, tr("Are they scores?"), zero]), fixes, advice, sheets=[sheet])
    elif not declared and too_high.any():
        row, column = numbers.row[too_high.argmax()], numbers.column[too_high.argmax()]
        findings.notes.append(
            tr(
                "{where}: {name} gave a rank of {rank} among {count} people. Only the order of each person's "
                "numbers counts.",
                where=sheet.where(row, column),
                name=table.rows.person(row),
                rank=sheet.text(row, column),
                count=values.shape[1],
            )
        )
    elif not declared and tied > _MOST:
        findings.notes.append(
            tr(
                "{sheet} has many ties. It was read as ranks, with 1 the best. If higher is better, say that "
                "they are scores.",
                sheet=sheet.shown_name,
            )
        )
    return "ranks"


def _cannot_be_ranks(numbers: Floats) -> Mask:
    """Mark the numbers that cannot be ranks, which are whole or half numbers from 1.

    Nearly all are whole, so only the rest are tried as halves.
    """
    odd = numbers != np.floor(numbers)
    odd[odd] = numbers[odd] % 0.5 != 0
    return np.asarray(odd | (numbers < 1))


def _hint_of_scores(table: AnswerTable) -> str | None:
    """Return a title, a question or a label on a number which suggests that higher is better."""
    layout = table.layout
    for text, value in layout.words.items():
        is_reversed = value <= 1 if _WORST.search(key(text)) else value > 1 and _BEST.search(key(text))
        if np.isfinite(value) and is_reversed and any(map(str.isdigit, text)) and not keywords.mentions_ranks(text):
            return text
    questions = {layout.labels[at].replace(layout.columns[at].person, "") for at in table.columns_with(Role.RANK_FOR)}
    around = [*layout.titles, layout.labels[layout.name_column], *sorted(questions)[:_MOST_KEYS]]
    if table.in_header and (hint := next(filter(keywords.hints_at_scores, around), None)):
        return hint
    is_explained = any(
        keywords.mentions_ranks(text) or keywords.describes_scale(text) or _ONE_IS_BEST.search(text)
        for text in [*around, *layout.asides]
    )
    if not is_explained and (hint := next(filter(_HOW_MUCH.search, around), None)):
        return hint
    beside = [layout.labels[at] for at in layout.columns_with(Role.RANK_BESIDE)[:1]]
    keys = [*around, *beside, *layout.asides, *_unread_top(table)]
    cells = table.sheet.distinct(table.sheet.codes[table.entries.row[:_MOST_KEYS], table.entries.column[:_MOST_KEYS]])
    points = filter(_POINTS.search, [*around, *layout.asides, *(text for text in cells if text not in layout.words)])
    return next(filter(keywords.says_higher_is_better, keys), None) or next(points, None)


def _unread_top(table: AnswerTable) -> list[str]:
    """Return the first texts of the ignored columns, where a key to the numbers may stand."""
    columns = table.layout.columns_with(Role.IGNORED)[-_MOST_KEYS:]
    return table.sheet.distinct(table.sheet.codes[: table.layout.header.stop + 2, columns])
