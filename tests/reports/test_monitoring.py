"""Expected figures are those of tests/cases, or are worked out here from the cases' records."""

import json

import pytest

from ledger.decisions import waive
from tests.reports.reading import pages_of, value, with_results
from tests.support import CASES, Site, found, reduction_t


def expected(case):
    return json.loads((CASES / case / "expected.json").read_text())


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    made = {}

    def of(case):
        if case not in made:
            site = Site(tmp_path_factory.mktemp("case"), case)
            run = site.run()
            made[case] = (run, *pages_of(run, site.folder / "out"))
        return made[case]

    return of


@pytest.mark.parametrize("case", ["vm0039-in-place", "vm0039-held-job", "seam-metered"])
def test_months_and_years_are_the_cases(computed, case):
    _, report, _ = computed(case)
    months, shown = expected(case)["months"], report.keyed("By month")
    for month in months:
        assert value(shown[month["month"]]["Creditable"]) == pytest.approx(month["creditable_t"], abs=0.051)
    year = report.keyed("Reductions by calendar year")["2024"]
    assert value(year["Creditable"]) == pytest.approx(sum(month["creditable_t"] for month in months), abs=0.051)


def test_vm0039_follows_the_order_of_verras_report(computed):
    _, report, _ = computed("vm0039-in-place")
    assert [heading.split(maxsplit=1)[1] for heading in report.headings[:9]] == [
        "Project details",
        "Implementation status and deviations",
        "Parameters at validation",
        "Parameters monitored",
        "Monitoring plan",
        "Baseline emissions",
        "Project emissions",
        "Leakage",
        "Reductions by vintage",
    ]
    assert "version 1.0 (2019) is computed; version 1.1 (May 2024) is not" in report.text
    assert "Alberta bitumen" not in report.text


def test_each_jobs_stages_theta_and_additionality(computed):
    _, report, _ = computed("vm0039-in-place")
    stages, tested = report.keyed("Each whole job's intensity"), report.keyed("Performance benchmark")
    for job in expected("vm0039-in-place")["jobs"]:
        row = stages[job["job"]]
        assert value(row["Installation"]) == pytest.approx(job["components_kg_per_t"]["installation"], abs=0.051)
        assert value(row["Total"]) == pytest.approx(job["intensity_kg_per_t"], abs=0.051)
        assert value(row["Benchmark"]) == 94.1
        assert (tested[job["job"]]["Outcome"] == "Additional") == (job["status"] == "creditable")
    assert tested["R3"]["Outcome"] == "Not additional"
    thetas = [row["\N{GREEK SMALL LETTER THETA}"] for row in report.rows("Baseline emissions by job")]
    assert thetas[:3] == ["1.020", f"{0.0025 * 136 / 0.28:.3f}", "1.020"]


def test_parameters_are_cited_and_quantities_stand_once(computed):
    _, report, _ = computed("vm0039-in-place")
    truck = report.keyed("Factors used")["Truck factor (EF_T)"]
    assert (truck["Value"], truck["Source"]) == ("10.2", "Verra VM0039 v1.0 (2019), section 8.1.1")
    cement = report.keyed("Quantities charged")["Material used (W_M), cement"]
    assert value(cement["Total"]) == pytest.approx(1000 * (24.01 + 22.75 + 30.57 + 30.66 + 0.68 + 0.68))


def test_shares_follow_the_basis_of_each_line(computed):
    """Map distances and hours from speed are estimates; emulsion with no residue takes the default."""
    shares = computed("vm0039-in-place")[1].keyed("Emissions behind")
    assert value(shares["Default"]["Project, t CO2e"]) == pytest.approx((76.42 + 76.65) * 0.48, abs=0.051)
    measured_t = 0.48 * 120.29 + 0.83 * 109.35 + 0.0468 * (7.9 + 5.6 + 7.2 + 6.3 + 5.1 + 5.7)
    assert value(shares["Measured"]["Project, t CO2e"]) == pytest.approx(measured_t, abs=0.051)
    assert sum(value(row["Share of both"]) for row in shares.values()) == pytest.approx(200, abs=0.2)


