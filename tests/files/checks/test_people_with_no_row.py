"""With no staff list, labels must not become people, and people who did not answer must not be lost."""

import pytest

from tests.files import writers
from tests.files.asking import STAFF, STEWARDS, fixed, problems, said
from tests.files.test_distractions import choices_down, padded, pairs_in_order, questions_in_rows, turned
from tests.files.writers import answers, meaning, read

CHIEFS = ["Ann Lee", "Bob Fry", "Gil Ash", "Hal Orr"]
CREW = ["Cy Oh", "Di Fox", "Ed Roy", "Flo Kemp", "Ike Dunn", "Jo Watt"]
SAID = {name: {CHIEFS[(at + step) % 4]: step + 1 for step in range(2)} for at, name in enumerate(CREW)}
BY_CHIEFS = {name: {CREW[(at + step) % 6]: step + 1 for step in range(3)} for at, name in enumerate(CHIEFS)}
CHIEFS_GRID = writers.text(writers.grid(BY_CHIEFS, CREW))
LABELS = ["Night Train", "Moor Line"]
GRID, CHOICES = writers.grid(SAID, CHIEFS), [row[:3] for row in writers.choices(SAID, CHIEFS)]


def label(at):
    return LABELS[at % 2]


def with_column(rows, header, cell, place=99):
    cells = [header, *map(cell, range(len(rows) - 1))]
    return [[*row[:place], new, *row[place:]] for row, new in zip(padded(rows), cells, strict=True)]


def with_ranked_labels(rows, wording="{}", place=99):
    for nth, name in enumerate(LABELS):
        rows = with_column(rows, wording.format(name), lambda at, nth=nth: 1 + (at + nth) % 2, place)
    return rows


def in_one_cell(listed):
    return [["Name", "Ranking"], *([name, "; ".join(listed([*SAID[name]], label(at)))] for at, name in enumerate(CREW))]


WITH_LABELS = {
    "a second ranking amid a grid": with_ranked_labels(GRID, place=2),
    "and under its rows": turned(with_ranked_labels(GRID, place=2)),
    "and under the same question": with_ranked_labels(writers.google_forms(SAID, CHIEFS), "Wishes [{}]"),
    "and among pairs": [*writers.pairs(SAID, CHIEFS), *([name, label(at), 1] for at, name in enumerate(CREW))],
    "a last choice": with_column(CHOICES, "Choice 3", label),
    "a column with no header": with_column(CHOICES, "", label),
    "bans": with_column(CHOICES, "Never with", label),
    "a question in rows": [
        *questions_in_rows(SAID, CHIEFS),
        *([name, "Route choice 3", label(at)] for at, name in enumerate(CREW)),
    ],
    "after each list": in_one_cell(lambda names, extra: [*names, extra]),
    "after each person's pairs": pairs_in_order({name: [*SAID[name], label(at)] for at, name in enumerate(CREW)}, []),
}


@pytest.mark.parametrize("shape", WITH_LABELS)
def test_labels_are_asked_about_and_can_be_left_out_or_kept(shape):
    files = CHIEFS_GRID, writers.text(WITH_LABELS[shape])
    (problem,) = problems(*files)
    assert [name for name in LABELS if name not in problem.message] == []
    assert meaning(fixed(files, "No, leave them out").depot) == meaning(read(CHIEFS_GRID, writers.text(GRID)).depot)
    assert sorted(fixed(files, "Yes, chiefs").depot.silent("chief")) == sorted(LABELS)


def test_a_label_that_both_sides_rank():
    files = "Name,1st,2nd\nAnn,Cy,Sleeper\nBob,Ed,Cy\n", "Name,1st,2nd\nCy,Sleeper,Ann\nEd,Bob,Ann\n"
    assert "'Sleeper', under '2nd', would be added to the stewards" in problems(*files)[0].message
    depot = fixed(files, "No, leave them out", "No, leave them out").depot
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.stewards == ("Cy", "Ed")


def test_labels_with_a_word_in_common():
    stewards = (
        "Name,Ranking\nCy Oh,Day Train; Ann Lee\nDi Fox,Bob Fry; Boat Train\nEd Roy,Ann Lee; Mail Train; Bob Fry\n"
    )
    assert "All have the word 'Train'" in problems(CHIEFS_GRID, stewards)[0].message


@pytest.mark.parametrize("prefix", ["10", "S0"])
def test_a_label_where_everyone_goes_by_an_id(prefix):
    chiefs = "Name,Choice 1,Choice 2\n#1,#5,{}\n#2,#6,#5\n".replace("#", prefix)
    stewards = "Name,Choice 1\n#5,#1\n#6,#2\n".replace("#", prefix)
    assert "'Night Train'" in problems(chiefs.format("Night Train"), stewards)[0].message
    assert read(chiefs.format(f"{prefix}7"), stewards).depot.silent("steward") == [f"{prefix}7"]


