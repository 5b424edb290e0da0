"""Documents attached to rows, jobs, distances, factors and decisions. Attaching one changes no record."""

import hashlib
from dataclasses import asdict, dataclass, replace
from typing import Any

from ledger.files import now, sha256_of, write_atomically
from ledger.journal import appending, read_journal
from ledger.store import Store
from ledger.subjects import Subject
from schemas.errors import Refusal

JOURNAL = "evidence"


@dataclass(frozen=True)
class Attachment:
    subject: Subject
    about: str  # the subject in words
    plant: str | None  # whose operators may see it
    file: str
    sha256: str  # its bytes are among the originals
    pages: int
    page: int | None  # None: all of it
    user: str
    note: str = ""
    addresses: list[str] | None = None  # of a distance's start and end
    number: int = 0
    attached_at: str = ""
    detached: dict[str, str] | None = None  # user, at and reason


def read_attachments(store: Store) -> list[Attachment]:
    """All that were ever made, oldest first."""
    return _replayed(read_journal(store, JOURNAL))


def standing_attachments(store: Store) -> list[Attachment]:
    return [each for each in read_attachments(store) if not each.detached]


def documented(store: Store) -> dict[str, list[Any]]:
    """What has a document attached, as JSON: rows as [sha256, file, sheet, row], decisions by number, and jobs."""
    subjects = list(dict.fromkeys(each.subject for each in standing_attachments(store)))
    return {
        "rows": [[each.sha256, each.name, each.sheet, each.row] for each in subjects if each.type == "row"],
        "decisions": [int(each.name) for each in subjects if each.type == "decision"],
        "jobs": [each.name for each in subjects if each.type == "job"],
    }


def keep_document(store: Store, content: bytes) -> str:
    """It is not an upload, so no run reads it and it raises no question. Returns its SHA-256."""
    sha256 = hashlib.sha256(content).hexdigest()
    path = store.original(sha256)
    if not path.is_file() or sha256_of(path) != sha256:
        write_atomically(path, content)
    return sha256


def record_attachment(store: Store, attachment: Attachment) -> Attachment:
    """The same page on the same subject is attached once."""
    with appending(store, JOURNAL) as entries:
        earlier = _replayed(entries)
        for each in earlier:
            if not each.detached and _identity(each) == _identity(attachment):
                return each
        attachment = replace(attachment, number=len(earlier) + 1, attached_at=now())
        entries.append(asdict(attachment))
    return attachment


def detach(store: Store, number: int, reason: str, user: str) -> Attachment:
    """It stops counting as evidence, and stays on record."""
    if not reason.strip():
        raise Refusal("Say why it is not evidence of this, in words that an auditor can follow.")
    with appending(store, JOURNAL) as entries:
        if not any(each.number == number and not each.detached for each in _replayed(entries)):
            raise Refusal(f"No document is attached under the number {number}.")
        entries.append({"detaches": number, "user": user, "at": now(), "reason": reason.strip()})
        return _replayed(entries)[number - 1]


def _identity(attachment: Attachment) -> tuple[Any, ...]:
    return attachment.subject, attachment.plant, attachment.sha256, attachment.page, attachment.addresses


def _replayed(entries: list[dict[str, Any]]) -> list[Attachment]:
    attachments: list[Attachment] = []
    for entry in entries:
        if number := entry.get("detaches"):
            detached = {name: entry[name] for name in ("user", "at", "reason")}
            attachments[number - 1] = replace(attachments[number - 1], detached=detached)
        else:
            attachments.append(replace(Attachment(**entry), subject=Subject(**entry["subject"])))
    return attachments
