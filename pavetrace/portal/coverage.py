"""The operator's grid: for each month and kind of record, whether it is in, missing or held."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, Literal

from ledger.runs import Run
from pavetrace.portal.boundary import Boundary
from pavetrace.portal.visible import Finding
from schemas.vocabulary import COLD_MIXES

COLUMNS = {
    "production": "Mix made",
    "manifests": "Tickets",
    "equipment_logs": "Hours",
    "electricity": "Power",
    "fuel": "Fuel",
}
_LACKED = dict(
    zip(COLUMNS, ("Production", "Truck tickets", "Machine hours", "Electricity bills", "Fuel bills"), strict=True)
)
_BILLS = ("electricity", "fuel")
_AWAITS = {"electricity_cover": "electricity", "electricity_meters": "electricity", "seam_fuel_cover": "fuel"}


@dataclass(frozen=True)
class Cell:
    state: Literal["in", "part", "held", "missing", "awaited", "shut", "none"]
    records: int = 0


def years_of(run: Run, plant: str) -> list[str]:
    """Those with records or an overdue upload, oldest first. An empty `plant` is work done with none."""
    months = [row["month"] for row in run.results["coverage"] if (row["plant"] or "") == plant]
    since = _overdue_since(run, plant)
    overdue = range(int(since[:4]), int(run.inputs["as_of"][:4]) + 1) if since else ()
    return sorted({month[:4] for month in months} | set(map(str, overdue)))


def is_at(finding: Finding, plant: str) -> bool:
    return plant in finding["plants"] or not finding["plants"]


def grid(run: Run, findings: list[Finding], plant: str, year: str) -> dict[str, dict[str, Cell]]:
    """A month of production needs what its mixes' method needs, and whatever else the plant has ever sent."""
    rows = [row for row in run.results["coverage"] if (row["plant"] or "") == plant]
    held = {(row["month"], column): row for row in rows for column in _columns_of(row)}
    shut = {row["month"] for row in run.results.get("shut_months", ()) if row["plant"] == plant}
    usual = {column for _, column in held} or {"production"}
    if run.results["project"]["plants"].get(plant, {}).get("type") == "cold":
        usual.discard("fuel")  # its fuel counts through machine hours
    today, overdue_since = date.fromisoformat(run.inputs["as_of"]), _overdue_since(run, plant)
    first_not_due = f"{today - timedelta(run.results['project']['quality']['upload_due_days']):%Y-%m}"
    faults = [finding for finding in findings if finding["severity"] == "block" and is_at(finding, plant)]
    kinds = {(source["sha256"], source["file"], source["sheet"]): source["kind"] for source in run.sources}
    held_units = [
        unit | {"first_month": unit.get("held_from") or unit["first_month"]}
        for unit in run.results["units"]
        if unit["held"] and (unit["plant"] or "") == plant
    ]

    def cell(month: str, column: str) -> Cell:
        at_fault = [finding for finding in faults if _covers(finding, month)]
        needs = _needs(run, plant, held.get((month, "production")))
        if row := held.get((month, column)):
            is_held = any(kinds.get((f["sha256"], f["file"], f["sheet"])) == row["kind"] for f in at_fault)
            is_held |= column == "production" and any(_covers(unit, month) for unit in held_units)
            items = set(row.get("items", needs.get(column, ())))
            is_part = not (needs.get(column, set()) <= items or "unsorted" in items)  # those may be the ones needed
            is_part |= any(_AWAITS.get(finding["rule"]) == column for finding in at_fault)
            return Cell("part" if is_part else "held" if is_held else "in", 0 if column in _BILLS else row["records"])
        if (month in shut or (month, "shutdowns") in held) and column not in _BILLS:
            return Cell("shut")
        is_due = bool(overdue_since and overdue_since <= month) or (month, "production") in held
        if column == "production":
            is_due |= (month, "equipment_logs") in held or "to_site" in held.get((month, "manifests"), {}).get(
                "items", ()
            )
        if is_due and (column in usual or column in needs or column == "production"):
            return Cell("missing" if month < first_not_due else "awaited")
        return Cell("none")

    months = (f"{year}-{number:02}" for number in range(1, 13))
    first = min((month for month, _ in held), default="")
    return {
        month: {column: cell(month, column) for column in COLUMNS}
        for month in months
        if first <= month <= f"{today:%Y-%m}" or any((month, column) in held for column in COLUMNS)
    }


def plants_in(run: Run | None, boundary: Boundary) -> list[str]:
    has_work_in_place = run and boundary.account.plants is None and years_of(run, "")
    return [*boundary.plants, ""] if has_work_in_place else boundary.plants


def missing(run: Run, findings: list[Finding], boundary: Boundary) -> list[dict[str, Any]]:
    """For each plant and column, the months that have some records and lack these."""
    found: dict[tuple[str, str], list[str]] = {}
    for plant in plants_in(run, boundary):
        for year in years_of(run, plant):
            for month, cells in grid(run, findings, plant, year).items():
                is_begun = any(cell.records for cell in cells.values())
                for column, cell in cells.items():
                    if is_begun and cell.state in ("missing", "awaited", "part"):
                        found.setdefault((plant, column), []).append(month)
    return [{"plant": plant, "what": _LACKED[column], "months": months} for (plant, column), months in found.items()]


def _columns_of(row: dict[str, Any]) -> set[str]:
    if row["kind"] != "utility_bills":
        return {row["kind"]}
    # Results that an earlier release stored do not say which energy.
    return {"electricity" if item == "electricity" else "fuel" for item in row.get("items", _BILLS)}


def _needs(run: Run, plant: str, production: dict[str, Any] | None) -> dict[str, set[str]]:
    """By column, what it must hold for that month's mixes to be credited."""
    mixes, needs = set(production.get("items", ())) if production else set(), dict[str, set[str]]()
    settings = run.results["project"]["plants"].get(plant, {})
    if mixes & set(COLD_MIXES) or (production and settings.get("type") == "cold"):  # a mix may still be in question
        at_plant = {"manifests": {"to_site"}, "equipment_logs": {"job", "plant"}, "electricity": {"electricity"}}
        needs |= at_plant if plant else {"equipment_logs": {"job"}}
    seam = settings.get("seam")
    if "seam" in mixes and seam and seam["fuel_method"] == "metered":
        needs["fuel"] = set()
    return needs


def _overdue_since(run: Run, plant: str) -> str | None:
    """The finding names the first month that has not come, and stands for all since."""
    for finding in run.results["findings"]:
        if finding["rule"] == "upload_overdue" and plant in finding["plants"] and not finding["waived"]:
            return str(finding["first_month"])
    return None


def _covers(span: dict[str, Any], month: str) -> bool:
    return bool(span["first_month"] and span["first_month"][:7] <= month <= (span["last_month"] or "9999")[:7])
