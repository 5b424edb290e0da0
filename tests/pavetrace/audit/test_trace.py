import subprocess
import sys
from collections import Counter
from math import prod

import pytest

from ledger.lines import open_ledger
from ledger.runs import last_run
from pavetrace import api
from schemas.errors import Refusal
from tests.pavetrace.audit.support import copy_of, flip_byte, reduction_kg


@pytest.fixture(scope="module")
def tonnes(history):
    (credit,) = history.second.data["credits"]
    count = credit["numbered_before"] + credit["tonnes"]
    return [api.trace(history.site.folder, f"CCP-VM0039-2024-{number:06}") for number in range(1, count + 1)]


def test_every_serial_sums_to_a_tonne_and_every_line_follows_from_its_factors(tonnes):
    for traced in tonnes:
        assert reduction_kg(traced["lines"]) == pytest.approx(1000, abs=1e-6)
        for line in traced["lines"]:
            rate = prod(factor["value"] ** factor["power"] for factor in line["factors"])
            assert line["quantity"] * rate == pytest.approx(line["kg_co2e"])
            assert all(factor["citation"] for factor in line["factors"]) and line["origin"]["row"] >= 2


def test_the_serials_cover_the_credited_lines_exactly_once(history, tonnes):
    def signed(line):
        return line["kg_co2e"] * (1 if line["side"] == "baseline" else -1)

    numbered = Counter()
    for line in (line for traced in tonnes for line in traced["lines"]):
        numbered[line["job"], line["month"], line["source"], line["item"]] += signed(line)
    with open_ledger(last_run(history.site.store)) as db:
        ledger = db.sql(
            "select job, strftime(month, '%Y-%m'), source, item, sum(if(side = 'baseline', kg_co2e, -kg_co2e)) "
            "from lines group by all"
        ).fetchall()
    left_kg = {tuple(key): kg - numbered[tuple(key)] for *key, kg in ledger}
    assert numbered.keys() == left_kg.keys()
    assert sum(left_kg.values()) == pytest.approx(history.second.data["credits"][0]["carried_t"] * 1000)
    # All that is left is one fraction of the last job's lines.
    fractions = {round(left_kg[tuple(key)] / kg, 9) for *key, kg in ledger if kg}
    assert len(fractions - {0}) == 1 and all(0 <= fraction < 0.1 for fraction in fractions)


def test_a_tonne_belongs_to_one_job_unless_it_lies_at_a_boundary(tonnes):
    assert sorted(Counter(len(traced["credit_units"]) for traced in tonnes).items()) == [(1, len(tonnes) - 2), (2, 2)]


def test_a_job_leads_to_its_tonnes_and_lines(history, tonnes):
    traced = api.trace(history.site.folder, job="j1")
    assert traced["tonnes"] == sum("J1" in tonne["credit_units"] for tonne in tonnes)
    (job,) = (job for job in last_run(history.site.store).results["jobs"] if job["job"] == "J1")
    assert reduction_kg(traced["lines"]) == pytest.approx(job["reduction_t"] * 1000)
    assert api.trace(history.site.folder, job=history.job)["origin"]["row"] == 3


def test_a_row_that_moved_leads_to_the_tonnes_that_cite_its_old_place(history, tonnes):
    traced = api.trace(history.site.folder, file="manifests.csv:15")
    (original,) = (each for each in history.first.data["originals"] if each["file"] == "manifests.csv")
    old_place = {"sha256": original["sha256"], "row": 14}.items()
    citing = [[line for line in tonne["lines"] if old_place <= line["origin"].items()] for tonne in tonnes]
    assert traced["tonnes"] == sum(map(bool, citing)) > 0
    assert sum(span["reduction_kg"] for span in traced["serials"]) == pytest.approx(sum(map(reduction_kg, citing)))


def test_a_row_of_the_jobs_file_leads_to_its_jobs_tonnes(history):
    by_row, by_job = api.trace(history.site.folder, file="jobs.csv:2"), api.trace(history.site.folder, job="J1")
    assert by_row["tonnes"] == by_job["tonnes"] > 0


def test_a_factor_from_records_traces_both_ways(seam):
    (deficit,), (credit,) = (statement.data["credits"] for statement in seam.statements)
    assert deficit["tonnes"] == 0 and deficit["carried_t"] < 0
    traced = api.trace(seam.folder, credit["first_serial"].lower())
    assert reduction_kg(traced["lines"]) == pytest.approx(1000)
    assert {(lot["role"], lot["lot"][:4]) for lot in traced["lots"]} >= {("deduction", "S001"), ("gain", "S002")}
    assert ("utility_bills.csv", 2) in {(r["file"], r["row"]) for rows in traced["factor_rows"].values() for r in rows}
    (span,) = api.trace(seam.folder, file="utility_bills.csv:2")["serials"]
    assert (span["via"], span["tonnes"]) == (["factor"], credit["tonnes"])


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"serial": "CCP-VM0039-2024-999999"}, "The latest serials"),
        ({"serial": "CCP-VM0039-2024-000000"}, "No tonne has the serial"),
        ({"serial": "'; drop"}, "No tonne has the serial"),
        ({"job": "J11"}, 'Did you mean "J1"'),
        ({"file": "manifests.csv:900"}, "no record"),
        ({"file": "manifest.csv"}, "manifests.csv"),
        ({"job": "J1", "file": "jobs.csv"}, "one thing"),
    ],
)
def test_what_cannot_be_traced_is_refused(history, asked, cause):
    with pytest.raises(Refusal, match=cause):
        api.trace(history.site.folder, **asked)


def test_changed_entries_are_not_traced(may, tmp_path):
    site = copy_of(may, tmp_path)
    flip_byte(site.store.root / "statements/S001/entries.parquet")
    with pytest.raises(Refusal, match=r"entries\.parquet of statement S001"):
        api.trace(site.folder, "CCP-VM0039-2024-000001")


def test_tracing_loads_no_heavy_library(history):
    script = (
        "import sys, pavetrace.cli, pavetrace.commands.trace_text; from pavetrace.api import trace; d = sys.argv[1]\n"
        "trace(d, 'CCP-VM0039-2024-000001'), trace(d, job='J1'), trace(d, file='manifests.csv:3'); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script, history.site.folder], text=True).split())
    assert "duckdb" in loaded and not loaded & {"pydantic", "pandas", "pyarrow", "numpy", "rich", "jinja2"}
