"""The relaxation in which each column takes a mix of whole teams, solved by column generation.

Shares of people can meet an average that no real team of them does, so this bound is far above that of pairs.
It is Lagrangian too: worked out from the duals and over all teams, it holds however loosely HiGHS solved.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.integer import linear, teams
from crewmatch.solvers.engines.integer.constraints import Constraints
from crewmatch.solvers.engines.integer.programme import Programme, cost_step
from crewmatch.solvers.engines.integer.tallies import Tallies
from crewmatch.solvers.engines.integer.teams import Teams

_MOST_HEADS = 10  # that one pair could cost, if the aim is a head count
_TEAMS_A_ROUND = 12  # for each column. More save few rounds, and slow each one
_LIKELY_ROWS = 32  # for each column in a quick look for teams, which so takes about a tenth of the time
_MOST_ROUNDS = 200  # several times what trial depots took
_STEPS_BETWEEN_CHECKS = 1_500  # of the simplex method, at first
_MOST_STEPS_BETWEEN_CHECKS = 12_000  # a few seconds' worth. Each pause loses ground, so short stretches may never end
_MOST_KNOWN_TIES = 50  # for each column. Sorting more takes longer than finding better teams
_FIRST_RADIUS = 0.04  # of the dearest pair's cost: how far a row's dual may stray at first
_MOST_RADIUS = 1_000  # times the dearest plan's cost, which true duals stay far below
_BLUR = 1_000  # the different amounts that may be added to a pair's cost, so that few teams still tie
_BLURS_IN_A_STEP = 8  # so that blurring seldom outweighs a true difference
_BLURRED_RADIUS = _BLUR / 2  # a row takes one of its least blurred pairs, so its dual moves little
# HiGHS takes 1e20 for infinite, and can crash beyond it. Capping its costs cannot make a bound wrong, as the bound is
# worked out here.
_LARGEST_COST = 1e15
_KNOWN_RADIUS = _BLUR * 20  # wide enough not to bind, as among the known teams there is only one round
_DUAL, _PRIMAL = 1, 4  # HiGHS's numbers for the simplex methods


@dataclass(frozen=True)
class Partition:
    """A programme restated as set partitioning: choose a whole team for each column, and the rows in reserve."""

    programme: Programme
    tallies: Tallies
    cost: Ints  # rows by columns
    shared: Constraints  # all the rules that a valid team for each column does not meet by itself
    discounts: Floats | float = 0  # by pair: what the relaxation over pairs gave for helping to meet the rules
    is_blurred_count: bool = False  # whether its costs are a head count with a little added by lot

    @cached_property
    def step(self) -> int:
        """The least by which two plans' costs can differ."""
        return cost_step(self.cost)

    @property
    def counts_people(self) -> bool:
        """Whether its costs look like a head count, by which very many teams tie."""
        return bool(self.cost.max() <= _MOST_HEADS * self.step)

    def shared_weights(self) -> Iterator[Floats]:
        """Yield each shared constraint's weights, as rows by columns."""
        for each in self.shared:
            yield np.bincount(each.pairs, each.weights, self.cost.size).astype(float).reshape(self.cost.shape)


@dataclass(frozen=True)
class Priced:
    """A lower bound from one set of duals, with the prices and the cheap teams that go with it.

    A plan costs at least `bound`, plus what each of its teams' `prices` add up to above its column's `least`.
    """

    bound: float
    prices: Floats  # rows by columns. A pair in the reserve adds its price too, if that is above 0
    least: Floats  # for each column but the reserve, the lowest price of any team
    teams: Teams  # some that are cheap at these prices
    row_duals: Floats  # one for each row
    duals: Floats  # one for each shared constraint


def solve(partition: Partition, row_duals: Floats, to_beat: float, control: Control) -> Priced:
    """Solve the relaxation over whole teams from a guess at each row's dual, and return its best bound.

    It ends early once the bound is above `to_beat`, or on a stop if it has a bound by then.
    """
    start = _price_teams(partition, row_duals, np.zeros(len(partition.shared)), control)
    return _generate_teams(partition, start, _FIRST_RADIUS * max(int(partition.cost.max()), 1), to_beat, control)


def likeliest_known(partition: Partition, solved: Priced, control: Control) -> Teams:
    """Return the known teams that a plan at the bound could use, with those likeliest to fit together first.

    Where countless teams tie, any few of them seldom fit together. The cheapest by slightly blurred costs mostly do.
    """
    known = solved.teams
    known = known[known.sums(solved.prices) - solved.least[known.columns] < partition.step]
    if len(known) > _MOST_KNOWN_TIES * len(solved.least):
        return known
    blurred, scale = _blurred(partition)
    master = _Master(blurred)
    master.confine_duals(solved.row_duals * scale, _KNOWN_RADIUS)
    master.add(known)
    if (solution := master.run(control)) is None:
        return known
    row_duals, least, duals = solution
    prices = blurred.cost - blurred.shared.priced(duals, blurred.cost.shape)[1] - row_duals[:, None]
    return known[np.argsort(known.sums(prices) - least[known.columns], kind="stable")]


