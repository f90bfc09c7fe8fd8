"""Copies ballots into a depot's answers, and works out which typed answers that replaces."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from crewmatch.analysis.lists import Answer, answer_of
from crewmatch.model import edits
from crewmatch.model.ballots import Ballot
from crewmatch.model.depot import Depot
from crewmatch.model.roll import Roll
from crewmatch.model.rules import SIDES
from crewmatch.model.staffing import Who

_NO_ANSWER = Answer((), frozenset())


@dataclass(frozen=True)
class Replacement:
    """A person's answer in the depot, and the ballot that would replace it."""

    who: Who
    typed: Answer
    ballot: Answer


def new_ballots(roll: Roll, ballots: Mapping[str, Ballot]) -> dict[str, Ballot]:
    """Return the ballots that are new or changed since last taken in, from people who still work here."""
    return {
        person: ballots[person]
        for person in roll.ids.values()
        if person in ballots and ballots[person] != roll.taken.get(person)
    }


def overwritten(depot: Depot, roll: Roll, ballots: Mapping[str, Ballot]) -> dict[str, Ballot]:
    """Return the ballots that were taken in, but whose answers an edit or an upload has changed since."""
    people = roll.people
    return {
        person: ballot
        for person, ballot in roll.taken.items()
        if ballots.get(person) == ballot and answer_of(depot, people[person]) != _answer_on_ballot(ballot, people)
    }


def is_as_taken_in(depot: Depot, roll: Roll, person: str) -> bool:
    """Whether a person's answer in the depot came from a ballot, and has not been changed since."""
    people = roll.people
    return person in roll.taken and answer_of(depot, people[person]) == _answer_on_ballot(roll.taken[person], people)


def replacements(depot: Depot, roll: Roll, new: Mapping[str, Ballot]) -> list[Replacement]:
    """Return the typed or uploaded answers that taking in would change. One's own earlier ballot is not one."""
    people, found = roll.people, []
    for person, ballot in new.items():
        present, fresh = answer_of(depot, people[person]), _answer_on_ballot(ballot, people)
        earlier = _answer_on_ballot(roll.taken[person], people) if person in roll.taken else None
        if present not in (_NO_ANSWER, fresh, earlier):
            found.append(Replacement(people[person], present, fresh))
    return found


def take_in(depot: Depot, roll: Roll, new: Mapping[str, Ballot]) -> tuple[Depot, Roll]:
    """Return the depot with these ballots as people's answers, and the roll with them recorded as taken in."""
    people = roll.people
    for side in SIDES:
        answers = {people[each][1]: _answer_on_ballot(new[each], people) for each in new if people[each][0] == side}
        depot = edits.with_lists(depot, side, {name: (each.choices, each.never) for name, each in answers.items()})
    return depot, replace(roll, taken={**roll.taken, **new})


def _answer_on_ballot(ballot: Ballot, people: Mapping[str, Who]) -> Answer:
    """Turn a ballot's ids into an answer by names, without those who have left since."""
    choices, never = ([people[each][1] for each in named if each in people] for named in (ballot.choices, ballot.never))
    return Answer(tuple(choices), frozenset(never))
