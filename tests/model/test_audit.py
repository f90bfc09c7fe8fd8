import numpy as np
from hypothesis import given

from crewmatch import Rule, Settings, Size
from crewmatch.model.plan import plan_from_roster
from crewmatch.model.rules import KINDS
from tests import brute
from tests.depots import SEEDS, small_depot, tiny


@given(SEEDS)
def test_the_audit_passes_just_the_plans_that_brute_force_allows(seed):
    depot, rng = small_depot(seed, KINDS, most=(3, 4)), np.random.default_rng(seed)
    allowed = brute.every_plan(depot)
    drawn = (
        {name: [*depot.chiefs, None][rng.integers(len(depot.chiefs) + 1)] for name in depot.stewards} for _ in range(20)
    )
    for roster in [*drawn, *(each.roster for each in allowed[:5])]:
        plan = plan_from_roster(depot, Settings(), roster, "roster")
        if plan.teams and plan.roster:
            assert (not plan.audit.faults) == (plan.roster in [each.roster for each in allowed])


def test_faults_name_the_team_and_the_rule():
    depot = tiny(team_size=Size(2, 2), rules=(Rule("apart", "Cy", "Di"),))
    plan = plan_from_roster(depot, Settings(), {"Cy": "Ann", "Di": "Ann", "Ed": "Ann", "Flo": "Bob"}, "by hand")
    assert plan.audit.faults == (
        "Ann's team has 3 stewards and should have 2.",
        "Bob's team has 1 steward and should have 2.",
        "Broken rule: Cy and Di are kept apart.",
    )
