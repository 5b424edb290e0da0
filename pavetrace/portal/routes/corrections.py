"""Correcting one cell of a row."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query
from starlette.responses import Response

from ledger.decisions import Decision
from ledger.files import now
from pavetrace.answers.blanks import checked_values
from pavetrace.answers.corrections import cell_label, correct, source_row
from pavetrace.answers.rows import SourceRow
from pavetrace.answers.typed import BadValues
from pavetrace.portal.access import Uploader, Visit
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import QUESTIONS, Entered, after_deciding, faults
from pavetrace.portal.excerpts import Original
from pavetrace.portal.routes.files import revisable_upload, sound_upload
from schemas.blanks import blanks_for
from schemas.errors import Refusal
from schemas.questions import Blank
from schemas.words import in_words

router = APIRouter()


def _row(
    visit: Uploader,
    sha256: str,
    row: Annotated[int, Query(ge=1, le=2**31 - 1)],
    file: str | None = None,
    sheet: str | None = None,
) -> Decision:
    upload = revisable_upload(visit, sound_upload(visit, sha256).sha256)
    if upload.number in visit.boundary.withdrawn:
        raise HTTPException(404, "That file no longer counts, so it has no cell to correct.")
    place = Decision("correct", visit.account.name, now(), "", upload=upload.number, row=row)
    return replace(place, file=file or upload.file, sheet=sheet or None)


Row = Annotated[Decision, Depends(_row)]


@router.get("/files/{sha256}/correct")
def choose(
    visit: Uploader, place: Row, column: str = "", record: int | None = None, item: str | None = None
) -> Response:
    source = source_row(visit.store, place)
    return _page(visit, source, source.record_of(item) + 1 if record is None else record, column)


@router.post("/files/{sha256}/correct")
def save(visit: Uploader, place: Row, entered: Entered, column: str = "", record: int = 1, then: str = "") -> Response:
    source = source_row(visit.store, place)
    blanks = _blanks(visit, source, record, column)
    if not blanks:
        raise HTTPException(404, "The row has no such cell.")
    try:
        values = checked_values(blanks, {blank.name: entered.get(blank.name, "") for blank in blanks})
        if not entered.get("why", "").strip():
            raise BadValues({"why": "Say why, in words that an auditor can follow."})
        changes = {_key(source, record, name): value for name, value in values.items()}
        decision = correct(visit.store, replace(place, reason=entered["why"].strip()), changes, AccountAuthor(visit))
    except Refusal as refusal:
        shown = faults(visit, refusal, {"why", *(blank.name for blank in blanks)})
        return _page(visit, source, record, column, 422, entered=entered, **shown)
    return after_deciding(visit, decision, QUESTIONS if then == "questions" else f"/files/{source.upload.sha256}")


def _key(source: SourceRow, record: int, column: str) -> str:
    return column if source.is_shared(column) else f"{record}.{column}"


def _blanks(visit: Visit, source: SourceRow, record: int, column: str) -> list[Blank]:
    """The cell and its unit; and any other cell that could not be read, since the row is typed again whole."""
    if not (source.kind.has(column) and 1 <= record <= len(source.records)):
        return []
    cells = source.cells(record - 1, column)
    faulty = [problem.field for problem in source.problems if problem.field and not problem.waivable]
    names = [source.kind.field(name) for name in dict.fromkeys([column, *faulty])]
    columns = dict.fromkeys([*(field.name for field in names), *filter(None, (field.unit_field for field in names))])
    own = {plant: plant for plant in visit.boundary.plants}
    return [
        replace(
            blank,
            default=cells[blank.name] or None,
            choices=own if blank.name == "plant" else blank.choices,
            required=blank.required or blank.name != column,
        )
        for blank in blanks_for(source.kind.name, source.project, columns)
    ]


def _page(visit: Visit, source: SourceRow, record: int, column: str, status: int = 200, **form: Any) -> Response:
    table = Original(source.original, source.upload.file, source.file, source.sheet)
    blanks = _blanks(visit, source, record, column)
    return visit.page(
        "correct.html",
        status,
        source=source,
        lines=table.lines(source.project, [source.row], [source.row], 1, source.header_of(column) if blanks else None),
        blanks=blanks,
        label=cell_label(source, record - 1, column) if blanks else "",
        cell={"column": column, "record": record},
        cells=[] if blanks else _cells(source),
        place={"file": source.file, "sheet": source.sheet, "row": source.row},
        then=visit.request.query_params.get("then"),
        **form,
    )


def _cells(source: SourceRow) -> list[dict[str, Any]]:
    listed = []
    for at in range(len(source.records)):
        cells = source.cells(at)
        for field in source.kind.fields:
            text = cells[field.name]
            if at == 0 or (text and not source.is_shared(field.name)):
                unit = f" {cells[field.unit_field].replace('_', ' ')}" if field.unit_field and text else ""
                value = in_words(text) if field.choices or field.type == "flag" else text + unit
                label = cell_label(source, at, field.name)
                is_own = bool(source.header_of(field.name) or (text and field.default is None))
                listed.append({"label": label, "value": value, "column": field.name, "record": at + 1, "own": is_own})
    return listed
