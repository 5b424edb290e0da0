"""From a draft to uploads on record. The pages and the API share these two steps."""

import hashlib
import threading
from dataclasses import dataclass, field
from typing import Any

from assets.inputs import load_project
from ledger.files import write_atomically
from ledger.store import Store
from ledger.uploads import Upload, accept, read_uploads
from pavetrace.checking import check_uploads
from pavetrace.portal.boundary import Boundary, holds_every_plant
from pavetrace.portal.drafts import Draft
from pavetrace.portal.mappings import with_mappings
from readers import read_upload
from schemas.errors import Refusal
from schemas.project import Project

NOT_READ: dict[str, Any] = {"totals": [], "findings": [], "tables": []}
_OBJECTIONS_SHOWN = 8
_CHECKING = threading.Lock()  # Great Expectations keeps one context for the whole process


@dataclass
class Review:
    project_file: bytes  # with the draft's mappings
    project: Project
    crossings: list[str] = field(default_factory=list)  # ways in which it would reach another plant
    unreadable: list[str] = field(default_factory=list)
    repeated: dict[str, Upload] = field(default_factory=dict)  # files whose very bytes are on record

    @property
    def objections(self) -> list[str]:
        return (self.crossings + self.unreadable)[:_OBJECTIONS_SHOWN]


def review(store: Store, boundary: Boundary, draft: Draft) -> Review:
    project_file = _project_file(store, boundary, draft)
    found = Review(project_file, load_project(project_file))
    held = {upload.sha256: upload for upload in read_uploads(store)}
    for file, content, plant in draft.arrivals():
        tables = read_upload(content, file, found.project, plant)
        found.crossings += [f"{file}: {objection}" for objection in boundary.objections(tables, file, plant)]
        has_records = any(table.records is not None and len(table.records) for table in tables)
        if holds_every_plant(tables) and not (has_records and boundary.account.plants is None):
            found.unreadable.append(f"{file}: a fault in the file as a whole must be mended before it is submitted.")
        if same := held.get(hashlib.sha256(content).hexdigest()):
            if same not in boundary.uploads or (plant and same.plant and plant != same.plant):
                found.crossings.append(
                    f"{file}: the very same file is on record for another plant. Is it the right one?"
                )
            else:
                found.repeated[file] = same
    if draft.columns and not boundary.allows_rereading(found.project, draft.plant_folder):
        found.crossings.append("That mapping could change another plant's records. Ask a manager.")
    return found


def preview(draft: Draft, project: Project) -> dict[str, Any]:
    """`totals`, `findings` and `tables`, from the draft's files alone."""
    with _CHECKING:
        return check_uploads([(content, file, plant) for file, content, plant in draft.arrivals()], project)


def warm_up(project: Project) -> None:
    """Great Expectations takes seconds to load, which the first upload should not wait for."""
    with _CHECKING:
        check_uploads([(b"job,process,project_type\n1,cir,roadway\n", "jobs.csv", None)], project)


def submit(store: Store, boundary: Boundary, draft: Draft) -> tuple[Review, list[Upload]]:
    """Nothing is kept if the review has objections. `boundary` must be fresh: it reads the store under the lock."""
    with store.lock("portal"):
        found = review(store, boundary, draft)
        if found.objections:
            return found, []
        if draft.columns:
            write_atomically(store.project_file, found.project_file)
        accepted = accept(store, draft.arrivals(), boundary.account.name)
    draft.discard()
    return found, accepted


def _project_file(store: Store, boundary: Boundary, draft: Draft) -> bytes:
    content = store.project_file.read_bytes()
    try:
        load_project(content)
    except Refusal as refusal:
        cause = str(refusal) if boundary.account.plants is None else "Ask a manager to mend it."
        raise Refusal(f"Files cannot be read while the project's settings have a fault. {cause}") from None
    return with_mappings(content, draft)
