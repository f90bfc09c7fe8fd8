"""Pick out those whom a staff list marks as gone or away, and ask about each mark that is not settled."""

import re
from collections import defaultdict
from collections.abc import Set
from itertools import pairwise

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines, remarks
from crewmatch.files.blocks.tables import SECTION
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import LEFT_OUT, Findings, ReadProblem, Replies, SettledByAbsence, quoted, reply_fixes
from crewmatch.files.tables import leavers
from crewmatch.files.tables.asides import names_mentioned, notes_naming, speaks_of_change
from crewmatch.files.tables.choosing import MOST_NAMED
from crewmatch.files.tables.staff_names import Mention
from crewmatch.files.tables.staff_tables import STAYS, names_in_row
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.names import key

STATUS_TOPIC = "status"
_MOST_QUOTED = 12


def leavers_among(staff: FieldTable, mentions: list[Mention], replies: Replies, findings: Findings) -> list[Mention]:
    """Return those whom the list marks as having left, and ask about each mark that the manager has not settled."""
    marks = leavers.rows_marked_as_left(staff)
    by_mark = defaultdict(list)
    for mention in mentions:
        if mention.remark and (leavers.is_of_leavers(mention.remark) or speaks_of_change(mention.remark)):
            by_mark[written(remarks.REMARK), mention.remark].append(mention)
        elif id(mention.row) in marks and _is_about(mention, marks[id(mention.row)][1], staff):
            by_mark[marks[id(mention.row)]].append(mention)
    by_name = {mention.name: mention for mention in mentions}
    for _, text, named in notes_naming(staff.table.asides, by_name.keys()):
        if leavers.is_of_leavers(text) or speaks_of_change(text):
            by_mark[written(remarks.REMARK), text] += [by_name[name] for name in named]
    by_mark |= _below_notes_of_change(staff, [each for each in mentions if id(each.row) not in marks], by_name.keys())
    _note_other_remarks(staff, {mark for _, mark in by_mark}, findings)
    gone = []
    for (label, mark), marked in by_mark.items():
        question = STATUS_TOPIC, f"{label}: {mark}"
        reply = replies.get(question) or replies.get((STATUS_TOPIC, key(label)))
        if not reply:
            where = marked[0].row.where(label) if label in marked[0].row.cells else marked[0].where
            names = words.listing((each.name for each in marked), MOST_NAMED)
            message = _ask_if_left(where, label, mark, names)
            if_absent = SettledByAbsence([each.name for each in marked], {question: STAYS})
            fixes = reply_fixes({tr("Leave them out"): LEFT_OUT, tr("They still work here"): STAYS}, question)
            advice = tr(
                "To leave them out, delete their rows. To keep them, clear those cells or give the header"
                " to --ignore-column."
            )
            findings.problems.append(ReadProblem(message, fixes, advice, if_absent=if_absent))
        gone += marked if reply != STAYS else []
    return list({id(mention): mention for mention in gone}.values())


def _is_about(mention: Mention, mark: str, staff: FieldTable) -> bool:
    """Whether a mark in someone's row is about them. In a team's row it may name those whom it is about."""
    named = names_mentioned(mark, {name for _, name in names_in_row(staff, mention.row)})
    return not named or any(name.startswith(mention.name) for name in named)


def _note_other_remarks(staff: FieldTable, marks: Set[str], findings: Findings) -> None:
    """Quote the few remarks that are not asked about, as only the manager can tell whether one means leaving."""
    for label in () if staff.table.rows[0].sheet.is_ours else staff.labels("own", "status"):
        if texts := [text for text in leavers.rare_remarks(staff.table, label) if text not in marks]:
            findings.notes.append(
                tr(
                    "Everyone with these remarks under {column} stays on the list: {texts}.",
                    column=quoted(label),
                    texts=words.listing(map(quoted, texts), _MOST_QUOTED),
                )
            )


def _below_notes_of_change(
    staff: FieldTable, mentions: list[Mention], names: Set[str]
) -> dict[tuple[str, str], list[Mention]]:
    """Return those who follow a line among the rows such as 'Not to be rostered', as far as the next line."""
    lines = {(id(line.sheet), line.row): " ".join(line.cells.values()) for line in staff.table.asides}
    marked = defaultdict(list)
    text = ""
    for above, mention in pairwise(mentions) if lines else ():
        sheet, row = mention.row.sheet, mention.row.row
        is_same_block = above.row.sheet is sheet
        passed = range(above.row.row if is_same_block else 0, row)
        between = [lines[id(sheet), at] for at in passed if (id(sheet), at) in lines]
        if between or not is_same_block:
            is_news = (each for each in between if speaks_of_change(each) and not names_mentioned(each, names))
            text = next((each for each in is_news if not _is_printed(each)), "")
        if text:
            marked[written(SECTION), text].append(mention)
    return marked


def _is_printed(text: str) -> bool:
    """Whether a line is a signature, a total, a dated title or a group's name, whatever else it seems to say."""
    is_of_the_page = printed_lines.is_signature([text]) or printed_lines.is_total([text]) or re.search(r"\d", text)
    return bool(is_of_the_page) or (printed_lines.is_heading(text) and not keywords.has_word_against(text))


def _ask_if_left(where: str, label: str, mark: str, names: str) -> str:
    """Return the question about the people who have a mark of leaving, or of being away, in one column."""
    if mark == leavers.PAST_DATE:
        marked = tr(
            "{where}: {column} has a date in the past for {names}.", where=where, column=quoted(label), names=names
        )
    else:
        marked = tr(
            "{where}: {column} has {mark} for {names}.",
            where=where,
            column=quoted(label),
            mark=quoted(mark),
            names=names,
        )
    if keywords.says_away(f"{label} {mark}"):
        question = tr(
            "Should they be left out? Someone who will be back can stay on the list, and be marked absent in the rules."
        )
    else:
        question = tr("Have they left?")
    return words.sentences([marked, question])
