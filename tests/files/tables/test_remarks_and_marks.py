"""What is written in and around the cells of staff lists, rosters and rules. All the data is made up."""

import pytest

from crewmatch import InputError, Rule, Size, read_depot
from crewmatch.files.findings import Corrections
from crewmatch.files.reading import find_in_files, read_found, read_tables
from crewmatch.files.tables.roster import read_roster, teams_in_staff_list
from tests.depots import tiny
from tests.files import asking, writers
from tests.files.tables.test_depot_papers import TODAY, listed, questions, source


@pytest.mark.parametrize(
    "content",
    [
        "Name,Role\nAnn,Chief\nBob,Chief\nTBC,Chief\nCy,Steward\nVacancy 1,Steward\nDi,Steward\n[unfilled],Steward\n",
        "班组,列车长,列车员1,列车员2\n一组,Ann,Cy,缺1人\n二组,Bob,Di,（待补）\n",
        'Team,Chief,Members\nA,Ann,"Cy, t.b.a."\nB,Bob,Di / ??\nC,n/a,n/a\n',
        "Name,Role\nAnn†,Chief\nBob,Chief\nCy (on probation),Steward\n*Di,Steward\n† first aider,\n",
        "姓名,职名\nAnn,列车长\nBob,〃\nCy,列车员\nDi,同上\n",
        "Crew list,,Page 1 of 2\nName,Role,\nAnn,Chief,\nCy,Steward,\nContinued overleaf,,\n"
        "Crew list,,Page 2 of 2\nName,Role,\nBob,Chief,\nDi,Steward,\n",
        "Lakeside,May\nName,Role\nAnn,Chief\nCy,Steward\nLakeside,May\nName,Role\nBob,Chief\nDi,Steward\n",
        "名册,\n姓名,职名\nAnn,列车长\nCy,列车员\n（转下页）,\n名册（续）,\n姓名,职名\nBob,列车长\nDi,列车员\n",
        "Name,Role\nAnn,Chief\nBob,Chief\nCy,Steward\nJoined in 2026,\nDi,Steward\n",
        "Name,Ann,Bob,Cy,Di\nRole,Chief,Chief,Steward,Steward\nBase,N,S,N,S\n",
        "五月名册,,,,\n工号,101,102,103,104\n姓名,Ann,Cy,Bob,Di\n职名,列车长,列车员,列车长,列车员\n",
        "Team A,Team B\nAnn (chief),Bob (chief)\nCy,Di\n",
        "Name,Role\nAnn (Acting),Chief\nBob #,Chief\nCy (P/T),Steward\nDi [1],Steward\n[1] on nights,\n",
        "Chiefs: Ann, Bob\nStewards: Cy, Di\n",
        "Name,Base\nAnn*,N\nCy,N\nBob*,S\nDi,S\n* = chief,\n",
    ],
)
def test_marks_and_printed_lines_are_nobody(content):
    depot = listed(content)
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.stewards == ("Cy", "Di")


@pytest.mark.parametrize("mark", ["(agency)", "Ed?", "借", "Night cover"])
def test_a_name_that_is_written_like_a_mark_is_a_question(mark):
    content = f"Name,Role\nAnn,Chief\nCy,Steward\n{mark},Steward\n"
    assert listed(content, "An empty seat").stewards == ("Cy",)
    assert listed(content, "A person").stewards == ("Cy", mark)


@pytest.mark.parametrize(
    "names", [("Robert (Bob)", "Wang Fang (王芳)"), ("王芳（大）", "王芳（小）"), ("Jo (days)", "Jo (nights)")]
)
def test_what_says_who_someone_is_stays_in_the_name(names):
    assert listed("Name,Role\nAnn,Chief\n{},Steward\n{},Steward\n".format(*names)).stewards == names


def test_a_remark_is_kept_and_other_tables_may_copy_it():
    staff = "Name,Role\nAnn,Chief\nCy*,Steward\nDi (part time),Steward\nEd,Steward\n* on probation,\n"
    reading = writers.read("Name,Choice 1,Choice 2,Choice 3\nAnn,Ed,Di (part time),Cy*\n", staff=staff)
    assert reading.depot.column("steward", "Remark") == ("on probation", "part time", "")
    assert asking.said(reading) == [[3, 2, 1]]
    rules = read_tables(reading.depot, {"rules": source("apart,Cy*,Di (part time)\n")})[0].rules
    assert rules == (Rule("apart", "Cy", "Di"),)


