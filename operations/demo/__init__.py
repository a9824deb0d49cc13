"""Setting up the demo. Every step is safe to repeat, and touches only what the demo itself created."""

from collections.abc import Callable, Iterable
from pathlib import Path

from django.conf import settings

from operations.demo.accounts import create_accounts
from operations.demo.closure import close_a_street
from operations.demo.credentials import open_credentials
from operations.demo.database import migrate
from operations.demo.examples import load_examples, load_files
from operations.demo.history import generate_history
from operations.demo.incident import run_incident
from operations.demo.key import issue_sample_key
from operations.demo.planning import make_plans
from operations.demo.review import submit_draft
from operations.demo.state import Demo
from operations.demo.welcome import welcome
from runcards.loading import read_path

__all__ = ["set_up", "welcome"]

STEPS: list[Callable[[Demo], None]] = [
    migrate,
    load_examples,
    load_files,
    create_accounts,
    issue_sample_key,
    submit_draft,
    run_incident,
    generate_history,
    close_a_street,
    make_plans,
]


def set_up(*, say: Callable[[str], None], paths: Iterable[Path] = ()) -> Demo:
    """Load the examples, and the department files at `paths`. An unreadable file is refused before any step."""
    files = {path: read_path(path, say) for path in paths}
    with open_credentials(settings.RUNCARDS_HOME) as credentials:
        demo = Demo(credentials=credentials, say=say, files=files)
        for step in STEPS:
            step(demo)
    return demo
