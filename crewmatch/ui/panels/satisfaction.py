"""The views on the Satisfaction page."""

from collections.abc import Callable

import streamlit as st

from crewmatch.analysis import wishes
from crewmatch.analysis.figures import in_a_sentence, percent
from crewmatch.analysis.lists import mostly_short
from crewmatch.charts import satisfaction as charts
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side
from crewmatch.ui import opening, result_pages, widgets
from crewmatch.ui.panels.teams import unwished_table
from crewmatch.workflow import plan_list

_SIDES: dict[str, Side | None] = {"Stewards": "steward", "Chiefs": "chief", "Both": None}
_TEAMS_PER_PAGE = 20


def unless_hidden(view: Callable[[Plan], None], plan: Plan) -> None:
    if result_pages.ranks_hidden() and view not in (whole_depot, choices):
        st.info("This view shows what people asked for, and ranks are hidden.")
        result_pages.hide_ranks_switch()
    else:
        view(plan)


def _side() -> Side | None:
    label = st.segmented_control(
        "Whose satisfaction",
        list(_SIDES),
        default="Stewards",
        required=True,
        key="satisfied",
        persist_state="session",
        label_visibility="collapsed",
    )
    return _SIDES[label]


def whole_depot(plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = _side()
        result_pages.hide_ranks_switch()
    st.markdown(f"**{in_a_sentence(plan, plan_list.todays_roster(opening.current_session().workspace, plan))}**")
    names = not result_pages.ranks_hidden()
    widgets.chart(charts.overview(wishes.worst_first(plan, side), side, names), "overview", "Every seat's satisfaction")
    caption = "Each cell is a seat, grouped by team. A number says which choice it was."
    if names:
        caption += " Point at one for names and choices."
    if plan.reserve:
        caption += f" The {len(plan.reserve):,} in reserve are not drawn."
    if plan.depot.criteria:
        caption += " For a partner whom someone did not name, the colour comes from criteria."
    st.caption(caption)


def by_team(plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = _side()
        teams = dict(widgets.paginate(list(wishes.worst_first(plan, side).items()), _TEAMS_PER_PAGE, "heatmap_page"))
    # On a tablet, wide teams scroll sideways rather than squeeze their names.
    with st.container(key="wide_heatmap" if max(map(len, teams.values()), default=0) > 3 else None):
        widgets.chart(charts.teams_heatmap(teams, side), "teams_heatmap", "Each seat's satisfaction, worst first")
    st.caption("100% is a first choice, and 0% the last of everyone on the other side.")


def every_pair(plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        side = _side()
        ordered = list(wishes.worst_first(plan, side).items())
        largest = max((len(seats) for _, seats in ordered), default=1)
        size = max(1, min(charts.MOST_TEAMS, charts.MOST_STEWARDS // largest))
        teams = dict(widgets.paginate(ordered, size, "pairs_page"))
    widgets.chart(charts.full_heatmap(plan, teams, side), "full_heatmap", "Every chief with every steward")
    st.caption(
        "How satisfied people would be with every pairing. The plan's teams are outlined, least satisfied first, "
        "and the reserve is on the right. Drag to zoom, and double-click to go back."
    )


def choices(plan: Plan) -> None:
    widgets.chart(charts.choices_chart(plan), "choices", "How many got their first, second and third choice")
    st.caption("A chief counts once for each seat. Only one of them can be an outright first choice.")


def worst_off(plan: Plan) -> None:
    if mostly_short(plan.depot) and plan.without_wish:
        st.markdown("These people named someone, and got none of their wishes.")
        unwished_table(plan, "worst_page")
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
