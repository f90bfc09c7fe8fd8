"""Draws the inputs for limit and average rules, and a chart of how the teams stand against one."""

from typing import assert_never

import numpy as np
import streamlit as st

from crewmatch.analysis import balance
from crewmatch.charts.what_if import spread_chart
from crewmatch.languages import tr, tr_as, tr_plural
from crewmatch.model import columns, words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import Rule
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

# A column with more different values than this holds no labels.
_MOST_LABELS_IN_A_COLUMN = 12


def pick_limit(depot: Depot) -> Rule | None:
    """Draw the inputs for a limit on a skill or label, and return the rule once one is picked."""
    labels = [skill for has in depot.skills.values() for skill in has]
    for title in depot.own_columns:
        cells = depot.column("steward", title)
        values = {part for text in cells for part in columns.parts_of(text)}
        if columns.ticked(cells).any() and len(values) <= 2:
            labels.append(title)
        elif len(values) <= _MOST_LABELS_IN_A_COLUMN and not depot.is_numeric("steward", title):
            labels += sorted(values)
    hint = tr("Pick one") if labels else tr("Add skills or labels on the Staff page")
    label = st.selectbox(
        tr("Skill or label"), list(dict.fromkeys(labels)), index=None, key="rule_label", placeholder=hint
    )
    count = st.number_input(tr("At most, in a team"), 0, 1000, 1, key="rule_most")
    return Rule("limit", label, count=count) if label else None


def pick_average(depot: Depot) -> Rule | None:
    """Draw the inputs for a range on a column's team mean, and return the rule once it is complete."""
    titles = [
        title
        for title in depot.own_columns
        if any(depot.column("steward", title)) and depot.is_numeric("steward", title)
    ]
    hint = tr("Pick one") if titles else tr("Add a column of numbers on the Staff page")
    title = st.selectbox(tr("Column"), titles, index=None, key="rule_column", placeholder=hint)
    if title is None:
        return None
    values = np.nan_to_num(columns.numbers_in(depot.column("steward", title)), nan=_stewards_mean(depot, title))
    # About as wide as teams of three or four fall by chance, which rarely costs much.
    digits = 0 if values.std() >= 2 else 1
    suggested = (round(float(values.mean() + sign * values.std() / 2), digits) for sign in (-1, 1))
    low, high = (
        st.number_input(
            label,
            -1e6,
            1e6,
            min(max(value, -1e6), 1e6),
            step=10.0**-digits,
            format="%g",
            key=f"rule_{end}_{title}",
            width=150,
        )
        for end, label, value in zip(
            ("From", "To"), (tr_as("range", "From"), tr_as("range", "To")), suggested, strict=True
        )
    )
    if low > high:
        st.caption(tr("Put the smaller number first."))
        return None
    return Rule("average", title, f"{round(low, 3):f} to {round(high, 3):f}")


def show_spread(session: DepotSession, rule: Rule) -> None:
    """Draw each team's value in the shown plan against the range that a limit or average rule allows."""
    depot, shown = session.depot, session.shown
    teams = shown.plan.teams if shown else {}
    match rule.kind:
        case "average":
            mean = words.figure(round(_stewards_mean(depot, rule.who), 1))
            overall = tr("The mean {column} of all stewards is {mean}.", column=rule.who, mean=mean)
            values, title = balance.team_means(depot, teams, rule.who), tr("Mean {column}", column=rule.who)
            low, high = rule.bounds
        case "limit":
            holders = int(depot.labelled(rule.who).sum())
            overall = tr_plural(
                "{count} steward has {label}.", "{count} stewards have {label}.", holders, label=rule.who
            )
            values, title = balance.team_counts(depot, teams, rule.who), tr("Stewards with {label}", label=rule.who)
            low, high = 0, rule.count
        case "pin" | "forbid" | "together" | "apart" | "absent" | "priority" | "require":
            return
        case _:
            assert_never(rule.kind)
    if not shown or not values:
        st.caption(plain(words.sentences([overall, tr("Solve once to see here how the teams spread.")])))
        return
    outside = sum(not low <= value <= high for value in values.values())
    breaking = tr_plural(
        "In {plan}, {outside} of {count} team would break this rule.",
        "In {plan}, {outside} of {count} teams would break this rule.",
        len(values),
        plan=shown.name,
        outside=words.figure(outside),
    )
    st.caption(plain(words.sentences([overall, breaking])))
    widgets.chart(spread_chart(values, title, low, high), "spread", tr("Each team's value, against the rule's range"))


def _stewards_mean(depot: Depot, title: str) -> float:
    """Return the stewards' mean on a column of numbers, or 0 if none has a value."""
    values = columns.numbers_in(depot.column("steward", title))
    return float(np.nanmean(values)) if not np.isnan(values).all() else 0.0
