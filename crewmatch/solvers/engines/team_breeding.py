"""Breeding for `ga` under any rules and aims: crossover by whole teams, and the local search's step as mutation.

Fitness is the local search's price, so it counts broken rules, and early on it is blurred by noise that the whole
generation shares. Which plan is the best so far is judged by the true rules and aims.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np
from numpy.random import Generator
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.settings import Settings
from crewmatch.solvers.control import Control
from crewmatch.solvers.engines.evolution import Population, tournament
from crewmatch.solvers.engines.local.cooling import Cooling
from crewmatch.solvers.engines.local.lineups import PlanTeams
from crewmatch.solvers.engines.local.pricing import Prices, Tariff, broken_rules, tariff_for
from crewmatch.solvers.engines.local.reassignment import MOST_HOLES, reassign
from crewmatch.solvers.engines.permutations import first_generation
from crewmatch.solvers.problem import Problem

_STEPS_IN_A_MUTATION = 4  # of the local search. Each lifts about one steward out of every team
_FITTEST_FIRST = 0.9  # the chance that a mutation strikes the fittest plan, or else the next, and so on


def generations(problem: Problem, control: Control) -> Iterator[Population]:
    """Yield the genetic algorithm's generations without end, bred by team crossover and local search."""
    settings = problem.settings
    rng = np.random.default_rng(settings.seed)
    tariff = tariff_for(problem.seating_for(settings.aim))
    encoding, individuals = first_generation(problem, rng, control)
    yield from breed(encoding.plans(individuals), Cooling(tariff, rng), settings, rng, control)


def breed(plans: Ints, cooling: Cooling, settings: Settings, rng: Generator, control: Control) -> Iterator[Population]:
    """Yield `plans`, which is individuals by rows, and then each generation bred from them, without end."""
    tariff = cooling.tariff
    width = len(tariff.seating.low)
    broken = np.zeros(width, dtype=bool)
    for number in count():
        best, keeps_rules = _best_individual(tariff, plans)
        yield Population(plans, best, keeps_rules)
        elite = plans[best].copy()

        prices = cooling.prices(number / settings.generations, broken)
        # A child of two plans that each keep a budget need not keep it.
        plans, fitness = _cross_population(plans, prices, 0 if tariff.seating.budgets else settings.crossover, rng)
        ranking = np.argsort(fitness, kind="stable")
        # The rate is for each gene, as in the paper, and one mutation takes a gene from each team.
        genes = rng.binomial(plans.size, settings.mutation)
        for _ in range(int(genes / min(width, MOST_HOLES) + rng.random())):
            mutant = ranking[min(rng.geometric(_FITTEST_FIRST), len(plans)) - 1]
            affordable = _within_budgets(prices, plans[mutant], rng)
            for _ in range(_STEPS_IN_A_MUTATION):
                plans[mutant] = reassign(plans[mutant], affordable, rng)
            if control.should_stop():
                break
        broken = broken_rules(tariff, PlanTeams(plans[ranking[:1]], width))[0] > 0
        plans[ranking[-1]] = elite


def _within_budgets(prices: Prices, plan: Ints, rng: Generator) -> Prices:
    """Return prices at which no step from `plan` can break a budget on which each row spends 0 or 1, as on moves.

    Those who spend already may go anywhere, and so may as many others, drawn by lot, as the budget has room for.
    """
    for budget in prices.tariff.seating.budgets:
        spends = budget.spend[np.arange(len(plan)), plan] > 0
        held = rng.permutation(np.flatnonzero(~spends & budget.spend.any(axis=1)))[budget.most - spends.sum() :]
        by_pair = prices.by_pair.copy()
        by_pair[held] = np.where(budget.spend[held] > 0, np.inf, by_pair[held])
        prices = replace(prices, by_pair=by_pair)
    return prices


def _best_individual(tariff: Tariff, plans: Ints) -> tuple[int, bool]:
    """Return the index of the best plan, by broken rules and then by the aims, and whether it keeps the rules."""
    seating = tariff.seating
    broken = broken_rules(tariff, PlanTeams(plans, len(seating.low))).sum(axis=1)
    best = np.flatnonzero(broken == broken.min())
    for aim in seating.aims:
        totals = aim.totals(plans[best])
        best = best[totals == totals.min()]
    return int(best[0]), not broken.min()


def _cross_population(plans: Ints, prices: Prices, chance: float, rng: Generator) -> tuple[Ints, Floats]:
    """Cross each plan, by this chance, with the fitter of two others. Return the children and the price of each."""
    team_prices = prices.of(PlanTeams(plans, prices.by_pair.shape[1]))
    fitter = tournament(team_prices.sum(axis=1), rng)
    mates = np.where(rng.random(len(plans)) < chance, fitter, np.arange(len(plans)))
    children, child_prices = team_crossover(plans, plans[mates], team_prices, team_prices[mates])
    return children, child_prices.sum(axis=1)


def team_crossover(mothers: Ints, fathers: Ints, mothers_prices: Floats, fathers_prices: Floats) -> tuple[Ints, Floats]:
    """Cross pairs of plans: in each set of teams that trade stewards between them, take the cheaper parent's.

    Every team of a child is one of a parent's, so it keeps whatever rules both parents keep. Plans are couples by rows,
    and prices are couples by columns. Returns the children and their teams' prices.
    """
    first_team = np.arange(0, mothers_prices.size, mothers_prices.shape[1])[:, None]
    hers, his, differ = mothers + first_team, fathers + first_team, mothers != fathers
    trades = coo_array((np.ones(differ.sum(), dtype=bool), (hers[differ], his[differ])), (mothers_prices.size,) * 2)
    _, part = connected_components(trades, directed=False)
    takes_his = (np.bincount(part, (mothers_prices - fathers_prices).ravel()) > 0)[part]
    prices = np.where(takes_his.reshape(mothers_prices.shape), fathers_prices, mothers_prices)
    return np.where(takes_his[hers], fathers, mothers), prices
