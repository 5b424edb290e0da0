"""Mix footprints, at the account's plants."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, HTTPException, Query
from starlette.responses import Response

from pavetrace.portal.access import Anyone, Visit
from pavetrace.portal.downloads import attachment
from pavetrace.portal.navigation import Place
from schemas.errors import Refusal
from schemas.vocabulary import FUELS

if TYPE_CHECKING:
    from assets.mixes.footprints import Footprints

router = APIRouter()
PLACES = (Place("Mix footprints", "/mixes", "Each mix's carbon footprint, for customers.", order=65),)
First = Annotated[str, Query(alias="from")]
_LINES_A_PAGE = 50
_AS_NOW = {"": "As now"}


@router.get("/mixes")
def mixes(visit: Anyone, first: First = "", through: str = "") -> Response:
    from assets.mixes import words

    shown: dict[str, Any] = {
        "words": words,
        "entered": {"from": first, "through": through},
        "period": _period(first, through),
    }
    shown["settings"] = visit.portal.project().mixes if visit.account.role == "manager" else None
    try:
        if visit.last_run is None:
            return visit.page("mixes.html", mixes=[], **shown)
        with _opened(visit, first, through) as footprints:
            return visit.page("mixes.html", mixes=footprints.mixes, **shown)
    except Refusal as refusal:
        return visit.page("mixes.html", 422, mixes=[], error=str(refusal), **shown)


@router.get("/mixes/mix")
def mix(
    visit: Anyone,
    design: str = "",
    plant: str = "",
    first: First = "",
    through: str = "",
    page: Annotated[int, Query(ge=1, le=1_000_000)] = 1,
) -> Response:
    from assets.mixes import sheet, words
    from assets.mixes.binders import MODIFIERS
    from assets.mixes.what_if import Trials, WhatIf, read_what_if

    entered = {name: value for name, value in visit.request.query_params.items() if name in WhatIf.model_fields}
    with _opened(visit, first, through) as footprints:
        one, tried, error = _one(footprints, plant, design), None, None
        try:
            tried = Trials(footprints).of(one, read_what_if(entered))
        except Refusal as refusal:
            error = str(refusal)
        lines = footprints.lines(one, _LINES_A_PAGE + 1, (page - 1) * _LINES_A_PAGE)
    return visit.page(
        "mix.html",
        422 if error else 200,
        mix=one,
        tried=tried if tried and tried["steps"] else None,
        error=error,
        entered=entered,
        lines=lines[:_LINES_A_PAGE],
        number=page,
        has_more=len(lines) > _LINES_A_PAGE,
        period=_period(first, through),
        query={"plant": plant, "design": design} | _period(first, through),
        choices={
            "binder": _AS_NOW | MODIFIERS,
            "fuel": _AS_NOW | {fuel: words.titled(fuel) for fuel in FUELS if fuel != "gasoline"},
            "haul": {each["material"]: words.titled(each["material"]) for each in one["recipe"]},
        },
        words=words,
        sheet=sheet,
    )


@router.get("/mixes/sheet")
def customer_sheet(visit: Anyone, design: str = "", plant: str = "", first: First = "", through: str = "") -> Response:
    from assets.mixes import sheet
    from reports.printing import to_pdf

    with _opened(visit, first, through) as footprints:
        document = sheet.customer_sheet(_one(footprints, plant, design), footprints.project.name)
    return attachment(to_pdf(document), re.sub(r"[^\w.-]+", "-", f"footprint {plant} {design}") + ".pdf")


@router.get("/mixes/workbook")
def workbook(visit: Anyone, first: First = "", through: str = "") -> Response:
    from assets.mixes.workbook import epd_workbook

    with _opened(visit, first, through) as footprints:
        return attachment(epd_workbook(footprints, footprints.mixes), "epd-inputs.xlsx")


@contextmanager
def _opened(visit: Visit, first: str, through: str) -> Iterator["Footprints"]:
    from assets.mixes.footprints import open_footprints

    with open_footprints(visit.run, first.strip(), through.strip(), visit.account.has_plant) as footprints:
        yield footprints


def _period(first: str, through: str) -> dict[str, str | None]:
    return {"from": first or None, "through": through or None}


def _one(footprints: "Footprints", plant: str, design: str) -> dict[str, Any]:
    for one in footprints.mixes:
        if (one["plant"] or "", one["mix_design"]) == (plant, design):
            return one
    raise HTTPException(404, "None of your plants made that mix in the period.")