@pytest.mark.parametrize(
    "content",
    [
        "Name,Role\nAnn,Chief\nCy,Steward\nDi (left 3 May),Steward\n",
        "Name,Role\nAnn,Chief\nCy,Steward\nDi - Resigned,Steward\n",
        "Name,Role\nAnn,Chief\nCy,Steward\nDi,Ex-steward\n",
        "Name,Role\nAnn,Chief\nCy,Steward\nDi**,Steward\n** retired in March,\n",
        "班组,列车长,列车员\n一组,Ann,Cy、Di（产假）\n",
        "Name,Role\nAnn,Chief\nCy,Steward\n,\nLeft during the spring,\nDi,Steward\n",
        "Name,Role\nAnn,Chief\nCy,Steward\nLong-term sick,\nDi,Steward\n",
        "Name,Role,Notes\nAnn,Chief,\nCy,Steward,back from maternity leave\nDi,Steward,on a career break\n",
        "Name,Role,Notes,Sickness\nAnn,Chief,school leaving age,1\nCy,Steward,maternity cover,2.5\n"
        "Di,Steward,sick from May - back in June,0\n",
        "车队,姓名,职名\n东线车队,Ann,列车长\n西线车队,Bob,列车长\n备班,Cy,列车员\n段部助勤,Di,列车员\n",
    ],
)
def test_those_who_have_left_or_are_away_are_asked_about_wherever_it_says_so(content):
    (problem,) = questions(content)
    assert "for Di." in problem.message
    assert listed(content, "Leave them out").stewards == ("Cy",)
    assert listed(content, "They still work here").stewards == ("Cy", "Di")


@pytest.mark.parametrize(
    "content",
    [
        "Early,Late\nAnn (chief),Bob (chief)\nCy,Ed\nDi,TBA\n,\nStandby,\nFlo,\n",
        "一组,二组,备班\n车长：Ann,车长：Bob,\nCy,Ed,Flo\nDi,（缺）,\n",
        "Steward,Ann,Bob\nCy,x,\nDi,x,\nEd,,x\nFlo,,\n",
        "Ann: Cy, Di\nBob: Ed\nReserve: Flo\n",
        "Chief,Steward 1,Steward 2\nAnn,Cy (FA),Di*\nBob,Ed,Vacant\nReserve,Flo,\n",
        "May teams,,,,\n,Cy,Di,Ed,Flo\nAnn,✓,✓,,\nBob,,,✓,\nReserve,,,,✓\n",
        "姓名,急救,一组,二组,备班\nAnn,,√,,\nBob,,,√,\nCy,√,√,,\nDi,,√,,\nEd,√,,√,\nFlo,,,,√\n",
        "Ann's team,Bob's team,Reserve\nCy,Ed,Flo\nDi,,\n",
        "Name,Team\nCy,Team Ann\nDi,Team Ann\nEd,Team Bob\nFlo,Reserve\n",
        "班组,成员\nAnn班组,Cy、Di\nBob班组,Ed\n备班,Flo\n",
        "Name,Phone\nAnn's crew,\nCy,61\nDi,62\nBob's crew,\nEd,63\nReserve,\nFlo,64\n",
        {"Ann's team": "Name\nCy\nDi", "Bob's team": "Name\nEd", "Reserve": "Name\nFlo"},
        "Chief,Steward\nAnn,Cy\n〃,Di\nBob,Ed\n,Flo\n",
    ],
)
def test_rosters_that_give_the_teams_indirectly(content):
    assert read_roster(source(content), tiny())[0] == TODAY


def test_a_steward_who_is_ticked_for_two_teams_is_refused():
    with pytest.raises(InputError, match="row 2"):
        read_roster(source("Steward,Ann,Bob\nCy,x,x\nDi,x,\n"), tiny())


