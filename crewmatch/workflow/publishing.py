"""Publishes a plan, so that each person's ballot link shows their own team, and withdraws it."""

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.staffing import Who, recognised
from crewmatch.store import rounds
from crewmatch.store.workspace import NamedPlan
from crewmatch.workflow.round_actions import require_saved_id
from crewmatch.workflow.round_status import RoundStatus, as_published
from crewmatch.workflow.session import DepotSession


def why_unpublishable(session: DepotSession, named: NamedPlan) -> str:
    """Return why a plan cannot be published, or nothing if everyone in its teams still works here."""
    stayed = recognised(named.plan.depot, session.depot)
    teams = {chief: team for chief, team in named.plan.teams.items() if team}
    placed: list[Who] = [("chief", chief) for chief in teams]
    placed += [("steward", steward) for team in teams.values() for steward in team]
    if gone := [who[1] for who in placed if who not in stayed]:
        return tr(
            "This plan has people who have left, or have another role or staff number now: {names}. "
            "Replan from it on What-if, and publish that.",
            names=words.listing(gone),
        )
    return ""


def publish(session: DepotSession, named: NamedPlan) -> None:
    """Show a plan's teams on the staff's links, close the round, and mark the plan as current."""
    session.require_latest()
    if session.draft_steps(named.id):
        raise InputError(tr("This plan has a draft on the Teams page. Keep or discard that first, and then publish."))
    if reason := why_unpublishable(session, named):
        raise InputError(reason)
    rounds.publish(session.path, require_saved_id(session), as_published(session, named))
    session.mark_current(named.id)
    session.messages.notify(
        tr("Published {name}, which is now the current plan. Each person's link shows their own team.", name=named.name)
    )


def withdraw(status: RoundStatus) -> None:
    """Stop showing the published teams on the staff's links."""
    status.session.require_latest()
    rounds.withdraw(status.session.path, status.depot_id)
