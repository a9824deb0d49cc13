"""`POST resolve/`: what to send to a call."""

from time import perf_counter

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from pydantic_core import to_json
from rest_framework.request import Request

from departments.api.views import DepartmentView
from incidents import metrics
from incidents.api.answer_schema import ResolvedSerializer
from incidents.api.examples import RESOLVE_EXAMPLES
from incidents.resolving.calls import CallRequest
from incidents.resolving.standby import resolve_with_fallback


class ResolveView(DepartmentView):
    writes_nothing = works_without_database = True

    @extend_schema(
        operation_id="resolve",
        summary="Ask what to send",
        tags=["Dispatch"],
        request=CallRequest,
        responses=ResolvedSerializer,
        examples=RESOLVE_EXAMPLES,
    )
    def post(self, request: Request, slug: str) -> HttpResponse:
        """The card for a call, the units to send, and why. It writes nothing, so a read-only key may call it.

        An unknown call type is a 400 with `suggestions`. Any other unknown name is answered, with a warning.
        A time at which no revision is in force is a 409. While the database is away the answer is marked `degraded`.
        """
        started = perf_counter()
        answer = resolve_with_fallback(self.department, self.current, request.data, now=timezone.now())
        metrics.resolved(perf_counter() - started, self.department.slug, answer)
        # The answer is plain data, and this writes it in a fifth of the time that a Response takes.
        return HttpResponse(to_json(answer), "application/json")
