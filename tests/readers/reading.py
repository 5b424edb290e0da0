"""Helpers for the readers' tests. All data in these tests is made up."""

import io
import zipfile

import openpyxl
import pytest

from readers import read_upload
from schemas.project import parse_project

LB, SHORT_TON, GALLON = 0.00045359237, 0.90718474, 3.785411784  # in tonnes and litres
TICKETS = "ticket,date,job,leg,material,net,unit,distance,distance_unit\n"
HAULS = '[reading.constants.manifests]\nleg = "to_site"\ndistance = 5\ndistance_unit = "mi"\n'


def quick(cases, *kept):
    """Of these cases, only the kept ones run in the quick tests."""
    return [pytest.param(case, marks=() if case in kept else pytest.mark.thorough) for case in cases]


def project(settings=""):
    return parse_project(f'name = "Made up"\ncode = "T"\n{settings}\n[plants.P1]\ntype = "drum"\n'.encode())


def read_all(content, settings="", name="upload.csv", plant=None):
    return read_upload(content.encode() if isinstance(content, str) else content, name, project(settings), plant)


def read(*arguments, **keywords):
    (table,) = read_all(*arguments, **keywords)
    return table


def clean(*arguments, **keywords):
    table = read(*arguments, **keywords)
    assert table.problems == []
    return table


def column(table, name):
    values = table.records[name].to_pylist()
    return [value.isoformat() if hasattr(value, "isoformat") else value for value in values]


def only_problem(table, rule, severity="block"):
    assert [(problem.rule, problem.severity) for problem in table.problems] == [(rule, severity)]
    return table.problems[0]


def xlsx(sheets, formats=(), merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    for cells in merged:
        sheet.merge_cells(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def totals(tables):
    """By energy, material or machine: what was used or laid."""
    found = {}
    for row in (row for table in tables if table.records for row in table.records.to_pylist()):
        if not row.get("void") and row.get("disposition") != "rejected":
            measure = next(row[name] for name in ("energy", "material", "type", "mix") if name in row)
            amount = next(row[name] for name in ("quantity", "net_t", "hours", "produced_t") if name in row)
            sign = -1 if row.get("disposition") else 1
            found[str(measure).lower()] = found.get(str(measure).lower(), 0) + sign * (amount or 0)
    return found


def sound(content, settings="", name="upload.csv"):
    """The totals of a file that nothing blocks."""
    tables = read_all(content, settings, name)
    assert [each.message for table in tables for each in table.problems if each.severity == "block"] == []
    return totals(tables)


def blocks(content, settings="", name="upload.csv"):
    tables = read_all(content, settings, name)
    return sorted({each.rule for table in tables for each in table.problems if each.severity == "block"})
