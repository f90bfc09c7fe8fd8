"""The genetic algorithms' runs, and sweeps of one parameter."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import experiments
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
    available = comparable_runs(desk, plan)
    if not available:
        if _is_available(desk):
            st.info(
                "No genetic algorithm has been run on this plan's data. The exact methods have no generations to plot."
            )
            results.solve_button(desk, "Run both genetic algorithms", _GENETIC, key="run_genetic", show=False)
        return
    label, first = next(iter(available.items()))
    st.markdown(f"**{plain(label)}** {_outcome(first.plan)}")
    labels = list(available)
    chosen = (
        st.multiselect("Runs to overlay", labels, labels[:4], wrap=True, key=f"runs_{hash(tuple(labels))}")
        if len(labels) > 1
        else labels
    )
    histories = {label: available[label].plan.history for label in chosen}
    shown = _generations_shown(list(histories.values()))
    histories = {label: history[shown] for label, history in histories.items()}
    widgets.chart(charts.objective_chart(histories, first.plan.lower_bound), "convergence", "Rank total by generation")
    st.subheader(
        "Diversity", anchor=False, help="The share of stewards whose chief differs from that in the best plan."
    )
    widgets.chart(charts.diversity_chart(histories), "diversity", "How varied the population is, by generation")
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
        for label, run in ((label, available[label].plan) for label in chosen)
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


def _is_available(desk: Desk) -> bool:
    if reason := unavailable("ga", desk.depot):
        st.info(f"A genetic algorithm is not available for this depot. {reason} Switch those off to run one.")
        widgets.go("rules", "Open the rules")
    return not reason


def sweep(desk: Desk) -> None:
    if not _is_available(desk):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parameter = st.selectbox(
            "Parameter", list(experiments.SWEEPS), format_func=str.capitalize, key="swept", persist_state="session"
        )
        method = st.selectbox(
            "Algorithm", _GENETIC, format_func=lambda name: METHODS[name].title, key="sweeper", persist_state="session"
        )
        seeds = st.number_input("Seeds", 2, 20, 5, key="seeds", persist_state="session", help="Runs for each value.")
        inputs = desk.depot, replace(desk.settings, method=method), parameter, seeds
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