def test_a_list_with_marked_chiefs_in_a_column_for_each_team_gives_todays_roster():
    depot = listed("Team A,Team B\nAnn (chief),Bob (chief)\nCy,Ed\nDi,\nStandby,\nFlo,\n")
    assert teams_in_staff_list(depot)[1] == TODAY


def rules_in(content, depot=None):
    return read_tables(depot or tiny(), {"rules": source(content)})[0].rules


@pytest.mark.parametrize(
    "content",
    [
        "Steward,Must work with,Never with\nCy,Ann,Di\n",
        "Chief,Always with,Never with\nAnn,Cy,\nDi,,Cy\n",
        "搭班要求\n序号,列车员,固定搭班,不能同组\n1,Cy,Ann,Di\n2,Ed,无,\n",
    ],
)
def test_rules_that_head_columns(content):
    pin, apart = rules_in(content)
    assert pin == Rule("pin", "Cy", "Ann")
    assert apart in (Rule("apart", "Cy", "Di"), Rule("apart", "Di", "Cy"))


@pytest.mark.parametrize(
    "content",
    [
        "Rule,What,How many\nEvery team needs,aid,at least 1\nAt most,aid,two\nTeam average,Years,between 2 and 6\n",
        "rule,who,with\nEach crew must have,aid,1 or more\nlimit,aid,max 2\nmean,Years,2 to 6 years\n",
        "rule,who,with\nAt least one,aid,\nAt most 2 per team,aid,\naverage,Years,from 2 to 6\n",
        "规则,项目,人数\n每组需要,aid,至少1人\n每个班组最多,aid,两人\n平均,Years,2至6年\n",
    ],
)
def test_counts_and_ranges_in_words(content):
    depot = listed("Name,Role,Skills,Years\nAnn,Chief,,9\nCy,Steward,aid,3\n")
    expected = Rule("require", "aid"), Rule("limit", "aid", count=2), Rule("average", "Years", "2 to 6")
    assert rules_in(content, depot) == expected


def test_a_cell_may_name_several_people_for_a_rule():
    rules = rules_in("rule,who,with\nMust not be on the same team,Cy,Di; Bob\n")
    assert rules == (Rule("apart", "Cy", "Di"), Rule("forbid", "Cy", "Bob"))


def test_rows_of_names_under_headings_are_all_people():
    depot = listed("一、列车长,,\n王芳,李强,\n二、列车员,,\n张敏,刘洋,陈静\n杨磊,,\n")
    assert depot.chiefs == ("王芳", "李强")
    assert depot.stewards == ("张敏", "刘洋", "陈静", "杨磊")


def test_a_team_may_go_by_its_chiefs_surname():
    depot = listed("Name,Role\nAnn Lee,Chief\nBob Ek Ross,Chief\nCy Oh,Steward\nDi Wu,Steward\n")
    roster = read_roster(source("Crew,Members\nLee,Cy Oh\nRoss,Di Wu\n"), depot)[0]
    assert roster == {"Cy Oh": "Ann Lee", "Di Wu": "Bob Ek Ross"}


def test_a_base_that_is_also_a_chiefs_surname_names_no_team():
    staff = "Name,Role,Team,Base\nAnn York,Chief,1,Hull\nBob Ek,Chief,2,York\nCy Oh,Steward,2,York\n"
    assert read_roster(source(staff), listed(staff))[0] == {"Cy Oh": "Bob Ek"}


def test_a_rule_written_as_a_phrase_is_not_taken_for_a_heading():
    with pytest.raises(InputError, match="'No men on nights' is not a rule"):
        rules_in("rule,who,with\npin,Cy,Ann\nNo men on nights,,\npin,Di,Bob\n")


def test_a_size_in_words():
    depot = read_tables(tiny(), {"sizes": source("chief,size\nAnn's team,between 1 and 3\n")})[0]
    assert depot.sizes == {"Ann": Size(1, 3)}


def test_a_count_that_contradicts_its_rule_is_refused():
    with pytest.raises(InputError, match="say opposite things"):
        rules_in("rule,who,with\nEvery team needs,aid,at most 1\n")


