"""Draws the parts of the Teams page around the board: who got no wish, the downloads and the checks."""

from functools import partial

import streamlit as st

from crewmatch.analysis import summary, wishes
from crewmatch.analysis.figures import counts_wishes
from crewmatch.analysis.rule_outcomes import RuleOutcome, rule_outcomes
from crewmatch.exports import cards, excel, report, text
from crewmatch.languages import tr, tr_plural
from crewmatch.model import edits, words
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES
from crewmatch.ui import opening, widgets
from crewmatch.ui.panels.convergence import comparable_runs
from crewmatch.ui.text import bullets, head_count, plain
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
    """List who got none of their wishes, where wishes are what counts."""
    if not counts_wishes(plan) or not plan.without_wish:
        return
    counts = [head_count(side, len(names)) for side in SIDES[::-1] if (names := plan.audit.without_wish[side])]
    with st.expander(tr("Without a wish: {counts}", counts=words.listing(counts))):
        without_wish_table(plan, "unwished")


def without_wish_table(plan: Plan, key: str) -> None:
    """Draw a page of the people who got none of their wishes, and the button that gives them priority."""
    st.html(cards.STYLE + cards.without_wish_table(widgets.paginate(wishes.without_wish(plan), _PER_PAGE, key)))
    depot = opening.current_session().depot
    people = [(side, name) for side in SIDES for name in plan.audit.without_wish[side] if depot.has(side, name)]
    has_priority = set(depot.marked("priority")) == set(people)
    st.button(
        tr("They have priority next time") if has_priority else tr("Give them priority next time"),
        key=f"{key}_priority",
        disabled=has_priority,
        help=tr(
            "They come first when wishes are scarce, in place of anyone who has priority now. It is listed on Rules."
        ),
        on_click=widgets.edit_depot,
        args=(tr("change of priority"), partial(edits.with_priority, people=people)),
    )


def download_menu(session: DepotSession, plan: Plan, staff_language: str) -> None:
    """Draw the menu of a plan's files: the notice-board sheet, reports, Excel and CSV."""
    title, today = session.workspace.name, plan_list.todays_roster(session.workspace, plan)
    runs = {name: named.plan for name, named in list(comparable_runs(session, plan).items())[:_MOST_RUNS_IN_REPORT]}
    rivals = [
        (named.name, named.plan)
        for named in plan_list.plans_to_choose_from(session.workspace)
        if named.plan.depot == plan.depot
    ]
    rivals = [(name, rival) for name, rival in rivals if rival.settings.percent == plan.settings.percent]
    context = report.ReportContext(title, today, rivals, runs)
    public = {
        tr("Notice-board sheet"): (tr("teams.html"), partial(report.team_sheet, plan, title, staff_language)),
        tr("Report to hand round"): (tr("summary.html"), partial(report.report, plan, context, confidential=False)),
    }
    confidential = {
        tr("Report with ranks"): (tr("report.html"), partial(report.report, plan, context)),
        "Excel": (tr("plan.xlsx"), partial(excel.plan_workbook, plan, today)),
        "CSV": (tr("plan.csv"), partial(text.plan_csv, plan)),
    }
    with st.popover(tr("Download"), icon=":material/download:"):
        for caption, files in (
            (tr("With nobody's ranks"), public),
            (tr("Confidential: these show people's choices"), confidential),
        ):
            st.caption(caption)
            for label, (name, build) in files.items():
                widgets.download_button(label, name, build, name, width="stretch")


def show_checks(plan: Plan) -> None:
    """Draw a plan's missed matches, which rules it meets, and how it was made."""
    missed = st.expander(
        tr("Missed matches ({count})", count=words.figure(plan.blocking_pairs)), key="missed", on_change="rerun"
    )
    if missed.open:
        with missed:
            if not plan.blocking_pairs:
                st.markdown(tr("No steward and chief would both rather work together. The plan is stable."))
            sentences = summary.missed_matches(plan, _MOST_MISSED)
            st.markdown(bullets(list(widgets.paginate(sentences, 25, "missed_page"))))
            if plan.blocking_pairs > _MOST_MISSED:
                st.caption(tr("These are the first {count}.", count=words.figure(_MOST_MISSED)))
    if rules := rule_outcomes(plan):
        met = sum(outcome is RuleOutcome.MET for _, outcome in rules)
        in_force = sum(outcome is not RuleOutcome.SET_ASIDE for _, outcome in rules)
        with st.expander(tr("Rules ({met} of {total} met)", met=met, total=in_force)):
            lines = (
                f"{_OUTCOME_ICONS[outcome]} " + tr("{label}: {value}", label=outcome.label, value=plain(str(rule)))
                for rule, outcome in rules
            )
            st.markdown("  \n".join(lines))
    with_notes = tr_plural(
        "How this plan was made ({count} note)", "How this plan was made ({count} notes)", len(plan.notes)
    )
    with st.expander(with_notes if plan.notes else tr("How this plan was made")):
        proved = list(summary.proved_aim_by_aim(plan)) if summary.has_further_aims(plan) else []
        made = [tr("{label}: {value}", label=name, value=value) for name, value in summary.settings_used(plan).items()]
        st.markdown(
            bullets(
                [
                    *proved,
                    *plan.notes,
                    *made,
                    tr("Rank total: {total}", total=words.figure(plan.objective)),
                    tr("Time: {seconds} s", seconds=words.fixed(plan.seconds, 2)),
                ]
            )
        )
