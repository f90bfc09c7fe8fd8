"""All that is saved about one depot."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from crewmatch.model.depot import Depot
from crewmatch.model.plan import Plan
from crewmatch.model.roll import Roll
from crewmatch.model.settings import Settings


@dataclass(frozen=True)
class NamedPlan:
    id: str
    name: str
    plan: Plan
    made_at: datetime | None = None  # format 1 did not say
    kept: bool = False  # named, marked or made by hand, and so never retired to make room
    supersedes: str | None = field(default=None, compare=False)  # the id of the plan that this is a new copy of


@dataclass(frozen=True)
class Workspace:
    name: str
    depot: Depot
    settings: Settings = field(default_factory=Settings)
    methods: tuple[str, ...] = ("best", "wishes", "stable", "fair", "ga", "paper-ga")  # those that Solve runs
    current: str | None = None  # the id of the plan that the depot works to
    plans: tuple[NamedPlan, ...] = ()
    chosen: str | None = None  # the id of the plan that the result pages open on
    roll: Roll = field(default_factory=Roll, repr=False)
    id: str | None = None  # None until it is first saved
    revision: int = 0
    # What the manager said about earlier files, by topic and subject, so that the next such file asks nothing.
    replies: Mapping[tuple[str, str], str] = field(default_factory=dict, repr=False)

    @property
    def head(self) -> tuple[object, ...]:
        """What two tabs must not both change. Each may add plans."""
        return self.name, self.depot, self.settings, self.methods, self.current, self.roll, self.replies

    def plan(self, plan_id: str | None) -> NamedPlan | None:
        return next((named for named in self.plans if named.id == plan_id), None)
