"""An account as the author of a decision: an operator's reaches no further than their own plants."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from fastapi import HTTPException

from ledger.uploads import Upload, read_uploads
from pavetrace.answers.author import Author
from pavetrace.portal.access import Visit
from pavetrace.portal.boundary import Boundary
from schemas.project import Project
from schemas.questions import Edit, Role
from schemas.reading import ReadTable

_REACHES_FURTHER = "That could change another plant's records. Ask a manager."


class AccountAuthor(Author):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit.account.name)
        self._visit, self._account = visit, visit.account

    def has_role(self, role: Role) -> bool:
        return self._account.role in (role, "manager")

    def require_role(self, role: Role) -> None:
        if not self.has_role(role):
            raise HTTPException(403, "That is for a manager to decide.")

    def within_reach(self, edits: Sequence[Edit], upload: Upload | None) -> Sequence[Edit]:
        """What an operator says of a file holds for the files sent for that plant, now and later, and no others."""
        if self._account.plants is None:
            return edits
        if upload is None or upload.plant not in self._boundary.plants:
            return edits  # for the whole project, which check_settings allows only where it is all theirs
        return [replace(edit, path=_at_plant(edit.path, str(upload.plant))) for edit in edits]

    def check_settings(self, changed: Project) -> None:
        if self._account.plants is None:
            return
        boundary = self._boundary
        present, own = boundary.project, boundary.plants
        if _beyond(changed, own) != _beyond(present, own) and not self._has_everything:
            raise HTTPException(403, _REACHES_FURTHER)
        for plant in own:
            is_changed = changed.reading.plants.get(plant) != present.reading.plants.get(plant)
            if is_changed and not self._has_everything and not boundary.allows_rereading(changed, plant):
                raise HTTPException(403, _REACHES_FURTHER)

    def check_records(self, tables: list[ReadTable], file: str) -> None:
        if self._boundary.objections(tables, file, None):
            raise HTTPException(403, "That record is for a plant, job or machine that is not yours. Ask a manager.")

    def check_revision(self, upload: Upload) -> None:
        if upload not in self._boundary.uploads or not self._boundary.may_revise(upload):
            raise HTTPException(403, "This file also bears on another plant. Ask a manager to change it.")

    @cached_property
    def _boundary(self) -> Boundary:
        """Not the visit's own: this one is first read under the lock."""
        portal = self._visit.portal
        return Boundary(self._account, portal.project(), portal.store, portal.claims)

    @cached_property
    def _has_everything(self) -> bool:
        boundary = self._boundary
        has_all_files = len(boundary.uploads) == len(read_uploads(self._visit.store))
        return len(boundary.plants) == len(boundary.project.plants) and has_all_files


def _at_plant(path: tuple[str | int, ...], plant: str) -> tuple[str | int, ...]:
    if path in (("ton",), ("date_order",)):
        return ("reading", "plants", plant, *path)
    return ("reading", "plants", plant, *path[1:]) if path[0] == "reading" and path[1] != "plants" else path


def _beyond(project: Project, plants: list[str]) -> dict[str, Any]:
    return project.model_dump(exclude={"plants": set(plants), "reading": {"plants": set(plants)}})
