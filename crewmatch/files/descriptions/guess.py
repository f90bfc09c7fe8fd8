"""A guess at one table: how well it fits, and the description that it comes to."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.description import (
    IGNORED,
    NAME_IN_HEADER,
    NAMES_IN_CELLS,
    Column,
    Description,
    Role,
    Whose,
    join_header,
)
from crewmatch.files.descriptions import pairs, wording
from crewmatch.files.descriptions.axes import Axis
from crewmatch.files.descriptions.frame import Body, Roles
from crewmatch.files.descriptions.header_names import Named, cut_like
from crewmatch.files.mentions import Known, loose_keys
from crewmatch.model.rules import Side, other_side

# What counts towards a fit, in people matched by name.
_WORTH_OF_A_NUMBER = 0.6  # numbers match ranks by chance
_WORTH_OF_A_HEADING = 0.4  # one that says "name" decides between columns that match as many
_TIE_BREAK = 0.01
_COST_OF_A_STRAY = 0.5  # a repeated or missing name, which the right column has now and then too
_LEAST_TIDY = 0.25  # so that an untidy match still beats none
_EXCEPTIONS = 0.2  # the share of people in a table of ranks who may skip the 1, or have ties


@dataclass(frozen=True, eq=False)
class Guess:
    body: Body
    answers: Roles

    @property
    def axis(self) -> Axis:
        return self.body.frame.axis

    @property
    def heading(self) -> str:
        return "" if self.axis.column is None else self.body.labels[self.axis.column]

    def having(self, *roles: Role) -> list[int]:
        return sorted(at for at, column in self.answers.items() if column.role in roles)

    @cached_property
    def people(self) -> Known:
        """Those who answer, now that the titles and the header can be told from them."""
        start = self.body.header.stop
        return self.axis.known if start == self.axis.heading_row + 1 else self.axis.people_from(start)

    def agreement(self, side: Side) -> int:
        """How far the header, the sheet's title and the file's name say that this side answers here."""
        sheet, heading = self.axis.sheet, labels.side_heading(self.heading)
        # The corner of a turned grid heads those who are ranked.
        heading = other_side(heading) if heading and sheet.turned else heading
        ranked = self.body.labels[self.having(Role.NAME)[0]] if self.is_pairs else ""
        if (of_ranked := labels.side_heading(ranked)) and not heading:
            heading = other_side(of_ranked)
        elif not of_ranked and labels.is_name(ranked) and self.is_turned:
            heading = None  # under 'Name, Steward' it is not the stewards who answer
        said = (heading, 3), (labels.side_answering(sheet.title) or labels.side_answering(sheet.file), 2)
        return sum(weight if whose == side else -weight for whose, weight in said if whose)

    @cached_property
    def is_pairs(self) -> bool:
        return len(self.having(Role.NAME)) == 1

    @cached_property
    def is_turned(self) -> bool:
        """Across the top of a grid, or right of those ranked in a row for each pair."""
        return self.axis.sheet.turned or (self.is_pairs and self.having(Role.NAME)[0] < (self.axis.column or 0))

    @cached_property
    def in_header(self) -> list[str]:
        return [column.person for column in self.answers.values() if column.role in NAME_IN_HEADER]

    @cached_property
    def known_names(self) -> list[str]:
        """The other side's people that it names, as written."""
        frame = self.body.frame
        found = [name for name, is_so in zip(self.in_header, frame.others.among(self.in_header), strict=True) if is_so]
        if columns := self.having(*NAMES_IN_CELLS):
            found += [
                name for at in frame.glance.distinct_in(self.body.rows, columns) for name in frame.names_in_cells[1][at]
            ]
        return found

    @cached_property
    def matched(self) -> int:
        return len(set(loose_keys(list(set(self.known_names)))))

    @cached_property
    def known_share(self) -> float:
        """Of the headers and cells that should name someone. 1 for a form that nobody has filled in."""
        columns = self.having(*NAMES_IN_CELLS)
        filled = self.body.filled[columns]
        known = sum(self.body.frame.others.among(self.in_header))
        known += (self.body.known_share[columns] * filled).sum() if columns else 0
        return float(known / total) if (total := len(self.in_header) + filled.sum()) else 1.0

    @cached_property
    def is_blank_form(self) -> bool:
        columns = self.having(*NAMES_IN_CELLS)
        return bool(columns) and not self.in_header and not self.body.filled[columns].any() and not self.matched

    @cached_property
    def tidiness(self) -> float:
        """Up to 1, less for what a wrong name column leaves: repeats, and answers with no name."""
        body = self.body
        names = body.people[body.frame.glance.codes[body.rows][:, list(self.answers)].any(axis=1)]
        repeats = 0 if self.is_pairs else np.count_nonzero(names) - len(np.unique(names[names > 0]))
        nameless = 0 if self.fills_down or len(self.axis.roles) > 1 else np.count_nonzero(names == 0)
        return max(1 - _COST_OF_A_STRAY * int(repeats + nameless) / max(self.matched, 1), _LEAST_TIDY)

    @cached_property
    def fit(self) -> float:
        """About the number of people matched."""
        fit = self.matched * self.tidiness * (_WORTH_OF_A_NUMBER if self.is_by_number else 1)
        return fit + _WORTH_OF_A_HEADING * labels.is_name(self.heading) + _TIE_BREAK * self._has_names

    @cached_property
    def is_by_number(self) -> bool:
        named = self.body.people[self.body.people > 0]
        return self.axis.column is not None and bool(len(named)) and self.axis.sheet.texts.all[named[-1]].isdigit()

    @cached_property
    def fills_down(self) -> bool:
        return self.body.frame.override.fills_down or (self.is_pairs and pairs.fills_down(self.body))

    @cached_property
    def likeness_to_ranks(self) -> tuple[bool, bool]:
        """Whether nearly everyone's numbers start at 1, and whether they have no ties either."""
        body, people = self.body, self.body.people
        if self.fills_down:
            people = np.cumsum(people > 0)
        columns = self.having(Role.RANK_FOR, Role.RANK_BESIDE)
        if not columns:  # rows in order of choice stand together
            return True, not self.is_pairs or int(np.count_nonzero(np.diff(people))) < len(np.unique(people))
        values, unseen = body.values[:, columns], body.frame.glance.unseen
        if unseen:
            middle = self.axis.sheet.codes[body.rows, unseen.start : unseen.stop]
            values = np.hstack([values, self.axis.sheet.texts.values[middle]])
        is_cut_short = self.is_pairs and len(body.frame.glance.codes) < len(self.axis.sheet.codes)
        is_whole = (people != people[-1]) | (people[0] == people[-1]) if is_cut_short else True
        row, column = np.nonzero(np.isfinite(values) & (~(values == UNREADABLE).any(axis=1) & is_whole)[:, None])
        if not len(row):
            return True, True
        order = np.lexsort((values[row, column], people[row]))
        person, value = people[row][order], values[row, column][order]
        starts = np.append(True, person[1:] != person[:-1])
        tied = np.unique(person[1:][~starts[1:] & (value[1:] == value[:-1])])
        at_one = bool(((value[starts] >= 1) & (value[starts] < 2)).mean() >= 1 - _EXCEPTIONS)
        return at_one, at_one and len(tied) <= _EXCEPTIONS * starts.sum()

    @property
    def _has_names(self) -> int:
        """Of two columns that fit alike, names are better to show than addresses, and a whole name than half."""
        texts = (
            [] if self.axis.column is None else self.body.frame.glance.texts(self.axis.column, self.body.header.stop, 3)
        )
        return (Role.SURNAME in self.axis.roles.values()) + 2 * (not any("@" in text for text in texts))

    def _carried_on(self) -> Roles:
        """Through the columns that were not looked at."""
        unseen = self.body.frame.glance.unseen
        last = self.answers.get(unseen.start - 1, IGNORED) if unseen else IGNORED
        if last.role is Role.CHOICE:
            later = [*unseen, *(at for at in self.having(Role.CHOICE) if at >= unseen.stop)]
            return {at: Column(Role.CHOICE, place) for place, at in enumerate(later, start=last.place + 1)}
        if last.role is not Role.RANK_FOR:
            return {}
        headers = join_header(self.axis.sheet, self.body.header)
        before, _, after = headers[unseen.start - 1].rpartition(last.person)
        named = cut_like(headers, list(unseen), [Named(before, last.person, after)]) if before or after else None
        people = {at: headers[at] for at in unseen} if named is None else {at: each.name for at, each in named.items()}
        return {at: Column(Role.RANK_FOR, person=person) for at, person in people.items() if person}

    def description(self, whose: Whose) -> Description:
        body, frame = self.body, self.body.frame
        times = frame.glance.time_columns
        roles = {at: Column(Role.TIME) for at in times if at == times[0] or wording.is_time_changed(body.labels[at])}
        roles |= self.answers | self._carried_on()
        roles |= {at: Column(role) for at, role in self.axis.roles.items()} | dict(frame.override.columns)
        ranks = self.having(Role.RANK_BESIDE)
        words = frame.glance.words | (pairs.question_words(body, ranks[0]) if ranks and self.is_pairs else {})
        return Description(
            frame.sheet,
            body.header,
            tuple(roles.get(at, IGNORED) for at in range(len(body.labels))),
            whose,
            words=words | dict(frame.override.words),
            says_scores=any(labels.is_score(body.labels[at]) for at in ranks),
            fills_down=self.fills_down,
        )
