from datetime import date
from importlib.resources import files
from pathlib import Path

import dagster as dg
import pytest
import yaml

from ledger.history import read_history
from pipelines import triggers
from pipelines.deployment import definitions_for, project_folders
from pipelines.embedded import UNCHANGED
from pipelines.notices import STOPPED
from tests.support import Site


@pytest.fixture
def instance():
    with dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}}) as instance:
        yield instance


def test_one_deployment_holds_many_projects_each_with_its_own_settings_and_runs(tmp_path):
    Site(tmp_path / "a b").settings(end='[service]\nnightly_at = "23:15"\ntimezone = "America/Edmonton"')
    Site(tmp_path / "a-b").settings(end="[service]\nwatch_inbox = false")
    Site(tmp_path / "broken").settings(top="not = = TOML")
    Site(tmp_path / "off").settings(end="[service]\nnightly = false")
    (tmp_path / "not a project").mkdir()
    defs = definitions_for(project_folders({"PAVETRACE_PROJECTS": str(tmp_path)}))
    dg.Definitions.validate_loadable(defs)
    assert [schedule.cron_schedule for schedule in defs.schedules] == ["15 23 * * *", "0 2 * * *", "0 2 * * *"]
    assert defs.schedules[0].execution_timezone == "America/Edmonton"
    assert {schedule.default_status for schedule in defs.schedules} == {dg.DefaultScheduleStatus.RUNNING}
    assert len([sensor for sensor in defs.sensors if sensor.name.startswith("inbox")]) == 3
    requests = [schedule.evaluate_tick(dg.build_schedule_context()).run_requests[0] for schedule in defs.schedules]
    folders = [request.run_config["resources"]["session"]["config"]["folder"] for request in requests]
    assert folders == [str(tmp_path / name) for name in ("a b", "a-b", "broken")]


def test_a_night_with_no_change_does_no_work_and_says_so(site, monkeypatch):
    project = site().settings()
    monkeypatch.setattr("assets.session.has_reports_of", lambda *_: True)
    project.run(date.today())
    (schedule,) = definitions_for([project.folder]).schedules
    tick = schedule.evaluate_tick(dg.build_schedule_context())
    assert (tick.run_requests, tick.skip_message) == ([], UNCHANGED)
    assert [(entry["trigger"], entry["outcome"]) for entry in read_history(project.store)] == [
        ("schedule", "unchanged")
    ]
    project.write("jobs.csv", "job\nJ1\n")
    assert len(schedule.evaluate_tick(dg.build_schedule_context()).run_requests) == 1


def test_the_sensor_waits_for_quiet_and_fires_once_for_each_change(site, monkeypatch):
    project = site().settings().write("Thumbs.db", "x").write("big.csv.part", "x")
    sensor, context = definitions_for([project.folder]).sensors[0], dg.build_sensor_context()

    def runs():
        return len(sensor.evaluate_tick(context).run_requests)

    monkeypatch.setattr(triggers, "_QUIET_SECONDS", 0)
    assert runs() == 0
    project.write("jobs.csv", "job\nJ1\n")
    with monkeypatch.context() as patch:
        patch.setattr(triggers, "_QUIET_SECONDS", 3600)
        assert runs() == 0
    assert [runs(), runs()] == [1, 0]
    project.write("P1/jobs.csv", "job\nJ2\n")
    assert [runs(), runs()] == [1, 0]


def test_a_failed_step_is_on_record_in_plain_words_and_told_once(site, instance, webhook):
    project = site().settings(top="tonn = 1")
    job = definitions_for([project.folder]).resolve_job_def(triggers.JOB)
    tags = {triggers.PROJECT_TAG: str(project.folder), "dagster/schedule_name": "nightly"}
    result = job.execute_in_process(instance=instance, tags=tags, raise_on_error=False)
    context = dg.build_run_status_sensor_context(
        "stopped_runs", result.get_run_failure_event(), instance, result.dagster_run
    ).for_run_failure()
    triggers.stopped_runs(context)
    (entry,) = read_history(project.store)
    assert (entry["trigger"], entry["outcome"]) == ("schedule", "failed")
    assert entry["message"] == 'pavetrace.toml: tonn is not a known key. Did you mean "ton"?'
    assert len(webhook.received) == 1

    # A run that is killed leaves no word of its own.
    (project.store.root / "history.jsonl").write_text("")
    triggers.stopped_runs(context)
    assert [entry["message"] for entry in read_history(project.store)] == [STOPPED]


def test_telemetry_is_off_in_every_instance():
    root = Path(__file__).parents[2]
    for path in (files("pipelines") / "instance.yaml", root / "dagster.yaml", root / "deploy/cluster/dagster.yaml"):
        assert yaml.safe_load(path.read_text())["telemetry"] == {"enabled": False}
