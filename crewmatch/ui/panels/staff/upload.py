"""Draws the Staff page's Upload tab, which takes in a staff list for a new depot or as an update of this one."""

from collections.abc import Sequence
from pathlib import PurePath

import streamlit as st

from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import Findings
from crewmatch.files.tables import turnover
from crewmatch.files.tables.roster import teams_in_staff_list
from crewmatch.files.tables.staff import find_staff_in_file, read_staff
from crewmatch.languages import tr, tr_lazy, tr_plural, tr_side
from crewmatch.model import staffing, words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.plan import plan_from_roster
from crewmatch.model.rules import SIDES
from crewmatch.model.staff import bare_number
from crewmatch.model.staffing import Restaffed, Who
from crewmatch.store.workspace import Workspace
from crewmatch.ui import opening, widgets
from crewmatch.ui.panels.upload import fields
from crewmatch.ui.panels.upload.fields import Replying
from crewmatch.ui.text import bullets, head_count, plain
from crewmatch.workflow import round_status
from crewmatch.workflow.round_status import RoundStatus
from crewmatch.workflow.session import DepotSession

_MOST_DOUBTS_SHOWN, _MOST_NAMES, _NAMES_SHOWN = 30, 30, 5
_FEW_DOUBTS = 3  # are as quick to settle one by one


def upload_tab(session: DepotSession) -> None:
    """Draw the uploader, then the list's questions or what it would change, and how each column is read."""
    file = st.file_uploader(tr("Staff list"), FILE_TYPES, key=f"staff_list_{st.session_state.get('staff_lists', 0)}")
    if not file:
        _show_sample()
        fields.show_remembered(session)
        return
    replying, findings = Replying.about(session, file.file_id), Findings()
    tables: Sequence[FieldTable] = ()
    try:
        found = find_staff_in_file(Source(file.name, file.getvalue()), replying.replies)
        tables = found.tables
        listed = read_staff(found, file.name, findings)
    except InputError as error:
        replying.show_error(error)
    else:
        _show_summary(listed, findings.notes)
        _offer_to_use(replying, file.name, listed)
    fields.show_tables(tables, replying.steps.append)
    if not tables:
        _show_sample()
    fields.show_remembered(session)


def _show_summary(listed: Depot, notes: list[str]) -> None:
    """Draw each side's head count and first names, and the notes on what was assumed."""
    for side, column in zip(SIDES, st.columns(2, border=True), strict=True):
        names = listed.people(side)
        column.markdown(f"**{head_count(side, len(names))}**  \n{plain(words.listing(names, _NAMES_SHOWN))}")
    if notes:
        st.info(bullets(notes))


def _offer_to_use(replying: Replying, name: str, listed: Depot) -> None:
    """Show what a list would change, and offer to use it for this depot or for a new one."""
    session = replying.session
    compared = turnover.compare(session.depot, listed)
    cautious = turnover.doubting_new_names(compared, session.depot, listed)
    if session.workspace.roll.ids or session.example:  # a real number may happen to be one of the made-up ones
        compared = cautious
    if not compared.stayed and (session.example or not compared.doubts):
        st.caption(tr("These are other people, so they become a new depot. The one that is open stays as it is."))
        with_teams = _offer_todays_teams(listed)
        with st.container(horizontal=True):
            _new_depot_button(replying, name, listed, with_teams)
            replying.take_back_button()
        return
    with_teams = _offer_todays_teams(listed)
    if not cautious.stayed:  # as after trying an example, where many short Chinese names look alike
        st.caption(tr("Nobody here is clearly in the open depot. Start a new depot, or update this one below."))
        _new_depot_button(replying, name, listed, with_teams)
    stayed = {**compared.stayed, **_ask_who_is_who(compared, listed)}
    try:
        change = turnover.take_in(session.depot, listed, stayed)
    except InputError as error:
        st.error(plain(str(error)))
        return
    if change.depot == session.depot:
        st.success(tr("The depot already has what this list says."))
        replying.offer_to_remember()
        return
    st.markdown(bullets(_describe_changes(session.depot, listed, stayed, change)))
    if status := round_status.load_if_possible(session):
        _warn_of_ballots(status, listed, stayed)
    if lacking := turnover.columns_lacking(session.depot, listed):
        st.warning(
            plain(
                tr(
                    "The new list has no column {columns}. The old values are kept, and rules and criteria go on "
                    "using them, with nothing for those who joined. If a column has a new title, give it the old "
                    "one and upload again.",
                    columns=words.listing(map(repr, lacking)),
                )
            )
        )
    with st.container(horizontal=True):
        st.button(tr("Use this list"), type="primary", on_click=_accept, args=(replying, change, with_teams))
        st.button(tr("Open as a new depot"), on_click=_open_new, args=(replying, name, listed, with_teams))
        replying.take_back_button()


