"""Mean profile depth (MPD) as a surface ages, and the fuel that it costs."""

from collections.abc import Callable
from math import log

from schemas.study import DenseGraded, Texture
from schemas.units import MM_PER_INCH
from studies.lifecycle.assumptions import Assumptions
from studies.lifecycle.design import Design
from studies.lifecycle.published import coefficient
from studies.lifecycle.site import Site

TextureModel = Callable[[Design, Site, float], float]  # MPD in mm, at an age in years


def energy_share_per_mm(speed_mph: float) -> float:
    """Eq. 3.4."""
    above_base_mph = speed_mph - coefficient("texture.base_speed")
    return coefficient("texture.share") + coefficient("texture.share_per_mph") * above_base_mph


def read_texture(texture: Texture, notes: Assumptions) -> TextureModel:
    if (surface := texture.dense_graded) is not None:
        for key, value in surface:
            notes.note(f"texture.dense_graded.{key}", value)
        return lambda design, site, age_years: _dense_graded_mpd_mm(surface, design, site, age_years)
    new_mm = notes.choose("texture.new_mpd_mm", texture.new_mpd_mm)
    change_mm = notes.choose("texture.change_mm", texture.change_mm)
    return lambda _design, _site, age_years: max(0.0, new_mm + change_mm * log(age_years + 1))  # Eq. 3.6


def _dense_graded_mpd_mm(surface: DenseGraded, design: Design, site: Site, age_years: float) -> float:
    """Eq. 3.5, which gives microns."""
    terms = dict(surface) | {
        "intercept": 1,
        "age_years": age_years,
        "air_voids_pct": design.mix.air_voids_pct,
        "thickness_mm": (design.overlay_in or design.depth_in) * MM_PER_INCH,
        "trucks_per_day": site.aadt / site.lanes * (1 - site.vehicle_shares["car"]),
    }
    return max(0.0, sum(coefficient(f"mpd.{name}") * float(value) for name, value in terms.items()) / 1000)
