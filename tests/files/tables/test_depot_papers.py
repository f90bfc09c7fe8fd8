"""Staff lists, rosters, rules and criteria as depots keep them. All the data is made up."""

from dataclasses import replace

import pytest

from crewmatch import Depot, InputError, Rule, Settings, read_depot
from crewmatch.exports.excel import depot_workbook
from crewmatch.files.cells.source import Source
from crewmatch.files.findings import Corrections, ReadError
from crewmatch.files.reading import read_tables
from crewmatch.files.tables import turnover
from crewmatch.files.tables.roster import read_roster, teams_in_staff_list
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.model.staff import Person
from tests.depots import tiny
from tests.files import asking, writers


def source(content):
    if isinstance(content, dict):
        content = writers.xlsx(
            {title: [line.split(",") for line in text.split("\n")] for title, text in content.items()}
        )
    return Source("list", content.encode() if isinstance(content, str) else content)


def listed(content, *clicked):
    """The staff list after clicking, one after another, the first fix with each label."""
    corrections = Corrections()
    for label in clicked:
        corrections = corrections.plus(asking.fix_labelled(label, *questions(content, corrections)).corrections)
    return read_staff_file(source(content), corrections)[0]


def questions(content, corrections=None):
    with pytest.raises(ReadError) as caught:
        read_staff_file(source(content), corrections)
    return caught.value.problems


XML = """<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Old"><Table><Row><Cell><Data>Zed</Data></Cell></Row></Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="May"><Table>
<Row ss:Index="3"><Cell><Data>Role</Data></Cell><Cell ss:Index="3"><Data>Name</Data></Cell>
</Row><Row><Cell ss:MergeDown="1"><Data>Chief</Data></Cell><Cell ss:Index="3"><Data>Ann</Data>
<Comment><Data>new</Data></Comment></Cell></Row><Row><Cell ss:Index="3"><Data><![CDATA[Bob]]></Data></Cell></Row>
<Row><Cell ss:MergeDown="1"><Data>Steward</Data></Cell><Cell/><Cell><Data>Cy</Data></Cell></Row>
<Row><Cell/><Cell><Data>Di</Data></Cell></Row></Table></Worksheet></Workbook>"""


@pytest.mark.parametrize(
    "content",
    [
        "Name,Base\nChiefs (2),\nAnn,N\nBob,S\n,\nStewards:,\nCy,N\nDi,S\n",
        "Chiefs\nAnn\nBob\n\nStewards\nCy\nDi\n",
        "Chiefs\nName,ID\nAnn,1\nBob,2\n\nStewards\nName,ID,Base\nCy,3,N\nDi,4,S\n",
        "Chiefs,,,Stewards,\nName,ID,,Name,ID\nAnn,1,,Cy,3\nBob,2,,Di,4\n",
        "序号,姓名,序号,姓名\n一、列车长,,,\n1,Ann,2,Bob\n二、列车员,,,\n1,Cy,2,Di\n",
        "Name,Role,,,\nAnn,Chief,,,\nCy,Steward,,Name,Role\n,,,Bob,Chief\n,,,Di,Steward\n",
        "Name,Role\nLeeds,\nAnn,Chief\nCy,Steward\nYork,\nBob,Chief\nDi,Steward\n",
        "Role,Name\nChief,Ann\n,Bob\nSteward,Cy\n,Di\n",
        "序号,姓名,职名\n1,Ann,列车长\n2,Bob,列车长\n3,Cy,列车员\n4,Di,列车员\n5,,\n6,,\n注：名单以人事科为准。,,\n车队长签字：,,日期：\n",
        "Name,Role\nAnn,Chief\nCy,Steward\nSubtotal,2\nBob,Chief\nDi,Steward\nSubtotal,2\n\nChiefs,2\n",
        "Chief,Steward\nAnn,Cy\nBob,Di\n",
        "班组,列车长,列车员1,列车员2\n一组,Ann,Cy,Di\n二组,Bob,,\n",
        'Team,Chief,Members\nA,Ann,"Cy, Di"\nB,Bob,-\n',
        "职名,一组,二组\n列车长,Ann,Bob\n列车员,Cy,Di\n",
        {"East": "Name,Role\nAnn,Chief\nCy,Steward", "West": "Role,Name,Base\nChief,Bob,S\nSteward,Di,S"},
        {
            "Last year": "Name,Role\nZed,Chief\nCy,Steward",
            "Now": "Name,Role\nAnn,Chief\nBob,Chief\nCy,Steward\nDi,Steward",
        },
        {"列车长名单": "姓名\nAnn\nBob", "列车员名单": "姓名\nCy\nDi", "说明": "每月更新一次。"},
        "<html><style>td{}</style><h2>May</h2><table><tr><th>Role<th>Name<tr><td rowspan=2>Chief<td><b>Ann</b>&nbsp;"
        "<tr><td>Bob</table><table><tr><th>Role<th>Name<tr><td>Steward<td>\n Cy<tr><td>Steward<td>Di</table>",
        XML,
        "Team leader,Member 1,Member 2\nAnn,Cy,Di\nBob,,\n",
        "Chief,Crew\nAnn,Cy; Di\nBob,\n",
        "Name,Role,Before\nAnn,Chief,Steward\nBob,Chief,Driver\nCy,Steward,\nDi,Steward,Conductor\n",
        "Crew,Chief,Stewards\nNorth,Ann,Cy and Di\nSouth,Bob,\n",
        "姓名,列车长,列车员\nAnn,√,\nBob,√,\nCy,,√\nDi,,√\n",
        "Chiefs,Ext\nAnn,21\nBob,22\nStewards,Ext\nCy,23\nDi,24\n",
        "LEEDS,\nName,Role\nAnn,Chief\nCy,Steward\nYORK,\nName,Role\nBob,Chief\nDi,Steward\n",
        "Employee,Job,Employee,Job\nAnn,Chief,Bob,Chief\nCy,Steward,Di,Steward\n",
        "职名,人数,姓名\n列车长,2,Ann、Bob\n列车员,2,Cy、Di\n",
        "班组,列车长,,列车员,\n,姓名,工号,姓名,工号\n一组,Ann,1,Cy,3\n二组,Bob,2,Di,4\n",
        {"Count": "Fleet,Chiefs,Stewards\nEast,2,2", "East": "Name,Role\nAnn,Chief\nBob,Chief\nCy,Steward\nDi,Steward"},
        {
            "All": "Name,Role\nAnn,Chief\nBob,Chief\nCy,Steward\nDi,Steward",
            "Lists": "Jobs,Bases\nChief,Hull\nSteward,York",
        },
    ],
)
def test_printed_lists_give_everyone_with_no_question(content):
    depot = listed(content)
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.stewards == ("Cy", "Di")


