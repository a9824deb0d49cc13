"""Django's admin site, with pages, home panels and banners that any app's admin module can add."""

from collections.abc import Callable, Collection, Iterator
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import admin
from django.contrib.auth.views import PasswordChangeView
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.urls import path as route
from django.urls import reverse
from django.utils.text import capfirst

from departments.roles import ANY_ROLE
from departments.sign_in.forms import SignInForm
from departments.sign_in.passwords import OwnPasswordForm
from departments.site.guards import guarded
from departments.site.navigation import Link, Page, menu
from departments.site.scope import departments_of

# A panel or banner gives a template and its context, or None when it has nothing to say.
Fragment = Callable[[HttpRequest], tuple[str, dict[str, Any]] | None]


class RuncardsSite(admin.AdminSite):
    """The admin site, with a menu by task in place of Django's lists by app."""

    site_header = site_title = "Runcards"
    index_title = "Home"
    site_url = None
    login_form = SignInForm
    login_template = "admin/sign_in.html"

    def __init__(self, name: str = "admin") -> None:
        super().__init__(name)
        self.pages: list[Page] = []
        self.panels: list[tuple[int, Fragment]] = []
        self.banners: list[tuple[int, Fragment]] = []

    def add_page(
        self,
        path: str,
        view: Callable[..., HttpResponseBase],
        *,
        name: str,
        title: str = "",
        nav_section: str | None = None,
        nav_order: int = 100,
        roles: Collection[str] = ANY_ROLE,
        cacheable: bool = False,
    ) -> None:
        """Serve `view` as `admin:<name>` to whoever holds one of `roles` anywhere. It must scope its own rows.

        Browsers are told not to keep the reply, unless it is `cacheable`.
        """
        self.pages.append(
            Page(
                path=path,
                view=view,
                name=name,
                title=title,
                nav_section=nav_section,
                nav_order=nav_order,
                roles=roles,
                cacheable=cacheable,
            )
        )

    def add_panel(self, panel: Fragment, *, order: int = 100) -> None:
        """Show a panel on the home page. Its template is one or more `<section class="panel">`."""
        self.panels.append((order, panel))

    def add_banner(self, banner: Fragment, *, order: int = 100) -> None:
        """Show a banner above every page. Its template is one or more `<p class="notice">`."""
        self.banners.append((order, banner))

    def render(self, request: HttpRequest, template: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
        """Render a page with the site's header, menu and banners."""
        request.current_app = self.name
        return TemplateResponse(request, template, {**self.each_context(request), **context}, status=status)

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return super().login(
            request, {"has_single_sign_on": bool(settings.RUNCARDS_OIDC_ISSUER), **(extra_context or {})}
        )

    def password_change(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        request.current_app = self.name
        context = {**self.each_context(request), **(extra_context or {})}
        done = reverse("admin:password_change_done")
        return PasswordChangeView.as_view(form_class=OwnPasswordForm, success_url=done, extra_context=context)(request)

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        return super().admin_view(guarded(view), cacheable)

    def get_urls(self) -> list[Any]:
        pages = [
            route(page.path, self.admin_view(_require_roles(page), page.cacheable), name=page.name)
            for page in self.pages
        ]
        return [*pages, *super().get_urls()]

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context = super().each_context(request)
        if context["has_permission"]:
            context["menu"] = menu(self._links(request, context["available_apps"]), request.path)
            context["banners"] = _render_fragments(request, self.banners)
            context["my_departments"] = departments_of(request)
        return context

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> TemplateResponse:
        return super().index(request, {"panels": _render_fragments(request, self.panels), **(extra_context or {})})

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return redirect("admin:index")

    def _links(self, request: HttpRequest, apps: list[dict[str, Any]]) -> Iterator[Link]:
        """Yield a menu link for each model list and page that the user may open."""
        for entry in (entry for app in apps for entry in app["models"] if entry["admin_url"]):
            model_admin = self.get_model_admin(entry["model"])
            if section := getattr(model_admin, "nav_section", None):
                title = getattr(model_admin, "nav_title", "") or capfirst(entry["name"])
                yield Link(section, getattr(model_admin, "nav_order", 100), title, entry["admin_url"])
        for page in self.pages:
            if page.nav_section and departments_of(request, page.roles):
                yield Link(page.nav_section, page.nav_order, page.title, reverse(f"admin:{page.name}"))


def _require_roles(page: Page) -> Callable[..., HttpResponseBase]:
    """Return the page's view, wrapped to refuse anyone who holds none of its roles."""

    @wraps(page.view)
    def view(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not (request.user.is_superuser or departments_of(request, page.roles)):
            raise PermissionDenied
        return page.view(request, *args, **kwargs)

    return view


def _render_fragments(request: HttpRequest, fragments: list[tuple[int, Fragment]]) -> list[str]:
    """Return the HTML of each panel or banner that has something to show, in order."""
    shown = (fragment(request) for _, fragment in sorted(fragments, key=lambda entry: entry[0]))
    return [render_to_string(*found, request=request) for found in shown if found]
