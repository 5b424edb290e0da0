"""Runs Great Expectations once on each pack of typed records, and keeps the outcome beside it."""

import json
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from assets.asset import Work, step
from assets.ingest.origins import PROBLEMS, problem_rows
from assets.ingest.packs import Pack, read_packs
from assets.methods.registry import record_kinds
from assets.quality.expectations import column_checks, validate_records
from assets.quality.suites import dismiss
from ledger.files import to_json, write_atomically
from ledger.values import read_back

REPORT = "expectations.json"
_PACKS_AT_ONCE = 5  # a suite costs the same however few values it sees


@step("failed_expectations", "packs read_problems")
def validate(work: Work) -> None:
    packs = read_packs(work.inputs, replace(work.place, progress=lambda _: None))
    unchecked = [pack for pack in packs if not pack.path("expectations")]
    for start in range(0, len(unchecked), _PACKS_AT_ONCE):
        together = unchecked[start : start + _PACKS_AT_ONCE]
        work.place.progress(f"Checking columns, {start + len(together)} of {len(unchecked)} parts")
        _validate(together, work.inputs.edition)
    if len(unchecked) > _PACKS_AT_ONCE:
        dismiss()  # the rest of so large a run needs the second process's memory
    pa.default_memory_pool().release_unused()
    if failures := [path for pack in packs if (path := pack.path("expectations"))]:
        read_back(work.db, "failed_expectations", failures)
    else:
        work.db.execute("create table failed_expectations as from read_problems")
    validations = [json.loads(text) for pack in packs for text in _kept(pack)]
    suites = {each["suite_name"]: each.pop("suite") for each in validations}
    report = {"suites": list(suites.values()), "validations": validations}
    write_atomically(work.folder / REPORT, to_json(report), durable=False)


def _kept(pack: Pack) -> list[str]:
    path = pack.path("validations")
    return pq.ParquetFile(path).read()["result"].to_pylist() if path else []


def _validate(packs: list[Pack], edition: int) -> None:
    found, results = [PROBLEMS.empty_table()], list[dict[str, Any]]()
    for kind in record_kinds().values():
        columns = ["record_id", "row", *{check.field.column for check in column_checks(kind, edition)}]
        if paths := [path for pack in packs if (path := pack.path(kind.name))]:
            records = pa.concat_tables(pq.ParquetFile(path).read(columns) for path in paths)
            problems, validations = validate_records(kind, records, edition)
            found += problem_rows(problems, records, None)
            results += validations
    failures = pa.concat_tables(found)
    failed_sources = pc.shift_right(failures["record_id"], 32)
    for pack in packs:
        own = pa.array([source["source_id"] for source in pack.sources], pa.int64())
        kept = pa.array([json.dumps(result) for result in results if pack is packs[0]], pa.string())
        pack.add(
            {"validations": pa.table({"result": kept}), "expectations": failures.filter(pc.is_in(failed_sources, own))}
        )
