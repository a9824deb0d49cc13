"""One form for each step of a review. Each parses what was typed, and its `take` calls the lifecycle function."""

from datetime import UTC, datetime
from typing import Any, ClassVar

from django import forms
from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from common.actors import Actor
from common.errors import Conflict
from departments.admin.base import local_time
from departments.sign_in.forms import code_field
from departments.sign_in.reauthentication import Reauthentication, kept_reauthentication, reauthentication_url
from runcards import lifecycle
from runcards.admin.revision.header import review_url
from runcards.admin.revision.offers import AvailableSteps
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.signing import signing_purpose
from runcards.lifecycle.steps import MAX_TEXT_LENGTH
from runcards.models import Revision, Submission


def text_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 3})
    return forms.CharField(label=label, help_text=help_text, max_length=MAX_TEXT_LENGTH, widget=widget)


class LocalTimeField(forms.DateTimeField):
    """A date and time that explains itself when a clock change makes it ambiguous or impossible."""

    def to_python(self, value: Any) -> datetime | None:
        try:
            return super().to_python(value)
        except forms.ValidationError as error:
            if error.code != "ambiguous_timezone":
                raise
            message = "The clocks change then, so this time is skipped or comes twice. Choose another."
            raise forms.ValidationError(message) from error


class StepForm(forms.Form):
    """The base of the review page's forms. `name` names both its URL and its property of `AvailableSteps`."""

    name: ClassVar[str]
    button: ClassVar[str]
    explanation: ClassVar[str] = ""

    def __init__(self, revision: Revision, data: Any = None) -> None:
        super().__init__(data, auto_id=f"{self.name}_%s", label_suffix="", initial={"summary": revision.summary})
        self.revision = revision

    def fit(self, request: Any) -> None:
        """Adjust the fields to the signed-in user."""

    def seen(self, offers: AvailableSteps) -> dict[str, Any]:
        """Return the values of the hidden fields, which record what the page showed."""
        return {}

    def take(self, actor: Actor, now: datetime) -> str:
        """Take the step, and return the message to show. Raises Refused if it cannot be taken."""
        raise NotImplementedError

    def typed(self) -> list[str]:
        """Return the text typed into the form's text areas, to show back if the form is no longer offered."""
        texts = (field.data for field in self if isinstance(field.field.widget, forms.Textarea))
        return [text for text in texts if text]


class SubmitForm(StepForm):
    name = "submit"
    button = "Submit for signing"
    explanation = "Submitting freezes the draft. Nobody who edited or submitted it can sign it."

    summary = text_field("Summary", "What changes, and why. Approvers read this first.")
    starts_at = LocalTimeField(
        label="Takes effect",
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M"),
        validators=[
            MinValueValidator(datetime(1970, 1, 1, tzinfo=UTC), "Check the year."),
            MaxValueValidator(datetime(2200, 1, 1, tzinfo=UTC), "Check the year."),
        ],
    )
    edit_mark = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, revision: Revision, data: Any = None) -> None:
        super().__init__(revision, data)
        zone = revision.department.time_zone
        self.fields["starts_at"].help_text = f"In {zone} time. Leave it empty to take effect as soon as it is signed."
        # Keep the start time of a returned draft, or a change meant for next month would start when it is signed.
        earlier = revision.submissions.last()
        if earlier and earlier.starts_at:
            self.initial["starts_at"] = earlier.starts_at

    def seen(self, offers: AvailableSteps) -> dict[str, Any]:
        return {"edit_mark": standing.edit_mark(self.revision)}

    def take(self, actor: Actor, now: datetime) -> str:
        data = self.cleaned_data
        submission = lifecycle.submit(
            revision=self.revision,
            summary=data["summary"],
            starts_at=data["starts_at"],
            seen=data["edit_mark"],
            actor=actor,
            now=now,
        )
        return f"{self.revision} is in review. It needs {lenders.still_needed(submission)}."


class SubmissionForm(StepForm):
    """A step on the submission that the page showed, which may no longer be the latest."""

    submission = forms.IntegerField(widget=forms.HiddenInput)
    sha256 = forms.CharField(widget=forms.HiddenInput)

    def seen(self, offers: AvailableSteps) -> dict[str, Any]:
        return {"submission": offers.submission.pk if offers.submission else None, "sha256": self.revision.sha256}

    def submission_seen(self) -> Submission:
        """Return the submission that the page showed. Raises Conflict if the hidden fields match none."""
        submissions = self.revision.submissions.filter(snapshot=self.cleaned_data["sha256"])
        if found := submissions.filter(pk=self.cleaned_data["submission"]).first():
            return found
        raise Conflict(f"That is not what was submitted as {self.revision}. Review it as it is now.", code="stale_page")


