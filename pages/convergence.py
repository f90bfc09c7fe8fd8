from crewmatch.ui import results, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import convergence

desk = enter()
plan = results.title_with_plan(desk, "Convergence").plan
widgets.tabs(
    "convergence",
    {"Runs": lambda: convergence.runs(desk, plan), "What does a parameter do?": lambda: convergence.sweep(desk)},
)
