"""Keeps Dagster's list of runs true and short: it ends the runs that have lost their process, and purges old ones."""

import json
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import dagster as dg

from ledger.history import STOPPED, is_idle
from ledger.store import Store
from pipelines.notices import send_notices
from pipelines.triggers import JOB, PROJECT_TAG, run_request

_RETRY_TAG = "pavetrace/in_place_of"
_LONGEST_START = timedelta(minutes=10)
_LOGS_KEPT = timedelta(days=30)
_PURGED_IN_A_TICK = 20
_Status = dg.DagsterRunStatus


def upkeep_sensor(folders: list[Path]) -> dg.SensorDefinition:
    def evaluate(context: dg.SensorEvaluationContext) -> list[dg.RunRequest]:
        # A live run is without its project's lock only for a moment, so one that is found so twice running is lost.
        earlier, suspects, retries = json.loads(context.cursor or "[]"), [], []
        for run in _under_way(context.instance):
            folder = Path(run.tags[PROJECT_TAG]) if PROJECT_TAG in run.tags else _folder_of(run, folders)
            if folder not in folders or not is_idle(Store(folder)):
                continue
            send_notices(Store(folder), context.log.warning)
            if run.run_id not in earlier:
                suspects.append(run.run_id)
                continue
            context.instance.report_run_failed(run, STOPPED)
            if _RETRY_TAG not in run.tags and run.status != _Status.CANCELING:  # once: it may be what kills the machine
                retries.append(run_request(folder, {_RETRY_TAG: run.run_id}))
        context.update_cursor(json.dumps(suspects))
        purge_logs(context.instance, datetime.now(UTC) - _LOGS_KEPT)
        return retries

    return dg.SensorDefinition(
        name="upkeep",
        job_name=JOB,
        evaluation_fn=evaluate,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Ends runs that have lost their process, tries each once more, and purges old logs.",
    )


def purge_logs(instance: dg.DagsterInstance, before: datetime) -> None:
    """Each project's own history keeps every run's outcome."""
    old = dg.RunsFilter(statuses=[_Status.SUCCESS, _Status.FAILURE, _Status.CANCELED], updated_before=before)
    for record in instance.get_run_records(old, limit=_PURGED_IN_A_TICK):
        run_id, home = record.dagster_run.run_id, Path(instance.root_directory)
        instance.delete_run(run_id)
        # Dagster leaves the run's printed output, and its emptied database.
        shutil.rmtree(home / "storage" / run_id, ignore_errors=True)
        for path in home.glob(f"history/runs/{run_id}.db*"):
            path.unlink()


def _under_way(instance: dg.DagsterInstance) -> list[dg.DagsterRun]:
    started = dg.RunsFilter(statuses=[_Status.STARTED, _Status.CANCELING])
    stuck = dg.RunsFilter(statuses=[_Status.STARTING], updated_before=datetime.now(UTC) - _LONGEST_START)
    return [record.dagster_run for runs in (started, stuck) for record in instance.get_run_records(runs)]


def _folder_of(run: dg.DagsterRun, folders: list[Path]) -> Path | None:
    """Of a run that was started by hand, in Dagster's UI."""
    config: Any = run.run_config
    try:
        return Path(config["resources"]["session"]["config"]["folder"]).resolve()
    except KeyError:
        return folders[0] if len(folders) == 1 else None
