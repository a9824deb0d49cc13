"""The review page, and the forms that move a revision from draft to signed."""

from departments.admin.base import site
from departments.roles import EDITORS
from runcards.admin.review import signing_rule  # noqa: F401
from runcards.admin.review.page import review
from runcards.admin.review.starting import start
from runcards.admin.review.steps import STEPS, take_step

# Under the list of revisions, so that the menu marks that entry.
ROOT = "runcards/revision"

site.add_page(f"{ROOT}/start/", start, name="runcards_start_draft", roles=EDITORS)
site.add_page(f"{ROOT}/<int:revision_id>/review/", review, name="runcards_review")
for step in STEPS:
    site.add_page(f"{ROOT}/<int:revision_id>/{step.name}/", take_step(step), name=f"runcards_{step.name}")
