"""The auditor's guide, step by step in a browser, on the demo."""

import csv
import re
import shutil

import pytest
from playwright.sync_api import expect

from ledger.statements.seals import hash_files
from ledger.store import Store
from pavetrace import api
from pavetrace.example.evidence import SLIP_DENSITY_PCF, SLIP_JOB
from pavetrace.portal.app import create_app
from pavetrace.portal.credentials import link_path
from pavetrace.portal.state import Portal
from pavetrace.portal.tasks import Tasks
from pavetrace.portal.work import work
from tests.pavetrace.audit.paper import printed, tickets_pdf
from tests.pavetrace.portal.browsing import DESK, PHONE, barriers, browsing, choose_password, needs_chromium, serving

pytestmark = needs_chromium
PAPERS = ("queries.csv", "evidence.csv")


def slip_t(store):
    """VM0039's roadway benchmark for 2025, over the usual theta and over that of Eq. 14."""
    files = store.inbox.glob("Millbrook/*-production.csv")
    rows = (row for path in files for row in csv.DictReader(path.read_text().splitlines()))
    made_t = 0.90718474 * sum(float(row["produced"]) for row in rows if row["job"] == SLIP_JOB)
    return made_t * 94.0 * (1 / 1.02 - 0.32 / (0.0025 * SLIP_DENSITY_PCF)) / 1000


class InProcess(Tasks):
    """Spares a worker's start, and the run after a correction, which bears on no closed statement."""

    def perform(self, task):
        if task.action != "run":
            work(self.store, task.action, task.arguments, lambda step: None)


@pytest.fixture
def demo(tmp_path):
    printed("demo", tmp_path / "demo")
    store = Store.open(tmp_path / "demo")
    portal = Portal(store, InProcess(store))
    portal.accounts.add("auditor", "auditor")
    portal.accounts.add("office", "manager")
    portal.accounts.add("scale-house", "operator", ["Foothills"])
    with serving(create_app(portal)) as address, browsing(address) as open_page:

        def log_in(name, viewport):
            choose_password(page := open_page(viewport), link_path(portal.credentials.issue("link", name)))
            return page

        yield portal.store, log_in
    portal.tasks.stop()


def click(page, name, role="link"):
    page.get_by_role(role, name=name, exact=name.startswith("Job")).first.click()


def download(page, name):
    with page.expect_download() as started:
        click(page, name)
    return started.value.path()


def ask(auditor, clarification=None):
    """A corrective action comes worded from the finding."""
    click(auditor, "Raise a query")
    if clarification:
        auditor.get_by_label("clarification").check()
        auditor.get_by_label("Your request").fill(clarification)
    click(auditor, "Raise the query", "button")
    expect(auditor.get_by_text("The query is raised.")).to_be_visible()


def settle(auditor, query):
    auditor.goto("/queries")
    click(auditor, query)
    auditor.get_by_label("Yes, close").check()
    auditor.get_by_label("Why").fill("Seen, and accepted.")
    click(auditor, "Add to the log", "button")
    expect(auditor.get_by_text("Closed by auditor")).to_be_visible()


def record(auditor, outcome):
    auditor.get_by_label(outcome).check()
    with auditor.expect_navigation():
        click(auditor, "Record the finding", "button")


