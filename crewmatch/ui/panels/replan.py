"""Draws the What-if tabs that replan with few moves, and that take in today's roster."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import cover, replanning
from crewmatch.analysis.comparison import what_changed
from crewmatch.charts.what_if import moves_chart
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import Findings
from crewmatch.files.tables.roster import read_teams, teams_in_staff_list
from crewmatch.files.tables.roster_tables import find_roster
from crewmatch.model import edits, staffing, words
from crewmatch.model.audit import Roster
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.plan import plan_from_roster
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.model.staffing import Who
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import METHODS
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.panels.compare import show_who_moves
from crewmatch.ui.panels.rules import person_label
from crewmatch.ui.panels.solving import team_size_controls
from crewmatch.ui.panels.upload import fields
from crewmatch.ui.panels.upload.fields import Replying
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow import jobs
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

_AIMS = {"fewest": "Fewest moves", "limited": "Best within"}


def replan_tab(session: DepotSession, shown: NamedPlan) -> None:
    """Draw the controls for a replan from an earlier plan, and its outcome once there is one."""
    labels = {named.id: label for label, named in result_pages.labelled_plans(session).items()}
    # Fixed when the tab opens, or each replan would start from the one before.
    default = session.workspace.plan(session.workspace.current) or shown
    key = f"start_{session.workspace.current}"
    if st.session_state.get(key) not in labels:
        st.session_state[key] = default.id
    left, right = st.columns(2)
    picked = left.selectbox("Start from", list(labels), format_func=labels.__getitem__, key=key)
    start = session.workspace.plan(picked) or default
    with right:
        _absences_picker(session.depot)
    _offer_earlier_plan(session, start, key)
    sizes = st.expander("Change the team size", type="compact", key="replan_sizes", on_change="rerun")
    if sizes.open:
        with sizes:
            team_size_controls(session)
    depot, settings = cover.with_cover_sizes(session.depot, start.plan)[0], _replan_settings(session, start)
    stand_ins = _ask_about_leaderless_teams(depot, settings, start.plan.roster)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        goal = st.segmented_control(
            "Aim", list(_AIMS), default="fewest", required=True, format_func=_AIMS.__getitem__, key="aim"
        )
        limit = st.number_input("Moves", 0, 100_000, 3, key="max_moves", width=130) if goal == "limited" else None
        busy = jobs.running(session) is not None
        st.button(
            "Replan", type="primary", disabled=busy, on_click=_start_replan, args=(session, start, stand_ins, limit)
        )
        inputs = depot, settings, start.plan.roster
        curve_key = ResultKey(replanning.moves_curve, inputs)
        curve = partial(jobs.compute, session, curve_key, "Replanning", partial(replanning.moves_curve, *inputs))
        st.button("What would more moves buy?", disabled=busy or stand_ins is not None, on_click=curve)
    by_moves = session.results.get(curve_key) or []
    if len(by_moves) > 1:
        widgets.chart(moves_chart(by_moves), "moves", "The best result for each number of moves")
    elif by_moves:
        st.markdown("Nothing: the plan with the fewest moves is already the best.")
    if (
        shown.plan.previous == start.plan.roster
        and not what_changed(shown.plan, session.depot, session.settings)
        and shown is not start
    ):
        _show_outcome(session, start, shown)
    else:
        st.caption(
            f"The replan has the aim of the plan that it starts from: {METHODS[settings.method].title.lower()}. "
            "Add arrivals on the Staff page and other rules on the Rules page, then replan here."
        )


def _absences_picker(depot: Depot) -> None:
    """Draw the list of who is absent, whose changes are saved as rules."""

    def mark(away: list[Who]) -> None:
        def change(latest: Depot) -> Depot:
            kept = tuple(rule for rule in latest.rules if rule.kind != "absent" or not rule.on)
            return edits.add_rules(replace(latest, rules=kept), (Rule("absent", name, side) for side, name in away))

        widgets.edit_depot("the change of absences", change)

    away = [rule.people[0] for rule in depot.rules if rule.on and rule.kind == "absent"]
    st.multiselect(
        "Who is absent",
        list(staffing.everyone(depot)),
        format_func=person_label,
        placeholder="Nobody",
        help="This is saved as a rule. Take the name out again when they are back.",
        select_all=False,
        **widgets.bind_value("away", away, mark),
    )


def _offer_earlier_plan(session: DepotSession, start: NamedPlan, key: str) -> None:
    """If someone is back, offer to start from the last kept plan before their absence.

    Fewest moves from the cover would not send people back to the teams that they had.
    """
    back = {who for who in start.plan.depot.absent - session.depot.absent if session.depot.has(*who)}
    if not back:
        return
    earlier = session.plans[: session.plans.index(start)]
    if before := [named for named in earlier if named.kept and back.isdisjoint(named.plan.depot.absent)]:
        named = before[-1]
        with st.container(horizontal=True, vertical_alignment="center"):
            names = words.listing(sorted(name for _, name in back))
            st.info(plain(f"Back again: {names}. For the teams from before the absence, start from {named.name}."))
            st.button("Start from that plan", on_click=st.session_state.update, args=({key: named.id},))


def _replan_settings(session: DepotSession, start: NamedPlan) -> Settings:
    """Return the depot's settings with the aim of the plan that the replan starts from."""
    return replace(session.settings, method=replanning.replan_method(start.plan))


