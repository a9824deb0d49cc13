import os
import socket
from io import StringIO

from django.conf import settings
from django.core.management import call_command

ROOT = settings.BASE_DIR


def small_department(slug):
    return f"""
format: 1
department: {{slug: {slug}, name: {slug.title()} Fire, time_zone: America/Chicago}}
stations: [{{number: 1}}, {{number: 2}}]
types: [{{code: E, name: Engine}}]
units: [{{code: E1, name: Engine 1, type: E, station: 1}}]
policy:
  call_types: [{{name: Building Fire, assignment: 1E}}]
"""


def run(*args):
    out = StringIO()
    call_command(*map(str, args), stdout=out)
    return out.getvalue()


def environment(home, **more):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("RUNCARDS_", "DATABASE_URL"))}
    return kept | {"RUNCARDS_HOME": str(home), "DJANGO_SETTINGS_MODULE": "tests.config.quick_settings"} | more


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
