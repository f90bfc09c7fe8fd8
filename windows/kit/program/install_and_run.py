"""Installs CrewMatch from the kit's wheels on first use, and starts it. CrewMatch.bat runs this.

Each kit installs into a folder of its own, apart from the depots. A folder counts only once it is marked as complete,
so an install that was interrupted is simply done again. This file uses the standard library alone.
"""

import hashlib
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import webbrowser
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

WHEELS = Path(__file__).absolute().parent / "wheels"
_COMPLETE = "complete"
_PORTS = range(8501, 8600)  # from Streamlit's usual one up to the ballot box's
# Those with native code, which can fail to load although they were installed.
_TRIAL_IMPORTS = "import crewmatch.cli, highspy, ortools.sat.python.cp_model, pyarrow, python_calamine, scipy.optimize"

# Each message is in English and then in Chinese.
_INSTALLING = (
    "Installing CrewMatch. This takes a few minutes, only this once. Your depots are kept.\n"
    "正在安装 CrewMatch，需要几分钟，只需安装这一次。已保存的数据不受影响。"
)
_STARTING = (
    "CrewMatch is starting at {url} and will open in your browser. Leave this window open while you use it.\n"
    "CrewMatch 正在启动，浏览器将打开 {url} 。使用期间请不要关闭此窗口。"
)
_RUNNING_ALREADY = (
    "CrewMatch is running in another window. It is at {url}\nCrewMatch 已在另一个窗口中运行，地址是 {url}"
)
_BUSY = (
    "CrewMatch is running or being installed in another window. Wait for that or close it, then try again.\n"
    "CrewMatch 正在另一个窗口中运行或安装。请等待或关闭那个窗口，然后重试。"
)
_DAMAGED = (
    "The kit's file {name} is missing or damaged. Copy the zip file again, and unpack all of it.\n"
    "安装包中的文件 {name} 缺失或已损坏。请重新拷贝压缩包，并全部解压。"
)
_NOT_INSTALLED = (
    "CrewMatch could not be installed. Check that the disk has 1 GB free, and try again. The details are in {log}\n"
    "CrewMatch 安装失败。请确认磁盘还有 1 GB 可用空间，然后重试。详细信息见 {log}"
)
_UNUSABLE_FOLDER = (
    "CrewMatch cannot use the folder {folder} ({reason}). The disk may be full or read-only.\n"
    "CrewMatch 无法使用文件夹 {folder}（{reason}）。磁盘可能已满或为只读。"
)


class KitError(Exception):
    """CrewMatch cannot be installed or started. The message is for the manager."""


class BusyError(KitError):
    """Another window is installing CrewMatch, or running the dashboard."""


def main(arguments: list[str]) -> int:
    """Install if need be, run `crewmatch` with these arguments or as the dashboard, and return the exit code."""
    installs = Path(os.environ["LOCALAPPDATA"]) / "CrewMatch-program"
    try:
        folder = installs / _install_name()
        if not _is_complete(folder):
            with _only_window(installs):
                _install(folder)
                _remove_other_installs(folder)
        return _run_crewmatch(folder, arguments) if arguments else _run_dashboard(folder)
    except KitError as error:
        print(error, file=sys.stderr)
    except (OSError, sqlite3.DatabaseError) as error:
        print(_UNUSABLE_FOLDER.format(folder=installs, reason=error), file=sys.stderr)
    except KeyboardInterrupt:
        return 0
    return 1


def _checksums() -> dict[str, str]:
    """Return the SHA-256 of each of this kit's wheels, by name. An older kit may have left others in the folder."""
    try:
        lines = (WHEELS / "SHA256SUMS").read_text(encoding="utf-8").splitlines()
        return {name: checksum for checksum, name in map(str.split, lines)}
    except (OSError, ValueError):
        raise KitError(_DAMAGED.format(name="SHA256SUMS")) from None


def _install_name() -> str:
    """Name the install after its wheels and its Python, so that a change to either makes a new one.

    It is short, as Windows limits a path to 260 characters.
    """
    return hashlib.sha256(repr((_checksums(), sys.executable, sys.version)).encode()).hexdigest()[:8]


def _is_complete(folder: Path) -> bool:
    return (folder / _COMPLETE).exists() and _python_in(folder).exists()


def _python_in(folder: Path) -> Path:
    return folder / "Scripts" / "python.exe"


