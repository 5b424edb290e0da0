"""`init`."""

import re
from pathlib import Path

import typer

from pavetrace.commands.common import AsJson, Folder, print_json, say
from schemas.errors import Refusal

app = typer.Typer()
_STARTER = Path(__file__).with_name("starter.toml")


@app.command()
def init(folder: Folder, as_json: AsJson = False) -> None:
    """Start a project: a commented project file, an inbox, and blank upload templates. Nothing is overwritten."""
    from readers.templates import templates

    for place in (folder, folder / "inbox", folder / "templates"):
        if place.exists() and not place.is_dir():
            raise Refusal(f"{place} is a file, and a folder is needed there. Name another folder.")
    files = {"pavetrace.toml": _project_file(folder.resolve().name)}
    files |= {f"templates/{name}": content for name, content in templates(_plants(folder)).items()}
    for name in ("inbox", "templates"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    written = [name for name, content in files.items() if _write_new(folder / name, content)]
    kept = [name for name in files if name not in written]
    if as_json:
        print_json({"folder": str(folder), "written": written, "kept": kept})
    elif "pavetrace.toml" in kept:
        say(f"{folder} is already a project. {len(written)} missing templates were written, and nothing was changed.")
    else:
        say(f"Started a project in {folder}.\n")
        say(f"1. Describe your plants in {folder / 'pavetrace.toml'}.")
        say(f"2. Put your exports in {folder / 'inbox'}, or fill in {folder / 'templates' / 'records.xlsx'}.")
        say(f"3. Run: pavetrace run {folder}")


def _project_file(folder_name: str) -> bytes:
    import tomlkit

    name = folder_name.encode(errors="replace").decode().strip() or "Paving project"
    document = tomlkit.parse(_STARTER.read_text(encoding="utf-8"))
    document["name"] = name
    document["code"] = re.sub("[^A-Z0-9]", "", name.upper())[:3] or "PAV"
    return tomlkit.dumps(document).encode()


def _plants(folder: Path) -> list[str]:
    from schemas.project import parse_project

    path = folder / "pavetrace.toml"
    return list(parse_project(path.read_bytes()).plants) if path.is_file() else []


def _write_new(path: Path, content: bytes) -> bool:
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    return True
