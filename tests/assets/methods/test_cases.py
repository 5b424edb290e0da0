"""The published-* cases hold VM0039's own survey data and printed results; the others are made up."""

import json

import pytest

from ledger.database import scalar
from ledger.lines import open_ledger
from tests.support import CASES, found, reduction_t

KEYS = {"months": ("method", "month"), "jobs": ("job",), "footprints": ("plant", "job")}


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_case_gives_its_expected_results(site, case):
    expected = json.loads((CASES / case / "expected.json").read_text())
    run = site(case).run()
    results = run.results

    for table, key in KEYS.items():
        got = {tuple(row[name] for name in key): row for row in results[table]}
        for row in expected.get(table, []):
            actual = got.pop(tuple(row[name] for name in key))
            for name, value in row.items():
                seen = {part: actual[name][part] for part in value} if isinstance(value, dict) else actual[name]
                near = value if isinstance(value, str | None) else pytest.approx(value, expected.get("tolerance", 1e-6))
                assert seen == near, (table, row, name)
        assert not got or table == "footprints"
    blocks = [{"file": finding["file"], "row": finding["row"]} for finding in found(results, severity="block")]
    assert blocks == expected.get("blocks", [])
    by_line = "select sum(if(side = 'baseline', 1, -1) * kg_co2e) / 1000 from lines where method != 'footprint'"
    assert (scalar(open_ledger(run), by_line) or 0) == pytest.approx(reduction_t(results), rel=1e-10)
