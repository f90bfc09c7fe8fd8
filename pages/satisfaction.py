"""The Satisfaction page: charts how well a plan meets each person's choices."""

from functools import partial

from crewmatch.ui import result_pages, widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import satisfaction
from crewmatch.ui.widgets import Tab

session = begin_page()
plan = result_pages.title_with_plan(session, "Satisfaction").plan
widgets.tabs(
    "satisfaction",
    Tab("overview", "Whole depot", partial(satisfaction.unless_hidden, satisfaction.overview_tab, plan)),
    Tab("teams", "With names", partial(satisfaction.unless_hidden, satisfaction.named_teams_tab, plan)),
    Tab("pairs", "Every pair", partial(satisfaction.unless_hidden, satisfaction.every_pair_tab, plan)),
    Tab("choices", "1st, 2nd, 3rd choices", partial(satisfaction.unless_hidden, satisfaction.choices_tab, plan)),
    Tab("worst", "Who did worst", partial(satisfaction.unless_hidden, satisfaction.worst_off_tab, plan)),
)
