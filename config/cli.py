"""The command line's entry point."""

import os

from django.core.management import execute_from_command_line


def main() -> None:
    """Run a management command, for `runcards …` and `python manage.py …`."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    keep_children_out_of_working_folder()
    execute_from_command_line()


def keep_children_out_of_working_folder() -> None:
    """Stop `python -c` and `python -m`, and so any spawned worker, from importing from the working folder."""
    os.environ["PYTHONSAFEPATH"] = "1"
