"""Checks of a depot's names, rules and criteria, which raise `InputError`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol, assert_never

import numpy as np

from crewmatch.model import columns, words
from crewmatch.model.arrays import Floats
from crewmatch.model.criteria import MOST_WEIGHT, ON_A_SCALE, Criterion
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import KINDS, SIDES, STEPS_IN_ONE, Rule, Side, other_side, range_in

# Past any team size, and small enough for every solver's integers.
_MOST_COUNTED = 10_000_000
# In thousandths, larger numbers would be lost in a solver's tolerances.
_LARGEST_AVERAGED = 1_000_000


class DepotLookups(Protocol):
    """The methods of `Depot` that the checks use. A depot runs the checks as it is made, so they cannot import it."""

    def people(self, side: Side) -> tuple[str, ...]: ...
    def has(self, side: Side, name: str) -> bool: ...
    def index(self, side: Side, name: str) -> int: ...
    def column(self, side: Side, title: str) -> tuple[str, ...]: ...
    def in_thousandths(self, title: str) -> Floats: ...


def checked_rule(depot: DepotLookups, rule: Rule) -> Rule:
    """Return the rule in the form that a depot keeps, or raise `InputError` if it makes no sense in this depot."""
    if rule.kind not in KINDS:
        raise InputError(f"'{rule.kind}' is not a rule. Use one of {', '.join(KINDS)}.")
    match rule.kind:
        case "pin" | "forbid":
            _check_people_exist(depot, rule)
        case "together" | "apart":
            _check_people_exist(depot, rule)
            if rule.who == rule.other:
                raise InputError(f"A '{rule.kind}' rule names {rule.who} twice. Name two different stewards.")
        case "absent":
            rule = _with_side(depot, rule)
            _check_people_exist(depot, rule)
        case "require" | "limit":
            if not 0 <= rule.count <= _MOST_COUNTED or not rule.who.strip():
                raise InputError(f"A '{rule.kind}' rule needs a skill, and how many stewards in a team have it.")
        case "average":
            rule = _checked_average(depot, rule)
        case _:
            assert_never(rule.kind)
    return rule


def _check_people_exist(depot: DepotLookups, rule: Rule) -> None:
    for side, name in rule.people:
        depot.index(side, name)


def _with_side(depot: DepotLookups, absence: Rule) -> Rule:
    """Return an 'absent' rule with its person's side filled in, if it did not give one."""
    if absence.other in SIDES:
        return absence
    sides = [side for side in SIDES if depot.has(side, absence.who)]
    if len(sides) > 1:
        raise InputError(f"Both a chief and a steward are called '{absence.who}'. Say which is absent.")
    return replace(absence, other=sides[0] if sides else "steward")


def _checked_average(depot: DepotLookups, rule: Rule) -> Rule:
    """Return an 'average' rule with its range in standard form, after checking the range and the column."""
    bounds = range_in(rule.other)
    if bounds is None or bounds[0] > bounds[1]:
        raise InputError(f"An 'average' rule needs a range with the smaller first, such as 3-6, not '{rule.other}'.")
    _check_numbers(depot, "steward", rule.who, "an 'average' rule")
    largest = max(*map(abs, bounds), np.nanmax(np.abs(depot.in_thousandths(rule.who)), initial=0) / STEPS_IN_ONE)
    if largest > _LARGEST_AVERAGED:
        raise InputError(f"An 'average' rule takes numbers up to {_LARGEST_AVERAGED:,}. Use a larger unit.")
    return replace(rule, other=" to ".join(words.figure(bound).replace(",", "") for bound in bounds))


def check_criterion(depot: DepotLookups, criterion: Criterion) -> None:
    """Raise `InputError` unless the criterion's person, column, preference and weight suit the depot."""
    if criterion.person:
        depot.index(criterion.side, criterion.person)
    depot.column(other_side(criterion.side), criterion.column)
    if not key(criterion.prefer):
        raise InputError("A criterion prefers higher, lower, same, or a text that the column should have.")
    if not 0 <= criterion.weight <= MOST_WEIGHT:
        raise InputError(f"A criterion's weight must be from 0 to {MOST_WEIGHT:,}.")
    if criterion.prefer in ON_A_SCALE:
        _check_numbers(depot, other_side(criterion.side), criterion.column, "a criterion")


def _check_numbers(depot: DepotLookups, side: Side, title: str, needed_by: str) -> None:
    """Raise `InputError` at the first of one side's cells in a column that is neither a number nor empty."""
    for name, text in zip(depot.people(side), depot.column(side, title), strict=True):
        if columns.number_in(text) is None:
            raise InputError(
                f"{name}'s {title} is '{text[:40]}', but {needed_by} needs a plain number there, or nothing."
            )


def check_names(side: Side, names: Sequence[str]) -> None:
    """Raise `InputError` if one of a side's names is empty, too long or there twice."""
    seen: set[str] = set()
    for name in names:
        if not key(name) or len(name) > LONGEST_NAME:
            raise InputError(f"A {side}'s name needs 1 to {LONGEST_NAME} characters: '{name[:LONGEST_NAME]}'.")
        if key(name) in seen:
            raise InputError(f"There are two {side}s called '{tidy(name)}'. Add a staff number to tell them apart.")
        seen.add(key(name))
