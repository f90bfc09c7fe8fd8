"""Holds the notice and the failure that are waiting to be shown at the top of the page."""

from crewmatch.model.errors import InputError, NoPlanError

Failure = InputError | NoPlanError


class Messages:
    """One browser tab's latest notice and latest failure. A new one replaces the last."""

    def __init__(self) -> None:
        self._notice: str | None = None
        self._failure: Failure | None = None
        self._last_job_failure: Failure | None = None

    @property
    def notice(self) -> str | None:
        """The note that waits to be shown, if any."""
        return self._notice

    @property
    def failure(self) -> Failure | None:
        """The latest error to show, if any."""
        return self._failure

    def notify(self, notice: str) -> None:
        """Leave news for the manager, to be shown once."""
        self._notice = notice

    def take_notice(self) -> str | None:
        """Return the waiting notice, and forget it."""
        notice, self._notice = self._notice, None
        return notice

    def fail(self, error: Failure) -> None:
        """Record why an action failed."""
        self._failure = error

    def fail_once(self, error: Failure) -> None:
        """Record a job's failure, unless this tab has already been given it."""
        if error is not self._last_job_failure:
            self._failure = self._last_job_failure = error

    def clear_failure(self) -> None:
        self._failure = None
