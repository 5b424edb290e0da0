"""Takes new files from the inbox into the store, and checks that the originals are whole."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from assets.inputs import load_project
from ledger.files import Digests, write_atomically
from ledger.journal import appending
from ledger.store import Store
from ledger.uploads import Upload, accept, read_uploads
from schemas.errors import Refusal
from schemas.reading import Arrival


class File(NamedTuple):
    name: str  # its path from the inbox
    path: Path


@dataclass
class Intake:
    accepted: list[Upload] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)  # still being written
    refused: dict[str, str] = field(default_factory=dict)


def take_in(store: Store, digests: Digests) -> Intake:
    intake = Intake()
    in_inbox: dict[str, File] = {}
    for file in _files(File("", store.inbox), intake):
        try:
            if sha256 := digests.of(file.path):
                in_inbox.setdefault(sha256, file)
        except OSError as error:
            intake.refused[file.name] = _unopened(error)
    uploads = read_uploads(store)
    _mend_originals(store, uploads, in_inbox, digests)
    held = {upload.sha256 for upload in uploads}
    new = [file for sha256, file in in_inbox.items() if sha256 not in held]
    intake.accepted = accept(store, _arrivals(store, new, intake), user="inbox")
    with appending(store, "decisions"):
        pass  # mends a damaged copy
    return intake


def _files(folder: File, intake: Intake) -> Iterator[File]:
    try:
        entries = sorted(os.scandir(folder.path), key=lambda entry: os.path.normcase(entry.name))
    except FileNotFoundError:
        return
    except OSError as error:
        intake.refused[folder.name or folder.path.name] = _unopened(error)
        return
    for entry in entries:
        # A name in a legacy code page arrives with surrogates, which JSON and Parquet cannot hold.
        name = entry.name.encode(errors="replace").decode()
        file = File(f"{folder.name}/{name}" if folder.name else name, folder.path / entry.name)
        if entry.is_symlink() and not os.path.isfile(file.path):  # noqa: PTH113 - it never raises
            intake.refused[file.name] = "It is a link that leads to no file. Copy the files in instead."
        elif entry.is_file():
            yield file
        elif entry.is_dir():
            yield from _files(file, intake)


def _unopened(error: OSError) -> str:
    return f"It could not be opened: {error.strerror}. Check its permissions."


def _arrivals(store: Store, files: list[File], intake: Intake) -> Iterator[Arrival]:
    if not files:
        return
    from readers import is_clutter, should_wait
    from readers.limits import MAX_FILE_BYTES

    plants = {name.casefold(): name for name in load_project(store.project_file.read_bytes()).plants}
    for name, path in files:
        if is_clutter(path):
            continue
        if path.stat().st_size > MAX_FILE_BYTES:
            intake.refused[name] = f"It is larger than {MAX_FILE_BYTES >> 20} MB. Export it in parts, by month."
        elif should_wait(path):
            intake.waiting.append(name)
        else:
            folders = (plants.get(folder.casefold()) for folder in name.split("/")[:-1])
            yield Arrival(name, path.read_bytes(), next(filter(None, folders), None))


def _mend_originals(store: Store, uploads: list[Upload], in_inbox: dict[str, File], digests: Digests) -> None:
    lost = []
    for upload in uploads:
        original = store.original(upload.sha256)
        if digests.of(original) == upload.sha256:
            continue
        if upload.sha256 in in_inbox:
            write_atomically(original, in_inbox[upload.sha256].path.read_bytes())
        else:
            lost.append(f"The stored original of {upload.file} ({original}) is missing or damaged.")
    if lost:
        raise Refusal("\n".join([*lost, "Restore it from a backup, or put the same file in the inbox again."]))
