"""format-2.zip is the made-up project of format-1.zip, closed once more under edition 2. Never make it again.

It adds a new key, a typed job with unreconciled tonnes and cement, a corrected cell, an undone withdrawal, a truck
factor of 5.1 kg a mile with the reason for its rise, a held SEAM month, a document, a sample and a query.
"""

import zipfile
from pathlib import Path

import pytest

from pavetrace import api
from tests.pavetrace.audit.paper import command
from tests.pavetrace.audit.support import close, reduction_kg
from tests.support import Site

RISE_T = (2 * 40 * 2 * 1.1 + 170) * (10.2 - 5.1) / 1000
# 1,000 t of materials bear out the mix, and 12 t of cement were delivered.
NEW_JOB_T = (1000 * 94.1 / 1.02 - 25_000 * 0.48 - 12_000 * 0.83 - (40 * 2 * 1.1 + 70) * 5.1 - 3 * 550.3) / 1000


@pytest.fixture
def stored(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("format-2.zip")) as archive:
        archive.extractall(tmp_path)
    return tmp_path


def test_it_opens_traces_and_verifies(stored):
    first, _, third = api.statements(stored)
    credit, traced = third["credits"][-1], api.trace(stored, "EX-VM0039-2024-000205")

    assert (credit["period_t"], credit["adjustment_t"]) == pytest.approx((NEW_JOB_T, RISE_T))
    assert reduction_kg(traced["lines"]) == pytest.approx(1000)
    assert "unreconciled" in {line["source"] for line in traced["lines"]}
    assert [each["name"] for each in traced["evidence"]] == ["november/manifests.csv"]
    assert [each["status"] for each in command("query", "list", stored)["queries"]] == ["open"]
    assert api.verify(stored, [first["public_key"], third["public_key"]])["problems"] == []


@pytest.mark.thorough
def test_its_decisions_stay_in_force_at_the_next_close(stored):
    api.public_key(stored, new=True)
    before, after = api.statements(stored)[-1], close(Site(stored), "2024-12", leave_held=True).data

    assert after["adjustments"] == after["rises"] == []
    assert [each["net_t"] for each in after["credits"]] == [each["net_t"] for each in before["credits"]]
