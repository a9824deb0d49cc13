from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from departments.api.views import DepartmentView
from incidents.answers import answer_request
from incidents.api.answer_schema import AnswerSerializer
from incidents.api.examples import RESOLVE_EXAMPLES
from incidents.calls import CallRequest


class ResolveView(DepartmentView):
    writes_nothing = True

    @extend_schema(
        operation_id="resolve",
        summary="Ask what to send",
        tags=["Dispatch"],
        request=CallRequest,
        responses=AnswerSerializer,
        examples=RESOLVE_EXAMPLES,
    )
    def post(self, request: Request, slug: str) -> Response:
        """The card for a call, the units to send, and why. It writes nothing, so a read-only key may call it.

        An unknown call type is a 400 with `suggestions`. Any other unknown name is answered, with a warning.
        A time at which no revision is in force is a 409.
        """
        return Response(answer_request(self.department, request.data, now=timezone.now()))
