"""A forecast of VM0039 credits: the planned job as records, priced by the crediting method itself."""

from datetime import date
from math import ceil, floor
from pathlib import Path
from typing import Any

from ledger.store import Store
from schemas.project import Project, parse_project
from schemas.units import ratio
from schemas.vocabulary import MATERIALS
from studies.forecast import forecast
from studies.lifecycle.building import SUPPLIERS
from studies.lifecycle.design import Design
from studies.lifecycle.published import coefficient
from studies.lifecycle.site import Site

_JOB = "planned"
_FIGURES = ("tonnes", "intensity_kg_per_t", "benchmark_kg_per_t", "reduction_t")


def forecast_credits(design: Design, site: Site, year: int, project: Path | None) -> dict[str, Any] | None:
    """For the whole road. None unless a layer is recycled cold with emulsion or foamed bitumen."""
    if design.cold_mix is None:
        return None
    records = _planned_records(design, site, date(year, 7, 1))
    unknown = {"forecast": True, "year": year, "credits": None} | dict.fromkeys(_FIGURES)
    if unpriced := [item for item, kg in design.additives_kg.items() if kg and item not in MATERIALS]:
        return unknown | {"summary": f"None can be made: VM0039 has no factor for {', '.join(unpriced)}."}
    if not records["equipment_logs"]:
        return unknown | {"summary": "None can be made: give each machine its vm0039_type, such as Cold recycler."}
    (job,) = forecast(records, _settings(project))
    if job["missing_factors"]:
        return unknown | {"summary": f"None can be made. {' '.join(job['missing_factors'])}"}

    credits = max(0, floor(job["reduction_t"])) if job["additional"] else 0
    summary = f"About {credits:,} VM0039 credits (t CO2e)."
    if not job["additional"]:
        summary = "No credits: the job would not be below VM0039's benchmark."
    if untyped := dict.fromkeys(one.machine.lower() for train in design.trains for one in train if not one.vm0039_type):
        summary += f" Left out for want of an Appendix B type: {', '.join(untyped)}."
    return unknown | {name: job[name] for name in _FIGURES} | {"credits": credits, "summary": summary}


def _settings(project: Path | None) -> Project | None:
    """The project's discount and site factors. A plan may lie beyond its crediting period."""
    if project is None:
        return None
    settings = parse_project(Store.open(project).project_file.read_bytes())
    return settings.model_copy(update={"crediting_start": None, "crediting_end": None})


def _planned_records(design: Design, site: Site, day: date) -> dict[str, list[dict[str, Any]]]:
    to_tonnes = site.lane_miles * ratio("kg", "t")
    produced_t = design.old_layer_kg * to_tonnes
    additives_t = {item: kg * to_tonnes for item, kg in design.additives_kg.items() if kg}
    # The method charges all else on a job to the credited layer: the overlay's machines, and the tack coat's haul.
    loads_t = [*additives_t.items(), *((item, kg * to_tonnes) for item, kg in design.surface_kg.items())]
    on_job = {"date": day, "job": _JOB}
    job = {
        "job": _JOB,
        "process": design.treatment.process,
        "project_type": "roadway",
        "emulsion_residue_pct": 100 * site.emulsion_residue_share,
        "density_pcf": design.density_pcf,
    }
    batch = {"mix": design.cold_mix, "produced_t": produced_t, "rap_t": produced_t - sum(additives_t.values())}
    return {
        "jobs": [job],
        "production": [on_job | batch | {f"{item}_t": tonnes for item, tonnes in additives_t.items()}],
        "manifests": [
            on_job
            | {"ticket": str(number), "leg": "to_site", "material": item, "net_t": tonnes}
            | {"trips": ceil(tonnes / coefficient("truck_load")), "distance_mi": site.haul_mi[SUPPLIERS[item]]}
            for number, (item, tonnes) in enumerate(loads_t)
        ],
        "equipment_logs": [
            on_job | {"type": one.vm0039_type, "hours": one.hours * site.lane_miles}
            for train in design.trains
            for one in train
            if one.vm0039_type
        ],
    }
