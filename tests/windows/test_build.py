"""The kit's builder, on tiny made-up wheels."""

import codecs
import hashlib
import zipfile

import pytest

from windows import build

FOLDER = "crewmatch-9.9-windows"


def wheel(folder, name, *needs):
    path = folder / f"{name}-1.0-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as packed:
        packed.writestr(f"{name}-1.0.dist-info/METADATA", "".join(f"Requires-Dist: {each}\n" for each in needs))
    return path


@pytest.fixture
def kit(tmp_path):
    """The content of each file in a kit for Python 3.12, by name."""
    build.pack(tmp_path / f"{FOLDER}.zip", [wheel(tmp_path, "crewmatch")], "3.12")
    with zipfile.ZipFile(tmp_path / f"{FOLDER}.zip") as packed:
        assert {name.split("/")[0] for name in packed.namelist()} == {FOLDER}
        return {name.removeprefix(f"{FOLDER}/"): packed.read(name) for name in packed.namelist()}


def test_pins_are_chosen_for_windows_and_not_for_this_computer():
    requirements = """# A comment
-e .
both==1
paint==2 ; sys_platform == 'win32'
loop==3 ; os_name != 'nt'
late==4 ; python_full_version >= '3.12'
"""
    assert build.windows_pins(requirements, "3.11") == ["both==1", "paint==2"]
    assert build.windows_pins(requirements, "3.12") == ["both==1", "paint==2", "late==4"]


def test_what_only_windows_needs_is_missed_if_it_is_not_pinned(tmp_path):
    needs = "Some.Lib>=1", "other>=2", "paint; platform_system == 'Windows'", "loop; os_name == 'posix'"
    app = wheel(tmp_path, "app", *needs, "lint; extra == 'dev'")
    wheels = [app, wheel(tmp_path, "some_lib"), wheel(tmp_path, "other")]
    assert build.unmet_requirements(wheels, "3.11") == ["other>=2", "paint"]


def test_the_kit_has_its_wheels_with_their_checksums_and_the_examples(kit):
    checksum, name = kit["program/wheels/SHA256SUMS"].decode().split()
    assert hashlib.sha256(kit[f"program/wheels/{name}"]).hexdigest() == checksum
    assert kit["examples/staff.csv"] == (build.ROOT / "examples" / "staff.csv").read_bytes()
    assert "program/install_and_run.py" in kit


@pytest.mark.parametrize(
    "name", ["CrewMatch.bat", "Read me.txt", "使用说明.txt", "program/no-python.txt", "program/wrong-python.txt"]
)
def test_each_text_names_the_kits_python_and_is_written_as_windows_reads_it(kit, name):
    assert b"3.12" in kit[name]
    assert kit[name].count(b"\n") == kit[name].count(b"\r\n")
    assert kit[name].startswith(codecs.BOM_UTF8) == (name in ("Read me.txt", "使用说明.txt"))


def test_the_chinese_quick_start_is_packed_for_notepad(kit):
    assert kit["快速入门.txt"].startswith(codecs.BOM_UTF8 + "# CrewMatch 快速入门\r\n".encode())
