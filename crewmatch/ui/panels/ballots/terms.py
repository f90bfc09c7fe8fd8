"""Draws the forms and buttons that open a ballot round, change its terms, close it and start the next."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from zoneinfo import ZoneInfo

import streamlit as st

from crewmatch import languages
from crewmatch.model import words
from crewmatch.model.ballots import LANGUAGES, MOST_NAMES, Terms
from crewmatch.model.names import tidy
from crewmatch.model.rules import SIDES
from crewmatch.ui import widgets
from crewmatch.workflow import round_actions
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

# A week reaches every shift.
_DAYS_OPEN, _CLOSING_HOUR = 7, 18
_FORM_WIDTH = 560


def open_round_form(session: DepotSession) -> None:
    """Explain ballots, and draw the form that opens a depot's first round."""
    st.markdown(
        "Staff answer on their own phones, and never see each other's answers. Each person gets a slip with a code, "
        "which later shows them their team. CrewMatch sends no messages."
    )
    with st.container(border=True):
        _terms_form(
            session,
            Terms(_default_closing_time()),
            "Open the round",
            partial(round_actions.set_terms, session),
            is_new=True,
        )


def show_terms(status: RoundStatus) -> None:
    """Draw the round's terms in one line, with controls that change, close or replace it."""
    session, terms = status.session, status.round.terms
    when = languages.moment(terms.local(terms.closes_at), "en")
    state = f":green-badge[Open] until {when}" if terms.is_open else f":gray-badge[Closed] since {when}"
    names = (f"{terms.fewest} to " if terms.fewest < terms.most else "") + words.count(terms.most, "name")
    never = f"up to {terms.most_never} never" if terms.most_never else "no never marks"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"{state} :gray[· {names} · {never} · {LANGUAGES[terms.language]}]", width="stretch")
        # A new key closes it once the terms have changed.
        changing = st.popover("Extend or change" if terms.is_open else "Reopen", key=f"terms_{hash(terms)}")
        with changing, st.container(width=_FORM_WIDTH):
            label = "Save" if terms.is_open else "Reopen the round"
            _terms_form(session, terms, label, partial(round_actions.set_terms, session), is_new=False)
            st.caption("Ballots that are already saved stand, and the slips still work.")
        if terms.is_open:
            st.button("Close now", on_click=widgets.attempt, args=(round_actions.close, status))
        else:
            _next_round_menu(status)


def _next_round_menu(status: RoundStatus) -> None:
    """Draw the menu that erases a closed round, and may open the next."""
    with st.popover("New round"), st.container(width=_FORM_WIDTH):
        st.markdown(
            "This erases the round's codes and ballots for good. **The old slips stop working,** for published "
            "teams too, and everyone needs a new one."
        )
        if status.new_ballots:
            st.warning(f"{words.count(len(status.new_ballots), 'ballot')} not yet taken in would be lost.")
        _terms_form(
            status.session,
            status.round.terms,
            "Erase it and open the next",
            partial(round_actions.erase, status),
            is_new=True,
        )
        st.button(
            "Only erase this round", type="tertiary", on_click=widgets.attempt, args=(round_actions.erase, status)
        )


def _terms_form(session: DepotSession, terms: Terms, label: str, use: Callable[[Terms], None], is_new: bool) -> None:
    """Draw the inputs for a round's terms and the depot's name, and pass the terms to `use` on submit."""
    zone, state, key = _browser_time_zone(), st.session_state, f"terms_{hash((terms, label, session.workspace.name))}"
    closes_at = terms.closes_at if terms.is_open else _default_closing_time()

    def save() -> None:
        asked = {field: state[f"{key}_{field}"] for field in ("fewest", "most", "most_never", "language")}
        use(Terms(state[f"{key}_closes"].replace(tzinfo=zone), zone.key, **asked))
        if (typed := tidy(state[f"{key}_name"])) and typed != session.workspace.name:
            session.rename_depot(typed)
        if state.get(f"{key}_clear"):
            round_actions.clear_answers(session)

    with st.form(f"{key}_form", border=False):
        with st.grid(3, min_column_width=150):
            st.number_input("Fewest names", 0, MOST_NAMES, terms.fewest, key=f"{key}_fewest")
            st.number_input("Most names", 1, MOST_NAMES, terms.most, key=f"{key}_most")
            st.number_input(
                "Never marks",
                0,
                MOST_NAMES,
                terms.most_never,
                key=f"{key}_most_never",
                help="How many people each person may rule out. Every plan obeys these, so many can leave no plan.",
            )
            st.datetime_input(
                "Closes",
                closes_at.astimezone(zone).replace(tzinfo=None),
                key=f"{key}_closes",
                required=True,
                help=f"By this computer's clock: {zone.key}.",
            )
            st.selectbox(
                "Language",
                list(LANGUAGES),
                list(LANGUAGES).index(terms.language),
                format_func=LANGUAGES.__getitem__,
                key=f"{key}_language",
                help="Of the ballot, the slips and the notice-board sheet.",
            )
            st.text_input(
                "Name of the depot",
                session.workspace.name,
                max_chars=80,
                key=f"{key}_name",
                help="Staff see it on the slips, the ballot and the notice-board sheet.",
            )
        if is_new and (answers := sum(int(session.depot.table(side).said.any(axis=1).sum()) for side in SIDES)):
            st.checkbox(
                f"Clear the {words.count(answers, 'answer')} that the depot has now. "
                "Otherwise each counts until a ballot replaces it.",
                key=f"{key}_clear",
            )
        st.form_submit_button(label, type="primary", on_click=widgets.attempt, args=(save,))


def _browser_time_zone() -> ZoneInfo:
    """Return the browser's time zone, as the server may be elsewhere, or UTC if it is unknown."""
    try:
        return ZoneInfo(st.context.timezone or "UTC")
    except (KeyError, ValueError, OSError):
        return ZoneInfo("UTC")


def _default_closing_time() -> datetime:
    """Return the closing time to suggest: the evening a week from today."""
    today = datetime.now(_browser_time_zone()).replace(hour=_CLOSING_HOUR, minute=0, second=0, microsecond=0)
    return today + timedelta(days=_DAYS_OPEN)
