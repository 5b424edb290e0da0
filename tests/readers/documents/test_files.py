"""Real PDFs and pictures of made-up papers, through the child process."""

import io
import struct
import subprocess
import sys
import zlib

import pillow_heif
import pypdf
import pytest
import typst
from PIL import Image

from readers.documents import pages
from readers.documents.extraction import propose
from readers.documents.pages import page_png, read_pages
from readers.grid import Unreadable
from tests.readers.documents.papers import answers, pdf
from tests.readers.reading import SHORT_TON, read_all

BILL = "Billing period: 03/14/2025 - 04/15/2025\n\nMeter number   445566\n\nElectricity used   12,480 kWh"
RIGHT = ["electricity 2025-03-14 2025-04-15 12480 kWh 445566"]
REPORT = """\
Example Scales        Ticket report
Ticket    Date          Leg         Material     Net (short tons)     Distance (mi)
1001      06/13/2024    to_plant    cement                  21.50                17
1002      06/13/2024    to_plant    bitumen                 24.25                38
~
Ticket    Date          Leg         Material     Net (short tons)     Distance (mi)
1003      06/14/2024    to_plant    cement                  20.00                17
Total                                                       65.75
Page 2 of 2"""


def rewritten(change):
    writer, content = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(BILL))), io.BytesIO()
    change(writer)
    writer.write(content)
    return content.getvalue()


def saved(picture, form, **options):
    pillow_heif.register_heif_opener()
    picture.save(content := io.BytesIO(), form, **options)
    return content.getvalue()


def png_that_claims(width, height):
    content = saved(Image.new("1", (8, 8)), "PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


@pytest.mark.parametrize("turn", [0, 90])
def test_a_pdf_with_text_needs_no_ocr_whichever_way_it_is_turned(turn):
    (page,) = read_pages(rewritten(lambda writer: writer.pages[0].rotate(turn)))
    (found,) = propose([page])
    assert not page.scanned and answers([found]) == RIGHT
    assert (found.boxes["quantity"]["left"] > 0.8) == (turn == 90)  # the top of the page is now its right


@pytest.mark.parametrize("style", ["#set text(tracking: 2.2pt)", "#show: it => { place(dx: 0.3pt, it); it }"])
@pytest.mark.thorough
def test_letters_set_wide_or_printed_twice(style):
    body = "Billing period: 03/14/2025 - 04/15/2025 \\ Meter number 445566 \\ Electricity used 12,480 kWh"
    assert answers(propose(read_pages(typst.compile(f"{style}\n{body}".encode(), ignore_system_fonts=True)))) == RIGHT


@pytest.mark.thorough
def test_a_crooked_photo_upside_down_is_read():
    top = Image.open(io.BytesIO(page_png(pdf(BILL), 1))).crop((0, 0, 500, 220))
    photo = top.rotate(184, Image.Resampling.BICUBIC, expand=True, fillcolor="gray")
    assert answers(propose(read_pages(saved(photo, "HEIF")))) == RIGHT


@pytest.mark.thorough
def test_a_photo_is_shown_as_its_camera_meant():
    exif = Image.Exif()
    exif[0x0112] = 6  # turned a quarter
    assert Image.open(io.BytesIO(page_png(saved(Image.new("RGB", (40, 30)), "JPEG", exif=exif), 1))).size == (30, 40)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rewritten(lambda writer: writer.encrypt("secret")), "needs a password"),
        (lambda: pdf(BILL)[:600], "damaged or cut short"),
        (lambda: rewritten(lambda writer: [writer.add_blank_page() for _ in range(500)]), "501 pages"),
        (lambda: png_that_claims(20_000, 20_000), "20,000 x 20,000 pixels"),
        (lambda: saved(Image.effect_noise((200, 200), 60), "JPEG")[:900], "damaged or cut short"),
    ],
)
def test_a_refusal_gives_its_cause(make, cause):
    with pytest.raises(Unreadable, match=cause):
        read_pages(make())


def test_a_crash_is_a_refusal_and_is_not_tried_again_that_day(monkeypatch, tmp_path):
    monkeypatch.setattr(pages, "_START", "import os; os.abort()")
    for _ in range(2):
        with pytest.raises(Unreadable, match="Print it to a new PDF"):
            read_pages(b"%PDF-1.7", cache=tmp_path)
        monkeypatch.undo()


def test_the_product_itself_loads_no_ocr_or_pdf_library():
    code = "import sys, readers.documents.files; print({'rapidocr', 'cv2', 'pypdfium2'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("font", ["DejaVu Sans Mono", "Libertinus Serif"])
def test_a_ticket_report_is_a_table_whose_rows_name_their_page(font):
    tables = read_all(pdf(REPORT, font=font), name="report.pdf")
    loads = [(table.sheet, row["ticket"], row["net_t"]) for table in tables for row in table.records.to_pylist()]
    right = [("page 1", "1001", 21.5), ("page 1", "1002", 24.25), ("page 2", "1003", 20)]
    assert loads == [(page, ticket, pytest.approx(tons * SHORT_TON)) for page, ticket, tons in right]
    assert not [problem for table in tables for problem in table.problems if problem.severity == "block"]


@pytest.mark.thorough
def test_a_report_whose_rows_fall_short_of_its_total_is_asked_about():
    tables = read_all(pdf(REPORT.replace("65.75", "85.75")), name="report.pdf")
    for table in tables:
        (problem,) = table.problems
        assert "The total on row 3 of page 2 says 85.75" in problem.message
    assert [table.problems[0].positions for table in tables] == [(0, 1), (0,)]


@pytest.mark.thorough
def test_a_scanned_page_in_a_report_is_not_lost_in_silence():
    writer, content = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(REPORT))), io.BytesIO()
    writer.append(io.BytesIO(saved(Image.new("RGB", (80, 80)), "PDF")))
    writer.write(content)
    (problem,) = (each for table in read_all(content.getvalue(), name="report.pdf") for each in table.problems)
    assert problem.severity == "block" and "Page 3 is a picture" in problem.message


@pytest.mark.parametrize("align", ["top", "horizon", "bottom"])
@pytest.mark.thorough
def test_cells_that_wrap_are_whole(align):
    header = "[Ticket], [Date], [Supplier \\ name], [Leg], [Material], [Net \\ (kg)], [Distance \\ (km)]"
    rows = ", ".join(
        f"[{n}], [2024-06-13], [Made-up \\ Cement], [to\\_plant], [cement], [9000], [17]" for n in (7, 8, 9)
    )
    source = f"#table(columns: 7, align: {align}, {header}, {rows})"
    (table,) = read_all(typst.compile(source.encode(), ignore_system_fonts=True), name="report.pdf")
    assert table.problems == [] and table.records["net_t"].to_pylist() == [9] * 3
    assert table.records["supplier"].to_pylist() == ["Made-up Cement"] * 3
