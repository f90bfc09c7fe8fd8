from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import rankdata

from crewmatch import Depot, InputError, Rule, Settings, solve
from crewmatch.analysis import comparison
from crewmatch.model import edits, staffing
from crewmatch.model.criteria import Criterion
from crewmatch.model.rules import SIDES, other_side
from crewmatch.model.staff import Person
from tests.depots import SEEDS, rename, small_depot

CELLS = {
    "Ann": ("9", "North"),
    "Bob": ("", "South"),
    "Cy": ("8", "north"),
    "Di": ("2", "North"),
    "Ed": ("8", "South"),
    "Flo": ("", ""),
}
STAFF = replace(
    Depot.from_people(
        [
            Person(
                "chief" if name in ("Ann", "Bob") else "steward",
                name,
                details={t: c for t, c in zip(("Years", "Base"), cells, strict=True) if c},
            )
            for name, cells in CELLS.items()
        ]
    ),
    own_columns=("Years", "Base"),
    has_staff_list=True,
)
RANKED = replace(STAFF, criteria=(Criterion("chief", "Years", "higher"), Criterion("chief", "Base", "same", 2)))


def fit(depot, criterion, ranker, candidate):
    """The definition, for one pair."""
    others = other_side(criterion.side)
    cells = [depot.person(others, name).details.get(criterion.column, "") for name in depot.people(others)]
    cell = cells[depot.index(others, candidate)]
    if criterion.prefer == "same":
        return (
            bool(cell)
            and cell.lower() == depot.person(criterion.side, ranker).details.get(criterion.column, "").lower()
        )
    if criterion.prefer not in ("higher", "lower"):
        return criterion.prefer.lower() in cell.lower().split("; ")
    numbers = {float(text) for text in cells if text}
    if not cell or len(numbers) == 1:
        return 0.5
    share = (float(cell) - min(numbers)) / (max(numbers) - min(numbers))
    return share if criterion.prefer == "higher" else 1 - share


def with_criteria(depot, seed):
    rng = np.random.default_rng(seed)
    values = {
        "Years": ["", "1", "2.5", "7", "-3"],
        "Base": ["", "North", "NORTH", "South"],
        "Speaks": ["", "a", "a; b"],
    }
    staff = {
        who: Person(*who, details={title: text for title, texts in values.items() if (text := str(rng.choice(texts)))})
        for who in staffing.everyone(depot)
    }
    kinds = [("Years", "higher"), ("Years", "lower"), ("Base", "same"), ("Base", "north"), ("Speaks", "b")]
    criteria = tuple(
        Criterion(
            side,
            *kinds[rng.integers(5)],
            float(rng.choice([0.1, 0.2, 0.3, 2])),
            str(rng.choice(["", "", depot.people(side)[0]])),
        )
        for side in SIDES
        for _ in range(rng.integers(4))
    )
    return replace(depot, staff=staff, own_columns=tuple(values), criteria=criteria)


@given(SEEDS)
def test_ranks_agree_with_the_definition_and_answers_are_untouched(seed):
    plain = small_depot(seed, most=(5, 9))
    depot = with_criteria(plain, seed)
    for side in SIDES:
        assert depot.table(side).said.tolist() == plain.table(side).said.tolist()
        assert (depot.table(side).wishes(3) == plain.table(side).wishes(3)).all()
        for name, said, doubled in zip(
            depot.people(side), depot.table(side).said, depot.table(side).doubled, strict=True
        ):
            own, sides = (
                [each for each in depot.criteria if (each.side, each.person) == (side, who)] for who in (name, "")
            )
            keys = [
                rank
                if rank > 0
                else 1000
                if rank < 0 or not (own or sides)
                else 500 - round(sum(each.weight * fit(depot, each, name, other) for each in own or sides), 9)
                for rank, other in zip(said, depot.people(other_side(side)), strict=True)
            ]
            assert (doubled / 2).tolist() == rankdata(keys).tolist()


def test_a_derived_rank_says_so_and_why_and_is_never_a_wish():
    depot = edits.with_list(RANKED, "chief", "Ann", ["Ed"], ["Flo"])
    assert [depot.by_chiefs.choice(0, other) for other in range(4)] == [
        "2nd by criteria: same base, 8 years",
        "3rd by criteria: same base, 2 years",
        "1st choice",
        "ruled out",
    ]
    assert depot.by_chiefs.choice(1, 3) == "3rd by criteria: not the same base, years unknown"
    assert depot.by_chiefs.satisfaction(0, 0) == pytest.approx(2 / 3)
    assert solve(replace(depot, rules=(Rule("pin", "Ed", "Bob"),))).audit.without_wish["chief"] == ("Ann",)


def test_a_plan_remembers_its_criteria_and_the_cells_they_saw():
    plan = solve(RANKED)
    lighter = replace(RANKED, criteria=RANKED.criteria[:1])
    di = RANKED.person("steward", "Di")
    older = staffing.amend(RANKED, {("steward", "Di"): replace(di, details={**di.details, "Years": "30"})}).depot
    assert [comparison.what_changed(plan, each, Settings()) for each in (RANKED, lighter, older)] == [
        [],
        ["criteria"],
        ["staff details"],
    ]
    assert plan.depot.by_chiefs.ranking(0)[0] == 0
    assert older.by_chiefs.ranking(0)[0] == 1


def test_a_persons_own_criteria_follow_a_renaming():
    depot = replace(STAFF, criteria=(Criterion("chief", "Years", "lower", person="Ann"),))
    assert rename(depot, "chief", "Ann", "Anna").depot.by_chiefs.has_ranking.tolist() == [True, False]
    assert staffing.remove(depot, [("chief", "Ann")]).depot.criteria == ()


@pytest.mark.parametrize(
    ("build", "said"),
    [
        (lambda: staffing.without_column(RANKED, "Base"), "Remove any criteria"),
        (lambda: replace(STAFF, criteria=(Criterion("chief", "Base", "higher"),)), "Cy's Base is 'north'"),
        (lambda: replace(STAFF, criteria=(Criterion("chief", "Years", "higher", -1),)), "weight"),
        (lambda: replace(STAFF, rules=(Rule("average", "Years", "6-3"),)), "smaller first"),
        (lambda: replace(STAFF, rules=(Rule("average", "Base", "3-6"),)), "plain number"),
    ],
)
def test_what_cannot_be_worked_out_is_refused(build, said):
    with pytest.raises(InputError, match=said):
        build()


@pytest.mark.parametrize(("title", "cell"), [("Speaks", "French, English"), ("French", "yes"), ("French", "french")])
def test_a_limit_finds_its_label_however_a_column_gives_it(title, cell):
    people = [Person("chief", "Ann"), Person("steward", "Cy", details={title: cell}), Person("steward", "Di")]
    assert replace(Depot.from_people(people), own_columns=(title,)).labelled("French").tolist() == [True, False]
