"""Ask about labels such as 'Night Train' that look like names, but stand apart from the real ones.

They give themselves away by where they stand.

With no staff list, someone who did not answer is known only from being named. Such people turn up anywhere among
their colleagues, and share one ranking with them. Routes, shifts and reasons keep to themselves.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from crewmatch.files.checks.checked_table import CheckedTable, people_or_not_fixes
from crewmatch.files.entries.answer_table import NOBODY, Entries
from crewmatch.files.findings import ReadProblem, quoted
from crewmatch.files.layout import Role
from crewmatch.languages import tr, tr_side
from crewmatch.model import words
from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.model.names import key

_EXAMINED = 50_000  # entries
_MOST_KINDS = 20  # columns beside a pair that may say what kind of thing is named
_FEWEST = 3  # cells, or names with a word in common. Two are often chance
_MOSTLY = 2 / 3  # a column of reasons may hold a colleague's name now and then
# How unlikely a pattern must be to be asked about. A column is often another question, and a place in a list rarely.
_ODD_COLUMN, _ODD_KIND, _ODD_TIES, _ODD_PLACE = 0.05, 0.01, 0.01, 0.001


@dataclass(frozen=True)
class _NameSample:
    """A table's first entries, with which of its names are known and which would be new people."""

    checked: CheckedTable
    entries: Entries
    is_known: Mask  # for each name: they have a row, or the manager vouches for them
    is_new: Mask  # they would be added, and are not being asked about already

    @property
    def lists(self) -> Ints:
        """Whose list each entry is in."""
        rows = self.checked.table.rows
        return self.entries.row if self.checked.table.row_per_person else rows.respondent_of_row[self.entries.row]


def labels_among_names(checked: CheckedTable, is_doubted: Mask) -> Iterator[ReadProblem]:
    """Ask about the first group of new names that behave like labels rather than people."""
    table, others, index = checked.table, checked.others, checked.matched.index
    is_new = (index >= others.confirmed_count) & ~is_doubted
    for at in np.flatnonzero(is_new).tolist():
        is_set = at < table.in_header and checked.layout.columns[table.name_cells[at][1]].confirmed
        is_new[at] = not (is_set or (others.side, key(table.names[at])) in checked.corrections.new_people)
    if not is_new.any():
        return
    is_known = (index != NOBODY) & ~is_new & ~is_doubted
    is_examined = (np.arange(len(table.entries.row)) < _EXAMINED) & (is_known | is_new)[table.entries.about]
    named = _NameSample(checked, table.entries.filtered(is_examined), is_known, is_new)
    for signs in (_ranked_apart, _standing_apart, _on_both_sides, _worded_alike):
        for names, sign in signs(named):
            if names:
                yield _ask_if_people(checked, names, sign)
                return


def _ranked_apart(named: _NameSample) -> Iterator[tuple[list[int], str]]:
    """Yield the new names whose numbers look like a ranking of their own, with the reason.

    A second ranking starts from 1 again, so its numbers repeat those in the lists, where a person's fill gaps.
    """
    if not named.checked.table.typed_values or named.checked.is_scores:
        return
    is_number = np.isfinite(named.entries.value)
    about, lists, value = named.entries.about[is_number], named.lists[is_number], named.entries.value[is_number]
    is_known = named.is_known[about]
    _, place = np.unique(np.column_stack([lists, value]), axis=0, return_inverse=True)

    def is_tied_with(others: Mask) -> Mask:
        return np.asarray(np.bincount(place, weights=others)[place] > others)

    fills_gap = (np.bincount(place)[place] == 1) & (value < _highest_in_list(lists, value * is_known))
    times, ties, gaps = (
        np.bincount(about, each, len(named.is_new)) for each in (None, is_tied_with(is_known), fills_gap)
    )
    found = named.is_new & (ties > 2 * gaps)
    if _overlap_p_value(found[about], is_tied_with(~found[about])) < _ODD_TIES:
        # Where it is the longer ranking, its last numbers repeat nothing.
        found |= named.is_new & (gaps == 0) & (times >= times[found].max())
        yield _true_indices(found), tr("Their numbers repeat those given to others, as if in a ranking of their own.")


def _standing_apart(named: _NameSample) -> Iterator[tuple[list[int], str]]:
    """Yield the new names in a column, a kind of row or a place where known people hardly ever stand."""
    about = named.entries.about
    is_new = named.is_new[about]
    for groups, odd in _groupings(named):
        _, group = np.unique(groups, return_inverse=True)
        sizes = np.bincount(group)
        is_apart = np.bincount(group, weights=is_new) >= _MOSTLY * sizes
        # A favourite who did not answer may fill a column too, but is named elsewhere as well.
        inside, outside = (np.bincount(about, is_apart[group] == is_in, len(named.is_new)) for is_in in (True, False))
        found = named.is_new & (inside > 0) & (outside == 0)
        largest = sorted(_true_indices(is_apart), key=lambda at: -sizes[at])[:_MOST_KINDS] if found.sum() > 1 else []
        # Each group is one more try at finding a pattern by chance.
        if any(_overlap_p_value(group == at, is_new) * len(sizes) < odd for at in largest):
            yield (
                _true_indices(found),
                tr("They stand apart from those who answered, like answers to another question."),
            )


