"""Builds the offline kit for Windows: `make windows-kit`.

The kit has everything in `windows/kit/`, the example files, the Chinese quick start, and the wheels of CrewMatch and
its pinned libraries. To add a file to it, put the file in `windows/kit/`.
"""

import argparse
import codecs
import hashlib
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterator
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

ROOT = Path(__file__).parents[1]
# Files of these kinds get Windows' line ends, and the version of Python in place of the mark.
_TEXT_SUFFIXES = (".bat", ".txt")
_PYTHON_MARK = "@PYTHON@"
_QUICK_START = "快速入门.txt"  # Notepad opens that ending, and the Markdown reads well as it is


def main() -> None:
    """Build the kit in dist/, and print its name and size."""
    parser = argparse.ArgumentParser(description="Build the offline kit for Windows.")
    parser.add_argument("--python", required=True, help="the version of Python on the Windows computer, such as 3.11")
    python = parser.parse_args().python
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    kit = ROOT / "dist" / f"crewmatch-{version}-windows.zip"
    with tempfile.TemporaryDirectory() as folder:
        wheels = _fetch_wheels(Path(folder), python)
        if unmet := unmet_requirements(wheels, python):
            sys.exit(f"On Windows, requirements.txt does not meet {', '.join(unmet)}. Run `make pins`.")
        pack(kit, wheels, python)
    print(f"{kit.relative_to(ROOT)}: {len(wheels)} wheels for Python {python}, {kit.stat().st_size / 1e6:.0f} MB")


def windows_pins(requirements: str, python: str) -> list[str]:
    """Return the pins in the text of requirements.txt that apply on Windows, without their markers.

    pip would judge the markers by the computer that builds the kit.
    """
    pins = (Requirement(line) for line in requirements.splitlines() if line[:1].isalnum())
    return [f"{pin.name}{pin.specifier}" for pin in pins if _applies_on_windows(pin, python)]


def unmet_requirements(wheels: list[Path], python: str) -> list[str]:
    """List what these wheels need on Windows and do not find among themselves."""
    versions = dict(parse_wheel_filename(wheel.name)[:2] for wheel in wheels)

    def is_met(needed: Requirement) -> bool:
        version = versions.get(canonicalize_name(needed.name))
        return version is not None and needed.specifier.contains(version, prereleases=True)

    needs = (needed for wheel in wheels for needed in _requirements_of(wheel) if _applies_on_windows(needed, python))
    return sorted({f"{needed.name}{needed.specifier}" for needed in needs if not is_met(needed)})


def pack(kit: Path, wheels: list[Path], python: str) -> None:
    """Write the kit's zip file, whole or not at all. It unpacks to one folder of the same name."""
    kit.parent.mkdir(exist_ok=True)
    partial = kit.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in _own_files(python):
            packed.writestr(f"{kit.stem}/{name}", content)
        for wheel in wheels:
            packed.write(wheel, f"{kit.stem}/program/wheels/{wheel.name}", zipfile.ZIP_STORED)
        checksums = "".join(f"{hashlib.sha256(wheel.read_bytes()).hexdigest()}  {wheel.name}\n" for wheel in wheels)
        packed.writestr(f"{kit.stem}/program/wheels/SHA256SUMS", checksums)
    partial.replace(kit)


def _fetch_wheels(folder: Path, python: str) -> list[Path]:
    """Build CrewMatch's wheel and download its libraries' wheels for 64-bit Windows, into an empty folder."""
    pins = windows_pins((ROOT / "requirements.txt").read_text(encoding="utf-8"), python)
    for_windows = ["--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"]
    for arguments in ["wheel", "--wheel-dir", folder, ROOT], ["download", "--dest", folder, *for_windows, *pins]:
        if subprocess.run([sys.executable, "-m", "pip", *map(str, arguments), "--quiet", "--no-deps"]).returncode:
            sys.exit("No kit was built, as pip could not get every wheel.")
    return sorted(folder.glob("*.whl"))


def _applies_on_windows(requirement: Requirement, python: str) -> bool:
    """Whether a requirement's marker holds for this version of CPython on 64-bit Windows, with no extras."""
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "python_version": python,
        "python_full_version": f"{python}.0",
        "extra": "",
    }
    return requirement.marker is None or requirement.marker.evaluate(windows)


def _requirements_of(wheel: Path) -> list[Requirement]:
    """Read a wheel's requirements from its metadata."""
    (about,) = (each for each in zipfile.Path(wheel).iterdir() if each.name.endswith(".dist-info"))
    metadata = message_from_bytes((about / "METADATA").read_bytes())
    return [Requirement(line) for line in metadata.get_all("Requires-Dist", [])]


def _own_files(python: str) -> Iterator[tuple[str, bytes]]:
    """Yield the name in the kit and the content of each file that is not a wheel."""
    for prefix, folder in ("", ROOT / "windows" / "kit"), ("examples/", ROOT / "examples"):
        for file in sorted(folder.rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                name = prefix + file.relative_to(folder).as_posix()
                yield name, _as_windows_text(file, name, python) if file.suffix in _TEXT_SUFFIXES else file.read_bytes()
    yield _QUICK_START, _as_windows_text(ROOT / "docs" / "quick-start-zh.md", _QUICK_START, python)


def _as_windows_text(file: Path, name: str, python: str) -> bytes:
    """Return a text file's content with Windows' line ends and the version of Python filled in."""
    content = file.read_text(encoding="utf-8-sig").replace(_PYTHON_MARK, python).replace("\n", "\r\n").encode()
    # Older Notepads need the mark to read Chinese. The command interpreter would stumble on it, or print it.
    is_for_notepad = name.endswith(".txt") and not name.startswith("program/")
    return codecs.BOM_UTF8 + content if is_for_notepad else content


if __name__ == "__main__":
    main()
