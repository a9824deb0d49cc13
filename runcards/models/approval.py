"""Signing rules, submissions, signatures, and the record of each revision's steps and comments."""

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from common.database.triggers import Trigger, append_only
from common.fields import NamesField
from departments.models import Audited, Department
from departments.roles import Role, RolesField
from runcards.models.revision import Revision, Snapshot


def usual_signers() -> list[str]:
    return [Role.APPROVER.value, Role.FIRE_CHIEF.value]


class SigningTerms(models.Model):
    """How many signatures a revision needs, and from which roles."""

    signatures_needed = models.PositiveSmallIntegerField(
        default=1, validators=[MinValueValidator(1), MaxValueValidator(10)]
    )
    signer_roles = RolesField("who may sign", default=usual_signers, blank=False)
    required_roles = RolesField("who must sign", help_text="Each of these needs a signature of its own.")
    requires_independence = models.BooleanField(
        "refuse a signature that an author could have made",
        default=False,
        help_text="Such as when an author set the signer's password or email address, and nobody else has confirmed "
        "the account since. Otherwise the signature counts, with a warning beside it.",
    )

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(condition=models.Q(signatures_needed__gte=1), name="%(class)s_needs_a_signature")
        ]

    def clean(self) -> None:
        super().clean()
        if not set(self.required_roles) <= set(self.signer_roles):
            raise ValidationError("Every role that must sign has to be one that may sign.")
        if self.signatures_needed and len(self.required_roles) > self.signatures_needed:
            raise ValidationError("More roles must sign than there are signatures needed.")


class SigningRule(Audited, SigningTerms):
    """A department's signing terms. A department with no row has the defaults."""

    department = models.OneToOneField(Department, models.PROTECT, related_name="signing_rule")

    class Meta(SigningTerms.Meta):
        ordering = ["department_id"]

    def __str__(self) -> str:
        return f"Signing rule of {self.department}"


class Submission(SigningTerms):
    """One round of review. It keeps a copy of the signing rule, so that the rule cannot be relaxed part way."""

    department_path = "revision__department"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="submissions")
    snapshot = models.ForeignKey(Snapshot, models.PROTECT, related_name="+")
    submitted_by = models.CharField(max_length=200)
    submitted_at = models.DateTimeField()
    # Whoever started, edited or submitted the revision. None of them can sign it.
    author_ids = models.JSONField(default=list)
    # None means as soon as it is signed.
    starts_at = models.DateTimeField(null=True)
    requires_totp = models.BooleanField(default=False)

    class Meta(SigningTerms.Meta):
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Submission of {self.revision}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A submission cannot be changed.")


class Signature(models.Model):
    """One person's signature on a submission's hash. Its seal shows whether it has been altered since."""

    class Method(models.TextChoices):
        PASSWORD = "password"
        SINGLE_SIGN_ON = "single_sign_on"

    department_path = "submission__revision__department"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="signatures")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=400)
    roles = NamesField()
    sha256 = models.CharField(max_length=64)
    signed_at = models.DateTimeField()
    method = models.CharField(max_length=20, choices=Method, default=Method.PASSWORD)
    # Sentences that say who else could have made it, as things stood when it was made.
    warnings = models.JSONField(default=list)
    seal = models.CharField(max_length=80)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["submission", "user"], name="person_signs_once")]

    def __str__(self) -> str:
        return f"Signature of {self.name}"

    @property
    def caution(self) -> str:
        """Return the warnings as one text to show beside the signature, or nothing."""
        return " ".join(["Someone else could have made this signature.", *self.warnings]) if self.warnings else ""

    def sealed_facts(self) -> list[object]:
        """Return the values that the seal covers."""
        revision = self.submission.revision
        when = int(self.signed_at.timestamp())
        facts = ["signature", revision.department.slug, revision.number, self.sha256, self.name, self.roles, when]
        # The defaults are left out, since older signatures were sealed without these fields.
        if self.warnings or self.method != self.Method.PASSWORD:
            facts += [self.method, self.warnings]
        return facts

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A signature cannot be changed.")


class RevisionEvent(models.Model):
    """A step in a revision's life, or a comment on it."""

    class Kind(models.TextChoices):
        STARTED = "started", "started the draft"
        UPDATED = "updated", "brought it up to date"
        SUBMITTED = "submitted", "submitted it"
        COMMENTED = "commented", "commented"
        RETURNED = "returned", "returned it to draft"
        WITHDRAWN = "withdrawn", "withdrew it"
        SIGNED = "signed", "signed it"
        ASKED = "asked", "asked a neighbour"
        ACCEPTED = "accepted", "accepted the use of its units"
        DECLINED = "declined", "declined the use of its units"
        APPROVED = "approved", "completed its approval"
        CANCELLED = "cancelled", "cancelled it"

    department_path = "revision__department"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=20, choices=Kind)
    actor = models.CharField("by", max_length=200)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField()
    text = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.actor} {self.get_kind_display()}"

    @classmethod
    def triggers(cls) -> list[Trigger]:
        return append_only("A revision's record cannot be changed.")
