"""Headings with details, and the lines under a list, are nobody. All the data is made up."""

from dataclasses import replace

import pytest

from crewmatch import InputError, Size
from crewmatch.files.reading import read_detected
from crewmatch.files.tables.staff import read_staff_file
from tests.files.asking import STAFF, problems, said
from tests.files.tables.test_depot_papers import listed, questions, source
from tests.files.tables.test_guesses import PEOPLE, ROLES, TODAY, read, staff
from tests.files.writers import describe_files, xlsx
from tests.files.writers import read as read_answers

SIDES = ("Ann", "Bob"), ("Cy", "Di", "Ed", "Flo")


def sides(depot):
    return depot.chiefs, depot.stewards


@pytest.mark.parametrize(
    "below",
    [
        "\nEstablishment,7\nIn post,6\nVacancies,1\n",
        "\nTotal in post,6\nTotal vacancies,1\n",
        ",二〇二六年十二月一日\n",
        ",2026年12月1日\n",
        ",1 December 2026\n",
        ",6 staff\n",
    ],
)
def test_a_count_or_a_date_among_the_names_is_nobody(below):
    assert sum(sides(listed(staff(below=below))), ()) == PEOPLE


def test_someone_with_no_role_after_a_gap_is_no_count():
    (problem,) = questions(staff(below="\n107,Gus Orr\n"))
    assert "Gus Orr has no role" in problem.message


def test_a_note_cites_the_cell_that_it_quotes():
    _, notes = read_staff_file(source(staff(below=",,,East fleet\n,,Page 1 of 1\n")))
    assert {note.partition(" was")[0] for note in notes} == {
        "list, row 8 (cell D8): 'East fleet'",
        "list, row 9 (cell C9): 'Page 1 of 1'",
    }


def test_a_place_of_work_under_bare_names_is_nobody():
    depot = listed("动车四队人员名单\n列车长\n王芳、李强\n列车员\n赵磊、陈静\n\n动车四队\n2027年1月5日\n")
    assert sides(depot) == (("王芳", "李强"), ("赵磊", "陈静"))


def test_fleet_may_be_a_surname():
    assert listed("Chiefs\nAnn Hale\nStewards\nCy Oakes\nJo Fleet\n").stewards == ("Cy Oakes", "Jo Fleet")


@pytest.mark.parametrize("details", ["担当车次：G60{}", "G60{},京沪"])
def test_a_heading_may_have_details_in_other_cells(details):
    pages = (
        f"第{number}乘务组,,{details.format(at)}\n序号,职名,姓名\n1,列车长,{chief}\n2,列车员,{one}\n3,列车员,{two}\n\n"
        for at, (number, chief, one, two) in enumerate([("一", "Ann", "Cy", "Di"), ("二", "Bob", "Ed", "Flo")])
    )
    assert sides(listed("".join(pages))) == SIDES


@pytest.mark.parametrize(
    "content",
    [
        "Crew 1 - 1A11 - Chief: Ann\nNo.,Steward\n1,Cy\n2,Di\n\nCrew 2 - 1A12 - Chief: Bob\nNo.,Steward\n1,Ed\n2,Flo\n",
        "序号,姓名\n一组（G101次） 列车长：Ann,\n1,Cy\n2,Di\n二组（G103次） 列车长：Bob,\n1,Ed\n2,Flo\n",
        "序号,姓名\n一组（列车长：Ann，G31次）,\n1,Cy\n2,Di\n二组（列车长：Bob，G32次）,\n1,Ed\n2,Flo\n",
        "Crew,Chief steward,Tel,Stewards,,Rest day\n,,,First class,Buffet,\nB,Ann,1,Cy,Di,Mon\nC,Bob,2,Ed,Flo,Tue\n",
        "序号,姓名\n一组,列车长：Ann\n1,Cy\n2,Di\n二组,列车长：Bob\n1,Ed\n2,Flo\n",
        "Name,Role\nCrew 1 (Chief: Ann),\nCy,Steward\nDi,Steward\nCrew 2 (Chief: Bob),\nEd,Steward\nFlo,Steward\n",
        "Name,Base\nCrew 1 (Chief: Ann),\nAnn,A\nCy,A\nDi,A\nCrew 2 (Chief: Bob),\nBob,B\nEd,B\nFlo,B\n",
        ",Red,Blue\nDiagram,HH101,HH102\nChief,Ann,Bob\nSteward (First),Cy,Ed\nSteward (Buffet),Di,Flo\n",
        "组别,列车长,,乘务员,\n,姓名,电话,一等座,二等座\n一组,Ann,1381,Cy,Di\n二组,Bob,1382,Ed,Flo\n",
        "一组 列车长：Ann 列车员：Cy、Di\n二组 列车长：Bob 列车员：Ed、Flo\n",
    ],
)
def test_a_list_by_teams_gives_everyone_once(content):
    assert tuple(tuple(sorted(each)) for each in sides(listed(content))) == SIDES


