"""What release 1.1.0 saved opens whole: a store of format 2, and a workbook "CrewMatch depot 2".

Everyone in them is made up. Never regenerate the fixtures: they stand for what users have on their disks.
"""

import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest

from crewmatch import Rule, Settings, Size, read_depot
from crewmatch.model.ballots import Ballot, Terms
from crewmatch.model.criteria import Criterion
from crewmatch.model.staff import Person
from crewmatch.store import backup, deleted, depots, rounds, voters

STORE = Path(__file__).with_name("version-2.sqlite3")
WORKBOOK = Path(__file__).with_name("depot-2.xlsx")

NORTH, SOUTH, CLOSED = "lMs4aK4sWEgNyKtuTh-9FOcB", "5aUuw9xw-NQ7G0FRr45kvBj6", "jVvQ4dI5hqr4DRmvzWlS-4Gq"
# Ids on North's roll.
ANN, BOB, WANG, CY, FLO, HAL = "GuNh-YSR", "bN6tQT0R", "YkRMsFah", "u9UVzj80", "qk0LBh9X", "1xv8o5wZ"
FLOS_CODE = "X4MMNPKJ934AM97"
FLOS_BALLOT = Ballot((BOB, WANG), (ANN,), datetime(2026, 3, 3, 9, tzinfo=UTC))
SETTINGS = Settings(
    method="wishes",
    chief_weight=0.4,
    top=2,
    crossover=0.65,
    mutation=0.05,
    generations=100,
    start="random",
    seed=3,
    time_limit=30,
)
SPRING = {"Cy": "Ann", "Di": "Bob", "Ed": "Bob", "Flo": "Bob", "Li Na (15)": "王芳", "Li Na (16)": "王芳", "Hal": "Ann"}


@pytest.fixture
def path(tmp_path, monkeypatch):
    """A copy of the store, in which nothing deleted has expired yet."""
    monkeypatch.setattr(deleted, "DAYS_KEPT", 100 * 365)
    return Path(shutil.copy(STORE, tmp_path / "depots.sqlite3"))


@pytest.fixture
def north(path):
    return depots.load(path, NORTH)


@pytest.fixture(params=["store", "plan", "workbook"])
def depot(request, north):
    """North's depot, from each place that holds it."""
    if request.param == "workbook":
        return read_depot(WORKBOOK).depot
    return north.depot if request.param == "store" else north.plan("best").plan.depot


def test_the_people_and_the_staff_list(depot):
    assert depot.chiefs == ("Ann", "Bob", "王芳")
    assert depot.stewards == ("Cy", "Di", "Ed", "Flo", "Li Na (15)", "Li Na (16)", "Gus", "Hal")
    assert depot.has_staff_list
    assert depot.own_columns == ("Years", "Base")
    assert depot.person("chief", "Ann") == Person(
        "chief", "Ann", "01", "ann@example.org", {"Years": "12", "Base": "North"}, ("first aid",)
    )
    assert depot.person("steward", "Li Na (16)") == Person(
        "steward", "Li Na", "16", "", {"Years": "1", "Base": "South"}
    )
    assert depot.column("steward", "Years") == ("2", "6", "4", "3", "5", "1", "7", "2")
    assert depot.skills == {"Cy": ("first aid", "English"), "Ed": ("first aid",), "Li Na (15)": ("first aid",)}


def test_the_answers_with_their_ties_and_bans(depot):
    chiefs = [[1, 2, 0, 0, 3, 0, 0, 0], [0, 1, 1, 3, 0, 0, 0, 0], [0, 0, 0, 0, 2, 1, 0, -1]]
    stewards = [[1, 2, 3], [2, 1, 0], [0, 1, 0], [-1, 1, 2], [0, 0, 1], [2, 0, 1], [0, 0, 0], [1, 0, 0]]
    assert depot.by_chiefs.said.tolist() == chiefs
    assert depot.by_stewards.said.tolist() == stewards


def test_the_sizes_rules_and_criteria(depot):
    assert depot.team_size == Size(2, 3)
    assert depot.sizes == {"Ann": Size(2, 2)}
    assert depot.rules == (
        Rule("pin", "Cy", "Ann"),
        Rule("forbid", "Di", "王芳"),
        Rule("together", "Ed", "Flo"),
        Rule("apart", "Cy", "Di"),
        Rule("absent", "Gus", "steward"),
        Rule("require", "first aid"),
        Rule("limit", "South", count=2),
        Rule("average", "Years", "1.5 to 6"),
        Rule("require", "English", count=2, on=False),
    )
    assert depot.criteria == (
        Criterion("chief", "Years", "higher", 2),
        Criterion("steward", "Base", "same"),
        Criterion("chief", "Base", "South", 0.5, "Bob"),
    )


def test_the_workbooks_settings():
    assert read_depot(WORKBOOK).settings == SETTINGS


def test_the_workspace(path, north):
    assert [each.name for each in depots.listing(path)] == ["South", "北京 North"]
    assert north.revision == 2
    assert north.settings == SETTINGS
    assert north.methods == ("wishes", "fair", "paper-ga")
    assert north.current == "wishes"
    assert north.chosen == "replan"
    assert len(north.plans) == 11
    assert [named.name for named in north.plans if named.kept] == ["Spring", "By hand", "Today's roster"]
    assert north.plan("wishes").made_at == datetime(2026, 3, 2, 9, 1, tzinfo=UTC)


