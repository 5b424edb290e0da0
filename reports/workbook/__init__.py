"""The calculation workbook: live formulas from records and factors to a statement's whole tonnes."""

from collections import defaultdict
from io import BytesIO
from itertools import groupby
from math import fsum, isclose
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from ledger.database import Database, fetch, read_sql, scalar
from ledger.files import write_atomically
from ledger.runs import Run
from ledger.statements.books import open_books
from ledger.statements.shape import Sealed
from reports.text import printable
from reports.workbook import stated
from reports.workbook.layout import GUIDE, SHEETS
from reports.workbook.sheet import Formula, Sheet

SQL = Path(__file__).parent / "sql"
MAX_LINES = 100_000  # a sheet holds ten times as many, but then takes minutes to open and calculate
Row = dict[str, Any]
Sheets = dict[str, Sheet]


def write_workbook(run: Run, statement: Sealed, path: Path, max_lines: int = MAX_LINES) -> None:
    content = BytesIO()
    with open_books(run, statement["through"], None) as books, Workbook(content, {"constant_memory": True}) as book:
        db = books.db
        summarise = scalar(db, "select count(*) from closed_lines") > max_lines
        _about(book, statement, summarise)
        sheets = {name: Sheet(book, name, columns) for name, columns in SHEETS.items()}
        lines = fetch(db, read_sql(SQL / "lines.sql"), {"summarise": summarise})
        _units_and_lines(sheets, db, lines, _rates(sheets, db))
        _months(sheets, lines)
        stated.write_credits(sheets, statement)
        stated.write_adjustments(sheets["Adjustments"], statement)
        stated.write_rises(sheets["Rises"], statement)
        stated.write_one_record(sheets["One record"], statement)
    write_atomically(path, content.getvalue(), durable=False)


def _about(book: Any, statement: Sealed, summarised: bool) -> None:
    sheet, bold = book.add_worksheet("About"), book.add_format({"bold": True})
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, 1, 115)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    detail = "Like lines are summed, as there are too many for a sheet. The package's ledger/lines.csv has each one."
    facts = (
        ("Calculation workbook", statement["project"]),
        ("Statement", f"{statement['statement']}, {statement['from']} to {statement['through']}"),
        ("Statement's SHA-256", statement["sha256"]),
        ("Software", f"Pavetrace {statement['software']['version']}"),
        ("Detail", detail if summarised else "Each ledger line has its own row."),
        ("", ""),
    )
    for row, (label, text) in enumerate((*facts, *GUIDE)):
        sheet.write_string(row, 0, label, bold)
        sheet.write_string(row, 1, printable(text))


def _rates(sheets: Sheets, db: Database) -> dict[tuple[str, str], Formula]:
    """Fills Factors, Factor rows and Rates. Returns a reference to each rate."""
    rates = fetch(db, read_sql(SQL / "rates.sql"))
    used = {term["key"] for rate in rates for term in rate["terms"]}
    cells = {}
    inputs = defaultdict(list)
    for row in fetch(db, read_sql(SQL / "factor_rows.sql")):
        inputs[row["key"]].append(row)
    for factor in fetch(db, "from factors order by source = 'conversion', name, gas, key"):
        if factor["key"] in used:
            value = _worked_out(sheets["Factor rows"], factor, inputs[factor["key"]])
            rest = (factor[name] for name in ("unit", "source", "citation", "uncertainty_pct"))
            sheets["Factors"].add(factor["name"], factor["gas"], value, *rest)
            cells[factor["key"]] = sheets["Factors"].cell("Value", sheets["Factors"].last_row)
    references = {}
    for rate in rates:
        signs = ["*" if term["power"] > 0 else "/" for term in rate["terms"]]
        product = "".join(sign + cells[term["key"]] for sign, term in zip(signs, rate["terms"], strict=True))
        words = "".join(f" {sign} {term['name']}" for sign, term in zip(signs, rate["terms"], strict=True))
        value = rate["kg_co2e_per_unit"]
        sheets["Rates"].add(rate["gas"], Formula(f"=1{product}", value), f"1{words}".removeprefix("1 * "))
        cell = sheets["Rates"].cell("kg CO2e per unit", sheets["Rates"].last_row)
        references[rate["factors"], rate["gas"]] = Formula(f"={cell}", value)
    return references


