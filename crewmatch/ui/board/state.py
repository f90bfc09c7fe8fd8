"""One plan on the board: who is picked, and the draft. No Streamlit here."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from crewmatch.analysis import cover, draft, replanning
from crewmatch.analysis.draft import Step
from crewmatch.analysis.moves import Judge
from crewmatch.analysis.wishes import Seat, seats_by_team
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.staffing import Who
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem
from crewmatch.store.workspace import NamedPlan
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession


class Layout:
    """A plan with what is slow to work out, so that picking someone need not."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @cached_property
    def seats(self) -> dict[str, list[Seat]]:
        return seats_by_team(self.plan)

    @cached_property
    def roster(self) -> dict[str, str | None]:
        return self.plan.roster

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.plan)

    @cached_property
    def pinned(self) -> set[str]:
        return {rule.who for rule in self.plan.depot.rules_in_force if rule.kind == "pin"}

    def has(self, who: Who) -> bool:
        return who[1] in (self.seats if who[0] == "chief" else self.roster)


class Board:
    def __init__(self, session: DepotSession, named: NamedPlan) -> None:
        self.session, self.named = session, named
        self.picked: Who | None = None
        self.asked: str | None = None  # the chief in the picked steward's "Why not?"
        self.saved = Layout(named.plan)
        self._drafted: dict[bool, tuple[object, Layout]] = {}

    @property
    def steps(self) -> tuple[Step, ...]:
        """Kept on the session, where they wait while the manager looks at other pages or plans."""
        return self.session.draft_steps(self.named.id)

    @steps.setter
    def steps(self, steps: tuple[Step, ...]) -> None:
        self.session.set_draft_steps(self.named.id, steps)

    @property
    def working(self) -> Layout:
        """The draft, or with no steps yet the plan, judged by the depot as it is now."""
        return self._layout(self.steps)

    @property
    def unchanged(self) -> Plan:
        """What the draft is measured against, so that the change shown is the draft's alone."""
        return self._layout(()).plan

    @property
    def shown(self) -> Layout:
        """A plan is never silently redrawn, so today's depot shows only once the manager takes hold of it."""
        return self.working if self.steps or self.picked else self.saved

    def pick(self, who: Who | None) -> None:
        if who and not self.working.has(who):
            self.session.messages.notify(f"{who[1]} is absent or has left since this plan was made.")
            who = None
        self.picked, self.asked = who, None

    def take(self, step: Step) -> None:
        self.steps = (*self.steps, step)
        if not step.pins:
            self.pick(None)

    def undo(self) -> None:
        self.steps = self.steps[:-1]
        self.pick(None)

    def discard(self) -> None:
        self.steps = ()
        self.pick(None)

    def act(self, action: Mapping[str, Any]) -> None:
        """What the browser asks for. It may be a step behind, so what no longer applies is passed over."""
        roster = self.working.roster
        kind, who, target = action.get("kind"), action.get("who"), action.get("target")
        if kind == "undo":
            self.undo()
        elif kind == "pick":
            self.pick(("chief" if action.get("side") == "chief" else "steward", str(who)) if who else None)
        elif kind == "swap" and who in roster and target in roster and roster[who] != roster[target]:
            self.take(Step({who: roster[target], target: roster[who]}))
        elif kind == "move" and who in roster and target != roster[who] and target in (None, *self.working.seats):
            self.take(Step({who: target}))

    def keep(self) -> None:
        self._finish(self.steps, "Changed by hand", self.working.plan, kept=True)
        if not self.session.has_unsaved_work:
            self.session.messages.notify("The draft is saved as a new plan.")

    def improve(self) -> None:
        """Pin those who were moved, and solve again around them."""
        steps = (*self.steps, draft.pinning(self.working.plan, self.steps))
        self._solve(
            steps,
            "Improved around pins",
            lambda plan, control: methods.run(Problem(plan.depot, plan.settings), control),
        )

    def fill_gaps(self) -> None:
        self._solve(
            self.steps,
            replanning.name_of(self.working.plan.depot),
            lambda plan, control: replanning.replan(plan.depot, plan.settings, plan.roster, None, control),
        )

    def stand_in(self, chief: str) -> str | None:
        """The spare chief who would take this one's team."""
        without = self._after((*self.steps, Step(absent=("chief", chief))))
        return cover.pick_stand_ins(without.depot, without.settings, self.working.roster).get(chief)

    def cover_for(self, chief: str, stand_in: str | None) -> None:
        roster, stand_ins = self.working.roster, {chief: stand_in} if stand_in else {}
        self._solve(
            (*self.steps, Step(absent=("chief", chief))),
            f"Cover for {chief}",
            lambda plan, control: cover.replan_with_cover(plan.depot, plan.settings, roster, stand_ins, None, control),
        )

    def _layout(self, steps: tuple[Step, ...]) -> Layout:
        inputs = self.session.depot, self.session.settings, steps
        if bool(steps) not in self._drafted or self._drafted[bool(steps)][0] != inputs:
            self._drafted[bool(steps)] = inputs, Layout(self._after(steps))
        return self._drafted[bool(steps)][1]

    def _after(self, steps: tuple[Step, ...]) -> Plan:
        return draft.drafted_plan(self.named.plan, self.session.depot, self.session.settings, steps)

    def _solve(self, steps: tuple[Step, ...], name: str, solve: Callable[[Plan, Control], Plan]) -> None:
        """If that fails, the draft and the depot stay as they are."""
        start = self._after(steps)

        def work(control: Control) -> None:
            try:
                plan = solve(start, control)
            except NoPlanError as error:  # whose rules may be the draft's, and so cannot be switched off
                raise InputError(f"{error}\nThe draft is unchanged.") from None
            if plan.previous is not None and any(step.moves for step in steps):
                # Its moves count from the plan, though it was worked out from the draft.
                plan = replace(plan, status="by hand", lower_bound=None, previous=start.previous)
            self._finish(steps, name, replace(plan, cover={**start.cover, **plan.cover}), kept=bool(steps[-1].pins))

        self.session.save()  # an example gets its link
        jobs.start(self.session, "Solving", work)

    def _finish(self, steps: tuple[Step, ...], name: str, plan: Plan, kept: bool) -> None:
        self.session.edit(draft.drafted_depot(self.session.depot, steps), "the pins and absences from the board")
        self.session.add_plan(name, plan, kept=kept)
        self.discard()
