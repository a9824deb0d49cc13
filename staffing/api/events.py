"""The route for the staffing log."""

from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers

from common.api.filters import OneOf, Search
from departments.api.views import Listing
from staffing.models import StaffingEvent


class StaffingEventSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text=f"One of: {', '.join(StaffingEvent.Kind.values)}.")
    station = serializers.CharField(source="station.number", allow_null=True)

    class Meta:
        model = StaffingEvent
        fields = ["id", "kind", "at", "recorded_at", "station", "by", "text"]
        extra_kwargs = {"at": {"help_text": "When it happened, which after an outage is before `recorded_at`."}}


class StaffingEventFilters(FilterSet):
    kind = OneOf(choices=StaffingEvent.Kind.choices)
    station = CharFilter("station__number", "iexact", help_text="A station's number.")
    search = Search("text", help_text="Part of the text.")


@extend_schema(summary="Read the staffing log", tags=["Staffing"])
class StaffingEvents(Listing):
    """What ended, shift changes and shortages, newest first."""

    queryset = StaffingEvent.objects.select_related("station")
    serializer_class = StaffingEventSerializer
    filterset_class = StaffingEventFilters
