from dataclasses import replace

import highspy
import numpy as np
import pytest

from crewmatch import InputError, NoPlanError, Rule, Settings, Size, random_depot, solve
from crewmatch.solvers import methods
from crewmatch.solvers.methods import milp
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Outcome
from tests.depots import ruled_depot, tiny


@pytest.mark.parametrize(
    ("depot", "said"),
    [
        (tiny(team_size=Size(3, 4)), "need 6 stewards, but the number present is 4"),
        (tiny(rules=(Rule("require", "first aid"),), skills={"Cy": ("first aid",)}), "need 2 .* first aid.* is 1"),
        (tiny(rules=tuple(Rule("pin", name, "Ann") for name in ("Cy", "Di", "Ed"))), "only 2 seats"),
        (tiny(rules=(Rule("absent", "Ann"), Rule("absent", "Bob"))), "Every chief is absent"),
    ],
)
@pytest.mark.parametrize("method", ["best", "wishes", "milp", "fair"])
def test_no_plan_names_the_counts(depot, said, method):
    with pytest.raises(NoPlanError, match=said):
        solve(depot, Settings(method=method))


def test_too_few_moves_says_how_many_are_needed():
    with pytest.raises(NoPlanError, match="Allow 2 moves"):
        solve(tiny(rules=(Rule("pin", "Cy", "Bob"),)), previous=solve(tiny()).roster, max_moves=1)


@pytest.mark.parametrize("method", ["stable", "paper-ga"])
def test_a_method_that_cannot_keep_a_rule_names_one_that_can(method):
    with pytest.raises(InputError, match=r"'apart'.*Use 'best'"):
        solve(tiny(rules=(Rule("apart", "Cy", "Di"),)), Settings(method=method))


def test_a_rule_about_someone_absent_is_set_aside_with_a_note():
    plan = solve(tiny(rules=(Rule("pin", "Cy", "Bob"), Rule("absent", "Bob"))))
    assert plan.teams == {"Ann": ["Cy", "Di", "Ed", "Flo"]}
    assert plan.notes == ("Set aside because of the absence of Bob: Cy is pinned to Bob's team.",)


def test_rules_are_not_each_compared_with_every_other(monkeypatch):
    depot = random_depot(20, 60)
    depot = replace(
        depot, rules=tuple(Rule("forbid", name, chief) for name in depot.stewards[:30] for chief in depot.chiefs[:10])
    )
    compared, equal = [], Rule.__eq__
    monkeypatch.setattr(Rule, "__eq__", lambda *two: compared.append(two) or equal(*two))
    solve(depot)
    assert len(compared) <= len(depot.rules)


def test_too_few_stewards_leave_vacancies():
    assert solve(tiny(team_size=Size(3, 3))).audit.vacancies == {"Ann": 1, "Bob": 1}


def test_a_wrong_plan_never_gets_past_the_audit(monkeypatch):
    wrong = replace(methods.METHODS["best"], solve=lambda *_: Outcome(np.zeros(4, dtype=int), proved=True))
    monkeypatch.setitem(methods.METHODS, "best", wrong)
    with pytest.raises(RuntimeError, match="failed its audit"):
        solve(tiny())


def test_milp_uses_virtual_chiefs_until_they_are_too_many():
    assert "a virtual chief for each seat" in solve(tiny(), Settings(method="milp")).notes[0]
    large = random_depot(8, 240)
    plan = solve(large, Settings(method="milp"))
    assert "capacity" in plan.notes[0]
    assert plan.objective == solve(large).objective


def test_milp_on_a_large_depot_narrows_the_pairs(monkeypatch):
    monkeypatch.setattr(milp, "_MOST_IN_FULL", 0)
    depot = ruled_depot(3)
    plan = solve(depot, Settings(method="milp"))
    assert plan.status == "optimal"
    assert plan.objective == solve(depot).objective
    assert "reduced costs" in plan.notes[1]


def test_the_lp_file_solves_to_the_same_optimum(tmp_path):
    depot = random_depot(5, 15)
    (tmp_path / "model.lp").write_bytes(text := milp.lp_file(Problem(depot, Settings())))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.lp"))
    highs.run()
    assert b"4 times the objective" in text
    assert highs.getObjectiveValue() / 4 == solve(depot).objective
