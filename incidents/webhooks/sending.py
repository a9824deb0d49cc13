"""Sending webhooks. A message is saved with its action, then signed and posted after the commit."""

import json
import uuid
from collections.abc import Mapping
from datetime import datetime, timedelta
from http import HTTPStatus
from typing import Any

import standardwebhooks
import urllib3
from celery import shared_task
from django.core.serializers.json import DjangoJSONEncoder
from django.utils import timezone

from common.actors import SYSTEM
from common.background import after_commit
from departments.changes import changing
from departments.mail.outbox import Outbox, give_up
from departments.models import Department
from incidents.models import Delivery, Webhook
from incidents.models.webhook import GONE
from incidents.webhooks.addresses import address_of, check_url

WAITS = tuple(timedelta(minutes=minutes) for minutes in (1, 2, 5, 15, 60, 240, 720))
TIMEOUT = urllib3.Timeout(connect=5, read=10)


class DeliveryFailed(Exception):
    """The receiver did not accept the message, or its webhook is off."""

    pass


def announce(department: Department, kind: str, key: object, data: Mapping[str, Any], *, at: datetime) -> None:
    """Queue a message to each active webhook that existed at that time, once for each `kind` and `key`."""
    occasion = f"{kind} {key}"
    for webhook in department.webhooks.filter(active=True, created_at__lte=at).exclude(deliveries__occasion=occasion):
        message = {"id": f"msg_{uuid.uuid4().hex}", "type": kind, "timestamp": at, "department": department.slug}
        body = json.dumps({**message, "data": data}, cls=DjangoJSONEncoder)
        delivery, is_new = webhook.deliveries.get_or_create(occasion=occasion, defaults={"body": body, "due_at": at})
        if is_new:
            after_commit(deliver_webhook, delivery.pk)


@shared_task(name="incidents.webhooks.sending.deliver_webhook")
def deliver_webhook(delivery_id: int) -> None:
    """Make the first attempt at a delivery. The sweep makes the retries."""
    OUTBOX.first_attempt(delivery_id, timezone.now())


def _post(delivery: Delivery) -> None:
    """Sign and post one message. Raises NotTaken unless the reply is a 2xx."""
    webhook = delivery.webhook
    now = timezone.now()
    if not webhook.active:
        raise DeliveryFailed("The webhook is switched off.")
    url = check_url(webhook.url)
    message_id = json.loads(delivery.body)["id"]
    headers = {
        "Host": str(url.netloc),
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(webhook.secret).sign(message_id, now, delivery.body),
    }
    pool: urllib3.HTTPConnectionPool
    if url.scheme == "https":
        name = str(url.host).strip("[]")
        pool = urllib3.HTTPSConnectionPool(address_of(url), url.port or 443, server_hostname=name, assert_hostname=name)
    else:
        pool = urllib3.HTTPConnectionPool(address_of(url), url.port or 80)
    with pool:
        # No redirect is followed and no body is read, so a receiver can neither lead us elsewhere nor fill our memory.
        options: Any = {"redirect": False, "retries": False, "preload_content": False, "timeout": TIMEOUT}
        response = pool.urlopen("POST", url.request_uri, delivery.body.encode(), headers, **options)
        response.close()
    if response.status == HTTPStatus.GONE and _switch_off(webhook):
        raise DeliveryFailed(GONE)
    if not 200 <= response.status < 300:
        raise DeliveryFailed(f"The receiver answered {response.status}.")


def _switch_off(called: Webhook) -> bool:
    """Switch a webhook off and give up its messages. Return False if it has been edited since it was called."""
    with changing(called.department, SYSTEM, GONE):
        if not (webhook := Webhook.objects.filter(pk=called.pk, url=called.url, active=True).first()):
            return False
        webhook.active = False
        webhook.save()
        give_up(webhook.deliveries.all(), GONE)
    return True


OUTBOX = Outbox(Delivery, _post, WAITS)
