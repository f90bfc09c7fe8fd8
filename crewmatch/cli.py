"""The `crewmatch` command: it parses the arguments, and starts the dashboard or runs a subcommand."""

import argparse
import io
import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from importlib.metadata import version
from pathlib import Path

from crewmatch import launcher
from crewmatch.analysis import experiments, figures, wishes
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.summary import describe_reserve_and_moves, verdict
from crewmatch.api import read_depot, solve
from crewmatch.exports.formats import WRITERS
from crewmatch.exports.text import benchmark_csv, plan_json
from crewmatch.files.cells.source import Source
from crewmatch.files.tables.roster import read_roster
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.settings import AIMS, PRESET_FIELDS, PRESETS, STARTS, Settings, equal_say
from crewmatch.model.sizes import Size
from crewmatch.solvers.control import Control
from crewmatch.solvers.methods import METHODS
from crewmatch.store import backup, box
from crewmatch.store.connection import StoreError, default_path, write_privately

BAD_INPUT, NO_PLAN, INTERRUPTED = 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, print any error that the user can fix, and return the exit code."""
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows would otherwise fail on Chinese names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = _build_parser().parse_args(arguments)
    try:
        options.run(options)
    except (InputError, NoPlanError, StoreError) as error:
        print(error, file=sys.stderr)
        return NO_PLAN if isinstance(error, NoPlanError) else BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _build_parser() -> argparse.ArgumentParser:
    """Build the argument parser. Each command sets `run` to the function that carries it out."""
    parser = argparse.ArgumentParser(
        prog="crewmatch",
        description="Form cabin crews from both sides' preferences. With no command, start the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"crewmatch {version('crewmatch')}")
    parser.add_argument("--port", type=int, help="the dashboard's port (default 8501)")
    parser.add_argument("--address", help="the address to listen on (default 127.0.0.1)")
    parser.add_argument("--allow-host", action="append", default=[], metavar="NAME", help="a name that visitors use")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=_run_dashboard)
    commands = parser.add_subparsers(title="commands")

    solving = commands.add_parser("solve", help="make a plan from files", allow_abbrev=False)
    solving.set_defaults(run=_run_solve)
    add = solving.add_argument
    add("chiefs", metavar="CHIEFS", nargs="?", help="the chiefs' preferences, or a workbook with both tables")
    add("stewards", metavar="STEWARDS", nargs="?", help="the stewards' preferences")
    add("--team-size", metavar="SIZE", help="a number such as 3 or a range such as 2-5 (default: even teams)")
    add("--staff", metavar="FILE", help="the staff list: name, role, and if you like number, e-mail, size, skills")
    add("--criteria", metavar="FILE", help="who, column, prefer, weight: ranks those not named, by the staff list")
    add("--teams", metavar="FILE", help="a size for each chief: chief, size")
    add("--rules", metavar="FILE", help="rule, who, with")
    add("--skills", metavar="FILE", help="steward, skills")
    add("--colleagues", metavar="FILE", help="steward, colleagues: whom each would like in their team, for wishes")
    add("--method", choices=METHODS, help="default best")
    add("--aim", choices=AIMS, help="of the method ga: the lowest rank total (default), or most wishes granted")
    add("--chief-weight", type=_parse_weight, metavar="W", help="0 to 1 in steps of 0.01, or 'equal' say (default 0.5)")
    add("--top", type=int, metavar="N", help="how many of a person's first choices are wishes (default 5)")
    add("--values", choices=("ranks", "scores"), help="what the numbers are; with scores, higher is better")
    add("--ignore-column", action="append", default=[], metavar="HEADER", help="a column not to read or ask about")
    add("--preset", choices=PRESETS, help="the paper's values for the next four (default table-6)")
    add("--population", type=int, metavar="N")
    add("--crossover", type=float, metavar="P")
    add("--mutation", type=float, metavar="P")
    add("--generations", type=int, metavar="N")
    add("--start", choices=STARTS, help="a genetic algorithm's first generation (default greedy)")
    add("--seed", type=int, metavar="N", help="default 0")
    add("--time-limit", type=float, metavar="SECONDS", help="default 60")
    add("--previous", metavar="FILE", help="today's teams (steward, chief): replan with the fewest moves")
    add("--max-moves", type=int, metavar="N", help="with --previous: the best plan within N moves")
    add("--out", type=Path, metavar="FILE", help="write the plan as .xlsx, .csv or .html")
    add("--json", action="store_true", help="print the plan as one JSON object")

    study = commands.add_parser("benchmark", help="rerun the paper's experiments", allow_abbrev=False)
    study.set_defaults(run=_run_benchmark)
    add = study.add_argument
    add("--study", choices=experiments.STUDIES, default="quick", help="default quick")
    add("--trials", type=int, metavar="N", help="depots of each size (default 10, or 2 for quick)")
    add("--agreement", type=float, default=0.0, metavar="A", help="how far people agree, 0 to 1 (default 0)")
    add("--start", choices=STARTS, default="greedy", help="the genetic algorithms' first generation (default greedy)")
    add("--seed", type=int, default=0, metavar="N", help="default 0")
    add("--out", type=Path, metavar="FILE", help="write every run as CSV")

    voting = commands.add_parser("ballots", help="run the ballot box alone", allow_abbrev=False)
    voting.set_defaults(run=_run_ballot_box)
    add = voting.add_argument
    # Without defaults of their own, which would overrule the same flags given before the command.
    add("--port", type=int, default=argparse.SUPPRESS, metavar="N", help=f"default {box.DEFAULT_PORT}")
    add("--address", default=argparse.SUPPRESS, metavar="A", help=f"the address to listen on (default {box.LOOPBACK})")
    add("--url", help="what the slips print, if phones reach the box by another address, such as a proxy's")
    add("--service", action="store_true", help="something else restarts this box, so the dashboard must not")

    saving = commands.add_parser("backup", help="write every saved depot, with its plans, to one file")
    saving.set_defaults(run=_run_backup)
    saving.add_argument("file", type=Path, metavar="FILE")
    restoring = commands.add_parser("restore", help="add a backup's depots to the saved ones; nothing is overwritten")
    restoring.set_defaults(run=_run_restore)
    restoring.add_argument("file", type=Path, metavar="FILE")
    return parser


def _parse_weight(text: str) -> float | str:
    """Parse `--chief-weight` as a number or the word "equal"."""
    try:
        return "equal" if text.lower() == "equal" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a number from 0 to 1, or 'equal', not '{text}'") from None


def _run_dashboard(options: argparse.Namespace) -> None:
    """Serve the dashboard until it is stopped, with the ballot box if that was left on."""
    from crewmatch.ballots import server  # which a solve should not wait to load

    server.resume(default_path())
    launcher.start(options.port, options.address, options.allow_host, not options.no_browser)


def _run_solve(options: argparse.Namespace) -> None:
    """Read the files, make a plan, print it, and write it to `--out` if that is given."""
    if options.out and options.out.suffix.lower() not in WRITERS:
        raise InputError(f"--out must end in {', '.join(WRITERS)}, not '{options.out.name}'.")
    inputs = (
        options.chiefs,
        options.stewards,
        options.staff,
        options.criteria,
        options.teams,
        options.rules,
        options.skills,
        options.colleagues,
    )
    if options.out and any(Path(path).resolve() == options.out.resolve() for path in inputs if path):
        raise InputError(f"--out would overwrite {options.out.name}, which is an input. Choose another name.")
    size = None if options.team_size is None else Size.parse(options.team_size)
    reading = read_depot(
        options.chiefs,
        options.stewards,
        values=options.values,
        staff=options.staff,
        criteria=options.criteria,
        teams=options.teams,
        rules=options.rules,
        skills=options.skills,
        colleagues=options.colleagues,
        ignore_columns=options.ignore_column,
    )
    depot = replace(reading.depot, team_size=size) if size else reading.depot
    preset = {name: getattr(PRESETS[options.preset], name) for name in PRESET_FIELDS if options.preset}
    given = {each.name: value for each in fields(Settings) if (value := getattr(options, each.name)) is not None}
    if options.chief_weight == "equal":
        given["chief_weight"] = equal_say(len(depot.chiefs), len(depot.stewards))
    previous, notes = read_roster(Source.open(options.previous), depot) if options.previous else (None, [])
    plan = solve(depot, replace(reading.settings, **preset | given), previous=previous, max_moves=options.max_moves)
    plan = replace(plan, notes=(*reading.notes, *notes, *plan.notes))
    if options.out:
        _write_file(options.out, WRITERS[options.out.suffix.lower()](plan))
    if options.json:
        print(json.dumps(plan_json(plan), ensure_ascii=False))
    else:
        _print_plan(plan)


def _print_plan(plan: Plan) -> None:
    """Print a plan's teams and figures, with its notes on standard error."""
    for chief, team in plan.teams.items():
        vacant = plan.audit.vacancies.get(chief)
        vacancies = f" ({vacant:,} {'vacancy' if vacant == 1 else 'vacancies'})" if vacant else ""
        print(f"{chief}: {', '.join(team)}{vacancies}")
    if plan.reserve:
        print(f"Reserve: {', '.join(plan.reserve)}")
    print(f"\n{verdict(plan)} {describe_reserve_and_moves(plan)}".rstrip())
    yardstick = figures.yardstick(plan, plan.previous, figures.all_measures(plan))
    for figure, beside in zip(figures.headline(plan, figures.all_measures(plan)), yardstick.values, strict=True):
        print(f"{figure.label}: {figure.value} ({yardstick.title.lower()}: {beside})")
    if lists_are_mostly_short(plan.depot) and plan.without_wish:
        print(f"Without a wish: {', '.join(person.name for person in wishes.without_wish(plan))}")
    for note in plan.notes:
        print(f"Note: {note}", file=sys.stderr)


