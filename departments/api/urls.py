from rest_framework.routers import SimpleRouter

from departments.api.stations import Stations

router = SimpleRouter()
router.register("stations", Stations, "station")

urlpatterns = router.urls
