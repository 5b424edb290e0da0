"""What is particular to utility bills, fuel deliveries and interval data."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace

import numpy as np

from readers.cells.column import Column, Floats, Mask, combinations, strings
from readers.cells.dates import period_ends, seconds_of_day
from readers.tables import channels, series
from readers.tables.draft import Draft, Source
from readers.tables.headers import Meaning
from schemas.spellings import words
from schemas.spellings.edition import revised
from schemas.spellings.values import CHARGES, EXPORTED, NOT_ENERGY, NOT_FUEL, NOT_USE
from schemas.vocabulary import ENERGIES, METERED

_METER = ("plant", "meter", "energy")
_MOST_CREDITS = 1000
_ENERGY_OF = {
    **dict.fromkeys(("Wh", "kWh", "MWh"), "electricity"),
    **dict.fromkeys(("therm", "Dth", "scf", "ccf", "Mcf", "m3"), "natural_gas"),
}


def one_for_each_energy(draft: Draft) -> Iterator[Draft]:
    """A sheet with a column for each energy is a table for each. No column is read as two."""
    groups: dict[str | None, list[Source]] = {}
    sources = draft.candidates.get("quantity", [])
    for source in sources:
        groups.setdefault(source.meaning.item or _ENERGY_OF.get(source.meaning.unit or ""), []).append(source)
    if revised() and len(groups) > 2 and all("total" in words(source.header) for source in groups.get(None, ())):
        groups.pop(None, None)  # the energies' sum
    if revised() and len(groups) > 1 and None not in groups:  # a fuel that the site does not have
        given = {key: group for key, group in groups.items() if not group[0].cells.matches("^Not Available$").all()}
        if 0 < len(given) < len(groups):
            groups, sources = given, [source for group in given.values() for source in group]
            draft.candidates["quantity"] = sources
    filled = {energy: np.any([source.cells.filled for source in group], 0) for energy, group in groups.items()}
    named = "energy" in draft.candidates and not any(source.meaning.item for source in sources)
    if len(groups) < 2 or None in groups or (named and (np.sum(list(filled.values()), 0) > 1).any()):
        yield draft
        return
    unclaimed = ~np.any(list(filled.values()), 0)
    for energy, group in groups.items():
        part = Draft(
            draft.section, draft.options, draft.candidates | {"quantity": group}, faults=deepcopy(draft.faults)
        )
        part.used, part.notes = dict(draft.used), list(draft.notes)
        part.kept, part.ragged = filled[energy] | unclaimed, draft.ragged
        part.siblings = {source.index for source in sources if source not in group}
        unclaimed = ~draft.every
        yield part


def split_periods(draft: Draft) -> None:
    """A month, or two dates in one cell, stands for a start and an end."""
    if "start" in draft.candidates and "end" in draft.candidates:
        return
    for source in draft.candidates.get("time", ())[:1]:
        if not {"day", "start"} & draft.candidates.keys() and source.cells.matches(r"\d[-/.]\w+[-/.]\d").any():
            draft.candidates["day"] = [replace(source, meaning=Meaning("day", 0))]  # "Start Time" has the date too
    for source in (*draft.candidates.get("period", ()), *draft.candidates.get("day", ())[:1]):
        if source.meaning.field == "day" and source.cells.matches(":").any():
            continue
        months = "month" in source.header.casefold()
        if months and "year" in draft.candidates and not source.cells.matches(r"\d{4}").any():
            pairs, groups = combinations(source.cells, draft.candidates["year"][0].cells)
            source = replace(source, cells=Column(strings([" ".join(pair).strip() for pair in pairs]), groups))
        ends = {text: period_ends(text, months=months) for text in source.cells.texts}
        if any(first != last for first, last in ends.values()):
            draft.candidates.pop("day", None)
            for side, name in enumerate(("start", "end")):
                cells = source.cells.map({text: pair[side] for text, pair in ends.items()}.__getitem__)
                draft.candidates[name] = [replace(source, cells=cells, meaning=Meaning(name, 0), index=None)]
            draft.used[source.index or 0] = "period"
            break
    draft.candidates.pop("period", None)


def settle_energy(draft: Draft) -> None:
    not_energy = draft.word("energy").test(lambda text: NOT_ENERGY.fullmatch(" ".join(words(text))))
    draft.leave_out(not_energy, "water or waste, which are not energy", warn=True)
    if "flow" in draft.words:
        exported = draft.words["flow"].matches(EXPORTED if revised() else "(?i)generation|export|received|reverse")
        draft.leave_out(exported, "energy exported, which is neither added nor netted")
    if revised():
        _leave_out_other_lines(draft)
        channels.ask_about_channels(draft)
    if "quantity" not in draft.amounts:
        return
    amount = draft.amounts["quantity"][0]
    if amount.source.meaning.item:
        draft.words["energy"] = draft.word("energy").or_else(amount.source.meaning.item)
    about_water = "water" in words(" ".join([draft.options.file.rpartition("/")[2], *draft.section.titles]))
    about_water = about_water or any(
        s.cells.matches(r"(?i)\bwater\b").any() for s in draft.candidates.get("energy", ())
    )
    if "energy" not in draft.given and not draft.word("energy").filled.all() and not about_water:
        implied = amount.units.map(lambda unit: _ENERGY_OF.get(unit, ""))
        if revised():
            draft.leave_out(channels.heat_of_the_gas(draft), "the heat in the gas, which other rows give by volume")
            implied = implied.replace("^electricity$", _measured_in_kwh(draft))
            implied = implied.put(implied.matches("^electricity$") & _said(draft, "gas", "elec|power"), "")
            by_volume = amount.units.matches("^(m3|scf|ccf|Mcf)$")
            implied = implied.put(by_volume & _said(draft, "water|sewer", r"gas\b|therm", in_headers=True), "")
        draft.words["energy"] = draft.word("energy").or_else(implied)
        if implied.filled.any():
            draft.notes.append("The energy is taken from the unit: kWh are electricity; therms, CCF and m3 are gas.")


def energy_of_readings(draft: Draft) -> None:
    for reading in draft.amounts.get("reading", ())[:1] if "energy" not in draft.given else ():
        draft.words["energy"] = draft.word("energy").or_else(reading.units.map(lambda unit: _ENERGY_OF.get(unit, "")))


def _said(draft: Draft, word: str, unless: str, *, in_headers: bool = False) -> Mask:
    """The rows whose meter, tariff or other text has the word, and nothing against it."""

    table = zip(draft.section.layout.headers, draft.section.body.columns, strict=True)
    columns = [cells for header, cells in table if not re.search("(?i)address|street|city|town", header)]

    def found(pattern: str) -> Mask:
        named = in_headers and bool(re.search(pattern, " ".join(draft.section.layout.headers)))
        rows: Mask = np.any([~draft.every, *(cells.matches(pattern) for cells in columns)], 0) | named
        return rows

    return found(rf"(?i)\b({word})\b") & ~found(rf"(?i)\b({unless})")


def _leave_out_other_lines(draft: Draft) -> None:
    for source in draft.candidates.get("energy", ()):
        other = source.cells.test(lambda text: NOT_FUEL.fullmatch(" ".join(words(text))))
        # "Diesel, with tax" is fuel, unless its other column says that it is not.
        doubtful = source.cells.matches(r"(?i)\b(diesel|dsl|ulsd|gas|gasoline|unleaded|propane|electric\w*|fuel)\b")
        doubtful &= ~source.cells.matches(r"(?i)exhaust|\b(def|exh|fees?|surcharge|additive|treatment|non.fuel)\b")
        known = draft.word("energy").test(ENERGIES.__contains__) & ~source.cells.matches(r"(?i)exhaust|\bdef\b")
        draft.leave_out(other & ~doubtful & ~known, "exhaust fluid and other purchases that are not fuel", warn=True)
    unknown = ~draft.word("energy").test(ENERGIES.__contains__) & draft.word("energy").filled
    for amount in draft.amounts.get("quantity", ())[:1]:
        empty = unknown & (amount.values == 0)
        draft.leave_out(empty, "purchases with no quantity, which are not fuel")
    charges = draft.word("energy").test(lambda text: CHARGES.fullmatch(" ".join(words(text))))
    charges &= unknown & ~draft.word("energy").matches(r"(?i)\b(with|inc|incl|including|ex|no|plus|gas|electric\w*)\b")
    draft.leave_out(charges, "freight, taxes and fees, which are not fuel", warn=True)
    others = draft.word("unit").matches(NOT_USE)
    others |= unknown & draft.word("energy").matches(r"(?i)\$|\b(costs?|charges|demand|kw)\b")
    if not others.all():
        draft.leave_out(others, "demand and other channels that are not energy used")


def _measured_in_kwh(draft: Draft) -> str:
    """Gas is billed in kWh too. Where only a title or the file's name says gas, it is asked."""
    headers = set(words(" ".join(draft.section.layout.headers)))
    if draft.siblings:
        return "electricity"
    if headers & {"calorific", "cv"}:
        return "natural_gas"
    if "mprn" in headers and not headers & {"import", "export"}:  # a gas meter in Britain, an electric one in Ireland
        return ""
    named = [draft.options.file.rpartition("/")[2], draft.section.body.sheet or "", *draft.section.titles]
    said = " ".join([*words(" ".join(named)), *headers])
    return "" if re.search(r"\bgas\b", said) and not re.search(r"\b(elec|power)", said) else "electricity"


