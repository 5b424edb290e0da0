"""Checks a project or a package: bytes, chain and signatures first, then the calculation. It writes to neither."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any
from zipfile import is_zipfile

import duckdb

from ledger.files import sha256_of
from ledger.journal import damaged_copies, read_journal
from ledger.runs import published_runs
from ledger.statements.chain import CLOSINGS, CONTENT, Statement, statements_in
from ledger.statements.keys import parse_public_key
from ledger.statements.numbering import balances
from ledger.statements.seals import Fault, broken_seals, changed_files, is_authentic
from ledger.statements.shape import Original
from ledger.store import FORMAT, Store
from pavetrace.audit.bag import SEAL, check_bag, find_bag, original_path, unpack
from schemas.editions import EDITION
from schemas.errors import Refusal

# What a statement can raise that was signed, but not written by `close`.
_MALFORMED = (Refusal, duckdb.Error, LookupError, TypeError, ValueError, AttributeError, FileNotFoundError)


@dataclass
class Audit:
    root: Path  # files are named relative to it
    scratch: Path
    keys: set[str]
    progress: Callable[[str], None]
    problems: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    originals: dict[str, tuple[str, Path]] = field(default_factory=dict)  # by SHA-256: the name, and where it is kept
    signers: dict[Path, str] = field(default_factory=dict)

    def original(self, sha256: str) -> Path:
        return self.originals[sha256][1]


def verify_paths(paths: Sequence[Path], public_keys: Sequence[str], progress: Callable[[str], None]) -> dict[str, Any]:
    keys = {_given_key(text) for text in public_keys}
    verdict: dict[str, Any] = {"statements": [], "problems": [], "notes": []}
    with TemporaryDirectory(prefix="pavetrace-") as scratch:
        audits = {
            path: _audit(path, Audit(path.resolve(), Path(mkdtemp(dir=scratch)), keys, progress))
            for path in dict.fromkeys(paths)
        }
        for path, audit in audits.items():
            whose = {"package": str(path)} if len(audits) > 1 else {}
            verdict["statements"] += [whose | _summary(statement) for statement in audit.statements]
            verdict["problems"] += [whose | entry for entry in _listed(audit.problems, audit.root)]
            verdict["notes"] += [whose | entry for entry in _listed(audit.notes, audit.root)]
        if len(audits) > 1:
            progress("Looking for work that is claimed twice")
            for message, is_sure in _claimed_twice(audits):
                verdict["problems" if is_sure else "notes"].append({"package": None, "file": None, "message": message})
    return {"ok": not verdict["problems"]} | verdict


def _audit(path: Path, audit: Audit) -> Audit:
    if path.is_file():
        _check_zip(audit, path)
    elif path.is_dir() and not (path / "pavetrace.toml").exists() and (bag := find_bag(path)):
        _check_package(audit, bag)
    else:
        _check_project(audit, Store.open(path))
    _check_originals(audit)
    _check_keys(audit)
    if not audit.problems:
        _recompute(audit)
    return audit


def _claimed_twice(audits: Mapping[Path, Audit]) -> Iterator[tuple[str, bool]]:
    from pavetrace.audit.doubles import Claim, Claims

    verified = ((path, each) for path, each in audits.items() if not each.problems)
    sound = [Claim(str(path), each.statements, each.original, each.scratch) for path, each in verified]
    if len(sound) < len(audits):
        yield "What failed was not compared with the others.", False
    claims = Claims()
    for one, other in combinations(sound, 2):
        yield from claims.compare(one, other)


def _given_key(text: str) -> str:
    key = parse_public_key(text)
    if key is None and not re.search(r"[\n\0]|[^/\\]{200}", text) and Path(text).is_file():
        key = parse_public_key(Path(text).read_text(errors="replace"))
    if key is None:
        raise Refusal(
            "That public key cannot be read. Give its 64 hexadecimal digits, or a file of them or of its PEM."
        )
    return key


def _check_zip(audit: Audit, path: Path) -> None:
    if path.suffix.lower() != ".zip" and not is_zipfile(path):
        raise Refusal(f"{path} is not a package. Name a project folder, or a ZIP file that `pavetrace export` wrote.")
    folder = audit.scratch / "package"
    folder.mkdir()
    audit.problems += unpack(path, folder)
    if bag := find_bag(folder):
        strays = (each for each in folder.iterdir() if bag not in (folder, each) and each.name != "__MACOSX")
        audit.problems += [Fault(path, f"Its member {each.name!r} is no part of the package.") for each in strays]
        _check_package(audit, bag)
    elif not audit.problems:
        audit.problems.append(Fault(path, "It holds no Pavetrace package."))


def _check_package(audit: Audit, bag: Path) -> None:
    audit.root = bag
    seal, faults = check_bag(bag)
    if seal and isinstance(seal.get("format"), int) and seal["format"] > FORMAT:
        raise Refusal(f"This package has format {seal['format']}. Upgrade Pavetrace to verify it.")
    if seal and not seal.get("closings"):
        faults.append(Fault(bag / SEAL, "It lists no statement."))
    closings = seal.get("closings", []) if seal else []
    _check_statements(audit, bag / "data" / "statements", closings, lambda each: bag / "data" / original_path(each))
    audit.problems += faults
    if seal:
        audit.signers[bag / SEAL] = seal["public_key"]


def _check_project(audit: Audit, store: Store) -> None:
    journals: dict[str, list[Any]] = {}
    for name in ("uploads", "decisions", CLOSINGS, "evidence", "queries", "samples", "requests"):
        damaged = damaged_copies(store, name)
        audit.problems += [Fault(copy, f"This record of {name} is missing or has changed.") for copy in damaged]
        journals[name] = read_journal(store, name) if len(damaged) < 2 else []
    _check_statements(audit, store.root / "statements", journals[CLOSINGS], lambda each: store.original(each["sha256"]))
    audit.originals |= {each["sha256"]: (each["file"], store.original(each["sha256"])) for each in journals["uploads"]}
    for each in journals["evidence"]:
        if "sha256" in each:
            audit.originals.setdefault(each["sha256"], (each["file"], store.original(each["sha256"])))
    for run in published_runs(store)[:1]:
        try:
            audit.problems += changed_files(run.folder, run.read_json("hashes.json"), "the last run", ["hashes.json"])
        except _MALFORMED:
            audit.problems.append(Fault(run.folder / "hashes.json", "This file of the last run is missing or damaged."))
    if not audit.statements and not audit.problems:
        audit.notes.append(Fault(audit.root, "No period has been closed, so there is no statement to compute again."))


def _check_statements(
    audit: Audit, folder: Path, closings: Sequence[Mapping[str, Any]], place: Callable[[Original], Path]
) -> None:
    statements = statements_in(folder)
    try:
        audit.problems += broken_seals(folder, statements, closings)
        for statement in filter(is_authentic, statements):
            _summary(statement)
            audit.originals |= {each["sha256"]: (each["file"], place(each)) for each in statement.data["originals"]}
            audit.signers[statement.folder / CONTENT] = statement.data["public_key"]
            audit.statements.append(statement)
    except _MALFORMED as error:
        audit.problems.append(Fault(folder, f"A statement here is not one that Pavetrace wrote: {error!r}."))


def _check_originals(audit: Audit) -> None:
    faults = []
    for sha256, (file, path) in audit.originals.items():
        if not (re.fullmatch("[0-9a-f]{64}", sha256) and path.is_file()):
            faults.append(Fault(path, f"The original of {file} is missing."))
        elif sha256_of(path) != sha256:
            faults.append(Fault(path, f"The original of {file} has changed."))
    audit.problems = faults + audit.problems


def _check_keys(audit: Audit) -> None:
    earlier = None
    for path, key in audit.signers.items():
        if audit.keys and key not in audit.keys:
            audit.problems.append(Fault(path, f"It is signed by the key {key}, which is not one that you gave."))
        elif not audit.keys and earlier not in (None, key):
            audit.notes.append(Fault(path, f"The signing key changes here, to {key}. Ask the proponent why."))
        earlier = key
    if audit.signers and not audit.keys:
        first = next(iter(audit.signers.values()))
        message = f"No --public-key was given, so this does not show who signed. The statements name the key {first}."
        audit.notes.append(Fault(audit.root, message))


def _recompute(audit: Audit) -> None:
    from pavetrace.audit.recompute import recompute

    for previous, statement in zip([None, *audit.statements], audit.statements, strict=False):
        audit.progress(f"Computing {statement.name} again from its originals")
        try:
            for remark in recompute(statement, previous, audit.original, audit.scratch):
                fault = Fault(statement.folder / remark.file, remark.message)
                (audit.problems if remark.fails else audit.notes).append(fault)
        except _MALFORMED as error:
            audit.problems.append(Fault(statement.folder, f"It cannot be computed again: {error}"))
    older = [statement for statement in audit.statements if statement.edition < EDITION]
    if older and not audit.problems:
        _note_older_edition(audit, older[-1])


def _note_older_edition(audit: Audit, last: Statement) -> None:
    from pavetrace.audit.recompute import frozen_inputs
    from pavetrace.audit.rereading import read_differently_now

    path, edition = last.folder / CONTENT, f"edition {last.edition}"
    message = f"It was closed under {edition} of the rulings, and is verified under it. Today's is edition {EDITION}."
    audit.notes.append(Fault(path, message))
    for difference in read_differently_now(frozen_inputs(last, audit.original, last.folder / "factors")):
        message = (
            f"This release reads an original differently from {edition}: {difference}. The next statement adjusts."
        )
        audit.notes.append(Fault(path, message))


def _summary(statement: Statement) -> dict[str, Any]:
    data = statement.data
    span = {"statement": statement.name, "from": data["from"], "through": data["through"]}
    tonnes = sum(credit["tonnes"] for credit in data["credits"])
    seal = {"sha256": data["sha256"], "public_key": data["public_key"]}
    return span | {"edition": statement.edition, "tonnes": tonnes, "balances": balances(data["credits"])} | seal


def _listed(faults: list[Fault], root: Path) -> list[dict[str, Any]]:
    """Each file's first fault says the most; the package's own list only repeats it."""
    listed: list[dict[str, Any]] = []
    named = set()
    for path, message in faults:
        if not (path in named and "of the package" in message):
            file = None if path == root else str(path.relative_to(root) if path.is_relative_to(root) else path)
            listed.append({"file": file, "message": message})
        named.add(path)
    return listed
