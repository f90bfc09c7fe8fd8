import io

import openpyxl
import pytest

from crewmatch.exports.excel import blank_form
from crewmatch.files.findings import OneSideError
from crewmatch.files.layout import LayoutOverride
from tests.depots import tiny
from tests.files import writers
from tests.files.asking import CHIEFS, STAFF, STEWARDS, fixed, problems
from tests.files.writers import meaning, read


def test_the_same_ids_on_both_sides_with_scores_and_both_tables_the_same_way_round():
    chiefs, stewards = "S \\ C,1,2\n1,0.2,0.9\n2,0.8,0.1\n3,0.5,0.5\n", "S \\ C,1,2\n1,1,0\n2,0,1\n3,0.5,0.5000000001\n"
    depot = read(chiefs, stewards, values={"chief": "scores", "steward": "scores"}).depot
    assert depot.by_chiefs.said.tolist() == [[3, 1, 2], [1, 3, 2]]
    assert depot.by_stewards.said.tolist() == [[1, 2], [2, 1], [1, 1]]


def test_swapped_files_are_put_right_only_on_evidence():
    reading = read(STEWARDS, CHIEFS, names=("stewards.csv", "chiefs.csv"))
    assert reading.depot == tiny()
    assert "other way round" in reading.notes[0]
    reading = read(STEWARDS, CHIEFS)
    assert reading.depot.chiefs == tiny().stewards
    assert "more chiefs" in reading.notes[0]
    assert read(STEWARDS, CHIEFS, tables={"a.csv": LayoutOverride("steward")}).depot == tiny()


def test_two_sheets_that_could_be_one_table_are_asked_about():
    def rows(text):
        return [line.split(",") for line in text.split()]

    old = CHIEFS.replace("Ann,1,2", "Ann,2,1")
    book = writers.xlsx({"2025": rows(old), "2026": rows(CHIEFS), "Crew": rows(STEWARDS)})
    assert fixed([book], "Use 2026").depot == tiny()


def pair_rows(side, flipped=False, ranks=True):
    rows = [[name, other, rank] for name, said in writers.answers(tiny(), side).items() for other, rank in said.items()]
    return [[*(row[1::-1] if flipped else row[:2]), *row[2:] * ranks] for row in rows]


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize("ranks", [True, False])
@pytest.mark.parametrize(
    ("first", "second", "flipped"),
    [
        ("Chief,Steward", "Chief,Steward", True),
        ("Chief,Steward", "Steward,Chief", False),
        ("列车长,乘务员", "乘务员,列车长", False),
        ("From,To", "From,To", False),
    ],
)
def test_a_row_for_each_pair_in_both_files(first, second, flipped, ranks, staff):
    chiefs = writers.text([first.split(",") + ["Rank"] * ranks, *pair_rows("chief", ranks=ranks)])
    stewards = writers.text([second.split(",") + ["Rank"] * ranks, *pair_rows("steward", flipped, ranks)])
    assert meaning(read(chiefs, stewards, staff=staff).depot) == meaning(tiny())


ONE_FORM = [
    "Name,I am a,Cy,Di,Ed,Flo,Ann,Bob\nCy,Steward,,,,,1,2\nAnn,Chief steward,1,2,3,4,,\nDi,Steward,,,,,1,2\n"
    "Ed,Steward,,,,,2,1\nBob,Chief steward,2,4,1,3,,\nFlo,Steward,,,,,1,2\n",
    "职务,姓名,第一志愿,第二志愿,第三志愿\n列车长,Ann,Cy,Di,Ed\n列车员,Cy,Ann,Bob,\n列车员,Di,Ann,,\n列车员,Ed,Bob,Ann,\n"
    "列车员,Flo,Ann,Bob,\n列车长,Bob,Ed,Cy,Flo\n",
    "Are you a chief?,Chief's name,Order the stewards,Steward's name,Choice 1\nYes,Ann,Cy;Di;Ed,,\n"
    "Yes,Bob,Ed;Cy;Flo,,\n"
    "No,,,Cy,Ann\nNo,,,Di,Ann\nNo,,,Ed,Bob\nNo,,,Flo,Ann\n",
    "Role,Name,Order\nChief,Ann,Cy;Di;Ed\n,Bob,Ed;Cy;Flo\nSteward,Cy,Ann\n,Di,Ann\n,Ed,Bob\n,Flo,Ann\n",
    "提交答卷时间,姓名,职务,选列车员,选列车长\n2026/5/4,Ann,列车长,Cy→Di→Ed,(跳过)\n2026/5/4,Bob,列车长,Ed→Cy→Flo,(跳过)\n"
    "2026/5/4,Cy,列车员,(跳过),Ann\n2026/5/4,Di,列车员,(跳过),Ann\n2026/5/4,Ed,列车员,(跳过),Bob\n"
    "2026/5/4,Flo,列车员,(跳过),Ann\n",
    "Timestamp,Name,Role,Cy,Di,Ed,Flo,Ann,Bob\n2026/5/4,Ann,Chief,1,2,3,4,-3,-3\n2026/5/4,Bob,Chief,2,4,1,3,-3,-3\n"
    "2026/5/4,Cy,Steward,-3,-3,-3,-3,1,2\n2026/5/4,Di,Steward,-3,-3,-3,-3,1,2\n"
    "2026/5/4,Ed,Steward,-3,-3,-3,-3,2,1\n2026/5/4,Flo,Steward,-3,-3,-3,-3,1,2\n",
]


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize("form", ONE_FORM)
def test_one_form_for_both_sides(form, staff):
    assert meaning(read(form, staff=staff).depot) == meaning(tiny())
    assert meaning(
        read(writers.xlsx({"Answers": [line.split(",") for line in form.splitlines()]}), staff=staff).depot
    ) == meaning(tiny())


