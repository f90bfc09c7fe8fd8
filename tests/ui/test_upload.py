from dataclasses import replace

import pytest

from crewmatch import Depot, Rule, Settings, Size
from crewmatch.examples import EXAMPLES
from crewmatch.exports.excel import depot_workbook
from crewmatch.exports.text import grid_csv
from crewmatch.files.cells.source import Source
from crewmatch.files.detection.remembered import COLUMN_TOPICS
from crewmatch.files.layout import Column, Role
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.ui.panels.upload.inputs import sample_csv
from tests.depots import awkward, tiny
from tests.files import asking, writers
from tests.files.writers import meaning
from tests.ui.visitor import Visitor

CHIEFS, STEWARDS = (grid_csv(tiny(), side) for side in ("chief", "steward"))
STAFF = "Name,Role,Staff number,Team size,Skills,Base\nAnn,Chief,101,3,,N\nBob,Chief,102,1,,S\n" + "".join(
    f"{name},Steward,20{at},,first aid,N\n" for at, name in enumerate(tiny().stewards)
)


def drop(visitor, **files):
    """All at once, as AppTest forgets the uploader's files between runs."""
    for name, content in files.items():
        visitor.app.file_uploader[0].upload(f"{name}.csv", content.encode() if isinstance(content, str) else content)
    return visitor.run()


def uploading(depot=None, **files):
    return drop(Visitor(depot).open("preferences", "Upload"), **files)


def listed():
    depot = read_staff_file(Source("staff.csv", STAFF.encode()))[0]
    return replace(depot, by_chiefs=tiny().by_chiefs, by_stewards=tiny().by_stewards, rules=(Rule("pin", "Cy", "Bob"),))


def roles(visitor, file):
    return [
        box.options[box.index]
        for box in visitor.app.selectbox
        if box.key.startswith("role_") and box.key.endswith(file)
    ]


def test_an_upload_changes_nothing_until_it_is_accepted():
    visitor = uploading(tiny(rules=(Rule("pin", "Cy", "Bob"),)), chiefs="Name,1st\nAnn,Floo\nBob,Ed\n")
    before = visitor.session.depot
    assert "cell B2" in visitor.click("Keep the stewards' present answers").text
    assert "Ann most wants Flo (1st choice)" in visitor.click("Read as Flo").text
    assert visitor.session.depot == before
    after = visitor.click("Use these preferences").session.depot
    assert after.by_chiefs.said.tolist() == [[0, 0, 0, 1], [0, 0, 1, 0]]
    assert after.by_stewards == before.by_stewards
    assert after.rules == before.rules


def test_late_answers_do_not_wipe_the_earlier_ones():
    late = Depot.from_lists({"Ann": [], "Bob": []}, {"Cy": ["Bob"], "Di": [], "Ed": ["Bob", "Ann"]})
    visitor = uploading(tiny(), c=grid_csv(late, "chief"), s=grid_csv(late, "steward"))
    assert "removes Flo. Using only these files clears the answers of Ann, Bob and Di." in visitor.text
    assert "Adding them replaces the present answers of Cy." in visitor.text
    depot = visitor.click("Add to the present answers").session.depot
    assert depot.by_chiefs == tiny().by_chiefs
    assert depot.by_stewards.said.tolist() == [[0, 1], [1, 2], [2, 1], [1, 2]]


def test_a_depot_workbook_opens_as_a_new_depot(visitor):
    visitor.open("preferences", "Upload").upload(0, "North.xlsx", depot_workbook(awkward(), Settings(seed=5)))
    workspace = visitor.click("Use these preferences").session.workspace
    assert workspace.name == "North"
    assert workspace.depot == awkward()
    assert workspace.settings.seed == 5


