"""Draws the forms and buttons that open a ballot round, change its terms, close it and start the next."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta, tzinfo
from functools import partial

import streamlit as st

from crewmatch.languages import LANGUAGES, LazyText, audience, tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.ballots import MOST_COLLEAGUES, MOST_NAMES, WAYS, Terms, Way
from crewmatch.model.names import tidy
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import round_actions, round_priority
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

# A week reaches every shift.
_DAYS_OPEN, _CLOSING_HOUR = 7, 18
_FORM_WIDTH = 660
_WAY_LABELS: dict[Way, LazyText] = {
    "phones": tr_lazy("On their phones"),
    "computer": tr_lazy("At one shared computer"),
    "paper": tr_lazy("On paper"),
}
_TERMS_FIELDS = ("fewest", "most", "most_never", "language", "way", "asks_colleagues")


def open_round_form(session: DepotSession) -> None:
    """Explain ballots, and draw the form that opens a depot's first round."""
    st.markdown(
        tr(
            "Staff never see each other's answers. For a phone or a shared computer, each person gets a slip with a "
            "code, which later shows them their team. Paper forms are for you to type in. "
            "CrewMatch sends no messages."
        )
    )
    with st.container(border=True):
        _terms_form(
            session,
            Terms(_default_closing_time(), language=audience.current().language),
            tr("Open the round"),
            partial(round_actions.set_terms, session),
            is_new=True,
        )


def show_terms(status: RoundStatus) -> None:
    """Draw the round's terms in one line, with controls that change, close or replace it."""
    session, terms = status.session, status.round.terms
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(_describe_terms(terms), width="stretch")
        # A new key closes it once the terms have changed.
        changing = st.popover(tr("Extend or change") if terms.is_open else tr("Reopen"), key=f"terms_{hash(terms)}")
        with changing, st.container(width=_FORM_WIDTH):
            label = tr("Save") if terms.is_open else tr("Reopen the round")
            _terms_form(session, terms, label, partial(round_actions.set_terms, session), is_new=False)
            st.caption(tr("Ballots that are already saved stand, and the slips still work."))
            if status.round.published:
                st.warning(tr("Reopening withdraws the published teams, until you publish again."))
        if terms.is_open:
            st.button(tr("Close now"), on_click=widgets.attempt, args=(round_actions.close, status))
        else:
            _next_round_menu(status)


def _describe_terms(terms: Terms) -> str:
    """Return a line of Markdown that says whether the round is open, and what it asks."""
    when = words.moment(terms.closes_at, "full")
    if terms.is_open:
        state = tr(":green-badge[Open] until {time}", time=when)
    else:
        state = tr(":gray-badge[Closed] since {time}", time=when)
    if terms.fewest < terms.most:
        names = tr_plural("{fewest} to {count} name", "{fewest} to {count} names", terms.most, fewest=terms.fewest)
    else:
        names = tr_plural("{count} name", "{count} names", terms.most)
    never = tr("up to {count} never", count=terms.most_never) if terms.most_never else tr("no never marks")
    colleagues = tr("colleagues") if terms.asks_colleagues else ""
    details = [str(_WAY_LABELS[terms.way]), names, never, colleagues, LANGUAGES[terms.language]]
    return f"{state} :gray[· {' · '.join(filter(None, details))}]"


def _next_round_menu(status: RoundStatus) -> None:
    """Draw the menu that erases a closed round, and may open the next."""
    with st.popover(tr("New round")), st.container(width=_FORM_WIDTH):
        st.markdown(
            tr(
                "This erases the round's codes and ballots for good. **The old slips stop working,** and everyone "
                "needs a new one. The new slips show no teams until you publish again."
            )
        )
        if status.new_ballots:
            st.warning(
                tr_plural(
                    "{count} ballot not yet taken in would be lost.",
                    "{count} ballots not yet taken in would be lost.",
                    len(status.new_ballots),
                )
            )
        _terms_form(
            status.session,
            status.round.terms,
            tr("Erase it and open the next"),
            partial(round_actions.erase, status),
            is_new=True,
        )
        st.button(
            tr("Only erase this round"), type="tertiary", on_click=widgets.attempt, args=(round_actions.erase, status)
        )


