from django.urls import URLPattern
from rest_framework.routers import SimpleRouter

router = SimpleRouter()

routes: list[URLPattern] = []

urlpatterns = [*routes, *router.urls]
