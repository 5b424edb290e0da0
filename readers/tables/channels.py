"""Several series in one meter's rows: energy used and exported, tariff periods, or one gas in two units."""

import re
from dataclasses import replace

import numpy as np

from readers.cells.column import Column, Indexes, Mask, combinations
from readers.questions.words import what_channel
from readers.tables.by_cells import FEW, GAS_KWH_PER_M3, unread_sources
from readers.tables.draft import Draft
from readers.tables.headers import Meaning
from readers.tables.routes import groups
from readers.tables.wording import quoted
from schemas.spellings.units import unit_named
from schemas.spellings.values import EXPORTED, IMPORTED, TARIFF, word_among
from schemas.vocabulary import ENERGIES, METERED

_WHEN_AND_WHAT = ("day", "start", "end", "time", "minute", "meter", "plant", "energy", "unit", "invoice")


def settle_flow(draft: Draft) -> None:
    """The column that tells a meter's series apart: by its words, or since it alone parts rows of one time."""
    if "flow" in draft.candidates:
        return
    loose = [source for source in draft.candidates.get("energy", ()) if source.meaning.loose]
    codes = [source for source in (*unread_sources(draft, "flow"), *loose) if len(source.cells.values) <= FEW]
    for source in codes:
        exported = source.cells.matches(EXPORTED)
        named = re.search("(?i)register|channel|direction", source.header)
        if exported.any() and (named or (source.cells.matches(IMPORTED) & ~exported).any()):
            draft.candidates["flow"] = [replace(source, meaning=Meaning("flow", 0))]
            return
    keys = [source.cells for name in _WHEN_AND_WHAT for source in draft.candidates.get(name, ())]
    keys += [source.cells for source in draft.candidates.get("period", ()) if not source.cells.matches(TARIFF).any()]
    if not keys or not _is_metered(draft) or (distinct := _count(*keys)) > 0.7 * len(draft.rows):
        return
    tariffs = [source for source in draft.candidates.get("period", ()) if source.cells.matches(TARIFF).any()]
    for source in (*codes, *tariffs):
        is_code = source.cells.matches(r"^(\d\d?|.*\pL.*)$").all() and len(source.cells.values) <= FEW
        if is_code and _count(*keys, source.cells) > max(distinct, 0.95 * len(draft.rows)):
            draft.candidates["flow"] = [replace(source, meaning=Meaning("flow", 0))]
            return


def _count(*columns: Column) -> int:
    return int(combinations(*columns)[1].max()) + 1


def _is_metered(draft: Draft) -> bool:
    units = {source.meaning.unit for source in draft.candidates.get("quantity", ())}
    units |= {unit_named(text) for source in draft.candidates.get("unit", ()) for text in source.cells.texts[:FEW]}
    named = {word_among(text, ENERGIES) for each in draft.candidates.get("energy", ()) for text in each.cells.texts}
    return not units & {"L", "gal", "imp_gal"} and named <= {None, *METERED}


def ask_about_channels(draft: Draft) -> None:
    flow = draft.word("flow")
    if not 1 < len(set(flow.texts) - {""}) <= FEW:
        return
    known = (flow.matches(IMPORTED) | flow.matches(TARIFF)) & ~flow.matches(r"(?i)\b(total|net)\b")
    for (code,), rows in groups(draft.kept & flow.filled & ~known & ~flow.matches("^import: "), flow):
        header = draft.header_of("flow") or "flow"
        message = (
            f"{quoted(code)} in column {quoted(header)} may be energy exported, or a total of other rows. It counts "
            'meanwhile. Under [reading.values.flow], set it to "import" or "export".'
        )
        draft.fault("unread_column", rows, None, message, waivable=True, question=what_channel(draft, header, code))


def add_tariff_rows(draft: Draft, long: Mask) -> None:
    """A bill with a row for each tariff period is their sum."""
    if "flow" not in draft.words or not len(at := np.flatnonzero(long & draft.kept & draft.word("flow").filled)):
        return
    names = ("plant", "meter", "energy", "invoice", "start", "end", "day")
    bills = combinations(draft.stored_unit, *map(draft.word, names))[1][at]
    parts = combinations(draft.word("flow"))[1][at]
    if len(np.unique(bills * (parts.max() + 1) + parts)) == len(at) > len(np.unique(bills)):
        add_rows(draft, at, bills)
        draft.notes.append("The rows of one bill are added.")


def add_rows(draft: Draft, at: Indexes, keys: Indexes) -> None:
    """Rows with one key become the first of them. One unknown quantity makes their sum unknown."""
    _, firsts, sets = np.unique(keys, return_index=True, return_inverse=True)
    heads = at[firsts]
    draft.merged_into[at] = heads[sets]
    quantity = draft.values["quantity"] = draft.value("quantity").copy()
    quantity[heads] = np.round(np.bincount(sets, quantity[at]), 9)
    draft.values["estimated"][heads] = np.bincount(sets, draft.values["estimated"][at] > 0) > 0


def heat_of_the_gas(draft: Draft) -> Mask:
    """The rows in kWh of a meter whose rows in m3 are the same gas."""
    amount, found = draft.amounts["quantity"][0], ~draft.every
    heat, volume = (draft.kept & amount.units.matches(unit) for unit in ("^kWh$", "^m3$"))
    for _, rows in groups(heat | volume, draft.word("meter")) if heat.any() and volume.any() else ():
        kwh, m3 = (np.nansum(amount.values[rows & part]) for part in (heat, volume))
        if (rows & heat).sum() == (rows & volume).sum() and GAS_KWH_PER_M3[0] * m3 < kwh < GAS_KWH_PER_M3[1] * m3:
            found |= rows & heat
    return found
