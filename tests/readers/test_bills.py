from datetime import date

import pytest
from pytest import approx

from pavetrace.checking import check_upload
from tests.readers.reading import GALLON, clean, column, only_problem, project, read, read_all, xlsx
from tests.support import found, reduction_t


def test_account_details_above_the_header_and_notes_left_off():
    table = clean(
        "\ufeffName,MADE UP\nAccount Number,123\n\nTYPE,START DATE,END DATE,USAGE,UNITS,COST,NOTES\n"
        "Natural gas billing,2024-01-01,2024-01-31,35.00,therms,$41.57\n"
        "Natural gas billing,2024-02-01,2024-02-29,30.00,therms,$35.19,* This data was estimated\n"
    )
    assert table.records.select(["row", "plant", "meter", "energy", "quantity", "estimated"]).to_pydict() == {
        "row": [5, 6],
        "plant": ["P1", "P1"],
        "meter": ["123", "123"],
        "energy": ["natural_gas"] * 2,
        "quantity": [35, 30],
        "estimated": [False, True],
    }


def test_therms_are_not_taken_for_ccf_and_the_days_settle_the_date_order():
    rows = ["End Date|Days In Bill|Read Type|Usage (CCF)|Usage (Therms)", "4/9/2024|31|ACTUAL|200|206"]
    rows += ["3/9/2024|29|ESTIMATED|300|309", "2/9/2024|30|ACTUAL|100|103"]
    table = clean("\r\n".join(rows).replace("|", "\t").encode("utf-16"))
    assert column(table, "start") == ["2024-03-10", "2024-02-10", "2024-01-11"]
    assert (column(table, "quantity"), set(column(table, "unit"))) == ([206, 309, 103], {"therm"})
    assert column(table, "estimated") == [False, True, False]


def test_ccf_alone_stays_a_volume():
    table = clean("From,To,Usage (CCF)\n2024-01-01,2024-01-31,100\n")
    assert (column(table, "quantity"), column(table, "unit")) == (approx([283.16846592]), ["m3"])


def test_a_column_for_each_energy_and_none_read_twice():
    tables = read_all("Month,Electricity (kWh),#2 Oil (gal),Diesel Fuel Oil (gal)\nFeb 2024,1000,500,20\n")
    assert [(*column(table, "energy"), *column(table, "quantity"), *column(table, "end")) for table in tables] == [
        ("electricity", 1000, "2024-02-29"),
        ("fuel_oil", approx(500 * GALLON), "2024-02-29"),
        ("diesel", approx(20 * GALLON), "2024-02-29"),
    ]


def test_a_column_that_names_two_fuels_is_asked_about():
    table = read("Month,Electricity (kWh),Gas/Diesel (gal)\nFeb 2024,1000,500\n")
    assert "Gas/Diesel" in only_problem(table, "unread_column").message


@pytest.mark.parametrize(("energy", "unit"), [("Gas", "gal"), ("Propane", "ccf"), ("Electric", "gal")])
def test_a_unit_that_does_not_suit_the_energy(energy, unit):
    table = read(f"energy,start,end,quantity,unit\n{energy},2024-01-01,2024-01-31,5,{unit}\n")
    assert (column(table, "quantity"), only_problem(table, "unknown_unit").positions) == ([None], (0,))


def test_a_heavier_oil_is_not_taken_for_number_two():
    table = read("Delivery Date,Product,Gallons,Fuel\n2024-05-20,#6 Fuel Oil,1,#6 Fuel Oil\n")
    assert (column(table, "energy"), only_problem(table, "unknown_word").field) == (["#6 Fuel Oil"], "energy")


def test_three_deliveries_on_one_day_all_count():
    report = check_upload(b"Delivery Date,Product,Gallons\n" + b"2024-05-20,#2 Oil,7500\n" * 3, "oil.csv", project())
    assert report["findings"] == []
    assert [(total["rows"], total["quantity"]) for total in report["totals"]] == [(3, approx(22500 * GALLON))]


def test_a_read_date_alone_does_not_say_what_a_bill_covers():
    table = read("Read Date,Usage (kWh)\n2024-05-31,244\n2024-06-30,250\n")
    assert only_problem(table, "missing_column").field == "start"


