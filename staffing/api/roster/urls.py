"""The roster's URLs, under a department's prefix."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from staffing.api.roster import absences, assignments, personnel

router = SimpleRouter()
router.register("personnel", personnel.Personnel, "member")
router.register("qualifications", personnel.Qualifications, "qualification")
router.register("shifts", personnel.Shifts, "shift")
router.register("riding-assignments", assignments.RidingAssignments, "riding-assignment")
router.register("leave", absences.Leaves, "leave")
router.register("details", absences.Details, "detail")

urlpatterns = [path("roster/", assignments.RosterView.as_view(), name="roster"), *router.urls]
