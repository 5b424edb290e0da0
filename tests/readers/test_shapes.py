"""Fuel cards, wide tables, volumes, and the columns that could change a total."""

import io
import struct
import zipfile
from datetime import date

import pytest
import xlsxwriter
from pytest import approx

from tests.readers.reading import GALLON, HAULS, LB, blocks, clean, column, read, sound, totals, xlsx, zipped


def test_a_fuel_card_whose_headers_suggest_tickets():
    lines = ["Diesel,50,Posted", "Diesel,50,Posted", "DEF Bulk,4,Posted", "Car Wash,1,Posted", "Diesel,70,Declined"]
    lines += ["Diesel,31,Posted", "Diesel,-31,Posted", "Unleaded Plus,20,Posted"]
    rows = "".join(f"{number},06/16/2025,Birch,T7,{line},GA,180\n" for number, line in enumerate(lines))
    content = f"Ticket,Trans Date,Vendor,Unit,Product,Qty,Status,UOM,Gross\n{rows}"
    assert sound(content) == approx({"diesel": 100 * GALLON, "gasoline": 20 * GALLON})


def test_a_cancelled_bill_and_its_rebill():
    rows = "".join(f"E1,2025-05-01,2025-05-31,{cells}\n" for cells in ("900,Cancelled", "-900,Cancelled", "950,V"))
    assert sound(f"Meter,From,To,kWh,Status\n{rows}") == {"electricity": 950}


@pytest.mark.parametrize(
    "content",
    [
        "Delivery Date,Product,Imperial Gallons\n2025-06-16,Diesel,100\n",
        "Delivery Date,Product,Quantity,Unit\n2025-06-16,Diesel,100,Gallons (UK)\n",
        "Delivery Date,Product,Quantity\n2025-06-16,Diesel,100 imp. gal\n",
        "Deliveries in imperial gallons\nDelivery Date,Product,Gallons\n2025-06-16,Diesel,100\n",
    ],
)
def test_imperial_gallons(content):
    assert sound(content) == approx({"diesel": 454.609})


def test_gas_billed_in_kwh():
    bill = "Start,End,Usage (kWh){}\n2025-05-01,2025-05-31,29307.107{}\n"
    assert sound(bill.format(",Calorific Value", ",39.2")) == approx({"natural_gas": 1000})
    assert blocks(bill.format("", ""), name="Gas 2025.csv") == ["missing_column"]
    assert blocks(bill.format(",Usage (m3)", ",2700")) == ["ambiguous_column"]
    assert sound(bill.format(",Usage (m3)", ",500")) == approx({"electricity": 29307.107, "natural_gas": 500})


@pytest.mark.parametrize(
    "content",
    [
        "Meter,Jan 2025 (kWh),Feb 2025 (kWh),Mar 2025 (kWh)\nE1,10,20,30\n",
        "Electricity 2025 (kWh)\nMeter,January,February,March,April,Average\nE1,10,20,30,,20\n",
        ",Jan-25,Feb-25,Mar-25\nElectricity (kWh),10,20,30\n",
        "Meter,Year,Unit,Jan,Feb,Mar,Total\nE1,2025,kWh,10,20,30,60\n",
        "Meter;UOM;2025-01;2025-02;2025-03\nE1;kWh;10;20;30\nTotal;;10;20;30\n",
        "Meter,Unit,Jan-25,Feb-25\nE1,kWh,10,20\n\nMeter,Unit,Mar-25,Apr-25\nE1,kWh,30,-\n",
        "Meter,Unit,202501,202502,202503\nE1,kWh,10,20,30\n",
        "Meter,Unit,1/31/2025,2/28/2025,3/31/2025\nE1,kWh,10,20,30\n",
        "Item,Jan-25,Feb-25,Mar-25\nElectricity (kWh),10,20,30\nElectricity cost ($),2,4,6\nDemand (kW),5,5,5\n",
        xlsx({"S": [["Meter", "Unit", *(date(2025, month, 1) for month in (1, 2, 3))], ["E1", "kWh", 10, 20, 30]]}),
    ],
    ids=range(10),
)
def test_a_column_for_each_month(content):
    table = clean(content)
    assert dict(zip(column(table, "end"), column(table, "quantity"), strict=True)) == {
        "2025-01-31": 10,
        "2025-02-28": 20,
        "2025-03-31": 30,
    }


