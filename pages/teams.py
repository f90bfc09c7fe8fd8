from crewmatch.ui import results
from crewmatch.ui.board import page as board
from crewmatch.ui.navigation import enter
from crewmatch.ui.panels import teams

desk = enter()
shown = results.title_with_plan(desk, "Teams")
board.show(desk, shown)
if not results.ranks_hidden():
    teams.checks(shown.plan)
