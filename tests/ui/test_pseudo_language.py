"""Nothing that the dashboard shows or hands out bypasses the catalogue. Depots here have no Latin letters."""

from dataclasses import replace
from functools import partial

import pytest
import streamlit as st

from crewmatch import Depot, Rule, Settings, Size, languages, solve
from crewmatch.analysis import experiments
from crewmatch.ballots import addresses, server
from crewmatch.exports import excel
from crewmatch.languages import pinyin, tr
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.criteria import Criterion
from crewmatch.model.staff import Person
from crewmatch.store.connection import default_path
from crewmatch.ui import access
from crewmatch.ui.panels import answers, rankings
from crewmatch.workflow import publishing
from tests.ballots.box import ask, free_port
from tests.ballots.depot import Polled
from tests.files import writers
from tests.languages import pseudo
from tests.workflow.voting import cast

CHIEFS, STEWARDS = ["邵云", "严松"], ["龚琳", "戴明", "孔雪", "莫凡", "常乐", "武青"]
RESULTS = "teams", "satisfaction", "convergence", "what-if"


@pytest.fixture
def proofreader(monkeypatch):
    """Return a function that makes a `Proofreader`, with the pseudo-language in the place of Chinese."""
    real, draw, downloads = languages._catalogue, st.download_button, {}

    def offer(label, data, file_name, **options):
        downloads[file_name] = data
        return draw(label, data, file_name, **options)

    monkeypatch.setattr(
        languages, "_catalogue", lambda code: pseudo.Catalogue(real(code)) if code == "zh" else real(code)
    )
    monkeypatch.setattr(st, "download_button", offer)
    monkeypatch.setattr(pinyin, "syllables", lambda _: ())
    monkeypatch.setattr(access, "is_at_the_server", lambda: True)
    monkeypatch.setattr(addresses, "local_network", list)
    with writing_for(Audience("zh")):  # AppTest formats options on this thread
        yield partial(pseudo.Proofreader, downloads)
    server.stop(default_path())


def with_every_rule(*more_rules):
    people = [
        Person(side, name, str(1001 + at), details={"工龄": str(at + 1), "驻地": "南北"[at % 2]})
        for at, (side, name) in enumerate([*(("chief", n) for n in CHIEFS), *(("steward", n) for n in STEWARDS)])
    ]
    lists = Depot.from_lists({"邵云": STEWARDS[:2], "严松": STEWARDS[:1]}, dict.fromkeys(STEWARDS, CHIEFS[:1]))
    return replace(
        Depot.from_people(people),
        by_chiefs=lists.by_chiefs,
        by_stewards=lists.by_stewards,
        team_size=Size(2, 2),
        sizes={"严松": Size(1, 2)},
        skills=dict.fromkeys(STEWARDS[:4], ("急救",)),
        colleagues={"龚琳": ("戴明",)},
        own_columns=("工龄", "驻地"),
        has_staff_list=True,
        criteria=(
            Criterion("chief", "工龄", "higher"),
            Criterion("chief", "Skills", "急救"),
            Criterion("chief", "驻地", "same", 2, "邵云"),
        ),
        rules=(
            Rule("pin", "龚琳", "邵云"),
            Rule("forbid", "孔雪", "邵云"),
            Rule("together", "龚琳", "戴明"),
            Rule("apart", "龚琳", "莫凡"),
            Rule("absent", "武青", "steward"),
            Rule("require", "急救"),
            Rule("limit", "南", count=2),
            Rule("average", "工龄", "1-9"),
            Rule("priority", "常乐"),
            Rule("apart", "孔雪", "常乐", on=False),
            *more_rules,
        ),
    )


def solved(visitor):
    visitor.session.set_settings(replace(visitor.session.settings, population=6, generations=3))
    return visitor.open("solve").click("solve")


