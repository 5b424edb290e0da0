"""What a close would freeze. The manager's review and the statement are made of the same figures."""

import re
from datetime import date, timedelta
from typing import Any

from assets.methods.registry import report_parts
from ledger.files import digest_of
from ledger.journal import read_journal
from ledger.runs import last_run
from ledger.statements.adjustments import RISE_RULE
from ledger.statements.books import Books, open_books
from ledger.statements.chain import CLOSINGS, Statement, name_of, read_statements
from ledger.statements.numbering import balances
from ledger.statements.question import rise_finding
from ledger.statements.seals import broken_seals
from ledger.store import Store
from reports.monitoring import what_report_lacks
from schemas.errors import Refusal

_OF_A_FINDING = ("id", "rule", "file", "sheet", "row", "message")


def check_closable(store: Store, through: str, today: date | None = None) -> None:
    if not re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", through):
        raise Refusal(f'"{through}" is not a month. Write it as YYYY-MM, such as 2025-06.')
    if through >= f"{today or date.today():%Y-%m}":
        raise Refusal(f"{through} is not over yet. Close through an earlier month.")
    for statement in read_statements(store):
        if through <= statement.data["through"]:
            raise Refusal(
                f"{through} is already closed, in statement {statement.name}. A statement is never rewritten: "
                "close a later month, and any late data will show there as an adjustment."
            )


def last_sound_statement(store: Store) -> Statement | None:
    """Closing on a broken chain could number the same tonnes twice."""
    statements = read_statements(store)
    if faults := broken_seals(store.root / "statements", statements, read_journal(store, CLOSINGS)):
        raise Refusal(f"{faults[0].path}: {faults[0].message} Restore it from a backup or an exported package first.")
    return statements[-1] if statements else None


def review_close(store: Store, through: str, today: date | None = None) -> dict[str, Any]:
    """By the last run, with what is held left held. It changes nothing."""
    check_closable(store, through, today)
    run, previous = last_run(store), last_sound_statement(store)
    with open_books(run, through, previous) as books:
        review = figures(books)
        rise = rise_finding(books)
    tonnes = with_reason = _tonnes(review["credits"])
    if rise := (rise if rise and not rise["waived"] else None):
        with open_books(run, through, previous, assume_reason=True) as books:
            with_reason = _tonnes(books.credits)
    review |= {
        "tonnes": tonnes,
        "balances": balances(review["credits"]),
        "needs_reason_t": rise["at_stake_t"] if rise else 0,
        "rise_finding": rise,
        "tonnes_with_reason": with_reason,
        "lacking": what_report_lacks(run, review, report_parts()),
    }
    return review | {"review_sha256": digest_of(review)}


def figures(books: Books) -> dict[str, Any]:
    """The fields of a statement that follow from its books."""
    entered = {(lot["method"], lot["credit_unit"]) for lot in books.lots}
    entered |= {(method, None) for method, _ in entered}
    facts = books.run.results.get("uncorroborated", [])
    return {
        "statement": name_of(books.number),
        "from": _first_month(books),
        "through": books.through,
        "credits": books.credits,
        "adjustments": books.adjustments.counted,
        "changed_values": books.adjustments.changed_values,
        "rises": books.adjustments.rises,
        "unasked_t": books.adjustments.unasked_t,
        "uncorroborated": [fact for fact in facts if (fact["method"], fact["credit_unit"]) in entered],
        "unreconciled": books.unreconciled,
        "uncertainty": books.uncertainty,
        "left_held": books.left_held,
        "open_findings": [{name: finding[name] for name in _OF_A_FINDING} for finding in _open_findings(books)],
    }


def _tonnes(credits: list[Any]) -> int:
    return sum(credit["tonnes"] for credit in credits)


def _first_month(books: Books) -> str:
    if books.previous:
        return f"{books.previous.last_day + timedelta(days=1):%Y-%m}"
    first: str | None = min((month["month"] for month in books.run.results["months"]), default=None)
    if first is None or first > books.through:
        mend = f"The first is {first}." if first else "Upload the plant's records first."
        raise Refusal(f"No month through {books.through} has a credited record, so there is nothing to close. {mend}")
    return first


def _open_findings(books: Books) -> list[dict[str, Any]]:
    """Blocking findings that hold months of the period, or that hold no unit and do not lie after it."""
    results, through, rise = books.run.results, books.through, rise_finding(books)
    begun = [
        unit
        for unit in results["units"]
        if ((unit["eligible"] and unit.get("held_from")) or unit["first_month"] or "")[:7] <= through
    ]
    holding = {id_ for unit in (*begun, *books.left_held) for id_ in books.holds[unit["method"], unit["credit_unit"]]}
    findings = [finding for finding in results["findings"] if finding["rule"] != RISE_RULE]
    return books.unclosable + [
        finding
        for finding in ([rise] if rise else []) + findings
        if finding["severity"] == "block"
        and (finding["id"] in holding if finding["holds"] else (finding["first_month"] or "") <= through)
    ]
