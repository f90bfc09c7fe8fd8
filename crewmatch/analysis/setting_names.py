"""Names the genetic algorithms' settings and their values for the reader."""

from crewmatch.languages import tr, tr_as


def setting_label(name: str) -> str:
    """Return the label of one of the fields of `Settings` that a genetic algorithm uses."""
    return {
        "population": tr("Population"),
        "crossover": tr("Crossover"),
        "mutation": tr("Mutation"),
        "generations": tr("Generations"),
        "start": tr_as("of a genetic algorithm", "Start"),
        "seed": tr("Seed"),
        "time_limit": tr("Time limit"),
    }[name]


def setting_value(name: str, value: object) -> str:
    """Write a value of one such field."""
    if name == "start":
        return tr("greedy") if value == "greedy" else tr("random")
    return str(value)


def setting_with_value(name: str, value: object) -> str:
    """Label a run by one of its settings, such as "mutation 0.05"."""
    return {
        "population": tr("population {value}", value=value),
        "crossover": tr("crossover {value}", value=value),
        "mutation": tr("mutation {value}", value=value),
        "generations": tr("generations {value}", value=value),
        "start": tr("start greedy") if value == "greedy" else tr("start random"),
        "seed": tr("seed {value}", value=value),
    }[name]
