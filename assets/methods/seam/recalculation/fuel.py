"""A SEAM plant's fuel: from its bills (Table 2.4), or by the heat equation (Appendix B)."""

from assets.methods.recalculation.energy import daily_energy
from assets.methods.recalculation.frames import Column, Emissions, for_each
from assets.methods.seam.recalculation.plant import SeamPlant
from schemas.vocabulary import FUELS


def metered(plants: list[SeamPlant]) -> Emissions:
    if not plants:
        return
    by_name = {plant.name: plant for plant in plants}
    days = daily_energy(plants[0].records, list(by_name), FUELS)
    for (name, fuel, unit), rows in days.groupby(["plant", "energy", "unit"]):
        plant, supply = by_name[str(name)], (str(fuel), str(unit))
        if plant.history_t > 0:
            per_tonne = rows.loc[rows["year"].isin(plant.settings.baseline_years), "quantity"].sum() / plant.history_t
            batches = plant.batches
            yield "baseline", batches, batches["weighed"] * per_tonne * plant.fuel_price(batches, *supply)
        charged = rows[rows["in_period"]]
        yield "project", charged, charged["quantity"] * _seam_share(plant, charged) * plant.fuel_price(charged, *supply)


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
