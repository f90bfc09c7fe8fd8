"""One side's people, as reading comes to know them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from crewmatch.files.entries.table import NOBODY, Entries, Table
from crewmatch.files.findings import LEAVE_OUT, Corrections, Findings, quoted
from crewmatch.files.mentions import split_tag
from crewmatch.model.arrays import Ints
from crewmatch.model.names import key
from crewmatch.model.rules import Side
from crewmatch.model.staff import Person, Register, bare_number, shown_names

_MOST_OFFERED = 8
_NEITHER = ""


@dataclass(frozen=True, eq=False)
class Crew:
    side: Side
    people: Sequence[Person]
    vouched: int  # the first so many are on the staff list or have a row. The rest are only named by others
    is_listed: bool = False  # a staff list gives them, so nobody can be added
    told_apart_by: str = ""  # for a question about namesakes, where it is not the staff list that has two

    @cached_property
    def shown(self) -> list[str]:
        return shown_names(self.people)

    def candidates(self, text: str) -> Sequence[int]:
        """Everyone whom a text could be: by name, number or address, or by a name with either."""
        if text in self._by_shown:
            return (self._by_shown[text],)
        if found := self._register.candidates(text):
            return found
        name, tag = split_tag(text) or ("", "")
        return [at for at in self._register.candidates(name) if may_have(self.people[at], tag)] if name else ()

    def holders(self, tag: str) -> list[int]:
        """Those with this staff number or address."""
        return self._by_tag.get(key(tag), []) if tag else []

    def holders_but_for_zeros(self, number: str) -> list[int]:
        return self._by_bare_number.get(bare_number(number), [])

    @cached_property
    def _by_shown(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.shown)}

    @cached_property
    def _by_tag(self) -> dict[str, list[int]]:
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
class Matched:
    """A table whose names are people."""

    table: Table
    owner: Ints  # for each row of the sheet, whose answer it is, or NOBODY
    index: Ints  # for each of the table's names, who it is, or NOBODY
    entries: Entries  # about the other side's people, or NOBODY


def may_have(person: Person, tag: str) -> bool:
    """Whether nothing speaks against it."""
    own = person.email if "@" in tag else person.number
    return not own or bare_number(own) == bare_number(tag)


def which_of(
    crew: Crew,
    among: Sequence[int],
    text: str,
    where: str,
    corrections: Corrections,
    findings: Findings,
    written_by: str = "",
) -> int:
    """Of those whom one cell could mean, the one that the manager chose. Until then it is a question."""
    offered = {crew.people[person].in_full: person for person in among[:_MOST_OFFERED]}
    chosen = corrections.namesakes.get((where, key(text)))
    if chosen in offered:
        return offered[chosen]
    if chosen == _NEITHER:
        findings.notes.append(f"{where}: {quoted(text)} is left out, as you asked.")
        return NOBODY
    findings.doubted.add((crew.side, key(text)))
    doubt = (
        f"could be {' or '.join(offered)}{crew.told_apart_by}. Who is meant?"
        if len(offered) > 1
        else f"does not quite match {next(iter(offered))}. Is it them?"
    )
    findings.problem(
        f"{where}: {quoted(text)} {doubt}" + (f" This is in the answer of {written_by}." if written_by else ""),
        {name or LEAVE_OUT: Corrections(namesakes={(where, key(text)): name}) for name in (*offered, _NEITHER)},
        "Write the name with their own staff number or e-mail address.",
    )
    return NOBODY