@pytest.mark.parametrize(
    ("plan_id", "method", "status", "objective", "lower_bound", "chief_of"),
    [
        ("best", "best", "optimal", 11, 11, [0, 1, 1, 1, 2, 2, -2, 0]),
        ("wishes", "wishes", "optimal", 11, 11, [0, 1, 1, 1, 2, 2, -2, 0]),
        ("stable", "stable", "optimal", 11, 11, [0, 1, 1, 1, 2, 2, -2, 0]),
        ("fair", "fair", "optimal", 11, 11, [0, 1, 1, 1, 2, 2, -2, 0]),
        ("ga", "ga", "feasible", 11, 11, [0, 1, 1, 1, 2, 2, -2, 0]),
        ("paper-ga", "paper-ga", "feasible", 16, 11, [0, 1, 1, 2, 1, 2, -2, 0]),
        ("milp", "milp", "optimal", 11, 11, [0, 1, 1, 1, 2, 2, -2, 0]),
        ("replan", "best", "optimal", 9.8, 9.8, [0, -2, 1, 1, 2, 2, -2, 0]),
        ("cover", "wishes", "feasible", 15.9, None, [0, 0, 2, 2, 2, 2, -2, 0]),
        ("by-hand", "wishes", "by hand", 7.6, None, [0, 1, 1, 1, 2, 2, -2, -1]),
        ("roster", "wishes", "roster", 12.3, None, [1, 1, 0, 2, -1, -1, -2, -1]),
    ],
)
def test_a_plan_of_each_method_and_status(north, plan_id, method, status, objective, lower_bound, chief_of):
    plan = north.plan(plan_id).plan
    assert plan.settings.method == method
    assert plan.status == status
    assert plan.objective == objective
    assert plan.lower_bound == lower_bound
    assert plan.chief_of.tolist() == chief_of


def test_a_genetic_plan_keeps_its_history(north):
    plan = north.plan("ga").plan
    assert plan.settings.population == 6
    assert [each.best for each in plan.history] == [16, 11, 11, 11, 11]
    assert plan.history[1].mean == pytest.approx(38 / 3)
    assert plan.history[1].diversity == 0.25


def test_replans_keep_where_they_started(north):
    replan, covered = north.plan("replan").plan, north.plan("cover").plan
    assert replan.previous == SPRING
    assert replan.max_moves == 2
    assert replan.depot.absent == {("steward", "Di"), ("steward", "Gus")}
    assert covered.previous == SPRING
    assert covered.cover == {"Ann": Size(3, 3), "王芳": Size(4, 4)}


def test_a_fair_plan_that_granted_the_most_wishes_instead_and_its_replan(path):
    fair, replan = (named.plan for named in depots.load(path, SOUTH).plans)
    assert fair.settings == Settings(method="fair")
    assert fair.status == "optimal"
    assert fair.notes == (
        "Every plan gives someone a partner whom they left out, so the lowest satisfaction is 0% in all of them. "
        "This is the plan of Most wishes granted instead.",
    )
    assert fair.aim == "wishes"
    assert replan.aim == "wishes"
    assert replan.settings.method == "wishes"
    assert replan.previous == {"Kit": "Ivy", "Lou": "Jon", "Max": "Ivy", "Ned": "Jon"}


def test_a_deleted_depot_comes_back(path):
    (closed,) = deleted.depots(path)
    deleted.restore(path, closed)
    workspace = depots.load(path, CLOSED)
    assert workspace.name == "Closed depot"
    assert workspace.plans[0].plan.teams == {"Ivy": ["Max", "Ned"], "Jon": ["Kit", "Lou"]}


def test_a_deleted_plan_comes_back_with_the_answers_that_made_it(path):
    (winter,) = deleted.plans(path, NORTH)
    deleted.restore(path, winter)
    named = depots.load(path, NORTH).plan("gone")
    assert named.name == "Winter"
    assert named.plan.depot.by_chiefs.said[0].tolist() == [0, 0, 0, 0, 0, 0, 0, 1]


def test_the_round_of_ballots(path, north):
    found = rounds.load(path, NORTH)
    assert found.terms == Terms(datetime(2026, 3, 9, 10, tzinfo=UTC), "Asia/Shanghai", 1, 3, 1, "zh")
    assert found.codes.keys() == north.roll.people.keys()
    assert found.ballots == {FLO: FLOS_BALLOT, ANN: Ballot((HAL, CY), (), datetime(2026, 3, 4, 9, tzinfo=UTC))}
    assert found.published.name == "Spring"
    assert found.published.at == datetime(2026, 3, 10, 9, tzinfo=UTC)
    assert found.published.teams[ANN] == {CY}
    assert found.published.reserve == {HAL}
    assert north.roll.ids["chief", "王芳"] == WANG
    assert north.roll.taken == {FLO: FLOS_BALLOT}


def test_a_printed_code_still_opens_its_ballot(path):
    voter = voters.find(path, FLOS_CODE)
    assert voter.me.name == "Flo"
    assert voter.me.number == "14"
    assert voter.ballot == FLOS_BALLOT


def test_a_copy_of_the_store_is_a_backup_too(tmp_path, north):
    elsewhere = tmp_path / "elsewhere" / "depots.sqlite3"
    backup.restore(elsewhere, "my.backup", STORE.read_bytes(), may_replace_damaged=False)
    restored = depots.load(elsewhere, NORTH)
    assert restored.head == north.head
    assert [named.id for named in restored.plans] == [named.id for named in north.plans]
    assert voters.find(elsewhere, FLOS_CODE).ballot == FLOS_BALLOT
