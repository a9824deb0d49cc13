"""The views that every app's routes are built from."""

from typing import Any, ClassVar

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.actors import Actor
from common.api.errors import quoted
from common.api.filters import check_parameters
from common.api.parsing import NOT_TEXT, ChunkedRequest
from common.database.outages import DatabaseAway
from common.errors import Missing
from departments.changes import DepartmentCache
from departments.models import ApiKey, Department


class Ping(APIView):
    authentication_classes = ()
    permission_classes = ()

    @extend_schema(summary="Check that the server is up", tags=["Server"], responses={200: {"type": "object"}})
    def get(self, request: Request) -> Response:
        """Needs no key, and does not touch the database."""
        return Response({})


class DepartmentView(APIView):
    """A route under /departments/{slug}/. Times are read and shown in the department's zone."""

    # True lets a read-only key call it by any method.
    writes_nothing: ClassVar[bool] = False
    # True lets it answer from memory while the database is away.
    works_without_database: ClassVar[bool] = False

    department: Department
    # The department's cache, as of the key's check. None while the database is away.
    current: DepartmentCache | None
    actor: Actor

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        finally:
            timezone.deactivate()

    def initialize_request(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Request:
        return ChunkedRequest(request, self.get_parsers(), self.get_authenticators(), self.get_content_negotiator())

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A short cut for the usual headers, since DRF's negotiation would run on every call.
        if request.META.get("HTTP_ACCEPT", "*/*") in ("*/*", "application/json"):
            renderer = self.get_renderers()[0]
            return renderer, renderer.media_type
        return super().perform_content_negotiation(request, force)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        assert isinstance(request.auth, ApiKey)
        self.department = request.auth.department
        self.actor = request.auth.actor
        self.current = getattr(request, "current", None)
        if self.current is None and not self.works_without_database:
            raise DatabaseAway
        timezone.activate(self.department.tzinfo)
        if NOT_TEXT.search(request.path):
            raise Missing("The path holds a NUL character.")
        if request.META.get("QUERY_STRING"):
            check_parameters(request, self.parameters())

    def parameters(self) -> set[str]:
        """Return the query parameters that the route takes. Any other is refused."""
        return set()


# Comments, not docstrings, on these three: the schema would show a docstring on every route that has none of its own.
class Listing(mixins.ListModelMixin, viewsets.ViewSetMixin, DepartmentView, generics.GenericAPIView):
    # A paged, filtered list of the department's rows. `queryset` must have a total order.
    filterset_class: ClassVar[Any] = None

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        return rows if getattr(self, "swagger_fake_view", False) else self.own(rows)

    def own(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Return the rows that belong to the key's department."""
        return rows.filter(**{rows.model.department_path: self.department})

    def parameters(self) -> set[str]:
        return set() if self.detail else {"page", "page_size", *getattr(self.filterset_class, "base_filters", ())}


class Records(mixins.RetrieveModelMixin, Listing):
    # A list whose rows can also be read one at a time.
    lookup_value_regex = "[^/]+"

    def get_object(self) -> Any:
        rows = self.get_queryset()
        name = self.kwargs[self.lookup_url_kwarg or self.lookup_field]
        if row := self.named(rows, name).first():
            return row
        raise Missing(f"{self.department} has no {rows.model._meta.verbose_name} {quoted(name)}.")

    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        """Return the rows that match the name in the URL, ignoring case."""
        return rows.filter(**{f"{self.lookup_field}__iexact": name})


class NumberedRecords(Records):
    # Records that are looked up by id.
    lookup_field = "id"

    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        return rows.filter(pk=name) if name.isascii() and name.isdigit() and len(name) < 19 else rows.none()
