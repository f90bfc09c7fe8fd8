"""Find the names in a staff list, and ask about each that may be nobody, or may have been passed over."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines, remarks
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.checks.name_shapes import NameShape, is_header_or_remark
from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.kinds import NOT_READ
from crewmatch.files.findings import LEFT_OUT, Findings, Replies, quoted, reply_fixes
from crewmatch.files.known_people import split_tag
from crewmatch.files.tables.choosing import MOST_NAMED
from crewmatch.files.tables.staff_tables import NAME_TOPIC, STAYS, names_in_row, unread_names
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.names import LONGEST_NAME, key

_SMALL_WORD = re.compile(r"\b(?:to|of|on|the|and|for|if|as)\b")
_KIND_OF_PERSON = re.compile(
    r"\b(?:supernumerary|spare|relief|extra|agency|temp|trainee|starter|staff|crew|buffet|catering|cover|others?)s?\b"
    r"|人员|餐车|实习|学员|机动|替班|备员|临时|新人|支援"
)
_NAMESAKE_DIGIT = re.compile(r"(?<=[\u3400-\u9fff ])\d$")  # as in 王芳2
_FEWEST_ALIKE = 5  # people, before one who differs from them all stands out


class Mention(NamedTuple):
    """One name in a staff list, and the cell that it is in."""

    name: str
    row: Row
    label: str
    remark: str = ""  # what stood beside the name, or what its footnote says

    @property
    def where(self) -> str:
        return self.row.where(self.label)


def names_in(staff: FieldTable, replies: Replies, findings: Findings) -> list[Mention]:
    """Return a mention of each person in a table, without remarks, and add questions on odd names to `findings`."""
    mentions = _without_remarks(staff, list(_mentions(staff, replies, findings)), findings)
    _ask_about_unread_names(staff, mentions, replies, findings)
    if len(mentions) > _FEWEST_ALIKE and not staff.table.rows[0].sheet.is_ours:
        for mention in _unlike_the_rest(staff, mentions):
            if (NAME_TOPIC, key(mention.name)) in replies or remarks.is_odd_name(mention.name):
                continue
            if _is_wording(mention.name) or _SMALL_WORD.search(mention.name) or _has_digit(mention.name):
                _ask_if_a_person(mention, tr("Not a person"), findings)
            else:
                findings.notes.append(
                    tr(
                        "{where}: {text} is not written like the other names, but was read as a person.",
                        where=mention.where,
                        text=quoted(mention.name),
                    )
                )
        _ask_about_names_passed_over(staff, mentions, replies, findings)
    return mentions


def _unlike_the_rest(staff: FieldTable, mentions: list[Mention]) -> list[Mention]:
    """Return the few who lack what all others have, and whose names do not vouch for them either."""
    tags = staff.labels("number", "email")
    has_tag = [not mention.row.cells.keys().isdisjoint(tags) for mention in mentions]
    is_alone = [len(mention.row.cells.keys() - set(staff.table.added)) == 1 for mention in mentions]
    has_digit = [_has_digit(each.name) for each in mentions]
    doubted: list[Mention] = []
    for marks in ([not each for each in has_tag], is_alone, has_digit):
        few = [each for each, mark, is_sure in zip(mentions, marks, has_tag, strict=True) if mark and not is_sure]
        if few and _FEWEST_ALIKE * sum(marks) <= len(mentions):
            shape = NameShape.of([each.name for each, mark in zip(mentions, marks, strict=True) if not mark])
            doubted += [each for each in few if marks is has_digit or not _is_like(each.name, shape)]
    return list({id(each): each for each in doubted}.values())


def _has_digit(name: str) -> bool:
    """Whether a name has a digit that is no staff number, and does not just tell namesakes apart."""
    bare = (split_tag(name) or (name,))[0]
    return bool(re.search(r"\d", bare if _is_wording(bare.rstrip("0123456789 ")) else _NAMESAKE_DIGIT.sub("", bare)))


def _is_wording(text: str) -> bool:
    """Whether a text is a header, a heading, a remark or a word for a kind of person."""
    is_printed = is_header_or_remark(text) or printed_lines.is_heading(text) or printed_lines.is_phrase(text)
    return is_printed or bool(_KIND_OF_PERSON.search(key(text)))


def _is_like(text: str, shape: NameShape) -> bool:
    """Whether a text could be a name in this list."""
    return ("·" in text or shape.fits(text if _SMALL_WORD.search(text) else text.title())) and not _is_wording(text)


def _ask_if_a_person(mention: Mention, otherwise: str, findings: Findings) -> None:
    findings.add_problem(
        tr(
            "{where}: {text} is not written like the other names. Is it a person?",
            where=mention.where,
            text=quoted(mention.name),
        ),
        reply_fixes({otherwise: LEFT_OUT, tr("A person"): STAYS}, (NAME_TOPIC, key(mention.name))),
        tr("If so, write their name plainly or give them a staff number. If not, delete it."),
    )


def _ask_about_names_passed_over(
    staff: FieldTable, mentions: list[Mention], replies: Replies, findings: Findings
) -> None:
    """Ask about a heading or a note that stands among the names and is written like them.

    Where every heading is written so, they are places.
    """
    shape, listed = NameShape.of([each.name for each in mentions]), {each.name for each in mentions}
    headings = [line for line in staff.table.asides if len(line.cells) == 1]
    alike = []
    for line, label in ((line, label) for line in staff.table.asides for label in staff.labels("name")):
        name, texts = line.cells.get(label, ""), list(line.cells.values())
        is_printed = (
            printed_lines.is_total(texts) or printed_lines.is_signature(texts) or any(map(keywords.is_example, texts))
        )
        if name and name not in listed and not is_printed and not keywords.is_sentence(name) and _is_like(name, shape):
            alike += [] if line.sheet.is_merged_across(line.row, line.columns[label]) else [Mention(name, line, label)]
    sections = {row.headings[-1:] for row in staff.table.rows}
    for mention in alike if 2 * len(alike) < len(sections) or not headings else ():
        if (question := (NAME_TOPIC, key(mention.name))) not in replies:
            findings.add_problem(
                tr(
                    "{where}: {text} would be read as a heading, but is written like the names. Is it a person?",
                    where=mention.where,
                    text=quoted(mention.name),
                ),
                reply_fixes({tr("A heading"): LEFT_OUT, tr("A person"): STAYS}, question),
                tr("If so, give them a role. If not, add a word such as fleet or base to it."),
            )


def _mentions(staff: FieldTable, replies: Replies, findings: Findings) -> Iterator[Mention]:
    """Yield each name in a table. Report each row that lacks one, and each mark that may stand for an empty seat."""
    for row in staff.table.rows:
        for label, name in names_in_row(staff, row):
            if not name or len(name) > LONGEST_NAME:
                findings.add_problem(
                    tr(
                        "{where} needs a name of up to {most} characters. Add one, or delete the row.",
                        where=row.where(label),
                        most=LONGEST_NAME,
                    )
                )
            elif _is_someone(mention := Mention(name, row, label), staff, replies, findings):
                yield mention


def _is_someone(mention: Mention, staff: FieldTable, replies: Replies, findings: Findings) -> bool:
    """Whether a name is a person's, and not a mark for an empty seat. Asks if it could be either."""
    name, question = mention.name, (NAME_TOPIC, key(mention.name))
    if mention.row.sheet.is_ours:
        return True
    if remarks.is_vacancy(remarks.split_remark(name)[0]) or replies.get(question) == LEFT_OUT:
        findings.notes.append(
            tr("{where}: {text} was read as an empty seat, not as a person.", where=mention.where, text=quoted(name))
        )
        return False
    # A staff number vouches for a person, and a list may go by one character throughout.
    is_odd = remarks.is_odd_name(name) and mention.row.cells.keys().isdisjoint(staff.labels("number", "email"))
    if is_odd and question not in replies and not _are_odd(staff):
        _ask_if_a_person(mention, tr("An empty seat"), findings)
    return True


