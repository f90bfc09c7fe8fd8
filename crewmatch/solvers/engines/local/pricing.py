"""What a team costs in the local search: its share of each aim, plus a penalty for each rule that it breaks.

This is the only place where the search knows about aims and rules. A new one is one more term here.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from crewmatch.model.arrays import Floats, Ints
from crewmatch.solvers.engines.local.lineups import Lineups
from crewmatch.solvers.seating import Aim, Quota, Seating

_LEAD = 3  # one unit of an aim outweighs this many of the next aim's dearest pairs
_BAN = 4  # broken rules that one banned pair counts as, since leaving a ban broken seldom opens a way
_FOR_ANY_MISS = 0.5  # broken rules, on top of how wide the miss is, as a near miss is no plan either
_RUNNER_UP = 4  # a row's cheapest column but this many shows what giving way costs it


@dataclass(frozen=True)
class _Limit:
    """One side of a quota: in each column, the `counts` add up to `most` or less. A typical count is about 1."""

    counts: Floats
    most: Floats


@dataclass(frozen=True)
class Tariff:
    """The local search's fixed costs: a seating's aims blended into one, and its rules in a form quick to test.

    The unit is what one row typically loses by giving way to another.
    """

    seating: Seating
    cost: Floats  # rows by columns
    banned: Floats | None  # likewise, in broken rules. None if nothing is banned
    wanted: Floats | None  # likewise: 1 where the column wants the row
    unmet_wish: Floats  # for each column, the cost of its getting no row that it wants
    colleagues: Ints | None  # on each line, a row and another that it names
    company: Floats  # for each column, what it saves for each row that is there with a colleague
    limits: tuple[_Limit, ...]
    partners: Floats  # for each row, half the number of `together` rules that it is in


@dataclass(frozen=True)
class Prices:
    """The costs for one round of the local search: a tariff with that round's noise and penalties."""

    tariff: Tariff
    by_pair: Floats  # rows by columns: the cost, with any noise and the penalty for bans
    penalty: Floats  # for each column: the price of one broken rule there

    def of(self, teams: Lineups) -> Floats:
        """Return each team's cost plus its penalties, in the shape of `teams`."""
        tariff = self.tariff
        price = teams.sum_of_pairs(self.by_pair)
        if tariff.wanted is not None:
            price += (teams.sum_of_pairs(tariff.wanted) == 0) * tariff.unmet_wish[teams.columns]
        if tariff.colleagues is not None:
            price -= teams.count_with_colleague(tariff.colleagues) * tariff.company[teams.columns]
        if not tariff.seating.is_flow:
            price += self.penalty[teams.columns] * _broken_team_rules(tariff, teams)
        return price


def broken_rules(tariff: Tariff, teams: Lineups) -> Floats:
    """Measure how badly each team breaks the rules, bans included. It is 0 just where the team keeps them all."""
    broken = _broken_team_rules(tariff, teams)
    return broken if tariff.banned is None else broken + teams.sum_of_pairs(tariff.banned)


def _broken_team_rules(tariff: Tariff, teams: Lineups) -> Floats:
    """Measure how badly each team breaks the pair rules and quotas, in the shape of `teams`."""
    seating = tariff.seating
    # Each of a parted couple brings half a broken rule to their own team.
    broken = teams.sum_of_rows(tariff.partners)
    if len(seating.together):
        broken -= teams.count_meetings(seating.together)
    if len(seating.apart):
        broken += teams.count_meetings(seating.apart) * (teams.columns < len(seating.low) - 1)
    for limit in tariff.limits:
        excess = teams.sum_of_rows(limit.counts)
        excess -= limit.most[teams.columns]
        broken += np.maximum(excess, 0, out=excess)
    return broken + _FOR_ANY_MISS * (broken > 0)


def tariff_for(seating: Seating, weights: Sequence[float] | None = None) -> Tariff:
    """Build a seating's tariff, with a weight for each aim. Budgets are left out."""
    cost, unmet_wish, company = np.zeros(seating.allowed.shape), np.zeros(len(seating.low)), np.zeros(len(seating.low))
    colleagues = None
    for weight, aim in zip(weights or falling_weights(seating.aims), seating.aims, strict=True):
        cost += weight * aim.cost
        if aim.wanted is not None:
            unmet_wish += weight * aim.wanted.any(axis=0)
        if aim.colleagues is not None:
            colleagues, company[:-1] = aim.colleagues, weight  # the reserve is no team
    has_bans = not seating.allowed[:, seating.high > 0].all()
    return Tariff(
        seating,
        cost,
        banned=~seating.allowed * float(_BAN) if has_bans else None,
        wanted=seating.wanted.astype(float) if unmet_wish.any() else None,
        unmet_wish=unmet_wish,
        colleagues=colleagues,
        company=company,
        limits=tuple(limit for quota in seating.quotas for limit in _upper_limits(quota)),
        partners=np.bincount(seating.together.ravel(), minlength=len(cost)) / 2,
    )


def falling_weights(aims: Sequence[Aim]) -> list[float]:
    """Return a weight for each aim, at which it all but outweighs the later ones."""
    weights = [1 / _typical_loss(aims[0])]
    for aim in aims[1:]:
        weights.append(weights[-1] / (_LEAD * max(int(np.ptp(aim.cost[:, :-1])), 1)))
    return weights


def _typical_loss(aim: Aim) -> float:
    """Estimate what a row loses by this aim when it takes a runner-up column in place of its cheapest."""
    if aim.counts_people:
        return 1
    in_teams = aim.cost[:, :-1]
    # Where people agree on who is best, somebody must take the least popular chief, which is no loss.
    own_taste = np.sort(in_teams - in_teams.mean(axis=0), axis=1)
    return max(float((own_taste[:, : _RUNNER_UP + 1][:, -1] - own_taste[:, 0]).mean()), 1)


def _upper_limits(quota: Quota) -> list[_Limit]:
    """Turn each side of a quota that a team could miss into an upper limit."""
    # Dividing by a power of two is exact, so a team that just meets a limit is never charged.
    usual = 2 ** np.round(np.log2(max(float(quota.counts.std()), 1)))
    sides: tuple[tuple[Ints, Ints], ...] = (quota.counts, quota.high), (-quota.counts, -quota.low)
    return [_Limit(counts / usual, most / usual) for counts, most in sides if most.min() < counts[counts > 0].sum()]
