"""Draws the top of the Start page: a picture of what CrewMatch makes, and the two ways to begin."""

from dataclasses import replace
from functools import cache

import streamlit as st

from crewmatch.analysis import wishes
from crewmatch.api import solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import cards, choice_bars
from crewmatch.languages import audience, tr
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
        st.html(_sample_teams_html(audience.current().language))
        st.caption(tr("Two teams of a made-up depot, and which chief its stewards got."))


@cache
def _sample_teams_html(language: str) -> str:
    """Solve the realistic example, and return two of its teams and its choice bars as HTML.

    `language` is the reader's, so that the cache keeps one picture for each.
    """
    # Without its colleagues, whose search would hold up the first page for seconds.
    plan = solve(replace(EXAMPLES["realistic"].build(), colleagues={}), Settings(method="wishes"))
    pairs = [
        (chief, seats)
        for chief, seats in wishes.seats_by_team(plan).items()
        if len(seats) == 4 and all(seat.of_steward.place for seat in seats)
    ]
    teams = cards.team_cards(plan, dict(pairs[:_TEAMS_SHOWN]), [])
    bars = choice_bars.bars_html(plan, None, tr("Teams from CrewMatch"))
    return f'{cards.STYLE}{choice_bars.STYLE}{_STYLE}<div class="cm-picture">{teams}{bars}</div>'


def show_first_steps(session: DepotSession) -> None:
    """Draw two cards: solve the depot that is open, or upload one's own data."""
    name = plain(session.workspace.name)
    with st.grid(2, min_column_width=240):
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            if session.example:
                title, about = tr("Try an example"), tr("**{name}** is open. One click makes its teams.", name=name)
            else:
                title, about = tr("Carry on"), tr("**{name}** is open.", name=name)
            st.markdown(f"#### {title}\n{about}", anchors=False)
            if session.plans:
                widgets.page_button("teams", tr("See the teams"), primary=True)
            elif st.button(tr("Solve"), type="primary", icon=":material/play_arrow:", key="solve"):
                solve_job.start(session)
                widgets.switch_page("teams")
        with st.container(border=True, height="stretch", vertical_alignment="distribute"):
            title = tr("Use my own data")
            about = tr(
                "From a spreadsheet or a survey tool. No answers yet? Start with your staff, and ask them by ballot."
            )
            st.markdown(f"#### {title}\n{about}", anchors=False)
            with st.container(horizontal=True):
                widgets.page_button("preferences", tr("Upload your own preferences"), tab="upload")
                widgets.page_button("staff", tr("Upload a staff list"), tab="upload")
