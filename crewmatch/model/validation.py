"""What a depot asks of its names, rules and criteria."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from crewmatch.model import columns, words
from crewmatch.model.criteria import MOST_WEIGHT, ON_A_SCALE, Criterion
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import KINDS, SIDES, STEPS_IN_ONE, Rule, Side, other_side, range_in

if TYPE_CHECKING:
    from crewmatch.model.depot import Depot

_MOST_COUNTED = 10_000_000
# In thousandths, larger numbers would be lost in a solver's tolerances.
_LARGEST_AVERAGED = 1_000_000


def checked_rule(depot: Depot, rule: Rule) -> Rule:
    """The rule as the depot would keep it. Raises if it makes no sense here."""
    if rule.kind not in KINDS:
        raise InputError(f"'{rule.kind}' is not a rule. Use one of {', '.join(KINDS)}.")
    if rule.kind == "absent" and rule.other not in SIDES:
        sides = [side for side in SIDES if depot.has(side, rule.who)]
        if len(sides) > 1:
            raise InputError(f"Both a chief and a steward are called '{rule.who}'. Say which is absent.")
        rule = replace(rule, other=sides[0] if sides else "steward")
    for side, name in rule.people:
        depot.index(side, name)
    if rule.kind in ("together", "apart") and rule.who == rule.other:
        raise InputError(f"A '{rule.kind}' rule names {rule.who} twice. Name two different stewards.")
    if rule.kind in ("require", "limit") and (not 0 <= rule.count <= _MOST_COUNTED or not rule.who.strip()):
        raise InputError(f"A '{rule.kind}' rule needs a skill, and how many stewards in a team have it.")
    return _checked_average(depot, rule) if rule.kind == "average" else rule


def _checked_average(depot: Depot, rule: Rule) -> Rule:
    bounds = range_in(rule.other)
    if bounds is None or bounds[0] > bounds[1]:
        raise InputError(f"An 'average' rule needs a range with the smaller first, such as 3-6, not '{rule.other}'.")
    _check_numbers(depot, "steward", rule.who, "an 'average' rule")
    largest = max(*map(abs, bounds), np.nanmax(np.abs(depot.in_steps(rule.who)), initial=0) / STEPS_IN_ONE)
    if largest > _LARGEST_AVERAGED:
        raise InputError(f"An 'average' rule takes numbers up to {_LARGEST_AVERAGED:,}. Use a larger unit.")
    return replace(rule, other=" to ".join(words.figure(bound).replace(",", "") for bound in bounds))


def check_criterion(depot: Depot, criterion: Criterion) -> None:
    if criterion.person:
        depot.index(criterion.side, criterion.person)
    depot.column(other_side(criterion.side), criterion.column)
    if not key(criterion.prefer):
        raise InputError("A criterion prefers higher, lower, same, or a text that the column should have.")
    if not 0 <= criterion.weight <= MOST_WEIGHT:
        raise InputError(f"A criterion's weight must be from 0 to {MOST_WEIGHT:,}.")
    if criterion.prefer in ON_A_SCALE:
        _check_numbers(depot, other_side(criterion.side), criterion.column, "a criterion")


def _check_numbers(depot: Depot, side: Side, title: str, user: str) -> None:
    for name, text in zip(depot.people(side), depot.column(side, title), strict=True):
        if columns.number_in(text) is None:
            raise InputError(f"{name}'s {title} is '{text[:40]}', but {user} needs a plain number there, or nothing.")


def check_names(side: Side, names: Sequence[str]) -> None:
    seen: set[str] = set()
    for name in names:
        if not key(name) or len(name) > LONGEST_NAME:
            raise InputError(f"A {side}'s name needs 1 to {LONGEST_NAME} characters: '{name[:LONGEST_NAME]}'.")
        if key(name) in seen:
            raise InputError(f"There are two {side}s called '{tidy(name)}'. Add a staff number to tell them apart.")
        seen.add(key(name))
