"""Covers for an absent chief: a spare chief takes the team, or other teams take its stewards.

Either way some teams outgrow their sizes. The plan carries that as its `cover`, and the depot's sizes stay as they are.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from crewmatch.analysis.replanning import replan
from crewmatch.languages import tr, tr_plural
from crewmatch.model import edits, words
from crewmatch.model.audit import Roster
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size
from crewmatch.solvers.control import Control
from crewmatch.solvers.headcount import team_limits

Cover = Mapping[str, Size]


def with_cover_sizes(depot: Depot, start: Plan) -> tuple[Depot, Cover]:
    """Return the depot with the team sizes that `start` stretched, and those sizes.

    They hold for as long as all of its absent chiefs are still away.
    """
    covered = (name for side, name in start.depot.absent if side == "chief")
    if not start.cover or any(_is_present(depot, chief) for chief in covered):
        return depot, {}
    cover = {chief: size for chief, size in start.cover.items() if depot.has("chief", chief)}
    return _with_sizes(depot, cover), cover


def leaderless_teams(depot: Depot, roster: Roster) -> dict[str, list[str]]:
    """Return the stewards who are present, by their chief who is absent or has left."""
    teams: dict[str, list[str]] = {}
    for steward, chief in roster.items():
        is_present = depot.has("steward", steward) and ("steward", steward) not in depot.absent
        if chief and is_present and not _is_present(depot, chief):
            teams.setdefault(chief, []).append(steward)
    return teams


def chiefs_without_team(depot: Depot, roster: Roster) -> list[str]:
    """Return the chiefs who have seats but nobody on the roster, such as one who has just been promoted."""
    leading = set(roster.values())
    idle = [chief for chief in depot.chiefs if _is_present(depot, chief) and chief not in leading]
    return [chief for chief in idle if not _is_spare(depot, chief)]


def pick_stand_ins(depot: Depot, settings: Settings, roster: Roster) -> dict[str, str]:
    """Return the spare chief who best suits each leaderless team, by absent chief.

    The largest team picks first, for as long as there are spare chiefs.
    """
    spare = [chief for chief in depot.chiefs if _is_present(depot, chief) and _is_spare(depot, chief)]
    forbidden = {(rule.who, rule.other) for rule in depot.rules_in_force if rule.kind == "forbid"}
    chosen = {}
    for away, team in sorted(leaderless_teams(depot, roster).items(), key=lambda each: -len(each[1])):
        stewards = [depot.index("steward", name) for name in team]
        allowed = [
            chief
            for chief in spare
            if not depot.banned_pairs[stewards, depot.index("chief", chief)].any()
            and forbidden.isdisjoint((name, chief) for name in team)
        ]
        if allowed:
            chosen[away] = min(allowed, key=lambda chief: _stand_in_cost(depot, settings, chief, stewards))
            spare.remove(chosen[away])
    return chosen


def replan_with_cover(
    depot: Depot,
    settings: Settings,
    roster: Roster,
    stand_ins: Mapping[str, str],
    max_moves: int | None,
    control: Control,
) -> Plan:
    """Hand leaderless teams to their `stand_ins`, spread those that have none, and then replan as usual."""
    teams = leaderless_teams(depot, roster)
    cover = {stand_in: Size(len(teams[away]), len(teams[away])) for away, stand_in in stand_ins.items()}
    placed = {**roster, **{steward: stand_in for away, stand_in in stand_ins.items() for steward in teams[away]}}
    if spread := [steward for away, team in teams.items() if away not in stand_ins for steward in team]:
        roomy = _spread_over_teams(_with_sizes(depot, cover), settings, placed, control)
        placed |= {steward: roomy.roster[steward] for steward in spread}
        cover |= _outgrown_sizes(_with_sizes(depot, cover), roomy)
    plan = replan(_with_sizes(depot, cover), settings, placed, max_moves, control)
    # It was proved only from those places on, and a chief's absence leaves other ways open.
    return replace(plan.without_proof("feasible"), previous=roster, cover=cover)


def what_became_of(plan: Plan) -> list[str]:
    """Return a line for each team that lost its chief since the previous plan, on where its stewards went."""
    roster, lines = plan.roster, []
    for away, team in leaderless_teams(plan.depot, plan.previous or {}).items():
        sentences = [_why_missing(plan.depot, away)]
        stand_in = roster[team[0]]
        if stand_in and set(plan.teams[stand_in]) == set(team):
            sentences.append(tr("{chief} takes over the team.", chief=stand_in))
        else:
            benched = sum(roster[steward] is None for steward in team)
            if joined := len(team) - benched:
                sentences.append(
                    tr_plural("{count} steward joins another team.", "{count} stewards join other teams.", joined)
                )
            if any(roster[steward] in plan.cover for steward in team):
                sentences.append(tr("Teams grow past their usual size, for this plan only."))
            if benched:
                sentences.append(
                    tr_plural("{count} steward goes to the reserve.", "{count} stewards go to the reserve.", benched)
                )
        lines.append(words.sentences(sentences))
    return lines


def _why_missing(depot: Depot, chief: str) -> str:
    """Say whether a chief is away, has changed role or has left."""
    if depot.has("chief", chief):
        return tr("{chief} is away.", chief=chief)
    if depot.has("steward", chief):
        return tr("{chief} is no longer a chief.", chief=chief)
    return tr("{chief} has left.", chief=chief)


def _is_present(depot: Depot, chief: str) -> bool:
    return depot.has("chief", chief) and ("chief", chief) not in depot.absent


def _is_spare(depot: Depot, chief: str) -> bool:
    """Whether a chief's team size is 0, which leaves them free to stand in."""
    return depot.sizes.get(chief, depot.team_size) == Size(0, 0)


