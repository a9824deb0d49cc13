import datetime

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import departments.actors
import departments.fields
import departments.roles
import runcards.models.approval
import runcards.models.standards


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("departments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("text", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="departments.department",
                    ),
                ),
                ("number", models.PositiveIntegerField(editable=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("in_review", "In review"),
                            ("approved", "Approved"),
                            ("withdrawn", "Withdrawn"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=20,
                    ),
                ),
                ("summary", models.TextField(blank=True, help_text="What changes, and why.", max_length=4000)),
                (
                    "base",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                (
                    "snapshot",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="runcards.snapshot",
                    ),
                ),
                ("effective_at", models.DateTimeField(editable=False, null=True, verbose_name="takes effect")),
                ("cancelled_at", models.DateTimeField(editable=False, null=True, verbose_name="cancelled")),
            ],
            options={
                "ordering": ["department_id", "-number"],
                "constraints": [
                    models.UniqueConstraint(fields=("department", "number"), name="revision_number_is_unique"),
                    models.UniqueConstraint(
                        condition=models.Q(("status", "approved")),
                        fields=("department", "effective_at"),
                        name="one_revision_starts_at_a_time",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status__in", ["draft", "withdrawn"]), ("snapshot__isnull", False), _connector="OR"
                        ),
                        name="submitted_revision_is_frozen",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("status", "approved"), _negated=True),
                            ("effective_at__isnull", False),
                            _connector="OR",
                        ),
                        name="approved_revision_has_a_start",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("status", "cancelled"), _negated=True),
                            models.Q(("cancelled_at__isnull", False), ("cancelled_at__lt", models.F("effective_at"))),
                            _connector="OR",
                        ),
                        name="revision_is_cancelled_before_it_starts",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRevision",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("number", models.PositiveIntegerField(editable=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("in_review", "In review"),
                            ("approved", "Approved"),
                            ("withdrawn", "Withdrawn"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=20,
                    ),
                ),
                ("summary", models.TextField(blank=True, help_text="What changes, and why.", max_length=4000)),
                ("effective_at", models.DateTimeField(editable=False, null=True, verbose_name="takes effect")),
                ("cancelled_at", models.DateTimeField(editable=False, null=True, verbose_name="cancelled")),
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
                    "base",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                (
                    "snapshot",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.snapshot",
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
                "verbose_name": "historical revision",
                "verbose_name_plural": "historical revisions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSigningRule",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "signatures_needed",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                    ),
                ),
                (
                    "signer_roles",
                    departments.roles.RolesField(
                        blank=True, default=runcards.models.approval.usual_signers, verbose_name="who may sign"
                    ),
                ),
                (
                    "required_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=list,
                        help_text="Each of these needs a signature of its own.",
                        verbose_name="who must sign",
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
                "verbose_name": "historical signing rule",
                "verbose_name_plural": "historical signing rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SigningRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "signatures_needed",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                    ),
                ),
                (
                    "signer_roles",
                    departments.roles.RolesField(
                        blank=True, default=runcards.models.approval.usual_signers, verbose_name="who may sign"
                    ),
                ),
                (
                    "required_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=list,
                        help_text="Each of these needs a signature of its own.",
                        verbose_name="who must sign",
                    ),
                ),
                (
                    "department",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="signing_rule",
                        to="departments.department",
                    ),
                ),
            ],
            options={
                "ordering": ["department_id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("signatures_needed__gte", 1)), name="signingrule_needs_a_signature"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "signatures_needed",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                    ),
                ),
                (
                    "signer_roles",
                    departments.roles.RolesField(
                        blank=True, default=runcards.models.approval.usual_signers, verbose_name="who may sign"
                    ),
                ),
                (
                    "required_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=list,
                        help_text="Each of these needs a signature of its own.",
                        verbose_name="who must sign",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="submissions", to="runcards.revision"
                    ),
                ),
                (
                    "snapshot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.snapshot"
                    ),
                ),
                ("submitted_by", models.CharField(max_length=200)),
                ("submitted_at", models.DateTimeField()),
                ("author_ids", models.JSONField(default=list)),
                ("starts_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("signatures_needed__gte", 1)), name="submission_needs_a_signature"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="signatures", to="runcards.submission"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                ("name", models.CharField(max_length=400)),
                ("roles", departments.fields.NamesField(blank=True, default=list)),
                ("sha256", models.CharField(max_length=64)),
                ("signed_at", models.DateTimeField()),
                ("seal", models.CharField(max_length=80)),
            ],
            options={
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("submission", "user"), name="person_signs_once")],
            },
        ),
        migrations.CreateModel(
            name="RevisionEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="events", to="runcards.revision"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("started", "started the draft"),
                            ("updated", "brought it up to date"),
                            ("submitted", "submitted it"),
                            ("commented", "commented"),
                            ("returned", "returned it to draft"),
                            ("withdrawn", "withdrew it"),
                            ("signed", "signed it"),
                            ("approved", "completed its approval"),
                            ("cancelled", "cancelled it"),
                        ],
                        max_length=20,
                    ),
                ),
                ("actor", models.CharField(max_length=200, verbose_name="by")),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("text", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalStaffingSettings",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "style",
                    models.CharField(
                        choices=[
                            ("dedicated", "Each unit has its own crew"),
                            ("crews", "A station sends as many units as it has crews"),
                            ("people", "A station's people decide which units can go together"),
                        ],
                        default="dedicated",
                        max_length=20,
                        verbose_name="crew style",
                    ),
                ),
                (
                    "minimum_on_duty",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="The fewest people that a shift may have.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                    ),
                ),
                (
                    "usual_on_duty",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="Taken as the day's count until one is reported.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                    ),
                ),
                (
                    "shift_change",
                    models.TimeField(default=datetime.time(7, 0), help_text="Head counts end then. Local time."),
                ),
                (
                    "reset_time",
                    models.TimeField(
                        default=datetime.time(5, 0),
                        help_text="Crew declarations with no stated end run out then. Local time.",
                    ),
                ),
                (
                    "detail_warning_hours",
                    models.PositiveIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="warn of details longer than (hours)",
                    ),
                ),
                (
                    "volunteers_per_career",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="volunteers to cover one career member",
                    ),
                ),
                (
                    "firefighter",
                    models.CharField(
                        blank=True,
                        help_text="An EMS unit may go without anyone who holds it, and is then marked EMS ONLY at a fire.",
                        max_length=100,
                        verbose_name="firefighter qualification",
                    ),
                ),
                (
                    "alert_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=runcards.models.standards.usual_alert_roles,
                        verbose_name="tell of staffing below minimum",
                    ),
                ),
                (
                    "approver_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=runcards.models.standards.usual_approver_roles,
                        verbose_name="leave and crew exceptions are approved by",
                    ),
                ),
                (
                    "exception_notifies",
                    departments.roles.RolesField(
                        blank=True,
                        default=runcards.models.standards.usual_exception_notifies,
                        verbose_name="tell of crew exceptions",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical staffing settings",
                "verbose_name_plural": "historical staffing settings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="StaffingSettings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "style",
                    models.CharField(
                        choices=[
                            ("dedicated", "Each unit has its own crew"),
                            ("crews", "A station sends as many units as it has crews"),
                            ("people", "A station's people decide which units can go together"),
                        ],
                        default="dedicated",
                        max_length=20,
                        verbose_name="crew style",
                    ),
                ),
                (
                    "minimum_on_duty",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="The fewest people that a shift may have.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                    ),
                ),
                (
                    "usual_on_duty",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="Taken as the day's count until one is reported.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                    ),
                ),
                (
                    "shift_change",
                    models.TimeField(default=datetime.time(7, 0), help_text="Head counts end then. Local time."),
                ),
                (
                    "reset_time",
                    models.TimeField(
                        default=datetime.time(5, 0),
                        help_text="Crew declarations with no stated end run out then. Local time.",
                    ),
                ),
                (
                    "detail_warning_hours",
                    models.PositiveIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="warn of details longer than (hours)",
                    ),
                ),
                (
                    "volunteers_per_career",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="volunteers to cover one career member",
                    ),
                ),
                (
                    "firefighter",
                    models.CharField(
                        blank=True,
                        help_text="An EMS unit may go without anyone who holds it, and is then marked EMS ONLY at a fire.",
                        max_length=100,
                        verbose_name="firefighter qualification",
                    ),
                ),
                (
                    "alert_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=runcards.models.standards.usual_alert_roles,
                        verbose_name="tell of staffing below minimum",
                    ),
                ),
                (
                    "approver_roles",
                    departments.roles.RolesField(
                        blank=True,
                        default=runcards.models.standards.usual_approver_roles,
                        verbose_name="leave and crew exceptions are approved by",
                    ),
                ),
                (
                    "exception_notifies",
                    departments.roles.RolesField(
                        blank=True,
                        default=runcards.models.standards.usual_exception_notifies,
                        verbose_name="tell of crew exceptions",
                    ),
                ),
            ],
            options={
                "verbose_name": "staffing settings",
                "verbose_name_plural": "staffing settings",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("revision",), name="revision_has_one_set_of_staffing_settings")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalStationStandard",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("station", models.CharField(max_length=20)),
                (
                    "style",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("dedicated", "Each unit has its own crew"),
                            ("crews", "A station sends as many units as it has crews"),
                            ("people", "A station's people decide which units can go together"),
                        ],
                        help_text="Empty means the department's.",
                        max_length=20,
                        verbose_name="crew style",
                    ),
                ),
                (
                    "people",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="Until a count is reported.",
                        validators=[django.core.validators.MaxValueValidator(200)],
                        verbose_name="usual people",
                    ),
                ),
                (
                    "crews",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="Unless more are declared.",
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="usual crews",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical station standard",
                "verbose_name_plural": "historical station standards",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="StationStandard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("station", models.CharField(max_length=20)),
                (
                    "style",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("dedicated", "Each unit has its own crew"),
                            ("crews", "A station sends as many units as it has crews"),
                            ("people", "A station's people decide which units can go together"),
                        ],
                        help_text="Empty means the department's.",
                        max_length=20,
                        verbose_name="crew style",
                    ),
                ),
                (
                    "people",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="Until a count is reported.",
                        validators=[django.core.validators.MaxValueValidator(200)],
                        verbose_name="usual people",
                    ),
                ),
                (
                    "crews",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="Unless more are declared.",
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="usual crews",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "station"),
                        name="stationstandard_is_listed_once",
                        violation_error_message="The revision already has one with this station.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCrewStandard",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "resource",
                    models.CharField(
                        help_text="A unit's own standard replaces that of its type.",
                        max_length=100,
                        verbose_name="type or unit",
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20)], verbose_name="minimum crew"
                    ),
                ),
                (
                    "full",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty means the minimum.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="full crew",
                    ),
                ),
                (
                    "order",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="Where people are shared, 1 gets its full crew before 2.",
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="staffing order",
                    ),
                ),
                (
                    "ems",
                    models.BooleanField(
                        default=False, help_text="A dedicated EMS crew can take it.", verbose_name="EMS unit"
                    ),
                ),
                (
                    "in_service",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="How many must be staffed each day.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="daily minimum in service",
                    ),
                ),
                (
                    "second_to",
                    models.CharField(
                        blank=True,
                        help_text="A unit of the same station. This one waits for spare people, unless that one is away.",
                        max_length=100,
                        verbose_name="second run to",
                    ),
                ),
                (
                    "minimum_when_first_is_away",
                    models.PositiveIntegerField(
                        blank=True, null=True, validators=[django.core.validators.MaxValueValidator(20)]
                    ),
                ),
                (
                    "peak_only",
                    models.BooleanField(
                        default=False,
                        help_text="In service only for the periods that are ordered.",
                        verbose_name="peak volume only",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical crew standard",
                "verbose_name_plural": "historical crew standards",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CrewStandard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "resource",
                    models.CharField(
                        help_text="A unit's own standard replaces that of its type.",
                        max_length=100,
                        verbose_name="type or unit",
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20)], verbose_name="minimum crew"
                    ),
                ),
                (
                    "full",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty means the minimum.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="full crew",
                    ),
                ),
                (
                    "order",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="Where people are shared, 1 gets its full crew before 2.",
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="staffing order",
                    ),
                ),
                (
                    "ems",
                    models.BooleanField(
                        default=False, help_text="A dedicated EMS crew can take it.", verbose_name="EMS unit"
                    ),
                ),
                (
                    "in_service",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="How many must be staffed each day.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="daily minimum in service",
                    ),
                ),
                (
                    "second_to",
                    models.CharField(
                        blank=True,
                        help_text="A unit of the same station. This one waits for spare people, unless that one is away.",
                        max_length=100,
                        verbose_name="second run to",
                    ),
                ),
                (
                    "minimum_when_first_is_away",
                    models.PositiveIntegerField(
                        blank=True, null=True, validators=[django.core.validators.MaxValueValidator(20)]
                    ),
                ),
                (
                    "peak_only",
                    models.BooleanField(
                        default=False,
                        help_text="In service only for the periods that are ordered.",
                        verbose_name="peak volume only",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "resource"),
                        name="crewstandard_is_listed_once",
                        violation_error_message="The revision already has one with this resource.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSeat",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="List a seat twice to give it two ways to qualify.",
                        max_length=100,
                        verbose_name="seat",
                    ),
                ),
                (
                    "needs",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Qualifications, one to a line.",
                        verbose_name="needs all of",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.crewstandard",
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
                "verbose_name": "historical seat",
                "verbose_name_plural": "historical seats",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Seat",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="seats", to="runcards.crewstandard"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="List a seat twice to give it two ways to qualify.",
                        max_length=100,
                        verbose_name="seat",
                    ),
                ),
                (
                    "needs",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Qualifications, one to a line.",
                        verbose_name="needs all of",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalTier",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "on_duty",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10000)], verbose_name="people on duty"
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical staffing tier",
                "verbose_name_plural": "historical staffing tiers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Tier",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "on_duty",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10000)], verbose_name="people on duty"
                    ),
                ),
            ],
            options={
                "verbose_name": "staffing tier",
                "ordering": ["-on_duty"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "on_duty"),
                        name="tier_is_listed_once",
                        violation_error_message="The revision already has one with this on_duty.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalTierCrew",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("unit", models.CharField(max_length=100)),
                (
                    "people",
                    models.PositiveIntegerField(
                        help_text="0 closes the unit at this tier.",
                        validators=[django.core.validators.MaxValueValidator(20)],
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                (
                    "tier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.tier",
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
                "verbose_name": "historical crew",
                "verbose_name_plural": "historical crews",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="TierCrew",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "tier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="crews", to="runcards.tier"
                    ),
                ),
                ("unit", models.CharField(max_length=100)),
                (
                    "people",
                    models.PositiveIntegerField(
                        help_text="0 closes the unit at this tier.",
                        validators=[django.core.validators.MaxValueValidator(20)],
                    ),
                ),
            ],
            options={
                "verbose_name": "crew",
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("tier", "unit"), name="unit_is_in_tier_once")],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCommandSettings",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "upgraded_by",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Ranks or radio designations, one to a line. Empty means any officer.",
                        verbose_name="greater alarms are struck by",
                    ),
                ),
                (
                    "reduced_by",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Ranks or radio designations, one to a line. Empty means any officer.",
                        verbose_name="responses are reduced by",
                    ),
                ),
                (
                    "reduced_priority",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(9),
                        ],
                        verbose_name="the first-due unit then continues at priority",
                    ),
                ),
                (
                    "long_commitment_minutes",
                    models.PositiveIntegerField(
                        default=240,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10080),
                        ],
                        verbose_name="flag units committed for more than (minutes)",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical command settings",
                "verbose_name_plural": "historical command settings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CommandSettings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "upgraded_by",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Ranks or radio designations, one to a line. Empty means any officer.",
                        verbose_name="greater alarms are struck by",
                    ),
                ),
                (
                    "reduced_by",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Ranks or radio designations, one to a line. Empty means any officer.",
                        verbose_name="responses are reduced by",
                    ),
                ),
                (
                    "reduced_priority",
                    models.PositiveSmallIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(9),
                        ],
                        verbose_name="the first-due unit then continues at priority",
                    ),
                ),
                (
                    "long_commitment_minutes",
                    models.PositiveIntegerField(
                        default=240,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10080),
                        ],
                        verbose_name="flag units committed for more than (minutes)",
                    ),
                ),
            ],
            options={
                "verbose_name": "command settings",
                "verbose_name_plural": "command settings",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("revision",), name="revision_has_one_set_of_command_settings")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalFollowUp",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "at_least",
                    models.CharField(
                        help_text="Such as 3E.", max_length=500, verbose_name="when at least these are dispatched"
                    ),
                ),
                (
                    "add",
                    models.CharField(
                        help_text="ALL is every unit still in service.",
                        max_length=500,
                        verbose_name="add, once all are en route",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical follow-up",
                "verbose_name_plural": "historical follow-ups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="FollowUp",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "at_least",
                    models.CharField(
                        help_text="Such as 3E.", max_length=500, verbose_name="when at least these are dispatched"
                    ),
                ),
                (
                    "add",
                    models.CharField(
                        help_text="ALL is every unit still in service.",
                        max_length=500,
                        verbose_name="add, once all are en route",
                    ),
                ),
            ],
            options={
                "verbose_name": "follow-up",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="followup_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRidingRule",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "priority",
                    models.PositiveIntegerField(
                        default=10,
                        help_text="When two fit a unit, the higher number wins.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                    ),
                ),
                (
                    "resource",
                    models.CharField(
                        blank=True, help_text="Empty means any unit.", max_length=100, verbose_name="type or group"
                    ),
                ),
                (
                    "call_types",
                    departments.fields.NamesField(blank=True, default=list, help_text="None means every call type."),
                ),
                ("zones", departments.fields.NamesField(blank=True, default=list)),
                (
                    "first_due_only",
                    models.BooleanField(default=False, verbose_name="only in the station's first-due area"),
                ),
                (
                    "at_most",
                    models.CharField(
                        blank=True,
                        help_text="Such as 2E.",
                        max_length=500,
                        verbose_name="only when no more than these are dispatched",
                    ),
                ),
                (
                    "unless_with",
                    models.CharField(
                        blank=True,
                        help_text="A type or a group.",
                        max_length=100,
                        verbose_name="unless the station also sends",
                    ),
                ),
                (
                    "crew",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20)], verbose_name="people who ride"
                    ),
                ),
                (
                    "leaves",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="people who must stay",
                    ),
                ),
                (
                    "notify",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Whom the dispatcher must tell, one to a line."
                    ),
                ),
                (
                    "notify_below",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="when it leaves fewer people than",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical riding rule",
                "verbose_name_plural": "historical riding rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RidingRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "priority",
                    models.PositiveIntegerField(
                        default=10,
                        help_text="When two fit a unit, the higher number wins.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                    ),
                ),
                (
                    "resource",
                    models.CharField(
                        blank=True, help_text="Empty means any unit.", max_length=100, verbose_name="type or group"
                    ),
                ),
                (
                    "call_types",
                    departments.fields.NamesField(blank=True, default=list, help_text="None means every call type."),
                ),
                ("zones", departments.fields.NamesField(blank=True, default=list)),
                (
                    "first_due_only",
                    models.BooleanField(default=False, verbose_name="only in the station's first-due area"),
                ),
                (
                    "at_most",
                    models.CharField(
                        blank=True,
                        help_text="Such as 2E.",
                        max_length=500,
                        verbose_name="only when no more than these are dispatched",
                    ),
                ),
                (
                    "unless_with",
                    models.CharField(
                        blank=True,
                        help_text="A type or a group.",
                        max_length=100,
                        verbose_name="unless the station also sends",
                    ),
                ),
                (
                    "crew",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20)], verbose_name="people who ride"
                    ),
                ),
                (
                    "leaves",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="people who must stay",
                    ),
                ),
                (
                    "notify",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Whom the dispatcher must tell, one to a line."
                    ),
                ),
                (
                    "notify_below",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="when it leaves fewer people than",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="ridingrule_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCoverageSettings",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "depleted",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Types or groups, one to a line.",
                        verbose_name="ask for fill-ins when all of these are out",
                    ),
                ),
                (
                    "after_minutes",
                    models.PositiveIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10080),
                        ],
                        verbose_name="for (minutes)",
                    ),
                ),
                (
                    "fill_in",
                    models.CharField(
                        blank=True, help_text="Such as 2E 1M 1A.", max_length=500, verbose_name="fill in with"
                    ),
                ),
                (
                    "notify",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Whom to tell of a fill-in, one to a line."
                    ),
                ),
                (
                    "covered_by",
                    models.CharField(
                        blank=True,
                        help_text="A type or group. Empty means no move-ups.",
                        max_length=100,
                        verbose_name="a first-due area is covered by",
                    ),
                ),
                (
                    "first_due_layer",
                    models.CharField(default="First due", max_length=100, verbose_name="layer of the first-due areas"),
                ),
                (
                    "must_cover",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="A move-up never leaves these empty.",
                        verbose_name="stations to keep covered",
                    ),
                ),
                (
                    "fewest_available",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="fewest covering units for a move-up",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical coverage settings",
                "verbose_name_plural": "historical coverage settings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CoverageSettings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "depleted",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Types or groups, one to a line.",
                        verbose_name="ask for fill-ins when all of these are out",
                    ),
                ),
                (
                    "after_minutes",
                    models.PositiveIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10080),
                        ],
                        verbose_name="for (minutes)",
                    ),
                ),
                (
                    "fill_in",
                    models.CharField(
                        blank=True, help_text="Such as 2E 1M 1A.", max_length=500, verbose_name="fill in with"
                    ),
                ),
                (
                    "notify",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Whom to tell of a fill-in, one to a line."
                    ),
                ),
                (
                    "covered_by",
                    models.CharField(
                        blank=True,
                        help_text="A type or group. Empty means no move-ups.",
                        max_length=100,
                        verbose_name="a first-due area is covered by",
                    ),
                ),
                (
                    "first_due_layer",
                    models.CharField(default="First due", max_length=100, verbose_name="layer of the first-due areas"),
                ),
                (
                    "must_cover",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="A move-up never leaves these empty.",
                        verbose_name="stations to keep covered",
                    ),
                ),
                (
                    "fewest_available",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="fewest covering units for a move-up",
                    ),
                ),
            ],
            options={
                "verbose_name": "coverage settings",
                "verbose_name_plural": "coverage settings",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("revision",), name="revision_has_one_set_of_coverage_settings")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAssignmentClass",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("code", models.CharField(help_text="What cards call it: A, Level 2, Mayday.", max_length=100)),
                (
                    "assignment",
                    models.CharField(
                        help_text="As on paper: 3E 1L 1Med 1R 1BC.", max_length=500, verbose_name="assignment"
                    ),
                ),
                (
                    "upgrades_to",
                    models.CharField(
                        blank=True,
                        help_text="The class that a greater alarm upgrades to, for call types with no alarm levels of their own.",
                        max_length=100,
                    ),
                ),
                (
                    "special",
                    models.BooleanField(
                        default=False, help_text="Sent when asked for, like a RIT.", verbose_name="on request only"
                    ),
                ),
                (
                    "requested_by",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Ranks or radio designations, one to a line. Empty means any officer.",
                        verbose_name="only at the request of",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical assignment class",
                "verbose_name_plural": "historical assignment classes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="AssignmentClass",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("code", models.CharField(help_text="What cards call it: A, Level 2, Mayday.", max_length=100)),
                (
                    "assignment",
                    models.CharField(
                        help_text="As on paper: 3E 1L 1Med 1R 1BC.", max_length=500, verbose_name="assignment"
                    ),
                ),
                (
                    "upgrades_to",
                    models.CharField(
                        blank=True,
                        help_text="The class that a greater alarm upgrades to, for call types with no alarm levels of their own.",
                        max_length=100,
                    ),
                ),
                (
                    "special",
                    models.BooleanField(
                        default=False, help_text="Sent when asked for, like a RIT.", verbose_name="on request only"
                    ),
                ),
                (
                    "requested_by",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Ranks or radio designations, one to a line. Empty means any officer.",
                        verbose_name="only at the request of",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "assignment classes",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "code"),
                        name="assignmentclass_is_listed_once",
                        violation_error_message="The revision already has one with this code.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCallType",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("code", models.CharField(blank=True, max_length=50, verbose_name="CAD code")),
                (
                    "assignment",
                    models.CharField(
                        blank=True,
                        help_text="A class, units, or both: H, 2E 1L, F + Rescue. NONE leaves it to the dispatcher.",
                        max_length=500,
                        verbose_name="assignment",
                    ),
                ),
                (
                    "response_type",
                    models.CharField(
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        default="emergency",
                        max_length=20,
                    ),
                ),
                (
                    "priority",
                    models.PositiveSmallIntegerField(
                        default=2,
                        help_text="1 is the most urgent. A unit is diverted only to a more urgent call.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(9),
                        ],
                    ),
                ),
                (
                    "benchmark",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="The checks warn if the first alarm can bring fewer people than this.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="head count benchmark",
                    ),
                ),
                (
                    "fire_related",
                    models.BooleanField(default=False, help_text="An EMS unit with no firefighter is marked EMS ONLY."),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical call type",
                "verbose_name_plural": "historical call types",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CallType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("code", models.CharField(blank=True, max_length=50, verbose_name="CAD code")),
                (
                    "assignment",
                    models.CharField(
                        blank=True,
                        help_text="A class, units, or both: H, 2E 1L, F + Rescue. NONE leaves it to the dispatcher.",
                        max_length=500,
                        verbose_name="assignment",
                    ),
                ),
                (
                    "response_type",
                    models.CharField(
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        default="emergency",
                        max_length=20,
                    ),
                ),
                (
                    "priority",
                    models.PositiveSmallIntegerField(
                        default=2,
                        help_text="1 is the most urgent. A unit is diverted only to a more urgent call.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(9),
                        ],
                    ),
                ),
                (
                    "benchmark",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="The checks warn if the first alarm can bring fewer people than this.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="head count benchmark",
                    ),
                ),
                (
                    "fire_related",
                    models.BooleanField(default=False, help_text="An EMS unit with no firefighter is marked EMS ONLY."),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="calltype_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCallTypeAlias",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("label", models.CharField(help_text="Another name that CAD may send.", max_length=200)),
                ("zones", departments.fields.NamesField(blank=True, default=list, verbose_name="implies zones")),
                (
                    "conditions",
                    departments.fields.NamesField(blank=True, default=list, verbose_name="implies conditions"),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                (
                    "call_type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.calltype",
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
                "verbose_name": "historical alias",
                "verbose_name_plural": "historical aliases",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CallTypeAlias",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "call_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="aliases", to="runcards.calltype"
                    ),
                ),
                ("label", models.CharField(help_text="Another name that CAD may send.", max_length=200)),
                ("zones", departments.fields.NamesField(blank=True, default=list, verbose_name="implies zones")),
                (
                    "conditions",
                    departments.fields.NamesField(blank=True, default=list, verbose_name="implies conditions"),
                ),
            ],
            options={
                "verbose_name": "alias",
                "verbose_name_plural": "aliases",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAlarmLevel",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "level",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="alarm",
                    ),
                ),
                ("action", models.CharField(choices=[("upgrade", "Upgrade to"), ("add", "Add")], max_length=20)),
                (
                    "assignment",
                    models.CharField(
                        blank=True,
                        help_text="An upgrade releases nothing that is already assigned.",
                        max_length=500,
                        verbose_name="assignment",
                    ),
                ),
                (
                    "becomes",
                    models.CharField(
                        blank=True,
                        help_text="The call takes on that type's rules and later alarms.",
                        max_length=200,
                        verbose_name="or call type",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
                    ),
                ),
                (
                    "call_type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.calltype",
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
                "verbose_name": "historical greater alarm",
                "verbose_name_plural": "historical greater alarms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="AlarmLevel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "call_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="alarms", to="runcards.calltype"
                    ),
                ),
                (
                    "level",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="alarm",
                    ),
                ),
                ("action", models.CharField(choices=[("upgrade", "Upgrade to"), ("add", "Add")], max_length=20)),
                (
                    "assignment",
                    models.CharField(
                        blank=True,
                        help_text="An upgrade releases nothing that is already assigned.",
                        max_length=500,
                        verbose_name="assignment",
                    ),
                ),
                (
                    "becomes",
                    models.CharField(
                        blank=True,
                        help_text="The call takes on that type's rules and later alarms.",
                        max_length=200,
                        verbose_name="or call type",
                    ),
                ),
            ],
            options={
                "verbose_name": "greater alarm",
                "ordering": ["call_type_id", "level"],
                "constraints": [
                    models.UniqueConstraint(fields=("call_type", "level"), name="alarm_level_is_listed_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCondition",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical call condition",
                "verbose_name_plural": "historical call conditions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Condition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
            ],
            options={
                "verbose_name": "call condition",
                "ordering": ["id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="condition_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalOccupancy",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical occupancy",
                "verbose_name_plural": "historical occupancies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Occupancy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "occupancies",
                "ordering": ["id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="occupancy_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSiteTag",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical site tag",
                "verbose_name_plural": "historical site tags",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SiteTag",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="sitetag_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalQualification",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical qualification",
                "verbose_name_plural": "historical qualifications",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Qualification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="qualification_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalMode",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "approved_by",
                    departments.roles.RolesField(
                        blank=True, default=list, help_text="With none, a request takes effect by itself."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical mode",
                "verbose_name_plural": "historical modes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Mode",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "approved_by",
                    departments.roles.RolesField(
                        blank=True, default=list, help_text="With none, a request takes effect by itself."
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="mode_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalZone",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "layer",
                    models.CharField(
                        default="First due",
                        help_text="A call is in one zone of each layer: one first-due area, one highway segment, one jurisdiction.",
                        max_length=100,
                    ),
                ),
                (
                    "precedence",
                    models.PositiveIntegerField(
                        default=1000, help_text="When a call could be in two zones of a layer, the lower number wins."
                    ),
                ),
                (
                    "station_order",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Station numbers, first due first."
                    ),
                ),
                (
                    "boundary",
                    models.TextField(blank=True, help_text="Without one, CAD or a hazard site must name the zone."),
                ),
                (
                    "requires_optional",
                    models.BooleanField(
                        default=False,
                        help_text="Units in brackets, like (1Med), are required here.",
                        verbose_name="send optional units",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical zone",
                "verbose_name_plural": "historical zones",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Zone",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other names that CAD may send for it, one to a line."
                    ),
                ),
                (
                    "layer",
                    models.CharField(
                        default="First due",
                        help_text="A call is in one zone of each layer: one first-due area, one highway segment, one jurisdiction.",
                        max_length=100,
                    ),
                ),
                (
                    "precedence",
                    models.PositiveIntegerField(
                        default=1000, help_text="When a call could be in two zones of a layer, the lower number wins."
                    ),
                ),
                (
                    "station_order",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Station numbers, first due first."
                    ),
                ),
                (
                    "boundary",
                    models.TextField(blank=True, help_text="Without one, CAD or a hazard site must name the zone."),
                ),
                (
                    "requires_optional",
                    models.BooleanField(
                        default=False,
                        help_text="Units in brackets, like (1Med), are required here.",
                        verbose_name="send optional units",
                    ),
                ),
            ],
            options={
                "ordering": ["precedence", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="zone_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSite",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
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
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("address", models.CharField(help_text="Add the city only if it is not your own.", max_length=300)),
                ("tags", departments.fields.NamesField(blank=True, default=list)),
                ("occupancy", models.CharField(blank=True, help_text="Used when CAD names none.", max_length=100)),
                (
                    "zones",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Used when CAD names no zone of the same layer."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical hazard site",
                "verbose_name_plural": "historical hazard sites",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Site",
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
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("address", models.CharField(help_text="Add the city only if it is not your own.", max_length=300)),
                ("tags", departments.fields.NamesField(blank=True, default=list)),
                ("occupancy", models.CharField(blank=True, help_text="Used when CAD names none.", max_length=100)),
                (
                    "zones",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Used when CAD names no zone of the same layer."
                    ),
                ),
            ],
            options={
                "verbose_name": "hazard site",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name", "address"),
                        name="site_is_listed_once",
                        violation_error_message="The revision already has one with this name and address.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRule",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "number",
                    models.PositiveIntegerField(
                        editable=False, validators=[django.core.validators.MaxValueValidator(1000000)]
                    ),
                ),
                (
                    "priority",
                    models.PositiveIntegerField(
                        default=10,
                        help_text="When two rules give one call different assignments, the higher number wins.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                    ),
                ),
                (
                    "call_types",
                    departments.fields.NamesField(blank=True, default=list, help_text="None means every call type."),
                ),
                ("zones", departments.fields.NamesField(blank=True, default=list)),
                ("site_tags", departments.fields.NamesField(blank=True, default=list)),
                ("occupancies", departments.fields.NamesField(blank=True, default=list)),
                ("conditions", departments.fields.NamesField(blank=True, default=list)),
                ("modes", departments.fields.NamesField(blank=True, default=list)),
                ("hours", models.CharField(blank=True, help_text="Local time: Mon-Fri 07:00-17:00.", max_length=500)),
                (
                    "only_response",
                    models.CharField(
                        blank=True,
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        max_length=20,
                        verbose_name="only if the response is",
                    ),
                ),
                (
                    "use",
                    models.CharField(
                        blank=True,
                        help_text="Replaces the call type's assignment.",
                        max_length=500,
                        verbose_name="use instead",
                    ),
                ),
                (
                    "add",
                    models.CharField(
                        blank=True, help_text="Sent on top of the assignment.", max_length=500, verbose_name="add"
                    ),
                ),
                (
                    "include",
                    models.CharField(
                        blank=True,
                        help_text="Takes places on the card, and is added if none is left.",
                        max_length=500,
                        verbose_name="include",
                    ),
                ),
                ("in_place_of", models.CharField(blank=True, max_length=100, verbose_name="in the places of")),
                (
                    "response_type",
                    models.CharField(
                        blank=True,
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        max_length=20,
                        verbose_name="respond",
                    ),
                ),
                (
                    "notify",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Whom the dispatcher must tell, one to a line."
                    ),
                ),
                (
                    "automatic_aid",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Outside agencies whose units may fill ordinary places."
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical rule",
                "verbose_name_plural": "historical rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Rule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                (
                    "number",
                    models.PositiveIntegerField(
                        editable=False, validators=[django.core.validators.MaxValueValidator(1000000)]
                    ),
                ),
                (
                    "priority",
                    models.PositiveIntegerField(
                        default=10,
                        help_text="When two rules give one call different assignments, the higher number wins.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                    ),
                ),
                (
                    "call_types",
                    departments.fields.NamesField(blank=True, default=list, help_text="None means every call type."),
                ),
                ("zones", departments.fields.NamesField(blank=True, default=list)),
                ("site_tags", departments.fields.NamesField(blank=True, default=list)),
                ("occupancies", departments.fields.NamesField(blank=True, default=list)),
                ("conditions", departments.fields.NamesField(blank=True, default=list)),
                ("modes", departments.fields.NamesField(blank=True, default=list)),
                ("hours", models.CharField(blank=True, help_text="Local time: Mon-Fri 07:00-17:00.", max_length=500)),
                (
                    "only_response",
                    models.CharField(
                        blank=True,
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        max_length=20,
                        verbose_name="only if the response is",
                    ),
                ),
                (
                    "use",
                    models.CharField(
                        blank=True,
                        help_text="Replaces the call type's assignment.",
                        max_length=500,
                        verbose_name="use instead",
                    ),
                ),
                (
                    "add",
                    models.CharField(
                        blank=True, help_text="Sent on top of the assignment.", max_length=500, verbose_name="add"
                    ),
                ),
                (
                    "include",
                    models.CharField(
                        blank=True,
                        help_text="Takes places on the card, and is added if none is left.",
                        max_length=500,
                        verbose_name="include",
                    ),
                ),
                ("in_place_of", models.CharField(blank=True, max_length=100, verbose_name="in the places of")),
                (
                    "response_type",
                    models.CharField(
                        blank=True,
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        max_length=20,
                        verbose_name="respond",
                    ),
                ),
                (
                    "notify",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Whom the dispatcher must tell, one to a line."
                    ),
                ),
                (
                    "automatic_aid",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Outside agencies whose units may fill ordinary places."
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "number"),
                        name="rule_is_listed_once",
                        violation_error_message="The revision already has one with this number.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalScenario",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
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
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("call_type", models.CharField(max_length=200)),
                ("when", models.CharField(default="Wed 12:00", help_text="Local time: Mon 07:30.", max_length=30)),
                ("address", models.CharField(blank=True, max_length=500)),
                ("zones", departments.fields.NamesField(blank=True, default=list)),
                ("occupancy", models.CharField(blank=True, max_length=100)),
                ("conditions", departments.fields.NamesField(blank=True, default=list)),
                ("modes", departments.fields.NamesField(blank=True, default=list)),
                (
                    "alarm",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(99),
                        ],
                    ),
                ),
                (
                    "expects",
                    models.CharField(
                        help_text="The units that this call must get: 3E 2L 1Med 1R 1BC.",
                        max_length=500,
                        verbose_name="expected card",
                    ),
                ),
                (
                    "response_type",
                    models.CharField(
                        blank=True,
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        max_length=20,
                        verbose_name="expected response",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical scenario",
                "verbose_name_plural": "historical scenarios",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Scenario",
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
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("call_type", models.CharField(max_length=200)),
                ("when", models.CharField(default="Wed 12:00", help_text="Local time: Mon 07:30.", max_length=30)),
                ("address", models.CharField(blank=True, max_length=500)),
                ("zones", departments.fields.NamesField(blank=True, default=list)),
                ("occupancy", models.CharField(blank=True, max_length=100)),
                ("conditions", departments.fields.NamesField(blank=True, default=list)),
                ("modes", departments.fields.NamesField(blank=True, default=list)),
                (
                    "alarm",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(99),
                        ],
                    ),
                ),
                (
                    "expects",
                    models.CharField(
                        help_text="The units that this call must get: 3E 2L 1Med 1R 1BC.",
                        max_length=500,
                        verbose_name="expected card",
                    ),
                ),
                (
                    "response_type",
                    models.CharField(
                        blank=True,
                        choices=[("emergency", "Emergency"), ("non-emergency", "Non-emergency")],
                        max_length=20,
                        verbose_name="expected response",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("revision", "name"),
                        name="scenario_is_listed_once",
                        violation_error_message="The revision already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalPolicySettings",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("city", models.CharField(blank=True, help_text="For addresses that name none.", max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                (
                    "ranking",
                    models.CharField(
                        choices=[("proximity", "Proximity"), ("station order", "Station order")],
                        default="proximity",
                        help_text="An arrival time that CAD sends overrides either.",
                        max_length=20,
                        verbose_name="rank units by",
                    ),
                ),
                (
                    "station_order",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Used where the zone gives no order.",
                        verbose_name="default station order",
                    ),
                ),
                (
                    "turnout_seconds",
                    models.PositiveIntegerField(
                        default=60,
                        help_text="From alert to rolling.",
                        validators=[django.core.validators.MaxValueValidator(3600)],
                    ),
                ),
                (
                    "detour_factor",
                    models.FloatField(
                        default=1.3,
                        help_text="Road miles for each straight-line mile.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ],
                    ),
                ),
                (
                    "gps_fresh_seconds",
                    models.PositiveIntegerField(
                        default=120,
                        help_text="After this, the unit is taken to be at its station.",
                        validators=[django.core.validators.MaxValueValidator(86400)],
                        verbose_name="trust a GPS fix for (seconds)",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="runcards.revision",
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
                "verbose_name": "historical dispatch settings",
                "verbose_name_plural": "historical dispatch settings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="PolicySettings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runcards.revision"
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the dispatcher when this applies.", max_length=2000
                    ),
                ),
                (
                    "assumption",
                    models.TextField(
                        blank=True,
                        help_text="Anything here that is assumed, and not taken from the source.",
                        max_length=2000,
                    ),
                ),
                ("city", models.CharField(blank=True, help_text="For addresses that name none.", max_length=100)),
                ("state", models.CharField(blank=True, max_length=50)),
                (
                    "ranking",
                    models.CharField(
                        choices=[("proximity", "Proximity"), ("station order", "Station order")],
                        default="proximity",
                        help_text="An arrival time that CAD sends overrides either.",
                        max_length=20,
                        verbose_name="rank units by",
                    ),
                ),
                (
                    "station_order",
                    departments.fields.NamesField(
                        blank=True,
                        default=list,
                        help_text="Used where the zone gives no order.",
                        verbose_name="default station order",
                    ),
                ),
                (
                    "turnout_seconds",
                    models.PositiveIntegerField(
                        default=60,
                        help_text="From alert to rolling.",
                        validators=[django.core.validators.MaxValueValidator(3600)],
                    ),
                ),
                (
                    "detour_factor",
                    models.FloatField(
                        default=1.3,
                        help_text="Road miles for each straight-line mile.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ],
                    ),
                ),
                (
                    "gps_fresh_seconds",
                    models.PositiveIntegerField(
                        default=120,
                        help_text="After this, the unit is taken to be at its station.",
                        validators=[django.core.validators.MaxValueValidator(86400)],
                        verbose_name="trust a GPS fix for (seconds)",
                    ),
                ),
            ],
            options={
                "verbose_name": "dispatch settings",
                "verbose_name_plural": "dispatch settings",
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("revision",), name="revision_has_one_set_of_settings")],
            },
        ),
    ]
