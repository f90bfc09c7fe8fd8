import html
import itertools
import math
import re
import sys
from pathlib import Path

import pytest

from crewmatch import Depot, Rule, Size, solve
from crewmatch.ballots import app, wrong_codes
from crewmatch.model import codes, edits, staffing
from crewmatch.model.ballots import MOST_NAMES
from crewmatch.model.staff import Person
from crewmatch.store import rounds
from crewmatch.workflow import publishing
from tests.ballots.box import ask
from tests.ballots.depot import Polled, in_days
from tests.depots import awkward, rename, tiny


def section(page, name):
    """Its words, or None if the page does not have it."""
    found = re.search(rf'<section id="{name}".*?</section>', page, re.DOTALL)
    return found and " ".join(html.unescape(re.sub("<[^>]*>", " ", found[0])).split())


def opened(port, polled, name):
    return ask(port, "/open", {"code": polled.code(name)}).text


def large(stewards, chiefs=1):
    people = [Person("steward", f"Alexandra Featherstone {number}", f"G{number:06}") for number in range(stewards)]
    people += [Person("chief", f"Ann Featherstone {number}", f"C{number:06}") for number in range(chiefs)]
    return Depot.from_people(people)


def test_codes_are_long_enough_and_have_no_look_alikes():
    made = [codes.new_code() for _ in range(500)]
    used = set("".join(made))
    assert len(made[0]) * math.log2(len(used)) >= 60
    assert len(set(made)) == 500
    assert used & set("O0QI1LS5Z2B8G6UV") == set()


def test_a_code_opens_however_it_is_typed_and_opening_changes_nothing(port):
    polled = Polled()
    code = codes.printed(polled.code("Cy"))
    before = polled.path.read_bytes()
    full_width = "".join(chr(ord(letter) + 0xFEE0) for letter in code.lower())
    for typed in code, code.capitalize(), f" {code.replace('-', ' ')}. ", full_width, f"https://a.example/#{code}":
        assert ">Cy</h1>" in ask(port, "/open", {"code": typed}).text
    assert polled.path.read_bytes() == before


def test_the_receipt_repeats_the_list_which_can_be_changed_and_is_nobody_elses_to_see(port):
    polled = Polled(most_never=1)
    receipt = ask(port, "/save", polled.ballot("Ann", ["Flo", "Cy"], ["Di"])).text
    assert "Flo Cy Never with Di" in section(receipt, "receipt")
    ask(port, "/save", polled.ballot("Ann", ["Ed"]))
    assert re.search(r"\d Ed You are done", section(opened(port, polled, "Ann"), "receipt"))
    bobs = opened(port, polled, "Bob")
    assert section(bobs, "receipt") is None
    assert [secret for secret in (polled.id, *polled.round.codes.values(), ">Ann<") if secret in bobs] == []


@pytest.mark.parametrize(
    ("choices", "never", "reason"),
    [
        (["Cy"], [], "at least 2 names"),
        (["Cy", "Di", "Ed", "Flo"], [], "at most 3 names"),
        (["Cy", "Cy"], [], "only once"),
        (["Cy", "Di"], ["Cy"], "only once"),
        (["Cy", "Di"], ["Ed", "Flo"], "at most 1 as never"),
        (["Cy", "Bob"], [], "no longer on the ballot"),
        (["Cy", "Di"], ["Ann"], "no longer on the ballot"),
    ],
)
def test_a_list_that_breaks_the_terms_is_refused_and_the_earlier_one_stands(port, choices, never, reason):
    polled = Polled(fewest=2, most_never=1)
    ask(port, "/save", polled.ballot("Ann", ["Ed", "Flo"]))
    before = polled.round.ballots
    reply = ask(port, "/save", polled.ballot("Ann", choices, never))
    assert reply.status == 422
    assert reason in reply.text
    assert polled.round.ballots == before
    assert len(before) == 1


def test_the_receipt_says_when_someone_on_the_list_has_left(port):
    polled = Polled()
    assert "shorter" not in ask(port, "/save", polled.ballot("Ann", ["Cy", "Di"])).text
    polled.session.restaff(staffing.remove(tiny(), [("steward", "Cy")]), "the removal")
    assert "Di Someone you named is no longer" in section(opened(port, polled, "Ann"), "receipt")


