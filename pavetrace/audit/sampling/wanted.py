"""The documents that an auditor's sample is waiting for, so that nobody has to ask for them row by row."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ledger.store import Store
from ledger.subjects import Subject
from pavetrace.audit.evidence import Evidence
from pavetrace.notify import notify
from reports.text import counted


def unvouched(samples: Iterable[dict[str, Any]]) -> dict[Subject, dict[str, Any]]:
    """The items, by row. A later draw of the same statement and method takes the place of an earlier."""
    latest = {(sample["statement"], sample["plan"]["method"]): sample for sample in samples}
    items = (item for sample in latest.values() for item in sample["items"])
    return {Subject.of_row(item): item for item in items if item["sha256"] and not item["finding"]}


def ask_for_documents(store: Store, sample: dict[str, Any]) -> None:
    """One notice for each plant."""
    evidence = Evidence(store)
    lacking = Counter(item["plant"] for row, item in unvouched([sample]).items() if not evidence.of(row))
    for plant, count in lacking.items():
        text = (
            f"{sample['user']} drew a sample of statement {sample['statement']}, and needs the documents behind "
            f"{counted(count, 'row')}. Open /evidence"
        )
        notify(store, "sample", text, role="operator" if plant else "manager", plant=plant)
