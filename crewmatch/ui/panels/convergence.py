"""Draws the Convergence page's tabs: the genetic algorithms' runs, and sweeps of one parameter."""

from functools import partial

import streamlit as st

from crewmatch.analysis import convergence, experiments
from crewmatch.analysis.choosing import settings_for
from crewmatch.analysis.summary import plan_title
from crewmatch.charts import convergence as charts
from crewmatch.model import words
from crewmatch.model.plan import Curve, Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import jobs
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

_GENETIC = [name for name, method in METHODS.items() if method.genetic]


def comparable_runs(session: DepotSession, plan: Plan) -> dict[str, NamedPlan]:
    """Return the genetic runs on the same data and weight as this plan, by label, with its own first.

    Only those are measured against the same optimum.
    """
    runs = [
        (label, named)
        for label, named in result_pages.labelled_plans(session).items()
        if named.plan.history and (named.plan.depot, named.plan.settings.percent) == (plan.depot, plan.settings.percent)
    ]
    newest_first = sorted(runs, key=lambda run: -session.plans.index(run[1]))
    return dict(sorted(newest_first, key=lambda run: run[1].plan is not plan))


def runs_tab(session: DepotSession, plan: Plan) -> None:
    """Draw the curves of the genetic runs that compare with this plan, or offer to make some."""
    runnable = [method for method in _GENETIC if not unavailable(method, session.depot)]
    if available := {label: named.plan for label, named in comparable_runs(session, plan).items()}:
        _show_runs(available, _plans(session), "runs")
    else:
        st.info("No genetic algorithm has been run on this plan's data. The exact methods have no generations to plot.")
        label = "Run both genetic algorithms" if runnable == _GENETIC else "Run the genetic algorithm"
        result_pages.solve_button(session, label, runnable, key="run_genetic", show=False)
    if "paper-ga" not in runnable:
        with st.expander("The paper's genetic algorithm, for comparison"):
            _show_papers_run_without_rules(session)


def _plans(session: DepotSession) -> list[Plan]:
    return [named.plan for named in session.plans]


def _warn_of_rules_left_out(session: DepotSession) -> None:
    """Warn that the paper's algorithm runs without the rules that it cannot keep."""
    st.warning(
        f"The paper's genetic algorithm makes no plan for this depot. {unavailable('paper-ga', session.depot)} "
        "Its runs here **leave those rules out**, so they show only how it behaves, and their teams are not kept.",
        title="For the curve only",
    )


def _show_papers_run_without_rules(session: DepotSession) -> None:
    """Offer to run the paper's algorithm with the rules left out that it cannot keep, and draw that run."""
    _warn_of_rules_left_out(session)
    inputs = experiments.for_papers_ga(session.depot), [settings_for("paper-ga", session.depot, session.settings)]
    key = ResultKey(experiments.run_each, inputs)
    if drawn := {f"{plan_title(run)}, without rules": run for run in session.results.get(key) or [] if run.history}:
        _show_runs(drawn, [], "paper")
        return
    start = partial(jobs.compute, session, key, "Running", partial(experiments.run_each, *inputs))
    st.button("Run without those rules", on_click=start, disabled=jobs.running(session) is not None)


def _show_runs(available: dict[str, Plan], plans: list[Plan], key: str) -> None:
    """Draw the chosen runs by generation, against what they and `plans` prove, and a table of their parameters."""
    labels = list(available)
    if len(labels) > 2:
        labels = st.multiselect("Runs to overlay", labels, labels[:4], wrap=True, key=f"runs_{hash(tuple(labels))}")
    runs = {label: available[label] for label in labels}
    outcomes = (
        f"**{plain(label)}.** {convergence.describe_run(run, convergence.proved_for(run, plans))}"
        for label, run in runs.items()
    )
    st.markdown("  \n".join(outcomes))
    length = _pick_length([run.curve for run in runs.values()], key)
    drawn = [
        charts.Run(label, run.settings.method, convergence.first_generations(run.curve, length))
        for label, run in runs.items()
    ]
    measures = convergence.measures_of(run.curve for run in drawn)
    for measure in measures:
        if len(measures) > 1:
            st.subheader(charts.TITLES[measure], anchor=False)
        floors = convergence.floors_for(list(runs.values()), plans, measure)
        chart = charts.curve_chart(drawn, measure, floors, height=400 if len(measures) == 1 else 320)
        widgets.chart(chart, f"{key}_{measure}", f"{charts.TITLES[measure]} by generation")
    if len(measures) > 1:
        st.caption(
            "Wishes come first, so the rank total rises whenever that gives someone a wish. "
            "It can be below the dashed line while more people are without one."
        )
    st.caption("The scale fits each run's best plan. A dotted line, the population's mean, may lie above the picture.")
    st.subheader(
        "Diversity", anchor=False, help="The share of stewards whose chief differs from that in the best plan."
    )
    widgets.chart(charts.diversity_chart(drawn), f"{key}_diversity", "How varied the population is, by generation")
    _show_parameters(runs)


