"""One run of a project, from taking the lock to recording the outcome."""

import errno
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from assets.ingest.inbox import Intake, take_in
from assets.inputs import Inputs
from assets.quality.suites import load_beside
from ledger.files import Digests
from ledger.history import record_run, under_way
from ledger.runs import Run, has_reports_of, last_run, published_runs
from ledger.store import Store
from schemas.errors import Refusal

if TYPE_CHECKING:
    from assets.build import Build

Progress = Callable[[str], None]


class Session:
    def __init__(self, store: Store, progress: Progress, on_published: Callable[[], None] = lambda: None) -> None:
        self.store = store
        self.progress = progress
        self.on_published = on_published
        self.digests = Digests(store.cache / "digests.json")

    @cached_property
    def intake(self) -> Intake:
        intake = take_in(self.store, self.digests)
        for file in intake.waiting:
            self.progress(f"{file} is still being written, and is left for the next run")
        return intake

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs.of(self.store, date.today(), self.intake.refused)

    def unchanged_run(self) -> Run | None:
        """The last run, if a new one would give the same results and reports."""
        described = self.inputs.described()
        run = next(iter(published_runs(self.store)), None)
        if run is None or not run.is_intact(self.digests) or not has_reports_of(self.store, run):
            return None
        still_valid = run.inputs["as_of"] <= described["as_of"] <= run.results["valid_until"]
        return run if still_valid and run.inputs["fingerprint"] == described["fingerprint"] else None

    @cached_property
    def build(self) -> "Build":
        if self._may_read_files():
            load_beside()
        from assets.asset import Place
        from assets.build import Build

        return Build(self.inputs, Place(self.store.cache, self.store, self.digests, self.progress, self.on_published))

    def _may_read_files(self) -> bool:
        described = self.inputs.described()
        with suppress(Refusal):
            last = last_run(self.store).inputs
            return any(last.get(name) != described[name] for name in ("uploads", "project_sha256", "software_sha256"))
        return True


@contextmanager
def open_session(
    store: Store, trigger: str, progress: Progress = lambda _: None, on_published: Callable[[], None] = lambda: None
) -> Iterator[Session]:
    """Runs queue here, whether they come from the command line, the portal or the schedule."""

    def published() -> None:
        record_run(store, trigger, "done", summary(last_run(store)))
        on_published()

    try:
        waiting = "Another run is under way. Waiting for it to finish"
        with store.lock(on_wait=lambda: progress(waiting)), under_way(store, trigger):
            session = Session(store, progress, published)
            if not published_runs(store):
                load_beside()  # taking a first run's files in is slow too
            try:
                yield session
            finally:
                if "build" in vars(session):
                    session.build.close()
            session.digests.remember()
    except Exception as error:
        refusal = as_refusal(error)
        with suppress(OSError):
            record_run(store, trigger, "failed", str(refusal or f"An internal error stopped the run: {error}"))
        if refusal is None or refusal is error:
            raise
        raise refusal from error


def summary(run: Run) -> str:
    creditable_t = sum(year["creditable_t"] for year in run.results["years"])
    blocks = sum(finding["severity"] == "block" for finding in run.results["findings"])
    return f"{creditable_t:,.1f} t CO2e creditable; {blocks} blocking finding{'' if blocks == 1 else 's'}."


def as_refusal(error: BaseException) -> Refusal | None:
    """The user's side of an error, where they can mend it."""
    if isinstance(error, Refusal):
        return error
    if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT) or "No space left on device" in str(error):
        return Refusal("The disk is full. Free some space and run again: the last results and all uploads are safe.")
    if isinstance(error, OSError) and error.strerror:
        return Refusal(f"{error.filename or 'A file'} could not be used: {error.strerror}. Mend that and run again.")
    return None
