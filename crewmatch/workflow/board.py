"""Holds the state of the Teams page's board: who is picked, and the draft of changes to one plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from crewmatch.analysis import cover, draft, replanning
from crewmatch.analysis.draft import Step
from crewmatch.analysis.moves import MoveJudge
from crewmatch.analysis.wishes import Seat, seats_by_team
from crewmatch.languages import tr
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.staffing import Who
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control
from crewmatch.solvers.problem import Problem
from crewmatch.store.workspace import NamedPlan
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession


class PlanView:
    """A plan with its seats, roster and move judge cached, so that picking someone need not work them out again."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @cached_property
    def seats(self) -> dict[str, list[Seat]]:
        return seats_by_team(self.plan)

    @cached_property
    def roster(self) -> dict[str, str | None]:
        return self.plan.roster

    @cached_property
    def judge(self) -> MoveJudge:
        """The judge of whether a move in this plan is better, worse or against a rule."""
        return MoveJudge(self.plan)

    @cached_property
    def pinned(self) -> set[str]:
        """The stewards who are pinned to a team."""
        return {rule.who for rule in self.plan.depot.rules_in_force if rule.kind == "pin"}

    def has(self, who: Who) -> bool:
        """Whether this person is in the plan, in a team or in the reserve."""
        return who[1] in (self.seats if who[0] == "chief" else self.roster)


