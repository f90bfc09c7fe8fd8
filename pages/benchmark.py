"""The Benchmark page: reruns the paper's experiments on made-up depots."""

import streamlit as st

from crewmatch.languages import tr
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import benchmark

session = begin_page()
st.title(tr("Benchmark"), anchor=False)
st.markdown(
    tr(
        "Reruns the experiments of the paper behind CrewMatch (doi 10.3390/app142311106) on made-up "
        "random depots with three stewards to a chief. Your own depot is not used."
    )
)
runs = benchmark.controls(session)
if runs:
    benchmark.show_charts(runs)
benchmark.show_table(runs or [])
