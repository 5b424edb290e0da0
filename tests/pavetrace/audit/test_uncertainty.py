"""The interval against a Monte Carlo of the ledger's lines, which shares no code with it."""

import numpy as np
import pytest
import tomlkit

from ledger.database import fetch
from ledger.lines import open_ledger
from ledger.statements.books import open_books
from schemas.project import parse_project
from tests.pavetrace.audit.support import with_tables

Z_90 = 1.6448536
DRAWS = 100_000
INSTRUMENTS = [
    {"measures": "mix", "uncertainty_pct": 9},
    {"measures": "mix", "uncertainty_pct": 3, "plant": "A1"},
    {"measures": "natural_gas", "uncertainty_pct": 4},
]


def test_a_factor_on_both_sides_counts_by_their_difference(seam):
    """The case's only stated uncertainty is 25% on 480 kg/t of bitumen. Its baseline is 5.3% bitumen."""
    laid_t, used_t = 1947.3 + 2107.6 + 1970 + 1710.9 + 2115.2, 68.16 + 77.98 + 68.95 + 59.88 + 4.44 + 78.26
    (credit,), (interval,) = (seam.statements[-1].data[name] for name in ("credits", "uncertainty"))
    half_width_t = 0.25 * 0.48 * (laid_t * 0.053 - used_t)
    assert interval["high_t"] - credit["net_t"] == pytest.approx(half_width_t, rel=1e-4)
    assert credit["uncertainty_pct"] == pytest.approx(100 * half_width_t / abs(credit["net_t"]), rel=1e-4)
    assert {"aggregate_production", "mix", "natural_gas"} <= {each["name"] for each in interval["unstated"]}


def test_none_is_invented(may):
    assert [credit["uncertainty_pct"] for credit in may.first.data["credits"]] == [None]


def test_the_interval_is_that_of_a_monte_carlo(seam, tmp_path):
    run = seam.statements[-1].run
    stated = tomlkit.dumps({"instruments": [each | {"source": "Made up"} for each in INSTRUMENTS]})
    project = parse_project(seam.store.project_file.read_bytes() + f"\n{stated}".encode())
    run = with_tables(run, tmp_path, results={"project": project.model_dump(mode="json")})
    with open_books(run, "2024-07", None) as books:
        (interval,) = books.uncertainty
    with open_ledger(run) as db:
        lines = fetch(db, "from lines where method = 'seam' and counts")
        (bitumen,) = (row["key"] for row in fetch(db, "from factors where name = 'bitumen_production'"))
    random = np.random.default_rng(0)
    factor, scale, meter = (random.normal(1, pct / 100 / Z_90, DRAWS) for pct in (25, 3, 4))
    net_t = 0
    for line in lines:
        is_weighed_material = line["source"] in ("P3", "P4", "P5")
        error = meter if line["file"] == "utility_bills.csv" else 1 if is_weighed_material else scale
        error = error * (factor if bitumen in line["factors"] else 1)
        net_t = net_t + error * line["kg_co2e"] / (1000 if line["side"] == "baseline" else -1000)
    tolerance_t = 0.02 * (interval["high_t"] - interval["low_t"])
    assert np.percentile(net_t, [5, 95]) == pytest.approx([interval["low_t"], interval["high_t"]], abs=tolerance_t)
    assert {each["name"] for each in interval["stated"]} == {"bitumen_production", "mix at A1", "natural_gas"}
