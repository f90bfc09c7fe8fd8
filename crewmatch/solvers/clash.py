"""Explains why a problem has no plan, by finding the rules that clash and wording the error."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import Rule
from crewmatch.solvers.control import Control, StoppedError
from crewmatch.solvers.engines import exact
from crewmatch.solvers.engines.integer import tallies
from crewmatch.solvers.problem import Problem
from crewmatch.solvers.seating import Aim, Seating

_MOST_SUSPECTS = 1_000  # a search that is cut short with more than this has nothing that is worth listing


def explain(problem: Problem, control: Control) -> NoPlanError:
    """Return the error for a problem that is known to have no plan."""
    if problem.previous is not None and problem.max_moves is not None:
        fewest = exact.minimise(replace(problem.seating, aims=(problem.moves,), budgets=()), control)
        if fewest is not None:
            too_few = tr_plural(
                "No plan meets the rules within {count} move.",
                "No plan meets the rules within {count} moves.",
                problem.max_moves,
            )
            advice = tr_plural("Allow {count} move.", "Allow {count} moves.", problem.moves.total(fewest.columns))
            return NoPlanError(words.sentences([too_few, advice]))
    rules, minimal = clashing_rules(problem, control)
    advice = tr("Switch one off, and solve again.")
    if not minimal and not rules:
        return NoPlanError(
            tr(
                "No plan meets all the rules and x marks. The search for which ones clash was cut short. Switch "
                "some off or raise the time limit, and solve again."
            )
        )
    if not minimal:
        cut_short = tr("Some of these rules clash. The search for which ones was cut short.")
        return NoPlanError(words.sentences([cut_short, advice]), rules)
    if len(misfits := tallies.misfits(problem.under(rules))):
        return NoPlanError(
            tr(
                "No team with {people} in it can meet the rules below, whoever else is in it. Switch one off, "
                "make the teams larger, or correct the staff list.",
                people=words.listing(problem.depot.stewards[steward] for steward in problem.stewards[misfits]),
            ),
            rules,
        )
    if len(rules) == 1:
        return NoPlanError(tr("This rule cannot be met with these team sizes. Switch it off, or change them."), rules)
    return NoPlanError(words.sentences([_describe_clash(problem, rules), advice]), rules)


def clashing_rules(problem: Problem, control: Control, given: Sequence[Rule] = ()) -> tuple[tuple[Rule, ...], bool]:
    """Find rules that no plan meets along with `given`, and whether each was shown to be needed for that.

    If the search is cut short while there are still very many, none are returned.
    """
    # There can be millions of x marks, so suspects go by number: the marks from 0, and then these rules.
    # Pins and bans come first, as a clash among them needs no integer programme to find.
    rules = sorted(problem.depot.rules_in_force, key=lambda rule: rule.kind not in ("pin", "forbid"))
    x_marks, minimal = problem.x_marks, True

    def split(numbers: Ints) -> tuple[Ints, list[Rule]]:
        """Split suspects' numbers into the x marks and the rules that they stand for."""
        of_rules = numbers[numbers >= len(x_marks)] - len(x_marks)
        return x_marks[numbers[numbers < len(x_marks)]], [rules[number] for number in of_rules.tolist()]

    def possible(numbers: Ints) -> bool:
        """Whether some plan meets these suspects. After a stop it answers yes, which keeps them as suspects."""
        nonlocal minimal
        try:
            if control.should_stop():
                raise StoppedError
            crossed, ruled = split(numbers)
            seating = _without_costs(problem.under([*given, *ruled], crossed))
            return exact.minimise(seating, control, first=True) is not None
        except StoppedError:
            minimal = False
            return True

    def narrow(kept: Ints, suspects: Ints, kept_grew: bool) -> Ints:
        """Return the suspects that are needed for a clash with `kept`.

        This is Junker's QuickXplain, which halves the suspects and so recurses only a few levels.
        """
        if kept_grew and not possible(kept):
            return suspects[:0]
        if len(suspects) <= 1 or not minimal:
            return suspects
        first, second = np.split(suspects, [len(suspects) // 2])
        of_second = narrow(np.append(kept, first), second, True)
        return np.append(narrow(np.append(kept, of_second), first, bool(len(of_second))), of_second)

    numbered = np.arange(len(x_marks) + len(rules))
    clashing = narrow(numbered[:0], numbered, bool(given))
    if not minimal and len(clashing) > _MOST_SUSPECTS:
        return (), False
    crossed, ruled = split(clashing)
    return tuple(dict.fromkeys([*problem.as_rules(crossed), *ruled])), minimal


def _without_costs(seating: Seating) -> Seating:
    """Return the seating with zero costs if it is a flow, which is quicker so, and otherwise unchanged.

    An integer search is guided by its costs.
    """
    return replace(seating, aims=(Aim(np.zeros_like(seating.aims[0].cost)),)) if seating.is_flow else seating


def _describe_clash(problem: Problem, rules: Sequence[Rule]) -> str:
    """Say that two or more rules clash, with the reason for the two commonest clashes."""
    chiefs, stewards = {rule.other for rule in rules}, {rule.who for rule in rules}
    if all(rule.kind == "pin" for rule in rules) and len(chiefs) == 1:
        seats = int(problem.unruled.high[problem.column(rules[0].other)])
        if seats < len(rules):
            return tr_plural(
                "These {rules} rules cannot all be met, as {chief}'s team has only {count} seat.",
                "These {rules} rules cannot all be met, as {chief}'s team has only {count} seats.",
                seats,
                rules=len(rules),
                chief=rules[0].other,
            )
    if all(rule.kind == "forbid" for rule in rules) and len(stewards) == 1:
        return tr(
            "These {rules} rules cannot all be met, as they leave {steward} no team with room.",
            rules=len(rules),
            steward=rules[0].who,
        )
    return tr("These {rules} rules cannot all be met.", rules=len(rules))
