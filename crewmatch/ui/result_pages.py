"""Widgets that the result pages share: the plan selector, the Solve button and a plan's headline figures."""

from functools import partial

import streamlit as st

from crewmatch.analysis import summary
from crewmatch.analysis.comparison import only_priority_changed, what_changed
from crewmatch.analysis.figures import Yardstick, headline, headline_measures, yardstick
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.plan import Plan
from crewmatch.store.deleted import DAYS_KEPT
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import opening, widgets
from crewmatch.ui.panels import deleted
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow import jobs, plan_list, solve_job
from crewmatch.workflow.session import DepotSession

_EARLIER_PER_PAGE = 8


def solve_button(
    session: DepotSession, label: str = "", methods: list[str] | None = None, key: str = "solve", show: bool = True
) -> None:
    """Draw a button that solves by these methods, by default the ticked ones. With `show`, the new plan is shown."""
    disabled = methods == [] or jobs.running(session) is not None
    solve = partial(solve_job.start, session, methods, show)
    st.button(
        label or tr("Solve"), type="primary", icon=":material/play_arrow:", key=key, disabled=disabled, on_click=solve
    )


def title_with_plan(
    session: DepotSession, title: str, offer_solve: bool = True, shows_draft: bool = False
) -> NamedPlan:
    """Draw the title and the plan selector, and return the plan that is shown.

    With no plan yet, the page ends here with a Solve button.
    """
    shown = session.shown
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title(title, anchor=False)
        if shown:
            plans = plan_list.list_plans(session.workspace, shown)
            choose = widgets.bind_value(
                "shown", plans.label(shown), lambda label: _show_plan(session, plans.by_label.get(label))
            )
            st.selectbox(
                tr("Plan"),
                list(plans.in_view),
                width=270,
                label_visibility="collapsed",
                icon=":material/description:",
                **choose,
            )
            _manage_menu(session, shown)
            _earlier_plans_menu(session, plans.earlier)
    if shown is None:
        st.info(tr("There is no plan for this depot yet."))
        solve_button(session)
        deleted.show_plans(session, deleted.deleted_plans(session))
        st.stop()
    with st.container():
        _warn_if_out_of_date(session, shown.plan, offer_solve)
        if session.draft_steps(shown.id) and not shows_draft:
            st.info(tr("This is the plan without the draft on the Teams page. Keep the draft there to see it here."))
    return shown


def labelled_plans(session: DepotSession) -> dict[str, NamedPlan]:
    """Return all of the depot's plans by their labels, those in the selector first."""
    return plan_list.list_plans(session.workspace).by_label


def show_verdict(plan: Plan, remark: str = "") -> None:
    """Draw what is proved about a plan, and a warning if it breaks sizes or rules."""
    is_proved = plan.status == "optimal" or summary.only_colleagues_are_unproved(plan)
    icon = ":green[:material/verified:] " if is_proved else ""
    said = [summary.verdict(plan, brief=True), plain(summary.describe_reserve_and_moves(plan)), remark]
    st.markdown(icon + words.sentences(said))
    if plan.audit.faults:
        faults = tr("Show the ranks to see how.") if ranks_hidden() else bullets(plan.audit.faults, most=8)
        st.warning(faults, title=tr("This breaks the depot's sizes or rules"))


def ranks_hidden() -> bool:
    """Whether the manager has hidden people's own choices, as for a projector."""
    return bool(st.session_state.get("ranks_hidden"))


def hide_ranks_switch() -> None:
    """Draw the switch that hides people's own choices."""
    about = tr("For a projector: Teams, Satisfaction and What-if then show totals, but nobody's own choices.")
    st.toggle(
        tr("Hide ranks"),
        help=about,
        **widgets.bind_value("hide_ranks", ranks_hidden(), partial(st.session_state.__setitem__, "ranks_hidden")),
    )


