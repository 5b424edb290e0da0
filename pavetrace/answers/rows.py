"""A row of an original as canonical cells, in the units that its file uses."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ledger.uploads import Upload
from pavetrace.answers.typed import as_text
from pavetrace.portal.excerpts import Original
from readers import read_upload
from schemas.editions import EDITION
from schemas.errors import Refusal
from schemas.fields import BY_ITEM, Field, Kind
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import Problem, ReadTable
from schemas.spellings.units import unit_named
from schemas.units import UNITS, fahrenheit, ratio

Record = dict[str, Any]  # by stored column


@dataclass
class SourceRow:
    """One row can give several records: a sheet of hours has a column for each machine."""

    original: Path
    upload: Upload
    file: str
    sheet: str | None
    row: int
    project: Project
    edition: int = EDITION
    tables: list[ReadTable] | None = None  # where they are not read from the original: a document's confirmed records

    @property
    def kind(self) -> Kind:
        return KINDS[str(self._found[0][0].kind)]

    @cached_property
    def records(self) -> list[Record]:
        return [table.records.slice(at, 1).to_pylist()[0] for table, at in self._found if table.records]

    @property
    def problems(self) -> list[Problem]:
        """Those that hold the row's credit."""
        found = ((problem, at) for table, at in self._found for problem in table.problems)
        return [problem for problem, at in found if problem.severity == "block" and at in problem.positions]

    def cells(self, record: int, focus: str | None = None, units: Mapping[str, str] | None = None) -> dict[str, str]:
        """Columns that share a unit take that of `focus` in the file, unless `units` gives one."""
        values, cells = self.records[record], dict(units or {})
        for field in sorted(self.kind.fields, key=lambda field: field.name != focus):
            value = values.get(field.column)
            if field.unit_field and (value is not None or field.name == focus):
                stored = _stored_unit(field, values) if value is not None else None
                unit = cells.get(field.unit_field) or self.unit_of(record, field.name) or stored
                cells[field.unit_field] = unit or ""
                value = _converted(value, _stored_unit(field, values), unit) if value is not None and unit else None
            if field.type != "unit":
                cells[field.name] = as_text(value)
        return {field.name: cells.get(field.name, "") for field in self.kind.fields}

    def record_of(self, item: str | None) -> int:
        """Which of the row's records is of this item: a machine, say."""
        items = [record.get(self.kind.item or "") for record in self.records]
        return items.index(item) if item in items else 0

    def is_shared(self, column: str) -> bool:
        """The date of a row with several records is one cell. Each has its own figure."""
        field = self.kind.field(column)
        values = {record.get(field.column) for record in self.records}
        return len(values) == 1 and field.type not in ("number", "unit")

    def header_of(self, column: str) -> str | None:
        """The file's own name for a canonical column."""
        return next((header for header, name in self._found[0][0].columns.items() if name == column), None)

    @cached_property
    def _found(self) -> list[tuple[ReadTable, int]]:
        upload, tables = self.upload, self.tables
        if tables is None:
            tables = read_upload(self.original.read_bytes(), upload.file, self.project, upload.plant, self.edition)
        found = [
            (table, at)
            for table in tables
            if table.records and (table.file, table.sheet) == (self.file, self.sheet)
            for at, row in enumerate(table.records["row"].to_pylist())
            if row == self.row
        ]
        if not found:
            raise Refusal(f"No record was read from row {self.row} of {self.file}, so it has no cell to correct.")
        if len({table.kind for table, _ in found}) > 1:
            raise Refusal(f"Row {self.row} holds records of several kinds. Upload a mended version of {self.file}.")
        return found

    def unit_of(self, record: int, column: str) -> str | None:
        """The one in which the file has this figure; for a blank, its header's or its neighbours'."""
        field, values = self.kind.field(column), self.records[record]
        choices = self.kind.field(str(field.unit_field)).choices
        named = re.findall(r"\w+", self.header_of(field.name) or "")
        neighbours = [each for each in self.kind.fields if each.unit_field == field.unit_field]
        if values.get(field.column):  # oil in gallons, say, is in none of them
            return self._matching_unit(field, values, choices)
        guesses = [
            *filter(None, map(unit_named, named)),
            *(self._matching_unit(each, values, choices) for each in neighbours),
            *map(unit_named, self._text(str(field.unit_field))[:1] if self.header_of(str(field.unit_field)) else ()),
        ]
        unit = next((unit for unit in guesses if unit in UNITS or unit in choices), None)
        return unit if unit in choices else None

    def _matching_unit(self, field: Field, values: Record, choices: tuple[str, ...]) -> str | None:
        if not (value := values.get(field.column)):
            return None
        digits = [re.sub(r"[^\d.,]", "", text) for text in self._text(field.name)]
        forms = [form for text in digits for form in (text.replace(",", ""), text.replace(".", "").replace(",", "."))]
        numbers = [float(form) for form in forms if re.fullmatch(r"\d+\.?\d*|\.\d+", form)]
        for number in numbers:
            for unit in choices:
                converted = _converted(value, _stored_unit(field, values), unit)
                if converted is not None and math.isclose(abs(converted), number, rel_tol=1e-9):
                    return unit
        return None

    def _text(self, column: str) -> list[str]:
        """The cell as it is written; every cell of the row, where its column cannot be told."""
        table = Original(self.original, self.upload.file, self.file, self.sheet)
        lines = table.lines(self.project, [self.row], [self.row], 0, self.header_of(column))
        line = next((line for line in lines if line.is_marked), None)
        return [] if line is None else line.cells if line.cell is None else line.cells[line.cell : line.cell + 1]


def _stored_unit(field: Field, values: Record) -> str | None:
    return values.get(str(field.unit_field)) if field.unit == BY_ITEM else field.unit


def _converted(value: float, stored: str | None, unit: str | None) -> float | None:
    if stored == "C":
        return fahrenheit(value) if unit == "F" else value
    if stored in UNITS and unit in UNITS and UNITS[stored].dimension == UNITS[unit].dimension:
        return value * ratio(stored, unit)
    return None
