from crewmatch.ui import results
from crewmatch.ui.board import page as board
from crewmatch.ui.navigation import enter

desk = enter()
board.show(desk, results.title_with_plan(desk, "Teams", shows_draft=True))
