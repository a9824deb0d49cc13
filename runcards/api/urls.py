from rest_framework.routers import SimpleRouter

from runcards.api import revisions, views

router = SimpleRouter()
router.register("call-types", views.CallTypes, "call-type")
router.register("classes", views.Classes, "class")
router.register("sites", views.Sites, "site")
router.register("zones", views.Zones, "zone")
router.register("revisions", revisions.Revisions, "revision")

urlpatterns = router.urls
