"""What is in, missing or held at one plant."""

from collections.abc import Iterator

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.history import read_history
from pavetrace.portal import coverage
from pavetrace.portal.access import Anyone, Visit
from pavetrace.portal.navigation import Step
from pavetrace.portal.pages import month_name
from pavetrace.portal.questions import is_settled, open_questions, questions
from pavetrace.portal.visible import visible_findings

router = APIRouter()


def next_steps(visit: Visit) -> Iterator[Step]:
    """A late month holds nothing yet, so it is not among the open questions."""
    for question in questions(visit) if visit.account.role != "auditor" else ():
        if question["rule"] == "upload_overdue" and question["first_month"] and not is_settled(question):
            label = f"Send {month_name(question['first_month'])} for {', '.join(question['plants'])}"
            yield Step(label, f"/findings/{question['id']}", "It is overdue. If the plant was shut, say so.", 65)


@router.get("/months")
def months(visit: Anyone, plant: str | None = None, year: str | None = None) -> Response:
    run, boundary = visit.last_run, visit.boundary
    plants = coverage.plants_in(run, boundary)
    if plant is not None and plant not in plants:
        raise HTTPException(404, "There is no such plant among yours.")
    plant = next(iter(plants), "") if plant is None else plant
    is_shown = run is not None and plant in plants
    years = coverage.years_of(run, plant) if run and is_shown else []
    with_records = [row["month"][:4] for row in run.results["coverage"] if (row["plant"] or "") == plant] if run else []
    year = year if year in years else max(with_records or years, default="") if years else ""
    findings = visible_findings(run, boundary) if run else []
    read = len(run.inputs["uploads"]) if run else 0
    history = read_history(visit.store)
    return visit.page(
        "months.html",
        plants=plants,
        plant=plant,
        years=years,
        year=year,
        columns=coverage.COLUMNS,
        grid=coverage.grid(run, findings, plant, year) if run and year else {},
        findings=[question for question in open_questions(visit) if coverage.is_at(question, plant)],
        waiting=[upload for upload in boundary.uploads if upload.number > read],
        last_run_failed=bool(history) and history[0]["outcome"] == "failed",
    )
