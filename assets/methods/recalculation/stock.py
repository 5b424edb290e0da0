"""Binder, cement, lime and SEAM: what was delivered, set against what the mix used and the counts found."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from assets.methods.recalculation.frames import Column, Frame, dated, looked_up, rounding_of
from assets.methods.recalculation.records import STOCKED, Records
from assets.methods.registry import MIXES

_PLACE_MONTH = ["place", "month"]


def surpluses(records: Records, method: str) -> Iterator[tuple[str, Frame, Column]]:
    """A material, rows of a method's production, and the tonnes of surplus that each of them bears."""
    if not records.reconciles:
        return
    made, loads = records.production.dropna(subset="day"), records.loads.dropna(subset=["day", "moved"])
    process = records.jobs["process"].reindex(made["job"], fill_value="").to_numpy()
    is_cold = made["method"].notna() & (made["method"] != "") & ~made["is_hot"] & (made["job"] != "")
    in_place = set(made.loc[is_cold & (process != "ccpr") & ((process != "") | (made["plant"] == "")), "job"])
    stocks = []
    for material in STOCKED:
        arrived = loads[loads["material"] == material]
        counts = records.counts[records.counts["item"] == material]
        if arrived.empty and counts.empty:
            continue
        on_site = arrived["job"].isin(in_place)
        arrived = arrived.assign(place=np.where(on_site, "job " + arrived["job"], "plant " + arrived["plant"]))
        arrived = arrived[np.where(on_site, material != "seam", arrived["leg"] == "to_plant")]
        counts = counts[(counts["start"] <= counts["end"]) & counts["used"].notna()]
        counts = counts.assign(place="plant " + counts["plant"])
        draws = _draws(made, material, in_place, set(arrived["place"]))
        draws = draws.assign(material=material, is_taker=draws["is_credited"] & (draws["method"] == method))
        stocked = {*arrived["place"].unique(), *counts["place"]} - {"plant "}
        places = stocked & set(draws.loc[draws["is_taker"], "place"])
        if places:  # from here on, a place is one material's stock there
            kept = (rows[rows["place"].isin(places)] for rows in (draws, arrived, counts))
            stocks.append([rows.assign(place=f"{material} at " + rows["place"].astype(str)) for rows in kept])
    if stocks:
        draws, arrived, counts = (pd.concat(frames, ignore_index=True) for frames in zip(*stocks, strict=True))
        borne_t = _borne(draws, _month_ends(records, draws, arrived, counts))
        for name, takers in draws[draws["is_taker"]].groupby("material"):
            yield str(name), takers, borne_t[takers.index]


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


def _days(records: Records, draws: Frame, arrived: Frame, counts: Frame) -> Frame:
    """What each place took in, used and counted on each day, from when its deliveries are on record."""
    hot = draws[draws["takes_usual_dose"]]
    dosed = hot[hot["mass"].notna()].groupby("place")[["mass", "produced"]].sum().query("produced > 0")
    usual = draws["produced"] * (dosed["mass"] / dosed["produced"]).reindex(draws["place"]).to_numpy()
    moves = [
        arrived[["place", "day"]].assign(delivered=arrived["moved"]),
        counts[["place"]].assign(
            day=counts["end"],
            delivered=(counts["received"] - counts["ticketed"]).clip(lower=0),
            counted=counts["closing"],
        ),
        counts[["place"]].assign(day=counts["start"] - 1, counted=counts["opening"]).dropna(),
        draws[["place", "day", "is_credited"]].assign(
            used=draws["mass"].fillna(usual.where(draws["takes_usual_dose"])),
            credited=draws["mass"].where(draws["is_credited"]),
            is_made=1,
        ),
    ]
    dosed_counts = counts[counts["place"].isin(draws.loc[draws["is_dosed"], "place"])]
    for place, start, end, used_t in dosed_counts[["place", "start", "end", "used"]].to_numpy():
        if (meanwhile := draws[(draws["place"] == place) & draws["day"].between(start, end)])["is_dosed"].any():
            dosed_t = max(used_t - meanwhile["mass"].sum(), 0)
            moves.append(Frame({"place": place, "day": [end], "used": dosed_t, "credited": dosed_t}))
    by_day = pd.concat(moves).set_index("place").astype(float).groupby(["place", "day"])
    days = dated(by_day.sum().assign(counted=by_day["counted"].min()).reset_index(), records.period)
    # At some places, nothing says how much bitumen the hot mix took.
    days = days[~days["place"].isin(set(hot["place"]) - set(dosed.index))]

    starts = pd.concat([arrived[["place", "day"]], counts[["place"]].assign(day=counts["start"])])
    first = dated(starts.groupby("place").min(), records.period)
    in_first_year = (days["is_credited"] > 0) & (days["year"] == looked_up(days["place"], first, "year"))
    first_credited = days["month"].where(in_first_year).groupby(days["place"]).transform("min")
    begins = np.fmin(looked_up(days["place"], first, "month"), first_credited)
    return days[days["counted"].notna() | (days["month"] >= begins)]


def _month_ends(records: Records, draws: Frame, arrived: Frame, counts: Frame) -> Frame:
    """For each place's months of credited mix: the surplus that is newly `charged`, and whether it goes `by_use`."""
    days = _days(records, draws, arrived, counts)
    by_place = days.groupby("place")
    left = (days["delivered"] - days["used"]).groupby(days["place"]).cumsum()
    opening = (days["counted"] - left).groupby(days["place"]).transform("first").fillna(0).clip(lower=0)
    surplus = (opening + left - by_place["counted"].ffill().fillna(0)).clip(lower=0)
    days = days.assign(surplus=surplus, used=by_place["used"].cumsum(), credited=by_place["credited"].cumsum())
    months = days.groupby(_PLACE_MONTH).agg(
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
    lasting = borne.iloc[::-1].groupby("place").cummin().iloc[::-1][months["is_credited"] > 0]
    return Frame({"charged": lasting - lasting.groupby("place").shift(fill_value=0), "by_use": by_use}).dropna()


def _borne(draws: Frame, months: Frame) -> Column:
    rows = draws[draws["is_credited"]]
    month = months.reindex(pd.MultiIndex.from_frame(rows[_PLACE_MONTH])).set_axis(rows.index)
    by_use = (month["by_use"] == 1) & (rows.groupby(_PLACE_MONTH)["mass"].transform("count") > 0)
    weight = rows["mass"].fillna(0).where(by_use, rows["produced"])
    return month["charged"] * weight / weight.groupby([rows["place"], rows["month"]]).transform("sum")
