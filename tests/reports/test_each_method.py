"""A project under both methods, closed twice: the second statement holds an adjustment and nothing else."""

import pytest

from assets.methods.registry import report_parts
from reports import monitoring
from tests.pavetrace.audit.support import close
from tests.reports.reading import Page, value
from tests.support import CASES, Site

VM0039, SEAM = "Verra VM0039 v1.0", "Alberta"
FACT = {
    "method": "vm0039",
    "credit_unit": "R1",
    "plant": None,
    "job": "R1",
    "fact": "Distance logged",
    "value": "57 mi",
}


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("both"), "seam-metered")
    for file in (CASES / "vm0039-in-place" / "inbox").iterdir():
        site.write(f"cold-{file.name}", file.read_text())
    first = close(site, "2024-09", leave_held=True)
    late = {"ticket": "L1", "net": 0.1, "trips": 1, "distance": 100, "distance_basis": "logged"}
    second = close(site.save("late.csv", [site.rows("cold-manifests.csv")[2] | late]), "2024-10", leave_held=True)
    first.run.results.setdefault("uncorroborated", [])
    first.data["uncorroborated"] = [FACT | {"at_stake_t": 7.5, "file": "cold-manifests.csv", "row": 2}]
    pages = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(monitoring, "to_pdf", lambda _: b"")  # test_statement.py compares a PDF with its page
        for statement in (first, second):
            out = site.folder / statement.name
            monitoring.write_statement_reports(statement.run, statement.data, out, report_parts())
            pages |= {(statement.name, path.stem): Page(path) for path in out.glob("*.html")}
    return pages


def test_each_methods_report_has_only_its_own_tonnes(pages):
    both, cold, seam = (pages["S001", name] for name in ("report", "report-vm0039", "report-seam"))
    assert both.rows("Serials against net") == cold.rows("Serials against net") + seam.rows("Serials against net")
    assert "SUL-VM0039" in cold.text and SEAM not in cold.text.partition("Findings and decisions")[0]
    assert "A1 2024" not in cold.text and "VM0039-2024" not in seam.text and "R1" not in seam.text
    assert "Reductions by year and gas" in seam.tables[2][0][0]  # where the protocol wants it, at the front
    assert "Missing. Add organization" in seam.text  # not "as given under" a method that it does not show


def test_what_rests_on_one_record_is_named_under_its_method(pages):
    (fact,) = pages["S001", "report-vm0039"].rows("Facts that rest on one record")
    assert (fact["Fact"], value(fact["At stake, t CO2e"])) == ("Distance logged\ncold-manifests.csv, row 2", 7.5)
    assert "Distance logged" not in pages["S001", "report-seam"].text


def test_a_statement_of_adjustments_alone_has_its_methods_section(pages):
    page = pages["S002", "report"]
    assert "None applies" not in page.text and "R1" in page.keyed("Jobs.")
    assert "Truck factor (EF_T)" in page.keyed("Factors used")
    assert f"{VM0039} has more serials than net tonnes" in page.text
