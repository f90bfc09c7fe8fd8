"""A baseline to time against: pandas and OR-Tools alone, for clean grids with three stewards to a chief."""

import sys
from typing import Any

import numpy as np
import pandas as pd
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow


def full_graph_optimum(by_chiefs: Any, by_stewards: Any) -> float:
    """Return the lowest objective, by a min-cost flow over every pair."""
    stewards, chiefs = by_stewards.shape
    network = SimpleMinCostFlow()
    network.add_arcs_with_capacity_and_unit_cost(
        np.arange(stewards).repeat(chiefs),
        stewards + np.tile(np.arange(chiefs), stewards),
        np.ones(stewards * chiefs, dtype=np.int64),
        (by_chiefs.T + by_stewards).ravel(),
    )
    network.set_nodes_supplies(np.arange(stewards + chiefs), np.repeat([1, -3], [stewards, chiefs]))
    network.solve()
    return float(network.optimal_cost()) / 2


if __name__ == "__main__":
    print(full_graph_optimum(*(pd.read_csv(path, index_col=0).to_numpy() for path in sys.argv[1:])))