@pytest.mark.thorough
def test_from_a_statement_to_a_conclusion(demo, tmp_path):
    store, log_in = demo
    closed, faults = hash_files(store.root / "statements"), []
    auditor = log_in("auditor", DESK)

    # A tonne, down to the paper.
    click(auditor, "Read statement S001")
    public_key = auditor.locator("dt:text('Public key') + dd").text_content()
    click(auditor, "EXP-VM0039-2025-000001")
    expect(auditor.locator("#net")).to_have_text("1,000.0")
    click(auditor, "To plant")
    expect(auditor.locator("#lines")).to_contain_text("x 2, there and back")
    click(auditor, "1 document")
    assert auditor.locator(".exhibit img").evaluate("img => img.decode().then(() => img.naturalWidth)") > 300
    click(auditor, "Distance from Example Cement Works to Millbrook")
    expect(auditor.get_by_text("1 Example Kiln Road")).to_be_visible()

    # A sample small enough for a test, so its materiality is wide.
    auditor.goto("/")
    click(auditor, "Draw a sample")
    auditor.get_by_label("Seed").fill("first frost")
    auditor.get_by_label("Confidence").fill("70")
    auditor.get_by_label("Materiality").fill("30")
    click(auditor, "Draw the sample", "button")
    expect(auditor.get_by_text("cannot find a record that was never entered")).to_be_visible()
    expect(auditor.locator("#bound")).to_have_text("\N{EN DASH}")
    sample = auditor.url

    # A contract differs from its row, and a baseline bill has no paper.
    click(auditor, f"Job {SLIP_JOB}")
    expect(auditor.get_by_alt_text("of job-sheets.pdf")).to_be_visible()
    auditor.get_by_label("a value differs").check()
    auditor.get_by_label("Density").fill(str(SLIP_DENSITY_PCF))
    faults += barriers(auditor, "item", [PHONE])
    record(auditor, "a value differs")
    expect(auditor.get_by_text(f"overstated by {slip_t(store):.3f} t")).to_be_visible()
    ask(auditor)
    expect(auditor.get_by_role("heading", name="Corrective action Q1")).to_be_visible()
    expect(auditor.get_by_text(f"is {SLIP_DENSITY_PCF}, not blank")).to_be_visible()
    auditor.goto(sample)
    auditor.locator("#items tr", has_text="natural gas, 202").get_by_role("link").first.click()
    ask(auditor, "Please send this bill.")

    # Foothills answers its own query from a phone; the office corrects the row and answers the other.
    operator = log_in("scale-house", PHONE)
    click(operator, "Answer a query from the auditor")
    operator.get_by_label("Your answer").fill("Here it is.")
    paper = {"name": "gas.pdf", "mimeType": "application/pdf", "buffer": tickets_pdf("G-7730")}
    operator.get_by_label("A PDF or photo").set_input_files(paper)
    click(operator, "Send the answer", "button")
    expect(operator.get_by_alt_text("Page 1 of gas.pdf")).to_be_visible()
    operator.goto("/")
    click(operator, "that the auditor drew")
    operator.locator("#wanted a").first.click()
    operator.get_by_label("A PDF or photo").set_input_files(paper | {"name": "report.pdf"})
    click(operator, "Attach", "button")
    expect(operator.get_by_alt_text("Page 1 of ")).to_be_visible()
    office = log_in("office", DESK)
    click(office, "Answer a query from the auditor")
    click(office, "Correct this row")
    click(office, "Change Density")
    office.get_by_label("Density").fill(str(SLIP_DENSITY_PCF))
    office.get_by_label("Why").fill("As the contract has it")
    with office.expect_navigation():
        click(office, "Save the correction", "button")
    office.goto("/queries/Q1")
    office.get_by_label("Your answer").fill("It was left out, and is corrected.")
    office.get_by_label("The correction").select_option("decision-1")
    click(office, "Send the answer", "button")
    expect(office.get_by_text("Correction: Decision 1")).to_be_visible()
    settle(auditor, "Q1")
    settle(auditor, "Q2")

    # The rest agrees.
    auditor.goto(sample)
    click(auditor, "Vouch the next item")
    expect(auditor).to_have_url(re.compile("/items/[^/]*$"))
    auditor.wait_for_load_state()
    while "/items/" in auditor.url:
        record(auditor, "it agrees")
    expect(auditor.get_by_role("heading", name="Within materiality")).to_be_visible()
    expect(auditor.locator("#found")).to_have_text(f"{slip_t(store):.1f}")
    faults += barriers(auditor, "conclusion", [PHONE])
    paper = list(csv.DictReader(download(auditor, "working paper").read_text().splitlines()))
    assert [row["outcome"] for row in paper].count("agreed") == len(paper) - 1
    share = re.search(r"[0-9.]+%(?= of the tonnes)", auditor.content())[0]
    # At 70% the limit for no error is 1.204. The job was too large to miss, so its error is not projected.
    interval_t = float(auditor.get_by_text("stands for").inner_text().split("stands for ")[1].split()[0])
    bound_t = 1.204 * interval_t + slip_t(store)
    assert float(auditor.locator("#bound").inner_text()) == pytest.approx(bound_t, abs=0.3)

    # The auditor's own package holds the papers, and verifies away from the portal.
    auditor.goto("/statements")
    click(auditor, "Make the auditor's package", "button")
    package = download(auditor, "Auditor's package").rename(tmp_path / "S001.zip")
    shutil.unpack_archive(package, tmp_path)
    data = tmp_path / "EXP-S001" / "data"
    log, evidence = (list(csv.DictReader((data / name).read_text().splitlines())) for name in PAPERS)
    bill = next(row["path"] for row in evidence if row["document"] == "gas.pdf")
    assert (data / bill).read_bytes() == tickets_pdf("G-7730")
    assert "within materiality" in (data / "samples" / "1.txt").read_text()
    assert f"evidence bear {share} of the tonnes" in (data / "report.html").read_text()
    assert [row["step"] for row in log] == ["raised", "answered", "closed"] * 2
    assert api.verify(package, [public_key])["ok"]
    assert hash_files(store.root / "statements") == closed
    assert faults == []
