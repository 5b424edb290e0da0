"""The fuel that vehicles burn beyond what they would on a new, open road."""

from itertools import pairwise
from math import ceil

from schemas.units import ratio
from studies.lifecycle.flows import Flow
from studies.lifecycle.published import coefficient, rows
from studies.lifecycle.schedule import Spell, iri_at
from studies.lifecycle.site import Site
from studies.lifecycle.texture import TextureModel, energy_share_per_mm

_DAYS_A_YEAR, _HOURS_A_DAY, _STEPS_A_YEAR = 365, 24, 4


def vehicle_mj_per_mile(vehicle: str, speed_mph: float, iri: float) -> float:
    """Eq. 3.1, taken to give kJ."""
    ka, kc, da, dc, b, p = (float(_vehicles()[vehicle][name]) for name in ("ka", "kc", "da", "dc", "b", "p"))
    return (p / speed_mph + ka * iri + da + b * speed_mph + (kc * iri + dc) * speed_mph**2) * ratio("kJ", "MJ")


def car_impact_increments(speed_mph: float) -> dict[str, float]:
    """Eq. 3.3: the share by which each impact of a car rises with one step of roughness."""
    return {
        row["indicator"]: max(0.0, float(row["car_k"]) * speed_mph + float(row["car_d"]))
        for row in rows("categories")
        if row["car_k"]
    }


def work_zone(spell: Spell, site: Site) -> list[Flow]:
    flows = []
    for vehicle, share in site.vehicle_shares.items():
        usual_mj = vehicle_mj_per_mile(vehicle, site.speed_mph, site.new_iri)
        extra_mj = sum(
            miles * (vehicle_mj_per_mile(vehicle, mph, site.new_iri) - usual_mj) for miles, mph in site.closure.slowed
        )
        flows.append(Flow("Work zone", _vehicles()[vehicle]["item"], _vehicles_slowed(spell, site) * share * extra_mj))
    return flows


def delay_vehicle_hours(spell: Spell, site: Site) -> float:
    hours_each = sum(miles / mph - miles / site.speed_mph for miles, mph in site.closure.slowed)
    return _vehicles_slowed(spell, site) * hours_each


def use(spell: Spell, site: Site, texture: TextureModel, new_mpd_mm: float) -> list[Flow]:
    # Both effects are linear, so traffic is summed once, weighted by the excess that it meets.
    iri_vehicle_miles = mm_vehicle_miles = 0.0
    # A spell that pays for part of its building takes that part of its whole life, not just the smoothest years.
    curve = spell.service.curve if spell.prorated else spell.curve
    for (start, _), (end, _) in pairwise(curve):
        steps = ceil((end - start) * _STEPS_A_YEAR)
        step_years = (end - start) / steps
        for age in (start + (step + 0.5) * step_years for step in range(steps)):
            lane_aadt = site.aadt_in(spell.start_year + age * spell.share) / site.lanes
            vehicle_miles = lane_aadt * _DAYS_A_YEAR * step_years * spell.share
            iri_vehicle_miles += vehicle_miles * (iri_at(curve, age) - site.new_iri)
            mm_vehicle_miles += vehicle_miles * (texture(spell.service.design, site, age) - new_mpd_mm)

    flows = []
    for vehicle, share in site.vehicle_shares.items():
        item = _vehicles()[vehicle]["item"]
        smooth_mj = vehicle_mj_per_mile(vehicle, site.speed_mph, site.new_iri)
        mj_per_iri = vehicle_mj_per_mile(vehicle, site.speed_mph, site.new_iri + 1) - smooth_mj
        # Eq. 3.2. Its coefficients are printed for cars alone; trucks' impacts follow their fuel.
        increments = car_impact_increments(site.speed_mph) if vehicle == "car" else {}
        stepped_mj = share * iri_vehicle_miles / coefficient("iri_step") * smooth_mj
        impacts = {indicator: increment * stepped_mj for indicator, increment in increments.items()}
        flows.append(Flow("Roughness", item, share * iri_vehicle_miles * mj_per_iri, impacts))
        flows.append(Flow("Texture", item, share * mm_vehicle_miles * energy_share_per_mm(site.speed_mph) * smooth_mj))
    return flows


def _vehicles() -> dict[str, dict[str, str]]:
    return {row["vehicle"]: row for row in rows("vehicles")}


def _vehicles_slowed(spell: Spell, site: Site) -> float:
    """Closing one lane slows the whole road's traffic."""
    return site.aadt_in(spell.start_year) / _HOURS_A_DAY * spell.service.design.closure_hours
