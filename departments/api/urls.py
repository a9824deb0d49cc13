"""The routes for stations and the audit trail, under /departments/{slug}/."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from departments.api.stations import Stations
from departments.api.trail import AuditTrail

router = SimpleRouter()
router.register("stations", Stations, "station")

urlpatterns = [path("audit/", AuditTrail.as_view(), name="audit"), *router.urls]
