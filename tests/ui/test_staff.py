from itertools import compress

import pytest

from crewmatch import Depot, InputError, Rule, Size
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.columns import ticked
from crewmatch.ui.panels.staff.table import with_cells
from crewmatch.ui.text import plain
from tests.depots import tiny
from tests.ui.visitor import Visitor

LIST = (
    "ID,Name,Role,Base\n1,Ann,Chief,N\n2,Bob,Chief,S\n3,Cy,Steward,N\n4,Di,Steward,N\n5,Ed,Steward,S\n6,Flo,Steward,S\n"
)
NAME, ROLE, NUMBER, _, SIZE, SKILLS, FIRST_AID = range(7)


def test_a_new_depot_starts_from_a_staff_list(visitor):
    visitor.open("staff", "Upload").upload(0, "North.csv", LIST).click("Start a new depot from this list")
    assert visitor.app.title[0].value == "Staff"
    assert visitor.session.workspace.name == "North"
    assert Visitor(link=visitor.link).session.depot.person("steward", "Ed").details == {"Base": "S"}


def test_a_depots_own_job_titles_are_settled_once_each(visitor):
    jobs = "Name,Position\nAnn,Train manager\nCy,Host\nDi,Host\nEd,Driver\n"
    visitor.open("staff", "Upload").upload(0, "North.csv", jobs)
    assert "3 things to settle" in visitor.text
    assert len(visitor.app.dataframe) == 0
    visitor.click("Stewards").click("Take back my last answer")
    visitor.click("Chiefs").click("Stewards").click("Leave them out")
    assert "Left out of the staff list, as you asked: Ed." in visitor.text
    depot = visitor.click("Start a new depot from this list").session.depot
    assert depot.chiefs == ("Ann",)
    assert depot.stewards == ("Cy", "Di")


def test_next_months_list_says_who_joined_and_left_and_plans_follow_a_new_name():
    visitor = Visitor(tiny()).open("staff", "Upload").upload(0, "may.csv", LIST).click("Use this list")
    june = LIST.replace("3,Cy,", "3,Cy Oh,").replace("6,Flo", "7,Gus")
    visitor.open("solve").click("Solve").open("staff", "Upload").upload(0, "june.csv", june)
    assert [line for line in ("Joined: Gus", "rules: Flo", "Cy is now Cy Oh") if line not in visitor.text] == []
    session = visitor.click("Use this list").session
    assert session.depot.by_chiefs.said.tolist() == [[1, 2, 3, 0], [2, 4, 1, 0]]
    assert session.shown.plan.teams["Ann"] == ["Cy Oh", "Di"]
    assert visitor.click("Undo").session.shown.plan.depot == session.depot


def test_a_column_that_the_new_list_lacks_is_pointed_out():
    visitor = Visitor(tiny()).open("staff", "Upload").upload(0, "may.csv", LIST).click("Use this list")
    assert (
        "has no column 'Base'"
        in visitor.open("solve").open("staff", "Upload").upload(0, "june.csv", LIST.replace("Base", "Station")).text
    )


def test_the_manager_says_which_namesake_keeps_the_answers():
    visitor = Visitor(tiny()).open("staff", "Upload").upload(0, "may.csv", LIST + "7,Ed,Steward,N\n")
    depot = visitor.set("selectbox", "Ed is now", "Ed (7)").click("Use this list").session.depot
    assert depot.silent("steward") == ["Ed (5)"]


def test_the_table_is_searched_and_people_and_columns_come_and_go():
    visitor = Visitor(tiny()).open("staff")
    visitor.find("text_area", "added").set_value("Lee, Jo\nGus, 0042")
    visitor.click("Add").find("text_input", "new_column").set_value("Base")
    visitor.click("Add column").find("multiselect", "removed").set_value([("steward", "Cy")])
    assert visitor.click("Remove").session.depot.stewards == ("Di", "Ed", "Flo", "Lee, Jo", "Gus")
    table = visitor.set("text_input", "staff_search", "004").app.get("dataframe")[0].value
    assert table.to_numpy().tolist() == [["Gus", "Steward", "0042", "", "", "", ""]]


