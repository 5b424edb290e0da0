"""One SEAM plant's mix: the masses that every equation of the Alberta protocol starts from."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from assets.methods.recalculation.frames import Column, Frame, looked_up, rounding_of
from assets.methods.recalculation.prices import Prices
from assets.methods.recalculation.records import Records
from schemas.project.methods import SeamSettings
from schemas.units import ratio
from schemas.vocabulary import GASES


class SeamPlant:
    def __init__(self, name: str, settings: SeamSettings, records: Records, prices: Prices) -> None:
        self.name, self.settings, self.records, self.prices = name, settings, records, prices
        self.type = records.project.plants[name].type
        self.given = prices.constants("seam/parameters")
        self.production = records.production[records.production["plant"] == name]
        history = self.production[self.production["is_hot"] & self.production["year"].isin(settings.baseline_years)]
        self.history_t = history["produced"].sum()
        bitumen_t = history.loc[history["produced"] > 0, "bitumen"].sum()
        default = (settings.baseline_bitumen_pct or self.given["baseline_bitumen"] / 10) / 100
        self.former_bitumen = bitumen_t / self.history_t if bitumen_t > 0 else default

    @cached_property
    def batches(self) -> Frame:
        """Each credited row. `stands_for` is the conventional mix that it replaces; `weighed`, its own tonnes."""
        rows = self.production[(self.production["mix"] == "seam") & self.production["in_period"]]
        is_waste = rows["mix_temp_c"].round(6) > self.given["temperature_limit"]
        borne_out = np.minimum(rows["produced"], rows[["bitumen", "seam", "stone"]].sum(axis=1))
        weighed = rows["produced"].mask(rows["estimated"] == 1, borne_out).mask(is_waste)
        t_per_km = looked_up(rows["job"], self.records.jobs, "baseline_t_per_km")
        thinner = (rows["length_mi"] * ratio("mi", "km") * t_per_km).where(weighed.notna())
        bitumen, seam = self._binder(rows, "bitumen"), self._binder(rows, "seam")
        rest = (rows["produced"] - bitumen.fillna(0) - seam.fillna(0)).clip(lower=0)
        return rows.assign(
            weighed=weighed,
            is_thinner=~np.isnan(t_per_km),
            stands_for=weighed.where(np.isnan(t_per_km), thinner),
            bitumen=bitumen,
            seam=seam,
            has_stone=rows["stone"] > 0,
            stone=rows["stone"].where(rows["stone"] > 0, rest * self._usual_excess(rows, rest)),
        )

    def _usual_excess(self, rows: Frame, rest: Column) -> Column:
        """How far the year's weighed aggregate exceeds the rest of its mix."""
        if not self.records.reconciles:
            return 1
        both = Frame({"stone": rows["stone"], "rest": rest}).where((rows["stone"] > 0) & (rest > 0), 0)
        year = both.groupby(rows["year"]).transform("sum")
        times = (year["stone"] / year["rest"]).clip(upper=1 + self.records.project.quality.block_pct / 100)
        return times.where(year["stone"] - year["rest"] > rounding_of(year["rest"]), 1)

    def _binder(self, rows: Frame, item: str) -> Column:
        """As metered; else the dose that a stock count leaves for the rows that are blank."""
        metered, counts = rows[item].where(rows[item] > 0), self.records.counts
        dose = np.full(len(rows), np.nan)
        for count in counts[(counts["plant"] == self.name) & (counts["item"] == item)].to_dict("records"):
            blank = metered.isna() & rows["day"].between(count["start"], count["end"])
            left_t = (
                count["used"]
                - self.production.loc[self.production["day"].between(count["start"], count["end"]), item].sum()
            )
            tonnes = rows.loc[blank, "produced"].sum()
            if tonnes > 0 and round(left_t, 9) > 0:
                highest = (rows["seam"] / rows["produced"].where(rows["produced"] > 0)).max()
                floor = (self.former_bitumen if item == "bitumen" else highest) if count["purchases"] else 0
                dose = np.fmax(dose, np.where(blank, np.fmax(left_t / tonnes, floor), np.nan))
        return metered.fillna(rows["produced"] * dose)

    def price(
        self, rows: Frame, name: str, unit: str, bridge: tuple[float, str] | None = None, gases: Iterable[str] = GASES
    ) -> Column:
        printed = self.prices.printed("seam/factors", name)
        return self.prices.each(
            rows, lambda plant, day: self.prices.kg_co2e(name, printed, plant, day, unit, bridge, gases)
        )

    def fuel_price(self, rows: Frame, fuel: str, unit: str, stages: tuple[str, ...] = ("", ".upstream")) -> Column:
        """Burning it (B11, P15) and producing it (B14, P17)."""
        heat = (self.given["gas_heat_value"], "kJ/m3") if fuel == "natural_gas" else self.prices.heat_value(fuel)
        return sum(np.nan_to_num(self.price(rows, f"fuel.{fuel}{stage}", unit, heat)) for stage in stages)
