"""The portal's long work, one task at a time and in a process apart, so that pages keep answering."""

import secrets
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, Literal

from ledger.history import STOPPED, record_death
from ledger.store import Store
from pavetrace.portal.worker import Worker
from pipelines.notices import send_notices

_TASKS_KEPT = 500


@dataclass
class Task:
    action: str  # a module of pavetrace.portal.actions
    arguments: dict[str, Any]
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    state: Literal["waiting", "working", "done", "failed"] = "waiting"
    message: str = ""  # the step under way, or why it failed
    result: Any = None  # what the action returned
    _over: threading.Event = field(default_factory=threading.Event, repr=False, compare=False)

    @property
    def is_over(self) -> bool:
        return self.state in ("done", "failed")

    def wait(self, seconds: float) -> bool:
        """Whether it was over in time."""
        return self._over.wait(seconds)

    def finish(self, failure: str | None) -> None:
        if not self.is_over:
            self.message, self.state = failure or "", "failed" if failure else "done"
            self._over.set()


class Tasks:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.worker = Worker()
        self.is_writing_reports = False  # of a run whose results are out
        self._tasks: dict[str, Task] = {}
        self._lock = threading.Lock()
        self._queue = ThreadPoolExecutor(max_workers=1, thread_name_prefix="tasks")
        self._keeps_warm = False

    def start(self, action: str, **arguments: Any) -> Task:
        """The same work, if it has yet to begin, serves both who asked."""
        with self._lock:
            for task in self._tasks.values():
                if (task.state, task.action, task.arguments) == ("waiting", action, arguments):
                    return task
            task = Task(action, arguments)
            self._tasks = dict([*self._tasks.items(), (task.id, task)][-_TASKS_KEPT:])
        self._queue.submit(self._see_through, task)
        return task

    def keep_warm(self) -> None:
        """From now on a worker is loaded ahead of the task that will need it."""
        self._keeps_warm = True
        with suppress(RuntimeError):  # already stopping
            self._queue.submit(self._warm_up)

    def find(self, task_id: str) -> Task | None:
        return self._tasks.get(task_id)

    def is_busy(self) -> bool:
        return not all(task.is_over for task in self._tasks.values())

    def stop(self) -> None:
        """The store is safe against a kill at any point, and the next start runs what is left."""
        self.worker.stop()
        self._queue.shutdown(cancel_futures=True)

    def _see_through(self, task: Task) -> None:
        with self._lock:
            task.state = "working"
        try:
            task.finish(self.perform(task))
        except Exception as error:
            task.finish(f"The work could not be done: {error}")
        self.is_writing_reports = False
        if self._keeps_warm and self.worker.pid is None:
            self._warm_up()

    def _warm_up(self) -> None:
        self._attempt(Task("warm_up", {}))

    def perform(self, task: Task) -> str | None:
        """Returns why it failed, if it did. A run whose worker dies is safe to try again, and is, once."""
        began = datetime.now(UTC)
        for _ in range(2 if task.action == "run" else 1):
            if ending := self._attempt(task):
                task.result = ending.get("result")
                return ending.get("failure")
        if task.action == "run" and not self.worker.is_stopped:
            record_death(self.store, "portal", began)
            send_notices(self.store, lambda text: print(text, file=sys.stderr))
        return STOPPED

    def _attempt(self, task: Task) -> dict[str, Any] | None:
        """The worker's last report; None if it died."""
        order = {"folder": str(self.store.folder), "action": task.action, "arguments": task.arguments}
        report: dict[str, Any] = {}
        for report in self.worker.reports_on(order):
            if "released" in report:
                self.is_writing_reports = True
                task.finish(None)
            elif "step" in report and not task.is_over:
                task.message = report["step"]
        return report if "ended" in report else None
