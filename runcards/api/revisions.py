"""The department's approved revisions, and when each is in force."""

from typing import Any

from django.db.models import Case, OuterRef, Prefetch, QuerySet, Subquery, TextChoices, Value, When
from django.utils import timezone
from django_filters import FilterSet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers

from common.api.filters import OneOf, Search
from common.api.paging import is_count
from departments.api.views import Records
from runcards.api.serializers import Names
from runcards.lifecycle.lenders import all_requests
from runcards.models import Revision, Signature


class Standing(TextChoices):
    SCHEDULED = "scheduled"
    IN_FORCE = "in_force"
    SUPERSEDED = "superseded"


class SignatureSerializer(serializers.Serializer):
    name = serializers.CharField()
    roles = Names()
    signed_at = serializers.DateTimeField()
    method = serializers.ChoiceField(Signature.Method.choices, help_text="How the signer proved who they were.")
    warnings = Names(help_text="Who else could have made it, such as an author who set the account's password.")


class AgreementSerializer(serializers.Serializer):
    department = serializers.CharField(source="lender.slug", help_text="The neighbour that shares the units.")
    units = Names(help_text="By the neighbour's codes.")
    name = serializers.CharField(source="outcome.name", help_text="Who accepted for it.")
    roles = Names(source="outcome.roles")
    accepted_at = serializers.DateTimeField(source="outcome.answered_at")


class RevisionSerializer(serializers.ModelSerializer):
    sha256 = serializers.CharField(help_text="Of the signed snapshot.")
    standing = serializers.ChoiceField(Standing.choices)
    effective_at = serializers.DateTimeField()
    superseded_at = serializers.DateTimeField(allow_null=True, help_text="When the next approved revision starts.")
    signatures = serializers.SerializerMethodField(help_text="Those that approved it. An example's first has none.")
    agreements = serializers.SerializerMethodField(help_text="Of the neighbours whose units it newly named.")

    class Meta:
        model = Revision
        fields = [
            "number",
            "sha256",
            "standing",
            "effective_at",
            "superseded_at",
            "summary",
            "signatures",
            "agreements",
        ]

    @extend_schema_field(SignatureSerializer(many=True))
    def get_signatures(self, revision: Revision) -> Any:
        submissions = list(revision.submissions.all())
        return SignatureSerializer(
            submissions[-1].signatures.all() if submissions else [], many=True, context=self.context
        ).data

    @extend_schema_field(AgreementSerializer(many=True))
    def get_agreements(self, revision: Revision) -> Any:
        submissions = list(revision.submissions.all())
        requests = submissions[-1].consent_requests.all() if submissions else []
        return AgreementSerializer([each for each in requests if each.outcome], many=True, context=self.context).data


class RevisionFilters(FilterSet):
    search = Search("summary", help_text="Part of the summary.")
    standing = OneOf(choices=Standing.choices)


@extend_schema(tags=["Policy"])
class Revisions(Records):
    """Approved revisions, the latest to start first. Any other revision is never served."""

    queryset = Revision.objects.annotate(standing=Value("")).prefetch_related(
        "submissions__signatures", Prefetch("submissions__consent_requests", all_requests().defer("lines"))
    )
    serializer_class = RevisionSerializer
    filterset_class = RevisionFilters
    lookup_field = "number"

    def own(self, rows: Any) -> QuerySet[Any]:
        timeline = rows.approved(self.department)
        now = timezone.now()
        later = timeline.filter(effective_at__gt=OuterRef("effective_at")).values("effective_at")
        standing = Case(
            When(effective_at__gt=now, then=Value(Standing.SCHEDULED.value)),
            When(superseded_at__lte=now, then=Value(Standing.SUPERSEDED.value)),
            default=Value(Standing.IN_FORCE.value),
        )
        return timeline.annotate(superseded_at=Subquery(later[:1])).annotate(standing=standing).reverse()

    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        return rows.filter(number=int(name)) if is_count(name) else rows.none()
