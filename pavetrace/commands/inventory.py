"""`inventory`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pavetrace.commands.common import (
    AsJson,
    Folder,
    exit_status,
    print_findings,
    print_json,
    print_table,
    progress,
    say,
)
from pavetrace.commands.saving import save_as

app = typer.Typer()
_ROWS_SHOWN = 120
_NOTES_SHOWN = 12


@app.command()
def inventory(
    folder: Folder,
    year: Annotated[
        int | None, typer.Option(help="The calendar year to print. Default: each plant's or county's latest.")
    ] = None,
    monthly: Annotated[bool, typer.Option("--monthly", help="Print that year's months.")] = False,
    caers: Annotated[
        Path | None, typer.Option(metavar="FILE.xlsx", help="Write that year in the columns of EPA's CAERS upload.")
    ] = None,
    plant: Annotated[str | None, typer.Option(help="The plant to write with --caers, where there are several.")] = None,
    as_json: AsJson = False,
) -> None:
    """Estimate air emissions and warm mix savings. They earn no credit."""
    from ledger.store import Store
    from pipelines.embedded import run_project
    from reports.inventory.files import read_details, read_inventory

    store = Store.open(folder)
    run = run_project(store, "command line", progress)
    found = read_inventory(run)
    if caers:
        from reports.inventory.caers import UNTRIED, caers_workbook

        save_as(caers, {".xlsx": lambda: caers_workbook(run, plant, year)})
        progress(UNTRIED)
    if as_json:
        print_json(found | read_details(run))
    else:
        say(f"\n{run.results['project']['name']}: air emissions, estimated\n")
        _print_totals(found, year, read_details(run)["months"] if monthly else None)
        _print_limits(found["rolling_limits"])
        _print_warm_mix(found, year)
        _print_cautions(found)
    if found["has_records"]:
        (progress if as_json else say)(
            f"\nReport: {store.out / 'inventory.html'}\nCSV:    {store.out / 'inventory.csv'}"
        )
    raise exit_status(found["findings"])


def _print_totals(found: dict[str, Any], year: int | None, months: list[dict[str, Any]] | None) -> None:
    from reports.inventory.words import POLLUTANTS, SOURCES, in_order, place, short_tons, tonnes

    def where(row: dict[str, Any]) -> tuple[bool, str]:
        return row["county"] is not None, place(row)

    chosen = {where(row): year or row["year"] for row in found["emissions"]}  # years ascend
    if months is None:
        rolling = {(where(row), in_order(row)): row for row in found["rolling"]}
        rows = [
            row | {"period": str(row["year"]), "rolling_12_months_kg": last.get("kg"), "through": last.get("through")}
            for row in found["emissions"]
            for last in [rolling.get((where(row), in_order(row)), {})]
        ]
    else:
        rows = [row | {"period": row["month"], "through": row["month"]} for row in months if row["kg"] is not None]
    rows = [row for row in rows if int(row["period"].partition("-")[0]) == chosen[where(row)]]
    if not rows:
        wanted = "Upload hot or warm mix production, fuel bills or asphalt usage."
        say(f"Nothing is on record for {year}." if found["emissions"] else f"There are no totals. {wanted}")
        return
    rows.sort(key=lambda row: (where(row), in_order(row), row["period"]))
    shown = rows if year or months else rows[:_ROWS_SHOWN]
    cells = [
        [
            *(place(row), SOURCES[row["source"]], POLLUTANTS[row["pollutant"]], row["period"]),
            *(short_tons(row["kg"]), tonnes(row["kg"])),
            *(row["rolling_12_months_kg"] and short_tons(row["rolling_12_months_kg"]), row["through"]),
        ]
        for row in shown
    ]
    headers = [
        "Plant or county",
        "Source",
        "Pollutant",
        "Period",
        "Short tons",
        "Tonnes",
        "12 months, short tons",
        "To",
    ]
    print_table(headers, cells, decimals=4)
    if len(shown) < len(rows):
        say(f"... and {len(rows) - len(shown):,} more. --year prints them all.")


def _print_limits(limits: list[dict[str, Any]]) -> None:
    from reports.inventory.words import STANDINGS, limit_unit, limited

    if limits:
        say("\nThe latest twelve months against the permit\n")
        print_table(
            ["Plant", "Limit on", "12 months", "Limit", "Unit", "To", "Standing"],
            [
                [
                    *(row["plant"], limited(row), row["rolling_12_months"], row["limit_value"]),
                    *(limit_unit(row), row["through"], STANDINGS[row["outcome"]][0]),
                ]
                for row in limits
            ],
            decimals=3,
        )


def _print_warm_mix(found: dict[str, Any], year: int | None) -> None:
    from reports.inventory.words import ROUTES, place, tonnes

    rows = {row["plant"]: row for row in found["warm_mix"] if year in (None, row["year"])}
    if rows:
        say("\nSaved by warm mix\n")
        print_table(
            ["Plant", "Year", "Route", "MMBtu", "t CO2e", f"Fuel, {found['currency']}", "Break-even haul, km"],
            [
                [
                    *(place(row), str(row["year"]), ROUTES[row["route"]], row["saved_mmbtu"]),
                    *(row["co2e_kg"] and tonnes(row["co2e_kg"]), row["cost_saved"], row["break_even_haul_km"]),
                ]
                for row in rows.values()
            ],
        )


def _print_cautions(found: dict[str, Any]) -> None:
    from reports.inventory.words import place
    from reports.text import counted

    if found["notes"]:
        say("\nAssumed or left out\n")
        for note in found["notes"][:_NOTES_SHOWN]:
            say(f"{place(note)}, {counted(note['records'], 'record')}. {note['message']}")
        if len(found["notes"]) > _NOTES_SHOWN:
            say(f"... and {len(found['notes']) - _NOTES_SHOWN} more in the report.")
    if found["findings"]:
        say()
        print_findings(found["findings"])
