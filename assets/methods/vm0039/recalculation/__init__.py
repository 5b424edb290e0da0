"""VM0039: tonnes x benchmark / theta, less materials, hauls, plant and installation (Eq. 1 to 26)."""

from math import nan

import numpy as np
import pandas as pd

from assets.methods.recalculation.energy import daily_energy
from assets.methods.recalculation.frames import Column, Emissions, Frame, for_each, is_among, looked_up
from assets.methods.recalculation.machines import machine_time
from assets.methods.recalculation.prices import Prices
from assets.methods.recalculation.records import Records
from assets.methods.recalculation.sharing import haul_claims, haul_pools, shared_out, valid
from assets.methods.recalculation.stock import surpluses
from assets.methods.recalculation.tonnes import share_borne_out
from assets.methods.vm0039.recalculation import equipment
from schemas.vocabulary import MATERIALS

_LAST_YEAR = 2100
_METER = ["plant", "meter"]
_MIXES = ("fsb", "emulsion")
_BY_MIX = ("theta", "density", "layer_coefficient")


def emissions(records: Records, prices: Prices) -> Emissions:
    production, plants = records.production, records.project.plants
    cold_plants = {name for name, plant in plants.items() if plant.type == "cold"}
    if not (_is_own(production).any() or (records.jobs["process"] != "").any() or cold_plants):
        return
    credited = production[_is_own(production) & production["in_period"]]
    on_jobs = credited[credited["job"] != ""]
    yield "baseline", on_jobs, _baseline(on_jobs, records.jobs, prices) * _borne_out(records, on_jobs)
    for material in MATERIALS:
        if len(rows := credited[credited[material] > 0]):
            yield "project", rows, 1000 * rows[material] * _material_price(rows, material, records.jobs, prices)
    for material, rows, surplus_t in surpluses(records, "vm0039"):
        yield "project", rows, 1000 * surplus_t * _material_price(rows, material, records.jobs, prices)

    activity = _activity(records, prices)
    is_charged = _charged_jobs(records, activity)
    own = activity[activity["job"] != ""]
    # A job's surface course is not the credited layer, and nor is a day outside the crediting period.
    outside = production[_is_own(production) & ~production["in_period"]]
    own = own[~own["material"].isin(["hma", "wma"]) & ~is_among(own, outside, ["job", "day"])]
    # What is spent on a job of no known kind is deducted in full.
    stray = own["in_period"] & ~own["job"].isin(production.loc[production["is_hot"], "job"]) & (len(is_charged) > 0)
    charged = [job for job, is_inside in is_charged.items() if is_inside]
    yield "project", own, own["kg"].where(np.where(own["job"].isin(is_charged), own["job"].isin(charged), stray))

    shared = shared_out(activity[activity["job"] == ""], _claims(production), "taker")
    cold_plants |= {*production.loc[_is_own(production), "plant"], *records.jobs.query("process == 'ccpr'")["plant"]}
    at_plant = shared["plant"].isin(cold_plants - {""}) | (~shared["plant"].isin(plants) & (len(is_charged) > 0))
    taken = (shared["taker"] == "credit") & (shared["in_period"] | shared["pool"].isin(MATERIALS))
    unclaimed = ~shared["taker"].isin(["credit", "other"]) & shared["in_period"] & at_plant
    yield "project", shared, (shared["kg"] * shared["share"].fillna(1)).where(taken | unclaimed)


def _is_own(production: Frame) -> Column:
    return production["method"] == "vm0039"


