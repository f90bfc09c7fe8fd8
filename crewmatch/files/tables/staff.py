"""Read a staff list: a row for each person with a name and a role, or a row for each team."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from crewmatch.files import keywords
from crewmatch.files.blocks import remarks
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.blocks.tables import LISTED_AS, TEAM, is_group_header
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.kinds import NOT_READ
from crewmatch.files.classification.staff_columns import NAME_FIELDS, has_marked_chiefs, has_name_header, side_in_title
from crewmatch.files.detection.remembered import JOB_TITLE_TOPIC
from crewmatch.files.findings import Corrections, Findings, ReadProblem, Replies, SettledByAbsence, quoted, reply_fixes
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.keywords import is_no, is_tick
from crewmatch.files.known_people import split_tag
from crewmatch.files.spelling import staff_number
from crewmatch.files.tables import leavers, own_columns
from crewmatch.files.tables.choosing import LEFT_OUT, FoundTables
from crewmatch.files.tables.fields import (
    header_counts_chief,
    note_without_chief,
    read_size,
    split_skills,
    without_chief,
)
from crewmatch.files.tables.staff_tables import find_staff_tables, names_in_row, unread_names
from crewmatch.languages import tr, tr_plural
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

NO_ROLE_TOPIC, STATUS_TOPIC, NAME_TOPIC, STAYS = "no role", "status", "name", "stays"
SIZE_TOPIC, WITH_CHIEF = "size", "with chief"

_OWN_FIELDS = "own", "tick", "status", "date", "day first", "month first"
_DAY_FIRST = {"date": None, "day first": True, "month first": False}
_MOST_NAMED = 4


class _Mention(NamedTuple):
    """One name in a staff list, and the cell that it is in."""

    name: str
    row: Row
    label: str
    remark: str = ""  # what stood beside the name, or what its footnote says

    @property
    def where(self) -> str:
        return self.row.where(self.label)


class _StaffRow(NamedTuple):
    """One person as the list gives them, and their place in the file."""

    person: Person
    mention: _Mention
    size: Size | None
    skills: tuple[str, ...]


def find_staff_in_file(source: Source, replies: Replies) -> FoundTables:
    """Return the tables of a staff list file, with their columns' fields."""
    sheets, notes = read_sheets(source)
    found = find_staff_tables(sheets, replies)
    found.findings.notes += notes
    return found


def ignoring_status(headers: Sequence[str]) -> Replies:
    """Make the replies that say that the people marked under these headers have not left."""
    return {(STATUS_TOPIC, key(header)): STAYS for header in headers}


def read_staff_file(source: Source, corrections: Corrections | None = None) -> tuple[Depot, list[str]]:
    """Read a staff list file as a depot where nobody has answered yet, and return notes too."""
    findings = Findings()
    found = find_staff_in_file(source, corrections.replies if corrections else {})
    return read_staff(found, source.name, findings), findings.notes


def read_staff(found: FoundTables, name: str, findings: Findings) -> Depot:
    """Build a depot from the people in the tables of the staff list called `name`.

    Raises with every problem found, as nothing else can be read without the people.
    """
    found.report_to(findings)
    if not found.tables:
        raise InputError(
            tr("{name} has no rows to read under its header. Give each person a row, with chief or steward.", name=name)
        )
    rows = [row for staff in found.tables for row in _read_people(staff, found.replies, findings)]
    _check_told_apart(rows, findings)
    findings.raise_if_problems()
    on_side = {side: [row for row in rows if row.person.side == side] for side in SIDES}
    for side in SIDES:
        if not on_side[side]:
            raise InputError(
                tr("{name} lists no chiefs. Give each person a row, with chief or steward.", name=name)
                if side == "chief"
                else tr("{name} lists no stewards. Give each person a row, with chief or steward.", name=name)
            )
    depot = Depot.from_people([row.person for row in rows])
    titles = [label for staff in found.tables for label in staff.labels(*_OWN_FIELDS)]
    return replace(
        depot,
        sizes={name: row.size for name, row in zip(depot.chiefs, on_side["chief"], strict=True) if row.size},
        skills={name: row.skills for name, row in zip(depot.stewards, on_side["steward"], strict=True) if row.skills},
        own_columns=tuple(dict.fromkeys([*titles, *(title for row in rows for title in row.person.details)])),
        has_staff_list=True,
    )