@pytest.mark.parametrize(
    ("header", "holds", "withdrawn"),
    [
        ("备注", "夫妻", "已取消"),
        ("Reason", "relationship ended", "Cancelled"),
        ("Still applies?", "Yes", "No"),
        ("状态", "有效", "作废"),
    ],
)
def test_a_rule_that_is_plainly_withdrawn_is_switched_off(header, holds, withdrawn):
    rules = rules_in(f"rule,who,with,{header}\napart,Cy,Di,{holds}\napart,Ed,Flo,{withdrawn}\n")
    assert [rule.on for rule in rules] == [True, False]


@pytest.mark.parametrize(
    ("header", "holds", "doubtful"),
    [
        ("Notes", "cousins", "grievance - resolved in May"),
        ("备注", "", "该规则已于五月撤销"),
        ("Until", "2099-01-01", "2020-03-31"),
        ("Notes", "until 1 May 2099", "until 30 Nov 2020"),
        ("Agreed by union", "yes", "no"),
        ("Cancelled?", "no", "yes"),
    ],
)
def test_a_rule_that_may_be_withdrawn_is_a_question(header, holds, doubtful):
    file = {"rules": source(f"rule,who,with,{header}\napart,Cy,Di,{holds}\napart,Ed,Flo,{doubtful}\n")}
    with pytest.raises(InputError, match=r"cell D3.*Does that row still hold") as caught:
        read_tables(tiny(), file)
    for label, is_on in (("Switch it off", False), ("It still holds", True)):
        replies = Corrections().plus(asking.fix_labelled(label, *caught.value.problems).corrections).replies
        depot = read_found(tiny(), find_in_files(tiny(), file, replies))[0]
        assert [rule.on for rule in depot.rules] == [True, is_on]


def test_someone_who_is_away_is_not_asked_about_if_the_rules_mark_them_absent(tmp_path):
    files = {
        "staff": "Name,Role,Years,Notes\nAnn,Chief,9,\nCy,Steward,1,Maternity leave\nDi,Steward,2,\n",
        "criteria": "who,column,prefer,weight\nchiefs,Years,higher,1\n",
        "rules": "rule,who,with\nabsent,Cy,\n",
    }
    paths = {name: tmp_path / f"{name}.csv" for name in files}
    for name, text in files.items():
        paths[name].write_text(text)
    assert read_depot(**paths).depot.absent == {("steward", "Cy")}
    paths["rules"].write_text("rule,who,with\nabsent,Di,\n")
    with pytest.raises(InputError, match="Should they be left out"):
        read_depot(**paths)


@pytest.mark.parametrize(
    ("header", "stewards"),
    [
        ("定员（含列车长）", 2),
        ("Team size (incl. chief)", 2),
        ("定员（不含车长）", 3),
        ("Size (not including the chief)", 3),
    ],
)
def test_a_header_may_say_that_a_size_counts_the_chief(header, stewards):
    depot, _ = read_tables(tiny(), {"sizes": source(f"Chief,{header}\nAnn,3\n")})
    assert depot.sizes == {"Ann": Size(stewards, stewards)}
    assert listed(f"Name,Role,{header}\nAnn,Chief,3\nCy,Steward,\n").sizes == depot.sizes


def test_sizes_that_add_up_to_everyone_in_a_table_of_teams_are_a_question():
    content = "班组,列车长,列车员1,列车员2,人数\n一组,Ann,Cy,Di,4\n二组,Bob,Ed,Flo,2\n"
    assert listed(content, "Yes, the whole team").sizes["Ann"] == Size(3, 3)
    assert listed(content, "No, only stewards").sizes["Ann"] == Size(4, 4)


@pytest.mark.parametrize("size", [2, 3])
def test_sizes_that_count_the_people_in_each_row_are_no_question(size):
    content = f"班组,列车长,列车员1,列车员2,人数\n一组,Ann,Cy,Di,{size}\n二组,Bob,Ed,Flo,{size}\n"
    assert listed(content).sizes["Ann"] == Size(2, 2)


@pytest.mark.parametrize(
    "content",
    [
        "优先照顾人员名单,,\n序号,姓名,照顾原因\n1,Cy,家庭困难\n2,Ann,\n",
        "Priority list,\nName,Base\nCy,North\nAnn,South\n",
        "Ref,Rule,Staff member,Other person\n1,Priority,Cy,\n2,Priority,Ann,\n",
    ],
)
def test_priority_from_a_list_with_that_title_or_a_numbered_table(content):
    depot, _ = read_tables(tiny(), {"rules": source(content)})
    assert depot.with_priority == {("steward", "Cy"), ("chief", "Ann")}


