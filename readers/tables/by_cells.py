"""Columns whose cells say more than their headers do. On a fuel card, "Unit" is a truck and "Units" are gallons."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from readers.cells.column import Column, Floats
from readers.cells.dates import time_of_day
from readers.cells.numbers import figures
from readers.grid import is_timed
from readers.questions.columns import what_column
from readers.tables.draft import Draft, Source
from readers.tables.headers import MAPPED, Meaning, dimension, header_words, meaning_of, units_in
from readers.tables.wording import quoted
from schemas.spellings import key
from schemas.spellings.units import unit_named
from schemas.units import ratio

FEW = 12  # distinct values in a column of units or directions
_WEIGHINGS = {
    "weight_in": "in|inbound|incoming|first|1st|entry|arrival|empty|light",
    "weight_out": "out|outbound|outgoing|second|2nd|exit|departure|loaded|heavy|full",
}
# A "Direction" may be the road's, and a "Meter Type" the meter's make.
_OTHER_SENSES = {
    "leg": r"(?i)^([nsew]b|(north|south|east|west) ?(bound)?)$",
    "energy": r"(?i)^(smart|digital|analog(ue)?|ami|amr|interval)( meter)?$",
}
GAS_KWH_PER_M3 = 9, 13  # wide of any pipeline gas


def settle_columns(draft: Draft) -> None:
    for name, sources in draft.candidates.items():
        if len(sources) > 1 and len({key(source.header) for source in sources}) == 1:
            draft.candidates[name] = _fullest_of_the_same(draft, name, sources)
    if draft.kind.name == "manifests":
        _two_weighings(draft)
    if not {"weight_in", "weight_out"} <= draft.candidates.keys() or {"gross", "tare"} <= draft.candidates.keys():
        draft.candidates.pop("weight_in", None)
        draft.candidates.pop("weight_out", None)
    _settle_unit(draft)
    if draft.kind.name == "utility_bills":
        _settle_time(draft)
        _one_gas_in_two_units(draft)
    _counter_for_want_of_use(draft)
    for name, others in _OTHER_SENSES.items():
        if name in draft.candidates:
            draft.candidates[name] = [each for each in draft.candidates[name] if not _only(each.cells, others)]
            if not draft.candidates[name]:
                del draft.candidates[name]


def _only(cells: Column, pattern: str) -> bool:
    return bool(cells.filled.any() and (cells.matches(pattern) >= cells.filled).all())


def _two_weighings(draft: Draft) -> None:
    """Alone, "Loaded (lb)" and "Weight in lb" are a net weight. Beside "Empty" or "Weight Out" they are not."""
    found = {}
    for name, spelt in _WEIGHINGS.items():
        for at, (header, cells) in enumerate(
            zip(draft.section.layout.headers, draft.section.body.columns, strict=True)
        ):
            tokens = header_words(header)
            unit = next((unit for unit, _ in units_in(header) if dimension(unit) == "mass"), None)
            rest = [
                word
                for word in tokens
                if not (word.startswith(("weigh", "scale")) or dimension(unit_named(word)) == "mass")
            ]
            meaning = draft.section.layout.meanings[at]
            free = at not in draft.section.layout.dismissed and not (meaning and meaning.rank == MAPPED)
            if free and rest != tokens and re.fullmatch(spelt, " ".join(rest)):
                found[name] = Source(header, cells.put(draft.ragged, ""), Meaning(name, 0, unit=unit), at)
    if len(found) == 2 and not {"gross", "tare"} <= draft.candidates.keys():
        taken = {source.index for source in found.values()}
        others = {name: [s for s in sources if s.index not in taken] for name, sources in draft.candidates.items()}
        draft.candidates = {name: each for name, each in others.items() if each} | {n: [s] for n, s in found.items()}


def _counter_for_want_of_use(draft: Draft) -> None:
    """An hour meter, or a register read many times a day, where no column gives what was used."""
    given = draft.candidates.keys()
    if draft.kind.name == "equipment_logs" and not given & {"hours", "labor_hours", "end_hours", "length"}:
        name, kind, spelt = "hours", "hour_meters", r"(?i)(?=.*\b(hours?|hrs)\b).*(meter|life|cumul)|hourmeter"
    elif draft.kind.name == "utility_bills" and "quantity" not in given and is_timed(draft.section.body):
        name, kind, spelt = "quantity", "meter_readings", r"(?i).*(cumul|index|lifetime)"
    else:
        return
    for source in unread_sources(draft, name):
        meaning = meaning_of(source.header, kind)
        if re.match(spelt, source.header) or (meaning and meaning.field in ("lifetime_hours", "reading")):
            unit = next((unit for unit, _ in units_in(source.header) if name == "quantity"), None)
            draft.candidates[name] = [replace(source, meaning=Meaning(name, 1, unit=unit, counts=True))]
            return


def amounts_in(cells: Column) -> Floats:
    parsed = figures(cells)
    points, commas = parsed.votes()
    return parsed.read("." if points >= commas else ",")[0]


def unread_sources(draft: Draft, name: str) -> Iterator[Source]:
    layout = draft.section.layout
    for at, (header, cells) in enumerate(zip(layout.headers, draft.section.body.columns, strict=True)):
        if layout.meanings[at] is None and at not in layout.dismissed and cells.filled.any():
            yield Source(header, cells, Meaning(name, 0), at)


def _fullest_of_the_same(draft: Draft, name: str, sources: list[Source]) -> list[Source]:
    """One use by the hour and by the quarter hour has one sum."""
    if draft.fields[name].type == "number":
        columns = [amounts_in(source.cells) for source in sources]
        fullest = int(np.argmin([np.isnan(column).sum() for column in columns]))
        same = np.allclose(np.nansum(columns, 1), np.nansum(columns[fullest]), rtol=1e-3)
        same = same and draft.kind.name == "utility_bills" and bool(np.isnan(columns).any())
    else:
        fullest = int(np.argmax([source.cells.filled.sum() for source in sources]))
        texts = [np.array(source.cells.texts)[source.cells.codes] for source in sources]
        same = all(((each == "") | (each == texts[fullest])).all() for each in texts)
    return [sources[fullest]] if same else sources


def _settle_unit(draft: Draft) -> None:
    sources = draft.candidates.get("unit", [])
    numbered = [
        source
        for source in sources
        if source.meaning.rank != MAPPED
        and source.cells.filled.any()
        and (source.cells.matches(r"\d") >= source.cells.filled).all()
        and not any(map(unit_named, source.cells.texts[:FEW]))
    ]
    if numbered:
        draft.candidates["unit"] = sources = [source for source in sources if source not in numbered]
    if draft.kind.name != "utility_bills":
        return
    for source in numbered:
        if "quantity" not in draft.candidates and key(source.header) == "units":
            draft.candidates["quantity"] = [replace(source, meaning=Meaning("quantity", 0))]
    named = any(source.meaning.rank == MAPPED or any(map(unit_named, source.cells.texts[:FEW])) for source in sources)
    if not named and not any(source.meaning.unit for source in draft.candidates.get("quantity", ())):
        for source in unread_sources(draft, "unit"):
            texts = set(source.cells.texts) - {""} if len(source.cells.values) <= FEW else {""}
            if all(dimension(unit_named(text)) in ("energy", "volume") for text in texts):
                draft.candidates["unit"] = [source]
                break


def names_a_time(header: str) -> bool:
    return bool({"hour", "hr", "he", "hh", "period", "interval", "int", "time", "slot"} & set(header_words(header)))


def _settle_time(draft: Draft) -> None:
    def is_clock(source: Source) -> bool:
        return all(time_of_day(text) is not None for text in source.cells.texts[:50] if text)

    def is_numbered(source: Source) -> bool:
        return bool(source.cells.matches(r"(?i)^(he?)? ?[\d.,]+( ?- ?\d+)?$").all()) and len(source.cells.values) > 1

    sources = [
        source
        for source in draft.candidates.pop("time", ())
        if source.meaning.rank == MAPPED or source.cells.matches(r"(?i):|[ap]\.?m\b").any() or is_numbered(source)
    ]
    for source in unread_sources(draft, "time") if not sources else ():
        named = names_a_time(source.header)
        if (named and is_numbered(source)) or (source.cells.matches(r"^\d\d?:").any() and is_clock(source)):
            sources.append(source)
    if sources:
        draft.candidates["time"] = sources[:1]
    for period in draft.candidates.get("period", ())[:1] if draft.candidates.keys() & {"day", "start"} else ():
        of_a_day = is_clock(period) or (is_numbered(period) and key(period.header) in ("period", "timeperiod"))
        if of_a_day and not sources:
            draft.candidates["time"] = [replace(draft.candidates.pop("period")[0], meaning=Meaning("time", 0))]


def _one_gas_in_two_units(draft: Draft) -> None:
    """Where gas is billed in kWh, the bill gives its volume too. Their ratio is the gas's heat value."""
    sources = draft.candidates.get("quantity", [])
    if len(sources) != 2 or "energy" in draft.candidates or any(source.meaning.item for source in sources):
        return
    heat, gas = sorted(sources, key=lambda source: source.meaning.unit not in ("kWh", "MWh"))
    if heat.meaning.unit not in ("kWh", "MWh") or gas.meaning.unit not in ("m3", "scf", "ccf", "Mcf", "therm"):
        return
    kwh, given = amounts_in(heat.cells) * ratio(heat.meaning.unit, "kWh"), amounts_in(gas.cells)
    if gas.meaning.unit == "therm":
        lowest, highest = (share * ratio("therm", "kWh") for share in (0.99, 1.01))
    else:
        lowest, highest = (each * ratio(gas.meaning.unit, "m3") for each in GAS_KWH_PER_M3)
    fits = (kwh >= lowest * (given - 0.5)) & (kwh <= highest * (given + 0.5))  # a volume may be in whole units
    if (
        not (fits | (np.isnan(kwh) & np.isnan(given))).all()
        or not lowest <= np.nansum(kwh) / (np.nansum(given) or 1) <= highest
    ):
        return
    if (
        "meter" in draft.candidates
        or (given > 0).sum() > 2
        or re.search("(?i)calorific|heat", str(draft.section.layout.headers))
    ):
        draft.candidates["quantity"] = [gas]
        draft.notes.append(f"{quoted(heat.header)} is the heat in the gas, and not electricity.")
    else:
        message = (
            f"{quoted(heat.header)} may be the heat in the gas, and was read as electricity. "
            'Under [reading.columns], set it to "ignore" or to "electricity".'
        )
        draft.fault(
            "ambiguous_column",
            draft.every,
            None,
            message,
            waivable=True,
            question=what_column(draft, heat.index or 0, "electricity"),
        )
