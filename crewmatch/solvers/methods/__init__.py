"""What a user can choose: a module for each method, listed in `catalogue` and run by `running`."""

from crewmatch.solvers.methods.catalogue import METHODS, unavailable
from crewmatch.solvers.methods.fair import WISHES_INSTEAD
from crewmatch.solvers.methods.running import run

__all__ = ["METHODS", "WISHES_INSTEAD", "run", "unavailable"]
