"""`backup` and `restore`."""

from pathlib import Path
from typing import Annotated

import typer

from pavetrace.commands.common import AsJson, Folder, print_json, progress, say

app = typer.Typer()


@app.command()
def backup(
    folder: Folder,
    to: Annotated[Path, typer.Option(metavar="FILE.zip", help="A new file, or a folder to put a dated one in.")],
    as_json: AsJson = False,
) -> None:
    """Copy all that cannot be made again into one file. The portal may go on serving."""
    from ledger.store import Store
    from pavetrace.backup import back_up

    made = back_up(Store.open(folder), to, progress)
    if as_json:
        print_json(made)
    else:
        say(f"Wrote {made['path']}: {made['files']:,} files, {made['size_bytes'] / 1e6:,.1f} MB.")
        say("It holds the signing key and the accounts, so keep it private.")
    if made["problems"]:
        progress("\n".join([*made["problems"], "This backup has the same damage, so keep the earlier ones."]))
        raise typer.Exit(1)


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE.zip", help="A backup.", show_default=False)],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.", show_default=False)],
    as_json: AsJson = False,
) -> None:
    """Unpack a backup into a new folder, checking every file."""
    from pavetrace import backup

    restored = backup.restore(file, folder)
    if as_json:
        print_json(restored)
    else:
        say(f"Restored {restored['files']:,} files to {folder}, as they were at {restored['made_at']}.")
        say(f"To make the results and reports again: pavetrace run {folder}")
