"""What becomes of a failed rule: one finding for a cause, its holds, and its waiver."""

import csv
import re
from datetime import date
from pathlib import Path
from unittest.mock import patch

import pytest

from assets import quality
from assets.quality.rulebook import all_rules
from ledger.decisions import read_decisions, waive
from ledger.evidence import Attachment, keep_document, record_attachment
from ledger.subjects import Subject
from schemas.errors import Refusal
from tests.assets.quality.paperwork import merged
from tests.assets.quality.projects import BILLS, LOGS, PRODUCTION, TICKETS, central, heated, metered, times, with_factor
from tests.support import creditable_t, found, held


def outcome_of(results, rule):
    return next(row for row in results["rules"] if row["rule"] == rule)


def test_a_waiver_frees_the_job_until_the_data_under_it_changes(tmp_path):
    site = central().edit(PRODUCTION, 2, rap="733").drop(LOGS, job="J2").save(tmp_path)
    results = site.compute()
    (balance,), (equipment,) = found(results, "mass_balance"), found(results, "installation_equipment")
    assert (balance["file"], balance["row"], held(results)) == ("production.csv", 2, {"J1", "J2"})
    assert "823.7 t, but its materials come to 773.37 t" in balance["message"]
    j1 = next(job for job in results["jobs"] if job["job"] == "J1")
    assert f"It holds {round(j1['reduction_t'], 2)} t CO2e" in balance["message"]
    with pytest.raises(Refusal, match="cannot be waived"):
        waive(site.store, equipment["id"], "No logs were kept", "manager")
    waive(site.store, balance["id"], "The belt scale was out", "manager")

    # A new version of the file, on a later day, leaves the row as it was.
    results = site.edit("production.csv", 7, water="5.2").compute(date(2026, 9, 1))
    (same,) = found(results, "mass_balance")
    assert (same["id"], same["severity"], same["waived"]["user"]) == (balance["id"], "warn", "manager")
    assert held(results) == {"J2"}

    results = site.edit("production.csv", 2, rap="700").compute()
    assert (held(results), creditable_t(results)) == ({"J1", "J2"}, 0)


@pytest.mark.thorough
def test_a_document_bears_out_one_waiver_and_not_others_of_the_same_second(tmp_path):
    site = central().edit(PRODUCTION, 2, rap="733").edit(PRODUCTION, 5, rap="780").save(tmp_path)
    with patch("ledger.decisions.now", lambda: "2026-06-15T12:00:00+00:00"):
        for finding in found(site.compute(), "mass_balance", "block"):
            waive(site.store, finding["id"], f"Row {finding['row']}", "manager")
    first, second = read_decisions(site.store)
    sha256 = keep_document(site.store, b"%PDF")
    record_attachment(site.store, Attachment(Subject("decision", "1"), "A waiver", None, "a.pdf", sha256, 1, 1, "qc"))
    named = [fact["value"] for fact in site.compute()["uncorroborated"] if fact["fact"] == "waiver"]
    assert (first.decided_at, named) == (second.decided_at, [second.reason])


@pytest.mark.thorough
def test_a_waiver_of_a_total_lapses_when_the_total_changes(tmp_path):
    site = central().drop(TICKETS, 2).save(tmp_path)
    (before,) = found(site.compute(), "mix_hauled", "block")
    waive(site.store, before["id"], "The customer collected it", "manager")
    (after,) = found(site.drop("manifests.csv", 5).compute(), "mix_hauled", "block")
    assert after["id"] == before["id"]
    assert "waiver has lapsed" in after["message"]


@pytest.mark.thorough
def test_one_cause_is_one_finding(tmp_path):
    paper = central().edit(TICKETS, **times(1000, "net")).edit(BILLS, 3, end="soon")
    results = paper.save(tmp_path).compute()
    blocks = {finding["rule"]: finding["records"] for finding in found(results, severity="block")}
    assert len(found(results, severity="block")) == 2
    assert blocks == {"truck_load": 24, "unreadable_cell": 1}
    # The unreadable bill leaves days uncovered too. That is not reported again, and nor does the rule pass.
    assert outcome_of(results, "electricity_cover")["outcome"] == "not_run"
    assert outcome_of(results, "calibration")["outcome"] == "not_run"
    assert (outcome_of(results, "mass_balance")["outcome"], outcome_of(results, "mass_balance")["examined"]) == (
        "passed",
        6,
    )


