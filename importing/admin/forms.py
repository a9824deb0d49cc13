"""The upload form, and reading the corrections that a user makes on the preview page."""

from typing import Any

from django import forms
from django.http import QueryDict

from common.errors import Refused
from tables.choices import ImportChoices
from tables.layouts import IGNORED
from tables.limits import check_size

# A correctable row has a form field for every cell, and Django accepts only a thousand fields in a request.
ROWS_CORRECTABLE = 25
QUESTIONS_SHOWN = 200


class UploadForm(forms.Form):
    """Takes the kind of import, and either a file or a pasted table."""

    kind = forms.ChoiceField(widget=forms.RadioSelect)
    file = forms.FileField(required=False)
    text = forms.CharField(required=False, strip=False, widget=forms.Textarea(attrs={"rows": 6, "wrap": "off"}))

    def __init__(self, kinds: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = [(kind, importer.title) for kind, importer in kinds.items()]  # type: ignore[attr-defined]

    def clean(self) -> None:
        file = self.cleaned_data.get("file")
        text = self.cleaned_data.get("text", "")
        if not self.errors and bool(file) == bool(text.strip()):
            raise forms.ValidationError("Choose a file or paste a table, one or the other.")
        try:
            check_size(file.size if file else 0)
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from refusal

    def content(self) -> tuple[str, bytes]:
        """Return the name and bytes of what was uploaded or pasted."""
        file = self.cleaned_data["file"]
        return (file.name, file.read()) if file else ("Pasted text", self.cleaned_data["text"].encode())


def questions_shown(preview: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the preview's questions that fit on the page, unanswered ones first."""
    return sorted(preview.get("questions", []), key=lambda question: not question["is_open"])[:QUESTIONS_SHOWN]


def problems_shown(preview: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the preview's problems, with those that wait on a question last. Only the first few keep their cells."""
    problems = [dict(problem) for problem in preview.get("problems", [])]
    problems.sort(key=lambda problem: bool(problem.get("is_waiting")))
    for problem in [problem for problem in problems if problem["cells"]][ROWS_CORRECTABLE:]:
        problem["cells"] = []
    return problems


def choices_from(post: QueryDict, preview: dict[str, Any], choices: ImportChoices) -> ImportChoices:
    """Return `choices`, updated in place with what the user changed on the page that showed `preview`.

    The reset button gives empty choices instead.
    """

    def typed(name: str) -> str | None:
        return post[name].replace("\0", "").replace("\r\n", "\n") if name in post else None  # type: ignore[union-attr]

    if "reset" in post:
        return ImportChoices()
    for index, (heading, field) in enumerate(preview.get("columns", [])):
        chosen = typed(f"column-{index}")
        shown = "" if field == IGNORED else field
        if chosen is not None and chosen != shown:
            choices.columns[heading] = chosen
    if choices.take_suggestions:
        choices.answers |= {each["key"]: each["answer"] for each in preview.get("questions", []) if each["answer"]}
    # They are taken while the file is read, since one answer can change the next suggestion or raise a question.
    choices.take_suggestions = "suggest" in post
    for index, question in enumerate(questions_shown(preview)):
        if (answer := typed(f"answer-{index}")) is not None:
            choices.answers[question["key"]] = answer
    for problem in problems_shown(preview):
        for index, (heading, text) in enumerate(problem["cells"]):
            new = typed(f"cell-{problem['row']}-{index}")
            if new is not None and new != text:
                choices.corrections.setdefault(str(problem["row"]), {})[heading] = new
        if f"leave-{problem['row']}" in post:
            choices.left_out.append(problem["row"])
    choices.leave_out_refused = "leave_out_refused" in post
    return choices
