import io
import re
import zipfile

import pytest

from crewmatch import InputError, random_depot, read_depot
from crewmatch.files.cells.source import MOST_BYTES
from crewmatch.files.findings import Corrections, ReadError
from tests.depots import tiny
from tests.files import writers
from tests.files.writers import meaning, read

CHIEFS = "Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nBob,2,4,1,3\n"
STEWARDS = "Name,Ann,Bob\nCy,1,2\nDi,1,2\nEd,2,1\nFlo,1,2\n"


def problems(*files, **options):
    with pytest.raises(ReadError) as caught:
        read(*files, **options)
    return caught.value.problems


def fixed(files, label):
    """The reading after clicking the fix with this label."""
    (fix,) = (problem.fixes[label] for problem in problems(*files) if label in problem.fixes)
    return read(*files, **vars(Corrections().plus(fix)))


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


@pytest.mark.parametrize(
    ("chiefs", "said"),
    [
        ("Name,Cy,Di,Ed,Flo\nAnn,1,top,3,4\nBob,2,4,1,?\n", ["cell C2", "Ann", "'top'", "cell E3"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\n,2,4,1,3\nBob,1,2,3,4\n", ["cell A3", "no name"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4,5\nBob,2,4,1,3\n", ["cell F1", "needs a name"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nBob,2,4,1,3\nann,4,3,2,1\n", ["A2 and A4", "staff number"]),
        ("Name,Cy,Di,Ed,Flo,Cy\nAnn,1,2,3,4,5\nBob,2,4,1,3,5\n", ["Cy twice", "cell F2"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,0,1,2,3\nBob,1,3,0,2\n", ["cell B2", "scores"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,9,7,7,3\nBob,5,2,8,4\n", ["scores"]),
        ("Name,Cy,Di,Ed,Flo\nAnn,4,3,3,2\nBob,2,2,4,3\n", ["scores"]),
        ("Points: higher is better\n" + CHIEFS, ["higher is better", "Are they scores?"]),
        ("Name,Cy,Di,Ed,Florence\nAnn,1,2,3,4\nBob,2,4,1,3\n", ["'Florence'", "'Flo'"]),
        ("Name,1st,2nd\nAnn,Cy,Bob\nBob,Ed,Cy\n", ["'Bob' is a chief"]),
        ('Name,Cy,Di,Ed,Flo\n"Ann,1,2,3,4\nBob,2,4,1,3\n', ["line 2", "quote"]),
        ("Name,Cy,Di,Ed,Flo\nZoë Ébène,1,2,3,4\n".encode() + b"B\xe9,2,4,1,3\n", ["line 3", "UTF-8"]),
        ("Cy,Di,Ed,Flo\n1,2,3,4\n2,4,1,3\n", ["No matching tables"]),
        (" \n,,\n", ["a.csv is empty"]),
        (STEWARDS, ["same table"]),
        (STEWARDS.replace("Cy,1,2", "Cy,2,1"), ["same people"]),
        (writers.xlsx({"A": [["Name", "Cy", "Di"], ["Ann", 1, "#REF!"], ["Bob", "=1+1", 1]]}, True), ["#REF!", "=1+1"]),
    ],
)
def test_ambiguous_files_say_where_and_why(chiefs, said):
    with pytest.raises(InputError) as caught:
        read(chiefs, STEWARDS)
    assert [words for words in ["a.csv", *said] if words not in str(caught.value)] == []


def test_problems_in_both_files_are_reported_at_once():
    found = problems(CHIEFS.replace("Ann,1", "Ann,?"), STEWARDS.replace("Di,1", "Di,??"))
    assert [problem.message[:5] for problem in found] == ["a.csv", "b.csv"]


def test_a_near_miss_is_suggested_and_never_guessed():
    stewards = "Name,1st\nCyrus Bell,Ann\nDiana Cole,Ann\n"
    files = "Name,1st,2nd\nAnn,Cyrus Bel,Diana Cole\n", stewards
    assert "Did you mean 'Cyrus Bell'" in problems(*files)[0].message
    assert fixed(files, "Read as Cyrus Bell").depot.by_chiefs.said.tolist() == [[1, 2]]
    assert fixed(files, "Both are Cyrus Bel").depot.stewards == ("Cyrus Bel", "Diana Cole")
    assert fixed(files, "Two different people").depot.stewards == ("Cyrus Bell", "Diana Cole", "Cyrus Bel")


def test_first_names_and_surnames_in_two_columns():
    depot = read("First name,Surname,Cy Oh\nAnn,Lee,1\n", "Name,Ann Lee\nCy Oh,1\n").depot
    assert (depot.chiefs, depot.stewards) == (("Ann Lee",), ("Cy Oh",))


def test_someone_may_answer_twice_in_both_surveys():
    def survey(*rows):
        return "Timestamp,Your name,Order\n" + "".join(f"2026/5/{day} 8:00,{row}\n" for day, row in enumerate(rows, 1))

    chiefs = survey("Ann,Flo;Cy", "Bob,Ed;Cy;Flo", "Ann,Cy;Di;Ed")
    stewards = survey("Cy,Bob;Ann", "Di,Ann;Bob", "Ed,Bob;Ann", "Flo,Ann;Bob", "Cy,Ann;Bob")
    assert meaning(read(chiefs, stewards).depot) == meaning(tiny())


def test_similar_names_in_one_list_are_two_people():
    reading = read("姓名,志愿\n李强,王芳、王方\n", "姓名,第一志愿\n王芳,李强\n")
    assert reading.depot.stewards == ("王芳", "王方")
    assert reading.depot.silent("steward") == ["王方"]
    assert "王方" in reading.notes[0]


def test_ids_keep_their_zeros_and_whole_numbers_match():
    depot = read("ID,007,7,12\n1.0,1,2,3\n2.0,3,2,1\n", "ID,1,2\n007,1,2\n7,2,1\n12.0,1,2\n").depot
    assert (depot.chiefs, depot.stewards) == (("1", "2"), ("007", "7", "12"))


def test_the_same_ids_on_both_sides_with_scores_and_both_tables_the_same_way_round():
    chiefs, stewards = "S \\ C,1,2\n1,0.2,0.9\n2,0.8,0.1\n3,0.5,0.5\n", "S \\ C,1,2\n1,1,0\n2,0,1\n3,0.5,0.5000000001\n"
    depot = read(chiefs, stewards, values={"chief": "scores", "steward": "scores"}).depot
    assert depot.by_chiefs.said.tolist() == [[3, 1, 2], [1, 3, 2]]
    assert depot.by_stewards.said.tolist() == [[1, 2], [2, 1], [1, 1]]


def test_scores_are_asked_about_and_then_read():
    files = "Name;Cy;Di;Ed;Flo\nAnn;9,5;8;7,25;1\nBob;60;20;99;30\n", STEWARDS
    assert meaning(fixed(files, "They are scores: higher is better").depot) == meaning(tiny())


def test_marks_that_could_be_ranks_are_asked_about_once_the_other_table_is_scores():
    (problem,) = problems("Name,Cy,Di,Ed,Flo\nAnn,1,3,3,4\nBob,4,4,1,2\n", STEWARDS, values={"steward": "scores"})
    assert "the other table holds scores" in problem.message


@pytest.mark.parametrize("header", ["Current steward,Wish", "现任乘务员,希望", "Least wanted,Most wanted"])
def test_a_column_of_names_that_is_no_wish_is_passed_over(header):
    reading = read(f"Name,{header}\nAnn,Ed,Cy\nBob,Cy,Ed\n", STEWARDS)
    assert reading.depot.by_chiefs.said.tolist() == [[1, 0, 0, 0], [0, 0, 1, 0]]
    assert header.split(",")[0] in reading.notes[0]


def test_a_row_for_each_pair_with_its_columns_in_either_order():
    depot = random_depot(4, 12)
    chiefs = writers.pairs(writers.answers(depot, "chief"), depot.stewards)
    stewards = writers.pairs(writers.answers(depot, "steward"), depot.chiefs)
    assert meaning(read(writers.text(row[::-1] for row in chiefs), writers.text(stewards)).depot) == meaning(depot)


def test_ties_and_bans_in_lists():
    depot = read("Name,Order,Never with\nAnn,Cy > Di = Ed,Flo\nBob,Ed; Cy,\n", STEWARDS).depot
    assert depot.by_chiefs.said.tolist() == [[1, 2, 2, -1], [2, 0, 1, 0]]


def test_a_name_listed_twice_can_keep_its_first_place():
    files = "Name,1st,2nd,3rd\nAnn,Cy,Di,Cy\nBob,Ed,Cy,Flo\n", STEWARDS
    assert fixed(files, "Keep the first").depot.by_chiefs.said[0].tolist() == [1, 2, 0, 0]


@pytest.mark.parametrize(
    ("later", "earlier"),
    [("2026/05/04 1:00:00 PM", "2026/05/04 9:00:00 AM"), ("13/5/26 8:00", "9/5/26 8:00"), ("2026-10-01", "2026-9-30")],
)
def test_the_later_survey_answer_counts_wherever_it_stands(later, earlier):
    chiefs = f"Timestamp,Name,Order\n{later},Ann,Cy;Di;Ed\n{earlier},Ann,Flo;Ed\n{earlier},Bob,Ed;Cy;Flo\n"
    reading = read(chiefs, STEWARDS)
    assert meaning(reading.depot) == meaning(tiny())
    assert "Ann answered more than once" in reading.notes[0]


def test_two_people_with_one_name_in_a_survey_are_not_merged():
    chiefs = (
        "Timestamp,Email,Name,Order\n2026/5/4,a@x.org,Ann,Cy;Di\n2026/5/5,b@x.org,Ann,Ed;Di\n2026/5/5,c@x.org,Bob,Ed\n"
    )
    assert "two people" in problems(chiefs, STEWARDS)[0].message


def test_swapped_files_are_put_right_only_on_evidence():
    reading = read(STEWARDS, CHIEFS, names=("stewards.csv", "chiefs.csv"))
    assert reading.depot == tiny()
    assert "other way round" in reading.notes[0]
    reading = read(STEWARDS, CHIEFS)
    assert reading.depot.chiefs == tiny().stewards
    assert "more chiefs" in reading.notes[0]
    assert read(STEWARDS, CHIEFS, pairing=1).depot == tiny()


def test_two_sheets_that_could_be_one_table_are_asked_about():
    def rows(text):
        return [line.split(",") for line in text.split()]

    old = CHIEFS.replace("Ann,1,2", "Ann,2,1")
    book = writers.xlsx({"2025": rows(old), "2026": rows(CHIEFS), "Crew": rows(STEWARDS)})
    assert fixed([book], "Use 2026 and Crew").depot == tiny()


def test_too_many_pairs_are_refused():
    chiefs = "Name,1st\n" + "".join(f"C{n},S{n}\n" for n in range(3200))
    with pytest.raises(InputError, match="10 million"):
        read(chiefs, "Name,1st\n" + "".join(f"S{n},C{n}\n" for n in range(3200)))
    with pytest.raises(InputError, match="10 million"):
        read("Name" + ",x" * 5000 + "\n" + "a\n" * 5000, STEWARDS)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="100 MB"):
        read_depot(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    ("old", "new", "limit"),
    [
        (rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"', "10 million"),
        (rb'<c r="B1"', b'<c r="XFD1048576"', "10 million"),
        (rb"</sheetData>", None, "100 MB"),
    ],
)
def test_a_small_workbook_that_hides_a_huge_one_is_refused(old, new, limit):
    plain = zipfile.ZipFile(io.BytesIO(writers.xlsx({"A": [["Name", 1]]})))
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name in plain.namelist():
            packed.writestr(name, re.sub(old, lambda found: new or b" " * MOST_BYTES + found[0], plain.read(name)))
    with pytest.raises(InputError, match=limit):
        read(out.getvalue())


def test_repeated_ods_cells_count_only_if_they_are_filled():
    sheets = {title: [line.split(",") for line in text.split()] for title, text in (("A", CHIEFS), ("B", STEWARDS))}
    row = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="1000"{}/></table:table-row>'
    )
    assert read(writers.ods(sheets, row.format(""))).depot == tiny()
    with pytest.raises(InputError, match="10 million"):
        read(writers.ods(sheets, row.format(' office:value-type="float" office:value="1"')))
