"""Draws the top of the Start page: a picture of what CrewMatch makes, and the two ways to begin."""

from functools import cache

import streamlit as st

from crewmatch.analysis import wishes
from crewmatch.api import solve
from crewmatch.examples import EXAMPLES
from crewmatch.exports import cards, choice_bars
from crewmatch.languages import audience, tr
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import solve_job
from crewmatch.workflow.session import DepotSession

# It is solved at once, and to the teams that Solve gives it. The first example's colleagues would take seconds.
_PICTURED = EXAMPLES["small"]
_TEAMS_SHOWN = 2
_STYLE = """<style>
.cm-picture { display: flex; flex-wrap: wrap; gap: 16px 32px; align-items: center; }
.cm-picture > div { flex: 1 1 380px; }
.cm-picture .cm-teams { grid-template-columns: 1fr 1fr; }
</style>"""


def show_sample_teams() -> None:
    """Draw two teams of an example, and which choices its stewards got."""
    with st.container(border=True, gap="xsmall"):
        st.html(_sample_teams_html(audience.current().language))
        st.caption(tr("Two teams of the example {name}, and which chief its stewards got.", name=_PICTURED.title))


@cache
def _sample_teams_html(language: str) -> str:
    """Solve the pictured example, and return two of its teams and its choice bars as HTML.

    `language` is the reader's, so that the cache keeps one picture for each.
    """
    plan = solve(_PICTURED.build(), _PICTURED.settings)
    best_first = sorted(
        wishes.seats_by_team(plan).items(), key=lambda team: sum(seat.of_steward.place or 0 for seat in team[1])
    )
    teams = cards.team_cards(plan, dict(best_first[:_TEAMS_SHOWN]), [])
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
                widgets.page_button("teams", tr("See teams"), primary=True)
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
