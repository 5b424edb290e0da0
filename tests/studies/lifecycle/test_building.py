from statistics import linear_regression

import pytest
from pytest import approx

from studies.lifecycle.equipment import milling_gal_per_sy, propane_gal_per_sy
from tests.studies.lifecycle.studies import LANE_MILE_SY, alternative, summed

pytestmark = pytest.mark.usefixtures("no_forecast")
KG_PER_SHORT_TON = 907.18474


def gal_per_sy(one, fuel):
    return summed(one, stage="construction", item=fuel) / LANE_MILE_SY


def test_table_3_9():
    assert gal_per_sy(alternative("CIR"), "diesel") == approx(0.03646)


@pytest.mark.parametrize(("process", "gj"), [("resurfacing", 95.95), ("remixing", 242.56), ("repaving", 250.65)])
def test_table_3_6_within_5_percent(process, gj):
    assert alternative(f"HIR {process}")["stages"]["construction"]["energy_mj"] == approx(gj * 1000, rel=0.05)


def test_the_propane_model_is_the_fit_of_table_3_7():
    hardness = [5.5, 5.5, 6.5, 6.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.5]
    slope, intercept = linear_regression(hardness, [0.47, 0.56, 0.58, 0.86, 0.13, 0.12, 0.17, 0.19, 0.14, 0.16])
    for mohs in (3.5, 6.5):
        assert propane_gal_per_sy(mohs) == approx(intercept + slope * mohs, abs=0.002)  # the data are rounded


@pytest.mark.parametrize(
    ("road", "expected", "held"),
    [
        ("mohs_hardness = 5", 0.4323, False),
        ('state = "Illinois"', 0.15045, False),
        ("mohs_hardness = 2", 0.15045, True),
    ],
)
def test_propane_by_hardness(road, expected, held):
    one = alternative("HIR remixing", road=road)
    assert gal_per_sy(one, "propane") == approx(expected)
    assert any("outside the model's range" in warning for warning in one["warnings"]) == held


def test_the_milling_model_replaces_mill_and_crusher():
    rest_of_train = 0.03646 - 0.01966 - 0.00488
    assert milling_gal_per_sy(12.5, 10) == approx(0.03145)
    assert gal_per_sy(alternative("CIR", "teeth_per_100_tons = 10"), "diesel") == approx(0.03145 + rest_of_train)
    narrow = alternative("CIR", "teeth_per_100_tons = 0\nmilling_width_ft = 4")  # unheld, the fuel would be negative
    assert gal_per_sy(narrow, "diesel") == approx(-0.0343 + 0.0039 * 12 + 0.0017 * 3 + rest_of_train)


def test_a_study_s_own_train():
    one = alternative(own='equipment = [{ name = "Paver", gal_per_hour = 4, speed_ft_min = 22, passes = 2 }]')
    assert summed(one, stage="construction") == approx(32)  # a mile at 22 ft/min takes four hours


def test_figure_6_13_s_aggregate():
    one = alternative(own="overlay_in = 1\nmix = { natural_aggregate_pct = 0 }")
    assert summed(one, stage="materials", item="crushed_rock") / KG_PER_SHORT_TON == approx(379.7, abs=0.05)


def test_rap_brings_binder_and_mass_is_kept():
    one = alternative(own="mix = { rap_pct = 30, rap_binder_pct = 4, asphalt_pct = 6 }")
    kg = {item: summed(one, stage="materials", item=item) for item in ("bitumen", "crushed_rock", "gravel", "rap")}
    mix_kg = 5280 * 1.5 * 28.316846592 * 2.5 * 0.97
    assert sum(kg.values()) == approx(mix_kg)
    assert kg["bitumen"] + 0.04 * kg["rap"] == approx(0.06 * mix_kg)
    assert kg["rap"] / (mix_kg - kg["bitumen"]) == approx(0.3)


def test_hauling_and_the_plant():
    one = alternative(own="overlay_in = 1", rest="[haul]\nplant_mi = 25")
    tons = 399.66
    assert summed(one, stage="materials", activity="Hot mix to the site") == approx(25 * tons, rel=1e-4)
    # EPA's truck, and the making of its diesel: 0.1875 and 0.0306 kg a ton-mile.
    hauled_kg = summed(one, "gwp_kg", stage="materials", activity="Hot mix to the site")
    assert hauled_kg == approx(25 * tons * 0.2181, rel=1e-3)
    assert summed(one, stage="materials", item="natural_gas") == approx(262.71 * tons, rel=1e-4)
    # A cubic metre holds 38.228 MJ, and takes 41.83 from the ground.
    gas_mj = summed(one, "energy_mj", stage="materials", item="natural_gas")
    assert gas_mj == approx(262.71 * tons * 41.83 / 38.228, rel=1e-4)


def test_cut_off_charges_only_the_waste():
    assert alternative(rest="[end_of_life]\nrecycled_pct = 100")["stages"]["end_of_life"]["gwp_kg"] == 0
    one = alternative(
        own="overlay_in = 1\nlife_years = 9", top="analysis_years = 9", rest="[end_of_life]\nrecycled_pct = 60"
    )
    assert summed(one, stage="end_of_life", item="landfill") / KG_PER_SHORT_TON == approx(0.4 * 399.66, rel=1e-4)
    assert one["indicators"]["gwp_kg"]["not_assessed"] == ["landfill"]


@pytest.mark.parametrize("rap_pct", [0, 30])
def test_substitution_charges_new_binder_for_the_share_not_recycled(rap_pct):
    own = f"overlay_in = 1\nlife_years = 9\nmix = {{ rap_pct = {rap_pct} }}"
    one = alternative(
        own=own, top="analysis_years = 9", rest='[end_of_life]\nrecycled_pct = 80\nallocation = "substitution"'
    )
    assert summed(one, item="bitumen") / KG_PER_SHORT_TON == approx(0.2 * 0.05 * 399.66, rel=1e-4)
