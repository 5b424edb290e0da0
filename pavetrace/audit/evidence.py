"""The documents behind each row, job, distance, factor and decision, as they stand now."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Literal

from ledger.database import Database, connect, fetch, load_rows, parquet
from ledger.decisions import in_force, read_decisions
from ledger.evidence import Attachment, standing_attachments
from ledger.runs import Run, last_run, published_runs
from ledger.statements.chain import read_statements
from ledger.store import Store
from ledger.subjects import Subject
from ledger.uploads import read_uploads

_PLACE = {"file": "varchar", "sha256": "varchar", "sheet": "varchar", "row": "integer"}
_COPIES = """
    with placed as (
        select first_record_id, file, sha256, sheet, row from copies join sources on source_id = source_of(record_id)
    )
    select {file: given.file, sha256: given.sha256, sheet: given.sheet, 'row': given.row} as given, other.*
    from places
    join placed as given on (given.file, given.sha256, given.row) = (places.file, places.sha256, places.row)
        and given.sheet is not distinct from places.sheet
    join placed as other using (first_record_id)
"""
_JOBS = "select job, file, sha256, sheet, row from job_rows join sources on source_id = source_of(record_id)"


@dataclass(frozen=True)
class Exhibit:
    """A document, or a page of one, as evidence of something."""

    file: str
    sha256: str
    page: int | None  # None: all of it
    how: Literal["attached", "confirmed", "matched", "suggested"]
    attachment: Attachment | None = None

    @classmethod
    def of(cls, attachment: Attachment) -> "Exhibit":
        return cls(attachment.file, attachment.sha256, attachment.page, "attached", attachment)

    def __str__(self) -> str:
        return f"{self.file}, page {self.page}" if self.page else self.file

    def as_json(self) -> dict[str, Any]:
        attached = asdict(self.attachment) if self.attachment else {}
        more = {name: attached.get(name) for name in ("number", "user", "attached_at", "note", "addresses")}
        return {"file": self.file, "sha256": self.sha256, "page": self.page, "how": self.how} | more


def newest_run(store: Store) -> Run:
    """A store that was restored from a backup has statements, and no run until the next."""
    statements = [] if published_runs(store) else read_statements(store)
    return statements[-1].run if statements else last_run(store)


class Evidence:
    def __init__(self, store: Store) -> None:
        self._store = store

    def of(self, subject: Subject) -> list[Exhibit]:
        return self.everything.get(subject, [])

    def of_origin(self, origin: dict[str, Any]) -> list[dict[str, Any]]:
        """As JSON, for anything with a file, sha256, sheet and row."""
        return [exhibit.as_json() for exhibit in self.of(Subject.of_row(origin))]

    @property
    def rows(self) -> list[Subject]:
        return [subject for subject in self.everything if subject.type == "row"]

    @cached_property
    def everything(self) -> dict[Subject, list[Exhibit]]:
        """A job shares evidence with its row, a row with its copies and corrections, a decision with what it typed."""
        found: dict[Subject, list[Exhibit]] = defaultdict(list)
        for attachment in standing_attachments(self._store):
            found[attachment.subject].append(Exhibit.of(attachment))
        for subject, exhibit in self._read_from_documents():
            found[subject].append(exhibit)
        if not found:
            return {}
        run = newest_run(self._store)
        with connect() as db:
            for table in ("sources", "copies", "job_rows"):
                db.execute(f"create view {table} as from {parquet(run.folder / f'{table}.parquet')}")
            jobs = [(Subject("job", row["job"]), Subject.of_row(row)) for row in fetch(db, _JOBS)]
            _share(found, jobs)
            _share(found, _copies(db, found))
            _share(found, list(self._typed_rows(run)))
            _share(found, [(row, job) for job, row in jobs])
        return dict(found)

    def _read_from_documents(self) -> Iterator[tuple[Subject, Exhibit]]:
        hashes = {upload.number: upload.sha256 for upload in read_uploads(self._store)}
        has_run = published_runs(self._store) or read_statements(self._store)
        for each in newest_run(self._store).results.get("documents", ()) if has_run else ():
            for match in each["matches"]:
                yield Subject.of_row(match), Exhibit(each["file"], each["sha256"], each["page"], "matched")
        confirmed = {
            (each.upload, each.file): each for each in in_force(read_decisions(self._store)) if each.action == "confirm"
        }
        for decision in confirmed.values():
            file, sha256 = str(decision.file), hashes[decision.upload or 0]
            for row, record in enumerate(decision.detail("records") or (), 1):
                subject = Subject("row", file, sha256, f"page {record['page']}", row)
                yield subject, Exhibit(file, sha256, record["page"], "confirmed")

    def _typed_rows(self, run: Run) -> Iterator[tuple[Subject, Subject]]:
        """Each after its decision, and after the row that it corrects. Oldest first, so corrections may chain."""
        hashes = {upload.number: upload.sha256 for upload in read_uploads(self._store)}
        sources = {source["upload"]: source for source in run.sources}
        for number, decision in enumerate(read_decisions(self._store), 1):
            if (source := sources.get(decision.detail("typed_upload"))) is None:
                continue
            givers = [Subject("decision", str(number))]
            if decision.action == "correct":
                place = (hashes[decision.upload or 0], decision.sheet, decision.row)
                givers.append(Subject("row", str(decision.file), *place))
            rows = (row for first, last in source["row_spans"] for row in range(first, last + 1))
            yield from ((giver, Subject.of_row(source | {"row": row})) for row in rows for giver in givers)


def _copies(db: Database, found: dict[Subject, list[Exhibit]]) -> list[tuple[Subject, Subject]]:
    load_rows(db, "places", _PLACE, (asdict(each) | {"file": each.name} for each in found if each.type == "row"))
    return [(Subject.of_row(row["given"]), Subject.of_row(row)) for row in fetch(db, _COPIES)]


def _share(found: dict[Subject, list[Exhibit]], pairs: list[tuple[Subject, Subject]]) -> None:
    for giver, taker in pairs:
        for exhibit in list(found.get(giver, ())):
            if exhibit not in found[taker]:
                found[taker].append(exhibit)
