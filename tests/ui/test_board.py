import json

from crewmatch import Rule, Size
from crewmatch.examples import EXAMPLES
from crewmatch.languages import pinyin
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model import edits
from tests.analysis.test_cover import DEPOT
from tests.depots import rename, tiny
from tests.ui.visitor import Visitor

SWAP = {"kind": "swap", "who": "Di", "target": "Flo"}


def on_the_board(depot):
    return Visitor(depot).open("teams").click("Solve")


def act(visitor, action):
    """AppTest cannot play the component, so this hands over what its script would send."""
    visitor.app.session_state["on_the_board"].handle_action(action)
    return visitor.run()


def pick(visitor, label):
    return visitor.set("selectbox", "find", label)


def test_a_pick_shows_each_teams_rank_and_what_a_change_would_do():
    visitor = pick(on_the_board(tiny(rules=(Rule("forbid", "Ed", "Ann"),))), "Di (steward)")
    own, bobs, _ = visitor.board["hints"]
    assert own is None
    assert bobs["rank"] == "2nd choice"
    assert bobs["move"]["kind"] == "against"
    assert [(swap["text"], swap["title"]) for swap in bobs["swaps"]] == [
        ("swap: against a rule", "Ed must not be in Ann's team"),
        ("swap: worse", ""),
    ]
    assert "is with Ann (1st choice)" in visitor.text


def test_a_draft_gathers_undoes_and_changes_nothing_until_it_is_kept():
    visitor = act(on_the_board(tiny()), SWAP)
    assert "Rank total 6 → 7" in visitor.text
    assert "Proved" not in visitor.text
    pick(visitor, "Cy (steward)").click("Pin").click("Absent").click("Undo").open("solve").open("teams")
    assert "Draft, 2 changes" in visitor.text
    assert visitor.session.depot == tiny()
    kept = Visitor(link=visitor.click("Keep as a plan").link).session
    assert kept.shown.plan.teams["Ann"] == ["Cy", "Flo"]
    assert kept.depot.rules == (Rule("pin", "Cy", "Ann"),)
    assert "Changed by hand, so not claimed" in visitor.text


def test_a_draft_survives_a_refresh_even_on_a_plan_that_was_only_shown():
    visitor = on_the_board(tiny()).set("selectbox", "Plan", "Stable")
    pick(act(visitor, SWAP), "Cy (steward)").click("Pin")
    again = Visitor(link=visitor.link).open("teams")
    assert again.find("selectbox", "Plan").value == "Stable"
    assert "Draft, 2 changes" in again.text
    assert again.board["cards"] == pick(visitor, None).board["cards"]
    assert "Draft, 1 change." in again.click("Undo").text
    again.click("Discard")
    assert "Draft" not in Visitor(link=visitor.link).open("teams").text


def test_what_the_browser_asks_too_late_is_passed_over():
    visitor = on_the_board(tiny())
    for late in {**SWAP, "target": "Cy"}, {**SWAP, "who": "Zed"}, {"kind": "move", "who": "Di", "target": "Zed"}, {}:
        assert "Draft" not in act(visitor, late).text


def test_pins_are_improved_around_and_a_clash_keeps_the_draft():
    visitor = act(on_the_board(tiny()), {"kind": "move", "who": "Cy", "target": "Bob"})
    assert "should have 2" in visitor.text
    plan = visitor.click("Pin these and improve the rest").session.shown.plan
    assert plan.teams["Bob"] == ["Cy", "Ed"]
    assert plan.status == "optimal"
    assert visitor.session.depot.rules == (Rule("pin", "Cy", "Bob"),)
    for name in "Di", "Flo":
        act(visitor, {"kind": "move", "who": name, "target": "Bob"})
    text = visitor.click("Pin these and improve the rest").text
    assert "only 2 seats" in text
    assert "Draft, 2 changes" in text
    assert len(visitor.session.depot.rules) == 1


def test_an_absent_stewards_seat_is_filled_from_the_reserve():
    visitor = pick(on_the_board(DEPOT), "Ed (steward)").click("Absent").click("Fill the gaps with fewest moves")
    assert visitor.session.shown.plan.teams["Bob"] == ["Flo", "Gus"]
    assert visitor.session.depot.absent == {("steward", "Ed")}


def test_an_absent_chiefs_team_is_handed_over_and_comes_back_with_them():
    visitor = pick(on_the_board(DEPOT), "Ann (chief)").click("Absent: hand the team to Lou")
    again = Visitor(link=visitor.link).open("teams")
    assert "Lou takes over the team" in again.text
    assert "Out of date" not in again.text
    assert again.session.depot.sizes["Lou"] == Size(0, 0)
    again.open("what-if", "Replan").set("multiselect", "away", []).click("Replan")
    assert again.session.shown.plan.teams["Ann"] == ["Cy", "Di"]


