"""One guess at a table's column roles, with measures of how well it fits."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.answer_rows import mark_tallies
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.detection import name_rank_columns
from crewmatch.files.detection.grid_ticks import ticks_that_are_wishes
from crewmatch.files.detection.names_in_headers import HeaderParts, split_like_examples
from crewmatch.files.detection.table_context import ColumnRoles, InContext, TableBody
from crewmatch.files.known_people import KnownPeople, loose_keys
from crewmatch.files.layout import (
    IGNORED,
    NAME_IN_HEADER,
    NAMES_IN_CELLS,
    Column,
    Layout,
    Role,
    Whose,
    join_header,
)
from crewmatch.model.rules import Side, other_side

# What counts towards a fit, in people matched by name.
_WORTH_OF_A_NUMBER = 0.6  # numbers match ranks by chance
_WORTH_OF_A_HEADING = 0.4  # one that says "name" decides between columns that match as many
_TIE_BREAK = 0.01
_COST_OF_A_STRAY = 0.5  # a repeated or missing name, which the right column has now and then too
_LEAST_TIDY = 0.25  # so that an untidy match still beats none
_EXCEPTIONS = 0.2  # the share of people in a table of ranks who may skip the 1, or have ties


class RankLikeness(NamedTuple):
    """How far a table's numbers look like ranks."""

    starts_at_one: bool  # for nearly everyone
    is_strict: bool  # they start at 1, and hardly anyone has ties