def _new_depot_button(replying: Replying, name: str, listed: Depot, with_teams: bool) -> None:
    """Draw the button that opens the list as a new depot and goes to its people."""
    if st.button(tr("Start a new depot from this list"), type="primary"):
        _open_new(replying, name, listed, with_teams)
        widgets.switch_page("staff", "people")


def _offer_todays_teams(listed: Depot) -> bool:
    """If a column of the list gives teams, offer to keep them, and return whether the manager wants that."""
    found = teams_in_staff_list(listed)
    about = tr("They become the current plan, to compare new teams with and to replan from.")
    return found is not None and st.checkbox(
        plain(tr("Keep the teams under '{column}' as today's teams", column=found[0])), help=about
    )


def _keep_todays_teams(session: DepotSession) -> None:
    """Make the teams in the depot's staff list its current plan."""
    if found := teams_in_staff_list(session.depot):
        plan = plan_from_roster(session.depot, session.settings, found[1], "roster")
        session.mark_current(session.add_plan(tr("Today's teams"), plan).id)


def _show_sample() -> None:
    """Draw a made-up staff list, to show what is expected."""
    st.caption(tr("A made-up list. Only the name and the role are needed. Headers may be English or Chinese."))
    rows = [
        (tr("Ada Holm"), tr("Chief"), "1042", "3", "", tr("North")),
        (tr("Ben Ito"), tr("Steward"), "2210", "", tr("first aid; English"), tr("North")),
        ("王芳", "列车员", "2387", "", "", tr("South")),
    ]
    headers = [tr("Name"), tr("Role"), tr("Staff number"), tr("Team size"), tr("Skills"), tr("Base")]
    widgets.table(rows, headers, tr("A made-up staff list"))


def _open_new(replying: Replying, name: str, listed: Depot, with_teams: bool) -> None:
    """Open the list as a new depot, named after its file."""
    opening.open_new(Workspace(PurePath(name).stem[:80] or tr("My depot"), listed, replies=replying.replies))
    if with_teams and opening.current_session() is not replying.session:
        widgets.attempt(_keep_todays_teams, opening.current_session())
    _reset_uploader()


def _ask_who_is_who(compared: turnover.Turnover, listed: Depot) -> dict[Who, str]:
    """Ask about people who may be on the new list under another name, and return each one's new name.

    Nobody's answers pass to someone else unless the manager says that they are one person.
    """
    if not compared.doubts:
        return {}
    st.warning(
        tr("These may be on the new list under another name or number. Pick who they are to keep their answers.")
    )
    picks, likeliest = {}, turnover.likeliest(compared, listed)
    if len(likeliest) > _FEW_DOUBTS and st.checkbox(tr("Except for namesakes, it is the first person offered")):
        st.markdown(
            bullets(
                [
                    tr("{was} is now {now}.", was=was, now=listed.person(side, now).in_full)
                    for (side, was), now in likeliest.items()
                ]
            )
        )
        picks = dict(likeliest)
    doubts = [(who, candidates) for who, candidates in compared.doubts.items() if who not in picks]
    with st.grid(3, min_column_width=220):
        for (side, was), candidates in doubts[:_MOST_DOUBTS_SHOWN]:
            label, left = plain(tr("{was} is now", was=was)), tr("Not on the new list")
            key = f"now_{side}_{was}"
            if now := st.selectbox(label, candidates, None, widgets.name_label, key=key, placeholder=left):
                picks[side, was] = now
    if unshown := [was for (_, was), _ in doubts[_MOST_DOUBTS_SHOWN:]]:
        st.caption(
            plain(
                tr(
                    "There is no room to ask about {names}, who would count as having left. Give them the same "
                    "name and staff number on both lists, or settle all at once above.",
                    names=words.listing(unshown),
                )
            )
        )
    return picks


