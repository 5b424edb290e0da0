"""From the first log-in, through a faulty upload, its correction and closing, to a traced tonne."""

import json
import math
import shutil
import zipfile

import pytest
from playwright.sync_api import expect

from ledger.uploads import read_uploads
from pavetrace.portal.app import create_app
from pavetrace.portal.credentials import link_path
from pavetrace.portal.state import Portal
from pavetrace.portal.tasks import Tasks
from pavetrace.portal.work import work
from tests.pavetrace.portal.browsing import DESK, PHONE, browsing, choose_password, fits, needs_chromium, serving
from tests.pavetrace.portal.support import CASE, PASSWORD, SERIAL

pytestmark = needs_chromium


class InThisProcess(Tasks):
    """The real work, without the seconds that each new process spends on imports."""

    def perform(self, task):
        work(self.store, task.action, task.arguments, lambda step: None)


@pytest.fixture
def served(site):
    project = site()
    shutil.copy(CASE / "pavetrace.toml", project.folder)
    portal = Portal(project.store, InThisProcess(project.store))
    with serving(create_app(portal)) as address:
        yield portal, address
    portal.tasks.stop()


@pytest.fixture
def open_page(served):
    with browsing(served[1]) as opener:
        yield opener


def invite(manager, name, role):
    manager.goto("/people")
    form = manager.locator("#add")
    form.get_by_label("User name").fill(name)
    form.get_by_label("Role").select_option(role)
    form.get_by_label("P1").check()
    form.get_by_role("button", name="Add").click()
    return manager.locator(".secret").inner_text()


def upload(page, files):
    payloads = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    page.get_by_role("link", name="Upload", exact=True).click()
    page.get_by_label("Choose files").set_input_files(payloads)
    page.wait_for_url("**/uploads/*")


def test_from_log_in_to_a_traced_tonne(served, open_page):
    portal, _ = served
    files = {path.name: path.read_text() for path in (CASE / "inbox").iterdir()}
    manager, operator, auditor = open_page(DESK), open_page(PHONE), open_page(DESK)
    choose_password(manager, link_path(portal.credentials.issue("link", None)), "manager")
    choose_password(operator, invite(manager, "scale-house", "operator"))
    choose_password(auditor, invite(manager, "verifier", "auditor"))
    operator.get_by_role("button", name="Log out").click()
    operator.get_by_label("User name").fill("scale-house")
    operator.get_by_label("Password").fill(PASSWORD)
    operator.get_by_role("button", name="Log in").click()

    upload(operator, files | {"production.csv": files["production.csv"].replace("23.89", "23.8g")})
    expect(operator.locator("tr.marked")).to_contain_text("23.8g")
    assert fits(operator)
    operator.get_by_role("button", name="Submit").click()
    expect(operator.locator("#outcome.warn")).to_contain_text("t is held")
    operator.get_by_role("link", name="Months").click()
    may = operator.locator('[data-month="2024-05"] [data-kind=production]')
    expect(may).to_contain_text("Held")
    assert fits(operator)

    upload(operator, {"production.csv": files["production.csv"]})
    expect(operator.get_by_text("Nothing here blocks")).to_be_visible()
    operator.get_by_role("button", name="Submit", exact=True).click()
    expect(operator.locator("#outcome.good")).to_contain_text("t more than before. Nothing is held")
    operator.get_by_role("link", name="Months").click()
    expect(may).to_contain_text("In")
    assert {each.user for each in read_uploads(portal.store)} == {"scale-house"}

    manager.get_by_role("link", name="Reductions").click()
    expect(manager.locator("figure svg").first).to_be_visible()
    manager.get_by_role("link", name="Statements").click()
    manager.get_by_role("button", name="Review it first").click()
    manager.get_by_label("cannot be reopened").check()
    manager.get_by_role("button", name="Close the period").click()
    manager.wait_for_url("**/statements?done=close")
    tonnes = math.floor(
        sum(month["creditable_t"] for month in json.loads((CASE / "expected.json").read_text())["months"])
    )
    expect(manager.get_by_role("link", name=f"CCP-VM0039-2024-{tonnes:06}")).to_be_visible()
    expect(manager.get_by_text("Closed by manager")).to_be_visible()
    manager.get_by_role("button", name="Make the auditor's package").click()
    with manager.expect_download() as package:
        manager.get_by_role("link", name="Auditor's package").click()
    with zipfile.ZipFile(package.value.path()) as archive:
        assert any(name.endswith("bagit.txt") for name in archive.namelist())
        assert not any("service" in name or b"$argon2" in archive.read(name) for name in archive.namelist())

    auditor.get_by_role("link", name="Trace", exact=True).click()
    auditor.get_by_label("Serial").fill(SERIAL)
    auditor.get_by_role("button", name="Trace").click()
    expect(auditor.locator("#net")).to_have_text("1,000.0")
    auditor.get_by_role("link", name="Materials").click()
    auditor.get_by_role("link", name="P1/production.csv, row 2").first.click()
    expect(auditor.locator("tr.marked")).to_contain_text("23.89")
    with auditor.expect_download() as original:
        auditor.get_by_role("link", name="Download the original").click()
    assert original.value.path().read_text() == files["production.csv"]
