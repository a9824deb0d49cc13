"""The staffing pages. Importing a module registers them."""

from staffing.admin import board, events, orders, reports, roster, station_form

__all__ = ["board", "events", "orders", "reports", "roster", "station_form"]
