from typing import Any

from django.db import migrations, models


def keep_required_codes(apps: Any, schema_editor: Any) -> None:
    """A revision that is in review goes on needing a code if its department asks for one."""
    waiting = apps.get_model("runcards", "Submission").objects.filter(revision__status="in_review")
    waiting.filter(revision__department__requires_totp=True).update(requires_totp=True)


class Migration(migrations.Migration):
    dependencies = [
        ("departments", "0003_key_expiry_and_totp"),
        ("runcards", "0003_incident_ledger"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalsigningrule",
            name="requires_independence",
            field=models.BooleanField(
                default=False,
                help_text="Such as when an author set the signer's password or email address, and nobody else has confirmed the account since. Otherwise the signature counts, with a warning beside it.",
                verbose_name="refuse a signature that an author could have made",
            ),
        ),
        migrations.AddField(
            model_name="signature",
            name="method",
            field=models.CharField(
                choices=[("password", "Password"), ("single_sign_on", "Single Sign On")],
                default="password",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="signature",
            name="warnings",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="signingrule",
            name="requires_independence",
            field=models.BooleanField(
                default=False,
                help_text="Such as when an author set the signer's password or email address, and nobody else has confirmed the account since. Otherwise the signature counts, with a warning beside it.",
                verbose_name="refuse a signature that an author could have made",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="requires_independence",
            field=models.BooleanField(
                default=False,
                help_text="Such as when an author set the signer's password or email address, and nobody else has confirmed the account since. Otherwise the signature counts, with a warning beside it.",
                verbose_name="refuse a signature that an author could have made",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="requires_totp",
            field=models.BooleanField(default=False),
        ),
        migrations.RunPython(keep_required_codes, migrations.RunPython.noop),
    ]
