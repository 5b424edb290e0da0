"""A small contractor's made-up paperwork as its office has it, and what it earns by a calculation of its own."""

import io
from datetime import date

import openpyxl
import pypdfium2

from pavetrace.example.papers import page, to_pdf

DAYS = {
    "3107": [date(2025, 5, day) for day in (12, 13, 14, 15)],
    "3119": [date(2025, 6, day) for day in (9, 10, 11, 12)],
}
JOB_MILES = {"3107": 8.5, "3119": 5}
SUPPLIER_MILES = {"Sample Oil": 41, "Sample Cement": 22}
KWH = {5: 3960, 6: 3720}
LOADS, LOAD_LB, TARE_LB = 28, 44_440, 27_000
DAY_TONS = LOADS * LOAD_LB / 2000
OIL_TONS, CEMENT_TONS, WATER_GALLONS = 14.3, 6.2, 3240
HOURS = {"Paver": 7, "Roller": 7.5, "Milling Machine": 6.5, "Plant Loader": 8}


def earned_t():
    """VM0039: Table 4 for a roadway in 2025, section 8.1.1 and Appendix B; eGRID2023 for RFCE, by gas under AR5."""
    days, kg_per_ton = 8, 907.18474
    baseline = days * DAY_TONS * kg_per_ton / 1000 * 94.0 / 1.02
    materials = days * kg_per_ton * (OIL_TONS * 0.48 + CEMENT_TONS * 0.83)
    map_miles = (
        4 * LOADS * sum(JOB_MILES.values()) + 6 * SUPPLIER_MILES["Sample Oil"] + 2 * SUPPLIER_MILES["Sample Cement"]
    )
    machines = days * (7 * 126.5 + 7.5 * 46.3 + 6.5 * 132.3 + 8 * 145.7)
    power = sum(KWH.values()) / 1000 * (596.904 + 0.036 * 28 + 0.005 * 265) * 0.45359237
    return (baseline - materials - map_miles * 2 * 1.1 * 10.2 - machines - power) / 1000


def files():
    days = [(day, job) for job, dates in DAYS.items() for day in dates]
    rap = round(DAY_TONS - OIL_TONS - CEMENT_TONS - WATER_GALLONS * 8.345 / 2000, 1)
    made = [(day, job, "CM-19", DAY_TONS, rap, OIL_TONS, CEMENT_TONS, WATER_GALLONS, 9) for day, job in days]
    columns = ("Date", "Job #", "Mix", "Tons Produced", "RAP Tons", "Oil Tons", "Cement Tons", "Water Gal", "Run Hrs")
    return {
        "Daily sheet.xlsx": _workbook(columns, [*made, ("TOTAL", None, None, 8 * DAY_TONS)]),
        "Crew's hours.xlsx": _workbook(("Date", "Job #", *HOURS), [(*day, *HOURS.values()) for day in days]),
        "Tickets_May-Jun.csv": _csv(
            "Ticket #,Date,Truck ID,Customer,Job #,Product Code,Gross (lb),Tare (lb),Net (lb)", _tickets(days)
        ),
        "Deliveries.csv": _csv("BOL #,Ship Date,Supplier,Product,Net Tons,Ship To", _deliveries()),
        "Diesel.csv": _csv("Slip No,Date,Product,Gallons,Delivered To", ["310,05/13/2025,Dyed ULSD,395,Plant tank"]),
        "Power May.pdf": _bill(5, 31),
        "IMG_0412.jpg": _photo(_bill(6, 30)),
    }


def _tickets(days):
    for number, (day, job) in enumerate((each for each in days for _ in range(LOADS)), 5000):
        net = LOAD_LB + (20 * (number // 2 % 37) + 20) * (-1) ** number  # each pair of loads evens out
        yield f"{number},{day:%m/%d/%Y},T-{number % 7},Sample County,{job},CM-19,{net + TARE_LB},{TARE_LB},{net}"


def _deliveries():
    for number, dates in enumerate(DAYS.values()):
        for day, tons in zip(dates, (19.0, 19.1, 19.1), strict=False):
            yield f"7{day:%m%d},{day:%m/%d/%Y},Sample Oil,PG 64-22,{tons},North Yard"
        yield f"80{number},{dates[0]:%m/%d/%Y},Sample Cement,Type I/II Portland,{4 * CEMENT_TONS},North Yard"


def _csv(header, lines):
    return "\r\n".join([header, *lines, ""]).encode()


def _workbook(columns, rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (("Made up for a test",), (), columns, *rows):
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def _bill(month, last_day):
    period = f"{date(2025, month, 1):%b %d, %Y} to {date(2025, month, last_day):%b %d, %Y}"
    cells = {"Meter number": "60417", "Billing period": period, "Electricity used": f"{KWH[month]:,} kWh"}
    return to_pdf([page("Sample Power", "Electricity bill", cells)])


def _photo(pdf):
    content = io.BytesIO()
    picture = pypdfium2.PdfDocument(pdf)[0].render(scale=2).to_pil().convert("RGB")
    picture.rotate(1.5, expand=True, fillcolor="gray").save(content, "JPEG")
    return content.getvalue()
