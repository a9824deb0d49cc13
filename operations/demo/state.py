"""What the demo's steps share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from django.contrib.auth.models import User

from common.actors import Actor
from departments.models import Department
from operations.demo.credentials import Credentials
from runcards.department_file import DepartmentFile
from runcards.models import Revision

# History records this name, which is how a later run knows the demo's departments from anyone else's.
ACTOR = Actor("The demo command")

SCRIPT: dict[str, Any] = yaml.safe_load(Path(__file__).with_name("demo.yaml").read_bytes())


@dataclass(kw_only=True)
class Demo:
    """One run of the demo: its inputs, and what its steps have made so far."""

    credentials: Credentials
    say: Callable[[str], None]
    # Department files to put in force beside the examples.
    files: dict[Path, DepartmentFile] = field(default_factory=dict)

    # Only those that the demo created, in this run or an earlier one.
    departments: dict[str, Department] = field(default_factory=dict)
    users: dict[str, User] = field(default_factory=dict)

    # By username: the password, or why there is none to show.
    logins: dict[str, str] = field(default_factory=dict)
    key: str = ""
    in_review: Revision | None = None
