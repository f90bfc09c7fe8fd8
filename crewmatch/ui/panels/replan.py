"""Draws the What-if tab that tries out absences and replans with few moves."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import cover, replanning, summary
from crewmatch.analysis.comparison import what_changed
from crewmatch.charts.what_if import moves_chart
from crewmatch.exports import cards
from crewmatch.languages import tr
from crewmatch.model import staffing, words
from crewmatch.model.audit import Roster
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.settings import Settings
from crewmatch.model.staffing import Who
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.panels.compare import show_who_moves
from crewmatch.ui.panels.solving import team_size_controls
from crewmatch.ui.text import plain
from crewmatch.workflow import jobs, replans
from crewmatch.workflow.replans import Replan
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

_MOST_CARDS = 8  # two rows. More changes than that read better as a table


def replan_tab(session: DepotSession, shown: NamedPlan) -> None:
    """Draw who is absent and what a replan would then do, or an example while there is nothing to replan."""
    key = f"start_{session.workspace.current}"
    top = st.container(horizontal=True, vertical_alignment="bottom")
    with top:
        depot = _try_absences(session)
        start = _pick_start(session, shown, key)
    replan = Replan(start.plan, depot, session.settings)
    with st.container():
        _offer_earlier_plan(session, depot, start, key)
        replan = replace(replan, stand_ins=_ask_about_leaderless_teams(*replan.inputs, start.plan.roster))
    with st.expander(tr("Allow more moves, or change the team size"), type="compact"):
        replan = replace(replan, max_moves=_ask_about_moves(session, replan))
        team_size_controls(session)
    is_made = shown is not start and _is_outcome_of(replan, shown.plan)
    # Someone's return may need no move from an earlier plan, and still change the saved absences or today's teams.
    is_pending = replan.is_needed or depot.absent != session.depot.absent or bool(_other_current_plan(session, start))
    top.button(
        tr("Replan"),
        type="primary" if is_pending and not is_made else "secondary",
        disabled=jobs.running(session) is not None,
        on_click=widgets.attempt,
        args=(replans.save, session, replan),
    )
    if is_made:
        _show_outcome(session, start, shown)
    elif jobs.running(session):
        return
    elif is_pending:
        _show_preview(session, start, replan)
    elif depot.absent:  # beside real absences, an example would read as one more
        st.markdown(plain(tr("{plan} already allows for these absences.", plan=start.name)))
    else:
        _show_example(session, replan)


def _is_outcome_of(replan: Replan, plan: Plan) -> bool:
    """Whether a plan was made from this replan's start, for the same depot and limit on moves."""
    is_alike = plan.previous == replan.start.roster and plan.max_moves == replan.max_moves
    return is_alike and not what_changed(plan, replan.depot, replan.settings)


def _try_absences(session: DepotSession) -> Depot:
    """Draw the list of who is absent, and return the depot as it would be. The list starts afresh if that changes."""
    depot = session.depot
    saved = depot.marked("absent")
    tried_on, tried = st.session_state.get("tried_absences", (None, []))
    away: list[Who] = [who for who in tried if depot.has(*who)] if tried_on == (session, saved) else saved

    def remember(picked: list[Who]) -> None:
        st.session_state["tried_absences"] = (session, saved), picked

    if tried_on != (session, saved):
        remember(saved)
    st.multiselect(
        tr("Who is absent"),
        list(staffing.everyone(depot)),
        format_func=widgets.person_label,
        placeholder=tr("Type a name to see what would change"),
        select_all=False,
        **widgets.bind_value("away", away, remember),
    )
    return replans.with_absent(depot, away)


def _pick_start(session: DepotSession, shown: NamedPlan, key: str) -> NamedPlan:
    """Draw the choice of the plan to start from, and return it."""
    labels = {named.id: label for label, named in result_pages.labelled_plans(session).items()}
    # Fixed when the tab opens, or each replan would start from the one before.
    default = session.workspace.plan(session.workspace.current) or shown
    if st.session_state.get(key) not in labels:
        st.session_state[key] = default.id
    about = tr("The replan keeps the aim of this plan.")
    picked = st.selectbox(
        tr("Start from"), list(labels), format_func=labels.__getitem__, key=key, width=270, help=about
    )
    return session.workspace.plan(picked) or default


def _ask_about_moves(session: DepotSession, replan: Replan) -> int | None:
    """Draw the limit on moves and the curve of what more would buy. Return the limit, or None for the fewest."""
    inputs = *replan.inputs, replan.start.roster
    key = ResultKey(replanning.moves_curve, inputs)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        limit = st.number_input(
            tr("Moves"), 0, 100_000, None, placeholder=tr("As few as possible"), key="max_moves", width=230
        )
        work, disabled = partial(replanning.moves_curve, *inputs), replan.stand_ins is not None
        widgets.compute_button(tr("What would more moves buy?"), tr("Replanning"), key, work, disabled)
    by_moves = session.results.get(key) or []
    if len(by_moves) > 1:
        widgets.chart(moves_chart(by_moves), "moves", tr("The best result for each number of moves"))
    elif by_moves:
        st.markdown(tr("Nothing: the plan with the fewest moves is already the best."))
    return limit