def test_only_stewards_are_asked_for_colleagues_and_only_if_the_round_says_so(port):
    polled = Polled()
    assert "possible-colleagues" not in opened(port, polled, "Cy")
    assert ask(port, "/save", polled.ballot("Cy", ["Ann"], colleagues=["Di"])).status == 422
    polled.set_terms(asks_colleagues=True)
    assert "possible-colleagues" not in opened(port, polled, "Ann")
    assert ask(port, "/save", polled.ballot("Ann", ["Cy"], colleagues=["Di"])).status == 422
    assert section(opened(port, polled, "Cy"), "ballot").count("Di Ed Flo") == 1


def test_colleagues_are_on_the_receipt_under_their_present_names_and_nobody_elses_to_see(port):
    polled = Polled(asks_colleagues=True)
    ask(port, "/save", polled.ballot("Cy", ["Ann"], colleagues=["Di", "Flo"]))
    polled.session.restaff(rename(tiny(), "steward", "Di", "Di Oh"), "the renaming")
    assert "Ann Colleagues Di Oh Flo" in section(opened(port, polled, "Cy"), "receipt")
    assert section(opened(port, polled, "Flo"), "receipt") is None


@pytest.mark.parametrize(
    ("colleagues", "reason"),
    [([1, 2, 3, 4], "at most 3 colleagues"), ([1, 1], "only once"), ([0], "no longer on"), ([5], "no longer on")],
)
def test_too_many_colleagues_oneself_or_a_chief_are_refused(port, colleagues, reason):
    polled = Polled(large(5), asks_colleagues=True)
    names = polled.session.depot.stewards + polled.session.depot.chiefs
    reply = ask(port, "/save", polled.ballot(names[0], names[5:], colleagues=[names[at] for at in colleagues]))
    assert reason in reply.text
    assert polled.round.ballots == {}


def with_earlier_answers():
    depot = edits.with_list(tiny(), "steward", "Cy", ["Bob"], ["Ann"])
    return edits.with_colleagues(edits.with_list(depot, "steward", "Di", [], []), {"Cy": ["Flo"]})


def test_an_earlier_answer_is_shown_to_its_owner_until_a_ballot_replaces_it(port):
    polled = Polled(with_earlier_answers(), most_never=0, asks_colleagues=True)
    assert "still counts Bob Never with Ann Colleagues Flo Saving" in section(opened(port, polled, "Cy"), "carried")
    assert section(opened(port, polled, "Di"), "carried") is None
    assert section(ask(port, "/save", polled.ballot("Cy", ["Ann"], colleagues=[])).text, "carried") is None
    assert section(opened(port, polled, "Cy"), "carried") is None


def test_colleagues_that_the_round_does_not_ask_about_still_count_after_a_ballot(port):
    polled = Polled(with_earlier_answers())
    assert "all but the colleagues" in section(opened(port, polled, "Cy"), "carried")
    for page in ask(port, "/save", polled.ballot("Cy", ["Ann"])).text, opened(port, polled, "Cy"):
        assert "still counts Colleagues Flo This ballot does not ask" in section(page, "carried")


def test_an_earlier_answer_keeps_its_ties_and_shows_after_closing_but_not_beside_published_teams(port):
    polled = Polled(edits.with_table(tiny(), "chief", [[1, 2, 3, 4], [3, 1, 1, 0]]), closes_at=in_days(-1))
    places = re.findall(r'<li value="(\d)">(\w+)', opened(port, polled, "Bob"))
    assert places == [("1", "Di"), ("1", "Ed"), ("3", "Cy")]
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    assert section(opened(port, polled, "Bob"), "carried") is None


def test_a_small_depot_is_not_asked_for_more_names_than_it_has(port):
    polled = Polled(fewest=3, most=8, most_never=1)
    assert "Tap 2 names" in opened(port, polled, "Cy")
    lists = (["Ann"], []), (["Ann", "Bob"], []), (["Ann"], ["Bob"])
    assert [ask(port, "/save", polled.ballot("Cy", *each)).status for each in lists] == [422, 200, 200]


