import pytest

from crewmatch import random_depot
from crewmatch.files.layout import Column, Role
from tests.depots import tiny
from tests.files import writers
from tests.files.asking import STAFF, STEWARDS, said
from tests.files.writers import describe_files, meaning, read


@pytest.mark.parametrize(
    "chiefs",
    [
        "Name,Cy,Di,Ed,Flo\nAnn,1,2,5,9\nBob,2,4,1,3\n",
        "Name,Cy,Di,Ed,Flo\nAnn,first,2nd choice,#3,4.0\nBob,No. 2,４,①,3.\n",
        "姓名,Cy,Di,Ed,Flo\nAnn,第一,第2志愿,三,第四名\nBob,2,4,1,3\n",
        "sep=;\nName;Cy;Di;Ed;Flo\rAnn;1,0;2,0;3,0;4,0\rBob;2;4;1;3",
        "No.,Name,Age,  CY ,dI,Ｅｄ,Flo\u200b,Notes,Total\n1,Ann,41,1,2,3,4,nights,10\n2,Bob,38,2,4,1,3,,10\n",
        "Name,Cy,Di,Ed,Flo,Badge\nAnn,1,2,3,4,7731\nBob,2,4,1,3,9120\nAverage,1.5,3,2,3.5\nExported: Monday\n",
        "Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nName,Cy,Di,Ed,Flo\nBob,2,4,1,3\n```\n",
        "Name   Cy  Di  Ed  Flo\nAnn    1   2   3   4\nBob    2   4   1   3\n",
        "Ann,Cy,Di,Ed,Flo\nBob,Ed,Cy,Flo,Di\n",
        "Choice,Ann,Bob\nChoice 1,Cy,Ed\nChoice 2,Di,Cy\nChoice 3,Ed,Flo\n",
        "Ann,Bob\nCy,Ed\nDi,Cy\nEd,Flo\n",
        "Spring\n\nName,Ann,Bob\nCy,1,2\nDi,2,4\nEd,3,1\nFlo,4,3\n\nDrawn up at HQ\n",
        "Name,Years of service,Cy,Di,Ed,Flo\nAnn,2,1,2,3,4\nBob,5,2,4,1,3\n\nPrepared by HR\n",
        "Name,Ranking\nAnn,Cy,Di,Ed,Flo\nBob,Ed,Cy,Flo,Di\n",
        "Name,Works with now,3rd,2nd,1st\nAnn,Flo,Ed,Di,Cy\nBob,Di,Flo,Cy,Ed\n",
        "姓名,第一志愿,第二志愿,第三志愿\nAnn,Cy,Di,Ed\nBob,Ed,Cy,Flo\n",
        "Name,Ranking\nAnn,Cy、Di，Ed Flo\nBob,1. Ed 2. Cy 3. Flo 4. Di\n",
        "Rank,Steward,Chief\n1,Cy,Ann\n2,Di,Ann\n3,Ed,Ann\n1,Ed,Bob\n2,Cy,Bob\n3,Flo,Bob\n",
        "Who,Whom\nAnn,Cy\nAnn,Di\nAnn,Ed\nBob,Ed\nBob,Cy\nBob,Flo\n",
        "Who,Whom,Score\nAnn,Cy,9\nAnn,Di,8\nAnn,Ed,2\nBob,Ed,7\nBob,Cy,6\nBob,Flo,5\n",
        "提交答卷时间,姓名,2、排序(Cy),2、排序(Di),2、排序(Ed),2、排序(Flo)\n2026/5/4,Ann,1,2,3,-2\n2026/5/4,Bob,2,-2,1,3\n",
    ],
)
def test_ordinary_files_mean_the_same_as_a_clean_one(chiefs):
    assert meaning(read(chiefs, STEWARDS).depot) == meaning(tiny())


def test_first_names_and_surnames_in_two_columns():
    depot = read("First name,Surname,Cy Oh\nAnn,Lee,1\n", "Name,Ann Lee\nCy Oh,1\n").depot
    assert depot.chiefs == ("Ann Lee",)
    assert depot.stewards == ("Cy Oh",)