def _with_sizes(depot: Depot, sizes: Cover) -> Depot:
    return replace(depot, sizes={**depot.sizes, **sizes}) if sizes else depot


def _stand_in_cost(depot: Depot, settings: Settings, chief: str, stewards: Sequence[int]) -> tuple[int, float]:
    """Score a chief for these stewards by the replan's aim: wishes granted, then ranks. Lower is better."""
    at, members = depot.index("chief", chief), np.array(stewards)
    granted = depot.by_stewards.wishes(settings.top)[members, at].sum()
    granted += depot.by_chiefs.wishes(settings.top)[at, members].any()
    ranks = depot.by_chiefs.doubled[at, members].sum(), depot.by_stewards.doubled[members, at].sum()
    cost = settings.percent * int(ranks[0]) + (100 - settings.percent) * int(ranks[1])
    return -int(granted) if settings.method == "wishes" else 0, cost


def _largest_sizes(depot: Depot) -> dict[str, int]:
    """Return the most stewards that each present chief's team may have."""
    chiefs = (chief for chief in depot.chiefs if _is_present(depot, chief))
    return dict(zip(chiefs, team_limits(depot)[1].tolist(), strict=True))


def _spread_over_teams(depot: Depot, settings: Settings, roster: Roster, control: Control) -> Plan:
    """Return a plan that places everyone who had a team, in teams that grow as little as they can."""
    benched = (Rule("absent", name, "steward") for name in depot.stewards if roster.get(name) is None)
    depot = edits.add_rules(depot, benched)
    highest = {chief: high for chief, high in _largest_sizes(depot).items() if high}
    if not highest:
        raise NoPlanError(tr("There is no other team to spread the stewards over."))
    if (short := int(depot.present("steward").sum()) - sum(highest.values())) > 0:
        more = -(-short // len(highest))
        depot = _with_sizes(depot, {chief: Size(high, high + more) for chief, high in highest.items()})
    return replan(depot, settings, roster, None, control)


def _outgrown_sizes(depot: Depot, roomy: Plan) -> dict[str, Size]:
    """Return the size of each team that is larger in this plan than the depot allows."""
    highest = _largest_sizes(depot)
    return {chief: Size(len(team), len(team)) for chief, team in roomy.teams.items() if len(team) > highest[chief]}
