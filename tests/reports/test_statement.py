"""Two statements of a project whose every name is hostile."""

import math

import pytest

from assets.methods.registry import report_parts
from pavetrace.audit.close import close_period
from reports.monitoring import write_statement_reports
from tests.reports.reading import Page, pdf_text, squeezed, value
from tests.support import TODAY, Site

MARKUP = '<script>alert(1)</script> #panic("x") *b* $x$ @ref {{7*7}} ]\\'
JOB = '<img src=x onerror=1>#[*J*]&"'
FILE = "#late [1] & _x_.csv"
# The case's creditable tonnes in August, and the late ticket's 100 logged miles at 10.2 kg.
AUGUST_T, LATE_T = 313.2889506, 1.02


@pytest.fixture(scope="module")
def closed(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("project"), "vm0039-in-place")
    site.settings(replace={'"In-place recycling"': f"'{MARKUP}'"})
    site.settings(end=f"[proponent]\ndescription = '{MARKUP}'\ncontact = \"bell\\u0007 \\u202e{'W' * 300}\"")
    for file in ("jobs.csv", "production.csv", "manifests.csv", "equipment_logs.csv"):
        site.save(file, [row | {"job": JOB} if row["job"] == "R1" else row for row in site.rows(file)])
    reports = []
    for through in ("2024-08", "2024-09"):
        site.run()
        statement = close_period(site.store, through, MARKUP, today=TODAY)
        out = site.folder / "out" / statement.name
        write_statement_reports(statement.run, statement.data, out, report_parts())
        reports.append((statement, Page(out / "report.html"), pdf_text(out / "report.pdf")))
        late = {"ticket": "L1", "net": 0.1, "trips": 1, "distance": 100, "distance_basis": "logged"}
        site.save(FILE, [site.rows("manifests.csv")[2] | late])
    return reports


def test_a_statement_reports_its_own_months_and_serials(closed):
    _, first, _ = closed[0]
    assert list(first.keyed("By month")) == ["2024-08", "Total"]
    (serials,) = first.rows("Tonnes numbered")
    assert value(serials["Tonnes"]) == math.floor(AUGUST_T)
    assert (serials["First serial"], serials["Last serial"]) == ("IPR-VM0039-2024-000001", "IPR-VM0039-2024-000313")
    assert value(first.keyed("Baseline emissions by job")[JOB]["Mix, t"]) == 2400.7
    assert list(closed[1][1].keyed("By month")) == ["2024-09", "Total"]


def test_late_data_is_an_adjustment_that_names_its_row(closed):
    statement, second, _ = closed[1]
    adjustment, _ = second.rows("Changes to months")
    assert value(adjustment["t CO2e"]) == -LATE_T
    assert adjustment["Caused by"] == f"{FILE}, row 2 (added)"
    (year,) = second.rows("Verra VM0039 v1.0, t CO2e")
    assert (value(year["Earlier periods"]), year["Numbered before"]) == (round(AUGUST_T, 3), "313")
    for seal in (statement.data["sha256"], statement.data["signature"], closed[0][0].data["sha256"]):
        assert seal in second.text


def test_the_pdf_has_every_heading_and_cell_of_the_page(closed):
    _, page, pdf = closed[1]
    cells = [cell for table in page.tables for row in table for cell in row]
    assert len(cells) > 400
    assert [cell for cell in (*page.headings, *cells) if squeezed(cell) not in pdf] == []


def test_hostile_text_stays_text(closed):
    _, page, pdf = closed[1]
    assert not page.tags & {"script", "img"}
    assert "onerror" not in dict(page.attributes)
    for words in (MARKUP, JOB, FILE, "W" * 300):
        assert words in page.text
        assert squeezed(words) in pdf
    assert not {"\x07", "\u202e"} & set(page.source + pdf)


def test_the_same_statement_gives_the_same_bytes(closed, tmp_path):
    statement, _, _ = closed[0]
    write_statement_reports(statement.run, statement.data, tmp_path, report_parts())
    for name in ("report.html", "report.pdf"):
        assert (tmp_path / name).read_bytes() == (statement.folder.parents[2] / "out" / "S001" / name).read_bytes()
