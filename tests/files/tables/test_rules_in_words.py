"""Rules in everyday words and in sentences, and objections that come with the answers. All the data is made up."""

import pytest

from crewmatch import Rule
from crewmatch.files.findings import ReadError
from crewmatch.files.tables.rule_words import rule_kind
from tests.files.asking import CHIEFS, STAFF, STEWARDS, fix_labelled, fixed, labels, problems
from tests.files.tables.test_guesses import read
from tests.files.writers import read as read_answers
from tests.files.writers import xlsx

APART, PIN = Rule("apart", "Cy", "Di"), Rule("pin", "Cy", "Ann")


@pytest.mark.parametrize(
    ("kind", "wordings"),
    [
        ("forbid", "Not to be rostered with;Should never be put with;Will not work with;不得与;亲属回避"),
        (
            "apart",
            "Must be kept apart;Needs to be on different crews;Can’t be in the same team;不能编入同一班组;分开安排",
        ),
        ("together", "Must stay together;Are to be rostered together;Have to be on the same crew;须编在同一班组"),
        ("pin", "Must always be rostered with;Is to stay with;继续跟"),
        (None, "Can work with;Need not work with;Does not have to be with;Not apart;不必同组;可以同组"),
        (
            None,
            "Worked with;Working with;Rostered with;一班组",
        ),
    ],
)
def test_everyday_words(kind, wordings):
    assert {text: rule_kind(text) for text in wordings.split(";")} == dict.fromkeys(wordings.split(";"), kind)


@pytest.mark.parametrize(
    ("sentence", "rule"),
    [
        ("1. Keep Cy and Di on different crews.", APART),
        ("- Cy and Di are cousins so must be kept apart.", APART),
        ("Cy和Di是亲戚，不能安排在同一个班组。", APART),
        ("Cy must stay with Ann (probation).", PIN),
        ("2.Cy继续跟Ann车长。", PIN),
        ("Do not put Ann with Cy.", Rule("forbid", "Cy", "Ann")),
        ("Cy is on maternity leave.", Rule("absent", "Cy", "steward")),
        ("Keep Cy and Di apart (cancelled).", Rule("apart", "Cy", "Di", on=False)),
    ],
)
def test_a_sentence_that_is_one_rule(sentence, rule):
    assert read("rules", f"Things to remember\n\n{sentence}\n").rules == (rule,)


@pytest.mark.parametrize(
    "sentence",
    [
        "Keep Cy and Di apart, except on nights.",
        "Keep Cy with Ann, not Bob.",
        "No need to keep Cy and Di apart.",
        "Keep Cy and Dy apart.",
        "Gus is on leave.",
        "Cy is away (Mondays).",
        "Cy and Di are on the same team, please separate them.",
        "Cy works with Ann.",
        "Cy和Di同组，经常吵架。",
        "Keep Cy apart, Di is fine.",
        "Cy is on leave, returned last week.",
        "Cy is on leave, Di covers.",
        "Every crew needs at least one first aider.",
    ],
)
def test_any_other_sentence_is_a_question(sentence):
    content = f"Ed is off sick.\n{sentence}\n"
    with pytest.raises(ReadError, match=r"row 2 .* is not understood as a rule"):
        read("rules", content)
    assert read("rules", content, "Leave it out").rules == (Rule("absent", "Ed", "steward"),)


def test_a_table_whose_reasons_are_sentences_is_still_a_table():
    assert read("rules", "apart,Cy,Di,They are cousins.\npin,Cy,Ann,She is new.\n").rules == (APART, PIN)


def test_a_section_whose_rows_say_their_own_rule_is_read_with_the_others():
    content = "一、回避人员,\n姓名,回避对象\nCy,Di\n二、请假人员,\n姓名,假别\nEd,病假\n"
    assert read("rules", content).rules == (APART, Rule("absent", "Ed", "steward"))


def workbook(title, table):
    sheets = {"Chiefs": CHIEFS, "Stewards": STEWARDS, title: table}
    return xlsx({name: [line.split(",") for line in text.splitlines()] for name, text in sheets.items()})


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("Objections", "Name,Will not work with,Reason\nCy,Ann,Personal"),
        ("不愿同组", "提出人,不愿同组人员\nCy,Ann"),
    ],
)
def test_objections_beside_the_answers_are_a_question_and_can_be_rules(title, table, staff):
    files, options = [workbook(title, table)], {"names": ["a.xlsx"], "staff": staff}
    assert fixed(files, "Read it as rules", **options).depot.rules == (Rule("forbid", "Cy", "Ann"),)
    assert fixed(files, "Leave it out", **options).depot.rules == ()


@pytest.mark.parametrize(
    ("label", "rules"), [("Leave it out", ()), ("Read it as rules", (Rule("forbid", "Di", "Bob"),))]
)
def test_a_reply_holds_for_later_objections_but_not_for_another_sheet_of_that_title(label, rules):
    asked = problems(workbook("Sheet3", "Name,Will not work with\nCy,Ann"), names=["a.xlsx"])
    replies = fix_labelled(label, *asked).corrections.replies
    later = read_answers(workbook("Sheet3", "Name,Will not work with\nDi,Bob"), names=["b.xlsx"], replies=replies)
    assert later.depot.rules == rules
    (problem,) = problems(workbook("Sheet3", "Name,Choice 1\nGil,Ann"), names=["a.xlsx"], replies=replies)
    assert "Read it as the stewards' answers" in labels(problem)


def test_objections_under_a_header_of_two_rows_are_a_question():
    (problem,) = problems(workbook("Sheet3", "姓名,不希望搭班,\n,人员1,人员2\nAnn,Cy,Di"), names=["a.xlsx"])
    assert "sheet Sheet3 would not be read, but has rows for Ann" in problem.message


@pytest.mark.parametrize(
    "table",
    ["Steward,Chief,Notes\nCy,Ann,does not want nights\nDi,Bob,", "Name,Chief,Not yet trained\nCy,Ann,first aid"],
)
def test_words_against_something_else_are_no_objections(table):
    assert fixed([workbook("Today", table)], names=["a.xlsx"]).depot.rules == ()


def test_a_register_may_head_its_rules_with_a_word_for_one():
    assert read("rules", "序号,涉及人员,要求,原因\n1,Cy、Di,不能安排在同一班组,夫妻\n").rules == (APART,)


def test_a_log_of_sentences_keeps_its_other_columns():
    content = "No.,Request,Status\n1,Cy and Di must not be on the same crew,Agreed\n2,Cy to stay with Ann,Cancelled\n"
    assert read("rules", content).rules == (APART, Rule("pin", "Cy", "Ann", on=False))


def test_a_logs_sentence_that_is_not_understood_is_a_question():
    with pytest.raises(ReadError, match=r"\(cell B3\): 'Ed不要分到Ann组' is not understood"):
        read("rules", "序号,事项\n1,Cy与Di不能安排在同一班组\n2,Ed不要分到Ann组\n")


def test_a_column_of_dates_is_not_the_other_person():
    assert read("rules", "类别,涉及人员,登记日期\n不同组,Cy、Di,12.3\n").rules == (APART,)


def test_a_log_with_two_columns_of_sentences_loses_neither():
    with pytest.raises(ReadError):
        read("rules", "No.,First,Second\n1,Keep Cy and Di apart,Ed must work with Ann\n")
