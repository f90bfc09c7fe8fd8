import pytest

from tests.depots import tiny
from tests.files.asking import CHIEFS, STAFF, STEWARDS, fixed, problems, said
from tests.files.writers import meaning, read


def test_someone_may_answer_twice_in_both_surveys():
    def survey(*rows):
        return "Timestamp,Your name,Order\n" + "".join(f"2026/5/{day} 8:00,{row}\n" for day, row in enumerate(rows, 1))

    chiefs = survey("Ann,Flo;Cy", "Bob,Ed;Cy;Flo", "Ann,Cy;Di;Ed")
    stewards = survey("Cy,Bob;Ann", "Di,Ann;Bob", "Ed,Bob;Ann", "Flo,Ann;Bob", "Cy,Ann;Bob")
    assert meaning(read(chiefs, stewards).depot) == meaning(tiny())


def test_scores_are_asked_about_and_then_read():
    files = "Name;Cy;Di;Ed;Flo\nAnn;9,5;8;7,25;1\nBob;60;20;99;30\n", STEWARDS
    assert meaning(fixed(files, "They are scores: higher is better").depot) == meaning(tiny())


def test_marks_that_could_be_ranks_are_asked_about_once_the_other_table_is_scores():
    (problem,) = problems("Name,Cy,Di,Ed,Flo\nAnn,1,3,3,4\nBob,4,4,1,2\n", STEWARDS, values={"steward": "scores"})
    assert "the other table holds scores" in problem.message


def test_a_name_listed_twice_can_keep_its_first_place():
    files = "Name,1st,2nd,3rd\nAnn,Cy,Di,Cy\nBob,Ed,Cy,Flo\n", STEWARDS
    assert fixed(files, "Keep the first").depot.by_chiefs.said[0].tolist() == [1, 2, 0, 0]


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026/05/04 1:00:00 PM", "2026/05/04 9:00:00 AM"),
        ("2026/05/04 1:00p.m.", "2026/05/04 12:30a.m."),
        ("2026/05/04 下午1:00", "2026/05/04 上午9:00"),
        ("13/5/26 8:00", "9/5/26 8:00"),
        ("2026-10-01", "2026-9-30"),
        ("14.5.2026 klo 13.05.00", "14.5.2026 klo 9.05.00"),
        ("Aug 1 2026 8:00 AM", "Jul 31 2026 9:00 PM"),
        ("Mon May 04 2026 13:00:00 GMT+0100", "Mon May 04 2026 09:00:00 GMT+0100"),
        ("2nd December 2026", "30th November 2026"),
        ("04-May-26 13:00", "04-May-26 9:00"),
    ],
)
def test_the_later_survey_answer_counts_wherever_it_stands(later, earlier):
    chiefs = f"Timestamp,Name,Order\n{later},Ann,Cy;Di;Ed\n{earlier},Ann,Flo;Ed\n{earlier},Bob,Ed;Cy;Flo\n"
    reading = read(chiefs, STEWARDS)
    assert meaning(reading.depot) == meaning(tiny())
    assert "Ann answered more than once" in reading.notes[0]


def test_an_answer_that_was_edited_later_is_the_later_one():
    chiefs = (
        "Created,Last modified,Name,Order\n2026/5/4 8:00,2026/5/9 8:00,Ann,Cy;Di;Ed\n"
        "2026/5/5 8:00,,Bob,Ed;Cy;Flo\n2026/5/6 8:00,,Ann,Flo;Ed\n"
    )
    assert meaning(read(chiefs, STEWARDS).depot) == meaning(tiny())


def _dated(*rows):
    return "Submission Date,Name,Order\n" + "".join(f'"May {day}, 2026",{row}\n' for day, row in rows)


def test_on_one_day_the_order_of_the_export_says_which_answer_is_the_later():
    rows = [(3, "Bob,Ed;Cy;Flo"), (4, "Ann,Flo;Ed"), (4, "Ann,Cy;Di;Ed")]
    assert meaning(read(_dated(*rows), STEWARDS).depot) == meaning(tiny())
    assert meaning(read(_dated(*rows[::-1]), STEWARDS).depot) == meaning(tiny())


