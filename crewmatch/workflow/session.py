"""Holds the depot that one browser tab has open: saves each change, undoes edits and notices other tabs' changes."""

import secrets
import threading
from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Final, NamedTuple

from crewmatch.analysis import draft
from crewmatch.languages import tr
from crewmatch.model import staffing, words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.plan import Plan
from crewmatch.model.roll import Roll
from crewmatch.model.settings import Settings
from crewmatch.model.staffing import Restaffed, Who
from crewmatch.store import depots, drafts, links
from crewmatch.store.connection import StoreError
from crewmatch.store.deleted import DAYS_KEPT
from crewmatch.store.workspace import NamedPlan, Workspace
from crewmatch.workflow import plan_list
from crewmatch.workflow.messages import Messages
from crewmatch.workflow.results import ResultCache

_Stayed = Mapping[Who, str]  # the new name of each person who is still on the staff

# Each undo step holds a whole depot, so a large depot keeps fewer of them.
_MOST_UNDO_STEPS, _FEWEST_UNDO_STEPS, _MOST_PAIRS_IN_UNDO_HISTORY = 30, 2, 15_000_000


class _UndoStep(NamedTuple):
    """An edit's description, and the depot and roll as they were before it."""

    description: str
    depot: Depot
    roll: Roll
    stayed: _Stayed | None  # if it was a change of staff


