"""What has to be settled before the files can be used."""

from collections.abc import Callable, Sequence
from functools import reduce

import streamlit as st

from crewmatch.files.findings import DIFFERENT_PEOPLE, LEAVE_OUT, Corrections, OnlyStaffListError, Problem, ReadError
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.rules import Side, other_side
from crewmatch.ui import session, widgets
from crewmatch.ui.panels.upload.pending import Pending
from crewmatch.ui.text import plain

_SAME_FOR_MANY, _MANY = (DIFFERENT_PEOPLE, LEAVE_OUT), 3


def ask(pending: Pending, error: InputError) -> None:
    problems = error.problems if isinstance(error, ReadError) else [Problem(str(error))]
    st.warning(f"{words.count(len(problems), 'thing')} to settle first. Your depot is unchanged.")
    _answers_for_all(pending, problems)
    cards(problems, pending.correct)
    with st.container(horizontal=True):
        ways_back(pending)


def cards(problems: Sequence[Problem], correct: Callable[[Corrections], None]) -> None:
    """Each problem, with a button for each way to settle it."""
    for number, problem in enumerate(problems):
        with st.container(border=True):
            st.markdown(plain(problem.message if problem.fixes else str(problem)))
            with st.container(horizontal=True):
                for at, (label, fix) in enumerate(problem.fixes.items()):
                    st.button(plain(label), key=f"fix_{number}_{at}", on_click=correct, args=(fix,))


def _answers_for_all(pending: Pending, problems: Sequence[Problem]) -> None:
    """Many Chinese names differ by one character, so one survey can raise the same question dozens of times."""
    alike: dict[str, list[Corrections]] = {}
    for problem in problems:
        for label, fix in problem.fixes.items():
            alike.setdefault(label, []).append(fix)
    with st.container(horizontal=True):
        for label in _SAME_FOR_MANY:
            if len(fixes := alike.get(label, [])) >= _MANY:
                together = reduce(Corrections.plus, fixes)
                st.button(f"{label}, in all {len(fixes)} cases", on_click=pending.correct, args=(together,))


def ask_for_other_side(pending: Pending, given: Side) -> None:
    missing = other_side(given)
    st.info(f"So far these are only the {given}s' answers. Now add the {missing}s', or keep those that this depot has.")
    with st.container(horizontal=True):
        st.button(f"Keep the {missing}s' present answers", on_click=pending.keep, args=(missing, session.desk().depot))
        ways_back(pending)


def offer_staff_list(pending: Pending, error: OnlyStaffListError) -> None:
    st.info(plain(f"{error} They will be read against this list. To update who works here, use the Staff page."))
    with st.container(horizontal=True):
        if st.button("Go to the Staff page", type="primary"):
            pending.discard()
            widgets.switch("staff", "Upload")
        ways_back(pending)


def ways_back(pending: Pending) -> None:
    if pending.steps:
        st.button("Take back my last change", on_click=pending.take_back)
    st.button("Discard upload", on_click=pending.discard)
