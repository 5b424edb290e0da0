"""From the first log-in, through a faulty upload, its correction and closing, to a traced tonne."""

import json
import math
import os
import shutil
import socket
import threading
import zipfile

import pytest
import uvicorn
from playwright.sync_api import expect, sync_playwright

from ledger.uploads import read_uploads
from pavetrace.portal.app import create_app
from pavetrace.portal.credentials import link_path
from pavetrace.portal.state import Portal
from pavetrace.portal.tasks import Tasks
from pavetrace.portal.work import work
from tests.pavetrace.portal.support import CASE, PASSWORD, SERIAL

pytestmark = pytest.mark.skipif(
    not shutil.which("chromium") and not os.environ.get("CI"), reason="needs chromium on PATH"
)
PHONE, DESK = {"width": 360, "height": 740}, {"width": 1200, "height": 800}
PATIENCE_MS = 120_000  # a busy machine must not fail the test
expect.set_options(timeout=PATIENCE_MS)


class InThisProcess(Tasks):
    """The real work, without the seconds that each new process spends on imports."""

    def perform(self, task):
        work(self.store, task.action, task.arguments, lambda step: None)


@pytest.fixture
def served(site):
    project = site()
    shutil.copy(CASE / "pavetrace.toml", project.folder)
    portal = Portal(project.store, InThisProcess(project.store))
    server = uvicorn.Server(uvicorn.Config(create_app(portal), log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield portal, f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()
    portal.tasks.stop()


@pytest.fixture
def open_page(served):
    """Pages in separate browser profiles. None may log an error, break the security policy or call another host."""
    complaints = []

    def new(viewport):
        page = browser.new_context(viewport=viewport, base_url=served[1]).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: request.url.startswith(served[1]) or complaints.append(request.url))
        return page

    with sync_playwright() as playwright:
        assert shutil.which("chromium"), "CI must install chromium"
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield new
        browser.close()
    assert complaints == []


def choose_password(page, link, name=None):
    page.goto(link)
    if name:
        page.get_by_label("User name").fill(name)
    page.get_by_label("New password").fill(PASSWORD)
    page.get_by_label("The same again").fill(PASSWORD)
    page.get_by_role("button", name="Save and log in").click()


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
    page.get_by_label("Choose files").set_input_files(payloads)
    page.wait_for_url("**/uploads/*")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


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
    operator.get_by_role("button", name="Submit with faults").click()
    operator.wait_for_url("**/months?*")
    may = operator.locator('[data-month="2024-05"] [data-kind=production]')
    expect(may).to_contain_text("Held")
    assert fits(operator)

    upload(operator, {"production.csv": files["production.csv"]})
    expect(operator.get_by_text("Nothing here blocks")).to_be_visible()
    operator.get_by_role("button", name="Submit", exact=True).click()
    operator.wait_for_url("**/months?*")
    expect(may).to_contain_text("In")
    assert {each.user for each in read_uploads(portal.store)} == {"scale-house"}

    manager.get_by_role("link", name="Reductions").click()
    expect(manager.locator("figure svg").first).to_be_visible()
    manager.get_by_role("link", name="Statements").click()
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
