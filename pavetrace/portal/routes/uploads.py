"""Drop files, see what they would do, submit."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import APIRouter, File, Form, HTTPException, UploadFile
from starlette.responses import Response

from pavetrace.answers.blanks import checked_values, filled
from pavetrace.portal import submission
from pavetrace.portal.access import Uploader, Visit
from pavetrace.portal.authors import _at_plant as at_plant
from pavetrace.portal.deciding import Entered, faults
from pavetrace.portal.downloads import attachment
from pavetrace.portal.drafts import move_draft, open_draft, own_drafts, start_draft
from pavetrace.portal.mappings import require_operator_may_map
from pavetrace.portal.navigation import UPLOADERS, Place, Step
from pavetrace.portal.pages import link, redirect
from pavetrace.portal.preview import Preview, unknown_columns
from pavetrace.portal.routes.login import Text
from pavetrace.portal.routes.people import Tick
from readers.templates import WORKBOOK, templates
from reports.text import counted
from schemas.errors import Refusal

router = APIRouter()
PLACES = (Place("Upload", "/uploads", "Send exports, bills and photos, as they are.", UPLOADERS, UPLOADERS, 10),)
Texts = Annotated[list[str] | None, Form()]
_TRIED_UNASKED = 200_000  # records
_WAITED_SECONDS = 3


def next_steps(visit: Visit) -> Iterator[Step]:
    if visit.account.role not in UPLOADERS:
        return
    for draft in own_drafts(visit.store, visit.boundary)[:1]:
        files = counted(len(draft.files), "file")
        yield Step(f"Check and submit {files}", f"/uploads/{draft.id}", "You chose them, and did not submit.", 15)
    if visit.boundary.uploads:
        yield Step("Upload more paperwork", "/uploads", "Send each month's when the month is over.", 90)
    else:
        yield Step("Upload your first paperwork", "/uploads", "Production, tickets, machine hours and bills.", 20)


@router.get("/uploads")
def choose(visit: Uploader, plant: str | None = None) -> Response:
    plants = visit.boundary.plants
    chosen = plant if plant in (*plants, "") else plants[0] if len(plants) == 1 else None
    return visit.page("upload.html", plants=plants, plant=chosen, most_mb=visit.portal.served().service.max_upload_mb)


@router.post("/uploads")
def drop(visit: Uploader, files: Annotated[list[UploadFile], File()], plant: Text = "") -> Response:
    return redirect(f"/uploads/{start_draft(visit.store, visit.boundary, plant, files).id}")


@router.get("/uploads/template")
def template(visit: Uploader) -> Response:
    return attachment(templates(visit.boundary.plants)[WORKBOOK], WORKBOOK)


@router.get("/uploads/{draft_id}")
def preview(visit: Uploader, draft_id: str, whole: bool | None = None, waited: bool = False) -> Response:
    """Against all other records, unless the project is so large that this is worth asking for."""
    shown = Preview(visit, open_draft(visit.store, visit.boundary, draft_id))
    records = sum(count["read"] for count in visit.last_run.results["records"]) if visit.last_run else 0
    if (records <= _TRIED_UNASKED if whole is None else whole) and not shown.review.objections:
        task, here = shown.trial_task(waited), f"/uploads/{draft_id}"
        if not task.wait(_WAITED_SECONDS):
            response = visit.page(
                "task.html", task=task, message="", onward=link(here, whole="false"), is_working=False
            )
            response.headers["Refresh"] = f"0; url={link(here, whole='true', waited='true')}"
            return response
        shown.trial = task.result
    return visit.page("preview.html", preview=shown, is_working=False)


@router.post("/uploads/{draft_id}/plant")
def choose_plant(visit: Uploader, draft_id: str, plant: Text = "") -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    move_draft(draft, visit.boundary, plant)
    return redirect(f"/uploads/{draft.id}")


@router.post("/uploads/{draft_id}/version")
def choose_version(visit: Uploader, draft_id: str, file: Text = "", replaces: Tick = False) -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    if file not in draft.files:
        raise Refusal("That is not one of these files. Reload the page.")
    draft.replaces[file] = replaces
    draft.save()
    return redirect(f"/uploads/{draft.id}")


@router.post("/uploads/{draft_id}/columns")
def map_columns(visit: Uploader, draft_id: str, header: Texts = None, target: Texts = None) -> Response:
    """With no columns given, it undoes the draft's mappings and answers."""
    draft = open_draft(visit.store, visit.boundary, draft_id)
    if len(header or ()) != len(target or ()):
        raise HTTPException(422, "Each column needs one choice. Reload the page.")
    chosen = {name: field for name, field in zip(header or (), target or (), strict=True) if field != "-"}
    if not header:
        draft.columns, draft.answers = {}, []
    elif chosen:
        read = submission.preview(draft.arrivals(), submission.review(visit.store, visit.boundary, draft).project)
        unknown = unknown_columns(read["tables"], draft)
        for name, field in chosen.items():
            if name not in unknown:
                raise Refusal(f'"{name}" is not an unknown column of these files.')
            if visit.account.role != "manager":
                require_operator_may_map(name, field, unknown[name], read["findings"])
        draft.columns |= chosen
        submission.review(visit.store, visit.boundary, draft)  # refuses a choice that is no field
    draft.save()
    return redirect(f"/uploads/{draft.id}")


@router.post("/uploads/{draft_id}/answer")
def answer(visit: Uploader, draft_id: str, entered: Entered) -> Response:
    """A file that cannot be read has no plant, so an operator settles how to read it before it goes on record."""
    draft = open_draft(visit.store, visit.boundary, draft_id)
    shown = Preview(visit, draft)
    question, choice = shown.question, entered.get("answer")
    chosen = next((each for each in question.answers if each.id == choice), None) if question else None
    if question is None or chosen is None or entered.get("cause") != question.cause:
        return visit.page("preview.html", 422, preview=shown, error="Choose one of the answers on this page.")
    given = {name.removeprefix(f"{choice}."): text for name, text in entered.items() if name.startswith(f"{choice}.")}
    try:
        values = checked_values(chosen.fields, given)
        edits = [filled(edit, values) for edit in chosen.edits]
        scoped = [(at_plant(edit.path, str(draft.plant)), edit.value, edit.appends) for edit in edits]
        draft.answers.append({"title": question.title, "label": chosen.label, "edits": scoped})
        submission.review(visit.store, visit.boundary, draft)  # refuses what makes no valid project
    except Refusal as refusal:
        shown = Preview(visit, open_draft(visit.store, visit.boundary, draft_id))
        found = faults(visit, refusal, set(given), f"{choice}.")
        return visit.page("preview.html", 422, preview=shown, entered=entered, **found)
    draft.save()
    return redirect(f"/uploads/{draft.id}")


@router.post("/uploads/{draft_id}/submit")
def submit(visit: Uploader, draft_id: str) -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    with visit.store.lock("portal"):
        review, _ = submission.submit(visit.store, visit.boundary, draft, Preview(visit, draft).replaced)
    if review.objections:
        return visit.page("preview.html", 403 if review.crossings else 422, preview=Preview(visit, draft))
    return redirect(f"/tasks/{visit.portal.tasks.start('run').id}", then="")


@router.post("/uploads/{draft_id}/discard")
def discard(visit: Uploader, draft_id: str) -> Response:
    draft = open_draft(visit.store, visit.boundary, draft_id)
    draft.discard()
    return redirect("/uploads", plant=draft.plant, done="discarded")
