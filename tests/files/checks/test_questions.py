import pytest

from crewmatch.files.layout import LayoutOverride
from tests.files.asking import CHIEFS, STAFF, STEWARDS, fix_labelled, fixed, labels, problems, said
from tests.files.writers import answers, read

FULL_NAMES = "Name,Ann Lee,Bob Fry\nCy Oh,1,2\nDi Fox,1,2\nEd Roy,2,1\n"


def test_two_fixes_with_the_same_label_are_both_offered():
    chiefs = "Chief,Steward,Rank,Rank\nAnn,Cy,1,2\nAnn,Di,2,3\nAnn,Ed,3,1\nBob,Cy,1,3\nBob,Di,2,1\nBob,Flo,3,2\n"
    (problem,) = problems(chiefs, STEWARDS)
    assert labels(problem) == ["Rank", "Rank"]
    first, second = (read(chiefs, STEWARDS, tables=fix.corrections.tables) for fix in problem.fixes)
    assert said(first)[0] == [1, 2, 3, 0]
    assert said(second)[0] == [2, 3, 1, 0]


# Each table, the header that the question must quote, a fix, and what Ann then said.
UNREAD = [
    ("Name,V1,V2,V3\nAnn,2,1,Cy\nBob,1,2,Ed\n", "'V1' and 'V2'", "Ignore them", [1, 0, 0, 0]),
    ("Name,Ranking,Order the lines [Moor],Wish\nAnn,Cy;Di,1,Ed\nBob,Ed;Cy,1,Di\n", "Wish", "Ignore it", [1, 2, 0, 0]),
    ("Name,Choice 1,Whom do you know?\nAnn,Cy,Di\nBob,Ed,Cy\n", "Whom do you know?", "Ignore it", [1, 0, 0, 0]),
    ("Name,Choice 1,还有谁\nAnn,Cy,Di、Ed\nBob,Ed,\n", "还有谁", "Further choices, after the others", [1, 2, 3, 0]),
    ("Name,Least wanted,Most wanted\nAnn,Ed,Cy\nBob,Cy,Ed\n", "Least wanted", "People they never want", [1, 0, -1, 0]),
    (
        "Name,Days,Nights\nAnn,Cy;Di,Ed;Flo;Cy\nBob,Ed,Di;Cy\n",
        "Days",
        "The choices, in place of the others",
        [1, 2, 0, 0],
    ),
    ("Name,Cy,Di,Ed,Flo,Other - Text\nAnn,1,2,,,Flo\nBob,1,,,,\n", "Other - Text", "Ignore it", [1, 2, 0, 0]),
    (
        "Name,Rank [Cy],Rank [Di],Know [Cy],Know [Di]\nAnn,1,2,2,1\nBob,1,2,1,1\n",
        "Know [Cy]",
        "The ranks that count",
        [2, 1, 0, 0],
    ),
    (
        "Name,Cy,Di,Ed,Flo,Keep away [Flo]\nAnn,1,2,,,Yes\nBob,1,,,,\n",
        "Keep away [Flo]",
        "A mark means never",
        [1, 2, 0, -1],
    ),
    ("Name,Pick 1,Weight,Pick 2,Weight\nAnn,Cy,2,Di,1\nBob,Ed,1,Cy,2\n", "Weight", "These numbers", [2, 1, 0, 0]),
    ("Who,Whom,Calm,Neat\nAnn,Cy,1,2\nAnn,Di,2,1\nBob,Ed,1,1\nBob,Cy,2,2\n", "'Calm' and 'Neat'", "Neat", [2, 1, 0, 0]),
    ("Who,Whom,Kind\nAnn,Cy,wish\nAnn,Di,avoid\nBob,Ed,wish\nBob,Cy,wish\n", "Kind", "No, ignore it", [1, 2, 0, 0]),
    (
        "Name,Question,Answer\nAnn,Choice 1,Cy\nAnn,Friend,Di\nBob,Choice 1,Ed\nBob,Friend,Cy\n",
        "Friend",
        "Ignore them",
        [1, 0, 0, 0],
    ),
]
UNORDERED = [
    (
        "Who,Whom,Trips\nAnn,Cy,3\nAnn,Di,1\nAnn,Ed,1\nBob,Ed,1\nBob,Cy,1\n",
        "Trips",
        "No: the names are in order of choice",
        [1, 2, 3, 0],
    ),
    (
        "Name,For days,For nights\nAnn,Cy,Di\nBob,Ed,Cy\n",
        "'For days' and 'For nights'",
        "Yes, in that order",
        [1, 2, 0, 0],
    ),
    ("姓名,想和谁搭班,谁带过你\nAnn,Cy,Di\nBob,Ed,Cy\n", "谁带过你", "Only the first is", [1, 0, 0, 0]),
    (
        "Name,Day [Cy],Day [Di],Night [Ed],Night [Flo]\nAnn,1,2,1,2\nBob,2,1,2,1\n",
        "Night [Ed]",
        "Only the first question counts",
        [1, 2, 0, 0],
    ),
    ("Name,Whom do you find difficult?\nAnn,Cy\nBob,Ed\n", "difficult", "People they never want", [-1, 0, 0, 0]),
    ("Name,Order: worst first\nAnn,Cy;Di\nBob,Ed;Cy\n", "worst first", "Wishes, best first", [1, 2, 0, 0]),
    ("Name,1st,2nd,Backup\nAnn,Cy,Di,Ed\nBob,Ed,Cy,Di\n", "Backup", "All but the last", [1, 2, 0, 0]),
    ("Name,Ranking,Backup\nAnn,Cy;Di,Ed\nBob,Ed;Cy,Di\n", "Backup", "Yes, in that order", [1, 2, 3, 0]),
    ("Name,Wish,Whom would you not want to lose?\nAnn,Cy,Di\nBob,Ed,Cy\n", "lose", "No, ignore it", [1, 0, 0, 0]),
    ("Name,Not these\nAnn,Cy\nBob,Ed\n", "Not these", "No, these are wishes", [1, 0, 0, 0]),
    (
        "Name,Question,Answer\nAnn,Day choice 1,Cy\nAnn,Night choice 1,Di\n"
        "Bob,Day choice 1,Ed\nBob,Night choice 1,Cy\n",
        "Night choice 1",
        "Only Day choice 1",
        [1, 0, 0, 0],
    ),
]


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize(("chiefs", "header", "fix", "expected"), UNREAD + UNORDERED)
def test_a_doubt_quotes_the_header_and_one_click_settles_it(chiefs, header, fix, expected, staff):
    (problem,) = problems(chiefs, STEWARDS, staff=staff)
    assert header in problem.message
    assert said(fixed([chiefs, STEWARDS], fix, staff=staff))[0] == expected


