"""`pavetrace serve` as a process, with Dagster's real daemon."""

import json
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from importlib.resources import files
from pathlib import Path

import dagster as dg
import pytest
from dagster._core.remote_origin import (
    RegisteredCodeLocationOrigin,
    RemoteInstigatorOrigin,
    RemoteRepositoryOrigin,
)
from dagster._core.scheduler.instigation import (
    InstigatorState,
    InstigatorStatus,
    InstigatorType,
    ScheduleInstigatorData,
)

from ledger.history import read_history
from ledger.runs import last_run
from pavetrace.commands.serve import serve as serve_command
from pavetrace.portal.serving import serve
from pavetrace.portal.state import Portal
from pipelines.deployment import definitions_for
from schemas.errors import Refusal
from tests.pipelines.waiting import wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it looks for leftover processes in /proc")


@contextmanager
def serving(project, *options):
    command = [sys.executable, "-c", "from pavetrace.cli import main; main()", "serve", str(project.folder), "--json"]
    with subprocess.Popen([*command, "--port", "0", *options], stdout=subprocess.PIPE) as process:
        try:
            yield process, json.loads(process.stdout.readline())
        finally:
            process.terminate()


def children_at_work(project):
    """Dagster's processes all work in the project's service folder."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with suppress(OSError):
            found += [link.parent.name] * link.readlink().is_relative_to(project.folder)
    return found


def history_once(project, entries):
    wait_until(lambda: len(read_history(project.store)) >= entries)
    return [(entry["trigger"], entry["outcome"]) for entry in reversed(read_history(project.store))]


def miss_last_night(project):
    """As if the daemon had been stopped for a day, so that the test need not wait for the clock."""
    home = project.folder / "service" / "dagster"
    home.mkdir(parents=True)
    (home / "dagster.yaml").write_bytes((files("pipelines") / "instance.yaml").read_bytes())
    (schedule,) = definitions_for([project.folder]).schedules
    repository = RemoteRepositoryOrigin(RegisteredCodeLocationOrigin("pipelines.definitions"), "__repository__")
    state = InstigatorState(
        RemoteInstigatorOrigin(repository, schedule.name),
        InstigatorType.SCHEDULE,
        InstigatorStatus.DECLARED_IN_CODE,
        ScheduleInstigatorData(schedule.cron_schedule, time.time() - 26 * 3600),
    )
    with dg.DagsterInstance.from_config(str(home)) as instance:
        instance.add_instigator_state(state)


@pytest.mark.thorough
def test_the_daemon_fires_the_schedule_and_the_sensor_and_stops_with_the_portal(site, webhook):
    project = site().settings(end="[service]\ninbox_check_seconds = 1")
    project.run()
    settings = project.store.project_file.read_text()
    project.settings(top="tonn = 1")
    miss_last_night(project)
    with serving(project) as (process, addresses):
        assert addresses["url"].startswith("http://127.0.0.1:") and addresses["nightly"].startswith("02:00")
        with urllib.request.urlopen(addresses["setup_url"]) as page:
            assert b"Make the first account" in page.read()
        assert history_once(project, 1) == [("schedule", "failed")]

        project.store.project_file.write_text(settings)
        project.write("jobs.csv", "job,process,project_type\nJ1,cir,roadway\n")
        assert history_once(project, 2) == [("schedule", "failed"), ("sensor", "done")]
        assert [upload["file"] for upload in last_run(project.store).inputs["uploads"]] == ["jobs.csv"]
        failures = [event for notice in webhook.received for event in notice["events"] if event["type"] == "run_failed"]
        assert len(failures) == 1 and "tonn" in failures[0]["message"]

        with pytest.raises(Refusal, match="already being served"):
            serve(project.store, ("127.0.0.1", 0), False, None, print, print)
        assert children_at_work(project)
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0
    assert children_at_work(project) == []


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 0), (signal.SIGKILL, -signal.SIGKILL)])
@pytest.mark.thorough
def test_no_child_outlives_ctrl_c_or_a_kill(site, number, status):
    project = site().settings()
    with serving(project) as (process, _):
        wait_until(lambda: children_at_work(project))
        process.send_signal(number)
        assert process.wait() == status
    wait_until(lambda: not children_at_work(project))


def test_a_new_folder_becomes_a_project_and_other_folders_are_left_alone(tmp_path, monkeypatch):
    served = []
    monkeypatch.setattr("pavetrace.portal.serving.serve", lambda store, *_: served.append(Portal(store).project()))
    serve_command(tmp_path / "Ridge Paving")
    assert [(project.name, project.plants) for project in served] == [("Ridge Paving", {})]
    with pytest.raises(Refusal, match=r"has no pavetrace\.toml"):
        serve_command(tmp_path)
    with pytest.raises(Refusal, match="unmounted is not a folder"):
        serve_command(tmp_path / "unmounted" / "project")
    assert [path.name for path in tmp_path.iterdir()] == ["Ridge Paving"]


def test_a_busy_port_is_refused_before_anything_starts(site):
    project = site().settings()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(Refusal, match=f"Port {port} is in use.*--port"):
            serve(project.store, ("127.0.0.1", port), True, None, print, print)
        with pytest.raises(Refusal, match=f"Port {port} is in use.*--dagster-ui"):
            serve(project.store, ("127.0.0.1", 0), True, port, print, print)
    assert not (project.folder / "service" / "dagster").exists()


def test_stopping_waits_for_the_warm_up(site, monkeypatch):
    """A thread that is inside Arrow or DuckDB when Python exits aborts the process."""
    handlers, steps = {}, []

    def warm_up(_):
        handlers[signal.SIGINT]()
        wait_until(lambda: "Stopping" in steps)
        time.sleep(0.3)
        steps.append("warm")

    monkeypatch.setattr(signal, "signal", handlers.setdefault)
    monkeypatch.setattr("pavetrace.portal.serving.warm_up", warm_up)
    serve(site().settings().store, ("127.0.0.1", 0), False, None, print, steps.append)

    assert steps == ["Stopping", "warm"]
