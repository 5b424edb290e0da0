"""Freezes the last run as a signed statement."""

import json
import os
import re
import shutil
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from assets.inputs import Inputs
from factor_sources.library import Library
from factor_sources.published import newest_egrid_year
from ledger.files import Digests, now, to_json, write_atomically
from ledger.journal import appending, read_journal
from ledger.runs import Run, last_run, start_draft
from ledger.statements.books import Books, open_books
from ledger.statements.chain import CLOSINGS, CONTENT, SIGNATURE, Statement, name_of, read_statements
from ledger.statements.keys import public_hex, signing_key
from ledger.statements.seals import broken_seals, hash_files
from ledger.statements.shape import Content
from ledger.store import FORMAT, Store
from reports.text import printable
from schemas.errors import Refusal

_FINDINGS_NAMED = 5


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


def close_period(
    store: Store, through: str, user: str, *, leave_held: bool = False, today: date | None = None
) -> Statement:
    """The last run must be up to date. One rename makes the statement, so a crash leaves all of it or none."""
    with store.lock():
        check_closable(store, through, today)
        previous = _last_sound_statement(store)
        run = _current_run(store, today or date.today())
        draft = start_draft(store)
        try:
            with open_books(run, through, previous) as books:
                findings = _open_findings(books, through)
                if findings and not leave_held:
                    raise Refusal(_blocked(findings, through))
                first = _first_month(run, through, previous)
                key = signing_key(store)
                _freeze(books, draft)
                content = _content(books, draft, (first, through), user, findings, public_hex(key))
            signed = json.dumps(content, indent=1, allow_nan=False).encode() + b"\n"
            write_atomically(draft / CONTENT, signed)
            write_atomically(draft / SIGNATURE, key.sign(signed))
            folder = store.root / "statements" / content["statement"]
            folder.parent.mkdir(exist_ok=True)
            draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        with appending(store, CLOSINGS) as closings:
            unrecorded = read_statements(store)[len(closings) :]
            closings += [{"statement": each.name, "sha256": each.data["sha256"]} for each in unrecorded]
        return Statement(folder)


def _last_sound_statement(store: Store) -> Statement | None:
    """Closing on a broken chain could number the same tonnes twice."""
    statements = read_statements(store)
    if faults := broken_seals(store.root / "statements", statements, read_journal(store, CLOSINGS)):
        raise Refusal(f"{faults[0].path}: {faults[0].message} Restore it from a backup or an exported package first.")
    return statements[-1] if statements else None


def _current_run(store: Store, today: date) -> Run:
    run = last_run(store)
    fingerprint = Inputs.of(store, today, run.inputs["refused_files"]).described()["fingerprint"]
    in_date = run.inputs["as_of"] <= str(today) <= run.results["valid_until"]
    if not (in_date and run.inputs["fingerprint"] == fingerprint and run.is_intact(Digests())):
        raise Refusal("The project has changed since its last run. Run it, look at the results, and close again.")
    return run


def _first_month(run: Run, through: str, previous: Statement | None) -> str:
    if previous:
        return f"{previous.last_day + timedelta(days=1):%Y-%m}"
    first: str | None = min((month["month"] for month in run.results["months"]), default=None)
    if first is None or first > through:
        mend = f"The first is {first}." if first else "Upload the plant's records first."
        raise Refusal(f"No month through {through} has a credited record, so there is nothing to close. {mend}")
    return first


def _open_findings(books: Books, through: str) -> list[dict[str, Any]]:
    """Blocking findings that hold a unit of the period, or that hold none and do not lie after it."""
    results = books.run.results
    begun = [unit for unit in results["units"] if (unit["first_month"] or "")[:7] <= through]
    holding = {id_ for unit in (*begun, *books.left_held) for id_ in books.holds[unit["method"], unit["credit_unit"]]}
    return [
        {name: finding[name] for name in ("id", "rule", "file", "sheet", "row", "message")}
        for finding in results["findings"]
        if finding["severity"] == "block"
        and (finding["id"] in holding if finding["holds"] else (finding["first_month"] or "") <= through)
    ]


def _blocked(findings: list[dict[str, Any]], through: str) -> str:
    lines = [f"The months through {through} cannot be closed while a blocking finding touches them:"]
    for finding in findings[:_FINDINGS_NAMED]:
        place = ":".join(str(part) for part in (finding["file"], finding["row"]) if part)
        lines.append("  ".join(filter(None, (f"  {finding['id']}", place, finding["message"]))))
    if len(findings) > _FINDINGS_NAMED:
        lines.append(f"  ... and {len(findings) - _FINDINGS_NAMED} more.")
    mend = "Mend the data or waive the finding; or leave the held units for a later statement, with --leave-held."
    return printable("\n".join([*lines, mend]))


def _freeze(books: Books, draft: Path) -> None:
    library = Library()
    for name in [*books.run.read_json("hashes.json"), "hashes.json"]:
        if not name.startswith("inventory"):  # its estimates never enter a statement
            write_atomically(draft / "run" / name, (books.run.folder / name).read_bytes())
    for path in library.files():
        write_atomically(draft / "factors" / path.relative_to(library.folder), path.read_bytes())
    write_atomically(draft / "allocation.json", to_json(books.allocation))
    books.write_entries(draft / "entries.parquet")
    with (draft / "entries.parquet").open("r+b") as entries:
        os.fsync(entries.fileno())


def _content(
    books: Books, draft: Path, months: tuple[str, str], user: str, findings: list[dict[str, Any]], public_key: str
) -> Content:
    inputs, project, files = books.run.inputs, books.run.results["project"], hash_files(draft)
    before = books.previous.data["files"] if books.previous else files
    settings = sorted(name for name in {*files, *before} if name.startswith(("factors/", "run/pavetrace.toml")))
    return {
        "format": FORMAT,
        "edition": inputs["edition"],
        "statement": name_of(books.number),
        "project": project["name"],
        "code": project["code"],
        "from": months[0],
        "through": months[1],
        "closed_at": now(),
        "closed_by": user,
        "credits": books.credits,
        "adjustments": books.adjustments,
        "changed_settings": [name.removeprefix("run/") for name in settings if files.get(name) != before.get(name)],
        "left_held": books.left_held,
        "open_findings": findings,
        "originals": [
            {"file": upload["file"], "sha256": upload["sha256"], "size_bytes": upload["size_bytes"]}
            for upload in inputs["uploads"]
        ],
        "decisions": inputs["decisions"],
        "project_sha256": inputs["project_sha256"],
        "egrid_year": newest_egrid_year(Library()),
        "software": {"version": inputs["version"], "sha256": inputs["software_sha256"]},
        "files": files,
        "previous_sha256": books.previous.data["sha256"] if books.previous else None,
        "public_key": public_key,
    }
