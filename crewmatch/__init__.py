"""CrewMatch forms cabin crews from both sides' preferences.

The names in `__all__` are the public API, described in docs/api.md. Every submodule is internal.
"""

from crewmatch.api import solve
from crewmatch.examples import random_depot
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size

__all__ = ["Depot", "InputError", "NoPlanError", "Plan", "Rule", "Settings", "Size", "random_depot", "solve"]
