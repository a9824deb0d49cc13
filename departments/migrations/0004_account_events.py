import json
from typing import Any

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

ADDITION, CHANGE = 1, 2
CREDENTIALS = {"Password": "password", "Email address": "address"}


def carry_over_access(apps: Any, schema_editor: Any) -> None:
    """Record who last set each account's password and address, as the admin's log tells it."""
    entries = apps.get_model("admin", "LogEntry").objects.filter(
        content_type__app_label="auth", content_type__model="user", action_flag__in=(ADDITION, CHANGE)
    )
    latest: dict[str, dict[str, Any]] = {}
    for entry in entries.select_related("user").order_by("pk"):
        if entry.object_id == str(entry.user_id):
            continue
        for credential in _credentials_set(entry):
            latest.setdefault(entry.object_id, {})[credential] = entry
    for account in apps.get_model(settings.AUTH_USER_MODEL).objects.all():
        if found := latest.get(str(account.pk)):
            apps.get_model("departments", "AccountEvent").objects.create(
                account=account,
                kind="carried_over",
                actor="Runcards",
                at=max(entry.action_time for entry in found.values()),
                access=[_access(credential, entry) for credential, entry in found.items()],
            )


def _credentials_set(entry: Any) -> list[str]:
    if entry.action_flag == ADDITION:
        return list(CREDENTIALS.values())
    try:
        labels = [each["label"] for each in json.loads(entry.change_message)["differences"]]
    except (ValueError, TypeError, KeyError):
        return []
    return [CREDENTIALS[label] for label in labels if label in CREDENTIALS]


def _access(credential: str, entry: Any) -> dict[str, Any]:
    return {
        "user_id": entry.user_id,
        "name": entry.user.username,
        "credential": credential,
        "action": f"set_{credential}",
        "at": entry.action_time.isoformat(),
        "at_setup": entry.action_flag == ADDITION,
        "through": "",
    }


class Migration(migrations.Migration):
    dependencies = [
        ("admin", "0003_logentry_add_action_flag_choices"),
        ("departments", "0003_key_expiry_and_totp"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="department",
            name="requires_totp",
            field=models.BooleanField(
                default=False,
                help_text="Signing then also takes a code from an authenticator app. It holds for revisions submitted later.",
                verbose_name="signers need an authenticator",
            ),
        ),
        migrations.AlterField(
            model_name="historicaldepartment",
            name="requires_totp",
            field=models.BooleanField(
                default=False,
                help_text="Signing then also takes a code from an authenticator app. It holds for revisions submitted later.",
                verbose_name="signers need an authenticator",
            ),
        ),
        migrations.CreateModel(
            name="AccountEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("carried_over", "carried over from the admin's log"),
                            ("added", "added"),
                            ("address_changed", "changed"),
                            ("link_requested", "link requested from the sign-in page"),
                            ("link_mailed", "link mailed"),
                            ("link_handed", "link made to hand over"),
                            ("password_set", "reset"),
                            ("password_chosen", "chosen through a link"),
                            ("password_changed", "changed"),
                            ("authenticator_set_up", "set up"),
                            ("authenticator_removed", "removed"),
                            ("confirmed", "confirmed"),
                        ],
                        max_length=30,
                    ),
                ),
                ("actor", models.CharField(max_length=200, verbose_name="by")),
                ("at", models.DateTimeField()),
                ("detail", models.CharField(blank=True, max_length=400)),
                ("access", models.JSONField(default=list)),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="account_events",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PrivateMail",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="queued")),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "due_at",
                    models.DateTimeField(default=django.utils.timezone.now, null=True, verbose_name="next attempt"),
                ),
                ("sent_at", models.DateTimeField(null=True, verbose_name="sent")),
                ("last_error", models.CharField(blank=True, max_length=500)),
                ("recipient", models.CharField(max_length=254)),
                ("subject", models.CharField(max_length=200)),
                ("body", models.TextField()),
                (
                    "link",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.accountevent",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.RunPython(carry_over_access, migrations.RunPython.noop),
    ]
