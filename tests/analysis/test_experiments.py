from crewmatch import Settings, random_depot, solve
from crewmatch.analysis import experiments
from crewmatch.solvers.control import Control

STUDY = experiments.Study("Test", (2, 5), 2, Settings(generations=3, start="random"))


def test_a_study_runs_every_method_on_the_same_seeded_depots():
    means = {
        (run.chiefs, run.method): run for run in experiments.means(experiments.run_study(STUDY, 0.5, 7, Control()))
    }
    optima = [solve(random_depot(5, 15, agreement=0.5, seed=seed)).objective for seed in (7, 8)]
    assert means[5, "best"].objective == means[5, "milp"].objective == sum(optima) / 2
    assert 1 <= means[5, "ga"].ratio < means[5, "paper-ga"].ratio


def test_a_stop_keeps_only_whole_depots():
    seen = []
    runs = experiments.run_study(STUDY, 0, 0, Control(lambda: len(seen) > 2, seen.append))
    assert [(run.chiefs, run.method) for run in runs] == [(2, method) for method in experiments.COMPARED] * 2


def test_a_sweep_varies_one_parameter_over_seeds():
    swept = experiments.sweep(random_depot(4, 12), Settings(method="ga", generations=2), "population", 2, Control())
    assert [(plan.settings.population, plan.settings.seed) for plan in swept["population 30"]] == [(30, 0), (30, 1)]
    assert len(swept) == 4
