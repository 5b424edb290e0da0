"""Typing a record that has no file."""

from calendar import monthrange
from dataclasses import dataclass, replace
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query
from starlette.responses import Response

from pavetrace.answers.blanks import checked_values
from pavetrace.answers.typed import type_records
from pavetrace.portal.access import Uploader, Visit
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import Entered, after_deciding, faults
from pavetrace.portal.navigation import UPLOADERS, Place
from schemas.blanks import blanks_for
from schemas.errors import Refusal
from schemas.kinds import KINDS
from schemas.questions import Blank

router = APIRouter()
PLACES = (
    Place(
        "Type a record",
        "/type",
        "A job, a bill, hours, a count or a shutdown.",
        UPLOADERS,
        order=25,
        is_for_starting=True,
    ),
)
Month = Annotated[str | None, Query(pattern=r"^[12]\d{3}-(0[1-9]|1[0-2])$")]


@dataclass(frozen=True)
class _Form:
    label: str
    hint: str
    asked: str  # the columns in view; a * marks one that this form needs, though a file may leave it blank
    rare: str | None = None  # those under "More". By default, all the rest


_FORMS = {
    "jobs": _Form(
        "A job", "What kind it is, and where.", "job project_type* state* process plant haul_distance distance_unit"
    ),
    "utility_bills": _Form(
        "A bill or a fuel delivery", "Electricity, gas or fuel.", "plant energy start end quantity unit meter invoice"
    ),
    "equipment_logs": _Form(
        "A machine's hours", "One machine on one day.", "date type hours* plant job", "equipment_id manufacturer hp"
    ),
    "stock_counts": _Form(
        "A tank or stockpile count", "What was in stock on two days.", "plant item start end opening* closing* unit"
    ),
    "shutdowns": _Form(
        "Days when the plant was shut", "So that no records are expected for them.", "plant start end reason"
    ),
    "manifests": _Form(
        "A truck ticket",
        "One load, from a paper ticket.",
        "ticket date material leg net unit plant job supplier distance distance_unit",
    ),
    "production": _Form(
        "A day's production", "The mix, and what went into it.", "date plant job mix produced unit bitumen cement rap"
    ),
}


@router.get("/type")
def kinds(visit: Uploader, plant: str | None = None, month: Month = None) -> Response:
    return visit.page("type_menu.html", kinds=_FORMS, query={"plant": plant, "month": month})


@router.get("/type/{kind}")
def blank_form(
    visit: Uploader, kind: str, plant: str | None = None, job: str | None = None, month: Month = None
) -> Response:
    own = visit.boundary.plants
    defaults = {"plant": plant or (own[0] if len(own) == 1 else None), "job": job, "distance_unit": "mi"}
    if month:
        year, number = map(int, month.split("-"))
        defaults |= {"start": f"{month}-01", "end": str(date(year, number, monthrange(year, number)[1]))}
    return _page(visit, kind, entered={name: value for name, value in defaults.items() if value})


@router.post("/type/{kind}")
def type_record(visit: Uploader, kind: str, entered: Entered) -> Response:
    blanks = [blank for part in _blanks(visit, kind) for blank in part]
    given = {blank.name: entered.get(blank.name, "") for blank in blanks}
    reason = entered.get("why", "").strip() or "It has no file"
    try:
        row, guard = checked_values(blanks, given), AccountAuthor(visit).check_records
        decision = type_records(visit.store, kind, [row], visit.account.name, reason, guard=guard)
    except Refusal as refusal:
        return _page(visit, kind, 422, entered=entered, **faults(visit, refusal, set(given)))
    return after_deciding(visit, decision, "/type")


def _blanks(visit: Visit, kind: str) -> tuple[list[Blank], list[Blank]]:
    """Those in view, and the rare ones."""
    if kind not in _FORMS:
        raise HTTPException(404, "There is no such kind of record.")
    form, own = _FORMS[kind], visit.boundary.plants
    asked = form.asked.replace("*", "").split()
    rare = form.rare.split() if form.rare else [field.name for field in KINDS[kind].fields if field.name not in asked]
    needs_plant = visit.account.plants is not None or not KINDS[kind].has("job")
    blanks = [
        replace(
            blank, choices={plant: plant for plant in own}, required=needs_plant, hint=blank.hint * (not needs_plant)
        )
        if blank.name == "plant"
        else replace(blank, required=blank.required or f"{blank.name}*" in form.asked.split())
        for blank in blanks_for(kind, visit.boundary.project, [*asked, *rare])
    ]
    return blanks[: len(asked)], blanks[len(asked) :]


def _page(visit: Visit, kind: str, status: int = 200, **form: Any) -> Response:
    asked, rare = _blanks(visit, kind)
    return visit.page("type.html", status, kind=_FORMS[kind], asked=asked, rare=rare, **form)
