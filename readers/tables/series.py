"""Interval data and machine hours as series in time: their holes, their repeats, and counters among them."""

import re

import numpy as np

from readers.cells.column import Floats, Indexes, Mask, combinations
from readers.cells.dates import time_of_day
from readers.counters import rises_like_a_counter
from readers.limits import LONGEST_HOLE_S
from readers.questions.columns import is_it_a_counter
from readers.tables.draft import Draft
from readers.tables.wording import quoted
from schemas.spellings import key

DAY_S, HOUR_S = 86_400, 3600
OVERLAP = "An interval is given twice, and both are counted. Download the file again, or upload the bill."
HOLE = "Intervals are missing, so the day's use is understated. Download the file again, or upload the bill."
_HOURS_IN_A_MONTH = 744


def clock_of(draft: Draft) -> tuple[Floats, str]:
    """Seconds after midnight, however they are written, and the field that gave them."""
    for name in ("time", "start", "day", "end"):
        if name in draft.words:
            clock = draft.words[name].numbers(_seconds)
            if name == "time" and not draft.words[name].matches(r"(?i):|[ap]\.?m").any():
                clock = _numbered(draft.words[name].numbers(_number))
            if len(np.unique(clock[~np.isnan(clock)])) > 1:
                is_whole_serial = np.isnan(clock) & draft.words[name].matches(r"^\d{5}$|^\d{4}-\d\d-\d\d$")
                return np.where(is_whole_serial, 0, clock), name  # a spreadsheet leaves midnight unwritten
    return draft.value(""), ""


def _seconds(text: str) -> float | None:
    serial = re.fullmatch(r"\d{5}[.,](\d+)", text, re.ASCII)
    return round(float(f"0.{serial[1]}") * 1440) * 60 if serial else time_of_day(text)


def _number(text: str) -> float | None:
    match = re.fullmatch(r"(?i)(?:he|h)? ?(\d{1,4}(?:[.,]\d+)?)(?: ?- ?\d{1,4})?", text, re.ASCII)
    return float(match[1].replace(",", ".")) if match else None


def _numbered(numbers: Floats) -> Floats:
    """A share of the day, an hour, 13.45 or 1345, or an interval's number."""
    given = numbers[~np.isnan(numbers)]
    highest = given.max(initial=0)
    if highest < 1:
        return np.round(numbers * 1440) * 60
    if highest <= 25 and not np.isin(np.round(given % 1 * 100), (10, 15, 20, 30, 45)).any():
        return numbers * HOUR_S
    hundreds = np.round(numbers * 100) if highest <= 25 else numbers
    if highest <= 25 or highest > 300:
        return hundreds // 100 * HOUR_S + hundreds % 100 * 60
    return (numbers - 1) * DAY_S / next((each for each in (48, 96, 144) if highest <= each * 25 / 24), 288)


def in_series(draft: Draft, rows: Mask, times: Floats, *names: str) -> list[Indexes]:
    """The rows of each meter or machine, in order of time."""
    at = np.flatnonzero(rows & draft.kept & ~np.isnan(times))
    codes = combinations(draft.stored_unit, *map(draft.word, names))[1][at]
    order = np.lexsort((times[at], codes))
    return np.split(at[order], np.flatnonzero(np.diff(codes[order])) + 1) if len(at) else []


def check_seams(draft: Draft, meters: list[Indexes], times: Floats) -> None:
    twice, after_a_hole = ~draft.every, ~draft.every
    registers = combinations(draft.word("flow"))[1]  # the day's and the night's may each have every interval
    for rows in meters:
        rows = rows[np.lexsort((registers[rows], times[rows]))]
        steps, later = np.diff(times[rows]), rows[1:]
        usual = np.quantile(steps[steps > 0], 0.5, method="lower") if (steps > 0).any() else np.inf
        day = times[later] // DAY_S
        # Clocks change in the small hours of a Sunday (day 3 since 1970), so an hour is then repeated or skipped.
        month = day.astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12 + 1
        change = (day % 7 == 3) & (times[later] % DAY_S <= 4 * HOUR_S) & np.isin(month, (3, 4, 9, 10, 11))
        twice[later[(steps == 0) & (np.diff(registers[rows]) == 0) & ~change]] = True
        after_a_hole[later[(steps > 1.5 * usual + HOUR_S * change) & (steps < LONGEST_HOLE_S)]] = True
    draft.fault("overlapping_intervals", twice, "quantity", OVERLAP, waivable=True)
    draft.fault("missing_intervals", after_a_hole, "quantity", HOLE, waivable=True)


