"""Expected values are worked here from the protocol's printed factors, at AR4."""

import shutil

import pytest
from pytest import approx

from tests.assets.methods.lines import kg
from tests.assets.methods.worked_examples import example_site
from tests.support import CASES, creditable_t, found, held, reduction_t

GAS_BURNED = 1.891 + 0.000037 * 25 + 0.000033 * 298
DIESEL_BURNED = 2.73 + 0.000133 * 25 + 0.0004 * 298
STOCK = "plant,item,start,end,opening,received,closing,unit\n"


@pytest.fixture
def metered(site):
    return example_site(site, "seam.md", "metered")


def test_without_a_bitumen_factor_the_month_is_held_and_the_message_says_what_to_add(metered):
    results = metered.settings(replace={"bitumen_production.co2e": "material.lime"}).compute()

    (finding,) = found(results, "missing_factor", "block")
    assert 'name = "bitumen_production.co2e"' in finding["message"]
    assert not finding["waivable"]
    assert held(results) == {"A1 2024-01"}
    assert creditable_t(results) <= 0


def test_bitumen_by_the_litre_and_gas_by_energy_are_converted(metered):
    metered.settings(replace={".co2e": ".co2", "480": "0.4", "kg/t": "kg/L"})
    run = metered.edit("utility_bills.csv", 3, quantity=266.665, unit="GJ").priced()

    assert kg(run)["P4"] == approx(36000 / 0.98 * 0.4)
    assert kg(run, where="item = 'natural_gas'")["P15"] == approx(266.665e6 / 38095 * GAS_BURNED)


def test_a_tank_count_replaces_its_deliveries_and_each_fuel_has_its_own_baseline(metered):
    for day, litres in (("2023-05-01", 25000), ("2024-01-10", 600)):
        metered.add("utility_bills.csv", energy="diesel", start=day, end=day, quantity=litres, unit="L")
    run = metered.write("tanks.csv", STOCK + "A1,diesel,2024-01-01,2024-01-31,900,600,1100,L\n").priced()

    diesel = kg(run, "source || ' ' || basis", "item = 'diesel'")
    assert diesel["B11 contingency"] == approx(1000 * 25000 / 50000 * DIESEL_BURNED)
    assert diesel["P15 measured"] == approx(400 * DIESEL_BURNED)
    assert "P15 contingency" not in diesel


@pytest.mark.thorough
def test_a_fuel_that_the_protocol_lacks_needs_both_site_factors(metered):
    metered.add("utility_bills.csv", energy="propane", start="2024-01-01", end="2024-01-31", quantity=100, unit="gal")
    factor = '[[factors]]\nname = "fuel.propane"\nvalue = 1.5\nunit = "kg/L"\nsource = "Made up"\nuncertainty_pct = 5'
    run = metered.settings(end=factor).run()

    assert kg(run, where="item = 'propane'") == approx({"P15": 378.5411784 * 1.5})
    assert "fuel.propane.upstream" in found(run.results, "missing_factor", "block")[0]["message"]


@pytest.mark.parametrize(
    ("count", "bitumen_t", "basis"),
    [("20,30,13", 37, "measured"), (",30,", 50, "contingency"), (",60,", 60, "contingency")],
)
def test_a_stock_count_stands_in_for_blank_bitumen_and_purchases_earn_nothing(metered, count, bitumen_t, basis):
    metered.edit("production.csv", 3, bitumen="", aggregate="")
    run = metered.write("stock.csv", f"{STOCK}A1,bitumen,2024-01-01,2024-01-31,{count},t\n").priced()

    assert kg(run, "basis", "source = 'P4'") == approx({basis: bitumen_t * 480})
    assert kg(run)["P5"] == approx((1000 - 24 - bitumen_t) * 9.98)


def test_a_year_with_no_stack_test_is_interpolated(metered):
    metered.edit("production.csv", 3, date="2025-01-15").edit(
        "utility_bills.csv", 3, start="2025-01-01", end="2025-01-31"
    )
    for pollutant, rate in (("co2", 6), ("ch4", 2.5)):
        test = {"mix": "seam", "pollutant": pollutant, "kg_per_hour": rate, "tonnes_per_hour": 200}
        metered.add("stack_tests.csv", date="2027-06-01", **test)

    stack = kg(metered.priced(), "basis", "item = 'stack' and side = 'project'")

    assert stack == approx({"contingency": 1000 * (4 + 1.5 * 25) / 200})


@pytest.mark.parametrize("rows", [(4,), (2, 3), ()], ids=["project co2", "baseline", "all"])
def test_leaving_out_stack_tests_earns_no_stack_credit(metered, rows):
    run = metered.drop("stack_tests.csv", *rows).priced()

    stack = kg(run, "side", "item = 'stack'")
    assert stack.get("baseline", 0) <= stack.get("project", 0) + 1e-9


def test_estimated_tonnes_count_only_up_to_the_weighed_materials(metered):
    run = metered.edit("production.csv", 3, produced=1015, estimated="yes").priced()

    assert kg(run, "basis", "source = 'B2'") == approx({"contingency": 1000 * 0.05 * 480})


@pytest.mark.thorough
def test_a_kinder_recipe_is_a_deviation_with_its_effect(site):
    project = example_site(site, "seam.md", "heat equation").settings(end="baseline_bitumen_pct = 5.8")

    (deviation,) = project.compute()["deviations"]

    gas_m3 = 5000 * (2.093 * 2 - 0.837 * 142) / (38095 * 0.64)
    assert deviation["effect_t"] * 1000 == approx(5 * (480 - 9.98) + gas_m3 * (GAS_BURNED + 0.200086))


@pytest.mark.thorough
def test_one_project_holds_both_methods_and_each_keeps_its_own_result(site):
    project = site("seam-metered")
    shutil.copytree(CASES / "vm0039-in-place" / "inbox", project.folder / "inbox" / "recycling")

    results = project.compute()

    by_method = {year["method"]: year["creditable_t"] for year in results["years"]}
    assert by_method == approx({"seam": 105.5403794, "vm0039": 624.4002573})  # the two cases' expected months
    assert reduction_t(results) == approx(sum(by_method.values()))