def complete_bills(draft: Draft) -> None:
    start, end, day, days = (draft.value(name) for name in ("start", "end", "day", "days"))
    metered = draft.word("energy").test(METERED.__contains__)
    undated = np.isnan(start) & np.isnan(end) & ~draft.faulty("start") & ~draft.faulty("end")
    end = np.where(undated, day, end)
    if "days" in draft.given:
        days = np.where((days >= 1) & (days <= 1100) & (days % 1 == 0), days, np.nan)
        start = np.where(np.isnan(start) & ~draft.faulty("start"), end - days + 1, start)
        end = np.where(np.isnan(end) & ~draft.faulty("end"), start + days - 1, end)
    lone = np.isnan(start) & undated & ~draft.faulty("days")
    clock, clock_field = series.clock_of(draft) if revised() else (_clock(draft), "")
    first = np.where(lone, end, start)
    if clock_field == "end" and "start" not in draft.given:  # the interval that ends at midnight is the day before's
        first, clock = end - (clock == 0), np.where(clock == 0, series.DAY_S, clock)
    timed = metered & ~np.isnan(clock) & ~(end - first > 1) & ~np.isnan(first)
    if (
        _are_intervals(draft, timed, first * series.DAY_S + clock, clock_field)
        if revised()
        else len(np.unique(clock[timed])) > 2
    ):
        start, end = np.where(timed, first, start), np.where(timed, first, end)
        _sum_by_day(draft, timed & draft.kept, first, clock)
    else:
        # One date on a metered bill says when it ended, not what it covers, unless there is a row for every day.
        steps = np.diff(np.unique(first[metered & ~np.isnan(first)]))
        daily = len(steps) > 0 and np.median(steps) == 1
        delivered = (draft.word("energy").filled | draft.stored_unit.test("L".__eq__)) & ~metered
        start = np.where(lone & (delivered | daily), end, start)
        end = np.where(daily & ("end" not in draft.given) & np.isnan(end), start, end)
        if revised():
            _settle_reversals(draft, start, end, metered)
        if revised() and "invoice" not in draft.given:  # a machine's lifetime fuel, day by day
            tanks = series.in_series(draft, ~metered & (start == end), end, *_METER)
            logged = [rows for rows in tanks if len(rows) > 5 and np.median(np.diff(end[rows])) == 1]
            series.read_registers(draft, logged, end * series.DAY_S, at_start=False)
        if revised() and daily and not draft.section.body.kind:  # a feed's reader has checked its series
            meters = series.in_series(draft, metered & (end - start <= 1), end, *_METER)
            apart = series.in_series(draft, metered & (end - start <= 1), end, *_METER, "flow")
            registers = series.read_registers(draft, apart, end * series.DAY_S, at_start=False)
            for rows in registers:
                start[rows[1:]] = np.minimum(start[rows[1:]], end[rows[:-1]] + 1)
            if not registers and not draft.options.typed:
                series.check_seams(draft, [rows for rows in meters if len(rows) > 3], end * series.DAY_S)
    draft.leave_out(draft.value("void") == 1, "cancelled")
    if revised():
        channels.add_tariff_rows(draft, metered & (end - start > 1))
    if "usual_days" in draft.given:
        start = np.where(np.isnan(start) & ~draft.faulty("start"), _after_the_last_bill(draft, end), start)
    draft.values |= {"start": start, "end": end}
    for fault in draft.faults.values():
        if fault.field in ("day", "days"):
            fault.where = fault.where & (np.isnan(start) | np.isnan(end))
            fault.field = "end" if fault.field == "day" else "start"


