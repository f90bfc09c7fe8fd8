"""A plan's teams, checks and downloads."""

from functools import partial

import streamlit as st

from crewmatch.analysis import summary, wishes
from crewmatch.analysis.lists import mostly_short
from crewmatch.exports import cards, excel, report, text
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.ui import shelf, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.panels.convergence import comparable_runs
from crewmatch.ui.text import bullets, plain

_PER_PAGE = 60
_MOST_MISSED = 5_000


def without_wish(plan: Plan) -> None:
    """Only where most lists are short. On long ones a sixth choice is no hardship."""
    if not mostly_short(plan.depot) or not plan.without_wish:
        return
    counts = [words.count(len(names), side) for side, names in plan.audit.without_wish.items() if names]
    with st.expander(f"Without a wish: {words.listing(counts[::-1])}"):
        unwished_table(plan, "unwished")


def unwished_table(plan: Plan, key: str) -> None:
    st.html(cards.STYLE + cards.unwished_table(widgets.page_of(wishes.without_wish(plan), _PER_PAGE, key)))


def find_person(plan: Plan) -> tuple[str, str] | None:
    """The person's name, and their chief, which is empty for the reserve."""
    people = {f"{chief} (chief)": ("", chief) for chief in plan.teams}
    people |= {steward: (steward, chief or "") for steward, chief in plan.roster.items()}
    picked = st.selectbox(
        "Find a person",
        list(people),
        index=None,
        placeholder="Find a person",
        label_visibility="collapsed",
        icon=":material/search:",
        key="find",
    )
    return people.get(picked or "")


def downloads(desk: Desk, plan: Plan) -> None:
    title, today = desk.workspace.name, shelf.today(desk.workspace, plan)
    runs = {name: named.plan for name, named in list(comparable_runs(desk, plan).items())[:3]}
    widgets.download("Report", "report.html", partial(report.report, plan, title, runs, today), "report")
    widgets.download("Notice-board sheet", "teams.html", partial(report.team_sheet, plan, title), "sheet")
    widgets.download("Excel", "plan.xlsx", partial(excel.plan_workbook, plan, today), "excel")
    widgets.download("CSV", "plan.csv", partial(text.plan_csv, plan), "csv")


def team_cards(plan: Plan, found: tuple[str, str] | None) -> None:
    teams = wishes.seats_by_team(plan)
    if found:
        steward, chief = found
        shown, reserve = [chief] * bool(chief), [] if chief else plan.reserve
    else:
        steward, shown = "", list(widgets.page_of(list(teams), _PER_PAGE, "teams"))
        reserve = plan.reserve if shown[-1] == list(teams)[-1] else []
    st.html(cards.STYLE + cards.team_cards(plan, {chief: teams[chief] for chief in shown}, reserve, found=steward))
    if steward:
        st.session_state["asker_wanted"] = steward
        widgets.go("what-if", plain(f"Why did {steward} not get a higher choice?"), tab="Why not?")


def checks(plan: Plan) -> None:
    missed = st.expander(f"Missed matches ({plan.blocking_pairs:,})", key="missed", on_change="rerun")
    if missed.open:
        with missed:
            if not plan.blocking_pairs:
                st.markdown("No steward and chief would both rather work together. The plan is stable.")
            sentences = summary.missed_matches(plan, _MOST_MISSED)
            st.markdown(bullets(list(widgets.page_of(sentences, 25, "missed_page"))))
            if plan.blocking_pairs > _MOST_MISSED:
                st.caption(f"These are the first {_MOST_MISSED:,}.")
    if rules := summary.rule_checks(plan):
        met = sum(outcome == "Met" for _, outcome in rules)
        with st.expander(f"Rules ({met} of {len(rules)} met)"):
            marks = {
                "Met": ":green[:material/check:]",
                "Broken": ":red[:material/close:]",
                "Set aside": ":material/pause:",
            }
            st.markdown("  \n".join(f"{marks[outcome]} {outcome}: {plain(rule)}" for rule, outcome in rules))
    with st.expander("How this plan was made" + (f" ({words.count(len(plan.notes), 'note')})" if plan.notes else "")):
        made = [f"{name}: {value}" for name, value in summary.settings_used(plan).items()]
        st.markdown(bullets([*plan.notes, *made, f"Time: {plan.seconds:.2f} s"]))
