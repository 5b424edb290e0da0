"""Seeded: records of every kind are written in many forms, and must read back the same."""

import csv
import io
import random
from datetime import date

import pyarrow as pa
import pytest
import xlwt
from odf import opendocument, table, text
from pyarrow import parquet
from pytest import approx

from schemas.arrow import read_schema
from schemas.fields import BY_ITEM
from schemas.kinds import KINDS
from tests.readers import test_green_button as green_button
from tests.readers import test_telematics as telematics
from tests.readers.reading import GALLON, LB, SHORT_TON, clean, quick, read_all, xlsx, zipped

SIZES = {
    "t": 1,
    "kg": 0.001,
    "lbs": LB,
    "Short Tons": SHORT_TON,
    "miles": 1,
    "km": 1 / 1.609344,
    "C": 1,
    "Gallons": GALLON,
}
UNITS = {"t": ["t", "kg", "lbs", "Short Tons"], "mi": ["miles", "km"], "C": ["C"], BY_ITEM: ["Gallons"]}
DATE_FORMS = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%y", "%d %b %Y", "%B %d, %Y", "%Y-%m-%dT08:30:00Z", "serial"]


def made_up(kind, chance):
    """Rows as a user would give them, and the values that should be stored."""
    given, stored = [], []
    for number in range(6):
        units = {field.unit_field: chance.choice(UNITS[field.unit]) for field in kind.fields if field.unit}
        row = {}
        for field in kind.fields:
            row[field.name] = {
                "text": f"00{number}"
                if field.name == "ticket"
                else chance.choice(["Café, east", 'A "1"', "x;y", "Bay 7"]),
                "date": date(2024, chance.randint(1, 12), chance.randint(13 if number == 0 else 1, 28)),
                "number": chance.randint(1, 999_999) / chance.choice([1, 10, 1000]) if number else 1234.5,
                "choice": "diesel" if "diesel" in field.choices else chance.choice(field.choices or [""]),
                "flag": chance.random() < 0.3,
                "unit": units.get(field.name),
            }[field.type]
        if row.get("void"):
            row["disposition"] = ""
        given.append(row)
        stored.append(
            {
                field.column: "L"
                if field.type == "unit"
                else approx(row[field.name] * SIZES[units[field.unit_field]])
                if field.unit
                else (None if row[field.name] == "" else row[field.name])
                for field in kind.stored_fields
                if field.name != "time"
            }
        )
    return [[field.name for field in kind.fields], *(list(row.values()) for row in given)], stored


def as_text(rows, chance):
    separator, dates = chance.choice(",;\t"), chance.choice(DATE_FORMS)
    marks = str.maketrans(",.", chance.choice([",.", ".,", " ,"] if separator != "," else [",."]))
    grouping = chance.choice(["", ","])

    def written(cell):
        if isinstance(cell, bool):
            return chance.choice(["Yes", "TRUE", "1"] if cell else ["No", "false", ""])
        if isinstance(cell, date):
            return (cell - date(1899, 12, 30)).days if dates == "serial" else cell.strftime(dates)
        return f"{cell:{grouping}}".translate(marks) if isinstance(cell, float) else chance.choice(["", " "]) + cell

    content = io.StringIO()
    ending, quoting = chance.choice(["\n", "\r\n", "\r"]), chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    lines = [[written(cell) for cell in row] for row in rows]
    lines[0] = [chance.choice([str.upper, str.title, str])(name.replace("_", chance.choice("_ "))) for name in lines[0]]
    lines.insert(chance.randint(1, len(lines)), [])
    csv.writer(content, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(
        chance.choice([[], [["Made-up report"], []]]) + lines
    )
    return content.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))


def as_xls(rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for number, row in enumerate(rows):
        for at, cell in enumerate(row):
            sheet.write(
                number, at, cell, xlwt.easyxf(num_format_str="yyyy-mm-dd" if isinstance(cell, date) else "General")
            )
    book.save(content)
    return content.getvalue()


def as_ods(rows):
    book, sheet, content = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S"), io.BytesIO()
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row:
            typed = {float: {"valuetype": "float", "value": cell}, date: {"valuetype": "date", "datevalue": cell}}
            line.addElement(element := table.TableCell(**typed.get(type(cell), {"valuetype": "string"})))
            element.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.write(content)
    return content.getvalue()


def as_parquet(rows):
    content = io.BytesIO()
    parquet.write_table(pa.table({name: cells for name, *cells in zip(*rows, strict=True)}), content)
    return content.getvalue()


def forms(rows, chance, texts):
    yield from (
        xlsx({"S": rows}),
        as_xls(rows),
        as_ods(rows),
        as_parquet(rows),
        zipped({"a.csv": as_text(rows, chance)}),
    )
    yield from (as_text(rows, chance) for _ in range(texts))


@pytest.mark.parametrize("name", quick(KINDS, "manifests", "utility_bills"))
def test_every_form_reads_back_the_same(name):
    kind = KINDS[name]
    chance = random.Random(kind.name)
    for _ in range(2):
        rows, stored = made_up(kind, chance)
        for content in forms(rows, chance, 15):
            found = clean(content)
            assert found.kind == kind.name
            assert found.records.select(list(stored[0])).to_pylist() == stored, content


@pytest.mark.parametrize("seed", quick(range(4), 0))
def test_damaged_files_never_crash_a_reader(seed):
    chance = random.Random(seed)
    seeds = [content for kind in KINDS.values() for content in forms(made_up(kind, chance)[0], chance, 5)]
    seeds += [green_button.feed(green_button.channel(1, green_button.hours(1716163200, 9), uom=72)).encode()] * 10
    seeds += [telematics.fleet(telematics.counter("2024-05-20T11:08:34Z", 5)).encode()] * 10
    slips = [b"", b",", b'"', b"\n", b"\0", b"\xff", b"Total", b"9" * 30, b"-", b"1e999", b"<"]
    for _ in range(150):
        content = chance.choice(seeds)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content) + 1)
            content = content[:at] + chance.choice(slips) + content[at + chance.choice([0, 1, 5, 10**6]) :]
        for found in read_all(content):
            assert "reader_failed" not in [problem.rule for problem in found.problems], content
            if found.records is not None:
                assert found.records.schema == read_schema(KINDS[found.kind])
                assert all(at < len(found.records) for problem in found.problems for at in problem.positions)