@pytest.mark.parametrize("header", ["Current steward,Wish", "现任乘务员,希望"])
def test_a_column_of_names_that_is_no_wish_is_passed_over(header):
    reading = read(f"Name,{header}\nAnn,Ed,Cy\nBob,Cy,Ed\n", STEWARDS)
    assert reading.depot.by_chiefs.said.tolist() == [[1, 0, 0, 0], [0, 0, 1, 0]]
    assert header.split(",")[0] in reading.notes[0]


def test_a_row_for_each_pair_with_its_columns_in_either_order():
    depot = random_depot(4, 12)
    chiefs = writers.pairs(writers.answers(depot, "chief"), depot.stewards)
    stewards = writers.pairs(writers.answers(depot, "steward"), depot.chiefs)
    assert meaning(read(writers.text(row[::-1] for row in chiefs), writers.text(stewards)).depot) == meaning(depot)


def rows(header, *answers):
    return "\n".join([header, *answers]) + "\n"


LISTS = "Ann,Cy,Di,Ed", "Bob,Ed,Cy,Flo"
RANKS = "Ann,1,2,3,4", "Bob,2,4,1,3"
SENT = "2026/5/4 8:00"


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize(
    "chiefs",
    [
        rows("Name,Favourite,Choice 2,Choice 3", *LISTS),
        rows("Name,Preferred steward,2nd choice,Third choice", *LISTS),
        rows("姓名,首选,第二志愿,第三志愿", *LISTS),
        rows("Name,Q4. Who is your first pick?,Q5. And your second?  (optional choice),Q6. Your third choice", *LISTS),
        rows("Name,First choice,Second choice,Backup choice", *LISTS),
        rows("Staff number,Name,Choice 1,Choice 2,Choice 3", f"0101,{LISTS[0]}", f"0102,{LISTS[1]}", "```"),
        rows("Name,Wish A,Wish B,Wish C", *LISTS),
        rows("Name,Preference B,Preference A,Preference C", "Ann,Di,Cy,Ed", "Bob,Cy,Ed,Flo"),
        rows("姓名,人选二,人选一,人选三", "Ann,Di,Cy,Ed", "Bob,Cy,Ed,Flo"),
        rows("Name,First choice,Next choice,Third choice", *LISTS),
        rows("Name,First choice,Second choice (not the same as your first),Third choice (not your first)", *LISTS),
        rows("Name,Order", 'Ann,"Di (2), Cy (1), Ed (3)"', 'Bob,"2. Cy, 3. Flo, 1. Ed"'),
        rows("Name,Choice 1,Choice 2,Choice 3", "e.g. Jo Smith,Di,Ed,Cy", *LISTS),
        rows("Name,Cy,Di,Ed,Flo", *RANKS, "Votes,2,2,2,2"),
        rows("Wish 3,Wish 2,Wish 1,Filled in by", "Ed,Di,Cy,Ann", "Flo,Cy,Ed,Bob"),
        rows("Name,Pick 1,Why pick 1?,Pick 2,第2志愿理由,Pick 3", "Ann,Cy,kind,Di,quick,Ed", "Bob,Ed,calm,Cy,neat,Flo"),
        rows("Name,Choice 1,Choice 2,Choice 3,Depot choice 1", *(f"{row},Harbour" for row in LISTS)),
        rows("Name,Top two,Next two", "Ann,Cy; Di,Ed; Flo", "Bob,Ed; Cy,Flo; Di"),
        rows("Name,Wishes,,\n,1,2,3", *LISTS),
        rows("Name,Wishes,,,,Notes\n,Cy,Di,Ed,Flo,", *(f"{row},fine" for row in RANKS)),
        rows(
            "Sent time,Name,Choice 1,Choice 2,Choice 3\n,Response,Response,Response,Response",
            *(f"{SENT},{row}" for row in LISTS),
        ),
        rows("Name," + ",".join(f"Where do you put {name} overall?" for name in tiny().stewards), *RANKS),
        rows("姓名," + ",".join(f"请给{name}排名" for name in tiny().stewards), *RANKS),
        rows("Name,Cy (rank),Di (rank),Ed (rank),Flo (rank)", *RANKS),
        rows("Name,Cy,Di,Ed,Flo,Line [Sea],Line [Moor]", "Ann,1,2,3,4,2,1", "Bob,2,4,1,3,1,2"),
        rows(
            "Name,Q - Cy,Q - Di,Q - Ed,Q - Flo,Q - Someone else,Q - Someone else - Text",
            "Ann,1,2,3,4,5,my cousin",
            RANKS[1],
        ),
        rows("Name,Cy,Cy - Remark,Di,Di - Remark,Ed,Flo", "Ann,1,kind,2,quick,3,4", "Bob,2,,4,new,1,3"),
        rows("Name,Cy,Di,Ed,Flo", "Ann,1 - best,2,third,4（最不想）", "Bob,2,4（最不想）,Best (1),3"),
        rows("Name,Who 1,Rank 1,Who 2,Rank 2,Who 3,Rank 3", "Ann,Ed,3,Cy,1,Di,2", "Bob,Cy,2,Flo,3,Ed,1"),
        rows("姓名,名次,人选,名次,人选,名次,人选", "Ann,3,Ed,1,Cy,2,Di", "Bob,2,Cy,3,Flo,1,Ed"),
        rows("Chief,Steward", "Ann,Cy", ",Di", ",Ed", "Bob,Ed", ",Cy", ",Flo"),
        rows(
            "Name,Item,Answer",
            "Ann,Q7_3,Ed",
            "Ann,Q7_1,Cy",
            "Ann,Q7_2,Di",
            "Ann,Base,North",
            "Bob,Q7_2,Cy",
            "Bob,Q7_1,Ed",
            "Bob,Q7_3,Flo",
        ),
        rows(
            "No.,Name,Wants,Their no,Rank,Years together",
            "1,Ann,Ed,0203,3,1",
            "2,Ann,Cy,0201,1,0",
            "3,Ann,Di,0202,2,4",
            "4,Bob,Cy,0201,2,2",
            "5,Bob,Ed,0203,1,5",
            "6,Bob,Flo,0204,3,2",
        ),
    ],
)
def test_surveys_and_sheets_of_many_shapes(chiefs, staff):
    assert meaning(read(chiefs, STEWARDS, staff=staff).depot) == meaning(tiny())


