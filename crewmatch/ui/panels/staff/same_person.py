"""Asks whether a name or number that was typed over another is the same person, or a newcomer in a leaver's row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.staff import Person
from crewmatch.model.staffing import Restaffed, Who
from crewmatch.ui import widgets
from crewmatch.ui.text import bullets
from crewmatch.workflow.session import DepotSession

_MOST_LISTED = 20


@dataclass(frozen=True)
class _Question:
    """A change to the staff list that waits for the manager's answer."""

    depot: Depot  # before the change
    doubted: Sequence[Who]
    as_same_people: Restaffed
    as_newcomers: Callable[[], Restaffed]


def in_doubt(session: DepotSession, change: Restaffed) -> list[Who]:
    """Return the people whose row may now be someone else's.

    Cells are typed one at a time, so once a depot has had ballots, a new name or a new number is enough. Until then a
    mistake shows nobody's answer to anyone, and it takes both.
    """
    is_doubtful = any if session.workspace.roll.ids else all
    return [
        who
        for who, name in change.stayed.items()
        if is_doubtful(_name_and_tag_changed(session.depot.person(*who), change.depot.person(who[0], name)))
    ]


def hold(
    session: DepotSession, change: Restaffed, doubted: Sequence[Who], as_newcomers: Callable[[], Restaffed]
) -> None:
    """Keep a change unsaved, for `ask_if_waiting` to ask about."""
    st.session_state["same_person"] = _Question(session.depot, doubted, change, as_newcomers)


def times_answered() -> int:
    """Count the questions answered so far. The table starts again after each, as it still shows what was typed."""
    return int(st.session_state.get("same_person_answers", 0))


def ask_if_waiting(session: DepotSession) -> None:
    """Draw the question about a change that is held, if there is one and the depot is still as it was."""
    question = st.session_state.get("same_person")
    if question and question.depot is session.depot:
        st.dialog(tr("Is this the same person?"), dismissible=False)(_ask)(session, question)


def _name_and_tag_changed(was: Person, now: Person) -> tuple[bool, bool]:
    """Say whether the name was replaced, and whether the number or address that identifies the person was."""
    old_tag, new_tag = (was.number, now.number) if was.number else (was.email, now.email)
    return key(was.name) != key(now.name), bool(old_tag and new_tag) and key(old_tag) != key(new_tag)


def _ask(session: DepotSession, question: _Question) -> None:
    """Draw the old and new names, and save the change in the way that the manager picks."""
    same = question.as_same_people
    pairs = [(question.depot.person(*who), same.depot.person(who[0], same.stayed[who])) for who in question.doubted]
    st.markdown(
        bullets([tr("{old} becomes {new}.", old=was.in_full, new=now.in_full) for was, now in pairs], _MOST_LISTED)
    )
    if len(pairs) > 1:
        st.caption(
            tr(
                "Your answer goes for all {count} rows. If they differ, cancel and type them one by one.",
                count=words.figure(len(pairs)),
            )
        )
    if_same = tr("**The same person** keeps their answers, rules, ballot and slip.")
    if_new = tr(
        "**Someone new** starts with none of them, and the rest of the row is emptied. The old slip stops working."
    )
    st.markdown(f"{if_same}  \n{if_new}")
    with st.container(horizontal=True):
        is_same, is_new = st.button(tr("The same person")), st.button(tr("Someone new"))
        is_cancelled = st.button(tr("Cancel"))
    if is_same or is_new:
        widgets.attempt(_save, session, question, is_new)
    if is_same or is_new or is_cancelled:
        st.session_state["same_person"] = None
        st.session_state["same_person_answers"] = times_answered() + 1
        st.rerun()


def _save(session: DepotSession, question: _Question, is_new: bool) -> None:
    session.require_latest()
    session.restaff(question.as_newcomers() if is_new else question.as_same_people, tr("the change to the staff list"))
