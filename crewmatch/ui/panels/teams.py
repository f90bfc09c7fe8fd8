"""Draws the parts of the Teams page around the board: who got no wish, the downloads and the checks."""

from functools import partial

import streamlit as st

from crewmatch.analysis import summary, wishes
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.rule_outcomes import RuleOutcome, rule_outcomes
from crewmatch.exports import cards, excel, report, text
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.ui import widgets
from crewmatch.ui.panels.convergence import comparable_runs
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow import plan_list
from crewmatch.workflow.session import DepotSession

_PER_PAGE = 60
_MOST_MISSED = 5_000
_MOST_RUNS_IN_REPORT = 3
_OUTCOME_ICONS = {
    RuleOutcome.MET: ":green[:material/check:]",
    RuleOutcome.BROKEN: ":red[:material/close:]",
    RuleOutcome.SET_ASIDE: ":material/pause:",
}


def show_without_wish(plan: Plan) -> None:
    """List who got none of their wishes, if most lists are short. On long ones a sixth choice is no hardship."""
    if not lists_are_mostly_short(plan.depot) or not plan.without_wish:
        return
    counts = [words.count(len(names), side) for side, names in plan.audit.without_wish.items() if names]
    with st.expander(f"Without a wish: {words.listing(counts[::-1])}"):
        without_wish_table(plan, "unwished")


def without_wish_table(plan: Plan, key: str) -> None:
    """Draw a page of the people who got none of their wishes."""
    st.html(cards.STYLE + cards.without_wish_table(widgets.paginate(wishes.without_wish(plan), _PER_PAGE, key)))


def download_menu(session: DepotSession, plan: Plan, staff_language: str) -> None:
    """Draw the menu of a plan's files: the notice-board sheet, reports, Excel and CSV."""
    title, today = session.workspace.name, plan_list.todays_roster(session.workspace, plan)
    runs = {name: named.plan for name, named in list(comparable_runs(session, plan).items())[:_MOST_RUNS_IN_REPORT]}
    rivals = [
        (named.name, named.plan)
        for named in plan_list.latest_solve(session.workspace)
        if named.plan.depot == plan.depot
    ]
    rivals = [(name, rival) for name, rival in rivals if rival.settings.percent == plan.settings.percent]
    context = report.ReportContext(title, today, rivals, runs)
    public = {
        "Notice-board sheet": ("teams.html", partial(report.team_sheet, plan, title, staff_language)),
        "Report to hand round": ("summary.html", partial(report.report, plan, context, confidential=False)),
    }
    confidential = {
        "Report with ranks": ("report.html", partial(report.report, plan, context)),
        "Excel": ("plan.xlsx", partial(excel.plan_workbook, plan, today)),
        "CSV": ("plan.csv", partial(text.plan_csv, plan)),
    }
    with st.popover("Download", icon=":material/download:"):
        for caption, files in (
            ("With nobody's ranks", public),
            ("Confidential: these show people's choices", confidential),
        ):
            st.caption(caption)
            for label, (name, build) in files.items():
                widgets.download_button(label, name, build, name, width="stretch")


def show_checks(plan: Plan) -> None:
    """Draw a plan's missed matches, which rules it meets, and how it was made."""
    missed = st.expander(f"Missed matches ({plan.blocking_pairs:,})", key="missed", on_change="rerun")
    if missed.open:
        with missed:
            if not plan.blocking_pairs:
                st.markdown("No steward and chief would both rather work together. The plan is stable.")
            sentences = summary.missed_matches(plan, _MOST_MISSED)
            st.markdown(bullets(list(widgets.paginate(sentences, 25, "missed_page"))))
            if plan.blocking_pairs > _MOST_MISSED:
                st.caption(f"These are the first {_MOST_MISSED:,}.")
    if rules := rule_outcomes(plan):
        met = sum(outcome is RuleOutcome.MET for _, outcome in rules)
        with st.expander(f"Rules ({met} of {len(rules)} met)"):
            lines = (f"{_OUTCOME_ICONS[outcome]} {outcome.value}: {plain(str(rule))}" for rule, outcome in rules)
            st.markdown("  \n".join(lines))
    with st.expander("How this plan was made" + (f" ({words.count(len(plan.notes), 'note')})" if plan.notes else "")):
        made = [f"{name}: {value}" for name, value in summary.settings_used(plan).items()]
        st.markdown(bullets([*plan.notes, *made, f"Time: {plan.seconds:.2f} s"]))
