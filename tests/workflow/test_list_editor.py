from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch import Depot, random_depot
from crewmatch.model import edits
from crewmatch.model.staff import Person
from crewmatch.store import depots
from crewmatch.workflow.lists import rows
from crewmatch.workflow.lists.editor import ListEditor
from crewmatch.workflow.lists.names import search_terms
from crewmatch.workflow.lists.rows import Cell
from tests.depots import rename

CY, DI, ED, LI_11, LI_12 = "Cy Oakes", "Di Rao", "Ed Lund", "Li Na (11)", "Li Na (12)"
STAFF = Depot.from_people(
    [
        Person("chief", "Ann", "1"),
        Person("chief", "Bob", "2"),
        *(Person("steward", name, str(8 + at)) for at, name in enumerate([CY, DI, ED, "Li Na", "Li Na"])),
    ]
)


class Table:
    """Plays the table's script, by default on the row of the chief Ann."""

    def __init__(self, session):
        self.editor = ListEditor(session)
        self.session = session

    def step(self, kind, **details):
        usual = {"side": "chief", "person": "Ann", "column": "choices", "place": 0, "picked": False, "shown": 5}
        return usual | {"serial": self.editor.last_serial + 1, "kind": kind} | details

    def do(self, kind, **details):
        self.editor.apply([self.step(kind, **details)])

    def type(self, *texts, **details):
        for place, text in enumerate(texts):
            self.do("put", text=text, place=place, **details)

    def paste(self, text, people=("Ann", "Bob"), **details):
        self.do("paste", text=text, people=people, **details)

    def start_from(self, ranks):
        self.session.edit(edits.with_table(STAFF, "chief", np.array([ranks, [0] * 5])), "the start")

    def ranks(self, row=0):
        return self.session.depot.by_chiefs.said[row].tolist()

    def problems(self, column="choices", who=("chief", "Ann")):
        return [cell.problem for cell in self.editor.row(who).cells(column)]

    @property
    def notes(self):
        return self.editor.paste_notes.get("chief", [])


@pytest.fixture
def table(session):
    session.edit(STAFF, "the staff")
    return Table(session)


def test_names_and_numbers_are_saved_in_order(table):
    table.type("ed lund", "8", "Li Na 12")
    table.type(DI, column="never")
    assert table.ranks() == [2, -1, 1, 0, 3]
    assert depots.load(table.session.path, table.session.workspace.id).depot == table.session.depot


def test_a_step_that_is_sent_again_is_applied_once(table):
    table.type(CY, DI, ED)
    first = table.step("remove")
    table.editor.apply([first])
    table.editor.apply([first, table.step("put", text=CY, place=2)])
    assert table.ranks() == [3, 1, 2, 0, 0]


@pytest.mark.parametrize(
    ("text", "problem", "suggested"),
    [
        ("Li Na", "ambiguous", [LI_11, LI_12]),
        ("Di Roa", "unknown", [DI]),
        ("oak", "unknown", [CY]),
        ("Bob", "unknown", []),
    ],
)
def test_text_that_is_not_plainly_one_person_keeps_its_place_until_it_is_corrected(table, text, problem, suggested):
    table.type(ED, text, LI_12)
    assert table.ranks() == [0, 0, 1, 0, 2]
    assert table.problems() == [None, problem, None]
    assert list(table.editor.suggestions(Cell(text, problem), "steward")) == suggested
    assert table.editor.people_with_problems() == [("chief", "Ann")]
    table.do("put", text=LI_11, place=1, picked=True)
    assert table.ranks() == [0, 0, 1, 2, 3]
    assert not table.editor.people_with_problems()


def test_a_name_that_is_also_a_number_is_a_question_unless_it_was_picked(table):
    table.session.restaff(rename(STAFF, "steward", CY, "9"), "the new name")
    table.type("9")
    assert table.problems() == ["ambiguous"]
    table.type("9", picked=True)
    assert table.ranks() == [1, 0, 0, 0, 0]


def test_a_list_is_typed_over_in_another_order(table):
    table.type(CY, DI)
    table.type(DI)
    assert table.problems() == [None, "repeated"]
    table.do("put", text=CY, place=1)
    assert table.ranks() == [2, 1, 0, 0, 0]


