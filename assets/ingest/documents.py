"""PDFs and photos among the uploads: what has been confirmed of them, and what the others propose."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from assets.asset import Work, step
from assets.inputs import Inputs
from ledger.database import fetch, load_rows
from ledger.decisions import Decision, in_force, withdrawn_uploads
from ledger.uploads import Upload
from readers.documents.files import Proposed, documents_in, read_proposals, remembered_proposals
from readers.grid import Unreadable
from readers.options import options_for
from schemas.editions import FIRST_EDITION
from schemas.units import UNITS, ratio, stored_energy_unit

Confirmed = dict[int | None, dict[str, list[dict[str, Any]]]]  # records, by upload and then by file
_PROPOSALS = {
    **{"source_id": "bigint", "number": "integer", "page": "integer", "first_date": "date", "last_date": "date"},
    **dict.fromkeys(("kind", "plant", "energy", "meter", "serial", "printed", "unit", "fault"), "varchar"),
    **{"quantities": "double[]", "estimated": "boolean"},
}
_UNREAD = "select source_id, upload, file from sources where records = 0 and kind is null and sheet is null order by 1"


def documents_cache(cache: Path) -> Path:
    return cache / "documents"


def confirmations(decisions: Iterable[Decision]) -> dict[tuple[int | None, str | None], Decision]:
    """By upload and file, the last one."""
    return {(each.upload, each.file): each for each in in_force(decisions) if each.action == "confirm"}


def confirmed_records(decisions: Iterable[Decision]) -> Confirmed:
    found: Confirmed = {}
    for (upload, file), decision in confirmations(decisions).items():
        found.setdefault(upload, {})[str(file)] = decision.detail("records")
    return found


def lessons(decisions: Iterable[Decision]) -> list[dict[str, Any]]:
    records = (record for each in confirmations(decisions).values() for record in each.detail("records"))
    return [record["lesson"] for record in records if record.get("lesson")]


@step("proposals", "sources uploads project decisions stated_proposals")
def propose_records(work: Work) -> None:
    inputs = work.inputs
    rows = () if inputs.edition == FIRST_EDITION else _read(work) if inputs.proposals is None else inputs.proposals
    load_rows(work.db, "proposals", _PROPOSALS, rows)


def _read(work: Work) -> Iterator[dict[str, Any]]:
    """A row for each proposal of each unconfirmed document, or one for a document that gives none."""
    inputs, kept = work.inputs, documents_cache(work.place.borrowed or work.place.cache)
    project, learnt = inputs.project, lessons(inputs.decisions)
    confirmed, gone = confirmations(inputs.decisions), withdrawn_uploads(inputs.decisions)
    uploads = {upload.number: upload for upload in inputs.uploads if upload.number not in gone}
    unpacked = lru_cache(maxsize=1)(partial(_documents_of, inputs))
    for source in fetch(work.db, _UNREAD):
        upload, file = uploads.get(source["upload"]), source["file"]
        if not upload or (upload.number, file) in confirmed or options_for(project, upload.plant, file).ignore:
            continue
        asked = (file, project, upload.plant, kept, learnt)
        try:
            found = remembered_proposals(upload.sha256, *asked) if file == upload.file else None
            if found is None and file in unpacked(upload):
                work.place.progress(f"Reading {file}")
                found = read_proposals(unpacked(upload)[file], *asked)
        except Unreadable as fault:
            yield source | {"fault": str(fault), "plant": upload.plant}
        else:
            rows = [] if found is None else list(map(_row, found)) or [{"plant": upload.plant}]
            yield from (source | row for row in rows)


def _documents_of(inputs: Inputs, upload: Upload) -> dict[str, bytes]:
    return dict(documents_in(inputs.original(upload.sha256).read_bytes(), upload.file))


def _row(proposal: Proposed) -> dict[str, Any]:
    """`quantities` has the amount in the `unit` that a record would have, then in the others that the page gives."""
    fields: dict[str, Any] = proposal["fields"]
    amount, unit = fields.get("quantity", fields.get("net")), fields.get("unit")
    stored = [
        (each * ratio(its, to), to)
        for its, each in [(unit, amount), *proposal["also"].items()]
        if each is not None and its in UNITS and (to := _stored_unit(proposal["kind"], fields.get("energy"), its))
    ]
    return (
        proposal
        | fields
        | {
            "first_date": fields.get("start") or fields.get("date"),
            "last_date": fields.get("end") or fields.get("date"),
            "serial": fields.get("invoice") or fields.get("ticket"),
            "printed": None if amount is None else f"{amount:,.10g} {unit or ''}".strip(),
            "quantities": [each for each, _ in stored],
            "unit": stored[0][1] if stored else None,
        }
    )


def _stored_unit(kind: str, energy: str | None, unit: str) -> str | None:
    return "t" if kind == "manifests" else stored_energy_unit(energy or "", unit)
