"""All of a project that cannot be made again, as one ZIP file. It may be taken while the portal is at work."""

import hashlib
import json
import os
import shutil
import sqlite3
import time
import zipfile
import zlib
from collections.abc import Callable
from contextlib import closing
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import IO, Any

from ledger.files import Digests, move_durably, now, to_json
from ledger.store import Store
from ledger.uploads import read_uploads
from schemas.errors import Refusal

_MANIFEST = "backup.json"
_ACCOUNTS = "service/accounts.sqlite"
_MADE_AGAIN = ("records", "runs", "drafts", "locks")
_PRIVATE = ("service", "store/keys")


def back_up(store: Store, to: Path, progress: Callable[[str], None] = lambda _: None) -> dict[str, Any]:
    """Returns path, files, size_bytes, and `problems`: the originals that were already missing or damaged."""
    target = _target(store, to)
    # The lock keeps a closing out while the lists are read. Uploads and answers go on.
    with store.lock(on_wait=lambda: progress("A run is under way. Waiting for it to finish")):
        uploads = read_uploads(store)
        lists = _lists_at_one_moment(store)
        paths = [path for path in _kept_files(store) if path not in lists]
    with TemporaryDirectory(dir=target.parent, prefix=".") as drafts:
        draft, hashes = Path(drafts) / "backup.zip", {}
        draft.touch(mode=0o600)  # it holds the signing key
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            contents = {_name(store, path): content for path, content in lists.items()} | _accounts(store)
            for name, content in contents.items():
                archive.writestr(name, content)
                hashes[name] = hashlib.sha256(content).hexdigest()
            for path in (*paths, *_not_taken_in(store, {upload.sha256 for upload in uploads})):
                with path.open("rb") as source, archive.open(_name(store, path), "w", force_zip64=True) as copy:
                    hashes[_name(store, path)] = _copy(source, copy)
            archive.writestr(_MANIFEST, to_json({"made_at": now(), "files": hashes}))
        move_durably(draft, target)
    originals = {path.name: path.name for path in paths if path == store.original(path.name)}
    problems = [
        f"The stored original of {file} is missing or damaged."
        for sha256, file in (originals | {upload.sha256: upload.file for upload in uploads}).items()
        if hashes.get(_name(store, store.original(sha256))) != sha256
    ]
    return {"path": str(target), "files": len(hashes), "size_bytes": target.stat().st_size, "problems": problems}


def restore(backup: Path, folder: Path) -> dict[str, Any]:
    """Into a new or empty folder only, so that it can never undo a later upload. Returns folder, files and made_at."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise Refusal(f"{folder} is not empty, and nothing is ever restored over other files. Name a new folder.")
    is_new = not folder.exists()
    try:
        with zipfile.ZipFile(backup) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            folder.mkdir(parents=True, exist_ok=True)
            with TemporaryDirectory(dir=folder, prefix=".") as drafts:
                draft = Path(drafts)
                _unpack(archive, manifest["files"], draft)
                Store.open(draft)
                # The project file comes last: without it, a restore that was cut short is not a project.
                for path in sorted(draft.iterdir(), key=lambda path: path.name == "pavetrace.toml"):
                    move_durably(path, folder / path.name)
            return {"folder": str(folder), "files": len(manifest["files"]), "made_at": manifest["made_at"]}
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, AttributeError):
        raise Refusal(f"{backup} is damaged, or was not made by `pavetrace backup`. Use another copy.") from None
    finally:
        if is_new and folder.is_dir() and not (folder / "pavetrace.toml").exists():
            shutil.rmtree(folder)


def _target(store: Store, to: Path) -> Path:
    stamp = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
    target = (to / f"{store.folder.name}-{stamp}.zip" if to.is_dir() else to).resolve()
    if target.exists():
        raise Refusal(f"{target} exists already. Name a new file, or a folder.")
    if not target.parent.is_dir():
        raise Refusal(f"{target.parent} is not a folder. Check the path.")
    if target.is_relative_to(store.folder):
        raise Refusal("A backup inside the project would be lost with it. Name a place outside its folder.")
    return target


def _lists_at_one_moment(store: Store) -> dict[Path, bytes]:
    """The files that change: two equal readings show that all stood so together. Whatever they name is written
    before them and never changed, so it can be copied afterwards."""
    earlier = None
    while True:
        paths = (store.project_file, *store.root.glob("[!.]*"), *store.root.glob("spare/[!.]*"))
        lists = {path: path.read_bytes() for path in paths if path.is_file()}
        if lists == earlier:
            return lists
        earlier = lists


def _kept_files(store: Store) -> list[Path]:
    folders = (path for path in store.root.iterdir() if path.is_dir() and path.name not in (*_MADE_AGAIN, "spare"))
    return sorted(path for folder in folders for path in folder.rglob("[!.]*") if path.is_file())


def _not_taken_in(store: Store, held: set[str]) -> list[Path]:
    digests = Digests(store.cache / "digests.json")
    files = (path for path in sorted(store.inbox.rglob("*")) if path.is_file() and os.access(path, os.R_OK))
    return [path for path in files if (sha256 := digests.of(path)) and sha256 not in held]


def _accounts(store: Store) -> dict[str, bytes]:
    if not (store.folder / _ACCOUNTS).exists():
        return {}
    with closing(sqlite3.connect(store.folder / _ACCOUNTS, timeout=30)) as db:
        try:
            db.execute("begin immediate")
            return {_ACCOUNTS: db.serialize()}
        except sqlite3.DatabaseError as error:
            raise Refusal(f"{store.folder / _ACCOUNTS} could not be read: {error}.") from None


def _name(store: Store, path: Path) -> str:
    return path.relative_to(store.folder).as_posix().encode(errors="replace").decode()


def _unpack(archive: zipfile.ZipFile, hashes: dict[str, str], folder: Path) -> None:
    (folder / "inbox").mkdir()
    for name, sha256 in hashes.items():
        if PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts:
            raise ValueError(name)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with archive.open(name) as source, (folder / name).open("xb") as copy:
            if _copy(source, copy) != sha256:
                raise ValueError(name)
    for private in (folder / name for name in _PRIVATE if (folder / name).is_dir()):
        for path in (private, *private.rglob("*")):
            path.chmod(0o700 if path.is_dir() else 0o600)


def _copy(source: IO[bytes], copy: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := source.read(2**20):
        digest.update(chunk)
        copy.write(chunk)
    return digest.hexdigest()
