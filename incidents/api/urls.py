from django.urls import path

from incidents.api.incidents import AlarmsView, CloseView, IncidentsView
from incidents.api.reports import ManyUnitsView, UnitPositionView, UnitStatusView
from incidents.api.resolve import ResolveView

urlpatterns = [
    path("resolve/", ResolveView.as_view(), name="resolve"),
    path("incidents/", IncidentsView.as_view(), name="incidents"),
    path("incidents/<str:cad_id>/alarms/", AlarmsView.as_view(), name="incident-alarms"),
    path("incidents/<str:cad_id>/close/", CloseView.as_view(), name="incident-close"),
    path("units/status/", ManyUnitsView.as_view(), name="units-status"),
    path("units/<str:unit>/status/", UnitStatusView.as_view(), name="unit-status"),
    path("units/<str:unit>/position/", UnitPositionView.as_view(), name="unit-position"),
]