def test_typed_cells_change_the_depot():
    depot = tiny(rules=(Rule("pin", "Cy", "Ann"),))
    cells = {(0, SIZE): "2-3", (2, NUMBER): "7", (3, NUMBER): "8", (3, NAME): "Cy", (3, SKILLS): "a; b"}
    change = with_cells(depot, cells, {})
    assert change.depot.sizes == {"Ann": Size(2, 3)}
    assert change.depot.skills == {"Cy (8)": ("a", "b")}
    assert change.depot.rules == (Rule("pin", "Cy (7)", "Ann"),)
    assert change.depot.by_chiefs == depot.by_chiefs
    promoted = with_cells(depot, {(2, ROLE): "Chief"}, {}).depot
    assert promoted.silent("chief") == ["Cy"]
    assert promoted.rules == ()


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({(3, NAME): "cy"}, "Give each a staff number"),
        ({(2, NUMBER): "7", (3, NUMBER): "7"}, "both have the staff number"),
        ({(2, SIZE): "3"}, "only a chief"),
        ({(0, SIZE): "lots"}, "Ann: 'lots'"),
        ({(0, NAME): ""}, "name needs"),
    ],
)
def test_bad_cells_are_explained(cells, said):
    with pytest.raises(InputError, match=said):
        with_cells(tiny(), cells, {})


def test_a_renumbered_list_is_settled_at_once_except_for_namesakes():
    may = LIST + "7,Ed,Steward,N\n"
    june = "\n".join(f"9{row}" if row[:1].isdigit() else row for row in may.splitlines())
    visitor = Visitor(read_staff_file(Source("may.csv", may.encode()))[0]).open("staff", "Upload")
    visitor.upload(0, "june.csv", june).set("checkbox", "Except for namesakes, it is the first person offered", True)
    assert [box.label for box in visitor.app.main.selectbox[:2]] == [plain("Ed (5) is now"), plain("Ed (7) is now")]
    assert "5 people stay" in visitor.text


HR_EXPORT = "Name,Position,Status\nAnn,Train manager,Active\nCy,Host,Active\nDi,Host,Active\nEd,Host,Terminated\n"


def test_next_months_list_asks_nothing_again(visitor):
    visitor.open("staff", "Upload").upload(0, "may.csv", HR_EXPORT)
    visitor.click("Leave them out").click("Chiefs").click("Stewards").click("Start a new depot from this list")
    later = Visitor(link=visitor.link).open("staff", "Upload")
    later.upload(0, "june.csv", HR_EXPORT + "Flo,Host,Active\nGus,Host,Terminated\n")
    assert "to settle" not in later.text
    assert "as you asked: Ed and Gus." in later.text
    assert later.click("Use this list").session.depot.stewards == ("Cy", "Di", "Flo")


def test_a_remembered_job_title_can_be_forgotten(visitor):
    visitor.open("staff", "Upload").upload(0, "may.csv", "Name,Role\nAnn,Chief\nCy,Host\n").click("Stewards")
    later = Visitor(link=visitor.click("Start a new depot from this list").link).open("staff", "Upload")
    assert "Job title, host: Steward" in later.text
    later.click("Forget").upload(0, "june.csv", "Name,Role\nAnn,Chief\nCy,Host\n")
    assert "Cy has the role 'Host'" in later.text


def test_a_columns_role_is_corrected_in_the_preview_and_remembered(visitor):
    coded = "F1,F2,Role\nNorth Yard,Ann,Chief\nSouth Yard,Cy,Steward\n"
    visitor.open("staff", "Upload").upload(0, "may.csv", coded)
    assert visitor.find("selectbox", "Role of F1").value == "name"
    visitor.set("selectbox", "Role of F2", "name")
    assert visitor.find("selectbox", "Role of F1").value == "own"
    later = Visitor(link=visitor.click("Start a new depot from this list").link).open("staff", "Upload")
    later.upload(0, "june.csv", coded + "East Yard,Di,Steward\n")
    assert later.click("Use this list").session.depot.stewards == ("Cy", "Di")


def test_a_column_of_teams_is_offered_as_todays_roster(visitor):
    crews = "Name,Role,Crew\nAnn,Chief,A\nBob,Chief,B\nCy,Steward,B\nDi,Steward,A\nEd,Steward,Reserve\n"
    visitor.open("staff", "Upload").upload(0, "may.csv", crews)
    visitor.set("checkbox", "Keep the teams under 'Crew' as today's teams", True)
    workspace = visitor.click("Start a new depot from this list").session.workspace
    assert workspace.plan(workspace.current).plan.roster == {"Cy": "Bob", "Di": "Ann", "Ed": None}


