"""Draws the Compare tab: two plans' figures side by side, and who moves between them."""

import streamlit as st

from crewmatch.analysis import choosing, comparison, figures
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.workflow.session import DepotSession


def compare_tab(session: DepotSession, shown: NamedPlan) -> None:
    """Draw the shown plan's figures and settings beside those of another that the manager picks."""
    others = {label: named for label, named in result_pages.labelled_plans(session).items() if named.id != shown.id}

    def likelihood(label: str) -> tuple[bool, ...]:
        """Rank a plan as one to compare with: first the plan that a replan started from, then the current one."""
        named = others[label]
        return named.plan.roster == shown.plan.previous, named.id == session.workspace.current, not named.plan.history

    likely = sorted(others, key=likelihood, reverse=True)
    label = st.selectbox("Compare with", likely, key=f"compared_{shown.id}", width=360) if others else None
    if label is None:
        st.info("There is only one plan so far. Make another to compare it with.")
        result_pages.solve_button(session, "Make other plans", ["best", "wishes", "fair"], key="another", show=False)
        return
    old, new = others[label].plan, shown.plan
    headers = {"a": st.column_config.TextColumn(label), "b": st.column_config.TextColumn(shown.name)}
    rows = [
        (measure.label, figures.figure(old, measure).value, figures.figure(new, measure).value)
        for measure in choosing.compared_measures(new)
    ]
    if not result_pages.ranks_hidden():  # rules and a person's own criteria tell who wants whom
        rows += [(name, *values) for name, values in comparison.differing_settings(old, new).items()]
    about = "The two plans' figures, and the settings that differ"
    widgets.table(rows, ["Figures, then what differs", "a", "b"], about, column_config=headers)
    placed = [len(plan.roster) - len(plan.reserve) for plan in (old, new)]
    if placed[0] != placed[1] or old.settings.percent != new.settings.percent:
        cause = f"they place {placed[0]} and {placed[1]} stewards" if placed[0] != placed[1] else "their weights differ"
        st.caption(f"The two rank totals cannot be compared, as {cause}.")
    show_who_moves(old, new)


def show_who_moves(old: Plan, new: Plan) -> None:
    """Draw a table of the stewards whose place differs between two plans, and of the chiefs affected."""
    changes = comparison.changes(old, new)
    if not changes:
        st.markdown("Both plans have the same teams.")
        return
    gains, loses = (sum(change.effect == effect for change in changes) for effect in ("gains", "loses"))
    causes = comparison.causes(old, new)
    counted = words.listing(f"{count:,} {cause.value}" for cause, count in causes.most_common())
    why = "" if list(causes) == [comparison.Cause.MOVED] else f" ({counted})"
    st.markdown(
        f"**Something changes for {words.count(len(changes), 'steward')}**{why}. "
        f"Better off: {gains}. Worse off: {loses}."
    )
    if result_pages.ranks_hidden():
        widgets.table(
            [(each.steward, each.before, each.after) for each in changes], ["Steward", "From", "To"], "Who moves"
        )
        return
    rows = [(c.steward, c.before, c.choice_before, c.after, c.choice_after, c.effect.capitalize()) for c in changes]
    widgets.table(rows, ["Steward", "From", "Which was", "To", "Which is", "Effect"], "Who moves")
    if chiefs := comparison.chief_changes(old, new):
        with st.expander(f"The {words.count(len(chiefs), 'chief whose team changes', 'chiefs whose teams change')}"):
            of_chiefs = [
                (chief, figures.percent(was), figures.percent(now), _effect_on_chief(was, now))
                for chief, (was, now) in chiefs.items()
            ]
            widgets.table(of_chiefs, ["Chief", "Satisfaction before", "After", "Effect"], "Chiefs who gain or lose")


def _effect_on_chief(was: float | None, now: float | None) -> str:
    """Label a change in a chief's satisfaction as a gain, a loss or the same."""
    if was is None or now is None:
        return ""
    return "Gains" if now > was else "Loses" if now < was else "Same"
