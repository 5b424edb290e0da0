"""A mix made another way: the change from its measured footprint, at the same factors."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from math import fsum
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from assets.mixes.binders import MODIFIERS
from assets.mixes.footprints import Footprints
from assets.mixes.words import STAGES, TOTAL, Row, key_of, named
from schemas.errors import Refusal, suggestion
from schemas.project.inventory import Fuel, InventoryPlant
from schemas.project.mixes import Mode, Modifier
from schemas.units import ratio
from schemas.vocabulary import AGGREGATES, FUELS


class WhatIf(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    rap_pct: float | None = Field(None, ge=0, le=100)
    rap_binder_pct: float | None = Field(None, ge=0, le=15)
    binder: Modifier | None = None
    haul: str | None = None  # a material
    haul_mi: float | None = Field(None, ge=0, le=12_000)
    haul_km: float | None = Field(None, ge=0, le=20_000)
    haul_mode: Mode = "truck"
    fuel: Fuel | None = None
    cooler_f: float | None = Field(None, ge=0, le=120)

    @model_validator(mode="after")
    def _haul_is_whole(self) -> Self:
        if (self.haul_mi, self.haul_km).count(None) != (1 if self.haul else 2):
            raise ValueError("another supplier needs both its material (haul) and one distance (haul_mi or haul_km)")
        return self


def read_what_if(given: Mapping[str, str]) -> WhatIf:
    try:
        return WhatIf.model_validate({name: value.strip().lower() for name, value in given.items() if value.strip()})
    except ValidationError as invalid:
        error = invalid.errors()[0]
        name = "".join(map(str, error["loc"]))
        if error["type"] == "extra_forbidden":
            hint = suggestion(name, WhatIf.model_fields) or f" Use {', '.join(WhatIf.model_fields)}."
            raise Refusal(f'What if: "{name}" is nothing that can be changed.{hint}') from None
        cause = error["msg"].removeprefix("Value error, ").replace("Input should", f"{name} should")
        raise Refusal(f"What if: {cause}.") from None


class Trials:
    def __init__(self, footprints: Footprints) -> None:
        self._footprints = footprints

    def of(self, mix: Row, change: WhatIf) -> Row:
        """Each change is made after those before it, so their effects add up. One that cannot be made says why."""
        trial = _Trial(mix, self._prices[mix["plant"] or ""], self._burner_heat(mix), self._footprints)
        steps: list[Row] = []
        for label, make in trial.changes(change):
            before = trial.stages()
            try:
                note, after = make(), trial.stages()
                steps.append({"change": label, "kg_per_t": fsum(after.values()) - fsum(before.values()), "note": note})
            except Refusal as why:
                steps.append({"change": label, "kg_per_t": None, "note": str(why)})
        stages = trial.stages()
        stages[TOTAL] = fsum(stages.values())
        figures = {key_of(stage): None if mix[key_of(stage)] is None and not kg else kg for stage, kg in stages.items()}
        return figures | {"change_kg_per_t": fsum(step["kg_per_t"] or 0 for step in steps), "steps": steps}

    @cached_property
    def _prices(self) -> dict[str, dict[str, float]]:
        prices: dict[str, dict[str, float]] = defaultdict(dict)
        for row in self._footprints.rows("latest_prices"):
            prices[row["plant"]][row["rate"]] = row["kg_co2e"]
        return prices

    @cached_property
    def _months(self) -> dict[str, list[Row]]:
        months = defaultdict(list)
        for row in self._footprints.rows("plant_months"):
            months[row["plant"]].append(row)
        return months

    def _burner_heat(self, mix: Row) -> dict[str, float]:
        """MMBtu a tonne, by fuel."""
        rows = self._months[mix["plant"] or ""]
        settings = self._footprints.project.inventory.plants.get(mix["plant"], InventoryPlant())
        tonnes = fsum(row["quantity"] for row in rows if row["item"] == "production")
        fuels = [fuel for fuel in settings.burner_fuels or FUELS if fuel not in settings.heater_fuels]
        heat = {fuel: fsum(row["mmbtu"] for row in rows if row["item"] == fuel) / tonnes for fuel in fuels}
        return {fuel: mmbtu for fuel, mmbtu in heat.items() if mmbtu > 0}


class _Trial:
    """One tonne of the mix, as tonnes of each material and MMBtu of burner fuel, each with its kg CO2e a unit."""

    def __init__(
        self, mix: Row, prices: Mapping[str, float], heat: Mapping[str, float], footprints: Footprints
    ) -> None:
        self._mix, self._prices, self._library = mix, prices, footprints.library
        self._shares: dict[str, float] = defaultdict(float)
        for one in mix["recipe"]:
            self._shares[one["material"]] += one["pct"] / 100
        kg: dict[tuple[str, str], float] = defaultdict(float)
        for part in mix["parts"]:
            if part["kg_per_t"] is not None:
                kg[part["stage"], part["item"]] += part["kg_per_t"]
        self._making, self._hauling = (
            {name: kg[stage, name] / share for name, share in self._shares.items() if (stage, name) in kg}
            for stage in ("A1", "A2")
        )
        self._mmbtu = fsum(heat.values())
        burner_kg = fsum(kg["A3", fuel] for fuel in heat)
        self._kg_per_mmbtu = burner_kg / self._mmbtu if heat else 0.0
        self._other_plant_kg = (mix[key_of("A3")] or 0) - burner_kg

    def stages(self) -> dict[str, float]:
        a1, a2 = (
            fsum(self._shares[name] * kg for name, kg in rates.items()) for rates in (self._making, self._hauling)
        )
        return dict(zip(STAGES, (a1, a2, self._other_plant_kg + self._mmbtu * self._kg_per_mmbtu), strict=True))

    def changes(self, change: WhatIf) -> Iterator[tuple[str, Callable[[], str]]]:
        if change.rap_pct is not None:
            yield f"{change.rap_pct:g}% RAP", partial(self._with_rap, change.rap_pct / 100, change.rap_binder_pct)
        if change.binder:
            yield f"Binder: {MODIFIERS[change.binder]}", partial(self._with_binder, change.binder)
        if change.haul:
            distance, unit = (change.haul_km or 0, "km") if change.haul_mi is None else (change.haul_mi, "mi")
            label = f"Hauling {named(change.haul)} {distance:g} {unit} by {change.haul_mode}"
            yield label, partial(self._with_haul, change.haul, distance * ratio(unit, "km"), change.haul_mode)
        if change.fuel:
            yield f"Burning {named(change.fuel)}", partial(self._with_fuel, change.fuel)
        if change.cooler_f is not None:
            yield f"Mixing {change.cooler_f:g} F cooler", partial(self._cooler, change.cooler_f)

    def _with_rap(self, share: float, binder_pct: float | None) -> str:
        """Each tonne of RAP takes the place of the binder in it, and of stone for the rest."""
        self._require("bitumen")
        if binder_pct is None:
            binder_pct = self._library.factor("lifecycle/defaults", "mix.rap_binder_pct").value
        shares, stones = self._shares, [stone for stone in AGGREGATES if self._shares.get(stone)]
        added, stone = share - shares["rap"], fsum(shares[name] for name in stones)
        less_binder, less_stone = added * binder_pct / 100, added * (1 - binder_pct / 100)
        if less_binder > shares["bitumen"] or less_stone > stone or not stones:
            raise Refusal("The recipe has too little new stone or binder for that RAP to take the place of.")
        shares["rap"], shares["bitumen"] = share, shares["bitumen"] - less_binder
        shares |= {name: shares[name] * (1 - less_stone / stone) for name in stones}
        self._making.setdefault("rap", self._prices["material.rap"])
        unhauled = "" if "rap" in self._hauling else " Its haul is not assessed, so the saving is too high by that."
        return f"The RAP is taken to hold {binder_pct:g}% binder, all of it usable, and to need no more heat.{unhauled}"

    def _with_binder(self, modifier: str) -> str:
        self._require("bitumen")
        self._making["bitumen"] = self._prices[f"material.bitumen.{modifier}"]
        return "As much binder, from as far."

    def _with_haul(self, material: str, km: float, mode: str) -> str:
        stones = [stone for stone in AGGREGATES if self._shares.get(stone)] if material == "aggregate" else []
        names = stones or [self._require({"binder": "bitumen"}.get(material, material))]
        was_assessed = all(name in self._hauling for name in names)
        self._hauling |= dict.fromkeys(names, km * self._prices[mode])
        return "One way." if was_assessed else "The present haul is not assessed, so this is added, not saved."

    def _with_fuel(self, fuel: str) -> str:
        self._require_heat()
        per_therm = self._prices[f"fuel.{fuel}"] + self._prices[f"fuel.{fuel}.upstream"]
        self._kg_per_mmbtu = per_therm * ratio("MMBtu", "therm")
        return "As much heat as the burner's fuels give now."

    def _cooler(self, degrees_f: float) -> str:
        self._require_heat()
        saving = self._library.factor("air/parameters", "saving.per_degree")
        saved = degrees_f * saving.value * ratio("Btu", "MMBtu") * ratio("t", "short_ton")
        if saved > self._mmbtu or not self._mix["is_hot"]:
            raise Refusal("That would save more heat than the mix takes.")
        self._mmbtu -= saved
        return f"{saving.value:,.0f} Btu a short ton for each degree ({saving.citation}). No additive is counted."

    def _require(self, material: str) -> str:
        if not self._shares.get(material):
            is_emulsified = material == "bitumen" and self._shares.get("emulsion")
            lack = "is bound with emulsion" if is_emulsified else f"has no {named(material)}"
            raise Refusal(f"The recipe {lack}.")
        return material

    def _require_heat(self) -> None:
        if not self._mmbtu:
            raise Refusal("No burner fuel is on record.")
