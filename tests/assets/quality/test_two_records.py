"""Of two records the less generous counts, and what rests on one is named. Each figure is worked out here by hand."""

import pytest
from pytest import approx

from tests.assets.quality.honest import own_readings, own_yard, seam_tickets
from tests.assets.quality.paperwork import together
from tests.assets.quality.projects import (
    BILLS,
    COUNT,
    PRODUCTION,
    TICKETS,
    bill,
    central,
    heated,
    hot_meters,
    in_place,
    metered,
    mixed,
    times,
)

CEMENT, BITUMEN = 0.83, 0.48  # t CO2e for each t: VM0039 section 8.1.1
PATCHING, ROADWAY = 0.1209 / 1.02, 0.0941 / 1.02  # for each t of foamed mix in 2024: Table 4 over theta
J1_T = 823.7 + 725.8 + 616.4


def counted(paper, item, received, closing):
    return paper.write("counts", f"{COUNT} P1,{item},2024-05-01,2024-06-30,0,{received},{closing},t")


def on_deliveries(share):
    """Diesel by the load on both sides: 8 L for each tonne of the baseline years, and a share of that in 2024."""
    paper = metered().drop(BILLS).plant("A1", stack="combined")
    for day, tonnes in (("2021-06-01", 74759), ("2022-06-01", 77399), ("2023-06-01", 82514)):
        paper.add(BILLS, plant="A1", energy="diesel", start=day, end=day, quantity=str(8 * tonnes), unit="L")
    return paper.add(BILLS, (BILLS, 2), start="2024-06-01", end="2024-06-01", quantity=f"{share * 8 * 9851:.1f}")


def with_hot_meter():
    return hot_meters(bill(mixed(), "electricity", "2024-05-01", "2024-06-30", "9000", "kWh", "E2"), "E2")


