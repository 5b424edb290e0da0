"""The assets' stored values: a folder each, of tables in Parquet. All can be made again from the originals."""

import json
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ledger.database import Database, create_empty, parquet, scalar, write_parquet
from ledger.files import Digests, digest_of, sha256_of, to_json, write_atomically

_INDEX = "value.json"
_BYTES_IN_MEMORY = 2 << 20  # a larger table stays in its files


@dataclass(frozen=True)
class Value:
    folder: Path
    made_from: str  # the digest of the asset's code and of the tables that it read
    tables: dict[str, dict[str, Any]]  # each one's columns, rows and files. An empty table has no file
    hashes: dict[str, str]  # of every file, by its path from the cache

    @property
    def version(self) -> str:
        return digest_of(sorted(self.hashes.values()))

    def version_of(self, table: str) -> str:
        return digest_of([self.tables[table]["columns"], [self.hashes[file] for file in self.tables[table]["files"]]])

    def paths(self, table: str) -> list[Path]:
        return [self.folder.parent.parent / file for file in self.tables[table]["files"]]

    def load(self, db: Database, table: str) -> None:
        columns, paths = self.tables[table]["columns"], self.paths(table)
        if _is_large(paths):
            read_back(db, table, paths)
            return
        create_empty(db, table, columns)  # the types are stated, since Parquet has fewer than DuckDB
        if paths:
            db.execute(f"insert into {table} from {parquet(*paths)}")


def open_value(cache: Path, key: str, digests: Digests) -> Value | None:
    """None, where it is missing or damaged."""
    folder = cache / "assets" / key
    try:
        index = json.loads((folder / _INDEX).read_bytes())
        sound = index.pop("sha256") == digest_of(index) and digests.match(cache, index["hashes"])
        return Value(folder, **index) if sound else None
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def clear_values(cache: Path) -> None:
    shutil.rmtree(cache / "assets", ignore_errors=True)


def clear_value(cache: Path, key: str) -> Path:
    folder = cache / "assets" / key
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def read_back(db: Database, table: str, paths: list[Path]) -> None:
    """A table that is in Parquet already. Small ones are quicker to query in memory."""
    db.execute(f"create {'view' if _is_large(paths) else 'table'} {table} as from {parquet(*paths)}")


def keep_value(
    db: Database,
    folder: Path,
    made_from: str,
    tables: Iterable[str],
    written: Mapping[str, list[Path]],
    digests: Digests,
) -> Value:
    """Store the tables, but for those already `written`. The index comes last: a value cut short has none."""
    cache, described = folder.parent.parent, {}

    def name_of(path: Path) -> str:
        return (path.relative_to(cache) if path.is_relative_to(cache) else path).as_posix()

    for table in tables:
        relation, rows, paths = db.table(table), scalar(db, f"select count(*) from {table}"), written.get(table)
        if paths is None and rows:
            paths = [folder / f"{table}.parquet"]
            write_parquet(db, f"from {table}", paths[0])
        columns = dict(zip(relation.columns, map(str, relation.types), strict=True))
        described[table] = {"columns": columns, "rows": rows, "files": [name_of(path) for path in paths or ()]}
    hashes = {name_of(path): sha256_of(path) for path in sorted(folder.iterdir()) if path.is_file()}
    elsewhere = (path for paths in written.values() for path in paths if path.parent != folder)
    value = Value(folder, made_from, described, hashes | {name_of(path): str(digests.of(path)) for path in elsewhere})
    index = {name: content for name, content in asdict(value).items() if name != "folder"}
    write_atomically(folder / _INDEX, to_json(index | {"sha256": digest_of(index)}), durable=False)
    return value


def _is_large(paths: list[Path]) -> bool:
    return sum(path.stat().st_size for path in paths) > _BYTES_IN_MEMORY