def test_the_empty_tab_shows_tables_and_its_sample_files_upload(visitor):
    assert len(visitor.open("preferences", "Upload").app.dataframe) == 2
    drop(visitor, b=sample_csv("steward"), a=sample_csv("chief"))
    assert "8 chiefs" in visitor.text
    assert meaning(visitor.click("Use these preferences").session.depot) == meaning(EXAMPLES["small"].build())


def test_the_preview_has_a_role_over_each_column_and_any_can_be_changed():
    visitor = uploading(a="Name,Choice 1,Why?,Choice 2\nAnn,Cy,calm,Di\nBob,Ed,fair,Flo\n", b=STEWARDS)
    assert roles(visitor, "a.csv") == ["Who answers", "1st choice", "Not read", "2nd choice"]
    assert "calm" in visitor.text
    visitor.set("selectbox", "role_3_a.csv", Column(Role.NEVER))
    assert "rule out 2 pairs" in visitor.text
    assert "rule out" not in visitor.click("Take back my last change").text
    visitor.set("selectbox", "role_3_a.csv", Column(Role.IGNORED))
    assert visitor.click("Use these preferences").session.depot.by_chiefs.said.tolist() == [[1, 0, 0, 0], [0, 0, 1, 0]]


def test_a_table_that_nothing_fits_is_mended_by_naming_its_columns():
    visitor = uploading(a="Name,Q1,Q2\nAnn,2,1\nBob,1,2\n", b="Name,Ann,Bob\nCy,1,2\nDi,2,1\n")
    assert "to settle first" in visitor.text
    for at, person in ((1, "Cy"), (2, "Di")):
        visitor.set("selectbox", f"role_{at}_a.csv", Column(Role.IGNORED))
        visitor.set("selectbox", f"role_{at}_a.csv", Column(Role.RANK_FOR, person=f"Q{at}"))
        visitor.set("text_input", f"person_{at}_a.csv", person)
    assert visitor.click("Use these preferences").session.depot.by_chiefs.said.tolist() == [[2, 1], [1, 2]]


def test_a_role_can_be_carried_on_to_the_columns_after_it():
    visitor = uploading(a="Name,Now,Today,Current\nAnn,Cy,Di,Ed\nBob,Ed,Cy,Flo\n", b=STEWARDS)
    visitor.set("selectbox", "role_1_a.csv", Column(Role.CHOICE, 1)).click("Same for those after it")
    assert meaning(visitor.click("Use these preferences").session.depot) == meaning(tiny())


def test_whose_table_it_is_which_way_round_and_its_header_can_be_changed():
    square = "Name,Cy,Di\nAnn,1,2\nBob,2,1\n", "Name,Ann,Bob\nCy,1,2\nDi,1,2\n"
    visitor = uploading(a=square[0], b=square[1]).set("selectbox", "whose_a.csv", "steward")
    assert "Cy most wants Ann" in visitor.text.split("2 stewards")[0]
    visitor.set("selectbox", "turned_a.csv", True).set("selectbox", "turned_b.csv", True)
    assert roles(visitor, "a.csv") == ["Who answers", "Rank for Ann", "Rank for Bob"]
    visitor = uploading(a="Name,Choice 1\nAnn,Cy\nBob,Di\n", b=square[1]).set("selectbox", "header_a.csv", range(1, 2))
    assert "Name" not in visitor.text.split("a.csv**")[1].split("b.csv")[0]


def test_one_click_accepts_a_way_of_writing_names_for_everyone():
    stewards = 'Name,Ann Lee\n"Oh, Cy",1\n"Fox, Di",1\n"Roy, Ed",1\n'
    visitor = uploading(a="Name,Cy Oh,Di Fox,Ed Roy\nAnn Lee,2,1,3\n", b=stewards)
    assert "1 thing to settle" in visitor.text
    depot = visitor.click("Same people: write all like Cy Oh").click("Use these preferences").session.depot
    assert depot.stewards == ("Cy Oh", "Di Fox", "Ed Roy")
    assert depot.silent("steward") == []


