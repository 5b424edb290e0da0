"""Pages and problems as responses, and the cookies that go with them."""

import hashlib
from calendar import month_abbr
from datetime import datetime
from functools import cache
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from jinja2 import Environment, PackageLoader, pass_context
from jinja2.runtime import Context
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from pavetrace.portal import wording
from pavetrace.portal.navigation import places
from pipelines.settings import timezone_of
from reports.html import environment
from reports.text import printable

API = "/api/v1"
SESSION_COOKIE = "pavetrace_session"
LOGIN_COOKIE = "pavetrace_login"  # ties the log-in form to the browser, before there is a session


def page(request: Request, template: str, status: int = 200, **values: Any) -> Response:
    portal, account = request.app.state.portal, getattr(request.state, "account", None)
    served = portal.served()
    shared = {
        "account": account,
        "path": request.scope["path"],
        "csrf": csrf_token(request.cookies.get(SESSION_COOKIE, "")),
        "project_name": served.name,
        "zone": timezone_of(served.service),
        "is_working": portal.tasks.is_busy(),
        "places": places(account.role) if account else (),
        "errors": {},  # of a form that is shown again, by field
        "entered": {},
        "done": wording.DONE.get(request.query_params.get("done", "")),
    }
    return HTMLResponse(printable(_templates().get_template(template).render(shared | values)), status)


def problem(request: Request, status: int, message: str) -> Response:
    if request.scope["path"].startswith(API):
        return JSONResponse({"detail": printable(message)}, status)
    return page(request, "problem.html", status, heading=wording.STATUSES.get(status, "Not done"), message=message)


def redirect(path: str, **query: Any) -> Response:
    return RedirectResponse(link(path, **query), 303)


def link(path: str, **query: Any) -> str:
    given = {name: value for name, value in query.items() if value is not None}
    return f"{path}?{urlencode(given)}" if given else path


def csrf_token(cookie: str) -> str:
    return hashlib.sha256(f"csrf {cookie}".encode(errors="replace")).hexdigest()


def set_cookie(request: Request, response: Response, name: str, value: str, max_age: int) -> None:
    """Secure everywhere but on the machine itself, where nothing crosses a network."""
    secure = request.url.scheme == "https" or not is_loopback(request.url.hostname or "")
    response.set_cookie(name, value, max_age, secure=secure, httponly=True, samesite="lax")


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


@cache
def _templates() -> Environment:
    jinja = environment().overlay(loader=PackageLoader("pavetrace.portal"))
    jinja.filters = jinja.filters | {
        "month": month_name,
        "moment": _moment,
        "named": wording.named,
        "for_role": wording.for_role,
    }
    jinja.globals = {**jinja.globals, "link": link, "NO_PLANT": wording.NO_PLANT}
    return jinja


def month_name(month: object) -> str:
    """2024-06 reads Jun 2024."""
    return f"{month_abbr[int(str(month)[5:7])]} {str(month)[:4]}"


@pass_context
def _moment(context: Context, stamp: str) -> str:
    local = datetime.fromisoformat(stamp).astimezone(ZoneInfo(context["zone"]))
    return f"{local.day} {local:%b %Y, %H:%M %Z}"
