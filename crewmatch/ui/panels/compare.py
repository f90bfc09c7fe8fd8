"""Draws the Compare tab: two plans' figures side by side, and who moves between them."""

import streamlit as st

from crewmatch.analysis import comparison, figures
from crewmatch.languages import tr, tr_as, tr_plural
from crewmatch.model import words
from crewmatch.model.plan import Plan
from crewmatch.solvers.methods import METHODS
from crewmatch.store.workspace import NamedPlan
from crewmatch.ui import result_pages, widgets
from crewmatch.workflow.session import DepotSession


def compare_tab(session: DepotSession, shown: NamedPlan) -> None:
    """Draw the shown plan's figures and settings beside those of another that the manager picks."""
    others = {label: named for label, named in result_pages.labelled_plans(session).items() if named.id != shown.id}

    def likelihood(label: str) -> tuple[bool, ...]:
        """Rank a plan as one to compare with: first the plan that a replan started from, then the current one."""
        named = others[label]
        is_exact = not METHODS[named.plan.settings.method].genetic
        return named.plan.roster == shown.plan.previous, named.id == session.workspace.current, is_exact

    likely = sorted(others, key=likelihood, reverse=True)
    label = st.selectbox(tr("Compare with"), likely, key=f"compared_{shown.id}", width=360) if others else None
    if label is None:
        st.info(tr("There is only one plan so far. Make another to compare it with."))
        result_pages.solve_button(
            session, tr("Make other plans"), ["best", "wishes", "fair"], key="another", show=False
        )
        return
    old, new = others[label].plan, shown.plan
    headers = {"a": st.column_config.TextColumn(label), "b": st.column_config.TextColumn(shown.name)}
    rows = [
        (str(measure.label), figures.figure(old, measure).value, figures.figure(new, measure).value)
        for measure in figures.all_measures(new)
    ]
    if not result_pages.ranks_hidden():  # rules and a person's own criteria tell who wants whom
        rows += [(name, *values) for name, values in comparison.differing_settings(old, new).items()]
    about = tr("The two plans' figures, and the settings that differ")
    widgets.table(rows, [tr("Figures, then what differs"), "a", "b"], about, column_config=headers)
    placed = [len(plan.roster) - len(plan.reserve) for plan in (old, new)]
    if placed[0] != placed[1]:
        st.caption(
            tr(
                "The two rank totals cannot be compared, as they place {one} and {other} stewards.",
                one=placed[0],
                other=placed[1],
            )
        )
    elif old.settings.percent != new.settings.percent:
        st.caption(tr("The two rank totals cannot be compared, as their weights differ."))
    show_who_moves(old, new)


def show_who_moves(old: Plan, new: Plan) -> None:
    """Draw a table of the stewards whose place differs between two plans, and of the chiefs affected."""
    changes = comparison.changes(old, new)
    if not changes:
        st.markdown(tr("Both plans have the same teams."))
        return
    gains, loses = (sum(change.effect == effect for change in changes) for effect in ("gains", "loses"))
    causes = comparison.causes(old, new)
    if list(causes) == [comparison.Cause.MOVED]:
        lead = tr_plural(
            "**Something changes for {count} steward**.", "**Something changes for {count} stewards**.", len(changes)
        )
    else:
        counted = words.series(cause.value.format(count=words.figure(count)) for cause, count in causes.most_common())
        lead = tr_plural(
            "**Something changes for {count} steward** ({causes}).",
            "**Something changes for {count} stewards** ({causes}).",
            len(changes),
            causes=counted,
        )
    st.markdown(words.sentences([lead, tr("Better off: {gains}. Worse off: {loses}.", gains=gains, loses=loses)]))
    if result_pages.ranks_hidden():
        widgets.table(
            [(each.steward, each.before, each.after) for each in changes],
            [tr("Steward"), tr_as("team", "From"), tr_as("team", "To")],
            tr("Who moves"),
        )
        return
    rows = [(c.steward, c.before, c.choice_before, c.after, c.choice_after, _effect_label(c.effect)) for c in changes]
    widgets.table(
        rows,
        [tr("Steward"), tr_as("team", "From"), tr("Which was"), tr_as("team", "To"), tr("Which is"), tr("Effect")],
        tr("Who moves"),
    )
    if chiefs := comparison.chief_changes(old, new):
        with st.expander(
            tr_plural("The {count} chief whose team changes", "The {count} chiefs whose teams change", len(chiefs))
        ):
            of_chiefs = [
                (chief, figures.percent(was), figures.percent(now), _effect_on_chief(was, now))
                for chief, (was, now) in chiefs.items()
            ]
            widgets.table(
                of_chiefs,
                [tr("Chief"), tr("Satisfaction before"), tr("After"), tr("Effect")],
                tr("Chiefs who gain or lose"),
            )


def _effect_on_chief(was: float | None, now: float | None) -> str:
    """Label a change in a chief's satisfaction as a gain, a loss or the same."""
    if was is None or now is None:
        return ""
    return _effect_label("gains" if now > was else "loses" if now < was else "same")


def _effect_label(effect: comparison.Effect) -> str:
    return {"gains": tr("Gains"), "loses": tr("Loses"), "same": tr("Same"), "": ""}[effect]
