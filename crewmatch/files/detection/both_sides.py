"""Detect one form that both chiefs and stewards answered.

A role question, or else the staff list, says whose each row is.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.detection.candidates import CandidateSheet
from crewmatch.files.detection.identity_columns import searchable
from crewmatch.files.detection.known_sides import KnownSides, fit_to_known_sides
from crewmatch.files.detection.sheet_pairing import ABOUT_AS_GOOD, pairings_of
from crewmatch.files.detection.sheet_sample import SheetSample
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.job_titles import is_job_header, side_of_job_title
from crewmatch.files.keywords import is_no, is_yes
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import IGNORED, IN_ORDER, NAME_IN_HEADER, Column, Layout, Role, filled_down
from crewmatch.model.rules import SIDES, Side, other_side

_MOST_ROLES = 8
_ROWS_TO_JUDGE_BY = 200
# 'Are you happy with your chief?' names a side, but its Yes and No say nothing of who is one.
_NO_ROLE_QUESTION = re.compile(
    r"\b(?:would|like|want|happy|has|did|ever|your (?:\w+ )?(?:chief|steward))|[愿想换过]|满意|希望|告知|服从",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class BothSidesForm:
    """A sheet that both sides answered: a guess for each side's rows, and the layout of the whole."""

    halves: Mapping[Side, TableGuess]  # each as if that side's rows were a table of their own
    layout: Layout


def detect_both_sides_form(candidate: CandidateSheet, known_sides: KnownSides | None) -> BothSidesForm | None:
    """Try a sheet as a form for both sides, split by a role question or by who is known. None if it is not one."""
    sample = candidate.samples[0]
    if not candidate.may_be("both"):
        return None
    column, sides = _find_role_question(candidate, sample) or (None, {})
    if column is not None:
        return _split_by_side(candidate, sample, known_sides, column, sides, is_role_question=True)
    who_columns = candidate.who_columns(known_sides.words) if known_sides else []
    forms = []
    # 'Who would you like?' also names both sides, and may stand before 'Your name'.
    for who_column in sorted(who_columns, key=lambda each: any(map(keywords.asks_for_wishes, each.headings))):
        if known_sides and who_column.sample is sample and who_column.column is not None:
            texts = sample.sheet.distinct(sample.sheet.codes[:, who_column.column])
            sides = _sides_of_people(texts, known_sides.known)
            if not sides and len(texts) <= _ROWS_TO_JUDGE_BY:  # the list may write every name another way
                sides = _sides_of_people(texts, {side: known.leniently for side, known in known_sides.known.items()})
            if form := _split_by_side(candidate, sample, known_sides, who_column.column, sides, is_role_question=False):
                forms.append(form)
                if not form.layout.columns_with(Role.RANK_BESIDE):
                    break
    # With a row for each pair both columns name both sides. The first counts, unless only another gives rankings.
    return max(forms, key=lambda form: _are_ranked_pairs(form.halves.values()), default=None)


def _sides_of_people(texts: list[str], known: Mapping[Side, KnownPeople]) -> dict[str, Side]:
    """Map each text that names someone on just one side to that side."""
    on = {side: known[side].contains_each(texts) for side in SIDES}
    return {text: side for side in SIDES for at, text in enumerate(texts) if on[side][at] > on[other_side(side)][at]}


def detect_form_with_job_titles(candidate: CandidateSheet) -> BothSidesForm | None:
    """Try a sheet as a form for both sides whose roles are the depot's own job titles.

    A trial split finds the layout, and the manager is asked what each means.
    """
    sample = candidate.samples[0]
    for column in sample.outer_columns if candidate.may_be("both") else ():
        heading, *jobs = sample.texts(column, most=_ROWS_TO_JUDGE_BY) or [""]
        if column in candidate.override.columns or not is_job_header(heading):
            continue
        titles = [title for title, _ in Counter(jobs).most_common(_MOST_ROLES)]
        plain = _sides_of_answers(titles, heading) | dict(candidate.override.sides)
        with_commonest = (pair for pair in permutations(titles, 2) if titles[0] in pair)
        for stewards, chiefs in with_commonest:
            trial: dict[str, Side] = {stewards: "steward", chiefs: "chief"}
            if form := _split_by_side(candidate, sample, None, column, trial | plain, is_role_question=True):
                return replace(form, layout=replace(form.layout, sides=plain))
    return None


def _find_role_question(candidate: CandidateSheet, sample: SheetSample) -> tuple[int, dict[str, Side]] | None:
    """Return the column that asks for each respondent's role, and the side that each plain answer means."""
    said = candidate.override.columns
    chosen = [at for at, column in said.items() if column.role is Role.SIDE]
    for column in chosen or [at for at in sample.outer_columns if at not in said]:
        top = [text[:120] for text in sample.texts(column, most=6)]
        if not chosen and not any(map(side_of_job_title, top)):
            continue
        texts = sample.sheet.distinct(sample.sheet.codes[:, column])
        if len(texts) > _MOST_ROLES + len(sample.top_rows[:3]) and not chosen:
            continue
        sides = _sides_of_answers(texts, top[0] if top else "") | dict(candidate.override.sides)
        if chosen or set(sides.values()) == set(SIDES):
            return column, sides
    return None


