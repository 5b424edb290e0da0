"""A SEAM plant's fuel: from its bills (Table 2.4), or by the heat equation (Appendix B)."""

from collections.abc import Iterator
from math import nan

import numpy as np
import pandas as pd

from assets.methods.recalculation.energy import daily_energy
from assets.methods.recalculation.frames import Column, Emissions, Frame, for_each
from assets.methods.seam.recalculation.plant import SeamPlant
from schemas.vocabulary import FUELS

_SIDES = ["baseline", "project"]
_FUEL_SWITCH = 0.2  # of the heat: a delivered fuel whose part moved by more has taken another's place


def metered(plants: list[SeamPlant]) -> Emissions:
    if not plants:
        return
    by_name = {plant.name: plant for plant in plants}
    for name, days in daily_energy(plants[0].records, plants[0].prices, list(by_name), FUELS).groupby("plant"):
        plant, heat = by_name[str(name)], []
        for side, rows, fuel, unit in _burned(plant, days):
            yield side, rows, rows["fuel"] * plant.fuel_price(rows, fuel, unit)
            heat.append(rows.assign(side=side, energy=fuel, mj=rows["fuel"] * plant.prices.mj(fuel, unit)))
        if plant.records.reconciles and days["purchases"].any():
            yield from _uncounted(plant, pd.concat(heat, ignore_index=True).dropna(subset="mj"))


def _burned(plant: SeamPlant, days: Frame) -> Iterator[tuple[str, Frame, str, str]]:
    for (fuel, unit), rows in days.groupby(["energy", "unit"]):
        former = rows[rows["year"].isin(plant.settings.baseline_years)].dropna(subset="quantity")
        if plant.history_t > 0 and len(former):
            per_tonne = (former["quantity"] * (1 - former["unread"])).sum() / plant.history_t
            amounts = {"fuel": plant.batches["weighed"] * per_tonne, "purchases": former["purchases"].any()}
            yield "baseline", plant.batches[["plant", "day", "month", "year"]].assign(**amounts), str(fuel), str(unit)
        charged = rows[rows["in_period"]]
        share = _seam_share(plant, charged)
        charged = charged.assign(fuel=charged["quantity"] * (1 + charged["unbilled"]) * share)[share > 0]
        yield "project", charged, str(fuel), str(unit)


def _uncounted(plant: SeamPlant, heat: Frame) -> Emissions:
    """Deliveries show no saving: the year so far is topped up to the baseline, or by what its tanks could hold."""
    hot = plant.production[plant.production["is_hot"] & (plant.production["produced"] > 0)]
    heat = heat.assign(saved=heat["mj"].where(heat["side"] == "baseline", -heat["mj"]))
    for year, rows in heat.groupby("year"):
        mj, bought = (_by_fuel_and_side(rows, name) for name in ("mj", "purchases"))
        doubtful = list(mj.sum(axis=1)[bought.any(axis=1)].sort_values(ascending=False, kind="stable").index)
        moved = (mj["baseline"] / mj["baseline"].sum() - mj["project"] / mj["project"].sum()).abs()
        is_switch = (moved[doubtful] > _FUEL_SWITCH).any()
        for fuel in doubtful[:1] if is_switch else doubtful:
            pooled = list(mj.index) if is_switch else [fuel]
            by_month = rows[rows["energy"].isin(pooled)].sort_values(["side", "day"]).groupby("month", as_index=False)
            months = by_month.agg(plant=("plant", "first"), day=("day", "first"), saved=("saved", "sum"))
            owed: Column = months["saved"].cumsum().clip(lower=0)
            tanks = {
                each: plant.settings.tank_capacity_l.get(each, nan) * plant.prices.mj(each, "L") for each in pooled
            }
            tank_mj: dict[str, float] = {
                side: sum(tanks[each] for each in pooled if bought[side][each]) for side in _SIDES
            }
            so_far = [hot[(hot["year"] == year) & (hot["month"] <= month)] for month in months["month"]]
            owed = np.fmin(owed, [_tankfuls(plant, made, tank_mj) for made in so_far])
            litres = (owed - owed.shift(fill_value=0)) / plant.prices.mj(fuel, "L")
            yield "project", months, litres * plant.fuel_price(months, fuel, "L")


def _by_fuel_and_side(rows: Frame, amount: str) -> Frame:
    sums = rows.astype({amount: float}).pivot_table(amount, index="energy", columns="side", aggfunc="sum")
    return sums.reindex(columns=_SIDES).fillna(0)


def _tankfuls(plant: SeamPlant, made: Frame, tank_mj: dict[str, float]) -> float:
    """SEAM mix's part of one tankful on each side that has no count. NaN where a capacity is not declared."""
    if made.empty:
        return nan
    seam_t = made.loc[(made["mix"] == "seam") & made["in_period"], "produced"].sum()
    former = tank_mj["baseline"] / plant.history_t if plant.history_t else 0
    return float(seam_t * (tank_mj["project"] / made["produced"].sum() + former))


def _seam_share(plant: SeamPlant, days: Column) -> Column:
    """SEAM's part of the hot mix of the month; else of its year; else of the next month that has any."""
    hot = plant.production[plant.production["is_hot"] & (plant.production["produced"] > 0)]
    hot_t = hot.groupby("month")["produced"].sum().to_dict()
    seam_t = hot[(hot["mix"] == "seam") & hot["in_period"]].groupby("month")["produced"].sum().to_dict()
    made: list[float] = sorted(hot_t)  # type: ignore[arg-type]

    def share(month: float) -> float:
        same_year = [other for other in made if other // 12 == month // 12]
        takers = [month] if month in hot_t else same_year or [other for other in made if other > month][:1]
        if not takers:
            return float(month // 12 > max(plant.settings.baseline_years))
        return float(sum(seam_t.get(taker, 0) for taker in takers) / sum(hot_t[taker] for taker in takers))

    return for_each(days, ["month"], share)


def by_heat_equation(plant: SeamPlant) -> Emissions:
    settings, given, rows = plant.settings, plant.given, plant.batches
    price = plant.fuel_price(rows, settings.burner_fuel, "m3" if settings.burner_fuel == "natural_gas" else "L")
    useful_kj = (settings.heat_value_kj or given["gas_heat_value"]) * (settings.efficiency or given["efficiency"])
    starts_at = {
        "aggregate": settings.aggregate_temp_c,
        "bitumen": settings.bitumen_temp_c,
        "seam": settings.seam_temp_c,
    }

    def fuel(item: str, mass_t: Column, to_c: Column) -> Column:
        if item == "aggregate" and settings.drying_fuel_per_t_aggregate:
            return mass_t * settings.drying_fuel_per_t_aggregate  # Table B2
        return 1000 * mass_t * given[f"specific_heat.{item}"] * (to_c - starts_at[item]) / useful_kj

    former_c = settings.baseline_mix_temp_c or given["baseline_mix_temp"]
    for item, share in (("aggregate", 1 - plant.former_bitumen), ("bitumen", plant.former_bitumen)):
        yield "baseline", rows, fuel(item, rows["weighed"] * share, former_c) * price
    for item, column in (("aggregate", "stone"), ("bitumen", "bitumen"), ("seam", "seam")):
        yield "project", rows, fuel(item, rows[column], rows["mix_temp_c"]) * price
    yield "project", rows, 1000 * rows["seam"] * given["latent_heat.seam"] / useful_kj * price
