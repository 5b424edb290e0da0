"""The example's made-up paper, as PDFs with text, which need no OCR."""

import json
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from pavetrace.example.cold_plant import PLANT
from pavetrace.example.paperwork import YEAR, Paperwork, Row

Page = dict[str, Any]
_LAYOUT = Path(__file__).parent / "papers.typ"


def page(issuer: str, title: str, cells: Mapping[str, object]) -> Page:
    return {"issuer": issuer, "title": title, "cells": [[label, str(value)] for label, value in cells.items() if value]}


def to_pdf(pages: Iterable[Page]) -> bytes:
    import typst

    return typst.compile(str(_LAYOUT), sys_inputs={"pages": json.dumps(list(pages))}, ignore_system_fonts=True)


def write_bills(paperwork: Paperwork, inbox: Path) -> None:
    """One is on record already, and so is evidence. One is new, and falls after the crediting period."""
    bills = paperwork.rows(PLANT, "utility_bills")
    january = {"start": date(YEAR + 1, 1, 1), "end": date(YEAR + 1, 1, 14), "quantity": 1340}
    for bill in (bills[3], bills[-1] | january | {"invoice": f"{bills[-1]['meter']}-{january['end']:%y%m%d}"}):
        (inbox / PLANT / f"{bill['end']:%Y-%m}-electricity-bill.pdf").write_bytes(to_pdf([_bill(bill)]))


def _bill(bill: Row) -> Page:
    cells = {
        "Service address": f"Example Paving, {PLANT} plant",
        "Invoice number": bill["invoice"],
        "Meter number": bill["meter"],
        "Billing period": f"{bill['start']:%b %d, %Y} to {bill['end']:%b %d, %Y}",
        "Electricity used": f"{bill['quantity']:,} kWh",
        "Amount due": f"${bill['quantity'] * 0.125:,.2f}",
    }
    return page("Example Power and Light", "Electricity bill", cells)