def _ask_about_leaderless_teams(depot: Depot, settings: Settings, roster: Roster) -> dict[str, str] | None:
    """Ask what becomes of teams whose chief is away, and return the stand-in for each absent chief.

    Teams with no stand-in are spread over the others. None means that the usual sizes are kept.
    """
    teams = cover.leaderless_teams(depot, roster)
    if not teams:
        return None
    ways = {}
    if stand_ins := cover.pick_stand_ins(depot, settings, roster):
        rest = ", and spread the rest" if len(stand_ins) < len(teams) else ""
        ways["hand over"] = f"Hand over to {words.listing(stand_ins.values())}, the best-suited spare{rest}"
    if awaiting := cover.chiefs_without_team(depot, roster):
        ways["spread"] = f"Place them with {words.listing(awaiting)} (no team yet) or in other teams, which may grow"
    else:
        ways["spread"] = "Spread over the other teams, which may grow"
    ways["usual sizes"] = "Keep the usual sizes, even if that leaves people in reserve"
    advice = "A spare chief is one with a team size of 0. Teams grow for this plan only."
    question = plain(f"What becomes of the stewards of {words.listing(teams)}?")
    way = st.radio(
        question, list(ways), format_func=lambda way: plain(ways[way]), help=advice, key=f"cover_{len(ways)}"
    )
    return {"hand over": stand_ins, "spread": {}, "usual sizes": None}[way]


def _start_replan(session: DepotSession, start: NamedPlan, stand_ins: dict[str, str] | None, limit: int | None) -> None:
    """Start the job that replans and adds the result as a plan."""
    (depot, stretched), settings = cover.with_cover_sizes(session.depot, start.plan), _replan_settings(session, start)

    def work(control: Control) -> None:
        if stand_ins is None:
            plan = replanning.replan(depot, settings, start.plan.roster, limit, control)
        else:
            plan = cover.replan_with_cover(depot, settings, start.plan.roster, stand_ins, limit, control)
        session.add_plan(replanning.replan_name(depot), replace(plan, cover={**stretched, **plan.cover}))

    jobs.start(session, "Replanning", work)


def _show_outcome(session: DepotSession, start: NamedPlan, shown: NamedPlan) -> None:
    """Draw a finished replan: what is proved about it, and who moves."""
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(shown.name), anchor=False)
            result_pages.mark_current_button(session, shown, "replan_current")
            widgets.page_button("teams", "See the teams")
        result_pages.show_verdict(shown.plan)
        # What staff will notice is the change from the teams that they work in now.
        current = session.workspace.plan(session.workspace.current)
        if current and current.id != shown.id and current.plan.roster != start.plan.roster:
            st.markdown(plain(f"Those moves count from {start.name}. Against the current plan, {current.name}:"))
            show_who_moves(current.plan, shown.plan)
        else:
            show_who_moves(start.plan, shown.plan)


def roster_upload(session: DepotSession) -> None:
    """Draw the uploader for today's teams, and offer to keep them as the current plan.

    They become a plan like any other, to score, compare and replan from.
    """
    file = st.file_uploader("Today's teams", FILE_TYPES, key=f"roster_{len(session.plans)}")
    if not file:
        st.caption("A row for each steward or each team, a column for each team, or a list of people with their team.")
        found_in_list = teams_in_staff_list(session.depot)
        if found_in_list and st.toggle(plain(f"Use the teams under '{found_in_list[0]}' in the staff list")):
            _offer_as_current(session, found_in_list[1], [], lambda: None)
        return
    replying = Replying.about(session, file.file_id)
    tables: Sequence[FieldTable] = ()
    try:
        sheets, notes = read_sheets(Source(file.name, file.getvalue()))
        found = find_roster(sheets, session.depot, replying.replies)
        tables = found.tables
        roster = read_teams(found, file.name, session.depot, Findings(notes))
    except InputError as error:
        replying.show_error(error)
    else:
        _offer_as_current(session, roster, notes, replying.remember)
        replying.take_back_button()
    fields.show_tables(tables, replying.steps.append)


def _offer_as_current(session: DepotSession, roster: Roster, notes: list[str], on_keep: Callable[[], None]) -> None:
    """Draw the figures of today's teams, and the button that keeps them as the current plan."""
    plan = replace(plan_from_roster(session.depot, session.settings, roster, "roster"), notes=tuple(notes))
    result_pages.show_verdict(plan)
    result_pages.show_headline_figures(plan)
    if notes:
        st.info(bullets(notes))

    def keep() -> None:
        session.mark_current(session.add_plan("Today's teams", plan).id)
        on_keep()

    st.button("Keep as the current plan", type="primary", on_click=widgets.attempt, args=(keep,))
