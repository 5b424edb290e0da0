"""The Alberta protocol: Table 2.4, or Appendix B, with Appendix C for a thinner pavement."""

import pandas as pd

from assets.methods.recalculation.frames import Column, Emissions, Frame, is_among
from assets.methods.recalculation.prices import Prices
from assets.methods.recalculation.records import Records
from assets.methods.recalculation.sharing import haul_claims, haul_pools, shared_out
from assets.methods.recalculation.stock import surpluses
from assets.methods.recalculation.tonnes import share_borne_out
from assets.methods.seam.recalculation import fuel, stack
from assets.methods.seam.recalculation.plant import SeamPlant
from schemas.units import ratio
from schemas.vocabulary import AGGREGATES

_UNIT = ["plant", "month"]
_HAULED = dict.fromkeys((*AGGREGATES, "rap"), "aggregate") | {"bitumen": "bitumen", "mix seam": "mix"}


def emissions(records: Records, prices: Prices) -> Emissions:
    settings = {name: plant.seam for name, plant in records.project.plants.items() if plant.seam}
    plants = {name: SeamPlant(name, seam, records, prices) for name, seam in settings.items()}
    if not plants:
        return
    borne_out = _borne_out(records, plants)
    for side, rows, kg in _as_recorded(records, plants):
        months = pd.MultiIndex.from_frame(rows[["plant", "month"]])
        yield side, rows, kg * (borne_out.reindex(months).fillna(1).to_numpy() if side == "baseline" else 1)
    for material, takers, surplus_t in surpluses(records, "seam"):
        for name, rows in takers[takers["plant"].isin(plants)].groupby("plant"):
            yield "project", rows, surplus_t[rows.index] * _price(plants[str(name)], rows, material)


def _borne_out(records: Records, plants: dict[str, SeamPlant]) -> Column:
    """For each plant's month, the share of its tonnes that its materials and tickets bear out."""
    rows = pd.concat(plant.batches for plant in plants.values()).query("weighed > 0")
    loads = records.loads.query("material == 'seam' and is_mix and in_period")
    is_ticketed = is_among(rows, loads, [*_UNIT, "job"]) | is_among(rows, loads[loads["job"] == ""], _UNIT)
    is_ticketed |= is_among(rows, loads, _UNIT) & (rows["job"] == "")
    amounts = {
        "credited": rows["weighed"],
        "weighed": rows["weighed"].where(rows["has_stone"]),
        "materials": rows[["bitumen", "seam", "stone"]].sum(axis=1).where(rows["has_stone"]),
        "due": rows["weighed"].where(is_ticketed),
    }
    months = rows[_UNIT].assign(**amounts).groupby(_UNIT).sum()
    hauled = loads.groupby(_UNIT)[["moved", "unused"]].sum().reindex(months.index, fill_value=0)
    months = months.assign(hauled=hauled["moved"], unused=hauled["unused"], unit=range(len(months)))
    return share_borne_out(records, months.reset_index()).set_axis(months.index)


def _as_recorded(records: Records, plants: dict[str, SeamPlant]) -> Emissions:
    yield from fuel.metered([plant for plant in plants.values() if plant.settings.fuel_method == "metered"])
    for plant in plants.values():
        yield from _materials(plant)
        is_metered = plant.settings.fuel_method == "metered"
        if not is_metered:
            yield from fuel.by_heat_equation(plant)
        if plant.settings.stack == "mixer":
            yield from stack.tested(plant) if is_metered else stack.by_table_a4(plant)
    if any(plant.batches["is_thinner"].any() for plant in plants.values()):
        yield from _hauls(records, plants)


def _materials(plant: SeamPlant) -> Emissions:
    """B2 and B3 against P3, P4 and P5."""
    rows, former = plant.batches, plant.former_bitumen
    bitumen, aggregate = _price(plant, rows, "bitumen"), plant.price(rows, "aggregate_production", "t")
    yield "baseline", rows, rows["stands_for"] * former * bitumen
    yield "baseline", rows, rows["stands_for"] * (1 - former) * aggregate
    yield "project", rows, rows["bitumen"] * bitumen
    yield "project", rows, rows["stone"] * aggregate
    yield "project", rows, rows["seam"] * _price(plant, rows, "seam")


def _price(plant: SeamPlant, rows: Frame, binder: str) -> Column:
    if binder == "bitumen":
        return plant.price(rows, "bitumen_production", "t", (plant.given["bitumen_density"], "kg/L"), ["co2"])
    return plant.given["carbon_black_share"] * plant.price(rows, "carbon_black", "t", gases=["co2", "ch4"])


def _hauls(records: Records, plants: dict[str, SeamPlant]) -> Emissions:
    """Appendix C: each haul one way, and its twin scaled to the baseline's mass."""
    batches = pd.concat(
        plant.batches.assign(former=plant.batches["stands_for"] * plant.former_bitumen) for plant in plants.values()
    )
    thinner = batches[batches["is_thinner"]]
    mix_t, bitumen_t = (thinner.groupby("job")[name].sum() for name in ("stands_for", "former"))
    needed_t = pd.concat({"mix": mix_t, "bitumen": bitumen_t, "aggregate": mix_t - bitumen_t})
    loads = _job_loads(records, thinner)
    hauled_t = (loads["net_t"] * loads["share"]).groupby([loads["item"], loads["job"]]).transform("sum")
    scale = needed_t.reindex(pd.MultiIndex.from_frame(loads[["item", "job"]])).to_numpy() / hauled_t.where(hauled_t > 0)
    litres = loads["miles_by_fuel_use"] * ratio("mi", "km") / 100 / (1 + (loads["basis"] == "logged")) * loads["share"]
    for name, rows in loads.groupby("plant"):
        kg = litres[rows.index] * plants[str(name)].fuel_price(rows, "diesel", "L", stages=("",))
        yield "project", rows, kg
        yield "baseline", rows, kg * scale[rows.index]


def _job_loads(records: Records, thinner: Frame) -> Frame:
    loads = haul_pools(records.loads)
    loads = loads[loads["pool"].isin(_HAULED)]
    own = loads[loads["job"].isin(thinner["job"])]
    own = own.assign(plant=own["job"].map(thinner.groupby("job")["plant"].min()), share=1.0)
    made = records.production[records.production["plant"].isin(thinner["plant"])]
    takes = (made["mix"] == "seam") & made["in_period"] & made["job"].isin(thinner["job"])
    claims = haul_claims(made.assign(job=made["job"].where(takes, "")), "job")
    shared = shared_out(loads[loads["job"] == ""].drop(columns="job"), claims, "job")
    taken = pd.concat([own, shared[shared["job"].isin(thinner["job"])]], ignore_index=True)
    return taken.assign(item=taken["pool"].map(_HAULED))
