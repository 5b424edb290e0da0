import io
import os
import sys
import time
from datetime import date
from pathlib import Path

import pytest
import xlwt

from readers import is_clutter, limits, should_wait
from tests.readers.reading import HAULS, clean, column, only_problem, read, read_all, xlsx, zipped

HEADER = ["date", "mix", "produced", "unit", "cement"]
PRODUCTION = "date,job,mix,produced,unit\n2024-05-20,{},fsb,1,t\n"


def ods(rows):
    names = "".join(f' xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext"))
    body = "".join(f"<table:table-row{row}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "",
            "content.xml": f"<office:spreadsheet{names}><table:table>{body}</table:table></office:spreadsheet>",
        }
    )


def texts(*cells):
    return "".join(f"<table:table-cell><text:p>{cell}</text:p></table:table-cell>" for cell in cells)


def test_several_kinds_and_a_notes_sheet_in_one_workbook():
    sheets = {
        "Read me": [["Exported on Monday"]],
        "Made": [[], HEADER, [date(2024, 5, 20), "fsb", 1.234, "t"]],
        "Empty": [],
    }
    notes, made, _, jobs = read_all(xlsx(sheets | {"Jobs": [["job", "process"], [101, "CIR"]]}))
    only_problem(notes, "nothing_read", "warn")
    assert (made.sheet, column(made, "row"), column(made, "produced_t")) == ("Made", [3], [1.234])
    assert (column(jobs, "job"), column(jobs, "process")) == (["101"], ["cir"])


def test_a_date_serial_is_a_date_and_a_date_is_not_a_quantity():
    table = read(xlsx({"S": [HEADER, [45432, "fsb", date(2024, 5, 20), "t"]]}))
    assert (column(table, "date"), only_problem(table, "unreadable_cell").field) == (["2024-05-20"], "produced")


@pytest.mark.parametrize("cell", ["#N/A", "=A1*2"])
def test_an_error_or_an_uncomputed_formula_is_not_a_blank(cell):
    assert (
        only_problem(read(xlsx({"S": [HEADER, ["2024-05-20", "fsb", 1, "t", cell]]})), "unreadable_cell").field
        == "cement"
    )


def test_errors_in_xls_and_ods():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for row, cells in enumerate([HEADER, ["2024-05-20", "fsb", 1, "t"]]):
        for at, cell in enumerate(cells):
            sheet.write(row, at, cell)
    sheet.row(1).set_cell_error(4, "#DIV/0!")
    book.save(content)
    error = texts("#DIV/0!").replace(">", ' office:string-value="" calcext:value-type="error">', 1)
    for workbook in (content.getvalue(), ods([">" + texts(*HEADER), ">" + texts("2024-05-20", "fsb", 1, "t") + error])):
        assert "#DIV/0!" in only_problem(read(workbook), "unreadable_cell").message


def test_a_cell_shown_as_a_percentage():
    content = xlsx({"S": [["job", "emulsion_residue_pct"], ["J1", 0.63125], ["J2", 60]]}, [("B2", "0.0%")])
    assert column(clean(content), "emulsion_residue_pct") == [63.125, 60]


def test_code_pages():
    assert column(clean(PRODUCTION.format("Café").encode("cp1252")), "job") == ["Café"]
    russian = PRODUCTION.format("Дорога").encode("cp1251")
    assert "encoding" in only_problem(read(russian), "encoding", "warn").message
    assert column(clean(russian, 'reading.encoding = "cp1251"'), "job") == ["Дорога"]


def test_a_zip_with_evidence_clutter_and_a_path_that_climbs():
    members = {
        "../../a.csv": PRODUCTION.format("J1"),
        "bill.pdf": "%PDF-1.7",
        "__MACOSX/a.csv": "x",
        "bad.xlsx": b"PK\3\4",
    }
    tables = read_all(zipped(members), name="may.zip")
    assert [(table.file, table.kind, table.evidence, len(table.problems)) for table in tables] == [
        ("may.zip/a.csv", "production", False, 0),
        ("may.zip/bad.xlsx", None, False, 1),
        ("may.zip/bill.pdf", None, True, 0),
    ]