def _run_benchmark(options: argparse.Namespace) -> None:
    """Rerun one of the paper's studies, and print the mean results."""
    study = experiments.STUDIES[options.study]
    study = replace(study, settings=replace(study.settings, start=options.start))
    study = study if options.trials is None else replace(study, trials=options.trials)
    runs = experiments.run_study(study, options.agreement, options.seed, Control())
    print(f"{study.title}, {study.trials:,} {'trial' if study.trials == 1 else 'trials'}")
    print(f"{'chiefs':>6}  {'method':<9}{'objective':>12}{'x optimum':>11}{'seconds':>9}")
    for row in experiments.means(runs):
        print(f"{row.chiefs:>6}  {row.method:<9}{row.objective:>12,.1f}{row.ratio:>11.3f}{row.seconds:>9.3f}")
    print(f"\n{experiments.PAPER_NOTE}")
    if options.out:
        _write_file(options.out, benchmark_csv(runs))


def _run_ballot_box(options: argparse.Namespace) -> None:
    """Serve the ballot box without the dashboard, until it is interrupted."""
    from crewmatch.ballots import addresses, server  # which a solve should not wait to load

    port = box.DEFAULT_PORT if options.port is None else options.port
    site = addresses.site_after(box.last_site(default_path()), options.address or box.LOOPBACK, port, options.url)
    server.serve(default_path(), site, as_service=options.service)


