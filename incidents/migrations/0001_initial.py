import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import departments.actors
import departments.fields
import departments.roles
import incidents.models.webhook


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("apparatus", "0001_initial"),
        ("departments", "0001_initial"),
        ("runcards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Incident",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "latitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                    ),
                ),
                (
                    "department",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                ("cad_id", models.CharField(max_length=64, verbose_name="CAD id")),
                ("opened_at", models.DateTimeField(verbose_name="opened")),
                ("reported_at", models.DateTimeField(blank=True, null=True, verbose_name="CAD's time")),
                ("closed_at", models.DateTimeField(blank=True, null=True, verbose_name="closed")),
                ("call", models.JSONField()),
                ("call_type", models.CharField(max_length=200)),
                ("alarm", models.PositiveSmallIntegerField(default=1)),
                (
                    "response_type",
                    models.CharField(
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")], max_length=20
                    ),
                ),
                ("priority", models.PositiveSmallIntegerField(default=2)),
                ("address", models.CharField(blank=True, max_length=500)),
                ("open_places", models.JSONField(blank=True, default=list)),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["department", "-id"], name="incidents_newest_first"),
                    models.Index(condition=models.Q(("closed_at", None)), fields=["department"], name="open_incidents"),
                ],
                "constraints": [models.UniqueConstraint(fields=("department", "cad_id"), name="cad_id_is_used_once")],
            },
        ),
        migrations.CreateModel(
            name="SharedInput",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sha256", models.CharField(max_length=64, unique=True)),
                ("packed", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decisions", to="incidents.incident"
                    ),
                ),
                ("at", models.DateTimeField(verbose_name="when")),
                (
                    "revision",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                ("engine", models.CharField(max_length=16, verbose_name="engine version")),
                (
                    "fleet",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="incidents.sharedinput",
                    ),
                ),
                (
                    "duty",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="incidents.sharedinput",
                    ),
                ),
                ("given", models.BinaryField()),
                ("answer", models.BinaryField()),
                ("seal", models.CharField(max_length=48)),
            ],
            options={
                "ordering": ["id"],
                "indexes": [models.Index(fields=["department", "id"], name="decisions_in_order")],
            },
        ),
        migrations.CreateModel(
            name="Commitment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="commitments", to="incidents.incident"
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="commitments", to="apparatus.unit"
                    ),
                ),
                ("code", models.CharField(max_length=60, verbose_name="unit")),
                (
                    "purpose",
                    models.CharField(choices=[("card", "On the card"), ("request", "Special request")], max_length=10),
                ),
                ("fills", models.CharField(max_length=500)),
                ("stands_for", models.CharField(blank=True, max_length=500)),
                ("escort", models.BooleanField(default=False)),
                ("due", models.PositiveSmallIntegerField()),
                ("due_among", models.CharField(max_length=500)),
                ("crew", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("committed_at", models.DateTimeField(verbose_name="dispatched")),
                ("en_route_at", models.DateTimeField(blank=True, null=True, verbose_name="en route")),
                ("on_scene_at", models.DateTimeField(blank=True, null=True, verbose_name="on scene")),
                ("released_at", models.DateTimeField(blank=True, null=True, verbose_name="released")),
                ("released_because", models.CharField(blank=True, max_length=200)),
                (
                    "decision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="commitments", to="incidents.decision"
                    ),
                ),
                ("led_to", models.JSONField(blank=True, default=list)),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("released_at", None)), fields=("unit",), name="unit_is_committed_once"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="IncidentEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="events", to="incidents.incident"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("opened", "Opened"),
                            ("alarm", "Greater alarm"),
                            ("changed", "Call changed"),
                            ("request", "Special request"),
                            ("replaced", "Unit replaced"),
                            ("filled", "Shortfall filled"),
                            ("added", "Added by rule"),
                            ("self_assigned", "Self-assignment"),
                            ("diverted", "Diversion"),
                            ("deviation", "Deviation"),
                            ("reduced", "Response reduced"),
                            ("extra", "Extra unit"),
                            ("released", "Unit released"),
                            ("notified", "Notification"),
                            ("fill_in", "Fill-in"),
                            ("closed", "Closed"),
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField(verbose_name="when")),
                ("text", models.TextField(verbose_name="what happened")),
                ("by", models.CharField(default=departments.actors.current_actor_name, max_length=200)),
                ("officer", models.CharField(blank=True, max_length=100)),
                ("rank", models.CharField(blank=True, max_length=100)),
                ("reason", models.CharField(blank=True, max_length=500)),
                (
                    "decision",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="event",
                        to="incidents.decision",
                    ),
                ),
                ("details", models.JSONField(blank=True, null=True)),
                ("request_id", models.CharField(blank=True, max_length=64)),
                ("digest", models.CharField(blank=True, max_length=32)),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("request_id", ""), _negated=True),
                        fields=("incident", "request_id"),
                        name="request_is_taken_once",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalFillIn",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("asks_for", models.TextField()),
                ("reason", models.CharField(max_length=500)),
                ("requested_at", models.DateTimeField(verbose_name="requested")),
                ("requested_by", models.CharField(max_length=300)),
                (
                    "status",
                    models.CharField(
                        blank=True, help_text="How far the fill has got. Command is told.", max_length=500
                    ),
                ),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended")),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="incidents.incident",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical fill-in",
                "verbose_name_plural": "historical fill-ins",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="FillIn",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="departments.department"
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fill_ins",
                        to="incidents.incident",
                    ),
                ),
                ("asks_for", models.TextField()),
                ("reason", models.CharField(max_length=500)),
                ("requested_at", models.DateTimeField(verbose_name="requested")),
                ("requested_by", models.CharField(max_length=300)),
                (
                    "status",
                    models.CharField(
                        blank=True, help_text="How far the fill has got. Command is told.", max_length=500
                    ),
                ),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended")),
            ],
            options={
                "verbose_name": "fill-in",
                "ordering": ["-id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("ended_at", None)), fields=("department",), name="one_fill_in_at_a_time"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalModePeriod",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("mode", models.CharField(max_length=200)),
                ("reason", models.CharField(max_length=500)),
                ("requested_at", models.DateTimeField(verbose_name="requested")),
                ("requested_by", models.CharField(max_length=300)),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(verbose_name="until")),
                ("approved_at", models.DateTimeField(blank=True, null=True, verbose_name="approved")),
                ("approved_by", models.CharField(blank=True, max_length=200)),
                ("ended_by", models.CharField(blank=True, max_length=300)),
                ("digest", models.CharField(blank=True, editable=False, max_length=32)),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical mode request",
                "verbose_name_plural": "historical mode requests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ModePeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("mode", models.CharField(max_length=200)),
                ("reason", models.CharField(max_length=500)),
                ("requested_at", models.DateTimeField(verbose_name="requested")),
                ("requested_by", models.CharField(max_length=300)),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(verbose_name="until")),
                ("approved_at", models.DateTimeField(blank=True, null=True, verbose_name="approved")),
                ("approved_by", models.CharField(blank=True, max_length=200)),
                ("ended_by", models.CharField(blank=True, max_length=300)),
                ("digest", models.CharField(blank=True, editable=False, max_length=32)),
            ],
            options={
                "verbose_name": "mode request",
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("starts_at__lte", models.F("ends_at"))), name="mode_ends_after_start"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalContact",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="As the policy writes it. Case, spacing and punctuation do not matter.",
                        max_length=200,
                    ),
                ),
                (
                    "addresses",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="One to a line.", verbose_name="email addresses"
                    ),
                ),
                (
                    "roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=list,
                        help_text="Everyone who holds one of these in the department is mailed too.",
                    ),
                ),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical contact",
                "verbose_name_plural": "historical contacts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="departments.department"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="As the policy writes it. Case, spacing and punctuation do not matter.",
                        max_length=200,
                    ),
                ),
                (
                    "addresses",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="One to a line.", verbose_name="email addresses"
                    ),
                ),
                (
                    "roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=list,
                        help_text="Everyone who holds one of these in the department is mailed too.",
                    ),
                ),
            ],
            options={
                "ordering": ["department_id", "name"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper("name"),
                        name="contact_name_is_unique",
                        violation_error_message="The department already has a contact of this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Notification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notifications",
                        to="incidents.incident",
                    ),
                ),
                ("who", models.TextField(verbose_name="whom to tell")),
                ("about", models.TextField()),
                ("at", models.DateTimeField(verbose_name="raised")),
                ("from_answer", models.BooleanField(default=False)),
                ("mailed_to", departments.fields.NamesField(blank=True, default=list)),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True, verbose_name="acknowledged")),
                ("acknowledged_by", models.CharField(blank=True, max_length=200)),
                ("officer", models.CharField(blank=True, max_length=100)),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["department", "-id"], name="notifications_newest_first"),
                    models.Index(
                        condition=models.Q(("acknowledged_at", None)),
                        fields=["department"],
                        name="waiting_notifications",
                    ),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("acknowledged_at", None), models.Q(("acknowledged_by", ""), _negated=True), _connector="OR"
                        ),
                        name="acknowledgement_says_who",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalWebhook",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "url",
                    models.CharField(
                        help_text="CAD's address for these messages, starting https://",
                        max_length=500,
                        verbose_name="URL",
                    ),
                ),
                ("active", models.BooleanField(default=True)),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="added"),
                ),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical webhook",
                "verbose_name_plural": "historical webhooks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Webhook",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="webhooks",
                        to="departments.department",
                    ),
                ),
                (
                    "url",
                    models.CharField(
                        help_text="CAD's address for these messages, starting https://",
                        max_length=500,
                        verbose_name="URL",
                    ),
                ),
                ("active", models.BooleanField(default=True)),
                (
                    "secret",
                    models.CharField(default=incidents.models.webhook.new_secret, editable=False, max_length=60),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="added"),
                ),
            ],
            options={
                "ordering": ["department_id", "id"],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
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
                (
                    "webhook",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="deliveries", to="incidents.webhook"
                    ),
                ),
                ("occasion", models.CharField(max_length=200)),
                ("body", models.TextField()),
            ],
            options={
                "verbose_name": "webhook delivery",
                "verbose_name_plural": "webhook deliveries",
                "ordering": ["-id"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("due_at__isnull", False)), fields=["due_at"], name="deliveries_that_are_due"
                    )
                ],
                "constraints": [models.UniqueConstraint(fields=("webhook", "occasion"), name="occasion_is_told_once")],
            },
        ),
    ]
