from pytest import approx

from tests.studies.lifecycle.studies import alternative, summed

TABLE_3_2 = {
    "ozone_depletion": 6.20 * 0.024,
    "smog": 0.000718 * 0.048,
    "acidification": 0.0110 * 0.036,
    "fossil_fuel_depletion": 0.0000579 * 0.121,
    "eutrophication": 0.0463 * 0.072,
    "respiratory_effects": 0.0412 * 0.108,
    "noncarcinogenics": 952 * 0.060,
    "carcinogenics": 19706 * 0.096,
    "ecotoxicity": 0.0000905 * 0.084,
    "gwp_kg": 0.0000413 * 0.349,
}


def bitumen_factor(names):
    return '[[factors]]\nitem = "bitumen"\nper = "t"\nsource = "Made up"\n' + "\n".join(f"{n} = 2" for n in names)


def test_what_has_no_factor_is_not_assessed():
    one = alternative("Fog seal", "life_years = 2", top="analysis_years = 2")
    indicators = one["indicators"]
    # The items: emulsion, hauling, diesel, and the fuels of cars and trucks.
    assert (indicators["energy_mj"]["not_assessed"], indicators["energy_mj"]["coverage"]) == (["emulsion"], 0.8)
    assert indicators["smog"]["not_assessed"] == ["car_gasoline", "emulsion"]
    assert (indicators["ecotoxicity"]["value"], indicators["ecotoxicity"]["coverage"]) == (None, 0)
    assert indicators["single_score"]["value"] is None


def test_a_material_with_no_factor_is_not_zero():
    one = alternative("HIR resurfacing", "additives_pct = { rejuvenator = 0.5 }", rest="[haul]\nemulsion_mi = 0")
    assert one["stages"]["materials"] == {"gwp_kg": None, "energy_mj": None}
    assert "rejuvenator" in one["indicators"]["gwp_kg"]["not_assessed"]


def test_feedstock_and_acidification():
    one = alternative()
    values = {name: indicator["value"] for name, indicator in one["indicators"].items()}
    binder_kg = summed(one, item="bitumen") + 0.65 * summed(one, item="emulsion")
    assert values["energy_with_feedstock_mj"] - values["energy_mj"] == approx(41.0 * binder_kg, rel=1e-3)
    truck_litres = (summed(one, item="hauling") * 0.186 / 10.21 + summed(one, item="truck_diesel") / 145.598) * 3.785412
    acid_kg = (
        (summed(one, item="crushed_rock") + summed(one, item="gravel")) * 2.454e-5
        + summed(one, item="natural_gas") / 38.228 * 0.003088
        + summed(one, item="electricity") * 0.004369
        + summed(one, item="diesel") * 3.785412 * 0.04086
        + truck_litres * 45.51 / 1.238 * 0.0004793
    )
    assert values["acidification"] == approx(acid_kg, rel=1e-4)


def test_materials_take_uslci_s_energy_and_keep_their_warming():
    one = alternative("CIR", "additives_pct = { cement = 1, lime = 1 }")
    kg = summed(one, item="cement")
    assert [summed(one, "energy_mj", item=item) for item in ("cement", "lime")] == approx([5.034 * kg, 7.326 * kg])
    assert [summed(one, "gwp_kg", item=item) for item in ("cement", "lime")] == approx([0.83 * kg, 1.392 * kg])


def test_a_study_s_factor_replaces_only_what_it_names():
    one = alternative(rest=bitumen_factor(["energy_mj"]))
    assert summed(one, "energy_mj", item="bitumen") == approx(0.002 * summed(one, item="bitumen"))
    assert summed(one, "energy_mj", item="emulsion") == approx(0.65 * 0.002 * summed(one, item="emulsion"))
    assert summed(one, "gwp_kg", item="bitumen") == approx(0.48 * summed(one, item="bitumen"))


def test_the_single_score_needs_all_ten_categories():
    nine = [name for name in TABLE_3_2 if name != "ecotoxicity"]
    assert alternative(rest=bitumen_factor(nine))["indicators"]["single_score"]["value"] is None
    indicators = alternative(rest=bitumen_factor(TABLE_3_2))["indicators"]
    expected = sum(indicators[name]["value"] * weight for name, weight in TABLE_3_2.items())
    assert indicators["single_score"]["value"] == approx(expected)
    assert indicators["single_score"]["coverage"] == approx(2 / 11)
