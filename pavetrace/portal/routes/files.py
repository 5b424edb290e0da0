"""The originals: their list, their rows, their bytes, and their withdrawal."""

from collections import defaultdict
from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, Form, HTTPException, Query, UploadFile
from starlette.responses import Response

from ledger import decisions
from ledger.files import sha256_of
from ledger.uploads import Upload, read_uploads
from pavetrace import documents
from pavetrace.portal.access import Anyone, Uploader, Visit
from pavetrace.portal.deciding import after_deciding, visible_decisions
from pavetrace.portal.downloads import attachment
from pavetrace.portal.drafts import start_new_version
from pavetrace.portal.excerpts import Original
from pavetrace.portal.pages import redirect
from pavetrace.portal.routes.login import Text
from schemas.errors import Refusal

router = APIRouter()
Number = Annotated[int | None, Query(ge=1, le=2**31 - 1)]
_FILES_A_PAGE = 50
_NEAR_A_ROW, _HALF_A_PAGE = 6, 25


@router.get("/files")
def files(visit: Anyone, search: str = "", page: Number = None) -> Response:
    found = [upload for upload in visit.boundary.uploads[::-1] if search.casefold() in upload.file.casefold()]
    page = page or 1
    return visit.page(
        "files.html",
        uploads=found[(page - 1) * _FILES_A_PAGE : page * _FILES_A_PAGE],
        tables=_tables(visit),
        withdrawn=visit.boundary.withdrawn,
        search=search,
        number=page,
        has_more=len(found) > page * _FILES_A_PAGE,
    )


@router.get("/files/{sha256}")
def original(
    visit: Anyone, sha256: str, file: str | None = None, sheet: str | None = None, row: Number = None, at: Number = None
) -> Response:
    upload, project = sound_upload(visit, sha256), visit.portal.project()
    tables = list(dict.fromkeys((table["file"], table["sheet"]) for table in _tables(visit)[sha256]))
    if file is None:
        file, sheet = next((table for table in tables if sheet in (None, table[1])), (upload.file, sheet))
    if not f"{file}/".startswith(f"{upload.file}/"):
        raise HTTPException(404, "The upload has no such part.")
    table = Original(visit.store.original(sha256), upload.file, file, sheet)
    centre, reach = (row, _NEAR_A_ROW) if row and not at else (at or _HALF_A_PAGE + 1, _HALF_A_PAGE)
    lines = table.lines(project, [row] if row else [], [centre], reach)
    return visit.page(
        "original.html",
        upload=upload,
        table=table,
        tables=tables,
        row=row,
        lines=lines,
        earlier=max(1, centre - reach - _HALF_A_PAGE) if lines and centre - reach > 2 else None,
        later=centre + reach + _HALF_A_PAGE if lines and lines[-1].row < table.last_row(project) else None,
        decisions=[
            each
            for each in visible_decisions(visit)
            if each["state"] != "undone" and upload.number in (each["upload"], each["typed_upload"])
        ],
        pages=_pages(visit, upload) if not lines else 0,
        newer=[each for each in visit.boundary.uploads if each.file == upload.file and each.number > upload.number],
        may_revise=visit.account.role != "auditor"
        and upload.number not in visit.boundary.withdrawn
        and visit.boundary.may_revise(upload),
    )


@router.get("/files/{sha256}/download")
def download(visit: Anyone, sha256: str) -> Response:
    return attachment(visit.store.original(sha256), PurePosixPath(sound_upload(visit, sha256).file).name)


@router.post("/uploads/over/{sha256}")
def correct(visit: Uploader, sha256: str, files: UploadFile) -> Response:
    draft = start_new_version(visit.store, visit.boundary, revisable_upload(visit, sha256), files)
    return redirect(f"/uploads/{draft.id}")


@router.post("/files/{sha256}/withdraw")
def withdraw(
    visit: Uploader,
    sha256: str,
    reason: Text = "",
    file: Text = "",
    sheet: Text = "",
    row: Annotated[int | None, Form()] = None,
) -> Response:
    upload = revisable_upload(visit, sha256)
    # A member of a ZIP is named by its path, which always means the newest upload there.
    reference = file if row and file.startswith(f"{upload.file}/") else sha256
    with visit.store.lock("uploads"), visit.store.lock("decisions"):
        if decisions.find_upload(_in_use(visit), reference)[0] != upload:
            raise Refusal("A newer upload has this name. Withdraw the row from that one.")
        sheet_of_row = (sheet or None) if row else None
        decision = decisions.withdraw(visit.store, reference, row, reason, visit.account.name, sheet_of_row)
    return after_deciding(visit, decision, "/files")


def _pages(visit: Visit, upload: Upload) -> int:
    """Of a PDF or a photo that is in use."""
    try:
        return documents.page_count(visit.store, upload.sha256)
    except Refusal:
        return 0


def _in_use(visit: Visit) -> list[Upload]:
    return [upload for upload in read_uploads(visit.store) if upload.number not in visit.boundary.withdrawn]


def seen_upload(visit: Visit, sha256: str) -> Upload:
    for upload in visit.boundary.uploads:
        if upload.sha256 == sha256:
            return upload
    raise HTTPException(404, "There is no such file among those that you may see.")


def revisable_upload(visit: Visit, sha256: str) -> Upload:
    upload = seen_upload(visit, sha256)
    if not visit.boundary.may_revise(upload):
        raise HTTPException(403, "This file also bears on another plant. Ask a manager to change it.")
    return upload


def sound_upload(visit: Visit, sha256: str) -> Upload:
    upload = seen_upload(visit, sha256)
    if sha256_of(visit.store.original(sha256)) != sha256:
        raise Refusal(f"The stored original of {upload.file} has changed. Restore it from a backup.")
    return upload


def _tables(visit: Visit) -> dict[str, list[dict[str, Any]]]:
    tables = defaultdict(list)
    for source in visit.last_run.sources if visit.last_run else ():
        tables[source["sha256"]].append(source)
    return tables
