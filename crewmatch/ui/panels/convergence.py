"""Draws the Convergence page's tabs: the genetic algorithms' runs, and sweeps of one parameter."""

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
    if available := {label: named.plan for label, named in comparable_runs(session, plan).items()}:
        _show_curves(available)
    elif _warn_if_rules_left_out(session):
        _runs_without_rules(session)
    else:
        st.info("No genetic algorithm has been run on this plan's data. The exact methods have no generations to plot.")
        result_pages.solve_button(session, "Run both genetic algorithms", _GENETIC, key="run_genetic", show=False)


def _warn_if_rules_left_out(session: DepotSession) -> bool:
    """Warn if the genetic algorithms cannot keep this depot's rules, and return whether that is so."""
    if reason := unavailable("ga", session.depot):
        st.warning(
            f"A genetic algorithm makes no plan for this depot. {reason} Runs here **leave those rules out**, "
            "so they show only how the search behaves, and their teams are not kept.",
            title="For the curve only",
        )
    return bool(reason)


def _runs_without_rules(session: DepotSession) -> None:
    """Offer to run the genetic algorithms with the rules left out, and draw those runs' curves."""
    inputs = experiments.for_genetic(session.depot), [replace(session.settings, method=method) for method in _GENETIC]
    key = ResultKey(experiments.run_each, inputs)
    found = session.results.get(key) or []
    if drawn := {f"{plan_title(run)}, without rules": run for run in found if run.history}:
        _show_curves(drawn)
        return
    start = partial(jobs.compute, session, key, "Running", partial(experiments.run_each, *inputs))
    st.button("Run without those rules", type="primary", on_click=start, disabled=jobs.running(session) is not None)


def _show_curves(available: dict[str, Plan]) -> None:
    """Draw the chosen runs' rank total and diversity by generation, and a table of their parameters."""
    labels = list(available)
    chosen = (
        st.multiselect("Runs to overlay", labels, labels[:4], wrap=True, key=f"runs_{hash(tuple(labels))}")
        if len(labels) > 2
        else labels
    )
    st.markdown("  \n".join(f"**{plain(label)}** {_describe_outcome(available[label])}" for label in chosen))
    shown = _pick_generations([available[label].history for label in chosen])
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


def _pick_generations(histories: list[charts.History]) -> slice:
    """Return the generations to plot: those in which something happens, or all if the manager switches that on."""
    longest, telling = max(map(len, histories), default=0), charts.telling_length(histories)
    label = f"Show all {longest - 1:,} generations"
    return slice(None if telling >= longest or st.toggle(label, key="all", persist_state="session") else telling)


def _describe_outcome(run: Plan) -> str:
    """Say how close a run came to the optimum, and when it found its best plan."""
    found = charts.last_gain(run.history)
    when = f"in generation {found:,}" if found else "at the start, before any breeding"
    if (run.gap or 0) < 1e-9:
        return f"reached the proved optimum of {words.figure(run.objective)} {when}."
    return f"ended {run.gap:.2%} above the proved optimum. It found its best plan {when}."


def sweep_tab(session: DepotSession) -> None:
    """Draw the controls that run a genetic algorithm with several values of one parameter, and the result."""
    depot = experiments.for_genetic(session.depot) if _warn_if_rules_left_out(session) else session.depot
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parameter = st.selectbox(
            "Parameter", list(experiments.SWEEPS), format_func=str.capitalize, key="swept", persist_state="session"
        )
        method = st.selectbox(
            "Algorithm", _GENETIC, format_func=lambda name: METHODS[name].title, key="sweeper", persist_state="session"
        )
        seeds = st.number_input("Seeds", 2, 20, 5, key="seeds", persist_state="session", help="Runs for each value.")
        inputs = depot, replace(session.settings, method=method), parameter, seeds
        key = ResultKey(experiments.sweep, inputs)
        start = partial(jobs.compute, session, key, "Sweeping", partial(experiments.sweep, *inputs))
        st.button("Run sweep", type="primary", on_click=start, disabled=jobs.running(session) is not None)
    if swept := session.results.get(key):
        shown = _pick_generations([run.history for each in swept.values() for run in each if run.history])
        histories = {name: [run.history[shown] for run in each] for name, each in swept.items() if each[0].history}
        optimum = next(iter(swept.values()))[0].lower_bound
        widgets.chart(charts.sweep_chart(histories, optimum), "sweep", "The best rank total for each value")
        st.caption("Each line is the median of the seeds' best plans, and its band is their range.")
    else:
        values = words.listing(map(str, experiments.SWEEPS[parameter]))
        st.caption(f"Tries {values} on this depot, with the other settings as on the Solve page.")
