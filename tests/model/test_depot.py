import pytest

from crewmatch import Depot, InputError, Rule, Settings, Size, random_depot
from crewmatch.languages import LOCALES
from crewmatch.model import edits, staffing
from crewmatch.model.names import Directory
from crewmatch.model.settings import equal_say
from tests.depots import rename, tiny

RULED = tiny(
    sizes={"Ann": Size(1, 2)},
    skills={"Cy": ("first aid",)},
    rules=(Rule("pin", "Cy", "Ann"), Rule("apart", "Di", "Ed"), Rule("absent", "Cy"), Rule("require", "first aid")),
)


@pytest.mark.parametrize(
    ("build", "said"),
    [
        (lambda: Depot.from_names(["Ann", " ANN"], ["Cy"]), "two chiefs"),
        (lambda: Depot.from_names([], ["Cy"]), "at least one"),
        (lambda: Depot.from_lists({"Ann": ["Zed"]}, {"Cy": []}), "Zed"),
        (lambda: tiny(rules=(Rule("pin", "Cy", "Di"),)), "no chief called 'Di'"),
        (lambda: tiny(rules=(Rule("apart", "Cy", "Cy"),)), "twice"),
        (lambda: random_depot(4000, 4000), "10 million"),
        (lambda: Size.parse("5-2"), "smaller first"),
        (lambda: Settings(chief_weight=0.333), "steps of 0.01"),
        (lambda: Settings(mutation=float("nan")), "from 0 to 1"),
        (lambda: Settings(population=10.5), "whole number"),
    ],
)
def test_bad_input_is_explained(build, said):
    with pytest.raises(InputError, match=said):
        build()


def test_names_that_differ_only_loosely_stay_two_people():
    people = Directory(["Jo Ann", "Joann", "Max Groß", "王芳"])
    assert [people.find(name) for name in ("jo  ann", "JOANN", "J oann", "MAX GROSS", "王　芳")] == [0, 1, None, 2, 3]


def test_renaming_carries_rules_and_skills():
    depot = rename(RULED, "steward", "Cy", "Cyrus").depot
    assert [rule.who for rule in depot.rules] == ["Cyrus", "Di", "Cyrus", "first aid"]
    assert depot.skills == {"Cyrus": ("first aid",)}
    assert rename(depot, "steward", "Cyrus", "Cy").depot == RULED


def test_removing_someone_keeps_the_order_of_the_rest():
    depot = staffing.remove(RULED, [("steward", "Cy")]).depot
    assert (depot.by_chiefs.doubled / 2).tolist() == [[1, 2, 3], [3, 1, 2]]
    assert [rule.kind for rule in depot.rules] == ["apart", "require"]
    assert depot.skills == {}


def test_an_arrival_starts_unranked():
    depot = edits.add_people(tiny(), "chief", ["Gus"])
    assert depot.silent("chief") == ["Gus"]
    assert depot.by_stewards.said[:, 2].tolist() == [0] * 4


def test_late_answers_are_added_to_those_already_there():
    late = Depot.from_lists({"bob": []}, {"Di": ["bob"], "Gus": ["bob"]})
    depot = edits.merge_answers(RULED, late)
    assert depot.by_stewards.said.tolist() == [[1, 2], [0, 1], [2, 1], [1, 2], [0, 1]]
    assert depot.by_chiefs.said.tolist() == [[1, 2, 3, 4, 0], [2, 4, 1, 3, 0]]
    assert depot.rules == RULED.rules


def test_equal_say_stays_between_the_ends():
    sizes = [(40, 120), (1, 1), (1, 9), (500, 1), (8, 24)]
    assert [equal_say(*size) for size in sizes] == [0.25, 0.5, 0.01, 0.99, 0.23]


def test_an_averages_range_is_kept_in_one_form_whatever_the_readers_decimal_sign(monkeypatch):
    monkeypatch.setitem(LOCALES, "en", "de")
    depot = tiny(own_columns=("Years",), rules=(Rule("average", "Years", "2.5-1200"),))
    assert depot.rules[0].other == "2.5 to 1200"