def with_ties_broken(partition: Partition, solved: Priced, control: Control) -> tuple[Partition, Priced]:
    """Return the partition with slightly blurred costs, and its solution over all teams, known or not.

    That proves nothing about the true costs.
    """
    blurred, scale = _blurred(partition)
    start = _price_teams(blurred, solved.row_duals * scale, solved.duals * scale, control)
    return blurred, _generate_teams(blurred, start, _BLURRED_RADIUS, np.inf, control)


def _blurred(partition: Partition) -> tuple[Partition, float]:
    """Return the partition with its costs scaled up and a little noise added to break ties, and that scale."""
    step, in_a_step = partition.step, _BLUR * _BLURS_IN_A_STEP
    cost = partition.cost // step * in_a_step + np.random.default_rng(1).integers(_BLUR, size=partition.cost.shape)
    scale = in_a_step / step
    discounts = partition.discounts * scale
    return replace(partition, cost=cost, discounts=discounts, is_blurred_count=partition.counts_people), scale


def _generate_teams(partition: Partition, best: Priced, dual_radius: float, to_beat: float, control: Control) -> Priced:
    """Run column generation: add teams until none would help, and return the best bound found.

    The duals' radius doubles whenever it is all that holds them back.
    Most rounds look only among each column's likely rows. Only a look among all rows gives a bound.
    """
    master = _Master(partition)
    most_radius = _MOST_RADIUS * float(partition.cost.max(axis=1).sum() + 1)
    master.confine_duals(best.row_duals, dual_radius)
    master.add(best.teams)
    with suppress(StoppedError):
        for _ in range(_MOST_ROUNDS):
            if best.bound > to_beat or (solution := master.run(control)) is None:
                break
            row_duals, least, duals = solution
            is_confined = master.is_confined()
            priced = _price_teams(partition, row_duals, duals, control, master.teams)
            if priced.bound > to_beat or (_is_settled(priced, least) and not is_confined):
                priced = _price_teams(partition, row_duals, duals, control)
                best = max(priced, best, key=lambda each: each.bound)
            # Near misses come too, as the next round's duals would ask for them.
            useful = priced.teams.sums(priced.prices) < least[priced.teams.columns] + dual_radius
            if _is_settled(priced, least) or not master.add(priced.teams[useful]):
                if not is_confined or 2 * dual_radius > most_radius:
                    break
                dual_radius *= 2
                master.confine_duals(row_duals, dual_radius)
    return replace(best, teams=master.teams)


def _is_settled(priced: Priced, least: Floats) -> bool:
    """Whether the listed teams could hardly lower the master's optimum, given its duals of the columns."""
    cheapest = least.copy()
    np.minimum.at(cheapest, priced.teams.columns, priced.teams.sums(priced.prices))
    return bool((least - cheapest).sum() < linear.NOT_WORTH_A_ROUND)