def _baseline(rows: Frame, jobs: Frame, prices: Prices) -> Column:
    given = prices.constants("vm0039/parameters")
    table = {(row["name"], int(row["valid_from"][:4])): float(row["value"]) for row in prices.rows("vm0039/benchmarks")}
    last_printed = max(year for _, year in table)

    def benchmark(stratum: int, year: float) -> float:
        printed = table.get((f"benchmark.{stratum}", min(int(year), last_printed)), nan)
        return printed - given["benchmark_annual_step"] * max(0, year - last_printed) if year <= _LAST_YEAR else nan

    job = jobs.reindex(rows["job"]).set_axis(rows.index)
    is_far = job["haul_distance_mi"].round(6) > given["stratum_distance"]
    strata = rows.assign(stratum=np.where(job["project_type"] == "patching", 1 + is_far, 3))
    default = {name: for_each(rows, ["mix"], lambda mix, name=name: given[f"{name}.{mix}"]) for name in _BY_MIX}
    density = job["density_pcf"].where(job["density_pcf"].notna(), default["density"])
    coefficient = job["layer_coefficient"].where(job["layer_coefficient"].notna(), default["layer_coefficient"])
    has_own = job["density_pcf"].notna() | job["layer_coefficient"].notna()
    theta = np.where(has_own, given["theta_constant"] * density / coefficient, default["theta"])  # Eq. 14
    kept = 1 - prices.project.vm0039.baseline_discount
    return rows["produced"] * for_each(strata, ["stratum", "year"], benchmark) / theta * kept


def _borne_out(records: Records, credited: Frame) -> Column:
    """The share of each row's tonnes that its job's materials and tickets bear out."""
    production = records.production
    rows = production[_is_own(production) & (production["job"] != "") & (production["produced"] > 0)]
    is_weighed = rows["in_period"] & (rows["stone"] > 0)
    amounts = {
        "due": rows["produced"],
        "credited": rows["produced"].where(rows["in_period"]),
        "weighed": rows["produced"].where(is_weighed),
        "materials": rows[[*MATERIALS, "ras"]].sum(axis=1).where(is_weighed),
    }
    by_month = (
        Frame(amounts).assign(plant=rows["plant"].mask(rows["plant"] == "")).groupby([rows["job"], rows["month"]])
    )
    months = by_month[list(amounts)].sum().assign(plant=by_month["plant"].min().fillna(""))
    if months.empty:
        return 1
    months = months.reset_index()
    met = months.merge(_hauled(records, months), how="left").fillna(0).rename(columns={"job": "unit"})
    shares = share_borne_out(records, met).set_axis(pd.MultiIndex.from_frame(months[["job", "month"]]))
    return shares.reindex(pd.MultiIndex.from_frame(credited[["job", "month"]])).fillna(1).to_numpy()


def _hauled(records: Records, months: Frame) -> Frame:
    """Loads of a central plant's mix, by the job's latest month of production."""
    made = records.production[_is_own(records.production)]
    loads = haul_pools(records.loads)
    loads = loads[loads["material"].isin(_MIXES) & (loads["leg"] == "to_site")].dropna(subset="month")
    takes = _is_own(records.production) & records.production["in_period"]
    claims = haul_claims(records.production.assign(job=records.production["job"].where(takes, "")), "job")
    shared = shared_out(loads[loads["job"] == ""].drop(columns="job"), claims, "job")
    loads = pd.concat([loads[loads["job"] != ""].assign(share=1.0), shared], ignore_index=True)

    job = records.jobs[["plant", "process"]].reindex(months["job"].unique(), fill_value="")
    has_plant = (job["plant"] != "") | job.index.isin(made.loc[made["plant"] != "", "job"])
    loads = loads[loads["job"].isin(job.index[(job["process"] == "ccpr") | ((job["process"] == "") & has_plant)])]
    made_in = months.groupby("job")["month"].agg(list)
    latest = for_each(
        loads, ["job", "month"], lambda job, month: max([min(made_in[job]), *(m for m in made_in[job] if m <= month)])
    )
    amounts = {"hauled": loads["moved"] * loads["share"], "unused": loads["unused"] * loads["share"]}
    return (
        Frame(amounts)
        .assign(job=loads["job"].astype(str), month=latest)
        .groupby(["job", "month"], as_index=False)
        .sum()
    )


