"""Lists that only grow. They cannot be made again from the originals, so each has a checksum and a spare copy."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ledger.files import digest_of, to_json, write_atomically
from ledger.store import Store
from schemas.errors import Refusal

Entry = dict[str, Any]


def read_journal(store: Store, name: str) -> list[Entry]:
    copies = _copies(store, name)
    for path in copies:
        if (entries := _sound_entries(path)) is not None:
            return entries
    if any(path.exists() for path in copies):
        raise Refusal(f"{copies[0]} and its spare copy are damaged. Restore them from a backup.")
    return []


def damaged_copies(store: Store, name: str) -> list[Path]:
    """None of them, for a journal that has not been started."""
    copies = _copies(store, name)
    started = any(path.exists() for path in copies)
    return [path for path in copies if started and _sound_entries(path) is None]


def changed_since(store: Store, path: Path, names: Iterable[str]) -> bool:
    """Whether one of these journals has grown since that file was written."""
    journals = (_copies(store, name)[0] for name in names)
    return path.is_file() and any(each.is_file() and each.stat().st_mtime > path.stat().st_mtime for each in journals)


@contextmanager
def appending(store: Store, name: str) -> Iterator[list[Entry]]:
    """Yields the entries to append to. A damaged copy is mended on the way out."""
    with store.lock(name):
        entries = read_journal(store, name)
        yield entries
        content = to_json({"sha256": digest_of(entries), "entries": entries})
        for path in _copies(store, name):
            if entries and not (path.exists() and path.read_bytes() == content):
                write_atomically(path, content)


def _copies(store: Store, name: str) -> tuple[Path, Path]:
    return store.root / f"{name}.json", store.root / "spare" / f"{name}.json"


def _sound_entries(path: Path) -> list[Entry] | None:
    try:
        stored = json.loads(path.read_bytes())
        return list(stored["entries"]) if digest_of(stored["entries"]) == stored["sha256"] else None
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None
