"""Results are the same to the last bit, however the records arrive."""

import random
import time

import duckdb
import pytest

from tests.support import Site


def numbers(results):
    return {table: results[table] for table in ("months", "jobs", "footprints")}


@pytest.mark.parametrize("case", ["vm0039-mixed-plant", "seam-thinner-pavement"])
@pytest.mark.thorough
def test_row_order_files_runs_threads_and_time_zone_change_nothing(site, case, monkeypatch):
    whole = site(case)
    expected = numbers(whole.compute())
    parts = Site(site().folder)
    parts.folder.joinpath("pavetrace.toml").write_bytes(whole.store.project_file.read_bytes())
    connect = duckdb.connect
    with monkeypatch.context() as patch:
        patch.setattr(duckdb, "connect", lambda config: connect(config=config | {"threads": 7}))
        patch.setenv("TZ", "Pacific/Kiritimati")
        time.tzset()
        for half in (0, 1):
            for path in (whole.folder / "inbox").iterdir():
                rows = whole.rows(path.name)
                random.Random(path.name).shuffle(rows)
                for part in (half, half + 2):
                    if rows[part::4]:
                        parts.save(f"{part}/{path.name}", rows[part::4])
            results = parts.compute()
    time.tzset()

    assert numbers(results) == expected
