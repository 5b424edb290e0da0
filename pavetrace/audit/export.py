"""The auditor's package: a statement, those before it, and all that they rest on. No private key goes in."""

import json
import shutil
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from assets.methods.phrases import factor_in_words
from ledger.database import connect
from ledger.files import now, sha256_of
from ledger.journal import read_journal
from ledger.statements.books import open_books
from ledger.statements.chain import CLOSINGS, CONTENT, SIGNATURE, Statement, find_statement, read_statements
from ledger.statements.keys import public_hex, public_pem, signing_key
from ledger.statements.seals import broken_seals
from ledger.store import FORMAT, Store
from ledger.trace.lines import Lineage, view_entries
from pavetrace.audit.bag import original_path, seal_bag, write_zip
from pavetrace.audit.documents import write_documents
from pavetrace.audit.papers import write_papers
from pavetrace.audit.provenance import write_provenance
from pavetrace.audit.recompute import frozen_inputs
from pavetrace.audit.tables import write_ledger, write_sample
from reports.lookup import write_lookup
from schemas.errors import Refusal

_README = Path(__file__).parent / "package_readme.txt"


def export_package(
    store: Store, wanted: str, to: Path, user: str, seed: str | None, sample_size: int
) -> dict[str, Any]:
    every = read_statements(store)
    statement = find_statement(every, wanted)
    statements = every[: every.index(statement) + 1]
    _check_target(store, to)
    closings = read_journal(store, CLOSINGS)[: statement.number]
    if faults := broken_seals(statement.folder.parent, statements, closings):
        raise Refusal(f"{faults[0].path}: {faults[0].message} Restore it from a backup, then export.")
    key, seed = signing_key(store), seed or statement.data["sha256"]
    with TemporaryDirectory(prefix="pavetrace-") as scratch:
        bag = Path(scratch) / f"{statement.data['code']}-{statement.name}"
        _copy_records(store, statements, bag / "data")
        sampled = _write_derived(store, statements, bag / "data", seed, max(sample_size, 0))
        facts = {
            "format": FORMAT,
            "statement": statement.name,
            "closings": [{"statement": each.name, "sha256": each.data["sha256"]} for each in statements],
            "exported_at": now(),
            "exported_by": user,
            "seed": seed,
        }
        seal_bag(bag, facts, key)
        to.parent.mkdir(parents=True, exist_ok=True)
        write_zip(bag, to)
    written = {"path": str(to), "sha256": sha256_of(to), "size_bytes": to.stat().st_size}
    return {"statement": statement.name} | written | {"public_key": public_hex(key), "seed": seed, "sampled": sampled}


def _check_target(store: Store, to: Path) -> None:
    if to.is_dir() or to.suffix.lower() != ".zip":
        raise Refusal(f"{to} cannot be the package. Name a file that ends in .zip.")
    if any(to.resolve().is_relative_to(folder) for folder in (store.inbox, store.root)):
        raise Refusal(f"{to} is inside the project's inbox or store. Write the package elsewhere, such as in out/.")


def _copy_records(store: Store, statements: Sequence[Statement], payload: Path) -> None:
    last = statements[-1]
    copies = {"pavetrace.toml": last.run.folder / "pavetrace.toml", "README.txt": _README}
    for statement in statements:
        files = (CONTENT, SIGNATURE, *statement.data["files"])
        copies |= {f"statements/{statement.name}/{file}": statement.folder / file for file in files}
        copies |= {original_path(each): store.original(each["sha256"]) for each in statement.data["originals"]}
    for original in last.data["originals"]:
        path = store.original(original["sha256"])
        if not path.is_file() or sha256_of(path) != original["sha256"]:
            raise Refusal(
                f"The stored original of {original['file']} ({path}) is missing or has changed. "
                "Restore it from a backup, or put the same file in the inbox and run the project."
            )
    for name, source in copies.items():
        (payload / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, payload / name)
    (payload / "decisions.json").write_text(json.dumps(last.data["decisions"], indent=1))
    (payload / "public-key.pem").write_bytes(public_pem(last.data["public_key"]))


def _write_derived(store: Store, statements: Sequence[Statement], payload: Path, seed: str, sample_size: int) -> int:
    last = statements[-1]
    write_documents(store, last, payload)
    evidence = write_papers(store, statements, payload)
    with open_books(last.run, last.data["through"], None) as books:
        view_entries(books.db, statements)
        write_ledger(books.db, statements, payload / "ledger")
        inputs = frozen_inputs(last, store.original, last.folder / "factors")
        sampled = write_sample(books.db, last, inputs, seed, sample_size, payload / "sample.csv")
    with connect(payload.parent.parent / "spill") as db:
        view_entries(db, statements)
        lineage = Lineage(db, {statement.number: statement.run for statement in statements})
        write_provenance(db, lineage, statements, payload / "lineage.prov.json")
        originals = {original["sha256"]: original_path(original) for original in last.data["originals"]}
        write_lookup(db, lineage, statements, originals, evidence, factor_in_words, payload / "index.html")
    return sampled