def test_teams_in_columns_may_go_by_any_name():
    depot = listed("Post,Red,Blue,Gold\nChief,Ann,Bob,Gus\nSteward,Cy,Di,Ed\nSteward,Flo,Hal,Ida\n")
    assert depot.chiefs == ("Ann", "Bob", "Gus")


def test_a_list_with_one_chief_is_no_table_of_teams():
    depot = listed("Role,Name,Town,Mentor\nChief,Ann,York,Vi\nSteward,Cy,Hull,Wen\nSteward,Di,Ely,Zoe\n")
    assert sides(depot) == (("Ann",), ("Cy", "Di"))


def test_a_title_that_speaks_of_active_and_former_staff_marks_nobody():
    assert listed(f"Report: Active and terminated workers\n{staff()}").stewards == PEOPLE[2:]


def test_a_count_under_ticks_is_no_steward_and_a_count_beside_them_no_skill():
    depot = read("skills", "Name,First aid,Buffet,Number of skills\nCy,√,√,2\nDi,√,,1\nNumber held,2,1,3\n")
    assert depot.skills == {"Cy": ("First aid", "Buffet"), "Di": ("First aid",)}


def test_a_full_crew_is_the_largest_size():
    assert read("sizes", "Chief,Stewards required,\n,Minimum,Full\nAnn,1,2\nBob,2,3\n").sizes["Ann"] == Size(1, 2)


def test_a_column_of_levels_is_asked_about():
    with pytest.raises(InputError, match="under 'French', write yes or no"):
        read("skills", "Name,First aid,French\nCy,x,2\nDi,,3\n")


@pytest.mark.parametrize(
    "content",
    [
        "Person in charge: Jo Bloggs\nName,Role\n"
        "Ann,Chief\nBob,Chief\nCy,Steward\nDi,Steward\nEd,Steward\nFlo,Steward\n",
        "Crew 1 - Chief: Ann - G603\nName,Role\nAnn,Chief\nCy,Steward\nDi,Steward\n"
        "Crew 2 - Chief: B.\nName,Role\nBob,Chief\nEd,Steward\nFlo,Steward\n",
        "Team,Chief,,Steward,\n,Name,Languages,Name,Languages\n"
        "1,Ann,French,Cy; Di,German\n2,Bob,Dutch,Ed; Flo,Polish\n",
        "Chiefs\nName,Staff no\nAnn,10001\nBob,10002\nStewards\nName,Staff no\nCy,10003\nDi,10004\n\nEd,9987\nFlo,12\n",
    ],
)
def test_headings_and_details_neither_add_people_nor_drop_any(content):
    assert sides(listed(content)) == SIDES


def test_a_merged_name_may_have_an_empty_reason_beside_a_choice():
    rows = [["Name", "Choice", "Reason"], ["Ann", "Cy", "good"], ["", "Di", "kind"], ["Bob", "Ed", "fast"], ["", "Cy"]]
    book = xlsx({"Sheet": rows}, merged=["A2:A3", "A4:A5"])
    assert said(read_answers(book, names=["a.xlsx"], staff=STAFF)) == [[1, 2, 0, 0], [2, 0, 1, 0]]


BY_ROWS = "Ann,Chief,第一志愿,Cy\n,,第二志愿,Di\nBob,Chief,第一志愿,Ed\n,,第二志愿,Cy\n"
BY_ROWS += "Cy,Steward,第一志愿,Bob\n,,第二志愿,Ann"


@pytest.mark.parametrize("is_merged", [True, False])
@pytest.mark.parametrize("has_roles", [True, False])
def test_both_sides_may_write_each_name_once_beside_rows_of_choices(has_roles, is_merged):
    rows = [line.split(",") for line in f"填表人,岗位,志愿顺序,意向人员\n{BY_ROWS}".split("\n")]
    merged = [f"{column}{row}:{column}{row + 1}" for column in "AB"[: 1 + has_roles] for row in (2, 4, 6)]
    book = xlsx({"Sheet": [row if has_roles else [row[0], *row[2:]] for row in rows]}, merged=merged * is_merged)
    reading = read_answers(book, names=["a.xlsx"], staff=STAFF)
    assert said(reading) == [[1, 2, 0, 0], [2, 0, 1, 0]]
    assert said(reading, "steward")[0] == [2, 1]


