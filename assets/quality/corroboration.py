"""Names what rests on one record, with the tonnes at stake."""

from pathlib import Path

from assets.asset import Asset, Work, step
from assets.methods.registry import METHODS
from ledger.database import load_rows
from ledger.tables import load_queries, parse_queries

_FOLDER = Path(__file__).parent / "one_record"
_DOCUMENTED = dict.fromkeys(("sha256", "file", "sheet", "job", "decided_at", "finding"), "varchar") | {"row": "integer"}


@step("documented")
def list_documented(work: Work) -> None:
    found = work.inputs.documented
    rows = [
        *(dict(zip(("sha256", "file", "sheet", "row"), row, strict=True)) for row in found.get("rows", ())),
        *({"job": job} for job in found.get("jobs", ())),
        *({"decided_at": time, "finding": finding} for time, finding in found.get("decisions", ())),
    ]
    load_rows(work.db, "documented", _DOCUMENTED, rows)


def corroboration_assets() -> list[Asset]:
    own = {method.name: load_queries(method.folder / "one_record") for method in METHODS}
    named = ["from answered_facts", "from stock_facts"]
    named += [f"select '{name}' as method, * from {name}_facts" for name, queries in own.items() if queries]
    union = parse_queries(
        {"lone_facts": "-- One row for each fact on one record.\n" + " union all by name ".join(named)}
    )
    parts = [*load_queries(_FOLDER), *union, *(query for queries in own.values() for query in queries)]
    return [
        Asset("evidence", "sources", "What has a document attached.", [list_documented], ("documented",), "file", True),
        Asset("corroboration", "quality", "The facts that rest on one record.", parts, ("named_facts",)),
    ]
