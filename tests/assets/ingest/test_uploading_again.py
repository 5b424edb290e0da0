"""The worked example in docs/vm0039.md, uploaded more than once. Its two tickets come to 246 miles."""

import json

import pytest
from pytest import approx

from ledger import decisions
from schemas.errors import Refusal
from tests.assets.methods.lines import kg
from tests.assets.methods.worked_examples import example_site
from tests.support import creditable_t, found, held

BILLS = "plant,meter,energy,start,end,quantity,unit,estimated,invoice\n"


@pytest.fixture
def project(site):
    return example_site(site, "vm0039.md", "in place")


def miles(run):
    return kg(run)["to_site"] / 10.2


def counted(run, kind):
    return next(count["counted"] for count in run.results["records"] if count["kind"] == kind)


@pytest.mark.thorough
def test_repeats_count_once_except_equipment_rows_within_a_file(project):
    tickets, logs = project.rows("manifests.csv"), project.rows("equipment_logs.csv")
    project.save("manifests.csv", [*tickets, tickets[0]]).save("again.csv", [tickets[1] | {"job": "r1"}])
    project.save("equipment_logs.csv", [*logs, logs[2]]).save("logs again.csv", [logs[2], logs[2]])
    run = project.run()

    assert miles(run) == approx(246)
    assert counted(run, "equipment_logs") == 4
    assert [(f["file"], f["row"]) for f in found(run.results, "repeated_row", "warn")] == [("manifests.csv", 4)]
    assert not found(run.results, "conflict")


@pytest.mark.thorough
def test_a_conflict_names_both_rows_until_one_is_withdrawn(project):
    project.save("other.csv", [project.rows("manifests.csv")[1] | {"distance": "80"}])
    results = project.compute()

    (conflict,) = found(results, "conflict", "block")
    assert "manifests.csv row 3; other.csv row 2" in conflict["message"]
    assert held(results) == {"R1"}
    with pytest.raises(Refusal, match="cannot be waived"):
        decisions.waive(project.store, conflict["id"], "No reason would do", "tester")
    with pytest.raises(Refusal, match="no record from row 9"):
        decisions.withdraw(project.store, "manifests.csv", 9, "Not there", "tester")

    decisions.withdraw(project.store, "inbox/manifests.csv", 3, "The hauler's log has 80", "tester")
    run = project.run()
    assert miles(run) == approx(256)
    assert not held(run.results)


@pytest.mark.thorough
def test_a_later_upload_corrects_and_withdrawing_it_restores(project):
    project.upload()
    run = project.save("late.csv", [project.rows("manifests.csv")[1] | {"distance": "90"}]).drop("manifests.csv").run()

    assert miles(run) == approx(266)
    (change,) = run.results["changes"]
    assert (change["action"], change["old_file"], change["old_row"]) == ("corrected", "manifests.csv", 3)
    assert [json.loads(change[f"{age}_values"])["distance_mi"] for age in ("old", "new")] == [70, 90]
    assert not found(run.results, "generous_revision")

    decisions.withdraw(project.store, "late.csv", None, "Sent in error", "tester")
    assert miles(project.priced()) == approx(246)


@pytest.mark.thorough
def test_a_new_version_withdraws_rows_within_its_dates_and_next_months_file_does_not(project):
    first, second = project.rows("manifests.csv")
    water = second | {"material": "water", "distance": "5"}
    early, stale = water | {"ticket": "0", "date": "2024-08-20"}, water | {"ticket": "3"}
    project.save("manifests.csv", [early, first, second, stale]).upload()

    run = project.save("manifests.csv", [first, second]).run()
    assert miles(run) == approx(251)
    assert [(change["action"], change["old_row"]) for change in run.results["changes"]] == [("removed", 5)]
    assert found(run.results, "removed_rows", "warn")

    assert miles(project.save("manifests.csv", [water | {"ticket": "4"}]).priced()) == approx(256)