@contextmanager
def _only_window(installs: Path) -> Iterator[None]:
    """Hold the lock that keeps other windows from installing or starting the dashboard, or raise `BusyError`.

    It is SQLite's, which the system lets go of when the window is closed.
    """
    installs.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(installs / "lock", timeout=0, isolation_level=None)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise BusyError(_BUSY) from None
        yield


def _install(folder: Path) -> None:
    """Make a new virtual environment from the kit's wheels, in place of whatever is in the folder."""
    print(_INSTALLING, flush=True)
    wheels = _checked_wheels()
    python, log = _python_in(folder), folder.with_name("install.log")
    log.unlink(missing_ok=True)
    (folder / _COMPLETE).unlink(missing_ok=True)
    _run_step([sys.executable, "-m", "venv", "--clear", folder], log)
    _run_step([python, "-m", "pip", "install", "--isolated", "--no-index", "--no-deps", "--no-compile", *wheels], log)
    _supply_cpp_runtime(folder / "Lib" / "site-packages")
    _run_step([python, "-c", _TRIAL_IMPORTS], log)
    (folder / _COMPLETE).touch()


def _checked_wheels() -> list[str]:
    """Return the names of the kit's wheels, or raise `KitError` if one is not as it was packed."""
    checksums = _checksums()
    for name, checksum in checksums.items():
        wheel = WHEELS / name
        if not wheel.is_file() or hashlib.sha256(wheel.read_bytes()).hexdigest() != checksum:
            raise KitError(_DAMAGED.format(name=name))
    return list(checksums)


def _run_step(command: list[str | Path], log: Path) -> None:
    """Run one step of the install among the wheels, add its output to the log, and raise `KitError` if it fails."""
    # This computer's own settings for pip could send it to the network, or install somewhere else.
    settings = os.environ | {"PIP_CONFIG_FILE": os.devnull, "PYTHONIOENCODING": "utf-8"}
    step = subprocess.run(command, cwd=WHEELS, env=settings, capture_output=True)
    with log.open("ab") as file:
        file.write(step.stdout + step.stderr)
    if step.returncode:
        raise KitError(_NOT_INSTALLED.format(log=log))


def _supply_cpp_runtime(packages: Path) -> None:
    """Give OR-Tools a copy of Microsoft's C++ runtime, from the one that PyArrow's wheel carries.

    OR-Tools needs a recent one and brings none. Neither does Windows, or python.org's installer.
    """
    for runtime in packages.glob("pyarrow.libs/msvcp140-*.dll"):
        shutil.copyfile(runtime, packages / "ortools" / ".libs" / "msvcp140.dll")


def _remove_other_installs(kept: Path) -> None:
    """Delete the installs of other kits. One that is in use cannot be renamed on Windows, and so stays whole."""
    for folder in [each for each in kept.parent.iterdir() if each.is_dir() and each != kept]:
        with suppress(OSError):
            shutil.rmtree(folder.rename(folder.with_name(f"{folder.name}-old")))


def _run_dashboard(folder: Path) -> int:
    """Run the dashboard until it is stopped. If another window runs it already, open that one in the browser."""
    url_file = folder.with_name("url")
    try:
        with _only_window(folder.parent):
            port = _free_port()
            url = f"http://localhost:{port}"
            url_file.write_text(url, encoding="utf-8")
            print(_STARTING.format(url=url), flush=True)
            os.environ["STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE"] = "true"  # which is in English, and for programmers
            return _run_crewmatch(folder, ["--port", str(port)])
    except BusyError:
        url = url_file.read_text(encoding="utf-8")
        print(_RUNNING_ALREADY.format(url=url))
        webbrowser.open(url)
        return 0


def _free_port() -> int:
    """Return the first port that nothing listens on. If all are taken, the first, which the dashboard then reports."""
    for port in _PORTS:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    return _PORTS[0]


def _run_crewmatch(folder: Path, arguments: list[str]) -> int:
    """Run the installed `crewmatch` command, and return its exit code."""
    return subprocess.run([folder / "Scripts" / "crewmatch.exe", *arguments]).returncode


if __name__ == "__main__":
    for stream in sys.stdout, sys.stderr:
        stream.reconfigure(encoding="utf-8")  # type: ignore[union-attr]  # a pipe would otherwise fail on Chinese
    sys.exit(main(sys.argv[1:]))
