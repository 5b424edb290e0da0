"""A total is checked, never counted."""

import numpy as np

from readers.cells.column import Floats, Mask
from readers.cells.numbers import figures
from readers.tables.draft import Amount, Draft
from readers.tables.headers import own_unit
from readers.tables.wording import quoted, rows_named
from schemas.fields import BY_ITEM
from schemas.spellings.edition import revised


def _summable(draft: Draft) -> list[Amount]:
    return [
        amount
        for name, amounts in draft.amounts.items()
        for amount in amounts
        if (draft.fields[name].unit in ("t", BY_ITEM) or own_unit(draft.fields[name]) == "h")
        and name not in ("gross", "tare", "opening", "closing", "reading", "start_hours", "end_hours")
        and amount.source.index is not None
        and amount.source.meaning.unit != "pct"
    ]


def check_totals(draft: Draft) -> None:
    _drop_unlabelled_total(draft)
    totals = draft.section.totals
    if totals is None:
        return
    draft.notes.append(f"Totals are checked and not counted: {rows_named(totals.rows)}.")
    places = np.searchsorted(draft.rows, totals.rows)
    for amount in _summable(draft):
        cells = totals.columns[amount.source.index or 0]
        stated, _ = figures(cells).read(amount.mark)
        if (amount.unreadable | draft.ragged).any():  # the sum is unknown, and the cause is already reported
            continue
        # A report may or may not count its voids and its freight lines.
        live = draft.value("void") != 1
        counted = [draft.every, live, draft.kept, live & draft.kept]
        counted += [rows & ~draft.word("disposition").filled for rows in counted[1::2]]
        running = [np.append(0, np.cumsum(np.where(rows, np.nan_to_num(amount.values), 0))) for rows in counted]
        bounds = np.unique([0, *places, len(draft.rows)])
        for at in np.flatnonzero(~np.isnan(stated)):
            others = bounds[bounds != places[at]] if len(bounds) > 1 and stated[at] else bounds
            sums = np.concatenate([np.abs(each[places[at]] - each[others]) for each in running] + [[running[0][-1]]])
            if _among(abs(stated[at]), sums) or _among(stated[at], _group_sums(draft, amount, counted)):
                continue
            since = max(bounds[bounds < places[at]], default=0)
            found = running[0][places[at]] - running[0][since] if at < len(places) - 1 else running[0][-1]
            message = (
                f"The total on row {totals.rows[at]} says {cells[int(at)]} for {quoted(amount.source.header)}, but the "
                f"rows add up to {found:,.2f}. Rows may be missing or changed: export it again, or mend the total."
            )
            draft.fault("total_differs", draft.every, None, message, waivable=True, row=int(totals.rows[at]))
            break


def _among(stated: float, sums: Floats) -> bool:
    """To within the total's own rounding, and that of its rows."""
    decimals = len(f"{stated:.6f}".rstrip("0").partition(".")[2])
    return bool((np.abs(sums - stated) <= 0.5 * 10.0**-decimals + 1e-4 * abs(stated)).any())


def _group_sums(draft: Draft, amount: Amount, counted: list[Mask]) -> Floats:
    """For a summary at the foot, with a total for each product, job or meter."""
    spread = ("start", "day", "date", "time", "equipment_id") if revised() else ()  # as a wide table's totals are
    columns = [
        draft.words[name]
        for name in (draft.kind.item, "job", "meter", "supplier", "unit", *spread)
        if name in draft.words
    ]
    values = np.nan_to_num(amount.values)
    return np.concatenate([[], *(np.bincount(column.codes, values * rows) for column in columns for rows in counted)])


def _drop_unlabelled_total(draft: Draft) -> None:
    """A last row of nothing but numbers, which are the sums of their columns."""
    layout, body = draft.section.layout, draft.section.body
    if len(body) < 2 or any(body.columns[at].filled[-1] for at in layout.columns_of("date", "text", "choice")):
        return
    amounts = [amount for amount in _summable(draft) if not np.isnan(amount.values[-1])]
    live = (draft.value("void") != 1)[:-1]
    if amounts and all(
        _among(each.values[-1], np.array([np.nansum(each.values[:-1]), np.nansum(each.values[:-1][live])]))
        for each in amounts
    ):
        draft.leave_out(draft.rows == draft.rows[-1], "a total, which agrees with the rows above it")
