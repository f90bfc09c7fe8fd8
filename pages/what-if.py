import streamlit as st

from crewmatch.ui import results, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import compare, replan, sureness, tradeoff
from crewmatch.ui.panels.ballots import publishing

desk = enter()
if not desk.plans:
    st.title("What-if", anchor=False)
    st.info("There is no plan for this depot yet. Solve, or start from the teams that you have today.")
    results.solve_button(desk)
    replan.roster_upload(desk)
    st.stop()

shown = results.title_with_plan(desk, "What-if", offer_solve=False)
with st.container():
    publishing.reminder(desk, shown)
widgets.tabs(
    "what-if",
    {
        "Replan": lambda: replan.replan(desk, shown),
        "Compare": lambda: compare.compare(desk, shown),
        "Trade-off": lambda: tradeoff.tradeoff(desk),
        "How sure?": lambda: sureness.how_sure(desk, shown),
        "Upload a roster": lambda: replan.roster_upload(desk),
    },
)
