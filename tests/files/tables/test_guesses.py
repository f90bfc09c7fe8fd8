"""What is guessed or passed over is confirmed by the contents, or else asked about. All the data is made up."""

import io

import openpyxl
import pytest
from openpyxl.styles import Font

from crewmatch import InputError, Rule, Size, read_depot
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.findings import Corrections, Findings, ReadError
from crewmatch.files.reading import read_tables
from crewmatch.files.tables.roster import read_teams
from crewmatch.files.tables.roster_tables import find_roster
from crewmatch.files.tables.staff import read_staff_file
from tests.depots import tiny
from tests.files import asking
from tests.files.tables.test_depot_papers import listed, questions, source

TODAY = {"Cy": "Ann", "Di": "Ann", "Ed": "Bob", "Flo": "Bob"}
PEOPLE = "Ann Hale", "Bob Ito", "Cy Oakes", "Di Fox", "Ed Lund", "Flo Berg"
ROLES = "Chief", "Chief", "Steward", "Steward", "Steward", "Steward"


def read(kind, content, *clicked, depot=None):
    """A depot with the table read into it, or a roster's teams, after clicking the first fix with each label."""
    depot, corrections = depot or tiny(), Corrections()

    def attempt():
        if kind != "roster":
            return read_tables(depot, {kind: source(content)}, corrections.replies)[0]
        found = find_roster(read_sheets(source(content))[0], depot, corrections.replies)
        return read_teams(found, "list", depot, Findings())

    for label in clicked:
        with pytest.raises(ReadError) as caught:
            attempt()
        corrections = corrections.plus(asking.fix_labelled(label, *caught.value.problems).corrections)
    return attempt()


def staff(header="Notes", last="", others="", below=""):
    """A list of six, with one text in a further column for the last of them and another for the rest."""
    cells = [*[others] * 5, last]
    rows = (f"{101 + at},{name},{ROLES[at]},{cells[at]}\n" for at, name in enumerate(PEOPLE))
    return f"Staff no.,Name,Role,{header}\n{''.join(rows)}{below}"


APART_AND_PRIORITY = {Rule("apart", "Cy", "Di"), Rule("forbid", "Ed", "Ann"), Rule("priority", "Flo", "steward")}


@pytest.mark.parametrize(
    "content",
    [
        "Keep apart,\nCy,Di\nEd,Ann\n,\nPriority,\nFlo,\n",
        "Crew rules,,\nName,With,Reason\nKeep apart,,\nCy,Di,cousins\nEd,Ann,\nPriority:,,\nFlo,,new baby\n",
        "一、回避人员,,,\n序号,姓名,回避对象,原因\n1,Cy,Di,亲属\n2,Ed,Ann,\n二、优先照顾,,,\n序号,姓名,原因,\n1,Flo,家庭困难,\n",
        "回避,,\n甲方,乙方,原因\nCy,Di,亲属\nEd,Ann,\n,,\n优先,,\n姓名,原因,\nFlo,哺乳期,\n",
        "回避,,,优先,\n姓名,对象,,姓名,原因\nCy,Di,,Flo,家远\nEd,Ann,,,\n",
        "Keep apart\nCy and Di\nEd - Ann\nPriority list\nFlo\n",
        "Rule,Who,With\nKeep apart,Cy,Di\nKeep apart,Ed,Ann\n,,\nPriority,,\nFlo,,\n",
        "Ref,Restriction,Person,Other\nR1,Keep apart,Cy,Di\nR2,Never with,Ed,Ann\nR3,Priority,Flo,\n",
        "Ref,What we agreed,First,Second\nR1,Keep apart,Cy,Di\nR2,Never with,Ed,Ann\nR3,Priority,Flo,\n",
        "R1,Cy,Keep apart,Di\nR2,Ed,Never with,Ann\nR3,Flo,Priority,\n",
        "Rule,Who,Requested by,Colleague\nKeep apart,Cy,Bob,Di\nNever with,Ed,Bob,Ann\nPriority,Flo,Bob,\n",
        {"回避": "姓名,对象\nCy,Di\nEd,Ann", "优先": "姓名,原因\nFlo,家远"},
    ],
)
def test_rules_under_headings_in_blocks_or_beside_references(content):
    assert set(read("rules", content).rules) == APART_AND_PRIORITY


def test_a_second_block_of_rules_may_name_the_same_people():
    content = "Name,Never with\nCy,Di\n,\nName,Priority\nCy,yes\n"
    assert read("rules", content).rules == (Rule("apart", "Cy", "Di"), Rule("priority", "Cy", "steward"))


