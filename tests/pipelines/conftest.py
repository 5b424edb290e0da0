import json
import os
import socket
import socketserver
import ssl
import threading
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler
from ipaddress import ip_address

import pytest
from aiosmtpd.controller import Controller
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat


@pytest.fixture(autouse=True)
def no_real_notices(monkeypatch):
    for name in list(os.environ):
        if name.startswith(("PAVETRACE_SMTP_", "PAVETRACE_WEBHOOK_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """A server's context, with a made-up certificate for this machine that only this test trusts."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=127.0.0.1")
    times = datetime.now(UTC) - timedelta(1), datetime.now(UTC) + timedelta(1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, *times)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    path = tmp_path / "certificate.pem"
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    path.write_bytes(private + certificate.public_bytes(Encoding.PEM))
    for variable in ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"):
        monkeypatch.setenv(variable, str(path))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context


def _serve(tls=None):
    with socketserver.TCPServer(("127.0.0.1", 0), _Webhook) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.received, server.status = [], 202
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


class _Webhook(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status < 300:
            self.server.received.append(body)
        self.send_response(self.server.status)
        self.send_header("Location", "/moved")
        self.end_headers()

    def log_message(self, *_):
        pass


class _Mailbox:
    def __init__(self):
        self.received, self.delivered_to, self.unknown = [], [], set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        self.delivered_to.append(envelope.rcpt_tos)
        return "250 OK"


@pytest.fixture
def webhook(no_real_notices, monkeypatch):
    for server in _serve():
        monkeypatch.setenv("PAVETRACE_WEBHOOK_URL", f"http://127.0.0.1:{server.server_address[1]}/made-up-secret")
        yield server


@pytest.fixture
def teams(no_real_notices, monkeypatch, tls):
    for server in _serve(tls):
        monkeypatch.setenv("PAVETRACE_WEBHOOK_URL", f"workflows://127.0.0.1:{server.server_address[1]}/flow/secret")
        yield server


@pytest.fixture
def start_mail(no_real_notices, monkeypatch):
    """Starts a mail server with these options of aiosmtpd's, and sets the variables for it."""

    def start(security, **options):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        server = Controller(_Mailbox(), "127.0.0.1", port, ready_timeout=60, server_hostname="test", **options)
        server.start()
        servers.callback(server.stop)
        for name, value in {"HOST": "127.0.0.1", "PORT": port, "SECURITY": security}.items():
            monkeypatch.setenv(f"PAVETRACE_SMTP_{name}", str(value))
        return server.handler

    with ExitStack() as servers:
        yield start


@pytest.fixture
def mail(start_mail):
    return start_mail("none")
