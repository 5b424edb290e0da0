"""Binder, cement, lime and SEAM: what was delivered, set against what the mix used and the counts found."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from assets.methods.recalculation.frames import Column, Frame, dated, rounding_of
from assets.methods.recalculation.records import STOCKED, Records
from assets.methods.registry import MIXES


def surpluses(records: Records, method: str) -> Iterator[tuple[str, Frame, Column]]:
    """A material, rows of a method's production, and the tonnes of surplus that each of them bears."""
    if not records.reconciles:
        return
    made, loads = records.production.dropna(subset="day"), records.loads.dropna(subset=["day", "moved"])
    process = records.jobs["process"].reindex(made["job"], fill_value="").to_numpy()
    is_cold = made["method"].notna() & (made["method"] != "") & ~made["is_hot"] & (made["job"] != "")
    in_place = set(made.loc[is_cold & (process != "ccpr") & ((process != "") | (made["plant"] == "")), "job"])
    for material in STOCKED:
        arrived = loads[loads["material"] == material]
        on_site = arrived["job"].isin(in_place)
        arrived = arrived.assign(place=np.where(on_site, "job " + arrived["job"], "plant " + arrived["plant"]))
        arrived = arrived[np.where(on_site, material != "seam", arrived["leg"] == "to_plant")]
        counts = records.counts.query("item == @material and start <= end").dropna(subset="used")
        counts = counts.assign(place="plant " + counts["plant"])
        draws = _draws(made, material, in_place, set(arrived["place"]))
        for place, rows in draws.groupby("place"):
            takers = rows[rows["is_credited"] & (rows["method"] == method)]
            sources = [frame[frame["place"] == place] for frame in (arrived, counts)]
            if place != "plant " and len(takers) and any(map(len, sources)):
                yield material, takers, _borne(rows, _month_ends(records, rows, *sources))[takers.index]


def _draws(made: Frame, material: str, in_place: set[str], supplied: set[str]) -> Frame:
    def mixes_with(trait: str) -> list[str]:
        return [mix.name for mix in MIXES if material in getattr(mix, trait)]

    rows = made[made["mix"].isin([mix.name for mix in MIXES])]
    rows = rows[(rows[material] > 0) | rows["mix"].isin(mixes_with("stocked"))]
    own_stock = ~rows["is_hot"] & rows["job"].isin(in_place)
    own_stock &= (rows["plant"] == "") | ("job " + rows["job"]).isin(supplied)
    mass = rows[material].where(rows[material] > 0)
    return rows.assign(
        place=np.where(own_stock, "job " + rows["job"], "plant " + rows["plant"]),
        mass=mass,
        is_credited=rows["in_period"] & (rows["produced"] > 0) & rows["mix"].isin(mixes_with("priced")),
        is_dosed=mass.isna() & rows["mix"].isin(mixes_with("stock_dosed")),
        takes_usual_dose=(rows["method"] == "") & (material == "bitumen"),
    )


def _month_ends(records: Records, draws: Frame, arrived: Frame, counts: Frame) -> Frame:
    """For each month of credited mix: the surplus that is newly `charged`, and whether it goes `by_use`."""
    hot = draws[draws["takes_usual_dose"]]
    hot_t = hot.loc[hot["mass"].notna(), "produced"].sum()
    if len(hot) and not hot_t:  # nothing says how much bitumen the hot mix took
        return Frame(columns=["charged", "by_use"], dtype=float)
    usual = (draws["produced"] * hot["mass"].sum() / hot_t).where(draws["takes_usual_dose"]) if hot_t else 0
    moves = [
        Frame({"day": arrived["day"], "delivered": arrived["moved"]}),
        Frame({"day": counts["end"], "delivered": (counts["received"] - counts["ticketed"]).clip(lower=0)}),
        Frame({"day": counts["end"], "counted": counts["closing"]}),
        Frame({"day": counts["start"] - 1, "counted": counts["opening"]}).dropna(),
        draws[["day", "is_credited"]].assign(
            used=draws["mass"].fillna(usual), credited=draws["mass"].where(draws["is_credited"]), is_made=1
        ),
    ]
    for start, end, used_t in counts[["start", "end", "used"]].to_numpy():
        if (meanwhile := draws[draws["day"].between(start, end)])["is_dosed"].any():
            dosed_t = max(used_t - meanwhile["mass"].sum(), 0)
            moves.append(Frame({"day": [end], "used": dosed_t, "credited": dosed_t}))
    by_day = pd.concat(moves).astype(float).groupby("day")
    days = dated(by_day.sum().assign(counted=by_day["counted"].min()).reset_index(), records.period)

    first = dated(Frame({"day": [pd.concat([arrived["day"], counts["start"]]).min()]}), records.period).iloc[0]
    begins = np.fmin(
        first["month"], days.loc[(days["is_credited"] > 0) & (days["year"] == first["year"]), "month"].min()
    )
    days = days[days["counted"].notna() | (days["month"] >= begins)]
    left = (days["delivered"] - days["used"]).cumsum()
    opening = max([0, *(days["counted"] - left).dropna()[:1]])
    surplus = (opening + left - days["counted"].ffill().fillna(0)).clip(lower=0)
    days = days.assign(surplus=surplus, used=days["used"].cumsum(), credited=days["credited"].cumsum())
    months = days.groupby("month").agg(
        {
            "surplus": "last",
            "used": "max",
            "credited": "max",
            "is_credited": "sum",
            "is_made": "sum",
            "counted": "count",
        }
    )
    months = months[months["is_made"] + months["counted"] > 0]
    found = months["surplus"].round(9)
    by_use = found <= months["used"] * records.project.quality.warn_pct / 100
    borne = found.where(found > rounding_of(months["used"]), 0)
    borne = borne.mask(by_use & (borne > 0), borne * months["credited"] / months["used"])
    lasting = borne[::-1].cummin()[::-1][months["is_credited"] > 0]
    return Frame({"charged": lasting - lasting.shift(fill_value=0), "by_use": by_use}).dropna()


def _borne(draws: Frame, months: Frame) -> Column:
    rows = draws[draws["is_credited"]]
    by_use = (rows["month"].map(months["by_use"]) == 1) & (rows.groupby("month")["mass"].transform("count") > 0)
    weight = rows["mass"].fillna(0).where(by_use, rows["produced"])
    return rows["month"].map(months["charged"]) * weight / weight.groupby(rows["month"]).transform("sum")
