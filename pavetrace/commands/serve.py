"""`pavetrace serve`."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from pavetrace.commands.common import AsJson, Folder, progress, say
from schemas.errors import Refusal

app = typer.Typer()


@app.command()
def serve(
    folder: Folder,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    schedule: Annotated[bool, typer.Option(help="Start the nightly schedule and the inbox sensor.")] = True,
    dagster_ui: Annotated[
        int | None, typer.Option(min=1, max=65535, metavar="PORT", help="Also start Dagster's UI, on loopback only.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Start the web portal and the nightly schedule. A new or empty folder becomes a project."""
    from ledger.store import Store

    _start_if_new(folder)
    store = Store.open(folder)
    from pavetrace.portal import serving

    serving.serve(store, (host, port), schedule, dagster_ui, _print_line if as_json else _describe, progress)


def _start_if_new(folder: Path) -> None:
    from pavetrace.commands.init import _project_file

    if folder.is_file() or (folder.is_dir() and any(folder.iterdir())):
        return
    if not folder.resolve().parent.is_dir():  # a slip in the path, or a disk that is not mounted
        raise Refusal(f"{folder.parent} is not a folder, so no project can be started in it. Check the path.")
    (folder / "inbox").mkdir(parents=True)
    (folder / "pavetrace.toml").write_bytes(_project_file(folder.resolve().name))
    progress(f"Started a new project in {folder}. The portal asks for what it needs.")


def _print_line(addresses: dict[str, Any]) -> None:
    """One line, so that a script can read it while the portal runs."""
    print(json.dumps(addresses), flush=True)


def _describe(addresses: dict[str, Any]) -> None:
    say(f"Portal: {addresses['url']}")
    say(f"Nightly run: {addresses['nightly'] or 'off'}")
    if addresses["dagster_url"]:
        say(f"Dagster's UI, which has no log-in: {addresses['dagster_url']}")
    if addresses["setup_url"]:
        say(f"\nOpen this one-time link to make the first manager's account:\n{addresses['setup_url']}\n")
    say("Ctrl-C stops it.")
    sys.stdout.flush()
