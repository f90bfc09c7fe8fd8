"""Rewrite rules that are written as sentences, such as 'Keep Cy and Di apart.', as rows of rule, who and with.

All of a sentence must be understood, apart from a reason, as one more word may turn it round. Any other is a question.
"""

import re

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.typed_lines import with_header, with_whole_lines
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.findings import LEFT_OUT, Findings, Replies, quoted, reply_fixes
from crewmatch.files.tables.asides import names_mentioned
from crewmatch.files.tables.records import PeopleLookup
from crewmatch.files.tables.rule_words import ABOUT_ONE, PAIR_KINDS, rule_in_heading, rule_kind, sounds_like_a_rule
from crewmatch.files.tables.unread_cells import LINE_TOPIC
from crewmatch.languages import tr
from crewmatch.model.names import key

_MOST_LINES, _LONGEST_LINE = 500, 300  # nobody types more
_LIST_MARK = re.compile(r"^(?:[-*•]|[(（]?\d{1,3}[.)）、])\s*")
_SENTENCE = re.compile(
    r"(?:(?P<before>[^,，]+?)(?:[,，] ?(?:so )?| so ))?(?P<rule>[^,，(（]+?)"
    r"(?: ?[(（](?P<bracketed>[^()（）]+)[)）]|,? because (?P<because>[^,]+))?"
)
# Without one of these, a sentence may only say how things are today.
_DEMAND = re.compile(
    r"(?:keep|put|please|must\w*|should\w*|needs?|ha(?:s|ve) to|(?:is|are) to|cannot|can.t"
    r"|(?:do not|don.t|never) put)\b"
    r"|必?须|需|应|要|继续|禁止|避免|不[能可得要宜]"
)
_SOMEONE = "\0"
_NAMES_AS_SUBJECT = re.compile(
    rf"{_SOMEONE}(?:(?: and |[和与、]){_SOMEONE})*(?: (?:is|are)(?= (?:on|off|away|absent)\b))?"
)
_CONDITION = re.compile(
    r"\b(?:if|unless|except|only|when|but|was|were|\w*days|nights|weekends)\b|如果|除|但|时$|以前|原来|每周"
)


def with_sentences_as_rows(sheet: Sheet, people: PeopleLookup, replies: Replies, findings: Findings) -> Sheet:
    """Return a sheet of sentences as a table of rules, and ask about each line that is not understood.

    Any other sheet is returned as it is.
    """
    if sheet.is_ours or len(sheet.codes) > _MOST_LINES or (sheet.title and sheet.codes.shape[1] > 1):
        return sheet
    joined = with_whole_lines(sheet, " " if sheet.is_split_at_spaces else ", ")
    lines = [_LIST_MARK.sub("", joined.text(row, 0)) for row in range(len(sheet.codes))]
    is_about_a_rule = [bool(names_mentioned(line, people.everyone) or sounds_like_a_rule(line)) for line in lines]
    are_sentences = [line.endswith((".", "。")) for line, is_so in zip(lines, is_about_a_rule, strict=True) if is_so]
    if 2 * sum(are_sentences) <= len(are_sentences) or _has_rule_words_in_cells(sheet, lines):
        return sheet
    rows = [_rule_in(line, people) for line in lines]
    for at in range(is_about_a_rule.index(True), len(lines)):
        is_unread = lines[at] and not any(rows[at]) and not printed_lines.is_signature([lines[at]])
        if is_unread and (LINE_TOPIC, lines[at]) not in replies:
            findings.add_problem(
                tr("{where}: {text} is not understood as a rule.", where=sheet.where(at, 0), text=quoted(lines[at])),
                reply_fixes({tr("Leave it out"): LEFT_OUT}, (LINE_TOPIC, lines[at])),
                tr("Give the rules as a table with the columns rule, who and with, such as: require, first aid, 1."),
            )
    return with_header(sheet, ("rule", "who", "with", "Remark"), rows)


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