def _are_intervals(draft: Draft, timed: Mask, times: Floats, clock_field: str) -> bool:
    """If so they are checked, each meter's as one series."""
    meters = series.in_series(draft, timed, times, *_METER)
    if not any(
        ((steps := np.diff(times[rows])) > 0).any() and steps[steps > 0].min() <= series.DAY_S / 2 for rows in meters
    ):
        return False
    at_start = clock_field != "end" and "end" not in draft.given
    registers = series.in_series(draft, timed, times, *_METER, "flow")
    if not series.read_registers(draft, registers, times, at_start=at_start):  # a register misses nothing in a hole
        series.check_seams(draft, meters, times, series.lengths(draft, times) if clock_field == "start" else None)
    series.ask_about_falls(draft, timed)
    return True


def _settle_reversals(draft: Draft, start: Floats, end: Floats, metered: Mask) -> None:
    """A credit takes back a sale, or a bill, of just its size."""
    quantity, void = draft.value("quantity"), draft.value("void") == 1
    credits = np.flatnonzero(draft.kept & (quantity < 0))[:_MOST_CREDITS]
    if not len(credits):
        return
    meters, invoices = combinations(*map(draft.word, _METER))[1], combinations(draft.word("invoice"))[1]
    spent = ~draft.kept
    for at in credits:
        same = ~spent & (quantity == -quantity[at]) & (meters == meters[at])
        same &= (start == start[at]) & (end == end[at]) if metered[at] else end <= end[at]
        if twins := np.flatnonzero(same).tolist():
            spent[[at, max(twins, key=lambda twin: (invoices[twin] == invoices[at], void[twin], end[twin]))]] = True
    draft.leave_out(spent, "a credit, and what it takes back")