@pytest.mark.parametrize("heading", ["Buddies", "Other requests:", "已撤销", "Keep together (suspended)"])
def test_rows_under_a_heading_that_is_no_rule_do_not_take_the_rule_above(heading):
    with pytest.raises(InputError, match="is not a rule"):
        read("rules", f"Keep apart,\nCy,Di\n{heading},\nEd,Flo\n")


def test_a_remark_may_switch_off_a_row_of_a_priority_list():
    rules = read("rules", "Priority list,\nName,Notes\nCy,carer\nDi,Cancelled\n").rules
    assert [rule.on for rule in rules] == [True, False]


@pytest.mark.parametrize(
    "content", ["Absences,\nName,Back on\nCy,2020-11-01\n", "Rule,Who,Until\nabsent,Cy,2020-11-01\n"]
)
def test_an_absence_that_is_over_is_a_question(content):
    assert not read("rules", content, "Switch it off").rules[0].on


def test_a_column_of_pairs_under_each_rule():
    rules = read("rules", "Keep apart,Keep together\nCy & Di,Ed & Flo\n").rules
    assert rules == (Rule("apart", "Cy", "Di"), Rule("together", "Ed", "Flo"))


def test_following_a_chief_is_a_pin():
    assert read("rules", "类型,人员,对象\n固定跟班,Cy,Ann\n").rules == (Rule("pin", "Cy", "Ann"),)


@pytest.mark.parametrize(
    "row",
    ["Average years,3 to 6,", "Average years,,3-6", "Average years,Every team,3-6", "Team average years,Years,3-6"],
)
def test_an_average_may_name_its_column_in_the_rule(row):
    depot = listed(staff("Years", "4", "5"))
    assert read("rules", f"Rule,Who,With\n{row}\n", depot=depot).rules == (Rule("average", "Years", "3 to 6"),)


@pytest.mark.parametrize(
    "content",
    [
        "Rule,Who,With,And\nKeep apart,Cy,Di,Ed\n",
        "Rule,Who,With\nKeep apart,Cy,Di\nNote: Ed must not work with Flo.,,\n",
        "Rule,Who,With,Notes\nKeep apart,Cy,Di,and Ed too\n",
        {"Rules": "Rule,Who,With\nKeep apart,Cy,Di", "Priority": "Name,Reason\nEd,carer"},
        "Keep apart,\nCy,Di\n每组至少1名急救员。,\n",
        "Ed is away until June.,,\nRule,Who,With\nKeep apart,Cy,Di\n",
        "Rule,Who,With,Notes\nKeep apart,Cy,Di,\n,,,the same goes for Ed\n",
    ],
)
def test_people_in_an_unread_column_or_line_of_rules_are_a_question(content):
    assert read("rules", content, "Leave it out").rules == (Rule("apart", "Cy", "Di"),)


@pytest.mark.parametrize(
    "content",
    [
        "Rule,Who,With,Approved by,Reason\nKeep apart,Cy,Di,Ann,asked for by Bob\n",
        "规则,人员,对象,经办人\n回避,Cy,Di,Ann\n制表人：Bob,,审核：Ann,\n",
        "Rule,Who,With\nKeep apart,Cy,Di\nContact Ann with any changes.,,\n",
    ],
)
def test_whoever_handled_the_rules_is_no_question(content):
    assert read("rules", content).rules == (Rule("apart", "Cy", "Di"),)


@pytest.mark.parametrize(
    ("header", "kept", "doubted"),
    [("Union", "Agreed", "Turned down"), ("处理结果", "同意", "再议")],
)
def test_a_rule_that_was_not_agreed_like_the_others_is_a_question(header, kept, doubted):
    content = f"Rule,Who,With,{header}\napart,Cy,Di,{kept}\napart,Ed,Flo,{doubted}\n"
    assert [rule.on for rule in read("rules", content, "Switch it off").rules] == [True, False]


@pytest.mark.parametrize(
    "content",
    [
        "车次,列车长,编制\nG101,Ann,1长3员\nG205,Bob,一长两员\n",
        "车次,列车长,出乘\nG101,Ann,1长3员\nG205,Bob,1+2\n",
        "列车长,定员（含列车长）\nAnn,1长3员\nBob,3\n",
        "Train,In charge,Coaches,Wanted\nX1,Ann,8,1 chief + 3 stewards\nX2,Bob,16,2\n",
    ],
)
def test_sizes_are_found_by_their_cells(content):
    assert read("sizes", content).sizes == {"Ann": Size(3, 3), "Bob": Size(2, 2)}


def test_two_columns_that_could_be_the_sizes_are_a_question():
    assert read("sizes", "Chief,Grade,Wanted\nAnn,1,3\nBob,2,1\n", "Use 'Wanted'").sizes["Ann"] == Size(3, 3)


