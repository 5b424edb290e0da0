"""Confirming what was read from a PDF or a photo, beside its page."""

import struct
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException, Query
from starlette.responses import Response

from ledger.decisions import find_upload, in_force, read_decisions
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from pavetrace import documents
from pavetrace.answers.typed import as_text
from pavetrace.portal.access import Anyone, Uploader, Visit
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import QUESTIONS, Entered, after_deciding, faults
from pavetrace.portal.questions import questions
from pavetrace.portal.routes.files import revisable_upload, sound_upload
from schemas.blanks import blanks_for
from schemas.errors import Refusal
from schemas.kinds import KINDS

router = APIRouter()
Kind = Literal["utility_bills", "manifests"]
_COLUMNS = {
    "utility_bills": ("quantity", "unit", "start", "end", "energy", "plant", "meter", "invoice"),
    "manifests": ("ticket", "date", "net", "unit", "material", "leg", "plant", "job", "supplier"),
}
_PAGES_WITH_CLIPPINGS = 4  # each must be drawn to learn its size
_CLIPPING_MARGIN = 0.012  # of the page's width


@dataclass(frozen=True)
class _Document:
    upload: Upload
    file: str
    reference: str  # as pavetrace.documents finds it


def _document(visit: Anyone, sha256: str, file: str | None = None) -> _Document:
    upload = sound_upload(visit, sha256)
    if file in (None, upload.file):
        return _Document(upload, upload.file, sha256)
    # A member of a ZIP is named by its path, which always means the newest upload there.
    in_use = [each for each in read_uploads(visit.store) if each.number not in visit.boundary.withdrawn]
    if not str(file).startswith(f"{upload.file}/") or find_upload(in_use, str(file))[0] != upload:
        raise HTTPException(404, "The upload has no such part, or a newer one has its name.")
    return _Document(upload, str(file), str(file))


Document = Annotated[_Document, Depends(_document)]


@router.get("/files/{sha256}/page")
def picture(visit: Anyone, document: Document, number: Annotated[int, Query(ge=1, le=999)] = 1) -> Response:
    return Response(_png(visit.store, document, number), media_type="image/png")


@router.get("/files/{sha256}/confirm")
def confirm_page(visit: Uploader, document: Document, kind: Kind = "utility_bills", skip: str = "") -> Response:
    return _page(visit, document, kind, skip)


@router.post("/files/{sha256}/confirm")
def confirm(
    visit: Uploader, document: Document, entered: Entered, kind: Kind = "utility_bills", skip: str = ""
) -> Response:
    revisable_upload(visit, document.upload.sha256)
    values = {name: text for name, text in entered.items() if name.partition(".")[0].isdecimal()}
    guard, reason = AccountAuthor(visit).check_records, entered.get("why")
    try:
        decision = documents.confirm(visit.store, document.reference, values, visit.account.name, reason, guard=guard)
    except Refusal as refusal:
        return _page(visit, document, kind, skip, 422, entered=entered, **faults(visit, refusal, set(values)))
    return after_deciding(visit, decision, QUESTIONS, skip=skip or None)


@lru_cache(maxsize=_PAGES_WITH_CLIPPINGS)
def _png(store: Store, document: _Document, number: int) -> bytes:
    return documents.page_png(store, document.reference, number)


def _page(visit: Visit, document: _Document, kind: Kind, skip: str, status: int = 200, **form: Any) -> Response:
    revisable_upload(visit, document.upload.sha256)
    count = documents.page_count(visit.store, document.reference)
    read = documents.proposals(visit.store, document.reference)
    proposals = read or [{"number": 1, "kind": kind, "page": 1, "fields": {}, "boxes": {}, "doubts": []}]
    place = (document.upload.number, document.file)
    confirmations = (each for each in in_force(read_decisions(visit.store))[::-1] if each.action == "confirm")
    earlier = next((each for each in confirmations if (each.upload, each.file) == place), None)
    records = [_record(visit, document, proposal) for proposal in proposals]
    pages = sorted(
        {proposal["page"] for proposal in read}
        | {field["box"]["page"] for record in records for field in record["fields"] if field["box"]}
    )
    if len(pages) <= _PAGES_WITH_CLIPPINGS:
        for field in (field for record in records for field in record["fields"] if field["box"]):
            field["clipping"] = _clipping(_png(visit.store, document, field["box"]["page"]), field["box"])
    return visit.page(
        "confirm.html",
        status,
        document=document,
        records=records,
        was_read=bool(read),
        kind=kind,
        pages=pages or range(1, min(count, _PAGES_WITH_CLIPPINGS) + 1),
        page_count=count,
        earlier=earlier,
        question=next((each for each in questions(visit) if each["file"] == document.file), None),
        skip=skip,
        is_working=False,
        **form,
    )


def _record(visit: Visit, document: _Document, proposal: dict[str, Any]) -> dict[str, Any]:
    kind, own = proposal["kind"], {plant: plant for plant in visit.boundary.plants}
    values = {name: as_text(value) for name, value in proposal["fields"].items() if KINDS[kind].has(name)}
    values["plant"] = values.get("plant") or document.upload.plant or (next(iter(own)) if len(own) == 1 else "")
    columns = dict.fromkeys([*_COLUMNS[kind], *(name for name, text in values.items() if text not in ("", "false"))])
    fields = []
    for blank in blanks_for(kind, visit.boundary.project, columns):
        shown = replace(blank, default=values.get(blank.name) or None, hint="")
        if blank.name == "plant":
            shown = replace(shown, choices=own, required=kind == "utility_bills")
        fields.append({"blank": shown, "box": proposal["boxes"].get(blank.name), "clipping": None})
    return proposal | {"fields": fields}


def _clipping(png: bytes, box: dict[str, float]) -> dict[str, Any]:
    """The part of the picture around a value, in its pixels: on a phone the page itself is out of sight."""
    width, height = struct.unpack(">II", png[16:24])
    margin = width * _CLIPPING_MARGIN
    left, top = box["left"] * width - margin, box["top"] * height - margin
    across, down = box["right"] * width + margin - left, box["bottom"] * height + margin - top
    return {
        "view": f"{left:.0f} {top:.0f} {across:.0f} {down:.0f}",
        "width": width,
        "height": height,
        "ratio": across / down,
        "mark": {"x": left + margin / 2, "y": top + margin / 2, "width": across - margin, "height": down - margin},
    }
