"""Colleagues from a table, a workbook or a survey's column, and the rule priority. All the data is made up."""

from dataclasses import replace

import pytest

from crewmatch import InputError, Rule, Settings, read_depot
from crewmatch.exports.excel import depot_workbook
from crewmatch.files.cells.source import Source
from crewmatch.files.reading import read_tables
from tests.depots import awkward, tiny
from tests.files import asking, writers

NAMED = {"Cy": ("Di", "Flo"), "Ed": ("Cy",)}


def with_table(kind, text):
    return read_tables(tiny(), {kind: Source("table.csv", text.encode())})


@pytest.mark.parametrize(
    "text",
    [
        "steward,colleagues\nCy,Flo; Di\nDi,\nEd,Cy\n",
        "Cy,Di,Flo\nEd,Cy,\n",
        "Name,Friend 1,Friend 2,Why\nCy,Di,Flo,Ed says so\nDi,none,,\nEd,Cy,,\n",
        "Name,Would like to work with,Mentor now\nCy,Di and Flo,Ed\nEd,Cy,Di\n",
        "Steward 1,Steward 2\nCy,Di\nCy,Flo\nEd,Cy\n",
        "同组意向\n序号,姓名,希望同组的同事\n1,Cy,Di、Flo\n2,Di,无\n3,Ed,Cy\n制表人：武青\n",
        "colleagues,steward\nDi;Flo,Cy\nCy,Ed\n",
    ],
)
def test_tables_of_colleagues(text):
    assert with_table("colleagues", text)[0].colleagues == NAMED


def test_naming_oneself_is_passed_over_with_a_note():
    depot, notes = with_table("colleagues", "steward,colleagues\nCy,Cy; Di\n")
    assert depot.colleagues == {"Cy": ("Di",)}
    assert notes == ["table.csv, row 2 (cell B2): Cy names themselves, which was passed over."]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Cy,Ann", "cell B2.*'Ann' is a chief"),
        ("Cy,Di; Floo", "cell B2.*Did you mean 'Flo'"),
        ("Ann,Cy", "cell A2.*'Ann' is not a steward"),
    ],
)
def test_only_stewards_name_and_are_named(row, message):
    with pytest.raises(InputError, match=message):
        with_table("colleagues", f"steward,colleagues\n{row}\n")


def test_a_file_of_colleagues_replaces_the_workbooks_sheet(tmp_path):
    (tmp_path / "depot.xlsx").write_bytes(depot_workbook(tiny(colleagues=NAMED), Settings()))
    (tmp_path / "new.csv").write_text("steward,colleagues\nDi,Ed\n")
    assert read_depot(tmp_path / "depot.xlsx", colleagues=tmp_path / "new.csv").depot.colleagues == {"Di": ("Ed",)}


def test_the_depot_workbook_keeps_colleagues_and_priority_whatever_the_names():
    depot = awkward()
    colleagues = {name: tuple(other for other in depot.stewards if other != name) for name in depot.stewards}
    rules = Rule("priority", depot.stewards[0], "steward"), Rule("priority", depot.chiefs[0], "chief", on=False)
    depot = replace(depot, colleagues=colleagues, rules=rules)
    assert writers.read(depot_workbook(depot, Settings())).depot == depot


def survey(header, cells=("Di; Flo", "", "Cy", "No preference")):
    rows = zip(("Cy,Ann", "Di,Ann", "Ed,Bob", "Flo,Ann"), cells, strict=True)
    return f"Name,Choice 1,{header}\n" + "".join(f"{row},{cell}\n" for row, cell in rows)


@pytest.mark.parametrize("staff", [None, asking.STAFF])
@pytest.mark.parametrize(
    "header",
    [
        "Colleagues",
        "Which other stewards would you like in your team?",
        "Colleague choice 2",
        "3、希望同组的同事（不超过3人）",
    ],
)
def test_a_surveys_column_of_stewards_gives_their_colleagues(header, staff):
    reading = writers.read(asking.CHIEFS, survey(header), staff=staff)
    assert reading.depot.colleagues == NAMED
    assert asking.said(reading, "steward") == [[1, 0], [1, 0], [0, 1], [1, 0]]


@pytest.mark.parametrize(
    "header", ["Colleagues you would not like", "Current colleagues", "Witness", "Whom would you like to thank?"]
)
def test_other_columns_of_stewards_are_not_wishes(header):
    reading = writers.read(asking.CHIEFS, survey(header))
    assert reading.depot.colleagues == {}
    assert f"b.csv: not read as preferences: '{header}'." in reading.notes


def test_a_slip_among_a_surveys_colleagues_is_a_question():
    files = asking.CHIEFS, survey("Colleagues", ("Di; Floo", "", "Cy", ""))
    assert asking.fixed(files, "Read as Flo").depot.colleagues == NAMED
    assert asking.fixed(files, "Leave it out").depot.colleagues == {"Cy": ("Di",), "Ed": ("Cy",)}


def test_a_namesake_among_the_colleagues_is_a_question_whose_reply_does_not_say_who_asked():
    staff = asking.STAFF + "0205,Flo,Steward,g@x.org\n"
    files = ["Name,Choice 1,Colleagues\nCy,Ann,Flo\nDi,Bob,Flo (0204)\n"]
    fix = asking.fix_labelled("Read as Flo (0205)", *asking.problems(*files, staff=staff))
    assert "Cy" not in str(fix.corrections.replies)
    depot = writers.read(*files, staff=staff, replies=fix.corrections.replies).depot
    assert depot.colleagues == {"Cy": ("Flo (0205)",), "Di": ("Flo (0204)",)}


@pytest.mark.parametrize("staff", [None, asking.STAFF])
def test_in_a_form_for_both_sides_the_later_answer_gives_the_colleagues(staff):
    form = (
        "Timestamp,Name,Role,Your ranking,Colleagues you would like\n"
        "2026-05-04 08:00,Ann,Chief,Cy > Di > Flo,\n2026-05-04 08:01,Bob,Chief,Ed > Cy,\n"
        "2026-05-04 08:02,Cy,Steward,Ann > Bob,Ed\n2026-05-04 08:03,Di,Steward,Ann > Bob,\n"
        "2026-05-04 08:04,Ed,Steward,Bob > Ann,Cy\n2026-05-04 08:05,Cy,Steward,Ann > Bob,Flo; Di\n"
    )
    assert writers.read(form, staff=staff).depot.colleagues == NAMED


def test_a_table_of_colleagues_may_come_with_the_answers():
    table = "steward,colleagues\nCy,Di; Flo\nEd,Cy\n"
    assert writers.read(asking.CHIEFS, asking.STEWARDS, table).depot.colleagues == NAMED


@pytest.mark.parametrize(
    "text",
    [
        "rule,who,with\npriority,Cy,\nComes first,Ann,\n",
        "Rule,Who\nGive priority to,Cy; Ann\n",
        "规则,人员\n优先满足,Cy\n照顾,Ann\n",
        "Name,Priority\nCy,yes\nDi,no\nAnn,✓\n",
    ],
)
def test_everyday_words_for_priority(text):
    assert with_table("rules", text)[0].rules == (Rule("priority", "Cy", "steward"), Rule("priority", "Ann", "chief"))
