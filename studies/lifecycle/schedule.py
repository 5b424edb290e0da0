"""How long each treatment serves, how rough it grows, and when the next is laid."""

from dataclasses import dataclass
from itertools import pairwise

from schemas.errors import Refusal
from schemas.study import Work
from studies.lifecycle.assumptions import Assumptions
from studies.lifecycle.design import Design
from studies.lifecycle.performance import expected_life_years
from studies.lifecycle.site import Site

Curve = tuple[tuple[float, float], ...]  # age in years, IRI in in/mi
_SAME_DAY_YEARS = 1e-6


@dataclass(frozen=True)
class Service:
    """A treatment and its roughness from new to the end of its life."""

    design: Design
    curve: Curve

    @property
    def life_years(self) -> float:
        return self.curve[-1][0]


@dataclass(frozen=True)
class Spell:
    """The part of a service that falls within the analysis period."""

    service: Service
    start_year: float
    years: float
    prorated: bool

    @property
    def share(self) -> float:
        """How much of its building is charged."""
        return self.years / self.service.life_years if self.prorated else 1.0

    @property
    def curve(self) -> Curve:
        return _until(self.service.curve, self.years)


def iri_at(curve: Curve, age_years: float) -> float:
    (start, low), (end, high) = next(pair for pair in pairwise(curve) if age_years <= pair[1][0])
    return low + (high - low) * (age_years - start) / (end - start)


def read_service(design: Design, work: Work, key: str, risk: str, site: Site, notes: Assumptions) -> Service:
    if work.iri_curve:
        service = Service(design, _own_curve(work, key, site.threshold_iri))
        notes.note("iri_curve", ", ".join(f"year {year:g}: {iri:g}" for year, iri in work.iri_curve), "in/mi")
        notes.note("life_years", service.life_years, "years")
        return service
    treatment, life_years = design.treatment, work.life_years
    if life_years is None:
        life_years = expected_life_years(treatment, risk)
        span = f"{treatment.life_min_years:g} to {treatment.life_max_years:g} years, at {risk} risk"
        notes.note("life_years", life_years, "years", f"{treatment.life_source}: {span}")
    else:
        notes.note("life_years", life_years, "years")
    if not (treatment.process or treatment.overlay):
        notes.warn("A seal does little for roughness, but it starts here as smooth as new. Give an iri_curve.")
    return Service(design, ((0, site.new_iri), (life_years, site.threshold_iri)))


def schedule(first: Service, maintenance: Service, analysis_years: float, prorate: bool) -> list[Spell]:
    spells, year, service = [], 0.0, first
    while year < analysis_years - _SAME_DAY_YEARS:
        spells.append(Spell(service, year, min(service.life_years, analysis_years - year), prorate))
        year, service = year + service.life_years, maintenance
    return spells


def _own_curve(work: Work, key: str, threshold_iri: float) -> Curve:
    """Life ends at the threshold or at life_years, whichever is first; failing both, where the curve ends."""
    curve, ends = work.iri_curve, [work.life_years] if work.life_years else []
    for (start, low), (end, high) in pairwise(curve):
        if low >= threshold_iri:
            ends.append(start)
        elif high >= threshold_iri:
            ends.append(start + (end - start) * (threshold_iri - low) / (high - low))
    life_years = min(ends, default=curve[-1][0])
    if life_years > curve[-1][0] + _SAME_DAY_YEARS:
        raise Refusal(f"{key}.iri_curve ends in year {curve[-1][0]:g}, before life_years. Extend it.")
    if life_years < 1:
        raise Refusal(
            f"{key}.iri_curve ends, or reaches roughness.threshold_iri ({threshold_iri:g}), within a year. "
            "Mend the curve, or raise the threshold."
        )
    return _until(curve, min(life_years, curve[-1][0]))


def _until(curve: Curve, age_years: float) -> Curve:
    return (*(point for point in curve if point[0] < age_years), (age_years, iri_at(curve, age_years)))
