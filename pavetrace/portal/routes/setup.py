"""A manager's task list, and the forms that change the project file."""

from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.decisions import awaits_approval, read_decisions
from ledger.statements.chain import read_statements
from pavetrace.answers.settings import edit_project
from pavetrace.answers.typed import BadValues
from pavetrace.portal.access import Manager, Visit
from pavetrace.portal.deciding import Entered, apply
from pavetrace.portal.navigation import MANAGERS, Place, Step
from pavetrace.portal.pages import link, own_path, redirect
from pavetrace.portal.setup import estimates, factors, plants, progress, project
from pavetrace.portal.setup.form import Form
from schemas.errors import Refusal
from schemas.questions import Edit

router = APIRouter()
PLACES = (
    Place("Set-up", "/setup", "The project, its plants, factors and text.", MANAGERS, order=22, is_for_starting=True),
)
DONE = {"saved": "Saved."}
_FORMS = {
    "project": project.project,
    "conventions": project.conventions,
    "proponent": project.proponent,
    "cold-mixes": project.cold_mixes,
    "notices": project.notices,
    "approval": project.approval,
    "plant": plants.plant,
    "grid": plants.grid,
    "seam": plants.seam,
    "attestations": plants.attestations,
    "factor": factors.factor,
    **estimates.FORMS,
}
_CHANGES_SHOWN = 10


def next_steps(visit: Visit) -> Iterator[Step]:
    if visit.account.role == "manager":
        needed = (*progress.basics(visit), *progress.site_factors(visit))
        yield from (
            Step(item.label, link(item.path, back="/"), item.hint, 10) for item in needed if item.state == "to do"
        )
        if visit.boundary.uploads and any(item.state == "to do" for item in progress.report_text(visit)):
            yield Step("Write the text for the report", "/setup#report", "A statement freezes what it lacks.", 70)


@router.get("/setup")
def task_list(visit: Manager) -> Response:
    sets = [decision for decision in read_decisions(visit.store) if decision.action == "set"]
    return visit.page(
        "setup.html",
        sections={
            "basics": ("The project and its plants", list(progress.basics(visit))),
            "factors": ("Site factors", list(progress.site_factors(visit))),
            "report": ("Before the first statement", list(progress.report_text(visit))),
            "others": ("People and service", list(progress.others(visit))),
        },
        changes=[(each, awaits_approval(each)) for each in sets[::-1][:_CHANGES_SHOWN]],
    )


@router.get("/setup/{form_name}")
def show(visit: Manager, form_name: str, at: str = "", back: str = "") -> Response:
    form = _form(visit, form_name, at)
    return _page(visit, form, form_name, at, back, entered=form.shown)


@router.post("/setup/{form_name}")
def save(visit: Manager, form_name: str, entered: Entered, at: str = "", back: str = "") -> Response:
    with visit.store.lock("decisions"):
        form = _form(visit, form_name, at)
        if entered.get("seen") != form.seen:
            error = "Someone changed this while you had it open. Here it is as it now stands."
            return _page(visit, form, form_name, at, back, 409, entered=form.shown, error=error)
        try:
            is_removal = bool(form.removal and entered.get("remove"))
            edits = _removal(visit, form) if is_removal else form.edits(entered, visit.store.project_file.read_bytes())
            reason = entered.get("reason", "").strip()
            if edits and _asks_why(visit, form) and not reason:
                raise BadValues({"reason": "Say why it changes. The auditor will read this."})
            decision = edit_project(visit.store, edits, visit.account.name, reason or f"Set-up: {form.title}")
        except BadValues as faults:
            return _page(visit, form, form_name, at, back, 422, entered=entered, errors=faults.errors)
        except Refusal as refusal:
            return _page(visit, form, form_name, at, back, 422, entered=entered, error=str(refusal))
    back = own_path(back, "/setup")
    if decision and awaits_approval(decision):
        apply(visit, decision)
        return redirect(back, done="awaiting")
    if form.path == ("plants",) and entered["country"] == "US":
        back = link("/setup/grid", at=edits[0].path[1], back=back)
    if decision and visit.boundary.uploads:
        return redirect(f"/tasks/{visit.portal.tasks.start('run').id}", then=back[1:])
    return redirect(back, done="saved")


def _form(visit: Visit, name: str, at: str) -> Form:
    if name not in _FORMS:
        raise HTTPException(404)
    return _FORMS[name](visit, at)


def _removal(visit: Visit, form: Form) -> list[Edit]:
    if form.path[:-1] == ("plants",):
        for person in visit.portal.accounts.all():
            if form.path[-1] in (person.plants or ()):
                raise Refusal(f"{person.name} works at this plant. Change that under People first.")
        return [Edit(("inventory", *form.path), None), Edit(form.path, None)]
    return [Edit(form.path, None)]


def _asks_why(visit: Visit, form: Form) -> bool:
    return form.moves_credit and bool(read_statements(visit.store))


def _page(visit: Visit, form: Form, name: str, at: str, back: str, status: int = 200, **values: Any) -> Response:
    every = visit.request.query_params.get("every")
    here = link(f"/setup/{name}", at=at or None, back=back or None, every=every)
    wider = link(here, every="true") if name == "grid" and every is None else None
    asks_why, back = _asks_why(visit, form), own_path(back, "/setup")
    return visit.page(
        "setup_form.html", status, form=form, here=here, back=back, wider=wider, asks_why=asks_why, **values
    )