@pytest.mark.parametrize(
    "content",
    [
        PRODUCTION.format("x" * (limits.MAX_CELL_CHARACTERS + 1)),
        "<a>" * 100 + "</a>" * 100,
        '{"a":' * 5000 + "1" + "}" * 5000,
        "a," * (limits.MAX_COLUMNS + 1),
        zipped({"a.zip": zipped({"b.zip": zipped({"c.csv": "x"})})}),
        ods([' table:number-rows-repeated="900000000">' + texts("x")]),
        zipped(
            {"xl/workbook.xml": "<a/>", "xl/worksheets/1.xml": '<sheetData><c r="XFD1048576"><v>1</v></c></sheetData>'}
        ),
    ],
    ids=["cell", "xml", "json", "columns", "zips", "repeats", "far corner"],
)
def test_limits(content):
    only_problem(read(content), "past_limit")


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES"])
def test_size_limits(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 100)
    only_problem(read(zipped({"a.csv": "x" * 200})), "past_limit")


def test_xml_entities_are_refused(tmp_path):
    (tmp_path / "private").write_text("not for uploads")
    content = f'<!DOCTYPE feed [<!ENTITY x SYSTEM "{(tmp_path / "private").as_uri()}">]><feed>&x;</feed>'
    assert "entities" in only_problem(read(content), "unreadable_file").message


@pytest.mark.parametrize(
    ("name", "whole"),
    [
        ("a.xlsx", xlsx({"S": [HEADER]})),
        ("a.xml", b'<?xml version="1.0"?>\n<feed><entry/></feed>'),
        ("a.parquet", b"PAR1....PAR1"),
    ],
    ids=["xlsx", "xml", "parquet"],
)
def test_a_half_copied_file_waits_but_not_for_ever(tmp_path, name, whole):
    path = tmp_path / name
    path.write_bytes(whole)
    assert not should_wait(path)
    path.write_bytes(whole[: len(whole) * 3 // 4])
    assert should_wait(path)
    os.utime(path, (time.time() - 3600,) * 2)
    assert not should_wait(path)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not say who is writing")
def test_a_file_that_is_still_open_waits(tmp_path):
    path = tmp_path / "a.csv"
    with path.open("w"):
        assert should_wait(path)
    assert not should_wait(path)


def test_lock_files_and_clutter():
    assert all(should_wait(Path(name)) for name in ("~$a.xlsx", ".~lock.a.ods#", "a.csv.crdownload"))
    assert all(is_clutter(Path(name)) for name in (".DS_Store", "Thumbs.db", "._a.csv", ".gitkeep"))
    assert not is_clutter(Path("inbox/tickets.csv"))


def test_only_a_sheet_that_could_be_records_blocks_beside_good_ones():
    good = [HEADER, [date(2024, 5, 20), "fsb", 1, "t"]]
    pivot = [["Row labels", "Count", "Share"], ["fsb", 1, 1.0]]
    foreign = [["Fecha", "Combustible", "Cantidad"], [date(2024, 5, 20), "gasoil", 900]]
    tables = read_all(xlsx({"Good": good, "Pivot": pivot, "Foreign": foreign}))
    assert [[problem.severity for problem in table.problems] for table in tables] == [[], ["warn"], ["block"]]
    only_problem(read(xlsx({"Pivot": pivot})), "unknown_kind")


def test_padded_numbers_and_cells_merged_downwards():
    rows = [
        ["Ticket", "Date", "Job", "Material", "Tonnes"],
        [12, date(2024, 5, 20), "J1", "AC", 2],
        [13, None, None, "AC"],
    ]
    table = clean(xlsx({"S": rows}, [("A2", "00000")], merged=["B2:B3", "C2:C3", "E2:E3"]), HAULS)
    assert [column(table, name) for name in ("ticket", "job", "net_t")] == [["00012", "13"], ["J1", "J1"], [2, None]]


def test_web_pages_and_xml_spreadsheets_that_are_called_xls():
    rows = [HEADER, ["2024-05-20", "fsb", "1.5", "t"]]
    page = "".join("<tr>" + "".join(f"<td><b>{cell}</b>&nbsp;</td>" for cell in row) for row in rows)
    sheet = "".join("<Row>" + "".join(f"<Cell><Data>{cell}</Data></Cell>" for cell in row) + "</Row>" for row in rows)
    for content in (
        f"<html><table>{page}</table>",
        f"<Workbook><Worksheet><Table>{sheet}</Table></Worksheet></Workbook>",
    ):
        assert column(clean(content, name="export.xls"), "produced_t") == [1.5]
