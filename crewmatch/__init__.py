"""CrewMatch forms cabin crews from both sides' preferences.

The names in `__all__` are the public API, described in docs/cli-and-api.md. Every submodule is internal.
"""

from crewmatch.api import read_depot, solve
from crewmatch.examples import random_depot
from crewmatch.files.reading import Reading
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError, NoPlanError
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Rule
from crewmatch.model.settings import Settings
from crewmatch.model.sizes import Size

__all__ = [
    "Depot",
    "InputError",
    "NoPlanError",
    "Plan",
    "Reading",
    "Rule",
    "Settings",
    "Size",
    "random_depot",
    "read_depot",
    "solve",
]
