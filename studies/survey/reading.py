"""A survey from users' files. Every fault is reported at once, and no entry is dropped in silence."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from factor_sources.library import Library
from readers import read_grids
from readers.cells.column import Column, strings
from readers.cells.numbers import figures
from readers.grid import Unreadable
from readers.tables.wording import quoted
from schemas.errors import Refusal
from studies.survey.benchmarks import ROADWAY, Survey, patching_stratum
from studies.survey.layout import (
    PLACEMENT_STAGES,
    PLANT_STAGES,
    SurveyTable,
    find_table,
    size_of,
    squeezed,
)

_KINDS = {"patching": "patch", "roadway": "road|parking", "plant": "plant|facilit|drum|batch"}
_SUMMARY = r"mean|average|avg|total|sum|median|min(imum)?|max(imum)?|sd|std(ev|dev)?|standarddeviation"
_FAULTS_SHOWN = 20
_NO_TABLE = 'no intensity was found. Give a header such as "intensity_kg_per_t"; docs/benchmark.md has the layouts.'


class _Fault(Exception):
    pass


def read_survey(paths: Iterable[Path], library: Library) -> Survey:
    survey, faults, seen = Survey(), list[str](), set[bytes]()
    for path in paths:
        try:
            content = path.read_bytes()
            tables = {grid.sheet: find_table(grid) for grid in read_grids(content) if grid.columns}
        except (OSError, Unreadable) as error:
            faults.append(f"{path}: {getattr(error, 'strerror', None) or error}")
            continue
        if not any(tables.values()):
            faults.append(f"{path}: {_NO_TABLE}")
        if content in seen:
            survey.notes.append(f"{path} repeats another file, and counts once.")
            continue
        seen.add(content)
        for sheet, table in tables.items():
            name = f"{path}, sheet {sheet}" if sheet else str(path)
            if table:
                faults += _add_table(survey, table, name, _kind_in(sheet or "") or _kind_in(path.stem), library)
            else:
                survey.notes.append(f"{name} has no intensities, and was left out.")
    if faults:
        more = [f"... and {len(faults) - _FAULTS_SHOWN:,} more."] * (len(faults) > _FAULTS_SHOWN)
        raise Refusal("\n".join(faults[:_FAULTS_SHOWN] + more))
    return survey


def _add_table(survey: Survey, table: SurveyTable, name: str, named_kind: str | None, library: Library) -> list[str]:
    if len(totals := table.headers.get("total", [])) > 1:
        with_unit = [header for header in totals if size_of(header.unit, "total")]
        if len(with_unit) != 1:
            return [f"{name}: {' and '.join(quoted(h.text) for h in totals)} could each be the intensity. Keep one."]
        table.headers["total"] = with_unit
    faults, read, mark = [], Counter[str](), _decimal_mark(table)
    for place, cells in table.entries:
        if any(re.fullmatch(_SUMMARY, squeezed(cell)) for cell in cells[:2]):
            survey.notes.append(f"{name}, {place} is a summary, and was left out.")
            continue
        entry = _Entry(table, cells, mark)
        try:
            kind = entry.kind(named_kind)
            intensity = entry.intensity(PLANT_STAGES if kind == "plant" else PLACEMENT_STAGES)
            (survey.plants if kind == "plant" else survey.placements[entry.stratum(kind, library)]).append(intensity)
            read[kind] += 1
        except _Fault as fault:
            faults.append(f"{name}, {place}: {fault}")
    counts = ", ".join(f"{count} {kind}" for kind, count in read.items()) or "no"
    survey.notes.append(f"{name}: {counts} entries.")
    return faults


def _kind_in(words: str) -> str | None:
    """None where the words name no kind, or several."""
    kinds = [kind for kind, pattern in _KINDS.items() if re.search(pattern, words.casefold())]
    return kinds[0] if len(kinds) == 1 else None


def _decimal_mark(table: SurveyTable) -> str:
    points, commas = figures(Column.of(strings([cell for _, cells in table.entries for cell in cells]))).votes()
    return "," if commas > points else "."


@dataclass(frozen=True)
class _Entry:
    table: SurveyTable
    cells: tuple[str, ...]
    mark: str

    def texts(self, meaning: str) -> list[str]:
        return [text for header in self.table.headers.get(meaning, []) if (text := self.cells[header.position])]

    def kind(self, named_kind: str | None) -> str:
        """By the entry's own cells, else by the table's columns, else by the name of its sheet or file."""
        if kind := next(filter(None, map(_kind_in, self.texts("kind"))), None):
            return kind
        if stratum := self.texts("stratum"):
            return "roadway" if stratum[0] == str(ROADWAY) else "patching"
        columns = self.table.headers.keys()
        if "kind" not in columns:
            if "job" not in columns and columns & {"plant", "materials"}:
                return "plant"
            if named_kind and not (named_kind == "plant" and "job" in columns):
                return named_kind
        given = (
            f"{quoted(self.texts('kind')[0])} is not a kind of entry" if self.texts("kind") else "its kind is not given"
        )
        raise _Fault(f'{given}. In a column named "kind", write plant, patching, roadway or parking_lot.')

    def intensity(self, stages: tuple[str, ...]) -> float:
        has_stages = all(stage in self.table.headers for stage in stages)
        if self.texts("total") or ("total" in self.table.headers and not has_stages):
            return self.number("total")
        if not has_stages:
            raise _Fault(f"it needs an intensity column, or all of {', '.join(stages)}.")
        return math.fsum(map(self.number, stages))

    def stratum(self, kind: str, library: Library) -> int:
        if kind == "roadway":
            return ROADWAY
        if self.texts("haul"):
            return patching_stratum(self.number("haul"), library)
        if self.texts("stratum") in (["1"], ["2"]):
            return int(self.texts("stratum")[0])
        raise _Fault('a patching job needs its one-way distance in "haul_mi" or "haul_km", or a stratum of 1 or 2.')

    def number(self, meaning: str) -> float:
        header = self.table.headers[meaning][0]
        text = self.cells[header.position]
        parsed = figures(Column.of(strings([text])))
        value = float(parsed.read(self.mark)[0][0])
        if not value >= 0:
            raise _Fault(f"{quoted(header.text)} is {quoted(text) if text else 'blank'}. Give a number, zero or more.")
        in_cell = parsed.units[0] if parsed.units else ""
        by_default = next(iter(self.texts("haul_unit")), "mi") if meaning == "haul" else "kg/t"
        unit = in_cell or header.unit or by_default
        if (size := size_of(unit, meaning)) is None:
            wanted = "mi or km" if meaning == "haul" else "kg/t, kg/short_ton or lb/short_ton"
            raise _Fault(f"the unit of {quoted(header.text)} is unknown or ambiguous. Use {wanted}.")
        return value * size
