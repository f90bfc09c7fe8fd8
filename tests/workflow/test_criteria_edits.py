from crewmatch.workflow import criteria_edits
from tests.model.test_criteria import RANKED


def test_a_click_on_a_criterion_that_has_gone_changes_nothing():
    first = RANKED.criteria[0]
    without = criteria_edits.remove_criterion(RANKED, 0, first)
    assert without.criteria == RANKED.criteria[1:]
    assert criteria_edits.remove_criterion(without, 0, first) == without
    assert criteria_edits.change_criterion(without, 0, first, "weight", 5) == without


def test_own_criteria_start_as_a_copy_of_the_sides_and_can_be_given_up():
    chief = RANKED.chiefs[0]
    shared = [each.column for each in RANKED.criteria if each.side == "chief"]
    with_own = criteria_edits.set_own_criteria(RANKED, "chief", chief, True)
    assert [each.column for each in with_own.criteria if each.person == chief] == shared
    assert criteria_edits.set_own_criteria(with_own, "chief", chief, False) == RANKED
