"""Turns the rules `require`, `limit` and `average` into quotas, and raises if simple counts rule one out."""

import numpy as np

from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import STEPS_IN_ONE, Rule
from crewmatch.solvers.seating import Quota


def margins(depot: Depot, rule: Rule) -> tuple[Ints, Ints]:
    """Return how far each steward is above an average's lower bound, and below its upper one.

    A team's mean is in range just when both add up to 0 or more, whatever its size. No value counts as 0.
    """
    steps = depot.in_thousandths(rule.who)
    low, high = (round(bound * STEPS_IN_ONE) for bound in rule.bounds)
    above, below = (np.nan_to_num(each).astype(np.int64) for each in (steps - low, high - steps))
    return above // max(np.gcd.reduce(above), 1), below // max(np.gcd.reduce(below), 1)


def require_quotas(depot: Depot, rule: Rule, stewards: Ints, is_team: Mask) -> list[Quota]:
    """Return the quota of a `require` rule over these stewards, or none if it requires 0. The reserve is free."""
    holders = depot.skilled(rule.who)[stewards].astype(np.int64)
    return [Quota(holders, is_team * rule.count, np.full(len(is_team), len(stewards)))] if rule.count else []


def limit_quota(depot: Depot, rule: Rule, stewards: Ints, is_team: Mask) -> Quota:
    """Return the quota of a `limit` rule over these stewards. It leaves the reserve free."""
    holders = depot.labelled(rule.who)[stewards].astype(np.int64)
    return Quota(holders, np.zeros(len(is_team), dtype=np.int64), np.where(is_team, rule.count, len(stewards)))


def average_quotas(depot: Depot, rule: Rule, stewards: Ints, is_team: Mask) -> list[Quota]:
    """Return a quota for each end of an `average` rule's range that some steward is beyond. The reserve is free."""
    return [
        Quota(counts, np.where(is_team, 0, counts[counts < 0].sum()), np.full(len(is_team), counts[counts > 0].sum()))
        for counts in (margin[stewards] for margin in margins(depot, rule))
        if (counts < 0).any()
    ]


def check_counts(depot: Depot, low: Ints, high: Ints) -> None:
    """Raise if the stewards present cannot be spread as a rule asks. `low` and `high` are each team's sizes."""
    reserve = max(int(depot.present("steward").sum() - high.sum()), 0)
    for rule in depot.rules_in_force:  # skills first, as too few is the plainest reason to give
        if rule.kind == "require" and rule.count and high.any():
            _check_enough_holders(depot, rule, high)
    for rule in depot.rules_in_force:
        if rule.kind == "limit":
            _check_room_for_holders(depot, rule, high, reserve)
        elif rule.kind == "average":
            misfits = _misfits(depot, rule, high if reserve else low, high)
            if not reserve:
                _check_overall_mean(depot, rule, misfits)
            if len(misfits) > reserve:
                raise _misfits_error(depot, rule, misfits)


def _check_enough_holders(depot: Depot, rule: Rule, high: Ints) -> None:
    """Raise if there are plainly too few stewards, or seats, for a `require` rule's skill."""
    teams = int(np.count_nonzero(high))
    holders = int((depot.skilled(rule.who) & depot.present("steward")).sum())
    if holders < teams * rule.count:
        raise NoPlanError(
            tr_plural(
                "{count} team needs {needed} of its stewards to have {skill}, but the number present is "
                "{present}. Require fewer, or record more skills.",
                "{count} teams need {needed} stewards with {skill}, but the number present is {present}. "
                "Require fewer, or record more skills.",
                teams,
                needed=words.figure(teams * rule.count),
                skill=rule.who,
                present=words.figure(holders),
            ),
            (rule,),
        )
    if (smallest := int(high[high > 0].min())) < rule.count:
        raise NoPlanError(
            tr(
                "A team of {size} cannot hold {needed} stewards with {skill}. Require fewer, or make the team larger.",
                size=smallest,
                needed=rule.count,
                skill=rule.who,
            ),
            (rule,),
        )


def _check_room_for_holders(depot: Depot, rule: Rule, high: Ints, reserve: int) -> None:
    """Raise if more stewards have a `limit` rule's label than the teams and the reserve may hold."""
    holders = int((depot.labelled(rule.who) & depot.present("steward")).sum())
    room = int(np.minimum(high, rule.count).sum())
    if holders > room + reserve:
        raise NoPlanError(
            tr_plural(
                "{count} steward with {label} must be placed, but at {most} to a team "
                "there is room for {room}, and {reserve} in reserve. Raise the limit, or lower the team size.",
                "{count} stewards with {label} must be placed, but at {most} to a team "
                "there is room for {room}, and {reserve} in reserve. Raise the limit, or lower the team size.",
                holders,
                label=rule.who,
                most=rule.count,
                room=words.figure(room),
                reserve=words.figure(reserve),
            ),
            (rule,),
        )


def _check_overall_mean(depot: Depot, rule: Rule, misfits: Ints) -> None:
    """Raise if the mean of all stewards present is outside an `average` rule's range, and not just for one misfit."""
    present = depot.present("steward")
    suspect = misfits if len(misfits) == 1 else misfits[:0]  # one wild value is likelier a slip than the range is
    if any(each[present].sum() < min(each[suspect].sum(), 0) for each in margins(depot, rule)):
        mean = float(np.nanmean(depot.in_thousandths(rule.who)[present])) / STEPS_IN_ONE
        raise NoPlanError(
            tr(
                "The stewards' mean {column} is {mean}, so not every team's can be from {low} to {high}. "
                "Choose a range around that mean.",
                column=rule.who,
                mean=words.figure(mean),
                low=words.figure(rule.bounds[0]),
                high=words.figure(rule.bounds[1]),
            ),
            (rule,),
        )


def _misfits(depot: Depot, rule: Rule, low: Ints, high: Ints) -> Ints:
    """Return the stewards who are so far out of an `average` rule's range that no teammates could make up for it."""
    present = np.flatnonzero(depot.present("steward"))
    if not high.any():
        return present[:0]
    fewest, most = max(int(low[high > 0].min()), 1) - 1, int(high.max()) - 1  # teammates
    unfit = np.zeros(len(present), dtype=bool)
    for margin in margins(depot, rule):
        best_first = np.sort(margin[present])[::-1]
        # Counting a steward among their own teammates only makes the best help seem greater than it is.
        best_help = np.append(0, best_first.cumsum())[fewest : most + 1].max()
        unfit |= margin[present] + best_help < 0
    return present[unfit]


def _misfits_error(depot: Depot, rule: Rule, misfits: Ints) -> NoPlanError:
    """Return the error that names these stewards, with their values, as fitting no team."""
    values = depot.in_thousandths(rule.who) / STEPS_IN_ONE
    people = words.listing(f"{depot.stewards[at]} ({words.figure(values[at])})" for at in misfits)
    low, high = map(words.figure, rule.bounds)
    return NoPlanError(
        tr(
            "No team with {people} in it can have a mean {column} from {low} to {high}, whoever else is in "
            "it. Widen the range, make the teams larger, or correct the staff list.",
            people=people,
            column=rule.who,
            low=low,
            high=high,
        ),
        (rule,),
    )