def _run_backup(options: argparse.Namespace) -> None:
    """Write every saved depot to one file, which may replace only an earlier backup."""
    if options.file.resolve() == default_path().resolve():
        raise InputError("That is the file of saved depots itself. Choose another name.")
    if options.file.exists() and not backup.is_backup(options.file):
        raise InputError(f"{options.file} is there already, and is not a backup. Choose another name.")
    _write_file(options.file, backup.make(default_path()), write_privately)
    print(f"Backed up to {options.file}. It holds people's rankings, so keep it safe.")


def _run_restore(options: argparse.Namespace) -> None:
    """Add a backup's depots to the store, and print a link to each."""
    try:
        content = options.file.read_bytes()
    except OSError as error:
        raise InputError(f"{options.file} cannot be opened: {error.strerror}. Check the name and folder.") from None
    restored = backup.restore(default_path(), options.file.name, content, may_replace_damaged=True)
    print(*restored.notes, *(f"{each.name}: /?depot={each.id}" for each in restored.workspaces), sep="\n")


def _write_file(path: Path, content: bytes, write: Callable[[Path, bytes], object] = Path.write_bytes) -> None:
    """Write a file, and turn a failure into an `InputError` that says what to do."""
    try:
        write(path, content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Close it, or choose another place.") from None
