"""What every request passes first: it is identified, or turned away, before its body is read."""

import re
from urllib.parse import urlencode

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pavetrace.portal.accounts import Account
from pavetrace.portal.pages import API, cookie, problem
from pavetrace.portal.state import Portal

_PUBLIC = ("/healthz", "/login", "/static/portal.css", "/static/portal.js", "/static/icon.svg")
_UPLOADS = re.compile(rf"/uploads|/uploads/over/\w+|{API}/uploads|/.+/upload")
_FORM_BYTES = 2**18
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Gate:
    def __init__(self, app: ASGIApp, portal: Portal) -> None:
        self._app = app
        self._portal = portal

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        account = request.state.account = await run_in_threadpool(self._identify, request)
        if account is None and scope["path"] not in _PUBLIC:
            return await _ask_to_log_in(request)(scope, receive, send_with_headers)
        most_bytes, too_large = _FORM_BYTES, "The form is too large."
        if account and _UPLOADS.fullmatch(scope["path"]) and scope["method"] == "POST":
            most_mb = (await run_in_threadpool(self._portal.served)).service.max_upload_mb
            most_bytes, too_large = most_mb * 2**20, f"An upload may be {most_mb} MB in all. Send it in parts."
        declared = request.headers.get("content-length", "")
        if declared.isdecimal() and int(declared) > most_bytes:
            return await problem(request, 413, too_large)(scope, receive, send_with_headers)
        return await self._app(scope, _limited(receive, most_bytes, too_large), send_with_headers)

    def _identify(self, request: Request) -> Account | None:
        """The API takes a token, and a browser's session only to read. Pages take a session."""
        credentials = self._portal.credentials
        if request.scope["path"].startswith(API):
            scheme, _, token = request.headers.get("authorization", "").partition(" ")
            if scheme or request.method != "GET":
                return credentials.holder("token", token.strip()) if scheme.lower() == "bearer" else None
        session = cookie(request)
        return credentials.holder("session", session) if session else None


def _ask_to_log_in(request: Request) -> Response:
    path, query = request.scope["path"], request.scope["query_string"].decode("latin-1")
    if path.startswith(API):
        detail = "Send a valid API token in the header Authorization: Bearer TOKEN."
        return JSONResponse({"detail": detail}, 401, {"WWW-Authenticate": "Bearer"})
    wanted = urlencode({"next": f"{path}?{query}" if query else path})
    return RedirectResponse(f"/login?{wanted}" if request.method == "GET" and path != "/" else "/login", 303)


def _limited(receive: Receive, most_bytes: int, too_large: str) -> Receive:
    """For a body that is sent in chunks, with no length declared."""
    received_bytes = 0

    async def receive_within_limit() -> Message:
        nonlocal received_bytes
        message = await receive()
        received_bytes += len(message.get("body", b""))
        if received_bytes > most_bytes:
            raise HTTPException(413, too_large)
        return message

    return receive_within_limit
