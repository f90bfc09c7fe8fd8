"""A saved depot with an open round."""

from datetime import UTC, datetime, timedelta

from crewmatch.model.ballots import Terms
from crewmatch.model.roll import Roll
from crewmatch.store import depots, rounds
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.ui.desk import Desk
from tests.depots import tiny


def in_days(days):
    return datetime.now(UTC) + timedelta(days=days)


class Polled:
    def __init__(self, depot=None, **terms):
        depot, self.path = depot or tiny(), default_path()
        saved = depots.save(self.path, Workspace("North depot", depot, roll=Roll().following({}, depot)), None)
        self.desk, self.id = Desk(self.path, saved), saved.id
        self.set_terms(**terms)

    def set_terms(self, **terms):
        rounds.set_terms(self.path, self.id, Terms(**{"closes_at": in_days(7), "fewest": 1, "most": 3} | terms))

    @property
    def round(self):
        return rounds.load(self.path, self.id, self.desk.workspace.roll.ids.values())

    def ids(self, *names):
        by_name = {name: person for (_, name), person in self.desk.workspace.roll.ids.items()}
        return [by_name[name] for name in names]

    def code(self, name):
        return self.round.codes[self.ids(name)[0]]

    def ballot(self, name, choices, never=()):
        """As the page sends it."""
        return {"code": self.code(name), "choices": self.ids(*choices), "never": self.ids(*never)}
