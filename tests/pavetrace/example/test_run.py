"""The example through every stage."""

import pytest

from pavetrace.example import write_example
from tests.reports.reading import pages_of
from tests.support import Site, found

pytestmark = pytest.mark.thorough


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    write_example(folder)
    return Site(folder).run()


def test_it_has_a_few_warnings_and_no_block(run):
    assert not found(run.results, severity="block")
    assert {"additionality", "repeated_row", "seam_temperature"} <= {f["rule"] for f in found(run.results)}
    assert len(found(run.results)) <= 8


def test_it_covers_every_process_and_stratum_and_both_methods(run):
    jobs = run.results["jobs"]
    assert len(jobs) == 12
    assert {job["process"] for job in jobs} == {"ccpr", "cir", "fdr"}
    assert {job["stratum"] for job in jobs} == {1, 2, 3}
    assert [job["job"] for job in jobs if job["status"] != "creditable"] == ["25-109"]
    assert {year["method"] for year in run.results["years"] if year["creditable_t"] > 0} == {"vm0039", "seam"}


def test_its_report_is_one_file_with_both_methods(run, tmp_path):
    report, _ = pages_of(run, tmp_path)
    hours = {name for name in report.keyed("Quantities charged") if name.startswith("Site")}
    assert len(hours) == 3
    assert {"Ridgeway", "Ridgeway, 25-105"} <= set(report.keyed("Footprint by stage"))
    assert "Still to come from the proponent: program eligibility, Foothills." in report.text
    assert not report.tags & {"script", "img", "iframe"}
    assert all(link.startswith(("#", "data:")) for name, link in report.attributes if name.endswith(("href", "src")))
    targets = {f"#{anchor}" for name, anchor in report.attributes if name == "id"}
    assert {link for name, link in report.attributes if name == "href"} - {"data:,"} <= targets