@pytest.mark.parametrize(
    "content", ["<html><frameset><frame src='sheet1.htm'></frameset></html>", "MIME-Version: 1.0\n"]
)
def test_a_web_page_with_no_table_is_named_for_what_it_is(content):
    with pytest.raises(InputError, match=r"web page .* save it as xlsx"):
        listed(content)


@pytest.mark.parametrize(
    ("content", "title", "values"),
    [
        (
            "序号,姓名,职名\n东线车队（2人）,,\n1,Ann,列车长\n2,Cy,列车员\n西线车队,,\n1,Di,列车员\n",
            "车队",
            ("东线车队", "西线车队"),
        ),
        ({"Leeds": "Name,Role\nAnn,Chief\nCy,Steward", "York": "Name,Role\nDi,Steward"}, "Sheet", ("Leeds", "York")),
        ("Fleet,Name,Role\nEast,Ann,Chief\n,Cy,Steward\nWest,Bob,Chief\n,Di,Steward\n", "Fleet", ("East", "West")),
    ],
)
def test_a_section_or_sheet_name_becomes_a_column(content, title, values):
    assert listed(content).column("steward", title) == values


def test_a_message_gives_the_cell_in_the_file_whatever_block_it_is_in():
    (problem,) = questions("Name,Role,Name,Role\nAnn,Chief,Di,Steward\nCy,Steward,Ed,Driver\n")
    assert "row 3 (cell D3): Ed has the role 'Driver'" in problem.message


def test_one_column_of_whole_names_is_not_split_at_its_spaces():
    assert listed("Chiefs\nAnn Lee\nBob Ek\nStewards\nCy Oh\nDi Ross\n").stewards == ("Cy Oh", "Di Ross")


def test_a_role_that_sounds_like_a_signature_is_still_someones():
    (problem,) = questions("职名,姓名\n列车长,Ann\n列车员,Cy\n安全负责人,Ed\n")
    assert "Ed has the role '安全负责人'" in problem.message


def test_a_list_that_lost_its_names_is_not_read_by_its_bases():
    with pytest.raises(InputError, match="no column holds the people's names"):
        listed("ID,Role,Base\n1,Chief,Hull\n2,Steward,Hull\n3,Steward,York\n4,Steward,York\n")


