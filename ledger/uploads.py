"""The originals, and the record of when and from whom each came."""

import hashlib
import math
import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass

from ledger.files import now, write_atomically
from ledger.journal import appending, read_journal
from ledger.store import Store
from schemas.reading import Arrival

# Past this many files, one flush of the whole disk is far quicker than one for each. Windows has no such call.
_FLUSHED_SINGLY = 200 if sys.platform != "win32" else math.inf


@dataclass(frozen=True)
class Upload:
    number: int
    batch: int  # files first seen together; a later batch corrects an earlier one
    file: str  # relative to the inbox
    sha256: str
    size_bytes: int
    plant: str | None  # for rows that name none
    user: str
    received_at: str


def read_uploads(store: Store) -> list[Upload]:
    return [Upload(**entry) for entry in read_journal(store, "uploads")]


def accept(store: Store, arrivals: Iterable[Arrival], user: str) -> list[Upload]:
    """Keep the arrivals as one batch, and return the new ones. Bytes that are already held change nothing."""
    accepted: list[Upload] = []
    with appending(store, "uploads") as entries:
        held = {entry["sha256"] for entry in entries}
        batch = entries[-1]["batch"] + 1 if entries else 1
        for file, content, plant in arrivals:
            sha256 = hashlib.sha256(content).hexdigest()
            if sha256 not in held:
                held.add(sha256)
                write_atomically(store.original(sha256), content, durable=len(accepted) < _FLUSHED_SINGLY)
                accepted.append(Upload(len(entries) + 1, batch, file, sha256, len(content), plant, user, now()))
                entries.append(vars(accepted[-1]))
        if sys.platform != "win32" and len(accepted) > _FLUSHED_SINGLY:
            os.sync()
    return accepted
