"""What is particular to scale tickets."""

from dataclasses import replace
from itertools import product

import numpy as np

from readers.cells.column import Column, Floats, Mask
from readers.tables.draft import Amount, Draft
from readers.tables.routes import fill_only_plant, settle_legs
from schemas.project.reading import Haul
from schemas.spellings import words
from schemas.spellings.edition import revised
from schemas.spellings.units import TON
from schemas.spellings.values import CHARGES
from schemas.units import ratio
from schemas.vocabulary import LOADS, MIXES

_MASSES = ("lb", "kg", "short_ton", "t")


def sort_lines(draft: Draft) -> None:
    """Freight is billed by the ton too, and would double the load. A ticket may be voided by writing over it."""
    for cells in (
        draft.word("material"),
        draft.word("line_type"),
        *(s.cells for s in draft.candidates.get("material", ())),
    ):
        charges = cells.test(lambda text: text not in LOADS and CHARGES.fullmatch(" ".join(words(text))))
        draft.leave_out(charges, "freight and other charges, which are not loads", warn=True)
    for name in ("material", "net", "job"):
        for source in draft.candidates.get(name, ())[:1]:
            draft.values["void"][source.cells.matches(r"(?i)^\W*void(ed)?\W*$")] = 1.0


def settle_weight_units(draft: Draft) -> None:
    """Scales weigh in pounds and bill in tons, and often label only one of the two. The ratio gives the other."""
    if {"weight_in", "weight_out"} <= draft.amounts.keys():
        _heavier_is_gross(draft)
    if "sold" in draft.amounts:
        if _sold_is_surer(draft):
            _read_sold_as_net(draft)
        else:
            del draft.amounts["sold"]
            draft.used = {at: name for at, name in draft.used.items() if name != "sold"}
            draft.faults = {text: fault for text, fault in draft.faults.items() if fault.field != "sold"}
    if not {"net", "gross", "tare"} <= draft.amounts.keys():
        return
    net, gross, tare = (draft.amounts[name][0] for name in ("net", "gross", "tare"))
    weighed = gross.values - tare.values
    if not (gross.source.meaning.unit or tare.source.meaning.unit):
        unit = _unit_by_ratio(weighed, net)
        gross.units = tare.units = Column.constant(unit, len(draft.rows)) if unit else net.units
    elif not net.units.filled.any() and abs(_median_ratio(weighed, net.values) - 1) < 0.01:
        net.units = gross.units


def _heavier_is_gross(draft: Draft) -> None:
    came, left = (draft.amounts.pop(name)[0] for name in ("weight_in", "weight_out"))
    units = came.units.or_else(left.units)
    if not units.filled.any() or set(units.texts) == set(left.units.or_else(units).texts):
        source = came.source if came.source.meaning.unit else left.source
        came.values = np.where(np.minimum(came.values, left.values) == 0, np.nan, came.values)  # weighed only once
        for name, pick in (("gross", np.maximum), ("tare", np.minimum)):
            draft.amounts[name] = [replace(came, source=source, values=pick(came.values, left.values), units=units)]
    for fault in draft.faults.values():
        fault.field = "gross" if fault.field in ("weight_in", "weight_out") else fault.field


def share_net_unit(draft: Draft) -> None:
    for waste in (*draft.amounts.get("waste", ()), *draft.amounts.get("laid", ())):
        for weighed in (*draft.amounts.get("net", ()), *draft.amounts.get("gross", ()))[:1]:
            waste.units = waste.units.or_else(weighed.units)


def _sold_is_surer(draft: Draft) -> bool:
    """Whether the unit column belongs to the quantity invoiced, and not to the net weight."""
    sold = draft.amounts["sold"][0]
    if "net" not in draft.amounts:
        return bool(sold.units.filled.any()) or not {"gross", "tare"} <= draft.amounts.keys()
    net = draft.amounts["net"][0]
    has_own_unit = net.source.meaning.unit or ("unit" in draft.given and "weight" in _unit_header(draft))
    return not has_own_unit and _unit_by_ratio(net.values, sold) is not None


