"""Appendix A: a benchmark from a survey of hot mix plants and of placements."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import fsum, hypot
from statistics import fmean, pstdev
from typing import Any

from factor_sources.library import Library
from schemas.errors import Refusal

ROADWAY = 3
_PARAMETERS = "vm0039/parameters"


@dataclass
class Survey:
    """Intensities in kg CO2e for each tonne of hot mix."""

    plants: list[float] = field(default_factory=list)
    placements: dict[int, list[float]] = field(default_factory=lambda: {1: [], 2: [], ROADWAY: []})  # by stratum
    notes: list[str] = field(default_factory=list)


def patching_stratum(haul_mi: float, library: Library) -> int:
    # Rounded, so that 40 miles given in kilometres are still 40.
    return 2 if round(haul_mi, 6) > library.factor(_PARAMETERS, "stratum_distance").value else 1


def published_survey(library: Library) -> Survey:
    def intensities(table: str) -> list[float]:
        return [float(row["total_kg_per_t"]) for row in library.rows(f"vm0039/{table}")]

    survey = Survey(intensities("table_a2"))
    survey.placements[ROADWAY] = intensities("table_a4")
    for row in library.rows("vm0039/table_a3"):
        stratum = int(row["stratum"] or patching_stratum(float(row["haul_mi"]), library))
        survey.placements[stratum].append(float(row["total_kg_per_t"]))
    output, *lines = library.rows("vm0039/table_a1")
    by_its_lines = 1000 * fsum(float(line["t_co2e"]) for line in lines) / float(output["quantity"])
    survey.notes += [
        f"The survey is that of {library.cite('vm0039', 'Tables A2 to A4')}.",
        "The intensities of patching jobs 1 and 2 are restored from the rest of Appendix A.",
        f"Plant 1 is taken at Table A2's {survey.plants[0]} kg/t, though Table A1's lines come to {by_its_lines:.1f}.",
    ]
    return survey


def derive_benchmarks(survey: Survey, library: Library) -> dict[str, Any]:
    if not survey.plants:
        raise Refusal("The survey has no plant. Add rows or a file of plants' intensities; see docs/benchmark.md.")
    if not any(survey.placements.values()):
        raise Refusal("The survey has no placement. Add rows or a file of jobs' intensities; see docs/benchmark.md.")
    deviations = library.factor(_PARAMETERS, "benchmark_deviations")
    miles = library.factor(_PARAMETERS, "stratum_distance").value
    titles = {1: f"Patching, up to {miles:g} miles", 2: f"Patching, beyond {miles:g} miles", ROADWAY: "Roadway"}
    printed = {
        int(row["stratum"]): {name: float(value) for name, value in row.items() if name.endswith("_kg_per_t")}
        for row in library.rows("vm0039/survey_results")
    }
    strata = [
        {"stratum": stratum, "title": titles[stratum]}
        | _statistics(survey.plants, placements, deviations.value)
        | {"printed": printed[stratum]}
        for stratum, placements in survey.placements.items()
        if placements
    ]
    thin = (stratum for stratum, jobs in survey.placements.items() if jobs and 1 in (len(jobs), len(survey.plants)))
    notes = [
        f"{titles[stratum]}: one plant or one job shows no spread, so the benchmark is too high." for stratum in thin
    ]
    return {
        "strata": strata,
        "deviations": deviations.value,
        "citation": deviations.citation,
        "notes": survey.notes + notes,
    }


def _statistics(plants: Sequence[float], placements: Sequence[float], deviations: float) -> dict[str, Any]:
    """Over every pair of a plant and a placement, the means add, and so do the variances."""
    mean, deviation = fmean(plants) + fmean(placements), hypot(pstdev(plants), pstdev(placements))
    return {
        "plants": len(plants),
        "placements": len(placements),
        "pairs": len(plants) * len(placements),
        "mean_kg_per_t": mean,
        "deviation_kg_per_t": deviation,
        "benchmark_kg_per_t": mean - deviations * deviation,
    }
