"""The OpenAPI schema and the page that shows it. Neither needs a key, and neither holds any department's data."""

from functools import cache
from typing import Any

from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer
from rest_framework.renderers import JSONRenderer, TemplateHTMLRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView


class Schema(APIView):
    """Serves the OpenAPI schema."""

    authentication_classes = ()
    permission_classes = ()
    renderer_classes = (JSONRenderer, OpenApiJsonRenderer)
    schema = None

    def get(self, request: Request) -> Response:
        return Response(_generate_schema())


class Docs(APIView):
    """Serves the page that shows the schema."""

    authentication_classes = ()
    permission_classes = ()
    renderer_classes = (TemplateHTMLRenderer,)
    schema = None

    def get(self, request: Request) -> Response:
        return Response({}, template_name="api/docs.html")


@cache
def _generate_schema() -> dict[str, Any]:
    # Once for each process: it is slow to make, and anyone may ask for it.
    return SchemaGenerator().get_schema(public=True)
