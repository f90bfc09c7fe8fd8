"""Draws the People tab: one searchable table of the staff, edited in place."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from crewmatch.exports.excel import staff_workbook
from crewmatch.exports.text import side_title, staff_rows
from crewmatch.files.classification.staff_columns import field_headed
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.tables.shared_cells import split_skills
from crewmatch.languages import pinyin, tr, tr_as, tr_plural
from crewmatch.model import staffing, words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person
from crewmatch.model.staffing import Restaffed, Who
from crewmatch.ui import widgets
from crewmatch.ui.panels.cell_editor import CellEdits, cell_editor
from crewmatch.ui.panels.staff import same_person, ticks
from crewmatch.workflow.session import DepotSession

# More than this is slow to send to the browser. The search finds the rest.
_MOST_ROWS = 5_000
_LONGEST_CELL = 1_000
_NAME_AND_ROLE = 2  # the first columns
_NAME_THEN_NUMBER = re.compile(r"(.+)[,;\t，] *(\w*\d[\w-]*)")


def people_tab(session: DepotSession) -> None:
    """Draw the staff table, with its search and the menus that add or remove people and columns."""
    depot = session.depot
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        wanted = st.text_input(
            tr("Search"),
            placeholder=tr("Search any column"),
            icon=":material/search:",
            label_visibility="collapsed",
            key="staff_search",
        )
        _add_people_menu(session)
        _remove_people_menu(session)
        _columns_menu(session)
        widgets.download_button("Excel", tr("staff.xlsx"), partial(staff_workbook, depot), "staff_list")
    rows = staff_rows(depot)
    found = [at for at, row in enumerate(rows) if _matches(row, wanted)]
    if not found:
        st.info(tr("Nobody matches that search."))
        return
    shown = found[:_MOST_ROWS]

    def save(cells: CellEdits) -> None:
        typed = {(shown[row], column + 1): text for (row, column), text in cells.items()}
        _save_cells(session, typed, tick_columns)

    header = [
        tr("Name"),
        tr("Role"),
        tr("Staff number"),
        tr("E-mail"),
        tr("Team size"),
        tr("Skills"),
        *depot.own_columns,
    ]
    tick_columns = ticks.skill_columns(session, rows)
    cell_editor(
        "staff",
        (shown, len(depot.chiefs), header, tick_columns, same_person.times_answered()),
        lambda: (header, [rows[at] for at in shown]),
        save,
        choices={1: [side_title(side) for side in SIDES]},
        names_are_fixed=False,
        linked=[ticks.SKILLS, *tick_columns] if tick_columns else [],
    )
    st.caption(_how_to_edit(depot, len(shown), len(rows)))
    same_person.ask_if_waiting(session)


def _matches(row: Sequence[str], wanted: str) -> bool:
    """Whether a search is empty, or is found in one of a row's cells or in the pinyin of its name."""
    return not key(wanted) or any(key(wanted) in key(text) for text in (*row, *pinyin.search_terms(row[0])))


def _how_to_edit(depot: Depot, shown: int, total: int) -> str:
    """Return the caption under the table, which shows so many of the people."""
    showing = tr("Showing {shown} of {total} people.", shown=words.figure(shown), total=words.figure(total))
    if depot.team_size:
        default_size = tr("Empty takes the size on the Solve page, now {size}.", size=depot.team_size)
    else:
        default_size = tr("Empty takes the size on the Solve page, now even teams.")
    return words.sentences(
        [
            showing if shown < total else "",
            tr(
                "Click a cell and type. A chief's **team size** is a number such as 3, a range such as 2-5, "
                "or 0 for no team."
            ),
            default_size,
            tr("Separate **skills** with semicolons. A change of role clears that person's answers and rules."),
        ]
    )


def _save_cells(session: DepotSession, cells: CellEdits, tick_columns: Mapping[int, str]) -> None:
    """Save typed cells, or first ask whether they put a newcomer in someone else's row."""
    change = with_cells(session.depot, cells, tick_columns)
    if doubted := same_person.in_doubt(session, change):
        same_person.hold(session, change, doubted, partial(with_cells, session.depot, cells, tick_columns, doubted))
    else:
        session.restaff(change, tr("the change to the staff list"))


