"""The stored format: JSON, and compressed little-endian integers for the tables.

Every stored key is spelt out here, so that renaming a field in the code cannot change the format.
Keys that an earlier format lacked are read with a default.
"""

import zlib
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from crewmatch.model.ballots import Ballot, Published, Terms
from crewmatch.model.criteria import Criterion
from crewmatch.model.depot import MOST_PAIRS, Depot
from crewmatch.model.plan import Bounds, Curve, Generation, HeadCount, Plan
from crewmatch.model.preferences import UNLISTED, Preferences
from crewmatch.model.roll import Roll
from crewmatch.model.rules import SIDES, Rule
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size
from crewmatch.model.staff import Person
from crewmatch.model.staffing import Who

Json = dict[str, Any]
Tables = Callable[[str], Preferences]  # by digest

_SETTINGS = (
    "method",
    "chief_weight",
    "top",
    "population",
    "crossover",
    "mutation",
    "generations",
    "start",
    "seed",
    "time_limit",
    "aim",
)
_LATER_SETTINGS = ("top", "aim")
_BOUNDS = ("moves", "without_wish", "chiefs_without_wish", "priority_without_wish", "without_colleague", "objective")


def table_bytes(table: Preferences) -> bytes:
    """Compress a table of ranks for the store."""
    return zlib.compress(table.said.astype("<i4").tobytes(), 1)


def table_from(cells: bytes, width: int, digest: str) -> Preferences:
    """Unpack a stored table of ranks, and check it against its digest."""
    unpacked = zlib.decompressobj().decompress(cells, 4 * MOST_PAIRS)  # a backup may come from anyone
    table = Preferences(np.frombuffer(unpacked, dtype="<i4").reshape(-1, width))
    if table.digest != digest:
        raise ValueError("a table does not match its checksum")
    return table


def settings_json(settings: Settings) -> Json:
    """Return the JSON in which the settings are stored."""
    return {name: getattr(settings, name) for name in _SETTINGS}


def settings_from(stored: Json) -> Settings:
    """Rebuild the settings from the stored JSON."""
    return Settings(**{name: stored[name] for name in _SETTINGS if name in stored or name not in _LATER_SETTINGS})


def depot_json(depot: Depot) -> Json:
    """Return a depot as a dict for storing, with only the digests of its two preference tables."""
    return {
        "chiefs": depot.chiefs,
        "stewards": depot.stewards,
        "tables": [depot.by_chiefs.digest, depot.by_stewards.digest],
        "team_size": depot.team_size and [depot.team_size.low, depot.team_size.high],
        "sizes": {chief: [size.low, size.high] for chief, size in depot.sizes.items()},
        "rules": [[rule.kind, rule.who, rule.other, rule.count, rule.on] for rule in depot.rules],
        "skills": dict(depot.skills),
        "staff": [
            [side, shown, each.name, each.number, each.email, dict(each.details), each.chief_skills]
            for (side, shown), each in depot.staff.items()
        ],
        "own_columns": depot.own_columns,
        "has_staff_list": depot.has_staff_list,
        "criteria": [[each.side, each.column, each.prefer, each.weight, each.person] for each in depot.criteria],
        "colleagues": dict(depot.colleagues),
    }


def depot_from(stored: Json, tables: Tables) -> Depot:
    """Rebuild a depot from the stored JSON."""
    return Depot(
        chiefs=tuple(stored["chiefs"]),
        stewards=tuple(stored["stewards"]),
        by_chiefs=tables(stored["tables"][0]),
        by_stewards=tables(stored["tables"][1]),
        team_size=stored["team_size"] and Size(*stored["team_size"]),
        sizes={chief: Size(*size) for chief, size in stored["sizes"].items()},
        rules=tuple(Rule(*rule) for rule in stored["rules"]),
        skills={steward: tuple(skills) for steward, skills in stored["skills"].items()},
        staff={
            (side, shown): Person(side, name, number, email, details, tuple(skills))
            for side, shown, name, number, email, details, skills in stored.get("staff", ())
        },
        own_columns=tuple(stored.get("own_columns", ())),
        has_staff_list=stored.get("has_staff_list", False),
        criteria=tuple(Criterion(*each) for each in stored.get("criteria", ())),
        colleagues=stored.get("colleagues", {}),
    )


def plan_json(plan: Plan) -> Json:
    """Return the JSON in which a plan is stored."""
    return {
        "depot": depot_json(plan.depot),
        "settings": settings_json(plan.settings),
        "chief_of": plan.chief_of.tolist(),
        "status": plan.status,
        "lower_bound": plan.lower_bound,
        "seconds": plan.seconds,
        "notes": plan.notes,
        "history": [[each.best, each.mean, each.diversity] for each in plan.history],
        "history_without_wish": [[each.best, each.mean] for each in plan.curve.without_wish],
        "history_with_colleague": [[each.best, each.mean] for each in plan.curve.with_colleague],
        "rule_breaking_generations": plan.curve.rule_breaking,
        "aim": plan.aim,
        "bounds": {name: getattr(plan.bounds, name) for name in _BOUNDS},
        "without_wish_bound": plan.without_wish_bound,
        "previous": None if plan.previous is None else dict(plan.previous),
        "max_moves": plan.max_moves,
        "cover": {chief: [size.low, size.high] for chief, size in plan.cover.items()},
    }


