"""From a study to its result, as plain data."""

from dataclasses import asdict, dataclass
from datetime import date
from itertools import chain
from pathlib import Path
from typing import Any

from schemas.errors import Refusal
from schemas.study import Study
from studies.lifecycle.assumptions import FROM_STUDY, Assumptions
from studies.lifecycle.credits import forecast_credits
from studies.lifecycle.design import read_design
from studies.lifecycle.factors import ENERGY, GWP, Factors, read_factors
from studies.lifecycle.impacts import assess, impact, total
from studies.lifecycle.inventory import Scenario
from studies.lifecycle.measured import with_records
from studies.lifecycle.performance import Performance, rate, unknown_conditions
from studies.lifecycle.published import LIBRARY, cite
from studies.lifecycle.schedule import Service, read_service
from studies.lifecycle.sensitivity import lowest, sensitivity
from studies.lifecycle.site import Site, read_site
from studies.lifecycle.texture import read_texture
from studies.lifecycle.traffic import delay_vehicle_hours


@dataclass(frozen=True)
class _Candidate:
    service: Service
    performance: Performance
    notes: Assumptions


def compare_study(study: Study, project: Path | None = None) -> dict[str, Any]:
    """Figures are for one lane-mile, except under `project` and `credits`.

    `project` is the folder in which an alternative's `job` is looked up, and whose settings a forecast follows.
    A study itself names no file.
    """
    notes, upkeep_notes = Assumptions(), Assumptions()
    site = read_site(study, notes)
    factors = read_factors(study, site.emulsion_residue_share)
    candidates = _candidates(study, site, project)
    services = {name: candidate.service for name, candidate in candidates.items()}
    upkeep = read_design(study.maintenance, "maintenance", study.road, site, upkeep_notes)
    # Nothing is known of the road that far ahead, so maintenance takes the middle of its range of lives.
    maintenance = read_service(upkeep, study.maintenance, "maintenance", "medium", site, upkeep_notes)
    prorate, chosen = study.maintenance.prorate, "prorate" in study.maintenance.model_fields_set
    source = FROM_STUDY if chosen else LIBRARY.cite("assumed", "the source does not say")
    upkeep_notes.note("prorate", prorate, source=source)
    longest_years = max(service.life_years for service in services.values())
    analysis_years = _analysis_years(study, longest_years, maintenance.life_years, notes)
    scenario = Scenario(site, maintenance, read_texture(study.texture, notes), analysis_years, prorate)
    if unknown := unknown_conditions(study.road, study.traffic):
        notes.warn(
            f"The decision matrix rates an unknown as high risk, which lowers scores. Give {', '.join(unknown)}."
        )

    year = study.year or date.today().year
    alternatives = [
        {"name": name}
        | _describe(candidate, scenario, factors)
        | {"credits": forecast_credits(candidate.service.design, site, year, project)}
        for name, candidate in candidates.items()
    ]
    return {
        "name": study.name,
        "lane_miles": site.lane_miles,
        "analysis_years": analysis_years,
        "allocation": site.allocation,
        "gwp": study.gwp,
        "lowest": lowest(alternatives),
        "alternatives": alternatives,
        "maintenance": {"treatment": upkeep.treatment.name} | _workings(maintenance, upkeep_notes),
        "sensitivity": sensitivity(scenario, services, factors),
        "assumptions": list(notes.entries.values()),
        "factors": _factors_used(alternatives, factors),
        "warnings": notes.warnings,
    }


def _candidates(study: Study, site: Site, project: Path | None) -> dict[str, _Candidate]:
    candidates = {}
    for number, given in enumerate(study.alternatives, 1):
        key, notes = f"alternatives[{number}]", Assumptions()
        design = read_design(given, key, study.road, site, notes)
        if given.job and given.job_lane_miles:
            design = with_records(design, given.job, given.job_lane_miles, project, key, notes)
        performance = rate(design.treatment, study.road, study.traffic, given.ratings, notes)
        name = given.name or design.treatment.name
        if name in candidates:
            raise Refusal(f'{key}.name: an earlier alternative is also called "{name}". Give this one its own name.')
        candidates[name] = _Candidate(
            read_service(design, given, key, performance.risk, site, notes), performance, notes
        )
    return candidates


def _analysis_years(study: Study, longest_years: float, maintenance_years: float, notes: Assumptions) -> float:
    years, source = study.analysis_years, FROM_STUDY
    if years is None:
        years, source = longest_years + maintenance_years, cite("Figure 3.2: the longest life and one maintenance")
    elif years < longest_years:
        raise Refusal(f"analysis_years is {years:g}. It must cover the longest life, {longest_years:g} years.")
    notes.note("analysis_years", years, "years", source)
    return years


def _describe(candidate: _Candidate, scenario: Scenario, factors: Factors) -> dict[str, Any]:
    service, site = candidate.service, scenario.site
    spells, stages = scenario.spells(service), scenario.inventory(service)
    indicators = assess(list(chain.from_iterable(stages.values())), factors)
    for indicator in indicators.values():
        indicator["project"] = indicator["value"] and indicator["value"] * site.lane_miles
    return {
        "treatment": service.design.treatment.name,
        "score": candidate.performance.score,
        "risk": candidate.performance.risk,
        "ratings": candidate.performance.ratings,
        "life_years": service.life_years,
        **{key: indicators[key]["value"] for key in (GWP, ENERGY)},
        "project": {key: indicators[key]["project"] for key in (GWP, ENERGY)},
        "stages": {
            stage: {key: total(flows, key, factors) for key in (GWP, ENERGY)} for stage, flows in stages.items()
        },
        "indicators": indicators,
        "delay_vehicle_hours": sum(delay_vehicle_hours(spell, site) * spell.share for spell in spells),
        "schedule": [
            {"year": spell.start_year, "treatment": spell.service.design.treatment.name, "share": spell.share}
            for spell in spells
        ],
        "roughness": [{"year": spell.start_year + age, "iri": iri} for spell in spells for age, iri in spell.curve],
        "inventory": [
            {"stage": stage, "activity": flow.activity, "item": flow.item, "quantity": flow.quantity}
            | {"unit": factors[flow.item].unit}
            | {key: impact(flow, key, factors) for key in (GWP, ENERGY)}
            for stage, flows in stages.items()
            for flow in flows
        ],
        **_workings(service, candidate.notes),
    }


def _workings(service: Service, notes: Assumptions) -> dict[str, Any]:
    planned = [] if "construction" in service.design.measured else chain.from_iterable(service.design.trains)
    return {
        "equipment": [asdict(one) for one in planned],
        "assumptions": list(notes.entries.values()),
        "warnings": notes.warnings,
    }


def _factors_used(alternatives: list[dict[str, Any]], factors: Factors) -> list[dict[str, Any]]:
    items = sorted({line["item"] for alternative in alternatives for line in alternative["inventory"]})
    return [
        {"item": item, "per": factors[item].unit, "indicator": name, "value": value}
        | {"source": factors[item].sources[name]}
        for item in items
        for name, value in factors[item].values.items()
    ]
