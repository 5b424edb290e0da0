"""Runs the portal and its children until a signal stops them."""

import errno
import itertools
import signal
import socket
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

import uvicorn

from assets.inputs import load_project
from ledger.decisions import read_decisions
from ledger.history import STOPPED, read_history
from ledger.store import Store
from ledger.uploads import read_uploads
from pavetrace.portal.app import create_app
from pavetrace.portal.credentials import link_path
from pavetrace.portal.daemon import dagster_children
from pavetrace.portal.pages import is_loopback
from pavetrace.portal.state import Portal
from pavetrace.portal.submission import warm_up
from pavetrace.portal.tidying import tidy
from pipelines.settings import timezone_of
from schemas.errors import Refusal

Say = Callable[[str], None]


def serve(
    store: Store,
    address: tuple[str, int],
    schedule: bool,
    ui_port: int | None,
    announce: Callable[[dict[str, Any]], None],
    log: Say,
) -> None:
    def refuse_second() -> None:
        raise Refusal(f"{store.folder} is already being served. Use that portal, or stop it first.")

    portal = Portal(store)
    portal.project()  # a project that has never loaded has nothing to serve
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(*address, "--port"))
        if ui_port:
            _listen("127.0.0.1", ui_port, "--dagster-ui").close()
        stack.enter_context(store.lock("serve", on_wait=refuse_second))
        config = uvicorn.Config(
            create_app(portal),
            log_level="warning",
            access_log=False,  # it would hold one-time links
            server_header=False,
            ws="none",
            timeout_graceful_shutdown=5,
        )
        server = uvicorn.Server(config)
        # Uvicorn raises a signal again once it has stopped. This handler takes it, so the children are stopped too.
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            number = getattr(signal, name, None)  # Windows has no SIGHUP, and only Windows has SIGBREAK
            if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):  # nohup keeps its meaning
                signal.signal(number, lambda *_: setattr(server, "should_exit", True))
        children = dagster_children(store, schedule, ui_port, log)
        for child in children:
            child.start()
            stack.callback(child.wait)
        stack.callback(portal.tasks.stop)
        for child in children:
            stack.callback(child.ask_to_stop)
        portal.runs_nightly = schedule
        announce(_addresses(portal, listener, ui_port))
        if not is_loopback(address[0]):
            log("Other machines can reach this port. They can log in only through https: see docs/serving.md.")
        # Not a daemon: a thread that is inside Arrow or DuckDB when Python exits aborts the process.
        stopping = threading.Event()
        stack.callback(stopping.set)
        keeper = threading.Thread(target=_keep_house, args=(portal, stopping, log))
        keeper.start()
        server.run([listener])
        log("Stopping")
    keeper.join()


def _listen(host: str, port: int, option: str) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refusal(f"Port {port} is in use. Stop what is using it, or choose another with {option}.") from None
        raise Refusal(f"Cannot listen on {host}, port {port}: {error.strerror}. Check --host and {option}.") from None


def _addresses(portal: Portal, listener: socket.socket, ui_port: int | None) -> dict[str, Any]:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    credentials, settings = portal.credentials, portal.served().service
    return {
        "url": url,
        "setup_url": url + link_path(credentials.issue("link", None)) if credentials.needs_first_manager() else None,
        "nightly": f"{settings.nightly_at} {timezone_of(settings)}"
        if portal.runs_nightly and settings.nightly
        else None,
        "dagster_url": ui_port and f"http://127.0.0.1:{ui_port}",
    }


def _keep_house(portal: Portal, stopping: threading.Event, log: Say) -> None:
    for hour in itertools.count():
        try:
            tidy(portal.store, log)
        except (Refusal, OSError) as fault:
            log(str(fault))
        if hour == 0:
            _catch_up(portal, log)
        if stopping.wait(3600):
            return


def _catch_up(portal: Portal, log: Say) -> None:
    """Runs what was submitted or cut short before the last stop, and loads what an operator's first visit needs."""
    store, run = portal.store, portal.last_run()
    try:
        uploads = read_uploads(store)
        read = (len(run.inputs["uploads"]), len(run.inputs["decisions"])) if run else (0, 0)
        was_killed = any(entry["message"] == STOPPED for entry in read_history(store)[:1])
        if was_killed or read != (len(uploads), len(read_decisions(store))):
            with suppress(RuntimeError):  # already stopping
                portal.tasks.start("run")
        portal.tasks.keep_warm()
        project = load_project(store.project_file.read_bytes())
        if any(account.plants for account in portal.accounts.all()):
            portal.claims.of(uploads, project)
        warm_up(project)
    except (Refusal, OSError) as fault:
        log(str(fault))
