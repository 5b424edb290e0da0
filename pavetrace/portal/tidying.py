"""What the portal does at its start and every hour, so that it can be left alone."""

import shutil
import time
from collections.abc import Callable
from contextlib import suppress

from ledger.history import is_idle
from ledger.store import Store
from pipelines.notices import send_notices

_KEPT_SECONDS = 24 * 3600
# Files that were never submitted, and what a killed writer left half made.
_LEFTOVERS = ("service/drafts/*", "service/**/.*.tmp", "store/**/.*.tmp", "out/**/.*.tmp", "out/packages/tmp*")


def tidy(store: Store, log: Callable[[str], None]) -> None:
    is_idle(store)  # puts a killed run on record
    send_notices(store, log)
    for pattern in _LEFTOVERS:
        with suppress(OSError):  # its owner has just removed it
            for path in list(store.folder.glob(pattern)):
                if time.time() - path.stat().st_mtime > _KEPT_SECONDS:
                    shutil.rmtree(path) if path.is_dir() else path.unlink()
