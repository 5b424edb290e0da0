"""Logging in and out, and choosing a password from a one-time link."""

import secrets
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request
from starlette.responses import Response

from pavetrace.portal.access import Anyone
from pavetrace.portal.accounts import SHORTEST_PASSWORD, Account
from pavetrace.portal.credentials import SESSION_SECONDS
from pavetrace.portal.pages import cookie, csrf_token, own_path, page, redirect, set_cookie
from pavetrace.portal.state import Portal
from schemas.errors import Refusal

router = APIRouter()
Text = Annotated[str, Form()]


@router.get("/login")
def login_page(request: Request, link: str = "", next: str = "/") -> Response:
    return _form(request, link, next)


@router.post("/login")
def log_in(
    request: Request, name: Text = "", password: Text = "", again: Text = "", link: Text = "", next: Text = "/"
) -> Response:
    portal: Portal = request.app.state.portal
    name = name.strip()
    try:
        if link:
            check_twice(password, again)
            account = portal.credentials.redeem(link, name, password)
        else:
            account = checked_password(request, name, password)
    except TooManyAttempts as refusal:
        response = _form(request, link, next, 429, error=str(refusal), name=name)
        response.headers["Retry-After"] = str(refusal.wait_seconds)
        return response
    except Refusal as refusal:
        return _form(request, link, next, 422 if link else 401, error=str(refusal), name=name)
    return with_session(request, redirect(own_path(next, "/")), account)


@router.post("/logout")
def log_out(visit: Anyone) -> Response:
    visit.portal.credentials.end(cookie(visit.request))
    response = redirect("/login")
    set_cookie(visit.request, response, "session", "", 0)
    return response


class TooManyAttempts(Refusal):
    def __init__(self, wait_seconds: int) -> None:
        wait = f"{wait_seconds} seconds" if wait_seconds < 120 else f"{round(wait_seconds / 60)} minutes"
        super().__init__(f"Too many attempts. Wait {wait}, and try again.")
        self.wait_seconds = wait_seconds


def checked_password(request: Request, name: str, password: str) -> Account:
    portal: Portal = request.app.state.portal
    address = request.client.host if request.client else ""
    if wait_seconds := portal.throttle.attempt(name, address):
        raise TooManyAttempts(wait_seconds)
    account = portal.accounts.authenticate(name, password)
    if account is None:
        raise Refusal("The user name or the password is wrong.")
    portal.throttle.succeeded(name, address)
    return account


def check_twice(password: str, again: str) -> None:
    if password != again:
        raise Refusal("The two passwords differ. Type them again.")


def with_session(request: Request, response: Response, account: Account) -> Response:
    credentials = request.app.state.portal.credentials
    credentials.end(cookie(request))
    set_cookie(request, response, "session", credentials.issue("session", account.name), SESSION_SECONDS)
    return response


def _form(request: Request, link: str, next_path: str, status: int = 200, **values: Any) -> Response:
    tie = cookie(request, "login") or secrets.token_urlsafe(32)
    values = {"error": None, "name": "", "invited": None} | values
    if link:
        try:
            values["invited"] = request.app.state.portal.credentials.invited(link)
        except Refusal as refusal:
            link, status, values["error"] = "", 410, str(refusal)
    # The project's name is not for strangers.
    values |= {"account": None, "project_name": "", "csrf": csrf_token(tie), "shortest": SHORTEST_PASSWORD}
    response = page(request, "login.html", status, secret=link, next=next_path, **values)
    set_cookie(request, response, "login", tie, SESSION_SECONDS)
    return response
