"""The queries of reconcile/, and the two that are put together from each kind's declaration."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from assets.asset import Part, Work, step
from assets.ingest import kind_sql
from assets.ingest.records import dropped_by_kind, voided_tickets
from ledger.database import literal, read_sql
from ledger.tables import load_queries
from schemas.fields import Kind

_FOLDER = Path(__file__).parent
SOURCES = dict.fromkeys(("source_id", "upload", "batch"), "bigint") | {
    **dict.fromkeys(("upload_file", "sha256", "file", "sheet", "kind"), "varchar"),
    "records": "bigint",
}


def reconcile_parts(kinds: Mapping[str, Kind]) -> list[Part]:
    read = " ".join(f"read_{kind}" for kind in kinds)

    def for_each_kind(work: Work, file: str) -> str:
        """Kinds with no records are left out: a query costs as much to plan whatever its rows."""
        present = {
            name for (name,) in work.db.execute("select distinct kind from sources where records > 0").fetchall()
        }
        chosen = [kind for kind in kinds.values() if kind.name in present] or [kinds["jobs"]]
        return " union all ".join(f"({_for_kind(file, kind)})" for kind in chosen)

    @step("candidates", f"{read} sources revised_uploads")
    def candidates(work: Work) -> None:
        work.db.execute(f"create table candidates as {for_each_kind(work, 'candidates.sql')}")

    @step("facts_of", f"{read} sources")
    def facts_of(work: Work) -> None:
        # A macro, so that each kind's rows are picked before their JSON is built.
        work.db.execute(f"create macro facts_of(wanted) as table {for_each_kind(work, 'facts_of.sql')}")

    return [
        candidates,
        replace(facts_of, form="view"),
        *dropped_by_kind(kinds),
        *voided_tickets(kinds["manifests"]),
        *load_queries(_FOLDER / "reconcile"),
    ]


def _for_kind(file: str, kind: Kind) -> str:
    return read_sql(_FOLDER / "per_kind" / file).format(
        kind=kind.name,
        kind_name=literal(kind.name),
        identity=kind_sql.identity_parts(kind),
        has_identity=kind_sql.has_identity(kind),
        content=kind_sql.content(kind),
        scope=kind_sql.scope(kind),
        day=f'"{kind.dates[0]}"' if kind.dates else "null::date",
        repeats_count=kind.repeats_count,
        is_estimate="estimated" if kind.name == "utility_bills" else "false",
    )