@pytest.mark.parametrize(
    "chiefs",
    [
        _dated((4, "Ann,Cy;Di;Ed"), (4, "Bob,Ed;Cy;Flo"), (4, "Ann,Flo;Ed")),
        "Time,Name,Order\n3/2/26 8:00,Ann,Cy;Di;Ed\n4/4/26 8:00,Bob,Ed;Cy;Flo\n2/3/26 8:00,Ann,Flo;Ed\n",
        "Time,Name,Order\n2026/5/4 8:00,Ann,Cy;Di;Ed\n2026/5/4 9:00,Bob,Ed;Cy;Flo\n,Ann,Flo;Ed\n",
    ],
    ids=["one day", "either month", "typed in below"],
)
def test_times_that_do_not_say_which_answer_is_the_later_are_asked_about(chiefs):
    (problem,) = problems(chiefs, STEWARDS)
    assert "the times do not say which is the later" in problem.message
    assert meaning(fixed([chiefs, STEWARDS], "One person: the first row counts").depot) == meaning(tiny())
    assert said(fixed([chiefs, STEWARDS], "One person: the last row counts"))[0] == [0, 0, 2, 1]


def test_an_answer_sent_twice_at_once_needs_no_question():
    chiefs = _dated((4, "Ann,Cy;Di;Ed"), (4, "Bob,Ed;Cy;Flo"), (4, "Ann,Cy;Di;Ed"))
    assert meaning(read(chiefs, STEWARDS).depot) == meaning(tiny())


def test_two_surveys_of_one_day_are_asked_about():
    one, other = (_dated((4, f"Cy,{order}")) for order in ("Bob;Ann", "Ann;Bob"))
    assert "different answers from the same people: Cy" in problems(one, other, staff=STAFF)[0].message


@pytest.mark.parametrize(
    "chiefs",
    [
        "Name,Cy,Di,Ed,Flo\nAnn,4 (most wanted),3,2,1 (least wanted)\nBob,3,1 (least wanted),4 (most wanted),2\n",
        "Wishes (4 = favourite)\nName,Cy,Di,Ed,Flo\nAnn,4,3,2,1\nBob,3,1,4,2\n",
        "Name,Cy,Di,Ed,Flo\nAnn,4,3,2,1\nBob,3,1,4,2\n\nKey: 4 = first choice\n",
        "Name,Cy,Di,Ed,Flo,,Key\nAnn,4,3,2,1,,4 is best\nBob,3,1,4,2,,\n",
        "数字越大越想搭班\n姓名,Cy,Di,Ed,Flo\nAnn,4,3,2,1\nBob,3,1,4,2\n",
    ],
    ids=["in the cells", "above", "below", "beside", "Chinese"],
)
def test_words_that_make_the_high_number_best_are_asked_about(chiefs):
    assert meaning(fixed([chiefs, STEWARDS], "They are scores: higher is better").depot) == meaning(tiny())


def test_a_scale_in_words_can_be_given_numbers():
    files = "Name,Cy,Di,Ed,Flo\nAnn,Keen,Fine,Fine,Rather not\nBob,Fine,Fine,Keen,Fine\n", STEWARDS
    assert said(fixed(files, "Read as 1", "Read as 2", "Never")) == [[1, 2, 2, -1], [2, 2, 1, 2]]


def test_two_files_that_disagree_about_one_person_are_asked_about():
    files = CHIEFS, STEWARDS, "Name,Choice 1\nCy,Bob\n"
    assert "different answers from the same people: Cy" in problems(*files)[0].message
    assert said(fixed(files, "Those in c.csv"), "steward")[:2] == [[0, 1], [1, 2]]
    assert fixed(files, "Those in b.csv").depot == tiny()


def test_between_two_surveys_the_later_answer_counts():
    late, early = (
        f"Timestamp,Name,Order\n2026/5/{day} 8:00,Cy,{order}\n" for day, order in ((20, "Bob;Ann"), (4, "Ann;Bob"))
    )
    assert said(read(late, early, staff=STAFF), "steward")[0] == [2, 1]


def test_two_rows_outside_a_survey_can_be_one_persons():
    assert said(fixed([CHIEFS + "Ann,4,3,2,1\n", STEWARDS], "One person: the last row counts"))[0] == [4, 3, 2, 1]
