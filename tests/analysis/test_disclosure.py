import pytest

from crewmatch import random_depot, solve
from crewmatch.analysis import disclosure
from crewmatch.exports import report
from crewmatch.model import edits
from tests.depots import tiny


def test_a_small_depots_report_to_hand_round_has_teams_but_no_totals():
    plan, context = solve(tiny()), report.ReportContext("North")
    public = report.report(plan, context, confidential=False).decode()
    assert "totals and charts are left out" in public
    assert "Flo" in public
    for total in "Rank total", "Which choice people got", "Which chief the stewards got":
        assert total not in public
        assert total in report.report(plan, context).decode()


@pytest.mark.parametrize(("first_choices", "is_telling"), [(0, False), (60, True)])
def test_totals_are_telling_in_a_larger_depot_only_if_nearly_all_got_the_same_choice(first_choices, is_telling):
    depot = random_depot(20, 60)
    got = list(solve(depot).roster.items())[:first_choices]
    depot = edits.with_lists(depot, "steward", {steward: ([chief], []) for steward, chief in got})
    assert disclosure.totals_give_choices_away(solve(depot)) == is_telling


def test_totals_are_telling_where_few_of_many_answered():
    depot = random_depot(20, 60)
    depot = edits.with_lists(depot, "steward", dict.fromkeys(depot.stewards[3:], ([], [])))
    assert disclosure.totals_give_choices_away(solve(depot))
