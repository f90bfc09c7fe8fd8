"""One tab's open depot: changing it, undoing, and keeping the store in step. No Streamlit here."""

import secrets
import threading
from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from crewmatch.analysis import draft
from crewmatch.model import staffing
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.roll import Roll
from crewmatch.model.settings import Settings
from crewmatch.model.staffing import Restaffed, Who
from crewmatch.store import depots
from crewmatch.store.connection import StoreError
from crewmatch.store.deleted import DAYS_KEPT
from crewmatch.store.workspace import NamedPlan, Workspace
from crewmatch.ui import shelf

_Stayed = Mapping[Who, str]  # with their new names

_UNDO_STEPS, _UNDO_PAIRS = 30, 15_000_000


class _Step(NamedTuple):
    """A change, and how things stood before it."""

    what: str
    depot: Depot
    roll: Roll
    stayed: _Stayed | None  # if it was a change of staff


class Desk:
    """A background job holds on to its desk, so its plans are saved even if the tab has closed."""

    def __init__(self, path: Path, workspace: Workspace, example: str | None = None) -> None:
        self.path = path
        self.workspace = workspace
        self.example = example  # until the first change, which makes it the manager's own depot
        self.trouble: str | None = None  # why the last save failed
        self.conflict = False
        self.failure: InputError | NoPlanError | None = None
        self.last_job_failure: Exception | None = None  # so that it is told only once
        self.leaving_for: Desk | None = None  # what to open, if the manager gives up the unsaved work here
        self.notice: str | None = None  # shown once
        self.shown_id: str | None = None
        self.drafts: dict[str, tuple[draft.Step, ...]] = {}  # on the board, by plan
        self.history: deque[_Step] = deque()
        # The last result of each kind of job, with what it was worked out from.
        self.results: dict[str, tuple[object, Any]] = {}
        self._stored = workspace if workspace.id else None
        self._lock = threading.RLock()

    @property
    def depot(self) -> Depot:
        return self.workspace.depot

    @property
    def settings(self) -> Settings:
        return self.workspace.settings

    @property
    def plans(self) -> tuple[NamedPlan, ...]:
        return self.workspace.plans

    @property
    def shown(self) -> NamedPlan | None:
        """The plan picked in this tab. By default the one last chosen, the current one or the suggested one."""
        workspace = self.workspace
        picked = workspace.plan(self.shown_id) or workspace.plan(workspace.chosen) or workspace.plan(workspace.current)
        return picked or next(iter(shelf.latest_solve(workspace) or self.plans[::-1]), None)

    @property
    def has_unsaved_work(self) -> bool:
        return not self.example and self.workspace is not self._stored

    def result(self, kind: str, inputs: object) -> Any:
        """A job's result, unless its inputs have changed since."""
        made_from, result = self.results.get(kind, (None, None))
        return result if made_from == inputs else None

    def change(self, **changes: Any) -> None:
        """Change fields of the workspace, and save."""
        with self._lock:
            self.workspace = replace(self.workspace, **changes)
            if self.example and "name" not in changes:
                self.workspace = replace(self.workspace, name=f"{self.workspace.name} (my copy)")
            self.example = None
            self._save()

    def edit(self, depot: Depot, what: str, stayed: _Stayed | None = None, roll: Roll | None = None) -> None:
        """Replace the depot, in a way that can be undone."""
        with self._lock:
            if depot != self.depot or roll:
                self.history.append(_Step(what, self.depot, self.workspace.roll, stayed))
                steps = max(2, min(_UNDO_STEPS, _UNDO_PAIRS // depot.by_chiefs.said.size))
                while len(self.history) > steps:
                    self.history.popleft()
                self.failure = None
                self._set_depot(depot, roll or self._roll_for(depot, stayed), stayed)

    def restaff(self, change: Restaffed, what: str) -> None:
        self.edit(change.depot, what, change.stayed)

    def undo(self) -> None:
        if self.history:
            self.failure = None
            _, depot, roll, stayed = self.history.pop()
            back = stayed and {(side, new): old for (side, old), new in stayed.items()}
            # The first round may have been opened since that step.
            self._set_depot(depot, roll if roll.ids else self._roll_for(depot, back), back)

    def _roll_for(self, depot: Depot, stayed: _Stayed | None) -> Roll:
        roll, old = self.workspace.roll, self.depot
        has_same_people = (old.chiefs, old.stewards, old.staff) == (depot.chiefs, depot.stewards, depot.staff)
        if not roll.ids or (stayed is None and has_same_people):
            return roll
        return roll.following(staffing.recognised(old, depot) if stayed is None else stayed, depot)

    def _set_depot(self, depot: Depot, roll: Roll, stayed: _Stayed | None) -> None:
        """Stored plans never change, so a renaming replaces each with a copy under a new id."""
        with self._lock:
            if not (renaming := staffing.renamings(stayed or {})):
                self.change(depot=depot, roll=roll)
                return
            ids: dict[str | None, str] = {named.id: secrets.token_hex(8) for named in self.plans}
            plans = tuple(
                replace(
                    each, id=ids[each.id], plan=staffing.rename_in_plan(each.plan, renaming, depot), supersedes=each.id
                )
                for each in self.plans
            )
            self.drafts = {
                ids[plan_id]: tuple(draft.renamed(step, renaming) for step in steps)
                for plan_id, steps in self.drafts.items()
                if plan_id in ids
            }
            self.shown_id, workspace = ids.get(self.shown_id), self.workspace
            current, chosen = ids.get(workspace.current), ids.get(workspace.chosen)
            self.change(depot=depot, roll=roll, plans=plans, current=current, chosen=chosen)

    def configure(self, **settings: Any) -> None:
        self.change(settings=replace(self.settings, **settings))

    def add_plan(self, name: str, plan: Plan, show: bool = True, kept: bool = False) -> NamedPlan:
        """At the cap the oldest plan that nobody named or marked makes room. If there is none, the cap gives way."""
        with self._lock:
            named = NamedPlan(secrets.token_hex(8), name, plan, datetime.now(UTC), kept)
            plans = *shelf.with_room(self.workspace), named
            self.change(plans=plans, chosen=named.id if show else self.workspace.chosen)
            self.shown_id = named.id if show else self.shown_id
            return named

    def choose(self, plan_id: str) -> None:
        """Make it the plan that the result pages open on."""
        self.shown_id = plan_id
        self.change(chosen=plan_id)

    def mark_current(self, plan_id: str) -> None:
        with self._lock:
            self.change(plans=self._keeping(plan_id), current=plan_id, chosen=plan_id)

    def rename_plan(self, plan_id: str, name: str) -> None:
        with self._lock:
            if not name or any(named.kept and named.name == name and named.id != plan_id for named in self.plans):
                raise InputError("Give the plan a name that no other plan has.")
            self.change(plans=self._keeping(plan_id, name))

    def _keeping(self, plan_id: str, name: str = "") -> tuple[NamedPlan, ...]:
        return tuple(
            replace(each, name=name or each.name, kept=True) if each.id == plan_id else each for each in self.plans
        )

    def delete_plan(self, plan_id: str) -> None:
        with self._lock:
            was_current = self.workspace.current
            current = None if was_current == plan_id else was_current
            self.change(plans=tuple(named for named in self.plans if named.id != plan_id), current=current)
            if not self.has_unsaved_work:
                unmarked = " No plan is marked current now." if was_current == plan_id else ""
                self.notice = f"The plan is deleted. It can be restored for {DAYS_KEPT} days, under Earlier.{unmarked}"

    def sync(self) -> bool:
        """Retry a failed save, or take in what other tabs saved. True if they changed the depot itself."""
        with self._lock:
            if self.example or self.conflict:
                return False
            if self.workspace is not self._stored:
                self._save()
                return False
            try:
                latest = depots.load(self.path, self.workspace.id or "", self.workspace)
            except StoreError as error:
                self.trouble = str(error)
                return False
            self.trouble, self.conflict = None, latest is None
            changed = latest is not None and latest.revision != self.workspace.revision
            self.workspace = self._stored = latest or self.workspace
            if changed:
                self.history.clear()  # undoing would overwrite the other tab's change
            return changed

    def keep_as_copy(self) -> None:
        """Settle a conflict by making this tab's version a depot of its own."""
        with self._lock:
            self._stored, self.conflict = None, False
            self.change(id=None, name=f"{self.workspace.name} (copy)")

    def _save(self) -> None:
        if self.conflict:
            return
        try:
            self.workspace = self._stored = depots.save(self.path, self.workspace, self._stored)
            self.trouble = None
        except depots.ConflictError:
            self.conflict = True
        except StoreError as error:
            self.trouble = str(error)
