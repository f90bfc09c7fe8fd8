"""The exceptions for bad input and for no possible plan. Their messages are written for the depot manager."""

from crewmatch.model.rules import Rule


class InputError(ValueError):
    """The data or settings cannot be used. The message says where, and how to fix it."""


class NoPlanError(Exception):
    """No plan meets the sizes and rules, or none was found. `rules` holds those that clash."""

    def __init__(self, reason: str, rules: tuple[Rule, ...] = ()) -> None:
        super().__init__("\n".join([reason, *(f"- {rule}" for rule in rules)]))
        self.reason = reason
        self.rules = rules
