"""The Satisfaction page: charts how well a plan meets each person's choices."""

from functools import partial

from crewmatch.languages import tr
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import satisfaction
from crewmatch.ui.widgets import Tab

session = begin_page()
plan = result_pages.title_with_plan(session, tr("Satisfaction")).plan
widgets.tabs(
    "satisfaction",
    Tab("overview", tr("Whole depot"), partial(satisfaction.overview_tab, session, plan)),
    Tab("pairs", tr("Every pair"), partial(satisfaction.every_pair_tab, plan)),
    Tab("choices", tr("Who got which choice"), partial(satisfaction.choices_tab, plan)),
)
