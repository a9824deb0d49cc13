"""Holding back all mail and webhooks, so that a restored copy sends nothing in the real installation's name."""

import logging

from django.apps import apps
from django.db import transaction
from django.db.models import QuerySet

from common.actors import Actor
from common.errors import Conflict
from departments.mail.outbox import give_up
from departments.models.mail import Outgoing, SendingHold

logger = logging.getLogger(__name__)


def hold_sending(reason: str) -> None:
    """Stop all mail and webhooks until `release_sending`. The reason is shown in a banner."""
    SendingHold.objects.update_or_create(pk=1, defaults={"reason": reason})


def release_sending(*, actor: Actor, send_waiting: bool = False) -> str:
    """Let messages go again, and return a sentence that says what became of those that were waiting.

    They are given up unless `send_waiting`, since the installation that was backed up has probably sent them.
    """
    with transaction.atomic():
        deleted, _ = SendingHold.objects.all().delete()
        if not deleted:
            raise Conflict("Mail and webhooks are not being held.")
        if send_waiting:
            outcome = f"Waiting messages that the next sweep sends: {count_waiting():,}."
        else:
            cause = f"It was held back, and given up when {actor.name} released sending."
            outcome = f"Waiting messages given up: {sum(give_up(rows, cause) for rows in _waiting()):,}."
    logger.info("%s released mail and webhooks. %s", actor.name, outcome)
    return f"Mail and webhooks are sent from now on. {outcome}"


def count_waiting() -> int:
    """Return how many messages and webhook deliveries are still to be sent."""
    return sum(rows.count() for rows in _waiting())


def _waiting() -> list[QuerySet[Outgoing]]:
    outboxes = (model for model in apps.get_models() if issubclass(model, Outgoing))
    return [model._default_manager.filter(due_at__isnull=False) for model in outboxes]
