"""Draws the Satisfaction page's tabs: the heatmaps of seats and of all pairs, and who got which choice."""

from typing import Literal

import streamlit as st

from crewmatch.analysis import wishes
from crewmatch.analysis.figures import counts_wishes, headline_sentence, percent
from crewmatch.charts import satisfaction as charts
from crewmatch.charts.seats import seats_heatmap
from crewmatch.charts.style import CONFIG, Figure
from crewmatch.languages import LazyText, tr, tr_as, tr_lazy
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.panels.teams import without_wish_table
from crewmatch.workflow import plan_list
from crewmatch.workflow.session import DepotSession

_SIDE_LABELS: dict[Side | Literal["both"], LazyText] = {
    "steward": tr_lazy("Stewards"),
    "chief": tr_lazy("Chiefs"),
    "both": tr_lazy("Both"),
}
_LEAST_SATISFIED_SHOWN = 15
_STEWARDS_THAT_FIT_A_TABLET = 30
# A heatmap takes the height that the window has left. On a tablet it scrolls sideways rather than squeeze its names.
_STYLE = """<style>
div:has(> [class*=st-key-screenful]) { flex: none; height: clamp(470px, 100vh - 265px, 65vw); }
[class*=st-key-screenful] { height: 100% !important; overflow: auto hidden !important; }
.st-key-screenful_wide > div { min-width: 880px; }
</style>"""


def _pick_side() -> Side | None:
    """Draw the switch for whose satisfaction is shown, and return the side, or None for both."""
    picked: Side | Literal["both"] = st.segmented_control(
        tr("Whose satisfaction"),
        list(_SIDE_LABELS),
        format_func=lambda side: str(_SIDE_LABELS[side]),
        default="steward",
        required=True,
        key="satisfied",
        persist_state="session",
        label_visibility="collapsed",
    )
    return None if picked == "both" else picked


def _fill_screen(plan: Plan, chart: Figure, key: str, alt: str) -> None:
    """Draw a heatmap as high as the rest of the window."""
    st.html(_STYLE)
    is_wide = len(plan.roster) > _STEWARDS_THAT_FIT_A_TABLET
    with st.container(key="screenful_wide" if is_wide else "screenful", height=chart.layout.height, border=False):
        st.plotly_chart(chart, key=key, config=CONFIG, alt=alt, height="stretch")


def overview_tab(session: DepotSession, plan: Plan) -> None:
    """Draw every seat on one screen, least satisfied team first."""
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        side = _pick_side()
        today = plan_list.todays_roster(session.workspace, plan)
        st.markdown(f"**{headline_sentence(plan, today, side)}**", width="stretch")
        result_pages.hide_ranks_switch()
    _fill_screen(
        plan, seats_heatmap(plan, side, not result_pages.ranks_hidden()), "overview", tr("Every seat's satisfaction")
    )
    st.caption(
        tr("Each cell is a seat, and its number says which choice it was.")
        if side
        else tr("Each row shows its seats twice: which choice they were for the stewards, and then for the chief.")
    )


def every_pair_tab(plan: Plan) -> None:
    """Draw what every chief and steward would be to each other, with the plan outlined."""
    if result_pages.ranks_hidden():
        st.info(tr("This view shows what people asked for, and ranks are hidden."))
        result_pages.hide_ranks_switch()
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        side = _pick_side()
        ordered = list(wishes.worst_first(plan, side).items())
        largest = max((len(seats) for _, seats in ordered), default=1)
        size = max(1, min(charts.MOST_TEAMS, charts.MOST_STEWARDS // largest))
        teams = dict(widgets.paginate(ordered, size, "pairs_page"))
        st.caption(tr("The plan's teams are outlined, with the reserve on the right. Drag to zoom."), width="stretch")
    _fill_screen(plan, charts.full_heatmap(plan, teams, side), "full_heatmap", tr("Every chief with every steward"))


def choices_tab(plan: Plan) -> None:
    """Draw how many got their first, second and third choice, and unless ranks are hidden, who did worst."""
    widgets.chart(charts.choices_chart(plan), "choices", tr("How many got their first, second and third choice"))
    st.caption(tr("A chief counts once for each seat. Only one of them can be an outright first choice."))
    if result_pages.ranks_hidden():
        return
    if counts_wishes(plan) and plan.without_wish:
        st.subheader(tr("Without a wish"), anchor=False)
        without_wish_table(plan, "worst_page")
        return
    st.subheader(tr("Who did worst"), anchor=False)
    rows = [
        (
            *(
                (seat.steward, tr("Steward"), seat.chief)
                if side == "steward"
                else (seat.chief, tr("Chief"), seat.steward)
            ),
            seat.wish(side).choice,
            percent(seat.satisfaction(side)),
        )
        for side, seat in wishes.worst_off(plan, _LEAST_SATISFIED_SHOWN)
    ]
    widgets.table(
        rows,
        [tr_as("person", "Who"), tr("Role"), tr("Works with"), tr("Who was their"), tr("Satisfaction")],
        tr("The least satisfied"),
        height="content",
    )