def test_a_file_with_only_a_header_says_so():
    assert read_tables(tiny(), {"rules": source("rule,who,with\n")})[1] == ["list has a header but no rows."]
    with pytest.raises(InputError, match="no rows to read under its header"):
        listed("Name,Role\n")


def test_a_value_that_sounds_like_a_header_starts_no_block():
    depot = listed("Name,Role,Type\nAnn,Chief,A\nCy,Steward,A\nDi,Steward,B\n")
    tables = {"criteria": "who,column,prefer\nchiefs,Type,same\n", "skills": "Steward,Skills\nCy,a\nDi,Leader\n"}
    depot = read_tables(depot, {kind: source(text) for kind, text in tables.items()})[0]
    assert [each.column for each in depot.criteria] == ["Type"]
    assert depot.skills == {"Cy": ("a",), "Di": ("Leader",)}


def test_the_depot_workbook_keeps_what_a_list_would_be_asked_about():
    details = {"Status": "Terminated", "Joined": "2017.10", "First aid": "yes"}
    people = [Person("chief", "Total"), Person("steward", "Cy; Di", details=details), Person("steward", "Note: Ed")]
    depot = replace(Depot.from_people(people), own_columns=tuple(details), has_staff_list=True)
    assert writers.read(depot_workbook(depot, Settings())).depot == depot


def test_a_count_under_the_answers_is_nobody():
    assert writers.read(asking.CHIEFS, asking.STEWARDS + "共4人\n").depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_a_heading_that_is_no_side_does_not_pass_for_the_one_above():
    (problem,) = questions("No.,Name\nChiefs,\n1,Ann\nStewards,\n1,Cy\nDrivers,\n1,Ed\n")
    assert "Ed has the role 'Drivers'" in problem.message


MONTHS = {"May": "Name,Role\nAnn,Chief\nCy,Steward\nDi,Steward", "June": "Name,Role\nAnn,Chief\nCy,Steward"}


def test_two_versions_of_a_list_are_a_question():
    assert listed(MONTHS, "Leave it out").stewards == ("Cy", "Di")
    assert listed(MONTHS, "Read it instead").stewards == ("Cy",)


@pytest.mark.parametrize("other", ["Name,Phone\nEd Ross,1\nFlo Kay,2", "Ed Ross\nFlo Kay"])
def test_another_sheet_with_people_is_a_question(other):
    (problem,) = questions({"Staff": "Name,Role\nAnn,Chief\nCy,Steward", "Agency": other})
    assert "sheet Agency also names people: Ed Ross and Flo Kay" in problem.message


@pytest.mark.parametrize("header", ["Name,Role,,", "Leeds,Role,York,Role"])
def test_a_second_block_that_is_not_told_apart_is_a_question(header):
    (problem,) = questions(f"{header}\nAnn Lee,Chief,Ed Ross,Steward\nCy Oh,Steward,Flo Kay,Steward\n")
    assert "would not be on the list: Ed Ross and Flo Kay" in problem.message


def test_a_workbook_with_answers_may_have_a_staff_sheet_for_each_fleet():
    east, west = "Name,Role\nAnn,Chief\nBob,Chief\nCy,Steward\nDi,Steward", "Name,Role\nEd,Steward\nFlo,Steward"
    book = source({"East": east, "West": west, "Chiefs": asking.CHIEFS}).data
    assert writers.read(book).depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_an_unread_sheet_beside_the_answers_that_holds_people_is_a_question():
    book = source({"Chiefs": asking.CHIEFS, "Stewards": asking.STEWARDS, "Late": "Name,Choice 1\nGus,whoever"}).data
    (problem,) = asking.problems(book)
    assert "sheet Late would not be read, but has rows for Gus" in problem.message
    assert asking.fixed([book], "Leave it out").depot.stewards == ("Cy", "Di", "Ed", "Flo")


@pytest.mark.parametrize(
    ("header", "here", "gone"),
    [
        ("Status", "Active", "Terminated"),
        ("Employment status", "Active", "T3"),
        ("Leaving date", "", "2020-02-29"),
        ("End date", "2099-01-01", "29/02/2020"),
        ("Active?", "Y", "N"),
        ("Left", "no", "yes"),
        ("人员状态", "在岗", "调出"),
        ("是否在职", "是", "否"),
        ("备注", "", "已退休"),
    ],
)
def test_those_who_have_left_are_asked_about(header, here, gone):
    content = f"Name,Role,{header}\nAnn,Chief,{here}\nCy,Steward,{here}\nDi,Steward,{gone}\n"
    (problem,) = questions(content)
    assert "for Di. Have they left?" in problem.message
    assert listed(content, "Leave them out").stewards == ("Cy",)
    assert listed(content, "They still work here").stewards == ("Cy", "Di")


