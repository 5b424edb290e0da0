"""Records with no job go to the production of their month, or of the next month that has any."""

import pandas as pd

from assets.methods.recalculation.frames import Frame
from schemas.vocabulary import MATERIALS

_KEYS = ["plant", "pool", "month"]


def haul_claims(production: Frame, *kept: str) -> Frame:
    """A delivery is shared by use of its material, and a load of mix by tonnes of that mix."""
    columns = ["plant", "month", *kept]
    by_mix = production[columns].assign(pool="mix " + production["mix"], weight=production["produced"])
    used = (material for material in MATERIALS if production[material].any())
    return pd.concat([by_mix, *(production[columns].assign(pool=name, weight=production[name]) for name in used)])


def haul_pools(loads: Frame) -> Frame:
    return loads.assign(pool=loads["material"].mask(loads["is_mix"], "mix " + loads["material"]))


def valid(claims: Frame) -> Frame:
    return claims[(claims["weight"] > 0) & (claims["plant"] != "") & claims["month"].notna()]


def shared_out(rows: Frame, claims: Frame, taker: str) -> Frame:
    """Each row once for each `taker` that claims it, with its `share`. A row that none claims has NaN for both."""
    if rows.empty:  # pandas cannot join two frames that are both empty on text
        return rows.assign(share=1.0, **{taker: ""})
    weights = valid(claims).groupby([*_KEYS, taker], as_index=False)[["weight"]].sum()
    shares = weights.assign(share=weights["weight"] / weights.groupby(_KEYS)["weight"].transform("sum"))
    shares = shares.rename(columns={"month": "to_month"}).astype({"plant": str, "pool": str})
    months = shares[["plant", "pool", "to_month"]].drop_duplicates().sort_values("to_month")
    ordered = rows.dropna(subset="month").sort_values("month").astype({"plant": str, "pool": str})
    routed = pd.merge_asof(ordered, months, left_on="month", right_on="to_month", by=_KEYS[:2], direction="forward")
    return routed.merge(shares.drop(columns="weight"), on=["plant", "pool", "to_month"], how="left")
