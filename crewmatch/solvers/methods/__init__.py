"""The solving methods that a user can choose: a module for each, listed in `catalogue` and run by `running`."""

from crewmatch.solvers.methods.catalogue import METHODS, unavailable
from crewmatch.solvers.methods.running import SearchFellShortError, run

__all__ = ["METHODS", "SearchFellShortError", "run", "unavailable"]
