"""Tests how sensitive a plan is to small changes of mind, by solving again for many variations of the answers."""

from dataclasses import dataclass, replace

import numpy as np

from crewmatch.analysis.choosing import suggested_method
from crewmatch.analysis.replanning import replan_method
from crewmatch.languages import tr
from crewmatch.model.arrays import Floats, Ints
from crewmatch.model.audit import AWAY, RESERVE
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.preferences import BANNED, Preferences
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines import colleagues
from crewmatch.solvers.methods import METHODS
from crewmatch.solvers.problem import Problem

VARIATIONS = 200
# A steward who is placed elsewhere this often is worth a second look.
CLOSE_CALL = 0.25


@dataclass(frozen=True)
class CloseCall:
    """A steward whom many variations place in another team, with the team that they most often go to."""

    steward: str
    chief: str | None  # None is the reserve
    stays: float  # the share of variations
    runner_up: str | None
    goes: float


@dataclass(frozen=True, eq=False)
class Sureness:
    """What keeping the plan would cost in each variation, against the best plan for it."""

    rank_shares: Floats  # the rise in the rank total, as a share
    wishes: Ints  # the rise in the number without a wish
    moved: Floats  # the share of stewards whom the best plan puts elsewhere
    close_calls: tuple[CloseCall, ...]
    proved: bool


def can_be_tested(plan: Plan) -> bool:
    """Whether a plan is proved best for its aim, which the test needs.

    Any other plan would seem to cost something with no change of mind at all.
    """
    if plan.status == "optimal" and (METHODS[plan.settings.method].lowest_objective or plan.aim == "wishes"):
        return True
    return plan.gap == 0 and plan.previous is None and replan_method(plan) == "best"


def testable_method(depot: Depot) -> str:
    """Return the method whose plan can be tested. With colleagues, that of `wishes` is seldom proved."""
    return "best" if depot.colleagues else suggested_method(depot)


def how_sure(plan: Plan, places: float, control: Control, variations: int = VARIATIONS) -> Sureness | None:
    """Solve many random variations of the answers, and return what keeping the plan would cost in each.

    Each choice shifts by about so many `places`. A stop keeps the variations so far, and gives None if there are none.
    """
    rng = np.random.default_rng(plan.settings.seed)
    kept_costs, others, proved = [], [], True
    for number in range(variations):
        step = control.step(
            number, variations, tr("Variation {number} of {total}", number=number + 1, total=variations)
        )
        tables = [with_shifted_choices(table, places, rng) for table in (plan.depot.by_chiefs, plan.depot.by_stewards)]
        kept = replace(plan, depot=replace(plan.depot, by_chiefs=tables[0], by_stewards=tables[1]))
        try:
            best, is_proved = _best_nearest(kept, step.within(plan.settings.time_limit))
        except StoppedError:
            best, is_proved = kept, False
        if control.cancelled():
            break
        kept_costs.append(
            (kept.objective / best.objective - 1 if best.objective else 0, kept.without_wish - best.without_wish)
        )
        others.append(best.chief_of)
        proved &= is_proved
    if not others:
        return None
    shares, missed = np.array(kept_costs).T
    moved = (np.array(others) != plan.chief_of)[:, plan.chief_of != AWAY].mean(axis=1)
    return Sureness(shares, missed.astype(int), moved, _close_calls(plan, np.array(others)), proved)


def with_shifted_choices(table: Preferences, places: float, rng: np.random.Generator) -> Preferences:
    """Return a table in which nearby choices have changed places at random.

    Ties stay tied, and nobody joins or leaves a list.
    """
    own = table.places
    shifts = rng.normal(scale=places, size=(len(own), own.max() + 1))
    values = np.where(own > 0, own + np.take_along_axis(shifts, own, axis=1), np.nan)
    return replace(Preferences.from_values(-values, table.said == BANNED, scores=True), scorer=table.scorer)


def _best_nearest(kept: Plan, control: Control) -> tuple[Plan, bool]:
    """Return the best plan for the varied answers that is most like `kept`, and whether it is proved.

    Taking the nearest keeps a tie from being taken for doubt.
    """
    problem = Problem(kept.depot, kept.settings, kept.previous, kept.max_moves)
    changes = problem.changes_from(kept.chief_of)
    aims = problem.moves_first(*problem.head_counts(kept.aim), *problem.unruled.aims, changes)
    seating = replace(problem.seating, aims=aims)
    outcome = colleagues.minimise(problem, seating, control, generations=colleagues.BRIEF_SEARCH)
    assert outcome is not None  # the plan itself is one
    unchanged = changes.cost.argmin(axis=1)
    columns = min(outcome.columns, unchanged, key=seating.totals)
    return replace(kept, chief_of=problem.chief_of(columns)), outcome.proved


def _close_calls(plan: Plan, others: Ints) -> tuple[CloseCall, ...]:
    """Return the stewards whom `others`, shaped (variations, stewards), often give another chief."""

    def name(chief: int) -> str | None:
        return None if chief == RESERVE else plan.depot.chiefs[chief]

    stays = (others == plan.chief_of).mean(axis=0)
    calls = []
    for steward in np.flatnonzero(stays <= 1 - CLOSE_CALL).tolist():
        own = int(plan.chief_of[steward])
        chiefs, counts = np.unique(others[others[:, steward] != own, steward], return_counts=True)
        runner_up, goes = name(int(chiefs[counts.argmax()])), counts.max() / len(others)
        calls.append(CloseCall(plan.depot.stewards[steward], name(own), float(stays[steward]), runner_up, float(goes)))
    return tuple(sorted(calls, key=lambda call: call.stays))
