"""Answers as forms export them and people type them: ticks, options, typed lines and columns beside the choices."""

import json

import pytest

from crewmatch import InputError, read_depot
from crewmatch.cli import main
from crewmatch.files.spelling import staff_number
from tests.files.asking import fixed, problems
from tests.files.writers import answers, read, text, xlsx

BY_CHIEFS = {"Ann Lee": ["Di Fox", "Cy Oh"], "Bob Fry": ["Ed Roy", "Cy Oh", "Di Fox"]}
BY_STEWARDS = {"Cy Oh": ["Ann Lee", "Bob Fry"], "Di Fox": ["Bob Fry"], "Ed Roy": ["Bob Fry", "Ann Lee"]}
NUMBERS = {"Ann Lee": 1001, "Bob Fry": 1002, "Cy Oh": 2006, "Di Fox": 2007, "Ed Roy": 2008}


def ranked(lists, written=str):
    return {written(name): {written(each): at for at, each in enumerate(names, 1)} for name, names in lists.items()}


def table(lists, header="Wishes", option=str, between="; ", own=str):
    return text([["Name", header], *([own(name), between.join(map(option, names))] for name, names in lists.items())])


def staff_list(written=str):
    rows = ([number, written(name), "Chief" if name in BY_CHIEFS else "Steward"] for name, number in NUMBERS.items())
    return text([["Staff number", "Name", "Role"], *rows])


STEWARDS = table(BY_STEWARDS)
either_way = pytest.mark.parametrize("staff", [None, staff_list()], ids=["no list", "staff list"])

# The form has the chiefs in the order Wu, Ames, Polk, which is neither the alphabet's nor that of their rows.
TICKS = dict(
    zip("CDEFGHIJ", (pair.split() for pair in ["Wu Ames", "Ames Polk", "Wu Polk", "Wu Ames"] * 2), strict=True)
)
TICKING_CHIEFS = "Name,Choice 1\nAmes,C\nPolk,D\nWu,E\n"


@pytest.mark.parametrize(("fix", "second"), [("Ticked, so tied", 1), ("In order", 2)])
@pytest.mark.parametrize("between", [", ", ";", "┋", " "])
def test_lists_that_all_follow_one_order_may_be_ticks(fix, second, between):
    files = TICKING_CHIEFS, table(TICKS, "Whom would you like?", between=between)
    assert "Whom would you like?" in problems(*files)[0].message
    assert answers(fixed(files, fix).depot, "steward")["C"] == {"Wu": 1, "Ames": second}


@pytest.mark.parametrize(
    ("header", "between", "second"),
    [("Wishes, in any order", ", ", 1), ("Wishes, best first", ", ", 2), ("请排序", "，", 2), ("Wishes", " > ", 2)],
)
def test_a_header_or_a_sign_of_order_settles_ticks(header, between, second):
    depot = read(TICKING_CHIEFS, table(TICKS, header, between=between)).depot
    assert answers(depot, "steward")["C"] == {"Wu": 1, "Ames": second}


def test_lists_that_disagree_are_rankings():
    depot = read(TICKING_CHIEFS, table(TICKS | {"J": ["Polk", "Wu"]})).depot
    assert answers(depot, "steward")["C"] == {"Wu": 1, "Ames": 2}


def test_one_click_ties_the_few_chiefs_lists_too():
    files = table({"Ames": ["J", "C"], "Polk": ["D", "E"], "Wu": ["F"]}), table(TICKS)
    assert answers(fixed(files, "Ticked, so tied").depot, "chief")["Ames"] == {"J": 1, "C": 1}


def test_lists_in_the_order_of_the_alphabet_may_be_ticks_though_they_share_no_name():
    chiefs = table({"Ames": ["C", "E", "J"], "Polk": ["D", "F", "G"], "Wu": []})
    assert "ticked" in problems(chiefs, table({name: names[:1] for name, names in TICKS.items()}))[0].message