def test_after_the_closing_time_nothing_is_saved_until_the_round_is_extended(port):
    polled = Polled(closes_at=in_days(-0.001))
    page, reply = opened(port, polled, "Cy"), ask(port, "/save", polled.ballot("Cy", ["Ann"]))
    assert section(page, "ballot") is None
    assert "has closed" in section(page, "closed")
    assert reply.status == 422
    assert polled.round.ballots == {}
    polled.set_terms()
    assert ask(port, "/save", polled.ballot("Cy", ["Ann"])).status == 200


def test_a_published_plan_shows_each_person_their_own_place_and_no_ranks(port):
    polled = Polled(tiny(team_size=Size(1, 1), rules=(Rule("absent", "Flo"),)))
    ask(port, "/save", polled.ballot("Cy", ["Bob", "Ann"]))
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(polled.session.depot)))
    pages = {name: opened(port, polled, name) for name in ("Ann", "Cy", "Ed", "Di", "Flo")}
    teams = {name: section(page, "team").split(" Published ")[0] for name, page in pages.items()}
    assert teams["Ann"] == teams["Cy"] == "Your crew Chief steward Ann Stewards Cy"
    assert teams["Ed"] == "Your crew Chief steward Bob Stewards Ed"
    assert "in the reserve" in teams["Di"]
    assert "not in a crew" in teams["Flo"]
    assert "Bob" not in pages["Cy"]
    rounds.withdraw(polled.path, polled.id)
    assert section(opened(port, polled, "Cy"), "team") is None


@pytest.mark.parametrize(
    ("language", "heading"), [("en", "Your crew is being rearranged"), ("zh", "您的乘务班组正在调整")]
)
def test_the_stewards_of_a_chief_who_has_left_are_told_to_expect_a_new_crew(port, language, heading):
    polled = Polled(language=language)
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    polled.session.restaff(staffing.remove(tiny(), [("chief", "Ann")]), "the removal")
    assert section(opened(port, polled, "Cy"), "team").startswith(heading)
    assert "Bob" in section(opened(port, polled, "Ed"), "team")


def test_each_request_has_its_own_language(port):
    depot = Depot.from_people([Person("chief", "王芳", "1042"), Person("steward", "陈静", "2210")])
    chinese, english = Polled(depot, language="zh", zone="Asia/Shanghai"), Polled(depot)
    chinese.set_terms(language="zh", zone="Asia/Shanghai", closes_at=in_days(800).replace(hour=10, minute=0))
    assert re.search("列车员 · 工号 2210.*哪些列车长.*日 周. 18:00", opened(port, chinese, "陈静"), re.DOTALL)
    assert "Steward · Staff number 2210" in opened(port, english, "陈静")
    assert "请至少选择" in ask(port, "/save", chinese.ballot("陈静", [])).text
    assert "<title>乘务班组" in ask(port, "/", Accept_Language="fr, zh-CN;q=0.9, en;q=0.8").text
    assert "<title>Crew ballot" in ask(port, "/").text


def test_names_stay_text(port):
    polled = Polled(awkward())
    polled.session.rename_depot("<i>North</i>")
    page = ask(port, "/save", polled.ballot("<b>王芳</b>", ["<i>Al</i>"])).text
    assert "<i>" not in page
    assert "<b>王芳" not in page
    assert "<i>Al</i>" in section(page, "receipt")


def large_and_chinese(stewards, chiefs):
    """Names of three characters with long pinyin."""
    names = map("".join, itertools.product("张黄庄梁江常程蒋强", "双长光湘祥香春川庆", "强翔霜琼亮芳良香晶"))
    sides = ["chief"] * chiefs + ["steward"] * stewards
    return Depot.from_people([Person(side, next(names), f"{20240000 + at}") for at, side in enumerate(sides)])


@pytest.mark.parametrize("side", ["chief", "steward"])
@pytest.mark.parametrize(("build", "language"), [(large, "en"), (large_and_chinese, "zh")])
def test_all_that_a_phone_loads_for_450_stewards_and_150_chiefs_is_under_100_kb(port, build, language, side):
    depot = build(450, 150)
    depot = edits.with_list(depot, "chief", depot.chiefs[0], depot.stewards, [])
    depot = edits.with_list(depot, "steward", depot.stewards[0], depot.chiefs, [])
    polled = Polled(depot, asks_colleagues=True, most_never=1, language=language)
    name = depot.people(side)[0]
    files = [f"/static/{file.name}" for file in Path(app.__file__).with_name("static").iterdir()]
    replies = [ask(port, "/open", {"code": polled.code(name)}), *(ask(port, path) for path in ["/", *files])]
    assert {reply.status for reply in replies} == {200}
    assert sum(len(reply.text.encode()) for reply in replies) < 100_000


