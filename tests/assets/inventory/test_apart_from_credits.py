"""Whatever is wrong with air records or with the inventory, the credit is the same."""

import json

import duckdb
import pytest
from pytest import approx

from reports.inventory.files import read_inventory
from reports.inventory.report import write_inventory_reports
from schemas.errors import Refusal
from schemas.project import parse_project
from tests.support import CASES, creditable_t, found

CASE = "seam-metered"
EXPECTED_T = sum(month["creditable_t"] for month in json.loads((CASES / CASE / "expected.json").read_text())["months"])


def test_faulty_air_records_only_warn(site, tmp_path):
    project = site(CASE)
    project.write(
        "usage.csv",
        "date,county,grade,quantity,unit\n2024-06-01,A,MC-70,1e300,t\n2024-06-01,B,MC-70,lots,t\nsoon,C,MC-70,1,t\n"
        "2024-06-01,D,MC-70,1,t\n2024-06-01,D,MC-70,2,t\n2024-06-01,,MC-70,-1,t\n2024-06-01,E,MC-70,1,ton\n",
    )
    project.write("fumes.csv", "date,site,mix,mg_per_m3\n2024-06-01,A,tar,1\n2024-06-01,A,hma,-1\n")
    project.write(
        "silo.csv",
        "date,plant,operation,pollutant,lb_per_short_ton,mix_temp,temp_unit,volatility_pct\n"
        "2024-06-01,Nowhere,silo_filling,toc,0.01,1e300,F,0\n",
    )
    project.write(
        "nox.csv",
        "date,mix,pollutant,tonnes_per_hour,kg_per_hour,mg_per_nm3,nm3_per_hour,o2_pct\n"
        "2024-06-01,seam,nox,0,1,,,\n2024-06-02,seam,co,200,,1e300,1e300,20.9\n2024-06-03,seam,pm,200,,,,40\n",
    )
    run = project.run()
    assert creditable_t(run.results) == approx(EXPECTED_T, abs=0.001)
    assert not found(run.results, severity="block")
    inventory = read_inventory(run)
    assert inventory["failure"] is None
    assert {finding["file"] for finding in inventory["findings"]} == {"usage.csv", "fumes.csv", "silo.csv", "nox.csv"}
    # This plant's tests sample its mixer alone, so they say nothing of the dryer.
    assert all("stack_test" not in row["methods"] for row in inventory["emissions"])
    assert write_inventory_reports(run, tmp_path)


@pytest.mark.thorough
def test_a_failed_inventory_is_a_warning(site, tmp_path, monkeypatch):
    def overflow(*_):
        raise duckdb.ConversionException("too large")

    monkeypatch.setattr("assets.inventory.stage.write_parquet", overflow)
    run = site(CASE).run()
    assert creditable_t(run.results) == approx(EXPECTED_T, abs=0.001)
    (finding,) = found(run.results, "air_inventory", "warn")
    assert "too large" in finding["message"]
    assert read_inventory(run)["emissions"] == []
    (tmp_path / "inventory.html").write_text("An earlier run's")
    assert write_inventory_reports(run, tmp_path) == list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("plants.P2.silo_share = 0.5", r'inventory.plants.P2 is "P2", which is not under \[plants\]'),
        ('limits = [{pollutant = "nx", value = 1}]', 'Did you mean "nox"'),
        ('limits = [{pollutant = "co", value = 1, unit = "kg/h", reference_o2_pct = 3}]', "only to a limit in mg/Nm3"),
        ('fuel_prices.gas = {value = 1, per = "therm"}', "inventory.fuel_prices.gas"),
    ],
)
def test_bad_settings_are_refused(setting, message):
    with pytest.raises(Refusal, match=message):
        parse_project(f'name = "N"\ncode = "N"\nplants.P1.type = "drum"\n[inventory]\n{setting}'.encode())