def test_rising_digits_in_options_are_no_row_numbers():
    chiefs = "Ranking,Name\nDi Fox (3 years); Cy Oh (2 years),Ann Lee\nEd Roy (9 years); Cy Oh (2 years),Bob Fry\n"
    assert answers(read(chiefs, STEWARDS).depot, "chief")["Ann Lee"] == {"Di Fox": 1, "Cy Oh": 2}


def test_options_joined_with_commas_may_be_ticks_in_any_order():
    files = table(BY_CHIEFS, option="{} - Moor line".format, between=", "), STEWARDS
    assert "'Di Fox - Moor line'" in problems(*files)[0].message
    assert answers(fixed(files, "Ticked, so tied").depot, "chief")["Ann Lee"] == {"Di Fox": 1, "Cy Oh": 1}


def surname_first(name):
    return ", ".join(reversed(name.split()))


@pytest.mark.parametrize("staff", [None, staff_list(surname_first)])
@pytest.mark.parametrize("between", [", ", ",", "; "])
def test_names_keep_their_commas(staff, between):
    files = (
        table(lists, option=surname_first, between=between, own=surname_first) for lists in (BY_CHIEFS, BY_STEWARDS)
    )
    assert answers(read(*files, staff=staff).depot, "chief") == ranked(BY_CHIEFS, surname_first)


def test_a_stranger_among_names_with_commas_stays_whole():
    lists = {"Ann Lee": ["Di Fox", "Gil Tam", "Cy Oh"]}, BY_STEWARDS
    files = (table(each, option=surname_first, between=", ", own=surname_first) for each in lists)
    assert "'Tam, Gil'" in problems(*files, staff=staff_list(surname_first))[0].message


@either_way
@pytest.mark.parametrize(
    ("line", "between"),
    [("{}: {}", ", "), ("{}:{}", "; "), ("{}: {}", " > "), ("{}：{}", "、"), ("{}:\t{}", ", "), ("1. {}: {}", ", ")],
)
def test_a_line_for_each_person(staff, line, between):
    files = (
        "\n".join(line.format(name, between.join(names)) for name, names in lists.items())
        for lists in (BY_CHIEFS, BY_STEWARDS)
    )
    depot = read(*files, staff=staff).depot
    assert answers(depot, "chief") == ranked(BY_CHIEFS)
    assert answers(depot, "steward") == ranked(BY_STEWARDS)


def test_chinese_lines_in_a_workbook_and_in_a_text_file():
    chiefs = xlsx({"Sheet1": [["孙梅：何平，林涛"], ["高洁：林涛"]]})
    depot = read(chiefs, "何平：高洁 孙梅\n林涛：孙梅\n", names=["a.xlsx", "b.txt"]).depot
    assert answers(depot, "chief")["孙梅"] == {"何平": 1, "林涛": 2}
    assert answers(depot, "steward")["何平"] == {"高洁": 1, "孙梅": 2}


@either_way
@pytest.mark.parametrize(
    ("option", "between"),
    [
        (lambda name: f"{name}---{NUMBERS[name] + 9}---Moor line", ", "),
        (lambda name: f"{name} (Harbour, {len(name)} years)", ", "),
        (lambda name: f"{name} - Harbour, nights", ";"),
        (lambda name: f"{name}（沪昆线）", "┋"),
        (lambda name: name.lower().replace(" ", "_"), " "),
        (lambda name: name.lower().replace(" ", "-"), " "),
    ],
)
def test_options_stand_for_names(staff, option, between):
    reading = read(table(BY_CHIEFS, "Ranking", option, between), STEWARDS, staff=staff)
    assert answers(reading.depot, "chief") == ranked(BY_CHIEFS)
    assert any(option("Di Fox") in note for note in reading.notes)


@either_way
def test_options_for_those_who_answer_and_in_a_grid(staff):
    chiefs = "Name,Q [Cy Oh (Hull)],Q [Di Fox (Ely)],Q [Ed Roy (Rye)]\nAnn Lee (Hull),2,1,\nBob Fry (Rye),2,3,1\n"
    assert answers(read(chiefs, STEWARDS, staff=staff).depot, "chief") == ranked(BY_CHIEFS)


