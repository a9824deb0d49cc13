"""What is mixed into every admin form, whatever form class the page names."""

from typing import Any

from django import forms
from django.contrib.admin.widgets import RelatedFieldWidgetWrapper
from django.core.exceptions import ValidationError
from django.utils import timezone

from departments.trail.logs import folded_reasons

REASON = "change_reason"
VERSION = "row_version"
MAX_REASON_LENGTH = 500


def reason_field() -> forms.CharField:
    return forms.CharField(
        label="Reason for change",
        required=False,
        max_length=MAX_REASON_LENGTH,
        help_text="Optional. It is kept in the history, with your name.",
    )


def reason_given(request: Any) -> str:
    """Return the reason for change that was posted, cleaned and cut to length."""
    reason = request.POST.get(REASON, "").replace("\0", "").strip()[:MAX_REASON_LENGTH]
    # The audit trail hides additions made for one of these reasons. Quoting keeps a typed one from being hidden.
    return f"“{reason}”" if reason in folded_reasons else reason


def show_refusal(form: forms.BaseForm, request: Any) -> None:
    """Fail the form with the refusal that rolled back this request's first attempt."""
    if refusal := getattr(request, "refusal", None):
        form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)


class RowForm(forms.ModelForm[Any]):
    """A form for a row whose owners are not fields, yet limit its choices and take part in its constraints."""

    model_admin: Any

    def __init__(self, *args: Any, owners: dict[str, Any], **kwargs: Any) -> None:
        if kwargs.get("instance") is None:
            kwargs["instance"] = self._meta.model(**owners)
        super().__init__(*args, **kwargs)
        self.unsaved_owners = {name for name, owner in owners.items() if owner.pk is None}
        permanent = () if self.instance._state.adding else getattr(self.instance, "permanent_fields", ())
        for name, field in self.fields.items():
            field.disabled |= name in permanent
            self._adapt_field(field)

    def _adapt_field(self, field: forms.Field) -> None:
        """Limit a field's choices to the row's department, and adjust its widget or help text."""
        if isinstance(field.widget, RelatedFieldWidgetWrapper):
            # Its pop-ups know nothing of the row's department.
            field.widget = field.widget.widget
        if isinstance(field, forms.ModelChoiceField):
            field.queryset = self.model_admin.limit_choices(self.instance, field.queryset)
        elif isinstance(field, forms.DateTimeField | forms.SplitDateTimeField):
            field.help_text = f"{field.help_text} In {timezone.get_current_timezone_name()} time.".strip()
        elif isinstance(field.widget, forms.Textarea) and str(field.widget.attrs.get("rows")) == "10":
            field.widget.attrs["rows"] = 3

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.errors:
            return
        # Django skips every constraint that mentions a field which is not on the form.
        try:
            self.instance.validate_unique(exclude=self.unsaved_owners)
            self.instance.validate_constraints(exclude=self.unsaved_owners)
        except ValidationError as error:
            self.add_error(None, ValidationError(error.messages))


class PageForm(RowForm):
    """The main form of a page. It asks for a reason, and refuses to overwrite changes made since the page opened."""

    request: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, owners=getattr(self.request, "new_row_owners", {}), **kwargs)
        self.version: list[int] = []
        if self.instance._state.adding or self.model_admin.has_change_permission(self.request, self.instance):
            self.fields[REASON] = reason_field()
            if not self.instance._state.adding:
                self.version = self.model_admin.version_of(self.request, self.instance)
                self.fields[VERSION] = forms.CharField(
                    widget=forms.HiddenInput, required=False, initial=self._version_text()
                )

    def full_clean(self) -> None:
        super().full_clean()
        show_refusal(self, self.request)
        if self.is_bound and self.version and self.data.get(VERSION, self._version_text()) != self._version_text():
            self._report_newer_changes()

    def _report_newer_changes(self) -> None:
        """Fail the form with the changes made since it was opened. Saving it again then overwrites them."""
        seen = [int(part) if part.isdecimal() else 0 for part in self.data[VERSION][:200].split(".")]
        newer = self.model_admin.changes(self.request, self.instance, since=seen)
        self.add_error(None, "Nothing was saved, because this record changed after you opened it.")
        for change in newer[-10:]:
            self.add_error(None, str(change))
        self.add_error(None, "What you typed is still below. Check it, then save again to replace the newer values.")
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[VERSION] = self._version_text()

    def _version_text(self) -> str:
        return ".".join(map(str, self.version))


def with_mixin(mixin: type, base: type, **attributes: Any) -> Any:
    """Return a subclass of `base` with the mixin in front and these class attributes."""
    return type(base.__name__, (mixin, base), attributes)
