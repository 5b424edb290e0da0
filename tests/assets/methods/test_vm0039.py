"""Expected values are worked here from the methodology's printed factors."""

from datetime import date

import pytest
from pytest import approx

from assets.methods.vm0039.equipment import appendix_b
from factor_sources.library import Library
from studies.forecast import forecast
from tests.assets.methods.lines import kg
from tests.assets.methods.worked_examples import example_site
from tests.support import found, held

LB = 0.45359237


@pytest.fixture
def in_place(site):
    return example_site(site, "vm0039.md", "in place")


def test_baseline_follows_stratum_year_and_theta():
    planned = {
        "near": ({"project_type": "patching", "haul_distance_mi": 40.0}, 120.9 / 1.02),
        "far": ({"project_type": "patching", "haul_distance_mi": 40.1}, 141.4 / 1.02),
        "first year": ({"project_type": "parking_lot", "date": date(2014, 1, 1), "mix": "emulsion"}, 95.1 / 1.17),
        "dense": ({"date": date(2028, 12, 31), "density_pcf": 140.0}, 93.7 / (0.0025 * 140 / 0.32)),
        "strong": ({"mix": "emulsion", "layer_coefficient": 0.35}, 94.1 / (0.0025 * 140 / 0.35)),
    }
    usual = {"process": "cir", "project_type": "roadway", "date": date(2024, 6, 1), "mix": "fsb", "produced_t": 1000.0}
    rows = [usual | cells | {"job": job} for job, (cells, _) in planned.items()]

    earned_t = {row["job"]: row["reduction_t"] for row in forecast({"jobs": rows, "production": rows})}

    assert earned_t == approx({job: baseline_t for job, (_, baseline_t) in planned.items()})


@pytest.mark.parametrize(
    ("machine", "kg_per_h"),
    [
        (("Rollers", "DYNAPAC", None), 70.1),
        (("roller", "Hamm", None), 46.3),
        (("sweeper", "Schwarz Industries", 120), 117.4),
        (("sweeper", "Schwarz Industries", None), 206.1),
        (("water_truck", None, None), 450.7),
        (("truck", None, None), 226.1),
        (("cold recycler", "Wirtgen", 600), 550.3),
        (("cold recycler", "Wirtgen", None), 535.9),
        (("Air Compressors", "Sullair", None), 57.9),
    ],
)
def test_appendix_b_look_up(machine, kg_per_h):
    assert appendix_b(Library(), *machine).value == kg_per_h


def test_settings_discount_the_baseline_and_drop_return_trips(in_place):
    settings = '[vm0039]\nreturn_trips = false\nbaseline_discount = 0.1\nbaseline_discount_source = "Made up"'
    run = in_place.settings(end=settings).run()

    assert kg(run)["baseline_discount"] == approx(-0.1 * 2000 * 94.1 / 1.02)
    assert kg(run)["to_site"] == approx((2 * 40 * 1.1 + 70) * 10.2)
    (deviation,) = run.results["deviations"]
    assert (deviation["name"], deviation["effect_t"]) == ("vm0039.return_trips", approx(2 * 40 * 1.1 * 10.2 / 1000))
    assert found(run.results, "unsourced_setting", "block")


def test_site_factors_apply_within_their_dates_and_are_listed_as_deviations(in_place):
    factor = '[[factors]]\nname = "{}"\nvalue = {}\nunit = "{}"\nsource = "Made up"\n{}\n'
    factors = (
        factor.format("truck", 1000, "g/km", "valid_from = 2024-08-27")
        + factor.format("material.cement", 1, "kg/t", "valid_to = 2024-08-26")
        + factor.format("equipment.Water Truck", 300, "kg/h", "")
    )
    run = in_place.settings(end=factors).run()

    assert kg(run)["to_site"] == approx(246 * 1.609344)
    assert kg(run, "item", "source = 'materials'")["cement"] == approx(20000 * 0.83)
    effects = {deviation["name"]: deviation["effect_t"] * 1000 for deviation in run.results["deviations"]}
    assert effects == approx({"truck": 246 * (10.2 - 1.609344), "equipment.water_truck": -6 * (300 - 197.9)})