def plan_from(stored: Json, tables: Tables) -> Plan:
    """Rebuild a plan from the stored JSON."""
    bounds = stored.get("bounds", {})
    return Plan(
        depot=depot_from(stored["depot"], tables),
        settings=settings_from(stored["settings"]),
        chief_of=np.array(stored["chief_of"], dtype=np.int64),
        status=stored["status"],
        lower_bound=stored["lower_bound"],
        seconds=stored["seconds"],
        notes=tuple(stored["notes"]),
        curve=Curve(
            history=tuple(Generation(*each) for each in stored["history"]),
            without_wish=tuple(HeadCount(*each) for each in stored.get("history_without_wish", ())),
            rule_breaking=stored.get("rule_breaking_generations", 0),
            with_colleague=tuple(HeadCount(*each) for each in stored.get("history_with_colleague", ())),
        ),
        aim=stored.get("aim", "total"),
        bounds=Bounds(**{name: bounds.get(name) for name in _BOUNDS}),
        without_wish_bound=stored.get("without_wish_bound"),
        previous=stored["previous"],
        max_moves=stored["max_moves"],
        cover={chief: Size(*size) for chief, size in stored.get("cover", {}).items()},
    )


def roll_json(roll: Roll) -> Json:
    """Return the JSON in which the roll is stored."""
    return {
        "people": [[person, side, shown] for (side, shown), person in roll.ids.items()],
        "taken": {person: ballot_json(ballot) for person, ballot in roll.taken.items()},
    }


def roll_from(stored: Json) -> Roll:
    """Rebuild the roll from the stored JSON."""
    return Roll(
        ids={(side, shown): person for person, side, shown in stored.get("people", ())},
        taken={person: ballot_from(ballot) for person, ballot in stored.get("taken", {}).items()},
    )


def staff_numbers_from(stored_depot: Json) -> dict[Who, str]:
    """Return people's staff numbers from a stored depot, without the cost of its preference tables."""
    return {(side, shown): number for side, shown, _, number, *_ in stored_depot.get("staff", ())}


def colleagues_from(stored_depot: Json, steward: str) -> list[str]:
    """Return the colleagues whom one steward named, from a stored depot."""
    return list(stored_depot.get("colleagues", {}).get(steward, ()))


def said_from(stored_depot: Json, who: Who, table_cells: Callable[[str], bytes]) -> dict[str, int]:
    """Return one person's ranks and bans by name, unpacking their side's stored table no further than their row."""
    sides = stored_depot["chiefs"], stored_depot["stewards"]
    at = SIDES.index(who[0])
    row, others = sides[at].index(who[1]), sides[1 - at]
    unpacked = zlib.decompressobj().decompress(table_cells(stored_depot["tables"][at]), 4 * len(others) * (row + 1))
    said = np.frombuffer(unpacked, dtype="<i4").reshape(-1, len(others))[row].tolist()
    return {name: rank for name, rank in zip(others, said, strict=True) if rank != UNLISTED}


def ballot_json(ballot: Ballot) -> Json:
    """Return the JSON in which a ballot is stored."""
    return {
        "choices": ballot.choices,
        "never": ballot.never,
        "saved_at": ballot.saved_at.isoformat(),
        "colleagues": ballot.colleagues,
    }


def ballot_from(stored: Json) -> Ballot:
    """Rebuild a ballot from the stored JSON."""
    colleagues = None if stored.get("colleagues") is None else tuple(stored["colleagues"])
    return Ballot(tuple(stored["choices"]), tuple(stored["never"]), _moment(stored["saved_at"]), colleagues)


def terms_json(terms: Terms) -> Json:
    """Return the JSON in which a round's terms are stored."""
    return {
        "closes_at": terms.closes_at.isoformat(),
        "zone": terms.zone,
        "names": [terms.fewest, terms.most],
        "most_never": terms.most_never,
        "language": terms.language,
        "way": terms.way,
        "asks_colleagues": terms.asks_colleagues,
    }


def terms_from(stored: Json) -> Terms:
    """Rebuild a round's terms from the stored JSON."""
    fewest, most = stored["names"]
    return Terms(
        closes_at=_moment(stored["closes_at"]),
        zone=ZoneInfo(stored["zone"]).key,
        fewest=fewest,
        most=most,
        most_never=stored["most_never"],
        language=stored["language"],
        way=stored.get("way", "phones"),
        asks_colleagues=stored.get("asks_colleagues", False),
    )


def published_json(published: Published) -> Json:
    """Return the JSON in which the published teams are stored."""
    teams = {chief: sorted(team) for chief, team in published.teams.items()}
    return {
        "name": published.name,
        "teams": teams,
        "reserve": sorted(published.reserve),
        "at": published.at.isoformat(),
    }


def published_from(stored: Json) -> Published:
    """Rebuild the published teams from the stored JSON."""
    teams = {chief: frozenset(team) for chief, team in stored["teams"].items()}
    return Published(str(stored["name"]), teams, frozenset(stored["reserve"]), _moment(stored["at"]))


def _moment(stored: str) -> datetime:
    """Read a stored time, in UTC."""
    return datetime.fromisoformat(stored).astimezone(UTC)
