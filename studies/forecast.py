"""What a planned job would earn, by the same SQL that credits a finished one."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa

from assets.ingest.reconcile import reconcile
from assets.ingest.records import define_records
from assets.inputs import Inputs
from assets.methods.quantify import quantify
from ledger.database import connect, fetch
from schemas.arrow import stored_schema
from schemas.kinds import KINDS
from schemas.project import Project

_JOBS = """
    select job, tonnes, intensity_kg_per_t, components_kg_per_t, benchmark_kg_per_t, reduction_t,
        eligible as additional,
        (select list(distinct needs order by needs) from charges where factors is null) as missing_factors
    from credit_units join vm0039_intensities using (job) join vm0039_jobs using (job)
    order by job
"""


def forecast(
    records: Mapping[str, Sequence[Mapping[str, Any]]], project: Project | None = None
) -> list[dict[str, Any]]:
    """A row for each job. `records` gives rows by kind, with the stored names (produced_t, distance_mi) and dates.

    No quality check is run. Where `missing_factors` is not None, some emissions are left out.
    """
    with connect() as db:
        for number, (kind, rows) in enumerate(records.items()):
            defaults = {field.column: field.default for field in KINDS[kind].stored_fields}
            planned = [{**defaults, **row, "record_id": (number << 32) + at, "row": at} for at, row in enumerate(rows)]
            db.register(f"planned_{kind}", pa.Table.from_pylist(planned, stored_schema(KINDS[kind])))
        reconcile(db, {kind: f"planned_{kind}" for kind in records}, sources=[])
        define_records(db)
        quantify(db, Inputs(b"", [], [], Path, date.today()), project or Project(name="Forecast", code="FORECAST"))
        return fetch(db, _JOBS)
