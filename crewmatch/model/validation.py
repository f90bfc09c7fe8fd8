"""Checks of a depot's names, rules and criteria, which raise `InputError`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol, assert_never

import numpy as np

from crewmatch.languages import LazyText, tr, tr_lazy
from crewmatch.model import columns, words
from crewmatch.model.arrays import Floats
from crewmatch.model.criteria import MOST_WEIGHT, ON_A_SCALE, Criterion
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import KINDS, QUOTED_KINDS, SIDES, STEPS_IN_ONE, Rule, Side, other_side, range_in

# Past any team size, and small enough for every solver's integers.
_MOST_COUNTED = 10_000_000
# In thousandths, larger numbers would be lost in a solver's tolerances.
_LARGEST_AVERAGED = 1_000_000
_AVERAGE_NEEDS_NUMBER = tr_lazy(
    "{name}'s {column} is '{text}', but an 'average' rule needs a plain number there, or nothing."
)
_CRITERION_NEEDS_NUMBER = tr_lazy(
    "{name}'s {column} is '{text}', but a criterion needs a plain number there, or nothing."
)
_BAD_NAME = {
    "chief": tr_lazy("A chief's name needs 1 to {most} characters: '{name}'."),
    "steward": tr_lazy("A steward's name needs 1 to {most} characters: '{name}'."),
}
_NAMESAKES = {
    "chief": tr_lazy("There are two chiefs called '{name}'. Add a staff number to tell them apart."),
    "steward": tr_lazy("There are two stewards called '{name}'. Add a staff number to tell them apart."),
}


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
        raise InputError(tr("'{kind}' is not a rule. Use one of {kinds}.", kind=rule.kind, kinds=", ".join(KINDS)))
    match rule.kind:
        case "pin" | "forbid":
            _check_people_exist(depot, rule)
        case "together" | "apart":
            _check_people_exist(depot, rule)
            if rule.who == rule.other:
                raise InputError(
                    tr(
                        "A {kind} rule names {name} twice. Name two different stewards.",
                        kind=QUOTED_KINDS[rule.kind],
                        name=rule.who,
                    )
                )
        case "absent" | "priority":
            rule = _with_side(depot, rule)
            _check_people_exist(depot, rule)
        case "require" | "limit":
            if not 0 <= rule.count <= _MOST_COUNTED or not rule.who.strip():
                raise InputError(
                    tr(
                        "A {kind} rule needs a skill, and how many stewards in a team have it.",
                        kind=QUOTED_KINDS[rule.kind],
                    )
                )
        case "average":
            rule = _checked_average(depot, rule)
        case _:
            assert_never(rule.kind)
    return rule


def _check_people_exist(depot: DepotLookups, rule: Rule) -> None:
    for side, name in rule.people:
        depot.index(side, name)


def _with_side(depot: DepotLookups, rule: Rule) -> Rule:
    """Return a rule about one person with their side filled in, if it did not give one."""
    if rule.other in SIDES:
        return rule
    sides = [side for side in SIDES if depot.has(side, rule.who)]
    if len(sides) > 1:
        raise InputError(
            tr("Both a chief and a steward are called '{name}'. Say which one the rule is for.", name=rule.who)
        )
    return replace(rule, other=sides[0] if sides else "steward")


def _checked_average(depot: DepotLookups, rule: Rule) -> Rule:
    """Return an 'average' rule with its range in standard form, after checking the range and the column."""
    bounds = range_in(rule.other)
    if bounds is None or bounds[0] > bounds[1]:
        raise InputError(
            tr("An 'average' rule needs a range with the smaller first, such as 3-6, not '{text}'.", text=rule.other)
        )
    _check_numbers(depot, "steward", rule.who, _AVERAGE_NEEDS_NUMBER)
    largest = max(*map(abs, bounds), np.nanmax(np.abs(depot.in_thousandths(rule.who)), initial=0) / STEPS_IN_ONE)
    if largest > _LARGEST_AVERAGED:
        raise InputError(
            tr("An 'average' rule takes numbers up to {most}. Use a larger unit.", most=words.figure(_LARGEST_AVERAGED))
        )
    # This text is stored and read back, so it must not follow the reader's language.
    return replace(rule, other=" to ".join(np.format_float_positional(round(end, 3), trim="-") for end in bounds))


def checked_colleagues(depot: DepotLookups, colleagues: Mapping[str, Sequence[str]]) -> dict[str, tuple[str, ...]]:
    """Return the colleagues in the form that a depot keeps: no empty answers, and each in the order of the stewards.

    Raise `InputError` if one is not a steward, or if a steward names themselves.
    """
    in_order = partial(depot.index, "steward")
    for steward, named in colleagues.items():
        if steward in named:
            raise InputError(
                tr("{steward} is named as their own colleague. Name other stewards only.", steward=steward)
            )
    return {
        steward: tuple(sorted(set(colleagues[steward]), key=in_order))
        for steward in sorted(colleagues, key=in_order)
        if colleagues[steward]
    }


def check_criterion(depot: DepotLookups, criterion: Criterion) -> None:
    """Raise `InputError` unless the criterion's person, column, preference and weight suit the depot."""
    if criterion.person:
        depot.index(criterion.side, criterion.person)
    depot.column(other_side(criterion.side), criterion.column)
    if not key(criterion.prefer):
        raise InputError(tr("A criterion prefers higher, lower, same, or a text that the column should have."))
    if not 0 <= criterion.weight <= MOST_WEIGHT:
        raise InputError(tr("A criterion's weight must be from 0 to {most}.", most=words.figure(MOST_WEIGHT)))
    if criterion.prefer in ON_A_SCALE:
        _check_numbers(depot, other_side(criterion.side), criterion.column, _CRITERION_NEEDS_NUMBER)


def _check_numbers(depot: DepotLookups, side: Side, title: str, message: LazyText) -> None:
    """Raise `InputError` at the first of one side's cells in a column that is neither a number nor empty."""
    for name, text in zip(depot.people(side), depot.column(side, title), strict=True):
        if columns.number_in(text) is None:
            raise InputError(message.format(name=name, column=title, text=text[:40]))


def check_names(side: Side, names: Sequence[str]) -> None:
    """Raise `InputError` if one of a side's names is empty, too long or there twice."""
    seen: set[str] = set()
    for name in names:
        if not key(name) or len(name) > LONGEST_NAME:
            raise InputError(_BAD_NAME[side].format(most=LONGEST_NAME, name=name[:LONGEST_NAME]))
        if key(name) in seen:
            raise InputError(_NAMESAKES[side].format(name=tidy(name)))
        seen.add(key(name))
