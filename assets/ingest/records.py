"""A table for each kind, of the records that count."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from assets.ingest import kind_sql
from ledger.tables import Query, parse_queries
from schemas.fields import Kind

_LARGE = "manifests"  # tickets run to millions
_JOB_NAMES = Path(__file__).with_name("job_names.sql")
# Of rows in conflict one is kept, so that joins do not multiply; the job is held.
_ONE_FOR_EACH_JOB = """
    where job is not null qualify row_number() over (
        partition by lower(job) order by (job, plant, process, project_type, haul_distance_mi, density_pcf, record_id)
    ) = 1
"""


def counted(kind: Kind) -> str:
    """A query for the stored records that no upload or decision has set aside."""
    not_void = "where void is not true" if kind.has("void") else ""
    return f"select * from read_{kind.name} anti join dropped_{kind.name} using (record_id) {not_void}"


def records_query(kind: Kind, source: str) -> str:
    """Unusable values become null; a job takes the jobs file's spelling, and lends its central plant."""
    values = {field.column: kind_sql.usable(field, "record.") for field in kind.stored_fields}
    join = ""
    if kind.name != "jobs" and kind.has("job") and kind.has("plant"):
        join = "left join job_names on job_names.folded = lower(record.job)"
        values["job"] = "coalesce(job_names.job, record.job)"
        values["plant"] = "coalesce(record.plant, job_names.central_plant)"
    columns = ", ".join(f'{value} as "{name}"' for name, value in values.items())
    query = f"select record.record_id, record.row, {columns} from ({source}) as record {join}"
    form = "-- form: file\n" * (kind.name == _LARGE)
    return f"-- One row for each record that counts.\n{form}from ({query}) {_ONE_FOR_EACH_JOB * (kind.name == 'jobs')}"


def record_parts(kinds: Mapping[str, Kind]) -> dict[str, list[Query]]:
    sources = {name: records_query(kind, counted(kind)) for name, kind in kinds.items()}
    *tables, job_names = parse_queries({**sources, "job_names": _JOB_NAMES})
    return {table.name: [table, job_names] if table.name == "jobs" else [table] for table in tables}


def voided_tickets(kind: Kind) -> list[Query]:
    identity = f"json_array('manifests', {kind_sql.identity_parts(kind)})::varchar as identity"
    query = f"select record_id, {identity} from read_manifests anti join dropped using (record_id) where void"
    return parse_queries({"voided_tickets": f"-- One row for each cancelled ticket.\n{query}"})


def dropped_by_kind(kinds: Iterable[str]) -> list[Query]:
    """A table each, so that a corrected bill does not touch the tickets."""
    query = """-- One row for each record of the kind that does not count.
        select record_id from dropped join sources on source_id = source_of(record_id) where kind = '{}' order by all
    """
    return parse_queries({f"dropped_{kind}": query.format(kind) for kind in kinds})
