from typing import Any

from django import forms
from django.http import QueryDict

from common.errors import Refused
from tables.choices import Choices
from tables.layouts import IGNORED
from tables.limits import check_size

# Each has a field for every cell, and Django takes a thousand fields in a request.
ROWS_CORRECTABLE = 25
QUESTIONS_SHOWN = 200


class UploadForm(forms.Form):
    kind = forms.ChoiceField(widget=forms.RadioSelect)
    file = forms.FileField(required=False)
    text = forms.CharField(required=False, strip=False, widget=forms.Textarea(attrs={"rows": 6, "wrap": "off"}))

    def __init__(self, kinds: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = [(kind, importer.title) for kind, importer in kinds.items()]  # type: ignore[attr-defined]

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if not self.errors and bool(file) == bool(text.strip()):
            raise forms.ValidationError("Choose a file or paste a table, one or the other.")
        try:
            check_size(file.size if file else 0)
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from refusal

    def content(self) -> tuple[str, bytes]:
        file = self.cleaned_data["file"]
        return (file.name, file.read()) if file else ("Pasted text", self.cleaned_data["text"].encode())


def questions_shown(preview: dict[str, Any]) -> list[dict[str, Any]]:
    return sorted(preview.get("questions", []), key=lambda question: not question["is_open"])[:QUESTIONS_SHOWN]


def problems_shown(preview: dict[str, Any]) -> list[dict[str, Any]]:
    """The first few with their cells, to be corrected."""
    problems = [dict(problem) for problem in preview.get("problems", [])]
    problems.sort(key=lambda problem: bool(problem.get("is_waiting")))
    for problem in [problem for problem in problems if problem["cells"]][ROWS_CORRECTABLE:]:
        problem["cells"] = []
    return problems


def choices_from(post: QueryDict, preview: dict[str, Any], choices: Choices) -> Choices:
    """The choices so far, with what was changed on the page that showed `preview`."""

    def typed(name: str) -> str | None:
        return post[name].replace("\0", "").replace("\r\n", "\n") if name in post else None  # type: ignore[union-attr]

    if "reset" in post:
        return Choices()
    for place, (heading, field) in enumerate(preview.get("columns", [])):
        if (chosen := typed(f"column-{place}")) is not None and chosen != ("" if field == IGNORED else field):
            choices.columns[heading] = chosen
    for place, question in enumerate(questions_shown(preview)):
        answer = typed(f"answer-{place}") or ""
        if answer := answer or (question["suggestion"] if "suggest" in post else ""):
            choices.answers[question["key"]] = answer
        elif f"answer-{place}" in post:
            choices.answers[question["key"]] = ""
    for problem in problems_shown(preview):
        for place, (heading, text) in enumerate(problem["cells"]):
            if (new := typed(f"cell-{problem['row']}-{place}")) is not None and new != text:
                choices.corrections.setdefault(str(problem["row"]), {})[heading] = new
        if f"leave-{problem['row']}" in post:
            choices.left_out.append(problem["row"])
    choices.leave_out_refused = "leave_out_refused" in post
    return choices
