"""Closing and tracing in process."""

import json
import shutil
from math import fsum

import duckdb

from ledger.files import sha256_of
from ledger.journal import appending
from ledger.runs import Run
from ledger.statements.keys import public_hex
from ledger.statements.seals import hash_files
from pavetrace.audit.close import close_period
from tests.support import TODAY, Site

# The `may` fixture is this part of the central plant's case, which leaves few enough tonnes to trace them all.
SCALE = 0.125


def close(site, through, *, run=True, **options):
    if run:
        site.run()
    return close_period(site.store, through, "operator", today=TODAY, **options)


def copy_of(site, folder):
    return Site(shutil.copytree(site.folder, folder / "copy"))


def with_tables(run, folder, results=None, units=None):
    """A copy of a run, with some of its results replaced or some columns of its units."""
    copy = Run(shutil.copytree(run.folder, folder / "run"))
    (copy.folder / "results.json").write_text(json.dumps(run.results | (results or {})))
    if units:
        names = ", ".join(repr(column.split()[-1]) for column in units.split(", "))
        changed = f"select columns(lambda name: name not in ({names})), {units} from '{run.folder}/units.parquet'"
        duckdb.connect().execute(f"copy ({changed}) to '{copy.folder}/units.parquet'")
    return copy


def reduction_kg(lines):
    return fsum(line["kg_co2e"] * (1 if line["side"] == "baseline" else -1) for line in lines)


def creditable_through(results, through):
    return fsum(month["creditable_t"] for month in results["months"] if month["month"] <= through)


def causes(adjustment):
    return {(c["change"], c["file"], row) for c in adjustment["causes"] for row in range(c["row"], c["last_row"] + 1)}


def flip_byte(path, position=None):
    content = bytearray(path.read_bytes())
    content[len(content) // 2 if position is None else position] ^= 1
    path.write_bytes(content)


def sign_again(store, name, key, edit=lambda data: None):
    """What someone who holds a key can do: alter a statement and mend every hash and record of it."""
    folder = store.root / "statements" / name
    data = json.loads((folder / "statement.json").read_bytes())
    data["files"] = {file: sha256 for file, sha256 in hash_files(folder).items() if not file.startswith("statement.")}
    data["public_key"] = public_hex(key)
    edit(data)
    (folder / "statement.json").write_text(json.dumps(data))
    (folder / "statement.sig").write_bytes(key.sign((folder / "statement.json").read_bytes()))
    with appending(store, "closings") as closings:
        closings[int(name[1:]) - 1]["sha256"] = sha256_of(folder / "statement.json")