def _read_people(staff: FieldTable, replies: Replies, findings: Findings) -> list[_StaffRow]:
    """Read one table's people, and ask about leavers and about each role that is neither chief nor steward."""
    _check_columns(staff, findings)
    mentions = _without_remarks(staff, list(_mentions(staff, replies, findings)), findings)
    _ask_about_unread_names(staff, mentions, replies, findings)
    left_out = _leavers(staff, mentions, replies, findings)
    gone, people, unclear = set(map(id, left_out)), [], defaultdict(list)
    unmarked = "steward" if has_marked_chiefs(staff) else ""
    for mention in (each for each in mentions if id(each) not in gone):
        is_role = keywords.side_named(mention.remark) if mention.remark else None
        role = (mention.remark if is_role else unmarked) if unmarked else _role(staff, mention)
        reply = replies.get((JOB_TITLE_TOPIC, key(role)) if role else (NO_ROLE_TOPIC, key(mention.name)))
        if reply == LEFT_OUT:
            left_out.append(mention)
        elif side := next((side for side in SIDES if side == reply), None) or side_of_job_title(role[:80]):
            people.append((mention, side))
        else:
            unclear[role].append(mention)
    for role, holders in unclear.items():
        _ask_about_role(role, holders, findings)
    if left_out:
        names = words.listing((each.name for each in left_out), 20)
        findings.notes.append(tr("Left out of the staff list, as you asked: {names}.", names=names))
    ticks = {label: own_columns.ticks_among(staff.table.column(label)) for label in staff.labels("tick")}
    findings.notes += [
        tr("Under {header}, {words} was not counted as a tick.", header=quoted(label), words=listed)
        for label in ticks
        if (listed := words.listing(map(quoted, sorted(own_columns.neither_yes_nor_no(staff.table.column(label))))))
    ]
    dates = {
        label: own_columns.standard_dates(staff.table.column(label), _DAY_FIRST[staff.fields[label]])
        for label in staff.labels(*_DAY_FIRST)
    }
    rows = [_read_person(staff, mention, side, ticks, dates, findings) for mention, side in people]
    has_teams = _has_teams(staff, mentions)
    rows = _as_teams(staff, rows) if has_teams else rows
    if staff.labels("size") and _sizes_count_chief(staff, rows if has_teams else [], replies, findings):
        findings.notes.append(note_without_chief(staff.table.shown_name, staff.labels("size")[0]))
        rows = [row._replace(size=row.size and without_chief(row.size)) for row in rows]
    return rows


def _sizes_count_chief(staff: FieldTable, teams: list[_StaffRow], replies: Replies, findings: Findings) -> bool:
    """Whether the team sizes count the chief. Asks if the header does not say and they add up to all in the `teams`."""
    label = staff.labels("size")[0]
    if (said := header_counts_chief(label)) is not None:
        return said
    question = SIZE_TOPIC, key(label)
    if teams and question not in replies and sum(row.size.high for row in teams if row.size) == len(teams):
        findings.add_problem(
            tr("{table}: does {header} count the chief too?", table=staff.table.shown_name, header=quoted(label)),
            reply_fixes({tr("Yes, the whole team"): WITH_CHIEF, tr("No, only stewards"): "stewards"}, question),
            tr("Add (including the chief) or (excluding the chief) to that header."),
        )
    return replies.get(question) == WITH_CHIEF


def _check_columns(staff: FieldTable, findings: Findings) -> None:
    """Raise unless some column gives the names, and something the roles."""
    table, names = staff.table, staff.labels(*NAME_FIELDS)
    if not names:
        raise InputError(
            tr("{table}: no column holds the people's names. Head one Name, and another Role.", table=table.shown_name)
        )
    if not (staff.is_complete or table.title):
        raise InputError(
            tr(
                "{table}: no column says who is a chief. Add one headed Role, with chief or steward for each person.",
                table=table.shown_name,
            )
        )
    if not has_name_header(staff):
        findings.notes.append(
            tr(
                "{table} has no column headed Name, so {column} was read as the names.",
                table=table.shown_name,
                column=quoted(names[0]),
            )
        )


def _mentions(staff: FieldTable, replies: Replies, findings: Findings) -> Iterator[_Mention]:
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
            elif _is_someone(mention := _Mention(name, row, label), staff, replies, findings):
                yield mention


def _is_someone(mention: _Mention, staff: FieldTable, replies: Replies, findings: Findings) -> bool:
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
        findings.add_problem(
            tr(
                "{where}: {text} is not written like the other names. Is it a person?",
                where=mention.where,
                text=quoted(name),
            ),
            reply_fixes({tr("An empty seat"): LEFT_OUT, tr("A person"): STAYS}, question),
            tr("If so, write their name plainly or give them a staff number. If not, delete it."),
        )
    return True


