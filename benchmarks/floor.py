"""The floor: DuckDB copies the same CSV files to Parquet, and does nothing else."""

import sys
import tempfile
from pathlib import Path

import duckdb

from benchmarks.generate import HEADERS


def copy_to_parquet(folder: Path) -> None:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        for export in HEADERS:
            files = [str(path) for path in folder.glob(f"inbox/*/*-{export}.csv")]
            duckdb.read_csv(files, header=True).write_parquet(f"{scratch}/{export}.parquet")


if __name__ == "__main__":
    copy_to_parquet(Path(sys.argv[1]))
