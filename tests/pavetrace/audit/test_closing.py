import json
from math import floor

import pytest

from assets.inputs import Inputs
from ledger.decisions import withdraw
from ledger.runs import last_run
from ledger.statements.books import open_books
from ledger.statements.keys import signing_key
from ledger.statements.seals import hash_files
from ledger.trace.serial import trace_serial
from pavetrace.audit.close import check_closable
from schemas.errors import Refusal
from tests.pavetrace.audit.support import SCALE, causes, close, copy_of, creditable_through, reduction_kg, sign_again
from tests.support import CASES, TODAY

KG_PER_MAP_MILE = 2 * 1.1 * 10.2  # there and back, with VM0039's discount factor and truck factor


def expected(case):
    return json.loads((CASES / case / "expected.json").read_text())


def test_jobs_that_straddle_the_closing_month_earn_for_the_months_closed(may):
    (credit,) = may.first.data["credits"]
    net_t = creditable_through(expected("vm0039-central-plant"), "2024-05") * SCALE
    assert credit["net_t"] == pytest.approx(net_t, abs=1e-3)
    assert (credit["first_serial"], credit["tonnes"]) == ("CCP-VM0039-2024-000001", floor(net_t))
    assert (may.first.data["from"], may.first.data["closed_by"]) == ("2024-04", "operator")


@pytest.mark.parametrize(
    ("through", "cause"),
    [("2024-05", "already closed"), ("2023-01", "already closed"), ("2026-06", "not over"), ("2024-13", "YYYY-MM")],
)
def test_a_month_must_be_over_and_open(may, through, cause):
    with pytest.raises(Refusal, match=cause):
        check_closable(may.store, through, TODAY)


def test_closing_leaves_the_last_run_up_to_date(may):
    assert Inputs.of(may.store, TODAY).described()["fingerprint"] == last_run(may.store).inputs["fingerprint"]


def test_a_closed_period_keeps_an_older_egrid_edition(may, tmp_path):
    store = copy_of(may, tmp_path).store
    sign_again(store, "S001", signing_key(store), lambda data: data.update(egrid_year=2020))
    assert Inputs.of(store, TODAY).egrid_years == {"2024-05-31": 2020}


def test_stale_results_are_not_closed(may, tmp_path):
    site = copy_of(may, tmp_path).settings(top='gwp = "AR4"')
    with pytest.raises(Refusal, match="changed since its last run"):
        close(site, "2024-06", run=False)


def test_a_correction_leaves_the_old_statement_and_its_tonnes_as_they_were(history):
    store = history.site.store
    assert hash_files(store.root / "statements" / "S001") == history.hashes
    assert trace_serial(store, "CCP-VM0039-2024-000001") == history.traced
    assert history.second.data["previous_sha256"] == history.hashes["statement.json"]


def test_a_correction_is_the_only_adjustment_though_every_row_moved(history):
    (adjustment,) = history.second.data["adjustments"]
    change_t = -38 * (9.8 - 6.8) * SCALE * KG_PER_MAP_MILE / 1000
    assert (adjustment["credit_unit"], adjustment["reason"]) == ("J1", "late_data")
    assert adjustment["change_t"] == pytest.approx(change_t)
    assert causes(adjustment) == {("superseded", "manifests.csv", 2), ("corrected", "manifests.csv", 3)}
    (credit,) = history.second.data["credits"]
    net_t = creditable_through(expected("vm0039-central-plant"), "2024-06") * SCALE + change_t
    assert credit["net_t"] == pytest.approx(net_t, abs=1e-3)
    assert credit["numbered_before"] + credit["tonnes"] == floor(net_t)


@pytest.mark.thorough
def test_late_and_withdrawn_rows_and_job_details_are_named(may, tmp_path):
    site = copy_of(may, tmp_path).edit("jobs.csv", 3, emulsion_residue_pct="70")
    site.save("late.csv", [site.rows("equipment_logs.csv")[0] | {"equipment_id": "PAV-2"}])
    withdraw(site.store, "equipment_logs.csv", 4, "Logged against the wrong job", "operator")
    batch = {"produced": "0.1", "bitumen": "0.003", "cement": "0.001", "rap": "0.095", "water": "0.001"}
    site.save("batch.csv", [site.rows("production.csv")[0] | batch | {"batch": "last"}])
    statement = close(site, "2024-06", leave_held=True)
    named = {each["credit_unit"] == "J1": causes(each) for each in statement.data["adjustments"]}
    reshared = ("added", "batch.csv", 2)  # a row of J1, which changes the other job's share of the bills
    assert named[True] == {reshared, ("added", "late.csv", 2), ("withdrawn", "equipment_logs.csv", 4)}
    assert named[False] == {reshared, ("superseded", "jobs.csv", 3), ("corrected", "jobs.csv", 3)}
    assert len(statement.data["decisions"]) == 1


