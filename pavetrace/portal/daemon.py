"""Dagster's daemon, and its UI if asked for, as children that end with the portal."""

import os
import sys
import threading
from collections.abc import Callable
from importlib.resources import files

from ledger.files import write_atomically
from ledger.store import Store
from pavetrace.portal.processes import end, start_module
from pipelines.settings import service_folder

_GRACE_SECONDS = 10
_RESTART_SECONDS = 30


class Child:
    """Started again if it dies. It leads a process group, so that its code servers and runs can be stopped too."""

    def __init__(self, title: str, command: list[str], store: Store, log: Callable[[str], None]) -> None:
        self._title, self._command, self._log = title, command, log
        self._home = service_folder(store) / "dagster"
        self._environment = {name: value for name, value in os.environ.items() if name != "PAVETRACE_PROJECTS"} | {
            "DAGSTER_HOME": str(self._home),
            "DAGSTER_DISABLE_TELEMETRY": "1",
            "PAVETRACE_PROJECT": str(store.folder),
        }
        self._stopping = threading.Event()
        self._keeper = threading.Thread(target=self._keep_running, name=title)

    def start(self) -> None:
        self._keeper.start()

    def ask_to_stop(self) -> None:
        self._stopping.set()

    def wait(self) -> None:
        self._keeper.join()

    def _keep_running(self) -> None:
        while not self._stopping.is_set():
            process = start_module(
                "pavetrace.portal.tether", *self._command, cwd=self._home, env=self._environment, stdout=sys.stderr
            )
            while process.poll() is None and not self._stopping.wait(0.5):
                pass
            end(process, _GRACE_SECONDS)
            if not self._stopping.is_set():
                self._log(f"{self._title} stopped (status {process.returncode}). It starts again in a moment.")
                self._stopping.wait(_RESTART_SECONDS)


def dagster_children(store: Store, schedule: bool, ui_port: int | None, log: Callable[[str], None]) -> list[Child]:
    write_atomically(
        service_folder(store) / "dagster" / "dagster.yaml", (files("pipelines") / "instance.yaml").read_bytes()
    )
    # The daemon replaces its code server every minute, and the old one warns that it is "shutting down".
    options = ["-m", "pipelines.definitions", "--log-level", "warning", "--code-server-log-level", "error"]
    commands = {}
    if schedule:
        commands["The Dagster daemon"] = ["dagster-daemon", "run", *options]
    if ui_port:  # it has no log-in, so there is no setting for its address
        commands["Dagster's UI"] = ["dagster-webserver", "--host", "127.0.0.1", "--port", str(ui_port), *options]
    return [Child(title, command, store, log) for title, command in commands.items()]
