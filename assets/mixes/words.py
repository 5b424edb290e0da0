"""How the footprints name and print things."""

from typing import Any

from assets.mixes.binders import MODIFIERS
from reports.text import number, whole

Row = dict[str, Any]

STAGES = {"A1": "Materials", "A2": "Transport", "A3": "Plant"}
TOTAL = "total"
PIPED = "water"  # needs no haul
NOT_AN_EPD = (
    "This is not an Environmental Product Declaration (EPD). It is the producer's own estimate: it has not been "
    "verified or checked against the product category rules, and only a program operator issues an EPD."
)
NOT_APPENDIX_A = (
    "It earns no credit, and differs from VM0039's Appendix A footprint, "
    "whose factors are older and which runs to the road."
)
_NAMES = {"rap": "RAP", "ras": "recycled shingles", "bitumen": "binder", "seam": "SEAM pellets"}


def key_of(stage: str) -> str:
    return f"{stage.lower()}_kg_per_t"


def plant_of(mix: Row) -> str:
    return mix["plant"] or "No plant named"


def named(item: str) -> str:
    return _NAMES.get(item, item.replace("_", " "))


def titled(item: str) -> str:
    return named(item)[0].upper() + named(item)[1:]


def binder_of(ingredient: Row) -> str:
    """Its grades and its modifier; nothing for other materials."""
    if not ingredient["modifier"]:
        return ""
    modifier = "Taken as neat" if ingredient["is_assumed"] else MODIFIERS[ingredient["modifier"]]
    return ", ".join([*(grade for grade in ingredient["grades"] if grade.lower() not in MODIFIERS), modifier])


def haul_of(ingredient: Row) -> str:
    is_lacking = ingredient["one_way_km"] is None and ingredient["material"] != PIPED
    return "not assessed" if is_lacking else whole(ingredient["one_way_km"])


def amount(mix: Row, stage: str, scale: float = 1) -> str:
    """A figure that leaves something out is a lower bound, and says so."""
    value = mix[key_of(stage)]
    if value is None:
        return "not assessed"
    return f"{'' if is_whole(mix, stage) else 'at least '}{number(value * scale)}"


def is_whole(mix: Row, stage: str) -> bool:
    return not any(stage in (gap["stage"], TOTAL) for gap in mix["not_assessed"])


def gaps_of(mix: Row) -> str:
    items: dict[str, list[str]] = {}
    for gap in mix["not_assessed"]:
        items.setdefault(f"{STAGES[gap['stage']].lower()}, {gap['why']}", []).append(named(gap["item"]))
    return "; ".join(f"{', '.join(names)} ({why})" for why, names in items.items())
