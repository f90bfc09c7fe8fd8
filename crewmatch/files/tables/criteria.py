"""Read the table of criteria: who, column, prefer, weight."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.kinds import CRITERIA
from crewmatch.files.findings import Findings, Replies, quoted
from crewmatch.files.keywords import matcher
from crewmatch.files.spelling import near_misses
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.own_columns import ticks_among
from crewmatch.files.tables.records import PeopleLookup, Record, read_records
from crewmatch.files.tables.small_tables import Hints, find_small_tables
from crewmatch.files.tables.withdrawn import still_holds
from crewmatch.languages import tr
from crewmatch.model import columns, words
from crewmatch.model.criteria import ON_A_SCALE, Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key, tidy
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.validation import check_criterion

_WHOLE_SIDE = re.compile(r"(?:(?:all|every|each|the) )*(?:所有|全体|全部)?(.*?)(?:(?:选择?| choosing )\w+)?$")
_is_everyone = matcher("every(?:one|body)|all|both(?: sides)?|all staff|所有人员?|全体(?:人员)?|全员|双方")


def _direction(english: str, chinese: str) -> Callable[[str], bool]:
    """Make a test for the ways to say that one end of a scale is better, such as 'higher first' or '越高越好'."""
    return matcher(
        rf"(?:the |prefers? )?(?:{english})(?: (?:is |the )?(?:better|best|first|preferred))?"
        rf"|(?:优先)?[越较更最]?(?:{chinese})[者的]?(?:越好|越优先|优先|为好|好)?"
    )


_PREFERENCES = {
    "higher": _direction(
        "high(?:er|est)?|more|most|max|larger|greater|later|latest|(?:more |most )?recent", "高|大|多|晚|迟"
    ),
    "lower": _direction("low(?:er|est)?|less|least|fewer|min|smaller|earl(?:y|ier|iest)", "低|小|少|早"),
    "same": matcher(
        r"(?:the )?same(?: .*)?|equal|match(?:ing|es)?|.{0,8}(?:相同|一致|一样)(?:优先)?|同一.{0,8}|相同.{1,8}"
    ),
}
# More years, but an earlier date.
_is_longer = _direction("long(?:er|est)?|old(?:er|est)?|(?:more |most )?(?:senior|experienced)", "长|久|老|资深|年长")
_is_shorter = _direction("short(?:er|est)?|young(?:er|est)?|new(?:er|est)?|(?:more |most )?junior", "短|新|年轻")
_HAVING = re.compile(
    r"^(?:(?:has|have|with|speaks?|prefers?|is) |[会有懂]|具[备有]|持有?|优先)|(?: preferred| first|者?优先)$"
)
_COMPARISON = re.compile(
    r"[<>≥≤=]|(?:different|not|other|over|under|above|below|at least|at most)\b|不?同|大于|小于|.*优先$"
)


def find_criteria(sheets: Sequence[Sheet], depot: Depot, replies: Replies) -> FoundTables:
    """Return the tables of criteria on these sheets."""
    hints = Hints(_sides_named, fits={"weight": lambda text: columns.number_in(text) is not None})
    return find_small_tables(CRITERIA, sheets, replies, PeopleLookup(depot, Findings()), hints)


def read_criteria(found: FoundTables, depot: Depot, findings: Findings) -> Depot:
    """Return the depot with its criteria replaced by those in the tables."""
    people = PeopleLookup(depot, findings)
    rows = read_records(found, findings)
    if not depot.own_columns and not depot.has_staff_list and any(key(row["column"]) != "skills" for row in rows):
        findings.add_problem(
            tr(
                "{table}: criteria look at the columns of a staff list. Give one too.",
                table=found.tables[0].table.shown_name,
            )
        )
        return depot
    rows = [row for row in rows if still_holds(row, found.replies, findings)]
    read = (_read_criterion(record, owner, people) for record in rows for owner in _read_owners(record, people))
    return replace(depot, criteria=tuple(criterion for criterion in read if criterion))


def known_column(text: str, where: str, people: PeopleLookup) -> str | None:
    """Return the staff list's column that a cell names, or report that it has none."""
    titles = (*people.depot.own_columns, columns.SKILLS)
    title = next((title for title in titles if key(title) == key(text)), None)
    title = title or (columns.SKILLS if key(text) in ("skill", "技能") else None)
    if title is None:
        close = near_misses(text, titles)
        advice = (
            tr("Did you mean '{name}'?", name=close[0])
            if close
            else tr("It has {columns}.", columns=words.listing(titles, 20))
        )
        missing = tr("{where}: the staff list has no column {column}.", where=where, column=quoted(text))
        people.findings.add_problem(words.sentences([missing, advice]))
    return title


