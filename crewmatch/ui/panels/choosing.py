"""Draws the latest solve's plans side by side on the Solve page, for the manager to choose from."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from crewmatch.analysis import choosing, figures, summary
from crewmatch.analysis.comparison import what_changed
from crewmatch.charts.style import ACCENT
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS, unavailable
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow import jobs, plan_list, solve_job
from crewmatch.workflow.session import DepotSession

_BUTTON_WIDTH = 92
_STYLE = f"""<style>
.cm-option {{ display: flex; flex-wrap: wrap; align-items: center; gap: 2px 8px; line-height: 1.3; }}
.cm-option > div {{ flex: 1 1 330px; overflow-wrap: anywhere; }}
.cm-option small {{ font-size: .85em; opacity: .8; }}
.cm-option ul {{ flex: 1 1 400px; display: flex; align-items: end; margin: 0; padding: 0; list-style: none; }}
.cm-option li {{ flex: 1 1 0; min-width: 0; margin: 0; padding: 0; text-align: center; }}
.cm-heads li {{ font-size: .75em; opacity: .8; text-wrap: balance; }}
.cm-option mark {{ padding: 2px 7px; border-radius: 10px; font-weight: 650; color: inherit; background: {ACCENT}40; }}
.cm-suggested {{ padding: 1px 7px; border-radius: 8px; font-size: .75em; color: white; background: {ACCENT}; }}
.st-key-options .stHorizontalBlock {{ border-bottom: 1px solid #8883; padding-bottom: 6px; }}
</style>"""


def show_plan_choices(session: DepotSession) -> None:
    """Draw a row of figures for each distinct plan of the latest solve, with a button that chooses it."""
    latest = plan_list.plans_to_choose_from(session.workspace)
    if not latest or session.messages.failure:
        return
    first = latest[0].plan
    changed = what_changed(first, session.depot, session.settings, parameters=False)
    options = choosing.side_by_side([named.plan for named in latest])
    suggested = choosing.suggested_method(first.depot)
    st.html(_STYLE)
    with st.container(border=True, gap="xsmall", key="options"):
        if changed:
            title = tr("Out of date.")
            about = tr("Changed since: {changes}. Press Solve.", changes=words.listing(changed))
            st.markdown(f":orange[**{title}**] {'' if jobs.running(session) else about}")
        else:
            method = METHODS[suggested].title
            lead = (
                tr("We suggest **{method}**.", method=method)
                if first.settings.method == suggested
                else tr("We suggest **{method}**, which is not among these plans.", method=method)
            )
            st.markdown(words.sentences([lead, choosing.why_suggested(first.depot)]))
        heads = (figures.figure(first, measure) for measure in figures.all_measures(first))
        titles = "".join(f'<li title="{escape(each.help)}">{escape(each.label)}</li>' for each in heads)
        with _row_container():
            about = tr("What each plan gives up against the <mark>best</mark> of each figure")
            legend = f"<small>{about}</small>" if len(options) > 1 else ""
            st.html(f'<div class="cm-option cm-heads"><div>{legend}</div><ul>{titles}</ul></div>')
            st.space(_BUTTON_WIDTH)
        for option in options:
            identical = [latest[at] for at in option.plans]
            with _row_container():
                st.html(
                    _option_html(option, identical, identical[0].plan.settings.method == suggested, len(options) > 1)
                )
                _choose_button(session, identical)
        if not changed:  # it goes by the depot as it is now, which older plans did not have
            _show_missing_methods(session)


def _row_container() -> st.delta_generator.DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)


def _option_html(option: choosing.Option, identical: Sequence[NamedPlan], is_suggested: bool, has_rivals: bool) -> str:
    """Return one row's HTML: the plan's name, what it gives up, and its figures."""
    lead, *others = identical
    badge = f' <span class="cm-suggested">{tr("Suggested")}</span>' if is_suggested else ""
    twins = tr("same teams: {plans}", plans=words.listing(each.name for each in others))
    same = f" <small>· {escape(twins)}</small>" if others else ""
    about = words.sentences([option.gives_up if has_rivals else "", _caveat(lead.plan)])
    cells = "".join(
        f"<li><mark>{value}</mark></li>" if is_best and has_rivals else f"<li>{value}</li>"
        for value, is_best in zip(option.values, option.is_best, strict=True)
    )
    title = f"<b>{escape(lead.name)}</b>{badge}{same}<br><small>{escape(about)}</small>"
    return f'<div class="cm-option"><div>{title}</div><ul>{cells}</ul></div>'


def _caveat(plan: Plan) -> str:
    """Say in a few words what is not proved about a plan, if anything."""
    if plan.status == "optimal" or (plan.history and plan.meets_its_bounds):
        return ""
    return tr("Its wishes are proved.") if summary.only_colleagues_are_unproved(plan) else tr("Not proved optimal.")


def _choose_button(session: DepotSession, identical: Sequence[NamedPlan]) -> None:
    """Draw the button that chooses one row's plan and goes to the Teams page."""
    shown = session.shown
    chosen = next((named for named in identical if shown and named.id == shown.id), None)
    label, key = tr("See teams") if chosen else tr("Use this"), f"use_{identical[0].plan.settings.method}"
    if st.button(label, key=key, type="primary" if chosen else "secondary", width=_BUTTON_WIDTH):
        session.choose_plan((chosen or identical[0]).id)
        widgets.switch_page("teams")


def _show_missing_methods(session: DepotSession) -> None:
    """Say which methods are still running, could not run, or found no plan."""
    if jobs.running(session):
        st.caption(tr("More plans may follow. You need not wait for them."))
    # Convergence says so of the paper's algorithm.
    ticked = [name for name in session.workspace.methods if name in METHODS and name != "paper-ga"]
    if left_out := [name for name in ticked if unavailable(name, session.depot)]:
        titles = words.listing(METHODS[name].title for name in left_out)
        st.caption(tr("{methods} cannot keep this depot's rules, and did not run.", methods=titles))
    for method, reason in solve_job.failed_methods(session).items():
        st.caption(tr("No plan from {method}. {reason}", method=METHODS[method].title, reason=plain(reason)))
