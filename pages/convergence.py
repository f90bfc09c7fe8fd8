"""The Convergence page: the genetic algorithms' runs, and what each parameter does."""

from crewmatch.languages import tr
from crewmatch.ui import result_pages, widgets
from crewmatch.ui.navigation import begin_page
from crewmatch.ui.panels import convergence
from crewmatch.ui.widgets import Tab

session = begin_page()
plan = result_pages.title_with_plan(session, tr("Convergence")).plan
widgets.tabs(
    "convergence",
    Tab("runs", tr("Runs"), lambda: convergence.runs_tab(session, plan)),
    Tab("sweep", tr("What does a parameter do?"), lambda: convergence.sweep_tab(session)),
)
