"""Files that have been dropped on the portal but not submitted. They are not on record, and are kept for a day."""

import json
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from fastapi import HTTPException, UploadFile

from ledger.files import to_json, write_atomically
from ledger.store import Store
from ledger.uploads import Upload
from pavetrace.portal.boundary import Boundary
from pipelines.settings import service_folder
from reports.text import printable
from schemas.errors import Refusal
from schemas.reading import Arrival

MOST_FILES = 100
_KEPT_SECONDS = 24 * 3600
_KEPT_FOR_EACH_USER = 10


@dataclass
class Draft:
    folder: Path
    user: str
    plant: str | None
    files: list[str]  # the paths that they will have on record
    columns: dict[str, str] = field(default_factory=dict)  # mappings, which are saved only with the files
    answers: list[dict[str, Any]] = field(default_factory=list)  # `title`, `label` and `edits`, saved likewise
    mends: int | None = None  # the upload that it was sent as a new version of
    replaces: dict[str, bool] = field(default_factory=dict)  # the sender's word on each file's earlier versions

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def plant_folder(self) -> str | None:
        """The plant whose folder holds the files. A new version of an inbox file may lie elsewhere."""
        return self.plant if all(file.startswith(f"{self.plant}/") for file in self.files) else None

    def path_of(self, file: str) -> Path:
        return self.folder / str(self.files.index(file))

    def arrivals(self) -> list[Arrival]:
        return [Arrival(file, self.path_of(file).read_bytes(), self.plant) for file in self.files]

    def save(self) -> None:
        fields = {name: value for name, value in asdict(self).items() if name != "folder"}
        write_atomically(self.folder / "draft.json", to_json(fields), durable=False)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def start_draft(store: Store, boundary: Boundary, plant: str | None, files: list[UploadFile]) -> Draft:
    plant = _chosen_plant(boundary, plant)
    files = [file for file in files if file.filename]
    if not 1 <= len(files) <= MOST_FILES:
        raise Refusal(f"Choose at least one file, and at most {MOST_FILES}. More can go in one ZIP.")
    paths = [_path(plant, _name_of(file)) for file in files]
    if len(set(paths)) < len(paths):
        raise Refusal("Two of the files have the same name. Rename one.")
    return _keep(store, boundary.account.name, plant, paths, files)


def start_new_version(store: Store, boundary: Boundary, earlier: Upload, file: UploadFile) -> Draft:
    """It takes the earlier upload's path and plant, whatever it is called."""
    return _keep(store, boundary.account.name, earlier.plant, [earlier.file], [file], earlier.number)


def move_draft(draft: Draft, boundary: Boundary, plant: str) -> None:
    draft.plant = _chosen_plant(boundary, plant)
    draft.files = [_path(draft.plant, file.rpartition("/")[2]) for file in draft.files]
    draft.replaces = {}
    draft.save()


def own_drafts(store: Store, boundary: Boundary) -> list[Draft]:
    account = boundary.account
    return [
        draft
        for draft in _drafts(store)
        if draft.user == account.name and (not draft.plant or account.has_plant(draft.plant))
    ]


def _keep(
    store: Store, user: str, plant: str | None, paths: list[str], files: list[UploadFile], mends: int | None = None
) -> Draft:
    _clear_old(store, user)
    draft = Draft(_home(store) / secrets.token_hex(16), user, plant, paths, mends=mends)
    draft.save()
    for path, file in zip(paths, files, strict=True):
        with draft.path_of(path).open("wb") as copy:
            shutil.copyfileobj(file.file, copy)
    return draft


def open_draft(store: Store, boundary: Boundary, draft_id: str) -> Draft:
    for draft in own_drafts(store, boundary):
        if draft.id == draft_id:
            return draft
    raise HTTPException(404, "These files were submitted or discarded, or have waited over a day. Upload them again.")


def _chosen_plant(boundary: Boundary, plant: str | None) -> str | None:
    plants = {name.casefold(): name for name in boundary.plants}
    if plant and plant.casefold() in plants:
        return plants[plant.casefold()]
    if plant:
        raise HTTPException(403, f'"{plant}" is not one of your plants. They are: {", ".join(plants.values())}.')
    if boundary.account.plants is None:
        return None
    if len(plants) != 1:
        raise Refusal(f"Say which plant the files are for: {', '.join(plants.values())}.")
    return boundary.plants[0]


def _path(plant: str | None, name: str) -> str:
    return f"{plant}/{name}" if plant else name


def _name_of(file: UploadFile) -> str:
    """A phone calls every picture that it takes for a page image.jpg."""
    name = _base_name(file.filename or "")
    if taken := re.fullmatch(r"image(\.(jpe?g|png|heic))", name, re.IGNORECASE):
        return f"Photo {date.today()} {secrets.token_hex(2)}{taken[1]}"
    return name


def _base_name(given: str) -> str:
    """The sender's folders are dropped, so a name cannot lead into another plant's folder."""
    name = " ".join(printable(re.split(r"[/\\]", given)[-1]).split())
    if not name.strip(".") or len(name) > 200:
        raise Refusal("A file needs a name of up to 200 characters. Rename it.")
    return name


def _home(store: Store) -> Path:
    return service_folder(store) / "drafts"


def _drafts(store: Store) -> Iterator[Draft]:
    for path in _home(store).glob("*/draft.json"):
        with suppress(OSError, ValueError, TypeError):
            yield Draft(path.parent, **json.loads(path.read_bytes()))


def _clear_old(store: Store, user: str) -> None:
    with suppress(FileNotFoundError):  # another request is clearing them
        drafts = sorted(_drafts(store), key=lambda draft: -draft.folder.stat().st_mtime)
        surplus = [draft for draft in drafts if draft.user == user][_KEPT_FOR_EACH_USER - 1 :]
        for draft in drafts:
            if draft in surplus or time.time() - draft.folder.stat().st_mtime > _KEPT_SECONDS:
                draft.discard()