def test_the_replan_tab_offers_cover_for_an_absent_chief():
    visitor = on_the_board(DEPOT).open("what-if", "Replan").set("multiselect", "away", ["Ann (chief)"])
    hand_over, spread, _ = visitor.app.radio[0].options
    assert "Lou" in hand_over
    assert spread.startswith("Spread over")
    visitor.app.radio[0].set_value("spread")
    text = visitor.run().click("Replan").text
    assert "2 stewards join other teams" in text
    assert "(2 whose chief is away)" in text
    assert "0 moves" not in text


def test_why_not_is_answered_in_the_panel(visitor):
    pick(visitor.click("Solve").open("teams"), "Nadia Adeyemi (steward)")
    next(button for button in visitor.app.button if button.label.startswith("Why not")).click()
    assert "raises the rank total by" in visitor.run().text
    pick(visitor, "Quinn Quist (steward)")
    (fifth,) = visitor.find("selectbox", "why_not_other").options
    assert f"**Why not {fifth}** (5th choice)" in visitor.set("selectbox", "why_not_other", fifth).text


def test_worst_first_and_a_switch_that_sends_no_ranks():
    visitor = on_the_board(EXAMPLES["realistic"].build()).set("toggle", "worst_first", True)
    worst = visitor.board["cards"][1]
    assert "missed" in [person["wish"] for person in (worst["chief"], *worst["seats"])]
    unlucky = visitor.session.shown.plan.audit.without_wish["steward"][0]
    pick(visitor.set("toggle", "hide_ranks", True), f"{unlucky} (steward)")
    sent = json.dumps(visitor.board) + visitor.text
    assert [
        word
        for word in ("d choice", "st choice", "their list", '"missed"', "granted", "Without a wish", "worse", "against")
        if word in sent
    ] == []
    assert "ranks are hidden" in visitor.open("satisfaction", "Every pair").text
    assert (
        "Which was"
        not in visitor.open("what-if", "Compare").set("selectbox", "Compare with", "Stable").app.dataframe[1].value
    )
    assert "missed" not in json.dumps(Visitor(link=visitor.link).open("teams").board)


def test_a_draft_follows_a_renaming_and_is_not_passed_off_as_the_plan():
    visitor = act(on_the_board(tiny()), SWAP)
    visitor.session.restaff(rename(visitor.session.depot, "steward", "Flo", "Flora"), "the renaming")
    assert [seat["name"] for seat in visitor.run().board["cards"][0]["seats"]] == ["Cy", "Flora"]
    assert "Keep or discard that first" in visitor.click("Mark as current").text
    assert "without the draft" in visitor.open("satisfaction").text


def test_cover_that_takes_in_a_draft_counts_the_drafts_moves_and_today_stays_as_it_was():
    visitor = on_the_board(DEPOT).click("Mark as current")
    granted = visitor.find("metric", "Stewards with a wish").value.split()[0]
    pick(act(visitor, {"kind": "swap", "who": "Ed", "target": "Gus"}), "Ann (chief)").click("Absent: spread the team")
    assert "1 other steward moves" in visitor.text
    assert visitor.find("metric", "Stewards with a wish").delta == f"Today: {granted}"


def test_the_verdict_says_how_many_named_nobody():
    assert "named nobody" not in on_the_board(tiny()).text
    assert "1 of 6 people named nobody." in on_the_board(edits.with_list(tiny(), "steward", "Cy", [], [])).text


def test_the_ticks_have_a_key_while_they_are_shown():
    visitor = on_the_board(tiny())
    assert "marks those who got a wish" in visitor.text
    assert "marks those who got a wish" not in visitor.set("toggle", "hide_ranks", True).text


def test_the_search_offers_chinese_names_with_their_pinyin():
    with writing_for(Audience("zh")):
        depot = EXAMPLES["small"].build()
    visitor = on_the_board(depot)
    name = depot.stewards[0]
    assert f"{name} (steward) {' '.join(pinyin.syllables(name))}" in visitor.find("selectbox", "find").options
    assert f"**{name}** is with" in pick(visitor, f"{name} (steward)").text


def test_a_rule_that_is_set_aside_does_not_count_as_unmet():
    visitor = on_the_board(tiny(rules=(Rule("together", "Cy", "Di"), Rule("absent", "Cy", "steward"))))
    assert "Rules (1 of 1 met)" in [each.label for each in visitor.app.expander]
