"""The record at a row of an original, read again as a run read it."""

import hashlib
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from assets.ingest.documents import confirmations
from assets.inputs import load_project
from ledger.decisions import Decision
from ledger.runs import Run
from ledger.store import Store
from ledger.subjects import Subject
from ledger.uploads import Upload
from readers import read_upload
from readers.documents.confirmed import confirmed_tables
from schemas.arrow import read_schema
from schemas.editions import FIRST_EDITION
from schemas.errors import Refusal
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import ReadTable
from schemas.vocabulary import MIXES

Source = dict[str, Any]
_NOUNS = {"jobs": "Job", "manifests": "Ticket", "utility_bills": "Bill", "equipment_logs": "Log"}
_REFERENCES = ("ticket", "invoice", "certificate")
_SIZES = ("produced_t", "quantity", "net_t", "kg_per_hour")


@dataclass(frozen=True)
class Record:
    subject: Subject
    source: Source
    values: dict[str, Any]  # by stored column

    @property
    def kind(self) -> str:
        return str(self.source["kind"])

    @property
    def reference(self) -> str | None:
        """The number that its paper bears."""
        return next(filter(None, map(self.values.get, _REFERENCES)), None)

    @property
    def about(self) -> str:
        """Such as: Ticket 004101, cement, 2025-03-24, Millbrook."""
        kind, values = KINDS[self.kind], self.values
        noun = _NOUNS.get(kind.name, kind.name.replace("_", " ").capitalize().removesuffix("s"))
        if kind.dates is None:
            return f"{noun} {values.get('job')}"
        item = str(values.get(kind.item or "") or "").replace("_", " ")
        days = " to ".join(dict.fromkeys(str(values[name]) for name in kind.dates if values[name]))
        where = f"job {values['job']}" if values.get("job") else values.get("plant")
        return ", ".join(filter(None, (f"{noun} {self.reference or ''}".strip(), item, days, where)))

    @property
    def route(self) -> Subject | None:
        """Every row on one route shares its evidence. A distance from a map is part of the route's name."""
        values = self.values
        if self.kind == "jobs" and values["haul_distance_mi"] is not None:
            start, end, miles = "the nearest hot mix plant", f"job {values['job']}", values["haul_distance_mi"]
        elif self.kind == "manifests" and values["distance_mi"] is not None:
            is_own_mix = values["leg"] == "to_site" and values["plant"] and values["material"] in MIXES
            start = values["plant"] if is_own_mix else values["supplier"] or f"the supplier of {values['material']}"
            end = f"job {values['job']}" if values["leg"] == "to_site" and values["job"] else values["plant"]
            miles = values["distance_mi"] if values["distance_basis"] == "map" else None
        else:
            return None
        length = "as logged" if miles is None else f"{round(miles, 2):g} mi"
        return Subject("distance", f"from {start} to {end}, {length}")


class Records:
    def __init__(self, store: Store, run: Run) -> None:
        self._store, self.run = store, run
        self.edition: int = run.inputs.get("edition", FIRST_EDITION)
        self._read: dict[int, list[ReadTable]] = {}
        self._sizes: dict[int, dict[int, float]] = {}

    @cached_property
    def project(self) -> Project:
        return load_project((self.run.folder / "pavetrace.toml").read_bytes())

    @cached_property
    def sources(self) -> dict[int, Source]:
        return {source["source_id"]: source for source in self.run.sources}

    @cached_property
    def _by_file(self) -> dict[str, list[Source]]:
        sources = defaultdict(list)
        for source in reversed(self.run.sources):
            sources[source["file"]].append(source)
        return sources

    def source_of(self, subject: Subject) -> Source | None:
        place = {"file": subject.name, "sha256": subject.sha256, "sheet": subject.sheet, "row": subject.row}
        return self.newest_source(place)

    def newest_source(self, place: dict[str, Any]) -> Source | None:
        """The table with a record at that `file` and `row`, and at its `sha256` and `sheet` where it has those keys."""
        for source in self._by_file.get(place["file"], []):
            is_there = all(place.get(name, source[name]) == source[name] for name in ("sha256", "sheet"))
            if is_there and any(first <= (place["row"] or 0) <= last for first, last in source["row_spans"]):
                return source
        return None

    def at(self, subject: Subject) -> Record:
        """The first, where a row has a column for each machine or month."""
        if source := self.source_of(subject):
            table = self._table(source)
            if found := table.filter(pc.equal(table["row"], subject.row)).to_pylist():
                return Record(subject, source, found[0])
        raise Refusal(f"No record was read from {subject}. Check the place, or run the project first.")

    def plant_of(self, record: Record) -> str | None:
        """Its own, or else its job's."""
        job = record.values.get("job")
        of_job = (unit["plant"] for unit in self.run.results["units"] if job and unit["job"] == job)
        return record.values.get("plant") or next(of_job, None)

    def among(self, subjects: Iterable[Subject], kinds: Container[str]) -> Iterator[Record]:
        """Those of these kinds, at many rows at once."""
        wanted: dict[int, list[int | None]] = defaultdict(list)
        for subject in subjects:
            if (source := self.source_of(subject)) and source["kind"] in kinds:
                wanted[source["source_id"]].append(subject.row)
        for source_id, rows in wanted.items():
            table = self._table(source := self.sources[source_id])
            for values in table.filter(pc.is_in(table["row"], pa.array(rows, table["row"].type))).to_pylist():
                yield Record(Subject.of_row(source | {"row": values["row"]}), source, values)

    def size(self, source_id: int, row: int) -> float:
        """Its tonnes or energy, to compare with others of its kind."""
        if source_id not in self._sizes:
            table, sizes = self._table(self.sources[source_id]), defaultdict[int, float](float)
            column = next((name for name in _SIZES if name in table.column_names), None)
            for record in table.select(["row", column]).to_pylist() if column else ():
                sizes[record["row"]] += abs(record[column] or 0)
            self._sizes[source_id] = sizes
        return self._sizes[source_id].get(row, 0)

    def upload_of(self, source: Source) -> Upload:
        return Upload(**self.run.inputs["uploads"][source["upload"] - 1])

    def tables_of(self, upload: Upload) -> list[ReadTable]:
        if upload.number not in self._read:
            content = checked_original(self._store, upload.sha256, upload.file)
            confirmed = confirmations(Decision(**each) for each in self.run.inputs["decisions"])
            tables = {
                file: confirmed_tables(decision.detail("records"), str(file), self.project, upload.plant)
                for (number, file), decision in confirmed.items()
                if number == upload.number
            }
            read = (
                []
                if upload.file in tables
                else read_upload(content, upload.file, self.project, upload.plant, self.edition)
            )
            self._read[upload.number] = [*chain(*tables.values()), *(each for each in read if each.file not in tables)]
        return self._read[upload.number]

    def _table(self, source: Source) -> pa.Table:
        place = (source["file"], source["sheet"], source["kind"])
        tables = self.tables_of(self.upload_of(source))
        found = [each.records for each in tables if each.records and (each.file, each.sheet, each.kind) == place]
        return pa.concat_tables(found or [read_schema(KINDS[source["kind"]]).empty_table()])


def checked_original(store: Store, sha256: str, file: str) -> bytes:
    path = store.original(sha256)
    content = path.read_bytes() if path.is_file() else b""
    if hashlib.sha256(content).hexdigest() != sha256:
        raise Refusal(f"The stored original of {file} is missing or has changed. Restore it from a backup.")
    return content
