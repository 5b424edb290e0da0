"""Records and their problems as the store keeps them: each with its id, file and row."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict

import numpy as np
import pyarrow as pa

from schemas.arrow import stored_schema
from schemas.kinds import KINDS
from schemas.reading import Problem, ReadTable

PROBLEMS = pa.schema(
    {
        "rule": pa.string(),
        "severity": pa.string(),
        "waivable": pa.bool_(),
        "message": pa.string(),
        "field": pa.string(),
        "question": pa.string(),  # as JSON
        "source_id": pa.int64(),
        "record_id": pa.int64(),
        "row": pa.int32(),
    }
)


def as_stored(tables: Mapping[int, ReadTable]) -> tuple[dict[str, pa.Table], pa.Table]:
    """From tables by their source ids: the records of each kind that has any, and all the problems."""
    by_kind: dict[str, dict[int, ReadTable]] = defaultdict(dict)
    problems = [PROBLEMS.empty_table()]
    for source_id, table in tables.items():
        if has_records := bool(table.kind and table.records):
            by_kind[str(table.kind)][source_id] = table
        if table.problems:
            records = _with_origin({source_id: table}) if has_records else None
            problems += problem_rows(table.problems, records, source_id)
    return {kind: _with_origin(own) for kind, own in by_kind.items()}, pa.concat_tables(problems)


def _with_origin(tables: Mapping[int, ReadTable]) -> pa.Table:
    """The tables are of one kind, and have records."""
    own = list(tables.values())
    read: dict[int, pa.Table] = {source_id: table.records for source_id, table in tables.items()}
    counts = np.array([len(records) for records in read.values()])
    owners = np.repeat(np.arange(len(counts)), counts)
    first_ids = (np.array(list(read), np.int64) << 32) - (np.cumsum(counts) - counts)
    origin = [
        pa.array(np.arange(len(owners)) + first_ids[owners]),
        pa.array([table.file for table in own], pa.string()).take(owners),
        pa.array([table.sheet for table in own], pa.string()).take(owners),
    ]
    records = pa.concat_tables(read.values()).combine_chunks()
    return pa.Table.from_arrays([*origin, *records.columns], schema=stored_schema(KINDS[str(own[0].kind)]))


def problem_rows(problems: Iterable[Problem], records: pa.Table | None, source_id: int | None) -> Iterator[pa.Table]:
    """A row for each record that a problem affects, or one row where it affects the whole table."""
    for problem in problems:
        common = {name: getattr(problem, name) for name in ("rule", "severity", "waivable", "message", "field")}
        common["question"] = problem.question and json.dumps(asdict(problem.question))
        template = pa.Table.from_pylist([common | {"source_id": source_id, "row": problem.row}], PROBLEMS)
        if records is None or not problem.positions:
            yield template
            continue
        affected = records.select(["record_id", "row"]).take(np.array(problem.positions))
        rows = template.take(np.zeros(len(affected), dtype=np.int64)).drop_columns(["record_id", "row"])
        yield pa.Table.from_arrays([*rows.columns, *affected.columns], schema=PROBLEMS)
