"""One tab's open depot: changing it, undoing, and keeping the store in step. No Streamlit here."""

import secrets
import threading
from collections import deque
from dataclasses import replace
from pathlib import Path
from typing import Any

from crewmatch.model import edits
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.names import tidy
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side
from crewmatch.model.settings import Settings
from crewmatch.store import depots
from crewmatch.store.connection import StoreError
from crewmatch.store.workspace import NamedPlan, Workspace

_Renaming = tuple[Side, str, str]  # the old name, then the new

MOST_PLANS = 100
_UNDO_STEPS, _UNDO_PAIRS = 30, 15_000_000


class Desk:
    """A background job holds on to its desk, so its plans are saved even if the tab has closed."""

    def __init__(self, path: Path, workspace: Workspace, example: str | None = None) -> None:
        self.path = path
        self.workspace = workspace
        self.example = example  # until the first change, which makes it the manager's own depot
        self.trouble: str | None = None  # why the last save failed
        self.conflict = False
        self.failure: InputError | NoPlanError | None = None
        self.notice: str | None = None  # shown once
        self.shown_id: str | None = None
        self.history: deque[tuple[str, Depot, _Renaming | None]] = deque()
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
        """The plan picked on the result pages. By default the current one, or else the latest."""
        workspace = self.workspace
        # A default solve ends with a genetic run, and the plan before that is the one to show.
        latest = min(self.plans[-2:][::-1], key=lambda named: bool(named.plan.history), default=None)
        return workspace.plan(self.shown_id) or workspace.plan(workspace.current) or latest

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

    def edit(self, depot: Depot, what: str, renaming: _Renaming | None = None) -> None:
        """Replace the depot, in a way that can be undone."""
        with self._lock:
            if depot != self.depot:
                self.history.append((what, self.depot, renaming))
                steps = max(2, min(_UNDO_STEPS, _UNDO_PAIRS // depot.by_chiefs.said.size))
                while len(self.history) > steps:
                    self.history.popleft()
                self.failure = None
                self._set_depot(depot, renaming)

    def rename_person(self, side: Side, old: str, new: str) -> None:
        self.edit(edits.rename(self.depot, side, old, new), "the renaming", (side, old, tidy(new)))

    def undo(self) -> None:
        if self.history:
            self.failure = None
            _, depot, renaming = self.history.pop()
            self._set_depot(depot, renaming and (renaming[0], renaming[2], renaming[1]))

    def _set_depot(self, depot: Depot, renaming: _Renaming | None) -> None:
        """Stored plans never change, so a renaming replaces each with a copy under a new id."""
        with self._lock:
            if renaming is None:
                self.change(depot=depot)
                return
            ids = {named.id: secrets.token_hex(8) for named in self.plans}
            plans = tuple(
                NamedPlan(ids[each.id], each.name, edits.rename_in_plan(each.plan, *renaming)) for each in self.plans
            )
            self.shown_id = ids.get(self.shown_id or "")
            self.change(depot=depot, plans=plans, current=ids.get(self.workspace.current or ""))

    def configure(self, **settings: Any) -> None:
        self.change(settings=replace(self.settings, **settings))

    def add_plan(self, title: str, plan: Plan, show: bool = True) -> NamedPlan:
        with self._lock:
            if len(self.plans) >= MOST_PLANS:
                raise InputError(f"A depot keeps up to {MOST_PLANS} plans. Delete some on the What-if page.")
            taken = {named.name for named in self.plans}
            names = (title if number == 1 else f"{title} {number}" for number in range(1, MOST_PLANS + 2))
            named = NamedPlan(secrets.token_hex(8), next(name for name in names if name not in taken), plan)
            self.change(plans=(*self.plans, named))
            self.shown_id = named.id if show else self.shown_id
            return named

    def rename_plan(self, plan_id: str, name: str) -> None:
        with self._lock:
            if not name or any(named.name == name and named.id != plan_id for named in self.plans):
                raise InputError("Give the plan a name that no other plan has.")
            self.change(plans=tuple(replace(each, name=name) if each.id == plan_id else each for each in self.plans))

    def delete_plan(self, plan_id: str) -> None:
        with self._lock:
            current = None if self.workspace.current == plan_id else self.workspace.current
            self.change(plans=tuple(named for named in self.plans if named.id != plan_id), current=current)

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