def test_sizes_that_seat_every_steward_need_no_question():
    assert read("sizes", "Chief,Wanted,Grade\nAnn,3,1\nBob,1,2\n").sizes["Ann"] == Size(3, 3)


def test_a_priority_is_not_taken_for_a_weight():
    content, depot = "Who,Column,Prefer,Priority\nchiefs,Years,higher,3\n", listed(staff("Years", "4", "5"))
    assert read("criteria", content, "Leave it out", depot=depot).criteria[0].weight == 1


def test_ignore_columns_settles_a_question_about_a_small_table(tmp_path):
    files = {"chiefs": asking.CHIEFS, "stewards": asking.STEWARDS, "teams": "Chief,Grade,Wanted\nAnn,1,3\nBob,2,1\n"}
    files["rules"] = "Rule,Who,With,Grade\napart,Cy,Di,Cancelled\n"
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    chiefs, stewards, teams, rules = (tmp_path / name for name in files)
    depot = read_depot(chiefs, stewards, teams=teams, rules=rules, ignore_columns=["Grade"]).depot
    assert depot.sizes["Ann"] == Size(3, 3)
    assert not depot.rules[0].on


@pytest.mark.parametrize(
    "content",
    [
        "Name,Cy,Di,Ed,Flo\nCy,-,√,√,\nDi,,-,,\nEd,√,,-,\n",
        "Who would you like?,,,,\n,Cy,Di,Ed,Flo\nCy,,x,x,\nEd,x,,,\n",
    ],
)
def test_colleagues_as_a_grid_of_ticks(content):
    assert read("colleagues", content).colleagues == {"Cy": ("Di", "Ed"), "Ed": ("Cy",)}


@pytest.mark.parametrize("header", ["Would rather not work with", "不愿搭档"])
def test_objections_among_colleagues_are_a_question(header):
    content = f"Steward,{header},Colleagues\nCy,Ed,Di\n"
    assert read("colleagues", content, "Leave it out").colleagues == {"Cy": ("Di",)}
    assert read("colleagues", f"Steward,{header}\nCy,Ed\n", "Leave it out").colleagues == {}


@pytest.mark.parametrize("surname_first", [False, True])
@pytest.mark.parametrize(
    "content",
    [
        'Steward,Chief\n"Oakes, Cy","Hale, Ann"\n"Fox, Di","Hale, Ann"\n',
        'Chief,Stewards\n"Hale, Ann","Oakes, Cy\nFox, Di"\n',
        'Chief,Stewards\n"Hale, Ann","Oakes, Cy; Fox, Di"\n',
        'Chief,Stewards\n"Hale, Ann","Oakes, Cy, Fox, Di"\n',
        'Name,Team\n"HALE, Ann (chief)",A\n"Oakes, Cy",A\n"Fox, Di",A\n',
        "Chief,Stewards\nAnn Hale,Cy Oakes; Di Fox\n",
        "Hale, Ann: Oakes, Cy; Fox, Di\n",
        "Chief\tSteward\nHale, Ann\tOakes, Cy\nHale, Ann\tFox, Di\n",
    ],
)
def test_a_roster_may_put_surnames_first(content, surname_first):
    names = [", ".join(name.split()[::-1]) if surname_first else name for name in PEOPLE]
    depot = listed("Name,Role\n" + "".join(f'"{name}",{role}\n' for name, role in zip(names, ROLES, strict=True)))
    assert read("roster", content, depot=depot) == {names[2]: names[0], names[3]: names[0]}


@pytest.mark.parametrize(
    "content",
    [
        "Name,Role,Team\nAnn,C,1\nCy,S,1\nDi,S,1\nBob,C,2\nEd,S,2\nFlo,S,2\n",
        "Team,C/S,Name\nA,C,Ann\n,S,Cy\n,S,Di\nB,C,Bob\n,S,Ed\n,S,Flo\n",
        "Role,Team 1,Team 2\nC,Ann,Bob\nS,Cy,Ed\nS,Di,Flo\n",
        "Crew 1,Crew 2\nAnn (C),Bob (C)\nCy,Ed\nDi,Flo\n",
        "一组 列车长：Ann,\nCy,Di\n二组 列车长：Bob,\nEd,Flo\n",
        'Chief,Stewards\nAnn,"Cy\nDi"\nBob,"Ed\nFlo"\n',
        'Chief,Stewards\nAnn,"Cy (buffet), Di (new)"\nBob,Ed（广播） Flo\n',
        "Name,Grade,Reports to\nAnn,Chief,Vi\nCy,S,Ann\nDi,S,Ann\nEd,S,Bob\nFlo,S,Bob\n",
        "C,Ann\nS,Cy\nS,Di\nC,Bob\nS,Ed\nS,Flo\n",
        "Steward,Chief,Previous chief,Mentor\nCy,Ann,Bob,Di\nDi,Ann,,\nEd,Bob,Ann,Flo\nFlo,Bob,,\n",
    ],
)
def test_rosters_that_need_no_question(content):
    assert read("roster", content) == TODAY


