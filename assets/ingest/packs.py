"""Typed records in Parquet. Uploads are read once and kept in packs, since thousands of small files query slowly."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from assets.asset import Place
from assets.ingest.documents import Confirmed, confirmed_records, documents_cache
from assets.ingest.origins import as_stored
from assets.inputs import Inputs, software_digest
from ledger.files import Digests, digest_of, sha256_of, to_json, write_atomically
from ledger.uploads import Upload
from readers.cells.column import Indexes
from readers.documents.confirmed import confirmed_tables
from readers.together import read_together
from readers.upload import is_evidence_name
from schemas.editions import EDITION
from schemas.project import Project
from schemas.reading import Arrival, Problem, ReadTable

PACK_BYTES = 20 << 20
_READERS = 3  # each holds a pack in memory
TABLES_PER_UPLOAD = 1 << 12  # see source_of and upload_of in the ledger's macros


@dataclass
class Pack:
    folder: Path
    uploads: list[str]
    sources: list[dict[str, Any]]
    hashes: dict[str, str]

    @property
    def name(self) -> str:
        return digest_of(self.uploads)

    def path(self, table: str) -> Path | None:
        return self.folder / f"{table}.parquet" if f"{table}.parquet" in self.hashes else None

    def add(self, tables: dict[str, pa.Table]) -> None:
        """The index is written last, so a pack that was cut short is never trusted."""
        self.folder.mkdir(parents=True, exist_ok=True)
        for name, table in tables.items():
            path = self.folder / f"{name}.parquet"
            # Dictionaries of values that never repeat cost time and save nothing.
            repeating = [name for name in table.column_names if name not in ("record_id", "row", "ticket")]
            pq.write_table(table, path, row_group_size=125_000, use_dictionary=repeating)
            self.hashes[path.name] = sha256_of(path)
        index = {"uploads": self.uploads, "sources": self.sources, "hashes": self.hashes}
        write_atomically(self.folder / "pack.json", to_json(index | {"sha256": digest_of(index)}), durable=False)


def read_packs(inputs: Inputs, place: Place) -> list[Pack]:
    """Packs that hold every upload. Those that are damaged, or were read under other settings, are made again."""
    confirmed = confirmed_records(inputs.decisions)
    unread, cache, progress = (
        _by_key(inputs.uploads, inputs.project, inputs.edition, confirmed),
        place.cache,
        place.progress,
    )
    packs = []
    for folder in (*sorted(cache.glob("pack-*")), *sorted(place.borrowed.glob("pack-*") if place.borrowed else ())):
        pack, is_own = _open(folder, place.digests), folder.parent == cache
        if pack and all(key in unread for key in pack.uploads) and (is_own or pack.path("expectations")):
            packs.append(pack)
            for key in pack.uploads:
                del unread[key]
        elif is_own:
            shutil.rmtree(folder, ignore_errors=True)
    done = 0
    # Arrow and NumPy release the interpreter's lock, so threads do read side by side.
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _READERS)) as readers:
        for pack in readers.map(partial(_read_pack, inputs, cache, confirmed), in_packs(unread)):
            packs.append(pack)
            done += len(pack.uploads)
            progress(f"Read {done:,} of {len(unread):,} files")
    return sorted(packs, key=lambda pack: pack.folder.name)


def kept_packs(uploads: Iterable[Upload], project: Project, cache: Path) -> Iterator[Pack]:
    """The sound packs that hold any of these uploads, as these settings read them. It changes nothing."""
    wanted = _by_key(uploads, project)
    packs = (_open(folder, Digests()) for folder in sorted(cache.glob("pack-*")))
    return (pack for pack in packs if pack and wanted.keys() & pack.uploads)


def reading_digest(project: Project) -> str:
    """Of all that decides how an upload is read."""
    names = sorted((name, plant.formerly) for name, plant in project.plants.items())
    settings = (project.ton, project.date_order, names, project.reading.model_dump(mode="json"))
    return digest_of([settings, project.hot_mix_plants, software_digest()])


def _by_key(
    uploads: Iterable[Upload], project: Project, edition: int = EDITION, confirmed: Confirmed | None = None
) -> dict[str, Upload]:
    salt, confirmed = [reading_digest(project), edition], confirmed or {}
    return {digest_of([salt, vars(upload), confirmed.get(upload.number)])[:16]: upload for upload in uploads}


def _open(folder: Path, digests: Digests) -> Pack | None:
    try:
        index = json.loads((folder / "pack.json").read_bytes())
        sound = index.pop("sha256") == digest_of(index) and digests.match(folder, index["hashes"])
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None
    return Pack(folder, **index) if sound else None


def in_packs(unread: dict[str, Upload]) -> Iterator[dict[str, Upload]]:
    """Documents are kept apart, so that confirming one does not have the tickets read again."""
    for of_documents in (False, True):
        pack: dict[str, Upload] = {}
        size_bytes = 0
        for key, upload in unread.items():
            if is_evidence_name(upload.file) != of_documents:
                continue
            if pack and size_bytes + upload.size_bytes > PACK_BYTES:
                yield pack
                pack, size_bytes = {}, 0
            pack[key] = upload
            size_bytes += upload.size_bytes
        if pack:
            yield pack


def _read_pack(inputs: Inputs, cache: Path, confirmed: Confirmed, uploads: dict[str, Upload]) -> Pack:
    unread = [each for each in uploads.values() if each.file not in confirmed.get(each.number, {})]
    files = [Arrival(each.file, inputs.original(each.sha256).read_bytes(), each.plant) for each in unread]
    read = dict(zip(unread, read_together(files, inputs.project, inputs.edition, documents_cache(cache)), strict=True))
    pack = Pack(cache / f"pack-{min(upload.number for upload in uploads.values()):06}", list(uploads), [], {})
    sources: dict[int, ReadTable] = {}
    for upload in uploads.values():
        tables = read.get(upload, [])
        for file, given in confirmed.get(
            upload.number, {}
        ).items():  # last, so that a ZIP's other tables keep their ids
            tables += confirmed_tables(given, file, inputs.project, upload.plant)
        if len(tables) > TABLES_PER_UPLOAD:
            message = f"It holds more than {TABLES_PER_UPLOAD:,} tables. Upload it in parts."
            tables = [ReadTable(upload.file, problems=[Problem("unreadable_file", "block", message)])]
        for position, table in enumerate(tables):
            source_id = upload.number * TABLES_PER_UPLOAD + position
            pack.sources.append(_describe(source_id, upload, table))
            sources[source_id] = table
    records, problems = as_stored(sources)
    pack.add({kind: _by_present_names(rows, inputs.project) for kind, rows in records.items()} | {"problems": problems})
    return pack


def _by_present_names(records: pa.Table, project: Project) -> pa.Table:
    """So that a renamed plant's records, exported again, are the same records."""
    present = {old.casefold(): name for name, plant in project.plants.items() for old in plant.formerly}
    if not present or "plant" not in records.column_names:
        return records
    coded = records["plant"].combine_chunks().dictionary_encode()
    names = pa.array([present.get(name.casefold(), name) for name in coded.dictionary.to_pylist()], pa.string())
    return records.set_column(records.column_names.index("plant"), "plant", names.take(coded.indices))


def _describe(source_id: int, upload: Upload, table: ReadTable) -> dict[str, Any]:
    return {
        "source_id": source_id,
        "upload": upload.number,
        "batch": upload.batch,
        "upload_file": upload.file,
        "sha256": upload.sha256,
        "file": table.file,
        "sheet": table.sheet,
        "kind": table.kind,
        "records": 0 if table.records is None else len(table.records),
        "row_spans": _spans(table.records["row"].to_numpy()) if table.records else [],
        "columns": table.columns,
        "ignored_columns": table.ignored_columns,
        "notes": table.notes,
        "evidence": table.evidence,
    }


def _spans(rows: Indexes) -> list[list[int]]:
    """The first and last of each run of rows."""
    rows = np.sort(rows)
    ends = np.flatnonzero(rows[1:] - rows[:-1] > 1).tolist()
    return [[int(rows[end + 1]), int(rows[last])] for end, last in zip([-1, *ends], [*ends, -1], strict=True)]
