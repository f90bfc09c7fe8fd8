"""Proving one aim's optimum among whole teams, as `narrowing` does among pairs."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer import team_relaxation, teams
from crewmatch.solvers.engines.integer.constraints import Constraint, Constraints
from crewmatch.solvers.engines.integer.programme import Result, Task
from crewmatch.solvers.engines.integer.team_relaxation import Partition, Priced
from crewmatch.solvers.engines.integer.teams import Teams

# For each column on average, in turn. The first nearly always hold a good plan, and more than the last swamp a solver.
_TEAMS_TO_SEARCH = (8, 24, 72, 216, 648)
_KNOWN_TO_SEARCH = 12  # likewise, of the relaxation's own teams, which about half the time hold the best plan
_LISTED_FOR_EACH_SEARCHED = 3  # as some columns have many more cheap teams than others
_MOST_BYTES = 100_000_000  # for a list of teams, at one for each team and row. A few copies are made


def minimise(
    partition: Partition,
    row_duals: Floats,
    best: Mask | None,
    finish: Callable[[Task, Control], Result],
    control: Control,
) -> Result:
    """Find the cheapest plan by choosing among whole teams, starting from a guess at each row's dual.

    It ends unfinished on a stop, or if too many teams could matter.
    """
    cost, step, bound = partition.cost, partition.step, -np.inf
    # With no plan yet, a bound above what the dearest could cost proves that there is none.
    to_beat = int(cost.max(axis=1).sum()) + step if best is None else int(cost[best].sum())

    def search(listed: Teams) -> Result:
        """Look among these teams for a plan that beats the best so far, and keep it if there is one."""
        nonlocal best, to_beat
        task, slots = _task(partition, listed, to_beat - step)
        result = finish(task, control)
        if result.chosen is not None:
            best = _pairs_of_teams(listed[result.chosen.ravel()[slots]], cost.shape[1])
            to_beat = int(cost[best].sum())
        return result

    with suppress(StoppedError):
        priced = team_relaxation.solve(partition, row_duals, to_beat - step, control)
        bound = priced.bound
        # By a head count nearly all known teams tie, and sorting them takes as long as finding better ones.
        if bound <= to_beat - step and not partition.counts_people and len(priced.teams):
            known = team_relaxation.likeliest_known(partition, priced, control)
            search(known[np.arange(min(_KNOWN_TO_SEARCH * len(priced.least), len(known)))])
        blurred: tuple[Partition, Priced] | None = None
        for count in _TEAMS_TO_SEARCH:
            if bound > to_beat - step or count * _LISTED_FOR_EACH_SEARCHED * cost.size > _MOST_BYTES:
                break
            listed, outside = _shortlist(partition, priced, count, to_beat - step - priced.bound, control)
            result = search(listed)
            bound = max(bound, min(np.inf if result.finished else result.bound, outside, to_beat))
            if not result.finished:
                break
            # Where more teams tie than the list holds, they seldom fit together, so blurred costs pick among them.
            full_of_ties = outside < priced.bound + step / 2
            if full_of_ties and bound <= to_beat - step:
                blurred = blurred or team_relaxation.with_ties_broken(partition, priced, control)
                search(_shortlist(*blurred, count, np.inf, control)[0])
    return Result(True, best, to_beat) if bound > to_beat - step else Result(False, best, bound)


def _shortlist(partition: Partition, priced: Priced, count: int, room: float, control: Control) -> tuple[Teams, float]:
    """Return the teams that add least to the bound, and the least that a plan with any other team costs."""
    listed, others = teams.cheapest(
        partition.programme, partition.tallies, priced.prices, count * _LISTED_FOR_EACH_SEARCHED, control
    )
    listed = (priced.teams + listed).distinct()
    extra = listed.sums(priced.prices) - priced.least[listed.columns]
    order = np.argsort(extra, kind="stable")
    kept, left = np.split(order, [min(count * len(others), int(np.count_nonzero(extra <= room)))])
    return listed[kept], priced.bound + min(extra[left].min(initial=np.inf), (others - priced.least).min())


def _task(partition: Partition, listed: Teams, most: int) -> tuple[Task, Ints]:
    """Return the integer task of choosing among the listed teams, and the slot of each team in it.

    There is a line of slots for each column, with one for each of its teams, and then a line for each row
    of the programme: its first slot is for being in a team, and its second for being in reserve.
    """
    height, width = len(partition.cost), partition.cost.shape[1] - 1
    counts = np.bincount(listed.columns, minlength=width)
    pairs = np.arange(max(counts.max(), 2)) < np.append(counts, 1 + partition.programme.allowed[:, -1])[:, None]
    slots = np.zeros(len(listed), dtype=np.int64)
    slots[np.argsort(listed.columns, kind="stable")] = np.flatnonzero(pairs[:width])
    in_reserve = (width + np.arange(height)) * pairs.shape[1] + 1

    def by_slot(by_pair: Ints | Floats) -> Ints:
        """Convert values by pair into values by slot, adding up each team's."""
        values = np.zeros(pairs.shape, dtype=np.int64)
        values.ravel()[slots], values.ravel()[in_reserve] = listed.sums(by_pair), by_pair[:, -1]
        return values

    def limited(values: Ints, low: float, high: float) -> Constraint:
        """Return the constraint that the chosen slots' values add up to between `low` and `high`."""
        return Constraint(np.flatnonzero(values), values[values != 0], low, high)

    cost, shared = by_slot(partition.cost), partition.shared
    places = (np.append(slots[listed.members[:, row]], in_reserve[row]) for row in range(height))
    rules = [
        *(Constraint(each, np.ones_like(each), 1, 1) for each in places),
        *map(limited, map(by_slot, partition.shared_weights()), shared.low, shared.high),
        limited(cost, -np.inf, most),
    ]
    return Task(cost, pairs, Constraints.of(rules)), slots


def _pairs_of_teams(chosen: Teams, width: int) -> Mask:
    """Mark the pairs that a choice of teams uses, with everyone else in reserve: rows by columns."""
    pairs = np.zeros((chosen.members.shape[1], width), dtype=bool)
    pairs[:, chosen.columns] = chosen.members.T
    pairs[:, -1] = ~pairs.any(axis=1)
    return pairs
