"""Which route prices what, the checks on stack tests, periods, and lineage. All records are made up."""

import json
import re
from math import exp, prod

import pytest
from pytest import approx
from typer.testing import CliRunner

from ledger.database import fetch
from pavetrace.cli import app
from reports.inventory.files import open_inventory
from reports.inventory.report import write_inventory_reports

GJ_PER_MMBTU, TONS_PER_TONNE = 1.05505585, 1.10231131
SETTINGS = """
[inventory]
currency = "EUR"
truck_payload_t = 20
truck_km_per_litre = 2
fuel_prices.natural_gas = { value = 1.2, per = "therm" }
limit_preset = "italy"
limits = [
    { pollutant = "NOx", value = 100, reference_o2_pct = 17, plant = "Tested" },
    { pollutant = "co", value = 20, unit = "lb/h" },
]
plants.Chosen = { dryer_factors = "ap42_1995", burner_fuels = ["natural_gas"], silo_share = 0.25 }
plants.Mixed = { hot_mix_temp_f = 300 }

[[factors]]
name = "fuel.natural_gas.co2"
value = 5
unit = "kg/therm"
source = "Made-up gas analysis"
plant = "Bills"
"""


@pytest.fixture(scope="module")
def plants(inventory_of):
    return inventory_of(
        "Dual Chosen Tested Unbilled Bills Odd Mixed Straddled Wrong Years",
        batch_plants="Oil",
        settings=SETTINGS,
        production="""date,plant,mix,produced,unit,mix_temp,temp_unit,volatility_pct
            2024-06-10,Odd,hma,1000,short_ton,315,C,
            2023-06-10,Odd,hma,1000,short_ton,315,F,0.2
            2022-06-10,Odd,hma,1000,short_ton,,,
            2024-06-10,Oil,hma,1000,t,315,F,
            2024-06-10,Dual,hma,1000,t,315,F,
            2024-06-10,Chosen,hma,1000,short_ton,315,F,
            2024-06-10,Unbilled,hma,1000,t,315,F,
            2022-06-10,Tested,hma,1000,t,315,F,
            2024-06-10,Tested,hma,1000,t,315,F,
            2025-06-10,Tested,wma,1000,t,,,
            2024-06-10,Mixed,hma,1000,short_ton,320,F,
            2024-06-11,Mixed,wma,1000,short_ton,260,F,
            2024-06-10,Straddled,hma,1000,short_ton,315,F,
            2024-07-10,Straddled,wma,1000,short_ton,265,F,
            2024-06-10,Wrong,hma,1000,short_ton,315,F,
            2024-07-10,Wrong,wma,1000,short_ton,265,F,
            2023-06-10,Years,hma,1000,short_ton,315,F,
            2023-07-10,Years,hma,2000,short_ton,315,F,
            2024-06-10,Years,hma,4000,short_ton,315,F,""",
        utility_bills="""plant,energy,start,end,quantity,unit
            Oil,recycled_oil,2024-05-20,2024-05-20,2000,gal
            Dual,natural_gas,2024-06-01,2024-06-30,207,MMBtu
            Dual,fuel_oil,2024-06-03,2024-06-03,500,gal
            Chosen,natural_gas,2024-06-01,2024-06-30,250,MMBtu
            Chosen,diesel,2024-06-03,2024-06-03,500,gal
            Tested,natural_gas,2024-06-01,2024-06-30,280,MMBtu
            Bills,natural_gas,2023-12-22,2024-01-20,3000,therm
            Mixed,natural_gas,2024-06-01,2024-06-30,450,MMBtu
            Straddled,natural_gas,2024-05-21,2024-06-20,250,MMBtu
            Straddled,natural_gas,2024-06-21,2024-07-20,200,MMBtu
            Wrong,natural_gas,2024-06-01,2024-06-30,200,MMBtu
            Wrong,natural_gas,2024-07-01,2024-07-31,250,MMBtu""",
        stack_tests="""date,plant,mix,pollutant,tonnes_per_hour,kg_per_hour,mg_per_nm3,nm3_per_hour,o2_pct,run
            2024-06-10,Tested,hma,nox,200,,150,36000,13,1
            2024-06-10,Tested,hma,nox,200,,90,144000,18,2
            2023-06-10,Tested,hma,nox,200,,50,40000,,1
            2024-06-10,Tested,hma,co,200,10,,,,1
            2024-06-10,Tested,hma,sox,200,9000000,,,,1
            2024-06-10,Tested,hma,co2,200,1,,,,1""",
    )


