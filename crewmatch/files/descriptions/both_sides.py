"""One form for both sides. A role question, or else the staff list, says whose each row is."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from crewmatch.files import labels
from crewmatch.files.description import IGNORED, NAME_IN_HEADER, Column, Description, Role, filled_down
from crewmatch.files.descriptions.axes import Candidate
from crewmatch.files.descriptions.crews import Crews, against_crews
from crewmatch.files.descriptions.glance import Glance
from crewmatch.files.descriptions.guess import Guess
from crewmatch.files.descriptions.identity import searchable
from crewmatch.files.descriptions.pairing import pairings_of
from crewmatch.files.tables.fields import is_no, is_yes
from crewmatch.files.tables.staff_columns import heads_jobs, role_named
from crewmatch.model.rules import SIDES, Side, other_side

_MOST_ROLES = 8
_ROWS_TO_JUDGE_BY = 200


@dataclass(frozen=True)
class Form:
    halves: Mapping[Side, Guess]  # each as if that side's rows were a table of their own
    description: Description


def as_one_form(candidate: Candidate, crews: Crews | None) -> Form | None:
    glance = candidate.glances[0]
    if not candidate.may_be("both"):
        return None
    column, sides = _role_question(candidate, glance) or (None, {})
    if column is not None:
        return _form(candidate, glance, crews, column, sides, is_role_question=True)
    for axis in candidate.axes(crews.words) if crews else ():
        if crews and axis.glance is glance and axis.column is not None:
            texts = glance.sheet.distinct(glance.sheet.codes[:, axis.column])
            on = {side: crews.known[side].among(texts) for side in SIDES}
            sides = {
                text: side for side in SIDES for at, text in enumerate(texts) if on[side][at] > on[other_side(side)][at]
            }
            if form := _form(candidate, glance, crews, axis.column, sides, is_role_question=False):
                return form
    return None


def as_form_with_job_titles(candidate: Candidate) -> Form | None:
    """For roles in a depot's own words. A trial split finds the layout, and the manager is asked what each means."""
    glance = candidate.glances[0]
    for column in glance.outer_columns if candidate.may_be("both") else ():
        heading, *jobs = glance.texts(column, most=_ROWS_TO_JUDGE_BY) or [""]
        if column in candidate.override.columns or not heads_jobs(heading):
            continue
        titles = [title for title, _ in Counter(jobs).most_common(_MOST_ROLES)]
        plain = _meanings(titles, heading) | dict(candidate.override.sides)
        with_commonest = (pair for pair in permutations(titles, 2) if titles[0] in pair)
        for stewards, chiefs in with_commonest:
            trial: dict[str, Side] = {stewards: "steward", chiefs: "chief"}
            if form := _form(candidate, glance, None, column, trial | plain, is_role_question=True):
                return replace(form, description=replace(form.description, sides=plain))
    return None


def _role_question(candidate: Candidate, glance: Glance) -> tuple[int, dict[str, Side]] | None:
    """Its column, and what those of its answers mean that are plain."""
    said = candidate.override.columns
    chosen = [at for at, column in said.items() if column.role is Role.SIDE]
    for column in chosen or [at for at in glance.outer_columns if at not in said]:
        top = [text[:120] for text in glance.texts(column, most=6)]
        if not chosen and not any(map(role_named, top)):
            continue
        texts = glance.sheet.distinct(glance.sheet.codes[:, column])
        if len(texts) > _MOST_ROLES + len(glance.top_rows[:3]) and not chosen:
            continue
        sides = _meanings(texts, top[0] if top else "") | dict(candidate.override.sides)
        if chosen or set(sides.values()) == set(SIDES):
            return column, sides
    return None


def _meanings(texts: list[str], heading: str) -> dict[str, Side]:
    asked = labels.side_named(heading)
    sides = {text: side for text in texts if text != heading and not text[-1].isdigit() and (side := role_named(text))}
    if asked and not sides:  # 'Are you a chief?'
        return {text: asked if is_yes(text) else other_side(asked) for text in texts if is_yes(text) or is_no(text)}
    return sides


def _form(
    candidate: Candidate,
    glance: Glance,
    crews: Crews | None,
    column: int,
    sides: dict[str, Side],
    is_role_question: bool,
) -> Form | None:
    sheet = glance.sheet
    codes = {side: [code for code, text in enumerate(sheet.texts.all) if sides.get(text) == side] for side in SIDES}
    start = candidate.override.header.stop if candidate.override.header else 0  # each half keeps the whole header
    said = sheet.codes[start:, column]
    # Merged cells leave each role only at the top of its group.
    fills_down = is_role_question and all(np.isin(said, codes[side]).sum() == 1 for side in SIDES)
    if fills_down:
        said = np.where(sheet.codes[start:].any(axis=1), filled_down(said, said == 0), 0)
    rows = {side: start + np.flatnonzero(np.isin(said, codes[side])) for side in SIDES}
    if not all(map(len, rows.values())):
        return None
    top = np.arange(min(rows[side][0] for side in SIDES))
    asked = {column: Column(Role.SIDE)} if is_role_question else {}
    override = replace(candidate.override, turned=sheet.turned, columns={**asked, **candidate.override.columns})

    def half(side: Side) -> Candidate:
        part = replace(sheet, codes=sheet.codes[np.append(top, rows[side])])
        return Candidate(part.turn() if part.turned else part, replace(override, whose=side))

    halves = _halves({side: half(side) for side in SIDES}, crews)
    if halves is None or not any(guess.matched for guess in halves.values()):
        return None
    if not is_role_question and not all(guess.body.filled[list(guess.answers)].any() for guess in halves.values()):
        return None
    parts = {side: guess.description(side) for side, guess in halves.items()}
    header = max((part.header for part in parts.values()), key=len)
    columns = tuple(_joined(at, halves, parts) for at in range(sheet.codes.shape[1]))
    words = {**parts["chief"].words, **parts["steward"].words}
    merged = replace(parts["chief"], sheet=sheet, header=header, columns=columns, whose="both", words=words)
    return Form(halves, replace(merged, sides=sides if is_role_question else {}, roles_fill_down=fills_down))


def _halves(parts: Mapping[Side, Candidate], crews: Crews | None) -> dict[Side, Guess] | None:
    if crews:
        found = [against_crews(parts[side], crews, side, {}) for side in SIDES]
        return dict(filter(None, found)) if all(found) else None
    chiefs, stewards = (searchable(part.sheet.distinct(part.glances[0].codes)) for part in parts.values())
    for lenient in (False, True):
        if pairings := pairings_of(parts["chief"], parts["steward"], (chiefs, stewards), lenient):
            return dict(zip(SIDES, max(pairings, key=lambda pair: pair[0].fit + pair[1].fit), strict=True))
    return None


def _joined(at: int, halves: Mapping[Side, Guess], parts: Mapping[Side, Description]) -> Column:
    """A column's role is the one that it has for the side that fills it in."""

    def claim(side: Side) -> tuple[bool, ...]:
        column, guess = parts[side].columns[at], halves[side]
        if column.role in NAME_IN_HEADER:
            is_among_them = any(guess.body.filled[near] for near in (at - 1, at + 1) if near in guess.answers)
            return True, column.person in guess.body.frame.others, bool(guess.body.filled[at]), is_among_them
        return column != IGNORED, False, bool(guess.body.filled[at]), column.role is Role.LIST

    side = max(SIDES, key=claim)
    column = parts[side].columns[at]
    return replace(column, asked_of=side) if column.role in NAME_IN_HEADER else column