def test_a_wide_tables_total_and_its_broken_lines_block():
    assert blocks("Meter,Unit,Jan-25,Feb-25,Total\nE1,kWh,1000,2000,4000\n") == ["total_differs"]
    assert "ragged_row" in blocks("Meter,Unit,Jan-25,Feb-25\nE1,kWh,1,000,2000\nE2,kWh,5,6\n")


@pytest.mark.parametrize("label", ["{}:00", "HE{}", "Hour {}", "{}"])
def test_a_column_for_each_hour(label):
    header = "Meter,Date,Units," + ",".join(label.format(hour) for hour in range(1, 25)) + ",Total\n"
    days = [f"E1,2025-06-{day},kWh,{'2,' * 24}48\n" for day in (16, 17)]
    assert column(clean(header + "".join(days)), "quantity") == [48, 48]
    assert blocks(header + days[0] + days[1].replace("2,2,48", ",4,48")) == ["missing_intervals"]


def test_a_column_for_each_machine_or_day():
    by_machine = "Date,Job,Paver Hrs,Roller 1,Roller 2,Total\n2025-06-16,J1,7:30,6,,13.5\n2025-06-17,J1,8,6,5,19\n"
    assert sound(f"{by_machine}Total,,15.5,12,5,32.5\n") == {"paver": 15.5, "roller": 17}
    by_day = "Equipment,Job,6/16/2025,6/17/2025,6/18/2025\nPaver,J1,7,,8\nRoller,J1,6,5,4\n"
    assert sound(by_day) == {"paver": 15, "roller": 15}


def test_weight_in_and_out():
    rows = "1,2025-06-16,fsb,28000,72000\n2,2025-06-16,AC,70000,30000\n"
    table = clean(f"Ticket,Date,Material,Weight In (lb),Weight Out (lb)\n{rows}", HAULS)
    assert (column(table, "net_t"), column(table, "tare_t")[1]) == (
        approx([44000 * LB, 40000 * LB]),
        approx(30000 * LB),
    )


def test_binder_by_volume_needs_its_density():
    density = 'reading.densities.bitumen = {value = 8.5, unit = "lb/gal"}\n'
    made = "Date,Mix,Tonnes,AC (gal),Water (L)\n2025-06-16,fsb,100,600,2000\n"
    bought = "BOL,Date,Supplier,Product,Gallons,Miles\n1,2025-06-16,Acme,PG 64-22,600,9\n"
    assert blocks(made) == blocks(bought) == ["unknown_unit"]
    assert [column(clean(made, density), name) for name in ("bitumen_t", "water_t")] == [approx([5100 * LB]), [2]]
    assert sound(bought, density) == approx({"bitumen": 5100 * LB})


def tickets(header, *cells):
    return f"Ticket,Date,Material,Tonnes,{header}\n" + "".join(
        f"{n},2025-06-16,fsb,20,{c}\n" for n, c in enumerate(cells)
    )


@pytest.mark.parametrize(
    "marks",
    [
        ("Tx", "A", "A", "D"),
        ("Flag", "", "X"),
        ("Status", "OK", "Hold", "OK"),
        ("Rec Type", 1, 9, 1),
        ("Remarks", "", "load refused"),
        ("Notes", "", "duplicate of 7"),
        ("Pay Type", "C", "V", "C"),
        ("Included", 1, 0, 1),
        ("Disp", "SHIP", "KILL", "SHIP"),
        ("TC", 10, 10, 99),
        ("Tx", *"ABCDEFV"),
    ],
)
def test_a_few_odd_codes_are_asked_about(marks):
    assert blocks(tickets(*marks), HAULS) == ["unread_column"]


