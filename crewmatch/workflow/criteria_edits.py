"""Adds, changes and removes the criteria of a side or of one person. Each edit returns a new depot."""

from dataclasses import replace
from typing import Any

from crewmatch.model import columns
from crewmatch.model.criteria import ON_A_SCALE, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import Side, other_side

# A column with more different values than this holds free text, which nobody would pick from.
_MOST_VALUES = 200


def preference_options(depot: Depot, side: Side, column: str) -> list[str]:
    """Return what one side can prefer in a column of the other side's staff list, likeliest first."""
    cells = depot.column(other_side(side), column)
    if any(cells) and depot.is_numeric(other_side(side), column):
        return [*ON_A_SCALE, "same"]
    values = {key(part): part for text in cells for part in columns.parts_of(text)}
    texts = sorted(values.values())[:_MOST_VALUES]
    return (
        [*texts, "same"]
        if column == columns.SKILLS or any(columns.parts_of(text)[1:] for text in cells)
        else ["same", *texts]
    )


def add_criterion(depot: Depot, side: Side, whose: str) -> Depot:
    """Add a criterion for a side, or for the person `whose`, on the first filled column that they do not use yet."""
    used = {each.column for each in depot.criteria if (each.side, each.person) == (side, whose)}
    column = min(
        depot.columns_in_use, key=lambda title: (not any(depot.column(other_side(side), title)), title in used)
    )
    added = Criterion(side, column, preference_options(depot, side, column)[0], person=whose)
    return replace(depot, criteria=(*depot.criteria, added))


def change_criterion(depot: Depot, at: int, criterion: Criterion, field: str, value: Any) -> Depot:
    """Set one field of the criterion at this position. A new column also gets its likeliest preference."""
    changed = replace(criterion, **{field: value})
    if field == "column":
        changed = replace(changed, prefer=preference_options(depot, criterion.side, value)[0])
    return _replace_criterion(depot, at, criterion, changed)


def remove_criterion(depot: Depot, at: int, criterion: Criterion) -> Depot:
    return _replace_criterion(depot, at, criterion)


def set_own_criteria(depot: Depot, side: Side, person: str, has_own: bool) -> Depot:
    """Give one person criteria of their own, which start as a copy of their side's, or take those away."""
    others = tuple(each for each in depot.criteria if (each.side, each.person) != (side, person))
    if not has_own:
        return replace(depot, criteria=others)
    copies = tuple(replace(each, person=person) for each in others if (each.side, each.person) == (side, ""))
    return replace(depot, criteria=others + copies) if copies else add_criterion(depot, side, person)


def _replace_criterion(depot: Depot, at: int, old: Criterion, *new: Criterion) -> Depot:
    """Put `new` in the place of `old`. If that is no longer there, the click came too late and nothing changes."""
    if depot.criteria[at : at + 1] != (old,):
        return depot
    return replace(depot, criteria=(*depot.criteria[:at], *new, *depot.criteria[at + 1 :]))