def test_with_a_staff_list_one_form_needs_no_role_question():
    form = "Name,Order\nAnn,Cy;Di;Ed\nCy,Ann\nDi,Ann\nEd,Bob\nBob,Ed;Cy;Flo\nFlo,Ann\n"
    assert meaning(read(form, staff=STAFF).depot) == meaning(tiny())


def test_someone_who_did_not_answer_one_form_is_on_the_side_of_their_section():
    depot = read(ONE_FORM[0].replace("Flo,Steward,,,,,1,2\n", "")).depot
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.silent("steward") == ["Flo"]


def test_the_notes_on_one_form_say_which_side_rules_people_out():
    notes = read(
        "Name,Role,Wish,Never with\nAnn,Chief,Cy,Di\nBob,Chief,Di,\nCy,Steward,Ann,Bob\nDi,Steward,Bob,\n"
    ).notes
    assert notes == tuple(
        f"In a.csv, the {side} rule out 1 pair under 'Never with'." for side in ("chiefs", "stewards")
    )


def test_a_role_that_is_neither_is_asked_about():
    form = [ONE_FORM[0].replace("Di,Steward", "Di,Trainee")]
    assert "'I am a', 'Trainee'" in problems(*form)[0].message
    assert meaning(fixed(form, "A steward").depot) == meaning(tiny())


@pytest.mark.parametrize(
    ("titles", "replies"),
    [
        (("Train manager", "Host", "Host"), ["A chief", "A steward"]),
        (("Train manager", "Steward", "Steward"), ["A chief"]),
        (("Train manager", "Host", "Barista"), ["A chief", "A steward", "A steward"]),
    ],
)
def test_one_form_with_the_depots_own_job_titles_asks_what_each_means(titles, replies):
    form = "Name,Your job,Order\nAnn,{0},Cy;Di;Ed\nCy,{1},Ann\nDi,{1},Ann\nEd,{2},Bob\nBob,{0},Ed;Cy;Flo\nFlo,{1},Ann\n"
    form = form.format(*titles)
    assert ["under 'Your job'" in problem.message for problem in problems(form)] == [True] * len(replies)
    assert meaning(fixed([form], *replies).depot) == meaning(tiny())


def test_one_sides_job_titles_do_not_split_it_in_two():
    stewards = "Name,Job,Choice 1\nCy,Host,Ann\nDi,Host,Ann\nEd,Barista,Bob\nFlo,Barista,Ann\n"
    with pytest.raises(OneSideError):
        read(stewards)
    assert meaning(read(CHIEFS, stewards).depot) == meaning(tiny())


def test_an_answer_in_the_other_sides_section_is_asked_about():
    form = [ONE_FORM[0].replace("Cy,Steward,,", "Cy,Steward,,1")]
    assert "Cy is down as a steward, but answered 'Di'" in problems(*form)[0].message
    assert meaning(fixed(form, "Pass over such answers").depot) == meaning(tiny())


@pytest.mark.parametrize("staff", [None, STAFF])
def test_separately_filled_copies_of_the_blank_form(staff):
    copies = []
    for side in ("steward", "chief"):
        for row, choices in enumerate(writers.answers(tiny(), side).values(), start=2):
            book = openpyxl.load_workbook(io.BytesIO(blank_form(tiny())))
            for column, name in enumerate(choices, start=2):
                book[f"{side.capitalize()}s"].cell(row, column, name)
            book.save(out := io.BytesIO())
            copies.append(out.getvalue())
    reading = read(*copies, blank_form(tiny()), names=["form.xlsx"] * len(copies) + ["blank.xlsx"], staff=staff)
    assert meaning(reading.depot) == meaning(tiny())
    assert reading.notes == ("Nobody's answer is in blank.xlsx.",)


