"""PDFs and photos: what they propose, their pages as pictures, and a person's confirmation."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from hashlib import md5, sha256
from pathlib import Path
from typing import Any

from assets.ingest.documents import confirmations, documents_cache, lessons
from assets.ingest.inbox import take_in
from assets.inputs import load_project
from ledger.decisions import Decision, find_upload, read_decisions, record_decision, withdrawn_uploads
from ledger.files import Digests, now, sha256_of
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from pavetrace.answers.typed import BadValues, Guard, checked_cells
from readers.documents import is_pdf, pages, printed_grids
from readers.documents.confirmed import confirmed_tables
from readers.documents.extraction import lesson_of
from readers.documents.files import Proposed, best_reading, date_order_of, documents_in, read_proposals
from readers.grid import Unreadable
from readers.options import options_for
from schemas.errors import Refusal, suggestion
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.spellings.units import unit_named

_KINDS = ("utility_bills", "manifests")
_OF_ONE_RECORD = ("quantity", "net", "gross", "tare", "ticket", "energy", "meter", "skip")


@dataclass(frozen=True)
class _Document:
    upload: Upload
    file: str  # a member of a ZIP reads "upload.zip/member.pdf"
    content: bytes


def proposals(store: Store, file: str) -> list[Proposed]:
    """Of a stored document, named by its path in the inbox or its SHA-256."""
    return _proposals(store, _find(store, file), load_project(store.project_file.read_bytes()))


def proposals_of(content: bytes, name: str, project: Project, plant: str | None = None) -> list[Proposed]:
    with _refusing(name):
        return read_proposals(content, name, project, plant)


def add_proposals(
    report: dict[str, Any],
    uploads: Iterable[tuple[bytes, str, str | None]],
    project: Project,
    store: Store | None = None,
) -> None:
    """To what `check` found. Given the store, its confirmations help as they would in a run."""
    report["proposals"] = []
    learnt = lessons(read_decisions(store)) if store else []
    for content, name, plant in uploads:
        for file, own in documents_in(content, name):
            try:
                if not options_for(project, plant, file, None).ignore:
                    report["proposals"] += read_proposals(own, file, project, plant, _kept(store, own), learnt)
            except Unreadable as fault:
                rule = fault.problem.rule
                finding = {"id": md5(f"{rule}:{file}".encode()).hexdigest()[:10], "rule": rule, "severity": "block"}
                place: dict[str, Any] = {"file": file, "sheet": None, "row": None, "rows": [], "row_count": 0}
                report["findings"].insert(0, finding | place | {"waivable": True, "message": str(fault)})


def _kept(store: Store | None, content: bytes) -> Path | None:
    """`check` stores nothing, but need not read again what a run has read."""
    cache = store and documents_cache(store.cache)
    return cache if cache and any(cache.glob(f"{sha256(content).hexdigest()}-proposals.json")) else None


def page_count(store: Store, file: str) -> int:
    document = _find(store, file)
    with _refusing(document.file):
        return len(pages.read_pages(document.content, "none", documents_cache(store.cache)))


def page_png(store: Store, file: str, page: int = 1) -> bytes:
    document = _find(store, file)
    with _refusing(document.file):
        return pages.page_png(document.content, page)


def confirm(
    store: Store,
    file: str,
    values: Mapping[str, str],
    user: str,
    reason: str | None = None,
    *,
    guard: Guard = lambda tables, file: None,
) -> Decision:
    """Make records of a document's proposals, with `values` in place of theirs. The next run counts them.

    "2.quantity" is of proposal 2 alone, "2.skip" leaves it out, and a number past the last adds a record.
    """
    document, project = _find(store, file), load_project(store.project_file.read_bytes())
    if is_pdf(document.content) and printed_grids(document.content, documents_cache(store.cache)):
        raise Refusal(f"{document.file} is a table, whose rows count as they are. Use `correct` to change one.")
    try:
        proposed = _proposals(store, document, project)
    except Refusal:
        if not values:
            raise
        proposed = []  # a person may be able to read what the product cannot
    records = _records(proposed, values, project, document.upload.plant)
    if not records:
        raise Refusal(f"{document.file} gives no record to confirm. Type its values as NAME=VALUE, or withdraw it.")
    tables = confirmed_tables(records, document.file, project, document.upload.plant)
    if faults := [
        each for table in tables for each in table.problems if each.severity == "block" and not each.waivable
    ]:
        raise BadValues({fault.field or "": fault.message for fault in faults})
    guard(tables, document.file)
    with suppress(Unreadable):
        read, _ = best_reading(document.content, date_order_of(project), documents_cache(store.cache), [])
        for record in records:
            if record["page"] > len(read):
                raise BadValues({"page": f"The document has {len(read)} page{'s' * (len(read) > 1)}."})
            record["lesson"] = lesson_of(read, record["page"], record["kind"], record["fields"])
    with store.lock("decisions"):
        earlier = confirmations(read_decisions(store)).get((document.upload.number, document.file))
        if earlier and not (reason or "").strip():
            raise Refusal(f"{earlier.user} has confirmed {document.file} already. To change its values, give a reason.")
        why = (reason or "").strip() or "Checked against the document."
        place: dict[str, Any] = {"upload": document.upload.number, "file": document.file}
        kept = {record["number"] for record in records}
        details = {"records": records, "left_out": [each["fields"] for each in proposed if each["number"] not in kept]}
        return record_decision(store, Decision("confirm", user, now(), why, **place, details=details))


def taken_in(store: Store, file: str) -> str:
    """Takes in the inbox as a run would, so that `file` means what is there now. A copy elsewhere gives its hash."""
    with store.lock():
        take_in(store, Digests(store.cache / "digests.json"))
    path = next((each for each in (store.inbox / file, Path(file)) if os.path.isfile(each)), None)  # noqa: PTH113
    if path and sha256_of(path) not in {upload.sha256 for upload in read_uploads(store)}:
        raise Refusal(f"{file} is not among the project's uploads. Copy it into {store.inbox} first.")
    return sha256_of(path) if path else file


def _find(store: Store, file: str) -> _Document:
    gone = withdrawn_uploads(read_decisions(store))
    uploads = read_uploads(store)
    if withdrawn := [each.file for each in uploads if each.number in gone and each.sha256 == file]:
        raise Refusal(f"{withdrawn[0]} is withdrawn. Undo that decision first.")
    upload, path = find_upload([each for each in uploads if each.number not in gone], file)
    inside = dict(documents_in(store.original(upload.sha256).read_bytes(), upload.file))
    if path not in inside:
        raise Refusal(f"{path} is not a PDF or a photo.{suggestion(path, inside)}")
    return _Document(upload, path, inside[path])


@contextmanager
def _refusing(file: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        raise Refusal(f"{file}: {fault}") from None


def _proposals(store: Store, document: _Document, project: Project) -> list[Proposed]:
    # Its own confirmation teaches it nothing, or a typed value would pass for one that was read.
    own = (document.upload.number, document.file)
    others = [each for place, each in confirmations(read_decisions(store)).items() if place != own]
    with _refusing(document.file):
        plant, cache = document.upload.plant, documents_cache(store.cache)
        return read_proposals(document.content, document.file, project, plant, cache, lessons(others))


def _records(
    proposed: list[Proposed], values: Mapping[str, str], project: Project, plant: str | None
) -> list[dict[str, Any]]:
    given: dict[int, dict[str, str]] = {each["number"]: {} for each in proposed}
    for key, value in values.items():
        if numbered := re.fullmatch(r"([1-9]\d{0,2})\.(.+)", key):
            given.setdefault(int(numbered[1]), {})[numbered[2]] = value
    shared = {key: value for key, value in values.items() if not re.match(r"[1-9]\d{0,2}\.", key)}
    skipped = shared.pop("skip", "") if len(given) == 1 else ""
    kept = {number: own for number, own in sorted(given.items()) if not _is_yes(own.pop("skip", skipped))}
    kept = kept or ({1: {}} if shared and not given else {})
    if len(kept) > 1 and (single := [name for name in shared if name in _OF_ONE_RECORD]):
        raise Refusal(f"The document has {len(kept)} records. Say whose {single[0]} it is, as in 2.{single[0]}=...")
    records = []
    errors: dict[str, str] = {}
    for number, own in kept.items():
        blank = {"kind": "utility_bills", "page": 1, "fields": {"plant": plant}, "boxes": {}}
        try:
            proposal = proposed[number - 1] if number <= len(proposed) else blank
            records.append({"number": number} | _record(proposal, shared | own, project))
        except BadValues as bad:
            prefix, lead = (f"{number}." if own or len(kept) > 1 else ""), f"Record {number}: " * (len(kept) > 1)
            errors |= {prefix + name: lead + text for name, text in bad.errors.items()}
    if errors:
        raise BadValues(errors)
    return records


def _record(proposal: Proposed, given: dict[str, str], project: Project) -> dict[str, Any]:
    kind, page = given.pop("kind", "") or proposal["kind"], given.pop("page", "") or str(proposal["page"])
    if kind not in _KINDS:
        raise BadValues({"kind": f"The kind must be {' or '.join(_KINDS)}."})
    if not re.fullmatch(r"[1-9]\d{0,2}", page, re.ASCII):
        raise BadValues({"page": "The page must be a number, from 1."})
    read = {name: _cell(name, value) for name, value in proposal["fields"].items() if kind == proposal["kind"]}
    row = read | {name: _cell(name, value) for name, value in given.items()}
    if kind == "utility_bills" and not row.get("plant") and len(project.plants) == 1:
        row["plant"] = read["plant"] = next(iter(project.plants))
    if kind == "utility_bills" and not row.get("plant"):
        raise BadValues({"plant": f"Give the plant: {', '.join(project.plants)}."})
    fields = checked_cells(KINDS[kind], row, project)
    if fields.get("end", "") < fields.get("start", ""):
        raise BadValues({"end": "The end must not be before the start."})
    typed = [name for name in row if not _same(kind, name, fields.get(name, ""), read.get(name, ""))]
    boxes = {name: box for name, box in proposal["boxes"].items() if name not in typed}
    return {"kind": kind, "page": int(page), "fields": fields, "proposed": read, "typed": typed, "boxes": boxes}


def _cell(name: str, value: str | float | bool | None) -> str:
    if name == "estimated":
        word = str(value or "").strip().casefold()
        return "yes" if _is_yes(word) else "" if word in ("no", "n", "false", "0") else word
    if name == "unit" and isinstance(value, str):
        return unit_named(value) or value
    return "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)


def _is_yes(text: str) -> bool:
    return text.strip().casefold() in ("yes", "y", "true", "on", "1")


def _same(kind: str, name: str, confirmed: str, read: str) -> bool:
    is_number = KINDS[kind].field(name).type == "number"
    return confirmed == read or (is_number and bool(confirmed and read) and float(confirmed) == float(read))