def test_a_sheet_of_leavers_is_asked_about():
    book = {"在岗": "姓名,职名\nAnn,列车长\nCy,列车员", "离职人员": "姓名,职名\nDi,列车员"}
    assert listed(book, "Leave them out").stewards == ("Cy",)


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [("Status", "Active", "Probation"), ("Marital status", "Married", "Separated"), ("Status", "Full-time", "Agency")],
)
def test_other_kinds_of_status_ask_nothing(header, one, other):
    assert listed(f"Name,Role,{header}\nAnn,Chief,{one}\nCy,Steward,{other}\n").column("steward", header) == (other,)


def test_ignoring_a_status_column_keeps_everyone(tmp_path):
    (tmp_path / "staff.csv").write_text("Name,Role,Status\nAnn,Chief,Active\nCy,Steward,Seconded\n")
    (tmp_path / "chiefs.csv").write_text("Name,Choice 1\nAnn,Cy\n")
    reading = read_depot(tmp_path / "chiefs.csv", staff=tmp_path / "staff.csv", ignore_columns=["status"])
    assert reading.depot.stewards == ("Cy",)


@pytest.mark.parametrize(("yes", "no"), [("√", ""), ("x", ""), ("Y", "N"), ("✓", "x"), ("有", "无"), ("√", "×")])
def test_a_column_of_ticks_is_a_skill(yes, no):
    depot = listed(f"Name,Role,Skills,First aid\nAnn,Chief,,\nCy,Steward,English,{yes}\nDi,Steward,,{no}\n")
    assert depot.skills == {"Cy": ("English", "First aid")}


def test_ticks_in_a_new_list_leave_the_depots_other_skills():
    old = replace(listed("Name,Role\nAnn,Chief\nCy,Steward\nDi,Steward\n"), skills={"Cy": ("English", "First aid")})
    new = listed("Name,Role,First aid\nAnn,Chief,\nCy,Steward,\nDi,Steward,yes\n")
    merged = turnover.take_in(old, new, turnover.compare(old, new).stayed).depot
    assert merged.skills == {"Cy": ("English",), "Di": ("First aid",)}


def order_by(cells, prefer):
    """The chief's order of three stewards with these cells."""
    rows = "".join(f'{name},Steward,"{cell}"\n' for name, cell in zip(("Cy", "Di", "Ed"), cells, strict=True))
    criteria = source(f"who,column,prefer,weight\nchiefs,Joined,{prefer},1\n")
    depot = read_tables(listed(f"Name,Role,Joined\nAnn,Chief,\n{rows}"), {"criteria": criteria})[0]
    return [depot.stewards[at] for at in depot.by_chiefs.ranking(0)]


@pytest.mark.parametrize(
    "cells",
    [
        ("2017.10", "2017.9", "2017.1"),
        ("2017.1", "2017.09", "2017.02"),
        ("2017年10月", "2017年9月3日", "2016年"),
        ("2017-10-01 00:00:00", "2017/9/30", "20170102"),
        ("02/10/2017", "30/09/2017", "11/01/2017"),
        ("10/02/2017", "9/30/17", "12/1/98"),
        ("Oct 2017", "3 September 2017", "Jan 5, 2017"),
        ("10/2017", "9/2017", "42740"),
    ],
)
@pytest.mark.parametrize("prefer", ["earlier", "lower", "越早越好", "longest"])
def test_dates_are_compared_however_they_are_written(cells, prefer):
    assert order_by(cells, prefer) == ["Ed", "Di", "Cy"]


@pytest.mark.parametrize("cells", [("01/02/2017", "02/01/2017", "03/03/2017"), ("2017.1", "2017.9", "2017.11")])
def test_a_date_that_could_be_either_of_two_stops_only_a_criterion_that_needs_it(cells):
    with pytest.raises(InputError, match=r"Cy's Joined is '2017-\S+ or 2017-"):
        order_by(cells, "later")


@pytest.mark.parametrize("prefer", ["more", "longer", "Highest first", "越长越好", "高者优先"])
def test_everyday_words_for_higher(prefer):
    assert order_by(("2.5", "11", "7"), prefer) == ["Di", "Ed", "Cy"]