def test_stewards_in_an_unread_column_of_a_roster_are_a_question():
    content = "Chief,Steward,Buffet\nAnn,Cy,Di\nBob,Ed,Flo\n"
    assert read("roster", content, "They are in that row's team") == TODAY


@pytest.mark.parametrize(
    "content",
    [
        "Name,Team,Moving\nAnn,1,\nCy,1,2\nDi,1,\nBob,2,\nEd,2,\nFlo,2,\n",
        "Steward,Chief,Swap\nCy,Ann,Bob\nDi,Ann,\nEd,Bob,\nFlo,Bob,\n",
        "Steward,Chief,备注\nCy,Ann,12月调至Bob组\nDi,Ann,\nEd,Bob,\nFlo,Bob,\n",
        "Chief,Stewards\nAnn,Cy; Di\nBob,Ed; Flo\nNote: Cy is now with Bob.,\n",
    ],
)
def test_another_chief_beside_or_under_a_roster_is_a_question(content):
    assert read("roster", content, "Leave it out") == TODAY


def test_a_team_with_no_chief_is_a_question():
    content = "Name,Team\nAnn,East\nCy,East\nDi,Eats\nBob,West\nEd,West\nFlo,West\n"
    assert read("roster", content, "Its stewards are in no team") == {**TODAY, "Di": None}


@pytest.mark.parametrize(
    "content",
    [
        *(staff(last=text) for text in ("finished 30/11", "gone to Leeds", "TUPE to Northern", "not coming back")),
        *(staff("备注", text) for text in ("11月去动车队", "已办手续", "支援京沪车队至年底")),
        staff("Status", "T", "A"),
        staff("Status", "Garden"),
        staff("现状", "机关助勤", "在岗"),
        staff("Assignment", "Suspend No Pay", "Active Assignment"),
        staff("Finish", "2020-10-02"),
        {"Current": staff().split("106")[0], "Applicants": "Staff no.,Name,Role,Notes\n106,Flo Berg,Steward,"},
        staff("是否参加编组", "否", "是"),
        *(staff().replace("106", f"{line},,,\n106") for line in ("Not to be rostered", "以下人员不参加本次编组：")),
        staff(below="Note: Flo Berg went to Leeds on 3 May.,,,\n"),
        staff().replace("Flo Berg", "Flo Berg (finishes 30/11)"),
    ],
)
def test_whatever_sets_someone_apart_as_gone_is_a_question(content):
    assert listed(content, "Leave them out").stewards == PEOPLE[2:5]


@pytest.mark.parametrize(
    "content",
    [
        *(
            staff(last=text)
            for text in (
                "union rep",
                "Reports to Ann",
                "0.6",
                "moved to full time",
                "does not drive",
                "joined 3 May",
                "prefers not to do nights",
                "First aid due 3/5",
            )
        ),
        *(staff("备注", text) for text in ("党员", "2026年5月调入", "已婚", "组长")),
        staff("Status", "Part time", "Full time"),
        staff("Safety brief", "2020-10-02"),
        staff("Marital status", "Single", "Married"),
        staff(below="Prepared by Ann Hale on 3 May.,,,\n"),
        staff().replace("106", ""),
        *(
            staff(below=total)
            for total in ("Total,6,,\n", "合计：6人（列车长2人，列车员4人）,,,\n", "Stewards total,4,,\n")
        ),
        staff().replace("104", "Carried forward,3,,\n104"),
        staff("Years", "4", "5", below="Total,,,29\n"),
    ],
)
def test_other_remarks_and_true_totals_are_no_question(content):
    assert listed(content).stewards == PEOPLE[2:]


@pytest.mark.parametrize(
    "content",
    [
        staff(below="Total,7,,\n"),
        staff(below="合计：9人,,,\n"),
        "名册（共8人）,,,\n" + staff(),
        staff(below="Total: 5,,,\n"),
    ],
)
def test_a_total_that_disagrees_with_the_rows_is_a_question(content):
    assert "but the rows there have 6" in questions(content)[0].message
    assert listed(content, "The rows are right").stewards == PEOPLE[2:]


