"""Draws the Teams page below its title. The cards are a fragment, so that a pick redraws nothing else."""

from pathlib import Path

import streamlit as st

from crewmatch.analysis import summary, wishes
from crewmatch.charts.style import ACCENT, NOT_LISTED, SATISFACTION, SIDE_COLOURS
from crewmatch.languages import audience, tr
from crewmatch.model.rules import SIDES
from crewmatch.model.staffing import Who
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.board import action_bar, card_data
from crewmatch.ui.panels import teams
from crewmatch.ui.panels.ballots import publishing
from crewmatch.workflow import jobs, plan_list, round_status
from crewmatch.workflow.board import Board
from crewmatch.workflow.session import DepotSession

_TEAMS_PER_PAGE = 150
_HERE = Path(__file__).parent
_SCRIPT = (_HERE / "board.js").read_text(encoding="utf-8")
_COLOURS = f""":host {{ --chief: {SIDE_COLOURS["chief"]}; --steward: {SIDE_COLOURS["steward"]};
  --good: {ACCENT}; --bad: {SATISFACTION[0][1]}; --missed: {NOT_LISTED}; }}
"""
_STYLE = _COLOURS + (_HERE / "board.css").read_text(encoding="utf-8")


def _board_for(session: DepotSession, named: NamedPlan) -> Board:
    """Return this tab's board, or a new one if the depot or the plan is another."""
    board: Board | None = st.session_state.get("on_the_board")
    if board is None or board.session is not session or board.named.id != named.id:
        board = st.session_state["on_the_board"] = Board(session, named)
    return board


def show(session: DepotSession, named: NamedPlan) -> None:
    """Draw a plan's verdict, figures, toolbar, team cards and checks."""
    board = _board_for(session, named)
    if board.picked and not board.working.has(board.picked):
        board.pick(None)
    plan = board.working.plan if board.steps else board.named.plan
    shows_ranks = not result_pages.ranks_hidden()
    _show_verdict(board)
    result_pages.show_headline_figures(plan, board.unchanged if board.steps else None)
    with st.container():
        if shows_ranks:
            teams.show_without_wish(plan)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        _search_box(board)
        worst_first = st.toggle(tr("Worst first"), key="worst_first", persist_state="session", disabled=not shows_ranks)
        result_pages.hide_ranks_switch()
        status = round_status.load_if_possible(board.session)
        staff_language = status.round.terms.language if status else audience.current().language
        teams.download_menu(board.session, plan, staff_language)
        if status:
            publishing.publish_button(status, board.named)
    # In the plan's order, or cards would jump about as the draft changes them.
    order = wishes.worst_first(board.saved.plan, None) if worst_first and shows_ranks else board.saved.seats
    chiefs = [chief for chief in dict.fromkeys([*order, *board.shown.seats]) if chief in board.shown.seats]
    with st.container():
        _turn_to_found(board, chiefs)
        chiefs = list(widgets.paginate(chiefs, _TEAMS_PER_PAGE, "teams"))
    _draw_cards(board, chiefs, _state_outside_fragment(board))
    if shows_ranks:
        teams.show_checks(plan)


def _state_outside_fragment(board: Board) -> object:
    """Return what the rest of the page was drawn from. When that changes, the whole page is drawn again."""
    session = board.session
    messages = session.messages.failure, session.messages.notice, session.save_error, session.has_conflict
    return board.steps, list(board.shown.seats), session.shown_id, jobs.running(session), messages


@st.fragment
def _draw_cards(board: Board, chiefs: list[str], outside: object) -> None:
    """Draw these chiefs' cards and the action bar, which are all that a pick changes."""
    if _state_outside_fragment(board) != outside:
        st.rerun()
    shows_ranks = not result_pages.ranks_hidden()
    drawn = card_data.team_cards(board, chiefs, shows_ranks)
    wish_words = {"granted": tr("got a wish"), "missed": tr("no wish")} if shows_ranks else {}
    mount = st.components.v2.component("crewmatch_board", html='<div class="cm-teams"></div>', css=_STYLE, js=_SCRIPT)
    mount(
        key="board",
        data={
            "cards": drawn,
            "hints": card_data.move_hints(board, drawn, shows_ranks),
            "picked": board.picked and {"side": board.picked[0], "name": board.picked[1]},
            "reveal": st.session_state.get("searches", 0),
            "words": {"reserve": tr("Reserve")} | wish_words,
        },
        on_action_change=lambda: board.handle_action(st.session_state["board"].get("action") or {}),
    )
    action_bar.show(board, shows_ranks)


def _show_verdict(board: Board) -> None:
    """Draw what is proved about the plan, or that it is a draft."""
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            if board.steps:
                about = tr("A draft, changed by hand. It becomes a plan only when you keep it.")
                st.markdown(f":orange[:material/edit:] {about}")
            else:
                result_pages.show_verdict(board.named.plan, summary.unanswered(board.named.plan))
        if len(plan_list.plans_to_choose_from(board.session.workspace)) > 1:
            widgets.page_button("solve", tr("Compare plans"))


def _search_box(board: Board) -> None:
    """Draw the box in which a person is found and picked by name."""
    names = {"chief": list(board.shown.seats), "steward": list(board.shown.roster)}
    people: dict[str, Who] = {f"{name} ({side})": (side, name) for side in SIDES[::-1] for name in names[side]}

    def found(option: str | None) -> None:
        board.pick(people.get(option or ""))
        st.session_state.update(searches=st.session_state.get("searches", 0) + 1, just_found=True)

    st.selectbox(
        tr("Find a person"),
        list(people),
        format_func=lambda option: widgets.person_label(people[option]),
        index=None,
        placeholder=tr("Find a person"),
        label_visibility="collapsed",
        icon=":material/search:",
        **widgets.bind_value("find", None, found),
    )


def _turn_to_found(board: Board, chiefs: list[str]) -> None:
    """Turn to the page of cards that holds the person who was just found."""
    if st.session_state.pop("just_found", False) and board.picked:
        side, name = board.picked
        if chief := name if side == "chief" else board.shown.roster[name]:
            widgets.turn_to_item(chiefs.index(chief), len(chiefs), _TEAMS_PER_PAGE, "teams")
