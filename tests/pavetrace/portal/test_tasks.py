"""The portal's work, in real processes."""

from ledger.history import read_history
from pavetrace.portal.tasks import Tasks
from pipelines.notices import STOPPED
from tests.pipelines.waiting import wait_until


def test_runs_queue_behind_another_and_fail_in_plain_words(site):
    project = site().settings(top="tonn = 1")
    tasks = Tasks(project.store)
    with project.store.lock():
        first = tasks.start("run")
        wait_until(lambda: "Another run is under way" in first.message)
        second = tasks.start("run")
        assert tasks.start("run") is second and second is not first
    wait_until(lambda: not tasks.is_busy())
    assert [task.state for task in (first, second)] == ["failed", "failed"]
    assert 'tonn is not a known key. Did you mean "ton"?' in second.message
    assert [entry["trigger"] for entry in read_history(project.store)] == ["portal", "portal"]


def test_stopping_ends_the_work_under_way_and_starts_no_more(site):
    store = site().settings().store
    tasks = Tasks(store)
    with store.lock():
        first = tasks.start("run")
        wait_until(lambda: first.message)
        second = tasks.start("run")
        tasks.stop()
    assert (first.state, first.message) == ("failed", STOPPED)
    assert second.state != "done" and read_history(store) == []
