"""Who decided what, when and why. A decision's number is its place in the journal, from 1."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from ledger.files import now
from ledger.journal import appending, read_journal
from ledger.runs import Run, last_run, published_runs
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from schemas.errors import Refusal, suggestion

_SHORTEST_HASH = 8


@dataclass(frozen=True)
class Decision:
    action: str  # waive, withdraw, set, type, correct, confirm, replace; undo and approve name another by number
    user: str
    decided_at: str
    reason: str
    finding: str | None = None
    fingerprint: str | None = None  # of the data under the finding: the waiver lapses when it changes
    message: str | None = None
    upload: int | None = None
    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    details: dict[str, Any] | None = None  # what else its action records

    def detail(self, name: str) -> Any:
        return (self.details or {}).get(name)


def read_decisions(store: Store) -> list[Decision]:
    return [Decision(**entry) for entry in read_journal(store, "decisions")]


def standing(decisions: Iterable[Decision]) -> dict[int, Decision]:
    """By number, those that are not undone. One that waited for a second person gains `approved_by`."""
    kept: dict[int, Decision] = {}
    for number, decision in enumerate(decisions, 1):
        if decision.action == "approve":
            approval = {"approved_by": decision.user, "approved_at": decision.decided_at}
            number = decision.detail("decision")
            decision = replace(kept[number], details=(kept[number].details or {}) | approval)
        kept[number] = decision
        if decision.action == "undo" and not awaits_approval(decision):
            kept.pop(decision.detail("decision"), None)
            del kept[number]
            if typed := decision.detail("withdraws"):
                kept[number] = replace(decision, action="withdraw", upload=typed)
    return kept


def awaits_approval(decision: Decision) -> bool:
    return bool(decision.detail("needs_approval")) and not decision.detail("approved_by")


def in_force(decisions: Iterable[Decision]) -> list[Decision]:
    """What a run applies. Undoing a typed record withdraws its upload. Applying it twice changes nothing."""
    return [decision for decision in standing(decisions).values() if not awaits_approval(decision)]


def withdrawn_uploads(decisions: Iterable[Decision]) -> set[int | None]:
    """Those that no longer count, whether withdrawn or replaced."""
    return {each.upload for each in in_force(decisions) if each.action in ("withdraw", "replace") and each.row is None}


def find_finding(store: Store, finding_id: str) -> dict[str, Any]:
    findings = {finding["id"]: finding for finding in last_run(store).results["findings"]}
    if finding_id not in findings:
        raise Refusal(f"The last run has no finding {finding_id}.{suggestion(finding_id, findings)}")
    return dict(findings[finding_id])


def waive(store: Store, finding_id: str, reason: str, user: str, details: dict[str, Any] | None = None) -> Decision:
    """Accept a finding of the last run. It takes effect in the next run."""
    finding = find_finding(store, finding_id)
    if not finding["waivable"]:
        raise Refusal(f"Finding {finding_id} cannot be waived: the data itself must be mended. {finding['message']}")
    decision = Decision("waive", user, now(), reason, finding_id, finding["fingerprint"], finding["message"])
    return record_decision(store, replace(decision, details=details))


def withdraw(store: Store, file: str, row: int | None, reason: str, user: str, sheet: str | None = None) -> Decision:
    """Stop counting the newest upload of a file, or one of its rows. The original stays on record."""
    return record_decision(store, about_row(store, Decision("withdraw", user, now(), reason), file, row, sheet))


def about_row(store: Store, decision: Decision, file: str, row: int | None, sheet: str | None = None) -> Decision:
    """The decision, with the upload in use that `file` names, and the table in which the last run read the row."""
    gone = withdrawn_uploads(read_decisions(store))
    upload, member = find_upload([upload for upload in read_uploads(store) if upload.number not in gone], file)
    if row is None and (sheet or member != upload.file):
        raise Refusal(f"Withdraw single rows, or the whole of {upload.file} and upload the rest again.")
    if row is not None:
        member, sheet = _table_with_row(last_run(store), upload, member, sheet, row)
    return replace(decision, upload=upload.number, file=member, sheet=sheet, row=row)


def split_row(reference: str) -> tuple[str, int | None]:
    """FILE or FILE:ROW."""
    file, colon, row = reference.rpartition(":")
    return (file, int(row)) if colon and row.isdecimal() else (reference, None)


def find_upload(uploads: list[Upload], file: str) -> tuple[Upload, str]:
    """The newest upload with this path, name or hash; and the path asked for, which may be a member of a ZIP."""
    wanted = file.replace("\\", "/")
    for path in (wanted, wanted.rpartition("inbox/")[2]):
        for upload in reversed(uploads):
            if path == upload.file or path.startswith(f"{upload.file}/"):
                return upload, path
    matches = {
        upload.file: upload
        for upload in uploads
        if upload.file.endswith(f"/{wanted}") or (len(wanted) >= _SHORTEST_HASH and upload.sha256.startswith(wanted))
    }
    if len(matches) > 1:
        raise Refusal(f"{file} could be {' or '.join(sorted(matches))}. Give its path within the inbox.")
    if not matches:
        raise Refusal(f"No upload in use is named {file}.{suggestion(wanted, (upload.file for upload in uploads))}")
    (upload,) = matches.values()
    return upload, upload.file


def _table_with_row(run: Run, upload: Upload, file: str, sheet: str | None, row: int) -> tuple[str, str | None]:
    tables = [
        (source["file"], source["sheet"])
        for source in run.sources
        if source["upload"] == upload.number
        and file in (upload.file, source["file"])
        and sheet in (None, source["sheet"])
        and any(first <= row <= last for first, last in source["row_spans"])
    ]
    if not tables:
        raise Refusal(f"The last run read no record from row {row} of {file}. Check the row, or run first.")
    if len(set(tables)) > 1:
        places = ", ".join(sorted({sheet or file for file, sheet in tables}))
        raise Refusal(f"Row {row} is in several tables of {file}: {places}. Name the member, or add --sheet.")
    return tables[0]


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise Refusal("A decision needs a reason that an auditor can follow. Give one.")


def record_decision(store: Store, decision: Decision) -> Decision:
    require_reason(decision.reason)
    with appending(store, "decisions") as entries:
        if decision.action in ("waive", "withdraw"):
            decision = for_approval(store, decision)
        entries.append(asdict(decision))
    return decision


def for_approval(store: Store, decision: Decision) -> Decision:
    """The decision, marked to wait for a second person where the project asks for one."""
    if not asks_second_person(store):
        return decision
    return replace(decision, details=(decision.details or {}) | {"needs_approval": True})


def asks_second_person(store: Store) -> bool:
    """Turning it off by hand is a change like any other: it counts once it is approved."""
    from schemas.project import parse_project

    try:
        present = parse_project(store.project_file.read_bytes()).model_dump()
    except Refusal:  # a fault in the file stops no decision
        present = next((run.results["project"] for run in published_runs(store)), {})
    known = (present, approved_settings(read_decisions(store)))
    return any(settings.get("quality", {}).get("second_person") for settings in known)


def approved_settings(decisions: list[Decision]) -> dict[str, Any]:
    """Those that bear on the credit, as a second person last saw them."""
    return next((each.detail("settings") for each in reversed(decisions) if each.detail("settings")), {})
