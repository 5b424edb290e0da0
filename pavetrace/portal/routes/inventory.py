"""The air inventory, at the account's plants."""

from collections import defaultdict
from typing import Any

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from pavetrace.portal.access import Anyone
from pavetrace.portal.chart import bars
from pavetrace.portal.downloads import attachment
from reports.inventory import words
from reports.inventory.annual import hazardous
from reports.inventory.caers import UNTRIED, caers_workbook
from reports.inventory.files import SUMMARY, read_processes
from reports.inventory.totals import grouped
from schemas.errors import Refusal

router = APIRouter()
_CHARTED = ("nox", "co", "nmvoc", "toc", "tog", "sox", "pm")  # greenhouse gases would dwarf them


@router.get("/inventory")
def inventory(visit: Anyone, year: int | None = None) -> Response:
    run = visit.last_run
    whole = run.read_json(SUMMARY) if run and (run.folder / SUMMARY).exists() else {}
    emissions, rolling, warm_mix, limits, permit, notes = (
        [row for row in whole.get(table, ()) if visit.account.has_plant(row["plant"])]
        for table in ("emissions", "rolling", "warm_mix", "limits", "rolling_limits", "notes")
    )
    years = sorted({row["year"] for row in emissions})
    year = year if year in years else next(reversed(years), None)
    latest = {(words.place(row), row["source"], row["pollutant"]): row for row in rolling}
    rows = sorted((row for row in emissions if row["year"] == year), key=words.in_order)
    places: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for row in rows:
        places[words.place(row)].append(
            row | {"rolling": latest.get((words.place(row), row["source"], row["pollutant"]))}
        )
    values = [
        (words.POLLUTANTS[pollutant], words.SOURCES[row["source"]], words.short_tons(row["kg"]))
        for pollutant in _CHARTED
        for row in rows
        if row["pollutant"] == pollutant and row["kg"] is not None
    ]
    totals_kg: dict[str, float] = defaultdict(float)
    for row in rows:
        totals_kg[row["pollutant"]] += row["kg"] or 0
    processes = read_processes(run, year) if run and year else []
    return visit.page(
        "inventory.html",
        years=years,
        year=year,
        by_place=places,
        totals_kg=totals_kg,
        chart=values and bars(values, "Short tons"),
        warm_mix=[row for row in warm_mix if row["year"] == year],
        above=[row for row in limits if row["outcome"] == "above"],
        permit=permit,
        notes=notes,
        project=visit.portal.project() if visit.account.role == "manager" else None,
        hazards={
            plant: hazardous(rows)
            for plant, rows in grouped(processes, lambda row: row["plant"]).items()
            if visit.account.has_plant(plant)
        },
        untried=UNTRIED,
        failed=bool(whole.get("failure")),
        words=words,
    )


@router.get("/inventory/caers")
def caers(visit: Anyone, plant: str = "", year: int | None = None) -> Response:
    missing = HTTPException(404, "None of your plants has an AP-42 report under that name for that year.")
    if not visit.account.has_plant(plant):
        raise missing
    try:
        return attachment(caers_workbook(visit.run, plant, year), f"caers-{plant}-{year or 'latest'}.xlsx")
    except Refusal:  # its words may name other plants
        raise missing from None
