"""A project under both methods, closed twice: the second statement holds an adjustment and nothing else."""

import pytest

from assets.methods.registry import report_parts
from reports import monitoring
from tests.pavetrace.audit.support import close
from tests.reports.reading import Page, value
from tests.support import CASES, Site

pytestmark = pytest.mark.thorough

VM0039, SEAM = "Verra VM0039 v1.0", "Alberta"
OVER_T, UNUSED_CEMENT_T = 19.99, 10


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("both"), "seam-metered")
    for file in (CASES / "vm0039-in-place" / "inbox").iterdir():
        site.write(f"cold-{file.name}", file.read_text())
    # Tonnes beyond their materials under each method, cement that was delivered and not used, and a logged distance.
    june = next(number for number, row in enumerate(site.rows("production.csv"), 2) if row["mix"] == "seam")
    site.edit("production.csv", june, produced=1947.31 + OVER_T)
    site.edit("cold-production.csv", 2, produced=2400.7 + OVER_T)
    site.edit("cold-manifests.csv", 3, net=24.01 + UNUSED_CEMENT_T).edit(
        "cold-manifests.csv", 2, distance_basis="logged"
    )
    first = close(site, "2024-09", leave_held=True)
    late = {"ticket": "L1", "net": 0.1, "trips": 1, "distance": 100, "distance_basis": "logged"}
    second = close(site.save("late.csv", [site.rows("cold-manifests.csv")[2] | late]), "2024-10", leave_held=True)
    pages = {"stated": first.data}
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
    assert any("by year and gas" in table[0][0] for table in seam.tables[:3])  # where the protocol wants it
    assert "Missing. Add organization" in seam.text  # not "as given under" a method that it does not show


def test_what_rests_on_one_record_is_named_under_its_method(pages):
    (fact,) = pages["S001", "report-vm0039"].rows("Facts that rest on one record")
    assert fact["Fact"] == "Haul distances said to be logged\ncold-manifests.csv, row 2"
    # Three trips of 57.3 miles at 10.2 kg, which from a map would be doubled and a tenth more.
    assert value(fact["t CO2e"]) == round(3 * 57.3 * 10.2 * (2 * 1.1 - 1) / 1000, 1)
    assert "said to be logged" not in pages["S001", "report-seam"].text


def test_unreconciled_lines_are_listed_and_stated(pages):
    *rows, _ = pages["S001", "report-vm0039"].rows("Where two records disagree")
    expected_t = {"cement": -UNUSED_CEMENT_T * 0.83, "fsb": -OVER_T * 94.1 / 1.02 / 1000}
    listed_t = {item: sum(value(row["t CO2e"]) for row in rows if item in row["Of"].lower()) for item in expected_t}
    stated_t = {
        each["item"]: each["change_t"] for each in pages["stated"]["unreconciled"] if each["method"] == "vm0039"
    }
    assert listed_t == pytest.approx(expected_t, abs=0.002) and stated_t == pytest.approx(expected_t, abs=0.002)


def test_tables_add_up_with_unreconciled_lines(pages):
    cold, seam = pages["S001", "report-vm0039"], pages["S001", "report-seam"]
    *stages, whole = (value(row["t CO2e"]) for row in cold.rows("Project emissions by stage"))
    assert sum(stages) == pytest.approx(whole, abs=0.3) and stages[-1] == pytest.approx(UNUSED_CEMENT_T * 0.83)
    produced_t = cold.keyed("Quantities charged")["FSB mix produced (project amount)"]["Total"]
    assert value(produced_t) == round(2400.7 + OVER_T + 2274.7 + 68.3 + 67.6, 1)
    *sources, net = seam.rows("2024, t CO2e")
    signed_t = [value(row["Total"]) * (1 if row["Source"][0] == "B" else -1) for row in sources]
    assert sum(signed_t) == pytest.approx(value(net["Total"]), abs=0.3)
    assert "Unreconciled" in {row["Description"] for row in sources}


def test_a_statement_of_adjustments_alone_has_its_methods_section(pages):
    page = pages["S002", "report"]
    assert "None applies" not in page.text and "R1" in page.keyed("Jobs.")
    assert "Truck factor (EF_T)" in page.keyed("Factors used")
    assert f"{VM0039} has more serials than net tonnes" in page.text
