"""Draws the Convergence page's tabs: the genetic algorithms' runs, and sweeps of one parameter."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from crewmatch.analysis import convergence, experiments
from crewmatch.analysis.choosing import settings_for
from crewmatch.analysis.setting_names import setting_label, setting_value
from crewmatch.analysis.summary import plan_title
from crewmatch.charts import convergence as charts
from crewmatch.languages import tr, tr_as, tr_lazy
from crewmatch.model import words
from crewmatch.model.plan import Curve, Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import plan_list
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

_GENETIC = [name for name, method in METHODS.items() if method.genetic]
_RUN_LABELS = {"ga": tr_lazy("Run the genetic algorithm"), "paper-ga": tr_lazy("Run the paper's genetic algorithm")}
_RUNS_OVERLAID = 4  # at first: both algorithms, before and after a change of parameter


def comparable_runs(session: DepotSession, plan: Plan) -> dict[str, NamedPlan]:
    """Return the genetic runs on the same data and weight as this plan, by label, with its own first.

    Only those are measured against the same optimum.
    """
    runs = [
        (label, named)
        for label, named in result_pages.labelled_plans(session).items()
        if _is_worth_drawing(named.plan)
        and (named.plan.depot, named.plan.settings.percent) == (plan.depot, plan.settings.percent)
    ]
    newest_first = sorted(runs, key=lambda run: -session.plans.index(run[1]))
    return dict(sorted(newest_first, key=lambda run: run[1].plan is not plan))


def _is_worth_drawing(plan: Plan) -> bool:
    """Whether a plan is a genetic algorithm's run, or a fresh solve for wishes that went on to seek colleagues."""
    method = plan.settings.method
    return bool(plan.history) and plan_list.is_from_solve(plan) and (method in _GENETIC or method == "wishes")


def runs_tab(session: DepotSession, plan: Plan) -> None:
    """Draw the curves of the genetic runs that compare with this plan, and offer to run an algorithm that has none."""
    runnable = [method for method in _GENETIC if not unavailable(method, session.depot)]
    available = comparable_runs(session, plan)
    if missing := [each for each in runnable if all(run.plan.settings.method != each for run in available.values())]:
        label = str(_RUN_LABELS[missing[0]]) if len(missing) == 1 else tr("Run both genetic algorithms")
        # A run on the depot as it is now would not be drawn beside a plan from other data.
        is_current = (plan.depot, plan.settings.percent) == (session.depot, session.settings.percent)
        if is_current:
            result_pages.solve_button(session, label, missing, key="run_genetic", show=False)
    if available:
        _show_runs({label: named.plan for label, named in available.items()}, _plans(session), "runs")
        _offer_papers_teams(session, available.values())
    else:
        st.info(
            tr("No genetic algorithm has been run on this plan's data. The exact methods have no generations to plot.")
        )
    if "paper-ga" not in runnable:
        with st.expander(tr("The paper's genetic algorithm, for comparison")):
            _show_papers_run_without_rules(session)


def _offer_papers_teams(session: DepotSession, runs: Iterable[NamedPlan]) -> None:
    """Draw the button that shows the teams of the paper's latest run, which the selector of plans leaves out."""
    run = next((named for named in runs if named.plan.settings.method == "paper-ga"), None)
    if run and st.button(tr("See the teams from the paper's algorithm")):
        session.show_plan(run.id)
        widgets.switch_page("teams")


def _plans(session: DepotSession) -> list[Plan]:
    return [named.plan for named in session.plans]


def _warn_of_rules_left_out(session: DepotSession) -> None:
    """Warn that the paper's algorithm runs without the rules that it cannot keep."""
    st.warning(
        words.sentences(
            [
                tr("The paper's genetic algorithm makes no plan for this depot."),
                unavailable("paper-ga", session.depot) or "",
                tr(
                    "Its runs here **leave those rules out**, so they show only how it behaves, and their teams are not"
                    " kept."
                ),
            ]
        ),
        title=tr("For the curve only"),
    )


def _show_papers_run_without_rules(session: DepotSession) -> None:
    """Offer to run the paper's algorithm with the rules left out that it cannot keep, and draw that run."""
    _warn_of_rules_left_out(session)
    inputs = experiments.for_papers_ga(session.depot), [settings_for("paper-ga", session.depot, session.settings)]
    key = ResultKey(experiments.run_each, inputs)
    if drawn := {
        tr("{title}, without rules", title=plan_title(run)): run
        for run in session.results.get(key) or []
        if run.history
    }:
        _show_runs(drawn, [], "paper")
        return
    widgets.compute_button(tr("Run without those rules"), tr("Running"), key, partial(experiments.run_each, *inputs))


