"""Draws the Benchmark page, which reruns the paper's experiments and shows their results."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import experiments
from crewmatch.analysis.experiments import Run
from crewmatch.charts.benchmark import benchmark_chart
from crewmatch.exports.text import benchmark_csv
from crewmatch.languages import tr, tr_as
from crewmatch.model import words
from crewmatch.model.settings import STARTS
from crewmatch.solvers.methods import METHODS
from crewmatch.ui import widgets
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession


def controls(session: DepotSession) -> list[Run] | None:
    """Draw the study's settings and its Run button, and return the runs for those settings if there are any."""
    studies = experiments.STUDIES
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            tr("Study"),
            list(studies),
            format_func=lambda name: str(studies[name].title),
            key="study",
            persist_state="session",
            width=300,
        )
        trials = st.number_input(
            tr("Trials"), 1, 100, studies[name].trials, key=f"trials_{name}", persist_state="session", width=120
        )
        agreement = st.selectbox(
            tr_as("how far they agree", "People"),
            [0.0, 0.8],
            format_func=lambda share: tr("Largely agree") if share else tr("Disagree"),
            key="agreement",
            persist_state="session",
            help=tr("On who is good. Agreement is harder for some methods."),
        )
        start = st.selectbox(
            tr("First generation"),
            STARTS,
            format_func=lambda start: tr("Greedy") if start == "greedy" else tr("Random"),
            key="study_start",
            persist_state="session",
            help=tr("The paper describes both starts."),
        )
        study = studies[name]
        inputs = replace(study, trials=trials, settings=replace(study.settings, start=start)), agreement, 0
        key = ResultKey(experiments.run_study, inputs)
        work = partial(experiments.run_study, *inputs)
        widgets.compute_button(tr("Run"), tr("Benchmarking"), key, work, type="primary", icon=":material/play_arrow:")
    return session.results.get(key)


def show_charts(runs: list[Run]) -> None:
    """Draw each method's distance from the optimum, time and rank total against the depot's size."""
    means = experiments.means(runs)
    largest = {run.method: run for run in means}
    st.markdown(
        tr(
            "At {chiefs} chiefs, **Best overall** proved the optimum in {seconds} s. "
            "Our genetic algorithm ended {ours} above it, and the paper's {papers}.",
            chiefs=largest["best"].chiefs,
            seconds=words.figure(largest["best"].seconds),
            ours=words.percent(largest["ga"].ratio - 1, 2),
            papers=words.percent(largest["paper-ga"].ratio - 1, 1),
        )
    )
    with st.grid(2, min_column_width=380):
        widgets.chart(benchmark_chart(means, "ratio"), "ratio", tr("Each method's rank total over the optimum"))
        widgets.chart(benchmark_chart(means, "seconds"), "seconds", tr("Each method's time"))
    with st.expander(tr("Rank totals, as in the paper's Figure 6")):
        widgets.chart(benchmark_chart(means, "objective"), "objective", tr("Each method's rank total"))


def show_table(runs: list[Run]) -> None:
    """Draw our mean results beside those that the paper reports, with a download of every run."""
    ours = [(run, METHODS[run.method].title, tr("This computer")) for run in experiments.means(runs)]
    theirs = [
        (run, tr("GA") if run.method == "GA" else run.method, tr("The paper: other data and machine"))
        for run in experiments.PAPER_RUNS
    ]
    rows = [
        (
            run.chiefs,
            title,
            round(run.objective, 1),
            words.fixed(run.ratio, 3),
            words.fixed(run.seconds, 3),
            run.trials,
            source,
        )
        for run, title, source in sorted([*theirs, *ours], key=lambda row: -row[0].chiefs)
    ]
    widgets.table(
        rows,
        [tr("Chiefs"), tr("Method"), tr("Rank total"), tr("÷ optimum"), tr("Seconds"), tr("Trials"), tr("Source")],
        tr("Means over the trials"),
    )
    st.caption(str(experiments.PAPER_NOTE))
    if runs:
        st.download_button(
            tr("Every run (CSV)"),
            benchmark_csv(runs),
            tr("benchmark.csv"),
            on_click="ignore",
            icon=":material/download:",
        )
