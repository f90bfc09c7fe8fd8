"""Settles who has priority in a new ballot round, so that no round inherits it unasked."""

from dataclasses import dataclass

from crewmatch.languages import tr
from crewmatch.model import edits
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES
from crewmatch.model.staffing import Who, recognised
from crewmatch.store.workspace import NamedPlan
from crewmatch.workflow.session import DepotSession


@dataclass(frozen=True)
class PriorityOffer:
    """The two groups to whom a manager may give priority as a round opens."""

    plan_name: str  # of the current plan, or else the one shown
    without_wish: tuple[Who, ...]  # in that plan, of those who still work here
    holders: tuple[Who, ...]  # who have priority now
    is_unused: bool  # some of the holders got it after the latest solve, and so for this round


def offer(session: DepotSession) -> PriorityOffer:
    """Work out who missed out last time, and who has priority now."""
    last = session.workspace.plan(session.workspace.current) or session.shown
    holders = tuple(session.depot.marked("priority"))
    # A replan patches the old teams, and is not the next time that priority was given for.
    solves = [each.plan for each in session.plans if each.plan.previous is None]
    had_it = solves[-1].depot.marked("priority") if solves else []
    without_wish = _without_wish(last, session.depot) if last else ()
    return PriorityOffer(last.name if last else "", without_wish, holders, not set(holders) <= set(had_it))


def settle(session: DepotSession, to_those_without_wish: bool, to_holders: bool) -> None:
    """Give priority to just the groups that the manager ticked, as an edit that can be undone."""
    offered = offer(session)
    people = {*(offered.without_wish if to_those_without_wish else ()), *(offered.holders if to_holders else ())}
    if people != set(offered.holders):
        session.edit(edits.with_priority(session.depot, sorted(people)), tr("the change of priority"))


def _without_wish(named: NamedPlan, depot: Depot) -> tuple[Who, ...]:
    """Return those who got no wish in a plan and are still in the depot, under their present names."""
    name_now = recognised(named.plan.depot, depot)
    missed = [(side, name) for side in SIDES for name in named.plan.audit.without_wish[side]]
    return tuple((who[0], name_now[who]) for who in missed if who in name_now)
