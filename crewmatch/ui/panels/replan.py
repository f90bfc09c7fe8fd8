"""Replanning with few moves, from a plan or from an uploaded roster."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.analysis import cover, replanning
from crewmatch.analysis.comparison import what_changed
from crewmatch.charts.what_if import moves_chart
from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.model import edits, words
from crewmatch.model.audit import Roster
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.plan import Plan, plan_from_roster
from crewmatch.model.settings import Settings
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import METHODS
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import jobs, results, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.compare import who_moves
from crewmatch.ui.panels.rules import everyone
from crewmatch.ui.panels.solving import team_size
from crewmatch.ui.text import bullets, plain


def replan(desk: Desk, shown: NamedPlan) -> None:
    plans = results.labelled_plans(desk)
    # Fixed when the tab opens, or each replan would start from the one before.
    default = desk.workspace.plan(desk.workspace.current) or shown
    key = f"start_{desk.workspace.current}"
    if st.session_state.get(key) not in plans:
        st.session_state[key] = next(label for label, named in plans.items() if named.id == default.id)
    left, right = st.columns(2)
    start = plans[left.selectbox("Start from", list(plans), key=key)]
    with right:
        _absences(desk.depot)
    _offer_earlier_plan(desk, start, plans, key)
    sizes = st.expander("Change the team size", type="compact", key="replan_sizes", on_change="rerun")
    if sizes.open:
        with sizes:
            team_size(desk)
    depot, settings = cover.with_cover(desk.depot, start.plan)[0], _settings(desk, start)
    heirs = _leaderless_teams(depot, settings, start.plan.roster)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        goal = st.segmented_control(
            "Aim", ["Fewest moves", "Best within"], default="Fewest moves", required=True, key="aim"
        )
        limit = st.number_input("Moves", 0, 100_000, 3, key="max_moves", width=130) if goal == "Best within" else None
        busy = jobs.running(desk) is not None
        st.button("Replan", type="primary", disabled=busy, on_click=_replan, args=(desk, start, heirs, limit))
        inputs = depot, settings, start.plan.roster
        curve = partial(jobs.compute, desk, "moves", inputs, "Replanning", partial(replanning.moves_curve, *inputs))
        st.button("What would more moves buy?", disabled=busy or heirs is not None, on_click=curve)
    by_moves: list[Plan] = desk.result("moves", inputs) or []
    if len(by_moves) > 1:
        widgets.chart(moves_chart(by_moves), "moves", "The best result for each number of moves")
    elif by_moves:
        st.markdown("Nothing: the plan with the fewest moves is already the best.")
    if (
        shown.plan.previous == start.plan.roster
        and not what_changed(shown.plan, desk.depot, desk.settings)
        and shown is not start
    ):
        _outcome(desk, start, shown)
    else:
        st.caption(
            f"The replan has the aim of the plan that it starts from: {METHODS[settings.method].title.lower()}. "
            "Add arrivals on the Staff page and other rules on the Rules page, then replan here."
        )


def _absences(depot: Depot) -> None:
    absences = everyone(depot)

    def mark(labels: list[str]) -> None:
        def change(latest: Depot) -> Depot:
            kept = tuple(rule for rule in latest.rules if rule.kind != "absent" or not rule.on)
            return edits.add_rules(replace(latest, rules=kept), (absences[label] for label in labels))

        widgets.edit("the change of absences", change)

    away = [f"{rule.who} ({rule.other})" for rule in depot.rules if rule.on and rule.kind == "absent"]
    st.multiselect(
        "Who is absent",
        list(absences),
        placeholder="Nobody",
        help="This is saved as a rule. Take the name out again when they are back.",
        select_all=False,
        **widgets.bound("away", away, mark),
    )


def _offer_earlier_plan(desk: Desk, start: NamedPlan, plans: dict[str, NamedPlan], key: str) -> None:
    """Fewest moves from the cover would not send people back to the teams that they had."""
    back = {who for who in start.plan.depot.absent - desk.depot.absent if desk.depot.has(*who)}
    if not back:
        return
    earlier = desk.plans[: desk.plans.index(start)]
    if before := [named for named in earlier if named.kept and back.isdisjoint(named.plan.depot.absent)]:
        named = before[-1]
        label = next(label for label, each in plans.items() if each.id == named.id)
        with st.container(horizontal=True, vertical_alignment="center"):
            names = words.listing(sorted(name for _, name in back))
            st.info(plain(f"Back again: {names}. For the teams from before the absence, start from {named.name}."))
            st.button("Start from that plan", on_click=st.session_state.update, args=({key: label},))


def _settings(desk: Desk, start: NamedPlan) -> Settings:
    return replace(desk.settings, method=replanning.aim_of(start.plan))


def _leaderless_teams(depot: Depot, settings: Settings, roster: Roster) -> dict[str, str] | None:
    """Who takes over from each absent chief, with any other teams spread. None keeps to the usual sizes."""
    teams = cover.leaderless(depot, roster)
    if not teams:
        return None
    ways: dict[str, dict[str, str] | None] = {}
    if heirs := cover.stand_ins(depot, settings, roster):
        rest = ", and spread the rest" if len(heirs) < len(teams) else ""
        ways[f"Hand over to {words.listing(heirs.values())}, the best-suited spare{rest}"] = heirs
    if awaiting := cover.awaiting_team(depot, roster):
        ways[f"Place them with {words.listing(awaiting)} (no team yet) or in other teams, which may grow"] = {}
    else:
        ways["Spread over the other teams, which may grow"] = {}
    ways["Keep the usual sizes, even if that leaves people in reserve"] = None
    advice = "A spare chief is one with a team size of 0. Teams grow for this plan only."
    question = plain(f"What becomes of the stewards of {words.listing(teams)}?")
    return ways[st.radio(question, list(ways), format_func=plain, help=advice, key=f"cover_{len(ways)}")]


def _replan(desk: Desk, start: NamedPlan, heirs: dict[str, str] | None, limit: int | None) -> None:
    (depot, stretched), settings = cover.with_cover(desk.depot, start.plan), _settings(desk, start)

    def work(control: Control) -> None:
        if heirs is None:
            plan = replanning.replan(depot, settings, start.plan.roster, limit, control)
        else:
            plan = cover.replan_with_cover(depot, settings, start.plan.roster, heirs, limit, control)
        desk.add_plan(replanning.name_of(depot), replace(plan, cover={**stretched, **plan.cover}))

    jobs.start(desk, "Replanning", work)


def _outcome(desk: Desk, start: NamedPlan, shown: NamedPlan) -> None:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(shown.name), anchor=False)
            results.mark_current(desk, shown, "replan_current")
            widgets.go("teams", "See the teams")
        results.verdict(shown.plan)
        # What staff will notice is the change from the teams that they work in now.
        current = desk.workspace.plan(desk.workspace.current)
        if current and current.id != shown.id and current.plan.roster != start.plan.roster:
            st.markdown(plain(f"Those moves count from {start.name}. Against the current plan, {current.name}:"))
            who_moves(current.plan, shown.plan)
        else:
            who_moves(start.plan, shown.plan)


def roster_upload(desk: Desk) -> None:
    """Today's teams become a plan like any other, to score, compare and replan from."""
    file = st.file_uploader("Today's teams (steward, chief)", FILE_TYPES, key=f"roster_{len(desk.plans)}")
    if not file:
        return
    try:
        roster, notes = read_roster(Source(file.name, file.getvalue()), desk.depot)
    except InputError as error:
        st.error(bullets(str(error).splitlines()))
        return
    plan = replace(plan_from_roster(desk.depot, desk.settings, roster, "roster"), notes=tuple(notes))
    results.verdict(plan)
    results.figures(plan)
    if notes:
        st.info(bullets(notes))

    def keep() -> None:
        desk.mark_current(desk.add_plan("Today's teams", plan).id)

    st.button("Keep as the current plan", type="primary", on_click=widgets.attempt, args=(keep,))
