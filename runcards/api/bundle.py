"""The route that serves the offline bundle."""

import hashlib

from django.http import HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.cache import get_conditional_response
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.request import Request

from common.api.paging import is_count
from common.errors import Conflict, Missing
from departments.api.views import DepartmentView
from runcards.exports.bundle import current_revisions, write_bundle
from runcards.models import Revision


class BundleView(DepartmentView):
    def parameters(self) -> set[str]:
        return {"revision"}

    @extend_schema(
        operation_id="bundle",
        summary="Fetch all that is needed to answer calls offline",
        tags=["Policy"],
        parameters=[
            OpenApiParameter("revision", int, description="One approved revision, in place of the current ones."),
            OpenApiParameter("If-None-Match", str, OpenApiParameter.HEADER, description="The last answer's ETag."),
        ],
        responses={200: {"type": "object"}, 304: OpenApiResponse(description="It has not changed.")},
    )
    def get(self, request: Request, slug: str) -> HttpResponseBase:
        """The revision in force, those scheduled, their maps and the fleet, for `runcards resolve --bundle FILE`."""
        if number := request.query_params.get("revision"):
            approved = Revision.objects.approved(self.department)
            revisions = list(approved.filter(number=int(number))) if is_count(number) else []
            if not revisions:
                raise Missing(f"{self.department} has no such approved revision.")
        elif not (revisions := current_revisions(self.department, timezone.now())):
            raise Conflict(f"{self.department} has no signed revision.", code="no_revision_in_force")
        content = write_bundle(self.department, revisions)
        etag = f'"{hashlib.sha256(content).hexdigest()}"'
        response = HttpResponse(
            content, "application/json", headers={"ETag": etag, "Cache-Control": "private, no-cache"}
        )
        if "HTTP_IF_NONE_MATCH" not in request.META:
            return response
        return get_conditional_response(request, etag, response=response) or response