@pytest.mark.thorough
def test_a_changed_setting_is_named(may, tmp_path):
    statement = close(copy_of(may, tmp_path).settings(replace={"0.42": "0.52"}), "2024-06").data
    assert {adjustment["reason"] for adjustment in statement["adjustments"]} == {"recalculated"}
    assert statement["changed_settings"] == ["pavetrace.toml"]
    kwh_through_may = (3558 + 3363 * 23 / 31) * SCALE
    assert statement["credits"][0]["adjustment_t"] == pytest.approx(-kwh_through_may * 0.1 / 1000)


@pytest.mark.thorough
def test_a_held_job_stops_closing_until_it_is_left_for_later(held, tmp_path):
    project, first = copy_of(held, tmp_path), held.first.data
    assert "manifests.csv:14" in held.refusal and "--leave-held" in held.refusal
    assert first["statement"] == "S001"
    assert [unit["credit_unit"] for unit in first["left_held"]] == ["J2"]
    assert first["credits"][0]["tonnes"] == floor(creditable_through(expected("vm0039-held-job"), "2024-06"))
    second = close(project.edit("manifests.csv", 14, distance="14.8"), "2024-07").data
    assert [(each["credit_unit"], each["reason"]) for each in second["adjustments"]] == [("J2", "released")]
    whole_t = floor(creditable_through(expected("vm0039-central-plant"), "2024-07"))
    assert first["credits"][0]["tonnes"] + second["credits"][0]["tonnes"] == whole_t


@pytest.mark.thorough
def test_a_credited_job_that_is_now_held_is_taken_back(may, tmp_path):
    site = copy_of(may, tmp_path).edit("manifests.csv", 10, distance="see driver")
    statement = close(site, "2024-06", leave_held=True).data
    (adjustment,) = statement["adjustments"]
    (credited,) = (lot for lot in may.first.allocation["lots"] if lot["credit_unit"] == "J1")
    assert (adjustment["reason"], adjustment["change_t"]) == ("held", pytest.approx(-credited["reduction_kg"] / 1000))
    assert ("finding", "manifests.csv", 10) in causes(adjustment)
    assert statement["credits"][0]["net_t"] == pytest.approx(
        creditable_through(last_run(site.store).results, "2024-06")
    )
    assert (statement["credits"][0]["tonnes"], statement["credits"][0]["first_serial"]) == (0, None)


@pytest.mark.thorough
def test_a_finding_after_the_period_does_not_stop_it(site):
    project = site("seam-metered").edit("production.csv", 8, mix_temp="")
    assert close(project, "2024-06").data["open_findings"] == []
    with pytest.raises(Refusal, match="blocking finding"):
        close(project, "2024-07", run=False)


@pytest.mark.thorough
def test_a_job_over_new_year_makes_good_its_december_deficit(site):
    project = site("vm0039-central-plant")
    for file in ("production.csv", "manifests.csv", "equipment_logs.csv", "utility_bills.csv"):
        text = (project.folder / "inbox" / file).read_text()
        project.write(
            file, text.replace("2024-04", "2023-12").replace("2024-05", "2024-01").replace("2024-06", "2024-02")
        )
    project.run()
    with pytest.raises(Refusal, match="nothing to close"):
        close(project, "2023-11", run=False)
    december, new_year = close(project, "2024-02", run=False).data["credits"]
    deficit_t = 3558 * 22 / 30 * 0.42 / 1000
    assert (december["tonnes"], december["carried_t"]) == (0, pytest.approx(-deficit_t))
    assert new_year["tonnes"] == floor(new_year["net_t"] - deficit_t)
    traced = trace_serial(project.store, new_year["last_serial"])
    assert reduction_kg(traced["lines"]) == pytest.approx(1000)
    assert "2023-12" in {line["month"] for line in traced["lines"]}


@pytest.mark.thorough
def test_a_job_that_fails_in_june_earns_nothing_for_may(may, tmp_path):
    run = copy_of(may, tmp_path).edit("manifests.csv", 10, distance="100").run()
    assert [unit["eligible"] for unit in run.results["units"] if unit["credit_unit"] == "J1"] == [False]
    (other,) = (lot for lot in may.first.allocation["lots"] if lot["credit_unit"] != "J1")
    with open_books(run, "2024-05", None) as books:
        assert books.credits[0]["net_t"] == pytest.approx(other["reduction_kg"] / 1000)