def test_many_files_at_once():
    rows = [(side, *row) for side in ("chief", "steward") for row in writers.answers(tiny(), side).items()]
    files = {name: writers.text([["Name", "Ranking"], [name, "; ".join(said)]]) for _, name, said in rows}
    visitor = uploading(**files)
    assert len(visitor.find("selectbox", "upload_table").options) == 6
    assert meaning(visitor.click("Use these preferences").session.depot) == meaning(tiny())


def test_of_many_tables_the_one_that_a_question_is_about_is_shown():
    files = {name: f"Name,Ann,Bob\n{name},1,2\n" for name in ("Cy", "Di", "Ed")}
    visitor = uploading(chiefs=CHIEFS, **files, late="Name,Ann,Bob\nFlo,1,maybe\n")
    assert "1 thing to settle" in visitor.text
    assert visitor.find("selectbox", "upload_table").value == "late.csv"


def test_one_side_by_number_goes_into_a_depot_with_a_staff_list_and_all_else_stays():
    visitor = uploading(listed(), a="Staff number,Choice 1\n101,203\n102,200\n")
    depot = visitor.click("Use these preferences").session.depot
    assert depot.by_chiefs.said.tolist() == [[0, 0, 0, 1], [1, 0, 0, 0]]
    assert replace(depot, by_chiefs=listed().by_chiefs) == listed()
    assert depot.sizes["Ann"] == Size(3, 3)
    assert depot.own_columns == ("Base",)


@pytest.mark.parametrize("has_staff_list", [False, True])
def test_a_sheet_of_objections_adds_to_the_depots_rules(has_staff_list):
    sheets = {"Chiefs": asking.CHIEFS, "Stewards": asking.STEWARDS, "Objections": "Name,Will not work with\nDi,Ann"}
    book = writers.xlsx({title: [line.split(",") for line in text.splitlines()] for title, text in sheets.items()})
    visitor = uploading(replace(listed(), has_staff_list=has_staff_list), a=book)
    assert "Will not work with" in [text.value for text in visitor.app.text]
    depot = visitor.click("Read it as rules").click("Use these preferences").session.depot
    assert depot.rules == (Rule("pin", "Cy", "Bob"), Rule("forbid", "Di", "Ann"))


def test_a_name_that_is_not_on_the_depots_list_is_a_question():
    visitor = uploading(listed(), a="Name,Choice 1,Choice 2\nAnn,Quentin,Cy\nBob,Ed,\n")
    assert "'Quentin' is not a steward on the staff list" in visitor.text
    assert visitor.click("Leave it out").click("Use these preferences").session.depot.stewards == tiny().stewards


def test_another_depots_files_have_a_way_out():
    visitor = uploading(listed(), a=sample_csv("chief"), b=sample_csv("steward"))
    first = visitor.session.workspace.id
    workspace = visitor.click("Read them as another depot").click("Use these preferences").session.workspace
    assert workspace.id != first
    assert len(workspace.depot.chiefs) == 8
    assert not workspace.depot.has_staff_list


@pytest.mark.parametrize("depot", [None, listed()])
def test_a_staff_list_is_not_taken_for_preferences(depot):
    visitor = uploading(depot, people=STAFF)
    assert "people.csv is a staff list" in visitor.text
    assert "Use these preferences" not in [button.label for button in visitor.app.button]


def test_a_staff_list_among_the_files_is_used():
    depot = uploading(tiny(), people=STAFF, a=CHIEFS, b=STEWARDS).click("Use these preferences").session.depot
    assert depot == replace(listed(), rules=())


def test_own_columns_outlast_an_upload_where_there_is_no_staff_list():
    before = replace(listed(), has_staff_list=False)
    depot = (
        uploading(before, a=CHIEFS.replace(b"Ann,1,2", b"Ann,2,1"), b=STEWARDS)
        .click("Use these preferences")
        .session.depot
    )
    assert depot != before == replace(depot, by_chiefs=before.by_chiefs)


