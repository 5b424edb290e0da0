"""Comparing treatments. Nothing is stored, so anyone may."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, UploadFile
from starlette.responses import Response

from pavetrace.portal.access import Anyone, Visit
from pavetrace.portal.chart import bars
from pavetrace.portal.downloads import attachment, report_page
from pavetrace.portal.study_form import in_words, sections, study_file
from reports.comparison import STAGE_TITLES, comparison_html, conclusion, tonnes
from schemas.errors import Refusal
from schemas.study import parse_study
from studies.lifecycle.compare import compare_study

router = APIRouter()


async def _fields(request: Request) -> dict[str, str]:
    return {name: value for name, value in (await request.form()).items() if isinstance(value, str)}


@router.get("/study")
def study_page(visit: Anyone) -> Response:
    return _page(visit, {})


@router.post("/study")
def compare(visit: Anyone, form: Annotated[dict[str, str], Depends(_fields)]) -> Response:
    try:
        content = study_file(form)
        result = _compared(visit, content, "The study")
    except Refusal as refusal:
        return _page(visit, form, error=str(refusal))
    if form.get("output") == "file":
        return attachment(content, "study.toml")
    return report_page(comparison_html(result)) if form.get("output") == "report" else _page(visit, form, result)


@router.post("/study/file")
def compare_file(visit: Anyone, study: UploadFile) -> Response:
    try:
        return report_page(comparison_html(_compared(visit, study.file.read(), study.filename or "The study")))
    except Refusal as refusal:
        return _page(visit, {}, error=str(refusal))


def _compared(visit: Visit, content: bytes, name: str) -> dict[str, Any]:
    study = parse_study(content, name)
    names_a_job = any(alternative.job for alternative in study.alternatives)
    if names_a_job and visit.account.plants is not None:
        raise Refusal("A study that draws on a finished job's records is for an account that sees every plant.")
    return compare_study(study, visit.store.folder if names_a_job else None)


def _page(
    visit: Visit, form: dict[str, str], result: dict[str, Any] | None = None, error: str | None = None
) -> Response:
    return visit.page(
        "study.html",
        422 if error else 200,
        sections=sections(),
        in_words=in_words,
        form={name: value for name, value in form.items() if value},
        error=error,
        result=result,
        conclusion=result and conclusion(result),
        stage_titles=STAGE_TITLES,
        tonnes=tonnes,
        chart=result and _stages(result),
    )


def _stages(result: dict[str, Any]) -> str:
    values = [
        (one["name"], title, tonnes(one["stages"][stage]["gwp_kg"]) or 0)
        for one in result["alternatives"]
        for stage, title in STAGE_TITLES.items()
    ]
    return bars(values, "t CO2e a lane-mile")
