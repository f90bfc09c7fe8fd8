"""Picking the few pairs that a good plan is likely to use, for an engine to start from.

Every mask and table of values here is rows by columns.
"""

import numpy as np

from crewmatch.model.arrays import Floats, Ints, Mask
from crewmatch.solvers.seating import Aim

_SAMPLED = 7  # one row in this many is enough to estimate from
_SHIFT = 37  # between one row's noise and the next's: enough that neighbours have little in common
_TIE_BREAK = 1e-7  # the most noise on a value, too little to reorder any that truly differ


def lowest_in_rows(values: Floats, count: int) -> Mask:
    """Mark about the `count` lowest finite values of each row. They are whole, and ties are drawn by lot."""
    return _mark_lowest(values + _noise(values.shape) / 2, count)


def at_random(allowed: Mask, count: int) -> Mask:
    """Mark about `count` allowed pairs in each row at random, so that a shortlist has room for everyone."""
    choices = np.count_nonzero(allowed, axis=1, keepdims=True).astype(np.float32)
    return allowed & (_noise(allowed.shape) * choices < count)


def lowest_overall(values: Floats, among: Mask, count: int) -> Mask:
    """Mark the `count` lowest values of those `among`. Ties are drawn by lot."""
    candidates = np.flatnonzero(among)
    if len(candidates) > count:
        blurred = values[among] + _noise(among.shape)[among] * _TIE_BREAK
        candidates = candidates[blurred <= np.partition(blurred, count - 1)[count - 1]]
    marked = np.zeros(among.shape, dtype=bool)
    marked.ravel()[candidates] = True
    return marked


def nearly_free(reduced: Ints, allowed: Mask, count: int) -> Mask:
    """Mark the pairs with the lowest reduced costs: about `count` for each row, as judged from a sample."""
    blurred = reduced.astype(np.float32) + _noise(allowed.shape)
    sample = blurred[::_SAMPLED][allowed[::_SAMPLED]]
    last = min(count * len(allowed) // _SAMPLED, len(sample) - 1)
    return allowed & (blurred <= float(np.partition(sample, last)[last]))


def promising(aim: Aim, allowed: Mask, count: int) -> Mask:
    """Mark about `count` pairs for each row that are cheap for the two people in them, and all the reserve."""
    pairs = (
        _promising_by_head_count(aim, allowed, count) if aim.counts_people else _promising_by_cost(aim, allowed, count)
    )
    pairs[:, -1] = allowed[:, -1]
    return pairs


def _promising_by_head_count(aim: Aim, allowed: Mask, count: int) -> Mask:
    """Mark the few pairs that lower a head count, and some of the rest, which are all alike, at random."""
    favoured: Mask = aim.cost < aim.cost.max(axis=1, keepdims=True)
    favoured = allowed & (favoured if aim.wanted is None else favoured | aim.wanted)
    if np.count_nonzero(favoured) > 2 * count * len(allowed):
        favoured = at_random(favoured, count)
    return favoured | at_random(allowed, count // 2)


def _promising_by_cost(aim: Aim, allowed: Mask, count: int) -> Mask:
    """Mark each row's and each column's cheapest pairs, relative to those two people's mean costs."""
    # Taking out each person's mean stops everyone from picking the same few favourites.
    relative = aim.cost.astype(np.float32)
    relative -= relative.mean(axis=0)
    relative -= relative.mean(axis=1, keepdims=True)
    relative += _noise(allowed.shape) * (relative[::_SAMPLED].std() / 4 + 1)
    relative[~allowed] = np.inf
    rows, columns = allowed.shape
    return _mark_lowest(relative, count) | _mark_lowest(relative.T, count * -(-rows // columns)).T


def _mark_lowest(values: Floats, count: int) -> Mask:
    """Mark at least the `count` lowest finite values of each row. Block minima find them quickly."""
    width = values.shape[1]
    block = max(width // (4 * count), 1)
    minima = values[:, : width - width % block].reshape(len(values), -1, block).min(axis=2)
    last = min(count, width) - 1
    limit = np.partition(minima, last, axis=1)[:, last, None]
    return np.asarray(values <= np.minimum(limit, np.finfo(values.dtype).max))


def _noise(shape: tuple[int, ...]) -> Floats:
    """Return an array of noise from 0 to 1 that is the same every time.

    Rows are overlapping windows on one draw, which costs next to nothing.
    """
    rows, columns = shape
    draw = np.random.default_rng(0).random((rows - 1) * _SHIFT + columns, dtype=np.float32)
    return np.lib.stride_tricks.sliding_window_view(draw, columns)[::_SHIFT]
