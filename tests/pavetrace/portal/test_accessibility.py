"""Every page, empty and full, by axe."""

import re

import pytest

from pavetrace.commands.init import _project_file
from pavetrace.portal.pages import cookie_name
from tests.pavetrace.portal.browsing import PHONE, barriers, browsing, needs_chromium, serving
from tests.pavetrace.portal.support import Web, links
from tests.pavetrace.portal.test_routes import ROUTES, _try, furnished  # noqa: F401

pytestmark = [needs_chromium, pytest.mark.thorough]


def check(web, paths, state):
    """`paths` are by account; None is a stranger."""
    found = []
    with serving(web.app) as address, browsing(address) as open_page:
        for name, wanted in paths.items():
            page = open_page(PHONE)
            if name:
                session = web.portal.credentials.issue("session", name)
                page.context.add_cookies([{"name": cookie_name(web.portal), "value": session, "url": address}])
            for path in dict.fromkeys(wanted):
                page.goto(path)
                found += barriers(page, f"{state} {name} {re.sub('[0-9a-f]{10,}', 'x', path)}")
    assert not found, "\n".join(found)


def test_every_page_of_a_working_project(furnished):  # noqa: F811
    paths = {None: ["/login"], "operator": ["/", "/months"], "auditor": ["/"], "manager": ["/nowhere"]}
    for route, (roles, _) in ROUTES.items():
        if route.startswith("GET") and "stranger" not in roles:
            role = "manager" if "manager" in roles else roles.split()[0]
            response = _try(furnished, role, route)
            if response.status_code == 200 and b"/static/portal.css" in response.content:
                paths[role].append(response.url.raw_path.decode())
    paths["manager"] += links(furnished.as_("manager").get("/setup"), "/setup/")
    assert len(paths["manager"]) > 30
    check(furnished, paths, "full")


def test_every_page_of_a_new_project(site):
    project = site()
    (project.folder / "pavetrace.toml").write_bytes(_project_file("New"))
    web = Web(project.settings(end='[plants.P1]\ntype = "drum"'))
    paths = [path for path in links(web.as_("manager").get("/"), "/") if not path.startswith("/static")]
    check(web, {"manager": [*paths, "/setup/seam?at=P1"], "auditor": ["/"]}, "empty")
