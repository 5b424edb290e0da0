"""The records that count, as frames. Tickets arrive as plain sums by month and route, however many they are."""

from datetime import date
from functools import cached_property

import numpy as np

from assets.methods.recalculation.frames import Frame, dated, day_of
from ledger.database import Database
from schemas.project import Project
from schemas.vocabulary import AGGREGATES, MATERIALS

READS = "mixes jobs production manifests utility_bills stock_counts equipment_logs hour_meters stack_tests"
_DAY = "date - date '1970-01-01' as day"
_SPAN = """start - date '1970-01-01' as start, "end" - date '1970-01-01' as "end" """
_MASSES = ", ".join(f"sum({material}_t) as {material}" for material in MATERIALS)
# Other days stand for their month. A day matters outside the crediting period, in a month in which a date of the
# project file falls, and where a mix may be dosed from stock counts, which run from any day to any day.
_TELLING_DAY = """
    case when date between $start and $end and not list_contains($edges::date[], month_of(date))
        and not list_contains($daily_plants::varchar[], coalesce(plant, ''))
    then month_of(date) else date end - date '1970-01-01' as day
"""
# The equations of a mix that is dosed from stock are not linear in a row's cells, so those rows stay apart.
_PRODUCTION = f"""
    select {_TELLING_DAY}, plant, job, mix, estimated, produced_t > 0 as has_tonnes,
        case when mix in (select mix from mixes where len(stock_dosed) > 0) then record_id end,
        sum(produced_t) as produced, {_MASSES}, max(mix_temp_c) as mix_temp_c, sum(length_mi) as length_mi
    from production group by all
"""
_LOADS = f"""
    select {_TELLING_DAY}, plant, job, leg, material, distance_basis as basis, sum(net_t) as net_t,
        sum(trips * distance_mi) as miles, sum(trips * distance_mi * litres_per_100km) as miles_by_fuel_use
    from manifests group by all
"""
_QUERIES = {
    "jobs": "from jobs",
    "mixes": "select mix, method, is_hot from mixes",
    "daily_plants": "select distinct plant from production join mixes using (mix) where len(stock_dosed) > 0",
    "bills": f"select plant, lower(meter) as meter, energy, {_SPAN}, quantity, unit from utility_bills",
    "counts": f"select plant, item, {_SPAN}, opening, received, closing, unit from stock_counts",
    "logs": f"select * exclude (date), lower(equipment_id) as machine, {_DAY} from equipment_logs",
    "counters": f"select * exclude (date), lower(equipment_id) as machine, {_DAY} from hour_meters",
    "tests": f"select * exclude (date), {_DAY} from stack_tests",
}


class Records:
    def __init__(self, db: Database, project: Project) -> None:
        self._db = db
        self.project = project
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
            stone=rows[[*AGGREGATES, "rap"]].sum(axis=1),
        )

    @cached_property
    def loads(self) -> Frame:
        rows = self._read(_LOADS, self._telling_days)
        from_plant = (rows["leg"] == "to_site") & (rows["plant"] != "")
        is_mix = rows["material"].isin(self._mixes.index) & (from_plant | ~rows["material"].isin(MATERIALS))
        return rows.assign(is_mix=is_mix)

    @cached_property
    def counts(self) -> Frame:
        """Stock counts, with what each says was used."""
        rows = self.table("counts")
        purchases = rows["opening"].isna() & rows["closing"].isna()
        used = rows["received"].where(purchases, (rows["opening"] + rows["received"] - rows["closing"]).round(9))
        return rows.assign(purchases=purchases, used=used.where(used >= 0))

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
