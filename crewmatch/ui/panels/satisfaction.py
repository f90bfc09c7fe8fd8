"""Draws the Satisfaction page's tabs: heatmaps, counts of choices, and who did worst."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from crewmatch.analysis import wishes
from crewmatch.analysis.figures import headline_sentence, percent
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.charts import satisfaction as charts
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side
from crewmatch.ui import opening, result_pages, widgets
from crewmatch.ui.panels.teams import without_wish_table
from crewmatch.workflow import plan_list

_SIDE_LABELS: dict[Side | Literal["both"], str] = {"steward": "Stewards", "chief": "Chiefs", "both": "Both"}
_TEAMS_PER_PAGE = 20


def unless_hidden(view: Callable[[Plan], None], plan: Plan) -> None:
    """Draw a tab, or say that it is hidden if it shows people's own choices while ranks are hidden."""
    if result_pages.ranks_hidden() and view not in (overview_tab, choices_tab):
        st.info("This view shows what people asked for, and ranks are hidden.")
        result_pages.hide_ranks_switch()
    else:
        view(plan)


def _pick_side() -> Side | None:
    """Draw the switch for whose satisfaction is shown, and return the side, or None for both."""
    picked: Side | Literal["both"] = st.segmented_control(
        "Whose satisfaction",
        list(_SIDE_LABELS),
        format_func=_SIDE_LABELS.__getitem__,
        default="steward",
        required=True,
        key="satisfied",
        persist_state="session",
        label_visibility="collapsed",
    )
    return None if picked == "both" else picked


def overview_tab(plan: Plan) -> None:
    """Draw every seat's satisfaction on one screen, worst team first."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = _pick_side()
        result_pages.hide_ranks_switch()
    st.markdown(f"**{headline_sentence(plan, plan_list.todays_roster(opening.current_session().workspace, plan))}**")
    names = not result_pages.ranks_hidden()
    widgets.chart(
        charts.overview_heatmap(wishes.worst_first(plan, side), side, names), "overview", "Every seat's satisfaction"
    )
    caption = "Each cell is a seat, grouped by team. A number says which choice it was."
    if names:
        caption += " Point at one for names and choices."
    if plan.reserve:
        caption += f" The {len(plan.reserve):,} in reserve are not drawn."
    if plan.depot.criteria:
        caption += " For a partner whom someone did not name, the colour comes from criteria."
    st.caption(caption)


def named_teams_tab(plan: Plan) -> None:
    """Draw a page of teams as a heatmap with names, worst first."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = _pick_side()
        teams = dict(widgets.paginate(list(wishes.worst_first(plan, side).items()), _TEAMS_PER_PAGE, "heatmap_page"))
    # On a tablet, wide teams scroll sideways rather than squeeze their names.
    with st.container(key="wide_heatmap" if max(map(len, teams.values()), default=0) > 3 else None):
        widgets.chart(charts.teams_heatmap(teams, side), "teams_heatmap", "Each seat's satisfaction, worst first")
    st.caption("100% is a first choice, and 0% the last of everyone on the other side.")


def every_pair_tab(plan: Plan) -> None:
    """Draw how satisfied every chief and steward would be together, with the plan outlined."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = _pick_side()
        ordered = list(wishes.worst_first(plan, side).items())
        largest = max((len(seats) for _, seats in ordered), default=1)
        size = max(1, min(charts.MOST_TEAMS, charts.MOST_STEWARDS // largest))
        teams = dict(widgets.paginate(ordered, size, "pairs_page"))
    widgets.chart(charts.full_heatmap(plan, teams, side), "full_heatmap", "Every chief with every steward")
    st.caption(
        "How satisfied people would be with every pairing. The plan's teams are outlined, least satisfied first, "
        "and the reserve is on the right. Drag to zoom, and double-click to go back."
    )


def choices_tab(plan: Plan) -> None:
    """Draw how many got their first, second and third choice."""
    widgets.chart(charts.choices_chart(plan), "choices", "How many got their first, second and third choice")
    st.caption("A chief counts once for each seat. Only one of them can be an outright first choice.")


def worst_off_tab(plan: Plan) -> None:
    """List those without a wish where lists are short, or else the least satisfied."""
    if lists_are_mostly_short(plan.depot) and plan.without_wish:
        st.markdown("These people named someone, and got none of their wishes.")
        without_wish_table(plan, "worst_page")
        return
    rows = [
        (
            *((seat.steward, "Steward", seat.chief) if side == "steward" else (seat.chief, "Chief", seat.steward)),
            seat.wish(side).choice,
            percent(seat.satisfaction(side)),
        )
        for side, seat in wishes.worst_off(plan, 15)
    ]
    widgets.table(
        rows, ["Who", "Role", "Works with", "Who was their", "Satisfaction"], "The least satisfied", height="content"
    )
