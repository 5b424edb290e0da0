"""Reads many small CSV files as one table, since a file's fixed cost is as much as 2,000 of its rows.

A file must never be read differently for its neighbours. So files are joined only under one header and one set of
settings, and a file's part is kept only where tables/separable.py shows it to be what the file gives alone.
"""

from codecs import BOM_UTF8
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from readers.cells.column import Column, Indexes, Mask, strings
from readers.formats.delimited import read_delimited
from readers.grid import Unreadable
from readers.options import options_for, settings_key
from readers.tables.wide import lengthened
from readers.upload import read_grid, read_upload
from schemas.editions import EDITION
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import Arrival, ReadTable
from schemas.spellings.edition import reading_under

_JOINED_BYTES = 4 << 20
_PLAIN_BYTES = bytes(byte for byte in b"\r\n" + bytes(range(32, 256)) if byte not in b";|\x7f")
_ATTEMPTS = 3  # each leaves out the files that spoilt the one before


def read_together(
    files: Sequence[Arrival], project: Project, edition: int = EDITION, cache: Path | None = None
) -> list[list[ReadTable]]:
    """What `read_upload` gives for each file."""
    groups: dict[Hashable, list[list[int]]] = defaultdict(lambda: [[]])
    sizes: dict[Hashable, int] = defaultdict(int)
    plain = [file._replace(content=_tidied(file.content)) for file in files]
    for at, file in enumerate(plain):
        if header := _plain_header(file):
            key = header, settings_key(project, file.plant, file.file)
            if sizes[key] > _JOINED_BYTES:
                groups[key].append([])
                sizes[key] = 0
            groups[key][-1].append(at)
            sizes[key] += len(file.content)
    read: dict[int, ReadTable] = {}
    for group in (group for batches in groups.values() for group in batches):
        for _ in range(_ATTEMPTS):
            if len(group) < 2:
                break
            with reading_under(edition):
                parts, odd = _read_joined([plain[at] for at in group], project, edition)
            read |= zip(group, parts, strict=False)
            group = [at for at, is_odd in zip(group, odd, strict=True) if not is_odd] if odd.any() else []
    return [
        [read[at]] if at in read else read_upload(file.content, file.file, project, file.plant, edition, cache)
        for at, file in enumerate(files)
    ]


def _tidied(content: bytes) -> bytes:
    """Without the byte-order mark that Excel writes, and with an end to the last line."""
    if len(content) > _JOINED_BYTES:
        return content
    ending = b"" if content.endswith(b"\n") else b"\r\n" if b"\r\n" in content else b"\n"
    return content.removeprefix(BOM_UTF8) + ending


def _plain_header(file: Arrival) -> bytes | None:
    content = file.content
    header = content[: content.find(b"\n") + 1]
    if not (file.file.casefold().endswith(".csv") and len(header) < len(content) <= _JOINED_BYTES):
        return None
    is_whole = content.endswith(b"\n") and content.count(b'"') % 2 == 0
    is_whole = is_whole and content.count(b"\r") in (0, content.count(b"\r\n"))
    is_table = header.lstrip(b'"')[:1].isalpha() and header.count(b",") >= 3 and not header.startswith(b"GIF")
    is_utf8 = content.isascii() or "\ufffd" not in content.decode(errors="replace")
    return header if is_whole and is_table and is_utf8 and not content.translate(None, _PLAIN_BYTES) else None


def _read_joined(files: list[Arrival], project: Project, edition: int) -> tuple[list[ReadTable], Mask]:
    """A table for each file; or none, and the files without which it may do better."""
    header_bytes = files[0].content.index(b"\n") + 1
    joined = b"".join([files[0].content, *(memoryview(file.content)[header_bytes:] for file in files[1:])])
    counts = np.array([file.content.count(b"\n") - 1 for file in files])
    starts, owners = np.cumsum(counts) - counts, np.repeat(np.arange(len(files)), counts)
    hopeless: tuple[list[ReadTable], Mask] = [], np.ones(len(files), bool)
    options = options_for(project, max(file.plant or "" for file in files) or None, files[0].file, None, edition)
    if options.ignore or options.encoding:
        return hopeless
    plants = Column.of(strings([file.plant for file in files])).take(np.append([0, 0], owners))
    try:
        grid = read_delimited(joined.decode())
        tables = read_grid(grid, replace(options, plant_by_row=plants)) if lengthened(grid, options) is grid else []
    except (Unreadable, ValueError, IndexError):  # read alone, the file at fault will say what is wrong
        return hopeless
    if len(tables) != 1 or (records := tables[0].records) is None:
        return hopeless
    table, rows = tables[0], records["row"].to_numpy() - 2
    spoilt = np.bincount(rows, minlength=len(owners)) != 1
    for problem in table.problems:
        spoilt[
            rows[list(problem.positions)] if problem.positions else slice(None) if not problem.row else problem.row - 2
        ] = True
    if spoilt.any():
        return [], _any_in(spoilt, starts)
    if not (facts := table.separable) or not facts.notes.keys() >= set(table.notes):
        return hopeless
    alone = facts.alone
    for field in KINDS[str(table.kind)].stored_fields:
        if field.required and records[field.column].null_count:
            alone = alone | records[field.column].is_null().to_numpy()
    odd = np.any([_any_in(alone, starts), *(~_any_in(need, starts) for need in facts.needs)], 0)
    if odd.any():
        return [], odd
    noted = {note: _any_in(facts.notes[note], starts) for note in table.notes}
    numbers = pa.array((rows - starts[owners] + 2).astype(np.int32))
    records = records.set_column(0, "row", numbers)
    return [
        replace(
            table,
            file=file.file,
            records=records.slice(start, count),
            notes=[note for note in noted if noted[note][at]],
            separable=None,
        )
        for at, (file, start, count) in enumerate(zip(files, starts.tolist(), counts.tolist(), strict=True))
    ], odd


def _any_in(rows: Mask, starts: Indexes) -> Mask:
    found: Mask = np.logical_or.reduceat(rows, starts)
    return found
