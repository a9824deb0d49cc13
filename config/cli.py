import os

from django.core.management import execute_from_command_line


def main() -> None:
    """`runcards …` and `python manage.py …`."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    execute_from_command_line()
