"""What became of a load. A voided ticket never happened; a rejected or returned load was made and hauled."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells.column import Mask
from readers.tables.draft import Draft
from schemas.reading import ReadTable

# A return often has its load's number, and must not be taken for a correction of that load.
_RETURN = " returned"


def settle_negative_tickets(draft: Draft) -> None:
    """A negative ticket reverses its twin, or else is a return."""
    net = draft.value("net")
    live = draft.kept & (draft.value("void") != 1)
    negative = draft.kept & (net < 0) & _net_is_given(draft)  # one marked void may void its twin
    if not negative.any() or (negative & live).sum() > max(
        1, (live & (net > 0)).sum()
    ):  # a sign for the direction, perhaps
        return
    number = draft.word("ticket").map(lambda text: re.sub(r"^\D+|\D+$", "", text) or text)
    loads: dict[tuple[str, str], list[int]] = {}
    wanted = {number[at] for at in np.flatnonzero(negative).tolist()} - {""}
    for at in np.flatnonzero(live & (net > 0) & number.test(wanted.__contains__)).tolist():
        loads.setdefault((number[at], draft.word("material")[at]), []).append(at)
    spent = ~draft.every
    for at in np.flatnonzero(negative).tolist():
        same = loads.get((number[at], draft.word("material")[at]), [])
        twin = next((other for other in same if abs(net[other] + net[at]) < 1e-6), None)
        # Where the twin is marked void too, a live ticket of its number is the load issued again.
        if twin is not None and (live[at] or not (~live & (net == -net[at]) & number.test(number[at].__eq__)).any()):
            same.remove(twin)
            draft.values["void"][twin] = 1.0
            spent[at], spent[twin] = True, bool(same)  # a ticket issued again under its number stands alone
    draft.leave_out(spent, "a negative ticket reverses its twin")
    returned = negative & live & ~spent
    for name in ("net", "trips"):
        draft.values[name] = np.where(returned, np.abs(draft.value(name)), draft.value(name))
    for name in ("gross", "tare"):
        draft.values[name] = np.where(returned, np.nan, draft.value(name))
    tickets = draft.word("ticket")
    draft.words["ticket"] = tickets.put(returned, tickets.replace("^(.+)$", rf"\1{_RETURN}"))
    draft.words["disposition"] = draft.word("disposition").put(returned, "returned")


def add_waste(draft: Draft, table: ReadTable) -> None:
    """The part of a load that was wasted is a return: a second record of the load's row."""
    if "laid" in draft.values:
        draft.values["waste"] = np.maximum(np.round(draft.value("net") - draft.values["laid"], 6), 0)
    if "waste" not in draft.values or table.records is None:
        return
    laid = (draft.value("void") != 1) & ~draft.word("disposition").filled
    waste = np.where(laid, np.abs(draft.values["waste"]), 0)[draft.kept]
    at = np.flatnonzero(waste > 0)
    returns = table.records.take(at)
    for name, cells in {
        "ticket": pc.binary_join_element_wise(returns["ticket"], _RETURN, ""),
        "net_t": pa.array(waste[at]),
        "disposition": pa.repeat("returned", len(at)),
        **dict.fromkeys(("gross_t", "tare_t"), pa.nulls(len(at), pa.float64())),
    }.items():
        returns = returns.set_column(returns.schema.get_field_index(name), name, cells)
    copies = {load: copy for copy, load in enumerate(at.tolist(), len(table.records))}
    table.records = pa.concat_tables([table.records, returns])
    table.problems = [
        replace(each, positions=(*each.positions, *(copies[load] for load in each.positions if load in copies)))
        for each in table.problems
    ]


def _net_is_given(draft: Draft) -> Mask:
    """Gross less tare is negative where the two were swapped, and that is no return."""
    return draft.amounts["net"][0].values < 0 if "net" in draft.amounts else ~draft.every
