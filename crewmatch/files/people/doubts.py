"""Questions about names that have no row, or are not on the staff list, and whom they may stand for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.entries.table import NOBODY
from crewmatch.files.findings import DIFFERENT_PEOPLE, LEAVE_OUT, MOST_SHOWN, Corrections, Findings, quoted
from crewmatch.files.mentions import split_tag
from crewmatch.files.people.crew import Crew, Matched
from crewmatch.files.spelling import is_chinese, near_misses
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.names import LONGEST_NAME, key

# When thousands have no row, they are plainly people who did not answer.
_MOST_COMPARISONS = 400_000


@dataclass(frozen=True, eq=False)
class Stranger:
    text: str
    sheet: Sheet
    cell: tuple[int, int]
    person: int = NOBODY  # who it has become, with no staff list

    @property
    def where(self) -> str:
        return self.sheet.where(*self.cell)


@dataclass(frozen=True, eq=False)
class Lists:
    """Who is named in whose list, over all the tables that rank one side."""

    tables: Sequence[Matched]
    head_count: int

    @cached_property
    def is_all_grids(self) -> bool:
        return all(each.table.in_header for each in self.tables)

    @cached_property
    def times(self) -> Ints:
        """A grid names everyone once."""
        counts = (self._count(each.index if each.table.in_header else each.entries.about) for each in self.tables)
        return sum(counts, np.zeros(self.head_count, dtype=np.int64))

    def beside(self, person: int) -> Mask:
        """Those in the same list as this person, who are therefore someone else."""
        found = np.zeros(self.head_count, dtype=bool)
        for each in self.tables:
            if each.table.in_header:
                found |= (self._count(each.index) > 0) & (person in each.index)
            else:
                lists = each.table.rows.signed[each.entries.row]
                found |= self._count(each.entries.about[np.isin(lists, lists[each.entries.about == person])]) > 0
        return found

    def _count(self, people: Ints) -> Ints:
        return np.bincount(people[people != NOBODY], minlength=self.head_count)


def ask_about(strangers: Sequence[Stranger], crew: Crew, others: Crew, lists: Lists, findings: Findings) -> None:
    """With a staff list each is a question. Without one, only those who may be a slip for someone else."""
    budget = max(_MOST_COMPARISONS // max(len(crew.people), 1), 1)
    nobodies = [each for each in strangers if each.person == NOBODY]
    for at, stranger in enumerate(nobodies[: MOST_SHOWN + 1]):
        _not_on_the_list(stranger, crew, others, at < budget, findings)
    newcomers = [each for each in strangers if each.person != NOBODY]
    for stranger in sorted(newcomers, key=lambda each: lists.times[each.person])[:budget]:
        if (meant := _meant(stranger, crew, lists)) is not None:
            _did_you_mean(stranger, crew, meant, findings)


def _did_you_mean(stranger: Stranger, crew: Crew, meant: int, findings: Findings) -> None:
    name, other = (crew.side, key(stranger.text)), crew.people[meant].name
    shown = crew.people[meant].in_full if split_tag(stranger.text) else crew.shown[meant]
    fixes = {f"Read as {shown}": Corrections(spellings={name: shown})}
    if shown == other:
        fixes[f"Both are {stranger.text}"] = Corrections(spellings={(crew.side, key(other)): stranger.text})
    findings.doubted.add(name)
    findings.problem(
        f"{stranger.where}: {quoted(stranger.text)} has no row among the {crew.side}s. Did you mean {quoted(shown)}?",
        fixes | {DIFFERENT_PEOPLE: Corrections(new_people=frozenset({name}))},
        f"If so, spell both the same. If not, give them a row in the {crew.side}s' table, even an empty one.",
    )


def _not_on_the_list(stranger: Stranger, crew: Crew, others: Crew, may_search: bool, findings: Findings) -> None:
    name = crew.side, key(stranger.text)
    leave_out = {LEAVE_OUT: Corrections(not_people=frozenset({name}))}
    if len(stranger.text) > LONGEST_NAME:
        findings.problem(f"{stranger.where}: {quoted(stranger.text)} is too long for a name.", leave_out)
        return
    written, tag = split_tag(stranger.text) or (stranger.text, "")
    close = [*crew.holders(tag), *crew.candidates(written)]
    is_on_other_side = not written.isdigit() and bool(others.candidates(written))
    if may_search and not close and not is_on_other_side:
        spellings = [text for person in crew.people for text in (person.name, person.number, person.email) if text]
        close = [person for text in near_misses(written, spellings)[:2] for person in crew.candidates(text)]
    offered = list(dict.fromkeys(crew.people[person].in_full if tag else crew.shown[person] for person in close))[:3]
    findings.doubted |= {name} if offered else set()
    findings.problem(
        f"{stranger.where}: {quoted(stranger.text)} is not a {crew.side} on the staff list."
        + (f" It has them as a {others.side}." if is_on_other_side else "")
        + (f" Did you mean {' or '.join(map(quoted, offered))}?" if offered else ""),
        {f"Read as {each}": Corrections(spellings={name: each}) for each in offered} | leave_out,
        "Correct the name, or add them to the staff list.",
    )


def _meant(stranger: Stranger, crew: Crew, lists: Lists) -> int | None:
    """Whom a name with no row of its own may stand for."""
    times, own = lists.times, lists.times[stranger.person]
    name, tag = split_tag(stranger.text) or (stranger.text, "")
    possible = ~lists.beside(stranger.person) & ((np.arange(len(times)) < crew.vouched) | (times > own))
    if same := [at for at in (*crew.holders(tag), *crew.candidates(name)) if tag and possible[at]]:
        return same[0]
    # Many Chinese names differ by one character, so a name that several people used is taken as real.
    if is_chinese(name) and own > 1:
        possible &= times == 0
    candidates = {crew.people[person].name: person for person in np.flatnonzero(possible).tolist()}
    if close := near_misses(crew.people[stranger.person].name, candidates):
        return int(candidates[close[0]])
    # A nickname looks like nothing, but takes the place of the one person missing from a full list.
    if len(candidates) == 1 and (lists.is_all_grids or (own == 1 and times[possible].min() > 1)):
        return int(possible.argmax())
    return None
