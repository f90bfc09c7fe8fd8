"""Runs long work on background threads, one job for each depot, so that pages stay live."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from crewmatch.languages import audience, tr
from crewmatch.languages.audience import for_same_audience
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.solvers.control import Control, Progress
from crewmatch.workflow.messages import Failure
from crewmatch.workflow.results import Result, ResultKey
from crewmatch.workflow.session import DepotSession

MOST_RUNNING = 4
# Work that ends within this is shown at once, with no progress bar.
_SECONDS_BEFORE_PROGRESS_BAR = 0.7
# The failures of depots that nobody comes back to must not pile up.
_MOST_FAILURES = 200


@dataclass(eq=False)
class Job:
    """One piece of background work for a depot, with its progress and the events that stop and end it.

    It is worded in its starter's language. A visitor who reads another gets a general title, and no step's name.
    """

    session: DepotSession
    own_title: str
    language: str = field(default_factory=lambda: audience.current().language)
    reported: Progress = field(default_factory=lambda: Progress(0))
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)

    @property
    def title(self) -> str:
        """What the job is doing, in the reader's language."""
        return self.own_title if self.language == audience.current().language else tr("Working on this depot")

    @property
    def progress(self) -> Progress:
        """The latest report, with no words in another language than the reader's."""
        return self.reported if self.language == audience.current().language else replace(self.reported, doing="")

    @property
    def plans_so_far(self) -> object:
        """A value that changes whenever the job has a new plan to show."""
        return [named.id for named in self.session.plans[-1:]], self.session.workspace.chosen


@dataclass(frozen=True)
class _Failure:
    """Why a depot's last job failed."""

    error: Failure
    revision: int  # of the depot, as the message may not be true of a later one
    language: str  # of the error's message
    # Kept by language, as a tab knows by its identity an error that it has been given.
    general_errors: dict[str, Failure] = field(default_factory=dict)

    def for_reader(self) -> Failure:
        """Return the error, or a general one if the reader has another language. Clashing rules word themselves."""
        language = audience.current().language
        if language == self.language:
            return self.error
        general: Failure = InputError(tr("The last task for this depot failed. Run it again to see why."))
        if isinstance(self.error, NoPlanError):
            general = NoPlanError(tr("The last search found no plan. Run it again to see why."), self.error.rules)
        return self.general_errors.setdefault(language, general)


# In order of arrival. The first few run and the rest wait. A job leaves as it ends.
_queue: list[Job] = []
# By depot, for the tab that takes the place of the one which started the job.
_failures: dict[str, _Failure] = {}
_turn = threading.Condition()


def running(session: DepotSession) -> Job | None:
    """Return this depot's job, even if it was started before a refresh or in another tab."""
    depot_id = session.workspace.id
    with _turn:
        return next(
            (job for job in _queue if job.session is session or (depot_id and job.session.workspace.id == depot_id)),
            None,
        )


def place_in_line(job: Job) -> int:
    """Return a job's place among those that wait: 1 for the next to start, and 0 once it has started."""
    with _turn:
        return max(_queue.index(job) + 1 - MOST_RUNNING, 0) if job in _queue else 0


def start(session: DepotSession, title: str, work: Callable[[Control], object]) -> None:
    """Run `work` on a thread, and wait a moment in case it is quick.

    Errors in the work, and a refusal to start it, become the session's failure.
    """
    job = Job(session, title)
    with _turn:
        if running(session):
            session.messages.fail(InputError(tr("Something is still running for this depot. Wait for it, or stop it.")))
            return
        _queue.append(job)
        _failures.pop(session.workspace.id or "", None)
    session.messages.clear_failure()
    threading.Thread(target=for_same_audience(_run), args=(job, work), daemon=True).start()
    job.done.wait(_SECONDS_BEFORE_PROGRESS_BAR)


def compute(session: DepotSession, key: ResultKey[Result], title: str, work: Callable[[Control], Result]) -> None:
    """Start a job that puts what `work` returns in the session's results, under `key`."""
    start(session, title, lambda control: session.results.put(key, work(control)))


def deliver_failure(session: DepotSession) -> None:
    """Tell a tab, once, how the depot's last job failed, whichever tab started it."""
    failure = _failures.get(session.workspace.id or "")
    if failure and failure.revision == session.workspace.revision:
        session.messages.fail_once(failure.for_reader())


def _run(job: Job, work: Callable[[Control], object]) -> None:
    """Do a job's work when its turn comes, record any failure, and take it out of the queue."""
    try:
        if _wait_for_turn(job):
            work(Control(job.stop.is_set, lambda progress: setattr(job, "reported", progress)))
    except (InputError, NoPlanError) as error:
        _record_failure(job.session, error.with_traceback(None))
    except Exception:
        logging.getLogger(__name__).exception("%s failed", job.title)
        _record_failure(
            job.session, InputError(tr("That failed because of a fault in CrewMatch. Your data is unchanged."))
        )
    finally:
        with _turn:
            _queue.remove(job)
            _turn.notify_all()
        job.done.set()


def _wait_for_turn(job: Job) -> bool:
    """Block until the job may start. Return False if it was stopped while it waited."""
    with _turn:
        while place_in_line(job):
            if job.stop.is_set():
                return False
            _turn.wait(0.2)
    return True


def _record_failure(session: DepotSession, error: Failure) -> None:
    """Give a job's failure to its session, and keep it for other tabs with the same depot."""
    session.messages.fail_once(error)
    with _turn:
        if session.workspace.id:
            _failures[session.workspace.id] = _Failure(error, session.workspace.revision, audience.current().language)
        if len(_failures) > _MOST_FAILURES:
            del _failures[next(iter(_failures))]
