"""What a neighbour is asked about the units that it shares, and its answer."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from common.database.triggers import Trigger, append_only
from common.fields import NamesField
from departments.models import Department
from runcards.models.approval import Submission


class ConsentRequest(models.Model):
    """The cards of one submission that newly call on one lender's units. It is all that the lender sees of it."""

    department_path = "lender"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="consent_requests")
    lender = models.ForeignKey(Department, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField()
    # By the lender's codes.
    units = NamesField()
    # The lines as they were shown, each a `runcards.lifecycle.lenders.CardLine`.
    lines = models.JSONField(default=list)
    # Its acceptance of the same lines in an earlier round of review. With one, it is not asked again.
    accepted_before = models.ForeignKey("ConsentAnswer", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Request of {self.borrower} to {self.lender}"

    @property
    def borrower(self) -> Department:
        return self.submission.revision.department

    @property
    def outcome(self) -> "ConsentAnswer | None":
        """Return the answer that counts for it, given now or in an earlier round, or None."""
        return self.accepted_before or getattr(self, "answer", None)

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A request to a neighbour cannot be changed.")


class ConsentAnswer(models.Model):
    """A lender's acceptance or refusal of a request. Its seal shows whether either has been altered since."""

    department_path = "request__lender"

    request = models.OneToOneField(ConsentRequest, models.PROTECT, related_name="answer")
    accepted = models.BooleanField()
    reason = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=400)
    roles = NamesField()
    answered_at = models.DateTimeField()
    seal = models.CharField(max_length=80)

    class Meta:
        ordering = ["id"]
        constraints = [models.CheckConstraint(condition=Q(accepted=True) | ~Q(reason=""), name="decline_has_a_reason")]

    def __str__(self) -> str:
        return f"Answer of {self.name}"

    def sealed_facts(self) -> list[object]:
        """Return the values that the seal covers."""
        request = self.request
        submission = request.submission
        asked = [request.borrower.slug, submission.revision.number, submission.snapshot_id, request.lender.slug]
        answered = [self.accepted, self.reason, self.name, self.roles, int(self.answered_at.timestamp())]
        return ["consent", *asked, request.lines, *answered]

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A neighbour's answer cannot be changed.")
