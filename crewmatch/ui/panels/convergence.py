"""The genetic algorithms' runs, and sweeps of one parameter."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import experiments
from crewmatch.analysis.summary import plan_title
from crewmatch.charts import convergence as charts
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import jobs, results, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import plain

_GENETIC = [name for name, method in METHODS.items() if method.genetic]


def comparable_runs(desk: Desk, plan: Plan) -> dict[str, NamedPlan]:
    """The runs on the same data and weight as this plan, and so against the same optimum. Its own comes first."""
    runs = [
        (label, named)
        for label, named in results.labelled_plans(desk).items()
        if named.plan.history and (named.plan.depot, named.plan.settings.percent) == (plan.depot, plan.settings.percent)
    ]
    newest_first = sorted(runs, key=lambda run: -desk.plans.index(run[1]))
    return dict(sorted(newest_first, key=lambda run: run[1].plan is not plan))


def runs(desk: Desk, plan: Plan) -> None:
    if available := {label: named.plan for label, named in comparable_runs(desk, plan).items()}:
        _curves(available)
    elif _is_without_rules(desk):
        _runs_without_rules(desk)
    else:
        st.info("No genetic algorithm has been run on this plan's data. The exact methods have no generations to plot.")
        results.solve_button(desk, "Run both genetic algorithms", _GENETIC, key="run_genetic", show=False)


def _is_without_rules(desk: Desk) -> bool:
    if reason := unavailable("ga", desk.depot):
        st.warning(
            f"A genetic algorithm makes no plan for this depot. {reason} Runs here **leave those rules out**, "
            "so they show only how the search behaves, and their teams are not kept.",
            title="For the curve only",
        )
    return bool(reason)


def _runs_without_rules(desk: Desk) -> None:
    inputs = experiments.for_genetic(desk.depot), [replace(desk.settings, method=method) for method in _GENETIC]
    found: list[Plan] = desk.result("curves", inputs) or []
    if drawn := {f"{plan_title(run)}, without rules": run for run in found if run.history}:
        _curves(drawn)
        return
    start = partial(jobs.compute, desk, "curves", inputs, "Running", partial(experiments.run_each, *inputs))
    st.button("Run without those rules", type="primary", on_click=start, disabled=jobs.running(desk) is not None)


def _curves(available: dict[str, Plan]) -> None:
    labels = list(available)
    chosen = (
        st.multiselect("Runs to overlay", labels, labels[:4], wrap=True, key=f"runs_{hash(tuple(labels))}")
        if len(labels) > 2
        else labels
    )
    st.markdown("  \n".join(f"**{plain(label)}** {_outcome(available[label])}" for label in chosen))
    shown = _generations_shown([available[label].history for label in chosen])
    curves = [charts.Run(label, available[label].settings.method, available[label].history[shown]) for label in chosen]
    optimum = available[labels[0]].lower_bound
    widgets.chart(charts.objective_chart(curves, optimum), "convergence", "Rank total by generation")
    st.caption("The scale fits each run's best plan. A dotted line, the population's mean, may lie above the picture.")
    st.subheader(
        "Diversity", anchor=False, help="The share of stewards whose chief differs from that in the best plan."
    )
    widgets.chart(charts.diversity_chart(curves), "diversity", "How varied the population is, by generation")
    names = ("population", "crossover", "mutation", "start", "seed")
    rows = [
        (
            label,
            run.objective,
            f"{run.gap or 0:.2%}",
            len(run.history) - 1,
            *(getattr(run.settings, name) for name in names),
            round(run.seconds, 2),
        )
        for label, run in ((label, available[label]) for label in chosen)
    ]
    columns = ["Run", "Rank total", "Above optimum", "Generations", *map(str.capitalize, names), "Seconds"]
    widgets.table(rows, columns, "The runs and their parameters")


def _generations_shown(histories: list[charts.History]) -> slice:
    longest, telling = max(map(len, histories), default=0), charts.telling_length(histories)
    label = f"Show all {longest - 1:,} generations"
    return slice(None if telling >= longest or st.toggle(label, key="all", persist_state="session") else telling)


def _outcome(run: Plan) -> str:
    found = charts.last_gain(run.history)
    when = f"in generation {found:,}" if found else "at the start, before any breeding"
    if (run.gap or 0) < 1e-9:
        return f"reached the proved optimum of {words.figure(run.objective)} {when}."
    return f"ended {run.gap:.2%} above the proved optimum. It found its best plan {when}."


def sweep(desk: Desk) -> None:
    depot = experiments.for_genetic(desk.depot) if _is_without_rules(desk) else desk.depot
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parameter = st.selectbox(
            "Parameter", list(experiments.SWEEPS), format_func=str.capitalize, key="swept", persist_state="session"
        )
        method = st.selectbox(
            "Algorithm", _GENETIC, format_func=lambda name: METHODS[name].title, key="sweeper", persist_state="session"
        )
        seeds = st.number_input("Seeds", 2, 20, 5, key="seeds", persist_state="session", help="Runs for each value.")
        inputs = depot, replace(desk.settings, method=method), parameter, seeds
        start = partial(jobs.compute, desk, "sweep", inputs, "Sweeping", partial(experiments.sweep, *inputs))
        st.button("Run sweep", type="primary", on_click=start, disabled=jobs.running(desk) is not None)
    swept: dict[str, list[Plan]] | None = desk.result("sweep", inputs)
    if swept:
        shown = _generations_shown([run.history for each in swept.values() for run in each if run.history])
        histories = {name: [run.history[shown] for run in each] for name, each in swept.items() if each[0].history}
        optimum = next(iter(swept.values()))[0].lower_bound
        widgets.chart(charts.sweep_chart(histories, optimum), "sweep", "The best rank total for each value")
        st.caption("Each line is the median of the seeds' best plans, and its band is their range.")
    else:
        values = words.listing(map(str, experiments.SWEEPS[parameter]))
        st.caption(f"Tries {values} on this depot, with the other settings as on the Solve page.")
