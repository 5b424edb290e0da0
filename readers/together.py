"""Reads many small plain files as one table, since a file's fixed cost is as much as 2,000 of its rows.

A file must never be read differently for its neighbours. So files are joined only under one canonical header, and
the joint reading is kept only if the reader had nothing to infer or report. Otherwise each file is read alone.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pyarrow as pa

from readers.upload import read_upload
from schemas.editions import EDITION
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.project.reading import ReadingSettings
from schemas.reading import Arrival, ReadTable

_JOINED_BYTES = 4 << 20
# Their unit is worked out from the whole table.
_INFERRED = {"gross", "tare"}
_PLAIN_BYTES = bytes(byte for byte in b"\r\n" + bytes(range(32, 127)) if byte not in b'";|')


def read_together(files: Sequence[Arrival], project: Project, edition: int = EDITION) -> list[list[ReadTable]]:
    """What `read_upload` gives for each file."""
    groups: dict[tuple[bytes, str | None], list[list[int]]] = defaultdict(lambda: [[]])
    sizes: dict[tuple[bytes, str | None], int] = defaultdict(int)
    for at, file in enumerate(files if project.reading == ReadingSettings() else ()):
        if header := _plain_header(file):
            # A blank plant would be filled with the project's only one, and so could not be told from a given one.
            key = header, None if _names_plants(header) and len(project.plants) != 1 else file.plant
            if sizes[key] > _JOINED_BYTES:
                groups[key].append([])
                sizes[key] = 0
            groups[key][-1].append(at)
            sizes[key] += len(file.content)
    read: dict[int, list[ReadTable]] = {}
    for group in (group for batches in groups.values() for group in batches if len(group) > 1):
        read |= zip(group, _read_joined([files[at] for at in group], project, edition), strict=False)
    return [
        read.get(at) or read_upload(file.content, file.file, project, file.plant, edition)
        for at, file in enumerate(files)
    ]


def _plain_header(file: Arrival) -> bytes | None:
    content = file.content
    header = content[: content.find(b"\n") + 1]
    is_small_csv = file.file.casefold().endswith(".csv") and len(header) < len(content) <= _JOINED_BYTES
    is_plain = is_small_csv and content.endswith(b"\n") and _is_canonical(header)
    return header if is_plain and not content.translate(None, _PLAIN_BYTES) else None


@lru_cache(maxsize=256)
def _is_canonical(header: bytes) -> bool:
    names = header.decode("latin-1").rstrip("\r\n").split(",")
    if len(names) < 4 or len(set(names)) < len(names) or _INFERRED.intersection(names):
        return False
    return any(
        {field.name for field in kind.fields if field.required} <= set(names) <= {field.name for field in kind.fields}
        for kind in KINDS.values()
    )


def _names_plants(header: bytes) -> bool:
    return b"plant" in header.rstrip().split(b",")


def _read_joined(files: list[Arrival], project: Project, edition: int) -> list[list[ReadTable]]:
    """Nothing, unless every line is a complete record."""
    first = files[0]
    header_bytes = first.content.index(b"\n") + 1
    joined = b"".join([first.content, *(memoryview(file.content)[header_bytes:] for file in files[1:])])
    lines = [file.content.count(b"\n") - 1 for file in files]
    shared_plant = all(file.plant == first.plant for file in files)
    table, *others = read_upload(joined, first.file, project, first.plant if shared_plant else None, edition)
    records = table.records
    if others or table.problems or table.notes or table.ignored_columns or records is None or table.kind is None:
        return []
    required = [field.column for field in KINDS[table.kind].stored_fields if field.required]
    required += [] if shared_plant else ["plant"]
    if any(records[column].null_count for column in required):
        return []
    if not np.array_equal(records["row"].to_numpy(), np.arange(2, sum(lines) + 2)):
        return []
    return [
        [replace(table, file=file.file, records=records.slice(start, count).set_column(0, "row", _rows(count)))]
        for file, start, count in zip(files, np.cumsum([0, *lines]).tolist(), lines, strict=False)
    ]


def _rows(count: int) -> pa.Array:
    return pa.array(np.arange(2, count + 2, dtype=np.int32))