def _are_odd(staff: FieldTable) -> bool:
    """Whether most of a list's first names are written like marks."""
    names = [name for row in staff.table.rows[:20] for _, name in names_in_row(staff, row)]
    return 2 * sum(map(remarks.is_odd_name, names)) > len(names)


def _without_remarks(staff: FieldTable, mentions: list[Mention], findings: Findings) -> list[Mention]:
    """Take remarks and footnote marks out of the names, unless they are all that tells two namesakes apart."""
    split = [(each.name, "") if each.row.sheet.is_ours else remarks.split_remark(each.name) for each in mentions]
    if not any(remark for _, remark in split):
        return mentions
    bearers = Counter(key(name) for name, _ in set(split))
    plain = []
    for mention, (name, remark) in zip(mentions, split, strict=True):
        is_needed = bearers[key(name)] > 1 and not staff.labels("number", "email")
        meaning = staff.table.footnotes.get(remark, remark)
        plain.append(mention._replace(name=mention.name if is_needed else name, remark=meaning))
    if changed := [(old, new) for old, new in zip(mentions, plain, strict=True) if old.name != new.name]:
        old, new = changed[0]
        findings.notes.append(
            tr(
                "{table}: names such as {written} were read as {name}, and what stood beside them is kept"
                " in the column {column}.",
                table=staff.table.shown_name,
                written=quoted(old.name),
                name=quoted(new.name),
                column=written(remarks.REMARK),
            )
        )
    return plain


def _ask_about_unread_names(staff: FieldTable, mentions: list[Mention], replies: Replies, findings: Findings) -> None:
    """Ask about a column that seems to name further people, as in a block that was not told apart."""
    listed = {key(mention.name) for mention in mentions}
    for label in staff.labels("own"):
        question = column_question(staff.kind, staff.table, label)
        if question not in replies and (
            new := [name for name in unread_names(staff, label) if key(name) not in listed]
        ):
            findings.add_problem(
                tr(
                    "{table}: {column} seems to name people who would not be on the list: {names}. If they "
                    "work here, give each a row of their own.",
                    table=staff.table.shown_name,
                    column=quoted(label),
                    names=words.listing(new, MOST_NAMED),
                ),
                reply_fixes({tr("Keep it as a column"): "own", tr("Leave it out"): NOT_READ}, question),
                tr("If not, give the column a header that says what it holds."),
            )
