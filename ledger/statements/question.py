"""A rise in closed months, as a finding. Its waiver is the reason that the next statement records."""

from typing import Any

from ledger.database import connect, read_sql, scalar
from ledger.files import to_json, write_atomically
from ledger.runs import Run
from ledger.statements.adjustments import RISE_FINDING, RISE_RULE
from ledger.statements.books import SQL, TABLES, Books, open_books
from ledger.statements.chain import Statement, read_statements
from ledger.statements.frozen import view_runs
from ledger.statements.serials import KG_PER_T
from ledger.store import Store
from schemas.errors import Refusal

_NAMED = 3
_ANSWER = {"id": "waive", "label": "The rise is right: give the reason", "fields": [], "role": "manager"}


def ask_about_rises(store: Store, run: Run) -> None:
    """Add the finding to a run that is finished and not yet published."""
    previous = next(reversed(read_statements(store)), None)
    try:
        if previous is None or not _may_have_risen(run, previous):
            return
        _check(previous, "inputs.json", "results.json", "pavetrace.toml", *(f"{table}.parquet" for table in TABLES))
        with open_books(run, previous.data["through"], previous) as books:
            finding = rise_finding(books)
    except Refusal:
        return  # a damaged statement stops a close, not the nightly run
    if finding:
        results = run.read_json("results.json")
        results["findings"] = sorted([finding, *results["findings"]], key=lambda each: each["severity"])
        write_atomically(run.folder / "results.json", to_json(results))


def _may_have_risen(run: Run, previous: Statement) -> bool:
    """A look at the totals, which spares most runs the comparison of every line."""
    if any(credit.get("waiting_t") for credit in previous.data["credits"]):
        return True
    _check(previous, "line_totals.parquet", "units.parquet")
    with connect() as db:
        view_runs(db, {0: previous.run, 1: run}, ("line_totals", "units"))
        db.execute(f"set variable through = date '{previous.last_day}'")
        return bool(scalar(db, read_sql(SQL / "may_have_risen.sql")))


def _check(statement: Statement, *files: str) -> None:
    for file in files:
        statement.checked(f"run/{file}")


def rise_finding(books: Books) -> dict[str, Any] | None:
    doubt, reason = books.adjustments.doubt, books.adjustments.reason
    if not doubt.needs_reason:
        return None
    rise_t = doubt.kg / KG_PER_T
    largest = sorted(doubt.accounts, key=lambda account: -account.doubt_kg)
    units = [f"{each.credit_unit or 'records of no job'} by {each.doubt_kg / KG_PER_T:,.2f} t" for each in largest]
    values = [
        f"{each['name']} from {each['old'] or 'nothing'} to {each['new'] or 'nothing'}"
        for each in books.adjustments.changed_values
    ]
    doubted = {(*account.unit, account.vintage) for account in largest}
    rises = (
        rise for rise in books.adjustments.rises if (rise["method"], rise["credit_unit"], rise["vintage"]) in doubted
    )
    files = sorted({cause["file"] for rise in rises for cause in rise["causes"]})
    causes = [*values, *(f"rows of {file}" for file in files)]
    message = (
        f"Months that are closed would now earn {rise_t:,.2f} t CO2e more: {_some(units)}. "
        + (f"Changed since they were closed: {_some(causes)}. " if causes else "")
        + "If that is right, give the reason; if not, undo the change. What was numbered stands meanwhile."
    )
    return {
        **{"id": RISE_FINDING, "rule": RISE_RULE, "severity": "warn" if reason else "block", "message": message},
        **dict.fromkeys(("file", "sheet", "row", "sha256", "first_month", "last_month")),
        **{"records": 0, "held_t": 0.0, "holds": [], "plants": [], "waivable": True, "waived": reason},
        **{"fingerprint": doubt.fingerprint, "cause": RISE_RULE, "at_stake_t": rise_t, "answers": [_ANSWER]},
        "title": f"Why do closed months now earn {rise_t:,.1f} t more?",
    }


def _some(items: list[str]) -> str:
    return "; ".join(items[:_NAMED]) + (f"; and {len(items) - _NAMED:,} more" if len(items) > _NAMED else "")
