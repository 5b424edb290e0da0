"""One application of a treatment to a lane-mile: its layers, and the machines that build them."""

from dataclasses import dataclass, field

from factor_sources.library import Factor
from schemas.errors import Refusal
from schemas.study import Mix, Road, Work
from schemas.units import INCHES_PER_FOOT, KG_PER_LB
from studies.lifecycle.assumptions import Assumptions
from studies.lifecycle.equipment import Pass, choose_trains
from studies.lifecycle.flows import Flow
from studies.lifecycle.hot_mix import HotMix, read_mix
from studies.lifecycle.published import LIBRARY, cite, coefficient, defaults
from studies.lifecycle.site import Site
from studies.lifecycle.treatments import Treatment, find_treatment


@dataclass(frozen=True)
class Design:
    treatment: Treatment
    mix: HotMix
    overlay_in: float
    hot_mix_kg: float
    depth_in: float
    density_pcf: float | None  # the study's own, for the old layer
    old_layer_kg: float  # recycled in place, additives included; or milled and taken away
    additives_kg: dict[str, float]
    surface_kg: dict[str, float]  # tack coat and seals
    trains: list[list[Pass]]
    closure_hours: float
    # A finished job's records, in place of the "recycling", "overlay" or "construction" above.
    measured: dict[str, list[Flow]] = field(default_factory=dict)

    @property
    def cold_mix(self) -> str | None:
        """VM0039's name for the recycled layer, where it is one of the method's mixes."""
        return _cold_mix(self.additives_kg) if self.treatment.is_cold_recycling else None


def read_design(work: Work, key: str, road: Road, site: Site, notes: Assumptions) -> Design:
    treatment = find_treatment(work.treatment, work.overlay_in, key)
    _refuse_idle_keys(treatment, work, key)
    ft3_per_inch = site.area_ft2 / INCHES_PER_FOOT
    mix = read_mix(work.mix, key, notes if treatment.overlay else Assumptions())
    overlay_in = depth_in = old_layer_kg = 0.0
    additive_shares = _additive_shares(treatment, work, notes)
    if treatment.overlay:
        overlay_in = notes.choose("overlay_in", work.overlay_in, f"overlay_in.{treatment.overlay}")
    if treatment.process:
        depth_in = notes.choose("depth_in", work.depth_in, f"depth_in.{treatment.process}")
        density_pcf = notes.choose("density_pcf", work.density_pcf, _density(treatment, additive_shares))
        old_layer_kg = depth_in * ft3_per_inch * density_pcf * KG_PER_LB

    trains = choose_trains(treatment, work, road, site.area_sy, notes)
    closure_hours = work.closure_hours
    if closure_hours is None:
        closure_hours = sum(max(one.hours for one in train) for train in trains) + site.closure.reopening_hours
        source = cite("each train's slowest machine, and the wait to reopen")
        notes.note("closure_hours", closure_hours, "h a lane-mile", source)
    else:
        notes.note("closure_hours", closure_hours, "h a lane-mile")
    return Design(
        treatment,
        mix,
        overlay_in,
        hot_mix_kg=overlay_in * ft3_per_inch * mix.kg_per_ft3,
        depth_in=depth_in,
        density_pcf=work.density_pcf,
        old_layer_kg=old_layer_kg,
        additives_kg={item: share * old_layer_kg for item, share in additive_shares.items()},
        surface_kg=_surface_kg(treatment, work, site.area_sy, notes),
        trains=trains,
        closure_hours=closure_hours,
    )


def _has_tack_coat(treatment: Treatment) -> bool:
    """Repaving lays hot on hot."""
    return bool(treatment.overlay) and treatment.process != "hir_repaving"


def _refuse_idle_keys(treatment: Treatment, work: Work, key: str) -> None:
    """A key that would change nothing is a mistake that the user should hear of."""
    milling_model = treatment.process == "cir" and not work.equipment
    applies = {
        "overlay_in": treatment.overlay,
        "mix": treatment.overlay,
        "tack_gal_per_sy": _has_tack_coat(treatment),
        "depth_in": treatment.process,
        "density_pcf": treatment.process,
        "additives_pct": treatment.is_cold_recycling or treatment.is_hot_recycling,
        "seal_emulsion_gal_per_sy": treatment.seals,
        "seal_aggregate_lb_per_sy": treatment.seals,
        "teeth_per_100_tons": milling_model,
        "milling_width_ft": milling_model,
    }
    for name, used in applies.items():
        if not used and getattr(work, name) not in (None, Mix()):
            raise Refusal(f'{key}.{name} has no effect on "{treatment.name}" as given. Remove it.')
    if work.milling_width_ft is not None and work.teeth_per_100_tons is None:
        raise Refusal(f"{key}.teeth_per_100_tons is missing. The milling model needs it beside milling_width_ft.")


def _additive_shares(treatment: Treatment, work: Work, notes: Assumptions) -> dict[str, float]:
    if work.additives_pct is not None:
        for item, pct in work.additives_pct.items():
            notes.note(f"additives_pct.{item}", pct, "% of the layer")
        return {item: pct / 100 for item, pct in work.additives_pct.items()}
    usual = (
        ("emulsion", "cement") if treatment.is_cold_recycling else ("bitumen",) if treatment.is_hot_recycling else ()
    )
    return {item: notes.choose(f"additives_pct.{item}", None) / 100 for item in usual}


def _cold_mix(additives: dict[str, float]) -> str | None:
    return "emulsion" if additives.get("emulsion") else "fsb" if additives.get("bitumen") else None


def _density(treatment: Treatment, additives: dict[str, float]) -> Factor:
    if treatment.is_cold_recycling:
        return LIBRARY.factor("vm0039/parameters", f"density.{_cold_mix(additives) or 'emulsion'}")
    old_mix = HotMix(**{name: defaults()[f"mix.{name}"].value for name in Mix.model_fields})
    return Factor("density", old_mix.kg_per_ft3 / KG_PER_LB, "lb/ft3", cite("Figure 6.13's mix, by Eq. D.9"))


def _surface_kg(treatment: Treatment, work: Work, area_sy: float, notes: Assumptions) -> dict[str, float]:
    lb_per_sy = dict.fromkeys(("emulsion", "sand", "crushed_rock"), 0.0)
    if _has_tack_coat(treatment):
        lb_per_sy["emulsion"] = notes.choose("tack_gal_per_sy", work.tack_gal_per_sy) * coefficient("emulsion_density")
    for seal in treatment.seals:
        emulsion_gal, aggregate_lb = (
            notes.choose(f"{name} ({seal})", getattr(work, name), f"{name}.{seal}")
            for name in ("seal_emulsion_gal_per_sy", "seal_aggregate_lb_per_sy")
        )
        lb_per_sy["emulsion"] += emulsion_gal * coefficient("emulsion_density")
        lb_per_sy["sand" if seal == "sand" else "crushed_rock"] += aggregate_lb
    return {item: lb * area_sy * KG_PER_LB for item, lb in lb_per_sy.items() if lb}