class SignForm(SubmissionForm):
    """Signs a submission with a password or single sign-on, and a one-time code if the department requires one."""

    name = "sign"
    button = "Sign"
    explanation = "Your signature names the hash of exactly what this page shows. It cannot be taken back."

    password = forms.CharField(
        label="Your password", strip=False, widget=forms.PasswordInput(attrs={"autocomplete": "current-password"})
    )

    code = code_field()

    def __init__(self, revision: Revision, data: Any = None) -> None:
        super().__init__(revision, data)
        self.latest_submission = revision.submissions.last()
        self.reauthentication: Reauthentication | None = None
        self.single_sign_on_url = ""
        if not (self.latest_submission and self.latest_submission.requires_totp):
            del self.fields["code"]

    def fit(self, request: Any) -> None:
        """Offer single sign-on in place of the password, and ask for neither once the provider has vouched."""
        if not (settings.RUNCARDS_OIDC_ISSUER and self.latest_submission):
            return
        purpose = signing_purpose(self.latest_submission)
        self.reauthentication = kept_reauthentication(request)
        if not (self.reauthentication and self.reauthentication.holds_for(request.user, purpose, timezone.now())):
            self.single_sign_on_url = reauthentication_url(purpose, f"{review_url(self.revision)}#decision")
        self.fields["password"].required = False
        if not (self.single_sign_on_url and request.user.has_usable_password()):
            self.fields["password"].widget = forms.HiddenInput()

    def clean(self) -> None:
        if self.single_sign_on_url and not self.cleaned_data.get("password"):
            raise forms.ValidationError("Nothing was signed. Give your password, or authenticate again.")

    @property
    def can_be_sent(self) -> bool:
        """Return False while the user has no password to give and must first use single sign-on."""
        return not (self.single_sign_on_url and self["password"].is_hidden)

    @sensitive_variables()
    def take(self, actor: Actor, now: datetime) -> str:
        submission = self.submission_seen()
        revision = self.revision
        lifecycle.sign(
            submission=submission,
            password=self.cleaned_data["password"],
            code=self.cleaned_data.get("code", ""),
            reauthentication=self.reauthentication,
            actor=actor,
            now=now,
        )
        if revision.effective_at is None:
            return f"Signed. {revision} needs {lenders.still_needed(submission)}."
        if revision.effective_at > now:
            return f"Signed. {revision} takes effect on {local_time(revision.effective_at, revision.department)}."
        return f"Signed. {revision} is in force."


class ReturnForm(SubmissionForm):
    name = "return_to_draft"
    button = "Return to draft"
    explanation = "It can then be edited and submitted again. Signatures given so far lapse."

    reason = text_field("What must change")

    def take(self, actor: Actor, now: datetime) -> str:
        reason = self.cleaned_data["reason"]
        lifecycle.return_to_draft(submission=self.submission_seen(), reason=reason, actor=actor, now=now)
        return f"{self.revision} is a draft again."


class WithdrawForm(StepForm):
    name = "withdraw"
    button = "Withdraw"
    explanation = "This gives it up for good. It can still be read, but never edited or signed."

    reason = text_field("Why it is withdrawn")

    def take(self, actor: Actor, now: datetime) -> str:
        lifecycle.withdraw(revision=self.revision, reason=self.cleaned_data["reason"], actor=actor, now=now)
        return f"{self.revision} is withdrawn."


class CancelForm(StepForm):
    name = "cancel"
    button = "Cancel this revision"
    explanation = "It will never take effect, and the revision before it carries on."

    reason = text_field("Why it is cancelled")

    def take(self, actor: Actor, now: datetime) -> str:
        lifecycle.cancel(revision=self.revision, reason=self.cleaned_data["reason"], actor=actor, now=now)
        return f"{self.revision} is cancelled."


class CommentForm(StepForm):
    name = "comment"
    button = "Add comment"

    comment = text_field("Comment")

    def take(self, actor: Actor, now: datetime) -> str:
        lifecycle.comment(revision=self.revision, text=self.cleaned_data["comment"], actor=actor, now=now)
        return "Your comment is added."


# In the order that the page shows them. Each is named after its property of `Offers`.
DECISIONS: list[type[StepForm]] = [SubmitForm, SignForm, ReturnForm, WithdrawForm, CancelForm]