@pytest.mark.parametrize("header", ["Who wouldn't you want to work with?", "Rather not", "不愿搭班的人", "Avoid"])
@pytest.mark.parametrize("wishes", ["Wish", "Choice 1"])
def test_an_objection_is_a_ban_and_never_a_choice(header, wishes):
    assert said(read(f"Name,{header},{wishes}\nAnn,Ed,Cy\nBob,,Ed\n", STEWARDS)) == [[1, 0, -1, 0], [0, 0, 1, 0]]


def test_bans_beside_a_grid_as_names_or_as_ticks():
    named = "Name,Cy,Di,Ed,Flo,Never with\nAnn,1,2,,,Flo\nBob,,,1,,\n"
    ticked = "Name,Cy,Di,Ed,Flo,Never [Ed],Never [Flo]\nAnn,1,2,,,No,Yes\nBob,,,1,,No,\n"
    assert said(read(named, STEWARDS)) == said(read(ticked, STEWARDS)) == [[1, 2, 0, -1], [0, 0, 1, 0]]


def test_bans_as_ticks_beside_choices():
    chiefs = "Name,Choice 1,Choice 2,Never with [Ed],Never with [Flo]\nAnn,Cy,Di,No,Yes\nBob,Ed,,No,No\n"
    assert said(read(chiefs, STEWARDS)) == [[1, 2, 0, -1], [0, 0, 1, 0]]