def _after_the_last_bill(draft: Draft, end: Floats) -> Floats:
    """A bill starts the day after its meter's last one ended; or, where that is missing, the usual days earlier."""
    usual = np.clip(np.round(draft.value("usual_days")), 1, 366)
    meters = combinations(*map(draft.word, _METER))[1]
    places = meters * 100_000 + end
    ends = np.unique(np.append(places[draft.kept & ~np.isnan(places)], -np.inf))
    since = places - ends[np.searchsorted(ends, places) - 1]
    start: Floats = end + 1 - np.where(since <= 1.5 * usual, since, usual)
    return start


def _clock(draft: Draft) -> Floats:
    for name in ("time", "start", "day"):
        if name in draft.words and draft.words[name].matches(r"\d:\d").any():
            return draft.words[name].replace(r"^.*?(\d\d?:\d\d)", r"\1").numbers(seconds_of_day)
    if "time" in draft.words:  # hours numbered 1 to 24
        return draft.words["time"].numbers(lambda text: 3600 * int(text) if re.fullmatch("[0-9]{1,2}", text) else None)
    return draft.value("")


def _sum_by_day(draft: Draft, timed: Mask, day: Floats, clock: Floats) -> None:
    at = np.flatnonzero(timed)
    meters: list[Column] = [draft.word("plant"), draft.word("meter"), draft.word("energy"), draft.stored_unit]
    keys = combinations(*meters)[1][at] * 100_000 + day[at].astype(np.intp)
    channels.add_rows(draft, at, keys)
    draft.notes.append("Intervals are summed by day.")

    if revised():
        return

    # The first edition looked for seams only within a day.
    order = np.lexsort((clock[at], keys))
    steps, same_day = np.diff(clock[at][order]), np.diff(keys[order]) == 0
    later = at[order][1:]
    # Clocks change in the small hours of a Sunday (day 3 since 1970), so an hour is then repeated or skipped.
    month = day[later].astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12 + 1
    change = (day[later] % 7 == 3) & (clock[later] <= 4 * 3600) & np.isin(month, (3, 4, 9, 10, 11))
    usual = np.median(steps[same_day & (steps > 0)]) if (same_day & (steps > 0)).any() else np.inf
    for rule, odd, message in (
        ("overlapping_intervals", steps == 0, series.OVERLAP),
        ("missing_intervals", steps > 1.5 * usual, series.HOLE),
    ):
        where = ~draft.every
        where[later[odd & same_day & ~change]] = True
        draft.fault(rule, where, "quantity", message, waivable=True)
