"""Bills and tank counts, spread over their days, and set against the plant's own readings."""

import numpy as np
import pandas as pd

from assets.methods.recalculation.frames import Column, Frame, dated, for_each, is_among, rounding_of
from assets.methods.recalculation.prices import Prices
from assets.methods.recalculation.records import Records
from schemas.vocabulary import FUELS, METERED

_METER = ["plant", "meter", "energy"]


def daily_energy(records: Records, prices: Prices, plants: list[str] | None, energies: tuple[str, ...]) -> Frame:
    """One row for each day of each bill or tank count of these energies; at these plants, or at any."""
    bills = records.table("bills")
    bills = bills[bills["energy"].isin(energies)]
    periods = bills[bills["start"] < bills["end"]]
    # Where a bill starts on the day that another ends, all of that meter's bills stop the day before their end date.
    sharing = periods[is_among(periods.assign(start=periods["end"]), periods, [*_METER, "start"])]
    is_delivery = bills["start"] == bills["end"]
    ends = bills["end"]
    bills = bills.assign(end=bills["end"] - (is_among(bills, sharing, _METER) & ~is_delivery))

    bills = bills.assign(**beyond_readings(records, prices, bills[~is_delivery], last_end=ends))

    counts = records.counts.rename(columns={"item": "energy", "used": "quantity"})
    tanks = counts[counts["energy"].isin(set(energies) & set(FUELS)) & counts["quantity"].notna()]
    met = bills[is_delivery].reset_index().merge(tanks, on=["plant", "energy"], suffixes=("", "_counted"))
    counted = met.loc[met["start"].between(met["start_counted"], met["end_counted"]), "index"]

    columns = ["plant", "energy", "unit", "start", "end", "quantity", "purchases"]
    bills = bills.assign(purchases=is_delivery & ~bills["energy"].isin(METERED))
    billed = bills.drop(index=counted.unique())[[*columns, "meter", "unbilled", "unread"]]
    spans = pd.concat([billed, tanks[columns]], ignore_index=True).fillna({"meter": "", "unbilled": 0, "unread": 0})
    spans = spans[(spans["start"] <= spans["end"]) & (plants is None or spans["plant"].isin(plants))]
    lengths = (spans["end"] - spans["start"] + 1).to_numpy(dtype="int64")
    days = spans.assign(quantity=spans["quantity"] / lengths).loc[spans.index.repeat(lengths)].reset_index(drop=True)
    offsets = np.arange(len(days)) - np.repeat(lengths.cumsum() - lengths, lengths)
    return dated(days.assign(day=days["start"] + offsets), records.period)


def beyond_readings(records: Records, prices: Prices, bills: Frame, last_end: Column) -> dict[str, Column]:
    """For each bill, the share by which the readings exceed it (`unbilled`), or fall short of it (`unread`)."""
    shares = {name: pd.Series(0.0, index=last_end.index) for name in ("unbilled", "unread")}
    readings = records.table("readings").dropna(subset=["reading", "day"]).sort_values(["day", "record_id"])
    if readings.empty or not records.reconciles:
        return shares
    bills = bills.assign(mj=bills["quantity"] * for_each(bills, ["energy", "unit"], prices.mj), printed_end=last_end)
    before = readings.groupby([*_METER, "unit"])[["day", "reading"]].shift()
    mj = (readings["reading"] - before["reading"]) * readings["multiplier"]
    steps = readings.assign(since=before["day"], mj=mj * for_each(readings, ["energy", "unit"], prices.mj))
    steps = dated(steps.assign(until=steps["day"], day=steps["day"] - 1), records.period).dropna(subset="mj")
    for (plant, meter, energy, _), year in steps.groupby([*_METER, "year"]):
        own = bills[(bills["plant"] == plant) & (bills["energy"] == energy)]
        own = own[(own["meter"] == meter) | (own["meter"] == "") | (meter == "")]
        reach = own.groupby("meter").agg(first=("start", "min"), last=("printed_end", "max")).to_numpy()
        is_billed = ((year[["since"]].to_numpy() + 1 >= reach[:, 0]) & (year[["day"]].to_numpy() <= reach[:, 1])).any(1)
        read = year[is_billed]
        if read.empty or read["mj"].min() < 0:
            continue
        since, until, read_mj = read["since"].min(), read["until"].max(), read["mj"].sum()
        touched = own[(own["end"] > since) & (own["start"] < until)].dropna(subset="mj")
        within = touched[(touched["start"] >= since) & (touched["end"] <= until)]
        for name, met, sign in (("unbilled", touched, 1), ("unread", within, -1)):
            billed_mj = met["mj"].sum()
            if billed_mj > 0 and sign * (read_mj - billed_mj) > rounding_of(billed_mj):
                shares[name][met.index] += sign * (read_mj - billed_mj) / billed_mj
    return shares
