"""A saved depot with an open round."""

from datetime import UTC, datetime, timedelta

from crewmatch import random_depot
from crewmatch.model.ballots import Terms
from crewmatch.model.roll import Roll
from crewmatch.store import depots, rounds
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.workflow.session import DepotSession
from tests.depots import tiny

AT_ONCE = 50


def in_days(days):
    return datetime.now(UTC) + timedelta(days=days)


class Polled:
    def __init__(self, depot=None, **terms):
        depot, self.path = depot or tiny(), default_path()
        saved = depots.save(self.path, Workspace("North depot", depot, roll=Roll().following({}, depot)), None)
        self.session, self.id = DepotSession(self.path, saved), saved.id
        self.set_terms(**terms)

    def set_terms(self, **terms):
        rounds.set_terms(self.path, self.id, Terms(**{"closes_at": in_days(7), "fewest": 1, "most": 3} | terms))

    @property
    def round(self):
        return rounds.load(self.path, self.id, self.session.workspace.roll.ids.values())

    def ids(self, *names):
        by_name = {name: person for (_, name), person in self.session.workspace.roll.ids.items()}
        return [by_name[name] for name in names]

    def code(self, name):
        return self.round.codes[self.ids(name)[0]]

    def ballot(self, name, choices, never=(), colleagues=None):
        """As the page sends it."""
        sent = {"code": self.code(name), "choices": self.ids(*choices), "never": self.ids(*never)}
        return sent if colleagues is None else sent | {"colleagues": self.ids(*colleagues)}


def crowd():
    """400 people, each with a list of their own."""
    polled = Polled(random_depot(100, 300))
    ids, codes = polled.session.workspace.roll.ids, polled.round.codes
    others = {side: [person for who, person in ids.items() if who[0] != side] for side in ("chief", "steward")}
    lists = {person: others[who[0]][at % 97 :][:3] for at, (who, person) in enumerate(ids.items())}
    return polled, {each: {"code": codes[each], "choices": lists[each], "never": []} for each in lists}
