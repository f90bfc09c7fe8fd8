"""Everyday words and sheets around the answers raise no question, while the real thing beside them still does."""

import pytest

from tests.files.asking import CHIEFS, STAFF, STEWARDS, problems, said
from tests.files.writers import read, xlsx

CHOICES = "Name,Choice 1,Choice 2\nAnn,Cy,Di\nBob,Ed,Cy\n"
GRID = "Name,Cy,Di,Ed,Flo\nAnn,1,2,,\nBob,2,,1,\n"
IN_ORDER = [[1, 2, 0, 0], [2, 0, 1, 0]]


def with_column(header, cell):
    return f'Name,Choice 1,Choice 2,{header}\nAnn,Cy,Di,"{cell}"\nBob,Ed,Cy,\n'


def with_sheet(title, text):
    sheets = {"Chiefs": CHIEFS, "Stewards": STEWARDS, title: text}
    return xlsx({name: [line.split(",") for line in each.split("\n")] for name, each in sheets.items()})


@pytest.mark.parametrize(
    "table",
    [
        with_column("Comments", "Never had a problem with Flo"),
        with_column("Comments", "I have not worked with Flo yet"),
        with_column("Comments", "Flo is never late"),
        with_column("Comments", "I would not mind Flo either"),
        with_column("备注", "特别和 Flo 合得来"),
        with_column("备注", "没有和 Flo 闹过矛盾"),
        with_column("备注", "我和 Flo 不在一个车队"),
        with_column("Comments", "Flo and I trained together years ago"),
        with_column("Leave request", "Cancelled"),
        with_column("健康证", "无效"),
        with_column("Your name if filling in for someone else", "Bob"),
        f"{CHOICES}Note: Ann was not in so Flo typed the form\n",
        f"Rows are in no particular order\n{CHOICES}",
        f"第3分队志愿\n{GRID}",
        f"{GRID}注：迟交扣2分\n",
        "Name,Whom would you like? (don't worry; it is private)\nAnn,Cy > Di\nBob,Ed > Cy\n",
        "Name,{0} [Cy],{0} [Di],{0} [Ed]\nAnn,1,2,\nBob,2,,1\n".format("How much would you like each? (1 = most)"),
        "Chief,Steward,Same base\nAnn,Cy,Yes\nAnn,Di,No\nBob,Ed,No\nBob,Cy,Yes\n",
        "Timestamp,Name,Choice 1,Choice 2,Notes\n2026-05-04 08:00,Ann,Flo,Ed,Superseded\n"
        "2026-05-04 09:00,Ann,Cy,Di,\n2026-05-04 10:00,Bob,Ed,Cy,\n",
    ],
)
def test_everyday_words_are_no_question(table):
    assert said(read(table, staff=STAFF)) == IN_ORDER


@pytest.mark.parametrize(
    "remark",
    [
        "Please don’t put me with Flo",
        "I don't want to spend another year with Flo",
        "Flo and I do not get on",
        "Flo is not someone I want to work with",
        "I am not at all comfortable with Flo",
        "不太想和 Flo 搭班",
        "别把我和 Flo 分到一组",
        "我和 Flo 有过一点 小 矛盾",
    ],
)
def test_an_objection_is_still_a_question(remark):
    assert "may rule somebody out" in problems(with_column("Comments", remark), staff=STAFF)[0].message


def test_a_withdrawn_answer_is_a_question_if_it_is_the_later_of_two():
    table = "Timestamp,Name,Choice 1,Notes\n2026-05-04 09:00,Ann,Cy,Withdrawn\n2026-05-04 08:00,Ann,Di,\n"
    assert "is marked 'Withdrawn'" in problems(table, staff=STAFF)[0].message


@pytest.mark.parametrize("staff", [{}, {"staff": STAFF}])
@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Phone list", "Name,Mobile Number,Home Station\nJo Smith,0123,York\nAnn,0124,York"),
        ("Sign-off", "Name,Position\nJo Smith,Manager"),
        ("Uniform", "Name,Preferred Fit\nJo Smith,Slim"),
        ("司机", "姓名,单位\n何平,机务段"),
        ("休假", "姓名,开始,替班\nCy,2026-06-01,Di\nAnn,2026-07-01,Bob"),
        ("2025", "Name,Choice 1\nJo Smith,Ann\nCy,Bob\nDi,Bob\nEd,Ann\nFlo,Bob"),
    ],
)
def test_a_further_sheet_that_holds_no_answers_of_this_round_is_no_question(title, text, staff):
    assert read(with_sheet(title, text), **staff).depot.stewards == ("Cy", "Di", "Ed", "Flo")


def test_a_further_sheet_of_names_that_is_titled_for_a_side_is_a_question():
    (problem,) = problems(with_sheet("New stewards", "Name,Phone\nJo Smith,0123\nAl Ray,0124"))
    assert "has rows for Jo Smith and Al Ray" in problem.message


def test_a_yes_or_no_about_becoming_a_chief_does_not_say_who_is_one():
    form = (
        "ID,Start time,Your name,Rank the chiefs,Would you like to be a chief one day?,Preferred shift\n"
        "1,2026-05-04 08:14,Cy,Ann;Bob;,Yes,Early;Late;\n2,2026-05-04 08:15,Di,Bob;Ann;,No,Late;Early;\n"
        "3,2026-05-04 08:16,Ed,Bob;Ann;,Yes,Early;Late;\n4,2026-05-04 08:17,Flo,Ann;Bob;,No,Late;Early;\n"
    )
    assert said(read(CHIEFS, form), "steward") == [[1, 2], [2, 1], [2, 1], [1, 2]]