def _are_odd(staff: FieldTable) -> bool:
    """Whether most of a list's first names are written like marks."""
    names = [name for row in staff.table.rows[:20] for _, name in names_in_row(staff, row)]
    return 2 * sum(map(remarks.is_odd_name, names)) > len(names)


def _without_remarks(staff: FieldTable, mentions: list[_Mention], findings: Findings) -> list[_Mention]:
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


def _ask_about_unread_names(staff: FieldTable, mentions: list[_Mention], replies: Replies, findings: Findings) -> None:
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
                    names=words.listing(new, _MOST_NAMED),
                ),
                reply_fixes({tr("Keep it as a column"): "own", tr("Leave it out"): NOT_READ}, question),
                tr("If not, give the column a header that says what it holds."),
            )


def _leavers(staff: FieldTable, mentions: list[_Mention], replies: Replies, findings: Findings) -> list[_Mention]:
    """Return those whom the list marks as having left, and ask about each mark that the manager has not settled."""
    marks = leavers.rows_marked_as_left(staff)
    by_mark = defaultdict(list)
    for mention in mentions:
        if mention.remark and leavers.is_of_leavers(mention.remark):
            by_mark[written(remarks.REMARK), mention.remark].append(mention)
        elif id(mention.row) in marks:
            by_mark[marks[id(mention.row)]].append(mention)
    gone = []
    for (label, mark), marked in by_mark.items():
        question = STATUS_TOPIC, f"{label}: {mark}"
        reply = replies.get(question) or replies.get((STATUS_TOPIC, key(label)))
        if not reply:
            where = marked[0].row.where(label) if label in marked[0].row.cells else marked[0].where
            names = words.listing((each.name for each in marked), _MOST_NAMED)
            message = _ask_if_left(where, label, mark, names)
            if_absent = SettledByAbsence([each.name for each in marked], {question: STAYS})
            fixes = reply_fixes({tr("Leave them out"): LEFT_OUT, tr("They still work here"): STAYS}, question)
            advice = tr(
                "To leave them out, delete their rows. To keep them, clear those cells or give the header"
                " to --ignore-column."
            )
            findings.problems.append(ReadProblem(message, fixes, advice, if_absent=if_absent))
        gone += marked if reply != STAYS else []
    return gone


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


def _role(staff: FieldTable, mention: _Mention) -> str:
    """Return someone's role: from their column, their row, or the heading or sheet that they are under."""
    cells, table = mention.row.cells, staff.table
    if staff.fields[mention.label] in ("chiefs", "stewards"):
        return staff.fields[mention.label]
    if labels := staff.labels("is chief"):
        mark = cells.get(labels[0], "")
        return "chief" if is_tick(mark) else "steward" if not mark or is_no(mark) else mark
    labels = [*staff.labels("role"), *staff.labels("second role")]
    labels += table.added if labels == [written(LISTED_AS)] else ()
    if labels:
        return next((cells[label] for label in labels if label in cells), "")
    return side_in_title(table, mention.row)


def _ask_about_role(role: str, holders: list[_Mention], findings: Findings) -> None:
    """Ask which side the people with an unclear role are on.

    It asks once for each role, as a list from the personnel office may have a hundred hosts and a dozen drivers.
    """
    names = [each.name for each in holders]
    questions = [(JOB_TITLE_TOPIC, key(role))] if role else [(NO_ROLE_TOPIC, key(name)) for name in names]
    where, listed, count = holders[0].where, words.listing(names, _MOST_NAMED), len(names)
    if role:
        unclear = tr_plural(
            "{where}: {names} has the role {role}.",
            "{where}: {names} have the role {role}.",
            count,
            where=where,
            names=listed,
            role=quoted(role),
        )
    else:
        unclear = tr_plural(
            "{where}: {names} has no role.", "{where}: {names} have no role.", count, where=where, names=listed
        )
    findings.add_problem(
        words.sentences([unclear, tr("Do they count as chiefs or as stewards?")]),
        reply_fixes({tr("Chiefs"): "chief", tr("Stewards"): "steward", tr("Leave them out"): LEFT_OUT}, *questions),
        tr("Write chief or steward, or delete their rows."),
    )


