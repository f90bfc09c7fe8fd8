"""Read the tables of skills, which may list them in cells, tick them, or list the holders of each."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from crewmatch.files import keywords
from crewmatch.files.blocks.cleaning import Table
from crewmatch.files.blocks.typed_lines import with_typed_lines_split
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.kinds import SKILLS
from crewmatch.files.findings import Findings, Replies, quoted
from crewmatch.files.keywords import is_tick
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.own_columns import is_cross, ticks_among
from crewmatch.files.tables.records import PeopleLookup, Record, notes_on_unread_columns, read_records
from crewmatch.files.tables.shared_cells import split_skills
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.languages import tr
from crewmatch.languages.file_words import written
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.staff import Person

_OF_SKILLS = re.compile(
    r"skill|language|competenc|qualification|(?:certificate|course|training|ticket)(?: name| title)?$"
    r"|技能|特长|语种|语言|外语|资质|(?:证书|培训)(?:名称|项目)?$"
)


def find_skills(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of skills on these sheets."""
    people = PeopleLookup(depot, Findings())
    sheets = [with_typed_lines_split(sheet, people.has) for sheet in sheets]
    return find_small_tables(SKILLS, sheets, replies, people, Hints(guess=partial(_guess_fields, people=people)))


def _guess_fields(table: Table, found: dict[str, str], people: PeopleLookup) -> Table:
    """Complete `found` with the columns of names, ticks and skills that no header names."""
    free = [label for label in table.headers if label not in found and label not in table.added]
    if not found and free and all(_lists_holders(table, label, people) for label in free):
        found.update({written("Steward"): "steward", written("Skills"): "skills"})
        return _with_row_for_each_holder(table, free)
    if "steward" not in found.values() and free:
        names = max(free, key=lambda at: sum(bool(people.names_in(text, "steward")) for text in table.column(at)))
        found[free.pop(free.index(names))] = "steward"
    free = [label for label in free if not (table.headers[label] and _counts_ticks(table, label))]
    found.update({label: "skills" for label in free if not table.headers[label] or "skill" in key(label)})
    headed = [
        at
        for at in free
        if table.headers[at] and not (keywords.is_not_a_person(at) or keywords.is_staff_number_header(at))
    ]
    has_list = any(table.headers[label] for label, field in found.items() if field == "skills")
    is_named = has_list or any(_OF_SKILLS.search(key(at)) and not _holds_ticks(table, at, has_list) for at in headed)
    found.update({label: "tick" for label in headed if _holds_ticks(table, label, is_named)})
    # Beside ticks or a list, a column such as 'Assessor' or 'Base' holds no skills unless its header says so.
    worded = [at for at in headed if at not in found and not all(map(str.isdigit, table.column(at)))]
    said = [label for label in worded if _OF_SKILLS.search(key(label))]
    if not has_list:
        found.update(dict.fromkeys(said or ([] if "tick" in found.values() else worded[:1]), "skills"))
    return table


def _holds_ticks(table: Table, label: str, has_list: bool) -> bool:
    """Whether a column ticks a skill. With no list of skills, dates, levels and years do too, and are asked about."""
    texts = table.column(label)
    if all(map(str.isdigit, texts)) and not set(texts) <= {"0", "1"}:
        return not (has_list or "skill" in key(label))
    return any(is_tick(text) or (has_date(text) and not has_list) for text in texts)


def _lists_holders(table: Table, label: str, people: PeopleLookup) -> bool:
    """Whether a column has a header that is no word for people, and mostly people under it."""
    header, texts = table.headers[label], table.column(label)
    naming = sum(any(people.names_in(text, side) for side in SIDES) for text in texts)
    return bool(header) and not keywords.is_name_header(header) and 2 * naming >= len(texts)


def _with_row_for_each_holder(table: Table, skills: list[str]) -> Table:
    """Turn a table with a column of names for each skill into rows of a steward and a skill."""
    name, skill = written("Steward"), written("Skills")
    rows = [
        row._replace(cells={name: text, skill: label}, columns={name: row.columns[label]})
        for row in table.rows
        for label, text in row.cells.items()
        if label in skills
    ]
    return replace(table, headers={name: name, skill: skill}, rows=rows, added=())


def _counts_ticks(table: Table, label: str) -> bool:
    """Whether a column gives the number of ticks in each row, and somebody has several."""
    counts = [sum(is_tick(text) for at, text in row.cells.items() if at != label and text != "1") for row in table.rows]
    said = [row.cells.get(label, "0") for row in table.rows]
    return max(counts) > 1 and said == list(map(str, counts))


def read_skills(found: FoundTables, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its stewards' skills replaced by those in the tables, and those of any chiefs in them."""
    people = PeopleLookup(depot, findings)
    skills: dict[Side, dict[str, tuple[str, ...]]] = {side: {} for side in SIDES}
    ticks = {label: ticks_among(each.table.column(label)) for each in found.tables for label in each.labels("tick")}
    for record in read_records(found, findings):
        is_chief = record["steward"] in people.on["chief"] and record["steward"] not in people.on["steward"]
        side: Side = "chief" if is_chief else "steward"
        if holders := people.require_each(side, record, "steward"):
            named = [*(text for _, text in record.cells("skills")), *_ticked_skills(record, ticks, findings)]
            skills[side] |= {name: split_skills(";".join((*skills[side].get(name, ()), *named))) for name in holders}
    findings.notes += notes_on_unread_columns(found)
    chiefs: dict[tuple[Side, str], Person] = {
        ("chief", name): replace(depot.person("chief", name), chief_skills=has) for name, has in skills["chief"].items()
    }
    stewards = {name: has for name, has in skills["steward"].items() if has}
    return replace(depot, skills=stewards, staff={**depot.staff, **chiefs})


def _ticked_skills(record: Record, ticks: Mapping[str, set[str]], findings: Findings) -> Iterator[str]:
    """Yield the skills that a row ticks, and report any cell that is neither a tick nor a no."""
    for label, text in record.cells("tick"):
        if text in ticks[label]:
            yield label
        elif not (is_cross(text) or record.has_column("skills")):
            findings.add_problem(
                tr(
                    "{where}: under {column}, write yes or no, not {text}.",
                    where=record.row.where(label),
                    column=quoted(label),
                    text=quoted(text),
                )
            )