def test_english_on_a_page_or_in_a_download_is_found(proofreader, monkeypatch):
    monkeypatch.setattr(answers, "tr", lambda message, **values: message.format(**values))
    monkeypatch.setattr(answers, "grid_csv", lambda *_: b"Left in English")
    assert {"Download", "Left in English"} <= set(proofreader().tour("preferences").english)


def test_the_menu_of_pages(proofreader, monkeypatch):
    titles, navigation = [], st.navigation

    def note(sections, **options):
        titles.extend([*sections, *(page.title for pages in sections.values() for page in pages)])
        return navigation(sections, **options)

    monkeypatch.setattr(st, "navigation", note)
    proofreader()
    assert tr("Teams") in titles
    assert list(filter(pseudo.has_english, titles)) == []


def test_a_depot_in_which_nobody_has_answered(proofreader):
    assert proofreader(Depot.from_names(CHIEFS, STEWARDS)).tour().english == {}


@pytest.mark.parametrize("example", ["small", "realistic"])
def test_full_and_short_lists_after_a_solve(proofreader, example):
    visitor = solved(proofreader(link={"example": example})).tour()
    visitor.app.session_state["ranks_hidden"] = True
    assert visitor.tour(*RESULTS).english == {}


def test_a_depot_with_every_rule_and_criteria(proofreader):
    visitor = solved(proofreader(with_every_rule())).tour().open("rules", "Rules")
    for kind in ("pin", "forbid", "together", "apart", "require", "limit", "average", "priority"):
        visitor.set("segmented_control", "kind", kind)
    visitor.click(tr("What does it cost?")).open("convergence", "Runs").click(tr("Run without those rules"))
    visitor.open("preferences", "Rankings")
    for view in rankings._VIEWS:
        visitor.set("segmented_control", "view", view)
    assert visitor.english == {}


@pytest.mark.parametrize(
    "clashing", [Rule("apart", "龚琳", "戴明"), Rule("average", "工龄", "8-9"), Rule("require", "外语")]
)
def test_rules_that_clash(proofreader, clashing):
    visitor = solved(proofreader(with_every_rule(clashing)))
    assert visitor.app.error
    assert visitor.open("rules", "Rules").english == {}


def test_a_draft_on_the_board(proofreader):
    visitor = solved(proofreader(with_every_rule())).open("teams")
    for person in "邵云 (chief)", "常乐 (steward)", "孔雪 (steward)":
        visitor.set("selectbox", "find", person)
    visitor.app.session_state["on_the_board"].handle_action({"kind": "swap", "who": "孔雪", "target": "戴明"})
    visitor.run().set("selectbox", "find", "龚琳 (steward)").click(tr("Absent")).download_all()
    assert visitor.click(tr("Keep as a plan")).download_all().english == {}


def test_what_if_and_the_benchmark(proofreader, monkeypatch):
    quick = replace(experiments.STUDIES["quick"], chiefs=(2, 3), settings=Settings(population=6, generations=3))
    monkeypatch.setitem(experiments.STUDIES, "quick", quick)
    visitor = solved(proofreader(replace(with_every_rule(), rules=())))
    depot = visitor.session.depot
    away = [("chief", depot.chiefs[0]), ("steward", depot.stewards[0])]
    visitor.open("what-if", "Replan").set("multiselect", "away", away[1:]).click(tr("What would more moves buy?"))
    visitor.open("what-if", "Compare").open("what-if", "Trade-off").click(tr("Draw the trade-off"))
    visitor.open("what-if", "How sure?").click(tr("Test this plan")).open("what-if", "Upload a roster")
    visitor.upload(0, "现班组.csv", f"列车员,列车长\n{depot.stewards[0]},{depot.chiefs[1]}\n")
    visitor.open("what-if", "Replan").set("multiselect", "away", away).click(tr("Replan")).open("teams")
    visitor.open("convergence", "What does a parameter do?").set("number_input", tr("Seeds"), 2).click(tr("Run sweep"))
    assert visitor.open("benchmark").click(tr("Run")).download_all().english == {}


