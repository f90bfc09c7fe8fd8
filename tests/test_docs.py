"""The docs' examples run as written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from crewmatch import launcher, read_depot, solve
from crewmatch.ballots import server
from crewmatch.cli import main
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from tests.depots import tiny
from tests.files.writers import meaning, read

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(kind):
    pattern = rf"```{kind}\n(.*?)```"
    found = [block for page in PAGES for block in re.findall(pattern, page.read_text(encoding="utf-8"), re.DOTALL)]
    assert found
    return found


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("chiefs", blocks("csv chiefs"))
def test_each_layout_says_the_same(chiefs):
    stewards = blocks("csv stewards")[0]
    assert meaning(read(chiefs, stewards).depot) == meaning(read(blocks("csv chiefs")[0], stewards).depot)


def test_the_other_tables(clone):
    for kind in ("chiefs", "stewards", "sizes", "skills", "rules", "roster"):
        Path(kind).write_text(blocks(f"csv {kind}")[0], encoding="utf-8")
    depot = read_depot("chiefs", "stewards", teams="sizes", skills="skills", rules="rules").depot
    assert solve(depot, previous=read_roster(Source.open("roster"), depot)[0]).teams == {
        "Ann": ["Cy", "Di"],
        "Bob": ["Ed"],
    }


def test_a_staff_list_and_criteria_alone(clone):
    for kind in ("staff", "criteria", "balance"):
        Path(kind).write_text(blocks(f"csv {kind}")[0], encoding="utf-8")
    depot = read_depot(staff="staff", criteria="criteria", rules="balance").depot
    assert solve(depot).teams == {"Ann": ["Cy", "Di"], "Bob": ["Ed"]}


def test_commands(clone, monkeypatch):
    started = []
    monkeypatch.setattr(launcher, "start", lambda *arguments: started.append(arguments))
    monkeypatch.setattr(server, "serve", lambda _, site, as_service: started.append((site.address, site.url)))
    depots.save(default_path(), Workspace("To back up", tiny()), None)
    commands = [line for block in blocks("sh") for line in block.splitlines() if line.startswith("crewmatch")]
    assert [line for line in commands if main(shlex.split(line)[1:])] == []
    assert started == [(None, None, ["crews.example.org"], False), ("127.0.0.1", "https://ballots.example.org")]


def test_the_example_survey_fits_the_example_staff_list(clone):
    listed = read_depot("examples/survey.csv", staff="examples/staff.csv").depot
    assert solve(listed).objective == solve(read_depot("examples/survey.csv").depot).objective
    assert len(listed.chiefs) == 6
    assert len(listed.stewards) == 19
    assert listed.silent("steward") == ["Kemi Urban", "Milo Reyes"]


def test_python(clone):
    names = {}
    exec("\n".join(blocks("python")), names)
    assert names["plan"].status == "optimal"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
