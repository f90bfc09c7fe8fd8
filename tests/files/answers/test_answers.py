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
    [("2026/05/04 1:00:00 PM", "2026/05/04 9:00:00 AM"), ("13/5/26 8:00", "9/5/26 8:00"), ("2026-10-01", "2026-9-30")],
)
def test_the_later_survey_answer_counts_wherever_it_stands(later, earlier):
    chiefs = f"Timestamp,Name,Order\n{later},Ann,Cy;Di;Ed\n{earlier},Ann,Flo;Ed\n{earlier},Bob,Ed;Cy;Flo\n"
    reading = read(chiefs, STEWARDS)
    assert meaning(reading.depot) == meaning(tiny())
    assert "Ann answered more than once" in reading.notes[0]


def test_labels_that_make_the_high_number_best_are_asked_about():
    files = (
        "Name,Cy,Di,Ed,Flo\nAnn,4 (most wanted),3,2,1 (least wanted)\nBob,3,1 (least wanted),4 (most wanted),2\n",
        STEWARDS,
    )
    assert meaning(fixed(files, "They are scores: higher is better").depot) == meaning(tiny())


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