def test_an_upload_of_preferences_with_its_questions_and_preview(proofreader):
    visitor = proofreader(with_every_rule()).open("preferences", "Upload")
    for answer in "姓名,第一志愿,\n邵云,龚林,甲\n严松,孔雪,\n", "姓名,邵云,严松\n龚琳,1,2\n戴明,2,1\n":
        visitor.app.file_uploader[0].upload("志愿.csv", answer.encode())
    visitor.run().click(tr("Read as {name}", name="龚琳"))
    assert visitor.click(tr("Leave it out")).click(tr("Use these preferences")).english == {}


def test_an_upload_of_a_printed_staff_list_and_of_rules(proofreader):
    header = ["姓名", "工号", ""]
    sheets = {
        "东线": [
            header,
            ["列车长"],
            ["邵云", "1", "甲"],
            ["列车员"],
            ["龚琳（借调）", "2", "乙"],
            ["戴明（见习生）", "3", "甲"],
        ],
        "西线": [header, ["列车长"], ["严松", "4", "甲"], ["列车员"], ["孔雪", "5", "乙"], ["向东", "6", "乙"]],
    }
    visitor = proofreader(with_every_rule()).open("staff", "Upload").upload(0, "名册.xlsx", writers.xlsx(sheets))
    visitor.click(tr("They still work here")).click(tr("Use this list")).tour("staff")
    visitor.open("rules", "Upload").upload(2, "规则.csv", "须同组,龚琳,戴明\n缺勤,孔雪\n")
    assert visitor.click(tr("Replace the depot's {tables}", tables=tr("rules"))).english == {}


def test_an_upload_of_the_depots_own_workbook(proofreader):
    visitor = proofreader(Depot.from_names(CHIEFS, STEWARDS)).open("preferences", "Upload")
    visitor.upload(0, "北段.xlsx", excel.depot_workbook(with_every_rule(), Settings(method="fair", start="random")))
    assert not visitor.app.error
    assert visitor.english == {}


def test_a_deleted_plan_and_a_change_in_another_tab(proofreader):
    visitor = solved(proofreader(with_every_rule())).open("teams").click(tr("Delete this plan")).open("start")
    proofreader(link=visitor.link).session.rename_depot("南段")
    visitor.session.rename_depot("东段")
    assert visitor.run().open("rules").english == {}


def test_the_staffs_own_pages(proofreader):
    polled, port = Polled(with_every_rule(), language="zh", most_never=1, asks_colleagues=True), free_port()
    polled.session.rename_depot("北段")
    server.start(polled.path, addresses.site_at("127.0.0.1", port))
    pages = [ask(port, "/open", {"code": polled.code(name)}).text for name in ("邵云", "孔雪")]
    cast(polled, "孔雪", "严松")
    publishing.publish(polled.session, polled.session.add_plan("春运", solve(polled.session.depot)))
    pages += [ask(port, "/open", {"code": polled.code(name)}).text for name in ("邵云", "孔雪", "武青")]
    assert all("北段" in page for page in pages)
    assert [text for page in pages for text in pseudo.texts_of_html(page) if pseudo.has_english(text)] == []


@pytest.mark.parametrize("way", ["phones", "computer", "paper"])
def test_a_round_that_is_open_then_closed_then_published(proofreader, way):
    polled = Polled(with_every_rule(), way=way, language="zh", most_never=1, asks_colleagues=True)
    polled.session.rename_depot("北段")
    cast(polled, "孔雪", "严松")
    visitor = proofreader(link={"depot": polled.id}).open("preferences", "Ballots")
    if way != "paper":
        visitor.set("number_input", "box_port", free_port()).click(tr("Start the ballot box"))
        visitor.set("selectbox", "voter", ("steward", "孔雪")).download_all().click("take_in").click(tr("Close now"))
    visitor.download_all()
    solved(visitor).open("teams")
    if way != "paper":
        visitor.click(tr("Publish this plan"))
    assert visitor.open("preferences", "Ballots").open("start").english == {}