@pytest.mark.thorough
def test_sensitivity_is_what_a_second_run_gives(computed, site):
    """Density divides the baseline, so 20% less is worth more than 20% more costs."""
    run, report, _ = computed("vm0039-in-place")
    shown = report.keyed("Inputs that move")["Density of job R2"]
    changed = site("vm0039-in-place").edit("jobs.csv", 3, density_pcf=136 * 0.8).compute()
    assert value(shown["20% lower"]) == pytest.approx(reduction_t(changed) - reduction_t(run.results), abs=0.051)
    assert value(shown["20% lower"]) == pytest.approx(-1.5 * value(shown["20% higher"]), abs=0.2)


def test_a_held_job_is_shown_as_held_with_its_finding(computed):
    _, report, qaqc = computed("vm0039-held-job")
    job = report.keyed("By job")["J2"]
    assert (job["Status"], job["Creditable"], job["Not creditable"]) == ("Held", "0.0", job["Reduction"])
    assert report.keyed("Performance benchmark")["J2"]["Outcome"] == "Held: not decided"
    for page in (report, qaqc):
        assert "blocking finding" in page.text
        assert "manifests.csv, row 14" in page.text
    assert "No blocking finding stands" not in qaqc.text


def test_alberta_opens_with_the_statement_by_year_and_gas(computed):
    _, report, _ = computed("seam-metered")
    assert report.tables[0][0][0].startswith("Reductions by year and gas")
    assert report.headings[0].endswith("Statement by year and gas")
    *gases, whole = report.rows("Reductions by year and gas")
    assert [row["Gas"] for row in gases] == ["CO2", "CH4", "N2O", "Not split by gas"]
    assert value(gases[1]["Reduction"]) == pytest.approx(25 * value(gases[1]["Reduction, t of the gas"]), abs=0.06)
    reduction = sum(month["reduction_t"] for month in expected("seam-metered")["months"])
    assert value(whole["Reduction"]) == pytest.approx(reduction, abs=0.051)
    assert "text of October 2008" in report.text


def test_alberta_sources_waste_and_attestations(computed):
    _, report, _ = computed("seam-metered")
    sources = report.keyed("2024, t CO2e")
    assert list(sources)[:-1] == ["B2", "B3", "B11", "B14", "P3", "P4", "P5", "P15", "P17"]
    bitumen_t = 68.16 + 77.98 + 68.95 + 59.88 + 4.44 + 78.26
    assert value(sources["P4"]["Total"]) == pytest.approx(0.48 * bitumen_t, abs=0.051)
    assert value(report.keyed("Quantities charged")["Bitumen used"]["Total"]) == pytest.approx(1000 * bitumen_t)
    (waste,) = report.rows("Days with mix above")
    assert (waste["Date"], waste["Waste, t"]) == ("2024-07-11", "120.0")
    assert "Limit, 155" in report.text
    assert "Missing. Add site_checklist under [plants.A1.seam.attestations]" in report.text
    assert "P19, B16" in report.keyed("Left out by Table 2.3")
    assert "none of the result rests on one" in report.text


@pytest.mark.thorough
def test_a_contingency_and_a_dose_from_stock_are_reported(site, tmp_path):
    project = site("seam-metered").drop("stack_tests.csv", 8, 9).edit("production.csv", 5, seam="")
    count = {"item": "seam", "start": "2024-06-01", "end": "2024-06-05", "unit": "t"}
    project.save("stock.csv", [count | {"opening": 10, "received": 46.74, "closing": 10}])
    report, _ = pages_of(project.run(), tmp_path)
    quantities = report.keyed("Quantities charged")
    assert value(quantities["SEAM used"]["Total"]) == pytest.approx(1000 * (50.58 + 47.28 + 41.06 + 2.88 + 50.76))
    assert value(quantities["Mix whose SEAM is known from stock or purchases"]["Total"]) == 1_947_300
    assert "A contingency of Table 2.5 enters 2 plant-months" in report.text
    assert [row["Of"] for row in report.rows("Lines that use a contingency")] == ["stack", "stack"]
    assert value(report.keyed("Emissions behind")["Contingency"]["Share of both"]) > 0


