"""The routes for dispatch, under a department's prefix."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from incidents.api import actions
from incidents.api.closures import Closures
from incidents.api.coverage import CoverageView, FillIns
from incidents.api.incidents import Incidents
from incidents.api.modes import Modes
from incidents.api.notifications import Notifications
from incidents.api.records import Decisions
from incidents.api.reports import ManyUnitsView, UnitPositionView, UnitStatusView
from incidents.api.resolve import ResolveView

STEPS = {
    "alarms": actions.AlarmsView,
    "requests": actions.RequestsView,
    "fill": actions.FillView,
    "self-assignments": actions.SelfAssignmentsView,
    "diversions": actions.DiversionsView,
    "deviations": actions.DeviationsView,
    "reduction": actions.ReductionView,
    "extras": actions.ExtrasView,
    "fill-in": actions.AskFillInView,
    "close": actions.CloseView,
}

router = SimpleRouter()
router.register("incidents", Incidents, "incident")
router.register("decisions", Decisions, "decision")
router.register("notifications", Notifications, "notification")
router.register("modes", Modes, "mode")
router.register("closures", Closures, "closure")
router.register("fill-ins", FillIns, "fill-in")

urlpatterns = [
    path("resolve/", ResolveView.as_view(), name="resolve"),
    path("units/status/", ManyUnitsView.as_view(), name="units-status"),
    path("units/<str:unit>/status/", UnitStatusView.as_view(), name="unit-status"),
    path("units/<str:unit>/position/", UnitPositionView.as_view(), name="unit-position"),
    *(path(f"incidents/<str:cad_id>/{name}/", view.as_view(), name=f"incident-{name}") for name, view in STEPS.items()),
    path("incidents/<str:cad_id>/alarms/cancel/", actions.CancelAlarmView.as_view(), name="incident-alarms-cancel"),
    path("coverage/", CoverageView.as_view(), name="coverage"),
    *router.urls,
]
