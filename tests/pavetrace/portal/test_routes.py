"""Every route, with every role.

A file routes_*.py beside this one adds to ROUTES. Its `furnish(web)` prepares the project, and its
`needs(web, route)` gives the route's path values and form fields, and as "?" its query.
"""

from importlib import import_module
from pathlib import Path

import pytest
from fastapi.routing import iter_route_contexts

from ledger.decisions import read_decisions
from ledger.runs import last_run
from pavetrace.portal.work import package_path
from tests.pavetrace.portal.support import PASSWORD, PRODUCTION, SERIAL

PUBLIC = "stranger operator manager auditor"
ANYONE = "operator manager auditor"
UPLOADERS = "operator manager"
REVIEWERS = "manager auditor"
# Who may, and what they get. In the order of trying: those that end something come last.
ROUTES = {
    "GET /healthz": (PUBLIC, 200),
    "GET /static/{name}": (PUBLIC, 200),
    "GET /login": (PUBLIC, 200),
    "GET /": (ANYONE, 200),
    "GET /account": (ANYONE, 200),
    "GET /months": (ANYONE, 200),
    "GET /files": (ANYONE, 200),
    "GET /files/{sha256}": (ANYONE, 200),
    "GET /files/{sha256}/download": (ANYONE, 200),
    "GET /findings": (ANYONE, 200),
    "GET /findings/{finding_id}": (ANYONE, 200),
    "GET /inventory": (ANYONE, 200),
    "GET /study": (ANYONE, 200),
    "POST /study": (ANYONE, 422),
    "POST /study/file": (ANYONE, 422),
    "GET /api/docs": (ANYONE, 200),
    "GET /api/v1/openapi.json": (ANYONE, 200),
    "GET /api/v1/results": (ANYONE, 200),
    "GET /reductions": (REVIEWERS, 200),
    "GET /reports/{name}": (REVIEWERS, 200),
    "GET /figure": (REVIEWERS, 200),
    "GET /trace": (REVIEWERS, 200),
    "GET /api/v1/trace": (REVIEWERS, 200),
    "GET /statements": (REVIEWERS, 200),
    "GET /statements/{name}/{file}": (REVIEWERS, 200),
    "GET /runs": (REVIEWERS, 200),
    "GET /tasks/{task_id}": (UPLOADERS, 303),
    "GET /api/v1/runs/{id}": (UPLOADERS, 200),
    "GET /uploads/template": (UPLOADERS, 200),
    "POST /uploads": (UPLOADERS, 303),
    "GET /uploads/{draft_id}": (UPLOADERS, 200),
    "POST /uploads/{draft_id}/columns": (UPLOADERS, 303),
    "POST /uploads/{draft_id}/submit": (UPLOADERS, 303),
    "POST /uploads/{draft_id}/discard": (UPLOADERS, 303),
    "POST /api/v1/uploads": (UPLOADERS, 202),
    "POST /uploads/over/{sha256}": (UPLOADERS, 303),
    "POST /files/{sha256}/withdraw": (UPLOADERS, 303),
    "POST /findings/{finding_id}/waive": ("manager", 303),
    "POST /runs": ("manager", 303),
    "POST /statements": ("manager", 303),
    "POST /statements/{name}/reports": (REVIEWERS, 303),
    "POST /statements/{name}/package": (REVIEWERS, 303),
    "GET /people": ("manager", 200),
    "POST /people": ("manager", 200),
    "POST /people/{name}": ("manager", 303),
    "POST /people/{name}/link": ("manager", 200),
    "POST /people/{name}/remove": ("manager", 303),
    "POST /account/tokens": (ANYONE, 200),
    "POST /account/tokens/{token_id}/revoke": (ANYONE, 303),
    "POST /account/password": (ANYONE, 422),
    "POST /logout": (ANYONE, 303),
    "POST /login": (PUBLIC, 401),
}
PARTS = [import_module(f"{__package__}.{path.stem}") for path in sorted(Path(__file__).parent.glob("routes_*.py"))]
_PART_OF = {route: part for part in PARTS for route in part.ROUTES}
ROUTES = ROUTES | {route: part.ROUTES[route] for route, part in _PART_OF.items()}
ROUTES |= {route: ROUTES.pop(route) for route in ("POST /logout", "POST /login")}
_NAMES = {"static": "portal.css", "reports": "report.html", "statements": "S001", "people": "spare"}