def test_ranks_that_follow_from_the_scores_are_no_second_opinion():
    chiefs = "Name,Cy,Cy - Text,Di,Di - Text\nAnn,1,2nd choice,2,1st choice\nBob,2,1st choice,1,2nd choice\n"
    assert said(read(chiefs, STEWARDS, values={"chief": "scores"}))[0] == [2, 1, 0, 0]
    assert "Cy - Text" in problems(chiefs, STEWARDS)[0].message


@pytest.mark.parametrize(
    ("chiefs", "quoted"),
    [
        ("Name,Choice 1,Choice 2\nAnn Lee,Cy Oh,whoever is on nights\nBob Fry,Ed Roy,Di Fox\n", "'Choice 2'"),
        ("Name,Order\nAnn Lee,Cy Oh; Di Fox; 听从领导安排\nBob Fry,Ed Roy\n", "'Order'"),
        ("Name,Q [Cy Oh],Q [Di Fox],Q [Ed Roy],Q [Harbour]\nAnn Lee,1,2,3,4\nBob Fry,1,2,4,3\n", "'Q [Harbour]'"),
        ("Name,Cy Oh,Di Fox,Ed Roy,Morale\nAnn Lee,1,2,,3\nBob Fry,1,,,2\n", "'Morale'"),
        ("Name,Choice 1\nAnn Lee,Cy Oh\nJust a test,Di Fox\nBob Fry,Ed Roy\n", "'Name'"),
    ],
)
def test_a_header_word_or_free_text_does_not_become_a_person(chiefs, quoted):
    assert quoted in problems(chiefs, FULL_NAMES)[0].message
    depot = fixed([chiefs, FULL_NAMES], "No, leave it out").depot
    assert len(depot.chiefs) == 2
    assert len(depot.stewards) == 3


def test_someone_who_only_looks_odd_can_be_kept():
    files = "Name,Choice 1,Choice 2\nAnn Lee,Cy Oh,Suharto\nBob Fry,Ed Roy,Jo van Dijk\n", FULL_NAMES
    assert fixed(files, "Yes, a steward").depot.silent("steward") == ["Suharto", "Jo van Dijk"]


def test_a_question_in_which_nobody_known_appears():
    files = "Name,Line [Sea View],Line [High Moor]\nAnn Lee,1,2\nBob Fry,2,1\n", FULL_NAMES
    assert "nobody under 'Line [Sea View]' and 'Line [High Moor]' is among the stewards" in problems(*files)[0].message
    assert len(fixed(files, "Yes, they are stewards").depot.stewards) == 5


def test_headers_that_mirror_each_other_do_not_become_a_team():
    files = "Lead,Hand\nAnn,Cy\nAnn,Di\nBob,Di\nBob,Cy\n", "Hand,Lead\nCy,Ann\nCy,Bob\nDi,Bob\nDi,Ann\n"
    assert "'Lead' and 'Hand' would become people" in problems(*files)[0].message
    assert fixed(files, "It is the header").depot.chiefs == ("Ann", "Bob")


def test_a_first_answer_that_names_nobody_known_is_not_lost_as_a_header():
    files = "Ann,Gil,Hal\nBob,Ed,Cy\n", STEWARDS
    assert said(fixed(files, "It is their answer"))[0] == [0, 0, 0, 0, 1, 2]