@pytest.mark.parametrize(("gap", "layout"), [([], writers.grid), ([[]], writers.choices)])
def test_subheadings_over_groups_of_rows(gap, layout):
    rows = [GRID[0], LABELS[:1], *GRID[1:4], *gap, LABELS[1:], *GRID[4:]]
    files = writers.text(layout(BY_CHIEFS, CREW)), writers.text(rows)
    assert fixed(files, "No, leave them out").depot.stewards == tuple(CREW)


@pytest.mark.parametrize("layout", [*writers.LAYOUTS, pairs_in_order, choices_down])
@pytest.mark.parametrize("absent", [["Kit Vane", "Lu Marsh"], ["Kit Vane"] * 6, ["Kit Vane", "Lu Marsh", "Mo Price"]])
def test_people_who_did_not_answer_are_not_asked_about(layout, absent):
    lists = {name: {**ranks, **dict.fromkeys(absent[at : at + 1], 3)} for at, (name, ranks) in enumerate(SAID.items())}
    lists["Cy Oh"] = {absent[0]: 1, "Ann Lee": 2, "Bob Fry": 3}
    depot = read(CHIEFS_GRID, writers.text(layout(lists, [*CHIEFS, *dict.fromkeys(absent)]))).depot
    assert answers(depot, "steward") == lists


def test_a_list_keeps_its_order_where_only_one_in_it_answered():
    assert said(read("Name,Ranking\nAnn,Gil; Cy; Hal\nBob,Ed; Gil\n", STEWARDS))[0] == [2, 0, 0, 0, 1, 3]


@pytest.mark.parametrize("name", ["None", "Nobody", "Other", "No", "Age"])
@pytest.mark.parametrize("layout", [writers.grid, writers.turned_grid, writers.google_forms, writers.qualtrics])
@pytest.mark.parametrize("ranks", [{"Cy": 1, "": 2, "Di": 3}, {"Cy": 1, "Di": 2, "": 3}])
def test_a_name_in_a_header_is_not_lost_for_being_a_word(name, layout, ranks):
    lists = {"Ann": {other or name: rank for other, rank in ranks.items()}, "Bob": {"Ed": 1, "Flo": 2}}
    files = writers.text(layout(lists, ["Cy", "Di", "Ed", "Flo", name])), STEWARDS
    assert answers(fixed(files, "A steward").depot, "chief") == lists
    assert answers(read(files[0], f"{STEWARDS}{name},,\n").depot, "chief") == lists


@pytest.mark.parametrize("name", ["None", "No", "Any"])
@pytest.mark.parametrize("layout", [writers.choices, writers.pairs, pairs_in_order])
def test_a_name_in_a_cell_is_not_lost_for_being_a_word(name, layout):
    lists = {"Ann": {"Cy": 1, name: 2, "Di": 3}, "Bob": {"Ed": 1, "Flo": 2}}
    files = writers.text(layout(lists, ["Cy", "Di", "Ed"])), STEWARDS
    assert answers(fixed(files, "Yes, a steward").depot, "chief") == lists
    assert fixed(files, "No, leave it out").depot.stewards == ("Cy", "Di", "Ed", "Flo")


@pytest.mark.parametrize(
    ("chiefs", "staff"),
    [
        ("Name,1st,2nd,3rd\nAnn,Cy,None,None\nBob,Ed,NA,Di\n", None),
        ("Name,Q [Cy],Q [Di],Finished,Q [Ed],Q [Flo]\nAnn,1,2,1,,\nBob,1,,1,2,\n", None),
        ("Who,Whom,Rank\nAnn,Cy,1\nAnn,Di,2\nBob,None,1\n", None),
        ("Name,Cy,Di,Ed,Flo,Other,Other - Text\nAnn,1,2,,,3,nights\nBob,1,,,,2,\n", None),
        ("Name,Cy,Di,Ed,Flo,None\nAnn,1,2,,,3\nBob,1,,,,2\n", STAFF),
    ],
)
def test_words_that_plainly_mean_nobody_are_not_asked_about(chiefs, staff):
    assert read(chiefs, STEWARDS, staff=staff).depot.stewards == ("Cy", "Di", "Ed", "Flo")


@pytest.mark.parametrize("name", ["Jo Staff", "Leader", "Person", "Steward"])
@pytest.mark.parametrize("layout", [writers.grid, writers.choices, writers.pairs])
def test_someone_with_a_row_may_have_a_header_word_for_a_name(name, layout):
    lists = {name: {"Cy": 1, "Di": 2}, "Bob": {"Ed": 1, "Flo": 2}}
    chiefs = writers.text(layout(lists, ["Cy", "Di", "Ed", "Flo"]))
    assert answers(read(chiefs, STEWARDS.replace("Ann", name)).depot, "chief") == lists
