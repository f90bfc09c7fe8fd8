from functools import partial

from crewmatch.ui import results, widgets
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import satisfaction

desk = enter()
plan = results.title_with_plan(desk, "Satisfaction").plan
views = {
    "Whole depot": satisfaction.whole_depot,
    "With names": satisfaction.by_team,
    "Every pair": satisfaction.every_pair,
    "1st, 2nd, 3rd choices": satisfaction.choices,
    "Who did worst": satisfaction.worst_off,
}
widgets.tabs("satisfaction", {title: partial(satisfaction.unless_hidden, view, plan) for title, view in views.items()})
