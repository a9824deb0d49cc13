import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import departments.actors
import departments.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("departments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalApparatusType",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                    "outside",
                    models.BooleanField(
                        default=False,
                        help_text="Places of this type are filled by other agencies' units, as rural tankers are.",
                        verbose_name="supplied by outside agencies",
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
                "verbose_name": "historical apparatus type",
                "verbose_name_plural": "historical apparatus types",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ApparatusType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                    "outside",
                    models.BooleanField(
                        default=False,
                        help_text="Places of this type are filled by other agencies' units, as rural tankers are.",
                        verbose_name="supplied by outside agencies",
                    ),
                ),
            ],
            options={
                "ordering": ["department_id", "code"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper(
                            django.db.models.functions.text.Replace("code", models.Value("-"))
                        ),
                        name="apparatustype_code_is_unique",
                        violation_error_message="The department already uses this code.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalApparatusGroup",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                "verbose_name": "historical apparatus group",
                "verbose_name_plural": "historical apparatus groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ApparatusGroup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
            ],
            options={
                "ordering": ["department_id", "code"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper(
                            django.db.models.functions.text.Replace("code", models.Value("-"))
                        ),
                        name="apparatusgroup_code_is_unique",
                        violation_error_message="The department already uses this code.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalGroupMember",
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
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.apparatusgroup",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.apparatustype",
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
                "verbose_name": "historical member type",
                "verbose_name_plural": "historical member types",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="GroupMember",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "group",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="apparatus.apparatusgroup"),
                ),
                ("type", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="apparatus.apparatustype")),
            ],
            options={
                "verbose_name": "member type",
                "constraints": [models.UniqueConstraint(fields=("group", "type"), name="type_is_in_group_once")],
            },
        ),
        migrations.CreateModel(
            name="HistoricalEquipment",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                "verbose_name": "historical equipment",
                "verbose_name_plural": "historical equipment",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Equipment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
            ],
            options={
                "verbose_name_plural": "equipment",
                "ordering": ["department_id", "code"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper(
                            django.db.models.functions.text.Replace("code", models.Value("-"))
                        ),
                        name="equipment_code_is_unique",
                        violation_error_message="The department already uses this code.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAgency",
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
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                "verbose_name": "historical outside agency",
                "verbose_name_plural": "historical outside agencies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Agency",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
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
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
            ],
            options={
                "verbose_name": "outside agency",
                "verbose_name_plural": "outside agencies",
                "ordering": ["department_id", "code"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper(
                            django.db.models.functions.text.Replace("code", models.Value("-"))
                        ),
                        name="agency_code_is_unique",
                        violation_error_message="The department already uses this code.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="units", to="apparatus.apparatustype"
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="units",
                        to="departments.station",
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        blank=True,
                        help_text="Only for another agency's unit.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="units",
                        to="apparatus.agency",
                        verbose_name="outside agency",
                    ),
                ),
                (
                    "companion",
                    models.ForeignKey(
                        blank=True,
                        help_text="The company that lends it a firefighter, as for a brush unit. It never goes without that company.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="companions",
                        to="apparatus.unit",
                        verbose_name="companion company",
                    ),
                ),
                ("retired", models.BooleanField(default=False, help_text="It is never sent, and its records stay.")),
            ],
            options={
                "ordering": ["department_id", "code"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        models.F("department"),
                        django.db.models.functions.text.Upper(
                            django.db.models.functions.text.Replace("code", models.Value("-"))
                        ),
                        name="unit_code_is_unique",
                        violation_error_message="The department already uses this code.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("station", None), ("agency", None), _connector="OR"),
                        name="unit_has_one_home",
                        violation_error_message="A unit is at one of your stations or belongs to an outside agency, not both.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("companion", models.F("id")), _negated=True),
                        name="unit_is_not_its_own_companion",
                        violation_error_message="A unit cannot be its own companion company.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalUnit",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="As typed on cards. It cannot be changed later.",
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9]+(-[A-Za-z0-9]+)*\\Z",
                                "Use letters and digits, with hyphens only between them.",
                            )
                        ],
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Singular, as it is said: “Engine company”, “Rescue 1”.", max_length=100
                    ),
                ),
                (
                    "aliases",
                    departments.fields.NamesField(
                        blank=True, default=list, help_text="Other words for it on cards, one to a line."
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
                ("retired", models.BooleanField(default=False, help_text="It is never sent, and its records stay.")),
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
                    "type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.apparatustype",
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
                    "agency",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Only for another agency's unit.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.agency",
                        verbose_name="outside agency",
                    ),
                ),
                (
                    "companion",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="The company that lends it a firefighter, as for a brush unit. It never goes without that company.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.unit",
                        verbose_name="companion company",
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
                "verbose_name": "historical unit",
                "verbose_name_plural": "historical units",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUnitCapability",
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
                (
                    "type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.apparatustype",
                        verbose_name="also serves as",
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
                "verbose_name": "historical second role",
                "verbose_name_plural": "historical second roles",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="UnitCapability",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("unit", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="apparatus.unit")),
                (
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="apparatus.apparatustype",
                        verbose_name="also serves as",
                    ),
                ),
            ],
            options={
                "verbose_name": "second role",
                "constraints": [models.UniqueConstraint(fields=("unit", "type"), name="unit_serves_as_type_once")],
            },
        ),
        migrations.CreateModel(
            name="HistoricalUnitEquipment",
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
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="apparatus.equipment",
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
                "verbose_name": "historical equipment carried",
                "verbose_name_plural": "historical equipment carried",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="UnitEquipment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                ("unit", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="apparatus.unit")),
                ("equipment", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="apparatus.equipment")),
            ],
            options={
                "verbose_name": "equipment carried",
                "verbose_name_plural": "equipment carried",
                "constraints": [
                    models.UniqueConstraint(fields=("unit", "equipment"), name="unit_carries_equipment_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSharedUnit",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("shared_with", models.SlugField(help_text="The neighbour's short name, as in its API routes.")),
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
                "verbose_name": "historical shared unit",
                "verbose_name_plural": "historical shared units",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SharedUnit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="shares", to="apparatus.unit"
                    ),
                ),
                ("shared_with", models.SlugField(help_text="The neighbour's short name, as in its API routes.")),
            ],
            options={
                "ordering": ["department_id", "shared_with", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("unit", "shared_with"),
                        name="unit_is_shared_once",
                        violation_error_message="The unit is shared with that neighbour already.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBorrowedUnit",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "history_actor",
                    models.CharField(default=departments.actors.current_actor_name, max_length=200, verbose_name="by"),
                ),
                ("lender", models.SlugField()),
                ("lenders_code", models.CharField(max_length=20, verbose_name="the lender's code")),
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
                        verbose_name="your outside unit",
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
                "verbose_name": "historical borrowed unit",
                "verbose_name_plural": "historical borrowed units",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="BorrowedUnit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="departments.department"),
                ),
                (
                    "unit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="borrowing",
                        to="apparatus.unit",
                        verbose_name="your outside unit",
                    ),
                ),
                ("lender", models.SlugField()),
                ("lenders_code", models.CharField(max_length=20, verbose_name="the lender's code")),
            ],
            options={
                "ordering": ["department_id", "lender", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("department", "lender", "lenders_code"),
                        name="unit_is_borrowed_once",
                        violation_error_message="Another of your outside units is that unit already.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="UnitStatus",
            fields=[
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
                    "unit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="state",
                        serialize=False,
                        to="apparatus.unit",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("available", "Available"),
                            ("dispatched", "Dispatched"),
                            ("en_route", "En route"),
                            ("on_scene", "On scene"),
                            ("out_of_service", "Out of service"),
                        ],
                        default="available",
                        max_length=20,
                    ),
                ),
                ("status_at", models.DateTimeField(blank=True, null=True, verbose_name="since")),
                ("fixed_at", models.DateTimeField(blank=True, null=True, verbose_name="last GPS fix")),
                ("incident", models.CharField(blank=True, max_length=64)),
                (
                    "aiding",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="departments.department",
                    ),
                ),
                ("crew", models.PositiveSmallIntegerField(blank=True, null=True)),
            ],
            options={
                "verbose_name_plural": "unit statuses",
            },
        ),
        migrations.CreateModel(
            name="StatusReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="status_reports", to="apparatus.unit"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("available", "Available"),
                            ("en_route", "En route"),
                            ("on_scene", "On scene"),
                            ("out_of_service", "Out of service"),
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField(verbose_name="as of")),
                ("received_at", models.DateTimeField(verbose_name="received")),
                ("cad_id", models.CharField(blank=True, max_length=64, verbose_name="CAD id")),
                ("reported_by", models.CharField(max_length=200)),
                ("ignored_because", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="apparatusgroup",
            name="types",
            field=models.ManyToManyField(
                related_name="groups", through="apparatus.GroupMember", to="apparatus.apparatustype"
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="also_serves_as",
            field=models.ManyToManyField(
                related_name="capable_units", through="apparatus.UnitCapability", to="apparatus.apparatustype"
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="equipment",
            field=models.ManyToManyField(
                related_name="units", through="apparatus.UnitEquipment", to="apparatus.equipment"
            ),
        ),
    ]
