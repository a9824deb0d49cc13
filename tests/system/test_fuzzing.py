"""Schemathesis, against our own schema and a real server. The FUZZ_ variables give a longer hunt."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.processes import own_server
from tests.format_1 import unpack_home
from tests.support.commands import command

pytestmark = pytest.mark.system

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,"
    "response_headers_conformance"
)
# Real names, so that requests get past a 404. The stored incident stays open for the routes that need one.
SETTINGS = """
[dictionaries.calls]
values = ["Fire", "Alarm"]
[dictionaries.modes]
values = ["storm"]
[dictionaries.units]
values = ["E1", "E2", "E3", "L1"]
[dictionaries.ids]
values = [1, 2, 3]
[[operations]]
include-path-regex = "/close/$"
parameters = { "path.cad_id" = "26-2" }
[parameters]
"path.id" = { dictionary = "ids", probability = 0.8 }
"path.slug" = "cedar"
"path.cad_id" = "26-1"
"path.number" = "1"
"path.unit" = { dictionary = "units" }
"body.call_type" = { dictionary = "calls", probability = 0.8 }
"body.mode" = { dictionary = "modes", probability = 0.8 }
"body.request" = { dictionary = "units", probability = 0.5 }
"body.unit" = { dictionary = "units", probability = 0.8 }
"""


def test_no_request_gets_a_500_or_a_reply_that_the_schema_does_not_describe(tmp_path):
    command(unpack_home(tmp_path), "migrate")
    key = command(tmp_path, "create_api_key", "cedar", "--name", "Fuzzer").strip()
    (tmp_path / "schemathesis.toml").write_text(SETTINGS)
    with own_server(tmp_path, {}) as server:
        options = {
            "header": f"Authorization: Bearer {key}",
            "checks": CHECKS,
            "phases": os.environ.get("FUZZ_PHASES", "examples,fuzzing"),
            "seed": os.environ.get("FUZZ_SEED", "1"),
            "max-examples": os.environ.get("FUZZ_EXAMPLES", "15"),
            "generation-database": "none",
            "suppress-health-check": "all",
            "warnings": "off",
        }
        schema = f"http://127.0.0.1:{server.port}/api/v1/schema/"
        fuzzer = [Path(sys.executable).with_name("schemathesis"), "run", schema]
        fuzzer += [f"--{name}={value}" for name, value in options.items()]
        found = subprocess.run(fuzzer, cwd=tmp_path, capture_output=True, text=True, env=os.environ | {"NO_PROXY": "*"})
    print(found.stdout, found.stderr)
    assert found.returncode == 0
    assert "Traceback" not in server.log.read_text()
