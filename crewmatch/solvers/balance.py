"""The rules `limit` and `average` as quotas, and the counts that plainly rule them out."""

import numpy as np

from crewmatch.model import words
from crewmatch.model.arrays import Ints, Mask
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.rules import STEPS_IN_ONE, Rule
from crewmatch.solvers.seating import Quota


def margins(depot: Depot, rule: Rule) -> tuple[Ints, Ints]:
    """How far each steward is above an average's lower bound, and below its upper one.

    A team's mean is in range just when both add up to 0 or more, whatever its size. No value counts as 0.
    """
    steps = depot.in_steps(rule.who)
    low, high = (round(bound * STEPS_IN_ONE) for bound in rule.bounds)
    above, below = (np.nan_to_num(each).astype(np.int64) for each in (steps - low, high - steps))
    return above // max(np.gcd.reduce(above), 1), below // max(np.gcd.reduce(below), 1)


def quotas(depot: Depot, rule: Rule, stewards: Ints, is_team: Mask) -> list[Quota]:
    """For these stewards, and for each column that is a team. The reserve is free."""
    if rule.kind == "limit":
        holders = depot.labelled(rule.who)[stewards].astype(np.int64)
        return [Quota(holders, np.zeros(len(is_team), dtype=np.int64), np.where(is_team, rule.count, len(stewards)))]
    return [
        Quota(counts, np.where(is_team, 0, counts[counts < 0].sum()), np.full(len(is_team), counts[counts > 0].sum()))
        for counts in (margin[stewards] for margin in margins(depot, rule))
        if (counts < 0).any()
    ]


def check_counts(depot: Depot, high: Ints) -> None:
    """Raise if the stewards present cannot be spread as a rule asks. `high` is each team's most."""
    present = depot.present("steward")
    reserve = max(int(present.sum() - high.sum()), 0)
    for rule in depot.rules_in_force:
        if rule.kind == "limit":
            holders, room = int((depot.labelled(rule.who) & present).sum()), int(np.minimum(high, rule.count).sum())
            if holders > room + reserve:
                raise NoPlanError(
                    f"{words.count(holders, 'steward')} with {rule.who} must be placed, but at {rule.count} to a team "
                    f"there is room for {room:,}, and {reserve:,} in reserve. Raise the limit, or lower the team size.",
                    (rule,),
                )
        elif rule.kind == "average" and not reserve and any(each[present].sum() < 0 for each in margins(depot, rule)):
            mean = float(np.nanmean(depot.in_steps(rule.who)[present])) / STEPS_IN_ONE
            raise NoPlanError(
                f"The stewards' mean {rule.who} is {words.figure(mean)}, so not every team's can be from "
                f"{' to '.join(map(words.figure, rule.bounds))}. Choose a range around that mean.",
                (rule,),
            )
