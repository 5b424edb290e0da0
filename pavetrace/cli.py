"""The `pavetrace` command. Heavy libraries are imported inside the commands that use them."""

import gc
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

from pavetrace import commands
from pavetrace.tuning import tune_interpreter
from schemas.errors import Refusal

app = typer.Typer(
    help="Auditable greenhouse gas reductions from an asphalt plant's monthly records.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
_modules = (import_module(f"{commands.__name__}.{each.name}") for each in iter_modules(commands.__path__))
for group in (module.app for module in _modules if hasattr(module, "app")):
    app.add_typer(group)
    for command in group.registered_commands:
        # Left alone, the list of commands cuts each description off in mid-sentence.
        command.short_help = (command.callback.__doc__ or "").partition("\n")[0]


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"pavetrace {version('pavetrace')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the release and exit.")] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A name that the terminal's code page lacks must not stop the command.
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    tune_interpreter()
    try:
        app()
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"{error.filename or 'A file'} could not be used: {error.strerror or error}.", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()  # or the way out would be spent looking for garbage
