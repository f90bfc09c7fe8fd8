from crewmatch.ui import results, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import satisfaction

desk = enter()
plan = results.title_with_plan(desk, "Satisfaction").plan
widgets.tabs(
    "satisfaction",
    {
        "Team by team": lambda: satisfaction.by_team(plan),
        "Every pair": lambda: satisfaction.every_pair(plan),
        "1st, 2nd, 3rd choices": lambda: satisfaction.choices(plan),
        "Who did worst": lambda: satisfaction.worst_off(plan),
    },
)
