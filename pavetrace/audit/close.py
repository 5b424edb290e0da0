"""Freezes the last run as a signed statement."""

import json
import shutil
from datetime import date
from pathlib import Path
from typing import Any

from assets.inputs import Inputs
from factor_sources.library import Library
from factor_sources.published import newest_egrid_year
from ledger.decisions import Decision, awaits_approval, record_decision
from ledger.files import Digests, move_durably, now, to_json, write_atomically
from ledger.journal import appending
from ledger.runs import Run, last_run, start_draft
from ledger.statements.adjustments import RISE_FINDING
from ledger.statements.books import Books, open_books
from ledger.statements.chain import CLOSINGS, CONTENT, SIGNATURE, Statement, read_statements
from ledger.statements.keys import public_hex, signing_key
from ledger.statements.seals import hash_files
from ledger.statements.shape import Confirmation
from ledger.store import FORMAT, Store
from pavetrace.answers.hand_edits import require_approved_settings
from pavetrace.audit.review import check_closable, figures, last_sound_statement, review_close
from reports.text import printable
from schemas.errors import Refusal

__all__ = ["accept_review", "check_closable", "close_period"]
_FINDINGS_NAMED = 5


def accept_review(
    store: Store, through: str, user: str, reason: str | None, reviewed: str | None, leave_held: bool
) -> tuple[Confirmation | None, bool]:
    """Check that the figures are those reviewed, and record the reason for a rise. Returns whether one was recorded."""
    review = review_close(store, through)
    if reviewed and reviewed != review["review_sha256"]:
        raise Refusal("The figures have changed since they were reviewed. Review them again, and then close.")
    rise = review["rise_finding"] if reason else None
    if rise and reason:
        others = [finding for finding in review["open_findings"] if finding["id"] != rise["id"]]
        if others and not leave_held:
            raise Refusal(_blocked(others, through))
        decision = Decision("waive", user, now(), reason, rise["id"], rise["fingerprint"], rise["message"])
        if awaits_approval(record_decision(store, decision)):
            raise Refusal("The reason is recorded, and awaits a second person. Close once they have approved it.")
    confirmation = Confirmation(user=user, review_sha256=review["review_sha256"], lacking=review["lacking"])
    return confirmation if reviewed else None, bool(rise)


def close_period(
    store: Store,
    through: str,
    user: str,
    *,
    leave_held: bool = False,
    today: date | None = None,
    confirmation: Confirmation | None = None,
) -> Statement:
    """The last run must be up to date. One rename makes the statement, so a crash leaves all of it or none."""
    with store.lock():
        check_closable(store, through, today)
        previous = last_sound_statement(store)
        require_approved_settings(store, user, previous.data["closed_at"] if previous else "")
        run = _current_run(store, today or date.today())
        draft = start_draft(store)
        try:
            with open_books(run, through, previous) as books:
                stated = figures(books)
                if stated["open_findings"] and not leave_held:
                    raise Refusal(_blocked(stated["open_findings"], through))
                key = signing_key(store)
                _freeze(books, draft)
                content = _content(books, draft, stated | {"confirmation": confirmation}, user, public_hex(key))
            signed = json.dumps(content, indent=1, allow_nan=False).encode() + b"\n"
            write_atomically(draft / CONTENT, signed)
            write_atomically(draft / SIGNATURE, key.sign(signed))
            folder = store.root / "statements" / content["statement"]
            folder.parent.mkdir(exist_ok=True)
            move_durably(draft, folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        with appending(store, CLOSINGS) as closings:
            unrecorded = read_statements(store)[len(closings) :]
            closings += [{"statement": each.name, "sha256": each.data["sha256"]} for each in unrecorded]
        return Statement(folder)


def _current_run(store: Store, today: date) -> Run:
    run = last_run(store)
    fingerprint = Inputs.of(store, today, run.inputs["refused_files"]).described()["fingerprint"]
    in_date = run.inputs["as_of"] <= str(today) <= run.results["valid_until"]
    if not (in_date and run.inputs["fingerprint"] == fingerprint and run.is_intact(Digests())):
        raise Refusal("The project has changed since its last run. Run it, look at the results, and close again.")
    return run


def _blocked(findings: list[dict[str, Any]], through: str) -> str:
    lines = [f"The months through {through} cannot be closed while a blocking finding touches them:"]
    for finding in findings[:_FINDINGS_NAMED]:
        place = ":".join(str(part) for part in (finding["file"], finding["row"]) if part)
        lines.append("  ".join(filter(None, (f"  {finding['id']}", place, finding["message"]))))
    if len(findings) > _FINDINGS_NAMED:
        lines.append(f"  ... and {len(findings) - _FINDINGS_NAMED} more.")
    mend = "Mend the data or waive the finding; or leave the held units for a later statement, with --leave-held."
    if any(finding["id"] == RISE_FINDING for finding in findings):
        mend += " If closed months rightly rose, say why with --reason."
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


def _content(books: Books, draft: Path, stated: dict[str, Any], user: str, public_key: str) -> dict[str, Any]:
    """As `ledger.statements.shape.Content` describes it."""
    inputs, project, files = books.run.inputs, books.run.results["project"], hash_files(draft)
    before = books.previous.data["files"] if books.previous else files
    settings = sorted(name for name in {*files, *before} if name.startswith(("factors/", "run/pavetrace.toml")))
    return {
        "format": FORMAT,
        "edition": inputs["edition"],
        "project": project["name"],
        "code": project["code"],
        "closed_at": now(),
        "closed_by": user,
        **stated,
        "changed_settings": [name.removeprefix("run/") for name in settings if files.get(name) != before.get(name)],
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
