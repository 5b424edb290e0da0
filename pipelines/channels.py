"""E-mail and webhook. Their addresses and passwords come from the environment, and never appear in a message."""

import html
import logging
import os
import smtplib
import ssl
import urllib.error
import urllib.request
from collections.abc import Callable
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from functools import partial
from typing import Any

from ledger.files import to_json
from reports.text import printable
from schemas.errors import Refusal
from schemas.project.service import ServiceSettings

# Given recipients, subject, text and data, it returns the recipients who were refused, each with the server's code.
Send = Callable[[tuple[str, ...], str, str, dict[str, Any]], dict[str, int]]
MAIL = "e-mail"
_TIMEOUT_SECONDS = 15
_TEAMS_PATH = "/triggers/manual/paths/invoke"
_SMTP_PORTS = {"starttls": 587, "tls": 465, "none": 25}


def channels(settings: ServiceSettings, has_addresses: bool = False) -> dict[str, Send]:
    """Those that are set. E-mail needs someone to go to: `notify`, or the addresses of the notices themselves."""
    found: dict[str, Send] = {}
    if (settings.notify or has_addresses) and os.environ.get("PAVETRACE_SMTP_HOST"):
        found[MAIL] = partial(_mail, settings.notify[:1])
    if address := os.environ.get(settings.webhook_variable):
        found["webhook"] = partial(_post, address)
    return found


def explain(error: Exception) -> str:
    """Libraries quote the address in their errors, and a webhook's address is its secret."""
    if isinstance(error, Refusal):
        return str(error)
    if isinstance(error, urllib.error.HTTPError):
        return f"the server answered {error.code}"
    if isinstance(error, smtplib.SMTPResponseException):
        return f"the server answered {error.smtp_code}"
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    return str(getattr(cause, "strerror", None) or type(cause).__name__)


def _mail(sender: tuple[str, ...], recipients: tuple[str, ...], subject: str, text: str, _: Any) -> dict[str, int]:
    smtp = {
        name: os.environ.get(f"PAVETRACE_SMTP_{name.upper()}", "")
        for name in ("host", "port", "user", "password", "from", "security")
    }
    security = smtp["security"].lower() or "starttls"
    if security not in _SMTP_PORTS:
        raise Refusal("PAVETRACE_SMTP_SECURITY must be starttls, tls or none")
    if smtp["port"] and not smtp["port"].isdecimal():
        raise Refusal("PAVETRACE_SMTP_PORT must be a number")
    message = EmailMessage()
    message["Subject"] = " ".join(printable(subject).split())
    message["From"] = smtp["from"] or (sender or recipients)[0]
    message["To"] = ", ".join(recipients)
    message["Date"] = formatdate()
    message["Message-ID"] = make_msgid(domain="pavetrace.invalid")
    message.set_content(printable(text), cte="quoted-printable")
    context = ssl.create_default_context()
    connect = partial(smtplib.SMTP_SSL, context=context) if security == "tls" else smtplib.SMTP
    with connect(smtp["host"], int(smtp["port"] or _SMTP_PORTS[security]), timeout=_TIMEOUT_SECONDS) as server:
        if security == "starttls":
            server.starttls(context=context)
        if smtp["user"]:
            server.login(smtp["user"], smtp["password"])
        try:
            refused = server.send_message(message, to_addrs=recipients)
        except smtplib.SMTPRecipientsRefused as error:
            refused = error.recipients
    return {recipient: code for recipient, (code, _) in refused.items()}


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    """A redirected POST would arrive as an empty GET, and pass for delivered."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def _post(address: str, _: tuple[str, ...], subject: str, text: str, data: dict[str, Any]) -> dict[str, int]:
    # Chat services read these three characters as markup in `text`; `events` has the messages as they are.
    subject, text = (html.escape(printable(part), quote=False) for part in (subject, text))
    if service := chat_service(address):
        if not service.notify(text, subject):
            raise Refusal("the service could not be reached, or did not accept it")
    else:
        body = to_json({"text": f"{subject}\n\n{text}", **data})
        request = urllib.request.Request(address, body, {"Content-Type": "application/json"})
        urllib.request.build_opener(_NoRedirect).open(request, timeout=_TIMEOUT_SECONDS).close()
    return {}


def chat_service(address: str) -> Any:
    """Apprise, for its own kinds of address and for Teams, which takes only its own cards. None for a plain webhook."""
    is_web = address.startswith(("https://", "http://"))
    if is_web and _TEAMS_PATH not in address:
        return None
    import apprise

    logging.getLogger("apprise").disabled = True  # its warnings quote the address
    service = apprise.Apprise(asset=apprise.AppriseAsset(app_id="Pavetrace", image_url_mask="", image_url_logo=""))
    if service.add(address):
        for each in service:
            each.redirects = False
        return service
    if is_web:
        return None
    raise Refusal("its address must start with https://, or be one that Apprise knows")
