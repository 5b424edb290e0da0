"""The jobs that a project already has, so that a check can warn of any other."""

from itertools import islice

import pyarrow.parquet as pq

from ledger.runs import published_runs
from ledger.store import Store
from readers import read_upload
from schemas.project import Project

_MOST_FILES, _MOST_BYTES = 200, 2**18  # a check must not take as long as the first run
_LISTS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")


def known_jobs(store: Store, project: Project) -> set[str]:
    """Those of the last run; before the first, those of the inbox's small tables."""
    for run in published_runs(store)[:1]:
        jobs = {each["job"] for part in ("jobs", "footprints") for each in run.results[part]}
        if (listed := run.folder / "job_rows.parquet").is_file():
            jobs.update(pq.read_table(listed)["job"].to_pylist())
        return jobs - {None}
    paths = (path for path in sorted(store.inbox.rglob("*")) if path.suffix.casefold() in _LISTS and path.is_file())
    return {
        job
        for path in islice((path for path in paths if path.stat().st_size <= _MOST_BYTES), _MOST_FILES)
        for table in read_upload(path.read_bytes(), path.relative_to(store.inbox).as_posix(), project)
        if table.kind in ("jobs", "production") and table.records
        for job in table.records["job"].drop_null().to_pylist()
    }