def test_a_ban_outweighs_a_choice_until_it_is_taken_out(table):
    table.type(CY, DI)
    table.type(CY, column="never")
    assert table.ranks() == [-1, 1, 0, 0, 0]
    assert table.problems() == ["ruled_out", None]
    table.do("remove", column="never")
    assert table.ranks() == [1, 2, 0, 0, 0]


@pytest.mark.parametrize(
    ("kind", "details", "ranks"),
    [
        ("put", {"text": LI_12, "place": 0}, [0, 2, 2, 2, 1]),
        ("put", {"text": LI_12, "place": 2}, [1, 2, 0, 2, 2]),
        ("put", {"text": "nobody", "place": 2}, [1, 2, 0, 2, 0]),
        ("put", {"text": LI_12, "place": 9}, [1, 2, 2, 2, 5]),
        ("put", {"text": LI_12, "column": "never"}, [1, 2, 2, 2, -1]),
        ("remove", {"place": 0}, [0, 1, 1, 1, 0]),
        ("remove", {"place": 1}, [1, 0, 2, 2, 0]),
        ("swap", {"place": 1}, [2, 1, 2, 2, 0]),
        ("tie", {"place": 1, "tied": True}, [1, 1, 1, 1, 0]),
        ("tie", {"place": 2, "tied": False}, [1, 2, 3, 3, 0]),
        ("paste", {"text": f"{LI_12}\r\n", "people": ["Ann"], "place": 2}, [1, 2, 0, 2, 2]),
    ],
)
def test_an_edit_keeps_the_ties_that_it_is_not_about(table, kind, details, ranks):
    table.start_from([1, 2, 2, 2, 0])
    table.do(kind, **details)
    assert table.ranks() == ranks


@given(st.lists(st.integers(-1, 5), min_size=5, max_size=5))
def test_any_answer_means_the_same_after_a_trip_through_its_row(ranks):
    depot = edits.with_table(STAFF, "chief", np.array([ranks, [0] * 5]))
    rewritten = rows.with_rows(STAFF, "chief", {"Ann": rows.saved_row(depot, ("chief", "Ann"))})
    assert np.array_equal(rewritten.by_chiefs.places, depot.by_chiefs.places)
    assert np.array_equal(rewritten.banned_pairs, depot.banned_pairs)


def test_the_choices_past_those_shown_are_kept(session):
    session.edit(random_depot(2, 60), "the staff")
    table, before = Table(session), session.depot.by_chiefs.in_order(0)
    assert len(table.editor.row(("chief", "C1")).choices) == 21
    table.do("put", person="C1", text=session.depot.stewards[before[-1]])
    assert session.depot.by_chiefs.in_order(0) == [before[-1], *before[1:-1]]


def test_undo_in_the_table_takes_back_one_step_even_if_it_saved_nothing(table):
    table.type(CY, DI, "nobody")
    table.do("undo")
    assert table.problems() == [None, None]
    table.do("undo")
    assert table.ranks() == [1, 0, 0, 0, 0]


def test_a_change_from_elsewhere_replaces_what_was_typed_and_is_not_undone_here(table):
    table.type(CY, "nobody")
    table.type("nobody", person="Bob")
    table.session.edit(edits.with_list(table.session.depot, "chief", "Ann", [ED], []), "a ballot")
    table.do("undo")
    assert [cell.text for cell in table.editor.row(("chief", "Ann")).choices] == [ED]
    assert table.editor.people_with_problems() == [("chief", "Bob")]


def test_a_step_for_someone_who_has_left_does_not_hold_up_the_next(table):
    table.editor.apply([table.step("put", person="Kim", text=CY), table.step("put", text=DI, serial=2)])
    assert table.ranks() == [0, 1, 0, 0, 0]
    assert table.notes == ["There is no chief called 'Kim'."]


def test_colleagues_are_typed_beside_a_stewards_list(table):
    table.type(ED, CY, "9", side="steward", person=CY, column="colleagues")
    assert table.session.depot == replace(STAFF, colleagues={CY: (DI, ED)})
    assert table.problems("colleagues", ("steward", CY)) == [None, "themselves", None]


def test_a_block_is_pasted_down_from_the_cursor(table):
    table.start_from([1, 2, 3, 4, 0])
    table.paste(f"12\t\r\n{DI}\tLi Na\r\n", place=1)
    assert table.ranks() == [1, 0, 0, 3, 2]
    assert table.ranks(1) == [0, 1, 0, 0, 0]
    assert table.problems(who=("chief", "Bob")) == [None, "ambiguous"]
    assert not table.notes
    table.do("undo")
    assert table.ranks() == [1, 2, 3, 4, 0]


