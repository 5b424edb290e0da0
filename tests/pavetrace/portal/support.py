"""A portal in this process, over a made-up project of two plants: P1 (jobs J1, J2) and Northfield (jobs N1, N2)."""

import html
import re
import time

from fastapi.testclient import TestClient

from ledger.uploads import read_uploads
from pavetrace.portal.app import create_app
from pavetrace.portal.pages import cookie_name, csrf_token
from pavetrace.portal.state import Portal
from pavetrace.portal.tasks import Tasks
from tests.support import CASES, Site

CASE = CASES / "vm0039-central-plant"
PASSWORD = "gravel paver roller"
SERIAL = "CCP-VM0039-2024-000001"
ACCOUNTS = {"operator": ["P1"], "manager": None, "auditor": None}
PRODUCTION = "date,plant,job,mix,produced,unit,bitumen,cement,rap\n"


def write_two_plants(folder):
    site = Site(folder)
    (site.folder / "pavetrace.toml").write_text((CASE / "pavetrace.toml").read_text())
    site.settings(end='[plants.Northfield]\ntype = "cold"\ncountry = "US"')
    for path in (CASE / "inbox").iterdir():
        text = path.read_text()
        site.write(f"P1/{path.name}", text)
        renamed = text.replace("P1", "Northfield").replace("J1", "N1").replace("J2", "N2").replace("T10", "N70")
        if path.stem != "utility_bills":  # on the same days, the same tonnes would be one plant's told twice
            renamed = re.sub(r"(?<=2024-0[56]-)\d\d", lambda day: f"{int(day[0]) - 1:02}", renamed)
        site.write(f"Northfield/{path.name}", renamed)
    return site


class QueuedOnly(Tasks):
    """Notes the work and leaves it undone: tests compute in process, when they need to."""

    def __init__(self, store):
        super().__init__(store)
        self.failure = None

    def perform(self, task):
        return self.failure


class Web:
    def __init__(self, site, accounts=ACCOUNTS):
        self.site = site
        self.portal = Portal(site.store, QueuedOnly(site.store))
        self.app = create_app(self.portal)
        for role, plants in accounts.items():
            self.portal.accounts.add(role, role, plants)

    def stranger(self, address="http://127.0.0.1"):
        return Browser(self.app, base_url=address, follow_redirects=False)

    def as_(self, name):
        browser = self.stranger()
        session = self.portal.credentials.issue("session", name)
        browser.cookies.set(cookie_name(self.portal), session)
        browser.csrf = csrf_token(session)
        return browser

    def api(self, name):
        client = self.stranger()
        client.headers["Authorization"] = f"Bearer {self.portal.credentials.issue('token', name)}"
        return client

    def finished_run(self):
        task = self.portal.tasks.start("run")
        while not task.is_over:
            time.sleep(0.001)
        return task

    @property
    def uploads(self):
        return read_uploads(self.site.store)

    def sha256(self, file):
        return next(upload.sha256 for upload in reversed(self.uploads) if upload.file == file)


class Browser(TestClient):
    csrf = ""

    def send_form(self, path, files=None, **fields):
        return self.post(path, data={"csrf": self.csrf} | fields, files=files)

    def log_in(self, path="/login", **fields):
        form = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', self.get(path).text))
        return self.post("/login", data={name: html.unescape(value) for name, value in form.items()} | fields)

    def drop(self, name, content, plant="P1"):
        """Returns the draft's address."""
        return self.send_form("/uploads", files={"files": (name, content)}, plant=plant).headers["location"]

    def post_file(self, name, content, **fields):
        return self.post("/api/v1/uploads", files={"files": (name, content)}, data=fields)


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def links(response, start):
    return [link for link in map(html.unescape, re.findall(r'href="([^"]+)"', response.text)) if link.startswith(start)]