@pytest.mark.thorough
def test_a_month_is_overdue_the_day_after_it_falls_due(tmp_path):
    site = heated().save(tmp_path)
    results = site.compute(date(2024, 9, 20))
    assert outcome_of(results, "upload_overdue")["outcome"] == "passed"
    assert results["valid_until"] == "2024-09-20"
    assert outcome_of(results, "loose_tolerance")["outcome"] == "passed"

    (first,) = found(site.compute(date(2024, 9, 21)), "upload_overdue")
    assert (first["severity"], first["plants"], first["first_month"]) == ("warn", ["A1"], "2024-08")
    (later,) = found(site.compute(date(2031, 1, 1)), "upload_overdue")
    assert later == first


@pytest.mark.thorough
def test_settings_move_the_period_and_the_tolerances(tmp_path):
    paper = central().edit(PRODUCTION, 3, rap="640").edit(TICKETS, 6, trips="14")
    paper.settings |= {"crediting_start": date(2024, 5, 21), "crediting_end": date(2024, 6, 30)}
    paper.settings["quality"] = {"block_pct": 8, "truck_capacity_t": 55}
    # The row before the period has no binder, and that holds nothing.
    results = paper.edit(PRODUCTION, 2, bitumen="").save(tmp_path).compute()
    assert {(f["rule"], f["severity"], f["row"]) for f in results["findings"]} == {
        ("crediting_period", "warn", 2),
        ("mass_balance", "warn", 3),
        ("stock_surplus", "warn", 4),
        ("loose_tolerance", "warn", None),
    }


@pytest.mark.thorough
def test_a_period_that_starts_within_a_bill_is_no_fault(tmp_path):
    paper = metered()
    paper.settings["crediting_start"] = date(2024, 6, 1)
    outcome = paper.alone(tmp_path)
    assert (outcome.rules, outcome.creditable_t > 0) == ({}, True)


@pytest.mark.thorough
def test_rows_that_a_new_version_lacks_are_listed(tmp_path):
    site = heated().save(tmp_path)
    assert not found(site.compute(), "removed_rows")
    (finding,) = found(site.drop("production.csv", 3).compute(), "removed_rows")
    assert (finding["severity"], finding["row"]) == ("warn", 3)


def test_the_manual_lists_every_rule_and_every_screen_is_used():
    manual = (Path(__file__).parents[3] / "docs" / "quality.md").read_text()
    assert not [rule.name for rule in all_rules() if not rule.only_warns and f"`{rule.name}`" not in manual]

    folder = Path(quality.__file__).parent
    sql = "".join(path.read_text() for path in folder.parent.rglob("*.sql"))
    asked = set(re.findall(r"\b(low|high)\('([\w.]+)'\)", sql)) - {("high", "truck_load")}
    bands = [
        band for path in folder.parent.rglob("screens.csv") for band in csv.DictReader(path.read_text().splitlines())
    ]
    given = {(end, band["name"]) for band in bands for end in ("low", "high") if band[end]}
    assert asked <= given
    assert {name for _, name in given - asked if not name.startswith(("recipe.", "factor."))} == set()


def test_only_two_rules_depend_on_the_day():
    assert {rule.name for rule in all_rules() if "'as_of'" in rule.sql} == {"future_date", "upload_overdue"}


@pytest.mark.thorough
def test_a_far_factor_and_a_kind_setting_hold_their_own_method(tmp_path):
    paper = merged([central(), heated().plant("A1", baseline_bitumen_pct=6)])
    with_factor(paper, "truck", 1, "kg/mi")  # VM0039 prints 10.2
    results = paper.save(tmp_path).compute()
    holds = {f["rule"]: {hold["method"] for hold in f["holds"]} for f in found(results, severity="block")}
    assert holds == {"site_factor": {"vm0039"}, "unsourced_setting": {"seam"}}


@pytest.mark.thorough
def test_a_factor_that_none_is_published_for_has_a_screen(tmp_path):
    site = metered().save(tmp_path).settings(replace={'"kg/t"': '"kg/kg"'})
    results = site.compute()
    assert ([f["rule"] for f in found(results, severity="block")], creditable_t(results) > 0) == (
        ["site_factor"],
        False,
    )
    assert [row["month"] for row in results["unclosable"]] == [f"2024-{month:02}" for month in range(8, 13)]


@pytest.mark.thorough
def test_a_shut_month_is_not_overdue(tmp_path):
    site = heated().write("shut", "plant,start,end,reason A1,2024-07-29,2024-09-15,Repairs").save(tmp_path)
    results = site.compute(date(2024, 9, 21))
    assert (found(results, "upload_overdue"), results["shut_months"]) == ([], [{"plant": "A1", "month": "2024-08"}])