def _priced(rows: Frame, name: str, unit: str, prices: Prices) -> Column:
    printed = prices.printed("vm0039/factors", name)
    return prices.each(rows, lambda plant, day: prices.kg_co2e(name, printed, plant, day, unit))


def _material_price(rows: Frame, material: str, jobs: Frame, prices: Prices) -> Column:
    price = _priced(rows, f"material.{material}", "kg", prices)
    if material != "emulsion":
        return price
    residue = np.nan_to_num(looked_up(rows["job"], jobs, "emulsion_residue_pct") / 100, nan=1)
    return np.where(np.isnan(price), residue * _priced(rows, "material.bitumen", "kg", prices), price)


def _activity(records: Records, prices: Prices) -> Frame:
    """Hauls (Eq. 3, 4), machines (Eq. 6, 8) and electricity (Eq. 7), in kg, before they are given to a job."""
    given, loads = prices.constants("vm0039/parameters"), haul_pools(records.loads)
    legs = given["return_trip"] if records.project.vm0039.return_trips else 1
    by_basis = [loads["basis"] == "logged", loads["basis"] == "one_way"]
    miles = loads["miles"] * np.select(by_basis, [1, legs], legs * (1 + given["map_discount"]))
    hauls = loads.assign(kg=miles * _priced(loads, "truck", "mi", prices))

    spells = machine_time(records)
    machines = spells.assign(kg=equipment.kg_co2e(spells, prices), pool="tonnes", material="")

    def grid(plant: str, day: float, unit: str) -> float:
        return prices.kg_co2e("electricity", prices.grid(plant, day), plant, day, unit)

    days = daily_energy(records, prices, None, ("electricity",))
    plants = records.project.plants.items()
    hot = Frame([(name, each.lower()) for name, plant in plants for each in plant.hot_mix_meters], columns=_METER)
    days = days[~is_among(days, hot, _METER)]
    kg = days["quantity"] * (1 + days["unbilled"]) * prices.each(days, grid, "unit")
    power = days.assign(kg=kg, pool="electricity", job="", material="")
    columns = ["plant", "job", "day", "month", "in_period", "pool", "material", "kg"]
    return pd.concat([rows[columns] for rows in (hauls, machines, power)], ignore_index=True)


def _charged_jobs(records: Records, activity: Frame) -> dict[str, bool]:
    """Each job of this method, and whether any of it lies in the crediting period."""
    production, (start, end) = records.production, records.period
    cold = production[_is_own(production)]
    made = (cold["in_period"] | cold["day"].isna()).groupby(cold["job"]).any()
    days = pd.concat([production[["job", "day"]], activity[["job", "day"]]]).groupby("job")["day"].agg(["min", "max"])
    days = days[days.index.isin(records.jobs.index[records.jobs["process"] != ""])]
    declared = days["min"].between(start, end) | days["max"].between(start, end) | days["min"].isna()
    return {str(job): bool(inside) for job, inside in (declared.to_dict() | made.to_dict()).items() if job}


def _claims(production: Frame) -> Frame:
    """Mix of no known type cannot clear a record, so its share is treated as unclaimed."""
    is_unknown = (production["mix"] == "") & production["in_period"]
    is_credited = _is_own(production) & production["in_period"]
    rows = production.assign(taker=np.select([is_credited, is_unknown], ["credit", "unknown"], "other"))
    in_period = rows.loc[rows["in_period"], ["plant", "month", "taker", "produced"]]
    tonnes = valid(in_period.rename(columns={"produced": "weight"}))
    # In a month with credited tonnes, those take all of the plant's electricity.
    credit = tonnes[tonnes["taker"] == "credit"]
    rest = tonnes[~is_among(tonnes, credit, ["plant", "month"])]
    rest = rest[is_among(rest, rest[rest["taker"] == "other"], ["plant", "month"])]
    power = pd.concat([credit, rest]).assign(pool="electricity")
    return pd.concat([haul_claims(rows, "taker"), tonnes.assign(pool="tonnes"), power], ignore_index=True)