def _show_runs(available: dict[str, Plan], plans: list[Plan], key: str) -> None:
    """Draw the chosen runs by generation, against what they and `plans` prove, and a table of their parameters."""
    labels = list(available)
    if len(labels) > len({run.settings.method for run in available.values()}):
        latest = sorted(labels, key=lambda label: available[label].settings.method not in _GENETIC)[:_RUNS_OVERLAID]
        labels = st.multiselect(tr("Runs to overlay"), labels, latest, wrap=True, key=f"runs_{hash(tuple(labels))}")
    runs = {label: available[label] for label in sorted(labels, key=lambda label: _method_order(available[label]))}
    if not runs:
        return
    with st.grid(min(len(runs), 3), min_column_width=240, gap="small"):
        for label, run in runs.items():
            outcome = convergence.describe_run(run, convergence.proved_for(run, plans))
            st.container(border=True, height="stretch").markdown(
                tr("**{title}.** {about}", title=plain(label), about=outcome)
            )
    length = _pick_length([run.curve for run in runs.values()], key)
    widgets.chart(charts.runs_chart(runs, plans, length), key, tr("Each run's best plan and mean, by generation"))
    if any(run.aim == "wishes" and run.settings.method == "ga" for run in runs.values()):
        st.caption(
            tr("Our algorithm puts wishes first, at some cost in rank total. The paper's seeks only the rank total.")
        )
    if genetic := {label: run for label, run in runs.items() if run.settings.method in _GENETIC}:
        st.subheader(
            tr("Diversity"),
            anchor=False,
            help=tr("The share of stewards whose chief differs from that in the best plan."),
        )
        chart = charts.diversity_chart(genetic, length)
        widgets.chart(chart, f"{key}_diversity", tr("How varied the population is, by generation"))
        _show_parameters(genetic)


def _method_order(run: Plan) -> tuple[bool, bool]:
    """Sort our algorithm first, then the paper's, and then a search for colleagues."""
    return run.settings.method not in _GENETIC, run.settings.method != "ga"


def _show_parameters(runs: dict[str, Plan]) -> None:
    """Draw a table of each run's result and parameters."""
    numbers = ("population", "crossover", "mutation")
    rows = [
        (
            label,
            run.without_wish,
            run.objective,
            convergence.last_gain(run.curve),
            len(run.history) - 1,
            *(getattr(run.settings, name) for name in numbers),
            setting_value("start", run.settings.start),
            run.settings.seed,
            round(run.seconds, 2),
        )
        for label, run in runs.items()
    ]
    columns = [
        tr_as("noun", "Run"),
        tr("Without a wish"),
        tr("Rank total"),
        tr("Best at"),
        tr("Generations"),
        *map(setting_label, [*numbers, "start", "seed"]),
        tr("Seconds"),
    ]
    widgets.table(rows, columns, tr("The runs and their parameters"))


def _pick_length(curves: list[Curve], key: str) -> int | None:
    """Return how many generations to plot: those in which something happens, or None if the manager wants all."""
    longest = max((len(curve.history) for curve in curves), default=0)
    telling = convergence.generations_worth_drawing(curves)
    label = tr("Show all {count} generations", count=words.figure(longest - 1))
    return None if telling >= longest or st.toggle(label, key=f"all_{key}", persist_state="session") else telling


def sweep_tab(session: DepotSession) -> None:
    """Draw the controls that run a genetic algorithm with several values of one parameter, and the result."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parameter = st.selectbox(
            tr("Parameter"), list(experiments.SWEEPS), format_func=setting_label, key="swept", persist_state="session"
        )
        method = st.selectbox(
            tr("Algorithm"),
            _GENETIC,
            format_func=lambda name: METHODS[name].title,
            key="sweeper",
            persist_state="session",
        )
        seeds = st.number_input(
            tr("Seeds"), 2, 20, 3, key="seeds", persist_state="session", help=tr("Runs for each value.")
        )
        leaves_rules_out = unavailable(method, session.depot)
        depot = experiments.for_papers_ga(session.depot) if leaves_rules_out else session.depot
        inputs = depot, settings_for(method, depot, session.settings), parameter, seeds
        key = ResultKey(experiments.sweep, inputs)
        work = partial(experiments.sweep, *inputs)
        widgets.compute_button(tr("Run sweep"), tr("Sweeping"), key, work, type="primary")
    if leaves_rules_out:
        _warn_of_rules_left_out(session)
    if swept := session.results.get(key):
        _show_sweep(swept, seeds, _plans(session))
    else:
        values = words.listing(setting_value(parameter, value) for value in experiments.SWEEPS[parameter])
        st.caption(tr("Tries {values} on this depot, with the other settings as on the Solve page.", values=values))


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
        measure: convergence.Measure = "without_wish" if runs[0].aim == "wishes" else "objective"
        chart = charts.sweep_chart(curves, measure, convergence.floors_for(runs, plans, measure))
        widgets.chart(chart, "sweep", tr("{measure}: the best for each value", measure=charts.TITLES[measure]))
        st.caption(tr("Each line is the median of the seeds' best plans, and its band is their range."))
    for name, each in swept.items():
        if len(each) < seeds:
            st.caption(
                tr(
                    "With {setting}, only {count} of {total} runs ended with a plan that keeps the rules.",
                    setting=name,
                    count=len(each),
                    total=seeds,
                )
            )