def intervals(day, hours):
    return "TYPE,DATE,START TIME,IMPORT (kWh),EXPORT (kWh)\n" + "".join(
        f"Electric usage,{day},{h:02}:00,2,1\n" for h in hours
    )


def test_the_repeated_hour_when_clocks_go_back_counts_twice():
    table = clean(intervals("2024-11-03", [0, 1, *range(1, 24)]))
    assert (column(table, "quantity"), column(table, "start"), column(table, "end")) == (
        [50],
        ["2024-11-03"],
        ["2024-11-03"],
    )
    assert column(clean(intervals("2024-03-10", [0, 1, *range(3, 24)])), "quantity") == [46]


def test_other_repeats_and_holes_block():
    assert only_problem(read(intervals("2024-05-20", [0, 1, 1, 2, 3])), "overlapping_intervals").row == 4
    assert only_problem(read(intervals("2024-05-20", [0, 1, 2, 3, 9])), "missing_intervals").row == 6


def test_the_project_file_describes_a_meter():
    content = "Account,Read Date,Usage,Number of Days\n77,5/31/2024,244,31\n88,5/31/2024,9,31\n"
    settings = '[reading.meters]\n77 = {name = "G1", energy = "natural_gas", unit = "therms"}\n88 = {energy = "ignore"}'
    table = clean(content, settings)
    assert [column(table, name) for name in ("meter", "quantity", "unit")] == [["G1"], [244], ["therm"]]


def test_portfolio_manager():
    header = ["Portfolio Manager Meter ID", "Meter Name", "Meter Type", "Start Date", "End Date", "Delivery Date"]
    header += ["Usage/Quantity", "Usage Units", "Estimation?"]
    january, march = (date(2016, 1, 1), date(2016, 2, 1)), (date(2016, 3, 1), date(2016, 4, 1))
    none, kbtu = "Not Available", "kBtu (thousand Btu)"
    rows = [
        *(["My Portfolio: Made up"], ["06/06/2019 04:28 PM EDT"], ["Total Properties: 1"], [], [], header),
        ["1-0", "Meter", "Electric - Grid", *january, none, 3412.141633, kbtu, "No"],
        ["2-0", "Meter", "Electric - Grid", *january, none, 6824.283266, kbtu, "No"],
        ["1-1", "Meter", "Natural Gas", *march, none, 1, kbtu, "No"],
        ["1-1", "Meter", "Natural Gas", *march, none, 2, kbtu, "No"],
        ["1-2", "Tank", "Fuel Oil (No. 2)", none, none, date(2016, 1, 9), 100, "Gallons (US)", "No"],
    ]
    report = check_upload(xlsx({"Meter Entries": rows}), "meters.xlsx", project())
    assert {total["measure"]: total["quantity"] for total in report["totals"]} == approx(
        {"electricity": 3000, "fuel_oil": 100 * GALLON}
    )
    assert [(finding["rule"], finding["rows"]) for finding in report["findings"]] == [("conflict", [9, 10])]
    assert all(f"row {row}" in report["findings"][0]["message"] for row in (9, 10))


@pytest.mark.thorough
def test_a_corrected_month_is_a_correction_and_not_an_overlap(site):
    plant = site("vm0039-central-plant")
    before = plant.compute()
    plant.write("May, corrected.csv", "Meter #,From,To,kWh\nE1,May 9 2024,Jun 8 2024,3400\n")
    after = plant.compute()
    assert found(after, severity="block") == []
    assert 0 < reduction_t(before) - reduction_t(after) < 0.037  # 37 kWh more, at under 1 kg each


def test_peak_periods_are_added_unless_there_is_a_total():
    content = "Year,Month,On-Peak kWh,Off-Peak kWh,{}\n2024,February,1,2,4\n"
    table = clean(content.format("Cost"))
    assert (column(table, "quantity"), column(table, "end")) == ([3], ["2024-02-29"])
    assert column(clean(content.format("Total kWh")), "quantity") == [4]
    only_problem(read(content.format("Critical Peak kWh")), "unread_column")


def test_exported_rows_are_left_out():
    rows = "".join(f"2024-05-20,0{hour}:00,2,{flow}\n" for flow in ("Consumption", "Generation") for hour in range(3))
    assert column(clean(f"Date,Time,kWh,Flow Direction\n{rows}"), "quantity") == [6]
