import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import departments.actors


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("apparatus", "0001_initial"),
        ("departments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalShift",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("name", models.CharField(max_length=50)),
                (
                    "rotation",
                    models.CharField(
                        default="X--",
                        help_text="X for a day on and - for a day off: X-- is 24 on and 48 off, XX---- is 48 on and 96 off.",
                        max_length=366,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[X-]*X[X-]*\\Z", "Use X for a day on and - for a day off, such as X--."
                            )
                        ],
                    ),
                ),
                (
                    "first_day",
                    models.DateField(
                        help_text="Any date on which the rotation begins. A day starts at the shift change."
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
                "verbose_name": "historical shift",
                "verbose_name_plural": "historical shifts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Shift",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("name", models.CharField(max_length=50)),
                (
                    "rotation",
                    models.CharField(
                        default="X--",
                        help_text="X for a day on and - for a day off: X-- is 24 on and 48 off, XX---- is 48 on and 96 off.",
                        max_length=366,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[X-]*X[X-]*\\Z", "Use X for a day on and - for a day off, such as X--."
                            )
                        ],
                    ),
                ),
                (
                    "first_day",
                    models.DateField(
                        help_text="Any date on which the rotation begins. A day starts at the shift change."
                    ),
                ),
            ],
            options={
                "ordering": ["department_id", "name"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper("name"),
                        name="shift_name_is_unique",
                        violation_error_message="The department already has a shift with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalPerson",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "number",
                    models.CharField(
                        max_length=50,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                        verbose_name="ID number",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("rank", models.CharField(blank=True, max_length=100)),
                (
                    "service",
                    models.CharField(
                        choices=[("career", "Career"), ("volunteer", "Volunteer")],
                        default="career",
                        max_length=10,
                        verbose_name="career or volunteer",
                    ),
                ),
                (
                    "counts_as_staffing",
                    models.BooleanField(
                        default=True,
                        help_text="Not for trainees, observers and ride-alongs. They can still be put on a unit.",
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
                "verbose_name": "historical member",
                "verbose_name_plural": "historical personnel",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Person",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "number",
                    models.CharField(
                        max_length=50,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                        verbose_name="ID number",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("rank", models.CharField(blank=True, max_length=100)),
                (
                    "service",
                    models.CharField(
                        choices=[("career", "Career"), ("volunteer", "Volunteer")],
                        default="career",
                        max_length=10,
                        verbose_name="career or volunteer",
                    ),
                ),
                (
                    "counts_as_staffing",
                    models.BooleanField(
                        default=True,
                        help_text="Not for trainees, observers and ride-alongs. They can still be put on a unit.",
                    ),
                ),
            ],
            options={
                "verbose_name": "member",
                "verbose_name_plural": "personnel",
                "ordering": ["department_id", "name", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper("number"),
                        name="person_number_is_unique",
                        violation_error_message="The department already has a member with this ID number.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalHeldQualification",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("name", models.CharField(max_length=100, verbose_name="qualification")),
                (
                    "valid_through",
                    models.DateField(blank=True, help_text="Its last valid day. Empty if it never expires.", null=True),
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
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.person",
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
                "verbose_name": "historical qualification held",
                "verbose_name_plural": "historical qualifications held",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HeldQualification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="qualifications", to="staffing.person"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="qualification")),
                (
                    "valid_through",
                    models.DateField(blank=True, help_text="Its last valid day. Empty if it never expires.", null=True),
                ),
            ],
            options={
                "verbose_name": "qualification held",
                "verbose_name_plural": "qualifications held",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("person"),
                        django.db.models.functions.text.Upper("name"),
                        name="qualification_is_held_once",
                        violation_error_message="This member already has that qualification.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRidingAssignment",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "seat",
                    models.CharField(
                        blank=True, help_text="One of the seats that the policy gives the unit.", max_length=100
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
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.person",
                        verbose_name="member",
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.shift",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.station",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.unit",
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
                "verbose_name": "historical riding assignment",
                "verbose_name_plural": "historical riding assignments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RidingAssignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="staffing.person",
                        verbose_name="member",
                    ),
                ),
                (
                    "shift",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="staffing.shift",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.station",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="apparatus.unit",
                    ),
                ),
                (
                    "seat",
                    models.CharField(
                        blank=True, help_text="One of the seats that the policy gives the unit.", max_length=100
                    ),
                ),
            ],
            options={
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="ridingassignment_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="ridingassignment_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLeave",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                ("approved_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="approved")),
                ("approved_by", models.CharField(blank=True, editable=False, max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[("scheduled", "Scheduled"), ("emergency", "Emergency"), ("sick", "Sick")],
                        default="scheduled",
                        max_length=10,
                    ),
                ),
                (
                    "shortage",
                    models.TextField(
                        blank=True,
                        editable=False,
                        help_text="How it took the department below minimum, as the approver was told.",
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
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.person",
                        verbose_name="member",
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
                "verbose_name": "historical leave",
                "verbose_name_plural": "historical leave",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Leave",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                ("approved_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="approved")),
                ("approved_by", models.CharField(blank=True, editable=False, max_length=200)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="leave",
                        to="staffing.person",
                        verbose_name="member",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("scheduled", "Scheduled"), ("emergency", "Emergency"), ("sick", "Sick")],
                        default="scheduled",
                        max_length=10,
                    ),
                ),
                (
                    "shortage",
                    models.TextField(
                        blank=True,
                        editable=False,
                        help_text="How it took the department below minimum, as the approver was told.",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "leave",
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="leave_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="leave_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLeaveCover",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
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
                (
                    "leave",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.leave",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.person",
                        verbose_name="covered by",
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
                "verbose_name": "historical cover",
                "verbose_name_plural": "historical cover",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LeaveCover",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "leave",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="cover", to="staffing.leave"
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="staffing.person",
                        verbose_name="covered by",
                    ),
                ),
            ],
            options={
                "verbose_name": "cover",
                "verbose_name_plural": "cover",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("leave", "person"), name="leave_is_covered_once_by_each")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDetail",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "people",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="How many, where no member is named.",
                        validators=[django.core.validators.MaxValueValidator(200)],
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=300)),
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
                    "station",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.station",
                        verbose_name="from station",
                    ),
                ),
                (
                    "to_station",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Empty for a duty outside.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.station",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="staffing.person",
                        verbose_name="member",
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
                "verbose_name": "historical detail or move",
                "verbose_name_plural": "historical details and moves",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Detail",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.station",
                        verbose_name="from station",
                    ),
                ),
                (
                    "to_station",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty for a duty outside.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.station",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="staffing.person",
                        verbose_name="member",
                    ),
                ),
                (
                    "people",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="How many, where no member is named.",
                        validators=[django.core.validators.MaxValueValidator(200)],
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=300)),
            ],
            options={
                "verbose_name": "detail or move",
                "verbose_name_plural": "details and moves",
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="detail_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="detail_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="StaffingEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="departments.department"
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.station",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("expired", "Expired"),
                            ("ended", "Ended early"),
                            ("shift_change", "Shift change"),
                            ("below_minimum", "Below minimum"),
                            ("back_at_minimum", "Back at minimum"),
                            ("exception", "Crew exception"),
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField(verbose_name="when")),
                ("recorded_at", models.DateTimeField(verbose_name="recorded")),
                ("by", models.CharField(default=departments.actors.current_actor_name, max_length=200)),
                ("text", models.TextField(verbose_name="what happened")),
                ("occasion", models.CharField(max_length=100)),
            ],
            options={
                "ordering": ["-at", "-id"],
                "constraints": [
                    models.UniqueConstraint(fields=("department", "occasion"), name="occasion_is_recorded_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRaisedMinimum",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "people",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10000)], verbose_name="minimum on duty"
                    ),
                ),
                ("reason", models.CharField(help_text="The event or the weather.", max_length=300)),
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
                "verbose_name": "historical raised minimum",
                "verbose_name_plural": "historical raised minimums",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="RaisedMinimum",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "people",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(10000)], verbose_name="minimum on duty"
                    ),
                ),
                ("reason", models.CharField(help_text="The event or the weather.", max_length=300)),
            ],
            options={
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="raisedminimum_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="raisedminimum_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalUnitOrder",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("close", "Close the unit"),
                            ("crew", "Set its crew"),
                            ("peak", "Put a peak-volume unit in service"),
                        ],
                        max_length=10,
                        verbose_name="order",
                    ),
                ),
                (
                    "people",
                    models.PositiveIntegerField(
                        default=0, validators=[django.core.validators.MaxValueValidator(20)], verbose_name="crew"
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=300)),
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
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.unit",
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
                "verbose_name": "historical unit order",
                "verbose_name_plural": "historical unit orders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="UnitOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="apparatus.unit"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("close", "Close the unit"),
                            ("crew", "Set its crew"),
                            ("peak", "Put a peak-volume unit in service"),
                        ],
                        max_length=10,
                        verbose_name="order",
                    ),
                ),
                (
                    "people",
                    models.PositiveIntegerField(
                        default=0, validators=[django.core.validators.MaxValueValidator(20)], verbose_name="crew"
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=300)),
            ],
            options={
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="unitorder_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="unitorder_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("kind", "close"), ("people", 0)),
                            models.Q(models.Q(("kind", "close"), _negated=True), ("people__gt", 0)),
                            _connector="OR",
                        ),
                        name="only_a_closed_unit_has_no_crew",
                        violation_error_message="A closed unit has no crew, and any other needs one.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCrewException",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                ("approved_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="approved")),
                ("approved_by", models.CharField(blank=True, editable=False, max_length=200)),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20)], verbose_name="may run with"
                    ),
                ),
                ("reason", models.CharField(max_length=300)),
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
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.unit",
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
                "verbose_name": "historical crew exception",
                "verbose_name_plural": "historical crew exceptions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CrewException",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                ("approved_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="approved")),
                ("approved_by", models.CharField(blank=True, editable=False, max_length=200)),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="apparatus.unit"
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(20)], verbose_name="may run with"
                    ),
                ),
                ("reason", models.CharField(max_length=300)),
            ],
            options={
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="crewexception_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="crewexception_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalHeadCount",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "people",
                    models.PositiveIntegerField(
                        help_text="Count those out on calls, but not trainees, observers or ride-alongs.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                    ),
                ),
                ("moved_then", models.IntegerField(default=0, editable=False)),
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
                    "station",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.station",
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
                "verbose_name": "historical head count",
                "verbose_name_plural": "historical head counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HeadCount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "station",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.station",
                    ),
                ),
                (
                    "people",
                    models.PositiveIntegerField(
                        help_text="Count those out on calls, but not trainees, observers or ride-alongs.",
                        validators=[django.core.validators.MaxValueValidator(10000)],
                    ),
                ),
                ("moved_then", models.IntegerField(default=0, editable=False)),
            ],
            options={
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="headcount_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="headcount_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDeclaration",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "suppression_crews",
                    models.PositiveIntegerField(
                        help_text="Trainees and observers do not count.",
                        validators=[django.core.validators.MaxValueValidator(20)],
                    ),
                ),
                (
                    "ems_crews",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="dedicated EMS crews",
                    ),
                ),
                ("officer_name", models.CharField(max_length=100, verbose_name="ranking officer's name")),
                ("officer_id", models.CharField(max_length=50, verbose_name="ranking officer's ID")),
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
                    "station",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="departments.station",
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
                "verbose_name": "historical crew declaration",
                "verbose_name_plural": "historical crew declarations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Declaration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                (
                    "entered_by",
                    models.CharField(default=departments.actors.current_actor_name, editable=False, max_length=200),
                ),
                ("ended_because", models.CharField(blank=True, editable=False, max_length=300)),
                ("closed_at", models.DateTimeField(blank=True, editable=False, null=True, verbose_name="closed")),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="departments.station"
                    ),
                ),
                (
                    "suppression_crews",
                    models.PositiveIntegerField(
                        help_text="Trainees and observers do not count.",
                        validators=[django.core.validators.MaxValueValidator(20)],
                    ),
                ),
                (
                    "ems_crews",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="dedicated EMS crews",
                    ),
                ),
                ("officer_name", models.CharField(max_length=100, verbose_name="ranking officer's name")),
                ("officer_id", models.CharField(max_length=50, verbose_name="ranking officer's ID")),
            ],
            options={
                "verbose_name": "crew declaration",
                "ordering": ["-starts_at", "-id"],
                "abstract": False,
                "indexes": [models.Index(fields=["department", "ends_at"], name="declaration_by_end")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at", None), ("ends_at__gte", models.F("starts_at")), _connector="OR"),
                        name="declaration_ends_after_it_starts",
                        violation_error_message="The end must come after the start.",
                    )
                ],
            },
        ),
    ]
