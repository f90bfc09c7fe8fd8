"""Draws the bar that stays in view under the board: the picked person's details, and the draft's buttons."""

from functools import partial
from typing import Any

import streamlit as st

from crewmatch.analysis import draft, figures
from crewmatch.analysis.draft import Step
from crewmatch.analysis.why_not import wanted_more, why_not
from crewmatch.languages import tr, tr_as, tr_plural, tr_side
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side, other_side
from crewmatch.ui import widgets
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow import jobs
from crewmatch.workflow.board import Board
from crewmatch.workflow.results import ResultKey

_STYLE = """<style>
div:has(> .st-key-action_bar) { position: sticky; bottom: 8px; z-index: 20; }
.st-key-action_bar { max-height: 46vh; overflow-y: auto; box-shadow: 0 2px 14px #0004;
  background: light-dark(#FFF, #1D262D); }
</style>"""
_MOST_NAMED, _MOST_BUTTONS, _MOST_FAULTS = 10, 4, 2


def show(board: Board, shows_ranks: bool) -> None:
    """Draw the bar for the picked person and the draft, or a hint if there is neither."""
    st.html(_STYLE)
    with st.container(border=True, key="action_bar", gap="xsmall"):
        if board.picked:
            _show_person(board, *board.picked, shows_ranks)
        if board.steps:
            _show_draft(board, shows_ranks)
        if not board.picked and not board.steps:
            tick = ":green[**✓**]"
            key = tr("{tick} marks those who got a wish.", tick=tick) if shows_ranks else ""
            if shows_ranks and board.shown.plan.depot.colleagues:
                key = tr(
                    "{tick} marks those who got a wish, and {icon} a colleague.",
                    tick=tick,
                    icon=":blue[:material/group:]",
                )
            hint = tr(
                "**Try a change:** drag a steward, or pick one and then their new place. Keys: arrows, Enter, Esc."
            )
            st.markdown(f":small[{words.sentences([key, hint])}]")