def _terms_form(session: DepotSession, terms: Terms, label: str, use: Callable[[Terms], None], is_new: bool) -> None:
    """Draw the inputs for a round's terms and the depot's name, and pass the terms to `use` on submit."""
    zone, state, key = _visitors_zone(), st.session_state, f"terms_{hash((terms, label, session.workspace.name))}"
    closes_at = terms.closes_at if terms.is_open else _default_closing_time()

    def save() -> None:
        asked = {field: state[f"{key}_{field}"] for field in _TERMS_FIELDS}
        use(Terms(state[f"{key}_closes"].replace(tzinfo=zone), str(zone), **asked))
        if (typed := tidy(state[f"{key}_name"])) and typed != session.workspace.name:
            session.rename_depot(typed)
        if is_new:
            round_priority.settle(
                session, state.get(f"{key}_missed", False), state.get(_holders_key(session, key), False)
            )
        if state.get(f"{key}_clear"):
            round_actions.clear_answers(session)

    # Enter ends a number for anyone used to a spreadsheet, and here it would erase the last round for good.
    with st.form(f"{key}_form", border=False, enter_to_submit=False), st.container(gap="xsmall"):
        st.radio(
            tr("How staff answer"),
            WAYS,
            WAYS.index(terms.way),
            format_func=lambda way: str(_WAY_LABELS[way]),
            horizontal=True,
            key=f"{key}_way",
            help=tr(
                "Phones need a network that reaches this computer. The other two ways need none. "
                "Whichever you pick, you can print paper forms for a few."
            ),
        )
        with st.grid(3, min_column_width=150):
            st.number_input(tr("Fewest names"), 0, MOST_NAMES, terms.fewest, key=f"{key}_fewest")
            st.number_input(tr("Most names"), 1, MOST_NAMES, terms.most, key=f"{key}_most")
            st.number_input(
                tr("Never marks"),
                0,
                MOST_NAMES,
                terms.most_never,
                key=f"{key}_most_never",
                help=tr("How many people each person may rule out. Every plan obeys these, so many can leave no plan."),
            )
            st.datetime_input(
                tr("Closes"),
                closes_at.astimezone(zone).replace(tzinfo=None),
                key=f"{key}_closes",
                required=True,
                help=tr("By this computer's clock: {zone}.", zone=zone),
            )
            st.selectbox(
                tr("Language"),
                list(LANGUAGES),
                list(LANGUAGES).index(terms.language),
                format_func=LANGUAGES.__getitem__,
                key=f"{key}_language",
                help=tr("Of the ballot, the slips and the notice-board sheet."),
            )
            st.text_input(
                tr("Name of the depot"),
                session.workspace.name,
                max_chars=80,
                key=f"{key}_name",
                help=tr("Staff see it on the slips, the ballot and the notice-board sheet."),
            )
        st.checkbox(
            tr(
                "Also ask stewards for up to {most} colleagues whom they would like in their team", most=MOST_COLLEAGUES
            ),
            terms.asks_colleagues,
            key=f"{key}_asks_colleagues",
            help=tr("It is optional for them. Most wishes granted looks for colleagues, at the cost of no wish."),
        )
        if is_new:
            _ask_what_carries_over(session, key)
        st.form_submit_button(label, type="primary", on_click=widgets.attempt, args=(save,))


def _ask_what_carries_over(session: DepotSession, key: str) -> None:
    """Draw the ticks that give or keep priority in a new round, and the one that clears the depot's answers."""
    offer = round_priority.offer(session)
    if count := len(offer.without_wish):
        label = tr_plural(
            "Give priority to the one person who got no wish in {plan}",
            "Give priority to the {count} people who got no wish in {plan}",
            count,
            plan=offer.plan_name,
        )
        about = tr("They come first when wishes are scarce. You can see and remove it on Rules.")
        st.checkbox(plain(label), key=f"{key}_missed", help=about)
    if count := len(offer.holders):
        label = tr_plural(
            "Keep the priority that one person has now. Otherwise it ends.",
            "Keep the priority that {count} people have now. Otherwise it ends.",
            count,
        )
        st.checkbox(label, offer.is_unused, key=_holders_key(session, key))
    if count := round_actions.count_answers(session.depot):
        label = tr_plural(
            "Clear the one answer that the depot has now", "Clear the {count} answers that the depot has now", count
        )
        st.checkbox(label, key=f"{key}_clear")
        st.caption(
            tr("An answer that stays counts until it is replaced, never marks too. Its owner's ballot shows it.")
        )


def _holders_key(session: DepotSession, key: str) -> str:
    """Return the key of the tick that keeps priority. It changes with the default, which a kept widget would ignore."""
    return f"{key}_holders_{round_priority.offer(session).is_unused}"


def _visitors_zone() -> tzinfo:
    """Return the time zone in which this visitor's pages show every time."""
    return audience.current().zone or UTC


def _default_closing_time() -> datetime:
    """Return the closing time to suggest: the evening a week from today."""
    today = datetime.now(_visitors_zone()).replace(hour=_CLOSING_HOUR, minute=0, second=0, microsecond=0)
    return today + timedelta(days=_DAYS_OPEN)