def test_a_head_count_in_a_heading_is_checked_too():
    content = "姓名,工号\n列车长（2人）,\nAnn,1\nBob,2\n列车员（6人）,\nCy,3\nDi,4\nEd,5\n"
    assert "but the rows there have 3" in questions(content)[0].message


@pytest.mark.parametrize("name", ["Buffet x2", "Supernumerary", "餐车人员", "to follow"])
def test_a_row_unlike_all_the_others_is_a_question(name):
    assert listed(staff(below=f",{name},Steward,\n"), "Not a person").stewards == PEOPLE[2:]


def test_a_heading_that_is_written_like_the_names_is_a_question():
    rows = [f"{name},{role}\n" for name, role in zip(PEOPLE, ROLES, strict=True)]
    content = "".join(["Name,Role\nLeeds,\n", *rows[:3], "Gus Roth,\n", rows[3], "York,\n", *rows[4:]])
    assert "Gus Roth" in listed(content, "A person", "Stewards").stewards
    assert listed(content, "A heading").stewards == PEOPLE[2:]


@pytest.mark.parametrize("between", ["\n", " - "])
def test_further_names_in_a_cell_are_no_remark(between):
    content = f'Chief,Stewards\nAnn Hale,"{between.join(PEOPLE[2:5])}"\n'
    assert list(read("roster", content, depot=listed(staff()))) == list(PEOPLE[2:5])


def test_sizes_that_add_up_to_everyone_count_stewards_with_a_note():
    depot, notes = read_tables(tiny(), {"sizes": source("Chief,Total\nAnn,4\nBob,2\n")})
    assert depot.sizes["Ann"] == Size(4, 4)
    assert "read as numbers of stewards" in notes[-1]


def test_a_column_headed_with_is_no_rule_by_itself():
    with pytest.raises(InputError, match="does not say its rule"):
        read("rules", "Personality clashes,\nName,With\nCy,Di\n")


def test_names_across_the_page_beside_their_role():
    content = f"Chiefs,{PEOPLE[0]},{PEOPLE[1]},\nStewards,{','.join(PEOPLE[2:5])}\nStewards,{PEOPLE[5]},,\n"
    assert listed(content).stewards == PEOPLE[2:]


def test_a_remark_in_a_teams_row_is_about_those_whom_it_names():
    content = "Chief,Stewards,Notes\nAnn,Cy; Di,Di left in May\nBob,Ed,\n"
    assert listed(content, "Leave them out").stewards == ("Cy", "Ed")


def test_a_note_quotes_the_remarks_that_are_not_asked_about():
    assert "'Locker emptied'" in read_staff_file(source(staff(last="Locker emptied")))[1][0]


def workbook(content, struck="", hidden=0, is_filtered=False):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "R&D's list"
    for line in content.splitlines():
        sheet.append(line.split(","))
    for cell in struck.split():
        sheet[cell].font = Font(strike=True)
    if hidden:
        sheet.row_dimensions[hidden].hidden = True
    if is_filtered:
        sheet.auto_filter.ref = "A1:C7"
        sheet.auto_filter.add_filter_column(2, ["Chief"])
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize("taken_out", [{"struck": "B7"}, {"struck": "A7 B7 C7"}])
def test_someone_who_is_struck_through_is_a_question(taken_out):
    content = workbook(staff(), **taken_out)
    assert listed(content, "Leave it out").stewards == PEOPLE[2:5]
    assert listed(content, "Read it too").stewards == PEOPLE[2:]


@pytest.mark.parametrize("harmless", [{"struck": "D7"}, {"hidden": 7, "is_filtered": True}])
def test_a_struck_remark_or_a_filter_is_no_question(harmless):
    assert listed(workbook(staff(last="union rep"), **harmless)).stewards == PEOPLE[2:]


def test_a_hidden_row_is_read_with_a_note():
    depot, notes = read_staff_file(source(workbook(staff(), hidden=7)))
    assert depot.stewards == PEOPLE[2:]
    assert "hidden rows were read like the others: 'Flo Berg'" in notes[0]


def test_a_struck_rule_goes_whole():
    content = workbook("Rule,Who,With\napart,Cy,Di\napart,Ed,Flo", "C3")
    assert read("rules", content, "Leave it out").rules == (Rule("apart", "Cy", "Di"),)


def test_a_struck_steward_leaves_the_rest_of_the_team():
    content = workbook("Chief,Steward 1,Steward 2\nAnn,Cy,Di\nBob,Ed,Flo", "B2")
    assert read("roster", content, "Leave it out") == {"Di": "Ann", "Ed": "Bob", "Flo": "Bob"}