def _unit_header(draft: Draft) -> str:
    return " ".join(words(draft.candidates["unit"][0].header)) if "unit" in draft.candidates else ""


def _read_sold_as_net(draft: Draft) -> None:
    draft.used = {at: name for at, name in draft.used.items() if name != "net"}
    draft.faults = {
        text: fault for text, fault in draft.faults.items() if fault.field != "net" or fault.rule == "ragged_row"
    }
    for fault in draft.faults.values():
        fault.field = "net" if fault.field == "sold" else fault.field
    draft.amounts = {"net": draft.amounts.pop("sold")} | {
        name: each for name, each in draft.amounts.items() if name != "net"
    }
    source = draft.amounts["net"][0].source
    draft.use(replace(source, meaning=replace(source.meaning, field="net")))


def _median_ratio(top: Floats, bottom: Floats) -> float:
    usable = (top > 0) & (bottom > 0)
    return float(np.median(top[usable] / bottom[usable])) if usable.any() else float("nan")


def _unit_by_ratio(values: Floats, known: Amount) -> str | None:
    """The other unit in which `values` are the same weights as `known`, if there is one."""
    for unit in (*_MASSES, TON):
        if unit not in known.units.texts:
            continue
        rows = known.units.test(unit.__eq__)
        scale = _median_ratio(values[rows], known.values[rows])
        for meant, other in product(("short_ton", "t") if unit == TON else [unit], _MASSES):
            if abs(scale - 1) > 0.01 and abs(scale / ratio(meant, other) - 1) < 0.01:
                return other
    return None


def complete_tickets(draft: Draft) -> None:
    if {"gross", "tare"} <= draft.values.keys():
        absent = np.isnan(draft.value("net")) & ~draft.faulty("net")
        difference = np.round(draft.values["gross"] - draft.values["tare"], 9)
        draft.note("net is gross less tare where the file gives none.", absent & ~np.isnan(difference))
        draft.values["net"] = np.where(absent, difference, draft.value("net"))
        draft.given.add("net")
    for material, leg in draft.options.reading.legs.items():
        draft.words["leg"] = draft.word("leg").put(~draft.word("leg").filled & _is(draft, "material", material), leg)
    if revised():
        settle_legs(draft)
        fill_only_plant(draft)
    for haul in sorted(draft.options.reading.distances, key=_precedence, reverse=True):
        where = np.isnan(draft.value("distance")) & ~draft.faulty("distance") & _fits(draft, haul)
        if where.any():
            draft.values["distance"] = np.where(where, haul.distance * ratio(haul.unit, "mi"), draft.value("distance"))
            draft.words["distance_basis"] = draft.word("distance_basis").put(where, haul.basis)
            draft.note("Distances that the file lacks come from [[reading.distances]].", where)


def _precedence(haul: Haul) -> tuple[int, bool, float]:
    """The rule with most keys; then a supplier's before a job's; then the longer haul."""
    keys = (haul.supplier, haul.job, haul.material, haul.plant, haul.leg)
    return sum(map(bool, keys)), bool(haul.supplier), haul.distance * ratio(haul.unit, "mi")


def _is(draft: Draft, name: str, word: str) -> Mask:
    return draft.word(name).test(lambda text: text.casefold() == word.casefold())


def _fits(draft: Draft, haul: Haul) -> Mask:
    fits = draft.every
    for name in ("supplier", "job", "material", "plant", "leg"):
        if word := getattr(haul, name):
            fits = fits & _is(draft, name, word)
    if not (haul.supplier or haul.material or haul.leg):  # a job's distance is that of its mix, not of its bitumen
        fits = fits & draft.word("material").test(MIXES.__contains__) & ~_is(draft, "leg", "to_plant")
    return fits
