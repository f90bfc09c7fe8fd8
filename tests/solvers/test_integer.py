"""The integer engine on bare seatings, with quotas of every kind, against trying every plan."""

import itertools
from dataclasses import replace
from functools import partial

import numpy as np
from hypothesis import given

from crewmatch.solvers.control import Control
from crewmatch.solvers.engines import exact
from crewmatch.solvers.engines.integer import cp_sat, cuts, narrowing, search
from crewmatch.solvers.engines.integer.programme import Result, from_seating
from crewmatch.solvers.seating import Aim, Budget, Quota, Seating
from tests.depots import SEEDS

ROWS, COLUMNS = 8, 3
PLANS = np.array(list(itertools.product(range(COLUMNS), repeat=ROWS)))
CHOSEN = np.eye(COLUMNS, dtype=int)[PLANS]


def random_seating(seed):
    """Two teams and a reserve, with limits set around one hidden plan, so that they bind yet can mostly be met."""
    rng = np.random.default_rng(seed)
    hidden, shape = rng.choice(COLUMNS, ROWS, p=[0.45, 0.4, 0.15]), (ROWS, COLUMNS)

    def around(counts):
        held = np.bincount(hidden, counts, COLUMNS).astype(int)
        return held - rng.integers(0, 2, COLUMNS), held + rng.integers(0, 2, COLUMNS)

    def quota():
        kind = rng.choice(["least", "least", "most", "mixed"])
        counts = rng.integers(-3, 4, ROWS) if kind == "mixed" else rng.integers(0, 2, ROWS)
        low, high = around(counts)
        return Quota(counts, low * (kind != "most"), np.full(COLUMNS, ROWS) if kind == "least" else high)

    pairs = rng.permutation(list(itertools.combinations(range(ROWS), 2)))
    same = hidden[pairs[:, 0]] == hidden[pairs[:, 1]]
    low, high = around(np.ones(ROWS))
    spend = rng.integers(0, 2, shape)
    wishes = Aim(rng.integers(0, 2, shape), (rng.random(shape) < 0.25) & [True, True, False])
    return Seating(
        aims=(wishes, Aim(rng.integers(0, 40, shape)), Aim(rng.integers(0, 40, shape)))[rng.integers(2) :],
        allowed=rng.random(shape) < 0.97,
        low=np.maximum(low, 0),
        high=high,
        together=pairs[same][: rng.integers(1, 5)],
        apart=pairs[~same][: rng.integers(0, 3)],
        quotas=tuple(quota() for _ in range(rng.integers(0, 4))),
        budgets=(Budget(spend, int(spend[np.arange(ROWS), hidden].sum())),)[: rng.integers(2)],
    )


def every_plan(seating):
    fine = seating.allowed[np.arange(ROWS), PLANS].all(axis=1)
    for quota in (Quota(np.ones(ROWS, dtype=int), seating.low, seating.high), *seating.quotas):
        held = quota.counts @ CHOSEN
        fine &= ((quota.low <= held) & (held <= quota.high)).all(axis=1)
    for one, other in seating.together:
        fine &= PLANS[:, one] == PLANS[:, other]
    for one, other in seating.apart:
        fine &= (PLANS[:, one] != PLANS[:, other]) | (PLANS[:, one] == COLUMNS - 1)
    for budget in seating.budgets:
        fine &= (CHOSEN * budget.spend).sum(axis=(1, 2)) <= budget.most
    return PLANS[fine]


@given(SEEDS)
def test_the_optimum_by_every_aim(seed):
    seating = random_seating(seed)
    plans, outcome = every_plan(seating), exact.minimise(seating, Control())
    assert (outcome is None) == (not len(plans))
    if outcome:
        assert outcome.columns.tolist() in plans.tolist()
        assert outcome.proved
        assert seating.totals(outcome.columns) == min(map(seating.totals, plans))


def test_no_cut_loses_a_plan():
    tried = 0
    for seed in range(150):
        seating, rng = random_seating(seed), np.random.default_rng(seed)
        programme = cuts.tightened(from_seating(seating))
        rules = programme.constraints()
        for _ in range(5):
            found = cuts.violated(programme, rng.random(programme.allowed.shape) ** rng.choice([0.2, 1]))
            rules, tried = rules + found, tried + len(found)
        assert all(rules.met_by(programme.chosen(plan)) for plan in every_plan(seating))
    assert tried > 1_000


class FirstAimCutShort(narrowing.Narrowing):
    """Runs out of time on the first aim, with the plan that it was given, and proves the later ones."""

    has_begun = False

    def minimise(self, cost, known, control, first):
        has_begun, self.has_begun = self.has_begun, True
        return super().minimise(cost, known, control, first) if has_begun else Result(False, known)


def test_the_last_aims_bound_is_true_where_the_first_aim_was_cut_short():
    moves = Aim(np.array([[1, 0, 0, 1, 0]]), figure="moves")
    without_wish = Aim(np.array([[1, 0, 0, 0, 0]]), figure="without_wish")
    start, minimiser = np.array([0]), partial(FirstAimCutShort, finish=cp_sat.solve)
    # Columns 1 to 3 tie by the second aim, so each in turn is made the one that its search finds.
    for order in itertools.permutations([1, 2, 3]):
        columns = [0, *order, 4]
        objective = Aim(np.array([[9, 5, 3, 1, 0]]), figure="objective")
        aims = tuple(replace(aim, cost=aim.cost[:, columns]) for aim in (moves, without_wish, objective))
        high = np.array([1, 1, 1, 1, 0])
        seating = Seating(aims, allowed=high[None] > 0, low=np.zeros_like(high), high=high)
        outcome = search.minimise(seating, Control(), minimiser, plan=start)
        assert not outcome.proved
        assert outcome.bounds["objective"] <= 3  # which the best plan with no move has