@pytest.mark.parametrize(
    "lists",
    [
        {"Ann Lee": ["Di Fox (only if I must)", "Cy Oh"], "Bob Fry": ["Ed Roy"]},
        {"Ann Lee": ["Di Fox (Hull)", "Cy Oh (Ely)"], "Bob Fry": ["Di Fox (Rye)", "Ed Roy (Ely)"]},
        {"Ann Lee": ["Di Fox (never)", "Cy Oh (Ely)"], "Bob Fry": ["Ed Roy (Ely)"]},
        {"Ann Lee": ["Di Fox - Cy Oh"], "Bob Fry": ["Ed Roy - Ely", "Cy Oh - Ely"]},
    ],
)
def test_remarks_namesakes_and_further_names_are_no_details(lists):
    assert "Di Fox" in problems(table(lists), STEWARDS)[0].message


@either_way
@pytest.mark.parametrize("header", ["", "Name\n", "Chiefs\n"])
def test_one_side_as_bare_names(staff, header):
    reading = read(f"{header}Ann Lee\nBob Fry\n", STEWARDS, staff=staff)
    assert answers(reading.depot, "chief") == {"Ann Lee": {}, "Bob Fry": {}}
    assert answers(reading.depot, "steward") == ranked(BY_STEWARDS)
    assert "Nobody's answer is in a.csv." in reading.notes


def test_bare_names_in_quotes():
    assert read('"Name"\n"Ann Lee"\n"Bob Fry"\n', STEWARDS).depot.chiefs == ("Ann Lee", "Bob Fry")


@either_way
@pytest.mark.parametrize(
    "header", ["Name,Choice 1,Choice 2", "Name,Cy Oh,Di Fox,Ed Roy", ",Cy Oh,Di Fox,Ed Roy", "Timestamp,Name,Q [Cy Oh]"]
)
def test_a_file_with_only_a_header_says_so(staff, header):
    assert "a.csv has a header but no rows" in problems(header, STEWARDS, staff=staff)[0].message


@pytest.mark.parametrize(
    ("cell", "number"),
    [("N/A", ""), ("#N/A", ""), ("2.006E+03", "2006"), ("2,0060e+3", "2006"), ("2.01E+03", "2.01E+03"), ("2E3", "2E3")],
)
def test_staff_numbers(cell, number):
    assert staff_number(cell) == number


@either_way
def test_staff_numbers_as_a_spreadsheet_writes_them(staff):
    chiefs = "Staff number,Name,Choice 1,Choice 2\nn/a,Ann Lee,2.007E+03,2006\nn/a,Bob Fry,2.008E+03,\n"
    stewards = "Staff number,Name,Choice 1\n2.006E+03,Cy Oh,Ann Lee\n2007,Di Fox,Bob Fry\n2008,Ed Roy,Bob Fry\n"
    depot = read(chiefs, stewards, staff=staff).depot
    assert answers(depot, "chief") == {"Ann Lee": {"Di Fox": 1, "Cy Oh": 2}, "Bob Fry": {"Ed Roy": 1}}
    assert depot.person("steward", "Cy Oh").number == "2006"


def with_third_column(header, choices="Choice 1,Choice 2"):
    return f"Name,{choices},{header}\nAnn Lee,Di Fox,Cy Oh,Ed Roy\nBob Fry,Ed Roy,Cy Oh,Di Fox\n"


@pytest.mark.parametrize(
    "header",
    ["Mentor", "Trained by", "Collected by", "师傅", "Assessor", "收表人", "Who do you work with now?", "Team"],
)
def test_a_column_of_facts_is_passed_over_with_a_note(header):
    reading = read(with_third_column(header), STEWARDS)
    assert answers(reading.depot, "chief")["Ann Lee"] == {"Di Fox": 1, "Cy Oh": 2}
    assert any(header in note for note in reading.notes)


