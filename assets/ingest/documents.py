"""PDFs and photos among the uploads: what has been confirmed of them, and what the others propose."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ledger.decisions import Decision, in_force
from ledger.store import Store


def documents_cache(store: Store) -> Path:
    return store.cache / "documents"


def confirmations(decisions: Iterable[Decision]) -> dict[tuple[int | None, str | None], Decision]:
    """By upload and file, the last one."""
    return {(each.upload, each.file): each for each in in_force(decisions) if each.action == "confirm"}


def lessons(decisions: Iterable[Decision]) -> list[dict[str, Any]]:
    records = (record for each in confirmations(decisions).values() for record in each.detail("records"))
    return [record["lesson"] for record in records if record.get("lesson")]