def show_headline_figures(plan: Plan, before: Plan | None = None, border: bool = True) -> None:
    """Draw the headline figures, against what they were `before`, or else today's teams or random ones."""
    if before:
        beside = Yardstick(
            tr("Before"),
            tr("Without these changes."),
            [each.value for each in headline(before, headline_measures(plan))],
        )
    else:
        beside = yardstick(plan, plan_list.todays_roster(opening.current_session().workspace, plan))
    with st.container(border=border, horizontal=True, horizontal_alignment="distribute"):
        for figure, value in zip(headline(plan), beside.values, strict=True):
            st.metric(
                figure.label,
                figure.value,
                tr("{label}: {value}", label=beside.title, value=value),
                "off",
                help=words.sentences([figure.help, tr("**{title}:** {about}", title=beside.title, about=beside.about)]),
                delta_arrow="off",
                width="content",
            )


def mark_current_button(session: DepotSession, named: NamedPlan, key: str) -> None:
    """Draw the button that makes this the plan that the depot works to."""
    is_current = session.workspace.current == named.id
    st.button(
        tr("This is the current plan") if is_current else tr("Mark as current"),
        icon=":material/star:",
        key=key,
        disabled=is_current,
        on_click=partial(widgets.attempt, _mark_current, session, named),
        help=tr(
            "The plan that the depot works to. Replanning starts from it, and other plans are measured against it."
        ),
    )


def _mark_current(session: DepotSession, named: NamedPlan) -> None:
    """Mark a plan as current, unless it has a draft that is neither kept nor discarded."""
    if session.draft_steps(named.id):
        raise InputError(
            tr("This plan has a draft on the Teams page. Keep or discard that first, and then mark the plan.")
        )
    session.mark_current(named.id)


def _manage_menu(session: DepotSession, shown: NamedPlan) -> None:
    """Draw the menu that marks, renames or deletes the plan that is shown."""
    with st.popover(tr("Manage"), key=f"manage_{shown.id}"):
        mark_current_button(session, shown, "mark_current")
        widgets.rename_form(tr("Name of the plan"), shown.name, shown.id, partial(session.rename_plan, shown.id))
        st.button(
            tr("Delete this plan"),
            key=f"delete_{shown.id}",
            icon=":material/delete:",
            on_click=session.delete_plan,
            args=(shown.id,),
            help=tr("It can be restored for {days} days, under Earlier.", days=DAYS_KEPT),
        )


def _earlier_plans_menu(session: DepotSession, earlier: dict[str, NamedPlan]) -> None:
    """Draw the menu of plans that are not in the selector, and of deleted ones."""
    gone = deleted.deleted_plans(session)
    if not earlier and not gone:
        return
    with st.popover(tr("Earlier"), key=f"earlier_{session.shown_id}"), st.container(width=430, gap="xsmall"):
        if earlier:
            st.caption(
                tr(
                    "Past {most} plans, the oldest that you never named or marked is deleted.",
                    most=plan_list.MOST_PLANS,
                )
            )
        for label, named in widgets.paginate(list(earlier.items()), _EARLIER_PER_PAGE, "earlier_page"):
            about = tr(
                "size {sizes}, weight {percent}%",
                sizes=summary.sizes_in_words(named.plan.depot),
                percent=named.plan.settings.percent,
            )
            text = f"{plain(label)} :gray[· {about}]"
            st.button(text, key=f"show_{named.id}", type="tertiary", on_click=_show_plan, args=(session, named))
        deleted.show_plans(session, gone)


def _show_plan(session: DepotSession, named: NamedPlan | None) -> None:
    if named:
        session.show_plan(named.id)


def _warn_if_out_of_date(session: DepotSession, plan: Plan, offer_solve: bool) -> None:
    """Warn of what has changed in the depot since this plan was made, if anything has."""
    changed = what_changed(plan, session.depot, session.settings)
    if only_priority_changed(plan, session.depot, session.settings):
        # It is usually given for next time, and so is no cause to solve again now.
        st.info(tr("Priority has changed since this plan was made. It counts from the next solve."))
    elif changed:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(tr("Out of date. Changed since this plan was made: {changes}.", changes=words.listing(changed)))
            if offer_solve:
                solve_button(session, tr("Solve again"), key="solve_again")
