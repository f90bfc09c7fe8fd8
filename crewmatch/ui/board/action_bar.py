"""Draws the bar that stays in view under the board: the picked person's details, and the draft's buttons."""

from functools import partial
from typing import Any

import streamlit as st

from crewmatch.analysis import draft, figures
from crewmatch.analysis.draft import Step
from crewmatch.analysis.why_not import wanted_more, why_not
from crewmatch.model import words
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
            key = ":green[**✓**] marks those who got a wish. " if shows_ranks else ""
            st.markdown(
                f":small[{key}**Try a change:** drag a steward, or pick one and then their new place. "
                "With a keyboard, use the arrows, Enter and Esc.]"
            )


def _show_person(board: Board, side: Side, name: str, shows_ranks: bool) -> None:
    """Draw whom the picked person works with, their list, and what can be done with them."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{plain(name)}** {plain(_describe_partners(board, side, name, shows_ranks))}", width="stretch")
        (_chiefs_buttons if side == "chief" else _stewards_buttons)(board, name)
        st.button("Close", key="unpick", type="tertiary", icon=":material/close:", on_click=board.pick, args=(None,))
    if shows_ranks:
        marks = " Tinted teams rank higher. Better and worse are for the whole plan." if side == "steward" else ""
        st.caption(plain(_describe_list(board, side, name)) + marks)
        if side == "steward":
            _show_why_not(board, name)


def _describe_partners(board: Board, side: Side, name: str, shows_ranks: bool) -> str:
    """Say whom a person works with, and with `shows_ranks` which choice each was."""
    view = board.working
    depot = view.plan.depot
    partners = [seat.steward for seat in view.seats[name]] if side == "chief" else [*filter(None, [view.roster[name]])]
    if not partners:
        return "has no team." if side == "chief" else "is in reserve."
    choice = partial(depot.table(side).choice, depot.index(side, name))
    said = [f"{each} ({choice(depot.index(other_side(side), each))})" if shows_ranks else each for each in partners]
    return f"is with {words.listing(said)}."


def _describe_list(board: Board, side: Side, name: str) -> str:
    """Say whom a person named, in order."""
    depot = board.working.plan.depot
    table, person, others = depot.table(side), depot.index(side, name), depot.people(other_side(side))
    listed = table.in_order(person)
    named = [f"{table.place(person, other)}. {others[other]}" for other in listed[:_MOST_NAMED]]
    more = [f"and {len(listed) - _MOST_NAMED:,} more"] if len(listed) > _MOST_NAMED else []
    said = f"Their list: {' · '.join(named + more)}." if listed else "They named nobody."
    return said + (" Criteria rank the rest." if table.scorer and table.scorer.applies[person] else "")


def _stewards_buttons(board: Board, name: str) -> None:
    """Draw the buttons that pin or unpin the picked steward, or mark them absent."""
    chief, is_pinned = board.working.roster[name], name in board.working.pinned
    pin = Step(pins={name: None if is_pinned else chief})
    label, cannot = "Unpin" if is_pinned else "Pin", chief is None and not is_pinned
    st.button(label, icon=":material/keep:", disabled=cannot, on_click=board.add_step, args=(pin,))
    st.button("Absent", icon=":material/person_off:", on_click=board.add_step, args=(Step(absent=("steward", name)),))


def _chiefs_buttons(board: Board, name: str) -> None:
    """Draw the buttons that mark the picked chief absent, one for each way to cover their team."""
    absent = partial(st.button, icon=":material/person_off:", disabled=jobs.running(board.session) is not None)
    if not board.working.seats[name]:
        absent("Absent", on_click=board.add_step, args=(Step(absent=("chief", name)),))
        return
    if stand_in := board.stand_in_for(name):
        absent(plain(f"Absent: hand the team to {stand_in}"), on_click=board.cover_for, args=(name, stand_in))
    advice = None if stand_in else "To hand a team over whole, give a spare chief a team size of 0 on the Staff page."
    absent("Absent: spread the team", help=advice, on_click=board.cover_for, args=(name, None))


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
            label = plain(f"Why not {chief}?")
            st.button(
                label, key=f"why_not_{chief}", disabled=is_busy, on_click=_start_why_not, args=(board, steward, chief)
            )
        if further := chiefs[_MOST_BUTTONS:]:
            ask = widgets.bind_value("why_not_other", None, partial(_start_why_not, board, steward))
            look: dict[str, Any] = {"placeholder": "Why not…", "label_visibility": "collapsed", "width": 170}
            st.selectbox("Why not another chief", further, index=None, disabled=is_busy, **(look | ask))
    answers = board.session.results.get(ResultKey(why_not, (board.named.id, steward, board.asked_about))) or []
    for answer in answers:
        st.markdown(f"**Why not {plain(answer.chief)}** ({plain(answer.choice)})? {plain(answer.reason)}")
        if answer.others:
            st.caption(bullets([f"{change}." for change in answer.others], most=15))


def _start_why_not(board: Board, steward: str, chief: str) -> None:
    """Start the job that works out why the steward did not get this chief."""
    board.asked_about = chief
    work = partial(why_not, board.named.plan, steward, [chief])
    jobs.compute(board.session, ResultKey(why_not, (board.named.id, steward, chief)), "Working it out", work)


def _show_draft(board: Board, shows_ranks: bool) -> None:
    """Draw the figures that the draft changes, what it breaks, and the buttons that keep or drop it."""
    plan = board.working.plan
    is_busy = jobs.running(board.session) is not None
    pairs = zip(figures.headline(board.unchanged), figures.headline(plan), strict=True)
    changes = [f"{now.label} {was.number} → {now.number}" for was, now in pairs if was.value != now.value]
    st.markdown(f"**Draft, {words.count(len(board.steps), 'change')}.** {' · '.join(changes) or 'No figure changes.'}")
    if faults := plan.audit.faults:
        more = f" And {len(faults) - _MOST_FAULTS:,} more." if len(faults) > _MOST_FAULTS else ""
        said = " ".join(faults[:_MOST_FAULTS]) + more if shows_ranks else "This breaks the depot's sizes or rules."
        st.markdown(f":red[:material/warning:] :small[{plain(said)}]")
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Keep as a plan", type="primary", disabled=is_busy, on_click=board.keep_draft)
        pins = draft.pinning_step(plan, board.steps).pins
        if any(pins.values()) or any(step.pins for step in board.steps):
            unpinnable = " Nobody can be pinned to the reserve." if None in pins.values() else ""
            advice = f"Those you moved stay put, and everyone else is solved again.{unpinnable}"
            st.button(
                "Pin these and improve the rest", help=advice, disabled=is_busy, on_click=board.improve_around_pins
            )
        if faults and any(step.absent for step in board.steps):
            st.button("Fill the gaps with fewest moves", disabled=is_busy, on_click=board.fill_gaps)
        st.button("Undo", icon=":material/undo:", disabled=is_busy, on_click=board.undo)
        st.button("Discard", type="tertiary", disabled=is_busy, on_click=board.discard)
