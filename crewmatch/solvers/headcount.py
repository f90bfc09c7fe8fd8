"""Works out each team's smallest and largest size from who is present."""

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
