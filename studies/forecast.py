"""What a planned job would earn, by the same SQL that credits a finished one."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

from assets.scratch import open_scratch
from ledger.database import fetch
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
    planned, sources = {}, []
    for number, (kind, rows) in enumerate(records.items()):
        defaults = {field.column: field.default for field in KINDS[kind].stored_fields}
        filled = [{**defaults, **row, "record_id": (number << 32) + at, "row": at} for at, row in enumerate(rows)]
        planned[kind] = pa.Table.from_pylist(filled, stored_schema(KINDS[kind]))
        sources.append({"source_id": number, "upload": 0, "kind": kind, "records": len(rows)})
    with open_scratch(project or Project(name="Forecast", code="FORECAST"), planned, sources) as scratch:
        scratch.work_out("credit_units")
        return fetch(scratch.db, _JOBS)
