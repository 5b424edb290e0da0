"""What each run did, in plain words."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from ledger.files import now, write_atomically
from ledger.store import Store

Outcome = Literal["done", "unchanged", "failed"]
STOPPED = (
    "It stopped before it could finish, as when the machine restarts or runs out of memory. "
    "The last results and all uploads are safe. Try again."
)


def record_run(store: Store, trigger: str, outcome: Outcome, message: str) -> None:
    entry = {"at": now(), "trigger": trigger, "outcome": outcome, "message": message}
    with (store.root / "history.jsonl").open("a", encoding="utf-8") as history:
        # The leading line break ends a line that a crash cut short.
        history.write(f"\n{json.dumps(entry)}")


@contextmanager
def under_way(store: Store, trigger: str) -> Iterator[None]:
    """Under the run lock. It leaves a mark that only a killed run fails to clear."""
    _record_killed_run(store)
    write_atomically(_mark(store), trigger.encode())
    try:
        yield
    finally:
        _mark(store).unlink(missing_ok=True)


def is_idle(store: Store) -> bool:
    """Whether no run has the project. It never waits. A run that it finds to have been killed goes on record."""

    def give_up() -> None:
        raise BlockingIOError

    try:
        with store.lock(on_wait=give_up):
            _record_killed_run(store)
    except BlockingIOError:
        return False
    return True


def _record_killed_run(store: Store) -> None:
    if _mark(store).exists():
        record_run(store, _mark(store).read_text(encoding="utf-8"), "failed", STOPPED)
        _mark(store).unlink()


def record_death(store: Store, trigger: str, since: datetime) -> None:
    """For a run that is known to have died, even before it had the lock: on record once, whoever notices first."""
    is_idle(store)
    failures = (entry for entry in read_history(store) if (entry["trigger"], entry["outcome"]) == (trigger, "failed"))
    if not any(datetime.fromisoformat(entry["at"]) >= since.replace(microsecond=0) for entry in failures):
        record_run(store, trigger, "failed", STOPPED)


def _mark(store: Store) -> Path:
    return store.root / "locks" / "under-way.txt"


def read_history(store: Store) -> list[dict[str, Any]]:
    """Newest first."""
    path = store.root / "history.jsonl"
    entries = []
    for line in path.read_bytes().splitlines() if path.exists() else []:
        try:
            entries.append(json.loads(line))
        except ValueError:
            continue
    return entries[::-1]
