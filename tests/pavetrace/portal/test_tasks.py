"""The portal's work, in real processes."""

import os
import signal
import subprocess
import sys

import pytest

from ledger.history import read_history
from pavetrace.portal.processes import end, start_module
from pavetrace.portal.tasks import Tasks
from pipelines.notices import STOPPED
from tests.pipelines.waiting import wait_until

WAITING = "Another run is under way"


@pytest.fixture
def tasks(site):
    """Its project file has a fault, so that runs end before they load anything slow."""
    tasks = Tasks(site().settings(top="tonn = 1").store)
    yield tasks
    tasks.stop()


def kill_when_waiting(tasks, task):
    wait_until(lambda: WAITING in task.message)
    task.message = ""
    os.kill(tasks.worker.pid, getattr(signal, "SIGKILL", signal.SIGTERM))


def test_runs_queue_behind_another_in_one_process_and_fail_in_plain_words(tasks):
    with tasks.store.lock():
        first = tasks.start("run")
        wait_until(lambda: WAITING in first.message)
        pid = tasks.worker.pid
        second = tasks.start("run")
        assert tasks.start("run") is second and second is not first
    wait_until(lambda: not tasks.is_busy())
    assert [task.state for task in (first, second)] == ["failed", "failed"]
    assert 'tonn is not a known key. Did you mean "ton"?' in second.message
    assert [entry["trigger"] for entry in read_history(tasks.store)] == ["portal", "portal"]
    assert tasks.worker.pid == pid != os.getpid()


def test_a_run_outlives_one_killed_worker_and_a_second_is_recorded(tasks):
    with tasks.store.lock():
        doomed = tasks.start("run")
        kill_when_waiting(tasks, doomed)
        kill_when_waiting(tasks, doomed)
        wait_until(lambda: doomed.is_over)
        survivor = tasks.start("run")
        kill_when_waiting(tasks, survivor)
    wait_until(lambda: survivor.is_over)
    assert doomed.message == STOPPED and "tonn" in survivor.message
    assert [entry["message"] for entry in read_history(tasks.store)] == [survivor.message, STOPPED]


def test_stopping_ends_the_work_under_way_and_starts_no_more(tasks):
    with tasks.store.lock():
        first = tasks.start("run")
        wait_until(lambda: first.message)
        second = tasks.start("run")
        tasks.stop()
    assert (first.state, first.message) == ("failed", STOPPED)
    assert second.state != "done" and read_history(tasks.store) == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signal to ignore")
def test_a_child_that_ignores_the_request_to_stop_is_killed():
    deaf = "import signal, time; signal.signal(signal.SIGTERM, signal.SIG_IGN); print(flush=True); time.sleep(60)"
    with start_module("timeit", "-n1", "-r1", deaf, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        end(process, grace_seconds=0.1)
    assert process.returncode == -signal.SIGKILL
