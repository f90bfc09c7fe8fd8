"""Read a staff list: a row for each person with a name and a role, or a row for each team."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Row
from crewmatch.files.blocks.tables import LISTED_AS, TEAM, is_group_header
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.kinds import NOT_READ
from crewmatch.files.classification.staff_columns import NAME_FIELDS, has_name_header, side_in_title
from crewmatch.files.findings import Corrections, Findings, Fix, Replies, quoted
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.keywords import is_no, is_tick
from crewmatch.files.known_people import split_tag
from crewmatch.files.spelling import staff_number
from crewmatch.files.tables import leavers, own_columns
from crewmatch.files.tables.choosing import LEFT_OUT, FoundTables
from crewmatch.files.tables.fields import read_size, split_skills
from crewmatch.files.tables.staff_tables import find_staff_tables, names_in_row, unread_names
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import LONGEST_NAME, key, tidy
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person

JOB_TITLE_TOPIC, NO_ROLE_TOPIC, STATUS_TOPIC, STAYS = "job title", "no role", "status", "stays"

_OWN_FIELDS = "own", "tick", "status", "date", "day first", "month first"
_DAY_FIRST = {"date": None, "day first": True, "month first": False}
_MOST_NAMED = 4


@dataclass(frozen=True)
class _Mention:
    """One name in a staff list, and the cell that it is in."""

    name: str
    row: Row
    label: str

    @property
    def where(self) -> str:
        return self.row.where(self.label)


@dataclass(frozen=True)
class _StaffRow:
    """One person as the list gives them, and their place in the file."""

    person: Person
    where: str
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
        raise InputError(f"{name} has no rows to read under its header. Give each person a row, with chief or steward.")
    rows = [row for staff in found.tables for row in _read_people(staff, found.replies, findings)]
    _check_told_apart(rows, findings)
    findings.raise_if_problems()
    on_side = {side: [row for row in rows if row.person.side == side] for side in SIDES}
    for side in SIDES:
        if not on_side[side]:
            raise InputError(f"{name} lists no {side}s. Give each person a row, with chief or steward.")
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
    mentions = list(_mentions(staff, findings))
    _ask_about_unread_names(staff, mentions, replies, findings)
    left_out = _leavers(staff, mentions, replies, findings)
    gone, people, unclear = set(map(id, left_out)), [], defaultdict(list)
    for mention in (each for each in mentions if id(each) not in gone):
        role = _role(staff, mention)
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
        findings.notes.append(f"Left out of the staff list, as you asked: {names}.")
    ticks = {label: own_columns.ticks_among(staff.table.column(label)) for label in staff.labels("tick")}
    dates = {
        label: own_columns.standard_dates(staff.table.column(label), _DAY_FIRST[staff.fields[label]])
        for label in staff.labels(*_DAY_FIRST)
    }
    rows = [_read_person(staff, mention, side, ticks, dates, findings) for mention, side in people]
    return _as_teams(staff, rows, [mention for mention, _ in people]) if _has_teams(staff, mentions) else rows


def _check_columns(staff: FieldTable, findings: Findings) -> None:
    """Raise unless some column gives the names, and something the roles."""
    table, names = staff.table, staff.labels(*NAME_FIELDS)
    if not names:
        raise InputError(f"{table.name}: no column holds the people's names. Head one Name, and another Role.")
    if not (staff.is_complete or table.title):
        raise InputError(
            f"{table.name}: no column says who is a chief. Add one headed Role, with chief or steward for each person."
        )
    if not has_name_header(staff):
        findings.notes.append(f"{table.name} has no column headed Name, so {quoted(names[0])} was read as the names.")


def _mentions(staff: FieldTable, findings: Findings) -> Iterator[_Mention]:
    """Yield each name in a table, and report each row that lacks one."""
    for row in staff.table.rows:
        for label, name in names_in_row(staff, row):
            if name and len(name) <= LONGEST_NAME:
                yield _Mention(name, row, label)
            else:
                findings.add_problem(
                    f"{row.where(label)} needs a name of up to {LONGEST_NAME} characters. Add one, or delete the row."
                )


def _ask_about_unread_names(staff: FieldTable, mentions: list[_Mention], replies: Replies, findings: Findings) -> None:
    """Ask about a column that seems to name further people, as in a block that was not told apart."""
    listed = {key(mention.name) for mention in mentions}
    for label in staff.labels("own"):
        question = column_question(staff.kind, staff.table, label)
        if question not in replies and (
            new := [name for name in unread_names(staff, label) if key(name) not in listed]
        ):
            answers = {"Keep it as a column": "own", "Leave it out": NOT_READ}
            findings.add_problem(
                f"{staff.table.name}: {quoted(label)} seems to name people who would not be on the list: "
                f"{words.listing(new, _MOST_NAMED)}. If they work here, give each a row of their own.",
                [Fix(text, Corrections(replies={question: field})) for text, field in answers.items()],
                "If not, give the column a header that says what it holds.",
            )


def _leavers(staff: FieldTable, mentions: list[_Mention], replies: Replies, findings: Findings) -> list[_Mention]:
    """Return those whom the list marks as having left, and ask about each mark that the manager has not settled."""
    gone = []
    for (label, mark), rows in leavers.rows_marked_as_left(staff).items():
        question, marked_rows = (STATUS_TOPIC, f"{label}: {mark}"), set(map(id, rows))
        marked = [mention for mention in mentions if id(mention.row) in marked_rows]
        reply = replies.get(question) or replies.get((STATUS_TOPIC, key(label)))
        if marked and not reply:
            answers = {"Leave them out": LEFT_OUT, "They still work here": STAYS}
            findings.add_problem(
                f"{rows[0].where(label)}: {quoted(label)} has {mark} for "
                f"{words.listing((each.name for each in marked), _MOST_NAMED)}. Have they left?",
                [Fix(text, Corrections(replies={question: answer})) for text, answer in answers.items()],
                "If so, delete their rows. If not, clear those cells, or give the header to --ignore-column.",
            )
        gone += marked if reply != STAYS else []
    return gone


def _role(staff: FieldTable, mention: _Mention) -> str:
    """Return someone's role: from their column, their row, or the heading or sheet that they are under."""
    cells, table = mention.row.cells, staff.table
    if staff.fields[mention.label] in ("chiefs", "stewards"):
        return staff.fields[mention.label]
    if labels := staff.labels("is chief"):
        mark = cells.get(labels[0], "")
        return "chief" if is_tick(mark) else "steward" if not mark or is_no(mark) else mark
    labels = [*staff.labels("role"), *staff.labels("second role")]
    labels += table.added if labels == [LISTED_AS] else ()
    if labels:
        return next((cells[label] for label in labels if label in cells), "")
    return side_in_title(table, mention.row)


