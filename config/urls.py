"""The root URLs: the API, signing in and the admin."""

from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.generic import RedirectView

from common.api import fallbacks
from common.api.docs import Docs, Schema
from departments.api.views import Ping
from departments.sign_in import passwords
from departments.sign_in import views as single_sign_on

department_routes = [
    path("", include("incidents.api.urls")),
    path("", include("staffing.api.urls")),
    path("", include("runcards.api.urls")),
    path("", include("apparatus.api.urls")),
    path("", include("departments.api.urls")),
]

api_routes: list[URLPattern | URLResolver] = [
    path("departments/<str:slug>/", include(department_routes)),
    path("ping/", Ping.as_view(), name="ping"),
    path("schema/", Schema.as_view(), name="schema"),
    path("docs/", Docs.as_view(), name="docs"),
]

urlpatterns = [
    path("api/v1/", include((api_routes, "api"))),
    re_path(r"^api(?:/|$)", fallbacks.unknown_route),
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("sso/", single_sign_on.start, name="oidc_authentication_init"),
    path("sso/callback/", single_sign_on.finish, name="oidc_authentication_callback"),
    path("password/forgot/", passwords.forgot_password, name="forgot_password"),
    path("password/choose/", passwords.choose_password, name="choose_password"),
    path("admin/", admin.site.urls),
]

handler400 = fallbacks.bad_request
handler500 = fallbacks.server_error
