"""From a folder that does not exist to a closed statement and a traced tonne, with a phone's browser alone."""

import math
import re
import threading

import pytest
from playwright.sync_api import expect

from ledger.runs import last_run
from ledger.statements.chain import read_statements
from ledger.store import Store
from pavetrace.audit import documents
from pavetrace.commands.serve import _start_if_new
from pavetrace.portal.app import create_app
from pavetrace.portal.credentials import link_path
from pavetrace.portal.state import Portal
from pavetrace.portal.tasks import Tasks
from pavetrace.portal.work import work
from pipelines import embedded
from tests.pavetrace.portal import first_month
from tests.pavetrace.portal.browsing import DESK, PHONE, barriers, browsing, choose_password, needs_chromium, serving
from tests.support import creditable_t

pytestmark = needs_chromium
MOST_QUESTIONS = 14
# What the office knows: by a question's title, what it ticks (None) or enters under each label.
KNOWN = {
    "Was this bill read correctly?": {},
    "What is CM-19?": {"Foamed asphalt base": None},
    'What is the column "Oil Tons"?': {"Say what it holds": None, "It holds": "bitumen"},
    "Where did the RAP come from?": {"From the pile in our own yard": None},
    **{f"What kind of work is job {job}?": {"Roadway": None} for job in first_month.DAYS},
    **{f"How far is job {job}?": {"One way": miles} for job, miles in first_month.JOB_MILES.items()},
    **{f"How far is {name}?": {"One way": miles} for name, miles in first_month.SUPPLIER_MILES.items()},
}


class WhenWaitedFor(Tasks):
    """The real work, in this process. A run begins only once a page waits for it, as for the fastest of users."""

    def __init__(self, store):
        super().__init__(store)
        self.is_wanted = threading.Event()

    def start(self, action, **arguments):
        self.is_wanted.clear() if action == "run" else self.is_wanted.set()
        return super().start(action, **arguments)

    def find(self, task_id):
        self.is_wanted.set()
        return super().find(task_id)

    def perform(self, task):
        self.is_wanted.wait()
        task.result = work(self.store, task.action, task.arguments, lambda step: None)


@pytest.fixture
def served(tmp_path):
    """Without Dagster and the printed reports, which have tests of their own and would double the time."""
    _start_if_new(tmp_path / "new")
    store = Store.open(tmp_path / "new")
    portal = Portal(store, WhenWaitedFor(store))
    try:
        with pytest.MonkeyPatch.context() as patch, serving(create_app(portal)) as at, browsing(at) as open_page:
            patch.setattr(embedded, "_materialize", lambda session: session.build.run())
            patch.setattr(documents, "write_after_closing", lambda *given: None)
            yield portal, open_page
    finally:
        portal.tasks.is_wanted.set()
        portal.tasks.stop()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def send(page, entries, button="Save and continue"):
    for label, value in entries.items():
        field = page.get_by_label(re.compile(f"^\\s*{re.escape(label)}")).locator("visible=true").first
        if value is None:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(str(value))
    with page.expect_navigation():
        page.get_by_role("button", name=button).first.click()
    # Polled, since a task's page moves on by itself and a wait for that event can begin too late.
    expect(page).not_to_have_url(re.compile("/tasks/"))
    page.wait_for_load_state()
    assert page.locator(".problems, .note.bad").all_inner_texts() == []


def upload(page, files):
    page.get_by_role("link", name="Upload", exact=True).click()
    chosen = [{"name": name, "mimeType": "", "buffer": content} for name, content in files.items()]
    page.get_by_label("Choose files").set_input_files(chosen)
    expect(page.locator("#verdict")).to_be_visible()


def invite(manager, name, role):
    manager.goto("/people")
    form = manager.locator("#add")
    form.get_by_label("User name").fill(name)
    form.get_by_label("Role").select_option(role)
    form.get_by_label("North Yard").check()
    form.get_by_role("button", name="Add").click()
    return manager.locator(".secret").inner_text()


def set_up(office):
    follow(office, "About the project")
    send(office, {"Project name": "Sample Paving", "Short code": "SP", "Short tons": None})
    follow(office, "Add a plant")
    send(office, {"Plant name": "North Yard", "Cold recycling": None, "United States": None, "State": "Maryland"})
    send(office, {"RFCE": None})


def answer_all(office, faults):
    asked = []
    while office.url.split("/")[3].startswith(("questions", "files")):
        title = office.locator("h1").inner_text()
        assert title in KNOWN and len(asked) < MOST_QUESTIONS, (title, asked)
        if title[:8] not in [each[:8] for each in asked]:
            faults += barriers(office, title, [PHONE])
        asked.append(title)
        send(office, KNOWN[title], re.compile("(Save|Confirm) and continue"))
    return asked


@pytest.mark.thorough
def test_raw_paperwork_becomes_a_statement_and_the_next_month_asks_nothing_again(served):
    portal, open_page = served
    office, files, faults = open_page(PHONE), first_month.files(), []
    choose_password(office, link_path(portal.credentials.issue("link", None)), "office")
    set_up(office)

    upload(office, files)
    assert f"{8 * first_month.DAY_TONS:,.1f} short tons" in office.locator("main").inner_text()
    assert office.locator("#missing dt").all_inner_texts() == ["Electricity bills at North Yard"]
    faults += barriers(office, "first preview", [PHONE])
    send(office, {}, "Submit")
    expect(office.locator("#outcome.warn")).to_be_visible()
    follow(office, "Confirm 2 documents")
    asked = answer_all(office, faults)
    assert len(asked) == len(set(asked)) + 1  # only the two bills share a title
    expect(office.locator("#outcome.good")).to_contain_text("Nothing is held")
    assert creditable_t(last_run(portal.store).results) == pytest.approx(first_month.earned_t())

    follow(office, "Review and close Jun 2025")
    assert math.floor(first_month.earned_t()) == 260
    assert office.locator("#tonnes").inner_text() == "260 tonnes would be numbered"
    assert "What is CM-19? Foamed asphalt base" in office.locator("main").inner_text()
    faults += barriers(office, "first review", [PHONE])
    send(office, {"I have read this review": None}, "Close the period")
    expect(office.get_by_role("link", name="SP-VM0039-2025-000260")).to_be_visible()
    (statement,) = read_statements(portal.store)
    assert statement.data["closed_by"] == "office" and statement.data["confirmation"]

    operator, auditor = open_page(PHONE), open_page(DESK)
    choose_password(operator, invite(office, "scale-house", "operator"))
    tickets = files["Tickets_May-Jun.csv"].splitlines(keepends=True)
    upload(operator, {"July.csv": tickets[0] + b"9" + tickets[-1].replace(b"06/12", b"07/01")})
    preview = operator.locator("main").inner_text()
    assert "1 new" in preview and not any(title in preview for title in KNOWN)

    choose_password(auditor, invite(office, "verifier", "auditor"))
    auditor.get_by_role("link", name="Trace", exact=True).click()
    send(auditor, {"Serial": "SP-VM0039-2025-000001"}, "Trace")
    expect(auditor.locator("#net")).to_have_text("1,000.0")
    follow(auditor, "Materials")
    follow(auditor, "Daily sheet.xlsx")
    expect(auditor.locator("tr.marked")).to_contain_text("CM-19")
    with auditor.expect_download() as original:
        follow(auditor, "Download the original")
    assert original.value.path().read_bytes() == files["Daily sheet.xlsx"]
    assert not faults, "\n".join(faults)