def test_pasted_lines_that_start_with_a_person_replace_that_persons_choices(table):
    table.start_from([1, 2, 3, 4, -1])
    table.paste(f"Bob\t{CY}\t{DI}\n1\t{ED}\t\n")
    assert table.ranks() == [0, 0, 1, 0, -1]
    assert table.ranks(1) == [1, 2, 0, 0, 0]


def test_a_pasted_line_with_only_the_person_keeps_their_answer(table):
    table.start_from([1, 2, 0, 0, 0])
    table.paste(f"Ann\t\nBob\t{CY}\n")
    assert table.ranks() == [1, 2, 0, 0, 0]


def test_pasted_lines_whose_person_is_in_doubt_are_named_and_left_out(table):
    table.paste(f"Anne\t{CY}\nBob\t{CY}\n2\t{DI}\n", people=[])
    assert table.session.depot == STAFF
    assert table.notes == [
        "The row of 'Anne' was not pasted, because nobody in this table has that name.",
        "The rows of 'Bob' were not pasted, because there is more than one.",
    ]


@pytest.mark.parametrize(
    "headings", ["Chief\t1st choice\t2nd choice\tNever with\tRemarks", "姓名\t第一志愿\t第二志愿\t不愿搭档\tRemarks"]
)
def test_pasted_headings_say_which_column_is_which(table, headings):
    table.paste(f'{headings}\nAnn\t{CY}\tnone\t"{DI}\n{ED}"\t{LI_11}\n')
    assert table.ranks() == [1, -1, -1, 0, 0]
    assert table.notes == ["The column 'Remarks' was not pasted, because the table has no such column."]


def test_under_headings_the_column_of_names_says_whose_each_line_is_and_not_a_count_of_rows(table):
    table.start_from([1, 2, 0, 0, 0])
    table.paste(f"No.\tName\t1st choice\n1\tBob\t{ED}\n2\tAnn\t\n")
    assert table.ranks() == [1, 2, 0, 0, 0]
    assert table.ranks(1) == [0, 0, 1, 0, 0]


def test_a_table_of_colleagues_alone_goes_to_the_stewards_that_it_names(table):
    table.paste(f"Steward\tColleagues\n{ED}\t{DI}\n", side="steward", people=[CY, DI], column="colleagues")
    assert table.session.depot.colleagues == {ED: (DI,)}


def test_colleagues_are_pasted_under_their_heading_or_in_their_column(table):
    table.paste(f"Steward\tChoice 1\tColleagues\n{CY}\tAnn\t{DI}, {ED}\n", side="steward", people=[])
    table.paste(f"{CY}\t{ED}\n", side="steward", people=[DI], column="colleagues")
    assert table.session.depot.colleagues == {CY: (DI, ED), DI: (CY, ED)}


def test_a_paste_that_runs_past_the_choices_says_how_it_was_read(table):
    table.paste(f"{CY}\t{DI}\t{ED}\t{LI_11}\n", shown=3)
    assert table.ranks() == [1, 2, 3, 4, 0]
    assert "Every column was pasted as a choice" in table.notes[0]


@pytest.mark.parametrize(
    ("text", "ranks"), [(f"{ED}\t{CY}; {DI}", [2, 2, 1, 0, 0]), (f"{ED}、{CY}、{DI}", [2, 3, 1, 0, 0])]
)
def test_names_in_one_of_several_cells_are_tied_and_in_a_single_cell_in_order(table, text, ranks):
    table.paste(text)
    assert table.ranks() == ranks


def test_a_stray_quotation_mark_does_not_swallow_the_next_line(table):
    table.paste(f'"Cy\n{DI}\n')
    assert table.problems() == ["unknown"]
    assert table.ranks(1) == [0, 1, 0, 0, 0]


def test_a_paste_longer_than_the_table_changes_nothing(table):
    table.paste(f"{CY}\n{DI}\n{ED}\n")
    assert table.session.depot == STAFF
    assert "the 3 copied rows go past the end" in table.notes[0]


def test_search_terms_ignore_case_accents_and_punctuation():
    assert search_terms("Zoë O'Neil", "K-07") == ("zoe", "o", "neil", "zoeoneil", "k", "07", "k07")
    assert search_terms("王 芳", "") == ("王", "芳", "王芳", "wangfang", "wf")
