"""The 90% interval of a net, from the uncertainties that are stated. None is invented, and nothing is deducted.

A stated uncertainty is taken as the half-width of a 90% interval of a normal error, independent of the others.
Half-widths then add in quadrature.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import fsum, hypot
from pathlib import Path
from typing import Any

from ledger.database import Database, fetch, load_rows, read_sql
from ledger.runs import Run
from ledger.statements.serials import KG_PER_T
from ledger.statements.shape import Credit, Input, Interval
from schemas.vocabulary import MATERIALS

_INSTRUMENTS = {"position": "integer", "measures": "varchar", "plant": "varchar", "uncertainty_pct": "double"}
Exposure = dict[str, Any]


def read_exposures(db: Database, run: Run) -> list[Exposure]:
    """`db` holds the books."""
    stated = enumerate(run.results["project"].get("instruments", []))
    load_rows(db, "instruments", _INSTRUMENTS, (each | {"position": position} for position, each in stated))
    load_rows(db, "materials", {"item": "varchar"}, ({"item": item} for item in MATERIALS))
    return fetch(db, read_sql(Path(__file__).parent / "sql" / "exposures.sql"))


def interval(credits: Sequence[Credit], exposures: Sequence[Exposure]) -> Interval:
    """Of the net of some years of one method."""
    years = {(credit["method"], credit["vintage"]) for credit in credits}
    inputs = _inputs(row for row in exposures if (row["method"], row["vintage"]) in years)
    stated = [each for each in inputs if each["uncertainty_pct"] is not None]
    effects_t = [each["exposure_t"] * (each["uncertainty_pct"] or 0) / 100 for each in stated]
    # The lines are those of the run, so they include the rises that wait.
    net_t, waiting_t = fsum(each["net_t"] for each in credits), fsum(each["waiting_t"] for each in credits)
    lines_t = abs(net_t + waiting_t)
    share = hypot(*effects_t) / lines_t if stated and lines_t > 1e-6 else None
    return Interval(
        method=credits[0]["method"],
        vintages=[credit["vintage"] for credit in credits],
        net_t=net_t,
        uncertainty_pct=None if share is None else 100 * share,
        low_t=None if share is None else net_t - abs(net_t) * share,
        high_t=None if share is None else net_t + abs(net_t) * share,
        stated=sorted(stated, key=lambda each: -abs(each["exposure_t"]) * (each["uncertainty_pct"] or 0)),
        unstated=_by_name(each for each in inputs if each["uncertainty_pct"] is None),
    )


def _inputs(exposures: Iterable[Exposure]) -> list[Input]:
    kg = defaultdict(list)
    for row in exposures:
        kg[row["kind"], row["key"], row["name"], row["uncertainty_pct"]].append(row["kg"])
    return [
        Input(kind=kind, name=name, uncertainty_pct=stated, exposure_t=fsum(amounts) / KG_PER_T)
        for (kind, _, name, stated), amounts in kg.items()
    ]


def _by_name(inputs: Iterable[Input]) -> list[Input]:
    named: dict[tuple[str, str], Input] = {}
    for each in inputs:
        named.setdefault((each["kind"], each["name"]), each | {"exposure_t": 0.0})["exposure_t"] += each["exposure_t"]
    moving = (each for each in named.values() if round(each["exposure_t"], 6))
    return sorted(moving, key=lambda each: (-round(abs(each["exposure_t"]), 6), each["kind"], each["name"]))
