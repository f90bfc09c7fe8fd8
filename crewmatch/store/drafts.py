"""Saving the drafts of changes that are being tried on a depot's plans.

They are rows of their own, so a step on the board never changes the depot's revision. A backup leaves them out.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from crewmatch.analysis.draft import Step
from crewmatch.store.connection import decoding, transaction

Drafts = Mapping[str, tuple[Step, ...]]  # by plan id

# Made when it is first needed.
_CREATE = """CREATE TABLE IF NOT EXISTS drafts (depot TEXT NOT NULL, plan TEXT NOT NULL, steps TEXT NOT NULL,
    PRIMARY KEY (depot, plan), FOREIGN KEY (depot, plan) REFERENCES plans (depot, id) ON DELETE CASCADE)"""


def load(path: Path, depot_id: str) -> Drafts:
    """Return the steps of each of a depot's drafts."""
    with transaction(path, write=False) as db:
        if not db.execute("SELECT 1 FROM sqlite_master WHERE name = 'drafts'").fetchone():
            return {}
        rows = db.execute("SELECT plan, steps FROM drafts WHERE depot = ?", (depot_id,)).fetchall()
        with decoding():
            return {plan_id: _steps_from(text) for plan_id, text in rows}


def save(path: Path, depot_id: str, changed: Drafts) -> None:
    """Replace these plans' drafts. One with no steps is removed, and one whose plan has been erased is passed over."""
    with transaction(path, write=True) as db:
        db.execute(_CREATE)
        for plan_id, steps in changed.items():
            db.execute("DELETE FROM drafts WHERE depot = ? AND plan = ?", (depot_id, plan_id))
            if steps:
                query = "INSERT INTO drafts SELECT depot, id, ? FROM plans WHERE depot = ? AND id = ?"
                db.execute(query, (_steps_text(steps), depot_id, plan_id))


def _steps_text(steps: tuple[Step, ...]) -> str:
    """Return the JSON in which a draft is stored."""
    return json.dumps([{"moves": dict(step.moves), "pins": dict(step.pins), "absent": step.absent} for step in steps])


def _steps_from(text: str) -> tuple[Step, ...]:
    """Rebuild a draft from the stored JSON."""
    return tuple(
        Step(dict(step["moves"]), dict(step["pins"]), step["absent"] and tuple(step["absent"]))
        for step in json.loads(text)
    )
