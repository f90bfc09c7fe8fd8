"""Long work on threads, so that pages stay live. A job makes no Streamlit calls."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.solvers.control import Control, Progress
from crewmatch.ui.desk import Desk

MOST_RUNNING = 4
# Work that ends within this is shown at once, with no progress bar.
_PATIENCE = 0.7
# The failures of depots that nobody comes back to must not pile up.
_MOST_FAILURES = 200


@dataclass(eq=False)
class Job:
    desk: Desk
    title: str
    progress: Progress = field(default_factory=lambda: Progress(0))
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)

    @property
    def plans_so_far(self) -> object:
        """Changes whenever the job has a new plan to show."""
        return [named.id for named in self.desk.plans[-1:]], self.desk.workspace.chosen


@dataclass(frozen=True)
class _Failure:
    error: InputError | NoPlanError
    revision: int  # of the depot, as the message may not be true of a later one


# In order of arrival. The first few run and the rest wait. A job leaves as it ends.
_queue: list[Job] = []
# By depot, for the tab that takes the place of the one which started the job.
_failures: dict[str, _Failure] = {}
_turn = threading.Condition()


def running(desk: Desk) -> Job | None:
    """This depot's job, even if it was started before a refresh or in another tab."""
    depot_id = desk.workspace.id
    with _turn:
        return next(
            (job for job in _queue if job.desk is desk or (depot_id and job.desk.workspace.id == depot_id)), None
        )


def place_in_line(job: Job) -> int:
    """1 for the next to start, and 0 once it has."""
    with _turn:
        return max(_queue.index(job) + 1 - MOST_RUNNING, 0) if job in _queue else 0


def start(desk: Desk, title: str, work: Callable[[Control], object]) -> None:
    """Errors in the work, and a refusal to start it, reach the desk as its `failure`."""
    job = Job(desk, title)
    with _turn:
        if running(desk):
            desk.failure = InputError("Something is still running for this depot. Wait for it, or stop it.")
            return
        _queue.append(job)
        _failures.pop(desk.workspace.id or "", None)
    desk.failure = None
    threading.Thread(target=_run, args=(job, work), daemon=True).start()
    job.done.wait(_PATIENCE)


def compute(desk: Desk, kind: str, inputs: object, title: str, work: Callable[[Control], object]) -> None:
    """Start work whose result `Desk.result` will then give for the same inputs."""
    start(desk, title, lambda control: desk.results.update({kind: (inputs, work(control))}))


def deliver_failure(desk: Desk) -> None:
    """Tell a tab, once, how the depot's last job failed, whichever tab started it."""
    failure = _failures.get(desk.workspace.id or "")
    if failure and failure.revision == desk.workspace.revision and failure.error is not desk.last_job_failure:
        desk.failure = desk.last_job_failure = failure.error


def _run(job: Job, work: Callable[[Control], object]) -> None:
    try:
        if _wait_for_turn(job):
            work(Control(job.stop.is_set, lambda progress: setattr(job, "progress", progress)))
    except (InputError, NoPlanError) as error:
        _fail(job.desk, error.with_traceback(None))
    except Exception:
        logging.getLogger(__name__).exception("%s failed", job.title)
        _fail(job.desk, InputError("That failed because of a fault in CrewMatch. Your data is unchanged."))
    finally:
        with _turn:
            _queue.remove(job)
            _turn.notify_all()
        job.done.set()


def _wait_for_turn(job: Job) -> bool:
    """False if it was stopped while it waited."""
    with _turn:
        while place_in_line(job):
            if job.stop.is_set():
                return False
            _turn.wait(0.2)
    return True


def _fail(desk: Desk, error: InputError | NoPlanError) -> None:
    desk.failure = desk.last_job_failure = error
    with _turn:
        if desk.workspace.id:
            _failures[desk.workspace.id] = _Failure(error, desk.workspace.revision)
        if len(_failures) > _MOST_FAILURES:
            del _failures[next(iter(_failures))]
