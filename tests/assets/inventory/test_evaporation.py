"""CARB's section D-4, in a project with no plants and no settings."""

import csv

import pytest
from pytest import approx

from reports.inventory.report import write_inventory_reports

KG_PER_TON = 907.18474
TABULATED = {
    **{"RC-70": 544, "RC-250": 384, "RC-800": 288, "RC-3000": 160, "MC-70": 463, "MC-250": 315, "MC-800": 241},
    **{"MC-3000": 132, "SC-70": 160, "SC-250": 118, "SC-800": 69, "SC-3000": 32, "RS-1": 40, "RS-2": 40},
    **{"MS-2h": 120, "SS-1": 0, "SS-1h": 0, "CRS-1": 24, "CRS-2": 24, "CMS-2s": 160, "CMS-2": 96, "CMS-2h": 96},
    **{"CSS-1": 0, "CSS-1h": 0, "AR-4000": 0.04, "PG 64-22": 0.04, "AC-20": 0.04, "60/70 pen": 0.04},
}
USAGE = """date,county,agency,job,grade,quantity,unit,length_mi,width_ft,thickness_in,asphalt_pct,\
distillate_pct,product_class,reporter
    1979-06-01,Fresno,,,MC-800,1700,short_ton,,,,,,,
    1979-06-01,Fresno,,,Paving asphalt,266281,short_ton,,,,,,,
    1979-06-01,FRESNO,,,rs 1,779,short_ton,,,,,,,
    1978-06-01,Fresno,,,CRS-2,178,short_ton,,,,,,,
    2024-06-01,Road,,,MC-70,,,0.5,24,4,,,,
    2024-06-01,Faults,,,XY-9,10,t,,,,,,,
    2024-06-01,Faults,,,MC-30,10,t,,,,,,,
    2024-06-01,Faults,,,MC-70,,,0.5,24,,,,,
    2024-06-01,Same job,Refinery,J1,MC-70,100,t,,,,,,,
    2024-09-01,Same job,Paver,j1,MC-70,60,t,,,,,,,
    2024-06-28,Same amount,Refinery,,MC-70,100,t,,,,,,,
    2024-07-02,Same amount,Paver,,mc70,101,t,,,,,,,
    2024-03-01,Roles,Refinery,,MC-70,500,t,,,,,,,supplier
    2024-09-01,Roles,Paver,,MC-70,60,t,,,,,,,contractor
    2024-06-01,Apart,City,A,MC-70,100,t,,,,,,,
    2024-06-01,Apart,County,B,MC-70,70,t,,,,,,,
    2024-06-01,Share,,,CMS-2,,,0.5,24,4,9,,,
    2024-06-01,Gallons,,,MC-800,10000,gal,,,,,,,
    2024-06-01,Own cutback,,,MC-30,10000,gal,,,,,40,,
    2024-06-01,Own emulsion,,,Tack Plus,10,t,,,,,2,emulsion,
    2024-06-01,=1+1<script>,,,RC-70,1,t,,,,,,,
"""


@pytest.fixture(scope="module")
def usage(inventory_of):
    grades = "".join(f"2024-06-01,County of {grade},,,{grade},2000,short_ton,,,,,,,\n" for grade in TABULATED)
    return inventory_of(asphalt_usage=USAGE.rstrip() + "\n" + grades)


def tons(usage, county):
    return usage.kg(county, "evaporation", "tog") / KG_PER_TON


def test_fresnos_four_examples(usage):
    rows = [row for row in usage.data["evaporation"] if row["county"].lower() == "fresno"]
    assert len({row["county"] for row in rows}) == 1
    found = {(row["year"], row["category_code"]): row["tog_kg"] / KG_PER_TON for row in rows}
    printed = {(1979, "46870"): 204.9, (1979, "46896"): 5.3, (1979, "46904"): 15.6, (1978, "46904"): 2.1}
    assert found == approx(printed, abs=0.0501)


def test_the_example_from_geometry(usage):
    assert usage.one("evaporation", county="Road")["asphalt_t"] * 1000 / KG_PER_TON == approx(83.6, abs=0.05)
    assert tons(usage, "Road") == approx(19.4, abs=0.05)
    assert tons(usage, "Share") == approx(1520.64 * 0.09 * 96 / 2000)


def test_every_tabulated_grade(usage):
    assert {grade: tons(usage, f"County of {grade}") for grade in TABULATED} == approx(TABULATED)
    assert usage.one("evaporation", county="County of SC-70")["category_code"] == "46888"


def test_gallons_and_a_products_own_distillate(usage):
    assert tons(usage, "Gallons") == approx(10_000 * 8.16 / 2000 * 241 / 2000)
    assert tons(usage, "Own cutback") == approx(10_000 * 7.80 / 2000 * 0.40 * 0.70)
    assert usage.kg("Own emulsion", "evaporation", "tog") == approx(10_000 * 0.02 * 0.40)


def test_a_row_that_cannot_be_priced_warns_and_is_not_zero(usage):
    assert usage.flagged("air_asphalt_usage") == {(7, "warn"), (8, "warn"), (9, "warn")}
    assert not usage.rows("emissions", county="Faults")


def test_possible_double_counts_warn_and_still_count(usage):
    assert usage.flagged("air_double_count") == {(10, "warn"), (12, "warn"), (14, "warn")}
    assert usage.kg("Same job", "evaporation", "tog") == approx(160_000 * 463 / 2000)
    assert not usage.rows("findings", severity="block")


def test_names_stay_text_in_the_report_and_the_csv(usage, tmp_path):
    page, table = write_inventory_reports(usage.run, tmp_path)
    assert "=1+1&lt;script&gt;" in page.read_text() and "<script>" not in page.read_text()
    rows = [row for row in csv.DictReader(table.read_text().splitlines()) if "1+1" in row["county"]]
    assert {row["county"] for row in rows} == {"'=1+1<script>"}
    assert [row["period_type"] for row in rows] == ["year", "rolling_12_months", "month"]
    assert [float(rows[0][unit]) for unit in ("kg", "tonnes", "short_tons")] == approx([272, 0.272, 272 / KG_PER_TON])
