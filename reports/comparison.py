"""The report of a treatment comparison."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from reports import charts, text
from reports.html import render
from schemas.units import ratio

Result = Mapping[str, Any]

STAGE_TITLES = {
    "materials": "Materials",
    "construction": "Construction",
    "work_zone": "Work zone",
    "use": "Use",
    "maintenance": "Maintenance",
    "end_of_life": "End of life",
}
_AS_STUDIED = "As studied"


def comparison_html(result: Result) -> str:
    """One page that needs no other file."""
    alternatives = result["alternatives"]
    roughness = [(point["year"], one["name"], point["iri"]) for one in alternatives for point in one["roughness"]]
    cases = [{"case": _AS_STUDIED, "lowest": result["lowest"], "alternatives": alternatives}, *result["sensitivity"]]
    varied = [(case["case"], one["name"], tonnes(one["gwp_kg"]) or 0) for case in cases for one in case["alternatives"]]
    indicators = alternatives[0]["indicators"]
    return render(
        "comparison.html",
        result=result,
        alternatives=alternatives,
        conclusion=conclusion(result),
        cases=cases,
        gaps=_gaps(alternatives),
        stage_titles=STAGE_TITLES,
        indicator_units={key: one["unit"] for key, one in indicators.items()} | {"feedstock_mj": "MJ of feedstock"},
        tonnes=tonnes,
        gigajoules=_gigajoules,
        warming_chart=_stage_chart(result, "gwp_kg", ratio("kg", "t"), "t CO2e a lane-mile"),
        energy_chart=_stage_chart(result, "energy_mj", ratio("MJ", "GJ"), "GJ a lane-mile"),
        roughness_chart=charts.lines(roughness, "Roughness (IRI), in/mi", "Years from construction"),
        sensitivity_chart=charts.grouped_bars(varied, "t CO2e a lane-mile", horizontal=True),
    )


def conclusion(result: Result) -> str:
    """The finding, and whether it survives the sensitivity cases."""
    best, *others = sorted(result["alternatives"], key=lambda one: one["gwp_kg"])
    if not others:
        return f"{best['name']} causes {text.number(tonnes(best['project']['gwp_kg']))} t CO2e on the whole road."
    rival = others[0]
    saved_kg = rival["project"]["gwp_kg"] - best["project"]["gwp_kg"]
    if round(tonnes(saved_kg) or 0, 1) == 0:
        return f"{best['name']} and {rival['name']} cause the same warming, to a tenth of a tonne."
    share = f" ({text.percent(saved_kg / rival['project']['gwp_kg'], 0)})" if best["gwp_kg"] > 0 else ""
    upsets = [case["case"].lower() for case in result["sensitivity"] if case["lowest"] != best["name"]]
    holds = f"Another is lowest with: {'; '.join(upsets)}." if upsets else "It is lowest in every sensitivity case."
    saved = text.number(tonnes(saved_kg))
    return f"{best['name']} causes the least warming: {saved} t CO2e{share} less than {rival['name']}. {holds}"


def _gaps(alternatives: list[Result]) -> list[tuple[str, str]]:
    """Indicators, and the items that they leave out."""
    titles: dict[str, list[str]] = {}
    for key, indicator in alternatives[0]["indicators"].items():
        results = [one["indicators"][key] for one in alternatives]
        lacking = sorted({item for result in results for item in result["not_assessed"]})
        if lacking and key != "single_score":
            items = ", ".join(lacking) if any(result["coverage"] for result in results) else "any item"
            titles.setdefault(items, []).append(indicator["title"])
    return [(", ".join(names), items) for items, names in titles.items()]


def tonnes(kg: float | None) -> float | None:
    return None if kg is None else kg * ratio("kg", "t")


def _gigajoules(mj: float | None) -> float | None:
    return None if mj is None else mj * ratio("MJ", "GJ")


def _stage_chart(result: Result, indicator: str, scale: float, title: str) -> Markup:
    # A stage that is not assessed draws no bar, but keeps its colour.
    values = [
        (one["name"], STAGE_TITLES[stage], (totals[indicator] or 0) * scale)
        for one in result["alternatives"]
        for stage, totals in one["stages"].items()
    ]
    return charts.stacked_bars(values, title, horizontal=True)
