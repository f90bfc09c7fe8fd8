"""Draws the latest solve's plans side by side on the Solve page, for the manager to choose from."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from crewmatch.analysis import choosing, figures
from crewmatch.analysis.comparison import what_changed
from crewmatch.charts.style import ACCENT
from crewmatch.model import words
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
.cm-heads li {{ font-size: .75em; opacity: .8; }}
.cm-option mark {{ padding: 2px 7px; border-radius: 10px; font-weight: 650; color: inherit; background: {ACCENT}40; }}
.cm-suggested {{ padding: 1px 7px; border-radius: 8px; font-size: .75em; color: white; background: {ACCENT}; }}
.st-key-options .stHorizontalBlock {{ border-bottom: 1px solid #8883; padding-bottom: 6px; }}
</style>"""


def show_plan_choices(session: DepotSession) -> None:
    """Draw a row of figures for each distinct plan of the latest solve, with a button that chooses it."""
    latest = plan_list.latest_solve(session.workspace)
    if not latest or session.messages.failure:
        return
    first = latest[0].plan
    changed = what_changed(first, session.depot, session.settings, parameters=False)
    options = choosing.side_by_side([named.plan for named in latest])
    suggested = choosing.suggested_method(first.depot)
    st.html(_STYLE)
    with st.container(border=True, gap="xsmall", key="options"):
        if changed:
            st.markdown(f":orange[**Out of date.**] Changed since: {words.listing(changed)}. Press Solve.")
        else:
            lead = f"We suggest **{METHODS[suggested].title}**"
            lead += "" if first.settings.method == suggested else ", which is not among these plans"
            st.markdown(f"{lead}. {choosing.why_suggested(first.depot)}")
        heads = (figures.figure(first, measure) for measure in choosing.compared_measures(first))
        titles = "".join(f'<li title="{escape(each.help)}">{escape(each.label)}</li>' for each in heads)
        with _row_container():
            legend = (
                "<small>What each plan gives up against the <mark>best</mark> of each figure</small>"
                if len(options) > 1
                else ""
            )
            st.html(f'<div class="cm-option cm-heads"><div>{legend}</div><ul>{titles}</ul></div>')
            st.space(_BUTTON_WIDTH)
        for option in options:
            identical = [latest[at] for at in option.plans]
            with _row_container():
                st.html(
                    _option_html(option, identical, identical[0].plan.settings.method == suggested, len(options) > 1)
                )
                _choose_button(session, identical)
        _show_missing_methods(session)


def _row_container() -> st.delta_generator.DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)


def _option_html(option: choosing.Option, identical: Sequence[NamedPlan], is_suggested: bool, has_rivals: bool) -> str:
    """Return one row's HTML: the plan's name, what it gives up, and its figures."""
    lead, *others = identical
    badge = ' <span class="cm-suggested">Suggested</span>' if is_suggested else ""
    same = f" <small>· same teams: {escape(words.listing(each.name for each in others))}</small>" if others else ""
    is_proved = lead.plan.status == "optimal" or (bool(lead.plan.history) and lead.plan.meets_its_bounds)
    about = f"{option.gives_up if has_rivals else ''}{'' if is_proved else ' Not proved optimal.'}"
    cells = "".join(
        f"<li><mark>{value}</mark></li>" if is_best and has_rivals else f"<li>{value}</li>"
        for value, is_best in zip(option.values, option.is_best, strict=True)
    )
    title = f"<b>{escape(lead.name)}</b>{badge}{same}<br><small>{escape(about)}</small>"
    return f'<div class="cm-option"><div>{title}</div><ul>{cells}</ul></div>'


def _choose_button(session: DepotSession, identical: Sequence[NamedPlan]) -> None:
    """Draw the button that chooses one row's plan and goes to the Teams page."""
    shown = session.shown
    chosen = next((named for named in identical if shown and named.id == shown.id), None)
    label, key = "See teams" if chosen else "Use this", f"use_{identical[0].plan.settings.method}"
    if st.button(label, key=key, type="primary" if chosen else "secondary", width=_BUTTON_WIDTH):
        session.choose_plan((chosen or identical[0]).id)
        widgets.switch_page("teams")


def _show_missing_methods(session: DepotSession) -> None:
    """Say which methods are still running, could not run, or found no plan."""
    if jobs.running(session):
        st.caption("More plans may follow. You need not wait for them.")
    if left_out := [name for name in session.workspace.methods if name in METHODS and unavailable(name, session.depot)]:
        titles = words.listing(METHODS[name].title for name in left_out)
        st.caption(f"{titles} cannot keep this depot's rules, and did not run.")
    for method, reason in solve_job.failed_methods(session).items():
        st.caption(f"No plan from {METHODS[method].title}. {plain(reason)}")
