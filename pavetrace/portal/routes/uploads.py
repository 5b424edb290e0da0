"""Drop files, see how they were read, map columns, submit."""

from typing import Annotated, Any

from fastapi import APIRouter, File, Form, HTTPException, UploadFile
from starlette.responses import Response

from ledger.uploads import Upload
from pavetrace.portal import submission
from pavetrace.portal.access import Uploader, Visit
from pavetrace.portal.downloads import attachment
from pavetrace.portal.drafts import Draft, open_draft, start_draft
from pavetrace.portal.excerpts import Line, Original
from pavetrace.portal.mappings import require_operator_may_map, targets
from pavetrace.portal.pages import redirect
from pavetrace.portal.routes.login import Text
from readers.templates import WORKBOOK, templates
from schemas.errors import Refusal
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.units import ratio

router = APIRouter()
Texts = Annotated[list[str] | None, Form()]
_FINDINGS_SHOWN, _ROWS_SHOWN, _COLUMNS_OFFERED = 30, 8, 40


@router.post("/uploads")
def drop(visit: Uploader, files: Annotated[list[UploadFile], File()], plant: Text = "") -> Response:
    return redirect(f"/uploads/{start_draft(visit.store, visit.boundary, plant, files).id}")


@router.get("/uploads/template")
def template(visit: Uploader) -> Response:
    return attachment(templates(visit.boundary.plants)[WORKBOOK], WORKBOOK)


@router.get("/uploads/{draft_id}")
def preview(visit: Uploader, draft_id: str) -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    return _preview(visit, draft, submission.review(visit.store, visit.boundary, draft))


@router.post("/uploads/{draft_id}/columns")
def map_columns(visit: Uploader, draft_id: str, header: Texts = None, target: Texts = None) -> Response:
    """With no columns given, it undoes the draft's mappings."""
    draft = open_draft(visit.store, visit.boundary, draft_id)
    if len(header or ()) != len(target or ()):
        raise HTTPException(422, "Each column needs one choice. Reload the page.")
    chosen = {name: field for name, field in zip(header or (), target or (), strict=True) if field != "-"}
    if not header:
        draft.columns = {}
    elif chosen:
        read = submission.preview(draft, submission.review(visit.store, visit.boundary, draft).project)
        unknown = _unknown_columns(read["tables"], draft)
        for name, field in chosen.items():
            if name not in unknown:
                raise Refusal(f'"{name}" is not an unknown column of these files.')
            if visit.account.role != "manager":
                require_operator_may_map(name, field, unknown[name], read["findings"])
        draft.columns |= chosen
        submission.review(visit.store, visit.boundary, draft)  # refuses a choice that is no field
    draft.save()
    return redirect(f"/uploads/{draft.id}")


@router.post("/uploads/{draft_id}/submit")
def submit(visit: Uploader, draft_id: str) -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    review, _ = submission.submit(visit.store, visit.boundary, draft)
    if review.objections:
        return _preview(visit, draft, review, 403 if review.crossings else 422)
    return redirect(f"/tasks/{visit.portal.tasks.start('run').id}", then="months", plant=draft.plant)


@router.post("/uploads/{draft_id}/discard")
def discard(visit: Uploader, draft_id: str) -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    draft.discard()
    return redirect("/months", plant=draft.plant, done="discarded")


def _preview(visit: Visit, draft: Draft, review: submission.Review, status: int = 200) -> Response:
    # The reader's hints can name other plants, so a file that reaches for one is not described.
    read = submission.NOT_READ if review.crossings else submission.preview(draft, review.project)
    findings = read["findings"][:_FINDINGS_SHOWN]
    return visit.page(
        "preview.html",
        status,
        draft=draft,
        review=review,
        read=read,
        findings=[finding | {"lines": _offending(draft, review.project, finding)} for finding in findings],
        blocks=sum(finding["severity"] == "block" for finding in read["findings"]),
        may_ignore=visit.account.role == "manager",
        unknown=_unknown_columns(read["tables"], draft),
        short_tons_per_t=ratio("t", "short_ton"),
        targets={kind: targets(kind) for kind in KINDS},
        later_versions=_later_versions(visit, review),
        replaced={upload.file for upload in visit.boundary.uploads} & set(draft.files) - set(review.repeated),
    )


def _later_versions(visit: Visit, review: submission.Review) -> dict[str, Upload]:
    """Sending an old version again does not bring it back, so the page points to the one that replaced it."""
    standing = [upload for upload in visit.boundary.uploads if upload.number not in visit.boundary.withdrawn]
    return {
        file: upload
        for file, same in review.repeated.items()
        for upload in standing
        if upload.file == same.file and upload.number > same.number
    }


def _unknown_columns(tables: list[dict[str, Any]], draft: Draft) -> dict[str, str | None]:
    """Each with its table's kind, where that is known."""
    columns = {header: table["kind"] for table in tables for header in table["ignored_columns"]}
    return dict([pair for pair in columns.items() if pair[0] not in draft.columns][:_COLUMNS_OFFERED])


def _offending(draft: Draft, project: Project, finding: dict[str, Any]) -> list[Line]:
    name = next(file for file in draft.files if f"{finding['file']}/".startswith(f"{file}/"))
    rows = finding["rows"][:_ROWS_SHOWN]
    original = Original(draft.path_of(name), name, finding["file"], finding["sheet"])
    return original.lines(project, rows, rows, reach=0) if rows else []
