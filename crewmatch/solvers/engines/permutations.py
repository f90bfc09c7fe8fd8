"""The paper's encoding of a plan as a permutation of seats, its first generation, and breeding in that form."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.errors import InputError
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines.evolution import Population
from crewmatch.solvers.problem import Problem

_MOST_GENES = 30_000_000  # in a population, or cells in the table of costs. At 8 bytes each, 240 MB
_STEPS_BETWEEN_CHECKS = 500  # of the greedy start. A smaller depot gets its first generation even after a stop


@dataclass(frozen=True)
class Encoding:
    """How a plan is written as a chromosome: a permutation that gives each position (a steward) a seat.

    A seat is the paper's virtual chief. Stewards with only one possible chief are left out. The reserve has seats
    too, and seats that may stay empty are taken by extra positions that stand for nobody.
    """

    cost: Floats  # positions by kinds of seat, with a penalty where the pair is not allowed
    penalty: float
    kind: Ints  # for each seat: twice its column, plus 1 if it may stay empty
    rows: Ints  # the seating's row for each real position
    settled: Ints  # columns for all rows, of which those left out are final

    def gene_costs(self, population: Ints) -> Floats:
        """Return the cost of each position's seat: individuals by positions, like `population`."""
        costs: Floats = self.cost.ravel()[self.kind[population] + np.arange(0, self.cost.size, self.cost.shape[1])]
        return costs

    def plans(self, population: Ints) -> Ints:
        """Decode the individuals into the seating's columns: individuals by rows."""
        plans = np.tile(self.settled, (len(population), 1))
        plans[:, self.rows] = self.kind[population[:, : len(self.rows)]] // 2
        return plans


# The next generation, from this one and its costs.
Breed = Callable[[Ints, Floats], Ints]


def generations(
    problem: Problem, breeder: Callable[[Problem, Encoding, Generator], Breed], control: Control
) -> Iterator[Population]:
    """Yield generations of permutations without end, bred by `breeder`, under no rules but pins and bans."""
    rng = np.random.default_rng(problem.settings.seed)
    encoding, population = first_generation(problem, rng, control)
    rows = np.arange(len(encoding.settled))
    breed: Breed | None = None
    while True:
        costs = encoding.gene_costs(population).sum(axis=1)
        plans, best = encoding.plans(population), int(costs.argmin())
        yield Population(plans, best, keeps_rules=bool(problem.seating.allowed[rows, plans[best]].all()))
        elite = population[best].copy()
        breed = breed or breeder(problem, encoding, rng)
        population = breed(population, costs)
        _fill_minimums(encoding, population, rng)
        if encoding.gene_costs(population[:1]).sum() > costs[best]:
            population[0] = elite


def first_generation(problem: Problem, rng: Generator, control: Control) -> tuple[Encoding, Ints]:
    """Return the encoding, and individuals by positions that keep the team sizes and the pins."""
    encoding, size = _encode(problem), problem.settings.population
    if problem.settings.start == "greedy":
        population = _greedy_start(encoding, size, rng, control)
    else:
        population = rng.permuted(np.tile(np.arange(len(encoding.kind)), (size, 1)), axis=1)
    _fill_minimums(encoding, population, rng)
    return encoding, population


def _encode(problem: Problem) -> Encoding:
    """Build a problem's encoding, or raise if the population would need too much memory."""
    seating, population = problem.seating, problem.settings.population
    settled = seating.allowed.argmax(axis=1)
    is_free = seating.allowed.sum(axis=1) > 1
    rows = np.flatnonzero(is_free)
    taken = np.bincount(settled[~is_free], minlength=len(seating.low))
    required = np.maximum(seating.low - taken, 0)
    optional = np.minimum(seating.high - taken - required, len(rows) - required.sum())
    kind = np.repeat(np.arange(2 * len(required)), np.column_stack([required, optional]).ravel())
    if len(kind) * max(population, 2 * len(required)) > _MOST_GENES:
        raise InputError(
            tr(
                "{seats} seats are too many for a genetic algorithm with a population of {population}. Narrow the "
                "range of team sizes, lower the population, or use the method 'best'.",
                seats=words.figure(len(kind)),
                population=words.figure(population),
            )
        )
    real = problem.single_cost()[rows].astype(float)
    penalty = real.max(axis=1, initial=0).sum() + 1
    cost = np.zeros((len(kind), 2 * len(required)))
    cost[: len(rows)] = np.where(seating.allowed[rows], real, penalty).repeat(2, axis=1)
    cost[len(rows) :, ::2] = penalty
    return Encoding(cost, penalty, kind, rows, settled)


def _fill_minimums(encoding: Encoding, population: Ints, rng: Generator) -> None:
    """Give each seat that must be filled, but is empty, to a steward drawn from the seats that may stay empty.

    Where sizes are fixed and filled there are no such seats, and this draws nothing.
    """
    real = len(encoding.rows)
    individuals, nobodies = np.nonzero(encoding.kind[population[:, real:]] % 2 == 0)
    if not len(individuals):
        return
    can_move = encoding.kind[population[:, :real]] % 2 == 1
    drawn = np.argsort(np.where(can_move, rng.random(can_move.shape), np.inf), axis=1)
    turn = np.arange(len(individuals)) - np.searchsorted(individuals, individuals)
    empty, movers = (individuals, real + nobodies), (individuals, drawn[individuals, turn])
    population[empty], population[movers] = population[movers], population[empty]


def _greedy_start(encoding: Encoding, size: int, rng: Generator, control: Control) -> Ints:
    """Return a first generation, individuals by positions, in which each position takes the best seat still free.

    Taken literally that makes every individual the same, so all but the first visit the positions in a
    random order.
    """
    length, real = len(encoding.kind), len(encoding.rows)
    order = np.tile(np.arange(length), (size, 1))
    order[1:, :real] = rng.permuted(order[1:, :real], axis=1)
    kinds, first_seat, seats = np.unique(encoding.kind, return_index=True, return_counts=True)
    cost = np.ascontiguousarray(encoding.cost[:, kinds])
    # The reserve costs nothing, but is nobody's best seat.
    cost[:real, kinds >= encoding.cost.shape[1] - 2] += encoding.penalty - 0.5
    left = np.tile(seats, (size, 1))
    full = np.zeros(left.shape)
    # Once the stewards left are all needed for the minimum sizes, the other seats close to them.
    optional, spare = kinds % 2 == 1, np.full(size, real - np.count_nonzero(encoding.kind % 2 == 0))
    population = np.empty((size, length), dtype=np.int64)
    everyone = np.arange(size)
    for step, positions in enumerate(order.T):
        if (step + 1) % _STEPS_BETWEEN_CHECKS == 0 and control.should_stop():
            raise StoppedError
        costs = cost[positions] + full
        if step < real < length:
            costs[(spare == 0)[:, None] & optional] = np.inf
        choice = costs.argmin(axis=1)
        spare -= optional[choice]
        left[everyone, choice] -= 1
        population[everyone, positions] = first_seat[choice] + left[everyone, choice]
        full[everyone, choice] = np.where(left[everyone, choice], 0, np.inf)
    return population
