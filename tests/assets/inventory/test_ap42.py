"""AP-42's whole table, annual limits and the CAERS export. Records are made up; factors are as AP-42 prints them."""

import json
import re
from io import BytesIO
from math import exp

import pytest
from openpyxl import load_workbook
from pytest import approx
from typer.testing import CliRunner

from assets.inventory.settings import site_of
from pavetrace.cli import app
from reports.inventory.caers import caers_workbook
from reports.inventory.report import write_inventory_reports
from schemas.errors import Refusal
from schemas.project import parse_project

KG_PER_LB = 0.45359237
SETTINGS = """
[inventory]
dryer_factors = "ap42"
greenhouse_factors = "epa"
plants.Gas = { control = "fabric_filter", drum_flow = "counterflow", heater_fuels = ["diesel"], silo_share = 0.5 }
plants.Scrubbed = { control = "wet_scrubber" }
plants.Filter = { pm_tests = "filterable" }
plants.Old = { dryer_factors = "eea" }
limits = [
    { plant = "Gas", pollutant = "CO", value = 6, unit = "short_ton/yr", source = "Made-up permit" },
    { plant = "Gas", pollutant = "single_hap", value = 10, unit = "short_ton/yr" },
    { plant = "Gas", pollutant = "Benzene", value = 45, unit = "lb/yr" },
    { plant = "Gas", pollutant = "benzine", value = 45, unit = "lb/yr" },
    { plant = "Old", pollutant = "hap", value = 25, unit = "short_ton/yr" },
    { plant = "Rising", pollutant = "production", value = 10000, unit = "short_ton/yr" },
    { plant = "New", pollutant = "production", value = 10000, unit = "short_ton/yr" },
    { plant = "Steady", pollutant = "production", value = 10000, unit = "short_ton/yr" },
]
"""


@pytest.fixture(scope="module")
def plants(inventory_of):
    return inventory_of(
        "Gas Dual Scrubbed Filter Old Rising Steady New Cool Idle",
        batch_plants="Oil",
        settings=SETTINGS,
        production="""date,plant,mix,produced,unit,mix_temp,temp_unit
            2024-06-10,Gas,hma,100000,short_ton,,
            2024-06-10,Dual,hma,1000,short_ton,,
            2024-06-10,Oil,hma,1000,short_ton,,
            2024-06-10,Scrubbed,hma,1000,short_ton,,
            2024-06-10,Filter,hma,1000,short_ton,,
            2024-06-10,Old,hma,1000,short_ton,,
            2024-06-10,Cool,wma,1000,short_ton,275,F
            2024-03-10,Rising,hma,1000,short_ton,,
            2024-06-10,Rising,hma,5000,short_ton,,
            2024-01-10,New,hma,4000,short_ton,,
            2024-12-10,New,hma,3500,short_ton,,
            2023-06-10,Steady,hma,12000,short_ton,,
            2024-06-10,Steady,hma,6000,short_ton,,""",
        utility_bills="""plant,meter,energy,start,end,quantity,unit
            Gas,,natural_gas,2024-06-01,2024-06-30,25000,MMBtu
            Gas,,diesel,2024-06-03,2024-06-03,5000,gal
            Dual,Burner,natural_gas,2024-06-01,2024-06-30,207,MMBtu
            Dual,Hot oil heater,natural_gas,2024-06-01,2024-06-30,100,MMBtu
            Dual,,recycled_oil,2024-06-03,2024-06-03,500,gal
            Dual,,gasoline,2024-06-03,2024-06-03,500,gal
            Oil,,fuel_oil,2024-06-03,2024-06-03,2000,gal
            Scrubbed,,fuel_oil,2024-06-03,2024-06-03,2000,gal
            Idle,,natural_gas,2024-06-01,2024-06-30,10,MMBtu""",
        stack_tests="""date,plant,mix,pollutant,tonnes_per_hour,kg_per_hour
            2024-06-10,Dual,hma,nox,200,4
            2024-06-10,Filter,hma,pm,200,1""",
    )


def pounds(plants, plant, source, pollutant):
    return plants.kg(plant, source, pollutant) / KG_PER_LB


def process(plants, plant, scc, code):
    return plants.one("processes", plant=plant, scc=scc, pollutant_code=code)


