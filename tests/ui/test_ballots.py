import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from crewmatch import Depot, Rule, Settings, Size, solve
from crewmatch.ballots import addresses, server
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model import edits, staffing
from crewmatch.model.plan import plan_from_roster
from crewmatch.store import box, rounds
from crewmatch.store.connection import default_path
from crewmatch.ui import access, language
from crewmatch.workflow import publishing, round_status
from tests.ballots.box import ask, free_port
from tests.ballots.depot import Polled
from tests.depots import awkward, tiny
from tests.ui.visitor import Visitor
from tests.workflow.voting import cast


@pytest.fixture
def at_the_server(monkeypatch):
    """A second loopback address stands in for the local network."""
    monkeypatch.setattr(access, "is_at_the_server", lambda: True)
    monkeypatch.setattr(addresses, "local_network", lambda: ["127.0.0.2"])
    yield
    server.stop(default_path())


def manager_of(polled, **options):
    return Visitor(link={"depot": polled.id}, **options).open("preferences", "Ballots")


def buttons(visitor):
    return [button.label for button in visitor.app.button]


def tick(visitor, words):
    return next(each for each in visitor.app.checkbox if words in each.label)


def test_a_round_opens_on_the_default_terms_and_nothing_listens_yet(visitor):
    visitor.open("preferences", "Ballots").find("text_input", "Name of the depot").set_value("North depot")
    assert visitor.click("Open the round").session.workspace.name == "North depot"
    opened = round_status.load(visitor.session).round
    terms = opened.terms
    assert terms.fewest == 3
    assert terms.most == 8
    assert terms.most_never == 0
    assert terms.language == "en"
    assert terms.way == "phones"
    assert not terms.asks_colleagues
    assert len(set(opened.codes.values())) == 32
    assert terms.is_open
    assert not box.is_running(default_path())
    assert "the ballot box is off" in visitor.open("solve").text


@writing_for(Audience("zh"))  # AppTest formats options on this thread
def test_a_round_opens_in_the_managers_language_and_closes_by_the_clock_that_the_page_shows(monkeypatch):
    monkeypatch.setattr(language, "_zone", lambda: ZoneInfo("Asia/Shanghai"))
    visitor = Visitor(link={"example": "small", "lang": "zh"}).open("preferences", "Ballots")
    visitor.find("date_time_input", "截止时间").set_value(datetime(year := datetime.now().year + 1, 3, 5, 7, 30))
    terms = round_status.load(visitor.click("开始本轮填报").session).round.terms
    assert terms.language == "zh"
    assert terms.zone == "Asia/Shanghai"
    assert terms.closes_at == datetime(year, 3, 4, 23, 30, tzinfo=UTC)
    assert re.search(f"{year}年3月5日 周. 07:30 截止", visitor.text)


def test_impossible_terms_are_explained_and_open_nothing(visitor):
    visitor.open("preferences", "Ballots").find("number_input", "Fewest names").set_value(9)
    assert "more than the most" in visitor.click("Open the round").text
    visitor.find("number_input", "Fewest names").set_value(2)
    visitor.app.datetime_input[0].set_value(datetime.now() - timedelta(days=2))
    assert "has passed" in visitor.click("Open the round").text
    assert round_status.load(visitor.session) is None


def test_closing_reopening_and_starting_over():
    polled = Polled()
    cast(polled, "Cy", "Bob")
    visitor, codes = manager_of(polled).click("Close now"), polled.round.codes
    assert not polled.round.terms.is_open
    assert "1 ballot not yet taken in would be lost" in visitor.text
    visitor.click("Reopen the round")
    assert polled.round.terms.is_open
    assert polled.round.codes == codes
    assert len(polled.round.ballots) == 1
    visitor.click("take_in").click("Close now").click("Only erase this round").click("Open the round")
    assert polled.round.ballots == {}
    assert set(polled.round.codes.values()) & set(codes.values()) == set()
    assert visitor.session.depot.by_stewards.in_order(0) == [1]
    assert visitor.find("button", "undo").disabled


