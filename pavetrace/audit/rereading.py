"""A statement's originals, read again as its edition read them."""

from collections.abc import Iterator

from assets.ingest.documents import confirmed_records
from assets.inputs import Inputs
from ledger.uploads import Upload
from readers import read_upload
from readers.documents.confirmed import confirmed_tables
from schemas.editions import EDITION
from schemas.reading import ReadTable


def read_again(inputs: Inputs, upload: Upload, edition: int | None = None) -> list[ReadTable]:
    """In the order of the run's sources, where a document's confirmed records come last."""
    confirmed, tables = confirmed_records(inputs.decisions).get(upload.number, {}), []
    if upload.file not in confirmed:
        content = inputs.original(upload.sha256).read_bytes()
        tables += read_upload(content, upload.file, inputs.project, upload.plant, edition or inputs.edition)
    for file, records in confirmed.items():
        tables += confirmed_tables(records, file, inputs.project, upload.plant)
    return tables


def read_differently_now(inputs: Inputs) -> Iterator[str]:
    """Each table that today's edition reads otherwise than that of `inputs`, in words."""
    for upload in inputs.uploads:
        before = read_again(inputs, upload)
        if all(table.evidence for table in before):
            continue
        then, now = (
            {(table.file, table.sheet, table.kind): table.records for table in tables if table.records}
            for tables in (before, read_again(inputs, upload, EDITION))
        )
        for file, sheet, kind in sorted({*then, *now}, key=str):
            old, new = then.get((file, sheet, kind)), now.get((file, sheet, kind))
            place, counts = file + (f", sheet {sheet}" if sheet else ""), (len(old or ()), len(new or ()))
            if old is None or new is None or counts[0] != counts[1]:
                yield f"{place} gave {counts[0]:,} rows of {kind}, and now gives {counts[1]:,}"
            elif fields := [name for name in old.column_names if not old[name].equals(new[name])]:
                yield f"{place} now gives other values of {', '.join(fields)}"
