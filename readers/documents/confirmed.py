"""The values that a person confirmed, as records of the document itself. The document is not opened."""

from collections.abc import Mapping, Sequence
from typing import Any

from readers.grid import Grid
from readers.options import options_for
from readers.upload import read_grid
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.project.reading import ReadingSettings
from schemas.reading import ReadTable


def confirmed_tables(
    records: Sequence[Mapping[str, Any]], file: str, project: Project, plant: str | None
) -> list[ReadTable]:
    """A table for each record, whose sheet names its page and whose row is its place in the confirmation."""
    # What was confirmed stands as it is, whatever the project later says of how files are read.
    options = options_for(project.model_copy(update={"reading": ReadingSettings()}), plant, file, None)
    tables = []
    for row, record in enumerate(records, 1):
        header = [field.name for field in KINDS[record["kind"]].fields if field.name in record["fields"]]
        grid = Grid.of_records(record["kind"], header, [(row, [record["fields"][name] for name in header])])
        grid.sheet, grid.notes = f"page {record['page']}", [_how_taken(record)]
        tables += read_grid(grid, options)
    return tables


def _how_taken(record: Mapping[str, Any]) -> str:
    changes = [
        name if record["proposed"].get(name) in (None, "") else f"{name} (read as {record['proposed'][name]})"
        for name in record["typed"]
    ]
    return f"Confirmed, with these typed: {', '.join(changes)}." if changes else "Confirmed as read."
