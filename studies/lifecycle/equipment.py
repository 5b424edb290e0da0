"""Equipment trains and the fuel that they burn on a lane-mile."""

from dataclasses import dataclass, replace

from schemas.study import Road, Work
from schemas.units import ratio
from studies.lifecycle.assumptions import FROM_STUDY, Assumptions
from studies.lifecycle.published import citation, cite, coefficient, defaults, rows
from studies.lifecycle.treatments import Treatment

MILL, CRUSHER = "Milling machine", "Crusher and pugmill"
_REMIXING = ("hir_remixing", "hir_repaving")  # Table 3.6 gives both the same burners


@dataclass(frozen=True)
class Pass:
    """One machine's work on a lane-mile."""

    train: str
    machine: str
    fuel: str
    gallons: float
    hours: float
    vm0039_type: str
    source: str


def propane_gal_per_sy(mohs_hardness: float) -> float:
    """Table 3.8: preheater and heater together, in remixing."""
    return coefficient("propane.intercept") + coefficient("propane.per_mohs") * mohs_hardness


def milling_gal_per_sy(width_ft: float, teeth_per_100_tons: float) -> float:
    """Table 3.10: milling machine and crusher together, in CIR."""
    teeth = coefficient("milling.per_tooth") * teeth_per_100_tons
    return coefficient("milling.intercept") + coefficient("milling.per_ft") * width_ft + teeth


def published_train(train: str, area_sy: float) -> list[Pass]:
    passes = []
    for row in rows("trains"):
        if row["train"] == train:
            hours = _hours(float(row["speed_ft_min"]))
            gallons = float(row["gal_per_sy"]) * area_sy if row["gal_per_sy"] else float(row["gal_per_hour"]) * hours
            passes.append(Pass(train, row["machine"], row["fuel"], gallons, hours, row["vm0039_type"], citation(row)))
    return passes


def choose_trains(treatment: Treatment, work: Work, road: Road, area_sy: float, notes: Assumptions) -> list[list[Pass]]:
    """The trains that cross the lane, one after another."""
    if work.equipment:
        return [_own_train(work)]
    # A repaving train lays its own overlay.
    overlay = "overlay" if treatment.overlay and treatment.process != "hir_repaving" else ""
    trains = [published_train(name, area_sy) for name in (treatment.process, overlay, *treatment.seals) if name]
    if treatment.process in _REMIXING and (hardness := _hardness(road, notes)) is not None:
        gallons = propane_gal_per_sy(notes.within_range("mohs_hardness", hardness)) * area_sy
        burners = [one for one in trains[0] if one.fuel == "propane"]
        trains[0] = _refuelled(trains[0], burners, gallons, cite("Table 3.8"))
    if work.teeth_per_100_tons is not None:
        notes.note("teeth_per_100_tons", work.teeth_per_100_tons)
        width_ft = notes.within_range("milling_width_ft", notes.choose("milling_width_ft", work.milling_width_ft))
        teeth = notes.within_range("teeth_per_100_tons", work.teeth_per_100_tons)
        mills = [one for one in trains[0] if one.machine in (MILL, CRUSHER)]
        trains[0] = _refuelled(trains[0], mills, milling_gal_per_sy(width_ft, teeth) * area_sy, cite("Table 3.10"))
    return trains


def _hours(speed_ft_min: float) -> float:
    return ratio("mi", "ft") / speed_ft_min / 60


def _own_train(work: Work) -> list[Pass]:
    train = []
    for machine in work.equipment:
        hours = _hours(machine.speed_ft_min) * machine.passes
        gallons = machine.gal_per_hour * hours
        train.append(Pass("study", machine.name, machine.fuel, gallons, hours, machine.vm0039_type or "", FROM_STUDY))
    return train


def _hardness(road: Road, notes: Assumptions) -> float | None:
    if road.mohs_hardness is not None:
        return road.mohs_hardness
    by_state = defaults().get(f"road.mohs_hardness.{road.state}")
    return notes.choose("road.mohs_hardness", None, by_state) if by_state else None


def _refuelled(train: list[Pass], modelled: list[Pass], gallons: float, source: str) -> list[Pass]:
    """A regression gives the fuel of several machines: they share it as they did before."""
    scale = gallons / sum(one.gallons for one in modelled)
    return [replace(one, gallons=one.gallons * scale, source=source) if one in modelled else one for one in train]
