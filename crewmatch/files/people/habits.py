"""Many names that differ in the same way, such as 'Rao, Dev' for 'Dev Rao'. One answer settles them all."""

from collections import defaultdict
from collections.abc import Sequence

from crewmatch.files.entries.table import NOBODY
from crewmatch.files.findings import Corrections, Findings, quoted
from crewmatch.files.people.crew import Crew
from crewmatch.files.people.doubts import Lists, Stranger
from crewmatch.files.spelling import outlines
from crewmatch.model import words
from crewmatch.model.names import key

_FEWEST = 2  # one alone is asked about like any other slip
_MOST_LOOKED_UP = 200  # in the lists, which takes a pass over all of them


def ask_about_habits(strangers: Sequence[Stranger], crew: Crew, lists: Lists, findings: Findings) -> list[Stranger]:
    """Returns the strangers that no habit explains. Whole names are asked about apart from shortened ones."""
    if len(strangers) < _FEWEST:
        return list(strangers)
    whole, shortened = _by_outline(crew)
    in_full: dict[Stranger, int] = {}
    in_part: dict[Stranger, int] = {}
    looked_up = 0
    for stranger in strangers:
        own, *parts = outlines(stranger.text)
        people = whole.get(own) or shortened.get(own) or {person for part in parts for person in whole.get(part, ())}
        if len(people) != 1 or not own:
            continue
        (person,) = people
        if stranger.person != NOBODY and lists.times[person]:
            looked_up += 1
            if looked_up > _MOST_LOOKED_UP or lists.beside(stranger.person)[person]:
                continue
        (in_full if own in whole else in_part)[stranger] = person
    habits = [habit for habit in (in_full, in_part) if len(habit) >= _FEWEST]
    for habit in habits:
        _ask(habit, crew, findings)
    return [each for each in strangers if not any(each in habit for habit in habits)]


def _by_outline(crew: Crew) -> tuple[dict[str, set[int]], dict[str, set[int]]]:
    whole: dict[str, set[int]] = defaultdict(set)
    shortened: dict[str, set[int]] = defaultdict(set)
    for at, person in enumerate(crew.people[: crew.vouched]):
        own, *parts = outlines(person.name)
        whole[own].add(at)
        if person.number:
            whole[outlines(person.number)[0]].add(at)
        for outline in parts:
            shortened[outline].add(at)
    return whole, shortened


def _ask(habit: dict[Stranger, int], crew: Crew, findings: Findings) -> None:
    side, first = crew.side, next(iter(habit))
    meant = {stranger.text: crew.shown[person] for stranger, person in habit.items()}
    written = frozenset((side, key(text)) for text in meant)
    as_known = Corrections(spellings={(side, key(text)): name for text, name in meant.items()})
    fixes = {f"Same people: write all like {meant[first.text]}": as_known}
    if not crew.is_listed:
        if len(set(meant.values())) == len(meant):
            as_written = Corrections(spellings={(side, key(name)): text for text, name in meant.items()})
            fixes[f"Same people: write all like {first.text}"] = as_written
        fixes["All different people"] = Corrections(new_people=written)
    examples = "; ".join(f"{quoted(text)} and {quoted(name)}" for text, name in list(meant.items())[:3])
    findings.doubted |= written
    findings.problem(
        f"{first.where}: {words.count(len(meant), 'name')} nearly match those "
        f"{'on the staff list' if crew.is_listed else f'of the {side}s who answered'}, such as {examples}. "
        "Are they the same people?",
        fixes,
        "If so, write the names the same way everywhere, or accept them all at once in the dashboard.",
    )
