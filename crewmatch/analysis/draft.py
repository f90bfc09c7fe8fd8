"""Applies a draft, the changes being tried by hand, to a plan. Nothing reaches the depot until it is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from crewmatch.analysis.cover import with_cover_sizes
from crewmatch.analysis.replanning import replan_method
from crewmatch.model import edits
from crewmatch.model.audit import Roster
from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan, plan_from_roster
from crewmatch.model.rules import Rule, Side
from crewmatch.model.settings import Settings


@dataclass(frozen=True)
class Step:
    """One change in a draft, which one Undo takes back: moves, pins or an absence."""

    moves: Roster = field(default_factory=dict)
    pins: Mapping[str, str | None] = field(default_factory=dict)  # None unpins
    absent: tuple[Side, str] | None = None


def renamed(step: Step, names: Mapping[tuple[Side, str], str]) -> Step:
    """Return the step with the new `names` of those who have one."""

    def pairs(chief_of: Roster) -> Roster:
        """Rename both the stewards and their chiefs."""
        return {
            names.get(("steward", steward), steward): chief and names.get(("chief", chief), chief)
            for steward, chief in chief_of.items()
        }

    return Step(
        pairs(step.moves), pairs(step.pins), step.absent and (step.absent[0], names.get(step.absent, step.absent[1]))
    )


def drafted_depot(depot: Depot, steps: Sequence[Step]) -> Depot:
    """Return the depot with the steps' pins and absences as rules, for people who are still in it."""
    for step in steps:
        pins = {
            steward: chief
            for steward, chief in step.pins.items()
            if depot.has("steward", steward) and (chief is None or depot.has("chief", chief))
        }
        depot = edits.repin(depot, pins) if pins else depot
        if step.absent and depot.has(*step.absent):
            depot = edits.add_rules(depot, [Rule("absent", step.absent[1], step.absent[0])])
    return depot


def drafted_plan(plan: Plan, depot: Depot, settings: Settings, steps: Sequence[Step]) -> Plan:
    """Return the plan after the steps, judged by the depot as it is now. It keeps the plan's aim."""
    before = plan.roster
    roster = before | {steward: chief for step in steps for steward, chief in step.moves.items()}
    depot, cover = with_cover_sizes(drafted_depot(depot, steps), plan)
    drafted = plan_from_roster(depot, replace(settings, method=replan_method(plan)), roster, "by hand")
    return replace(drafted, previous=before, cover=cover)


def moved_stewards(drafted: Plan) -> dict[str, str | None]:
    """Return the new chief of each steward whom the draft puts elsewhere, or None for the reserve."""
    before = drafted.previous or {}
    return {name: chief for name, chief in drafted.roster.items() if before.get(name) != chief}


def pinning_step(drafted: Plan, steps: Sequence[Step]) -> Step:
    """Return a step that pins those whom the steps moved. Nobody can be pinned to the reserve."""
    by_hand = {steward for step in steps for steward in step.moves}
    return Step(pins={name: chief for name, chief in moved_stewards(drafted).items() if name in by_hand})