def test_who_has_answered_and_taking_in_with_one_click_and_undo():
    polled = Polled(awkward())
    cast(polled, "a*b*", "+Jo & Co")
    visitor = manager_of(polled)
    assert "This replaces the typed or earlier answers of a*b*." in visitor.text
    assert set(visitor.app.code[0].value.splitlines()) == {*awkward().chiefs, *awkward().stewards} - {"a*b*"}
    cast(polled, "007", "+Jo & Co")  # after the page was drawn
    assert "in place of the typed or earlier answers of a*b*." in visitor.click("Take in 1 new ballot").text
    assert visitor.session.depot == edits.with_list(awkward(), "steward", "a*b*", ["+Jo & Co"], [])
    assert "Take in 2 new ballots" in buttons(visitor.click("undo"))
    assert visitor.session.depot == awkward()
    assert "Take in 2 new ballots" in buttons(visitor.open("solve"))


def test_a_ballot_that_an_upload_overwrote_is_pointed_out_and_can_be_used_again():
    polled = Polled()
    cast(polled, "Cy", "Bob")
    visitor = manager_of(polled).click("take_in")
    taken_in = visitor.session.depot
    assert "not as on the ballot" not in visitor.text
    visitor.session.edit(tiny(), "the upload")
    assert "not as on the ballot: Cy." in visitor.run().text
    assert visitor.click("Use their ballots again").session.depot == taken_in


def test_one_persons_code_is_reissued_and_their_trial_discarded():
    polled = Polled()
    cast(polled, "Cy", "Bob")
    before = polled.round.codes
    visitor = manager_of(polled).set("selectbox", "voter", ("steward", "Cy")).click("Replace their code")
    assert [person for person, code in polled.round.codes.items() if code != before[person]] == polled.ids("Cy")
    visitor.click("take_in").click("Discard it for good")
    assert polled.round.ballots == {}
    assert visitor.session.depot.silent("steward") == ["Cy"]


def test_discarding_a_ballot_that_was_not_taken_in_keeps_the_typed_answer():
    polled = Polled()
    cast(polled, "Cy", "Bob")
    visitor = manager_of(polled).set("selectbox", "voter", ("steward", "Cy")).click("Discard it for good")
    assert polled.round.ballots == {}
    assert visitor.session.depot == tiny()


def test_the_next_round_keeps_the_terms_but_not_the_teams_and_may_clear_the_answers():
    polled = Polled(language="zh", most_never=2)
    cast(polled, "Cy", "Bob")
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    ended, visitor = polled.round, manager_of(polled)
    tick(visitor, "Clear the 6 answers").check()
    depot, opened = visitor.click("Erase it and open the next").session.depot, polled.round
    assert opened.terms.is_open
    assert opened.terms.language == "zh"
    assert opened.terms.most_never == 2
    assert opened.published is None
    assert opened.ballots == {}
    assert set(opened.codes.values()) & set(ended.codes.values()) == set()
    assert depot.silent("chief") == ["Ann", "Bob"]
    assert visitor.click("undo").session.depot == tiny()


def after_a_round_in_which_di_and_flo_missed_out(**depot):
    polled = Polled(tiny(team_size=Size(1, 1), **depot))
    plan = plan_from_roster(polled.session.depot, Settings(), {"Cy": "Ann", "Ed": "Bob"}, "roster")
    publishing.publish(polled.session, polled.session.add_plan("Spring", plan))
    return polled


def test_one_tick_gives_priority_to_those_without_a_wish_who_are_still_here():
    polled = after_a_round_in_which_di_and_flo_missed_out()
    polled.session.restaff(staffing.remove(polled.session.depot, [("steward", "Flo")]), "the removal")
    visitor = manager_of(polled)
    tick(visitor, "the one person who got no wish in Spring").check()
    assert visitor.click("Erase it and open the next").session.depot.with_priority == {("steward", "Di")}


@pytest.mark.parametrize("is_asked", [False, True])
def test_a_later_round_inherits_priority_only_if_asked(is_asked):
    visitor = manager_of(after_a_round_in_which_di_and_flo_missed_out(rules=(Rule("priority", "Cy"),)))
    if is_asked:
        tick(visitor, "Keep the priority").check()
    assert bool(visitor.click("Erase it and open the next").session.depot.with_priority) == is_asked


def test_priority_that_was_given_for_next_time_stays_when_the_round_opens():
    polled = after_a_round_in_which_di_and_flo_missed_out(rules=(Rule("priority", "Cy"),))
    polled.session.edit(edits.with_priority(polled.session.depot, [("steward", "Di")]), "the priority")
    patched = solve(polled.session.depot, previous=polled.session.plans[-1].plan.roster)
    polled.session.add_plan("A replan does not use it up", patched, show=False)
    assert manager_of(polled).click("Erase it and open the next").session.depot.with_priority == {("steward", "Di")}