@pytest.mark.thorough
def test_oil_is_priced_by_ap42_and_its_pm_is_not_invented(plants):
    assert plants.kg("Oil", "dryer", "nox") == approx(84)
    assert plants.one("emissions", plant="Oil", source="dryer", pollutant="sox")["ratings"] == ["E"]
    assert plants.kg("Oil", "dryer", "co2") == approx(2000 * 10.21)
    assert not plants.rows("emissions", plant="Oil", source="dryer", pollutant="pm")
    assert plants.rows("notes", plant="Oil", topic="oil_pm")


def test_two_fuels_share_the_production_by_heat(plants):
    assert plants.kg("Dual", "dryer", "nox") == approx(207 * GJ_PER_MMBTU * 0.074 + 1000 * 0.25 * 0.038)


def test_a_plants_settings(plants):
    assert plants.kg("Chosen", "dryer", "co") == approx(1000 / TONS_PER_TONNE * 0.028)
    assert plants.kg("Chosen", "dryer", "pm") == approx(250 * GJ_PER_MMBTU * 0.00078)
    assert plants.kg("Chosen", "dryer", "co2") == approx(250 * GJ_PER_MMBTU * 56.1)
    assert plants.kg("Chosen", "silo_filling", "toc") == approx(4.301 / 4, rel=2e-4)


def test_production_with_no_bills_is_estimated_and_says_so(plants):
    assert plants.kg("Unbilled", "dryer", "co") == approx(28)
    assert plants.kg("Unbilled", "dryer", "co2") == approx(1000 * TONS_PER_TONNE * 0.249 * GJ_PER_MMBTU * 56.1)
    assert {note["topic"] for note in plants.rows("notes", plant="Unbilled")} >= {"no_fuel", "fuel_assumed"}


def test_bills_alone_are_spread_by_day_and_take_a_sites_factor(plants):
    assert [plants.kg("Bills", "dryer", "co2", year) for year in (2023, 2024)] == approx([5000, 10_000])
    assert plants.kg("Bills", "dryer", "co2e") == approx(10_000 + 200 * GJ_PER_MMBTU * (0.001 * 28 + 0.0001 * 265))
    assert plants.kg("Bills", "dryer", "co") == approx(200 * GJ_PER_MMBTU * 0.029)


def test_a_stack_test_comes_first(plants):
    mean_of_2024 = (150 * 36_000 + 90 * 144_000) / 200 / 2 / 1000
    nox = [plants.kg("Tested", "dryer", "nox", year) for year in (2022, 2024, 2025)]
    assert nox == approx([10, mean_of_2024, mean_of_2024])
    assert plants.kg("Tested", "dryer", "co2") == approx(280 * GJ_PER_MMBTU * 56.1)


def test_an_impossible_test_is_set_aside(plants):
    assert plants.flagged("air_stack_rate") == {(6, "warn")}
    assert plants.kg("Tested", "dryer", "sox") == approx(280 * GJ_PER_MMBTU * 0.00067)


def test_limits_are_judged_at_their_oxygen(plants):
    assert {row["row"]: (row["value"], row["outcome"]) for row in plants.data["limits"]} == {
        2: (approx(150 * 3.9 / 7.9), "within"),
        3: (approx(90 * 3.9 / 2.9), "above"),
        4: (50, "no_oxygen"),
        5: (approx(22.046, abs=0.001), "above"),
    }
    assert plants.flagged("air_permit_limit") == {(3, "warn"), (4, "warn"), (5, "warn")}


def test_method_19_checks_the_meter(plants):
    dscfm = 36_000 * 35.314667 * 293.15 / 273.15 / 60
    check = plants.one("heat_checks", run="1")
    assert check["mmbtu_per_hour"] == approx(60 * dscfm * (20.9 - 13) / 20.9 / 8710)
    assert check["meter_mmbtu_per_short_ton"] == approx(0.280 / TONS_PER_TONNE)
    assert plants.flagged("air_heat_input") == {(3, "warn")}