@pytest.mark.parametrize(
    "marks",
    [
        ("Truck", "T1", "T1", "T2"),
        ("Shift", "D", "D", "N"),
        ("Tx", "A", "A", "A"),
        ("Tx", "A", "B", "A", "B"),
        ("Status", "Delivered", "Delivered", "Reprint"),
        ("Waste (t)", 0, 0, ""),
        ("Printed", "Y", "N", "Y"),
        ("Tonnes Placed", 20, 20),
        ("Tonnes Today", 20, 40),
        ("AC Tonnes", 1, 1),
        ("Seq", 1, 2, 3),
    ],
)
def test_columns_that_cannot_change_the_total_ask_nothing(marks):
    assert sound(tickets(*marks), HAULS) == {"fsb": 20 * (len(marks) - 1)}


@pytest.mark.parametrize("header", ["Waste", "Returned Tonnes", "Qty Rejected"])
def test_waste_is_a_return_on_its_loads_row(header):
    table = clean(tickets(header, "", 8), HAULS)
    assert (column(table, "row"), column(table, "ticket")[2], totals([table])) == ([2, 3, 3], "1 returned", {"fsb": 32})


def test_a_multiplier_is_asked_about_only_where_it_matters():
    bill = "From,To,kWh,Multiplier,Previous,Present\n2025-05-01,2025-05-31,{},{},1000,1100\n"
    assert sound(bill.format(100, 1)) == {"electricity": 100}
    assert sound(bill.format(4000, 40)) == {"electricity": 4000}
    assert blocks(bill.format(100, 40)) == ["unread_column"]
    assert sound(bill.format(100, 40), 'reading.columns.Multiplier = "times"') == {"electricity": 4000}


def test_a_bills_date_mapped_as_date():
    assert sound("Filled,Product,Litres\n2025-06-16,Diesel,50\n", 'reading.columns.Filled = "date"') == {"diesel": 50}


def test_a_zero_that_excel_computed_stands():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Month", "kWh"])
        sheet.write_row(1, 0, ["2025-05", "=D2*E2"])
    assert blocks(content.getvalue()) == ["unreadable_cell"]
    with zipfile.ZipFile(content) as parts:
        saved = {name: parts.read(name).replace(b' fullCalcOnLoad="1"', b"") for name in parts.namelist()}
    assert blocks(zipped(saved)) == ["unreadable_cell"]
    assert sound(zipped(saved | {"xl/calcChain.xml": b"<calcChain/>"})) == {"electricity": 0}