def test_the_staff_lists_teams_can_be_taken_later_on_what_if():
    depot = read_staff_file(Source("may.csv", b"Name,Role,Crew\nAnn,Chief,A\nBob,Chief,B\nCy,Steward,B\n"))[0]
    visitor = Visitor(depot).open("what-if").set("toggle", "Use the teams under 'Crew' in the staff list", True)
    workspace = visitor.click("Keep as the current plan").session.workspace
    assert workspace.plan(workspace.current).plan.roster == {"Cy": "Bob"}


def test_a_rosters_columns_are_corrected_in_the_preview():
    teams = "Name,Last year,This year\nCy,Ann,Bob\nDi,Bob,Ann\n"
    visitor = (
        Visitor(tiny()).open("what-if").upload(0, "teams.csv", teams).set("selectbox", "Role of This year", "chief")
    )
    workspace = visitor.click("Keep as the current plan").session.workspace
    assert workspace.plan(workspace.current).plan.teams == {"Ann": ["Di"], "Bob": ["Cy"]}
    assert workspace.replies["roster column", "this year"] == "chief"


def test_a_sizes_column_is_corrected_in_the_preview():
    visitor = Visitor(tiny()).open("rules", "Upload").upload(0, "sizes.csv", "Chief,Cars,Hands\nAnn,2,1\nBob,2,3\n")
    session = visitor.set("selectbox", "Role of Hands", "size").click("Replace the depot's sizes").session
    assert session.depot.sizes == {"Ann": Size(1, 1), "Bob": Size(3, 3)}
    assert session.workspace.replies["sizes column", "hands"] == "size"


def test_the_table_in_chinese_has_chinese_roles_and_finds_a_name_by_pinyin():
    link = Visitor(Depot.from_names(["张伟"], ["李娜", "王芳"])).link
    visitor = Visitor(link=link | {"lang": "zh"}).open("staff")
    assert visitor.app.session_state["staff"].frame.attrs["header"][:3] == ["姓名", "职务", "工号"]
    assert visitor.app.dataframe[0].value["1"].tolist() == ["列车长", "列车员", "列车员"]
    with writing_for(Audience("zh")):  # AppTest formats options on this thread
        visitor.set("text_input", "staff_search", "wf")
    assert visitor.app.dataframe[0].value["0"].tolist() == ["王芳"]


def test_cells_typed_in_chinese_land_in_their_fields():
    with writing_for(Audience("zh")):
        depot = with_cells(tiny(), {(2, ROLE): "列车长", (2, SIZE): "1", (3, NUMBER): "77"}, {}).depot
    assert depot.chiefs == ("Ann", "Bob", "Cy")
    assert depot.sizes == {"Cy": Size(1, 1)}
    assert depot.person("steward", "Di").number == "77"


def with_ticks():
    rows = "Ann,Chief,,\nCy,Steward,Y,English\nDi,Steward,Y,\nEd,Steward,,English\n"
    visitor = Visitor().open("staff", "Upload").upload(0, "North.csv", "Name,Role,First aid,Skills\n" + rows)
    return visitor.click("Start a new depot from this list").session.depot


@pytest.mark.parametrize(
    ("cells", "first_aiders"),
    [
        ({(3, FIRST_AID): "yes"}, ["Cy", "Di", "Ed"]),
        ({(1, FIRST_AID): ""}, ["Di"]),
        ({(1, FIRST_AID): "Expired"}, ["Di"]),
        ({(1, SKILLS): "English"}, ["Di"]),
        ({(3, SKILLS): "English; first aid"}, ["Cy", "Di", "Ed"]),
    ],
)
def test_a_skill_and_its_column_of_ticks_change_together(cells, first_aiders):
    depot = with_cells(with_ticks(), cells, {FIRST_AID: "First aid"}).depot
    assert list(compress(depot.stewards, depot.skilled("First aid"))) == first_aiders
    assert list(compress(depot.stewards, ticked(depot.column("steward", "First aid")))) == first_aiders
    assert list(compress(depot.stewards, depot.skilled("English"))) == ["Cy", "Ed"]
