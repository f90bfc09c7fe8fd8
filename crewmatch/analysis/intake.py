"""Copies ballots into a depot's answers, and works out which typed answers that replaces."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from crewmatch.analysis.lists import Answer, answer_of
from crewmatch.languages import tr
from crewmatch.model import edits, words
from crewmatch.model.ballots import Ballot
from crewmatch.model.depot import Depot
from crewmatch.model.roll import Roll
from crewmatch.model.rules import SIDES
from crewmatch.model.staffing import Who


@dataclass(frozen=True)
class WholeAnswer:
    """One person's list, with their colleagues if those are in question."""

    ranking: Answer
    colleagues: frozenset[str]

    def __str__(self) -> str:
        colleagues = tr("Colleagues: {names}.", names=words.series(sorted(self.colleagues))) if self.colleagues else ""
        return words.sentences([str(self.ranking), colleagues])


@dataclass(frozen=True)
class Replacement:
    """A person's answer in the depot, and the ballot that would replace it."""

    who: Who
    typed: WholeAnswer
    ballot: WholeAnswer


_NO_ANSWER = WholeAnswer(Answer((), frozenset()), frozenset())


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
        if ballots.get(person) == ballot and not _has_ballot(depot, people[person], ballot, people)
    }


def without_ballot(depot: Depot, roll: Roll, person: str) -> tuple[Depot, Roll]:
    """Return the depot and the roll without a ballot that was taken in. What has been edited since stays."""
    people, taken = roll.people, dict(roll.taken)
    who, ballot = people[person], taken.pop(person)
    present, given = _answer_in_depot(depot, who, ballot), _answer_on_ballot(ballot, people)
    if present.ranking == given.ranking:
        depot = edits.with_list(depot, *who, [], [])
    if given.colleagues and present.colleagues == given.colleagues:
        depot = edits.with_colleagues(depot, {who[1]: ()})
    return depot, replace(roll, taken=taken)


def replacements(depot: Depot, roll: Roll, new: Mapping[str, Ballot]) -> list[Replacement]:
    """Return the typed or uploaded answers that taking in would change. One's own earlier ballot is not one."""
    people, found = roll.people, []
    for person, ballot in new.items():
        present, fresh = _answer_in_depot(depot, people[person], ballot), _answer_on_ballot(ballot, people)
        earlier = _answer_on_ballot(roll.taken[person], people) if person in roll.taken else _NO_ANSWER
        if ballot.colleagues is None:
            earlier = replace(earlier, colleagues=frozenset())
        if present not in (_NO_ANSWER, fresh, earlier):
            found.append(Replacement(people[person], present, fresh))
    return found


def take_in(depot: Depot, roll: Roll, new: Mapping[str, Ballot]) -> tuple[Depot, Roll]:
    """Return the depot with these ballots as people's answers, and the roll with them recorded as taken in.

    A ballot that did not ask about colleagues leaves that person's as they are.
    """
    people = roll.people
    answers = {each: _answer_on_ballot(ballot, people) for each, ballot in new.items()}
    for side in SIDES:
        rankings = {people[each][1]: answers[each].ranking for each in new if people[each][0] == side}
        depot = edits.with_lists(depot, side, {name: (each.choices, each.never) for name, each in rankings.items()})
    colleagues = {people[each][1]: answers[each].colleagues for each in new if new[each].colleagues is not None}
    return edits.with_colleagues(depot, colleagues), replace(roll, taken={**roll.taken, **new})


def _has_ballot(depot: Depot, who: Who, ballot: Ballot, people: Mapping[str, Who]) -> bool:
    """Whether a person's answer in the depot is what this ballot says."""
    return _answer_in_depot(depot, who, ballot) == _answer_on_ballot(ballot, people)


def _answer_in_depot(depot: Depot, who: Who, ballot: Ballot) -> WholeAnswer:
    """Return as much of a person's answer in the depot as this ballot of theirs asked about."""
    colleagues = () if ballot.colleagues is None else depot.colleagues.get(who[1], ())
    return WholeAnswer(answer_of(depot, who), frozenset(colleagues))


def _answer_on_ballot(ballot: Ballot, people: Mapping[str, Who]) -> WholeAnswer:
    """Turn a ballot's ids into an answer by names, without those who have left since."""
    choices, never, colleagues = (
        [people[each][1] for each in named if each in people]
        for named in (ballot.choices, ballot.never, ballot.colleagues or ())
    )
    return WholeAnswer(Answer(tuple(choices), frozenset(never)), frozenset(colleagues))