def _show_person(board: Board, side: Side, name: str, shows_ranks: bool) -> None:
    """Draw whom the picked person works with, their list, and what can be done with them."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(_describe_partners(board, side, name, shows_ranks), width="stretch")
        (_chiefs_buttons if side == "chief" else _stewards_buttons)(board, name)
        st.button(
            tr("Close"), key="unpick", type="tertiary", icon=":material/close:", on_click=board.pick, args=(None,)
        )
    if shows_ranks:
        marks = tr("Tinted teams rank higher. Better and worse are for the whole plan.") if side == "steward" else ""
        st.caption(words.sentences([plain(_describe_list(board, side, name)), marks]))
        if side == "steward":
            _show_why_not(board, name)


def _describe_partners(board: Board, side: Side, name: str, shows_ranks: bool) -> str:
    """Say in Markdown whom a person works with, and with `shows_ranks` which choice each was."""
    view, bold = board.working, f"**{plain(name)}**"
    depot = view.plan.depot
    partners = [seat.steward for seat in view.seats[name]] if side == "chief" else [*filter(None, [view.roster[name]])]
    if not partners:
        return tr_side(side, "{name} has no team.", "{name} is in reserve.", name=bold)
    choice = partial(depot.table(side).choice, depot.index(side, name))
    said = [
        tr("{name} ({choice})", name=each, choice=choice(depot.index(other_side(side), each))) if shows_ranks else each
        for each in partners
    ]
    return tr("{name} is with {partners}.", name=bold, partners=plain(words.listing(said)))


def _describe_list(board: Board, side: Side, name: str) -> str:
    """Say whom a person named, in order."""
    depot = board.working.plan.depot
    table, person, others = depot.table(side), depot.index(side, name), depot.people(other_side(side))
    listed = table.in_order(person)
    named = [f"{table.place(person, other)}. {others[other]}" for other in listed[:_MOST_NAMED]]
    more = [tr("and {count} more", count=words.figure(len(listed) - _MOST_NAMED))] if len(listed) > _MOST_NAMED else []
    said = [tr("Their list: {names}.", names=" · ".join(named + more)) if listed else tr("They named nobody.")]
    if side == "steward" and name in depot.colleagues:
        said.append(tr("Colleagues: {names}.", names=words.series(depot.colleagues[name])))
    if table.scorer and table.scorer.applies[person]:
        said.append(tr("Criteria rank the rest."))
    return words.sentences(said)


def _stewards_buttons(board: Board, name: str) -> None:
    """Draw the buttons that pin or unpin the picked steward, or mark them absent."""
    chief, is_pinned = board.working.roster[name], name in board.working.pinned
    pin = Step(pins={name: None if is_pinned else chief})
    label, cannot = tr("Unpin") if is_pinned else tr_as("verb", "Pin"), chief is None and not is_pinned
    st.button(label, icon=":material/keep:", disabled=cannot, on_click=board.add_step, args=(pin,))
    st.button(
        tr("Absent"), icon=":material/person_off:", on_click=board.add_step, args=(Step(absent=("steward", name)),)
    )


def _chiefs_buttons(board: Board, name: str) -> None:
    """Draw the buttons that mark the picked chief absent, one for each way to cover their team."""
    absent = partial(st.button, icon=":material/person_off:", disabled=jobs.running(board.session) is not None)
    if not board.working.seats[name]:
        absent(tr("Absent"), on_click=board.add_step, args=(Step(absent=("chief", name)),))
        return
    if stand_in := board.stand_in_for(name):
        absent(
            plain(tr("Absent: hand the team to {stand_in}", stand_in=stand_in)),
            on_click=board.cover_for,
            args=(name, stand_in),
        )
    advice = (
        None if stand_in else tr("To hand a team over whole, give a spare chief a team size of 0 on the Staff page.")
    )
    absent(tr("Absent: spread the team"), help=advice, on_click=board.cover_for, args=(name, None))


def _show_why_not(board: Board, steward: str) -> None:
    """Draw a "Why not?" button for each chief whom the steward wanted more, and the latest answer.

    It is about the plan as it was made, as a draft's places have no reason but the manager's.
    """
    if board.steps or steward not in board.saved.roster:
        return
    chiefs = wanted_more(board.named.plan, steward)
    is_busy = jobs.running(board.session) is not None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for chief in chiefs[:_MOST_BUTTONS]:
            label = plain(tr("Why not {chief}?", chief=chief))
            st.button(
                label, key=f"why_not_{chief}", disabled=is_busy, on_click=_start_why_not, args=(board, steward, chief)
            )
        if further := chiefs[_MOST_BUTTONS:]:
            ask = widgets.bind_value("why_not_other", None, partial(_start_why_not, board, steward))
            look: dict[str, Any] = {"placeholder": tr("Why not…"), "label_visibility": "collapsed", "width": 170}
            st.selectbox(
                tr("Why not another chief"),
                further,
                format_func=widgets.name_label,
                index=None,
                disabled=is_busy,
                **(look | ask),
            )
    answers = board.session.results.get(ResultKey(why_not, (board.named.id, steward, board.asked_about))) or []
    for answer in answers:
        question = tr("**Why not {chief}** ({choice})?", chief=plain(answer.chief), choice=plain(answer.choice))
        st.markdown(words.sentences([question, plain(answer.reason)]))
        if answer.others:
            st.caption(bullets([str(change) for change in answer.others], most=15))


def _start_why_not(board: Board, steward: str, chief: str) -> None:
    """Start the job that works out why the steward did not get this chief."""
    board.asked_about = chief
    work = partial(why_not, board.named.plan, steward, [chief])
    jobs.compute(board.session, ResultKey(why_not, (board.named.id, steward, chief)), tr("Working it out"), work)


def _describe_small_change(before: Plan, after: Plan) -> str:
    """Say what a draft does when no headline figure changes."""
    if after.objective == before.objective:
        return tr("No figure changes.")
    if after.objective < before.objective:
        return tr("The figures stay the same, and people get higher choices on the whole.")
    return tr("The figures stay the same, but people get lower choices on the whole.")


def _show_draft(board: Board, shows_ranks: bool) -> None:
    """Draw the figures that the draft changes, what it breaks, and the buttons that keep or drop it."""
    plan = board.working.plan
    is_busy = jobs.running(board.session) is not None
    pairs = zip(figures.headline(board.unchanged, figures.headline_measures(plan)), figures.headline(plan), strict=True)
    changes = [f"{now.label} {was.number} → {now.number}" for was, now in pairs if was.value != now.value]
    title = tr_plural("Draft, {count} change.", "Draft, {count} changes.", len(board.steps))
    st.markdown(f"**{title}** {' · '.join(changes) or _describe_small_change(board.unchanged, plan)}")
    if faults := plan.audit.faults:
        more = (
            tr("And {count} more.", count=words.figure(len(faults) - _MOST_FAULTS))
            if len(faults) > _MOST_FAULTS
            else ""
        )
        said = (
            words.sentences([*faults[:_MOST_FAULTS], more])
            if shows_ranks
            else tr("This breaks the depot's sizes or rules.")
        )
        st.markdown(f":red[:material/warning:] :small[{plain(said)}]")
    with st.container(horizontal=True, gap="xsmall"):
        st.button(tr("Keep as a plan"), type="primary", disabled=is_busy, on_click=board.keep_draft)
        pins = draft.pinning_step(plan, board.steps).pins
        if any(pins.values()) or any(step.pins for step in board.steps):
            unpinnable = tr("Nobody can be pinned to the reserve.") if None in pins.values() else ""
            advice = words.sentences([tr("Those you moved stay put, and everyone else is solved again."), unpinnable])
            st.button(
                tr("Pin these and improve the rest"), help=advice, disabled=is_busy, on_click=board.improve_around_pins
            )
        if faults and any(step.absent for step in board.steps):
            st.button(tr("Fill the gaps with fewest moves"), disabled=is_busy, on_click=board.fill_gaps)
        st.button(tr("Undo"), icon=":material/undo:", disabled=is_busy, on_click=board.undo)
        st.button(tr("Discard"), type="tertiary", disabled=is_busy, on_click=board.discard)
