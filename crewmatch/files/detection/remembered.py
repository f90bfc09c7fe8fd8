"""Keep the manager's corrections to tables of answers as replies, by their headers, and recall them for later files.

Each is kept for one side, as the chiefs' form and the stewards' often share their headers.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from crewmatch.files.cells.values import UNREADABLE, read_value
from crewmatch.files.findings import Corrections, Replies
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.keywords import is_no, is_yes
from crewmatch.files.layout import Column, Layout, LayoutOverride, Role
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES

COLUMN_TOPICS = {"chief": "chiefs' column", "steward": "stewards' column", "both": "form column"}
HEADER_TOPIC, WORD_TOPIC, JOB_TITLE_TOPIC = "header row", "word for a rank", "job title"
_HEADER_WITHIN, _HEADER_CELLS = 15, 4  # rows that are searched, and the first cells by which one is known again


def replies_about(layouts: Sequence[Layout], corrections: Corrections) -> Replies:
    """Return the replies that keep what was corrected in these tables: columns, header rows, words and job titles."""
    replies = {}
    for layout in layouts:
        said = corrections.table(layout.sheet.name)
        for at, question in _column_questions(layout):
            if column := said.columns.get(at):
                replies[question] = json.dumps([column.role.name, column.place, column.person], ensure_ascii=False)
        # A correction to a column also fixes the header where it was, which in the first row needs no remembering.
        if said.header and not layout.sheet.turned and not (said.columns and said.header == range(1)):
            replies[_header_question(layout, said.header.start)] = str(len(said.header))
        # An x or a number that meant something else in one grid need not do so in the next.
        words = (text for text in said.words if read_value(text) == UNREADABLE)
        replies |= {(WORD_TOPIC, key(text)): str(said.words[text]) for text in words}
        titles = (text for text in said.sides if text and not (side_of_job_title(text) or is_yes(text) or is_no(text)))
        replies |= {(JOB_TITLE_TOPIC, key(text)): said.sides[text] for text in titles}
    return replies


def column_in(reply: str) -> Column:
    """Return the column's role that a reply keeps."""
    role, place, person = json.loads(reply)
    return Column(Role[role], place, person, confirmed=True)


def recalled_headers(layouts: Sequence[Layout], corrections: Corrections) -> Corrections:
    """Return the header rows that the replies give these tables, where detection took others."""
    found = Corrections()
    for layout in (each for each in layouts if corrections.table(each.sheet.name).header is None):
        for row in layout.sheet.top_rows(_HEADER_WITHIN):
            header = range(row, row + int(corrections.replies.get(_header_question(layout, row), 0)))
            if header and header != layout.header:
                found = found.plus(Corrections.of_table(layout, LayoutOverride(header=header)))
    return found


def recalled_columns(layouts: Sequence[Layout], corrections: Corrections) -> Corrections:
    """Return the roles, words and job titles that the replies give these tables."""
    replies, found = corrections.replies, Corrections()
    titles = {
        subject: side
        for (topic, subject), reply in replies.items()
        for side in SIDES
        if (topic, reply) == (JOB_TITLE_TOPIC, side)
    }
    words = {subject: float(reply) for (topic, subject), reply in replies.items() if topic == WORD_TOPIC}
    for layout in layouts:
        sheet = layout.sheet
        ranks = sheet.distinct(sheet.codes[:, layout.columns_with(Role.RANK_FOR, Role.RANK_BESIDE)]) if words else []
        jobs = sheet.distinct(sheet.codes[:, layout.columns_with(Role.SIDE)])
        said = LayoutOverride(
            columns={at: column_in(replies[each]) for at, each in _column_questions(layout) if each in replies},
            words={text: words[key(text)] for text in ranks if key(text) in words},
            sides={text: titles[key(text)] for text in jobs if key(text) in titles and text not in layout.sides},
        )
        if said != LayoutOverride():
            found = found.plus(
                Corrections.of_table(layout, replace(said, header=layout.header if said.columns else None))
            )
    return found


def _column_questions(layout: Layout) -> Iterator[tuple[int, tuple[str, str]]]:
    """Yield each column that has a header, with the key of the reply about it. A repeated header is numbered."""
    uses: Counter[str] = Counter()
    for at, label in enumerate(map(key, layout.labels)):
        uses[label] += 1
        if label:
            yield at, (COLUMN_TOPICS[layout.whose], label if uses[label] == 1 else f"{label} ({uses[label]})")


def _header_question(layout: Layout, row: int) -> tuple[str, str]:
    """Return the key of the reply that says that a header starts at a row with these first cells."""
    return HEADER_TOPIC, " | ".join(key(text[:200]) for text in layout.sheet.row(row)[:_HEADER_CELLS])
