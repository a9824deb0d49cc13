"""The staffing board, and its line on the home page."""

from departments.admin.base import site
from staffing.admin.board.home import staffing_panel
from staffing.admin.board.views import TITLE, board, board_now, boards, order

site.add_page("staffing-board/", boards, name="staffing_boards", title=TITLE, nav_section="Staffing", nav_order=1)
site.add_page("staffing-board/<slug:slug>/", board, name="staffing_board")
site.add_page("staffing-board/<slug:slug>/now/", board_now, name="staffing_board_now")
site.add_page("staffing-board/<slug:slug>/order/", order, name="staffing_board_order")
site.add_panel(staffing_panel, order=20)
