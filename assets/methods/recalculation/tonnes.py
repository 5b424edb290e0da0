"""Tonnes produced, set against their materials and their tickets."""

import pandas as pd

from assets.methods.recalculation.frames import Column, Frame, rounding_of
from assets.methods.recalculation.records import Records


def share_borne_out(records: Records, months: Frame) -> Column:
    """For each unit's month, the share of its `credited` tonnes that keeps a baseline.

    `weighed` of them have their `materials` weighed. Tickets should show `due`; they show `hauled`, of which
    `unused` was not laid.
    """
    if not records.reconciles:
        return pd.Series(1.0, index=months.index)
    months = months.assign(year=months["month"] // 12)
    of_unit = months.groupby("unit")[["materials", "weighed"]].transform("sum")
    of_year = months.groupby(["plant", "year"])[["materials", "weighed"]].transform("sum")
    usual = (of_unit["materials"] / of_unit["weighed"]).fillna(
        (of_year["materials"] / of_year["weighed"]).where(months["plant"] != "")
    )
    usual = usual.fillna(1).clip(1 - records.project.quality.block_pct / 100, 1)
    by_materials = months["credited"] - months["materials"] - (months["credited"] - months["weighed"]) * usual
    by_tickets = months["due"] - months["hauled"]

    def unit_sum(amounts: Column) -> Column:
        return amounts.groupby(months["unit"]).transform("sum")

    tickets_cut_more = (unit_sum(months["hauled"]) > 0) & ((unit_sum(by_tickets) - unit_sum(by_materials)).round(9) > 0)
    gaps = by_tickets.where(tickets_cut_more, by_materials)
    cut = gaps.clip(lower=0) * unit_sum(gaps) / unit_sum(gaps.clip(lower=0))
    cut = cut.where(unit_sum(gaps) > rounding_of(unit_sum(months["credited"])), 0)
    return (1 - (cut + months["unused"]) / months["credited"]).clip(lower=0).fillna(1)