def _ask_about_role(role: str, holders: list[_Mention], findings: Findings) -> None:
    """Ask which side the people with an unclear role are on.

    It asks once for each role, as a list from the personnel office may have a hundred hosts and a dozen drivers.
    """
    names = [each.name for each in holders]
    questions = [(JOB_TITLE_TOPIC, key(role))] if role else [(NO_ROLE_TOPIC, key(name)) for name in names]
    answers = {"Chiefs": "chief", "Stewards": "steward", "Leave them out": LEFT_OUT}
    findings.add_problem(
        f"{holders[0].where}: {words.listing(names, _MOST_NAMED)} {'has' if len(names) == 1 else 'have'} "
        f"{f'the role {quoted(role)}' if role else 'no role'}. Do they count as chiefs or as stewards?",
        [Fix(label, Corrections(replies=dict.fromkeys(questions, reply))) for label, reply in answers.items()],
        "Write chief or steward, or delete their rows.",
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
        is_theirs = staff.fields.get(following) == "number" and tidy(row.cells[mention.label]) == name
        name, number = split_tag(name) or (name, row.cells.get(following, "") if is_theirs else "")
        cells = {"size": cells.get("size", ""), "number": number}
    size = None
    if side == "chief" and cells.get("size"):
        size = read_size(cells["size"], row.where(staff.labels("size")[0]), findings)
    ticked = (label for label, marks in ticks.items() if row.cells.get(label) in marks)
    skills = tuple({key(skill): skill for skill in (*split_skills(cells.get("skills", "")), *ticked)}.values())
    details = {
        label: dates.get(label, {}).get(text, text)
        for label, text in row.cells.items()
        if staff.fields[label] in _OWN_FIELDS
    }
    number, email = staff_number(tidy(cells.get("number", ""))), tidy(cells.get("email", ""))
    person = Person(side, name, number, email, details, skills if side == "chief" else ())
    return _StaffRow(person, mention.where, size, skills)


def _has_teams(staff: FieldTable, mentions: list[_Mention]) -> bool:
    """Whether a table puts stewards beside their chief, and is not just a list of each side."""
    chiefs = staff.labels("chiefs")
    if not (chiefs and staff.labels("stewards")):
        return False
    in_rows = Counter(id(mention.row) for mention in mentions if mention.label not in chiefs)
    return max(in_rows.values(), default=0) > 1 or not keywords.bare_header(chiefs[0]).endswith("s")


def _as_teams(staff: FieldTable, rows: list[_StaffRow], mentions: list[_Mention]) -> list[_StaffRow]:
    """Count once a chief who is written beside each steward, and keep each person's team if no column does."""
    chiefs = staff.labels("chiefs")[0]
    groups = [label for label in staff.table.headers if is_group_header(label)]
    # With gaps among the chiefs, the two columns may only be two lists.
    is_clear = sum(chiefs not in row.cells for row in staff.table.rows) <= 1
    people: dict[object, _StaffRow] = {}
    for at, (row, mention) in enumerate(zip(rows, mentions, strict=True)):
        person, cells = row.person, mention.row.cells
        team = {TEAM: cells[chiefs]} if is_clear and not groups and chiefs in cells else {}
        identity = (key(person.name), person.number, *map(cells.get, groups)) if person.side == "chief" else at
        people.setdefault(identity, replace(row, person=replace(person, details={**person.details, **team})))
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
                f"{row.where}: {person.name} has the staff number {person.number}, and so has {first.person.name} "
                "in an earlier row. Change one number, or delete one row."
            )
        elif bearers[person.side, key(person.name)] > 1 and (
            not person.tag or by_name.setdefault((person.side, key(person.name), key(person.tag)), row) is not row
        ):
            findings.add_problem(
                f"{row.where}: more than one {person.side} is called {person.name}. Give each a staff number, "
                "in a column headed Staff number, or delete the extra row."
            )
