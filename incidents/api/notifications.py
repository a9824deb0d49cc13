"""Listing and acknowledging notifications."""

from django.utils import timezone
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import Text
from common.api.filters import Search, TrueOrFalse
from departments.api.views import NumberedRecords
from incidents.models import Notification
from incidents.notifications import acknowledge
from runcards.api.warnings import WarningCodes
from runcards.engine.warnings import warnings_json


class NotificationSerializer(serializers.ModelSerializer):
    cad_id = serializers.CharField(source="incident.cad_id", allow_null=True)
    mailed_to = serializers.ListField(child=serializers.CharField(), help_text="Empty if no address is known.")

    class Meta:
        model = Notification
        ref_name = "RecordedNotification"
        fields = ["id", "who", "about", "cad_id", "at", "mailed_to", "acknowledged_at", "acknowledged_by", "officer"]


class AcknowledgedSerializer(NotificationSerializer):
    repeated = serializers.BooleanField(help_text="True if it had been acknowledged already.")
    warnings = serializers.ListField(child=serializers.CharField())
    warning_codes = WarningCodes()

    class Meta:
        model = Notification
        fields = [*NotificationSerializer.Meta.fields, "repeated", "warnings", "warning_codes"]


class AcknowledgeRequest(Body):
    officer = Text(max_length=100, help_text="Who acknowledges it: a name or a radio designation.")


class NotificationFilters(FilterSet):
    waiting = TrueOrFalse("acknowledged_at", "isnull", help_text="True for those not yet acknowledged.")
    cad_id = CharFilter("incident__cad_id", help_text="Those of one incident.")
    search = Search("who", "about", help_text="Part of whom to tell, or of what about.")


@extend_schema(tags=["Incidents"])
class Notifications(NumberedRecords):
    """Whom the policy required to be told, newest first."""

    queryset = Notification.objects.select_related("incident")
    serializer_class = NotificationSerializer
    filterset_class = NotificationFilters

    @extend_schema(summary="Acknowledge a notification", request=AcknowledgeRequest, responses=AcknowledgedSerializer)
    @action(methods=["post"], detail=True)
    def acknowledge(self, request: Request, **kwargs: str) -> Response:
        """The first acknowledgement stands, so a retry changes nothing."""
        notification = self.get_object()
        values, warnings = AcknowledgeRequest.read(request.data)
        is_first = acknowledge(notification=notification, **values, actor=self.actor, now=timezone.now())
        data = NotificationSerializer(notification).data
        return Response({**data, "repeated": not is_first, **warnings_json(warnings)})
