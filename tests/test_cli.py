import json
import subprocess
import sys
from pathlib import Path

import pytest

import crewmatch
from crewmatch import Settings, Size, read_depot, solve
from crewmatch.cli import main
from crewmatch.examples import EXAMPLES
from crewmatch.exports.excel import depot_workbook
from crewmatch.exports.text import grid_csv
from tests.depots import tiny

EXAMPLE = [str(Path(__file__).parents[1] / "examples" / name) for name in ("chiefs.csv", "stewards.csv")]
FILES = ["chiefs.csv", "stewards.csv"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for side in ("chief", "steward"):
        Path(f"{side}s.csv").write_bytes(grid_csv(tiny(), side))
    Path("rules.csv").write_text("rule,who,with\npin,Cy,Bob\n")
    Path("today.csv").write_text("steward,chief\nCy,Ann\nDi,Ann\nEd,Bob\nFlo,Bob\n")
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_json(run):
    status, out, _ = run("solve", *FILES, "--json")
    plan = json.loads(out)
    assert status == 0
    assert plan.pop("seconds") >= 0
    assert plan == {
        "status": "optimal",
        "objective": 6,
        "lower_bound": 6,
        "chief_rank_sum": 7,
        "steward_rank_sum": 5,
        "lowest_satisfaction": 0,
        "blocking_pairs": 0,
        "without_wish": 0,
        "without_wish_bound": 0,
        "chiefs_without_wish": 0,
        "with_colleague": 0,
        "teams": {"Ann": ["Cy", "Di"], "Bob": ["Ed", "Flo"]},
        "reserve": [],
        "vacancies": {},
        "notes": [],
    }


def test_top_and_equal_say(run):
    plan = json.loads(run("solve", *FILES, "--top", "1", "--chief-weight", "equal", "--json")[1])
    assert plan["without_wish"] == 1
    assert plan["objective"] == 0.25 * 7 + 0.75 * 5


def test_replanning(run):
    plan = json.loads(run("solve", *FILES, "--rules", "rules.csv", "--previous", "today.csv", "--json")[1])
    assert plan["moves"] == 2
    assert plan["teams"]["Bob"] == ["Cy", "Ed"]


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["missing.csv", "stewards.csv"], 2, "missing.csv cannot be opened"),
        (["chiefs.csv"], 2, "only one table"),
        ([*FILES, "--team-size", "lots"], 2, "not a team size"),
        ([*FILES, "--population", "1"], 2, "population"),
        ([*FILES, "--max-moves", "1"], 2, "previous plan"),
        ([*FILES, "--previous", "today.csv", "--method", "ga"], 2, "cannot replan"),
        ([*FILES, "--out", "plan.pdf"], 2, ".xlsx"),
        ([*FILES, "--out", "chiefs.csv"], 2, "overwrite"),
        ([*FILES, "--out", "nowhere/plan.csv"], 2, "cannot be written"),
        ([*FILES, "--team-size", "3-4"], 3, "need 6"),
    ],
)
def test_failures(run, arguments, status, said):
    got, out, error = run("solve", *arguments)
    assert got == status
    assert out == ""
    assert said in error


@pytest.mark.parametrize(("ending", "start"), [("csv", b"\xef\xbb\xbfChief"), ("xlsx", b"PK"), ("html", b"<!doctype")])
def test_out(run, ending, start):
    assert "Ann: Cy, Di" in run("solve", *FILES, "--out", f"plan.{ending}")[1]
    assert Path(f"plan.{ending}").read_bytes().startswith(start)


def test_flags_override_a_workbooks_settings(run):
    Path("depot.xlsx").write_bytes(depot_workbook(tiny(team_size=Size(1, 1)), Settings(chief_weight=1)))
    plan = json.loads(run("solve", "depot.xlsx", "--json")[1])
    assert plan["objective"] == 2
    assert len(plan["reserve"]) == 2
    assert (
        json.loads(run("solve", "depot.xlsx", "--team-size", "2", "--chief-weight", "0.5", "--json")[1])["objective"]
        == 6
    )


def test_solving_loads_no_dashboard_library():
    script = f"import sys; from crewmatch.cli import main; main(['solve', *{EXAMPLE}]); print(*sys.modules)"
    loaded = set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    )
    assert "ortools" in loaded
    assert not loaded & {"streamlit", "plotly", "pandas", "pulp"}


def test_the_example_files_are_the_small_example():
    assert solve(read_depot(*EXAMPLE).depot).teams == solve(EXAMPLES["small"].build()).teams


def test_the_public_names_are_a_promise():
    names = "Depot InputError NoPlanError Plan Reading Rule Settings Size random_depot read_depot solve"
    assert " ".join(crewmatch.__all__) == names
