"""The policy routes under each department's API root."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from runcards.api import bundle, revisions, views

router = SimpleRouter()
router.register("call-types", views.CallTypes, "call-type")
router.register("classes", views.Classes, "class")
router.register("sites", views.Sites, "site")
router.register("zones", views.Zones, "zone")
router.register("station-turnouts", views.StationTurnouts, "station-turnout")
router.register("agency-turnouts", views.AgencyTurnouts, "agency-turnout")
router.register("revisions", revisions.Revisions, "revision")

urlpatterns = [path("bundle/", bundle.BundleView.as_view(), name="bundle"), *router.urls]
