"""The fleet's routes, under /departments/{slug}/."""

from rest_framework.routers import SimpleRouter

from apparatus.api import views

router = SimpleRouter()
router.register("units", views.Units, "unit")
router.register("types", views.Types, "type")
router.register("groups", views.Groups, "group")
router.register("equipment", views.EquipmentItems, "equipment")
router.register("agencies", views.Agencies, "agency")

urlpatterns = router.urls
