"""One plant's year, in the columns of EPA's CAERS bulk upload template."""

from collections.abc import Iterable
from io import BytesIO
from typing import Any

from factor_sources.library import Library
from ledger.runs import Run
from reports.inventory.files import SUMMARY, read_processes
from reports.inventory.words import METHODS, POLLUTANTS, SOURCES, Row, short_tons
from reports.text import printable
from schemas.errors import Refusal, suggestion

UNTRIED = "The columns follow CAERS template 4.4. The file has not been tried against the service."
_HOW = (
    "Download your facility's own template from CAERS, and paste these rows into its sheets of the same names. "
    "Each value is under the template's column letter.",
    "Put your own process IDs in place of these, and check the names of materials, units and methods against "
    "the template's lists.",
    "The PM rows overlap: never add them. No factor is held for total PM2.5, condensable PM, "
    "or a heater's NOx, SO2 and PM. Your agency may ask for them.",
)
_UNITS = {"short_ton": "TON", "gal": "GAL"}
_METHODS = {
    "stack_test": "Stack Test (no Control Efficiency used)",
    "ap42": "USEPA Emission Factor (no Control Efficiency used)",
    "epa": "USEPA Emission Factor (no Control Efficiency used)",
    "site_factor": "Site-Specific Emission Factor (no Control Efficiency used)",
}
_OTHER_METHOD = "Other Emission Factor (no Control Efficiency used)"
_LONGEST_TEXT = 400


def caers_workbook(run: Run, plant: str | None, year: int | None) -> bytes:
    """The only plant on AP-42, and its latest year, unless they are given."""
    from xlsxwriter import Workbook

    rows = _chosen(read_processes(run), plant, year)
    plant, year = rows[0]["plant"], rows[0]["year"]
    reported = [row for row in rows if row["pollutant_code"] and not row["is_retired"] and row["throughput"]]
    sheets = {
        "Reporting Period": [_period(row) for row in {_process(row): row for row in reported}.values()],
        "Emissions": [_emission(row) for row in reported],
    }
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        notes = book.add_worksheet("Read me")
        notes.set_column(0, 0, 130, book.add_format({"text_wrap": True, "valign": "top"}))
        lines = [f"{run.results['project']['name']}: plant {plant}, {year}", UNTRIED, *_HOW]
        for number, line in enumerate([*lines, *_cautions(run, rows, reported)]):
            notes.write_string(number, 0, printable(line))
        for name, records in sheets.items():
            _write_sheet(book, name, records)
    return content.getvalue()


def _chosen(rows: list[Row], plant: str | None, year: int | None) -> list[Row]:
    plants = sorted({row["plant"] for row in rows})
    if not plants:
        raise Refusal(
            'No plant has a report by AP-42. Set dryer_factors = "ap42" under [inventory], and upload production.'
        )
    if plant is None and len(plants) > 1:
        raise Refusal(f"CAERS takes one facility at a time. Choose with --plant: {', '.join(plants)}.")
    if plant is not None and plant not in plants:
        raise Refusal(f"Plant {plant} has no report by AP-42.{suggestion(plant, plants)}")
    own = [row for row in rows if row["plant"] == (plant or plants[0])]
    years = sorted({row["year"] for row in own if row["throughput"]})
    wanted = year or max(years, default=None)
    if wanted not in years:
        listed = f"Choose from {', '.join(map(str, years))}." if years else "Upload it first."
        raise Refusal(f"Plant {own[0]['plant']} has no production on record{f' for {year}' if year else ''}. {listed}")
    return [row for row in own if row["year"] == wanted]


def _process(row: Row) -> str:
    return f"{row['source'].upper().partition('_')[0]}-{row['scc']}"


def _period(row: Row) -> Row:
    is_heater = row["source"] == "heater"
    return {
        "Process ID": _process(row),
        "Reporting Period": "Annual",
        "Operating Type": "Routine",
        "Throughput Parameter": "Input" if is_heater else "Output",
        "Throughput Value": row["throughput"],
        "Throughput Unit of Measure": _UNITS[row["unit"]],
        "Throughput Material": "Distillate Oil" if is_heater else "Hot Mix Asphalt",
        "Comments": f"{SOURCES[row['source']]}, SCC {row['scc']}",
    }


def _emission(row: Row) -> Row:
    """Only a factor as published is left for CAERS to multiply."""
    as_published = row["table_factor"] is not None
    method = _METHODS.get(row["methods"][0], _OTHER_METHOD) if len(row["methods"]) == 1 else _OTHER_METHOD
    working = "Throughput x the factor, at each day's mix temperature and binder volatility"
    if row["methods"] != ["ap42"]:
        by = " and ".join(METHODS[name] for name in row["methods"])
        working = "Throughput x the mean of the test runs" if by == METHODS["stack_test"] else f"Fuel x factor ({by})"
    return {
        "Reporting Period": f"{_process(row)}-Annual",
        "Pollutant Name": row["pollutant_name"],
        "I prefer to calculate this emission myself": "false" if as_published else "true",
        "Total Emissions": short_tons(row["kg"]),
        "Emissions Unit of Measure": "TON",
        "Emissions Factor": row["table_factor"] if as_published else row["lb_per_unit"],
        "Emissions Factor Description": row["citation"][:_LONGEST_TEXT],
        "Calculation Method": method,
        "Emissions Factor Numerator Unit of Measure": "LB",
        "Emissions Factor Denominator Unit of Measure": _UNITS[row["unit"]],
        "Description of Calculation": None if as_published else working,
        "Comments": f"Pollutant code {row['pollutant_code']}" + (f"; rated {row['rating']}" if row["rating"] else ""),
    }


def _cautions(run: Run, rows: list[Row], reported: list[Row]) -> Iterable[str]:
    coded = {row["pollutant"] for row in reported}
    left_out = {
        POLLUTANTS.get(row["pollutant"]) or row["pollutant_name"] for row in rows if row["pollutant"] not in coded
    }
    yield f"Left out, as sums or for want of a current pollutant code: {'; '.join(sorted(left_out))}."
    if any(row["pollutant"] == "pm" and "stack_test" in row["methods"] for row in rows):
        yield (
            "Your PM test is not in these rows, since the code of total PM is retired. If it measured the filterable "
            'part alone, set pm_tests = "filterable".'
        )
    summary, year = run.read_json(SUMMARY), rows[0]["year"]
    through = max(row["through"] for row in summary["rolling"] if row["plant"] == rows[0]["plant"])
    if through < f"{year}-12":
        yield f"The plant's records end in {through}. Check that the year is complete."
    for note in summary["notes"]:
        if note["plant"] == rows[0]["plant"] and (note["first_year"] or year) <= year <= (note["last_year"] or year):
            yield note["message"]


def _write_sheet(book: Any, name: str, records: list[Row]) -> None:
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
    columns = [row for row in Library().rows("air/caers_emissions_columns") if row["sheet"] == name]
    sheet.set_column("A:V", 2)
    sheet.freeze_panes(1, 0)
    for column in columns:
        letter = column["column"]
        sheet.set_column(f"{letter}:{letter}", 24)
        sheet.write_string(f"{letter}1", column["name"], bold)
        for number, record in enumerate(records, 2):
            if isinstance(value := record.get(column["name"]), str):
                sheet.write_string(f"{letter}{number}", printable(value))
            elif value is not None:
                sheet.write_number(f"{letter}{number}", float(f"{value:.9g}"))
