"""Keep whose a table is, which way round it is and what its numbers are, and recall that for a later file.

Both sides' forms often share a header, and two grids may share every name. So a table is known again only by its
header together with those who answer in it, and only while its numbers and its wording say what they said before.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import PurePath

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import Corrections, Replies, ValueKind
from crewmatch.files.known_people import loose_keys
from crewmatch.files.layout import NAME_IN_HEADER, Layout, LayoutOverride, Role, Whose, filled_down
from crewmatch.languages import tr, tr_side
from crewmatch.model.arrays import Floats
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side

TOPIC = "table of answers"
_MOST_KEPT = 30  # names and headers, by which a table is known again
_ROWS_JUDGED = 200
_MOSTLY = 0.8  # of the lists, which are plain rankings in a table of ranks
_LONGEST_SCALE = 10  # higher numbers that are no places either are marks out of 100 or the like
_DATE = re.compile(
    r"\b(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?"
    r"|(?:nov|dec)(?:ember)?)\b|[一二三四五六七八九十]*月|[\d\W]"
)


@dataclass(frozen=True)
class RememberedTable:
    """What the manager said of a table, and the signs by which it is known again."""

    whose: Whose
    turned: bool
    is_way_said: bool  # the manager set its side or orientation, and not only its numbers
    name: str  # of its file and sheet, without dates. Empty if the table cannot be read the other way round
    name_column: int
    people: list[str]  # the first who answer, as loose keys
    headers: list[str]  # without people's names
    evidence: list[object]
    values: dict[Side, ValueKind] = field(default_factory=dict)

    @classmethod
    def in_reply(cls, reply: str) -> "RememberedTable":
        return cls(**json.loads(reply))

    def may_be(self, sheet: Sheet) -> bool:
        """Whether a sheet has the same name, where that counts, and most of the same people in the same column."""
        codes = sheet.codes.T if self.turned != sheet.turned else sheet.codes
        if self.name not in ("", _undated_name(sheet)) or self.name_column >= codes.shape[1]:
            return False
        present = set(loose_keys(sheet.distinct(codes[:, self.name_column])))
        return 2 * len(present.intersection(self.people)) > len(self.people)

    def is_borne_out(self, layout: Layout) -> bool:
        """Whether a table that was read this way has the same side and header, and nothing new speaks against it."""
        is_same_way = (layout.whose, layout.sheet.turned) == (self.whose, self.turned)
        return is_same_way and _headers(layout) == self.headers and _evidence(layout) == self.evidence


def with_tables_kept(
    replies: Replies, layouts: Sequence[Layout], said: Corrections, unaided: Sequence[Layout]
) -> Replies:
    """Return the replies with what the manager `said` of these tables. `unaided` is how detection alone took them."""
    guessed = {layout.sheet.name: layout.sheet.turned for layout in unaided}
    for layout in (each for each in layouts if each.identity_columns):
        sheet, override = layout.sheet, said.table(layout.sheet.name)
        old = {question: each for question, each in _tables_in(replies) if each.may_be(sheet)}
        values = {side: said.values[side] for side in _sides_with_numbers(layout) if side in said.values}
        is_turned = (override.turned is not None or bool(values)) and (
            sheet.turned != guessed.get(sheet.name, sheet.turned)
            or any(each.turned != sheet.turned for each in old.values())
        )
        if not (override.whose or is_turned or values):
            continue
        # What was remembered and not corrected still holds.
        held = [each for each in old.values() if each.is_borne_out(layout)]
        is_way_said = bool(override.whose or is_turned or any(each.is_way_said for each in held))
        table = RememberedTable(
            layout.whose,
            sheet.turned,
            is_way_said,
            _undated_name(sheet) if is_way_said and layout.columns_with(*NAME_IN_HEADER, Role.NAME) else "",
            layout.name_column,
            loose_keys(sheet.distinct(sheet.codes[layout.rows[:_MOST_KEPT], layout.name_column])),
            _headers(layout),
            _evidence(layout),
            {side: kind for each in held for side, kind in each.values.items()} | values,
        )
        replaced = {question for question, each in old.items() if each.name or each.headers == table.headers}
        replies = {question: reply for question, reply in replies.items() if question not in replaced}
        replies = {**replies, (TOPIC, sheet.name): json.dumps(asdict(table), ensure_ascii=False)}
    return replies


def tables_like(sheets: Sequence[Sheet], corrections: Corrections) -> dict[str, RememberedTable]:
    """Return the remembered table that each sheet may be, by the sheet's name, where there is no doubt which."""
    tables = [table for _, table in _tables_in(corrections.replies)]
    found = {sheet.name: [table for table in tables if table.may_be(sheet)] for sheet in sheets}
    # A table that goes by its name is the closer match.
    found = {name: [table for table in like if table.name] or like for name, like in found.items()}
    only = {name: like[0] for name, like in found.items() if len(like) == 1}
    # Of two grids with the same name and people, only one can be the table that was turned.
    return {name: table for name, table in only.items() if not table.name or list(only.values()).count(table) == 1}


