"""Where a study meets the crediting method: forecasts, and finished jobs."""

import pytest
from pytest import approx

from schemas.errors import Refusal
from tests.studies.lifecycle.studies import alternative, summed
from tests.support import Site

RECYCLER = '{ name = "Recycler", gal_per_hour = 30, speed_ft_min = 22, vm0039_type = "cold recycler" }'
FOAMED = f"additives_pct = {{ bitumen = 2 }}\nequipment = [{RECYCLER}]"
FOAMED_T = 6 * 4 * 5280 * 130 * 0.45359237 / 1000  # six lane-miles, 4 in deep
# Bitumen; its seven loads from 60 miles, out and back with the map allowance; 24 hours of the recycler.
FOAMED_KG = FOAMED_T * 20 * 0.48 + 7 * 60 * 2 * 1.1 * 10.2 + 24 * 535.9


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("project"), "vm0039-in-place")
    site.settings(end='[vm0039]\nbaseline_discount = 0.1\nbaseline_discount_source = "Made up"')
    site.add("production.csv", date="2024-09-09", job="R1", mix="hma", produced=1000, unit="t", bitumen=50)
    site.edit("production.csv", 4, lime="1")  # lime has no factor, which holds R2
    site.run()
    return site.folder


def test_a_forecast_follows_vm0039():
    credits = alternative("CIR", FOAMED, top="year = 2025")["credits"]
    reduction_t = (FOAMED_T * 94.0 / 1.02 - FOAMED_KG) / 1000
    assert (credits["reduction_t"], credits["credits"]) == (approx(reduction_t), int(reduction_t))


@pytest.mark.thorough
def test_a_forecast_takes_the_project_s_discount(finished):
    credits = alternative("CIR", FOAMED, top="year = 2025", project=finished)["credits"]
    assert credits["reduction_t"] == approx((0.9 * FOAMED_T * 94.0 / 1.02 - FOAMED_KG) / 1000)


@pytest.mark.parametrize(
    ("own", "credits", "why"),
    [
        ("additives_pct = { emulsion = 4, cement = 12 }", 0, "benchmark"),
        ("additives_pct = { emulsion = 4, lime = 1 }", None, "lime"),
        ('equipment = [{ name = "Train", gal_per_hour = 30, speed_ft_min = 22 }]', None, "vm0039_type"),
    ],
)
def test_no_credits_are_promised(own, credits, why):
    forecast = alternative("FDR", own)["credits"]
    assert forecast["credits"] == credits
    assert why in forecast["summary"]


def test_cement_alone_is_not_a_vm0039_mix():
    assert alternative("FDR", "additives_pct = { cement = 4 }")["credits"] is None


@pytest.mark.usefixtures("no_forecast")
@pytest.mark.thorough
def test_a_job_s_records_replace_the_defaults(finished):
    one = alternative("CIR + thin overlay", 'job = "R1"\njob_lane_miles = 4', project=finished)
    assert summed(one, stage="materials", item="bitumen") == approx((60.02 + 56.87 + 50) * 1000 / 4)
    assert summed(one, stage="materials", item="cement") == approx((24.01 + 22.75) * 1000 / 4)
    # The case's expected installation intensity, times its tonnes.
    assert one["stages"]["construction"] == {"gwp_kg": approx(3.0049964 * 4675.4 / 4), "energy_mj": None}
    activities = {line["activity"] for line in one["inventory"] if line["stage"] == "materials"}
    assert not activities & {"Recycling additives", "Hot mix materials"}
    assert any("understated" in warning for warning in one["warnings"])


@pytest.mark.parametrize(
    ("treatment", "job", "message"),
    [("CIR", "R11", 'Did you mean "R1"'), ("FDR", "R2", "is held"), ("mill and fill", "R1", "does not match")],
)
def test_an_unfit_job_is_refused(finished, treatment, job, message):
    with pytest.raises(Refusal, match=message):
        alternative(treatment, f'job = "{job}"\njob_lane_miles = 4', project=finished)
