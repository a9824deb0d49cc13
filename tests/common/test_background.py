import threading
from types import SimpleNamespace

import pytest

from common import background
from departments.mail.messages import deliver_mail


@pytest.mark.parametrize("broker", ["none", "dead"])
def test_a_task_runs_outside_the_request_whatever_the_broker(
    db, settings, closed_port, broker, caplog, django_capture_on_commit_callbacks
):
    settings.RUNCARDS_TASKS_INLINE = False
    settings.REDIS_URL = f"redis://127.0.0.1:{closed_port}/0" if broker == "dead" else ""
    request_over, done, seen = threading.Event(), threading.Event(), SimpleNamespace()

    @deliver_mail.app.task(name=f"probe.{broker}", shared=False)
    def probe(number):
        seen.waited, seen.number, seen.app = request_over.wait(10), number, deliver_mail.app.main
        done.set()

    with django_capture_on_commit_callbacks(execute=True):
        background.after_commit(probe, 7)
    request_over.set()
    assert done.wait(20)
    assert vars(seen) == {"waited": True, "number": 7, "app": "runcards"}
    assert ("The broker did not take" in caplog.text) == (broker == "dead")