def _worked_out(sheet: Sheet, factor: Row, inputs: list[Row]) -> Formula | float:
    """Lists a factor's records. Its value is their ratio, where they give one: an older run has no amounts."""
    first_row, amounts = sheet.last_row + 1, ("numerator", "denominator")
    for row in inputs:
        sheet.add(factor["name"], *(row[name] for name in ("file", "sheet", "row", *amounts)))
    over, under = (fsum(row[name] or 0 for row in inputs) for name in amounts)
    if not under or not isclose(over / under, factor["value"], rel_tol=1e-8):
        return float(factor["value"])
    sums = (f"SUM({sheet.cells(name.capitalize(), first_row, sheet.last_row)})" for name in amounts)
    return Formula(f"={'/'.join(sums)}", factor["value"])


def _units_and_lines(sheets: Sheets, db: Database, lines: list[Row], rates: dict[tuple[str, str], Formula]) -> None:
    def unit_of(row: Row) -> tuple[Any, ...]:
        return row["method"], row["vintage"], row["credit_unit"], row["is_held"]

    units, sheet = {unit_of(unit): unit for unit in fetch(db, "from unit_years")}, sheets["Lines"]
    for key, group in groupby(lines, unit_of):
        unit, first_row, own = units[key], sheet.last_row + 1, list(group)
        name, counts = unit["credit_unit"] or "Records of no job", int(unit["counts"])
        counted = Formula(f"={sheets['Units'].cell('Counts', sheets['Units'].last_row + 1)}", counts)
        for line in own:
            line["reduction_kg"] = line["kg_co2e"] if line["side"] == "baseline" else -line["kg_co2e"]
            line["counts"] = counts
            sheet.add(
                line["method"],
                name,
                *(line[column] for column in ("month", "side", "source", "equation", "item", "gas", "basis")),
                *(line[column] for column in ("quantity", "unit", "share")),
                rates[line["factors"], line["gas"]],
                Formula("={Quantity}*{Share}*{kg CO2e per unit}", line["kg_co2e"]),
                Formula('=IF({Side}="baseline",1,-1)*{kg CO2e}', line["reduction_kg"]),
                counted,
                *(line[column] for column in ("lines", "file", "sheet", "row", "note")),
            )
        sources, reductions = (sheet.cells(title, first_row, sheet.last_row) for title in ("Source", "Reduction kg"))
        unreconciled_kg = fsum(line["reduction_kg"] for line in own if line["source"] == "unreconciled")
        sheets["Units"].add(
            unit["method"],
            unit["vintage"],
            name,
            "creditable" if unit["earns"] else "held" if unit["is_held"] else "not additional",
            Formula(f"=SUM({reductions})/1000", unit["total_kg"] / 1000),
            Formula('=IF(OR({Status}="creditable",{Reduction t}<0),1,0)', counts),
            Formula("={Reduction t}*{Counts}", unit["total_kg"] / 1000 * counts),
            Formula(f'=SUMIF({sources},"unreconciled",{reductions})/1000*{{Counts}}', unreconciled_kg / 1000 * counts),
        )


def _months(sheets: Sheets, lines: list[Row]) -> None:
    def column(title: str) -> str:
        return sheets["Lines"].cells(title, 2, sheets["Lines"].last_row)

    def total(title: str, where: str, equals: str, kg: list[float]) -> Formula:
        month = f"{column('Method')},{{Method}},{column('Month')},{{Month}}"
        return Formula(f"=SUMIFS({column(title)},{month},{column(where)},{equals})/1000", fsum(kg) / 1000)

    months = defaultdict(list)
    for line in lines:
        months[line["method"], line["month"]].append(line)
    for (method, month), own in sorted(months.items()):
        baseline, project = (
            total("kg CO2e", "Side", f'"{side}"', [line["kg_co2e"] for line in own if line["side"] == side])
            for side in ("baseline", "project")
        )
        reduction = Formula("={Baseline t}-{Project t}", baseline.value - project.value)
        creditable = total("Reduction kg", "Counts", "1", [line["reduction_kg"] for line in own if line["counts"]])
        sheets["Months"].add(method, month, baseline, project, reduction, creditable)
