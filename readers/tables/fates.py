"""What became of a load. A voided ticket never happened; a rejected or returned load was made and hauled."""

import re

import numpy as np

from readers.cells.column import Mask
from readers.tables.draft import Draft


def settle_negative_tickets(draft: Draft) -> None:
    """A negative ticket reverses its twin, or else is a return."""
    net = draft.value("net")
    live = draft.kept & (draft.value("void") != 1)
    negative = live & (net < 0) & _net_is_given(draft)
    if not negative.any() or negative.sum() > max(1, (live & (net > 0)).sum()):  # a sign for the direction, perhaps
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
        if twin is not None:
            same.remove(twin)
            draft.values["void"][twin] = 1.0
            spent[at], spent[twin] = True, bool(same)  # a ticket issued again under its number stands alone
    draft.leave_out(spent, "a negative ticket reverses its twin")
    returned = negative & ~spent
    for name in ("net", "trips"):
        draft.values[name] = np.where(returned, np.abs(draft.value(name)), draft.value(name))
    for name in ("gross", "tare"):
        draft.values[name] = np.where(returned, np.nan, draft.value(name))
    mark_returned(draft, returned)


def mark_returned(draft: Draft, where: Mask) -> None:
    """A return often has its load's number, and must not be taken for a correction of that load."""
    tickets = draft.word("ticket")
    draft.words["ticket"] = tickets.put(where & tickets.filled, tickets.replace("^(.+)$", r"\1 returned"))
    draft.words["disposition"] = draft.word("disposition").put(where, "returned")


def _net_is_given(draft: Draft) -> Mask:
    """Gross less tare is negative where the two were swapped, and that is no return."""
    return draft.amounts["net"][0].values < 0 if "net" in draft.amounts else ~draft.every