def test_the_table_lists_every_route(shared_web):
    routes = iter_route_contexts(shared_web.app.routes)
    assert {f"{method} {route.path}" for route in routes for method in route.methods} == set(ROUTES)


def _try(web, role, route, with_csrf=True):
    method, template = route.split()
    is_api, name = template.startswith("/api/v1"), "manager" if role == "stranger" else role
    client = web.stranger() if role == "stranger" else web.api(role) if is_api else web.as_(role)
    if route == "POST /login" and with_csrf:
        return client.log_in(name="nobody", password=PASSWORD)
    finding = next(f for f in last_run(web.site.store).results["findings"] if f["rule"] == "implausible_value")
    content = f"{PRODUCTION}2024-08-01,P1,J2,fsb,{100 + len(web.uploads)},t,3,1,96\n"
    values = {"sha256": web.sha256("P1/late.csv"), "finding_id": finding["id"], "file": "package.zip"}
    values["name"] = _NAMES.get(template.split("/")[1])
    if "draft_id" in template:
        values["draft_id"] = web.as_(role if role in UPLOADERS else "manager").drop("a.csv", content).split("/")[-1]
    if "token_id" in template:
        web.portal.credentials.issue("token", name)
        values["token_id"] = web.portal.credentials.tokens(name)[0]["id"]
    if "{task_id}" in template or "{id}" in template:
        values["task_id"] = values["id"] = web.finished_run().id
    needs = _PART_OF[route].needs(web, route) if hasattr(_PART_OF.get(route), "needs") else {}
    query, values = needs.pop("?", {"serial": SERIAL} if "trace" in template else None), values | needs
    if method == "GET":
        return client.get(template.format(**values), params=query)
    fields = {"reason": "Tried", "fingerprint": finding["fingerprint"], "through": "2024-06", "plant": "P1"}
    fields |= {"name": "newcomer", "role": "auditor"} | needs | {"csrf": client.csrf if with_csrf else "stale"}
    files = {"files": ("b.csv", content), "study": ("s", "")}
    return client.post(template.format(**values), params=query, data=fields, files=files)


@pytest.fixture
def furnished(web):
    package = package_path(web.site.store, "S001")
    package.parent.mkdir(parents=True)
    package.write_bytes(b"PK")
    (web.site.store.out / "report.html").write_text("<p>A report</p>")
    web.portal.accounts.add("spare", "auditor")
    for part in PARTS:
        getattr(part, "furnish", lambda web: None)(web)
    return web


@pytest.mark.parametrize(
    "role",
    ["stranger", "operator", *(pytest.param(role, marks=pytest.mark.thorough) for role in ("auditor", "manager"))],
)
def test_each_role_gets_what_it_may_and_nothing_else(furnished, role):
    for route, (roles, status) in ROUTES.items():
        response = _try(furnished, role, route)
        to_log_in = response.headers.get("location", "").startswith("/login")
        if role in roles:
            assert (response.status_code, to_log_in) == (status, route == "POST /logout"), (route, response.text)
        elif role != "stranger":
            assert response.status_code == 403, route
        else:
            assert response.status_code == 401 if "/api/v1" in route else to_log_in, route
        assert "default-src 'none'" in response.headers["content-security-policy"], route
        assert response.headers["x-content-type-options"] == "nosniff"


def test_every_form_needs_its_token(furnished):
    before = furnished.uploads
    for route in ROUTES:
        if route.startswith("POST") and "/api/" not in route:
            assert _try(furnished, "manager", route, with_csrf=False).status_code == 403, route
    assert before == furnished.uploads
    assert "manager" not in {decision.user for decision in read_decisions(furnished.site.store)}


@pytest.mark.parametrize("path", ["/docs", "/redoc", "/openapi.json", "/static/other.css", "/healthz/", "/nowhere"])
def test_a_stranger_is_sent_to_log_in_from_anywhere_else(shared_web, path):
    assert shared_web.stranger().get(path).headers["location"].startswith("/login")