class DepotSession:
    """One browser tab's open depot. Every change goes through a method here, which also saves it.

    A save that fails raises nothing: the change stays in the tab, and `save_error` or `has_conflict` says why.
    A background job holds on to its session, so its plans are saved even if the tab has closed.
    """

    def __init__(self, path: Path, workspace: Workspace, example: str | None = None) -> None:
        self.path: Final = path
        self.messages: Final = Messages()
        self.results: Final = ResultCache()
        self._workspace = workspace
        self._stored = workspace if workspace.id else None
        self._example = example
        self._save_error: str | None = None
        self._has_conflict = False
        self._shown_id: str | None = None
        self._drafts: drafts.Drafts = {}
        self._stored_drafts: drafts.Drafts = {}
        self._undo_history: deque[_UndoStep] = deque()
        self._lock = threading.RLock()

    # What is open

    @property
    def workspace(self) -> Workspace:
        """All that is saved about the open depot: its data, settings and plans."""
        return self._workspace

    @property
    def depot(self) -> Depot:
        return self._workspace.depot

    @property
    def settings(self) -> Settings:
        return self._workspace.settings

    @property
    def plans(self) -> tuple[NamedPlan, ...]:
        """The depot's named plans, oldest first."""
        return self._workspace.plans

    @property
    def example(self) -> str | None:
        """The name of the example that is open, until the first save makes it the manager's own depot."""
        return self._example

    # Changing the depot

    def edit(self, depot: Depot, description: str, stayed: _Stayed | None = None, roll: Roll | None = None) -> None:
        """Replace the depot, in a way that can be undone. The `description` is a translated label for Undo."""
        with self._lock:
            if depot != self.depot or roll:
                self._undo_history.append(_UndoStep(description, self.depot, self._workspace.roll, stayed))
                affordable = _MOST_PAIRS_IN_UNDO_HISTORY // depot.by_chiefs.said.size
                while len(self._undo_history) > max(_FEWEST_UNDO_STEPS, min(_MOST_UNDO_STEPS, affordable)):
                    self._undo_history.popleft()
                self.messages.clear_failure()
                self._set_depot(depot, roll or self._roll_for(depot, stayed), stayed)

    def restaff(self, change: Restaffed, description: str) -> None:
        """Apply a change of staff as an edit, so that plans, drafts and ballots follow those who were renamed."""
        self.edit(change.depot, description, change.stayed)

    @property
    def last_edit(self) -> str | None:
        """The description of the edit that `undo` would take back, if there is one."""
        return self._undo_history[-1].description if self._undo_history else None

    def undo(self) -> None:
        """Take back the last edit, if there is one."""
        if self._undo_history:
            self.messages.clear_failure()
            _, depot, roll, stayed = self._undo_history.pop()
            old_names = stayed and {(side, new): old for (side, old), new in stayed.items()}
            # The first round may have been opened since that step.
            self._set_depot(depot, roll if roll.ids else self._roll_for(depot, old_names), old_names)

    def clear_undo_history(self) -> None:
        self._undo_history.clear()

    # Changes that Undo does not take back

    def rename_depot(self, name: str) -> None:
        """Give the depot a new name, and save it."""
        with self._lock:
            self._example = None  # so that it does not become "my copy"
            self._commit(replace(self._workspace, name=name))

    def replace_link(self) -> None:
        """Move the saved depot to a new link, and follow it there. Every other tab loses it."""
        with self._lock:
            if self.has_unsaved_work or not self._workspace.id:
                raise InputError(
                    tr("This depot has changes that are not saved. Settle that before you replace its link.")
                )
            self._workspace = self._stored = replace(self._workspace, id=links.replace(self.path, self._workspace.id))

    def set_settings(self, settings: Settings) -> None:
        """Replace the settings for the next solve, and save them."""
        with self._lock:
            self._commit(replace(self._workspace, settings=settings))

    def set_methods(self, methods: tuple[str, ...]) -> None:
        """Set which methods the Solve button runs."""
        with self._lock:
            self._commit(replace(self._workspace, methods=methods))

    def set_roll(self, roll: Roll) -> None:
        """Replace the record of people's ballot ids and of the ballots that were taken in."""
        with self._lock:
            self._commit(replace(self._workspace, roll=roll))

    def set_replies(self, replies: Mapping[tuple[str, str], str]) -> None:
        """Replace what the depot remembers of the manager's replies about its files."""
        with self._lock:
            if replies != self._workspace.replies:
                self._commit(replace(self._workspace, replies=replies))

    # Plans

    @property
    def shown(self) -> NamedPlan | None:
        """The plan picked in this tab. By default the one last chosen, the current one or the suggested one."""
        workspace = self._workspace
        picked = workspace.plan(self._shown_id) or workspace.plan(workspace.chosen) or workspace.plan(workspace.current)
        return picked or next(iter(plan_list.latest_solve(workspace) or self.plans[::-1]), None)

    @property
    def shown_id(self) -> str | None:
        """The id of the plan picked in this tab, or None while it shows the default."""
        return self._shown_id

    def show_plan(self, plan_id: str) -> None:
        """Show a plan on this tab's result pages. Nothing is saved."""
        self._shown_id = plan_id

    def choose_plan(self, plan_id: str) -> None:
        """Show a plan, and save it as the one that the result pages open on."""
        with self._lock:
            self._shown_id = plan_id
            self._commit(replace(self._workspace, chosen=plan_id))

    def add_plan(self, name: str, plan: Plan, show: bool = True, kept: bool = False) -> NamedPlan:
        """Save a new plan and return it. One that is `kept` is never retired.

        At the cap the oldest plan that nobody named or marked makes room. If there is none, the cap gives way.
        """
        with self._lock:
            named = NamedPlan(_new_plan_id(), name, plan, datetime.now(UTC), kept)
            plans = *plan_list.plans_after_retiring(self._workspace), named
            self._commit(replace(self._workspace, plans=plans, chosen=named.id if show else self._workspace.chosen))
            if show:
                self._shown_id = named.id
            return named

    def mark_current(self, plan_id: str) -> None:
        """Make it the plan that the depot works to."""
        with self._lock:
            self._commit(replace(self._workspace, plans=self._with_kept(plan_id), current=plan_id, chosen=plan_id))

    def rename_plan(self, plan_id: str, name: str) -> None:
        """Rename a plan, which also keeps it from being retired."""
        with self._lock:
            if not name or any(named.kept and named.name == name and named.id != plan_id for named in self.plans):
                raise InputError(tr("Give the plan a name that no other plan has."))
            self._commit(replace(self._workspace, plans=self._with_kept(plan_id, name)))

    def delete_plan(self, plan_id: str) -> None:
        """Move a plan to the recently deleted ones, and tell the manager how to get it back."""
        with self._lock:
            was_current = self._workspace.current == plan_id
            plans = tuple(named for named in self.plans if named.id != plan_id)
            current = None if was_current else self._workspace.current
            self._commit(replace(self._workspace, plans=plans, current=current))
            if not self.has_unsaved_work:
                notice = tr("The plan is deleted. It can be restored for {days} days, under Earlier.", days=DAYS_KEPT)
                unmarked = tr("No plan is marked current now.") if was_current else ""
                self.messages.notify(words.sentences([notice, unmarked]))

    def draft_steps(self, plan_id: str) -> tuple[draft.Step, ...]:
        """Return the changes that are being tried on a plan."""
        return self._drafts.get(plan_id, ())

    def set_draft_steps(self, plan_id: str, steps: tuple[draft.Step, ...]) -> None:
        """Replace the changes that are being tried on one plan, and save them. A refresh then opens on that plan."""
        with self._lock:
            self._drafts = {**self._drafts, plan_id: steps}
            if steps:
                self.choose_plan(plan_id)
            else:
                self._write()

    # Keeping the store in step

    @property
    def has_unsaved_work(self) -> bool:
        """Whether this tab has changes that the store lacks. An untouched example has none."""
        return not self._example and self._workspace is not self._stored

    @property
    def save_error(self) -> str | None:
        """Why the store could not be used last time, if it could not."""
        return self._save_error

    @property
    def has_conflict(self) -> bool:
        """Whether another tab changed or deleted the depot first, which stops this one from saving."""
        return self._has_conflict

    def save(self) -> None:
        """Save the depot as it is. An example becomes the manager's own copy, with a link."""
        with self._lock:
            self._commit(replace(self._workspace))

    def sync(self) -> bool:
        """Retry a failed save, or load what other tabs saved. Return whether they changed the depot itself."""
        with self._lock:
            if self._example or self._has_conflict:
                return False
            if self._workspace is not self._stored or self._drafts != self._stored_drafts:
                self._write()
                return False
            try:
                latest = depots.load(self.path, self._workspace.id or "", self._workspace)
                if latest:
                    self._drafts = self._stored_drafts = drafts.load(self.path, latest.id or "")
            except StoreError as error:
                self._save_error = str(error)
                return False
            self._save_error, self._has_conflict = None, latest is None
            changed = latest is not None and latest.revision != self._workspace.revision
            self._workspace = self._stored = latest or self._workspace
            if changed:
                self._undo_history.clear()  # undoing would overwrite the other tab's change
            return changed

    def require_latest(self) -> None:
        """Raise InputError if another tab has changed the depot since this one was drawn."""
        if self.sync():
            raise InputError(tr("This depot was changed in another tab, so nothing was done. Check it, and try again."))

    def keep_as_copy(self) -> None:
        """Settle a conflict by making this tab's version a depot of its own."""
        with self._lock:
            self._stored, self._stored_drafts, self._has_conflict = None, {}, False
            self._commit(replace(self._workspace, id=None, name=tr("{name} (copy)", name=self._workspace.name)))

    def _commit(self, workspace: Workspace) -> None:
        """Adopt a changed workspace and save it. The caller holds the lock."""
        self._workspace = (
            replace(workspace, name=tr("{name} (my copy)", name=workspace.name)) if self._example else workspace
        )
        self._example = None
        self._write()

    def _write(self) -> None:
        """Write the workspace and the drafts to the store, or record why that failed."""
        if self._has_conflict:
            return
        try:
            self._workspace = self._stored = depots.save(self.path, self._workspace, self._stored)
            self._write_drafts()
            self._save_error = None
        except depots.ConflictError:
            self._has_conflict = True
        except StoreError as error:
            self._save_error = str(error)

    def _write_drafts(self) -> None:
        """Write the drafts that this tab has changed. Those of other plans may have changed in other tabs."""
        if changed := {
            plan: steps for plan, steps in self._drafts.items() if steps != self._stored_drafts.get(plan, ())
        }:
            drafts.save(self.path, self._workspace.id or "", changed)
        self._stored_drafts = self._drafts

    def _roll_for(self, depot: Depot, stayed: _Stayed | None) -> Roll:
        """Return the roll for a new version of the depot, in which those who stayed keep their ballot ids."""
        roll, old = self._workspace.roll, self.depot
        has_same_people = (old.chiefs, old.stewards, old.staff) == (depot.chiefs, depot.stewards, depot.staff)
        if not roll.ids or (stayed is None and has_same_people):
            return roll
        return roll.following(staffing.recognised(old, depot) if stayed is None else stayed, depot)

    def _set_depot(self, depot: Depot, roll: Roll, stayed: _Stayed | None) -> None:
        """Save a new depot and roll, and carry people's new names into the plans and drafts.

        Stored plans never change, so a renaming replaces each with a copy under a new id.
        """
        with self._lock:
            workspace = replace(self._workspace, depot=depot, roll=roll)
            if not (renaming := staffing.renamings(stayed or {})):
                self._commit(workspace)
                return
            ids: dict[str | None, str] = {named.id: _new_plan_id() for named in self.plans}
            plans = tuple(
                replace(
                    each, id=ids[each.id], plan=staffing.rename_in_plan(each.plan, renaming, depot), supersedes=each.id
                )
                for each in self.plans
            )
            self._drafts = {
                ids[plan_id]: tuple(draft.renamed(step, renaming) for step in steps)
                for plan_id, steps in self._drafts.items()
                if plan_id in ids
            }
            self._shown_id = ids.get(self._shown_id)
            current, chosen = ids.get(workspace.current), ids.get(workspace.chosen)
            self._commit(replace(workspace, plans=plans, current=current, chosen=chosen))

    def _with_kept(self, plan_id: str, name: str = "") -> tuple[NamedPlan, ...]:
        """Return all the plans, with one of them marked as kept and perhaps renamed."""
        return tuple(
            replace(each, name=name or each.name, kept=True) if each.id == plan_id else each for each in self.plans
        )


def _new_plan_id() -> str:
    return secrets.token_hex(8)
