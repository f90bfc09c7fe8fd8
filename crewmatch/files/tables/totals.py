"""Check the totals and head counts that a staff list states against the people who were read."""

import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.blocks.tables import is_group_header
from crewmatch.files.classification.fields import FieldTable, counts_rows
from crewmatch.files.findings import Findings, Replies, quoted, reply_fixes
from crewmatch.languages import tr
from crewmatch.model.names import key

TOTAL_TOPIC, ROWS_COUNT = "total", "rows count"

_HEADS = re.compile(
    r"(?<![\d.])(?<!定员)(?<!编制)(?<!缺)(\d{1,5}) ?(?:[人名](?!次)|(?:people|persons|staff|employees)\b)"
)
_BARE_COUNT = re.compile(r"(?:^|[:(] ?|total |[合总小共]计 ?)(\d{1,5})\)?$")


def ask_about_totals(
    staff: FieldTable, people: Sequence[tuple[Row, str]], replies: Replies, findings: Findings
) -> None:
    """Ask about each total or head count that is true of no part of the list that it could be about.

    `people` has each person's row, and their side or why they were left out, since a total may count only some.
    """
    lines = [(line, stated) for line in staff.table.asides if (stated := _stated_count(staff, line))]
    if not lines:
        return
    breaks, rows = sorted(map(_place, staff.table.asides)), sorted(staff.table.rows, key=_place)
    groups = [label for label in staff.table.headers if is_group_header(label)]
    kinds: dict[Hashable, Counter[str]] = defaultdict(Counter)
    for row, kind in people:
        for part in _parts(row, row, breaks, groups):
            kinds[part][kind] += 1
    heights = Counter(part for row in rows for part in _parts(row, row, breaks, groups))  # empty seats too, or teams
    for line, stated in lines:
        text, after = " ".join(line.cells.values()), bisect(rows, _place(line), key=_place)
        if line.headings[-1:] == (printed_lines.heading_name(text),):
            following = rows[min(after, len(rows) - 1)]
            parts = [(line.sheet.title, line.headings[-1]), bisect(breaks, _place(following))]
        else:
            parts = _parts(line, rows[max(after - 1, 0)], breaks, groups)
        is_true = any(stated == heights[part] or stated in _sums(kinds[part]) for part in parts)
        question = TOTAL_TOPIC, f"{text[: printed_lines.LONGEST_HEADING]} / {len(people)}"
        if not is_true and question not in replies:
            findings.add_problem(
                tr(
                    "{where} says {text}, but the rows there have {count}. Is anyone missing, or listed by mistake?",
                    where=line.where(),
                    text=quoted(text),
                    count=min((kinds[part].total() for part in parts), key=lambda count: abs(count - stated)),
                ),
                reply_fixes({tr("The rows are right"): ROWS_COUNT}, question),
                tr("Correct the rows, or else correct or delete that number."),
            )


def _stated_count(staff: FieldTable, line: Row) -> int:
    """Return the largest number of people that a total or a heading gives, or 0."""
    texts = [key(text[: printed_lines.LONGEST_HEADING]) for text in line.cells.values()]
    is_total = printed_lines.is_total(texts) or printed_lines.is_head_count(texts)
    if re.search("forward|vacan", texts[0]):
        return 0  # a running total is of no one part, and vacancies are not people
    if not is_total and (texts[1:] or not re.search(r"\(共? ?\d+ ?\w{0,6}\)|共 ?\d", texts[0])):
        return 0
    # Under any other header, a total may add up years or ticks.
    counting = staff.labels("name", "given", "family", "role", "number")
    own = [
        text
        for at, (label, text) in enumerate(zip(line.cells, texts, strict=True))
        if not at or label in counting or label not in staff.table.headers or counts_rows(staff.table, label)
    ]
    numbers = [number for text in own for number in _HEADS.findall(text)]
    if is_total or keywords.side_named(texts[0]):
        numbers += [number for text in own for number in _BARE_COUNT.findall(text)]
    return max(map(int, numbers), default=0)


def _place(row: Row) -> tuple[str, int, int]:
    """Return a sort key that keeps each block's rows together, even where blocks stand side by side."""
    return row.sheet.title, row.sheet.origin[1], row.sheet.place(row.row, 0)[0]


def _parts(line: Row, row: Row, breaks: Sequence[tuple[str, int, int]], groups: Sequence[str]) -> list[Hashable]:
    """Return a key for each part of the list that a line is in: the whole, its sheet, its block and its sections.

    The `row` next to it gives the rest: its fleet or team, and its run of rows between two of the `breaks`.
    """
    title = line.sheet.title
    sections = [(title, heading) for heading in dict.fromkeys(line.headings)]
    teams = [("group", label, row.cells.get(label)) for label in groups]
    return [None, title, _place(line)[:2], line.sheet, *sections, *teams, bisect(breaks, _place(row))]


def _sums(kinds: Counter[str]) -> set[int]:
    """Return what any of these kinds of people add up to."""
    return {sum(some) for size in range(len(kinds)) for some in combinations(kinds.values(), size + 1)}
