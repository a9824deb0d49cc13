"""Saving a call with its expected card in a draft, and accepting a changed card."""

from dataclasses import replace

from common.actors import Actor
from common.database.turns import one_turn
from common.errors import Conflict, Missing, Refused
from departments.roles import EDITORS, require_role
from runcards import models
from runcards.engine.cards.scenarios import ScenarioError, as_units, card_for, run_scenario
from runcards.engine.document import Scenario
from runcards.engine.findings import PolicyError
from runcards.engine.policy import Policy
from runcards.lifecycle.steps import require_status, required_text
from runcards.models import Revision
from runcards.policies import compiled_revision
from runcards.rows import read_document, write_document
from runcards.rows.saving import editing


def save_scenario(*, draft: Revision, scenario: Scenario, actor: Actor) -> None:
    """Add a scenario to the draft. Saving the same one twice saves it once.

    It is refused unless it passes, so that what is saved is the card that the editor saw.
    """
    require_role(actor, draft.department, EDITORS, "save a scenario")
    scenario = replace(scenario, name=required_text(scenario.name, "name"))
    with editing(draft, actor, "Saved from Try a call"):
        require_status(draft, [Revision.Status.DRAFT], "changed")
        document = read_document(draft)
        if scenario in document.scenarios:
            return
        if any(other.name == scenario.name for other in document.scenarios):
            raise Conflict(f"{draft} already has a scenario “{scenario.name}”. Give this one another name.")
        if problem := run_scenario(_runnable(draft), scenario).problem:
            raise Conflict(f"Nothing was saved, because the draft changed after you tried this call. {problem}")
        write_document(draft, replace(document, scenarios=(*document.scenarios, scenario)))


def accept_card(*, scenario: models.Scenario, seen: str, actor: Actor) -> None:
    """Make the scenario expect the card that its call gets now.

    `seen` is the `ScenarioResult.actual` that the editor was shown. If the card has changed again, nothing is saved.
    """
    draft = scenario.revision
    require_role(actor, draft.department, EDITORS, "change a scenario")
    with editing(draft, actor, "Accepted the new card"):
        require_status(draft, [Revision.Status.DRAFT], "changed")
        policy = _runnable(draft)
        entry = next((saved for saved in policy.document.scenarios if saved.name == scenario.name), None)
        if entry is None:
            raise Missing(f"{draft} no longer has a scenario “{scenario.name}”.")
        try:
            card = card_for(policy, entry)
        except ScenarioError as error:
            raise Refused(f"The call gets no card to accept. {error}") from error
        result = run_scenario(policy, entry)
        if result.actual != seen:
            raise Conflict(f"Nothing was changed, because the call now gets another card: {result.actual}.")
        if result.passed:
            return
        scenario.refresh_from_db()
        scenario.expects = as_units(card.places, policy.catalog, card.no_units)
        # A scenario that accepts any response type goes on doing so.
        if scenario.response_type:
            scenario.response_type = card.response_type.value
        with one_turn():
            scenario.save()


def _runnable(draft: Revision) -> Policy:
    """Return the draft's compiled policy. Raises Refused if it has faults."""
    try:
        return compiled_revision(draft).policy
    except PolicyError as error:
        raise Refused(f"{draft} cannot be run until its faults are fixed. {error.findings[0].message}") from error
