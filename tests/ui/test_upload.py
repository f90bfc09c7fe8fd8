from crewmatch import Depot, Rule, Settings
from crewmatch.exports.excel import depot_workbook
from crewmatch.exports.text import grid_csv
from tests.depots import awkward, tiny
from tests.ui.visitor import Visitor


def test_an_upload_changes_nothing_until_it_is_accepted():
    visitor = Visitor(tiny(rules=(Rule("pin", "Cy", "Bob"),))).open("preferences", "Upload")
    before = visitor.desk.depot
    assert (
        "cell B2"
        in visitor.upload(0, "c.csv", "Name,1st\nAnn,Floo\nBob,Ed\n").click("Keep the stewards' present answers").text
    )
    assert "Ann most wants Flo (1st choice)" in visitor.click("Read as Flo").text
    assert visitor.desk.depot == before
    after = visitor.click("Use these preferences").desk.depot
    assert (after.by_chiefs.said.tolist(), after.by_stewards, after.rules) == (
        [[0, 0, 0, 1], [0, 0, 1, 0]],
        before.by_stewards,
        before.rules,
    )


def test_late_answers_do_not_wipe_the_earlier_ones():
    visitor = Visitor(tiny()).open("preferences", "Upload")
    late = Depot.from_lists({"Ann": [], "Bob": []}, {"Cy": ["Bob"], "Di": [], "Ed": []})
    visitor.upload(0, "c.csv", grid_csv(late, "chief")).upload(1, "s.csv", grid_csv(late, "steward"))
    assert "removes Flo, and clears the answers of Ann, Bob, Di and Ed" in visitor.text
    depot = visitor.click("Add to the present answers").desk.depot
    assert (depot.by_chiefs, depot.by_stewards.said.tolist()) == (tiny().by_chiefs, [[0, 1], [1, 2], [2, 1], [1, 2]])


def test_a_depot_workbook_opens_as_a_new_depot(visitor):
    visitor.open("preferences", "Upload").upload(1, "North.xlsx", depot_workbook(awkward(), Settings(seed=5)))
    workspace = visitor.click("Use these preferences").desk.workspace
    assert (workspace.name, workspace.depot, workspace.settings.seed) == ("North", awkward(), 5)
