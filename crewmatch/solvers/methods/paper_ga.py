"""The method `paper-ga`: the genetic algorithm of section 3 of the paper (doi:10.3390/app142311106)."""

import numpy as np
from numpy.random import Generator

from crewmatch.model.arrays import Floats, Ints
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines.evolution import evolve
from crewmatch.solvers.engines.permutations import Breed, Encoding, generations
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome


def solve(problem: Problem, control: Control) -> Outcome:
    """Run the paper's genetic algorithm, and return its best plan."""
    return evolve(problem, "total", generations(problem, _breeder, control), control)


def _breeder(problem: Problem, _: Encoding, rng: Generator) -> Breed:
    """Return the function that breeds a generation by roulette, single-point crossover, mutation and repair."""

    def breed(population: Ints, costs: Floats) -> Ints:
        """Return the next generation: select, cross over, mutate and repair."""
        parents = population[roulette(costs, rng)]
        children = repair(single_point_crossover(parents, problem.settings.crossover, rng), rng)
        redrawn = rng.random(children.shape) < problem.settings.mutation
        children[redrawn] = rng.integers(children.shape[1], size=np.count_nonzero(redrawn))
        return repair(children, rng)

    return breed


def roulette(costs: Floats, rng: Generator) -> Ints:
    """Draw the indices of the parents, each individual with a chance in proportion to 1 / its objective."""
    fitness = 1 / np.maximum(costs, 1)
    return rng.choice(len(costs), size=len(costs), p=fitness / fitness.sum())


def single_point_crossover(parents: Ints, chance: float, rng: Generator) -> Ints:
    """Return children, individuals by genes, in which neighbouring parents swap all genes from a random point on."""
    pairs, length = len(parents) // 2, parents.shape[1]
    point = np.where(rng.random(pairs) < chance, rng.integers(1, max(length, 2), size=pairs), length)
    tail = np.arange(length) >= point[:, None]
    first, second = slice(0, 2 * pairs, 2), slice(1, 2 * pairs, 2)
    children = parents.copy()
    children[first] = np.where(tail, parents[second], parents[first])
    children[second] = np.where(tail, parents[first], parents[second])
    return children


def repair(population: Ints, rng: Generator) -> Ints:
    """Make each individual a permutation again, by replacing each repeated seat with a random unused one."""
    size, length = population.shape
    slots = (population + np.arange(size)[:, None] * length).ravel()
    first_use = np.full(population.size, population.size)
    np.minimum.at(first_use, slots, np.arange(population.size))
    individual, unused = np.divmod(np.flatnonzero(first_use == population.size), length)
    repaired = population.copy()
    repeats = (first_use[slots] != np.arange(population.size)).reshape(size, length)
    repaired[repeats] = unused[np.argsort(individual + rng.random(len(unused)) / 2)]
    return repaired