def _sides_named(text: str) -> list[Side]:
    """Return the sides that a text such as 'all chiefs' names as a whole."""
    bare = _WHOLE_SIDE.sub(r"\1", key(text[:80]), count=1)
    named = None if bare[-1:].isdigit() else keywords.side_heading(bare)
    return [side for side in SIDES if side == named or _is_everyone(text)]


def _read_criterion(record: Record, owner: tuple[Side, str], people: PeopleLookup) -> Criterion | None:
    """Read one row as a criterion, or report what is wrong with it and return None."""
    title = known_column(record["column"], record.where("column"), people)
    weight = columns.number_in(record["weight"] or "1")
    if not record["weight"]:
        people.findings.notes.append(tr("{where} is empty, so the weight is 1.", where=record.where("weight")))
    if weight is None or not weight >= 0:
        weight = None
        people.findings.add_problem(
            tr(
                "{where}: {text} is not a weight. Write 0 or more, such as 2.",
                where=record.where("weight"),
                text=quoted(record["weight"]),
            )
        )
    if title is None or weight is None:
        return None
    side, person = owner
    cells = people.depot.column(other_side(side), title)
    criterion = Criterion(side, title, _preference(record["prefer"], title, cells), weight, person)
    try:
        check_criterion(people.depot, criterion)
    except InputError as error:
        problem = tr("{where}: {problem}", where=record.where("prefer"), problem=error)
        advice = tr("Write its dates like 2019-09-30, or say on the Staff page which way round they are.")
        people.findings.add_problem(words.sentences([problem, advice if columns.are_dates(cells) else ""]))
        return None
    if criterion.prefer not in (*ON_A_SCALE, "same") and not columns.holding(cells, criterion.prefer).any():
        _report_unmet(record, criterion, cells, people.findings)
    return criterion


def _preference(text: str, title: str, cells: tuple[str, ...]) -> str:
    """Return 'higher', 'lower' or 'same' for a text that means one, and otherwise the value that it prefers.

    'High' is a direction, unless it is a value of the column.
    """
    if key(text) not in _PREFERENCES and columns.holding(cells, text).any():
        return tidy(text)
    if (wanted := _HAVING.sub("", key(text))) != key(text) and columns.holding(cells, wanted).any():
        return wanted
    if key(text) == f"同{key(title)}":
        return "same"
    if _is_longer(text) or _is_shorter(text):
        return "higher" if _is_longer(text) != columns.are_dates(cells) else "lower"
    if keywords.is_yes(text) and (ticks := ticks_among(cells)):
        return Counter(cell for cell in cells if cell in ticks).most_common(1)[0][0]
    return next((word for word, means in _PREFERENCES.items() if means(text)), tidy(text))


def _report_unmet(record: Record, criterion: Criterion, cells: tuple[str, ...], findings: Findings) -> None:
    """Report a preferred value that nobody has: as a problem if it looks like a slip, or else as a note."""
    values = dict.fromkeys(part for text in cells for part in columns.parts_of(text))
    where, column, value = record.where("prefer"), criterion.column, quoted(criterion.prefer)
    said = (
        tr("{where}: no steward's {column} is {value}.", where=where, column=column, value=value)
        if criterion.side == "chief"
        else tr("{where}: no chief's {column} is {value}.", where=where, column=column, value=value)
    )
    no_effect = words.sentences([said, tr("That criterion changes nothing.")])
    # A table with a column for the role was saved from a depot, and has to read back as it was.
    if record.has_column("side"):
        findings.notes.append(no_effect)
        return
    if close := near_misses(criterion.prefer, [*_PREFERENCES, *list(values)[:1000]]):
        findings.add_problem(words.sentences([said, tr("Did you mean '{name}'?", name=close[0])]))
    elif _COMPARISON.match(key(criterion.prefer)):
        findings.add_problem(words.sentences([said, tr("Write higher, lower, same, or a value of that column.")]))
    else:
        findings.notes.append(no_effect)


def _read_owners(record: Record, people: PeopleLookup) -> list[tuple[Side, str]]:
    """Return each side whose criterion this is, with the person's name, or '' for the whole side.

    A column of sides says that it is one person, and on which side.
    """
    text, role = record["who"], _sides_named(record["side"])
    if not role and (whole := _sides_named(text)):
        return [(side, "") for side in whole]
    sides = [side for side in role or SIDES if text in people.on[side]]
    if len(sides) == 1:
        name = people.require(sides[0], record, "who")
        return [(sides[0], name)] if name else []
    where, name = record.where("who"), quoted(text)
    if sides:
        message = tr("{where}: {name} could be a chief or a steward. Add the staff number.", where=where, name=name)
    else:
        unknown = tr("{where}: {name} is not chiefs, stewards or a person in this depot.", where=where, name=name)
        message = words.sentences([unknown, people.advice(text, people.depot.chiefs + people.depot.stewards)])
    people.findings.add_problem(message)
    return []
