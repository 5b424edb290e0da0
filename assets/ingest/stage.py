"""From the originals to a table for each kind, of the records that count."""

from collections.abc import Mapping

import pyarrow as pa

from assets.asset import Asset, Work, step
from assets.ingest import kind_sql
from assets.ingest.documents import propose_records
from assets.ingest.origins import PROBLEMS
from assets.ingest.packs import read_packs
from assets.ingest.reconciling import SOURCES, reconcile_parts
from assets.ingest.records import record_parts
from ledger.database import load_rows
from ledger.files import digest_of, to_json, write_atomically
from ledger.values import read_back
from schemas.fields import Kind
from schemas.kinds import KINDS

_UPLOADS = {"number": "bigint", "batch": "bigint", "size_bytes": "bigint"} | dict.fromkeys(
    ("file", "sha256", "plant", "user", "received_at"), "varchar"
)


@step("uploads refused_files stated_proposals")
def list_originals(work: Work) -> None:
    load_rows(work.db, "uploads", _UPLOADS, map(vars, work.inputs.uploads))
    refused = ({"file": file, "cause": cause} for file, cause in work.inputs.refused_files.items())
    load_rows(work.db, "refused_files", {"file": "varchar", "cause": "varchar"}, refused)
    load_rows(work.db, "stated_proposals", {"digest": "varchar"}, [{"digest": digest_of(work.inputs.proposals)}])


@step(" ".join(["sources packs read_problems", *(f"read_{kind}" for kind in KINDS)]), "uploads project decisions")
def read_records(work: Work) -> None:
    packs = read_packs(work.inputs, work.place)
    sources = sorted((source for pack in packs for source in pack.sources), key=lambda row: row["source_id"])
    load_rows(work.db, "sources", SOURCES, sources)
    write_atomically(work.folder / "sources.json", to_json(sources), durable=False)
    load_rows(work.db, "packs", {"name": "varchar"}, ({"name": pack.name} for pack in packs))
    for name in (*KINDS, "problems"):
        work.files[f"read_{name}"] = paths = [path for pack in packs if (path := pack.path(name))]
        if paths:
            read_back(work.db, f"read_{name}", paths)
        elif name in KINDS:
            work.db.execute(f"create table read_{name} as {kind_sql.no_records(KINDS[name])}")
        else:
            work.db.from_arrow(PROBLEMS.empty_table()).create("read_problems")
    pa.default_memory_pool().release_unused()


def ingest_assets(kinds: Mapping[str, Kind]) -> list[Asset]:
    """`kinds` admit the mixes that the methods declare."""
    read = "Every row of every upload, typed and converted. Each file is read once."
    reconciled = "Which records count, when uploads repeat, correct or withdraw one another."
    proposed = "What the PDFs and photos that no one has confirmed seem to say. None of it counts."
    return [
        Asset("originals", "sources", "Uploaded files, by SHA-256.", [list_originals], ("uploads",), "file", True),
        Asset("typed_records", "ingest", read, [read_records], ("sources",), "parquet"),
        Asset("proposals", "ingest", proposed, [propose_records], ("proposals",), "python"),
        Asset("reconciled_records", "ingest", reconciled, reconcile_parts(kinds), ("changes",)),
        *(
            Asset(name, "ingest", kinds[name].description, parts, (name,))
            for name, parts in record_parts(kinds).items()
        ),
    ]