def test_a_round_on_paper_needs_no_box(visitor, at_the_server):
    visitor.open("preferences", "Ballots").find("radio", "How staff answer").set_value("paper")
    assert "Type them in" in buttons(visitor.click("Open the round"))
    assert "Paper forms" in [each.proto.label for each in visitor.app.get("download_button")]
    assert "ballot box" not in visitor.text
    assert "box is off" not in visitor.open("start").text


def test_a_box_that_was_left_on_can_be_stopped_in_a_round_on_paper(at_the_server):
    visitor = manager_of(Polled()).set("number_input", "box_port", free_port()).click("Start the ballot box")
    visitor.find("radio", "How staff answer").set_value("paper")
    assert "still on" in visitor.click("Save").text
    visitor.click("Stop the box")
    assert not box.is_running(default_path())


@pytest.mark.parametrize("is_asked", [False, True])
def test_the_lists_have_a_column_for_colleagues_if_the_forms_ask_for_them(is_asked):
    visitor = Visitor(Depot.from_names(["Ann"], ["Cy", "Di"])).open("preferences", "Ballots")
    tick(visitor, "colleagues").set_value(is_asked)
    assert visitor.click("Open the round").open("preferences", "Rankings").board["usesColleagues"] == is_asked


def test_the_box_starts_from_the_tab_for_this_computer_or_the_network(at_the_server):
    polled, port = Polled(), free_port()
    visitor = manager_of(polled).set("number_input", "box_port", port).click("Start the ballot box")
    link = visitor.app.get("link_button")[0].proto.url
    assert link.startswith(f"http://127.0.0.1:{port}/#")
    assert ask(port, "/open", {"code": link}).status == 200
    assert link.endswith(polled.code("Flo")[-4:])
    assert "opens the real one of Flo" in visitor.text
    visitor.click("Stop the box")
    with pytest.raises(ConnectionRefusedError):
        ask(port, "/")
    visitor.set("radio", "box_address", "127.0.0.2").click("Start the ballot box")
    assert box.is_running(polled.path)
    assert box.last_site(polled.path).url == f"http://127.0.0.2:{port}"


def test_start_leads_to_an_open_round_whose_box_is_off(at_the_server):
    polled, off = Polled(), "Ballots are open for **North depot**, but the ballot box is off"
    visitor = Visitor()
    assert off in visitor.text
    assert "Start the ballot box" in buttons(visitor.click("Go to Ballots"))
    assert visitor.session.workspace.id == polled.id
    assert not box.is_running(polled.path)
    server.start(polled.path, addresses.site_at("127.0.0.1", free_port()))
    assert off not in Visitor().text
    server.stop(polled.path)
    rounds.close(polled.path, polled.id)
    assert off not in Visitor().text


def test_start_says_that_published_teams_cannot_be_looked_up_while_the_box_is_off(at_the_server):
    polled = Polled()
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    assert "Teams are published for **North depot**, but the ballot box is off" in Visitor().text


def test_a_shared_computer_gets_no_link_with_a_code_and_no_advice_about_phones(at_the_server):
    polled, port = Polled(way="computer"), free_port()
    visitor = manager_of(polled).set("number_input", "box_port", port).click("Start the ballot box")
    assert [button.proto.url for button in visitor.app.get("link_button")] == [f"http://127.0.0.1:{port}"]
    assert "For phones" not in visitor.text
    assert "read every answer" in visitor.text


def test_start_names_no_open_round_to_a_visitor_without_its_link(monkeypatch):
    monkeypatch.setattr(access, "is_at_the_server", lambda: False)
    polled = Polled()
    assert "North depot" not in Visitor().text
    assert "Ballots are open for **North depot**" in Visitor(link={"depot": polled.id}).text


def test_a_remote_visitor_cannot_change_what_listens(at_the_server, monkeypatch):
    polled = Polled()
    starting = manager_of(polled).set("number_input", "box_port", free_port())
    monkeypatch.setattr(access, "is_at_the_server", lambda: False)
    assert "only at the server's own computer" in starting.click("Start the ballot box").text
    assert "Start the ballot box" not in buttons(starting)
    assert not box.is_running(polled.path)
    server.start(polled.path, addresses.site_at("127.0.0.1", free_port()))
    assert "Stop the box" not in buttons(starting.run())


