import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("incidents", "0003_incident_ledger"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalmodeperiod",
            name="planned_ends_at",
            field=models.DateTimeField(blank=True, null=True, verbose_name="asked for until"),
        ),
        migrations.AddField(
            model_name="historicalmodeperiod",
            name="replaced_by",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="incidents.modeperiod",
            ),
        ),
        migrations.AddField(
            model_name="modeperiod",
            name="planned_ends_at",
            field=models.DateTimeField(blank=True, null=True, verbose_name="asked for until"),
        ),
        migrations.AddField(
            model_name="modeperiod",
            name="replaced_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="replaced",
                to="incidents.modeperiod",
            ),
        ),
    ]
