"""Setting up the demo. Every step is safe to repeat, and touches only what the demo itself created."""

from collections.abc import Callable

from django.conf import settings

from config.demo.accounts import create_accounts
from config.demo.credentials import open_credentials
from config.demo.database import migrate
from config.demo.examples import load_examples
from config.demo.history import generate_history
from config.demo.incident import run_incident
from config.demo.key import issue_sample_key
from config.demo.review import submit_draft
from config.demo.state import Demo
from config.demo.welcome import welcome

__all__ = ["set_up", "welcome"]

STEPS: list[Callable[[Demo], None]] = [
    migrate,
    load_examples,
    create_accounts,
    issue_sample_key,
    submit_draft,
    run_incident,
    generate_history,
]


def set_up(*, say: Callable[[str], None]) -> Demo:
    with open_credentials(settings.RUNCARDS_HOME) as credentials:
        demo = Demo(credentials=credentials, say=say)
        for step in STEPS:
            step(demo)
    return demo
