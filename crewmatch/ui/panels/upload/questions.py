"""Draws the questions that must be answered before uploaded files can be used."""

from collections.abc import Callable, Sequence
from functools import reduce

import streamlit as st

from crewmatch.files.findings import BulkFix, Corrections, OnlyStaffListError, ReadError, ReadProblem
from crewmatch.languages import tr, tr_plural, tr_side
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.rules import Side, other_side
from crewmatch.ui import opening, widgets
from crewmatch.ui.panels.upload.pending import PendingUpload
from crewmatch.ui.text import plain

_MANY = 3  # fewer problems are as quick to settle one by one


def ask_about_problems(pending: PendingUpload, error: InputError) -> None:
    """Draw every problem that stopped the reading, with its fixes and the ways to back out."""
    problems = error.problems if isinstance(error, ReadError) else [ReadProblem(str(error))]
    warn_of_problems(len(problems))
    _fix_all_buttons(pending, problems)
    problem_cards(problems, pending.correct)
    with st.container(horizontal=True):
        back_out_buttons(pending)


def warn_of_problems(count: int) -> None:
    """Say how many problems stopped the reading."""
    st.warning(
        tr_plural(
            "{count} thing to settle first. Your depot is unchanged.",
            "{count} things to settle first. Your depot is unchanged.",
            count,
        )
    )


def problem_cards(problems: Sequence[ReadProblem], correct: Callable[[Corrections], None]) -> None:
    """Draw each problem, with a button for each way to settle it."""
    for number, problem in enumerate(problems):
        with st.container(border=True):
            st.markdown(plain(problem.message if problem.fixes else str(problem)))
            with st.container(horizontal=True):
                for at, fix in enumerate(problem.fixes):
                    st.button(plain(fix.label), key=f"fix_{number}_{at}", on_click=correct, args=(fix.corrections,))


def _fix_all_buttons(pending: PendingUpload, problems: Sequence[ReadProblem]) -> None:
    """Draw a button that applies one kind of fix to every problem that offers it.

    Many Chinese names differ by one character, so one survey can raise the same question dozens of times.
    """
    with st.container(horizontal=True):
        for kind in BulkFix:
            fixes = [fix for problem in problems for fix in problem.fixes if fix.bulk is kind]
            if len(fixes) >= _MANY:
                together = reduce(Corrections.plus, (fix.corrections for fix in fixes))
                label = tr("{fix}, in all {count} cases", fix=fixes[0].label, count=len(fixes))
                st.button(label, on_click=pending.correct, args=(together,))


def ask_for_other_side(pending: PendingUpload, given: Side) -> None:
    """Ask for the side that the files lack, and offer to keep the depot's answers for it."""
    missing = other_side(given)
    st.info(
        tr_side(
            given,
            "So far these are only the chiefs' answers. Now add the stewards', or keep those that this depot has.",
            "So far these are only the stewards' answers. Now add the chiefs', or keep those that this depot has.",
        )
    )
    with st.container(horizontal=True):
        st.button(
            tr_side(missing, "Keep the chiefs' present answers", "Keep the stewards' present answers"),
            on_click=pending.keep,
            args=(missing, opening.current_session().depot),
        )
        back_out_buttons(pending)


def offer_staff_list(pending: PendingUpload, error: OnlyStaffListError) -> None:
    """Say that the file is only a staff list, and offer to go to the Staff page."""
    advice = tr("They will be read against this list. To update who works here, use the Staff page.")
    st.info(plain(words.sentences([str(error), advice])))
    with st.container(horizontal=True):
        if st.button(tr("Go to the Staff page"), type="primary"):
            pending.discard()
            widgets.switch_page("staff", "upload")
        back_out_buttons(pending)


def back_out_buttons(pending: PendingUpload) -> None:
    """Draw the buttons that take back the last correction, and that discard the upload."""
    if pending.steps:
        st.button(tr("Take back my last change"), on_click=pending.take_back)
    st.button(tr("Discard upload"), on_click=pending.discard)
