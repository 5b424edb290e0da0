"""Materializes the assets in this process, with no server."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from assets.session import Progress, Session, open_session
from ledger.history import record_run
from ledger.runs import Run, last_run
from ledger.store import Store
from pipelines.notices import send_notices

UNCHANGED = "Nothing has changed since the last run."


def run_project(
    store: Store,
    trigger: str,
    progress: Progress = lambda _: None,
    *,
    force: bool = False,
    on_published: Callable[[], None] | None = None,
) -> Run:
    """`on_published` is for a caller who waits for the results alone. It is called before the reports are written."""
    try:
        with open_session(store, trigger, progress, on_published or (lambda: None)) as session:
            if not force and (run := session.unchanged_run()):
                progress(UNCHANGED)
                record_run(store, trigger, "unchanged", UNCHANGED)
                return run
            session.inputs.project  # noqa: B018 - a bad project file is refused before Dagster takes seconds to load
            new, files = len(session.intake.accepted), len(session.inputs.uploads)
            progress(f"Starting the pipeline: {new:,} new of {files:,} files")
            if force:
                from ledger.values import clear_values

                clear_values(store.cache)
            build = session.build
            build.start(build.graph.assets)  # Dagster loads meanwhile
            if on_published:  # Dagster's steps would add half to the wait, and it keeps no record here
                for key in build.graph.assets:
                    build.materialize(key)
            else:
                _materialize(session)
            return last_run(store)
    finally:
        send_notices(store, progress)


def _materialize(session: Session) -> None:
    import dagster as dg

    from assets.definitions import ASSETS
    from reports.charts import to_svg

    threading.Thread(target=to_svg, args=({"mark": "bar"},)).start()  # the charts' engine takes a second to start
    with _handlers_kept(), dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}}) as instance:
        vars(instance)["should_store_event"] = lambda _: False  # nobody can read this log, and it takes seconds
        quiet = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
        dg.materialize(
            ASSETS, instance=instance, run_config=quiet, resources={"session": session, "io_manager": dg.mem_io_manager}
        )


@contextmanager
def _handlers_kept() -> Iterator[None]:
    """Dagster gives SIGTERM whatever handler SIGINT has, and leaves it so. In the background, that ignores it."""
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        if threading.current_thread() is threading.main_thread():
            for number, handler in handlers.items():
                signal.signal(number, signal.SIG_DFL if handler is None else handler)
