"""The portal's hold on its worker: a process that stays loaded between tasks, and is replaced when it dies."""

import json
import subprocess
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ledger.files import to_json
from pavetrace.portal.processes import Process, end, start_module

_GRACE_SECONDS = 2
_ORDERS_IN_A_LIFE = 200  # so that whatever a library leaks, memory stays level over a season


class Worker:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Process | None = None
        self._orders = 0
        self.is_stopped = False

    @property
    def pid(self) -> int | None:
        """None while there is no live process."""
        process = self._process
        return process.pid if process and process.poll() is None else None

    def reports_on(self, order: dict[str, Any]) -> Iterator[dict[str, Any]]:
        """For one thread at a time. The last report has `ended`, unless the process died."""
        process = self._live_process()
        if process is None or process.stdin is None or process.stdout is None:
            return
        report: dict[str, Any] = {}
        try:
            with suppress(OSError, ValueError):  # a broken pipe, or half a line
                process.stdin.write(to_json(order) + b"\n")
                process.stdin.flush()
                while "ended" not in report:
                    report = json.loads(process.stdout.readline())
                    yield report
        finally:
            self._orders += 1
            if "ended" not in report or report.get("is_spoilt") or self._orders >= _ORDERS_IN_A_LIFE:
                with self._lock:
                    self._retire()

    def stop(self) -> None:
        with self._lock:
            self.is_stopped = True
            self._retire()

    def _live_process(self) -> Process | None:
        with self._lock:
            if self.pid is None and not self.is_stopped:
                self._retire()
                self._process, self._orders = start_module("pavetrace.portal.work", stdout=subprocess.PIPE), 0
            return self._process

    def _retire(self) -> None:
        process, self._process = self._process, None
        if process and process.stdout:
            end(process, _GRACE_SECONDS)
            process.stdout.close()
