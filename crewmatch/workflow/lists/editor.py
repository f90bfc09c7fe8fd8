"""Applies the steps that the table of lists reports, in order and once each, and saves the result."""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any, Final

from crewmatch.languages import tr
from crewmatch.model.errors import InputError
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.staffing import Who
from crewmatch.workflow.lists import pasting, rows
from crewmatch.workflow.lists.names import Names
from crewmatch.workflow.lists.rows import Cell, Row
from crewmatch.workflow.session import DepotSession

# A step has a `serial`, a `kind` and a `side`. `ListEditor._rows_after` shows what else each kind has.
Step = Mapping[str, Any]

# Longer lists are rankings, for which there is the grid. Their later choices are kept.
MOST_CHOICES_SHOWN = 20
_MOST_UNDO_STEPS = 100  # some twenty forms


class ListEditor:
    """One browser tab's table of lists.

    The depot gets only the cells that count. The editor keeps edited rows as they were typed, so that a cell which
    does not count stays in its place until it is corrected.
    """

    def __init__(self, session: DepotSession) -> None:
        self.session: Final = session
        self.last_serial = 0  # of the latest step that was dealt with
        self.paste_notes: dict[Side, list[str]] = {}  # about the latest paste, such as what it left out
        self._depot = session.depot  # as it was when last seen here
        self._names = self._names_by_side()
        self._typed: dict[Who, Row] = {}
        self._shown: dict[Who, Row] = {}  # so that an edit does not make every row anew
        self._history: deque[dict[Who, Row]] = deque(maxlen=_MOST_UNDO_STEPS)  # rows as they were before each step

    def row(self, who: Who) -> Row:
        """Return a person's row to show, with its problems marked.

        It has at most one choice more than `MOST_CHOICES_SHOWN`, which tells that the list goes on.
        """
        self._follow_depot()
        if who not in self._shown:
            most = MOST_CHOICES_SHOWN + 1
            row = (
                rows.checked(self._typed[who], who[1]) if who in self._typed else rows.saved_row(self._depot, who, most)
            )
            self._shown[who] = row.with_cells("choices", row.choices[:most])
        return self._shown[who]

    def people_with_problems(self) -> list[Who]:
        """Return those whose row has text that stands for nobody, or for several people."""
        self._follow_depot()
        return [
            who
            for who, row in self._typed.items()
            if any(cell.problem for cell in (*row.choices, *row.never, *row.colleagues))
        ]

    def suggestions(self, cell: Cell, among: Side) -> Sequence[str]:
        """Name the people whom a cell's text may stand for, if that is what is wrong with it."""
        if cell.problem == "ambiguous":
            return self._names[among].meant_by(cell.text)
        return self._names[among].suggestions_for(cell.text) if cell.problem == "unknown" else ()

    def apply(self, steps: Sequence[Step]) -> None:
        """Apply the steps that are new, and save them as one edit.

        The table sends each step until it sees that its serial was dealt with, as Streamlit drops a message that the
        next one overtakes. A step that is refused does not hold up the others.
        """
        self._follow_depot()
        changed: dict[Who, Row] = {}
        for step in steps:
            if step["serial"] <= self.last_serial:
                continue
            self.last_serial = step["serial"]
            try:
                after = self._rows_after(step)
            except InputError as error:
                self.paste_notes = {step["side"]: [str(error)]}
                continue
            before = {who: self._whole_row(who) for who in after}
            if step["kind"] != "undo" and after != before:
                self._history.append(before)
            self._typed |= after
            changed |= after
        self._shown = {who: row for who, row in self._shown.items() if who not in changed}
        self._save(changed)

    def _rows_after(self, step: Step) -> dict[Who, Row]:
        """Return the rows that one step changes, as they are after it."""
        if step["kind"] == "undo":
            self.paste_notes = {}
            return self._history.pop() if self._history else {}
        if step["kind"] == "paste":
            return self._rows_after_paste(step)
        who, place = (step["side"], step["person"]), step["place"]
        row = self._whole_row(who)
        match step["kind"]:
            case "put":
                row = rows.put(row, step["column"], place, self._cell_for(step))
            case "remove":
                row = rows.remove(row, step["column"], place)
            case "tie":
                row = rows.set_tie(row, place, step["tied"])
            case "swap":
                row = rows.swap(row, place)
        return {who: row}

    def _rows_after_paste(self, step: Step) -> dict[Who, Row]:
        side = step["side"]
        target = pasting.Target(side, step["people"], step["column"], step["place"], step["shown"])
        pasted = pasting.read_paste(step["text"], target, self._names, lambda name: self._whole_row((side, name)))
        self.paste_notes = {side: list(dict.fromkeys(pasted.notes))}
        return {(side, name): row for name, row in pasted.rows.items()}

    def _cell_for(self, step: Step) -> Cell:
        """Return the cell for a step's text. A name that was picked from the list needs no looking up."""
        among = rows.side_named_in(step["column"], step["side"])
        if step["picked"] and self._depot.has(among, step["text"]):
            return Cell(step["text"])
        return rows.read_cell(step["text"], self._names[among])

    def _whole_row(self, who: Who) -> Row:
        return self._typed.get(who) or rows.saved_row(self._depot, who)

    def _save(self, changed: Mapping[Who, Row]) -> None:
        """Write these people's changed lists into the depot, as one edit that can be undone."""
        depot = self._depot
        for side in {side for side, _ in changed}:
            depot = rows.with_rows(depot, side, {name: row for (whose, name), row in changed.items() if whose == side})
        self.session.edit(depot, tr("change to the lists"))
        self._depot = self.session.depot

    def _follow_depot(self) -> None:
        """If something else has changed the depot, forget the typed rows that no longer say what it does."""
        if self.session.depot is not self._depot:
            self._depot = self.session.depot
            self._names = self._names_by_side()
            self._typed = {who: row for who, row in self._typed.items() if rows.is_saved(row, self._depot, who)}
            self._shown.clear()
            self._history.clear()
            self.paste_notes = {}

    def _names_by_side(self) -> dict[Side, Names]:
        return {side: Names(self._depot, side) for side in SIDES}