def test_a_signature_with_no_colon_is_nobody_even_where_it_fills_the_table():
    assert listed("Name,Role\nAnn,Chief\nCy,Steward\nChecked by,J Marsh\n").stewards == ("Cy",)


def test_a_tally_under_a_grid_and_a_form_that_was_not_returned_are_no_answers():
    chiefs = "Chief,Cy,Di\nAnn,1,2\nBob,2,1\nTimes chosen,2,2\n"
    depot = asking.read(chiefs, "Steward,Choice 1,Choice 2\nCy,Ann,Bob\nDi,Not returned,\n").depot
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.silent("steward") == ["Di"]


@pytest.mark.parametrize("remark", ["11月已调往车站", "调至机关", "Moved to Leeds station"])
def test_a_transfer_is_asked_about(remark):
    content = f"Name,Role,Notes\nAnn,Chief,\nCy,Steward,\nDi,Steward,{remark}\n"
    assert listed(content, "Leave them out").stewards == ("Cy",)


@pytest.mark.parametrize("header", ["Emp No", "Pay no.", "Clock number"])
def test_a_personnel_report_keeps_its_numbers_and_locations(header):
    depot = listed(f"{header},Name,Role\nLocation: York,,\n101,Ann,Chief\nLocation: Leeds,,\n104,Cy,Steward\n")
    assert depot.person("steward", "Cy").number == "104"
    assert list(depot.person("steward", "Cy").details.values()) == ["Location: Leeds"]


@pytest.mark.parametrize("heads", ["Team 1 - Ann,Team 2 - Bob", "Crew A (Ann),Crew B (Bob)", "一组：Ann,二组：Bob"])
def test_a_roster_may_head_each_team_with_its_name_and_its_chief(heads):
    roster, _ = read_roster(source(f"{heads}\nCy,Ed\nDi,Flo\n"), tiny())
    assert roster == {"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": "Bob"}


def test_a_column_of_those_to_be_avoided_is_a_rule():
    depot, _ = read_tables(tiny(), {"rules": source("姓名,回避对象,关系\nCy,Di,夫妻\nEd,Ann,亲属\n")})
    assert depot.rules == (Rule("apart", "Cy", "Di"), Rule("forbid", "Ed", "Ann"))


@pytest.mark.parametrize("content", ["列车长,列车长人数,列车员人数\nAnn,1,3\n", "Chief,Current,Required\nAnn,1,3\n"])
def test_of_several_numbers_the_stewards_required_are_the_size(content):
    depot, _ = read_tables(tiny(), {"sizes": source(content)})
    assert depot.sizes == {"Ann": Size(3, 3)}


def test_one_word_among_the_ticks_costs_nobody_else_their_skill():
    depot = listed("Name,Role,First aid\nAnn,Chief,N\nCy,Steward,Y\nDi,Steward,Expired\nEd,Steward,N\n")
    assert depot.skills == {"Cy": ("First aid",)}


@pytest.mark.parametrize(
    "content",
    [
        "Chiefs,,,Stewards,\nPay no,Name,,Pay no,Name\n101,Ann,,201,Cy\n102,Bob,,202,Di\n,,,,\n"
        "Checked by,J Smith,,Date,01/12/2026\n",
        "班组,列车长,列车员\n一组,Ann,Cy\n二组,Bob,Di\n合计,2,2\n车队长：郑强,,书记：吴刚\n",
    ],
)
def test_the_date_and_the_officers_who_sign_are_not_staff(content):
    depot = listed(content)
    assert depot.chiefs == ("Ann", "Bob")
    assert depot.stewards == ("Cy", "Di")


def test_a_spare_under_the_teams_is_in_none_of_them():
    roster, _ = read_roster(source(",Team A,Team B\nChief,Ann,Bob\nSteward,Cy,Di\n,,\nSpare,Ed,\n"), tiny())
    assert roster["Cy"] == "Ann"
    assert roster.get("Ed") is None
