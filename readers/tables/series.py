"""Interval data and machine hours as series in time: their holes, their repeats, and counters among them."""

import re

import numpy as np

from readers.cells.column import Floats, Indexes, Mask, combinations
from readers.cells.dates import STAMP, time_of_day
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
LONGEST_SHIFT_H = 16
_CLOCKS_CHANGE = ((308, 314), (325, 407), (924, 1007), (1025, 1107))  # month and day, in either hemisphere
_NO_READING = r"(?i)^(missing|no (data|read(ing)?|consumption data)|not (read|available)|gap|invalid|comm\w* fail\w*)$"


def clock_of(draft: Draft) -> tuple[Floats, str]:
    """Seconds after midnight, however they are written, and the field that gave them."""
    for name in ("time", "start", "day", "end"):
        if name in draft.words:
            clock = draft.words[name].numbers(_seconds)
            if name == "time" and not draft.words[name].matches(r"(?i):|[ap]\.?m").any():
                clock = _numbered(draft.words[name].numbers(_number)) + 60 * np.nan_to_num(draft.value("minute"))
            if len(np.unique(clock[~np.isnan(clock)])) > 1:
                is_whole_serial = np.isnan(clock) & draft.words[name].matches(r"^\d{5}$|^\d{4}-\d\d-\d\d$")
                return np.where(is_whole_serial, 0, clock), name  # a spreadsheet leaves midnight unwritten
    return draft.value(""), ""


def _seconds(text: str) -> float | None:
    if stamp := re.fullmatch(STAMP, text, re.ASCII):
        return HOUR_S * int(stamp[2]) + 60 * int(stamp[3])
    text = re.sub(r"(?i)^(\d\d?:[\d:]+(?: ?[ap]m)?) \d+[-/.].*", r"\1", text)  # the time before its date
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


def lengths(draft: Draft, starts: Floats) -> Floats:
    """Of each interval that gives its own end."""
    return draft.value("end") * DAY_S + draft.word("end").numbers(_seconds) - starts


def check_seams(draft: Draft, meters: list[Indexes], times: Floats, lengths_s: Floats | None = None) -> None:
    twice, after_a_hole = ~draft.every, ~draft.every
    registers = combinations(draft.word("flow"))[1]  # the day's and the night's may each have every interval
    used = draft.value("quantity") != 0
    for rows in meters:
        rows = rows[np.lexsort((registers[rows], times[rows]))]
        steps, later = np.diff(times[rows]), rows[1:]
        usual = np.quantile(steps[steps > 0], 0.5, method="lower") if (steps > 0).any() else np.inf
        own = usual if lengths_s is None else np.where(lengths_s > 0, lengths_s, usual)[rows[:-1]]
        change = _clocks_change(times[later]) & (usual < DAY_S)
        repeated = (steps == 0) & (np.diff(registers[rows]) == 0) & used[later] & used[rows[:-1]]
        twice[later[repeated & ~change]] = True
        after_a_hole[later[(steps > 1.5 * own + HOUR_S * change) & (steps < LONGEST_HOLE_S)]] = True
    if meters and not used.all():
        after_a_hole |= _among(draft, meters) & ~used & _marked_missing(draft)
    draft.fault("overlapping_intervals", twice, "quantity", OVERLAP, waivable=True)
    draft.fault("missing_intervals", after_a_hole, "quantity", HOLE, waivable=True)


