"""Describes people's preference lists before any plan is made: one person's answer, short lists, odd answers."""

from dataclasses import dataclass

import numpy as np

from crewmatch.languages import tr, tr_side
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.preferences import BANNED
from crewmatch.model.rules import SIDES, other_side
from crewmatch.model.staffing import Who

# With a third of the other side left out, a partner from outside the list is a real prospect.
_SHORT = 2 / 3
# With fewer on the other side, one name or one x is an ordinary answer.
_FEWEST_TO_CHOOSE_FROM = 3


@dataclass(frozen=True)
class Answer:
    """One person's answer by names: their choices in order, and whom they rule out."""

    choices: tuple[str, ...]  # names, best first
    never: frozenset[str]
    has_ties: bool = False

    def __str__(self) -> str:
        choices = tr("{names}.", names=words.series(self.choices)) if self.choices else tr("No preference.")
        never = tr("Never {names}.", names=words.series(sorted(self.never))) if self.never else ""
        return words.sentences([choices, never])


def answer_of(depot: Depot, who: Who) -> Answer:
    """Return one person's answer by names."""
    table, others, index = depot.table(who[0]), depot.people(other_side(who[0])), depot.index(*who)
    listed, said = table.in_order(index), table.said[index]
    return Answer(
        choices=tuple(others[at] for at in listed),
        never=frozenset(others[at] for at in np.flatnonzero(said == BANNED)),
        has_ties=len(set(said[listed].tolist())) < len(listed),
    )


def lists_are_mostly_short(depot: Depot) -> bool:
    """Whether most of those who answered left out a good part of the other side."""
    tables = [depot.table(side) for side in SIDES]
    short = sum(int((table.answered & (table.list_lengths <= _SHORT * table.said.shape[1])).sum()) for table in tables)
    return 2 * short > sum(int(table.answered.sum()) for table in tables)


def odd_answers(depot: Depot) -> list[str]:
    """Return a sentence for each answer that rules out most of the other side, then each that names only one.

    Both pull harder than other answers, whether or not that was meant.
    """
    binding, single = [], []
    for side in SIDES:
        table, names, others = depot.table(side), depot.people(side), depot.people(other_side(side))
        if len(others) < _FEWEST_TO_CHOOSE_FROM:
            continue
        crossed = np.count_nonzero(table.said == BANNED, axis=1)
        is_binding = 2 * crossed > len(others)
        for at in np.flatnonzero(is_binding):
            binding.append(
                tr_side(
                    side,
                    "{name} rules out {count} of {total} stewards, which works as a pin.",
                    "{name} rules out {count} of {total} chiefs, which works as a pin.",
                    name=names[at],
                    count=words.figure(crossed[at]),
                    total=words.figure(len(others)),
                )
            )
        for at in np.flatnonzero((table.list_lengths == 1) & ~is_binding):
            single.append(tr("{name} names only {other}.", name=names[at], other=others[table.said[at].argmax()]))
    return binding + single
