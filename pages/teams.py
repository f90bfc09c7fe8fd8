"""The Teams page: shows a plan's teams on a board, where they can be changed by hand."""

from crewmatch.languages import tr
from crewmatch.ui import result_pages
from crewmatch.ui.board import page as board
from crewmatch.ui.navigation import begin_page

session = begin_page()
board.show(session, result_pages.title_with_plan(session, tr("Teams"), shows_draft=True))