def test_publishing_closes_the_round_and_a_replan_asks_to_be_published_too():
    polled = Polled()
    visitor = manager_of(polled).open("solve").click("solve").open("teams").click("Publish this plan")
    ann, cy, di = polled.ids("Ann", "Cy", "Di")
    assert polled.round.published.teams[ann] == {cy, di}
    assert not polled.round.terms.is_open
    assert "do not show the current plan" not in visitor.open("what-if").text

    session = visitor.session
    session.edit(edits.add_rules(session.depot, [Rule("absent", "Di")]), "the absence")
    session.mark_current(session.add_plan("Next week", solve(session.depot)).id)
    assert "do not show the current plan" in visitor.run().text
    visitor.click("Publish this plan")
    assert polled.round.published.chief_of(di) is None


def test_what_if_publishes_the_plan_on_screen_and_names_it():
    polled = Polled()
    session = polled.session
    publishing.publish(session, session.add_plan("Spring", solve(tiny())))
    session.mark_current(session.add_plan("Summer", solve(tiny(team_size=Size(1, 1)))).id)
    visitor = manager_of(polled).open("what-if", "Replan").set("multiselect", "away", ["Cy (steward)"]).click("Replan")
    assert "neither the current plan nor this one, Replan without Cy." in visitor.text
    assert "**Replan without Cy**\nEach person's link will show" in visitor.text
    visitor.click("Publish this plan")
    published = polled.round.published
    assert published.name == "Replan without Cy"
    assert published.chief_of(*polled.ids("Cy")) is None


def test_a_tab_that_is_behind_publishes_nothing():
    polled = Polled()
    polled.session.mark_current(polled.session.add_plan("Spring", solve(tiny())).id)
    cast(polled, "Ann", "Cy")
    behind = manager_of(polled)
    polled.session.restaff(staffing.remove(tiny(), [("chief", "Ann")]), "the removal")
    assert "nothing was done" in behind.click("Publish this plan").text
    assert polled.round.published is None
    assert polled.round.terms.is_open
    assert "Not counted: 1 ballot" in behind.text


def published_and_then_left(who):
    polled = Polled()
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    polled.session.restaff(staffing.remove(tiny(), [who]), "the removal")
    return polled


def test_published_teams_that_lose_a_chief_say_so_until_a_replan_is_published(monkeypatch):
    monkeypatch.setattr(box, "is_running", lambda _: True)
    polled = published_and_then_left(("chief", "Ann"))
    visitor = manager_of(polled)
    assert "lost a chief, which leaves Cy and Di without a crew. Replan on What-if" in visitor.text
    assert "current plan" not in visitor.text
    assert "Publish this plan" not in buttons(visitor)
    assert "lost a chief" in visitor.open("staff").text
    assert "Replan, and publish again" in visitor.open("what-if", "Replan").text
    assert "Publish this plan, Replan, in their place" in visitor.click("Replan").text
    assert "lost a chief" not in visitor.click("Publish this plan").text
    assert [polled.round.published.chief_of(*polled.ids("Cy"))] == polled.ids("Bob")


def test_a_staff_list_without_a_published_chief_warns_before_it_is_used():
    polled = Polled()
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    staff = "Name,Role\nAnn,Chief\nBob,Chief\nCy,Steward\nDi,Steward\nEd,Steward\n"
    for content, is_warned in (staff, False), (staff.replace("Ann,Chief\n", ""), True):
        text = manager_of(polled).open("staff", "Upload").upload(0, "june.csv", content).text
        assert ("would lose Ann as chief" in text) == is_warned


def test_the_links_still_show_the_current_plan_when_a_steward_leaves():
    text = manager_of(published_and_then_left(("steward", "Cy"))).text
    assert "The links show the teams of **Spring**." in text
    assert "current plan" not in text


def test_a_published_round_asks_for_the_box_to_stay_on_and_not_for_slips_to_be_handed_out():
    polled = Polled()
    visitor = manager_of(polled)
    assert "1. Hand out the slips" in visitor.text
    publishing.publish(polled.session, polled.session.add_plan("Spring", solve(tiny())))
    assert "Hand out" not in visitor.run().text
    assert "1. Keep the ballot box on" in visitor.text
    assert "as they arrive" not in visitor.text


def test_whether_a_round_asks_for_colleagues_is_known_without_reading_its_ballots(monkeypatch):
    polled = Polled(asks_colleagues=True)
    monkeypatch.delattr(rounds, "read")
    assert round_status.asks_for_colleagues(polled.session)
