"""Draws the top of the Start page: a picture of what CrewMatch makes, and the two ways to begin."""

from functools import cache

import streamlit as st

from crewmatch.analysis import wishes
from crewmatch.api import solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import cards, choice_bars
from crewmatch.model.settings import Settings
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import solve_job
from crewmatch.workflow.session import DepotSession

_TEAMS_SHOWN = 2
_STYLE = """<style>
.cm-picture { display: flex; flex-wrap: wrap; gap: 16px 32px; align-items: center; }
.cm-picture > div { flex: 1 1 380px; }
.cm-picture .cm-teams { grid-template-columns: 1fr 1fr; }
</style>"""


def show_sample_teams() -> None:
    """Draw two teams of a made-up depot, and which choices its stewards got."""
    with st.container(border=True, gap="xsmall"):
        st.html(_sample_teams_html())
        st.caption("Two of the teams in the made-up Realistic depot, and which chief its stewards got.")


@cache
def _sample_teams_html() -> str:
    """Solve the realistic example once, and return two of its teams and its choice bars as HTML."""
    plan = solve(EXAMPLES["realistic"].build(), Settings(method="wishes"))
    pairs = [
        (chief, seats)
        for chief, seats in wishes.seats_by_team(plan).items()
        if len(seats) == 4 and all(seat.of_steward.place for seat in seats)
    ]
    teams = cards.team_cards(plan, dict(pairs[:_TEAMS_SHOWN]), [])
    bars = choice_bars.bars_html(plan, None, "Teams from CrewMatch")
    return f'{cards.STYLE}{choice_bars.STYLE}{_STYLE}<div class="cm-picture">{teams}{bars}</div>'


def show_first_steps(session: DepotSession) -> None:
    """Draw two cards: solve the depot that is open, or upload one's own data."""
    name = plain(session.workspace.name)
    with st.grid(2, min_column_width=240):
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            st.markdown(
                f"#### Try an example\n**{name}** is open. One click makes its teams."
                if session.example
                else f"#### Carry on\n**{name}** is open.",
                anchors=False,
            )
            if session.plans:
                widgets.page_button("teams", "See the teams", primary=True)
            elif st.button("Solve", type="primary", icon=":material/play_arrow:", key="solve"):
                solve_job.start(session)
                widgets.switch_page("teams")
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            st.markdown(
                "#### Use my own data\nFrom a spreadsheet or a survey tool. "
                "No answers yet? Start with your staff, and ask them by ballot.",
                anchors=False,
            )
            with st.container(horizontal=True):
                widgets.page_button("preferences", "Upload your own preferences", tab="upload")
                widgets.page_button("staff", "Upload a staff list", tab="upload")
