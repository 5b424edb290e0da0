from math import log

import pytest
from pytest import approx

from tests.studies.lifecycle.studies import alternative, compared, summed

TEN_YEARS = {"own": "life_years = 10", "top": "analysis_years = 10"}
CARS = "aadt = 2000\ntrucks_pct = 0\ngrowth_pct = 0\nspeed_mph = 60"
VEHICLE_MILES = 1000 * 365 * 10
CAR_KJ_AT_60 = 33753 / 60 + 0.67 * 60 + 2175.7 - 16.931 * 60 + (0.000281 * 60 + 0.2186) * 3600


def test_roughness_for_cars():
    one = alternative(**TEN_YEARS, traffic=CARS)
    mean_excess_iri = (170 - 60) / 2
    expected_mj = VEHICLE_MILES * mean_excess_iri * (0.67 + 0.000281 * 3600) / 1000
    assert summed(one, "energy_mj", activity="Roughness") == approx(expected_mj)
    # Eq. 3.2 and 3.3. A gallon of 131.88 MJ gives 8.812 kg burnt, and 1.682 kg in the making.
    rise = (0.000588 * 60 + 0.00351) * mean_excess_iri / 63.36
    expected_kg = VEHICLE_MILES * rise * CAR_KJ_AT_60 / 1000 * (8.812 + 1.682) / 131.88
    assert summed(one, "gwp_kg", activity="Roughness") == approx(expected_kg, rel=1e-3)


def test_roughness_for_growing_truck_traffic():
    one = alternative(**TEN_YEARS, traffic="aadt = 2000\ntrucks_pct = 100\ngrowth_pct = 4\nspeed_mph = 50")
    kj_per_iri = 0.35 * (0.768 + 0.3125) + 0.4 * (0.918 + 0.3325) + 0.25 * (1.4 + 0.34)
    rate = log(1.04)
    integral = 11 * (1.04**10 * (10 * rate - 1) + 1) / rate**2  # of 11 t x 1.04^t over ten years
    assert summed(one, activity="Roughness") == approx(365 * integral * kj_per_iri, rel=1e-3)


@pytest.mark.parametrize(
    ("rest", "mean_change_mm"),
    [
        ("", -0.055 * (11 * log(11) - 10) / 10),
        ("[texture.dense_graded]\nfineness_modulus = 5\nnmas_mm = 12.5\ndays_above_30c = 40", 0.0478933 * 5),
    ],
)
def test_texture(rest, mean_change_mm):
    one = alternative(**TEN_YEARS, traffic=CARS, rest=rest)
    expected_mj = VEHICLE_MILES * mean_change_mm * (0.02 - 0.00025 * 25) * CAR_KJ_AT_60 / 1000
    assert summed(one, activity="Texture") == approx(expected_mj, rel=1e-3)


def test_a_queue():
    rest = "[work_zone]\nspeed_mph = 60\nqueue_mi = 2\nqueue_speed_mph = 10"
    one = alternative(own="life_years = 10\nclosure_hours = 12", top="analysis_years = 10", traffic=CARS, rest=rest)
    car_kj_at_10 = 3375.3 + 0.67 * 60 + 2175.7 - 169.31 + (0.000281 * 60 + 0.2186) * 100
    assert one["stages"]["work_zone"]["energy_mj"] == approx(2 * (car_kj_at_10 - CAR_KJ_AT_60))  # 1,000 cars
    assert one["delay_vehicle_hours"] == approx(1000 * (2 / 10 - 2 / 60))


@pytest.mark.parametrize(("prorate", "mean_excess_iri", "share"), [("true", 55, 0.5), ("false", 27.5, 1)])
def test_half_a_maintenance_life(prorate, mean_excess_iri, share):
    rest = f"[maintenance]\nlife_years = 20\nprorate = {prorate}"
    one = alternative(own="life_years = 10", top="analysis_years = 20", traffic=CARS, rest=rest)
    expected_mj = VEHICLE_MILES * (55 + mean_excess_iri) * (0.67 + 0.000281 * 3600) / 1000
    assert summed(one, activity="Roughness") == approx(expected_mj)
    assert summed(one, stage="maintenance", item="bitumen") == approx(
        share * summed(one, stage="materials", item="bitumen")
    )


@pytest.mark.parametrize(
    ("case", "changed"),
    [
        ("Double the traffic", {"traffic": "aadt = 4000"}),
        ("60% recycled at the end", {"rest": "[end_of_life]\nrecycled_pct = 60"}),
        ("Allocation by substitution", {"rest": '[end_of_life]\nallocation = "substitution"'}),
        ("Over 27 years", {"top": "analysis_years = 27"}),
        (
            "Half the haul distances",
            {"rest": "[haul]\nplant_mi = 15\naggregate_mi = 10\nbitumen_mi = 30\nemulsion_mi = 50\nlandfill_mi = 5"},
        ),
    ],
)
def test_a_sensitivity_case_is_the_study_with_that_change(case, changed):
    base = compared()
    (varied,) = (entry["alternatives"][0]["gwp_kg"] for entry in base["sensitivity"] if entry["case"] == case)
    assert varied == approx(alternative(**changed)["gwp_kg"])
    assert varied != approx(base["alternatives"][0]["gwp_kg"])