def test_the_qaqc_report_lists_every_rule_and_passes_none_that_examined_nothing(computed):
    run, _, qaqc = computed("vm0039-in-place")
    rows = {row["Check"].split("\n")[1]: row for row in qaqc.rows("Every check")}
    assert set(rows) == {rule["rule"] for rule in run.results["rules"]}
    assert all(row["Clause"] for row in rows.values())
    assert (rows["additionality"]["Examined"], rows["additionality"]["Outcome"]) == ("3", "Warning")
    assert rows["seam_temperature"]["Outcome"] == "Nothing to examine"
    assert not [name for name, row in rows.items() if row["Examined"] == "0" and row["Outcome"] == "Passed"]


@pytest.mark.thorough
def test_waivers_and_deviations_are_shown(site, tmp_path):
    project = site("vm0039-in-place").edit("jobs.csv", 3, layer_coefficient=0.45)
    (finding,) = found(project.compute(), "implausible_value")
    waive(project.store, finding["id"], "Cores were tested", "quality manager")
    project.settings(end="[vm0039]\nreturn_trips = false\nbaseline_discount = 0.1\nbaseline_discount_source = 'Ours'")
    run = project.edit("jobs.csv", 2, state="WI").run()
    report, qaqc = pages_of(run, tmp_path)
    for page in (report, qaqc):
        (waiver,) = page.rows("Waivers in force")
        assert (waiver["Reason"], waiver["By"].split("\n")[0]) == ("Cores were tested", "quality manager")
    one_way_mi = sum(float(row["trips"]) * float(row["distance"]) for row in project.rows("manifests.csv"))
    deviation = report.keyed("Settings and site factors")["vm0039.return_trips"]
    assert value(deviation["Effect on the credit, t CO2e"]) == pytest.approx(one_way_mi * 1.1 * 0.0102, abs=0.051)
    assert deviation["Source"].startswith("Missing")
    assert "discount of 10.0% is applied (Ours)" in report.text
    assert value(report.keyed("Quantities charged")["Emulsion mix produced (project amount)"]["Total"]) == 6122.8

    _, qaqc = pages_of(with_results(run, tmp_path / "mended", findings=[]), tmp_path)
    assert "No waiver is in force" in qaqc.text
    assert qaqc.rows("Records changed")[0]["Difference"] == "state: MN to WI"
    assert qaqc.rows("Waivers that no longer apply")[0]["Reason"] == "Cores were tested"


def test_a_project_with_no_records(site, tmp_path):
    report, qaqc = pages_of(site().settings().run(), tmp_path)
    assert "no ledger line" in report.text
    assert "Missing. Add organization under [proponent]" in report.text
    assert "Passed" not in {row["Outcome"] for row in qaqc.rows("Every check")}


def test_thousands_of_jobs_and_findings_give_a_bounded_page(computed, tmp_path):
    run, _, _ = computed("vm0039-held-job")
    job, finding = run.results["jobs"][0], run.results["findings"][0]
    jobs = [job | {"job": f"Job {number}"} for number in range(5000)]
    findings = [finding | {"id": str(number), "severity": "warn"} for number in range(5000)]
    findings.append(finding | {"id": "the-block"})
    large = with_results(run, tmp_path / "run", jobs=jobs + run.results["jobs"], findings=findings)
    for page in pages_of(large, tmp_path):
        assert len(page.source) < 800_000
        assert "The first 300 of 5,001 rows" in page.text
        assert page.rows("Findings that stand")[0]["Finding"] == "Block\nthe-block"
