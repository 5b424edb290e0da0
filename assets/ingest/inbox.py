"""Takes new files from the inbox into the store, and checks that the originals are whole."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from assets.inputs import load_project
from ledger.files import Digests, write_atomically
from ledger.journal import appending
from ledger.store import Store
from ledger.uploads import Upload, accept, read_uploads
from schemas.errors import Refusal
from schemas.reading import Arrival


@dataclass
class Intake:
    accepted: list[Upload] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)  # still being written
    refused: dict[str, str] = field(default_factory=dict)


def take_in(store: Store, digests: Digests) -> Intake:
    intake = Intake()
    in_inbox: dict[str, Path] = {}
    for path in _files(store, intake):
        try:
            if sha256 := digests.of(path):
                in_inbox.setdefault(sha256, path)
        except OSError as error:
            intake.refused[_name(store, path)] = f"It could not be opened: {error.strerror}. Check its permissions."
    uploads = read_uploads(store)
    _mend_originals(store, uploads, in_inbox, digests)
    held = {upload.sha256 for upload in uploads}
    new = [path for sha256, path in in_inbox.items() if sha256 not in held]
    intake.accepted = accept(store, _arrivals(store, new, intake), user="inbox")
    with appending(store, "decisions"):
        pass  # mends a damaged copy
    return intake


def _files(store: Store, intake: Intake) -> Iterator[Path]:
    for path in sorted(store.inbox.rglob("*")):
        if path.is_symlink() and not path.is_file():
            intake.refused[_name(store, path)] = "It is a link that leads to no file. Copy the files in instead."
        elif path.is_file():
            yield path


def _name(store: Store, path: Path) -> str:
    # A name in a legacy code page arrives with surrogates, which JSON and Parquet cannot hold.
    return path.relative_to(store.inbox).as_posix().encode(errors="replace").decode()


def _arrivals(store: Store, paths: list[Path], intake: Intake) -> Iterator[Arrival]:
    if not paths:
        return
    from readers import is_clutter, should_wait
    from readers.limits import MAX_FILE_BYTES

    plants = {name.casefold(): name for name in load_project(store.project_file.read_bytes()).plants}
    for path in paths:
        name = _name(store, path)
        if is_clutter(path):
            continue
        if path.stat().st_size > MAX_FILE_BYTES:
            intake.refused[name] = f"It is larger than {MAX_FILE_BYTES >> 20} MB. Export it in parts, by month."
        elif should_wait(path):
            intake.waiting.append(name)
        else:
            folders = (plants.get(folder.casefold()) for folder in name.split("/")[:-1])
            yield Arrival(name, path.read_bytes(), next(filter(None, folders), None))


def _mend_originals(store: Store, uploads: list[Upload], in_inbox: dict[str, Path], digests: Digests) -> None:
    lost = []
    for upload in uploads:
        original = store.original(upload.sha256)
        if digests.of(original) == upload.sha256:
            continue
        if upload.sha256 in in_inbox:
            write_atomically(original, in_inbox[upload.sha256].read_bytes())
        else:
            lost.append(f"The stored original of {upload.file} ({original}) is missing or damaged.")
    if lost:
        raise Refusal("\n".join([*lost, "Restore it from a backup, or put the same file in the inbox again."]))