def with_cells(
    depot: Depot, cells: CellEdits, tick_columns: Mapping[int, str], leavers: Collection[Who] = ()
) -> Restaffed:
    """Return the change of staff that typed cells make. They are given by row and column in `staff_rows`.

    `tick_columns` are kept in step with the skills.
    The row of each of `leavers` goes to a newcomer, who starts with only its name, its role and what was typed.
    """
    everyone, rows = list(staffing.everyone(depot)), staff_rows(depot)
    for who, own_row in zip(everyone, rows, strict=True):
        if who in leavers:
            own_row[_NAME_AND_ROLE:] = [""] * len(own_row[_NAME_AND_ROLE:])
    for (row, column), text in ticks.in_step(cells, rows, tick_columns).items():
        if len(text) > _LONGEST_CELL:
            raise InputError(
                tr(
                    "{name}: a cell holds up to {most} characters.",
                    name=everyone[row][1],
                    most=words.figure(_LONGEST_CELL),
                )
            )
        rows[row][column] = tidy(text)
    edited = {everyone[row]: rows[row] for row, _ in cells}
    people = {who: _person_from_row(who, row, depot.own_columns) for who, row in edited.items()}
    listed = staffing.everyone(depot) | people
    change = staffing.restaff(depot, [(None if who in leavers else who, person) for who, person in listed.items()])
    sizes, skills = dict(change.depot.sizes), dict(change.depot.skills)
    for who, (_, _, _, _, size, has, *_) in edited.items():
        person = people[who]
        name = next(
            name for name in change.depot.people(person.side) if change.depot.person(person.side, name) == person
        )
        if person.side == "steward":
            if size and who[0] == "steward":
                raise InputError(tr("{name} is a steward, and only a chief has a team size.", name=name))
            skills[name] = split_skills(has)
        elif size:
            sizes[name] = _parse_team_size(name, size)
        else:
            sizes.pop(name, None)
    skills = {name: has for name, has in skills.items() if has}
    return replace(change, depot=replace(change.depot, sizes=sizes, skills=skills))


def _person_from_row(who: Who, row: Sequence[str], own_columns: Sequence[str]) -> Person:
    """Read a person from their edited row of the table."""
    name, role, number, email, _, skills, *own = row
    side = side_of_job_title(role)
    if side is None:
        raise InputError(tr("{name}'s role must be Chief or Steward.", name=who[1]))
    details = {title: text for title, text in zip(own_columns, own, strict=True) if text}
    return Person(side, name, number, email, details, split_skills(skills) if side == "chief" else ())


def _parse_team_size(chief: str, text: str) -> Size:
    """Read a typed team size, naming the chief if it cannot be read."""
    try:
        return Size.parse(text)
    except InputError as error:
        raise InputError(tr("{label}: {value}", label=chief, value=error)) from None


def typed_people(side: Side, text: str) -> list[Person]:
    """Read people from text, one on each line, with a staff number after a comma or a tab if there is one."""
    lines = [line.strip()[: 2 * LONGEST_NAME] for line in text.splitlines() if tidy(line)]
    parts = (found.groups() if (found := _NAME_THEN_NUMBER.fullmatch(line)) else (line, "") for line in lines)
    return [Person(side, tidy(name), number) for name, number in parts]


def _add_people_menu(session: DepotSession) -> None:
    """Draw the menu in which new people are typed in."""
    state = st.session_state

    def add() -> None:
        session.restaff(
            staffing.add(session.depot, typed_people(state["added_side"], state["added"])), tr("adding people")
        )
        state["added"] = ""

    with st.popover(tr("Add people")), st.form("add", border=False):
        st.radio(tr("Role"), SIDES[::-1], format_func=side_title, horizontal=True, key="added_side")
        st.text_area(tr("One on each line, with their staff number after a comma"), key="added", height=120)
        st.form_submit_button(tr("Add"), type="primary", on_click=widgets.attempt, args=(add,))


def _remove_people_menu(session: DepotSession) -> None:
    """Draw the menu that removes people who have left."""

    def remove() -> None:
        gone = st.session_state["removed"]
        session.restaff(
            staffing.remove(session.depot, gone),
            tr_plural("removing {count} person", "removing {count} people", len(gone)),
        )

    with st.popover(tr("Remove people")), st.form("remove", border=False):
        people = list(staffing.everyone(session.depot))
        st.multiselect(tr("Who has left"), people, format_func=widgets.person_label, key="removed", select_all=False)
        st.caption(
            tr("Their answers and rules go too. For someone who is only away, add an absence on the Rules page.")
        )
        st.form_submit_button(tr("Remove"), on_click=widgets.attempt, args=(remove,))


def _columns_menu(session: DepotSession) -> None:
    """Draw the menu that adds or removes the depot's own columns."""
    state = st.session_state

    def add() -> None:
        title, depot = tidy(state["new_column"]), session.depot
        if not title or field_headed(title) or key(title) in map(key, depot.own_columns):
            raise InputError(tr("Give the column a title of its own, such as Base or Years."))
        session.edit(replace(depot, own_columns=(*depot.own_columns, title)), tr("the new column"))
        state["new_column"] = ""

    def remove() -> None:
        session.edit(staffing.without_column(session.depot, state["old_column"]), tr("removing the column"))

    with st.popover(tr("Columns")):
        with st.form("add_column", border=False):
            st.text_input(
                tr("A column of your own"), placeholder=tr_as("column title", "Base"), max_chars=60, key="new_column"
            )
            st.form_submit_button(tr("Add column"), on_click=widgets.attempt, args=(add,))
        if session.depot.own_columns:
            with st.form("remove_column", border=False):
                st.selectbox(tr("Column to remove"), session.depot.own_columns, key="old_column")
                st.form_submit_button(tr("Remove column"), on_click=widgets.attempt, args=(remove,))
