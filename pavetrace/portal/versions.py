"""Whether a dropped file is a new version of one on record, which it should then replace."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from pathlib import Path, PurePosixPath

import pyarrow.compute as pc

from assets.inputs import load_project
from ledger.store import Store
from ledger.uploads import Upload
from pavetrace.portal.boundary import Boundary
from pavetrace.portal.claims import claims_of
from pavetrace.portal.drafts import Draft
from readers import read_upload
from schemas.kinds import KINDS
from schemas.reading import ReadTable


@dataclass(frozen=True)
class Extent:
    """What a file speaks of."""

    days: dict[str, tuple[date, date]]  # the first and last, by kind
    jobs: frozenset[str | None]  # of its undated records
    subjects: frozenset[tuple[str | None, ...]]  # kind, plant and job
    is_document: bool

    def overlaps(self, other: "Extent") -> bool:
        both = ((self.days[kind], other.days[kind]) for kind in self.days.keys() & other.days.keys())
        return bool(self.jobs & other.jobs) or any(one[0] <= two[1] and two[0] <= one[1] for one, two in both)

    def covers(self, other: "Extent") -> bool:
        return other.jobs <= self.jobs and all(
            kind in self.days and self.days[kind][0] <= first and last <= self.days[kind][1]
            for kind, (first, last) in other.days.items()
        )


@dataclass(frozen=True)
class Earlier:
    uploads: list[Upload]  # oldest first
    replaces: bool  # unless the sender says otherwise


def earlier_versions(store: Store, boundary: Boundary, draft: Draft, project_file: bytes) -> dict[str, Earlier]:
    """For each of the draft's files that has any. Next month's file under the same name is not one of them."""
    found = {}
    for file in draft.files:
        namesakes = [
            upload
            for upload in boundary.uploads
            if _name(upload.file) == _name(file)
            and upload.number not in boundary.withdrawn
            and boundary.may_revise(upload)
        ]
        if not namesakes:
            continue
        new = _extent(draft.path_of(file), file, draft.plant, project_file)
        old = {each: _extent(store.original(each.sha256), each.file, each.plant, project_file) for each in namesakes}
        named = [each for each in old if each.number == draft.mends]
        # Its own earlier versions go with the one that is named, or their rows would count again.
        uploads = [
            each
            for each in old
            if each in named
            or any(
                each.file == one.file and each.number < one.number and _is_within(old[each], old[one]) for one in named
            )
            or (not named and _may_be_version(each, old[each], new, draft.plant))
        ]
        if uploads:
            # With one path and the same plants and jobs, a run sets the two against each other row by row.
            is_matched = all(each.file == file and old[each].subjects <= new.subjects for each in uploads)
            is_covered = all(new.covers(old[each]) for each in uploads)
            found[file] = Earlier(uploads, bool(named) or (is_covered and not is_matched))
    return found


def _is_within(old: Extent, new: Extent) -> bool:
    return new.overlaps(old) and new.covers(old)


def _may_be_version(upload: Upload, old: Extent, new: Extent, plant: str | None) -> bool:
    """Two plants' offices may well give their files one name."""
    plants, before = ({subject[1] for subject in each.subjects} - {None} for each in (new, old))
    is_elsewhere = bool(before - plants) or upload.plant not in (None, plant, *plants)
    was_unread = not (old.days or old.jobs or old.is_document)
    return not is_elsewhere and not new.is_document and (was_unread or new.overlaps(old))


def _name(file: str) -> str:
    return PurePosixPath(file).name.casefold()


@lru_cache(maxsize=256)
def _extent(path: Path, file: str, plant: str | None, project_file: bytes) -> Extent:
    tables = read_upload(path.read_bytes(), file, load_project(project_file), plant)
    claims = [claim for claim in claims_of(tables, plant) if claim.kind]
    jobs = frozenset(claim.job for claim in claims if KINDS[str(claim.kind)].dates is None)
    subjects = frozenset((claim.kind, claim.plant, claim.job) for claim in claims)
    return Extent(_days(tables), jobs, subjects, all(table.evidence for table in tables))


def _days(tables: Iterable[ReadTable]) -> dict[str, tuple[date, date]]:
    days: dict[str, tuple[date, date]] = {}
    for table in tables:
        if table.kind and table.records is not None and (columns := KINDS[table.kind].dates):
            # By first days alone, since one bill often ends on the day that the next begins.
            span = pc.min_max(table.records[columns[0]]).as_py()
            if known := [day for day in (*span.values(), *days.get(table.kind, ())) if day]:
                days[table.kind] = min(known), max(known)
    return days
