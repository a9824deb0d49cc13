"""Work in a real process of its own."""

import os
import time

import pytest

from common.errors import Refused
from common.processes import Stopped, run_in_process
from tables.limits import check_size


@pytest.fixture(autouse=True)
def _for_real(settings):
    settings.RUNCARDS_TASKS_INLINE = False


def test_a_refusal_comes_back_as_one():
    with pytest.raises(Refused, match="The file is"):
        run_in_process(check_size, 10**12)


def test_work_is_stopped_at_the_limit_on_time(settings):
    settings.RUNCARDS_JOB_SECONDS = 2
    with pytest.raises(Stopped, match=r"stopped after 2 seconds.*RUNCARDS_JOB_SECONDS"):
        run_in_process(time.sleep, 600)


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="Only Linux limits memory.")
def test_work_is_stopped_at_the_limit_on_memory(settings):
    settings.RUNCARDS_JOB_MEGABYTES = 300
    with pytest.raises(Stopped, match=r"more than 300 MB.*RUNCARDS_JOB_MEGABYTES"):
        run_in_process(bytearray, 400 * 2**20)