def test_a_material_or_machine_with_no_factor_holds_the_job(in_place):
    in_place.edit("production.csv", 2, lime="10", rap="1880").edit("equipment_logs.csv", 4, type="water trock")
    results = in_place.compute()

    messages = " ".join(finding["message"] for finding in found(results, "missing_factor", "block"))
    assert "material.lime" in messages
    assert 'Did you mean "Water Trucks"' in messages
    assert held(results) == {"R1"}
    assert results["months"][0]["creditable_t"] == 0


def test_grid_electricity_is_the_newest_edition_by_gas(site):
    project = site("vm0039-central-plant").settings(
        replace={'country = "US"': 'country = "US"\negrid_subregion = "srvc"', '"electricity"': '"material.lime"'}
        | {"kg/kWh": "kg/kg"}
    )
    megawatt_hours = (3558 + 3363) / 1000

    by_gas = kg(project.priced(), "gas", "item = 'electricity'")

    expected_lb = {"co2": 593.419, "ch4": 0.045 * 28, "n2o": 0.006 * 265}
    assert by_gas == approx({gas: megawatt_hours * lb * LB for gas, lb in expected_lb.items()})


def test_bills_that_share_a_date_stop_the_day_before_and_leftovers_are_deducted(site):
    bills = (
        "plant,meter,energy,start,end,quantity,unit\n"
        "P1,E1,electricity,2024-05-01,2024-06-01,3100,kWh\n"
        "P1,E1,electricity,2024-06-01,2024-07-11,4000,kWh\n"
    )
    run = site("vm0039-central-plant").write("utility_bills.csv", bills).run()

    assert kg(run, "month(month)", "item = 'electricity'") == approx({5: 3100 * 0.42, 6: 3000 * 0.42, 7: 1000 * 0.42})
    assert kg(run, "month(month)", "job is null") == approx({7: 420})
    assert run.results["months"][-1]["creditable_t"] == approx(-0.42)


@pytest.mark.thorough
def test_production_outside_the_crediting_period_earns_and_costs_nothing(site):
    run = site("vm0039-central-plant").settings(top="crediting_start = 2024-06-01").run()

    assert [month["month"] for month in run.results["months"]] == ["2024-06"]
    assert kg(run, "job", "side = 'baseline'") == approx({"J1": 616.4 * 120.9 / 1.02, "J2": 510.8 * 94.1 / 1.17})
    assert kg(run, "item")["electricity"] == approx(3363 * 8 / 31 * 0.42)


@pytest.mark.thorough
def test_a_surface_course_goes_to_the_footprint_and_not_to_the_credit(in_place):
    in_place.add("production.csv", date="2024-08-28", job="R1", mix="hma", produced=100, unit="t", bitumen=5, sand=95)
    load = {"leg": "to_site", "material": "hma", "net": 100, "unit": "t", "trips": 5, "distance": 20}
    in_place.add("manifests.csv", ticket=3, date="2024-08-28", job="R1", distance_unit="mi", **load)
    results = in_place.compute()

    assert results["jobs"][0]["intensity_kg_per_t"] == approx((40600 + 2509.2 + 4765.32) / 2000)
    (footprint,) = results["footprints"]
    assert footprint["total_t"] * 1000 == approx(5000 * 0.48 + 95000 * 0.005 + 5 * 20 * 2 * 1.1 * 10.2)


def test_hour_counters_add_what_the_logs_leave_out(in_place):
    rows = in_place.rows("equipment_logs.csv")
    in_place.save("equipment_logs.csv", [row | {"equipment_id": f"M{at}"} for at, row in enumerate(rows)])
    counters = (
        "date,equipment_id,lifetime_hours\n"
        "2024-08-26,M2,100\n2024-08-27,M2,108\n2024-08-26,X9,500\n2024-08-27,X9,503\n2024-08-28,X9,2\n"
    )
    in_place.write("counters.csv", counters).settings(end='[equipment.X9]\ntype = "excavator"\njob = "r1"')
    run = in_place.run()

    by_machine = kg(run, "item", "job = 'R1'")
    assert (by_machine["water_truck"], by_machine["excavator"]) == approx((8 * 197.9, (3 + 2) * 132.0))
    assert [(f["file"], f["row"]) for f in found(run.results, "counter_fell", "block")] == [("counters.csv", 6)]