def test_a_correction_that_raises_the_credit_is_held_until_a_reason_is_recorded(project):
    project.edit("production.csv", 2, cement="40", rap="1870").edit("manifests.csv", 3, net="40", trips="2")
    before_t = creditable_t(project.compute())

    results = project.edit("production.csv", 2, cement="20", rap="1890").edit("manifests.csv", 3, net="20").compute()
    findings = found(results, "generous_revision", "block")
    assert all("by 16.6 t" in finding["message"] for finding in findings)
    assert (len(findings), creditable_t(results)) == (2, 0)

    for finding in findings:
        decisions.waive(project.store, finding["id"], "The silo's weigh record shows 20 t", "tester")
    assert creditable_t(project.compute()) == approx(before_t + 20 * 0.83)


@pytest.mark.thorough
def test_a_correction_is_judged_by_its_values_even_if_its_number_or_date_changes(site):
    project = site("seam-metered").upload()

    # A first invoice number, and a day moved within its month, raise nothing.
    project.edit("utility_bills.csv", 5, invoice="7").edit("production.csv", 7, date="2024-06-19")
    assert not found(project.compute(), "generous_revision")

    project.edit("production.csv", 6, batch="B", bitumen="57.98", aggregate="1999.04")
    results = project.compute()
    assert held(results) == {"A1 2024-06"}
    assert (
        "by 9.4 t" in found(results, "generous_revision")[0]["message"]
    )  # 20 t of bitumen at 480 kg, less 20 t of aggregate at 9.98


@pytest.mark.thorough
def test_a_gain_spread_thinly_over_the_months_of_a_bill_needs_a_reason(site):
    project = site("seam-metered")
    before_t = creditable_t(project.compute())

    # 13,572 m3 less is 28 t, a quarter of the credit, but under 5 t in each of the bill's six months.
    results = project.edit("utility_bills.csv", 5, quantity="28000").compute()
    assert found(results, "generous_revision", "block")
    assert creditable_t(results) <= before_t


@pytest.mark.thorough
def test_a_date_mended_into_another_month_needs_no_reason(site):
    project = site("seam-heat-equation")
    before_t = creditable_t(project.compute())
    assert creditable_t(project.edit("production.csv", 4, date="2024-07-01").compute()) == approx(before_t)


@pytest.mark.thorough
def test_a_void_counts_for_nothing_and_a_large_one_needs_a_reason(project):
    void = project.rows("manifests.csv")[1] | {"material": "water", "void": "yes"}
    run = project.add("manifests.csv", **void | {"ticket": "3"}).run()
    assert miles(run) == approx(246)
    assert not found(run.results, "generous_revision")

    results = project.save("more.csv", [void | {"ticket": "4", "trips": "20"}]).compute()
    assert found(results, "generous_revision", "block")
    assert held(results) == {"R1"}


@pytest.mark.thorough
def test_mending_what_could_not_be_read_needs_no_reason(project):
    jobs = (project.folder / "inbox" / "jobs.csv").read_text()
    project.edit("production.csv", 2, produced="see log").edit("manifests.csv", 3, date="soon")
    assert held(project.write("jobs.csv", "some,other\nthing,here\n").compute()) == {"R1"}

    project.edit("production.csv", 2, produced="2000").edit("manifests.csv", 3, date="2024-08-27")
    run = project.write("jobs.csv", jobs).run()
    assert not found(run.results, severity="block")
    assert miles(run) == approx(246)


@pytest.mark.thorough
def test_actual_bills_replace_the_estimate_that_they_cover(site):
    project = site("vm0039-central-plant")
    project.write("utility_bills.csv", BILLS + "P1,E1,electricity,2024-05-01,2024-06-30,9000,kWh,yes,1\n").upload()
    actual = (
        "P1,E1,electricity,2024-05-01,2024-05-31,3000,kWh,,2\nP1,E1,electricity,2024-06-01,2024-06-30,2000,kWh,,3\n"
    )

    run = project.write("actual.csv", BILLS + actual).run()

    assert kg(run, "item")["electricity"] == approx(5000 * 0.42)
    assert [change["action"] for change in run.results["changes"]] == ["estimate_replaced"]
