"""Lines that were typed by hand, for every kind of table. All the data is made up."""

import pytest

from crewmatch import InputError, Size
from crewmatch.files.blocks.typed_lines import with_typed_lines_split
from crewmatch.files.cells.sheets import read_sheets
from tests.files.asking import STAFF, STEWARDS, said
from tests.files.tables.test_depot_papers import listed, source
from tests.files.tables.test_guesses import TODAY, read
from tests.files.writers import read as read_answers


@pytest.mark.parametrize(
    "content",
    [
        "一组 列车长：Ann 列车员：Cy、Di\n二组 列车长：Bob 列车员：Ed、Flo\n",
        "Crews\nCrew 1 - Chief: Ann, Stewards: Cy, Di\nCrew 2 - Chief: Bob, Stewards: Ed, Flo.\n",
        "一组 Ann：Cy、Di\n二组 Bob：Ed、Flo\n",
        "Ann - Cy, Di\nBob - Ed, Flo\n",
        "Link 1 (06:30)\nIn charge: Ann\n  - Cy\n  - Di\n\nLink 2 (07:30)\nIn charge: Bob\n  - Ed\n  - Flo\n",
    ],
)
def test_a_typed_roster(content):
    assert read("roster", content) == TODAY


def test_a_typed_team_keeps_its_line_number_in_a_message():
    with pytest.raises(ValueError, match=r"row 2 \(cell C2\): Cy is in two teams"):
        read("roster", "Chief: Ann; Stewards: Cy\nChief: Bob; Stewards: Cy\n")


@pytest.mark.parametrize("content", ["Ann - 1 steward\nBob - 2 or 3 stewards\n", "Ann：1人\nBob：2或3人\n"])
def test_typed_sizes(content):
    assert read("sizes", content).sizes == {"Ann": Size(1, 1), "Bob": Size(2, 3)}


def test_typed_skills_and_colleagues():
    assert read("skills", "Cy: first aid, English\nDi: first aid\n").skills["Cy"] == ("first aid", "English")
    assert read("colleagues", "Cy: Di, Ed\nDi: Cy\n").colleagues["Cy"] == ("Di", "Ed")


@pytest.mark.parametrize(
    "content",
    [
        "Ann - Cy, Di\nBob - Ed, Cy\n",
        "#接龙\n班组双选，请按顺序写志愿\n例 姓名：志愿一 志愿二\n\n1. Ann：Cy Di\n2. Bob：Ed Cy\n3. Cy：Ann\n",
    ],
)
def test_typed_answers_keep_their_first_choice(content):
    assert said(read_answers(content, staff=STAFF)) == [[1, 2, 0, 0], [2, 0, 1, 0]]


def test_a_base_after_a_dash_is_no_choice():
    (sheet,), _ = read_sheets(source("Ann - North,Cy,Di\nBob - South,Ed,Cy\n"))
    assert with_typed_lines_split(sheet).row(0) == ["Ann - North", "Cy", "Di"]


def test_a_colon_beside_a_column_of_names_splits_nothing():
    assert read("skills", "Cy,Language: French\nDi,Language: German\n").skills["Cy"] == ("Language: French",)


def test_either_of_two_sizes_allows_none_between():
    with pytest.raises(ValueError, match="not a team size"):
        read("sizes", "Chief,Size\nAnn,2 or 4\n")


@pytest.mark.parametrize("line", ["Ed, Flo", "Unassigned: Ed, Flo", "Crew 3, Chief: Gus"])
def test_a_staff_list_of_typed_teams_loses_no_other_line(line):
    with pytest.raises(InputError):
        listed(f"Crew 1, Chief: Ann, Stewards: Cy\nCrew 2, Chief: Bob, Stewards: Di\n{line}\n")


def test_a_first_choice_after_a_dash_need_not_recur_in_its_own_file():
    assert said(read_answers("Ann - Cy, Di\nBob - Ed, Flo\n", STEWARDS)) == [[1, 2, 0, 0], [0, 0, 1, 2]]


def test_names_after_an_empty_line_are_not_lost():
    with pytest.raises(InputError):
        listed("Chiefs: Ann Hale, Bob Ito\nStewards: Cy Oakes, Di Fox\n\nEd Lund, Flo Berg\n")
