"""Rewrite rules that are written as sentences, such as 'Keep Cy and Di apart.', as rows of rule, who and with.

All of a sentence must be understood, apart from a reason, as one more word may turn it round. Any other is a question.
"""

import re

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.blocks.typed_lines import with_header, with_whole_lines
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import LEFT_OUT, Findings, Replies, quoted, reply_fixes
from crewmatch.files.tables.asides import names_mentioned
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.rule_words import ABOUT_ONE, PAIR_KINDS, rule_in_heading, rule_kind, sounds_like_a_rule
from crewmatch.files.tables.unread_cells import LINE_TOPIC
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model.names import key

_MOST_CELLS, _LONGEST_LINE = 10_000, 300  # nobody types more
_HEADER_WITHIN = 4  # filled rows
_HEADER = "rule", "who", "with", "Remark"
_LIST_MARK = re.compile(r"^(?:[-*•]|[(（]?\d{1,3}[.)）、])\s*")
_SENTENCE = re.compile(
    r"(?:(?P<before>[^,，]+?)(?:[,，] ?(?:so )?| so ))?(?P<rule>[^,，(（]+?)"
    r"(?: ?[(（](?P<bracketed>[^()（）]+)[)）]|,? because (?P<because>[^,]+))?"
)
# Without one of these, a sentence may only say how things are today.
_DEMAND = re.compile(
    r"(?:keep|put|please|must\w*|should\w*|needs?|ha(?:s|ve) to|(?:is |are )?to|cannot|can.t"
    r"|(?:do not|don.t|never) put)\b"
    r"|必?须|需|应|要|继续|固定|禁止|避免|不[能可得要宜]"
)
_SOMEONE = "\0"
_NAMES_AS_SUBJECT = re.compile(
    rf"{_SOMEONE}(?:(?: and |[和与、]){_SOMEONE})*(?: (?:is|are)(?= (?:on|off|away|absent)\b))?"
)
_CONDITION = re.compile(
    r"\b(?:if|unless|except|only|when|but|was|were|\w*days|nights|weekends)\b|如果|除|但|时$|以前|原来|每周"
)


def with_sentences_as_rows(sheet: Sheet, people: PeopleLookup, replies: Replies, findings: Findings) -> Sheet:
    """Return a sheet of sentences as a table of rules, and ask about each that is not understood.

    They may be whole lines, or one column of a log. Any other sheet is returned as it is.
    """
    if sheet.is_ours or sheet.codes.size > _MOST_CELLS:
        return sheet

    def rule_in(line: str, row: int, column: int) -> list[str]:
        """Return a line's rule, people and reason. If it has none, they are empty, and it is asked about."""
        rule = _rule_in(line, people)
        if line and not (any(rule) or printed_lines.is_signature([line]) or (LINE_TOPIC, line) in replies):
            findings.add_problem(
                tr("{where}: {text} is not understood as a rule.", where=sheet.where(row, column), text=quoted(line)),
                reply_fixes({tr("Leave it out"): LEFT_OUT}, (LINE_TOPIC, line)),
                tr("Give the rules as a table with the columns rule, who and with, such as: require, first aid, 1."),
            )
        return rule

    if log := _log_of_sentences(sheet, people):
        header, column = log
        rows = [[*sheet.row(row), "", "", ""] for row in range(len(sheet.codes))]
        rows[header][column], *rows[header][-3:] = map(written, _HEADER)
        for row in (row for row in range(header + 1, len(rows)) if rows[row][column]):
            rows[row][column], *rows[row][-3:] = rule = rule_in(rows[row][column], row, column)
            rows[row] = rows[row] if any(rule) else [""] * len(rows[row])
        return sheet.with_rows(rows)
    lines, start = _lines_of_sentences(sheet, people)
    rules = [rule_in(line if row >= start else "", row, 0) for row, line in enumerate(lines)]
    return with_header(sheet, _HEADER, rules) if lines else sheet


def _log_of_sentences(sheet: Sheet, people: PeopleLookup) -> tuple[int, int] | None:
    """Return the header's row and the column of a table that names people only in one column of rules, or None."""
    header = next((row for row in sheet.top_rows(_HEADER_WITHIN) if filled_texts(sheet, row)[1:]), None)
    if (
        header is None
        or sheet.is_split_at_spaces
        or any(names_mentioned(text, people.everyone) for text in sheet.row(header))
    ):
        return None
    for column in np.flatnonzero(sheet.codes[header]).tolist():
        is_rule = [any(_rule_in(text, people)) for text in sheet.distinct(sheet.codes[header + 1 :, column])]
        others = sheet.distinct(np.delete(sheet.codes, column, axis=1))
        if any(is_rule) and not any(rule_kind(text) or names_mentioned(text, people.everyone) for text in others):
            return header, column
    return None


def _lines_of_sentences(sheet: Sheet, people: PeopleLookup) -> tuple[list[str], int]:
    """Return a sheet's whole lines and the first about a rule, or no lines unless most of those end in a full stop."""
    if sheet.title and sheet.codes.shape[1] > 1:
        return [], 0
    joined = with_whole_lines(sheet, " " if sheet.is_split_at_spaces else ", ")
    lines = [_LIST_MARK.sub("", joined.text(row, 0)) for row in range(len(sheet.codes))]
    ruling = [at for at, line in enumerate(lines) if names_mentioned(line, people.everyone) or sounds_like_a_rule(line)]
    are_sentences = 2 * sum(lines[at].endswith((".", "。")) for at in ruling) > len(ruling)
    return (lines, ruling[0]) if are_sentences and not _has_rule_words_in_cells(sheet, lines) else ([], 0)


def _has_rule_words_in_cells(sheet: Sheet, lines: list[str]) -> bool:
    """Whether a sheet is a table or a list under headings, whose reasons may well end in a full stop."""
    cells = () if sheet.is_split_at_spaces else (text for text in sheet.texts.all[1:] if text[-1] not in ".。")
    return any(map(rule_kind, cells)) or any(map(rule_in_heading, filter(None, lines)))


def _rule_in(line: str, people: PeopleLookup) -> list[str]:
    """Return a sentence's rule, its one or two people and its reason. All are empty unless it is plainly one rule.

    The rule must be the last clause, as what follows it may take it back.
    """
    parts = _SENTENCE.fullmatch(line.rstrip(".。")) if len(line) < _LONGEST_LINE else None
    if parts:
        before, clause, names = parts["before"] or "", parts["rule"], names_mentioned(line, people.everyone)
        words, in_rule = _without_names(clause, names), [name for name in names if name in clause]
        reason = ", ".join(filter(None, (before, parts["bracketed"], parts["because"])))
        is_plain = not (keywords.has_word_against(reason) or _CONDITION.search(key(reason)))
        is_of_a_pair = len(names) == 2 and (in_rule == names or all(name in before for name in names))
        if is_plain and rule_kind(words) in PAIR_KINDS and is_of_a_pair and _DEMAND.match(words):
            return [words, *names, reason]
        if is_plain and rule_kind(words) in ABOUT_ONE and names and in_rule == names and not before:
            return [words, "; ".join(names), "", reason]
    return [""] * 4


def _without_names(clause: str, names: list[str]) -> str:
    """Return a clause's other words: 'keep apart' for 'Keep Cy and Di apart'."""
    for name in sorted(names, key=len, reverse=True):
        clause = re.sub(f"{re.escape(name)}(?:列?车长)?", _SOMEONE, clause)
    return key(_NAMES_AS_SUBJECT.sub("", clause))
