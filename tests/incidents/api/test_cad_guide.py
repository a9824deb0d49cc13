"""Every request in the integration guide gets the reply that the guide shows."""

import json
import re

from tests.support.paths import ROOT

GUIDE = (ROOT / "docs/cad/README.md").read_text("utf-8")
EXCHANGE = re.compile(r"```http\n(\w+) (\S+)\n(.*?)\n?\n(\d{3}) (.*?)```", re.DOTALL)


def cut_to(shown, whole):
    if isinstance(shown, dict):
        return {name: cut_to(value, whole[name]) for name, value in shown.items()}
    if isinstance(shown, list) and len(shown) == len(whole):
        return list(map(cut_to, shown, whole))
    return whole


def test_the_guides_requests_run_in_order(dispatch):
    cad, exchanges = dispatch("rogers"), EXCHANGE.findall(GUIDE)
    assert len(exchanges) == GUIDE.count("```http") > 10
    for method, path, body, status, shown in exchanges:
        reply = cad.ok(method.lower(), path, json.loads(body) if body else None, int(status))
        assert cut_to(json.loads(shown), reply) == json.loads(shown), f"{method} {path}"
