"""What all of a study's alternatives share, with the defaults filled in."""

from dataclasses import dataclass

from schemas.errors import Refusal
from schemas.study import Allocation, Study
from schemas.units import SQUARE_FEET_PER_SQUARE_YARD, ratio
from studies.lifecycle.assumptions import Assumptions
from studies.lifecycle.published import cite


@dataclass(frozen=True)
class Closure:
    """Stretches that traffic crosses below its usual speed."""

    slowed: tuple[tuple[float, float], ...]  # miles, mph
    reopening_hours: float


@dataclass(frozen=True)
class Site:
    length_mi: float
    lanes: float
    lane_width_ft: float
    aadt: float
    vehicle_shares: dict[str, float]
    growth: float
    speed_mph: float
    new_iri: float
    threshold_iri: float
    closure: Closure
    haul_mi: dict[str, float]
    allocation: Allocation
    recycled_share: float
    off_site_share: float
    emulsion_residue_share: float

    @property
    def lane_miles(self) -> float:
        return self.length_mi * self.lanes

    @property
    def area_ft2(self) -> float:
        """Of one lane-mile."""
        return self.lane_width_ft * ratio("mi", "ft")

    @property
    def area_sy(self) -> float:
        return self.area_ft2 / SQUARE_FEET_PER_SQUARE_YARD

    def aadt_in(self, year: float) -> float:
        return float(self.aadt * (1 + self.growth) ** year)


def read_site(study: Study, notes: Assumptions) -> Site:
    road, traffic, end = study.road, study.traffic, study.end_of_life
    notes.note("road.length_mi", road.length_mi, "mi")
    for key, value in (*road, *road.distresses):
        if value is not None and key not in ("length_mi", "distresses"):
            notes.note(f"road.{key}" if hasattr(road, key) else f"road.distresses.{key}", value)
    notes.note("traffic.aadt", traffic.aadt, "vehicles a day, all lanes")
    speed_mph = notes.choose("traffic.speed_mph", traffic.speed_mph)
    site = Site(
        length_mi=road.length_mi,
        lanes=notes.choose("road.lanes", road.lanes),
        lane_width_ft=notes.choose("road.lane_width_ft", road.lane_width_ft),
        aadt=traffic.aadt,
        vehicle_shares=_vehicle_shares(study, notes),
        growth=notes.choose("traffic.growth_pct", traffic.growth_pct) / 100,
        speed_mph=speed_mph,
        new_iri=notes.choose("roughness.new_iri", study.roughness.new_iri),
        threshold_iri=notes.choose("roughness.threshold_iri", study.roughness.threshold_iri),
        closure=_closure(study, speed_mph, notes),
        haul_mi=_hauls(study, notes),
        allocation=end.allocation or "cut-off",
        recycled_share=notes.choose("end_of_life.recycled_pct", end.recycled_pct) / 100,
        off_site_share=notes.choose("end_of_life.off_site_pct", end.off_site_pct) / 100,
        emulsion_residue_share=notes.choose("emulsion_residue_pct", study.emulsion_residue_pct) / 100,
    )
    if end.allocation:
        notes.note("end_of_life.allocation", end.allocation)
    else:
        notes.note("end_of_life.allocation", site.allocation, source=cite("chapter 3, Allocation Method"))
    if site.threshold_iri <= site.new_iri:
        raise Refusal(
            f"roughness.threshold_iri is {site.threshold_iri:g}. It must be above roughness.new_iri, {site.new_iri:g}."
        )
    return site


def _vehicle_shares(study: Study, notes: Assumptions) -> dict[str, float]:
    trucks = notes.choose("traffic.trucks_pct", study.traffic.trucks_pct) / 100
    given = dict(study.traffic.truck_split_pct or ())
    split = {
        size: notes.choose(f"traffic.truck_split_pct.{size}", given.get(size)) for size in ("small", "medium", "large")
    }
    return {"car": 1 - trucks} | {size: trucks * pct / sum(split.values()) for size, pct in split.items()}


def _hauls(study: Study, notes: Assumptions) -> dict[str, float]:
    by_road = {"plant_mi": f"haul.plant_mi.{study.road.type or 'unknown'}"}
    return {key.removesuffix("_mi"): notes.choose(f"haul.{key}", miles, by_road.get(key)) for key, miles in study.haul}


def _closure(study: Study, speed_mph: float, notes: Assumptions) -> Closure:
    zone = study.work_zone
    for key, mph in (("speed_mph", zone.speed_mph), ("queue_speed_mph", zone.queue_speed_mph)):
        if mph is not None and mph > speed_mph:
            raise Refusal(f"work_zone.{key} is {mph:g}, above traffic.speed_mph, {speed_mph:g}. Lower it.")
    zone_mph = notes.choose("work_zone.speed_mph", zone.speed_mph)
    if zone.speed_mph is None and zone_mph >= speed_mph:
        notes.warn(f"Traffic at {speed_mph:g} mph is not slowed by the default work zone. Give work_zone.speed_mph.")
    slowed = [(notes.choose("work_zone.length_mi", zone.length_mi), min(zone_mph, speed_mph))]
    queue_mi = notes.choose("work_zone.queue_mi", zone.queue_mi)
    if zone.queue_speed_mph is not None:
        notes.note("work_zone.queue_speed_mph", zone.queue_speed_mph, "mph")
        slowed.append((queue_mi, zone.queue_speed_mph))
    return Closure(tuple(slowed), notes.choose("work_zone.reopening_hours", zone.reopening_hours))
