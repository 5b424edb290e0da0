"""The performance score (Eq. 4.1) from the decision matrix, and the life that follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

from schemas.study import Criterion, Road, Traffic
from studies.lifecycle.assumptions import Assumptions
from studies.lifecycle.published import coefficient, rows
from studies.lifecycle.treatments import Treatment

_HIGH_RISK = 1
_LABELS = {"aadt": "traffic", "trucks": "share of trucks", "pci": "PCI", "cbr": "subgrade CBR"}
_KEYS = {"aadt": "traffic.aadt", "trucks": "traffic.trucks_pct", "road_type": "road.type"}


@dataclass(frozen=True)
class Performance:
    ratings: dict[str, float | None]  # None where the matrix has no rating

    @property
    def score(self) -> float:
        return fmean(rating for rating in self.ratings.values() if rating is not None)

    @property
    def risk(self) -> str:
        """The source reads the score to the nearest whole number: 4 or 5, 2 or 3, or 1."""
        return "low" if self.score >= 3.5 else "medium" if self.score >= 1.5 else "high"


def expected_life_years(treatment: Treatment, risk: str) -> float:
    shortest, longest = treatment.life_min_years, treatment.life_max_years
    return {"low": longest, "medium": (shortest + longest) / 2, "high": shortest}[risk]


def site_conditions(road: Road, traffic: Traffic) -> dict[str, str]:
    """The matrix's column for each criterion."""
    aadt = "high" if traffic.aadt > coefficient("aadt.high_above") else _band("aadt", traffic.aadt, "low", "medium")
    return {
        "aadt": aadt,
        "trucks": _band("trucks", traffic.trucks_pct, "low", "high"),
        "road_type": _word(road.type),
        "pci": _band("pci", road.pci, "poor", "fair", "satisfactory", "good"),
        "cbr": _band("cbr", road.cbr, "poor", "fair", "good"),
        "structural_design": _word(road.structural_design),
        "climate": _word(road.climate),
    }


def unknown_conditions(road: Road, traffic: Traffic) -> list[str]:
    """The study's keys that would complete the score."""
    unknown = [name for name, band in site_conditions(road, traffic).items() if band == "unknown"]
    return [_key(name) for name in unknown if name != "pci" or not _distresses(road)]


def rate(
    treatment: Treatment, road: Road, traffic: Traffic, own: Mapping[Criterion, float], notes: Assumptions
) -> Performance:
    """The road's condition is rated by its PCI if it has one, else by the mean of its distresses."""
    (row,) = (row for row in rows("decision_matrix") if row["treatment"] == treatment.name)
    distresses = _distresses(road)
    conditions = site_conditions(road, traffic) | distresses
    cells = {name: float(text) if (text := row[f"{name}:{band}"]) else None for name, band in conditions.items()}

    ratings = {"condition" if name == "pci" else name: cell for name, cell in cells.items() if name not in distresses}
    scored = [name for name in cells if name not in distresses]
    if road.pci is None and distresses:
        rated = [cell for name in distresses if (cell := cells[name]) is not None]
        ratings["condition"] = fmean(rated) if rated else None
        scored += distresses
    for criterion, rating in own.items():
        ratings[criterion] = rating
        notes.note(f"ratings.{criterion}", rating)

    replaced = {*own, *(("pci", *distresses) if "condition" in own else ())}
    unsuited = [
        f"{_LABELS.get(name, name.replace('_', ' '))} ({band})"
        for name, band in conditions.items()
        if cells[name] == _HIGH_RISK and band != "unknown" and name not in replaced
    ]
    if unsuited:
        notes.warn(f"It may not suit this road. The decision matrix rates as high risk: {', '.join(unsuited)}.")
    if unrated := [name.replace("_", " ") for name in scored if cells[name] is None and name not in replaced]:
        notes.warn(f"The decision matrix at hand has no rating for: {', '.join(unrated)}. The score leaves that out.")
    return Performance(ratings)


def _distresses(road: Road) -> dict[str, str]:
    return {name: _word(value) for name, value in road.distresses if value is not None}


def _key(criterion: str) -> str:
    return _KEYS.get(criterion, f"road.{criterion}")


def _word(value: str | bool | None) -> str:
    return "unknown" if value is None else value if isinstance(value, str) else "yes" if value else "no"


def _band(criterion: str, value: float | None, lowest: str, *higher: str) -> str:
    if value is None:
        return "unknown"
    return [lowest, *(band for band in higher if value >= coefficient(f"{criterion}.{band}_from"))][-1]
