"""Pages and problems as responses, and the cookies that go with them."""

import hashlib
import re
from calendar import month_abbr
from datetime import datetime
from functools import cache
from ipaddress import ip_address
from typing import Any, Literal
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from jinja2 import Environment, PackageLoader, pass_context
from jinja2.runtime import Context
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from pavetrace.portal import wording
from pavetrace.portal.navigation import places, route_modules
from pavetrace.portal.plain import plain_message
from pipelines.settings import timezone_of
from reports.html import environment
from reports.text import printable

API = "/api/v1"


def page(request: Request, template: str, status: int = 200, **values: Any) -> Response:
    portal, account = request.app.state.portal, getattr(request.state, "account", None)
    served = portal.served()
    shared = {
        "account": account,
        "path": request.scope["path"],
        "csrf": csrf_token(cookie(request)),
        "project_name": served.name,
        "zone": timezone_of(served.service),
        "is_working": portal.tasks.is_busy(),
        "places": places(account.role) if account else (),
        "errors": {},  # of a form that is shown again, by field
        "entered": {},
        "done": _done_words().get(request.query_params.get("done", "")),
        "outcome": None,
    }
    return HTMLResponse(printable(_templates().get_template(template).render(shared | values)), status)


def problem(request: Request, status: int, message: str) -> Response:
    if request.scope["path"].startswith(API):
        return JSONResponse({"detail": printable(message)}, status)
    if (account := getattr(request.state, "account", None)) and account.role == "operator":
        message = plain_message(message) or "That cannot be done. Ask a manager."
    return page(request, "problem.html", status, heading=wording.STATUSES.get(status, "Not done"), message=message)


def redirect(path: str, **query: Any) -> Response:
    return RedirectResponse(link(path, **query), 303)


def link(path: str, **query: Any) -> str:
    given = {name: value for name, value in query.items() if value is not None}
    return f"{path}{'&' if '?' in path else '?'}{urlencode(given)}" if given else path


def own_path(path: str, otherwise: str) -> str:
    """Only a path of this site: //host and /\\host lead elsewhere."""
    return path if re.fullmatch(r"/(?![/\\])[ -~]*", path) else otherwise


def cookie_name(portal: Any, kind: Literal["session", "login"] = "session") -> str:
    """Ports share cookies, so each project names its own. "login" ties the log-in form to the browser."""
    return f"pavetrace_{kind}_{hashlib.sha256(bytes(portal.store.folder.resolve())).hexdigest()[:8]}"


def cookie(request: Request, kind: Literal["session", "login"] = "session") -> str:
    return request.cookies.get(cookie_name(request.app.state.portal, kind), "")


def csrf_token(secret: str) -> str:
    return hashlib.sha256(f"csrf {secret}".encode(errors="replace")).hexdigest()


def set_cookie(
    request: Request, response: Response, kind: Literal["session", "login"], value: str, max_age: int
) -> None:
    """Secure everywhere but on the machine itself, where nothing crosses a network."""
    secure = request.url.scheme == "https" or not is_loopback(request.url.hostname or "")
    name = cookie_name(request.app.state.portal, kind)
    response.set_cookie(name, value, max_age, secure=secure, httponly=True, samesite="lax")


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


@cache
def _done_words() -> dict[str, str]:
    return wording.DONE | {key: text for module in route_modules() for key, text in getattr(module, "DONE", {}).items()}


@cache
def _templates() -> Environment:
    jinja = environment().overlay(loader=PackageLoader("pavetrace.portal"))
    jinja.filters = jinja.filters | {
        "month": month_name,
        "moment": _moment,
        "named": wording.named,
        "plain": plain_message,
        "zip": zip,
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