class Board:
    """One plan being edited by hand: picks people, gathers a draft of steps, and keeps it or solves around it."""

    def __init__(self, session: DepotSession, named: NamedPlan) -> None:
        self.session, self.named = session, named
        self.picked: Who | None = None
        self.asked_about: str | None = None  # the chief in the picked steward's "Why not?"
        self.saved = PlanView(named.plan)
        self._drafted: dict[bool, tuple[object, PlanView]] = {}

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps of the draft that is being tried on the board's plan."""
        return self.session.draft_steps(self.named.id)

    @steps.setter
    def steps(self, steps: tuple[Step, ...]) -> None:
        self.session.set_draft_steps(self.named.id, steps)

    @property
    def working(self) -> PlanView:
        """The draft, or with no steps yet the plan, judged by the depot as it is now."""
        return self._cached_view(self.steps)

    @property
    def unchanged(self) -> Plan:
        """The plan with no steps, judged by the depot as it is now. The draft is measured against this."""
        return self._cached_view(()).plan

    @property
    def shown(self) -> PlanView:
        """What the cards show: the saved plan, or the working one once someone is picked or moved.

        A plan is never silently redrawn, so today's depot shows only once the manager takes hold of it.
        """
        return self.working if self.steps or self.picked else self.saved

    def pick(self, who: Who | None) -> None:
        """Select a person, or nobody with None. Someone who is absent or has left cannot be picked."""
        if who and not self.working.has(who):
            self.session.messages.notify(tr("{name} is absent or has left since this plan was made.", name=who[1]))
            who = None
        self.picked, self.asked_about = who, None

    def add_step(self, step: Step) -> None:
        """Add a step to the draft. The pick is dropped, unless the step pins or unpins."""
        self.steps = (*self.steps, step)
        if not step.pins:
            self.pick(None)

    def undo(self) -> None:
        """Take back the draft's last step."""
        self.steps = self.steps[:-1]
        self.pick(None)

    def discard(self) -> None:
        """Drop the whole draft."""
        self.steps = ()
        self.pick(None)

    def handle_action(self, action: Mapping[str, Any]) -> None:
        """Carry out a pick, move, swap or undo that the board's script reports.

        The browser may be a step behind, so what no longer applies is passed over.
        """
        roster = self.working.roster
        kind, who, target = action.get("kind"), action.get("who"), action.get("target")
        if kind == "undo":
            self.undo()
        elif kind == "pick":
            self.pick(("chief" if action.get("side") == "chief" else "steward", str(who)) if who else None)
        elif kind == "swap" and who in roster and target in roster and roster[who] != roster[target]:
            self.add_step(Step({who: roster[target], target: roster[who]}))
        elif kind == "move" and who in roster and target != roster[who] and target in (None, *self.working.seats):
            self.add_step(Step({who: target}))

    def keep_draft(self) -> None:
        """Save the draft as a new plan, and its pins and absences as rules of the depot."""
        self._save_plan(self.steps, tr("Changed by hand"), self.working.plan, kept=True)
        if not self.session.has_unsaved_work:
            self.session.messages.notify(tr("The draft is saved as a new plan."))

    def improve_around_pins(self) -> None:
        """Start a job that pins those who were moved, and solves again around them."""
        steps = (*self.steps, draft.pinning_step(self.working.plan, self.steps))
        self._start_solve(
            steps,
            tr("Improved around pins"),
            lambda plan, control: methods.run(Problem(plan.depot, plan.settings), control),
        )

    def fill_gaps(self) -> None:
        """Start a job that fills the seats of the draft's absentees with the fewest moves."""
        self._start_solve(
            self.steps,
            replanning.replan_name(self.working.plan.depot),
            lambda plan, control: replanning.replan(plan.depot, plan.settings, plan.roster, None, control),
        )

    def stand_in_for(self, chief: str) -> str | None:
        """Return the spare chief who would take this chief's team, if there is one."""
        without = self._plan_after((*self.steps, Step(absent=("chief", chief))))
        return cover.pick_stand_ins(without.depot, without.settings, self.working.roster).get(chief)

    def cover_for(self, chief: str, stand_in: str | None) -> None:
        """Start a job that marks a chief absent, and hands their team to a stand-in or else spreads it."""
        roster, stand_ins = self.working.roster, {chief: stand_in} if stand_in else {}
        self._start_solve(
            (*self.steps, Step(absent=("chief", chief))),
            tr("Cover for {chief}", chief=chief),
            lambda plan, control: cover.replan_with_cover(plan.depot, plan.settings, roster, stand_ins, None, control),
        )

    def _cached_view(self, steps: tuple[Step, ...]) -> PlanView:
        """Return the view of the plan after these steps, worked out again only if its inputs changed."""
        inputs = self.session.depot, self.session.settings, steps
        if bool(steps) not in self._drafted or self._drafted[bool(steps)][0] != inputs:
            self._drafted[bool(steps)] = inputs, PlanView(self._plan_after(steps))
        return self._drafted[bool(steps)][1]

    def _plan_after(self, steps: tuple[Step, ...]) -> Plan:
        """Return the plan after these steps, judged by the depot as it is now."""
        return draft.drafted_plan(self.named.plan, self.session.depot, self.session.settings, steps)

    def _start_solve(self, steps: tuple[Step, ...], name: str, solve: Callable[[Plan, Control], Plan]) -> None:
        """Start a job that solves from the plan after these steps, and keeps the result under `name`.

        If that fails, the draft and the depot stay as they are.
        """
        start = self._plan_after(steps)

        def work(control: Control) -> None:
            try:
                plan = solve(start, control)
            except NoPlanError as error:  # whose rules may be the draft's, and so cannot be switched off
                raise InputError(f"{error}\n" + tr("The draft is unchanged.")) from None
            if plan.previous is not None and any(step.moves for step in steps):
                # Its moves count from the plan, though it was worked out from the draft.
                plan = replace(plan.without_proof("by hand"), previous=start.previous)
            self._save_plan(steps, name, replace(plan, cover={**start.cover, **plan.cover}), kept=bool(steps[-1].pins))

        self.session.save()  # an example gets its link
        jobs.start(self.session, tr("Solving"), work)

    def _save_plan(self, steps: tuple[Step, ...], name: str, plan: Plan, kept: bool) -> None:
        """Put the steps' pins and absences into the depot, add the plan, and drop the draft."""
        self.session.edit(draft.drafted_depot(self.session.depot, steps), tr("the pins and absences from the board"))
        self.session.add_plan(name, plan, kept=kept)
        self.discard()
