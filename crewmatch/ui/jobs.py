"""Long work on threads, so that pages stay live. A job makes no Streamlit calls."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from crewmatch.analysis.comparison import what_changed
from crewmatch.analysis.summary import plan_title
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.solvers import methods
from crewmatch.solvers.control import Control, Progress
from crewmatch.solvers.problem import Problem
from crewmatch.ui.desk import Desk

MOST_RUNNING = 4
# Work that ends within this is shown at once, with no progress bar.
_PATIENCE = 0.7


@dataclass(eq=False)
class Job:
    desk: Desk
    title: str
    progress: Progress = field(default_factory=lambda: Progress(0))
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)


# A job leaves this list as it ends. All that remains of it is what it put on its desk.
_running: list[Job] = []
_lock = threading.Lock()


def running(desk: Desk) -> Job | None:
    """This depot's job, even if it was started before a refresh or in another tab."""
    depot_id = desk.workspace.id
    with _lock:
        return next(
            (job for job in _running if job.desk is desk or (depot_id and job.desk.workspace.id == depot_id)), None
        )


def start(desk: Desk, title: str, work: Callable[[Control], object]) -> None:
    """Errors in the work, and a refusal to start it, become the desk's `failure`."""
    job = Job(desk, title)
    if running(desk):
        desk.failure = InputError("Something is still running for this depot. Wait for it, or stop it.")
        return
    with _lock:
        if len(_running) >= MOST_RUNNING:
            desk.failure = InputError("The server is busy with other visitors' work. Try again in a moment.")
            return
        _running.append(job)
    desk.failure = None
    threading.Thread(target=_run, args=(job, work), daemon=True).start()
    job.done.wait(_PATIENCE)


def compute(desk: Desk, kind: str, inputs: object, title: str, work: Callable[[Control], object]) -> None:
    """Start work whose result `Desk.result` will then give for the same inputs."""
    start(desk, title, lambda control: desk.results.update({kind: (inputs, work(control))}))


def solve(desk: Desk, chosen: list[str]) -> None:
    """Add a plan for each method, and show the first."""
    depot, settings = desk.depot, desk.settings

    # Someone trying out parameters wants another run, not another copy of the optimum.
    has_search = any(methods.METHODS[method].genetic for method in chosen)
    standing = {
        named.plan.settings.method: named.id
        for named in desk.plans
        if has_search
        and named.plan.status == "optimal"
        and named.plan.previous is None
        and not what_changed(named.plan, depot, settings)
    }

    def work(control: Control) -> None:
        for number, method in enumerate(chosen):
            if method in standing:
                desk.shown_id = desk.shown_id if number else standing[method]
                continue
            problem = Problem(depot, replace(settings, method=method))
            plan = methods.run(problem, control.step(number, len(chosen), methods.METHODS[method].title))
            desk.add_plan(plan_title(plan), plan, show=not number)
            if control.cancelled():
                break

    desk.change()  # an example gets its link now, so that a refresh finds the job
    start(desk, "Solving", work)


def _run(job: Job, work: Callable[[Control], object]) -> None:
    try:
        work(Control(job.stop.is_set, lambda progress: setattr(job, "progress", progress)))
    except (InputError, NoPlanError) as error:
        job.desk.failure = error.with_traceback(None)
    except Exception:
        logging.getLogger(__name__).exception("%s failed", job.title)
        job.desk.failure = InputError("That failed because of a fault in CrewMatch. Your data is unchanged.")
    finally:
        with _lock:
            _running.remove(job)
        job.done.set()
