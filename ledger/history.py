"""What each run did, in plain words."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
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
    record_killed_run(store)
    write_atomically(_mark(store), trigger.encode())
    try:
        yield
    finally:
        _mark(store).unlink(missing_ok=True)


def record_killed_run(store: Store) -> bool:
    """Under the run lock. Whether the last run was killed, and that was not yet on record."""
    if not _mark(store).exists():
        return False
    record_run(store, _mark(store).read_text(encoding="utf-8"), "failed", STOPPED)
    _mark(store).unlink()
    return True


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
