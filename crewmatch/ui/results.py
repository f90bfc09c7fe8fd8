"""What the result pages share: the plan selector, and the button that fills an empty page."""

from functools import partial

import streamlit as st

from crewmatch.analysis import summary
from crewmatch.analysis.comparison import what_changed
from crewmatch.analysis.figures import Yardstick, headline, yardstick
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.deleted import DAYS_KEPT
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import jobs, session, shelf, solve_job, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels import deleted
from crewmatch.ui.text import bullets, plain

_EARLIER_PER_PAGE = 8


def runnable(desk: Desk) -> list[str]:
    """The ticked methods that can keep the rules in force."""
    return [name for name in METHODS if name in desk.workspace.methods and not unavailable(name, desk.depot)]


def solve_button(
    desk: Desk, label: str = "Solve", methods: list[str] | None = None, key: str = "solve", show: bool = True
) -> None:
    chosen = (runnable(desk) or ["best"]) if methods is None else methods
    disabled = not chosen or jobs.running(desk) is not None
    solve = partial(solve_job.start, desk, chosen, show)
    st.button(label, type="primary", icon=":material/play_arrow:", key=key, disabled=disabled, on_click=solve)


def title_with_plan(desk: Desk, title: str, offer_solve: bool = True, shows_draft: bool = False) -> NamedPlan:
    """The title and the plan selector. With no plan yet, the page ends here with a Solve button."""
    shown = desk.shown
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title(title, anchor=False)
        if shown:
            plans = shelf.arrange(desk.workspace, shown)
            choose = widgets.bound("shown", plans.label(shown), lambda label: _show(desk, plans.everything.get(label)))
            st.selectbox(
                "Plan",
                list(plans.in_view),
                width=270,
                label_visibility="collapsed",
                icon=":material/description:",
                **choose,
            )
            _manage(desk, shown)
            _earlier(desk, plans.earlier)
    if shown is None:
        st.info("There is no plan for this depot yet.")
        solve_button(desk)
        deleted.plans(desk, deleted.deleted_plans(desk))
        st.stop()
    with st.container():
        _out_of_date(desk, shown.plan, offer_solve)
        if desk.drafts.get(shown.id) and not shows_draft:
            st.info("This is the plan without the draft on the Teams page. Keep the draft there to see it here.")
    return shown


def labelled_plans(desk: Desk) -> dict[str, NamedPlan]:
    """Those in the selector first."""
    return shelf.arrange(desk.workspace).everything


def verdict(plan: Plan, remark: str = "") -> None:
    icon = ":green[:material/verified:] " if plan.status == "optimal" else ""
    st.markdown(f"{icon}{summary.verdict(plan)} {plain(summary.leftovers(plan))} {remark}")
    if plan.audit.faults:
        faults = "Show the ranks to see how." if ranks_hidden() else bullets(plan.audit.faults, most=8)
        st.warning(faults, title="This breaks the depot's sizes or rules")


def ranks_hidden() -> bool:
    return bool(st.session_state.get("ranks_hidden"))


def hide_ranks_switch() -> None:
    about = "For a projector: Teams, Satisfaction and What-if then show totals, but nobody's own choices."
    st.toggle(
        "Hide ranks",
        help=about,
        **widgets.bound("hide_ranks", ranks_hidden(), partial(st.session_state.__setitem__, "ranks_hidden")),
    )


def figures(plan: Plan, before: Plan | None = None) -> None:
    """The headline figures, against what they were `before`, or else today's teams or random ones."""
    if before:
        beside = Yardstick("Before", "Without the draft's changes.", [figure.value for figure in headline(before)])
    else:
        beside = yardstick(plan, shelf.today(session.desk().workspace, plan))
    with st.container(border=True, horizontal=True, horizontal_alignment="distribute"):
        for figure, value in zip(headline(plan), beside.values, strict=True):
            st.metric(
                figure.label,
                figure.value,
                f"{beside.title}: {value}",
                "off",
                help=f"{figure.help} **{beside.title}:** {beside.about}",
                delta_arrow="off",
                width="content",
            )


def mark_current(desk: Desk, named: NamedPlan, key: str) -> None:
    is_current = desk.workspace.current == named.id
    st.button(
        "This is the current plan" if is_current else "Mark as current",
        icon=":material/star:",
        key=key,
        disabled=is_current,
        on_click=partial(widgets.attempt, partial(_mark, desk, named)),
        help="The plan that the depot works to. Replanning starts from it, and other plans are measured against it.",
    )


def _mark(desk: Desk, named: NamedPlan) -> None:
    if desk.drafts.get(named.id):
        raise InputError("This plan has a draft on the Teams page. Keep or discard that first, and then mark the plan.")
    desk.mark_current(named.id)


def _manage(desk: Desk, shown: NamedPlan) -> None:
    with st.popover("Manage", key=f"manage_{shown.id}"):
        mark_current(desk, shown, "mark_current")
        widgets.rename("Name of the plan", shown.name, shown.id, partial(desk.rename_plan, shown.id))
        st.button(
            "Delete this plan",
            key=f"delete_{shown.id}",
            icon=":material/delete:",
            on_click=desk.delete_plan,
            args=(shown.id,),
            help=f"It can be restored for {DAYS_KEPT} days, under Earlier.",
        )


def _earlier(desk: Desk, earlier: dict[str, NamedPlan]) -> None:
    gone = deleted.deleted_plans(desk)
    if not earlier and not gone:
        return
    with st.popover("Earlier", key=f"earlier_{desk.shown_id}"), st.container(width=430, gap="xsmall"):
        if earlier:
            st.caption(f"Past {shelf.MOST_PLANS} plans, the oldest that you never named or marked is deleted.")
        for label, named in widgets.page_of(list(earlier.items()), _EARLIER_PER_PAGE, "earlier_page"):
            used = summary.settings_used(named.plan)
            about = f"size {used['Team size']}, weight {named.plan.settings.percent}%"
            text = f"{plain(label)} :gray[· {about}]"
            st.button(text, key=f"show_{named.id}", type="tertiary", on_click=_show, args=(desk, named))
        deleted.plans(desk, gone)


def _show(desk: Desk, named: NamedPlan | None) -> None:
    if named:
        desk.shown_id = named.id


def _out_of_date(desk: Desk, plan: Plan, offer_solve: bool) -> None:
    if changed := what_changed(plan, desk.depot, desk.settings):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"Out of date. Changed since this plan was made: {words.listing(changed)}.")
            if offer_solve:
                solve_button(desk, "Solve again", key="solve_again")
