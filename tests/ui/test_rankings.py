import pytest

from crewmatch import Depot, random_depot
from crewmatch.examples import EXAMPLES
from crewmatch.model import edits
from tests.depots import tiny
from tests.ui.visitor import Visitor

LARGE = random_depot(160, 480)


@pytest.mark.parametrize(
    ("depot", "view"),
    [
        (EXAMPLES["realistic"].build(), "lists"),
        (Depot.from_names(["A"], ["B"]), "lists"),
        (LARGE, "lists"),
        (tiny(), "grid"),
    ],
)
def test_only_full_rankings_that_fit_open_on_the_grid(depot, view):
    assert Visitor(depot).open("preferences").find("segmented_control", "view").value == view


def test_the_view_stays_while_the_lists_grow_long():
    visitor = Visitor(Depot.from_names(tiny().chiefs, tiny().stewards)).open("preferences")
    visitor.session.edit(tiny(), "typing")
    assert visitor.run().board["rows"][1]["choices"] == ["Ed", "Cy", "Flo", "Di"]


def test_a_large_depots_grid_shows_one_person_at_a_time():
    visitor = Visitor(LARGE).open("preferences").set("segmented_control", "view", "grid")
    assert [frame.value.shape for frame in visitor.app.get("dataframe")] == [(480, 2)]


def test_solve_warns_of_a_name_that_is_not_saved():
    visitor = Visitor(edits.with_list(tiny(), "chief", "Ann", ["Cy"], [])).open("solve")
    step = {"serial": 1, "kind": "put", "side": "chief", "person": "Ann", "column": "choices", "place": 1}
    assert not visitor.app.warning
    visitor.app.session_state["list_editor"].apply([step | {"text": "Dee", "picked": False}])
    assert "The list of Ann has a name that is not saved." in visitor.run().text
