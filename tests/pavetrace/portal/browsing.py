"""A real browser. With PAVETRACE_SCREENSHOTS naming a folder, each page that is inspected is also saved there."""

import os
import re
import shutil
import socket
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
import uvicorn
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.pavetrace.portal.support import PASSWORD

needs_chromium = pytest.mark.skipif(
    not shutil.which("chromium") and not os.environ.get("CI"), reason="needs chromium on PATH"
)
PHONE, DESK = {"width": 360, "height": 740}, {"width": 1200, "height": 800}
PATIENCE_MS = 180_000  # a busy machine must not fail the test
_WCAG_22_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}
expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def serving(app):
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def browsing(address):
    """Opens pages in separate profiles. None may log an error, break the security policy or call another host."""
    complaints = []

    def open_page(viewport):
        page = browser.new_context(viewport=viewport, base_url=address).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda message: message.type == "error" and complaints.append((page.url, message.text)))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: request.url.startswith(address) or complaints.append(request.url))
        return page

    with sync_playwright() as playwright:
        assert shutil.which("chromium"), "CI must install chromium"
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield open_page
        browser.close()
    assert [each for each in complaints if "status of 4" not in str(each)] == []


def choose_password(page, link, name=None):
    page.goto(link)
    if name:
        page.get_by_label("User name").fill(name)
    page.get_by_label("New password").fill(PASSWORD)
    page.get_by_label("The same again").fill(PASSWORD)
    page.get_by_role("button", name="Save and log in").click()


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def barriers(page, name, widths=(PHONE, DESK)):
    """What axe finds at WCAG 2.2 AA, and any need to scroll the page sideways.

    Axe is slow, so it sees a second width only where that shows something else, or screenshots are asked for.
    """
    found, before, folder = [], page.viewport_size, os.environ.get("PAVETRACE_SCREENSHOTS")
    page.wait_for_load_state()
    page.evaluate(Axe().axe_script)
    for size in widths:
        page.set_viewport_size(size)
        where = f"{name} at {size['width']}"
        if size == widths[0] or folder or page.locator("main .wide-only").count():
            for fault in page.evaluate("async options => (await axe.run(options)).violations", _WCAG_22_AA):
                found.append(f"{where}: {fault['id']}: {fault['nodes'][0]['html'][:160]}")
        found += [] if fits(page) else [f"{where}: wider than the screen"]
        if folder:
            page.screenshot(path=Path(folder) / (re.sub(r"\W+", "-", where)[-80:] + ".png"), full_page=True)
    page.set_viewport_size(before)
    return found
