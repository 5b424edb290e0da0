"""A table with a column for each month, day, hour or machine, turned into one with a row for each."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from readers import limits
from readers.cells.column import Column, strings
from readers.cells.dates import EPOCH, period_ends, readings, time_of_day
from readers.cells.numbers import figures
from readers.grid import CUT_SHORT, Grid, check_size
from readers.options import Options
from readers.tables.header_rows import Line, candidates, figures_in
from readers.tables.headers import dimension, meaning_of, units_in
from readers.tables.wording import quoted
from schemas.project.reading import IGNORE
from schemas.reading import Problem
from schemas.spellings import key, words
from schemas.spellings.values import MACHINE

_SUM = re.compile(r"(?i)\b((sub ?)?totals?|sum|ytd|annual)\b")
_NO_SUM = re.compile(r"(?i)\b(avg|average|mean|max|min|peak|cost|charges?)\b|\$")
_FEWEST = {"Month": 2, "Date": 3, "Time": 12, "Machine": 1}
_NOT_A_TYPE = re.compile(r"(?i)\(.*\)|\b(plant|yard|hrs?|hours?|h|no)\b|#|\b[a-z]{0,3}-?\d+[a-z]?\b")


@dataclass(frozen=True)
class _Spread:
    """A header whose columns are each for one month, day, time or machine."""

    over: str  # the header of the column that their labels become
    labels: dict[int, str]
    unit: str = ""


def lengthened(grid: Grid, options: Options) -> Grid:
    """The grid itself, unless it is such a table. Every new row keeps the number of the row that it came from."""
    for at in range(min(len(grid), limits.MAX_HEADER_ROW)):
        line = grid.line(at)
        if spread := _spread(line, options):
            grid = _with_energies_apart(grid, at, spread)
            return _lengthen(grid, at, _spread(grid.line(at), options) or spread, options)
        is_header = any(layout.columns_of("number") for layout in candidates(line, options))
        if sum(map(bool, line)) > 2 and (is_header or figures_in(line) > 1):
            break
    return grid


def _month(header: str) -> str:
    text = re.sub(r"(?i)\b(usage|use|consumption)\b|['\u2019](?=\d\d$)", "", header.removesuffix(" 00:00:00")).strip()
    if len(set(period_ends(f"{text} 2000", months=True))) == 2 and text.rstrip(".").isalpha():
        return text.rstrip(".")
    text = re.sub(r"^((?:19|20)\d\d)(0[1-9]|1[0-2])$", r"\1-\2", text)
    first, last = period_ends(text, months=True)
    return text if first != last and readings(first) != (None, None, False) else ""


def _date(header: str) -> str:
    text = header.removesuffix(" 00:00:00")
    return text if not re.fullmatch(r"\d+([.,]\d+)?", text) and any(readings(text)[:2]) else ""


def _time(header: str) -> str:
    numbered = re.fullmatch(r"(?i)(?:(?:he|hh?|hr|hour|hour ending|int|interval|period|p)[ _]?)?(\d{1,3})", header)
    return numbered[1] if numbered else header if not _date(header[:10]) and time_of_day(header) is not None else ""


def _without_unit(header: str) -> tuple[str, str]:
    header = header.replace("_", " ")
    for unit, _ in units_in(header[:120]):
        bare = re.sub(r"(?i)\s*(\(.*\)|\b(usage|use)\b)", "", header).strip()
        if dimension(unit) in ("energy", "volume"):
            return bare if "(" in header else " ".join(w for w in bare.split() if not units_in(w)), unit
    return header, ""


def _spread(line: Line, options: Options) -> _Spread | None:
    if sum(map(bool, line)) < 2:
        return None
    mapped = dict(options.columns)
    free = {at: header for at, header in enumerate(line) if header and mapped.get(key(header), IGNORE) == IGNORE}
    labellers: dict[str, Callable[[str], str]] = {"Time": _time, "Month": _month, "Date": _date}
    if sum(bool(re.search(r"\d|^(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", h)) for h in line) > 1:
        bare = {at: _without_unit(header) for at, header in free.items()}
        for over, label in labellers.items():
            labels = {at: text for at, (header, _) in bare.items() if (text := label(header))}
            rest = tuple(header for at, header in enumerate(line) if at not in labels)
            days_too = over == "Month" and any(map(_date, rest))  # the first of a month, among other days
            if len(set(labels.values())) < _FEWEST[over] or figures_in(rest) or days_too:
                continue
            units = {bare[at][1] for at in labels}
            counts_up = all(not text.isdigit() or abs(int(text) - n) <= 1 for n, text in enumerate(labels.values()))
            if len(units) == 1 and counts_up and (over != "Date" or any(map(_is_known, rest))):
                months = _months_ended(labels) if over == "Date" else None
                return _Spread("Month" if months else over, months or labels, units.pop())
    return _by_machine(line, free, options)


def _months_ended(labels: dict[int, str]) -> dict[int, str] | None:
    """Columns headed by the last days of months are for those months."""
    after = {
        at: date.fromordinal(EPOCH + 1 + max(day or 0 for day in readings(text)[:2])) for at, text in labels.items()
    }
    if any(day.day != 1 for day in after.values()):
        return None
    return {at: f"{day - timedelta(1):%Y-%m}" for at, day in after.items()}


def _is_known(header: str) -> bool:
    return any(meaning_of(header, kind) for kind in ("utility_bills", "equipment_logs"))


def _by_machine(line: Line, free: dict[int, str], options: Options) -> _Spread | None:
    named, ignored = set(map(key, options.reading.machines)), {k for k, to in options.columns if to == IGNORE}
    labels = {
        at: header
        for at, header in free.items()
        if key(header) not in ignored and (key(header) in named or MACHINE.fullmatch(" ".join(words(_type(header)))))
    }
    if not labels or figures_in(line):
        return None
    rest = [header for at, header in enumerate(line) if at not in labels and not _SUM.search(header)]
    fields = {meaning.field for header in rest if (meaning := meaning_of(header, "equipment_logs"))}
    others = (meaning_of(header, kind) for header in rest for kind in ("production", "manifests", "utility_bills"))
    if any(other and other.field in ("mix", "material", "ticket", "energy") for other in others):
        return None
    return _Spread("Machine", labels) if "date" in fields and not fields & {"type", "hours", "equipment_id"} else None


def _type(header: str) -> str:
    return " ".join(_NOT_A_TYPE.sub(" ", header).split()).strip(" -:.") or header


def _with_energies_apart(grid: Grid, top: int, spread: _Spread) -> Grid:
    """Rows labelled as columns are elsewhere: "Electricity (kWh)"."""
    labels = grid.columns[0]
    named = {
        text: each
        for text in labels.texts[:200]
        if (each := meaning_of(text, "utility_bills")) and each.item and each.unit
    }
    if not named or 0 in spread.labels or any(key(header) in ("unit", "units", "uom") for header in grid.line(top)):
        return grid
    header = np.arange(len(grid)) == top
    energies = labels.map(lambda text: (text in named and named[text].item) or text).put(header, "Energy")
    units = labels.map(lambda text: (text in named and named[text].unit) or "").put(header, "Unit")
    return replace(grid, columns=[energies, *grid.columns[1:], units])


def _lengthen(grid: Grid, top: int, spread: _Spread, options: Options) -> Grid:
    header = grid.line(top)
    titles = " ".join(cell for at in range(top) for cell in grid.line(at))
    sums = [at for at, text in enumerate(header) if at not in spread.labels and _SUM.search(text)]
    kept = [at for at in range(len(header)) if at not in (*spread.labels, *sums) and not _NO_SUM.search(header[at])]
    named = (meaning_of(header[at], "equipment_logs") for at in kept)
    of_hours = spread.over == "Machine" or any(each and each.field in ("type", "equipment_id") for each in named)
    said = {
        unit for text in (titles, *(header[at] for at in sums)) for word in text.split() for unit, _ in units_in(word)
    }
    said = {spread.unit} if spread.unit else {unit for unit in said if dimension(unit) in ("energy", "volume")}
    has_unit = any((meaning := meaning_of(header[at], "utility_bills")) and meaning.field == "unit" for at in kept)
    amount = "Hours" if of_hours else f"Usage ({said.pop()})" if len(said) == 1 and not has_unit else "Usage"
    of_mix = any(key(header[at]) in ("mix", "mixtype") for at in kept)
    amount = "Produced" if of_mix else amount
    by_last_day = spread.over == "Month" and (of_hours or of_mix)  # these records have one date
    added = ["Equipment ID", "Equipment Type"] if spread.over == "Machine" else ["Date" if by_last_day else spread.over]
    check_size(len(grid) * len(spread.labels), len(kept) + 3)

    years = set(re.findall(r"\b(?:19|20)\d\d\b", f"{titles} {grid.sheet or ''}"))
    year = years.pop() if len(years) == 1 and "year" not in map(key, header) else ""
    cells: list[tuple[int, int, list[str]]] = []  # the row, the column of its amount, and its labels
    labels, over = spread.labels, spread.over
    for at in range(top + 1, len(grid)):
        line = grid.line(at)
        is_header = all(line[column] == header[column] for column in kept if _is_known(header[column]))
        if is_header and any(map(_is_known, line)) and (again := _spread(line, options)) and again.over == over:
            labels = again.labels
            continue
        filled = [column for column in labels if line[column].strip("-\u2013\u2014")]
        is_total = any(_SUM.search(line[column]) and len(line[column].split()) < 4 for column in kept)
        for column in filled:
            label = (
                f"{labels[column]} {year}".strip() if labels[column].isalpha() and over == "Month" else labels[column]
            )
            label = period_ends(label, months=True)[1] if by_last_day else label
            cells.append((at, column, [] if is_total else [label, _type(label)][: len(added)]))
        if not filled and not any(re.search(r"\d", line[column]) for column in kept) and not is_total:
            cells.append((at, -1, []))  # a heading, or a remark
    rows = np.array([*range(top + 1), *(at for at, _, _ in cells)], np.intp)
    above = [[""] * (len(added) + 1)] * top + [[*added, amount]]
    texts = [[*line, *[""] * (len(added) - len(line)), grid.columns[c][at] if c >= 0 else ""] for at, c, line in cells]
    typed = [False] * (top + 1) + [bool(grid.columns[c].typed[grid.columns[c].codes[at]]) for at, c, _ in cells]
    *new, amounts = (strings(column) for column in zip(*above, *texts, strict=True))
    columns = [*(grid.columns[at].take(rows) for at in kept), *map(Column.of, new), Column.of(amounts, np.array(typed))]
    for at in range(top):  # a title keeps all of its cells
        for column, text in zip(range(len(columns)), filter(None, grid.line(at)), strict=False):
            columns[column] = columns[column].put(np.arange(len(rows)) == at, text)
    widths = None
    if grid.widths is not None:
        broken = grid.widths > grid.widths[top] if over == "Time" else grid.widths != grid.widths[top]
        widths = np.where((broken | (grid.widths == CUT_SHORT))[rows], CUT_SHORT, len(columns))
    notes = [*grid.notes, f"There is a column for each {over.lower()}, and each cell is read as a row."]
    problems = [*grid.problems, *_unequal_sums(grid, top, list(spread.labels), sums[:1])]
    long = replace(grid, columns=columns, rows=grid.rows[rows], widths=widths, notes=notes, problems=problems)
    long.by_machine = over == "Machine"
    return long


def _unequal_sums(grid: Grid, top: int, parts: list[int], sums: list[int]) -> list[Problem]:
    """Under whichever decimal mark, a row's total is its cells' sum, to within their rounding."""
    body = grid.take(np.arange(top + 1, len(grid)))
    for at in sums if len(body) else ():
        wrong, readable = np.ones(len(body), bool), np.zeros(len(body), bool)
        for mark in ".,":
            stated, unreadable = figures(body.columns[at]).read(mark)
            cells, faults = zip(*(figures(body.columns[part]).read(mark) for part in parts), strict=True)
            added, unreadable = np.nansum(cells, 0), unreadable | np.any(faults, 0)
            readable |= ~unreadable
            whole = 0.5 * len(parts) * (stated > 100) + 0.051
            wrong &= unreadable | (np.abs(stated - added) > np.minimum(whole, 0.01 * np.abs(stated) + 0.051))
        if (wrong := wrong & readable).any():
            row = int(body.rows[np.argmax(wrong)])
            message = (
                f"{quoted(grid.columns[at][top])} on row {row} is not the sum of the row's cells. "
                "A column may be missing or changed: export it again, or mend the total."
            )
            return [Problem("total_differs", "block", message, row=row, waivable=True)]
    return []