def _clocks_change(times: Floats) -> Mask:
    """In the small hours of some Sundays (day 3 since 1970), an hour is repeated or skipped."""
    days = (times // DAY_S).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    dates = 100 * (months.astype(int) % 12 + 1) + (days - months).astype(int) + 1
    in_season = np.any([(first <= dates) & (dates <= last) for first, last in _CLOCKS_CHANGE], 0)
    changes: Mask = in_season & (days.astype(int) % 7 == 3) & (times % DAY_S <= 4 * HOUR_S)
    return changes


def _marked_missing(draft: Draft) -> Mask:
    marked: Mask = np.any([cells.matches(_NO_READING) for cells in draft.section.body.columns], 0)
    return marked


def ask_about_falls(draft: Draft, timed: Mask) -> None:
    """Summed into its day, a negative interval would go unseen."""
    if (negative := timed & draft.kept & (draft.value("quantity") < 0)).any():
        message = (
            "Some intervals are negative: the figures are net of exports, or a counter fell. They count as nothing, "
            "so use is understated. Download the energy delivered, or upload the bill."
        )
        draft.fault("net_of_exports", negative, "quantity", message, waivable=True)
        draft.values["quantity"] = np.where(negative, 0, draft.value("quantity"))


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


def read_registers(draft: Draft, meters: list[Indexes], times: Floats, *, at_start: bool) -> list[Indexes]:
    """The meters whose figures were a running register, and are now its rises."""
    values = draft.value("quantity")
    rising = [
        rows
        for rows in meters
        if len(rows) > 1 and rises_like_a_counter(values[rows], max(np.diff(times[rows]).max() / HOUR_S, 0.25))
    ]
    if named_so := any(amount.source.meaning.counts for amount in draft.amounts.get("quantity", ())):
        rising = meters
    if not rising or draft.options.typed or not _is_counter(draft, "quantity", _among(draft, rising), surely=named_so):
        return []
    dropped = [(values[rows] == 0) & (np.fmax.accumulate(values[rows]) > 0) for rows in rising]
    draft.leave_out(_among(draft, [rows[out] for rows, out in zip(rising, dropped, strict=True)]), "a counter at zero")
    rising = [rows[~out] for rows, out in zip(rising, dropped, strict=True)]
    _rises(draft, "quantity", rising, to_earlier=at_start)
    return rising


def read_hour_counters(draft: Draft) -> None:
    """Hours that no shift could hold, rising by hours that it could, are the machine's lifetime hours."""
    if "hours" not in draft.amounts or draft.options.typed:
        return
    hours, days = draft.value("hours"), draft.value("date")
    source = draft.amounts["hours"][0].source
    if not (named_so := source.meaning.counts) and not (hours > LONGEST_SHIFT_H).any():
        return
    named = draft.word("equipment_id").filled.any()
    times = days + np.nan_to_num(draft.word("date").numbers(time_of_day)) / DAY_S
    machines = in_series(draft, ~np.isnan(hours), times, "equipment_id" if named else "type", "manufacturer")
    if not machines:
        return
    rising, sure = [], True
    for rows in (rows for rows in machines if len(rows) > 1):
        steps, room = np.diff(hours[rows]), 24 * np.maximum(np.diff(days[rows]), 1)
        too_many = hours[rows[1:]] > room
        fell = (steps < 0).sum() > len(steps) // 8
        high = too_many.any() or (
            len(rows) > 2 and (steps > 0).all() and hours[rows[-1]] > room[-1] / 24 * LONGEST_SHIFT_H
        )
        if high and not fell and (steps <= room + 24).all() and (len(rows) > 2 or hours[rows[0]] > 200):
            rising.append(rows)
            sure &= bool(len(rows) > 2 and too_many.all() and hours[rows[0]] > _HOURS_IN_A_MONTH and steps.any())
    # Where one machine's figures are a counter's, all in the column are: those with one reading too.
    moved = any(np.ptp(hours[rows]) for rows in rising)
    mostly = 2 * len(rising) >= sum(len(rows) > 1 for rows in machines)
    lifelong = (hours > _HOURS_IN_A_MONTH).any() and (
        bool(rising) or (source.meaning.rank > 0 and not _fall(hours, machines))
    )
    sure = named_so or (sure and moved and mostly)
    if (named_so or lifelong or (moved and mostly)) and _is_counter(
        draft, "hours", _among(draft, machines), surely=sure
    ):
        draft.values["end_counter"] = hours
        _rises(draft, "hours", machines)


def _fall(values: Floats, series: list[Indexes]) -> bool:
    return any((np.diff(values[rows]) < 0).any() for rows in series)


def _among(draft: Draft, series: list[Indexes]) -> Mask:
    return np.isin(np.arange(len(draft.rows)), np.concatenate(series))
