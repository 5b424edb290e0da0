"""What a regulator asks for: the permit's limits, and each process's year by AP-42."""

from math import fsum

from reports.document import Block, Cell, Section, Text, paragraph, table
from reports.inventory.totals import grouped
from reports.inventory.words import (
    JSON,
    METHODS,
    POLLUTANTS,
    SOURCES,
    STANDINGS,
    Row,
    both_tons,
    in_order,
    limit_unit,
    limited,
)
from reports.text import percent, significant, whole
from schemas.units import ratio

_PLANTS_SHOWN = 12
_UNITS = {"short_ton": "short tons", "gal": "gallons"}


def permit(inventory: Row) -> Section | None:
    def cells(row: Row) -> list[Cell]:
        return [
            row["plant"],
            limited(row),
            Text(significant(row["rolling_12_months"], 3), detail=f"to {row['through']}" if row["through"] else ""),
            Text(significant(row["limit_value"]), detail=limit_unit(row)),
            percent(row["share"], 0),
            significant(row["in_3_months"], 3),
            Text(significant(row["highest"], 3), detail=row["highest_month"] or ""),
            Text(*STANDINGS[row["outcome"]]),
            row["limit_source"],
        ]

    if not inventory["rolling_limits"]:
        return None
    headers = ["Plant", "Limit on", ">12 months", ">Limit", ">Used", ">In 3 months", ">Highest", "Standing", "Source"]
    limits = table("The latest twelve months, all sources", headers, inventory["rolling_limits"], cells, rest=JSON)
    pace = paragraph('"In 3 months" supposes that the total rises again as it did over the last three.')
    return Section("Permit limits", [limits, pace])


def hazardous(rows: list[Row]) -> list[Row]:
    """One plant's year: each hazardous pollutant over all its processes, largest first."""
    singles = (row for row in rows if row["pollutant_class"] == "HAP" or row["pollutant"] == "lead")
    totals = [
        {
            "name": parts[0]["pollutant_name"],
            "code": code,
            "lb": fsum(part["kg"] for part in parts) * ratio("kg", "lb"),
            "ratings": ", ".join(sorted({part["rating"] for part in parts})),
            "sccs": ", ".join(part["scc"] for part in parts),
            "is_in_total": parts[0]["part_of"] is not None or parts[0]["pollutant"] == "lead",
        }
        for code, parts in grouped(singles, lambda row: row["pollutant_code"]).items()
    ]
    return sorted(totals, key=lambda row: (-row["lb"], row["name"]))


def processes(rows: list[Row]) -> Section | None:
    """Each plant's latest year."""
    plants = grouped(rows, lambda row: row["plant"])
    if not plants:
        return None
    parts = []
    for plant, own in list(plants.items())[:_PLANTS_SHOWN]:
        latest = [row for row in own if row["year"] == own[-1]["year"]]
        parts.append(Section(f"{plant}, {own[-1]['year']}", [_by_process(latest), _singly(latest)]))
    about = (
        "The PM rows overlap: never add them. Where AP-42 gives no factor, there is no row: total PM2.5, "
        f"condensable PM, and a heater's NOx, SO2 and PM. Every plant and year is in {JSON}."
    )
    return Section("Annual report by AP-42", [paragraph(about)], parts)


def _by_process(rows: list[Row]) -> Block:
    return table(
        "Each process: short tons, with tonnes beneath",
        ["Process", ">Throughput", "Pollutant", "Code", ">Emitted", ">lb a unit", "Basis", "Rating"],
        sorted((row for row in rows if row["pollutant"] in POLLUTANTS), key=_process_order),
        lambda row: [
            Text(SOURCES[row["source"]], detail=f"SCC {row['scc']}"),
            Text(whole(row["throughput"]), detail=_UNITS.get(row["unit"], "")),
            POLLUTANTS[row["pollutant"]],
            row["pollutant_code"],
            both_tons(row["kg"]),
            significant(row["lb_per_unit"], 3),
            ", ".join(METHODS[method] for method in row["methods"]),
            row["rating"],
        ],
        rest=JSON,
    )


def _process_order(row: Row) -> tuple[int, str, int]:
    source, pollutant = in_order(row)
    return source, row["scc"], pollutant


def _singly(rows: list[Row]) -> Block:
    return table(
        "Each hazardous pollutant",
        ["Pollutant", "Code", ">Pounds", "Rating", "SCC"],
        hazardous(rows),
        lambda row: [
            Text(row["name"], detail="" if row["is_in_total"] else "Not in the total"),
            row["code"],
            significant(row["lb"], 3),
            row["ratings"],
            row["sccs"],
        ],
    )
