"""The staffing URLs, under a department's prefix."""

from django.urls import URLPattern, path
from rest_framework.routers import SimpleRouter

from staffing.api.counts import StaffingView, StationStaffingView
from staffing.api.declarations import Declarations, DeclareView
from staffing.api.events import StaffingEvents
from staffing.api.orders import CrewExceptions, RaisedMinimums, UnitOrders
from staffing.api.roster import urls as roster_urls

router = SimpleRouter()
router.register("staffing/declarations", Declarations, basename="declaration")
router.register("staffing/orders", UnitOrders, basename="unit-order")
router.register("staffing/minimums", RaisedMinimums, basename="raised-minimum")
router.register("staffing/exceptions", CrewExceptions, basename="crew-exception")
router.register("staffing/events", StaffingEvents, basename="staffing-event")

routes: list[URLPattern] = [
    path("staffing/", StaffingView.as_view(), name="staffing"),
    path("stations/<str:number>/staffing/", StationStaffingView.as_view(), name="station-staffing"),
    path("stations/<str:number>/declarations/", DeclareView.as_view(), name="station-declarations"),
]

urlpatterns = [*routes, *router.urls, *roster_urls.urlpatterns]