def recalled_ways(tables: Mapping[str, RememberedTable], said: Corrections) -> Corrections:
    """Return the sides, orientations and kinds of number that these tables had, unless the manager has now `said`."""
    ways = {
        name: LayoutOverride(table.whose, table.turned)
        for name, table in tables.items()
        if table.is_way_said
        and said.table(name).whose in (None, table.whose)
        and said.table(name).turned in (None, table.turned)
    }
    values = {side: kind for table in tables.values() for side, kind in table.values.items() if side not in said.values}
    return Corrections(ways, values)


def borne_out(tables: Mapping[str, RememberedTable], layouts: Sequence[Layout]) -> dict[str, RememberedTable]:
    """Return those of the tables that the layouts bear out.

    Ranks or scores are said of a whole side, so each of its tables with numbers must be remembered alike.
    """
    named = {layout.sheet.name: layout for layout in layouts}
    kept = {name: table for name, table in tables.items() if name in named and table.is_borne_out(named[name])}
    kinds = {
        side: {
            kept[name].values.get(side) if name in kept else None
            for name, layout in named.items()
            if side in _sides_with_numbers(layout)
        }
        for side in SIDES
    }
    return {name: table for name, table in kept.items() if all(len(kinds[side]) == 1 for side in table.values)}


def notes_on(recalled: Corrections, layouts: Sequence[Layout]) -> Iterator[str]:
    """Yield notes on what was recalled from an earlier file: whose answers a sheet holds, and ranks or scores."""
    for layout in layouts:
        name = layout.sheet.shown_name
        if layout.sheet.name in recalled.tables:
            if layout.whose == "both":
                yield tr("{name} was read as both sides' answers, as you said of an earlier file.", name=name)
            else:
                yield tr_side(
                    layout.whose,
                    "{name} was read as the chiefs' answers, as you said of an earlier file.",
                    "{name} was read as the stewards' answers, as you said of an earlier file.",
                    name=name,
                )
        kinds = {recalled.values.get(side) for side in _sides_with_numbers(layout)}
        if "scores" in kinds:
            yield tr("{name} was read as scores, with higher better, as you said of an earlier file.", name=name)
        if "ranks" in kinds:
            yield tr("{name} was read as ranks, with lower better, as you said of an earlier file.", name=name)


def _tables_in(replies: Replies) -> Iterator[tuple[tuple[str, str], RememberedTable]]:
    return ((question, RememberedTable.in_reply(reply)) for question, reply in replies.items() if question[0] == TOPIC)


def _sides_with_numbers(layout: Layout) -> list[Side]:
    """Return the sides that answer with numbers in a table."""
    return [
        side
        for side in SIDES
        if layout.whose in (side, "both") and layout.columns_with(Role.RANK_FOR, Role.RANK_BESIDE)
    ]


def _undated_name(sheet: Sheet) -> str:
    """Return the name of a sheet and its file, without the months and numbers that change from round to round."""
    parts = PurePath(sheet.file).stem, sheet.title
    return "/".join(_DATE.sub("", key(part.replace("_", " "))) for part in parts)


def _headers(layout: Layout) -> list[str]:
    """Return the different headers of the columns that are read, without the names of those who are ranked."""
    read = [
        (label, column)
        for label, column in zip(layout.labels, layout.columns, strict=True)
        if column.role is not Role.IGNORED
    ]
    return sorted({key(label.replace(column.person, "")[:200]) for label, column in read})[:_MOST_KEPT]


def _evidence(layout: Layout) -> list[object]:
    """Return what a table's wording and numbers say about whose it is and which end is best."""
    around = [layout.sheet.file, *layout.titles, *layout.asides]
    wording = [
        sorted({side for text in around if (side := keywords.side_answering(text))}),
        any(map(keywords.hints_at_scores, around)),
        sorted({re.sub(r"\d{4}", "", key(text)) for text in around if keywords.describes_scale(text) or "=" in text}),
    ]
    columns, rows = layout.columns_with(Role.RANK_FOR, Role.RANK_BESIDE), layout.rows[:_ROWS_JUDGED]
    if not (columns and layout.identity_columns):
        return [*wording]
    values, people = layout.values[layout.sheet.codes[rows][:, columns]], layout.sheet.codes[rows, layout.name_column]
    people = filled_down(people, people == 0)
    lists = [own[np.isfinite(own)] for own in (values[people == person] for person in np.unique(people))]
    is_past_ranks = any(own.max() > max(len(columns), len(own), _LONGEST_SCALE) for own in lists if len(own))
    across = [own[np.isfinite(own)] for own in values.T[:_ROWS_JUDGED]]  # as the other side's answers
    return [*wording, _are_rankings(lists), _are_rankings(across), is_past_ranks]


def _are_rankings(lists: Sequence[Floats]) -> bool:
    """Whether nearly all these lists of numbers count from 1, with no tie and no gap."""
    plain = [np.array_equal(np.sort(own), np.arange(1, len(own) + 1)) for own in lists if len(own)]
    return sum(plain) >= _MOSTLY * len(plain)