@pytest.mark.parametrize("staff", [None, STAFF])
def test_several_files_for_a_side_in_different_layouts(staff):
    files = "Name,Ann,Bob\nCy,1,2\nDi,1,2\n", "Who,Order\nEd,Bob;Ann\n", CHIEFS, "Name,Choice 1\nFlo,Ann\n"
    assert meaning(read(*files, staff=staff).depot) == meaning(tiny())


def test_a_workbooks_sheets_for_two_bases_are_both_read_but_not_its_roster():
    sheets = {"Leads": CHIEFS, "North": "Name,Ann,Bob\nCy,1,2\nDi,1,2", "South": "Name,Ann,Bob\nEd,2,1\nFlo,1,2"}
    sheets["Lines"] = "Name,Run by\nHarbour,Ann\nMoor,Bob"
    reading = read(
        writers.xlsx({title: [line.split(",") for line in text.splitlines()] for title, text in sheets.items()})
    )
    assert meaning(reading.depot) == meaning(tiny())
    assert "sheet Lines" in reading.notes[0]


def test_a_file_that_fits_nothing_is_never_dropped_quietly():
    files = CHIEFS, STEWARDS, "Item,Price\nTea,low\nCake,high\n"
    assert problems(*files)[0].message.startswith("c.csv")
    assert fixed(files, "Leave this table out").depot == tiny()


SHORT = {
    "chiefs": "Name,Choice 1\nAnn,Di\nBob,Di\n",
    "stewards": "Name,Choice 1,Choice 2\nCy,Ann,Bob\nDi,Bob,\nEd,Bob,Ann\nFlo,Ann,\n",
}
TEAMS = {
    "Current teams": "Chief,Steward\nAnn,Cy\nAnn,Di\nBob,Ed\nBob,Flo\n",
    "May": "Chief,Steward 1,Steward 2\nAnn,Cy,Di\nBob,Ed,Flo\n",
    "现班组": "列车员,列车长\nCy,Ann\nDi,Ann\nEd,Bob\nFlo,Bob\n",
    "Lists": "Chiefs,Stewards\nAnn,Cy\nBob,Di\n,Ed\n,Flo\n",
}


def book_of(sheets):
    return writers.xlsx({title: [line.split(",") for line in text.splitlines()] for title, text in sheets.items()})


@pytest.mark.parametrize("staff", [None, STAFF], ids=["alone", "with a staff list"])
@pytest.mark.parametrize("titles", [("Chiefs", "Stewards"), ("Form 1", "Form 2")])
@pytest.mark.parametrize("extra", [*TEAMS, "Last year"])
def test_other_sheets_that_name_everyone_do_not_replace_the_answers(extra, titles, staff):
    text = TEAMS.get(extra, "Chief,Choice 1,Choice 2\nAnn,Cy,Ed\nBob,Flo,Di\n")
    book = book_of({extra: text, **dict(zip(titles, SHORT.values(), strict=True))})
    assert meaning(read(book, staff=staff).depot) == meaning(read(*SHORT.values()).depot)


@pytest.mark.parametrize("extra", ["Current teams", "May"])
def test_teams_are_not_taken_for_the_wishes_of_a_side_that_gave_none(extra):
    book = book_of({"Stewards": SHORT["stewards"], extra: TEAMS[extra]})
    assert fixed([book], "No, leave it out", staff=STAFF).depot.silent("chief") == ["Ann", "Bob"]


def test_a_header_does_not_settle_which_of_two_sheets_counts():
    other = "Chief,Choice 1\nAnn,Cy\nBob,Ed\n"
    book = book_of({"Responses": SHORT["chiefs"], "2025": other, "Stewards": SHORT["stewards"]})
    assert meaning(fixed([book], "Use Responses", staff=STAFF).depot) == meaning(read(*SHORT.values()).depot)


@pytest.mark.parametrize(
    "names",
    [
        ("Choose your stewards (Responses).csv", "Choose your chief (Responses).csv"),
        ("选列车员.csv", "选列车长.csv"),
        ("ranking_of_stewards.csv", "ranking_of_chiefs.csv"),
    ],
)
def test_a_title_may_name_those_who_are_ranked(names):
    assert read(CHIEFS, STEWARDS, names=names).depot == tiny()


def test_loose_wording_that_makes_more_chiefs_than_stewards_is_asked_about():
    names = "Stewards wanted.csv", "Chiefs wanted.csv"
    assert fixed([CHIEFS, STEWARDS], "No, it is the other way round", names=names).depot == tiny()
    assert fixed([CHIEFS, STEWARDS], "Yes", names=names).depot.chiefs == tiny().stewards
    form = "Name,Who are you ranking?,Choice 1\nAnn,Stewards,Cy\nCy,Chiefs,Ann\nDi,Chiefs,Ann\n"
    assert fixed([form], "No, it is the other way round").depot.chiefs == ("Ann",)