PAPERS = {
    "central": central(),
    "tonnes over": central().edit(PRODUCTION, 2, 3, 4, **times(1.019, "produced")),
    "tickets short": central().edit(TICKETS, 2, 6, 10, **times(0.99, "net")),
    "noise that cancels": central().edit(TICKETS, 2, net="815.7").edit(TICKETS, 10, net="624.4"),
    "rejected": central()
    .edit(TICKETS, 2, net="801.7", trips="37")
    .add(TICKETS, (TICKETS, 2), ticket="R", net="22", trips="1", void="Rejected"),
    "cement over": central().edit(TICKETS, 4, net="18.24"),
    "cement over, and counted": counted(central().edit(TICKETS, 4, net="18.24"), "cement", 54.2, 10),
    "cement early": central().edit(TICKETS, 4, net="14.40").edit(TICKETS, 12, net="0"),
    "readings over": own_readings().edit("readings", 4, reading="17021"),
    "june's bill late": central().edit(BILLS, 3, end="2024-05-31", quantity="2495.13"),
    "yard": own_yard(),
    "mixed": mixed(),
    "hot meter": with_hot_meter(),
    "in place": in_place().edit(PRODUCTION, 2, rap=""),
    "heated": heated(),
    "seam tonnes over": heated().edit(PRODUCTION, 2, 3, 4, **times(1.019, "produced")),
    "seam tickets short": seam_tickets(heated()).edit(TICKETS, **times(0.99, "net")),
    "aggregate over": heated().edit(PRODUCTION, **times(1.01, "aggregate")),
    "aggregate over, and blank": heated()
    .edit(PRODUCTION, **times(1.01, "aggregate"))
    .edit(PRODUCTION, 2, aggregate=""),
    "metered": metered(),
    "unweighed hot mix": metered().edit(PRODUCTION, 11, aggregate="", bitumen=""),
    "more unweighed hot mix": metered().edit(PRODUCTION, 11, aggregate="", bitumen="", produced="3400"),
    "half delivered": on_deliveries(0.5),
    "nearly all delivered": on_deliveries(0.9),
    "declared tank": on_deliveries(0.9).plant("A1", tank_capacity_l={"diesel": 1000}),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    return dict(zip(PAPERS, together(tmp_path_factory.mktemp("two"), list(PAPERS.values()))[0], strict=True))


def change_t(outcomes, name, base="central"):
    return outcomes[name].creditable_t - outcomes[base].creditable_t


def at_stake_t(outcome, fact):
    return sum(each["at_stake_t"] for each in outcome.facts if each["fact"] == fact)


@pytest.mark.parametrize(
    ("name", "expected_t"),
    [
        ("tickets short", -0.01 * J1_T * PATCHING),
        ("noise that cancels", 0),
        ("rejected", -22 * PATCHING),
        ("cement over", -10 * CEMENT),
        ("cement over, and counted", 0),
        ("cement early", 0),
        ("readings over", -100 * 0.42 / 1000),
    ],
)
def test_the_difference_is_deducted_and_nothing_is_held(outcomes, name, expected_t):
    assert (change_t(outcomes, name), outcomes[name].held) == (approx(expected_t, abs=0.002), set())


def test_tonnes_beyond_their_materials_earn_nothing(outcomes):
    assert change_t(outcomes, "tonnes over") == approx(0, abs=0.01)
    assert change_t(outcomes, "seam tonnes over", "heated") == approx(0, abs=0.05)
    assert -0.15 < change_t(outcomes, "seam tickets short", "heated") / outcomes["heated"].creditable_t < -0.01


def test_a_blank_earns_no_more_than_the_weighed_rows(outcomes):
    assert change_t(outcomes, "aggregate over, and blank", "aggregate over") == approx(0, abs=0.01)
    assert change_t(outcomes, "aggregate over", "heated") < -1


def test_a_surplus_is_a_question_with_its_tonnes(outcomes):
    (finding,) = outcomes["cement over"].findings
    assert (finding["rule"], finding["at_stake_t"]) == ("stock_surplus", approx(10 * CEMENT, abs=0.002))
    assert "count" in [answer["id"] for answer in finding["answers"]]
    assert at_stake_t(outcomes["cement over, and counted"], "stock_count") == approx(10 * CEMENT)


def test_a_late_bill_holds_only_its_month(outcomes):
    late = outcomes["june's bill late"]
    assert {hold["held_from"] for finding in late.findings for hold in finding["holds"]} == {"2024-06-01"}
    may_share = (823.7 + 725.8 + 872.6 + 869.6) / (J1_T + 872.6 + 869.6 + 510.8)
    assert late.creditable_t / outcomes["central"].creditable_t == approx(may_share, abs=0.03)


def test_deliveries_show_no_saving_until_a_tank_is_known(outcomes):
    assert change_t(outcomes, "half delivered", "nearly all delivered") == approx(0, abs=0.001)
    gain_t = change_t(outcomes, "declared tank", "nearly all delivered")
    assert gain_t > 0
    assert at_stake_t(outcomes["declared tank"], "fuel_saved") >= gain_t - 0.001


def test_a_meter_of_the_hot_mix_plant_is_not_charged(outcomes):
    assert change_t(outcomes, "hot meter", "mixed") == approx(0, abs=1e-6)


def test_what_rests_on_one_record_is_named_with_its_tonnes(outcomes):
    facts = outcomes["central"].facts
    (patching,) = (fact for fact in facts if fact["fact"] == "project_type")
    assert (patching["row"], patching["at_stake_t"]) == (2, approx(J1_T * (PATCHING - ROADWAY)))
    (logged,) = (fact for fact in facts if fact["value"] == "logged")
    assert logged["at_stake_t"] == approx((40 + 40 + 24) * 14.8 * (2 * 1.1 - 1) * 10.2 / 1000)
    assert at_stake_t(outcomes["central"], "emulsion_residue") == approx((27.05 + 21.74 + 12.77) * 0.37 * BITUMEN)
    assert at_stake_t(outcomes["central"], "tonnes_produced") == 0
    assert at_stake_t(outcomes["in place"], "tonnes_produced") == approx(2400.7 * ROADWAY)
    assert at_stake_t(outcomes["yard"], "own_yard") > 0


def test_a_gain_from_unweighed_hot_mix_is_within_its_tonnes_at_stake(outcomes):
    gain_t = change_t(outcomes, "more unweighed hot mix", "unweighed hot mix")
    assert 5 < gain_t <= at_stake_t(outcomes["more unweighed hot mix"], "hot_mix_tonnes")
    assert at_stake_t(outcomes["metered"], "hot_mix_tonnes") == 0