def _is_counter(draft: Draft, name: str, rows: Mask, *, surely: bool = False) -> bool:
    """As the project file says, or the size of the figures. Otherwise it is asked."""
    header = draft.amounts[name][0].source.header
    said = {key(header): answer for header, answer in draft.options.reading.counters.items()}.get(key(header))
    if said is None and not surely:
        message = (
            f"{quoted(header)} only rises, so it may be a counter. Its figures were added up as if each were used. "
            "Say which it is under [reading.counters]."
        )
        draft.fault("counter_column", rows, name, message, waivable=True, question=is_it_a_counter(header))
    if is_counter := surely if said is None else said:
        draft.notes.append(f"{quoted(header)} is a counter: what was used is its rise.")
    return is_counter


def _rises(draft: Draft, name: str, series: list[Indexes], *, to_earlier: bool = False) -> None:
    values = draft.values[name] = draft.value(name).copy()
    spare = ~draft.every
    for rows in series:
        values[rows[:-1] if to_earlier else rows[1:]] = np.round(np.diff(values[rows]), 9)
        spare[rows[-1 if to_earlier else 0]] = True
    draft.leave_out(spare, f"a counter's {'last' if to_earlier else 'first'} reading", warn=name == "hours")


def read_registers(draft: Draft, meters: list[Indexes], *, at_start: bool) -> list[Indexes]:
    """The meters whose figures were a running register, and are now its rises."""
    rising = [rows for rows in meters if rises_like_a_counter(draft.value("quantity")[rows])]
    if not rising or draft.options.typed or not _is_counter(draft, "quantity", _among(draft, rising)):
        return []
    _rises(draft, "quantity", rising, to_earlier=at_start)
    return rising


def read_hour_counters(draft: Draft) -> None:
    """Hours that no day could hold, rising by hours that it could, are the machine's lifetime hours."""
    if "hours" not in draft.amounts or draft.options.typed:
        return
    hours, days = draft.value("hours"), draft.value("date")
    if not (hours > 24).any():
        return
    named = draft.word("equipment_id").filled.any()
    machines = in_series(draft, ~np.isnan(hours), days, "equipment_id" if named else "type", "manufacturer")
    rising, sure = [], True
    for rows in (rows for rows in machines if len(rows) > 1):
        steps, room = np.diff(hours[rows]), 24 * np.maximum(np.diff(days[rows]), 1)
        too_many = hours[rows[1:]] > room
        fell = (steps < 0).sum() > len(steps) // 8
        if too_many.any() and not fell and (steps <= room + 24).all() and (len(rows) > 2 or hours[rows[0]] > 200):
            rising.append(rows)
            sure &= bool(len(rows) > 2 and too_many.all() and hours[rows[0]] > _HOURS_IN_A_MONTH and steps.any())
    # Where one machine's figures are a counter's, all in the column are: those with one reading too.
    moved = any(np.ptp(hours[rows]) for rows in rising)
    mostly = 2 * len(rising) >= sum(len(rows) > 1 for rows in machines)
    if moved and mostly and _is_counter(draft, "hours", _among(draft, machines), surely=sure):
        _rises(draft, "hours", machines)


def _among(draft: Draft, series: list[Indexes]) -> Mask:
    return np.isin(np.arange(len(draft.rows)), np.concatenate(series))
