"""A project folder and the layout of its store."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ledger.files import to_json, write_atomically
from schemas.errors import Refusal

FORMAT = 2


@dataclass(frozen=True)
class Store:
    folder: Path  # the project folder

    @classmethod
    def open(cls, folder: Path | str) -> "Store":
        """Changes nothing on disk."""
        store = cls(Path(folder).resolve())
        if not store.project_file.is_file():
            raise Refusal(f"{folder} has no pavetrace.toml. Check the path, or start a project with `pavetrace init`.")
        store._check_format()
        return store

    @property
    def project_file(self) -> Path:
        return self.folder / "pavetrace.toml"

    @property
    def inbox(self) -> Path:
        return self.folder / "inbox"

    @property
    def out(self) -> Path:
        return self.folder / "out"

    @property
    def root(self) -> Path:
        return self.folder / "store"

    @property
    def cache(self) -> Path:
        """All that can be made again from the originals."""
        return self.root / "records"

    def original(self, sha256: str) -> Path:
        return self.folder.joinpath(f"store/originals/{sha256[:2]}/{sha256}")

    @contextmanager
    def lock(self, name: str = "run", on_wait: Callable[[], None] = lambda: None) -> Iterator[None]:
        """Writers queue here. The system frees the lock of a killed process, and a thread may take it twice."""
        from filelock import FileLock, Timeout

        (self.root / "locks").mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.root / "locks" / name, is_singleton=True)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            on_wait()
            lock.acquire()
        try:
            self._migrate()
            yield
        finally:
            lock.release()

    def _migrate(self) -> None:
        """Before the first write. Format 2 only adds to format 1, so no file is rewritten.

        The mark keeps an older release out: it would number the rises that wait, and ignore an undone decision.
        """
        if self._check_format() != FORMAT:
            write_atomically(self.root / "format.json", to_json({"format": FORMAT}))

    def _check_format(self) -> int | None:
        marker = self.root / "format.json"
        try:
            stored = int(json.loads(marker.read_bytes())["format"])
        except FileNotFoundError:
            return None
        except (ValueError, KeyError, TypeError):
            raise Refusal(f"{marker} is damaged. Restore it from a backup.") from None
        if stored > FORMAT:
            raise Refusal(
                f"This store has format {stored}, and this release reads up to format {FORMAT}. Upgrade Pavetrace."
            )
        return stored