def topics(plants, plant):
    return {note["topic"] for note in plants.rows("notes", plant=plant)}


@pytest.mark.parametrize(
    ("code", "lb_per_ton", "rating"),
    [("CO", 0.13, "B"), ("NOX", 0.026, "D"), ("PM10-PRI", 0.023, "C"), ("PM-FIL", 0.014, "A"), ("50000", 0.0031, "A")],
)
def test_a_gas_drum_behind_a_baghouse(plants, code, lb_per_ton, rating):
    row = process(plants, "Gas", "30500257", code)
    assert (row["kg"] / KG_PER_LB, row["rating"]) == (approx(100_000 * lb_per_ton), rating)
    assert (row["throughput"], row["table_factor"]) == (approx(100_000), lb_per_ton)


@pytest.mark.parametrize(("plant", "tons", "lb_per_ton"), [("Gas", 100_000, 0.0054), ("Oil", 1000, 0.0077)])
def test_the_hazardous_total_is_the_sum_of_its_parts(plants, plant, tons, lb_per_ton):
    parts = plants.rows("processes", plant=plant, source="dryer", part_of="hap")
    total_kg = plants.kg(plant, "dryer", "hap")
    assert total_kg == approx(sum(row["kg"] for row in parts) + plants.kg(plant, "dryer", "lead"))
    assert total_kg / KG_PER_LB == approx(tons * lb_per_ton, rel=0.02)


def test_what_overlaps_or_has_left_the_list_is_not_in_the_total(plants):
    for code in ("18540299", "136677093", "78933"):  # chromium VI, all dioxins, MEK
        assert process(plants, "Dual", "30500261", code)["part_of"] is None
    assert process(plants, "Dual", "30500261", "7647010")["part_of"] == "hap"  # HCl is given only as uncontrolled


def test_oil_fired_pm_needs_no_test(plants):
    assert [pounds(plants, "Oil", "dryer", name) for name in ("pm", "pm10", "sox")] == approx([42, 27, 88])
    assert "control_assumed" in topics(plants, "Oil") and "oil_pm" not in topics(plants, "Oil")


def test_a_scrubber_takes_no_other_control_s_dust(plants):
    assert pounds(plants, "Scrubbed", "dryer", "pm") == approx(45)
    assert not plants.rows("emissions", plant="Scrubbed", pollutant="pm10")
    assert "control_stand_in" in topics(plants, "Scrubbed")


def test_two_fuels_split_by_heat_and_a_test_comes_first(plants):
    # 207 MMBtu of gas and 69 of oil. The heater's gas and the gasoline dry nothing.
    assert pounds(plants, "Dual", "dryer", "sox") == approx(750 * 0.0034 + 250 * 0.058)
    tested = process(plants, "Dual", "30500261", "NOX")
    assert (tested["kg"], tested["methods"]) == (approx(250 * 0.90718474 * 0.02), ["stack_test"])
    assert plants.kg("Dual", "heater", "co2") == approx(100 * 53.06, rel=1e-3)
    assert topics(plants, "Dual") >= {"two_fuels", "heater_fuel"}


def test_a_filterable_test_leaves_the_total_to_the_table(plants):
    assert plants.kg("Filter", "dryer", "pm_filterable") == approx(907.18474 / 200)
    assert pounds(plants, "Filter", "dryer", "pm") == approx(33)


def test_the_heater_the_silo_and_the_yard(plants):
    assert pounds(plants, "Gas", "heater", "co") == approx(5000 * 0.0012)
    assert process(plants, "Gas", "30500208", "91203")["kg"] / KG_PER_LB == approx(5000 * 1.7e-5)
    assert pounds(plants, "Gas", "silo_filling", "nmvoc") == approx(50_000 * 0.012)
    assert pounds(plants, "Gas", "yard", "co") == approx(35)
    assert pounds(plants, "Cool", "load_out", "nmvoc") == approx(3.9 * exp(0.0251 * -50))
    assert {row["plant"] for row in plants.data["compounds"]} == {"Old"}


def test_bills_alone_give_only_greenhouse_gases(plants):
    assert {row["pollutant"] for row in plants.rows("emissions", plant="Idle")} == {"co2", "ch4", "n2o", "co2e"}
    assert "gas_no_production" in topics(plants, "Idle")


