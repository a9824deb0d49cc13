from django.urls import path

from incidents.api.reports import ManyUnitsView, UnitPositionView, UnitStatusView
from incidents.api.resolve import ResolveView

urlpatterns = [
    path("resolve/", ResolveView.as_view(), name="resolve"),
    path("units/status/", ManyUnitsView.as_view(), name="units-status"),
    path("units/<str:unit>/status/", UnitStatusView.as_view(), name="unit-status"),
    path("units/<str:unit>/position/", UnitPositionView.as_view(), name="unit-position"),
]
