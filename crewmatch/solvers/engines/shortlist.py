"""Picking the few pairs that a good plan is likely to use, for an engine to start from."""

from collections.abc import Sequence

import numpy as np

from crewmatch.model.arrays import Floats, Mask
from crewmatch.solvers.seating import Aim


def lowest_in_rows(values: Floats, count: int) -> Mask:
    """Mark the `count` lowest finite values of each row."""
    count = min(count, values.shape[1])
    marked = np.zeros(values.shape, dtype=bool)
    np.put_along_axis(marked, np.argpartition(values, count - 1, axis=1)[:, :count], True, axis=1)
    return marked & np.isfinite(values)


def promising(aims: Sequence[Aim], allowed: Mask, count: int) -> Mask:
    """About `count` pairs for each row that are cheap for the two people in them, and all the reserve.

    Aims that count people, as moves and wishes do, add the pairs that they favour where those are few.
    """
    cost = next((aim.cost for aim in aims if not aim.counts_people), aims[-1].cost)
    # Taking out each person's mean stops everyone from picking the same few favourites.
    relative = cost.astype(np.float32)
    relative -= relative.mean(axis=0)
    relative -= relative.mean(axis=1, keepdims=True)
    relative += np.random.default_rng(0).random(cost.shape, dtype=np.float32) * relative[::7].std() / 4
    relative[~allowed] = np.inf
    rows, columns = cost.shape
    pairs = lowest_in_rows(relative, count)
    pairs |= lowest_in_rows(np.ascontiguousarray(relative.T), count * -(-rows // columns)).T
    pairs[:, -1] = allowed[:, -1]
    for aim in aims:
        if aim.counts_people:
            favoured = aim.cost < aim.cost.max(axis=1, keepdims=True)
            favoured = allowed & (favoured if aim.wanted is None else favoured | aim.wanted)
            if np.count_nonzero(favoured) <= 2 * count * rows:
                pairs |= favoured
    return pairs
