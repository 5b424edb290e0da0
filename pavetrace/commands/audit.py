"""`close`, `statements`, `key`, `trace`, `export` and `verify`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pavetrace.commands import audit_text
from pavetrace.commands.common import AsJson, Folder, exit_status, login_name, print_json, progress, say

app = typer.Typer()
User = Annotated[str | None, typer.Option("--user", help="Who is acting. Default: your log-in name.")]


@app.command()
def close(
    folder: Folder,
    through: Annotated[str, typer.Option("--through", metavar="YYYY-MM", help="The last month to close.")],
    leave_held: Annotated[
        bool, typer.Option("--leave-held", help="Close despite blocking findings; what they hold is left for later.")
    ] = False,
    reason: Annotated[
        str | None, typer.Option("--reason", metavar="TEXT", help="Why months that were closed before now earn more.")
    ] = None,
    preview: Annotated[bool, typer.Option("--preview", help="Show what would be closed, and close nothing.")] = False,
    reviewed: Annotated[
        str | None, typer.Option("--reviewed", metavar="HASH", help="Confirm a preview: close only on its figures.")
    ] = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Freeze the months since the last statement, and number their tonnes. This cannot be undone."""
    from pavetrace import api

    if preview:
        statement = api.preview(folder, through, progress)
    else:
        who = user or login_name()
        statement = api.close(
            folder, through, user=who, leave_held=leave_held, reason=reason, reviewed=reviewed, progress=progress
        )
    if as_json:
        print_json(statement)
    elif preview:
        audit_text.print_review(statement, folder)
    else:
        audit_text.print_statement(statement, folder)
    raise exit_status({"severity": "block"} for _ in statement["open_findings"])


@app.command()
def statements(folder: Folder, as_json: AsJson = False) -> None:
    """List the closed statements and their serials."""
    from pavetrace import api

    closed = api.statements(folder)
    if as_json:
        print_json({"statements": closed})
    else:
        audit_text.print_statements(closed)


@app.command()
def key(
    folder: Folder,
    new: Annotated[bool, typer.Option("--new", help="Replace a signing key that was lost or exposed.")] = False,
    as_json: AsJson = False,
) -> None:
    """Print the public key, to give to an auditor apart from the package."""
    from ledger.statements.keys import public_pem
    from pavetrace import api

    public_key = api.public_key(folder, new=new)
    if as_json:
        print_json({"public_key": public_key, "pem": public_pem(public_key).decode()})
    else:
        say(public_key)


@app.command()
def trace(
    folder: Folder,
    serial: Annotated[str | None, typer.Argument(metavar="[SERIAL]", help="Such as EXP-VM0039-2025-000001.")] = None,
    job: Annotated[str | None, typer.Option("--job", help='A job, or a plant\'s month such as "P1 2025-06".')] = None,
    file: Annotated[str | None, typer.Option("--file", metavar="FILE[:ROW]", help="An upload, or one row.")] = None,
    sheet: Annotated[str | None, typer.Option("--sheet", help="One sheet of that file.")] = None,
    every_line: Annotated[bool, typer.Option("--lines", help="Show every line, not sums of like lines.")] = False,
    as_json: AsJson = False,
) -> None:
    """Follow a tonne back to its rows and factors, or a job, file or row forward to its tonnes."""
    from pavetrace import api

    traced = api.trace(folder, serial, job=job, file=file, sheet=sheet)
    if as_json:
        print(json.dumps(traced, allow_nan=False))  # indenting thousands of lines takes longer than the trace
    else:
        from pavetrace.commands.trace_text import print_trace

        print_trace(traced, every_line)


@app.command()
def export(
    folder: Folder,
    statement: Annotated[str, typer.Argument(metavar="STATEMENT", help="As `close` printed it, such as S001.")],
    to: Annotated[Path, typer.Option("--to", metavar="FILE.zip", help="Where to write the package.")],
    seed: Annotated[
        str | None, typer.Option("--seed", help="Any text, best the auditor's. It picks the sample.")
    ] = None,
    sample_size: Annotated[int, typer.Option("--sample", min=0, help="How many tickets, and how many bills.")] = 25,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Write the auditor's package: the statement, those before it, and all that they rest on."""
    from pavetrace import api

    package = api.export(folder, statement, to, user=user or login_name(), seed=seed, sample_size=sample_size)
    if as_json:
        print_json(package)
    else:
        say(f"Statement {package['statement']} is in {package['path']} ({package['size_bytes'] / 1e6:,.1f} MB).")
        say(f"Give the auditor this public key by another route than the package:\n  {package['public_key']}")


@app.command()
def verify(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="DIR_OR_ZIP...", help="A project or a package. Several must not claim the same work."),
    ],
    public_keys: Annotated[
        list[str] | None,
        typer.Option("--public-key", metavar="KEY", help="The key you were given, or a file holding it. Repeatable."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check every hash and signature, then compute the statements again from the originals."""
    from pavetrace import api

    verdict = api.verify(paths, public_keys or [], progress)
    if as_json:
        print_json(verdict)
    else:
        audit_text.print_verdict(verdict)
    raise typer.Exit(0 if verdict["ok"] else 1)
