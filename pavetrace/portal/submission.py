"""From a draft to uploads on record. The pages and the API share these two steps."""

import hashlib
import threading
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from assets.inputs import load_project
from ledger.decisions import Decision, record_decision
from ledger.files import digest_of, now
from ledger.store import Store
from ledger.uploads import Upload, accept, read_uploads
from pavetrace.answers.settings import edit_project
from pavetrace.answers.toml_edits import edited
from pavetrace.checking import check_uploads
from pavetrace.portal.boundary import Boundary, holds_every_plant
from pavetrace.portal.claims import claims_of
from pavetrace.portal.drafts import Draft
from pavetrace.portal.mappings import edits_of
from readers import read_upload
from schemas.errors import Refusal
from schemas.project import Project
from schemas.questions import Question
from schemas.reading import Arrival, ReadTable

NOT_READ: dict[str, Any] = {"totals": [], "findings": [], "tables": []}
_OBJECTIONS_SHOWN = 8
_CHECKING = threading.Lock()  # Great Expectations keeps one context for the whole process
_PREVIEWS_KEPT = 20
_previews: dict[str, dict[str, Any]] = {}


@dataclass
class Review:
    project_file: bytes  # with the draft's mappings
    project: Project
    crossings: list[str] = field(default_factory=list)  # ways in which it would reach another plant
    unreadable: list[str] = field(default_factory=list)
    repeated: dict[str, Upload] = field(default_factory=dict)  # files whose very bytes are on record
    questions: dict[str, Question] = field(default_factory=dict)  # by cause: those that make a file unreadable
    plants: set[str | None] = field(default_factory=set)  # that its rows name; None for production with none

    @property
    def objections(self) -> list[str]:
        return (self.crossings + self.unreadable)[:_OBJECTIONS_SHOWN]


def review(store: Store, boundary: Boundary, draft: Draft) -> Review:
    project_file = project_file_with(store, boundary, draft)
    found = Review(project_file, load_project(project_file))
    held = {upload.sha256: upload for upload in read_uploads(store)}
    for file, content, plant in draft.arrivals():
        tables = read_upload(content, file, found.project, plant)
        found.crossings += [f"{file}: {objection}" for objection in boundary.objections(tables, file, plant)]
        claims = claims_of(tables, plant)
        found.plants |= {claim.plant for claim in claims if claim.plant or claim.kind == "production"}
        if holds_every_plant(tables) and not (_can_be_settled(tables) and boundary.account.plants is None):
            found.unreadable.append(f"{file}: a fault in the file as a whole must be mended before it is submitted.")
            whole = (problem for table in tables for problem in table.problems if not problem.positions)
            found.questions |= {p.question.cause: p.question for p in whole if p.question and p.severity == "block"}
        if same := held.get(hashlib.sha256(content).hexdigest()):
            if same not in boundary.uploads or (plant and same.plant and plant != same.plant):
                found.crossings.append(
                    f"{file}: the very same file is on record for another plant. Is it the right one?"
                )
            else:
                found.repeated[file] = same
    if edits_of(draft) and not boundary.allows_rereading(found.project, draft.plant_folder):
        found.crossings.append("That mapping could change another plant's records. Ask a manager.")
    return found


def _can_be_settled(tables: list[ReadTable]) -> bool:
    """Once it is on record: it has rows, or a question whose answer gives them."""
    questions = (problem.question for table in tables for problem in table.problems if problem.severity == "block")
    return any(table.records for table in tables) or any(question and question.answers for question in questions)


def preview(arrivals: Sequence[Arrival], project: Project) -> dict[str, Any]:
    """`totals`, `findings` and `tables`, from these files alone."""
    files = [[file, hashlib.sha256(content).hexdigest(), plant] for file, content, plant in arrivals]
    key = digest_of([files, project.model_dump(mode="json"), sorted(project.model_fields_set), date.today()])
    with _CHECKING:
        if key not in _previews:  # each page of a draft asks again, and so does submitting it
            _previews[key] = check_uploads([(content, file, plant) for file, content, plant in arrivals], project)
            for old in list(_previews)[:-_PREVIEWS_KEPT]:
                del _previews[old]
        return deepcopy(_previews[key])


def warm_up(project: Project) -> None:
    """Great Expectations takes seconds to load, which the first upload should not wait for."""
    with _CHECKING:
        check_uploads([(b"job,process,project_type\n1,cir,roadway\n", "jobs.csv", None)], project)


def submit(
    store: Store, boundary: Boundary, draft: Draft, replaced: Mapping[str, Sequence[Upload]] | None = None
) -> tuple[Review, list[Upload]]:
    """Nothing is kept if the review has objections. `boundary` must be fresh: it reads the store under the lock."""
    user = boundary.account.name
    with store.lock("portal"), store.lock("uploads"), store.lock("decisions"):
        found = review(store, boundary, draft)
        if found.objections:
            return found, []
        edit_project(store, edits_of(draft), user, "Said how a file is to be read, on uploading it")
        accepted = accept(store, draft.arrivals(), user)
        for decision in replacements(accepted, replaced or {}, user):
            record_decision(store, decision)
    draft.discard()
    return found, accepted


def replacements(accepted: Sequence[Upload], replaced: Mapping[str, Sequence[Upload]], user: str) -> list[Decision]:
    """`replaced` gives the earlier versions of each file."""
    return [
        Decision("replace", user, now(), reason, upload=old.number, file=old.file, details={"by_upload": new.number})
        for new in accepted
        for reason in [f"Replaced by a new version, {new.file}"]
        for old in replaced.get(new.file, ())
    ]


def project_file_with(store: Store, boundary: Boundary, draft: Draft) -> bytes:
    content = store.project_file.read_bytes()
    try:
        load_project(content)
    except Refusal as refusal:
        cause = str(refusal) if boundary.account.plants is None else "Ask a manager to mend it."
        raise Refusal(f"Files cannot be read while the project's settings have a fault. {cause}") from None
    return edited(content, edits_of(draft)) if edits_of(draft) else content
