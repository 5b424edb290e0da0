"""Adds a column's mapping to the text of a project file, keeping its comments and layout."""

import tomlkit

from schemas.errors import Refusal
from schemas.project import parse_project
from schemas.spellings import key


def map_column(project_text: str, header: str, target: str) -> str:
    """`target` is a field, a field and its unit such as "net (lb)", or "ignore". Raises Refusal if it is none."""
    text = project_text.removeprefix("\ufeff")
    before = parse_project(text.encode()).reading.columns
    if not key(header):
        raise Refusal("The column has no name to map. Give it a header in the file.")
    name = next((known for known in before if key(known) == key(header)), header.strip())
    document = tomlkit.parse(text)
    if "reading" not in document:
        document["reading"] = tomlkit.table(is_super_table=True)
    reading = document["reading"]
    if "columns" in reading:
        reading["columns"][name] = target
    else:
        reading["columns"] = {name: target}
    changed = tomlkit.dumps(document)
    if parse_project(changed.encode()).reading.columns != before | {name: target}:
        raise Refusal("The mapping could not be added. Add it under [reading.columns] in pavetrace.toml.")
    return changed
