"""out/inventory.html and out/inventory.csv."""

from pathlib import Path

from ledger.database import Database, fetch, literal, read_sql
from ledger.files import write_atomically
from ledger.runs import Run
from reports.document import Block, Cell, Document, Section, Text, note, paragraph, table, tiles
from reports.inventory import annual, measurements, totals
from reports.inventory.files import open_inventory, read_inventory, read_processes
from reports.inventory.warm_mix import warm_mix
from reports.inventory.words import CSV, JSON, POLLUTANTS, SOURCES, STANDINGS, Row, place, short_tons
from reports.printing import to_html
from reports.text import counted, significant, whole
from schemas.units import ratio

HTML = "inventory.html"
_SQL = Path(__file__).parent / "sql"
_HEADLINE = ("nox", "co", "pm", "tog", "co2e")


def write_inventory_reports(run: Run, out: Path) -> list[Path]:
    """With nothing to show, an earlier run's files are removed."""
    inventory, paths = read_inventory(run), [out / HTML, out / CSV]
    if not inventory["has_records"]:
        for path in paths:
            path.unlink(missing_ok=True)
        return []
    with open_inventory(run) as db:
        write_atomically(out / HTML, to_html(_report(run, inventory, db)), durable=False)
        draft = out / f".{CSV}.tmp"
        sizes = {"t": ratio("kg", "t"), "short_ton": ratio("kg", "short_ton")}
        db.execute(f"copy ({read_sql(_SQL / 'csv.sql')}) to {literal(draft)} (format csv, header)", sizes)
        draft.replace(out / CSV)
    return paths


def _report(run: Run, inventory: Row, db: Database) -> Document:
    years = sorted({row["year"] for row in inventory["emissions"]})
    sections = [
        annual.permit(inventory),
        totals.overview(inventory, db) if inventory["emissions"] else None,
        _cautions(inventory),
        warm_mix(inventory),
        totals.places(inventory, db, "Plants", counties=False),
        annual.processes(read_processes(run)),
        totals.places(inventory, db, "Paving evaporation", counties=True),
        _compounds(db),
        measurements.stack_tests(inventory),
        measurements.site_tests(inventory),
        measurements.exposure(inventory),
        _factors(inventory),
    ]
    return Document(
        "Air emissions inventory",
        Text(run.results["project"]["name"]),
        Text(f"{_span(years[0], years[-1]) if years else 'No totals'}. Computed {run.results['computed_at'][:10]}."),
        Text(f"Made by Pavetrace. {CSV} has every month, year and rolling total."),
        _opening(inventory, years),
        [section for section in sections if section],
    )


def _opening(inventory: Row, years: list[int]) -> list[Block]:
    blocks: list[Block] = [note("These are estimates. They earn no credit and are in no statement.")]
    if years:
        kg = {name: totals.total_kg(inventory["emissions"], year=years[-1], pollutant=name) for name in _HEADLINE}
        pairs = [
            (f"short tons of {POLLUTANTS[name]}, {years[-1]}", significant(short_tons(amount), 3))
            for name, amount in kg.items()
            if amount is not None
        ]
        blocks.append(tiles(*pairs))
    if above := sum(row["outcome"] == "above" for row in inventory["limits"]):
        blocks.append(note(f"Above a permit limit: {counted(above, 'stack test result')}.", "bad"))
    for outcome in ("above", "near"):
        if count := sum(row["outcome"] == outcome for row in inventory["rolling_limits"]):
            standing = f"The latest twelve months are {outcome} {counted(count, 'permit limit')}."
            blocks.append(note(standing, STANDINGS[outcome][1]))
    return blocks


def _cautions(inventory: Row) -> Section:
    def finding(row: Row) -> list[Cell]:
        where = ", ".join(filter(None, [row["file"], row["sheet"], row["row"] and f"row {row['row']}"]))
        status = Text("Waived", "neutral") if row["waived"] else Text("Warning", "warn")
        return [
            Text("Blocks credit", "bad") if row["severity"] == "block" else status,
            row["id"],
            where,
            row["message"],
        ]

    findings = table(
        "Findings", ["Status", "Id", "Where", "What"], inventory["findings"], finding, empty="No findings.", rest=JSON
    )
    notes = table(
        "Assumed or left out",
        ["Plant", "Years", ">Records", "What"],
        inventory["notes"],
        lambda row: [place(row), _span(row["first_year"], row["last_year"]), whole(row["records"]), row["message"]],
        empty="No default stood in for a plant's missing value.",
        rest=JSON,
    )
    return Section("Findings and assumptions", [findings, notes])


def _compounds(db: Database) -> Section | None:
    rows = fetch(db, read_sql(_SQL / "compounds.sql"))
    if not rows:
        return None
    columns = [(source, unit) for source in ("load_out", "silo_filling") for unit in ("lb", "kg")]
    listing = table(
        f"All plants in {rows[0]['year']}",
        ["Compound", "Part of", *(f">{SOURCES[source]}, {unit}" for source, unit in columns)],
        rows,
        lambda row: [
            row["compound"],
            POLLUTANTS[row["part_of"]],
            *(_in(unit, row[source]) for source, unit in columns),
        ],
    )
    meaning = f"Each is a share of TOC or organic PM, so it is already in those totals. {CSV} has each plant and year."
    return Section("Compounds", [paragraph(meaning), listing])


def _in(unit: str, kg: float | None) -> str:
    return "none found" if kg is None else significant(kg * ratio("kg", unit), 3)


def _factors(inventory: Row) -> Section:
    def cells(row: Row) -> list[Cell]:
        pollutant = POLLUTANTS[row["pollutant"]] if row["method"] or row["source"] == "site" else ""
        interval = "" if row["low"] is None else f"{significant(row['low'])} to {significant(row['high'])}"
        value = Text(significant(row["value"]), detail=interval)
        return [Text(row["name"], "code"), pollutant, value, row["unit"], row["rating"], row["citation"]]

    headers = ["Factor", "Pollutant", ">Value and 95% interval", "Unit", "Rating", "Source"]
    scale = paragraph("AP-42 rates its factors from A (excellent) through C (average) to E (poor). Others are unrated.")
    return Section("Factors", [scale, table("Factors used", headers, inventory["factors"], cells, rest=JSON)])


def _span(first: int | None, last: int | None) -> str:
    return str(first or "") if first == last else f"{first} to {last}"
