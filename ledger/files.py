"""Writing that survives a crash, and hashing that skips unchanged files."""

import errno
import hashlib
import json
import os
import sys
import time
import uuid
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

# A file changed twice within its clock's tick would look unchanged, so young files are always hashed.
_SETTLED_NS = 2_000_000_000
_READ_BYTES = 1 << 16
_RENAME_PAUSES_S = (0.01, 0.05, 0.2, 1, 3)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def sha256_of(path: Path) -> str:
    digest = hashlib.sha256()  # file_digest fills a large buffer first, which is slow for thousands of small files
    with path.open("rb", buffering=0) as content:
        while part := content.read(_READ_BYTES):
            digest.update(part)
    return digest.hexdigest()


def to_json(data: Any) -> bytes:
    return json.dumps(data, default=str, allow_nan=False).encode()


def digest_of(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()


def write_atomically(path: Path, content: bytes, *, durable: bool = True) -> None:
    """Readers see the old content or the new, whatever interrupts the write."""
    _make_folder(path.parent, durable)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        rename(draft, path, durable=durable)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def move_durably(draft: Path, target: Path) -> None:
    """Puts a finished file or folder in place. After a power cut it is there whole, or not at all."""
    for path in (*draft.rglob("*"), draft) if draft.is_dir() else (draft,):
        flush(path)
    _make_folder(target.parent, durable=True)
    rename(draft, target)


def rename(draft: Path, target: Path, *, durable: bool = True) -> None:
    """A new name is on disk only once its folder is. Windows refuses a rename while a reader has the file open."""
    for pause_s in _RENAME_PAUSES_S if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause_s)
    draft.replace(target)
    if durable:
        flush(target.parent)


def flush(path: Path) -> None:
    """Windows cannot flush a folder, and flushes a file only if it is open for writing."""
    if sys.platform == "win32" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno != errno.EINVAL:  # some network file systems do not flush folders
            raise
    finally:
        os.close(descriptor)


def _make_folder(folder: Path, durable: bool) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent, durable)
        folder.mkdir(exist_ok=True)
        if durable:
            flush(folder.parent)


class Digests:
    """SHA-256 of files, remembered by size and times. `verify` does not use it: it reads every byte."""

    def __init__(self, memory: Path | None = None) -> None:
        self._memory = memory
        self._seen: dict[str, list[Any]] = {}
        try:
            self._known: dict[str, list[Any]] = dict(json.loads(memory.read_bytes())) if memory else {}
        except (OSError, ValueError, TypeError):
            self._known = {}

    def of(self, path: Path) -> str | None:
        """None where the file is missing."""
        try:
            status = path.stat()
            stamp = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
            known = self._seen.get(str(path)) or self._known.get(str(path))
            digest: str = known[0] if known and known[1:] == stamp else sha256_of(path)
        except FileNotFoundError:
            return None
        if time.time_ns() - max(stamp[1:]) > _SETTLED_NS:
            self._seen[str(path)] = [digest, *stamp]
        return digest

    def match(self, folder: Path, hashes: dict[str, str]) -> bool:
        return all(self.of(folder / name) == sha256 for name, sha256 in hashes.items())

    def remember(self) -> None:
        if self._memory and self._seen != self._known:
            write_atomically(self._memory, to_json(self._seen), durable=False)
