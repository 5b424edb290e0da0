"""The records that count, as frames. Tickets arrive as plain sums by month and route, however many they are."""

from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from assets.methods.recalculation.frames import Frame, dated, day_of
from ledger.database import Database
from schemas.editions import FIRST_EDITION
from schemas.project import Project
from schemas.vocabulary import AGGREGATES, MATERIALS

READS = (
    "mixes jobs production manifests utility_bills stock_counts equipment_logs hour_meters stack_tests meter_readings"
)
STOCKED = ("bitumen", "emulsion", "cement", "lime", "seam")
_STONE = (*AGGREGATES, "rap", "ras")
_DAY = "date - date '1970-01-01' as day"
_SPAN = """start - date '1970-01-01' as start, "end" - date '1970-01-01' as "end" """
_MASSES = ", ".join(f"sum({material}_t) as {material}" for material in (*MATERIALS, "ras"))
_GIVEN = ", ".join(f"{material}_t > 0" for material in STOCKED)
# Other days stand for their month. A day matters outside the crediting period, in a month in which a date of the
# project file falls, and where a plant counts its stock, which it may do on any day.
_TELLING_DAY = """
    case when date between $start and $end and not list_contains($edges::date[], month_of(date))
        and not list_contains($daily_plants::varchar[], coalesce(plant, ''))
    then month_of(date) else date end - date '1970-01-01' as day
"""
# The equations of a mix that is dosed from stock are not linear in a row's cells, so those rows stay apart.
_PRODUCTION = f"""
    select {_TELLING_DAY}, plant, job, mix, estimated, produced_t > 0 as has_tonnes,
        case when mix in (select mix from mixes where len(stock_dosed) > 0) then record_id end,
        {_GIVEN}, list_sum([{", ".join(f"{name}_t" for name in _STONE)}]) > 0,
        sum(produced_t) as produced, {_MASSES}, max(mix_temp_c) as mix_temp_c, sum(length_mi) as length_mi
    from production group by all
"""
_LOADS = f"""
    select {_TELLING_DAY}, plant, job, leg, material, distance_basis as basis, disposition, sum(net_t) as net_t,
        sum(trips * distance_mi) as miles, sum(trips * distance_mi * litres_per_100km) as miles_by_fuel_use
    from manifests group by all
"""
_QUERIES = {
    "jobs": "from jobs",
    "mixes": "select mix, method, is_hot from mixes",
    "daily_plants": "select distinct plant from stock_counts",
    "readings": f"select plant, lower(meter) as meter, energy, unit, reading, multiplier, record_id, {_DAY} "
    "from meter_readings",
    "bills": f"select plant, lower(meter) as meter, energy, {_SPAN}, quantity, unit from utility_bills",
    "counts": f"select plant, item, {_SPAN}, opening, received, closing, unit from stock_counts",
    "logs": f"select * exclude (date), lower(equipment_id) as machine, {_DAY} from equipment_logs",
    "counters": f"select * exclude (date), lower(equipment_id) as machine, {_DAY} from hour_meters",
    "tests": f"select * exclude (date), {_DAY} from stack_tests",
}


class Records:
    def __init__(self, db: Database, project: Project, edition: int) -> None:
        self._db = db
        self.project = project
        self.reconciles = edition > FIRST_EDITION  # whether the less generous of two records counts
        start, end = project.crediting_start, project.crediting_end
        self.period = (day_of(start) if start else -(10**7), day_of(end) if end else 10**7)

    def table(self, name: str) -> Frame:
        return self._read(_QUERIES[name])

    @cached_property
    def jobs(self) -> Frame:
        return self.table("jobs").set_index("job")

    @cached_property
    def production(self) -> Frame:
        rows = self._read(_PRODUCTION, self._telling_days)
        return rows.assign(
            method=rows["mix"].map(self._mixes["method"]),
            is_hot=rows["mix"].isin(self._mixes.index[self._mixes["is_hot"] == 1]),
            stone=rows[list(_STONE)].sum(axis=1),
        )

    @cached_property
    def loads(self) -> Frame:
        rows = self._read(_LOADS, self._telling_days)
        from_plant = (rows["leg"] == "to_site") & (rows["plant"] != "")
        is_mix = rows["material"].isin(self._mixes.index) & (from_plant | ~rows["material"].isin(MATERIALS))
        unused = rows["net_t"].where(rows["disposition"] != "", 0)
        sent = rows["net_t"].mask(rows["disposition"] == "returned", 0 * rows["net_t"])
        # Mix that was refused still left the plant; a material that was refused is not in stock.
        return rows.assign(is_mix=is_mix, unused=unused, moved=sent.where(is_mix, sent - unused.fillna(0)))

    @cached_property
    def counts(self) -> Frame:
        """Stock counts, with what each says was used."""
        rows = self.table("counts")
        rows = rows.assign(ticketed=self._ticketed(rows))
        if self.reconciles:
            rows["received"] = rows["received"].fillna(rows["ticketed"])
        purchases = rows["opening"].isna() & rows["closing"].isna()
        used = rows["received"].where(purchases, (rows["opening"] + rows["received"] - rows["closing"]).round(9))
        return rows.assign(purchases=purchases, used=used.where(used >= 0))

    def _ticketed(self, counts: Frame) -> list[float]:
        if counts.empty:
            return []
        loads, bills = self.loads.query("leg == 'to_plant'"), self.table("bills").query("start == end")
        loads = loads.assign(energy=loads["material"], start=loads["day"], quantity=loads["moved"], unit="t")
        arrivals = dict(iter(pd.concat([loads, bills]).groupby(["plant", "energy", "unit"])))
        return [
            rows.loc[rows["start"].between(count["start"], count["end"]), "quantity"].sum()
            for count in counts.to_dict("records")
            for rows in [arrivals.get((count["plant"], count["item"], count["unit"]), bills[:0])]
        ]

    @cached_property
    def _telling_days(self) -> dict[str, object]:
        project = self.project
        start, end = project.crediting_start or date.min, project.crediting_end or date.max
        validity = (day for factor in project.factors for day in (factor.valid_from, factor.valid_to) if day)
        edges = [day.replace(day=1) for day in (start, end, *validity)]
        daily_plants = list(self.table("daily_plants")["plant"])
        return {"start": start, "end": end, "edges": edges, "daily_plants": daily_plants}

    @cached_property
    def _mixes(self) -> Frame:
        return self.table("mixes").set_index("mix")

    def _read(self, query: str, parameters: object = None) -> Frame:
        """Text has "" for a blank, and all else is a float with NaN."""
        table = self._db.sql(query, params=parameters).to_arrow_table()
        columns = {
            name: column.fill_null("").to_pandas()
            if column.type == "string"
            else np.asarray(column.cast("double", safe=False))
            for name, column in zip(table.column_names, table.columns, strict=True)
        }
        rows = Frame(columns)
        return dated(rows, self.period) if "day" in rows else rows
