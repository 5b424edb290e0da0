"""A verification's working papers: evidence, samples and queries, as tables and in the package."""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ledger.database import connect, load_rows
from ledger.evidence import read_attachments
from ledger.statements.chain import Statement
from ledger.store import Store
from ledger.subjects import Subject
from pavetrace.audit.attaching import document_bytes
from pavetrace.audit.bag import original_path
from pavetrace.audit.evidence import Evidence, Exhibit
from pavetrace.audit.queries import LOG_COLUMNS, log_rows
from pavetrace.audit.sampling.samples import Sample, conclusion, read_samples
from pavetrace.audit.sampling.wording import summary
from pavetrace.audit.tables import write_csv

_EVIDENCE_COLUMNS = (
    *("type", "name", "sha256", "sheet", "row", "document", "page", "path", "how"),
    *("start_address", "end_address", "note", "user", "attached_at", "detached"),
)
_SAMPLE_COLUMNS = (
    *("item", "kind", "about", "plant", "file", "sheet", "row", "sha256", "weight_t", "taken", "fact", "evidence"),
    *("outcome", "true_values", "overstated_t", "note", "user", "at", "earlier_outcomes"),
)


def queries_csv(store: Store) -> bytes:
    return _csv(LOG_COLUMNS, log_rows(store))


def sample_csv(sample: Sample, evidence: Evidence) -> bytes:
    rows = []
    for item in sample["items"]:
        finding = item["finding"] or {"cells": []}
        texts = {
            "evidence": map(str, evidence.of(Subject.of_row(item))),
            "true_values": (f"{cell['label']}: {cell['new']}, not {cell['old']}" for cell in finding["cells"]),
            "earlier_outcomes": (f"{each['outcome']} ({each['user']}, {each['at']})" for each in item["findings"][:-1]),
        }
        rows.append(item | finding | {name: "; ".join(parts) or None for name, parts in texts.items()})
    return _csv(_SAMPLE_COLUMNS, rows)


def document_path(exhibit: Exhibit) -> str:
    """Within a package's payload, where an upload with the same bytes is too."""
    return original_path({"file": exhibit.file, "sha256": exhibit.sha256, "size_bytes": 0})


def write_papers(store: Store, statements: Sequence[Statement], payload: Path) -> list[dict[str, Any]]:
    """As they stand now. They come after closing, so the package's seal covers them and no statement does.

    Returns the rows of evidence.csv.
    """
    evidence, names = Evidence(store), {statement.name for statement in statements}
    exhibits = [(subject, exhibit) for subject, found in evidence.everything.items() for exhibit in found]
    exhibits += [(each.subject, Exhibit.of(each)) for each in read_attachments(store) if each.detached]
    rows = [_evidence_row(*pair) for pair in exhibits]
    files = {"evidence.csv": _csv(_EVIDENCE_COLUMNS, rows)}
    files["queries.csv"] = queries_csv(store)
    for sample in read_samples(store):
        if sample["statement"] in names:
            files[f"samples/{sample['sample']}.csv"] = sample_csv(sample, evidence)
            files[f"samples/{sample['sample']}.txt"] = "\n".join([*summary(sample, conclusion(sample)), ""]).encode()
    documents = {document_path(each): each for _, each in exhibits}
    one_by_one = ((name, document_bytes(store, each.sha256, each.file)) for name, each in documents.items())
    for name, content in chain(files.items(), one_by_one):
        (payload / name).parent.mkdir(parents=True, exist_ok=True)
        (payload / name).write_bytes(content)
    return rows


def _evidence_row(subject: Subject, exhibit: Exhibit) -> dict[str, Any]:
    attached = exhibit.attachment
    start, end = (attached and attached.addresses) or (None, None)
    detached = attached and attached.detached and "{user}, {at}: {reason}".format(**attached.detached)
    place = {"document": exhibit.file, "path": document_path(exhibit), "detached": detached}
    return exhibit.as_json() | vars(subject) | place | {"start_address": start, "end_address": end}


def _csv(columns: Sequence[str], rows: Iterable[dict[str, Any]]) -> bytes:
    types = {name: "double" if name.endswith("_t") else "varchar" for name in columns} | {"position": "integer"}
    with TemporaryDirectory(prefix="pavetrace-") as scratch, connect() as db:
        load_rows(db, "paper", types, (row | {"position": at} for at, row in enumerate(rows)))
        write_csv(db, "select * exclude (position) from paper order by position", Path(scratch) / "paper.csv")
        return (Path(scratch) / "paper.csv").read_bytes()