@dataclass(frozen=True, eq=False)
class TableGuess(InContext):
    """One guess at a table's column roles, which can be scored and turned into a `Layout`."""

    body: TableBody
    answers: ColumnRoles

    def __post_init__(self) -> None:
        object.__setattr__(self, "context", self.body.context)

    @property
    def heading(self) -> str:
        """The header of the column that says who answered."""
        return "" if self.who_column.column is None else self.body.labels[self.who_column.column]

    def columns_with(self, *roles: Role) -> list[int]:
        """Return the answer columns that have any of these roles, from the left."""
        return sorted(at for at, column in self.answers.items() if column.role in roles)

    @cached_property
    def people(self) -> KnownPeople:
        """A matcher for the names of those who answer, read from below the header."""
        start = self.body.header.stop
        return self.who_column.known if start == self.who_column.heading_row + 1 else self.who_column.people_from(start)

    def wording_agreement(self, side: Side) -> int:
        """Score how far the header, the sheet's title and the file's name say that this side answers here."""
        sheet, heading = self.sheet, keywords.side_heading(self.heading)
        # The corner of a turned grid heads those who are ranked.
        heading = other_side(heading) if heading and sheet.turned else heading
        ranked = self.body.labels[self.columns_with(Role.NAME)[0]] if self.is_row_per_pair else ""
        if (of_ranked := keywords.side_heading(ranked)) and not heading:
            heading = other_side(of_ranked)
        elif not of_ranked and keywords.is_name_header(ranked) and self.is_turned:
            heading = None  # under 'Name, Steward' it is not the stewards who answer
        said = (heading, 3), (keywords.side_answering(sheet.title) or keywords.side_answering(sheet.file), 2)
        return sum(weight if whose == side else -weight for whose, weight in said if whose)

    @cached_property
    def is_row_per_pair(self) -> bool:
        """Whether the table has a row for each pair of a chief and a steward."""
        return len(self.columns_with(Role.NAME)) == 1

    @cached_property
    def is_turned(self) -> bool:
        """Whether those who answer are across the top of a grid, or to the right of those whom they rank."""
        return self.sheet.turned or (
            self.is_row_per_pair and self.columns_with(Role.NAME)[0] < (self.who_column.column or 0)
        )

    @cached_property
    def in_header(self) -> list[str]:
        """The names that head columns."""
        return [column.person for column in self.answers.values() if column.role in NAME_IN_HEADER]

    @cached_property
    def known_names(self) -> list[str]:
        """The known people of the other side whom the table names, as written."""
        context = self.context
        found = [
            name
            for name, is_so in zip(self.in_header, context.others.contains_each(self.in_header), strict=True)
            if is_so
        ]
        if columns := self.columns_with(*NAMES_IN_CELLS):
            found += [
                name
                for at in context.sample.distinct_in(self.body.rows, columns)
                for name in context.names_in_cells[1][at]
            ]
        return found

    @cached_property
    def matched(self) -> int:
        """The number of different known people whom the table names."""
        return len(set(loose_keys(list(set(self.known_names)))))

    @cached_property
    def known_share(self) -> float:
        """The share of the name headers and name cells that hold a known person. It is 1 for a blank form."""
        columns = self.columns_with(*NAMES_IN_CELLS)
        filled = self.body.filled[columns]
        known = sum(self.others.contains_each(self.in_header))
        known += (self.body.known_share[columns] * filled).sum() if columns else 0
        return float(known / total) if (total := len(self.in_header) + filled.sum()) else 1.0

    @cached_property
    def is_blank_form(self) -> bool:
        """Whether it has columns of choices that nobody has filled in."""
        columns = self.columns_with(*NAMES_IN_CELLS)
        return bool(columns) and not self.in_header and not self.body.filled[columns].any() and not self.matched

    @cached_property
    def consistency(self) -> float:
        """A factor up to 1 that falls with repeated and missing respondents, the signs of a wrong name column."""
        body = self.body
        names = body.people[body.sample.codes[body.rows][:, list(self.answers)].any(axis=1)]
        repeats = 0 if self.is_row_per_pair else np.count_nonzero(names) - len(np.unique(names[names > 0]))
        nameless = 0 if self.fills_down or len(self.who_column.roles) > 1 else np.count_nonzero(names == 0)
        return max(1 - _COST_OF_A_STRAY * int(repeats + nameless) / max(self.matched, 1), _LEAST_TIDY)

    @cached_property
    def fit(self) -> float:
        """The guess's overall score, which is about the number of people matched."""
        fit = self.matched * self.consistency * (_WORTH_OF_A_NUMBER if self.is_by_number else 1)
        return fit + _WORTH_OF_A_HEADING * keywords.is_name_header(self.heading) + _TIE_BREAK * self._name_quality

    @cached_property
    def is_by_number(self) -> bool:
        """Whether those who answer are given by number rather than by name."""
        named = self.body.people[self.body.people > 0]
        return self.who_column.column is not None and bool(len(named)) and self.sheet.texts.all[named[-1]].isdigit()

    @cached_property
    def fills_down(self) -> bool:
        """Whether an empty name cell means the name above it."""
        return self.override.fills_down or (self.is_row_per_pair and self.body.has_each_name_once)

    @cached_property
    def rank_likeness(self) -> RankLikeness:
        """Whether nearly everyone's numbers start at 1, and whether they have no ties either."""
        body, people = self.body, self.body.people
        if self.fills_down:
            people = np.cumsum(people > 0)
        columns = self.columns_with(Role.RANK_FOR, Role.RANK_BESIDE)
        if not columns:  # rows in order of choice stand together
            is_grouped = not self.is_row_per_pair or int(np.count_nonzero(np.diff(people))) < len(np.unique(people))
            return RankLikeness(starts_at_one=True, is_strict=is_grouped)
        values, skipped_columns = body.values[:, columns], body.sample.skipped_columns
        if skipped_columns:
            middle = self.sheet.codes[body.rows, skipped_columns.start : skipped_columns.stop]
            values = np.hstack([values, self.sheet.texts.values[middle]])
        is_cut_short = self.is_row_per_pair and len(body.sample.codes) < len(self.sheet.codes)
        is_whole = (people != people[-1]) | (people[0] == people[-1]) if is_cut_short else True
        is_judged = ~(values == UNREADABLE).any(axis=1) & is_whole & ~np.isin(body.rows, self.who_column.footers)
        is_judged &= ~mark_tallies(values)
        row, column = np.nonzero(np.isfinite(values) & is_judged[:, None])
        if not len(row):
            return RankLikeness(starts_at_one=True, is_strict=True)
        order = np.lexsort((values[row, column], people[row]))
        person, value = people[row][order], values[row, column][order]
        starts = np.append(True, person[1:] != person[:-1])
        tied = np.unique(person[1:][~starts[1:] & (value[1:] == value[:-1])])
        at_one = bool(((value[starts] >= 1) & (value[starts] < 2)).mean() >= 1 - _EXCEPTIONS)
        return RankLikeness(starts_at_one=at_one, is_strict=at_one and len(tied) <= _EXCEPTIONS * starts.sum())

    @property
    def _name_quality(self) -> int:
        """Score how good the name column is to show, to break ties.

        Of two columns that fit alike, names are better to show than addresses, and a whole name than half.
        """
        texts = (
            []
            if self.who_column.column is None
            else self.sample.texts(self.who_column.column, self.body.header.stop, 3)
        )
        return (Role.SURNAME in self.who_column.roles.values()) + 2 * (not any("@" in text for text in texts))

    def _roles_of_skipped_columns(self) -> ColumnRoles:
        """Extend the roles through the middle columns of a very wide sheet, which were not sampled."""
        skipped_columns = self.sample.skipped_columns
        last = self.answers.get(skipped_columns.start - 1, IGNORED) if skipped_columns else IGNORED
        if last.role is Role.CHOICE:
            later = [*skipped_columns, *(at for at in self.columns_with(Role.CHOICE) if at >= skipped_columns.stop)]
            return {at: Column(Role.CHOICE, place) for place, at in enumerate(later, start=last.place + 1)}
        if last.role is not Role.RANK_FOR:
            return {}
        headers = join_header(self.sheet, self.body.header)
        before, _, after = headers[skipped_columns.start - 1].rpartition(last.person)
        named = (
            split_like_examples(headers, list(skipped_columns), [HeaderParts(before, last.person, after)])
            if before or after
            else None
        )
        people = (
            {at: headers[at] for at in skipped_columns}
            if named is None
            else {at: each.name for at, each in named.items()}
        )
        return {at: Column(Role.RANK_FOR, person=person) for at, person in people.items() if person}

    def to_layout(self, whose: Whose) -> Layout:
        """Turn the guess into a layout for this side, with the manager's overrides applied."""
        body, context = self.body, self.context
        times = context.sample.time_columns
        roles = {
            at: Column(Role.TIME) for at in times if at == times[0] or keywords.is_time_changed_header(body.labels[at])
        }
        roles |= self.answers | self._roles_of_skipped_columns()
        roles |= {at: Column(role) for at, role in self.who_column.roles.items()} | dict(context.override.columns)
        ranks = self.columns_with(Role.RANK_BESIDE)
        words = context.sample.words | (
            name_rank_columns.ranks_of_questions(body, ranks[0]) if ranks and self.is_row_per_pair else {}
        )
        words |= ticks_that_are_wishes(body, self.answers)
        return Layout(
            context.sheet,
            body.header,
            tuple(roles.get(at, IGNORED) for at in range(len(body.labels))),
            whose,
            words=words | dict(context.override.words),
            says_scores=any(keywords.mentions_scores(body.labels[at]) for at in ranks),
            fills_down=self.fills_down,
        )
