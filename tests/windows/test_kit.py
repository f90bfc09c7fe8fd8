"""The built kit, used as a manager uses it. These run on Windows or under Wine, after `make windows-kit`."""

import ctypes
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from tests.ballots.box import ask
from tests.depots import tiny

BUILT = max((Path(__file__).parents[2] / "dist").glob("crewmatch-*-windows.zip"), default=None, key=os.path.getmtime)

pytestmark = pytest.mark.skipif(sys.platform != "win32" or not BUILT, reason="This needs Windows and a built kit.")


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """The folder that the kit installs in, under an account with a Chinese name."""
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "车队 长"))
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "true")
    monkeypatch.setenv("BROWSER", "cmd /c rem %s")
    yield tmp_path / "车队 长" / "CrewMatch-program"
    shutil.rmtree(tmp_path, ignore_errors=True)  # it holds a gigabyte


@pytest.fixture
def kit(installs, tmp_path):
    with zipfile.ZipFile(BUILT) as packed:
        packed.extractall(tmp_path / "乘务 排班 (1)")
    return tmp_path / "乘务 排班 (1)" / BUILT.stem


@contextmanager
def window(kit, arguments=""):
    """Run CrewMatch.bat. Leaving the block ends it and all that it started, as closing its window does."""
    kernel = ctypes.windll.kernel32
    job = kernel.CreateJobObjectW(None, None)
    command = f'"{os.environ["COMSPEC"]}" /s /c ""{kit / "CrewMatch.bat"}" {arguments}"'
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=kit, encoding="utf-8", errors="replace", **pipes) as process:
        assert kernel.AssignProcessToJobObject(job, int(process._handle))
        try:
            yield process
        finally:
            kernel.TerminateJobObject(job, 1)


def run(kit, arguments=""):
    with window(kit, arguments) as process:
        return process.communicate(timeout=900)[0]


def wait_until(condition, process):
    while process.poll() is None:
        with suppress(OSError):
            if condition():
                return
        time.sleep(0.2)
    pytest.fail(process.stdout.read())


def dashboard_port(process):
    """Wait until the dashboard that this window started answers."""
    printed = ""
    while not (found := re.search(r"http://localhost:(\d+)", printed)):
        line = process.stdout.readline()
        assert line, printed
        printed += line
    wait_until(lambda: ask(int(found[1]), "/_stcore/health").status == 200, process)
    return int(found[1])


def make_newer(kit):
    """Give the kit a later build of CrewMatch with one more file. The old wheel stays, as after unpacking over it."""
    sums = kit / "program" / "wheels" / "SHA256SUMS"
    (old,) = sums.parent.glob("crewmatch-*.whl")
    new = Path(shutil.copy(old, old.with_name(old.name.replace("-py3-", "-1-py3-"))))
    with zipfile.ZipFile(new, "a") as wheel:
        wheel.writestr("crewmatch/newer.txt", "")
    line = f"{hashlib.sha256(new.read_bytes()).hexdigest()}  {new.name}"
    sums.write_text(re.sub(rf"\w+  {old.name}", line, sums.read_text()))


def test_from_an_interrupted_install_to_the_dashboard_and_a_newer_kit(kit, installs):
    with window(kit) as interrupted:
        wait_until(lambda: any(installs.glob("*/Lib/site-packages/altair")), interrupted)
        assert "另一个窗口" in run(kit)
    with window(kit) as first:
        port = dashboard_port(first)
        assert "<title>Streamlit</title>" in ask(port, "/").text
        assert f"running in another window. It is at http://localhost:{port}" in run(kit)
    assert any(installs.glob("*/Lib/site-packages/ortools/.libs/msvcp140.dll"))

    solved = run(kit, "solve examples/chiefs.csv examples/stewards.csv --json")
    assert json.loads(solved)["status"] == "optimal"  # and nothing was said about installing

    depots.save(default_path(), Workspace("北京 客运段", tiny()), None)
    make_newer(kit)
    assert "正在安装" in run(kit, 'backup "my crews.backup"')
    assert "北京 客运段 is already here" in run(kit, 'restore "my crews.backup"')
    (install,) = (each for each in installs.iterdir() if each.is_dir())
    assert (install / "Lib" / "site-packages" / "crewmatch" / "newer.txt").exists()


def test_a_damaged_wheel_is_named(kit):
    (wheel,) = (kit / "program" / "wheels").glob("scipy-*.whl")
    wheel.write_bytes(wheel.read_bytes()[:1000])
    assert f"{wheel.name} 缺失或已损坏" in run(kit)


def test_a_kit_that_was_not_unpacked_says_so(kit):
    shutil.rmtree(kit / "program")
    assert "Unpack the whole zip file first" in run(kit)


def test_a_missing_python_is_explained(kit, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(os.environ["COMSPEC"]).parent))
    script = kit / "CrewMatch.bat"
    script.write_bytes(script.read_bytes().replace(b"%ProgramFiles%", b"%LOCALAPPDATA%"))
    printed = run(kit)
    assert "this computer has no Python" in printed
    assert "没有安装 Python" in printed


def test_a_wrong_python_is_explained(kit):
    script = kit / "CrewMatch.bat"
    script.write_bytes(re.sub(rb"WANTED=[\d.]+", b"WANTED=3.99", script.read_bytes()))
    printed = run(kit)
    assert "this computer has a different Python" in printed
    assert "别的版本" in printed
    assert re.search(r"Python 3\.\d+\.\d+, 64bit", printed)