def _warn_of_ballots(status: RoundStatus, listed: Depot, stayed: dict[Who, str]) -> None:
    """Warn that newcomers need ballot slips, and of published teams that would lose their chief."""
    if len(stayed) < len(listed.chiefs + listed.stewards):
        st.info(
            tr("Those who join or change role get a new ballot code. Print their slips under Preferences, Ballots.")
        )
    teams = status.published_teams.teams if status.published_teams else {}
    if lost := [who[1] for who, person in status.roll.ids.items() if person in teams and who not in stayed]:
        st.warning(
            plain(
                tr(
                    "The published teams would lose {names} as chief. Their stewards' links will say that the "
                    "crew is being rearranged, until you replan on What-if and publish again.",
                    names=words.listing(lost),
                )
            )
        )


def _describe_changes(depot: Depot, listed: Depot, stayed: dict[Who, str], change: Restaffed) -> list[str]:
    """Return sentences on who joined, left, changed role or was renamed, and on what else the list replaces."""
    here = {(side, now) for (side, _), now in stayed.items()}
    joined = [who for who in staffing.everyone(listed) if who not in here]
    left = [who for who in staffing.everyone(depot) if who not in stayed]
    numbers = {number: who for who in left if (number := bare_number(depot.person(*who).number))}
    formerly = {who: numbers.get(bare_number(listed.person(*who).number)) for who in joined}
    promoted = {who: was for who, was in formerly.items() if was and was[0] != who[0]}
    groups = {
        tr_lazy("Joined: {names}."): [
            tr_side(side, "{name} (chief)", "{name} (steward)", name=name)
            for side, name in joined
            if (side, name) not in promoted
        ],
        tr_lazy("Left, with their answers and rules: {names}."): [
            name for side, name in left if (side, name) not in promoted.values()
        ],
        tr_lazy("New role, so their answers and rules start afresh: {names}."): [
            tr_side(side, "{name} (now chief)", "{name} (now steward)", name=name) for side, name in promoted
        ],
        tr_lazy("New name: {names}."): [
            tr("{was} is now {now}", was=was, now=now) for (_, was), now in change.renamed.items()
        ],
    }
    news = [line.format(names=words.listing(names, _MOST_NAMES)) for line, names in groups.items() if names]
    answered = sum(depot.table(side).answered[depot.index(side, name)] for side, name in stayed)
    news.append(
        tr_plural(
            "{count} person stays, and {answered} of them keep an answer.",
            "{count} people stay, and {answered} of them keep an answer.",
            len(stayed),
            answered=words.figure(answered),
        )
    )
    if listed.sizes:
        news.append(tr("The list's team sizes replace the depot's."))
    if listed.skills:
        news.append(tr("The list's skills replace the depot's."))
    return news


def _accept(replying: Replying, change: Restaffed, with_teams: bool) -> None:
    """Apply the new list to the open depot."""
    replying.session.restaff(change, tr("the new staff list"))
    replying.remember()
    if with_teams:
        widgets.attempt(_keep_todays_teams, replying.session)
    _reset_uploader()


def _reset_uploader() -> None:
    """Empty the uploader, and go back to the People tab."""
    st.session_state["staff_lists"] = st.session_state.get("staff_lists", 0) + 1
    widgets.open_tab("staff", "people")
