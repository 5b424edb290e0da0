"""Small helpers for the frames. A day is a count from 1970, a month is year x 12 + 0 to 11, and blank text is ""."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

Frame = pd.DataFrame
Column = Any  # a Series or an array, with one value for each row of a frame
Emissions = Iterator[tuple[str, Frame, Column]]  # a side, rows with a month, and each row's kg CO2e

_EPOCH = date(1970, 1, 1)


def day_of(day: date) -> int:
    return (day - _EPOCH).days


def dated(rows: Frame, period: tuple[int, int]) -> Frame:
    """Add each row's month and year, and whether its day is in the crediting period."""
    day = rows["day"].to_numpy(dtype=float)
    months = np.nan_to_num(day).astype("int64").astype("datetime64[D]").astype("datetime64[M]").astype("int64")
    month = np.where(np.isnan(day), np.nan, months + _EPOCH.year * 12)
    return rows.assign(day=day, month=month, year=month // 12, in_period=(day >= period[0]) & (day <= period[1]))


def for_each(rows: Frame, keys: list[str], value_of: Callable[..., float]) -> Column:
    """Call `value_of` once for each distinct combination of `keys`, and give every row its value."""
    if rows.empty:
        return np.zeros(0)
    groups = rows.groupby(keys, dropna=False, sort=False).ngroup().to_numpy()
    _, firsts = np.unique(groups, return_index=True)
    values = [value_of(*key) for key in rows[keys].iloc[firsts].itertuples(index=False)]
    return np.array(values, dtype=float)[groups]


def looked_up(keys: Column, table: Frame, column: str) -> Column:
    """The value in `table`'s row for each key, where its index has one."""
    return table[column].reindex(keys).to_numpy()


def is_among(rows: Frame, others: Frame, keys: list[str]) -> Column:
    return rows[keys].merge(others[keys].drop_duplicates(), how="left", indicator=True)["_merge"].eq("both").to_numpy()


def rounding_of(amount: Column) -> Column:
    """Two records that differ by less than this agree."""
    return amount / 1000 + 1e-9
