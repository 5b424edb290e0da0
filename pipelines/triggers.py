"""What starts a project's run unattended: the nightly schedule and the inbox sensor."""

import time
from contextlib import suppress
from datetime import UTC
from pathlib import Path

import dagster as dg

from assets.session import Session
from ledger.files import Digests, digest_of
from ledger.history import record_death, record_run
from ledger.store import Store
from ledger.uploads import read_uploads
from pipelines.embedded import UNCHANGED
from pipelines.notices import send_notices
from pipelines.resources import trigger_of
from pipelines.settings import timezone_of
from readers.arrival import is_clutter, should_wait
from readers.limits import MAX_FILE_BYTES
from schemas.project.service import ServiceSettings

JOB = "run_project"
PROJECT_TAG = "pavetrace/project"
_QUIET_SECONDS = 5  # files that are copied in together make one run


class _Busy(Exception):
    """Another run has the project. A tick must not wait for it."""


def nightly_schedule(name: str, folder: Path, settings: ServiceSettings) -> dg.ScheduleDefinition:
    hour, minute = map(int, settings.nightly_at.split(":"))

    def evaluate(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        with suppress(_Busy):
            if _is_current(folder):
                record_run(Store(folder), "schedule", "unchanged", UNCHANGED)
                send_notices(Store(folder), context.log.warning)
                return dg.SkipReason(UNCHANGED)
        return run_request(folder)

    return dg.ScheduleDefinition(
        name=name,
        job_name=JOB,
        cron_schedule=f"{minute} {hour} * * *",
        execution_timezone=timezone_of(settings),
        execution_fn=evaluate,
        default_status=dg.DefaultScheduleStatus.RUNNING,
        description=f"Runs {folder.name} every night, unless nothing has changed.",
    )


def inbox_sensor(name: str, folder: Path, settings: ServiceSettings) -> dg.SensorDefinition:
    def evaluate(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        files = _inbox_listing(folder)
        listing = digest_of(files)
        if not files or listing == context.cursor:
            return dg.SkipReason("Nothing is new in the inbox.")
        if any(0 <= time.time() - changed_at < _QUIET_SECONDS for _, changed_at in files.values()):
            return dg.SkipReason("Files are still arriving.")
        try:
            is_current = _is_current(folder)
        except _Busy:
            return dg.SkipReason("A run is under way.")
        context.update_cursor(listing)
        return dg.SkipReason(UNCHANGED) if is_current else run_request(folder)

    return dg.SensorDefinition(
        name=name,
        job_name=JOB,
        evaluation_fn=evaluate,
        minimum_interval_seconds=settings.inbox_check_seconds,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description=f"Runs {folder.name} when files arrive in its inbox.",
    )


@dg.run_failure_sensor(
    default_status=dg.DefaultSensorStatus.RUNNING, description="Reports runs that died before they could say why."
)
def stopped_runs(context: dg.RunFailureSensorContext) -> None:
    run = context.dagster_run
    record = context.instance.get_run_record_by_id(run.run_id)
    if PROJECT_TAG not in run.tags or record is None:
        return
    store = Store(Path(run.tags[PROJECT_TAG]))
    record_death(store, trigger_of(run), record.create_timestamp.astimezone(UTC))
    send_notices(store, context.log.warning)


def run_request(folder: Path, tags: dict[str, str] | None = None) -> dg.RunRequest:
    config = {
        "resources": {"session": {"config": {"folder": str(folder)}}},
        "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},  # Dagster's event log keeps the details
    }
    return dg.RunRequest(run_config=config, tags={PROJECT_TAG: str(folder), **(tags or {})})


def _is_current(folder: Path) -> bool:
    def give_up() -> None:
        raise _Busy

    try:
        store = Store.open(folder)
        with store.lock(on_wait=give_up):
            session = Session(store, lambda _: None)
            # New files are left for the run to take in, so that it can tell of them.
            run = None if _has_new_files(store, session.digests) else session.unchanged_run()
            session.digests.remember()
            return run is not None
    except _Busy:
        raise
    except Exception:
        return False  # the run meets the same fault, records it and sends the notice


def _has_new_files(store: Store, digests: Digests) -> bool:
    held = {upload.sha256 for upload in read_uploads(store)}
    for name, (size_bytes, _) in _inbox_listing(store.folder).items():
        with suppress(OSError):  # like a file that is too large, it is refused and never taken in
            if size_bytes <= MAX_FILE_BYTES and digests.of(store.inbox / name) not in held:
                return True
    return False


def _inbox_listing(folder: Path) -> dict[str, tuple[int, float]]:
    """Each file's size and last change. A copy can keep an old time of modification, hence the other time."""
    inbox, listing = Store(folder).inbox, {}
    for path in inbox.rglob("*"):
        with suppress(OSError):
            if path.is_file() and not is_clutter(path) and not should_wait(path):
                status = path.stat()
                listing[str(path.relative_to(inbox))] = (status.st_size, max(status.st_ctime, status.st_mtime))
    return listing
