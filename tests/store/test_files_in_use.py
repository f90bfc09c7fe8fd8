"""Windows refuses to replace a file that is open, or to open one that is being replaced."""

from pathlib import Path

import pytest

from crewmatch.store import box, connection
from crewmatch.store.connection import StoreError, default_path, write_privately

SITE = box.Site(port=8700, url="https://ballots.example.org", is_url_given=True)


def refuse(monkeypatch, method, times):
    """Make a method of Path fail as on Windows, that many times."""
    really, refusals = getattr(Path, method), iter(range(times))

    def in_use(*arguments):
        if next(refusals, None) is not None:
            raise PermissionError(13, "Access is denied")
        return really(*arguments)

    monkeypatch.setattr(Path, method, in_use)
    monkeypatch.setattr(connection, "_SECONDS_BETWEEN_TRIES", 0)


def record(site):
    with box.running_at(default_path(), site):
        pass


def test_a_file_is_replaced_once_its_reader_closes_it(tmp_path, monkeypatch):
    """Only on Windows does the open file get in the way."""
    (file := tmp_path / "crews.backup").write_bytes(b"old")
    with file.open("rb") as reader:
        monkeypatch.setattr(connection.time, "sleep", lambda _: reader.close())
        write_privately(file, b"new")
    assert file.read_bytes() == b"new"


@pytest.mark.parametrize("method", ["replace", "read_bytes"])
def test_the_box_keeps_its_site_although_the_file_is_in_use_for_a_moment(method, monkeypatch):
    record(box.Site(port=8699))
    refuse(monkeypatch, "replace", 3 if method == "replace" else 0)
    record(SITE)
    refuse(monkeypatch, "read_bytes", 3 if method == "read_bytes" else 0)
    assert box.last_site(default_path()) == SITE


def test_a_file_that_stays_open_is_named_and_kept_and_does_not_stop_the_same_box(home, monkeypatch):
    record(SITE)
    refuse(monkeypatch, "replace", 1000)
    with pytest.raises(StoreError, match=r"another program may have ballot-box\.json open"):
        record(box.Site())
    record(SITE)
    assert box.last_site(default_path()) == SITE
    assert list(home.glob("*.partial")) == []
