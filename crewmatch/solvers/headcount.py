"""Works out each team's smallest and largest size from who is present, and checks that skills suffice."""

from bisect import bisect_left

import numpy as np

from crewmatch.languages import tr, tr_plural
from crewmatch.model import words
from crewmatch.model.arrays import Ints
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError


def team_limits(depot: Depot) -> tuple[Ints, Ints]:
    """Return the fewest and most stewards for each chief present. Raise if the head count rules out any plan."""
    heads = int(depot.present("steward").sum())
    chiefs = [depot.chiefs[index] for index in np.flatnonzero(depot.present("chief"))]
    if not chiefs or not heads:
        raise NoPlanError(
            tr("Every steward is absent. Mark someone as present.")
            if chiefs
            else tr("Every chief is absent. Mark someone as present.")
        )
    asked = [depot.sizes.get(chief, depot.team_size) for chief in chiefs]
    low = np.array([size.low if size else 0 for size in asked])
    high = np.array([size.high if size else 0 for size in asked])
    unsized = np.array([size is None for size in asked])
    fixed = (low == high) & ~unsized

    if (needed := int(low[~fixed].sum())) > heads:
        raise NoPlanError(
            tr_plural(
                "The smallest allowed size of {count} team needs {needed} stewards, but the number present is "
                "{present}. Lower the smallest team size, or add stewards.",
                "The smallest allowed sizes of {count} teams need {needed} stewards, but the number present is "
                "{present}. Lower the smallest team size, or add stewards.",
                int(np.count_nonzero(low[~fixed])),
                needed=words.figure(needed),
                present=words.figure(heads),
            )
        )
    if free := int(unsized.sum()):
        low[unsized], high[unsized] = (max(heads - high.sum(), 0) // free, -(-max(heads - low.sum(), 0) // free))

    def lowered(short: int) -> Ints:
        """Return the smallest sizes with each fixed size cut by `short`, for when there are too few stewards."""
        return np.asarray(np.maximum(low - short * fixed, 0))

    return lowered(bisect_left(range(low.max()), True, key=lambda short: lowered(short).sum() <= heads)), high


def check_skills(depot: Depot, high: Ints) -> None:
    """Raise if there are plainly too few stewards, or seats, for a required skill."""
    teams = int(np.count_nonzero(high))
    for rule in depot.rules_in_force:
        if rule.kind != "require" or not rule.count or not teams:
            continue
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
                    "A team of {size} cannot hold {needed} stewards with {skill}. "
                    "Require fewer, or make the team larger.",
                    size=smallest,
                    needed=rule.count,
                    skill=rule.who,
                ),
                (rule,),
            )
