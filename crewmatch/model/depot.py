"""The `Depot`: its people, their preferences and its rules, with the limits on its size."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from crewmatch.languages import tr
from crewmatch.model import columns, words
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.criteria import Criterion, scorer
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.preferences import BANNED, Preferences
from crewmatch.model.rules import SIDES, STEPS_IN_ONE, Rule, Side, other_side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person, Register, check_numbers, shown_names
from crewmatch.model.validation import check_criterion, check_names, checked_colleagues, checked_rule

# Each table has a cell for every pair, so this bounds the memory that a depot takes.
MOST_PAIRS = 10_000_000
# Far past any real depot, yet few enough that work for each person takes seconds.
MOST_PEOPLE = 110_000


def check_head_count(chiefs: int, stewards: int) -> None:
    """Raise `InputError` if a depot would be empty or too large.

    Call it before allocating anything for each pair.
    """
    if min(chiefs, stewards) < 1:
        raise InputError(tr("A depot needs at least one chief and one steward."))
    if chiefs * stewards > MOST_PAIRS:
        raise InputError(
            tr(
                "{chiefs} chiefs and {stewards} stewards are past the limit of 10 million chief-steward pairs. "
                "Split the depot into smaller ones.",
                chiefs=words.figure(chiefs),
                stewards=words.figure(stewards),
            )
        )
    if chiefs + stewards > MOST_PEOPLE:
        raise InputError(
            tr(
                "A depot has up to {most} people, not {people}. Split it.",
                most=words.figure(MOST_PEOPLE),
                people=words.figure(chiefs + stewards),
            )
        )


@dataclass(frozen=True)
class Depot:
    """A depot's chiefs and stewards, with their preferences, team sizes, skills, rules and criteria.

    Make one with `read_depot`, `random_depot` or `Depot.from_lists`; vary it with `dataclasses.replace`. `sizes`
    overrides `team_size` for single chiefs. Chiefs with neither share the stewards evenly. `colleagues` are the other
    stewards whom each steward would like in their team, in no order.
    """

    chiefs: tuple[str, ...]
    stewards: tuple[str, ...]
    by_chiefs: Preferences = field(repr=False)
    by_stewards: Preferences = field(repr=False)
    team_size: Size | None = None
    sizes: Mapping[str, Size] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    skills: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # By side and shown name, for those of whom more is known than that name.
    staff: Mapping[tuple[Side, str], Person] = field(default_factory=dict, repr=False)
    own_columns: tuple[str, ...] = ()  # of the staff list, in its order
    has_staff_list: bool = False  # and so a name that is not in the depot is never taken for a new person
    criteria: tuple[Criterion, ...] = ()
    colleagues: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        """Check the depot, put its rules in their standard form, and give each table the scorer of its criteria."""
        check_head_count(len(self.chiefs), len(self.stewards))
        for side in SIDES:
            check_names(side, self.people(side))
            if self.table(side).said.shape != (len(self.people(side)), len(self.people(other_side(side)))):
                raise InputError(f"The {side}s' table does not have a cell for each pair.")
        for chief in self.sizes:
            self.index("chief", chief)
        for steward in self.skills:
            self.index("steward", steward)
        for side, name in self.staff:
            self.index(side, name)
        object.__setattr__(self, "rules", tuple(dict.fromkeys(checked_rule(self, rule) for rule in self.rules)))
        object.__setattr__(self, "colleagues", checked_colleagues(self, self.colleagues))
        for criterion in self.criteria:
            check_criterion(self, criterion)
        for side in SIDES:
            scoring = scorer(self.criteria, side, self.people(side), len(self.people(other_side(side))), self.column)
            if scoring != self.table(side).scorer:
                object.__setattr__(self, f"by_{side}s", replace(self.table(side), scorer=scoring))

    @classmethod
    def from_lists(cls, chiefs: Mapping[str, Sequence[str]], stewards: Mapping[str, Sequence[str]]) -> "Depot":
        """Make a depot from each person's list of choices, best first."""
        check_head_count(len(chiefs), len(stewards))
        tables = _table_from_lists(chiefs, stewards), _table_from_lists(stewards, chiefs)
        return cls(tuple(chiefs), tuple(stewards), *tables)

    @classmethod
    def from_names(cls, chiefs: Sequence[str], stewards: Sequence[str]) -> "Depot":
        """Make a depot from names alone, where nobody has answered yet."""
        check_head_count(len(chiefs), len(stewards))
        blank = np.zeros((len(chiefs), len(stewards)), dtype=np.int32)
        return cls(tuple(chiefs), tuple(stewards), Preferences(blank), Preferences(blank.T))

    @classmethod
    def from_people(cls, people: Sequence[Person]) -> "Depot":
        """Make a depot from rows of a staff list, where nobody has answered yet.

        Each side is in the order given, and namesakes are shown with their numbers.
        """
        check_numbers(people)
        sides = {side: [person for person in people if person.side == side] for side in SIDES}
        names = {side: shown_names(sides[side]) for side in SIDES}
        staff = {
            (side, name): person
            for side in SIDES
            for name, person in zip(names[side], sides[side], strict=True)
            if person != Person(side, name)
        }
        return replace(cls.from_names(names["chief"], names["steward"]), staff=staff)

    def person(self, side: Side, name: str) -> Person:
        """Return the staff list's row for a shown name, or a bare `Person` if it has none."""
        return self.staff.get((side, name)) or Person(side, name)

    def register(self, side: Side) -> Register:
        """Return a `Register` that finds one side's people by name, number or address, as their indices."""
        return Register([self.person(side, name) for name in self.people(side)])

    def people(self, side: Side) -> tuple[str, ...]:
        """Return one side's shown names, in the order of the tables."""
        return self.chiefs if side == "chief" else self.stewards

    def table(self, side: Side) -> Preferences:
        """Return one side's preferences about the other."""
        return self.by_chiefs if side == "chief" else self.by_stewards

    def has(self, side: Side, name: str) -> bool:
        """Whether that side has someone of exactly this shown name."""
        return name in self._indices[side]

    def index(self, side: Side, name: str) -> int:
        """Return a person's position in `people(side)`, or raise `InputError` if there is no such person."""
        if not self.has(side, name):
            raise InputError(
                tr("There is no chief called '{name}'.", name=name)
                if side == "chief"
                else tr("There is no steward called '{name}'.", name=name)
            )
        return self._indices[side][name]

    def present(self, side: Side) -> Mask:
        """Return a mask of one side's people who are not absent."""
        present = np.ones(len(self.people(side)), dtype=bool)
        present[[self.index(side, name) for whose, name in self.absent if whose == side]] = False
        return present

    def silent(self, side: Side) -> list[str]:
        """Name one side's people who ranked nobody."""
        return [self.people(side)[index] for index in np.flatnonzero(~self.table(side).answered)]

    def skilled(self, skill: str) -> Mask:
        """Return a mask of the stewards who have a skill."""
        holders = np.zeros(len(self.stewards), dtype=bool)
        holders[self._holders_by_skill.get(key(skill), [])] = True
        return holders

    def labelled(self, label: str) -> Mask:
        """Return a mask of the stewards whom a 'limit' rule counts for `label`.

        They are those with that skill. If nobody has it as a skill, they are those who have it in a column of the staff
        list, or a tick in a column of that title.
        """
        holders = self.skilled(label)
        if holders.any():
            return holders
        for title in self.own_columns:
            cells = self.column("steward", title)
            holders |= columns.holding(cells, label) | (columns.ticked(cells) & (key(title) == key(label)))
        return holders

    @property
    def columns_in_use(self) -> tuple[str, ...]:
        """The titles of the staff list's columns that criteria can look at."""
        has_skills = self.skills or any(person.chief_skills for person in self.staff.values())
        return (*self.own_columns, columns.SKILLS) if has_skills else self.own_columns

    def column(self, side: Side, title: str) -> tuple[str, ...]:
        """Return one side's cells in a column of the staff list, or raise `InputError` if there is no such column."""
        if (side, title) not in self._column_cache:
            own = next((each for each in self.own_columns if key(each) == key(title)), None)
            if own is None and key(title) != key(columns.SKILLS):
                raise InputError(
                    tr(
                        "The staff list has no column '{title}'. Remove any criteria and rules that use it.",
                        title=title,
                    )
                )
            people = {name: self.person(side, name) for name in self.people(side)}
            self._column_cache[side, title] = tuple(
                person.details.get(own, "")
                if own
                else "; ".join(person.chief_skills if side == "chief" else self.skills.get(name, ()))
                for name, person in people.items()
            )
        return self._column_cache[side, title]

    def is_numeric(self, side: Side, title: str) -> bool:
        """Whether each of one side's cells in a column is a number or empty."""
        return all(columns.number_in(text) is not None for text in self.column(side, title))

    def in_thousandths(self, title: str) -> Floats:
        """Return the stewards' numbers in a column in whole thousandths, for averages. NaN where there is none."""
        return np.round(columns.numbers_in(self.column("steward", title)) * STEPS_IN_ONE)

    @cached_property
    def _holders_by_skill(self) -> dict[str, list[int]]:
        """The indices of the stewards with each skill, by the skill's `key`."""
        holders: dict[str, list[int]] = {}
        for name, skills in self.skills.items():
            for skill in skills:
                holders.setdefault(key(skill), []).append(self.index("steward", name))
        return holders

    @cached_property
    def _column_cache(self) -> dict[tuple[Side, str], tuple[str, ...]]:
        return {}

    def marked(self, kind: Literal["absent", "priority"]) -> list[tuple[Side, str]]:
        """Return the side and name in each rule of this kind that is switched on, in the rules' order."""
        return [rule.people[0] for rule in self.rules if rule.on and rule.kind == kind]

    @cached_property
    def absent(self) -> frozenset[tuple[Side, str]]:
        """The side and name of everyone who is absent."""
        return frozenset(self.marked("absent"))

    @cached_property
    def with_priority(self) -> frozenset[tuple[Side, str]]:
        """The side and name of everyone present who comes first when wishes are scarce."""
        return frozenset(rule.people[0] for rule in self.rules_in_force if rule.kind == "priority")

    @property
    def has_colleagues_or_priority(self) -> bool:
        """Whether the aim of wishes goes on to chiefs, priority and colleagues before it comes to the rank total."""
        return bool(self.colleagues or self.with_priority)

    @cached_property
    def rules_in_force(self) -> tuple[Rule, ...]:
        """The rules that a solver has to meet: switched on, and about people who are present."""
        return tuple(rule for rule in self.rules if rule.on and self.absent.isdisjoint(rule.people))

    @cached_property
    def banned_pairs(self) -> Mask:
        """A (stewards, chiefs) mask of the pairs that either of the two ruled out with an x."""
        return np.asarray((self.by_stewards.said == BANNED) | (self.by_chiefs.said == BANNED).T)

    @cached_property
    def _indices(self) -> dict[Side, dict[str, int]]:
        """Each side's positions, by shown name."""
        return {side: {name: index for index, name in enumerate(self.people(side))} for side in SIDES}


def _table_from_lists(lists: Mapping[str, Sequence[str]], others: Mapping[str, object]) -> Preferences:
    """Turn each person's list of names into a table of ranks, with a column for each of `others`."""
    column_of = {name: column for column, name in enumerate(others)}
    said = np.zeros((len(lists), len(column_of)), dtype=np.int32)
    for row, (person, choices) in enumerate(lists.items()):
        for place, name in enumerate(choices, start=1):
            if name not in column_of or said[row, column_of[name]]:
                raise InputError(f"{person} lists '{name}', who is not on the other side or is listed twice.")
            said[row, column_of[name]] = place
    return Preferences(said)