def _groupings(named: _NameSample) -> Iterator[tuple[Ints | Mask, float]]:
    """Yield each way of grouping the entries by where they stand, and how unlikely a pattern in it must be."""
    checked, entries, table = named.checked, named.entries, named.checked.table
    if not table.row_per_person:
        questions = table.layout.columns_with(Role.RANK_BESIDE) if table.layout.words else []
        for at in (*questions, *checked.unread[:_MOST_KINDS]):
            yield checked.sheet.codes[entries.row, at], _ODD_KIND
    elif not table.in_header:
        yield entries.column, _ODD_COLUMN
    if not table.typed_values:
        lists, place = named.lists, np.where(np.isfinite(entries.value), entries.value, 0)
        # A label before or after each list, or a reason after each name.
        for groups in (
            -place == _highest_in_list(lists, -place),
            place == _highest_in_list(lists, place),
            place % 2 == 0,
        ):
            yield groups, _ODD_PLACE


def _highest_in_list(lists: Ints, values: Floats) -> Floats:
    """For each entry, return the highest value among the entries in the same person's list."""
    highest = np.full(lists.max(initial=0) + 2, -np.inf)  # the last is for rows with no name
    np.maximum.at(highest, lists, values)
    return highest[lists]


def _on_both_sides(named: _NameSample) -> Iterator[tuple[list[int], str]]:
    """Yield the new names that both sides rank.

    Both sides were offered the same routes. They may also be numbered alike, so ids say nothing.
    """
    own, names = named.checked.own, named.checked.table.names
    rowless = {key(person.name) for person in own.people[own.confirmed_count :]}
    rowless |= {name for side, name in named.checked.corrections.not_people if side == own.side}
    found = [at for at in _true_indices(named.is_new) if key(names[at]) in rowless and not names[at].isdigit()]
    yield (
        found,
        tr_side(
            own.side,
            "The stewards name them too, as if they were chiefs.",
            "The chiefs name them too, as if they were stewards.",
        ),
    )


def _worded_alike(named: _NameSample) -> Iterator[tuple[list[int], str]]:
    """Yield the new names that share a word which no known name has, as 'Night Train' and 'Day Train' do."""
    checked, names = named.checked, named.checked.table.names
    known = [
        person.name
        for side_people in (checked.own, checked.others)
        for person in side_people.people[: side_people.confirmed_count]
    ]
    usual = _name_words([*known, *(names[at] for at in _true_indices(named.is_known))])
    new = {at: _name_words([names[at]]) - usual for at in _true_indices(named.is_new)}
    for word, uses in Counter(word for own in new.values() for word in sorted(own)).most_common(1):
        if uses >= max(_FEWEST, len(new) / 2):
            yield (
                [at for at, own in new.items() if word in own],
                tr("All have the word {word} in them.", word=quoted(word)),
            )


def _name_words(names: Iterable[str]) -> set[str]:
    """Return the words in these names, without initials and particles such as 'van'."""
    return {word for name in names for word in name.split() if len(word) > 2 and not word.islower()}


def _overlap_p_value(one: Mask, other: Mask) -> float:
    """Return the chance that two unrelated masks overlap so much, by Fisher's exact test."""
    total, ones, others, both = len(one), int(one.sum()), int(other.sum()), int((one & other).sum())

    def ways(among: int, chosen: int) -> float:
        return math.lgamma(among + 1) - math.lgamma(chosen + 1) - math.lgamma(among - chosen + 1)

    counts = range(both, min(ones, others) + 1)
    logs = (ways(others, count) + ways(total - others, ones - count) - ways(total, ones) for count in counts)
    return sum(map(math.exp, logs)) if both >= _FEWEST else 1.0


def _true_indices(is_so: Mask) -> list[int]:
    names: list[int] = np.flatnonzero(is_so).tolist()
    return names


def _ask_if_people(checked: CheckedTable, names: list[int], sign: str) -> ReadProblem:
    """Make the problem that asks whether these names are people, giving `sign` as the reason."""
    table, side = checked.table, checked.others.side
    texts, columns = [table.names[at] for at in names], [table.name_cells[at][1] for at in names]
    people = frozenset((side, key(text)) for text in texts)
    is_bare = all(checked.layout.labels[at] == text for at, text in zip(columns, texts, strict=True))
    where, named = checked.sheet.where(*table.name_cells[names[0]]), words.listing(map(quoted, texts), 6)
    if is_bare:
        added = tr_side(
            side,
            "{where}: {names} would be added to the chiefs, with no row of their own.",
            "{where}: {names} would be added to the stewards, with no row of their own.",
            where=where,
            names=named,
        )
    else:
        added = tr_side(
            side,
            "{where}: {names}, under {columns}, would be added to the chiefs, with no row of their own.",
            "{where}: {names}, under {columns}, would be added to the stewards, with no row of their own.",
            where=where,
            names=named,
            columns=checked.titles(columns),
        )
    return ReadProblem(
        words.sentences([added, sign, tr("Are they people?")]),
        people_or_not_fixes(side, people),
        tr_side(
            side,
            "If not, delete them. If so, give each a row in the chiefs' table, even an empty one.",
            "If not, delete them. If so, give each a row in the stewards' table, even an empty one.",
        ),
        sheets=[checked.sheet],
    )
