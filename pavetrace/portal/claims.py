"""Which plants, jobs and machines each upload speaks of. It covers those that no run has read yet."""

import json
import threading
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from assets.ingest.packs import Pack, in_packs, kept_packs, reading_digest
from ledger.database import connect, parquet, read_sql
from ledger.files import to_json, write_atomically
from ledger.store import Store
from ledger.uploads import Upload
from pipelines.settings import service_folder
from readers import read_upload
from readers.together import read_together
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import Arrival, ReadTable

_CLAIMS_SQL = Path(__file__).parent / "sql" / "claims.sql"


class Claim(NamedTuple):
    """Some rows of one table. Jobs and machines are in lower case, as the ledger matches them."""

    file: str
    kind: str | None  # None: a table with no records, which is its upload's plant's
    plant: str | None
    job: str | None = None
    machine: str | None = None


def folded(name: str) -> str:
    """Arrow and DuckDB agree on lower case, where Python differs for a few letters."""
    return str(pc.utf8_lower(pa.scalar(name)).as_py())


def claims_of(tables: Iterable[ReadTable], plant: str | None) -> list[Claim]:
    claims = []
    for table in tables:
        records = table.records
        if records is None or not len(records):
            claims.append(Claim(table.file, None, plant))
            continue
        blank = pa.nulls(len(records), pa.string())
        plants, jobs, machines = (
            records[name] if name in records.column_names else blank for name in ("plant", "job", "equipment_id")
        )
        names = pa.table({"plant": plants, "job": pc.utf8_lower(jobs), "machine": pc.utf8_lower(machines)})
        distinct = names.group_by(names.column_names, use_threads=False).aggregate([])
        claims += [Claim(table.file, table.kind, **row) for row in distinct.to_pylist()]
    return claims


def claims_in(pack: Pack, uploads: Iterable[Upload]) -> dict[str, list[Claim]]:
    """The same by SHA-256, for those of the uploads that are in a run's pack of typed records."""
    names = defaultdict(list)
    with connect() as db:
        for path in filter(None, map(pack.path, KINDS)):
            for source_id, *named in db.execute(read_sql(_CLAIMS_SQL).format(records=parquet(path))).fetchall():
                names[source_id].append(named)
    plants = {upload.sha256: upload.plant for upload in uploads}
    claims: dict[str, list[Claim]] = defaultdict(list)
    for source in pack.sources:
        if (sha256 := source["sha256"]) in plants:
            of_rows = [Claim(source["file"], source["kind"], *named) for named in names[source["source_id"]]]
            claims[sha256] += of_rows or [Claim(source["file"], None, plants[sha256])]
    return dict(claims)


def read_stored(store: Store, upload: Upload, project: Project) -> list[ReadTable]:
    return read_upload(store.original(upload.sha256).read_bytes(), upload.file, project, upload.plant)


class ClaimBook:
    """Claims are worked out once for each set of reading settings, and kept on disk."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._path = service_folder(store) / "claims.json"
        self._lock = threading.Lock()
        self._salt = ""
        self._claims: dict[str, list[Claim]] = {}

    def of(self, uploads: list[Upload], project: Project) -> dict[Upload, list[Claim]]:
        salt = reading_digest(project)
        with self._lock:
            if salt != self._salt:
                self._salt, self._claims = salt, self._stored(salt)
            if unread := [upload for upload in uploads if upload.sha256 not in self._claims]:
                self._learn(unread, project)
                write_atomically(self._path, to_json({salt: self._claims}), durable=False)
            return {upload: self._claims[upload.sha256] for upload in uploads}

    def _learn(self, uploads: list[Upload], project: Project) -> None:
        """An original is read only if no run has read it under these settings."""
        for pack in kept_packs(uploads, project, self._store.cache):
            with suppress(duckdb.Error):  # a run is replacing the pack
                self._claims |= claims_in(pack, uploads)
        for some in in_packs({upload.sha256: upload for upload in uploads if upload.sha256 not in self._claims}):
            files = [
                Arrival(each.file, self._store.original(key).read_bytes(), each.plant) for key, each in some.items()
            ]
            for upload, tables in zip(some.values(), read_together(files, project), strict=True):
                self._claims[upload.sha256] = claims_of(tables, upload.plant)

    def _stored(self, salt: str) -> dict[str, list[Claim]]:
        try:
            stored: dict[str, list[Any]] = json.loads(self._path.read_bytes())[salt]
            return {sha256: [Claim(*claim) for claim in claims] for sha256, claims in stored.items()}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return {}
