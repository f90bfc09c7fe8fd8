"""Ask about names that have no row or are not on the staff list, and suggest whom they may mean."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.entries.answer_table import NOBODY
from crewmatch.files.findings import MOST_SHOWN, BulkFix, Corrections, Findings, Fix, leave_out_fix, quoted
from crewmatch.files.known_people import split_tag
from crewmatch.files.people.side_people import MatchedTable, SidePeople
from crewmatch.files.spelling import is_chinese, near_misses
from crewmatch.languages import tr, tr_side
from crewmatch.model import words
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.names import LONGEST_NAME, key

# When thousands have no row, they are plainly people who did not answer.
_MOST_COMPARISONS = 400_000


@dataclass(frozen=True, eq=False)
class UnknownName:
    """A name that is not on the staff list or has no row of its own, and the cell where it first appears."""

    text: str
    sheet: Sheet
    cell: tuple[int, int]
    person: int = NOBODY  # who it has become, with no staff list

    @property
    def where(self) -> str:
        return self.sheet.where(*self.cell)


@dataclass(frozen=True, eq=False)
class NamedInLists:
    """Who is named in whose list, over all the tables that rank one side."""

    tables: Sequence[MatchedTable]
    head_count: int

    @classmethod
    def of(cls, ranked: SidePeople, tables: Sequence[MatchedTable]) -> "NamedInLists":
        return cls([each for each in tables if each.table.side != ranked.side], len(ranked.people))

    @cached_property
    def is_all_grids(self) -> bool:
        """Whether every table has its names in the header."""
        return all(each.table.in_header for each in self.tables)

    @cached_property
    def times(self) -> Ints:
        """How often each person is named. A grid names everyone once."""
        counts = (self._count(each.index if each.table.in_header else each.entries.about) for each in self.tables)
        return sum(counts, np.zeros(self.head_count, dtype=np.int64))

    def listed_with(self, person: int) -> Mask:
        """Mark the people who share a list with this person, and who are therefore someone else."""
        found = np.zeros(self.head_count, dtype=bool)
        for each in self.tables:
            if each.table.in_header:
                found |= (self._count(each.index) > 0) & (person in each.index)
            else:
                lists = each.table.rows.respondent_of_row[each.entries.row]
                found |= self._count(each.entries.about[np.isin(lists, lists[each.entries.about == person])]) > 0
        return found

    def _count(self, people: Ints) -> Ints:
        """Count how often each person occurs."""
        return np.bincount(people[people != NOBODY], minlength=self.head_count)


def ask_about_unknown_names(
    unknown_names: Sequence[UnknownName],
    side_people: SidePeople,
    others: SidePeople,
    lists: NamedInLists,
    findings: Findings,
) -> None:
    """Report a problem for each unknown name that needs the manager's answer.

    With a staff list each is a question. Without one, only those who may be a slip for someone else.
    """
    budget = max(_MOST_COMPARISONS // max(len(side_people.people), 1), 1)
    nobodies = [each for each in unknown_names if each.person == NOBODY]
    for at, unknown_name in enumerate(nobodies[: MOST_SHOWN + 1]):
        _ask_about_unlisted(unknown_name, side_people, others, at < budget, findings)
    newcomers = [each for each in unknown_names if each.person != NOBODY]
    for unknown_name in sorted(newcomers, key=lambda each: lists.times[each.person])[:budget]:
        if (meant := _likely_person(unknown_name, side_people, lists)) is not None:
            _ask_if_misspelt(unknown_name, side_people, meant, findings)


def _ask_if_misspelt(unknown_name: UnknownName, side_people: SidePeople, meant: int, findings: Findings) -> None:
    """Ask whether a name with no row is a slip for the person `meant`."""
    name, other = (side_people.side, key(unknown_name.text)), side_people.people[meant].name
    shown = side_people.people[meant].in_full if split_tag(unknown_name.text) else side_people.shown[meant]
    fixes = [Fix(tr("Read as {name}", name=shown), Corrections(spellings={name: shown}))]
    if shown == other:
        fixes.append(
            Fix(
                tr("Both are {name}", name=unknown_name.text),
                Corrections(spellings={(side_people.side, key(other)): unknown_name.text}),
            )
        )
    findings.doubted.add(name)
    findings.add_problem(
        tr_side(
            side_people.side,
            "{where}: {name} has no row among the chiefs. Did you mean {meant}?",
            "{where}: {name} has no row among the stewards. Did you mean {meant}?",
            where=unknown_name.where,
            name=quoted(unknown_name.text),
            meant=quoted(shown),
        ),
        [*fixes, Fix(tr("Two different people"), Corrections(new_people=frozenset({name})), BulkFix.DIFFERENT_PEOPLE)],
        tr_side(
            side_people.side,
            "If so, spell both the same. If not, give them a row in the chiefs' table, even an empty one.",
            "If so, spell both the same. If not, give them a row in the stewards' table, even an empty one.",
        ),
        sheets=[unknown_name.sheet],
    )


def _ask_about_unlisted(
    unknown_name: UnknownName, side_people: SidePeople, others: SidePeople, may_search: bool, findings: Findings
) -> None:
    """Report a name that is not on the staff list, offering the closest people who are."""
    name = side_people.side, key(unknown_name.text)
    leave_out = leave_out_fix(Corrections(not_people=frozenset({name})))
    if len(unknown_name.text) > LONGEST_NAME:
        findings.add_problem(
            tr("{where}: {text} is too long for a name.", where=unknown_name.where, text=quoted(unknown_name.text)),
            [leave_out],
            sheets=[unknown_name.sheet],
        )
        return
    written, tag = split_tag(unknown_name.text) or (unknown_name.text, "")
    close = [*side_people.holders(tag), *side_people.candidates(written)]
    is_on_other_side = not written.isdigit() and bool(others.candidates(written))
    if may_search and not close and not is_on_other_side:
        spellings = [
            text for person in side_people.people for text in (person.name, person.number, person.email) if text
        ]
        close = [person for text in near_misses(written, spellings)[:2] for person in side_people.candidates(text)]
    offered = list(
        dict.fromkeys(side_people.people[person].in_full if tag else side_people.shown[person] for person in close)
    )[:3]
    findings.doubted |= {name} if offered else set()
    unlisted = tr_side(
        side_people.side,
        "{where}: {name} is not a chief on the staff list.",
        "{where}: {name} is not a steward on the staff list.",
        where=unknown_name.where,
        name=quoted(unknown_name.text),
    )
    listed_as = tr_side(others.side, "It has them as a chief.", "It has them as a steward.")
    suggestion = tr("Did you mean {names}?", names=words.alternatives(map(quoted, offered))) if offered else ""
    findings.add_problem(
        words.sentences([unlisted, listed_as if is_on_other_side else "", suggestion]),
        [*(Fix(tr("Read as {name}", name=each), Corrections(spellings={name: each})) for each in offered), leave_out],
        tr("Correct the name, or add them to the staff list."),
        sheets=[unknown_name.sheet],
    )


def _likely_person(unknown_name: UnknownName, side_people: SidePeople, lists: NamedInLists) -> int | None:
    """Return the person whom a name with no row of its own may stand for, or None."""
    times, own = lists.times, lists.times[unknown_name.person]
    name, tag = split_tag(unknown_name.text) or (unknown_name.text, "")
    possible = ~lists.listed_with(unknown_name.person) & (
        (np.arange(len(times)) < side_people.confirmed_count) | (times > own)
    )
    if same := [at for at in (*side_people.holders(tag), *side_people.candidates(name)) if tag and possible[at]]:
        return same[0]
    # Many Chinese names differ by one character, so a name that several people used is taken as real.
    if is_chinese(name) and own > 1:
        possible &= times == 0
    candidates = {side_people.people[person].name: person for person in np.flatnonzero(possible).tolist()}
    if close := near_misses(side_people.people[unknown_name.person].name, candidates):
        return int(candidates[close[0]])
    # A nickname looks like nothing, but takes the place of the one person missing from a full list.
    if len(candidates) == 1 and (lists.is_all_grids or (own == 1 and times[possible].min() > 1)):
        return int(possible.argmax())
    return None
