"""The numbering rule and the allocation, on lots alone."""

from collections import Counter
from math import fsum

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger.statements.allocation import allocate
from ledger.statements.numbering import number_tonnes
from ledger.statements.serials import part_in_tonne


def close_in_turn(statements, edition=2):
    """Each statement is a list of (vintage, unit, kg). Yields its credits and allocation."""
    credits, allocation = [], {"lots": []}
    for number, entered in enumerate(statements, 1):
        lots = [
            {"id": f"S{number}/{index}", "method": "m", "vintage": vintage, "credit_unit": unit, "kind": "period"}
            | {"reduction_kg": float(kg), "baseline_kg": 0.0, "project_kg": -float(kg)}
            for index, (vintage, unit, kg) in enumerate(entered)
        ]
        credits = number_tonnes("T", credits, lots, edition)
        allocation = allocate(credits, allocation["lots"], lots)
        yield credits, allocation


@pytest.mark.parametrize(
    ("statements", "tonnes"),
    [
        ([[(2024, "a", 1700)], [(2024, "b", 1400)]], [[1], [2]]),  # a fraction carries within its year
        ([[(2024, "a", 1700), (2025, "a", 1400)]], [[1, 1]]),  # but not into the next
        ([[(2024, None, -2500), (2025, "a", 1000), (2026, "a", 5000)]], [[0, 0, 3]]),
        ([[(2024, "a", 5000)], [(2024, "a", -2200), (2025, "b", 4000)]], [[5], [0, 1]]),  # numbered, then corrected
        ([[(2024, "a", 5000), (2025, "a", -3000)]], [[2, 0]]),  # a later year's deficit reaches back
        ([[(2024, "a", 5000), (2025, "a", -3000)], [(2026, "a", 4000)]], [[2, 0], [3, 0, 1]]),  # until it is made good
        ([[(2024, "a", 5000)], [(2024, "a", -5000), (2023, "a", 5000)]], [[5], [0, 0]]),  # records moved a year back
        ([[(2024, None, -2000), (2025, "a", 9000)], [(2024, "b", 5000)]], [[0, 7], [3, 2]]),  # and is paid back
        ([[(2024, "a", 100)] * 30], [[3]]),
    ],
)
def test_whole_tonnes(statements, tonnes):
    assert [[credit["tonnes"] for credit in credits] for credits, _ in close_in_turn(statements)] == tonnes


def test_under_the_first_edition_a_deficit_never_reaches_back():
    ((credits, _),) = close_in_turn([[(2024, "a", 5000), (2025, "a", -3000)]], edition=1)
    assert [credit["tonnes"] for credit in credits] == [5, 0]


def test_serials_go_on_from_the_last():
    _, ((credit,), _) = close_in_turn([[(2024, "a", 2500)], [(2024, "a", 3000)]])
    assert (credit["first_serial"], credit["last_serial"]) == ("T-M-2024-000003", "T-M-2024-000005")


def test_units_lie_end_to_end_and_share_a_deduction():
    ((_, allocation),) = close_in_turn([[(2024, "a", 3000), (2024, "b", 9500), (2024, None, -4000)]])
    placed = [(s["role"], s["from_kg"], s["to_kg"], s["part"]) for s in allocation["stretches"]]
    # Eight tonnes take 12,000 kg of gains; a gives a quarter of that, and 500 kg of b is left.
    assert placed == [("gain", 0, 2000, 1), ("gain", 2000, 8000, 9000 / 9500), ("deduction", 0, 8000, 1)]


AMOUNTS = st.one_of(st.integers(-6, 9).map(lambda t: t * 1000), st.floats(-6000, 9000))
LOTS = st.tuples(st.integers(2024, 2027), st.sampled_from(["a", "b", "c", None]), AMOUNTS)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.lists(LOTS, max_size=5), max_size=6))
def test_every_serial_is_a_tonne_and_no_lot_is_used_twice(statements):
    used, serials = Counter(), set()
    for credits, allocation in close_in_turn(statements):
        kg = {lot["id"]: lot["reduction_kg"] for lot in allocation["lots"]}
        for credit in credits:
            own = [stretch for stretch in allocation["stretches"] if stretch["vintage"] == credit["vintage"]]
            for number in range(credit["numbered_before"] + 1, credit["numbered_before"] + credit["tonnes"] + 1):
                parts = [(s["lot"], s["part"] * part_in_tonne(s["from_kg"], s["to_kg"], number)) for s in own]
                assert fsum(kg[lot] * part for lot, part in parts) == pytest.approx(1000, abs=1e-3)
                assert all(part >= 0 for _, part in parts)
                assert (credit["vintage"], number) not in serials
                serials.add((credit["vintage"], number))
                for lot, part in parts:
                    used[lot] += part
        assert all(used[lot["id"]] + lot["left"] == pytest.approx(1) for lot in allocation["lots"])
        if any(credit["tonnes"] for credit in credits):
            assert len(serials) <= fsum(credit["net_t"] for credit in credits) + 1e-6
