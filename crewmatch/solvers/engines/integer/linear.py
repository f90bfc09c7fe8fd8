"""What both relaxations share: a linear programme in HiGHS that gains variables, and a bound safe from rounding."""

from typing import Any

import highspy
import numpy as np

from crewmatch.model.arrays import Floats, Ints

NOISE = 1e-6  # smaller amounts in HiGHS's solution are rounding
NOT_WORTH_A_ROUND = 0.01  # of a rise in the bound, as costs are whole
_RELATIVE_NOISE = 1e-12  # likewise rounding, as a share of the terms that were added up
Status = highspy.HighsModelStatus


def new_model(low: Floats, high: Floats) -> Any:
    """Return a HiGHS model with a row for each of these limits, and no variables yet."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]  # its stubs lack several methods
    highs.silent()
    # Presolve would throw away the basis that each round starts from, and the proof of infeasibility.
    highs.setOptionValue("presolve", "off")
    none = np.zeros(0, dtype=np.int32)
    highs.addRows(len(low), low, high, 0, none, none, np.zeros(0))
    return highs


def add_variables(highs: Any, costs: Floats | Ints, variables: Ints, rows: Ints, weights: Floats | Ints) -> None:
    """Add a variable from 0 up for each cost. The other three arrays have an entry for each term of the matrix."""
    order, count = np.argsort(variables, kind="stable"), len(costs)
    starts = np.searchsorted(variables[order], np.arange(count)).astype(np.int32)
    terms = rows[order].astype(np.int32), weights[order].astype(float)
    highs.addCols(count, costs.astype(float), np.zeros(count), np.full(count, np.inf), len(rows), starts, *terms)


def rounding(magnitude: float) -> float:
    """Return how much to take off a bound to keep it true, given the sum of its terms' sizes."""
    return _RELATIVE_NOISE * magnitude + NOISE
