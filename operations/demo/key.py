"""The API key for the demo's sample call."""

from departments.changes import changing
from departments.keys.issuing import find_key, issue_key
from operations.demo.state import ACTOR, SCRIPT, Demo


def issue_sample_key(demo: Demo) -> None:
    """Issue a key unless the last run's still works. A revoked key stays revoked, and a new one takes its place."""
    department = demo.departments.get(SCRIPT["sample_call"]["department"])
    if department is None:
        return
    secrets = demo.credentials.secrets
    key = find_key(secrets.key)
    if key is None or key.department != department:
        with changing(department, ACTOR):
            _, secrets.key = issue_key(department=department, name="Demo", actor=ACTOR)
            demo.credentials.save()
    demo.key = secrets.key
