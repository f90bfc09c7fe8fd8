from crewmatch import Rule, Size
from crewmatch.analysis.demand import Demand, demand_for
from tests.depots import tiny


def test_wishes_are_counted_against_each_chiefs_seats():
    depot = tiny(sizes={"Ann": Size(1, 1), "Bob": Size(2, 3)})
    assert demand_for(depot, "chief", top=1) == [Demand("Ann", 3, 3, 1), Demand("Bob", 1, 1, 3)]


def test_a_steward_has_one_seat_and_the_most_wished_for_comes_first():
    assert demand_for(tiny(), "steward", top=2) == [
        Demand("Cy", 2, 1, 1),
        Demand("Ed", 1, 1, 1),
        Demand("Di", 1, 0, 1),
        Demand("Flo", 0, 0, 1),
    ]


def test_the_absent_neither_wish_nor_are_listed():
    depot = tiny(rules=(Rule("absent", "Ann"), Rule("absent", "Cy")))
    assert demand_for(depot, "chief", top=2) == [Demand("Bob", 3, 1, 3)]


def test_sizes_that_allow_no_plan_leave_the_seats_unknown():
    assert [each.seats for each in demand_for(tiny(team_size=Size(3, 4)), "chief", top=1)] == [None, None]
