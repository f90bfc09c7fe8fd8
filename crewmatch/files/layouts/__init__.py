"""A layout is a function from a `Frame` to a `Table`, or to None if the sheet is not laid out that way."""

from collections.abc import Callable

from crewmatch.files.layouts.grid import grid
from crewmatch.files.layouts.lists import names_across, names_down, names_in_one_cell
from crewmatch.files.layouts.pairs import row_per_pair
from crewmatch.files.table import Frame, Table

Layout = Callable[[Frame], Table | None]

# The layout that finds the most of the other side's people wins, and of equals the earlier.
LAYOUTS: tuple[Layout, ...] = (row_per_pair, grid, names_in_one_cell, names_across)
# Those that are also tried with the people who answer across the top.
TURNED_LAYOUTS: tuple[Layout, ...] = (grid, names_down)
