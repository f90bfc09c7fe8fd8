"""Tells whether a plan meets, breaks or sets aside each of the depot's rules."""

from enum import Enum

from crewmatch.languages import tr_lazy
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule


class RuleOutcome(Enum):
    """How a plan stands with one rule."""

    MET = tr_lazy("Met")
    BROKEN = tr_lazy("Broken")
    SET_ASIDE = tr_lazy("Set aside")  # someone whom it names is absent

    @property
    def label(self) -> str:
        """The outcome in the reader's language."""
        return str(self.value)


def rule_outcomes(plan: Plan) -> list[tuple[Rule, RuleOutcome]]:
    """Return each rule that is switched on, with what the audit found.

    Priority is left out: no plan breaks it, and "met" would read as a wish granted.
    """
    in_force, broken = set(plan.depot.rules_in_force), set(plan.audit.broken_rules)

    def outcome(rule: Rule) -> RuleOutcome:
        if rule in broken:
            return RuleOutcome.BROKEN
        return RuleOutcome.MET if rule in in_force or rule.kind == "absent" else RuleOutcome.SET_ASIDE

    return [(rule, outcome(rule)) for rule in plan.depot.rules if rule.on and rule.kind != "priority"]
