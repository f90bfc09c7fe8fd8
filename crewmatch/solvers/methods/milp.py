"""The method `milp`: the paper's integer programme, solved by HiGHS."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from crewmatch.languages import LazyText, tr, tr_lazy
from crewmatch.model.arrays import Ints
from crewmatch.model.errors import NoPlanError
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome, Seating

_MOST_VIRTUAL_VARIABLES = 40_000  # enough for the paper's 64 chiefs: 192 stewards by 192 seats
_MOST_IN_FULL = 150_000  # variables and constraints that keep people apart, past which PuLP is slow to write them


def solve(problem: Problem, control: Control) -> Outcome | None:
    """Return the integer programme's best plan, or None if there is no plan."""
    from crewmatch.solvers.engines.integer import narrowing, pulp_highs, search  # slow to load

    seating, chief_of_column, note = _formulation(problem.seating)
    in_full = _fits_in_full(problem)
    narrowed = partial(narrowing.Narrowing, finish=pulp_highs.solve)
    outcome = search.minimise(seating, control, pulp_highs.InFull if in_full else narrowed)
    if outcome is None:
        return None
    notes = [str(note)]
    if not in_full:
        notes.append(tr("At this size, pairs were added as their reduced costs called for."))
    return replace(outcome, columns=chief_of_column[outcome.columns], notes=tuple(notes))


def has_lp_file(problem: Problem) -> bool:
    """Whether the model is small enough to write down, and the head count allows one at all."""
    try:
        return _fits_in_full(problem) and problem.floor is not None
    except NoPlanError:
        return False


def lp_file(problem: Problem) -> bytes:
    """Return the model that `milp` solves first, in the LP format that other solvers read."""
    from crewmatch.solvers.engines.integer import programme, pulp_highs

    seating, _, note = _formulation(problem.seating)
    whole = programme.from_seating(seating)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.lp")
        pulp_highs.write(pulp_highs.InFull(whole).task(whole.costs[0]), Control())[0].writeLP(str(path))
        model = path.read_text()
    meaning = "the number of moves" if problem.seeks_fewest_moves else f"{1 / problem.unit:g} times the objective"
    comments = [
        note.message,  # in English, as not every solver reads more than ASCII
        "x_i_j is 1 if steward i takes column j, counting those present. The last column is the reserve.",
        f"Stewards who stay together share one i. The cost is {meaning}.",
    ]
    return "".join([*(f"\\ {comment}\n" for comment in comments), model]).encode()


def _fits_in_full(problem: Problem) -> bool:
    """Whether the programme is small enough to be written with every pair."""
    return (len(problem.stewards) + len(problem.seating.apart)) * len(problem.chiefs) <= _MOST_IN_FULL


def _formulation(seating: Seating) -> tuple[Seating, Ints, LazyText]:
    """Return the seating to solve, the original column for each of its columns, and a note on its form.

    It has a column for each seat, the paper's virtual chief, where that is practical, and else one for each chief.
    """
    chiefs = len(seating.low) - 1
    seats = np.minimum(seating.high[:-1], len(seating.allowed))
    if not seating.is_flow or len(seating.allowed) * seats.sum() > _MOST_VIRTUAL_VARIABLES:
        return (
            seating,
            np.arange(chiefs + 1),
            tr_lazy("The programme has a capacity for each chief, not virtual chiefs."),
        )
    owner = np.repeat(np.arange(chiefs), seats)
    required = np.arange(len(owner)) - (seats.cumsum() - seats)[owner] < seating.low[owner]
    column = np.append(owner, chiefs)
    virtual = Seating(
        aims=tuple(replace(aim, cost=aim.cost[:, column]) for aim in seating.aims),
        allowed=seating.allowed[:, column],
        low=np.append(required, seating.low[-1]),
        high=np.append(np.ones_like(owner), seating.high[-1]),
    )
    return virtual, column, tr_lazy("The programme has a virtual chief for each seat, as in the paper.")
