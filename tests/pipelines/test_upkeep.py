"""What keeps a service in order when nobody watches it."""

import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta

import dagster as dg
import pytest

from ledger.history import STOPPED, read_history
from ledger.uploads import read_uploads
from pavetrace.portal.tidying import tidy
from pipelines import triggers
from pipelines.deployment import definitions_for
from pipelines.upkeep import purge_logs
from schemas.project.service import ServiceSettings

DIE_IN_MID_RUN = """
import os, sys
from assets.session import Store, open_session
with open_session(Store.open(sys.argv[1]), "schedule"):
    os._exit(9)
"""


@dg.op
def talk():
    print("Something for the log")


@dg.job(name=triggers.JOB)
def job():
    talk()


@pytest.fixture
def instance(tmp_path):
    with dg.DagsterInstance.local_temp(str(tmp_path), overrides={"telemetry": {"enabled": False}}) as instance:
        yield instance


@contextmanager
def locked_elsewhere(store):
    held, done = threading.Event(), threading.Event()

    def hold():
        with store.lock():
            held.set()
            done.wait()

    holder = threading.Thread(target=hold)
    holder.start()
    held.wait()
    yield
    done.set()
    holder.join()


def outcomes(store):
    return [(entry["trigger"], entry["message"]) for entry in read_history(store)]


def test_a_run_that_lost_its_process_is_ended_told_and_tried_once_more(site, instance, webhook):
    store = site().settings().store
    sensor = definitions_for([store.folder]).resolve_sensor_def("upkeep")
    context = dg.build_sensor_context(instance=instance)

    def started(tags):
        return instance.create_run_for_job(job, status=dg.DagsterRunStatus.STARTED, tags=tags).run_id

    def tick():
        return sensor.evaluate_tick(context).run_requests

    run_id = started({triggers.PROJECT_TAG: str(store.folder), "dagster/schedule_name": "nightly"})
    assert tick() == []  # it has yet to take the lock
    with locked_elsewhere(store):
        assert tick() == tick() == []
    subprocess.run([sys.executable, "-c", DIE_IN_MID_RUN, store.folder], check=False)
    assert tick() == [] and not instance.get_run_by_id(run_id).is_finished
    (retry,) = tick()
    assert instance.get_run_by_id(run_id).is_failure
    assert outcomes(store) == [("schedule", STOPPED)]
    assert [event["type"] for notice in webhook.received for event in notice["events"]] == ["run_failed"]

    run_id = started(retry.tags)
    assert tick() == tick() == [] and instance.get_run_by_id(run_id).is_failure


def test_old_runs_go_with_all_their_files(instance, tmp_path):
    run_id = job.execute_in_process(instance=instance).run_id
    going_on = instance.create_run_for_job(job, status=dg.DagsterRunStatus.STARTED).run_id
    purge_logs(instance, datetime.now(UTC) - timedelta(hours=1))
    assert instance.has_run(run_id) and list(tmp_path.rglob(f"{run_id}*"))
    purge_logs(instance, datetime.now(UTC) + timedelta(hours=1))
    assert [run.run_id for run in instance.get_runs()] == [going_on] and not list(tmp_path.rglob(f"{run_id}*"))


def test_the_portal_tells_of_a_killed_run_and_clears_only_old_leftovers(site, webhook):
    store = site().settings().store
    subprocess.run([sys.executable, "-c", DIE_IN_MID_RUN, store.folder], check=False)
    old = ["service/drafts/old/0", "store/originals/ab/.half.tmp", "out/packages/tmp1234/S001.zip"]
    kept = ["store/originals/ab/abcd", "out/packages/S001.zip", "inbox/.mine.tmp"]
    for name in (*old, *kept, "service/drafts/new/0"):
        (store.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (store.folder / name).touch()
    for name in (*old, *kept):
        for path in (store.folder / name, (store.folder / name).parent):
            os.utime(path, (time.time() - 25 * 3600,) * 2)
    for _ in range(2):
        tidy(store, print)
    assert outcomes(store) == [("schedule", STOPPED)] and len(webhook.received) == 1
    assert [name for name in (*old, *kept) if (store.folder / name).exists()] == kept
    assert [path.name for path in (store.folder / "service" / "drafts").iterdir()] == ["new"]


@pytest.mark.thorough
def test_a_tick_leaves_new_files_for_the_run_to_take_in(site, monkeypatch):
    project = site().settings()
    project.run(date.today())
    project.write("jobs.csv", "job\nJ1\n")
    monkeypatch.setattr(triggers, "_QUIET_SECONDS", 0)
    sensor = triggers.inbox_sensor("inbox", project.folder, ServiceSettings())
    schedule = triggers.nightly_schedule("nightly", project.folder, ServiceSettings())
    assert len(sensor.evaluate_tick(dg.build_sensor_context()).run_requests) == 1
    assert len(schedule.evaluate_tick(dg.build_schedule_context()).run_requests) == 1
    assert read_uploads(project.store) == []
