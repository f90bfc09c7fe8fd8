"""Whatever else a table holds, it gives the clean depot or a question, and never another depot."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from crewmatch import Depot, InputError
from crewmatch.files.findings import ReadError
from crewmatch.files.layout import Column, LayoutOverride, Role
from crewmatch.model.preferences import Preferences
from crewmatch.model.rules import SIDES, other_side
from tests.depots import SEEDS
from tests.files import writers
from tests.files.writers import answers, meaning, read

EUROPEAN = "Zoë Märkl,José Peña,Åsa Öberg,Tom Quist,Uma Patel,Max Groß,Eli Roth,Ida Novak,Sean O'Hara,Bo Ek,Kim Lund"
CHINESE = "王芳,李强,张敏,刘洋,陈静,杨磊,赵丽,黄勇,周婷,欧阳娜,吴杰"
REMARKS = ["always on time", "Good with passengers", "配合默契", "no reason", "", "we trained together"]
ROUTES = [["Harbour", "Moor", "Sleeper"], ["京沪线", "沪昆线", "夜车"]]
SECOND_QUESTIONS = ["Who trained you?", "谁带过你？", "Last year's team", "Least wanted", "Best driver", "Mentor 1"]
REWORDED = {
    "Name": ["Your name", "姓名", "Filled in by", "What is your full name?"],
    "Choice 1": ["Top choice", "Favourite", "首选", "First preference", "Who most of all?"],
    "Choice 2": ["Second choice", "第二志愿", "2nd", "And after that?"],
    "Ranking": ["Your list, best first", "请排序", "Q4"],
    "Person": ["Rater", "评价人", "From"],
    "Wants": ["Rated", "被评价人", "Partner"],
    "Rank": ["名次", "Position", "N"],
}


def names_and_ranks(said, others):
    header = ["Name", *(f"{word} {n + 1}" for n in range(len(others)) for word in ("Colleague", "Rank"))]
    return [
        header,
        *([name, *(cell for pair in sorted(ranks.items()) for cell in pair)] for name, ranks in said.items()),
    ]


def questions_in_rows(said, others):
    rows = [[name, f"Choice {rank}", other] for name, ranks in said.items() for other, rank in sorted(ranks.items())]
    return [["Name", "Question", "Answer"], *rows]


def pairs_in_order(said, others):
    return [["Person", "Wants"], *([name, other] for name, ranks in said.items() for other in ranks)]


def choices_down(said, others):
    return turned(writers.choices(said, others))


def turned(rows):
    return [list(column) for column in zip(*padded(rows), strict=True)]


def padded(rows):
    return [[*row, *[""] * (max(map(len, rows)) - len(row))] for row in rows]


LAYOUTS = [*writers.LAYOUTS, names_and_ranks, questions_in_rows, pairs_in_order, choices_down]
TURNED = writers.turned_grid, choices_down


class Table:
    """Columns of cells under their headers, with those who answer down the side."""

    def __init__(self, layout, said, others, rng):
        rows = padded(layout(said, others))
        self.layout, self.others, self.rng = layout, others, rng
        self.height = 3 if layout is writers.qualtrics else 1
        self.columns = rows if layout in TURNED else turned(rows)

    def pick(self, options):
        return options[self.rng.integers(len(options))]

    def add(self, header, cell, anywhere=True):
        headers = [f"X{len(self.columns)}", header, '{"ImportId":"x"}'] if self.height == 3 else [header]
        column = [*headers, *(cell() for _ in self.columns[0][self.height :])]
        self.columns.insert(self.rng.integers(1, len(self.columns) + 1) if anywhere else len(self.columns), column)

    def rows(self):
        return self.columns if self.layout in TURNED else turned(self.columns)


def reasons(table):
    wording = table.pick(["Reason {}", "Why choice {}?", "第{}志愿理由", "Choice {} - Comment"])
    for place in (1, 2):
        table.add(wording.format(place), lambda: table.pick(REMARKS))


def second_question_on_people(table):
    table.add(table.pick(SECOND_QUESTIONS), lambda: table.pick([*table.others, ""]))


def second_grid(table):
    wording = table.pick(["How well do you know them? [{}]", "熟悉程度—{}", "Trips with {}"])
    for other in table.others:
        table.add(wording.format(other), lambda: table.pick([1, 2, 3]), anywhere=False)


def second_question_on_routes(table):
    wording = table.pick(["Order the routes [{}]", "Routes - {}", "线路（{}）", "{}"])
    for route in ROUTES[0] if wording == "{}" else table.pick(ROUTES):
        table.add(wording.format(route), lambda: table.pick([1, 2, 3]), anywhere=False)


def choice_of_route(table):
    routes = table.pick(ROUTES)
    table.add(table.pick(["Route choice 1", "First choice of route", "意向线路"]), lambda: table.pick(routes))


def write_in(table):
    stem = table.pick(["Order these - {}", "Wishes [{}]", "{}"])
    other = table.pick(["Other", "Someone else", "其他"])
    table.add(stem.format(other), lambda: table.pick(["", "", len(table.others) + 1]), anywhere=False)
    table.add(stem.format(f"{other} - Text"), lambda: table.pick(["", "", "anyone on nights"]), anywhere=False)


def reworded_headers(table):
    for column in table.columns:
        header = column[table.height // 2]
        column[table.height // 2] = table.pick([header, *REWORDED.get(header, [])])


def shuffled_columns(table):
    # A name keeps its rank beside it, and those who answer across the top stay there.
    if table.layout is not names_and_ranks:
        fixed = table.layout in TURNED
        table.columns[fixed:] = [table.columns[at] for at in fixed + table.rng.permutation(len(table.columns) - fixed)]


DISTRACTIONS = [
    reasons,
    second_question_on_people,
    second_grid,
    second_question_on_routes,
    choice_of_route,
    write_in,
    reworded_headers,
    shuffled_columns,
]


def made_up_depot(rng):
    """Lists of two names or more, and sometimes a steward whom everyone ranks but who did not answer."""
    names = [str(name) for name in rng.permutation((EUROPEAN, CHINESE)[rng.integers(2)].split(","))]
    m = int(rng.integers(3, 5))
    chiefs, stewards = names[:m], names[m : m + rng.integers(5, 8)]

    def lists(people, others):
        return {
            name: [others[at] for at in rng.permutation(len(others))[: rng.integers(2, len(others) + 2)]]
            for name in people
        }

    depot = Depot.from_lists(lists(chiefs, stewards), lists(stewards, chiefs))
    if rng.random() < 0.3:
        said = depot.by_stewards.said.copy()
        said[depot.by_chiefs.in_order(0)[0]] = 0
        depot = replace(depot, by_stewards=Preferences(said))
    return depot


def distracted(seed, layout, distractions, other_layout):
    """The depot, its two files, and a staff list or None. With no other layout, both files have the same headers."""
    rng = np.random.default_rng(seed)
    depot, files = made_up_depot(rng), []
    for side in SIDES:
        is_plain = other_layout is not None and side == SIDES[seed % 2]
        said = {name: ranks for name, ranks in answers(depot, side).items() if ranks}
        table = Table(
            other_layout if is_plain else layout, said, depot.people(other_side(side)), np.random.default_rng(seed)
        )
        for distraction in () if is_plain else distractions:
            distraction(table)
        files.append(writers.text(table.rows()))
    staff = writers.text([["Name", "Role"], *([name, side] for side in SIDES for name in depot.people(side))])
    return depot, files, staff if rng.random() < 0.3 else None


def outcome(depot, files, staff):
    try:
        return "clean" if meaning(read(*files, staff=staff).depot) == meaning(depot) else "another depot"
    except ReadError:
        return "question"
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("layout", LAYOUTS)
@given(
    SEEDS,
    st.lists(st.sampled_from(DISTRACTIONS), min_size=1, max_size=3, unique=True),
    st.sampled_from([None, None, *LAYOUTS]),
)
def test_distractions_never_give_another_depot(layout, seed, distractions, other_layout):
    assert outcome(*distracted(seed, layout, distractions, other_layout)) in ("clean", "question")


@pytest.mark.parametrize(
    ("seed", "layout", "distractions"),
    [
        (40000, writers.microsoft_forms, [second_question_on_people, second_grid]),
        (338985, writers.qualtrics, [reworded_headers, shuffled_columns, choice_of_route]),
        (423988, writers.qualtrics, [choice_of_route, reworded_headers, write_in]),
    ],
)
def test_a_second_question_is_not_taken_for_who_answered(seed, layout, distractions):
    assert outcome(*distracted(seed, layout, distractions, None)) in ("clean", "question")


@pytest.mark.parametrize("distraction", [reasons, choice_of_route, write_in, shuffled_columns])
def test_harmless_distractions_are_rarely_asked_about(distraction):
    """A reader that always asked would pass the test above."""
    upright = [layout for layout in LAYOUTS if layout not in TURNED]
    found = Counter(outcome(*distracted(seed, layout, [distraction], None)) for layout in upright for seed in range(3))
    assert found["clean"] >= 0.9 * found.total()


COLUMNS = st.builds(
    Column, st.sampled_from(Role), st.integers(1, 3), st.sampled_from(["", "Bo Ek", "王芳"]), confirmed=st.just(True)
)
OVERRIDES = st.builds(
    LayoutOverride,
    st.sampled_from([None, None, "chief", "steward", "both", "nobody"]),
    st.booleans(),
    st.sampled_from([None, range(0), range(1), range(2), range(1, 2)]),
    st.dictionaries(st.integers(0, 6), COLUMNS),
)


@pytest.mark.parametrize("layout", [writers.grid, writers.pairs, writers.qualtrics, names_and_ranks])
@given(SEEDS, OVERRIDES)
@example(389, LayoutOverride(None, True, range(2), {1: Column(Role.EMAIL, confirmed=True)}))
def test_any_roles_that_the_manager_sets_give_a_depot_or_a_message(layout, seed, override):
    _, files, staff = distracted(seed, layout, [], None)
    try:
        assert read(*files, staff=staff, tables={"a.csv": override}).depot.chiefs
    except InputError as error:
        assert ".csv" in str(error)
