"""The mixer's stack: from tests (Table 2.4), or by Table A4."""

from math import isnan, nan

import numpy as np

from assets.methods.recalculation.frames import Emissions, Frame, is_among
from assets.methods.seam.recalculation.plant import SeamPlant

_GASES = ("co2", "ch4")


def tested(plant: SeamPlant) -> Emissions:
    tests = _tests(plant)
    former = tests[(tests["mix"] == "hma") & tests["year"].isin(plant.settings.baseline_years)]
    baseline = {gas: former.loc[former["gas"] == gas, "rate"].mean() for gas in _GASES}
    of_seam = tests[tests["mix"] == "seam"]
    yearly = {gas: of_seam[of_seam["gas"] == gas].groupby("year", dropna=False)["rate"].mean() for gas in _GASES}
    for year, rows in plant.batches.groupby("year"):
        project = {}
        for gas, rates in yearly.items():
            known = rates[rates.index.notna()]
            project[gas] = float(np.interp(year, known.index, known, left=nan, right=nan)) if len(known) else nan  # type: ignore[arg-type]
        replaced_t = rows["stands_for"]
        if any(isnan(baseline[gas] + project[gas]) for gas in _GASES):
            # With a test missing, the stack earns nothing.
            project = {gas: np.fmax(baseline[gas], yearly[gas].max()) for gas in _GASES}
            replaced_t = rows[["weighed", "stands_for"]].min(axis=1)
        for gas in _GASES:
            yield "baseline", rows, replaced_t * baseline[gas] * plant.prices.gwp[gas]
            yield "project", rows, rows["produced"] * project[gas] * plant.prices.gwp[gas]


def _tests(plant: SeamPlant) -> Frame:
    """Kg for each tonne. Total organics stand in for methane where a run did not measure it."""
    rows = plant.records.table("tests")
    rows = rows[rows["plant"] == plant.name]
    per_hour = rows["kg_per_hour"].fillna(rows["mg_per_nm3"] * rows["nm3_per_hour"] / 1e6)
    rows = rows.assign(rate=per_hour / rows["tonnes_per_hour"]).dropna(subset="rate")
    has_methane = is_among(rows, rows[rows["pollutant"] == "ch4"], ["day", "mix", "run"])
    stands_in = (rows["pollutant"] == "toc") & ~has_methane
    methane = rows["rate"] * plant.given[f"methane_share.{plant.type}"]
    return rows.assign(gas=rows["pollutant"].mask(stands_in, "ch4"), rate=rows["rate"].mask(stands_in, methane))


def by_table_a4(plant: SeamPlant) -> Emissions:
    rows, prices = plant.batches, plant.prices
    fuel = plant.settings.burner_fuel.replace("diesel", "fuel_oil")
    printed = prices.printed("seam/stack", f"{fuel}.{plant.type}")
    price = prices.each(rows, lambda name, day: prices.kg_co2e("stack", printed, name, day, "t", gases=_GASES))
    yield "baseline", rows, rows["stands_for"] * plant.former_bitumen * price
    yield "project", rows, rows["bitumen"] * price
