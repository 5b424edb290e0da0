"""Bills and tank counts, spread over their days."""

import numpy as np
import pandas as pd

from assets.methods.recalculation.frames import Frame, dated, is_among
from assets.methods.recalculation.records import Records
from schemas.vocabulary import FUELS

_METER = ["plant", "meter", "energy"]


def daily_energy(records: Records, plants: list[str] | None, energies: tuple[str, ...]) -> Frame:
    """One row for each day of each bill or tank count of these energies; at these plants, or at any."""
    bills = records.table("bills")
    bills = bills[bills["energy"].isin(energies)]
    periods = bills[bills["start"] < bills["end"]]
    # Where a bill starts on the day that another ends, all of that meter's bills stop the day before their end date.
    sharing = periods[is_among(periods.assign(start=periods["end"]), periods, [*_METER, "start"])]
    is_delivery = bills["start"] == bills["end"]
    bills = bills.assign(end=bills["end"] - (is_among(bills, sharing, _METER) & ~is_delivery))

    counts = records.counts.rename(columns={"item": "energy", "used": "quantity"})
    tanks = counts[counts["energy"].isin(set(energies) & set(FUELS)) & counts["quantity"].notna()]
    met = bills[is_delivery].reset_index().merge(tanks, on=["plant", "energy"], suffixes=("", "_counted"))
    counted = met.loc[met["start"].between(met["start_counted"], met["end_counted"]), "index"]

    columns = ["plant", "energy", "unit", "start", "end", "quantity"]
    spans = pd.concat([bills.drop(index=counted.unique())[columns], tanks[columns]], ignore_index=True)
    spans = spans[(spans["start"] <= spans["end"]) & (plants is None or spans["plant"].isin(plants))]
    lengths = (spans["end"] - spans["start"] + 1).to_numpy(dtype="int64")
    days = spans.assign(quantity=spans["quantity"] / lengths).loc[spans.index.repeat(lengths)].reset_index(drop=True)
    offsets = np.arange(len(days)) - np.repeat(lengths.cumsum() - lengths, lengths)
    return dated(days.assign(day=days["start"] + offsets), records.period)
