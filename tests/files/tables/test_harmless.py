"""Everyday remarks, names and columns that say nothing of leaving are read with no question. The data is made up."""

import pytest

from crewmatch import Rule
from crewmatch.files.tables.staff import read_staff_file
from tests.files.tables.test_depot_papers import listed, source
from tests.files.tables.test_guesses import PEOPLE, read, staff


@pytest.mark.parametrize(
    "remark",
    [
        "Transferred in from Leeds 03/2024",
        "Wife expecting in March",
        "Employee of the month Nov 2025",
        "School run until 9am",
        "Finishes at 3pm",
        "Father retired driver",
        "No longer needs parking",
        "Unavailable on Sundays",
        "To be measured for a jacket",
        "2024.5获技术比武第一名",
        "已搬到朝阳区",
        "借调期满已回队",
        "父亲是退休职工",
        "12月8日领制服",
        "周三需送孩子去医院",
        "退休返聘",
        "2021年由餐服员转岗",
    ],
)
def test_everyday_remarks(remark):
    assert listed(staff(last=remark)).stewards == PEOPLE[2:]


@pytest.mark.parametrize(
    "remark",
    [
        "Resigned to care for mother",
        "Father ill - left in May",
        "母亲生病辞职",
        "To Leeds",
        "Made redundant 30/11",
        "11月底走",
    ],
)
def test_a_remark_that_does_say_leaving_is_still_a_question(remark):
    assert listed(staff(last=remark), "Leave them out").stewards == PEOPLE[2:5]


@pytest.mark.parametrize(
    ("header", "rare", "usual"),
    [
        ("Status", "Apprentice", "Active"),
        ("Union membership", "Lapsed", "Active"),
        ("健康情况", "高血压", "正常"),
        ("状态", "返聘", "在岗"),
    ],
)
def test_everyday_statuses(header, rare, usual):
    assert listed(staff(header, rare, usual)).stewards == PEOPLE[2:]


def test_a_remark_with_a_date_keeps_its_words():
    assert listed(staff("Remarks", "Started 6 Jan 2025")).column("steward", "Remarks")[-1] == "Started 6 Jan 2025"


def test_an_active_status_is_no_skill():
    assert listed(staff("Status", "Probation", "Active")).skills == {}


@pytest.mark.parametrize("name", ["Sukarno", "乌云其木格", "王芳2"])
def test_an_unusual_name_with_no_staff_number_is_a_person_with_a_note(name):
    depot, notes = read_staff_file(source(staff(below=f",{name},Steward,\n")))
    assert depot.stewards[-1] == name
    assert "was read as a person" in notes[0]


@pytest.mark.parametrize(
    ("header", "text"),
    [
        ("Reason", "No longer speaking"),
        ("Notes", "Car share; no longer has own car"),
        ("原因", "不再同住"),
        ("审批意见", "情况属实，同意"),
        ("Mentor", "Ed"),
        ("师傅", "Ed"),
    ],
)
def test_everyday_columns_beside_a_rule(header, text):
    assert read("rules", f"Rule,Who,With,{header}\napart,Cy,Di,{text}\n").rules == (Rule("apart", "Cy", "Di"),)


def test_a_dated_signature_under_the_rules():
    content = "Rule,Who,With\napart,Cy,Di\nUpdated 12/12/2026 by Ann.,,\n"
    assert read("rules", content).rules == (Rule("apart", "Cy", "Di"),)
