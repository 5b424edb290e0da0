"""Who may use a route. Its first parameter is a visit of one of the types at the end of this file."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from hmac import compare_digest
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from starlette.responses import Response

from ledger.runs import Run
from ledger.store import Store
from pavetrace.portal.accounts import ROLES, Account
from pavetrace.portal.boundary import Boundary
from pavetrace.portal.outcome import outcome_of
from pavetrace.portal.pages import API, cookie, csrf_token, page
from pavetrace.portal.state import Portal


@dataclass
class Visit:
    request: Request
    account: Account
    portal: Portal

    @property
    def store(self) -> Store:
        return self.portal.store

    @cached_property
    def last_run(self) -> Run | None:
        """One run for the whole page, even if the next is published meanwhile."""
        return self.portal.last_run()

    @property
    def run(self) -> Run:
        if self.last_run is None:
            raise HTTPException(404, "There are no results yet. They appear after the first upload has been run.")
        return self.last_run

    @cached_property
    def boundary(self) -> Boundary:
        return Boundary(self.account, self.portal.project(), self.store, self.portal.claims)

    def page(self, template: str, status: int = 200, **values: Any) -> Response:
        query = self.request.query_params
        if query.get("done") == "run" and self.last_run:
            values["outcome"] = outcome_of(self.last_run, query.get("since"), self.boundary)
        return page(self.request, template, status, **values)


async def check_csrf(request: Request) -> None:
    """Every form carries a token that follows from a cookie, which another site cannot read."""
    path = request.scope["path"]
    if request.method in ("GET", "HEAD") or path.startswith(API):
        return
    secret = cookie(request, "login" if path == "/login" else "session")
    if not secret:
        message = "The browser kept no cookie. Allow cookies and reload; from another machine, use an https:// address."
        raise HTTPException(403, message)
    given = str((await request.form()).get("csrf", "")).encode(errors="replace")
    is_foreign = request.headers.get("sec-fetch-site", "same-origin") not in ("same-origin", "none")
    if is_foreign or not compare_digest(given, csrf_token(secret).encode()):
        raise HTTPException(403, "The form is out of date, or came from another site. Go back, reload and try again.")


def _as(*roles: str) -> Callable[[Request], Visit]:
    def visit(request: Request) -> Visit:
        account = request.state.account
        if account is None or account.role not in roles:
            raise HTTPException(403, f"This is for {' and '.join(f'{role}s' for role in roles)}.")
        return Visit(request, account, request.app.state.portal)

    return visit


Anyone = Annotated[Visit, Depends(_as(*ROLES))]
Uploader = Annotated[Visit, Depends(_as("operator", "manager"))]
Reviewer = Annotated[Visit, Depends(_as("manager", "auditor"))]
Manager = Annotated[Visit, Depends(_as("manager"))]
Auditor = Annotated[Visit, Depends(_as("auditor"))]