def test_twelve_months_against_the_permit(plants):
    found = {(row["plant"], row["pollutant"]): row for row in plants.data["rolling_limits"]}
    assert {key: row["outcome"] for key, row in found.items()} == {
        ("Gas", "co"): "above",
        ("Gas", "single_hap"): "within",
        ("Gas", "benzene"): "near",
        ("Gas", "benzine"): "not_estimated",
        ("Old", "hap"): "not_estimated",
        ("Rising", "production"): "near",  # at 60%, but three more months like these would pass it
        ("New", "production"): "within",  # its January leaves the total as its next month joins
        ("Steady", "production"): "within",  # also at 60%, and falling
    }
    largest = found["Gas", "single_hap"]
    formaldehyde_lb = 100_000 * (0.0031 + 8.4e-5 / 2 + 3.7e-6 + 9.7e-7) + 5000 * 3.5e-6
    assert (largest["largest"], largest["rolling_12_months"]) == ("formaldehyde", approx(formaldehyde_lb / 2000))
    assert (found["Steady", "production"]["highest"], found["Steady", "production"]["share"]) == approx((12_000, 0.6))
    messages = [finding["message"] for finding in plants.rows("findings", rule="air_rolling_limit", severity="warn")]
    assert len(messages) == 5
    assert any("come to 60% of it, and at the pace" in message for message in messages)


def test_the_caers_columns(plants):
    book = load_workbook(BytesIO(caers_workbook(plants.run, "Gas", 2024)))
    assert "has not been tried against the service" in book["Read me"]["A2"].value
    periods, emissions = book["Reporting Period"], book["Emissions"]
    assert (periods["L1"].value, emissions["H1"].value) == ("Throughput Value", "Total Emissions")
    throughputs = {f"{row[2]}-Annual": row[11] for row in periods.iter_rows(min_row=2, values_only=True)}
    assert sorted(throughputs.values()) == approx([5000, 50_000, 100_000, 100_000, 100_000])
    rows = list(emissions.iter_rows(min_row=2, values_only=True))
    for row in rows:  # as CAERS checks it: throughput x factor
        assert row[7] * 2000 == approx(throughputs[row[2]] * row[10], rel=1e-4)
    assert len({(row[2], row[4]) for row in rows}) == len(rows)
    tons = {row[4]: row[7] for row in rows if row[2] == "DRYER-30500257-Annual"}
    assert tons["Carbon Monoxide"] == approx(6.5)
    assert "PM Primary (Filt + Cond)" not in tons


@pytest.mark.parametrize(
    ("plant", "year", "message"),
    [(None, None, "--plant"), ("Old", None, "no report by AP-42"), ("Gas", 2020, "2024"), ("Idle", None, "Upload")],
)
def test_an_export_of_nothing_is_refused(plants, plant, year, message):
    with pytest.raises(Refusal, match=message):
        caers_workbook(plants.run, plant, year)


def test_the_report_and_the_command(plants, tmp_path, monkeypatch):
    page, table = (path.read_text(encoding="utf-8") for path in write_inventory_reports(plants.run, tmp_path))
    words = " ".join(re.sub("<[^>]*>", " ", page).split())
    assert "SCC 30500257 100,000 short tons CO CO 6.5 5.9 0.13 AP-42 B" in words
    assert "are above 1 permit limit" in words
    assert "year,2024,Gas,,dryer,formaldehyde,hap,140.6" in table
    monkeypatch.setattr("pipelines.embedded.run_project", lambda *_: plants.run)
    command = ["inventory", str(plants.site.folder), "--plant", "Gas", "--caers", str(tmp_path / "caers.xlsx")]
    assert "Rising Production 6,000.000 10,000.000" in " ".join(CliRunner().invoke(app, command).stdout.split())
    assert load_workbook(tmp_path / "caers.xlsx")["Emissions"].max_row > 100
    assert json.loads(CliRunner().invoke(app, [*command, "--json"]).stdout)["processes"]


def test_the_first_edition_never_reads_the_table(plants):
    project = parse_project(plants.site.store.project_file.read_bytes())
    assert [site_of(project, "Gas", edition)["uses_table"] for edition in (1, 2)] == [False, True]
