"""Fill-ins and move-ups."""

from django.utils import timezone
from django_filters import FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import Switch, Text
from common.api.filters import TrueOrFalse
from departments.api.views import DepartmentView, NumberedRecords
from incidents.fill_ins import depleted_since, open_fill_in, report_fill_in
from incidents.models import FillIn
from incidents.move_ups import cover_now
from incidents.resolving.resolve import read_dispatch_state


class FillInSerializer(serializers.ModelSerializer):
    cad_id = serializers.CharField(source="incident.cad_id", allow_null=True)

    class Meta:
        model = FillIn
        fields = ["id", "cad_id", "asks_for", "reason", "requested_at", "requested_by", "status", "ended_at"]


class FillInReport(Body):
    status = Text(max_length=500, required=False, help_text="How far the fill has got. Command is told.")
    ended = Switch(required=False)


class FillInFilters(FilterSet):
    open = TrueOrFalse("ended_at", "isnull")


@extend_schema(tags=["Incidents"])
class FillIns(NumberedRecords):
    """Requests that neighbours fill the stations, newest first."""

    queryset = FillIn.objects.select_related("incident")
    serializer_class = FillInSerializer
    filterset_class = FillInFilters

    @extend_schema(summary="Report on a fill-in", request=FillInReport)
    def partial_update(self, request: Request, **kwargs: str) -> Response:
        fill_in = self.get_object()
        values, _ = FillInReport.read(request.data)
        status, ended = values.get("status", ""), values.get("ended", False)
        report_fill_in(fill_in=fill_in, status=status, ended=ended, actor=self.actor, now=timezone.now())
        return Response(FillInSerializer(fill_in).data)


class MoveUpSerializer(serializers.Serializer):
    unit = serializers.CharField()
    from_station = serializers.CharField()
    to_station = serializers.CharField()
    eta_seconds = serializers.IntegerField(allow_null=True)
    reason = serializers.CharField()


class CoverSerializer(serializers.Serializer):
    available = serializers.ListField(child=serializers.CharField(), help_text="Covering units that can all go.")
    empty = serializers.ListField(child=serializers.CharField(), help_text="Stations whose first-due area has none.")
    move_ups = MoveUpSerializer(many=True, help_text="Suggestions. Nothing moves until the dispatcher moves it.")
    held_back = serializers.CharField(help_text="Why an empty area gets no move-up.")
    depleted_since = serializers.DateTimeField(allow_null=True)
    fill_in = FillInSerializer(allow_null=True)

    class Meta:
        ref_name = "DistrictCover"


class CoverageView(DepartmentView):
    @extend_schema(summary="See what is covered, and who should move up", tags=["Incidents"], responses=CoverSerializer)
    def get(self, request: Request, slug: str) -> Response:
        now = timezone.now()
        state = read_dispatch_state(self.department, now)
        cover = cover_now(self.department, state, now)
        data = {name: getattr(cover, name) for name in ("available", "empty", "move_ups", "held_back")}
        data |= {"depleted_since": depleted_since(self.department, state), "fill_in": open_fill_in(self.department)}
        return Response(CoverSerializer(data).data)