def _likely_pairs(partition: Partition, prices: Floats, known: Teams) -> Mask:
    """Pick the rows that each column is likeliest to want: those of its cheapest known teams, and other cheap ones."""
    teams, rows = known.seats
    cheapest_with = np.full(prices.shape, np.inf)
    np.minimum.at(cheapest_with, (rows, known.columns[teams]), known.sums(prices)[teams])
    likely = partition.programme.wanted.copy()
    for appeal in cheapest_with, prices - partition.discounts:
        cutoff = np.sort(appeal, axis=0)[: _LIKELY_ROWS // 2][-1]
        likely |= (appeal <= cutoff) & np.isfinite(appeal)
    likely[:, -1] = True
    return likely


def _price_teams(
    partition: Partition, row_duals: Floats, duals: Floats, control: Control, known: Teams | None = None
) -> Priced:
    """Return the cheapest teams at these duals, with the lower bound that the duals prove.

    Given the `known` teams, it looks only among each column's likely rows, and its bound is then no bound.
    """
    cost, programme = partition.cost, partition.programme
    constant, discounts = partition.shared.priced(duals, cost.shape)
    # Ties are drawn by lot, or every column would list the same few rows. Lower prices keep the bound valid.
    lots = np.random.default_rng(0 if known is None else len(known)).random(cost.shape) * linear.NOISE
    prices = np.where(programme.allowed, cost - discounts - row_duals[:, None] - lots, np.inf)
    offered = prices if known is None else np.where(_likely_pairs(partition, prices, known), prices, np.inf)
    listed, least = teams.cheapest(programme, partition.tallies, offered, _TEAMS_A_ROUND, control)
    np.minimum.at(least, listed.columns, listed.sums(prices))
    terms = np.concatenate([[constant], row_duals, least, np.minimum(prices[:, -1], 0)])
    rounding = linear.rounding(np.abs(terms[np.isfinite(terms)]).sum())
    return Priced(float(terms.sum() - rounding), prices, least, listed, row_duals, duals)


class _Master:
    """The master problem of column generation: a linear programme in HiGHS over the teams listed so far.

    Its rows in HiGHS are the programme's rows, the teams' columns and the shared constraints.

    Its first variables let a row be used too little or too much at a price, which keeps the duals from swinging.
    """

    def __init__(self, partition: Partition) -> None:
        cost, shared = partition.cost, partition.shared
        self._partition, self._weights = partition, list(partition.shared_weights())
        self._height, self._width = height, width = len(cost), cost.shape[1] - 1
        self.teams = Teams(np.zeros(0, dtype=np.int64), np.zeros((0, height), dtype=bool))
        self._written: set[tuple[int, bytes]] = set()
        ones = np.ones(height + width)
        self._highs = linear.new_model(np.append(ones, shared.low), np.append(ones, shared.high))
        # New teams leave the last solution feasible, which suits the primal method. The dual is quicker in one case.
        self._highs.setOptionValue("simplex_strategy", _DUAL if partition.is_blurred_count else _PRIMAL)
        rows = np.arange(height)
        for sign in 1, -1:
            self._write(np.zeros(height), rows, rows, np.full(height, sign))
        # A column may go without a team, for more than any plan costs, until it has some that fit.
        dear = np.full(width, cost.max(axis=1).sum() + 1)
        self._write(dear, np.arange(width), height + np.arange(width), np.ones(width))
        resting = np.flatnonzero(partition.programme.allowed[:, -1])
        self._write_teams(Teams(np.full(len(resting), width), resting[:, None] == rows))

    def confine_duals(self, row_duals: Floats, dual_radius: float) -> None:
        """Keep each row's dual within `dual_radius` of its value in `row_duals`."""
        costs = np.append(row_duals + dual_radius, dual_radius - row_duals).clip(-_LARGEST_COST, _LARGEST_COST)
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def is_confined(self) -> bool:
        """Whether the radius held back some dual in the last solution."""
        return bool(sum(self._highs.getSolution().col_value[: 2 * self._height]) > linear.NOISE)

    def add(self, listed: Teams) -> bool:
        """Add those of the teams that are new, and return whether there were any."""
        keys = listed.keys()
        new = listed[np.array([key not in self._written for key in keys], dtype=bool)]
        self._written.update(keys)
        self.teams += new
        self._write_teams(new)
        return len(new) > 0

    def run(self, control: Control) -> tuple[Floats, Floats, Floats] | None:
        """Solve, and return the duals of the three kinds of row, or None if HiGHS fails: any bound so far stands."""
        steps = _STEPS_BETWEEN_CHECKS
        while not control.should_stop():
            self._highs.setOptionValue("simplex_iteration_limit", steps)
            self._highs.run()
            steps = min(2 * steps, _MOST_STEPS_BETWEEN_CHECKS)
            status = self._highs.getModelStatus()
            if status == linear.Status.kOptimal:
                duals = np.array(self._highs.getSolution().row_dual)
                row_duals, least, shared = np.split(duals, [self._height, self._height + self._width])
                return row_duals, least, self._partition.shared.cleaned(shared)
            if status != linear.Status.kIterationLimit:
                return None
        raise StoppedError

    def _write_teams(self, new: Teams) -> None:
        """Give HiGHS a variable for each team. One in the reserve's column is a single row in reserve."""
        owners, rows = new.seats
        led = np.flatnonzero(new.columns < self._width)
        spent = np.array([new.sums(each) for each in self._weights]).reshape(len(self._weights), len(new))
        rules, spenders = np.nonzero(spent)
        self._write(
            new.sums(self._partition.cost),
            np.concatenate([owners, led, spenders]),
            np.concatenate([rows, self._height + new.columns[led], self._height + self._width + rules]),
            np.concatenate([np.ones(len(rows) + len(led)), spent[rules, spenders]]),
        )

    def _write(self, costs: Floats | Ints, variables: Ints, rows: Ints, weights: Floats | Ints) -> None:
        """Add variables to HiGHS, with their costs capped."""
        linear.add_variables(self._highs, costs.clip(max=_LARGEST_COST), variables, rows, weights)