@pytest.mark.parametrize(
    "header",
    [
        "Anyone you currently have a conflict with?",
        "Fell out previously",
        "Who gets on your nerves now?",
        "Bullied by",
        "Former mentor to steer clear of",
        "目前合不来的人",
        "现在有过节",
        "Least wanted",
        "Dream team",
    ],
)
def test_a_word_of_time_does_not_hide_an_opinion(header):
    assert header in problems(with_third_column(header), STEWARDS)[0].message


def test_a_conflict_told_in_a_sentence_is_asked_about():
    chiefs = "Name,Choice 1,Any conflicts at present?\nAnn Lee,Di Fox,I had words with Ed Roy.\nBob Fry,Cy Oh,nope\n"
    assert "I had words with Ed Roy." in problems(chiefs, STEWARDS)[0].message


@pytest.mark.parametrize(
    ("choices", "last"), [("首选,次选", "其他"), ("第一志愿,第二志愿", "其他"), ("1st,2nd", "Others")]
)
def test_a_last_choice_headed_other(choices, last):
    reading = read(with_third_column(last, choices), STEWARDS)
    assert answers(reading.depot, "chief")["Ann Lee"] == {"Di Fox": 1, "Cy Oh": 2, "Ed Roy": 3}
    assert any(last in note for note in reading.notes)


@pytest.mark.parametrize("again", ["Choice 1,Choice 2", "Choice 1.1,Choice 2.1", "1st choice,2nd choice"])
def test_choices_that_appear_twice_are_one_set_unless_someone_filled_both(again):
    chiefs = f"Name,Choice 1,Choice 2,{again}\nAnn Lee,Di Fox,Cy Oh,{{}},\nBob Fry,,,Ed Roy,Di Fox\n"
    reading = read(chiefs.format(""), STEWARDS)
    assert answers(reading.depot, "chief") == ranked(BY_CHIEFS | {"Bob Fry": ["Ed Roy", "Di Fox"]})
    assert any("same choice" in note for note in reading.notes)
    assert "would not be read" in problems(chiefs.format("Ed Roy"), STEWARDS)[0].message


@pytest.fixture
def paths(tmp_path):
    (tmp_path / "a.csv").write_text(with_third_column("3. Least wanted?"), encoding="utf-8")
    (tmp_path / "b.csv").write_bytes(STEWARDS)
    return str(tmp_path / "a.csv"), str(tmp_path / "b.csv")


@pytest.mark.parametrize("headers", [["3. Least wanted?"], ["least wanted"], "Least wanted"])
def test_read_depot_ignores_a_column(paths, headers):
    assert answers(read_depot(*paths, ignore_columns=headers).depot, "chief")["Ann Lee"] == {"Di Fox": 1, "Cy Oh": 2}


def test_a_header_to_ignore_must_exist(paths):
    with pytest.raises(InputError, match=r"No column of answers is headed 'Choise 2'\. Did you mean 'Choice 2'"):
        read_depot(*paths, ignore_columns=["Choise 2"])


def test_a_whole_grid_is_ignored_by_its_question(paths, tmp_path):
    grids = "Name,Rank [Cy Oh],Rank [Di Fox],Know [Cy Oh],Know [Di Fox]\nAnn Lee,1,2,2,1\nBob Fry,1,2,1,1\n"
    (tmp_path / "a.csv").write_text(grids, encoding="utf-8")
    assert answers(read_depot(*paths, ignore_columns=["Know"]).depot, "chief")["Ann Lee"] == {"Cy Oh": 1, "Di Fox": 2}


def test_the_command_line_names_the_flag_and_takes_it_repeatedly(paths, capsys):
    assert main(["solve", *paths]) == 2
    assert "--ignore-column" in capsys.readouterr().err
    assert main(["solve", *paths, "--json", "--ignore-column", "Least wanted", "--ignore-column", "Choice 2"]) == 0
    assert "'Choice 2' and '3. Least wanted?'" in " ".join(json.loads(capsys.readouterr().out)["notes"])
