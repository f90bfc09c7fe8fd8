"""One side's people with look-ups by name, number and address, and the question about namesakes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.entries.answer_table import NOBODY, AnswerTable, Entries
from crewmatch.files.findings import Corrections, Findings, Fix, leave_out_fix, quoted
from crewmatch.files.known_people import split_tag
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.names import key
from crewmatch.model.rules import Side
from crewmatch.model.staff import Person, Register, bare_number, shown_names

_MOST_OFFERED = 8
_NEITHER = ""


@dataclass(frozen=True, eq=False)
class SidePeople:
    """All the chiefs or all the stewards, with look-ups by name, staff number and address."""

    side: Side
    people: Sequence[Person]
    confirmed_count: int  # the first so many are on the staff list or have a row. The rest are only named by others
    is_listed: bool = False  # a staff list gives them, so nobody can be added
    told_apart_by: str = ""  # the columns that tell namesakes apart, where it is not the staff list that has two

    @cached_property
    def shown(self) -> list[str]:
        """Each person's name as it is shown, with a number or address where two share a name."""
        return shown_names(self.people)

    def candidates(self, text: str) -> Sequence[int]:
        """Return the index of everyone whom a text could mean: by name, number or address, or a name with either."""
        if text in self._by_shown:
            return (self._by_shown[text],)
        if found := self._register.candidates(text):
            return found
        name, tag = split_tag(text) or ("", "")
        return [at for at in self._register.candidates(name) if may_have_tag(self.people[at], tag)] if name else ()

    def holders(self, tag: str) -> list[int]:
        """Return the indices of the people with this staff number or address."""
        return self._by_tag.get(key(tag), []) if tag else []

    def holders_ignoring_zeros(self, number: str) -> list[int]:
        """Return the indices of the people with this staff number, ignoring leading zeros."""
        return self._by_bare_number.get(bare_number(number), [])

    @cached_property
    def _by_shown(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.shown)}

    @cached_property
    def _by_tag(self) -> dict[str, list[int]]:
        """The indices of the people who have each staff number or e-mail address, by its `key`."""
        by_tag: dict[str, list[int]] = {}
        for at, person in enumerate(self.people):
            for tag in filter(None, (person.number, person.email)):
                by_tag.setdefault(key(tag), []).append(at)
        return by_tag

    @cached_property
    def _by_bare_number(self) -> dict[str, list[int]]:
        by_number: dict[str, list[int]] = {}
        for at, person in enumerate(self.people):
            if bare := bare_number(person.number):
                by_number.setdefault(bare, []).append(at)
        return by_number

    @cached_property
    def _register(self) -> Register:
        return Register(self.people)


@dataclass(frozen=True, eq=False)
class MatchedTable:
    """A table of answers whose rows and names have been matched to people."""

    table: AnswerTable
    owner: Ints  # for each row of the sheet, whose answer it is, or NOBODY
    index: Ints  # for each of the table's names, who it is, or NOBODY
    entries: Entries  # about the other side's people, or NOBODY


def may_have_tag(person: Person, tag: str) -> bool:
    """Whether a staff number or address could be this person's, as they have the same one or none."""
    own = person.email if "@" in tag else person.number
    return not own or bare_number(own) == bare_number(tag)


def resolve_namesake(
    side_people: SidePeople,
    among: Sequence[int],
    text: str,
    sheet: Sheet,
    cell: tuple[int, int],
    corrections: Corrections,
    findings: Findings,
    written_by: str = "",
) -> int:
    """Return the person whom the manager chose for an ambiguous cell, or else ask and return NOBODY."""
    where = sheet.where(*cell)
    offered = {side_people.people[person].in_full: person for person in among[:_MOST_OFFERED]}
    chosen = corrections.namesakes.get((where, key(text)))
    if chosen in offered:
        return offered[chosen]
    if chosen == _NEITHER:
        findings.notes.append(tr("{where}: {text} is left out, as you asked.", where=where, text=quoted(text)))
        return NOBODY

    def choosing(name: str) -> Corrections:
        return Corrections(namesakes={(where, key(text)): name})

    findings.doubted.add((side_people.side, key(text)))
    written, people = quoted(text), words.alternatives(offered)
    if len(offered) == 1:
        doubt = tr(
            "{where}: {name} does not quite match {person}. Is it them?", where=where, name=written, person=people
        )
    elif side_people.told_apart_by:
        doubt = tr(
            "{where}: {name} could be {people}, who are different people going by {columns}. Who is meant?",
            where=where,
            name=written,
            people=people,
            columns=side_people.told_apart_by,
        )
    else:
        doubt = tr("{where}: {name} could be {people}. Who is meant?", where=where, name=written, people=people)
    findings.add_problem(
        words.sentences([doubt, tr("This is in the answer of {name}.", name=written_by) if written_by else ""]),
        [*(Fix(name, choosing(name)) for name in offered), leave_out_fix(choosing(_NEITHER))],
        tr("Write the name with their own staff number or e-mail address."),
        sheets=[sheet],
    )
    return NOBODY
