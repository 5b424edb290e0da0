"""Numbers as given to numbers in stored units."""

from dataclasses import replace
from typing import Any

import numpy as np

from readers.cells.column import Column, Floats, Mask, combinations, strings
from readers.questions.columns import TONS, which_unit
from readers.questions.words import how_heavy, what_word_here
from readers.tables.draft import Amount, Draft
from readers.tables.headers import INGREDIENT_FIELDS, dimension, own_unit
from readers.tables.wording import quoted
from schemas.errors import suggestion
from schemas.fields import BY_ITEM, Field
from schemas.questions import Question
from schemas.spellings.edition import revised
from schemas.spellings.units import TON
from schemas.units import UNITS, celsius, ratio, stored_energy_unit
from schemas.vocabulary import ENERGIES, MATERIALS

LIQUIDS = ("water", "bitumen", "emulsion")
_GAS_VOLUMES, _LIQUID_VOLUMES = ("scf", "ccf", "Mcf"), ("L", "gal", "imp_gal")


class _Unconvertible(Exception):
    def __init__(self, rule: str, message: str, question: Question | None = None) -> None:
        super().__init__(rule, message, question)


def convert_amounts(draft: Draft) -> None:
    for field in draft.of_type("number"):
        parts = [_converted(draft, field, amount) for amount in draft.amounts.get(field.name, ())]
        if parts:
            total = parts[0] if len(parts) == 1 else np.where(np.isnan(parts).all(0), np.nan, np.nansum(parts, 0))
            draft.values[field.name] = np.where(draft.faulty(field.name), np.nan, total) if len(parts) > 1 else total
        if isinstance(field.default, float):
            blank = np.isnan(draft.value(field.name)) & ~draft.faulty(field.name) & ~draft.ragged
            draft.values[field.name] = np.where(blank, field.default, draft.value(field.name))


def _converted(draft: Draft, field: Field, amount: Amount) -> Floats:
    if field.unit is None and not amount.units.filled.any():
        return amount.values
    by_item = field.unit == BY_ITEM
    by_volume = field.unit == "t" and revised() and any(dimension(unit) == "volume" for unit in amount.units.texts)
    items = draft.word(draft.kind.item or "") if by_item or (by_volume and field.name == "net") else draft.blank
    pairs, groups = combinations(amount.units, items)
    result = np.full(len(groups), np.nan)
    targets = []
    for group, (unit, item) in enumerate(pairs):
        rows = groups == group
        try:
            if unit == "pct" and field.name in INGREDIENT_FIELDS:
                result[rows] = amount.values[rows] / 100 * draft.value("produced")[rows]
                draft.note(f"{quoted(amount.source.header)} is read as a share of the mix produced.", rows)
                continue
            if by_volume and dimension(unit) == "volume" and (liquid := item or field.name) in LIQUIDS:
                result[rows] = (
                    amount.values[rows] * ratio(unit, "L") * _kg_per_litre(draft, liquid, amount, rows) / 1000
                )
                continue
            unit, target = _units(draft, field, amount, unit, item if by_item else "", rows)
            given = amount.values[rows]
            if unit != target:
                given = _scaled(given, unit, target)
            result[rows] = given
            targets.append(target)
        except _Unconvertible as fault:
            rule, message, question = fault.args
            message = message if len(pairs) <= 50 else f"The units of {quoted(amount.source.header)} are not known."
            draft.fault(rule, rows & ~np.isnan(amount.values), field.name, message, question=question)
            targets.append("")
    if by_item:
        draft.stored_unit = draft.stored_unit.or_else(Column(strings(targets), groups))
    return result


def _kg_per_litre(draft: Draft, liquid: str, amount: Amount, rows: Mask) -> float:
    if liquid == "water":
        return 1.0
    if density := next((each for name, each in draft.options.reading.densities.items() if name == liquid), None):
        draft.note(f"{liquid} weighs {density.value:g} {density.unit}, as the project file says.", rows)
        return density.kg_per_litre
    message = f"{liquid} is given by volume. Give its density under [reading.densities]."
    raise _Unconvertible("unknown_unit", message, how_heavy(liquid, amount.source.header))