def test_the_longest_allowed_ballot_fits_the_limit_on_requests(port):
    polled = Polled(large(2 * MOST_NAMES), most=MOST_NAMES, most_never=MOST_NAMES)
    names = polled.session.depot.stewards
    assert ask(port, "/save", polled.ballot("Ann Featherstone 0", names[:MOST_NAMES], names[MOST_NAMES:])).status == 200


def test_every_reply_is_kept_out_of_caches_and_under_the_policy(port):
    asked = [("/", None), ("/static/page.js", None), ("/preferences", None), ("/open", {"code": Polled().code("Cy")})]
    replies = [ask(port, *each) for each in asked]
    assert [reply.status for reply in replies] == [200, 200, 404, 200]
    for reply in replies:
        policy = reply.headers["Content-Security-Policy"]
        assert reply.headers["Cache-Control"] == "no-store"
        assert reply.headers["Referrer-Policy"] == "no-referrer"
        assert policy.startswith("default-src 'none'")
        assert "unsafe" not in policy


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 400),
        (b"\xff\xfe\x00", 400),
        (b"[" * 4000, 400),
        (b'{"code": 7, "choices": [], "never": []}', 400),
        (b'{"code": "CODE"}', 400),
        (b'{"code": "CODE", "choices": [[]], "never": []}', 400),
        (b'{"code": "CODE", "choices": "ab", "never": []}', 400),
        (b'{"code": "CODE", "choices": [], "never": [], "colleagues": "ab"}', 400),
        (b'{"code": "CODE", "choices": [], "never": [], "colleagues": [[]]}', 400),
        (b'{"code": "\\ud800", "choices": [], "never": []}', 404),
        (b" " * (app.MOST_BYTES + 1), 413),
    ],
    ids=range(11),
)
def test_what_is_not_a_ballot_is_turned_away(port, body, status):
    polled = Polled(fewest=0)
    assert ask(port, "/save", body.replace(b"CODE", polled.code("Cy").encode())).status == status
    assert polled.round.ballots == {}


def test_wrong_codes_slow_an_address_down_but_never_shut_out_a_right_one(port, monkeypatch):
    held = []

    async def hold(seconds):
        held.append(seconds)

    monkeypatch.setattr(app, "sleep", hold)
    polled = Polled()
    statuses = [ask(port, "/open", {"code": codes.new_code()}).status for _ in range(wrong_codes.ALLOWANCE + 2)]
    assert statuses == [404] * wrong_codes.ALLOWANCE + [429] * 2
    assert len(held) == 2
    assert ask(port, "/save", polled.ballot("Cy", ["Ann"])).status == 200
    assert len(held) == 3
    assert ask(port, "/open", {"code": "x"}, X_Forwarded_For="192.0.2.7").status == 404


def test_wrong_codes_are_forgotten():
    now = [0.0]
    counted = wrong_codes.WrongCodes(lambda: now[0])
    for _ in range(wrong_codes.ALLOWANCE):
        counted.record("a")
    assert counted.are_too_many("a")
    now[0] += wrong_codes.WINDOW_SECONDS
    assert not counted.are_too_many("a")


@pytest.mark.skipif(sys.platform == "win32", reason="Making a symbolic link needs a privilege on Windows.")
def test_a_save_that_cannot_be_committed_gets_no_receipt(port, caplog):
    polled = Polled()
    ballot = polled.ballot("Cy", ["Ann"])
    blocked_journal = polled.path.with_name(f"{polled.path.name}-journal")
    blocked_journal.symlink_to(polled.path.parent / "no such folder" / "journal")
    reply = ask(port, "/save", ballot)
    blocked_journal.unlink()
    assert reply.status == 503
    assert "receipt" not in reply.text
    assert polled.round.ballots == {}
    assert "cannot use" in caplog.text
    assert ballot["code"] not in caplog.text


def test_a_box_with_no_store_makes_none(port, home):
    assert ask(port, "/save", {"code": codes.new_code(), "choices": [], "never": []}).status == 404
    assert not (home / "depots.sqlite3").exists()
