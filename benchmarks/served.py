"""A portal of the benchmark's own, on loopback, and its API."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import httpx2

from ledger.store import Store
from pavetrace.portal.accounts import Accounts
from pavetrace.portal.credentials import Credentials

PAVETRACE = str(Path(sys.executable).with_name("pavetrace"))
_PATIENCE_SECONDS = 600


class Client:
    def __init__(self, url: str, token: str) -> None:
        headers = {"Authorization": f"Bearer {token}"}
        self._http = httpx2.Client(
            base_url=f"{url}/api/v1", headers=headers, timeout=_PATIENCE_SECONDS, trust_env=False
        )

    def call(self, method: str, path: str, **options: Any) -> Any:
        response = self._http.request(method, path, **options)
        if response.is_error:
            raise RuntimeError(f"{method} {path} answered {response.status_code}: {response.text[:500]}")
        return response.json()

    def upload(self, plant: str, files: dict[str, bytes], *, check_only: bool = False) -> Any:
        fields = {"plant": plant, "check_only": check_only}
        return self.call("POST", "/uploads", data=fields, files=[("files", file) for file in files.items()])

    def answer(self, finding: dict[str, Any], answer: str, reason: str = "", **values: str) -> Any:
        body = {"answer": answer, "values": values, "reason": reason}
        return self.call("POST", f"/findings/{finding['id']}/answer", json=body)

    def findings(self, rule: str) -> list[dict[str, Any]]:
        return [finding for finding in self.call("GET", "/results")["findings"] if finding["rule"] == rule]

    def wait_for(self, run: str, pause_seconds: float = 0.05) -> str:
        """Why the run failed; empty if it did not."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while (task := self.call("GET", f"/runs/{run}"))["state"] not in ("done", "failed"):
            if time.monotonic() > deadline:
                raise RuntimeError(f"A run is still {task['state']}")
            time.sleep(pause_seconds)
        return "" if task["state"] == "done" else task["message"] or "It failed."


class ServedPortal:
    def __init__(self, store: Store, url: str, pid: int) -> None:
        self.store, self.url, self.pid = store, url, pid

    def client(self, name: str, role: str, plant: str | None = None) -> Client:
        accounts = Accounts(self.store)
        accounts.add(name, role, [plant] if plant else None)
        return Client(self.url, Credentials(accounts).issue("token", name))

    def wait_for_reports(self) -> None:
        with self.store.lock():
            pass


@contextmanager
def served(folder: Path, *options: str) -> Iterator[ServedPortal]:
    command = [PAVETRACE, "serve", str(folder), "--host", "127.0.0.1", "--port", "0", "--json", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout
            yield ServedPortal(Store.open(folder), json.loads(process.stdout.readline())["url"], process.pid)
        finally:
            process.terminate()