def _scaled(values: Any, unit: str, target: str) -> Any:
    return celsius(values) if target == "C" else values * ratio(unit, target)


def _units(draft: Draft, field: Field, amount: Amount, unit: str, item: str, rows: Mask) -> tuple[str, str]:
    """The unit given and the unit stored."""
    if field.unit is None:
        if unit and dimension(unit) != dimension(own_unit(field)):
            raise _Unconvertible("unknown_unit", f"{unit} is not a unit for {field.name}. Correct one or the other.")
        return unit or own_unit(field) or "", own_unit(field) or ""
    name = field.unit_field or ""
    choices = draft.fields[name].choices
    if not unit and name in draft.given:
        raise _Unconvertible(
            "unknown_unit",
            f"The {name} is blank. Fill it in: {', '.join(choices)}.",
            which_unit(draft, name, amount.source),
        )
    if not unit:
        sharing = (draft.amounts[other][0] for other in draft.amounts if draft.fields[other].unit_field == name)
        header = next((other for other in sharing if not other.units.filled.all()), amount).source.header
        raise _Unconvertible(
            "missing_column",
            f"No {name} is given for {quoted(header)}. Add a {name} column, put the unit in the header, or set "
            f"{name} under [reading.constants.{draft.kind.name}]. It can be {', '.join(choices)}.",
            which_unit(draft, name, replace(amount.source, header=header)),
        )
    if unit == TON:
        if not draft.options.ton:
            message = 'Tons could be short or metric. Set ton = "short" or ton = "metric" in pavetrace.toml.'
            raise _Unconvertible("ambiguous_unit", message, TONS)
        unit = draft.options.ton
        draft.note(f"Tons are {'metric' if unit == 't' else 'short'}, as the project file says.", rows)
    if unit not in (*UNITS, "C", "F") or (unit == "imp_gal" and not revised()) or (field.unit, unit) == ("mi", "m"):
        question = what_word_here(draft, name, unit, f"What unit is {quoted(unit)}?") if name in draft.given else None
        hint = suggestion(unit, choices) or f" Use one of: {', '.join(choices)}."
        raise _Unconvertible("unknown_unit", f"The {name} {quoted(unit)} is not known.{hint}", question)
    target = _stored_unit(item, unit, choices) if field.unit == BY_ITEM else field.unit
    if target is None or dimension(unit) != dimension(target):
        measured = item.replace("_", " ") or field.name
        raise _Unconvertible(
            "unknown_unit", f"{unit} is not a unit for {measured}. Correct one or the other.", _which_gas(draft, item)
        )
    return unit, target


def _which_gas(draft: Draft, item: str) -> Question | None:
    written = (text for source in draft.candidates.get("energy", ())[:1] for text in source.cells.texts)
    word = next((text for text in written if item == "natural_gas" and text.casefold() == "gas"), None)
    return what_word_here(draft, "energy", word, f"What is {quoted(word)}, sold as a liquid?") if word else None


def _stored_unit(item: str, unit: str, choices: tuple[str, ...]) -> str | None:
    if dimension(unit) not in map(dimension, choices):
        return None
    if item in ENERGIES:
        # "Gas" by the gallon is gasoline to some and propane to others; and no liquid is sold by the CCF.
        if unit in (_LIQUID_VOLUMES if item == "natural_gas" else _GAS_VOLUMES):
            return None
        return stored_energy_unit(item, unit)
    if dimension(unit) == "mass" or item in MATERIALS:
        return "t"
    likely = "electricity" if unit.endswith("Wh") else "natural_gas" if unit in _GAS_VOLUMES else "diesel"
    return stored_energy_unit(likely, unit)