def test_a_merged_name_does_not_take_a_nameless_row_below_it():
    rows = [["Name", "Choice 1", "Notes"], ["Ann", "Cy", "earlies"], ["", "", "no nights"], ["", "Di", "late"]]
    found = problems(xlsx({"Sheet": rows}, merged=["A2:A3"]), names=["a.xlsx"], staff=STAFF)
    assert "(cell A4) has answers but no name" in found[0].message


def test_a_chief_in_a_heading_is_kept_although_their_team_is_empty():
    assert listed("Name,Base\nCrew 1 (Chief: Ann),\nCy,A\nDi,A\nCrew 2 (Chief: Bob),\n").chiefs == ("Ann", "Bob")


def test_a_heading_that_names_its_chief_in_another_way_does_not_lose_them():
    with pytest.raises(InputError):
        listed("Name,Base\nCrew 1 (Chief: Ann),\nCy,A\nDi,A\nCrew 2 under chief Bob,\nEd,B\n")


def test_a_chinese_chiefs_name_ends_before_the_train_in_a_heading():
    depot = listed("序号,姓名\n一组（列车长：孙志刚  担当G31次）,\n1,王芳\n二组（列车长：赵洁  担当G32次）,\n1,李娜\n")
    assert depot.chiefs == ("孙志刚", "赵洁")


def test_a_sheet_for_each_team_may_have_the_same_posts_on_each():
    sheets = {
        team: [["岗位", "姓名"], *map(list, zip(("列车长", "1号乘务员", "2号乘务员"), names, strict=True))]
        for team, names in (("一班", ("Ann", "Cy", "Di")), ("二班", ("Bob", "Ed", "Flo")))
    }
    assert read("roster", xlsx(sheets)) == TODAY


def test_sizes_may_stand_under_a_row_of_chiefs():
    assert read("sizes", "Chief,Ann,Bob\nStewards required,1,2 to 3\n").sizes == {"Ann": Size(1, 1), "Bob": Size(2, 3)}


def test_a_row_for_each_skill_may_list_its_holders():
    depot = read("skills", "技能项目,人数,持证人员\n急救,1,Cy\n英语,2,Cy、Di\n")
    assert depot.skills == {"Cy": ("急救", "英语"), "Di": ("英语",)}


BESIDE_FIRST = "Ann,1st,Cy\n,2nd,Di\nBob,1st,Cy\n,2nd,Ed\nCy,1st,Bob\n,2nd,Ann\nDi,1st,Bob\n,2nd,Ann\n"


def test_a_name_beside_each_first_choice_is_the_respondents_whatever_its_header():
    reading = read_answers(f"Completed by,Preference,Person named\n{BESIDE_FIRST}", staff=STAFF)
    assert said(reading) == [[1, 2, 0, 0], [1, 0, 2, 0]]


def test_names_that_would_be_ranked_only_first_are_asked_about():
    table = f"Completed by,Preference,Person named\n{BESIDE_FIRST}"
    (layout,) = describe_files(table, staff=STAFF).layouts
    exchanged = replace(layout, columns=layout.columns[::-1], fills_down=False)
    with pytest.raises(InputError, match="the rows look the other way round"):
        read_detected(replace(describe_files(table, staff=STAFF), layouts=[exchanged]))


def test_names_in_another_order_do_not_hide_that_both_sides_answered():
    listed_staff = "Name,Role\n" + "".join(
        f'"{name.split()[1]}, {name.split()[0]}",{role}\n' for name, role in zip(PEOPLE, ROLES, strict=True)
    )
    table = "Name,Choice 1\nAnn Hale,Cy Oakes\nBob Ito,Di Fox\nCy Oakes,Bob Ito\nDi Fox,Ann Hale\n"
    assert ["nearly match" in each.message for each in problems(table, staff=listed_staff)] == [True, True]


def test_a_chief_in_a_heading_may_be_somebodys_mentor_or_have_a_page_with_no_rows():
    pages = (
        "Crew 1 - Chief: Ann\nName,Mentor\nCy,Bob\nCrew 2 - Chief: Bob\nName,Mentor\nDi,Ann\n\nCrew 3 - Chief: Gus\n"
    )
    assert listed(f"{pages}Name,Mentor\n").chiefs == ("Ann", "Bob", "Gus")


def test_a_full_crew_with_no_least_size_is_exact():
    assert read("sizes", "Chief,Full crew\nAnn,2\nBob,2\n").sizes["Ann"] == Size(2, 2)
