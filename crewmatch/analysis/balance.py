"""Gives each team's means and counts for the balance rules, and a rule's cost by solving with and without it."""

from dataclasses import dataclass, replace

import numpy as np

from crewmatch.languages import tr, tr_plural
from crewmatch.model import columns, edits, words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem


@dataclass(frozen=True)
class RuleCost:
    """What keeping a rule adds to the least that is possible without it, by each of the two aims."""

    wishes: int
    rank_total: float
    share: float  # of the rank total without it
    proved: bool

    def __str__(self) -> str:
        wishes = tr_plural("It costs {count} wish.", "It costs {count} wishes.", self.wishes)
        ranks = tr(
            "It adds {amount} to the rank total ({share}).",
            amount=words.figure(self.rank_total),
            share=words.percent(self.share, 1),
        )
        return words.sentences(
            [
                wishes if self.wishes else tr("It costs no wishes."),
                ranks if self.rank_total else tr("It adds nothing to the rank total."),
                "" if self.proved else tr("Not proved: a search ran out of time."),
            ]
        )


def team_means(depot: Depot, teams: dict[str, list[str]], column: str) -> dict[str, float]:
    """Return each team's mean on a column, for teams where anyone has a value. Leavers do not count."""
    values = dict(zip(depot.stewards, columns.numbers_in(depot.column("steward", column)).tolist(), strict=True))
    known = {
        chief: [value for name in team if not np.isnan(value := values.get(name, np.nan))]
        for chief, team in teams.items()
    }
    return {chief: sum(each) / len(each) for chief, each in known.items() if each}


def team_counts(depot: Depot, teams: dict[str, list[str]], label: str) -> dict[str, float]:
    """Return how many stewards in each team have a skill or label."""
    holders = {name for name, holds in zip(depot.stewards, depot.labelled(label), strict=True) if holds}
    return {chief: len(holders.intersection(team)) for chief, team in teams.items() if team}


def cost_of_rule(depot: Depot, settings: Settings, rule: Rule, control: Control) -> RuleCost:
    """Solve with and without a rule, and return what it costs in wishes and in rank total.

    It raises NoPlanError if there is no plan with the rule, or the search is stopped.
    """
    runs = [(method, each) for method in ("best", "wishes") for each in (depot, edits.switch(depot, rule, on=False))]
    plans: list[Plan] = []
    for number, (method, each) in enumerate(runs):
        step = control.step(number, len(runs), tr("Solving with and without the rule"))
        plans.append(methods.run(Problem(each, replace(settings, method=method)), step))
        if control.cancelled():
            raise NoPlanError(tr("The search was stopped before it had the rule's cost."))
    ruled, free, ruled_wishes, free_wishes = plans
    # Unproved, the search without the rule may have ended on the worse plan.
    ranks = max(round(ruled.objective - free.objective, 6), 0)
    return RuleCost(
        max(ruled_wishes.without_wish - free_wishes.without_wish, 0),
        ranks,
        ranks / free.objective if free.objective else 0,
        all(plan.status == "optimal" for plan in plans),
    )
