from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from crewmatch import InputError, NoPlanError, Rule, Settings, Size, solve
from crewmatch.analysis.balance import cost_of_rule
from crewmatch.solvers.control import Control
from tests import brute
from tests.depots import balanced_depot, real_depot, tiny
from tests.model.test_criteria import STAFF


@pytest.mark.parametrize("seed", range(6))
def test_scipy_agrees_on_middle_sized_depots(seed):
    depot = balanced_depot(10, seed)
    size = Size(2, 4) if seed % 2 else Size(3, 3)
    depot = replace(depot, team_size=size, rules=(*depot.rules, Rule("together", *depot.stewards[10:12])))
    years = np.array([float(depot.person("steward", name).details["Years"]) for name in depot.stewards])
    low, high = depot.rules[1].bounds

    def in_each_team(values, least, most):
        return LinearConstraint(np.kron(values, np.eye(10)), least, most)

    constraints = [
        LinearConstraint(np.kron(np.eye(30), np.ones(10)), 1, 1),
        in_each_team(np.ones(30), size.low, size.high),
        in_each_team([name in depot.skills for name in depot.stewards], 0, 1),
        in_each_team(years - low, 0, np.inf),
        in_each_team(years - high, -np.inf, 0),
        in_each_team(np.eye(30)[10] - np.eye(30)[11], 0, 0),
    ]
    cost = (depot.by_chiefs.said.T + depot.by_stewards.said).ravel() / 2
    reference = milp(cost, constraints=constraints, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0})
    assert solve(depot).objective == pytest.approx(reference.fun)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ([Rule("limit", "North", count=0)], "2 stewards with North must be placed.*room for 0"),
        ([Rule("average", "Years", "9 to 12")], "mean Years is 6"),
        ([Rule("together", "Cy", "Di"), Rule("limit", "South"), Rule("limit", "North")], "These 2 rules"),
    ],
)
def test_no_plan_names_the_counts_or_the_clash(rules, said):
    with pytest.raises(NoPlanError, match=said) as caught:
        solve(replace(STAFF, rules=tuple(rules)))
    assert rules[-1] in caught.value.rules


@pytest.mark.parametrize("method", ["stable", "paper-ga"])
def test_a_method_that_cannot_balance_says_so(method):
    with pytest.raises(InputError, match="cannot keep 'limit'"):
        solve(replace(STAFF, rules=(Rule("limit", "North"),)), Settings(method=method))


def test_a_rules_cost_is_what_brute_force_says():
    rule = Rule("limit", "trainee")
    depot = tiny(skills={"Ed": ("trainee",), "Flo": ("trainee",)})
    free, ruled = (brute.every_plan(each, top=1) for each in (depot, replace(depot, rules=(rule,))))
    cost = cost_of_rule(replace(depot, rules=(rule,)), Settings(top=1), rule, Control())
    assert cost.rank_total == min(each.key[0] for each in ruled) - min(each.key[0] for each in free) > 0
    assert cost.wishes == min(each.without_wish for each in ruled) - min(each.without_wish for each in free)


def with_years(depot, **years):
    people = {("steward", name): {"Years": str(value)} for name, value in years.items()}
    changed = {who: replace(depot.staff[who], details=details) for who, details in people.items()}
    return replace(depot, staff={**depot.staff, **changed})


@pytest.mark.parametrize("method", ["best", "wishes", "ga"])
def test_a_steward_who_fits_no_team_is_named_with_the_rule(method):
    depot = with_years(real_depot(20, 1), S07=31)
    with pytest.raises(NoPlanError, match=r"No team with S07 \(31\) in it can have a mean Years from 3 to 8") as caught:
        solve(depot, Settings(method=method))
    assert [rule.kind for rule in caught.value.rules] == ["average"]


@pytest.mark.parametrize("method", ["wishes", "ga"])
def test_so_is_one_whom_only_two_trainees_could_balance(method):
    depot = real_depot(20, 1)
    others = [name for name in depot.stewards if "trainee" not in depot.skills[name]]
    trainees = set(depot.stewards) - set(others)
    depot = with_years(depot, **{**dict.fromkeys(others, 5), **dict.fromkeys(trainees, 0), others[0]: 22})
    with pytest.raises(NoPlanError, match=f"No team with {others[0]} in it") as caught:
        solve(depot, Settings(method=method))
    assert [rule.kind for rule in caught.value.rules] == ["limit", "average"]


def test_one_wild_value_is_named_though_it_also_takes_the_depots_mean_out_of_range():
    with pytest.raises(NoPlanError, match=r"No team with S07 \(400\)"):
        solve(with_years(real_depot(20, 1), S07=400))


def test_where_there_is_a_reserve_such_a_steward_is_in_it():
    assert "S07" in solve(with_years(real_depot(20, 1, stewards=63), S07=31)).reserve
