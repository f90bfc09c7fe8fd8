"""Reruns the paper's study on seeded random depots, and sweeps one parameter of a genetic algorithm."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Any

from crewmatch.analysis.setting_names import setting_with_value
from crewmatch.examples import random_depot
from crewmatch.languages import LazyText, tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.settings import LIMITS, PRESETS, Settings
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem

_MOST_TRIALS = 1_000  # a hundred times the paper's, so that more is likely a slip
COMPARED = ("best", "milp", "ga", "paper-ga")
SWEEPS: dict[str, tuple[Any, ...]] = {
    "mutation": (0.0, 0.002, 0.01, 0.05),
    "crossover": (0.0, 0.2, 0.65, 0.99),
    "population": (10, 30, 80, 160),
    "start": ("greedy", "random"),
}


@dataclass(frozen=True)
class Study:
    """One of the paper's experiments: the sizes of depot, how many of each, and the parameters."""

    title: LazyText
    chiefs: tuple[int, ...]
    trials: int
    settings: Settings


@dataclass(frozen=True)
class Run:
    """The objective and time of one method on one depot, or the mean of several such runs."""

    chiefs: int
    method: str
    objective: float
    ratio: float  # to the optimum
    seconds: float
    trials: int = 1


STUDIES = {
    "quick": Study(tr_lazy("Quick: 2 to 32 chiefs"), (2, 4, 8, 16, 32), 2, PRESETS["table-6"]),
    "table-6": Study(tr_lazy("Table 6 and Figure 6: 2 to 64 chiefs"), (2, 4, 8, 16, 32, 64), 10, PRESETS["table-6"]),
    "table-9": Study(tr_lazy("Table 9: 90 to 150 chiefs"), (90, 120, 150), 10, PRESETS["table-9"]),
}
# The only figures that the paper's text gives.
PAPER_RUNS = (Run(64, "Gurobi", 1476, 1, 95, 10), Run(64, "GA", 4472.4, 4472.4 / 1476, 389, 10))
PAPER_NOTE = tr_lazy(
    "The paper reports, for 64 chiefs, an optimum of 1,476 in 95 s and 4,472.4 in 389 s from its GA, which is "
    "3.03 times the optimum. That is from other data and another machine, so only the ratio is comparable."
)


def run_study(study: Study, agreement: float, seed: int, control: Control) -> list[Run]:
    """Run every compared method on random depots with three stewards to a chief.

    A stop keeps the depots that every method finished."""
    if not 1 <= study.trials <= _MOST_TRIALS:
        raise InputError(tr("The number of trials must be from 1 to {most}.", most=words.figure(_MOST_TRIALS)))
    methods.run(Problem(random_depot(2, 2), Settings(method="milp")), Control())  # so that no time is for loading
    depots = list(product(study.chiefs, range(study.trials)))
    runs: list[Run] = []
    for number, (chiefs, trial) in enumerate(depots):
        depot = random_depot(chiefs, 3 * chiefs, agreement=agreement, seed=seed + trial)
        step = control.step(
            number,
            len(depots),
            tr("{chiefs} chiefs, trial {number} of {total}", chiefs=chiefs, number=trial + 1, total=study.trials),
        )
        settings = [replace(study.settings, method=method, seed=seed + trial) for method in COMPARED]
        plans = run_each(depot, settings, replace(step, report=lambda _: None))
        if len(plans) < len(COMPARED):
            break
        optimum = plans[0].objective
        runs += [Run(chiefs, p.settings.method, p.objective, p.objective / optimum, p.seconds) for p in plans]
    return runs


def means(runs: list[Run]) -> list[Run]:
    """Average the runs of each method at each size."""
    groups = defaultdict(list)
    for run in runs:
        groups[run.chiefs, run.method].append(run)
    return [
        Run(
            chiefs,
            method,
            fmean(run.objective for run in group),
            fmean(run.ratio for run in group),
            fmean(run.seconds for run in group),
            len(group),
        )
        for (chiefs, method), group in groups.items()
    ]


def for_papers_ga(depot: Depot) -> Depot:
    """Return the depot without the rules that the paper's genetic algorithm cannot keep.

    Runs on the result give curves, never plans.
    """
    kept = methods.METHODS["paper-ga"].rules
    return replace(depot, rules=tuple(rule for rule in depot.rules if rule.kind in kept))


def sweep(depot: Depot, settings: Settings, parameter: str, seeds: int, control: Control) -> dict[str, list[Plan]]:
    """Run several seeds for each value of one parameter. A run that never keeps the rules is left out of its list."""
    tried = [
        replace(settings, **{parameter: value}, seed=(settings.seed + offset) % int(LIMITS["seed"][1] + 1))
        for value, offset in product(SWEEPS[parameter], range(seeds))
    ]
    runs: dict[str, list[Plan]] = {setting_with_value(parameter, value): [] for value in SWEEPS[parameter]}
    for plan in run_each(depot, tried, control):
        runs[setting_with_value(parameter, getattr(plan.settings, parameter))].append(plan)
    return {name: plans for name, plans in runs.items() if plans or not control.cancelled()}


def run_each(depot: Depot, tried: list[Settings], control: Control) -> list[Plan]:
    """Solve with each of the settings, up to the one that a stop cuts short, and return the plans that were found."""
    plans = []
    for number, settings in enumerate(tried):
        try:
            step = control.step(
                number,
                len(tried),
                tr(
                    "{method}, run {number} of {total}",
                    method=methods.METHODS[settings.method].title,
                    number=number + 1,
                    total=len(tried),
                ),
            )
            plan = methods.run(Problem(depot, settings), step)
        except methods.SearchFellShortError:
            continue
        except NoPlanError:
            if not control.cancelled():
                raise
        if control.cancelled():
            break
        plans.append(plan)
    return plans
