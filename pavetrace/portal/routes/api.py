"""The JSON API. A token acts as its account, with the same role and plants."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, File, Form, HTTPException, Query, Response, UploadFile
from fastapi.security import HTTPBearer

from ledger.uploads import Upload
from pavetrace import api
from pavetrace.portal import submission
from pavetrace.portal.access import Anyone, Reviewer, Uploader
from pavetrace.portal.api_shapes import Problem, Receipt, Results, RunState, Trace
from pavetrace.portal.drafts import start_draft
from pavetrace.portal.pages import API
from pavetrace.portal.routes.runs import seen_task
from pavetrace.portal.visible import visible_results

_PROBLEMS = {
    401: "The token is missing or no longer valid.",
    403: "The token's role or plants do not allow it.",
    422: "Refused. Nothing was changed.",
}


def api_router() -> APIRouter:
    return APIRouter(
        prefix=API,
        dependencies=[Depends(HTTPBearer(auto_error=False))],  # only describes the token: the gate checks it
        responses={status: {"model": Problem, "description": text} for status, text in _PROBLEMS.items()},
    )


router = api_router()


@router.post(
    "/uploads",
    operation_id="upload",
    status_code=202,
    response_model=Receipt,
    response_description="The files are on record, and a run has been queued.",
    responses={
        200: {"model": Receipt, "description": "Only checked, or nothing was new."},
        413: {"model": Problem, "description": "Larger than the project's limit."},
    },
)
def upload(
    visit: Uploader,
    response: Response,
    files: Annotated[list[UploadFile], File(description="One or more. They are accepted together or not at all.")],
    plant: Annotated[str, Form(description="For rows that name none. Needed if the account has several.")] = "",
    check_only: Annotated[bool, Form(description="Read the files, and keep nothing.")] = False,
) -> dict[str, Any]:
    """Put files on record and run the project. Sending the same bytes again is safe. For operators and managers."""
    draft = start_draft(visit.store, visit.boundary, plant, files)
    try:
        arrivals = draft.arrivals()
        accepted: list[Upload] = []
        if check_only:
            review = submission.review(visit.store, visit.boundary, draft)
        else:
            review, accepted = submission.submit(visit.store, visit.boundary, draft)
    finally:
        draft.discard()
    if review.crossings:
        raise HTTPException(403, " ".join(review.objections))
    run = visit.portal.tasks.start("run").id if accepted else None  # it works while the files are described
    read = submission.preview(arrivals, review.project)
    if review.unreadable:
        causes = [finding["message"] for finding in read["findings"] if finding["severity"] == "block"]
        raise HTTPException(422, " ".join(review.objections + causes[:5]))
    response.status_code = 202 if accepted else 200
    return read | {"accepted": [vars(upload) for upload in accepted], "run": run}


@router.get("/runs/{id}", operation_id="run", response_model=RunState, response_description="How the run stands.")
def run(visit: Uploader, id: str) -> dict[str, Any]:
    """Follow the run that an upload queued. Its id is known until the portal restarts. For operators and managers."""
    task, message = seen_task(visit, id)
    return {"id": task.id, "state": task.state, "message": message}


@router.get("/results", operation_id="results", response_model=Results, response_description="The last good run.")
def results(visit: Anyone) -> dict[str, Any]:
    """Reductions, jobs, footprints and findings, at the account's plants. It never waits for a run."""
    return visible_results(visit.run, visit.boundary)


@router.get(
    "/trace",
    operation_id="trace",
    response_model=Trace,
    response_model_exclude_unset=True,
    response_description="The lines, with their factors and rows.",
)
def trace(
    visit: Reviewer,
    serial: Annotated[str | None, Query(description="A closed tonne, such as EXP-VM0039-2025-000001.")] = None,
    job: Annotated[str | None, Query(description="A job.")] = None,
    file: Annotated[str | None, Query(description="A path on record or a SHA-256, alone or as FILE:ROW.")] = None,
    sheet: Annotated[str | None, Query(description="The row's sheet, in a workbook.")] = None,
) -> dict[str, Any]:
    """Give one of serial, job and file. For managers and auditors."""
    return api.trace(visit.store.folder, serial, job=job, file=file, sheet=sheet)