def _offer_earlier_plan(session: DepotSession, depot: Depot, start: NamedPlan, key: str) -> None:
    """If someone is back, offer to start from the last kept plan before their absence.

    Fewest moves from the cover would not send people back to the teams that they had.
    """
    back = {who for who in start.plan.depot.absent - depot.absent if depot.has(*who)}
    if not back:
        return
    earlier = session.plans[: session.plans.index(start)]
    if before := [named for named in earlier if named.kept and back.isdisjoint(named.plan.depot.absent)]:
        named = before[-1]
        with st.container(horizontal=True, vertical_alignment="center"):
            names = words.listing(sorted(name for _, name in back))
            st.info(
                plain(
                    tr(
                        "Back again: {names}. For the teams from before the absence, start from {plan}.",
                        names=names,
                        plan=named.name,
                    )
                )
            )
            st.button(tr("Start from that plan"), on_click=st.session_state.update, args=({key: named.id},))


def _ask_about_leaderless_teams(depot: Depot, settings: Settings, roster: Roster) -> dict[str, str] | None:
    """Ask what becomes of teams whose chief is away, and return the stand-in for each absent chief.

    Teams with no stand-in are spread over the others. None means that the usual sizes are kept.
    """
    teams = cover.leaderless_teams(depot, roster)
    if not teams:
        return None
    ways = {}
    if stand_ins := cover.pick_stand_ins(depot, settings, roster):
        names = words.listing(stand_ins.values())
        ways["hand over"] = (
            tr("Hand over to {names}, the best-suited spare, and spread the rest", names=names)
            if len(stand_ins) < len(teams)
            else tr("Hand over to {names}, the best-suited spare", names=names)
        )
    if awaiting := cover.chiefs_without_team(depot, roster):
        ways["spread"] = tr(
            "Place them with {names} (no team yet) or in other teams, which may grow", names=words.listing(awaiting)
        )
    else:
        ways["spread"] = tr("Spread over the other teams, which may grow")
    ways["usual sizes"] = tr("Keep the usual sizes, even if that leaves people in reserve")
    advice = tr("A spare chief is one with a team size of 0. Teams grow for this plan only.")
    question = plain(tr("What becomes of the stewards of {names}?", names=words.listing(teams)))
    way = st.radio(
        question, list(ways), format_func=lambda way: plain(ways[way]), help=advice, key=f"cover_{len(ways)}"
    )
    return {"hand over": stand_ins, "spread": {}, "usual sizes": None}[way]


def _show_example(session: DepotSession, replan: Replan) -> None:
    """Draw the replan for one person's absence, as an example of what the tab does."""
    if not (found := replans.example(replan)):
        return
    name, example = found
    if plan := replans.preview(session, example).plan:
        with st.container(border=True):
            st.subheader(plain(tr("For example, if {name} were absent", name=name)), anchor=False)
            st.markdown(plain(summary.describe_reserve_and_moves(plan)))
            _show_changes(replan.start, plan)


def _show_preview(session: DepotSession, start: NamedPlan, replan: Replan) -> None:
    """Draw what a replan would do, before it is saved."""
    preview = replans.preview(session, replan)
    if not preview.plan:
        if preview.is_cut_short:
            st.info(tr("This takes longer than a preview can wait. Press **Replan** to work it out."))
        else:
            st.warning(tr("No plan keeps the rules.") if result_pages.ranks_hidden() else plain(preview.why_none))
        return
    with st.container(border=True):
        st.subheader(tr("What would change"), anchor=False)
        next_step = (
            tr("**Replan** searches further, and saves the result.")
            if preview.is_cut_short
            else tr("Nothing is saved until you press **Replan**.")
        )
        st.markdown(words.sentences([plain(summary.describe_reserve_and_moves(preview.plan)), next_step]))
        _show_changes(_introduce_baseline(session, start), preview.plan)


def _show_outcome(session: DepotSession, start: NamedPlan, shown: NamedPlan) -> None:
    """Draw a saved replan: what is proved about it, and who moves."""
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(shown.name), anchor=False)
            result_pages.mark_current_button(session, shown, "replan_current")
            widgets.page_button("teams", tr("See teams"))
        result_pages.show_verdict(shown.plan)
        is_current = shown.id == session.workspace.current
        show_who_moves(start.plan if is_current else _introduce_baseline(session, start), shown.plan)


def _other_current_plan(session: DepotSession, start: NamedPlan) -> NamedPlan | None:
    """Return the current plan, if there is one and its teams are not those of the start."""
    current = session.workspace.plan(session.workspace.current)
    return current if current and current.plan.roster != start.plan.roster else None


def _introduce_baseline(session: DepotSession, start: NamedPlan) -> Plan:
    """Return the plan against which to list a replan's changes, and say so if that is not its start.

    What staff will notice is the change from the teams that they work in now.
    """
    if not (current := _other_current_plan(session, start)):
        return start.plan
    about = tr(
        "Those moves count from {start}. Against the current plan, {current}:", start=start.name, current=current.name
    )
    st.markdown(plain(about))
    return current.plan


def _show_changes(old: Plan, new: Plan) -> None:
    """Draw the teams that differ as cards, or as a table if they are many, and the figures before and after."""
    changed = cards.changed_teams(old, new)
    if 0 < len(changed) <= _MOST_CARDS:
        st.html(cards.STYLE + cards.change_cards(old, new, changed, choices=not result_pages.ranks_hidden()))
    else:
        show_who_moves(old, new)
    result_pages.show_headline_figures(new, old, border=False)