def _read_person(
    staff: FieldTable,
    mention: _Mention,
    side: Side,
    ticks: Mapping[str, set[str]],
    dates: Mapping[str, Mapping[str, str]],
    findings: Findings,
) -> _StaffRow:
    """Read one person, with their team size and skills. `ticks` and `dates` say what those columns' texts mean."""
    row, name = mention.row, mention.name
    cells = {staff.fields[label]: text for label, text in row.cells.items() if text != "-"}
    if len(staff.labels("chiefs", "stewards")) > 1:
        # In a team's row, only a number in or right after someone's own cell is theirs.
        following = next((label for label, at in row.columns.items() if at == row.columns[mention.label] + 1), "")
        is_alone = remarks.split_remark(tidy(row.cells[mention.label]))[0] == remarks.split_remark(name)[0]
        is_theirs = staff.fields.get(following) == "number" and is_alone
        name, number = split_tag(name) or (name, row.cells.get(following, "") if is_theirs else "")
        cells = {"size": cells.get("size", ""), "number": number}
    size = None
    if side == "chief" and cells.get("size"):
        size = read_size(cells["size"], row.where(staff.labels("size")[0]), findings)
    skills = split_skills(cells["skills"]) if "skills" in cells else ()
    if ticked := [label for label, marks in ticks.items() if row.cells.get(label) in marks]:
        skills = tuple({key(skill): skill for skill in (*skills, *ticked)}.values())
    details = {
        label: dates.get(label, {}).get(text, text)
        for label, text in row.cells.items()
        if staff.fields[label] in _OWN_FIELDS
    }
    if mention.remark:
        title = written(remarks.REMARK)
        details[title] = "; ".join(filter(None, (details.get(title), mention.remark)))
    number, email = staff_number(cells.get("number", "")), tidy(cells.get("email", ""))
    person = Person(side, name, number, email, details, skills if side == "chief" else ())
    return _StaffRow(person, mention, size, skills)


def _has_teams(staff: FieldTable, mentions: list[_Mention]) -> bool:
    """Whether a table puts stewards beside their chief, and is not just a list of each side."""
    chiefs = staff.labels("chiefs")
    if not (chiefs and staff.labels("stewards")):
        return False
    in_rows = Counter(id(mention.row) for mention in mentions if mention.label not in chiefs)
    return max(in_rows.values(), default=0) > 1 or not keywords.bare_header(chiefs[0]).endswith("s")


def _as_teams(staff: FieldTable, rows: list[_StaffRow]) -> list[_StaffRow]:
    """Count once a chief who is written beside each steward, and keep each person's team if no column does."""
    chiefs = staff.labels("chiefs")[0]
    groups = [label for label in staff.table.headers if is_group_header(label)]
    # With gaps among the chiefs, the two columns may only be two lists.
    is_clear = sum(chiefs not in row.cells for row in staff.table.rows) <= 1
    people: dict[object, _StaffRow] = {}
    for at, row in enumerate(rows):
        person, cells = row.person, row.mention.row.cells
        team = {written(TEAM): cells[chiefs]} if is_clear and not groups and chiefs in cells else {}
        identity = (key(person.name), person.number, *map(cells.get, groups)) if person.side == "chief" else at
        people.setdefault(identity, row._replace(person=replace(person, details={**person.details, **team})))
    return list(people.values())


def _check_told_apart(rows: list[_StaffRow], findings: Findings) -> None:
    """Report shared staff numbers, and namesakes whom nothing tells apart."""
    bearers = Counter((row.person.side, key(row.person.name)) for row in rows)
    by_number: dict[tuple[Side, str], _StaffRow] = {}
    by_name: dict[tuple[Side, str, str], _StaffRow] = {}
    for row in rows:
        person = row.person
        if person.number and (first := by_number.setdefault((person.side, key(person.number)), row)) is not row:
            findings.add_problem(
                tr(
                    "{where}: {name} has the staff number {number}, and so has {other} in an earlier row. "
                    "Change one number, or delete one row.",
                    where=row.mention.where,
                    name=person.name,
                    number=person.number,
                    other=first.person.name,
                )
            )
        elif bearers[person.side, key(person.name)] > 1 and (
            not person.tag or by_name.setdefault((person.side, key(person.name), key(person.tag)), row) is not row
        ):
            findings.add_problem(
                tr(
                    "{where}: more than one chief is called {name}. Give each a staff number, in a column "
                    "headed Staff number, or delete the extra row.",
                    where=row.mention.where,
                    name=person.name,
                )
                if person.side == "chief"
                else tr(
                    "{where}: more than one steward is called {name}. Give each a staff number, in a column "
                    "headed Staff number, or delete the extra row.",
                    where=row.mention.where,
                    name=person.name,
                )
            )
