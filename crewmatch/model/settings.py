"""The settings of a solve: the method, the balance between the sides, and the search's parameters."""

from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

from crewmatch.languages import tr, tr_lazy
from crewmatch.model import words
from crewmatch.model.errors import InputError

Start = Literal["greedy", "random"]
STARTS: tuple[Start, ...] = get_args(Start)
# What a search keeps low: the rank total, or first the number of people without a wish and then the rank total.
AimName = Literal["total", "wishes"]
AIMS: tuple[AimName, ...] = get_args(AimName)

_ROUNDING = 1e-6  # by which a weight such as 0.07 may miss a whole percentage in binary

# The lowest and highest value of each numeric setting.
LIMITS: dict[str, tuple[float, float]] = {
    "chief_weight": (0, 1),
    "top": (1, 1_000_000),
    "population": (2, 2_000),
    "crossover": (0, 1),
    "mutation": (0, 1),
    "generations": (1, 20_000),
    "seed": (0, 2**32 - 1),
    "time_limit": (0.001, 86_400),
}
# What a sentence calls each.
SETTING_NAMES = {
    "chief_weight": tr_lazy("chief weight"),
    "top": tr_lazy("top"),
    "population": tr_lazy("population"),
    "crossover": tr_lazy("crossover"),
    "mutation": tr_lazy("mutation"),
    "generations": tr_lazy("generations"),
    "seed": tr_lazy("seed"),
    "time_limit": tr_lazy("time limit"),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The method and its parameters. The defaults for the genetic algorithms are the paper's Table 6."""

    method: str = "best"
    chief_weight: float = 0.5
    top: int = 5  # how many of a person's first choices count as wishes
    population: int = 80
    crossover: float = 0.99
    mutation: float = 0.01
    generations: int = 200
    start: Start = "greedy"
    seed: int = 0
    time_limit: float = 60.0
    aim: AimName = "total"  # of the method `ga`. Every other method has an aim of its own

    def __post_init__(self) -> None:
        for name, (low, high) in LIMITS.items():
            if not low <= getattr(self, name) <= high:
                raise InputError(
                    tr(
                        "The {setting} must be from {low} to {high}, not {value}.",
                        setting=SETTING_NAMES[name],
                        low=words.figure(low),
                        high=words.figure(high),
                        value=getattr(self, name),
                    )
                )
        for name in ("top", "population", "generations", "seed"):
            if not isinstance(getattr(self, name), Integral):
                raise InputError(
                    tr(
                        "The {setting} must be a whole number, not {value}.",
                        setting=SETTING_NAMES[name],
                        value=getattr(self, name),
                    )
                )
        if abs(self.chief_weight * 100 - self.percent) > _ROUNDING:
            raise InputError(tr("The chief weight goes in steps of 0.01. Use {weight}.", weight=self.percent / 100))
        if self.start not in STARTS:
            raise InputError(tr("The start must be 'greedy' or 'random', not '{start}'.", start=self.start))
        if self.aim not in AIMS:
            raise InputError(tr("The aim must be 'total' or 'wishes', not '{aim}'.", aim=self.aim))

    @property
    def percent(self) -> int:
        """The chief weight in hundredths, which keeps every cost a whole number."""
        return round(self.chief_weight * 100)


def equal_say(chiefs: int, stewards: int) -> float:
    """Return the chief weight at which going from first to last choice costs a chief as much as a steward."""
    if chiefs == stewards:
        return 0.5
    return min(max(round(100 * (chiefs - 1) / (chiefs + stewards - 2)), 1), 99) / 100


PRESETS = {"table-6": Settings(), "table-9": Settings(crossover=0.65, mutation=0.05, generations=100)}
PRESET_FIELDS = ("population", "crossover", "mutation", "generations")
GA_FIELDS = (*PRESET_FIELDS, "start", "seed")