def xlsb(rows, from_1904=False):
    """A cell is text, a number, (number, style) or None for an error. Style 1 is a date and 2 a percentage."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(at, value):
        value, style = value if isinstance(value, tuple) else (value, 0)
        kind, body = (
            (3, b"\x07")
            if value is None
            else (6, text(value))
            if isinstance(value, str)
            else (5, struct.pack("<d", value))
        )
        return record(kind, struct.pack("<II", at, style) + body)

    def links(*targets):
        office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = "".join(
            f'<Relationship Id="rId{n}" Type="{office}/{kind}" Target="{to}"/>'
            for n, (kind, to) in enumerate(targets, 1)
        )
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{each}</Relationships>'

    lines = [
        record(0, struct.pack("<IIH7x", n, 0, 300)) + b"".join(map(cell, range(99), row)) for n, row in enumerate(rows)
    ]
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    styles = b"".join(record(47, struct.pack("<HH12x", 0, number)) for number in (0, 14, 10))
    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("S")) + record(144)
    return zipped(
        {
            "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
            "xl/workbook.bin": record(131)
            + record(153, struct.pack("<3I", from_1904, 0, 0))
            + sheets
            + record(157, bytes(26))
            + record(132),
            "xl/_rels/workbook.bin.rels": links(("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")),
            "xl/styles.bin": record(278) + record(617, struct.pack("<I", 3)) + styles + record(618) + record(279),
            "xl/worksheets/sheet1.bin": record(129)
            + extent
            + record(145)
            + b"".join(lines)
            + record(146)
            + record(130),
        }
    )


@pytest.mark.parametrize(("from_1904", "serial"), [(False, 45824), (True, 44362)])
def test_a_binary_workbook(from_1904, serial):
    rows = [["Date", "Mix", "Tonnes", "AC %"], [(serial, 1), "hma", 200, (0.05, 2)], [serial, "hma", 100, None]]
    table = read(xlsb(rows, from_1904))
    assert (column(table, "date"), column(table, "bitumen_t")) == (["2025-06-16"] * 2, [approx(10), None])
    assert [(each.rule, each.positions) for each in table.problems] == [("unreadable_cell", (1,))]


@pytest.mark.parametrize(
    ("product", "fuel"),
    [
        *((name, "diesel") for name in ("#2 ULSD DYED 15PPM", "Diesel - Off Road", "Ultra Low Sulphur Diesel")),
        *((name, "gasoline") for name in ("UNL REG 86/87 OC", "Unleaded Ethanol (10% blend)")),
        *((name, None) for name in ("D.E.F.", "Diesel Exh Fluid", "Diesel Additive", "Rebate")),
    ],
)
def test_a_pumps_names(product, fuel):
    content = f"Purchase Date,Card,Fuel Grade,Litres\n2025-06-16,1,{product},50\n2025-06-16,1,Propane,9\n"
    assert sound(content) == {"propane": 9} | ({fuel: 50} if fuel else {})


@pytest.mark.parametrize("product", ["Biodiesel B100", "Unleaded E85", "Renewable Diesel"])
def test_other_fuels_are_not_taken_for_them(product):
    assert blocks(f"Purchase Date,Fuel,Litres\n2025-06-16,{product},50\n") == ["unknown_word"]


@pytest.mark.parametrize(
    "content",
    [
        "Meter,From,To,kWh\nGas meter 1,2025-05-01,2025-05-31,900\n",
        "Tariff,From,To,kWh\nBusiness Gas Fixed,2025-05-01,2025-05-31,900\n",
        "MPRN,From,To,kWh\n123,2025-05-01,2025-05-31,900\n",
        "From,To,Usage (CCF),Sewer Charge\n2025-05-01,2025-05-31,900,55\n",
    ],
)
def test_a_unit_does_not_name_the_energy_against_other_words(content):
    assert blocks(content) == ["missing_column"]


def test_one_gas_in_rows_of_two_units():
    rows = "".join(f"G,2025-05-01,2025-05-31,{cells}\n" for cells in ("100,m3", "1135,kWh"))
    assert sound(f"Meter,From,To,Volume,Unit\n{rows}") == {"natural_gas": 100}


def test_a_total_of_energies_and_a_fuel_that_the_site_lacks():
    header = "Month,Electricity Use (kBtu),Natural Gas Use (kBtu),Propane Use (kBtu),Total (kBtu)"
    assert sound(f"{header}\nApr-25,3412.1416,100000,Not Available,103412\n") == approx(
        {"electricity": 1000, "natural_gas": 1000}
    )


@pytest.mark.parametrize(
    ("header", "cells", "field"),
    [("Deduction (t)", (0, 5), "waste"), ("Spoil", ("", 5), "waste"), ("Pay Tonnes", (20, 15), "laid")],
)
def test_a_weight_less_than_the_load(header, cells, field):
    assert blocks(tickets(header, *cells), HAULS) == ["unread_column"]
    assert sound(tickets(header, *cells), f'reading.columns."{header}" = "{field}"\n{HAULS}') == {"fsb": 35}


def test_rows_taken_back_by_a_word_a_refund_or_a_voided_negative():
    assert sound(tickets("Customer", "County", "VOID"), HAULS) == {"fsb": 20}
    assert sound(tickets("Amount", "$880", "$900", "($900)"), HAULS) == {"fsb": 20}
    assert sound(tickets("Status", "", "") + "1,2025-06-17,fsb,-20,Void\n", HAULS) == {"fsb": 20}
    fills = "".join(f"2025-06-16,Diesel,{cells}\n" for cells in ("50,Sale,80", "9,Void,7", "70,Sale,99", "70,Sale,-99"))
    assert sound(f"Date,Product,Litres,Type,Amount\n{fills}") == {"diesel": 50}


@pytest.mark.parametrize(
    "names", [("In", "Out"), ("Empty", "Loaded"), ("Scale In", "Scale Out"), ("1st Weigh", "2nd Weigh")]
)
def test_two_weighings_by_other_names(names):
    header = "Ticket,Date,Material,{} (kg),{} (kg)\n".format(*names)
    assert sound(f"{header}1,2025-06-16,fsb,12000,32000\n", HAULS) == {"fsb": 20}
    assert column(read(f"{header}1,2025-06-16,fsb,12000,0\n", HAULS), "net_t") == [None]


def test_a_struck_out_ticket_blocks():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Ticket", "Date", "Material", "Tonnes"])
        sheet.write_row(1, 0, ["T1", "2025-06-16", "fsb", 20], book.add_format({"font_strikeout": True}))
    assert "struck out: 20" in read(content.getvalue(), HAULS).problems[0].message


def test_months_of_machine_hours_and_of_mix():
    assert column(clean("Equipment,Jan-25,Feb-25\nLoader,100,90\n"), "date") == ["2025-01-31", "2025-02-28"]
    assert sound("Mix,Unit,Jan-25,Feb-25\nHMA,tonnes,1000,2000\n") == {"hma": 3000}


def test_a_doubtful_kind_is_the_only_question():
    table = read("Delivery Date,Supplier,Product,Amount Drawn\n2025-06-16,Acme,Kero,100\n")
    assert [problem.question.title for problem in table.problems] == ['What is in "upload.csv"?']


def test_a_list_of_voids_under_its_own_heading_or_on_its_own_sheet():
    head, good, void = (
        ["Ticket", "Date", "Material", "Tonnes"],
        [1, "2025-06-16", "fsb", 20],
        [2, "2025-06-16", "fsb", 9],
    )
    assert sound(xlsx({"Tickets": [head, good], "Voids": [head, void]}), HAULS) == {"fsb": 20}
    assert sound(xlsx({"S": [head, ["Voided Tickets"], void, ["Good loads"], good]}), HAULS) == {"fsb": 20}


def test_taxes_and_freight_by_the_gallon_are_not_fuel():
    lines = "".join(f"2025-06-16,7,{line},LOADER,750,Litres\n" for line in ("Diesel", "Federal Diesel Tax", "Freight"))
    assert sound(f"Invoice Date,Invoice,Description,Unit,Qty,Sold By\n{lines}") == {"diesel": 750}


@pytest.mark.parametrize("number", ['"40,812"', "40 812", "4.0812E+04"])
def test_a_ticket_number_that_a_spreadsheet_formatted_is_the_same_ticket(number):
    assert column(clean(f"Ticket,Date,Material,Tonnes\n{number},2025-06-16,fsb,20\n", HAULS), "ticket") == ["40812"]


def test_three_decimals_that_could_be_thousands():
    card = "Date;Product;Litres;Cost\n2025-06-16;Diesel;50.000;80.50\n"
    assert sound(card) == {"diesel": 50}
    rows = "".join(f"16/06/2025 0{hour}:00\t10,500\n" for hour in range(4))
    assert blocks(f"Timestamp\tkWh\n{rows}", 'ton = "short"') == ["decimal_mark"]
