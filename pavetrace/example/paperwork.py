"""Collects the example's rows and files them as an office would: by plant, month and kind."""

import csv
from collections import Counter, defaultdict
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from schemas.kinds import KINDS

YEAR = 2025
Row = dict[str, Any]
_MONTHLY = ("production", "manifests", "equipment_logs", "utility_bills")


class Paperwork:
    def __init__(self) -> None:
        self._files: dict[tuple[str, str], list[Row]] = defaultdict(list)
        self._tickets: Counter[str] = Counter()
        self.own_headers: dict[tuple[str, str], str] = {}  # by file and column

    def add(self, folder: str, kind: str, /, **row: Any) -> Row:
        """This year's routine paperwork is filed by month, and other dated rows by year."""
        day: date | None = row.get("date") or row.get("end")
        prefix = ""
        if day:
            prefix = f"{day:%Y-%m}-" if day.year == YEAR and kind in _MONTHLY else f"{day.year}-"
        self._files[f"{folder}/{prefix}{kind}.csv".lstrip("/"), kind].append(row)
        return row

    def rows(self, folder: str, kind: str) -> list[Row]:
        """What a folder holds so far."""
        tables = (rows for (name, held), rows in self._files.items() if held == kind and name.startswith(f"{folder}/"))
        return [row for rows in tables for row in rows]

    def next_ticket(self, supplier: str) -> str:
        self._tickets[supplier] += 1
        return f"{4100 + self._tickets[supplier]:06}"

    def write(self, inbox: Path) -> None:
        for (name, kind), rows in self._files.items():
            order = [field.name for field in KINDS[kind].fields]
            used = {column for row in rows for column, value in row.items() if value is not None}
            path = inbox / name
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, sorted(used, key=order.index), extrasaction="ignore")
                writer.writerow({column: self.own_headers.get((name, column), column) for column in used})
                writer.writerows(sorted(rows, key=lambda row: row.get("date", date.min)))


def working_days(first: date, count: int, step: int = 1) -> list[date]:
    """Every `step`th weekday from `first`."""
    days = (first + timedelta(offset) for offset in range(2 * count * step + 7))
    return [day for day in days if day.weekday() < 5][::step][:count]