def test_files_are_still_there_after_a_visit_to_another_page():
    visitor = uploading(chiefs=CHIEFS).open("solve").open("preferences", "Upload")
    assert meaning(drop(visitor, stewards=STEWARDS).click("Use these preferences").session.depot) == meaning(tiny())


def test_one_click_answers_the_same_question_for_everyone():
    chiefs = "Chief,Choice 1,Choice 2\nAnn,陈磊,林静\nBob,朱磊,王芳\nCat,高静,李芳\nDee,陈磊,王芳\nEve,林静,陈磊\n"
    stewards = "Steward,Choice 1,Choice 2\n陈磊,Ann,Bob\n林静,Bob,Cat\n王芳,Cat,Ann\n"
    visitor = uploading(chiefs=chiefs, stewards=stewards).click("Two different people, in all 3 cases")
    assert len(visitor.click("Use these preferences").session.depot.stewards) == 6


def test_colleagues_come_with_the_answers_and_outlast_an_upload_without_any():
    stewards = "Name,Choice 1,Colleagues\nCy,Ann,Di\nDi,Ann,\nEd,Bob,Flo\nFlo,Bob,\n"
    visitor = uploading(tiny(colleagues={"Di": ("Ed",)}), chiefs=CHIEFS, stewards=stewards)
    assert roles(visitor, "stewards.csv") == ["Who answers", "1st choice", "Colleagues wanted"]
    assert visitor.click("Use these preferences").session.depot.colleagues == {"Cy": ("Di",), "Ed": ("Flo",)}
    drop(visitor.open("preferences", "Upload"), chiefs=CHIEFS, stewards=STEWARDS).click("Use these preferences")
    assert visitor.session.depot.colleagues == {"Cy": ("Di",), "Ed": ("Flo",)}


def test_a_table_of_colleagues_is_shown_before_it_is_used():
    visitor = Visitor(tiny()).open("rules", "Upload").upload(4, "pairs.csv", "Name,With\nCy,Di; Ed\n")
    assert visitor.find("selectbox", "Role of With").value == "colleagues"
    assert visitor.session.depot.colleagues == {}
    assert visitor.click("Replace the depot's colleagues").session.depot.colleagues == {"Cy": ("Di", "Ed")}


def test_a_correction_to_a_column_is_remembered_by_its_header_until_it_is_forgotten():
    first = "Name,Choice 1,Least wanted\nAnn,Cy,Di\nBob,Ed,Flo\n"
    visitor = uploading(tiny(), chiefs=first, stewards=STEWARDS)
    visitor.click("People they never want").click("Use these preferences")
    moved = "Least wanted,Name,Choice 1\nEd,Ann,Di\nCy,Bob,Flo\n"
    drop(visitor.open("preferences", "Upload"), june=moved, stewards=STEWARDS)
    assert "june.csv was read with the corrections that you made to an earlier file." in visitor.text
    assert roles(visitor, "june.csv") == ["Never with", "Who answers", "1st choice"]
    assert "Chiefs' column, least wanted: Never with" in visitor.text
    assert "What does it hold?" in visitor.click(f"forget_{(COLUMN_TOPICS['chief'], 'least wanted')}").text


@writing_for(Audience("zh"))  # AppTest formats options on this thread
def test_an_upload_is_settled_and_accepted_in_chinese():
    visitor = Visitor(link={"example": "small", "lang": "zh"}).open("preferences", "Upload")
    drop(visitor, chiefs="列车长,第1志愿\nAnn,Floo\nBob,Ed\n", stewards=STEWARDS)
    assert "有 1 个问题需要先处理" in visitor.text
    assert "第 2 行（单元格 B2）" in visitor.text
    assert "文件的内容是这样吗？" in visitor.click("读作Flo").text
    assert visitor.click("使用这些志愿").session.depot.by_chiefs.said.tolist() == [[0, 0, 0, 1], [0, 0, 1, 0]]