def test_odd_temperatures_and_volatilities(plants):
    at_325_f = 0.0172 * 0.5 * exp(0.0251 * 785 - 20.43) * 453.59237
    assert [plants.kg("Odd", "load_out", "toc", year) for year in (2022, 2023, 2024)] == approx([at_325_f, 0, at_325_f])
    assert plants.kg("Odd", "load_out", "pm", 2023) == approx(0.000181 * 453_592.37 / 1000)
    assert plants.flagged("air_temperature") == {(2, "warn")}


def test_the_route_to_a_warm_mix_saving(plants):
    found = {row["plant"]: (row["route"], row["saved_mmbtu"]) for row in plants.data["warm_mix"]}
    assert found == {
        "Mixed": ("temperature", approx(40 * 1.1)),
        "Straddled": ("metered", approx(50)),
        "Wrong": ("metered", approx(-50)),
        "Tested": ("none", None),
    }
    (finding,) = plants.rows("findings", rule="air_warm_mix_saving")
    assert "Wrong" in finding["message"]
    assert plants.one("warm_mix", plant="Wrong")["break_even_haul_km"] is None


def test_own_price_and_truck(plants):
    saved = plants.one("warm_mix", plant="Straddled")
    assert saved["cost_saved"] == approx(500 * 1.2)
    kg_per_truck = 0.05 * TONS_PER_TONNE * GJ_PER_MMBTU * 56.1 * 20
    assert saved["break_even_haul_km"] == approx(kg_per_truck / (38 * 0.0741 / 2))


def test_rolling_totals_drop_the_thirteenth_month(plants):
    series = {"plant": "Years", "source": "load_out", "pollutant": "toc"}
    rolling = {row["month"]: row["rolling_12_months_kg"] / 1.468 for row in plants.rows("months", **series)}
    assert len(rolling) == 13
    assert [rolling[month] for month in ("2023-06", "2024-05", "2024-06")] == approx([1, 3, 6], rel=4e-4)
    assert plants.one("rolling", **series)["kg"] == approx(6 * 1.468, rel=4e-4)


def test_every_line_follows_from_its_row_and_cited_factors(plants):
    with open_inventory(plants.run) as db:
        factors = {row["key"]: row for row in fetch(db, "from factors")}
        lines, savings = fetch(db, "from lines"), fetch(db, "from savings")
        derived = {row["key"] for row in fetch(db, "from factor_inputs")}
    assert lines and savings
    for line in lines + savings:
        chain = [factors[key.lstrip("/")]["value"] ** (-1 if "/" in key else 1) for key in line["factors"].split()]
        assert line["kg"] == approx(line["quantity"] * line["multiplier"] * prod(chain))
        assert line["file"] and line["sha256"] and line["row"] > 1 and line["equation"]
        for key in f"{line['factors']} {line['inputs'] or ''}".replace("/", "").split():
            assert factors[key]["citation"] and (factors[key]["source"] != "records" or key in derived)
    totals = (row["kg"] for row in plants.data["emissions"] if row["pollutant"] != "co2e")
    assert sum(totals) == approx(sum(line["kg"] for line in lines))


def test_the_report(plants, tmp_path):
    page = write_inventory_reports(plants.run, tmp_path)[0].read_text()
    assert "Above a permit limit: 2 stack test results." in page
    assert page.count("<svg") == 3
    all_toc = (1.468 + 4.301) * 3 / 907.185  # the plant Years, in 2023
    assert f"All sources TOC {all_toc:.3}" in " ".join(re.sub("<[^>]*>", " ", page).split())
    for words in (
        "By temperature",
        "Not estimated",
        "Rated C",
        "12 months to 2024-06",
        "naphthalene",
        "Fuel cost, EUR",
    ):
        assert words in page


def test_the_command(plants, monkeypatch):
    monkeypatch.setattr("pipelines.embedded.run_project", lambda *_: plants.run)

    def printed(*options):
        result = CliRunner().invoke(app, ["inventory", str(plants.site.folder), *options])
        assert result.exit_code == 0, result.output
        return result.stdout

    assert json.loads(printed("--json"))["emissions"] == plants.data["emissions"]
    assert "Oil Dryer NOx 2024 0.0926 0.0840 0.0926 2024-06" in " ".join(printed().split())
    assert "Years Load-out TOC 2023-07 0.0032 0.0029 0.0049" in " ".join(printed("--year=2023", "--monthly").split())
    assert "Nothing is on record for 1990." in printed("--year", "1990")
