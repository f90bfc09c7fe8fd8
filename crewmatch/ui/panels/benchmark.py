"""Draws the Benchmark page, which reruns the paper's experiments and shows their results."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import experiments
from crewmatch.analysis.experiments import Run
from crewmatch.charts.benchmark import benchmark_chart
from crewmatch.exports.text import benchmark_csv
from crewmatch.model.settings import STARTS
from crewmatch.solvers.methods import METHODS
from crewmatch.ui import widgets
from crewmatch.workflow import jobs
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession


def controls(session: DepotSession) -> list[Run] | None:
    """Draw the study's settings and its Run button, and return the runs for those settings if there are any."""
    studies = experiments.STUDIES
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Study",
            list(studies),
            format_func=lambda name: studies[name].title,
            key="study",
            persist_state="session",
            width=300,
        )
        trials = st.number_input(
            "Trials", 1, 100, studies[name].trials, key=f"trials_{name}", persist_state="session", width=120
        )
        agreement = st.selectbox(
            "People",
            [0.0, 0.8],
            format_func=lambda share: "Largely agree" if share else "Disagree",
            key="agreement",
            persist_state="session",
            help="On who is good. Agreement is harder for some methods.",
        )
        start = st.selectbox(
            "First generation",
            STARTS,
            format_func=str.capitalize,
            key="study_start",
            persist_state="session",
            help="The paper describes both starts.",
        )
        study = studies[name]
        inputs = replace(study, trials=trials, settings=replace(study.settings, start=start)), agreement, 0
        key = ResultKey(experiments.run_study, inputs)
        run = partial(jobs.compute, session, key, "Benchmarking", partial(experiments.run_study, *inputs))
        st.button(
            "Run",
            type="primary",
            icon=":material/play_arrow:",
            on_click=run,
            disabled=jobs.running(session) is not None,
        )
    return session.results.get(key)


def show_charts(runs: list[Run]) -> None:
    """Draw each method's distance from the optimum, time and rank total against the depot's size."""
    means = experiments.means(runs)
    largest = {run.method: run for run in means}
    st.markdown(
        f"At {largest['best'].chiefs} chiefs, **Best overall** proved the optimum in {largest['best'].seconds:.3f} s. "
        f"Our genetic algorithm ended {largest['ga'].ratio - 1:.2%} above it, "
        f"and the paper's {largest['paper-ga'].ratio - 1:.1%}."
    )
    with st.grid(2, min_column_width=380):
        widgets.chart(benchmark_chart(means, "ratio"), "ratio", "Each method's rank total over the optimum")
        widgets.chart(benchmark_chart(means, "seconds"), "seconds", "Each method's time")
    with st.expander("Rank totals, as in the paper's Figure 6"):
        widgets.chart(benchmark_chart(means, "objective"), "objective", "Each method's rank total")


def show_table(runs: list[Run]) -> None:
    """Draw our mean results beside those that the paper reports, with a download of every run."""
    ours = [(run, METHODS[run.method].title, "This computer") for run in experiments.means(runs)]
    theirs = [(run, run.method, "The paper: other data and machine") for run in experiments.PAPER_RUNS]
    rows = [
        (run.chiefs, title, round(run.objective, 1), f"{run.ratio:.3f}", f"{run.seconds:.3f}", run.trials, source)
        for run, title, source in sorted([*theirs, *ours], key=lambda row: -row[0].chiefs)
    ]
    widgets.table(
        rows, ["Chiefs", "Method", "Rank total", "÷ optimum", "Seconds", "Trials", "Source"], "Means over the trials"
    )
    st.caption(experiments.PAPER_NOTE)
    if runs:
        st.download_button(
            "Every run (CSV)", benchmark_csv(runs), "benchmark.csv", on_click="ignore", icon=":material/download:"
        )