def _show_parameters(runs: dict[str, Plan]) -> None:
    """Draw a table of each run's result and parameters."""
    names = ("population", "crossover", "mutation", "start", "seed")
    rows = [
        (
            label,
            run.without_wish,
            run.objective,
            len(run.history) - 1,
            *(getattr(run.settings, name) for name in names),
            round(run.seconds, 2),
        )
        for label, run in runs.items()
    ]
    columns = ["Run", "Without a wish", "Rank total", "Generations", *map(str.capitalize, names), "Seconds"]
    widgets.table(rows, columns, "The runs and their parameters")


def _pick_length(curves: list[Curve], key: str) -> int | None:
    """Return how many generations to plot: those in which something happens, or None if the manager wants all."""
    longest = max((len(curve.history) for curve in curves), default=0)
    telling = convergence.generations_worth_drawing(curves)
    label = f"Show all {longest - 1:,} generations"
    return None if telling >= longest or st.toggle(label, key=f"all_{key}", persist_state="session") else telling


def sweep_tab(session: DepotSession) -> None:
    """Draw the controls that run a genetic algorithm with several values of one parameter, and the result."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parameter = st.selectbox(
            "Parameter", list(experiments.SWEEPS), format_func=str.capitalize, key="swept", persist_state="session"
        )
        method = st.selectbox(
            "Algorithm", _GENETIC, format_func=lambda name: METHODS[name].title, key="sweeper", persist_state="session"
        )
        seeds = st.number_input("Seeds", 2, 20, 5, key="seeds", persist_state="session", help="Runs for each value.")
        leaves_rules_out = unavailable(method, session.depot)
        depot = experiments.for_papers_ga(session.depot) if leaves_rules_out else session.depot
        inputs = depot, settings_for(method, depot, session.settings), parameter, seeds
        key = ResultKey(experiments.sweep, inputs)
        start = partial(jobs.compute, session, key, "Sweeping", partial(experiments.sweep, *inputs))
        st.button("Run sweep", type="primary", on_click=start, disabled=jobs.running(session) is not None)
    if leaves_rules_out:
        _warn_of_rules_left_out(session)
    if swept := session.results.get(key):
        _show_sweep(swept, seeds, _plans(session))
    else:
        values = words.listing(map(str, experiments.SWEEPS[parameter]))
        st.caption(f"Tries {values} on this depot, with the other settings as on the Solve page.")


def _show_sweep(swept: dict[str, list[Plan]], seeds: int, plans: list[Plan]) -> None:
    """Draw a sweep's curves by the first of its aims, and say which values never gave a plan."""
    runs = [run for each in swept.values() for run in each if run.history]
    if runs:
        length = _pick_length([run.curve for run in runs], "sweep")
        curves = {
            name: [convergence.first_generations(run.curve, length) for run in each]
            for name, each in swept.items()
            if each and each[0].history
        }
        measure = convergence.measures_of(run.curve for run in runs)[0]
        chart = charts.sweep_chart(curves, measure, convergence.floors_for(runs, plans, measure))
        widgets.chart(chart, "sweep", f"{charts.TITLES[measure]}: the best for each value")
        st.caption("Each line is the median of the seeds' best plans, and its band is their range.")
    for name, each in swept.items():
        if len(each) < seeds:
            st.caption(f"With {name}, only {len(each)} of {seeds} runs ended with a plan that keeps the rules.")