@pytest.mark.parametrize("prefer", ["same base", "同一车队", "同Base", "车队相同"])
def test_everyday_words_for_the_same(prefer):
    depot = listed("Name,Role,Base\nAnn,Chief,N\nCy,Steward,N\n")
    criteria = read_tables(depot, {"criteria": source(f"人员,项目,优先,权重\n所有人,Base,{prefer},1\n")})[0].criteria
    assert [(each.side, each.prefer) for each in criteria] == [("chief", "same"), ("steward", "same")]


@pytest.mark.parametrize(
    "content",
    [
        "Kind,Name,Other,Reason\nAlways with,Cy,Ann,new\nNever with,Bob,Di,\nNever with,Ed,Flo,cousins\n",
        "Rule,Person 1,Person 2\nSame team,Cy,Ann\nKeep apart,Di,Bob\nCannot work with,Ed,Flo\n",
        "序号,约束类型,人员一,人员二,备注\n1,固定搭班,Cy,Ann,\n2,不能同组,Di,Bob,\n3,回避,Ed,Flo,亲属\n",
        "Name,Must work with,Never with\nCy,Ann,\nDi,,Bob\nEd,,Flo\n",
    ],
)
def test_everyday_words_for_rules(content):
    rules = read_tables(tiny(), {"rules": source(content)})[0].rules
    assert rules == (Rule("pin", "Cy", "Ann"), Rule("forbid", "Di", "Bob"), Rule("apart", "Ed", "Flo"))


TODAY = {"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": None}


@pytest.mark.parametrize(
    "content",
    [
        "Ann,Bob,Reserve\nCy,Ed,Flo\nDi,,\n",
        "Crew A,Crew B,Reserve\nAnn,Bob,\nCy,Ed,Flo\nDi,,\n",
        ",Early,Late\nChief,Ann,Bob\nSteward,Cy,Ed\n,Di,\nReserve,Flo,\n",
        "职名,一组,二组,备班\n列车长,Ann,Bob,\n列车员,Cy,Ed,Flo\n列车员,Di,,\n",
        "Name,Role,Team\nCy,Steward,1\nAnn,Chief,1\nDi,Steward,1\nBob,Chief,2\nEd,Steward,2\nFlo,Steward,\n",
        "班组,姓名\n一组,Ann\n,Cy\n,Di\n二组,Bob\n,Ed\n备班,Flo\n",
        "车队,班组,姓名\n东线,一组,Ann\n东线,一组,Cy\n东线,一组,Di\n西线,一组,Bob\n西线,一组,Ed\n西线,备班,Flo\n",
        "Name,Role\nTeam A,\nAnn,Chief\nCy,Steward\nDi,Steward\n"
        "Team B,\nBob,Chief\nEd,Steward\nReserve,\nFlo,Steward\n",
        "Name,Role,Chief\nAnn,Chief,\nBob,Chief,\nCy,Steward,Ann\nDi,Steward,Ann\nEd,Steward,Bob\nFlo,Steward,\n",
        "班组,成员\n一组,Ann、Cy、Di\n二组,Bob、Ed\n备班,Flo\n",
        "班组,列车长,,列车员,\n,姓名,电话,姓名,电话\n一组,Ann,61,Cy,63\n,,,Di,64\n二组,Bob,62,Ed,65\n备班,,,Flo,66\n",
        "Chief,Crew\nAnn,Cy; Di\nBob,Ed\nReserve,Flo\n",
        {"A": "Name\nAnn\nCy\nDi", "B": "Name\nBob\nEd", "Reserve": "Name\nFlo"},
    ],
)
def test_rosters_as_depots_keep_them(content):
    assert read_roster(source(content), tiny())[0] == TODAY


def test_two_chiefs_in_one_team_are_refused():
    with pytest.raises(InputError, match="Bob and Ann are both chiefs"):
        read_roster(source("Name,Team\nAnn,1\nBob,1\nCy,1\n"), tiny())


@pytest.mark.parametrize(
    "content",
    [
        "Chief,Stewards\nAnn,Cy; Di\nBob,Ed\nReserve,Flo\n",
        "班组,列车长,列车员\n一组,Ann,Cy、Di\n二组,Bob,Ed\n备班,,Flo\n",
        "Name,Role,Chief\nAnn,Chief,\nBob,Chief,\nCy,Steward,Ann\nDi,Steward,Ann\nEd,Steward,Bob\nFlo,Steward,\n",
    ],
)
def test_a_staff_list_with_teams_gives_todays_roster(content):
    assert teams_in_staff_list(listed(content))[1] == TODAY


def test_a_column_with_several_chiefs_in_each_group_is_no_roster():
    assert teams_in_staff_list(listed("Name,Role,Team\nAnn,Chief,N\nBob,Chief,N\nCy,Steward,N\n")) is None