def _sides_of_answers(texts: list[str], heading: str) -> dict[str, Side]:
    """Map the answers to a role question to sides, leaving out those that are unclear."""
    asked = keywords.side_named(heading)
    sides = {
        text: side for text in texts if text != heading and not text[-1].isdigit() and (side := side_of_job_title(text))
    }
    if asked and not sides and not _NO_ROLE_QUESTION.search(heading):  # 'Are you a chief?'
        return {text: asked if is_yes(text) else other_side(asked) for text in texts if is_yes(text) or is_no(text)}
    return sides


def _split_by_side(
    candidate: CandidateSheet,
    sample: SheetSample,
    known_sides: KnownSides | None,
    column: int,
    sides: dict[str, Side],
    is_role_question: bool,
) -> BothSidesForm | None:
    """Split the rows by the side that `column` gives, detect each half, and join the two layouts."""
    sheet = sample.sheet
    codes = {side: [code for code, text in enumerate(sheet.texts.all) if sides.get(text) == side] for side in SIDES}
    start = candidate.override.header.stop if candidate.override.header else 0  # each half keeps the whole header
    said = sheet.codes[start:, column]
    # Merged cells leave each role only at the top of its group.
    fills_down = is_role_question and all(np.isin(said, codes[side]).sum() == 1 for side in SIDES)
    is_filled = sheet.codes[start:].any(axis=1)
    if fills_down or 3 * np.count_nonzero(said[is_filled]) <= 2 * is_filled.sum():  # or of each person's rows
        said = np.where(is_filled, filled_down(said, said == 0), 0)
    rows = {side: start + np.flatnonzero(np.isin(said, codes[side])) for side in SIDES}
    if not all(map(len, rows.values())):
        return None
    top = np.arange(min(rows[side][0] for side in SIDES))
    asked = {column: Column(Role.SIDE)} if is_role_question else {}
    override = replace(candidate.override, turned=sheet.turned, columns={**asked, **candidate.override.columns})

    def half(side: Side) -> CandidateSheet:
        part = replace(sheet, codes=sheet.codes[np.append(top, rows[side])])
        return CandidateSheet(part.turn() if part.turned else part, replace(override, whose=side))

    halves = _guess_halves({side: half(side) for side in SIDES}, known_sides)
    if halves is None or not any(guess.matched for guess in halves.values()):
        return None
    if not is_role_question and not all(guess.body.filled[list(guess.answers)].any() for guess in halves.values()):
        return None
    parts = {side: guess.to_layout(side) for side, guess in halves.items()}
    header = max((part.header for part in parts.values()), key=len)
    columns = tuple(_merged_column(at, halves, parts) for at in range(sheet.codes.shape[1]))
    words = {**parts["chief"].words, **parts["steward"].words}
    merged = replace(parts["chief"], sheet=sheet, header=header, columns=columns, whose="both", words=words)
    return BothSidesForm(halves, replace(merged, sides=sides if is_role_question else {}, roles_fill_down=fills_down))


def _guess_halves(
    parts: Mapping[Side, CandidateSheet], known_sides: KnownSides | None
) -> dict[Side, TableGuess] | None:
    """Guess the table in each side's rows, or return None if either does not fit."""
    if known_sides:
        found = [fit_to_known_sides(parts[side], known_sides, side, {}) for side in SIDES]
        return dict(filter(None, found)) if all(found) else None
    chiefs, stewards = (searchable(part.sheet.distinct(part.samples[0].codes)) for part in parts.values())
    for lenient in (False, True):
        if pairings := pairings_of(parts["chief"], parts["steward"], (chiefs, stewards), lenient):
            fits = {pair: pair[0].fit + pair[1].fit for pair in pairings}
            close = [pair for pair in pairings if fits[pair] >= ABOUT_AS_GOOD * max(fits.values())]
            # With a row for each pair, the two columns of names fit about as well either way round.
            best = max(close, key=lambda pair: (_are_ranked_pairs(pair), fits[pair]))
            return dict(zip(SIDES, best, strict=True))
    return None


def _are_ranked_pairs(halves: Iterable[TableGuess]) -> bool:
    """Whether both sides have a row for each pair, and each person's rows stand together and are a plain ranking."""

    def is_ranked_pairs(guess: TableGuess) -> bool:
        ranks, people = guess.columns_with(Role.RANK_BESIDE), guess.body.people[guess.body.people > 0]
        if not (guess.is_row_per_pair and ranks) or keywords.mentions_scores(guess.body.labels[ranks[0]]):
            return False
        return guess.rank_likeness.is_strict and int(np.count_nonzero(np.diff(people))) < len(np.unique(people))

    return all(map(is_ranked_pairs, halves))


def _merged_column(at: int, halves: Mapping[Side, TableGuess], parts: Mapping[Side, Layout]) -> Column:
    """Return a column's role in the whole form, which is the one that it has for the side that fills it in."""

    def claim(side: Side) -> tuple[bool, ...]:
        column, guess = parts[side].columns[at], halves[side]
        if column.role in NAME_IN_HEADER:
            is_among_them = any(guess.body.filled[near] for near in (at - 1, at + 1) if near in guess.answers)
            return True, column.person in guess.others, bool(guess.body.filled[at]), is_among_them
        return column != IGNORED, False, bool(guess.body.filled[at]), column.role is Role.LIST

    # Where both fill it in, a half that recognised fewer of the choices has counted its places wrongly.
    side = max(SIDES, key=lambda each: (claim(each), len(parts[each].columns_with(*IN_ORDER))))
    column = parts[side].columns[at]
    return replace(column, asked_of=side) if column.role in NAME_IN_HEADER else column
