"""Tries out a replan without saving anything, and starts the job that saves one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from crewmatch.analysis import cover, replanning
from crewmatch.analysis.comparison import what_changed
from crewmatch.languages import tr
from crewmatch.model import edits
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.model.staffing import Who
from crewmatch.solvers.control import Control
from crewmatch.workflow import jobs
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

# The page waits for a preview. Without pair or skill rules one takes a small part of this.
_PREVIEW_SECONDS = 1.5


@dataclass(frozen=True)
class Replan:
    """A replan to make: the plan to start from, the depot as it would be, and how much may change."""

    start: Plan
    depot: Depot
    settings: Settings
    stand_ins: Mapping[str, str] | None = None  # by absent chief. With None, no team grows to cover for one
    max_moves: int | None = None  # None for the fewest

    @property
    def inputs(self) -> tuple[Depot, Settings]:
        """The depot with any sizes that the start stretched, and the settings with the start's aim."""
        depot, _ = cover.with_cover_sizes(self.depot, self.start)
        return depot, replace(self.settings, method=replanning.replan_method(self.start))

    @property
    def is_needed(self) -> bool:
        """Whether it could differ from its start: something has changed or is broken, or moves are allowed."""
        changed = what_changed(self.start, self.depot, self.settings, parameters=False)
        return bool(changed or self.max_moves or self.start.audit.faults)

    def solve(self, control: Control) -> Plan:
        """Return the new plan."""
        if self.stand_ins is None:
            plan = replanning.replan(*self.inputs, self.start.roster, self.max_moves, control)
        else:
            plan = cover.replan_with_cover(*self.inputs, self.start.roster, self.stand_ins, self.max_moves, control)
        _, stretched = cover.with_cover_sizes(self.depot, self.start)
        return replace(plan, cover={**stretched, **plan.cover})


@dataclass(frozen=True)
class Preview:
    """What a short search for a replan found."""

    plan: Plan | None
    is_cut_short: bool  # and so the full search may find a better plan, or one where this found none
    why_none: str = ""


def with_absent(depot: Depot, away: Iterable[Who]) -> Depot:
    """Return the depot with just these people absent."""
    away = list(away)
    if set(away) == depot.absent:
        return depot
    kept = tuple(rule for rule in depot.rules if rule.kind != "absent" or not rule.on)
    return edits.add_rules(replace(depot, rules=kept), (Rule("absent", name, side) for side, name in away))


def example(replan: Replan) -> tuple[str, Replan] | None:
    """Return someone's name and the replan for their absence, to show what one looks like. None if there is no team.

    It is a steward if the reserve can fill their seat, and otherwise a chief, as a lone vacancy shows little.
    """
    teams = {chief: team for chief, team in replan.start.teams.items() if team}
    if not teams:
        return None
    chief, team = next(iter(teams.items()))
    who: Who = ("chief", chief) if len(teams) > 1 and not replan.start.reserve else ("steward", team[0])
    without = replace(replan, depot=with_absent(replan.depot, [*replan.depot.absent, who]))
    if who[0] == "chief":
        without = replace(without, stand_ins=cover.pick_stand_ins(*without.inputs, replan.start.roster))
    return who[1], without


def preview(session: DepotSession, replan: Replan) -> Preview:
    """Return what a short search finds for a replan. Nothing is saved, and the latest answer is remembered."""
    key = ResultKey(preview, replan)
    if (found := session.results.get(key)) is None:
        control = Control().within(_PREVIEW_SECONDS)
        try:
            found = Preview(replan.solve(control), control.should_stop())
        except (InputError, NoPlanError) as error:
            found = Preview(None, control.should_stop(), str(error))
        session.results.put(key, found)
    return found


def save(session: DepotSession, replan: Replan) -> None:
    """Save the replan's absences as rules, and start the job that adds its plan."""
    name = replanning.replan_name(replan.depot, session.depot)
    session.edit(with_absent(session.depot, sorted(replan.depot.absent)), tr("the change of absences"))
    replan = replace(replan, depot=session.depot, settings=session.settings)
    jobs.start(session, tr("Replanning"), lambda control: session.add_plan(name, replan.solve(control)))
