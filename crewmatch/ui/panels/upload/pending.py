"""Holds an upload that has not been accepted yet. It outlives the uploader, which a page switch clears."""

from dataclasses import dataclass, field
from functools import reduce

import streamlit as st

from crewmatch.exports.text import grid_csv
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.classification.opened_files import OpenedFiles, open_files
from crewmatch.files.findings import Corrections, Replies
from crewmatch.files.layout import LayoutOverride
from crewmatch.files.reading import TABLE_READERS, DetectedFiles, ReadingDetails, detect, has_staff_list, read_detected
from crewmatch.files.tables.staff_tables import find_staff_tables
from crewmatch.languages import tr_side
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.rules import Side

Outcome = ReadingDetails | InputError


@dataclass
class PendingUpload:
    """The files and pasted cells of one upload, the manager's corrections, and the latest reading of them."""

    serial: int = 0  # in the inputs' keys, so that they start empty after each upload
    files: list[Source] = field(default_factory=list)
    earlier: list[Source] = field(default_factory=list)  # dropped before the uploader was last cleared
    pasted: dict[Side, Source] = field(default_factory=dict)
    kept: dict[Side, Source] = field(default_factory=dict)  # the open depot's answers, for a side that was not given
    steps: list[Corrections] = field(default_factory=list)  # the manager's answers, oldest first
    remembered: Replies = field(default_factory=dict)  # by the depot that was open at the latest reading
    _opened: OpenedFiles | None = None
    _result: tuple[Depot, DetectedFiles | None, Outcome] | None = None

    @classmethod
    def current(cls) -> "PendingUpload":
        """Return this tab's pending upload, which may be empty."""
        pending: PendingUpload = st.session_state.setdefault("upload", cls())
        return pending

    @property
    def sources(self) -> list[Source]:
        return [*self.earlier, *self.files, *self.pasted.values(), *self.kept.values()]

    @property
    def said(self) -> Corrections:
        """All the manager's corrections as one."""
        return reduce(Corrections.plus, self.steps, Corrections())

    def files_changed(self) -> None:
        """Forget the last reading, and the corrections to tables whose file has gone.

        What was said of people still holds.
        """
        self.kept, self._opened, self._result = {}, None, None
        names = tuple(source.name for source in self.sources)
        self.steps = [step for step in self.steps if names and all(name.startswith(names) for name in step.tables)]

    def keep(self, side: Side, depot: Depot) -> None:
        """Use the depot's present answers for a side that the files lack."""
        self.kept[side] = Source(
            tr_side(side, "the chiefs' present table", "the stewards' present table"),
            grid_csv(depot, side),
        )
        self._opened = self._result = None

    def correct(self, more: Corrections) -> None:
        """Add one of the manager's corrections, so that the files are read again."""
        self.steps.append(more)
        self._result = None

    def take_back(self) -> None:
        """Drop the latest correction."""
        del self.steps[-1:]
        self._result = None

    def discard(self) -> None:
        """Replace this upload with an empty one, which also empties the inputs."""
        st.session_state["upload"] = PendingUpload(self.serial + 1)

    def read(self, depot: Depot, remembered: Replies) -> tuple[DetectedFiles | None, Outcome]:
        """Return the tables' layouts, and the reading or the error that stopped it.

        The files are read again only if they, the corrections or the open depot have changed.
        """
        if self._result is None or self._result[0] is not depot or remembered != self.remembered:
            detected, self.remembered = None, remembered
            try:
                files = self._opened = self._opened or open_files(self.sources)
                corrections = self._corrections()
                is_for_this_list = depot.has_staff_list and not (
                    has_staff_list(files) or corrections.without_staff_list
                )
                detected = detect(files, corrections, depot if is_for_this_list else None)
                self._result = depot, detected, read_detected(detected)
            except InputError as error:
                self._result = depot, detected, error
        return self._result[1:]

    def other_tables(self) -> list[FieldTable]:
        """Return the staff list, rules and so on that came with the answers, unless CrewMatch wrote them."""
        if self._opened is None or self._result is None or "settings" in self._opened.others:
            return []
        depot, detected, outcome = self._result
        depot = outcome.reading.depot if isinstance(outcome, ReadingDetails) else (detected and detected.staff) or depot
        replies = self._corrections().replies
        found = (
            find_staff_tables(sheets, replies) if kind == "staff" else TABLE_READERS[kind].find(sheets, depot, replies)
            for kind, sheets in self._opened.others.items()
        )
        return [table for each in found for table in each.tables]

    def _corrections(self) -> Corrections:
        """Return all corrections as one: the known sides of pasted and kept tables, and then the manager's own."""
        whose = {source.name: LayoutOverride(side) for side, source in self.pasted.items()}
        corrections = Corrections(tables=whose, replies=self.remembered)
        for side, source in self.kept.items():
            present = Corrections({source.name: LayoutOverride(side, turned=False)}, {side: "ranks"})
            corrections = corrections.plus(present)
        return reduce(Corrections.plus, self.steps, corrections)
