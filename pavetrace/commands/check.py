"""`check`."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import fill
from typing import Annotated, Any

import typer

from pavetrace.commands.common import AsJson, exit_status, print_findings, print_json, print_table, say
from pavetrace.commands.confirm import show_proposals
from schemas.errors import Refusal, suggestion

app = typer.Typer()
_TABLES_SHOWN = 20
_NO_PROJECT = b'name = "No project"\ncode = "NONE"\n'


@app.command()
def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Files, or folders of files.")],
    project: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The project folder. Default: this one, or no project.")
    ] = None,
    plant: Annotated[str | None, typer.Option(metavar="P", help="The plant of rows that name none.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show how files are read, with their totals and findings. Nothing is stored."""
    from assets.inputs import load_project
    from ledger.store import Store
    from pavetrace.checking import check_uploads
    from pavetrace.checking.jobs import known_jobs
    from pavetrace.documents import add_proposals

    store = Store.open(project or Path()) if project or Store(Path()).project_file.is_file() else None
    settings = load_project(store.project_file.read_bytes() if store else _NO_PROJECT)
    plants = {name.casefold(): name for name in (settings.plants if store else filter(None, [plant]))}
    if plant and plant.casefold() not in plants:
        raise Refusal(f'"{plant}" is not a plant in pavetrace.toml.{suggestion(plant, settings.plants)}')
    inbox = store.inbox if store else Path("inbox")
    jobs = known_jobs(store, settings) if store else None
    report = check_uploads(_uploads(files, inbox, plants, plant), settings, jobs)
    add_proposals(report, _uploads(files, inbox, plants, plant), settings, store)
    if as_json:
        print_json(report)
    else:
        _show(report)
        if not store:
            say("No project was given, so none of its settings apply. `pavetrace init DIR` starts one.")
    raise exit_status(report["findings"])


def _paths(given: Sequence[Path]) -> list[Path]:
    from readers import is_clutter, should_wait

    paths = []
    for path in given:
        inside = [each for each in sorted(path.rglob("*")) if each.is_file()] if path.is_dir() else []
        paths += [each for each in inside if not (is_clutter(each) or should_wait(each))]
        if not path.exists():
            raise Refusal(f"{path} does not exist. Check the path.")
        if not path.is_dir():
            paths.append(path)
    if not paths:
        raise Refusal("There are no files to check there.")
    return list({path.resolve(): path for path in paths}.values())


def _uploads(
    given: Sequence[Path], inbox: Path, plants: Mapping[str, str], plant: str | None
) -> Iterator[tuple[bytes, str, str | None]]:
    """A file in the inbox is named, and takes its folder's plant, as in a run."""
    from readers.limits import MAX_FILE_BYTES

    paths = _paths(given)
    names_repeat = len({path.name for path in paths}) < len(paths)
    for path in paths:
        place = path.parent.resolve() / path.name
        in_inbox = place.is_relative_to(inbox.resolve())
        name = place.relative_to(inbox.resolve()) if in_inbox else path if names_repeat else Path(path.name)
        folders = (plant or "", *(name.parts[:-1] if in_inbox else ()))
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
        own_plant = next(filter(None, (plants.get(folder.casefold()) for folder in folders)), None)
        yield content, name.as_posix().encode(errors="replace").decode(), own_plant


def _show(report: Mapping[str, Any]) -> None:
    proposing = {proposal["file"] for proposal in report["proposals"]}
    tables = [
        each for each in report["tables"] if each["records"] or (each["evidence"] and each["file"] not in proposing)
    ]
    for table in tables[:_TABLES_SHOWN]:
        _show_table(table)
    if len(tables) > _TABLES_SHOWN:
        say(f"... and {len(tables) - _TABLES_SHOWN} more tables. --json lists them all.\n")
    show_proposals(report["proposals"])
    if report["totals"]:
        names = ("kind", "measure", "rows", "quantity", "unit", "first", "last")
        print_table([name.capitalize() for name in names], ([t[name] for name in names] for t in report["totals"]), 3)
        say()
    print_findings(report["findings"])
    if not report["findings"]:
        say("No findings. A run also checks these records against the project's others.")


def _show_table(table: Mapping[str, Any]) -> None:
    place = ", ".join(filter(None, (table["file"], table["sheet"])))
    rows = f"{table['records']:,} record{'s' * (table['records'] != 1)} of {table['kind']}"
    say(place if table["evidence"] else f"{place}: {rows}")
    read = [field if header == field else f"{header} = {field}" for header, field in table["columns"].items()]
    lines = {"Read": [", ".join(read)], "Ignored": [", ".join(table["ignored_columns"])], "Notes": table["notes"]}
    for label, texts in lines.items():
        for number, text in enumerate(filter(None, texts)):
            say(fill(text, 110, initial_indent=f"  {'' if number else label:9}", subsequent_indent=" " * 11))
    say()