@pytest.mark.parametrize(
    "stewards",
    [
        "Timestamp,Locker,Name,Ann,Bob\n2026/5/4,4410,Cy,1,2\n2026/5/5,4411,Ed,1,2\n2026/5/6,4412,Cy,2,1\n",
        "Timestamp,Name,Locker,Ann,Bob\n2026/5/4,Cy,c@x.org,1,2\n2026/5/5,Ed,e@x.org,1,2\n2026/5/6,Cy,d@x.org,2,1\n",
        "Locker,Name,Wants\nL-41,Cy,Ann\nL-41,Cy,Bob\nL-77,Ed,Ann\nL-77,Ed,Bob\nL-52,Cy,Bob\nL-52,Cy,Ann\n",
    ],
)
def test_rows_are_not_merged_where_a_column_tells_them_apart(stewards):
    files = "Name,Choice 1\nAnn,Ed\nBob,Ed\n", stewards
    assert "under 'Locker'. Are these two people?" in problems(*files)[0].message
    assert sorted(said(fixed(files, "Two people: it tells them apart"), "steward")) == [[1, 2], [1, 2], [2, 1]]


def test_a_surveys_own_numbers_do_not_tell_people_apart():
    stewards = (
        "ID,Start time,Duration (in seconds),Name,Ann\n1,2026/5/4,120,Cy,\n2,2026/5/5,341,Ed,1\n3,2026/5/6,208,Cy,1\n"
    )
    assert read("Name,Cy,Ed\nAnn,1,2\n", stewards).depot.stewards == ("Cy", "Ed")


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize(
    ("stewards", "cause"),
    [
        ("Timestamp,Who do you want most?\n2026/5/4,Ann\n2026/5/5,Bob\n", "b.csv: no column says who answered"),
        ("序号,提交答卷时间,Ann,Bob\n1,2026/5/4,1,2\n2,2026/5/5,2,1\n", "b.csv: no column says who answered"),
        ("Timestamp,Name,Order [Ann],Order [Bob]\n", "b.csv has a header but no rows"),
        ("Name,Choice\nCy,1\nDi,2\n", "b.csv: no column holds ranks"),
    ],
)
def test_a_refusal_names_the_real_cause(stewards, cause, staff):
    (problem,) = problems(CHIEFS, stewards, staff=staff)
    assert problem.message.startswith(cause)


@pytest.mark.parametrize("staff", [None, STAFF])
def test_an_anonymous_form_for_both_sides_is_refused_for_that(staff):
    form = "Role,Choice 1,Choice 2\nChief,Cy,Di\nSteward,Ann,Bob\nChief,Di,Ed\nSteward,Bob,\nSteward,Ann,\n"
    assert problems(form, staff=staff)[0].message.startswith("a.csv: no column says who answered")


def test_ranks_that_run_the_other_way_are_asked_about():
    files = ["Name,Ann,Bob,Gil\nCy,1,1,1\nDi,2,3,2\nEd,3,2,3\n"]
    options = {"staff": STAFF + "0103,Gil,Chief,\n", "tables": {"a.csv": LayoutOverride("steward", turned=False)}}
    (problem,) = problems(*files, **options)
    assert "plain ranks if they were given by the chiefs" in problem.message
    assert said(read(*files, staff=options["staff"], tables=fix_labelled("The chiefs'", problem).corrections.tables))[
        1
    ] == [1, 3, 2, 0]


@pytest.mark.parametrize(
    ("header", "advice", "mended", "expected"),
    [
        ("Choice 1,Choice 2,Friend", "Choice 1, Choice 2 and so on", "Choice 1,Choice 2,Choice 3", [1, 2, 0, 3]),
        ("Choice 1,Choice 2,Least preferred", "head it Never with", "Choice 1,Choice 2,Never with", [1, 2, 0, -1]),
    ],
)
def test_the_advice_for_an_unread_column_of_names_works(header, advice, mended, expected):
    chiefs = "Name,{}\nAnn,Cy,Di,Flo\nBob,Ed,Cy,Di\n"
    assert advice in problems(chiefs.format(header), STEWARDS)[0].advice
    assert said(read(chiefs.format(mended), STEWARDS))[0] == expected


def test_pairs_in_order_are_not_read_backwards_where_few_of_those_named_answered():
    chiefs = "Person,Wants\nAnn,Gil\nAnn,Hal\nBob,Cy\nJo,Di\nJo,Hal\nJo,Gil\nKit,Gil\nKit,Hal\n"
    stewards = "Person,Wants\nEd,Jo\nEd,Bob\nDi,Bob\nDi,Ann\nFlo,Jo\nCy,Jo\nCy,Ann\nMo,Jo\n"
    assert "the rows look the other way round" in problems(chiefs, stewards)[0].message
    assert answers(fixed([chiefs, stewards], "Person").depot, "chief")["Jo"] == {"Di": 1, "Hal": 2, "Gil": 3}