@pytest.mark.parametrize(
    "chiefs",
    [
        rows("Name,Select all that apply", "Ann,Cy;Di", "Bob,Ed"),
        rows("Name,Whom would you like?,,", "Open-Ended Response,Cy,Di,Ed", "Ann,Cy,Di,", "Bob,,,Ed"),
    ],
    ids=["in one cell", "a column for each box"],
)
def test_names_that_were_ticked_in_no_order_are_tied(chiefs):
    assert said(read(chiefs, STEWARDS)) == [[1, 1, 0, 0], [0, 0, 1, 0]]


def test_numbers_that_both_surveys_give_their_rows_are_no_answers():
    chiefs = rows("Respondent,Name,Choice 1", "R1,Ann,Cy", "R2,Bob,Di")
    stewards = rows("Respondent,Name,Choice 1", "R1,Cy,Bob", "R2,Di,Ann", "R3,Ed,Ann")
    depot = read(chiefs, stewards).depot
    assert writers.answers(depot, "chief") == {"Ann": {"Cy": 1}, "Bob": {"Di": 1}}


def test_choices_that_run_down_may_name_people_who_did_not_answer():
    chiefs, stewards = (
        rows("Choice,Ann,Bob", "1,Cy,Gil", "2,Hal,Cy"),
        rows("Choice,Cy,Di,Ed", "1,Ann,Ann,Bob", "2,,,Ann"),
    )
    assert writers.answers(read(chiefs, stewards).depot, "chief")["Bob"] == {"Gil": 1, "Cy": 2}


def test_staff_numbers_above_the_names_in_a_grid():
    chiefs = rows(",,0201,0202,0203", "Staff number,Chief,Cy,Di,Ed", "0101,Ann,1,2,3", "0102,Bob,2,3,1")
    stewards = rows(",,0101,0102", "Staff number,Name,Ann,Bob", "0201,Cy,1,2", "0202,Di,1,2")
    assert writers.answers(read(chiefs, stewards).depot, "chief")["Bob"] == {"Ed": 1, "Cy": 2, "Di": 3}


@pytest.mark.parametrize("mention", ["李强（工号20578）", "李强(编号:20578)", "B.李强"])
def test_an_option_as_a_chinese_survey_labels_it(mention):
    staff = "工号,姓名,职名\n10001,王芳,列车长\n20578,李强,列车员\n20579,张敏,列车员\n"
    assert said(read(f"姓名,第一志愿,第二志愿\n王芳,张敏,{mention}\n", staff=staff)) == [[2, 1]]


def test_a_chinese_surname_goes_first():
    assert read("名,姓,李强\n芳,王,1\n", "姓名,王芳\n李强,1\n").depot.chiefs == ("王芳",)


def test_header_rows_are_joined_into_one_label_for_each_column():
    chiefs = "Your name,Order them,,,,Notes\nOpen-Ended Response,Cy,Di,Ed,Flo,\n" + "\n".join(RANKS)
    layout = describe_files(chiefs, STEWARDS).layouts[0]
    assert layout.header == range(2)
    assert layout.labels == ["Your name", *(f"Order them - {name}" for name in tiny().stewards), "Notes"]
    assert layout.columns[1:3] == (Column(Role.RANK_FOR, person="Cy"), Column(Role.RANK_FOR, person="Di"))


@pytest.mark.parametrize("answered", [40, 3400])
@pytest.mark.parametrize("layout", [writers.grid, writers.google_forms, writers.choices])
def test_the_middle_of_a_very_wide_sheet_goes_on_like_its_start(layout, answered):
    depot = random_depot(2, 3400, seed=3)
    stewards = dict(list(writers.answers(depot, "steward").items())[:answered])
    chiefs = writers.text(layout(writers.answers(depot, "chief"), depot.stewards))
    found = read(chiefs, writers.text(writers.grid(stewards, depot.chiefs))).depot
    assert writers.answers(found, "chief") == writers.answers(depot, "chief")


def test_an_empty_row_above_the_import_ids_of_qualtrics():
    depot = tiny()
    table = writers.qualtrics(writers.answers(depot, "chief"), depot.stewards)
    assert meaning(read(writers.text([*table[:2], [], *table[2:]]), STEWARDS).depot) == meaning(depot)
