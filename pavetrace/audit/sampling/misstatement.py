"""Computes a statement again with one row as it should read. So it knows no method, and nothing is stored."""

import hashlib
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from assets.inputs import Inputs
from ledger.database import connect, fetch, literal, read_sql
from ledger.decisions import Decision
from ledger.files import now
from ledger.statements.chain import Statement
from ledger.statements.frozen import view_runs
from ledger.store import Store
from ledger.trace.lines import view_entries
from ledger.uploads import Upload
from pavetrace.answers.rows import SourceRow
from pavetrace.audit.recompute import calculate_again
from pavetrace.audit.sampling.population import SQL
from schemas.errors import Refusal


def overstatement_t(store: Store, statement: Statement, method: str | None, row: SourceRow, content: bytes) -> float:
    """Of the statement's own tonnes. A hold that the true values would raise is a doubt, and is left out."""
    with TemporaryDirectory(prefix="pavetrace-") as folder:
        scratch, sha256 = Path(folder), hashlib.sha256(content).hexdigest()
        (scratch / "true.csv").write_bytes(content)

        def original(wanted: str) -> Path:
            return scratch / "true.csv" if wanted == sha256 else store.original(wanted)

        def amend(inputs: Inputs) -> Inputs:
            last, user = inputs.uploads[-1], "auditor"
            true = Upload(last.number + 1, last.batch + 1, f"{sha256}.csv", sha256, len(content), None, user, now())
            place: dict[str, Any] = {"upload": row.upload.number, "file": row.file, "sheet": row.sheet, "row": row.row}
            withdrawal = Decision("withdraw", user, now(), "Its true values stand in for it", **place)
            return replace(inputs, uploads=[*inputs.uploads, true], decisions=[*inputs.decisions, withdrawal])

        run = calculate_again(statement, original, scratch, amend)
        with connect(scratch / "spill") as db:
            view_runs(db, {0: run, 1: statement.run}, ("charges", "rates", "units"))
            view_entries(db, [statement])
            db.execute(f"set variable method = {literal(method) if method else 'null'}::varchar")
            db.execute(read_sql(SQL / "entered.sql"))
            months = {name: f"{statement.data[name]}-01" for name in ("from", "through")}
            (found,) = fetch(db, read_sql(SQL / "overstatement.sql"), months)
    if found["needs"]:
        raise Refusal(f"Those values cannot be priced. {found['needs']} Or record the item as unsupported.")
    return float(found["overstated_t"])
