"""The forms for the air report and the mix footprints. None of them moves a credit."""

from collections.abc import Callable

from fastapi import HTTPException

from pavetrace.portal.access import Visit
from pavetrace.portal.setup.form import Field, Form, Values, table_at
from pavetrace.portal.wording import named
from schemas.project.inventory import InventoryPlant
from schemas.project.mixes import INGREDIENTS
from schemas.questions import Edit
from schemas.vocabulary import FUELS

_TABLES = {
    "ap42": ("AP-42, section 11.1", "What a US agency asks for, with hazardous pollutants."),
    "eea": ("The EEA Guidebook", "Combustion only."),
    "ap42_1995": ("AP-42 of 1995", "Four pollutants."),
}
_CONTROLS = {
    "fabric_filter": "A baghouse",
    "venturi_scrubber": "A venturi scrubber",
    "wet_scrubber": "Another wet scrubber",
    "uncontrolled": "Nothing",
}
_FLOWS = {"counterflow": "Counterflow", "parallel_flow": "Parallel flow"}
_FRACTIONS = {"total": "Filterable and condensable together", "filterable": "Filterable only"}
_LIMITED = {
    "production": "Production",
    "co": "Carbon monoxide",
    "nox": "NOx",
    "sox": "SO2",
    "nmvoc": "VOC",
    "pm": "PM, total",
    "pm10": "PM10, total",
    "pm_filterable": "PM, filterable",
    "hap": "All hazardous pollutants together",
    "single_hap": "Any one hazardous pollutant",
    "co2e": "Greenhouse gases, as CO2e",
}
_LIMIT_UNITS = {"short_ton/yr": "Short tons", "t/yr": "Tonnes", "lb/yr": "Pounds"}
_MATERIALS = {material: named(material) for material in INGREDIENTS}


def air(visit: Visit, at: str) -> Form:
    project = visit.portal.project()
    if at not in project.plants:
        raise HTTPException(404, "The project has no such plant.")
    own = project.inventory.plants.get(at, InventoryPlant()).model_dump(mode="json")
    held = own | {"dryer_factors": own["dryer_factors"] or project.inventory.dryer_factors}
    fuels = f"Any of {', '.join(FUELS)}."
    fields = (
        Field("dryer_factors", "Which factors?", "", "choice", _TABLES, True),
        Field("control", "What cleans the dryer's exhaust?", "", "choice", _CONTROLS, under="ap42"),
        Field("drum_flow", "If it is a drum, which kind?", "", "choice", _FLOWS, under="ap42"),
        Field("pm_tests", "What do your PM tests measure?", "", "choice", _FRACTIONS, True, under="ap42"),
        Field("heater_fuels", "Fuels that only the asphalt heater burns", fuels, "list", under="ap42"),
        Field("burner_fuels", "Fuels that the dryer burns", f"{fuels} Blank for all that are billed.", "list"),
    )
    return Form(f"The air report for {at}", "", ("inventory", "plants", at), fields, held, moves_credit=False)


def limit(visit: Visit, at: str) -> Form:
    def fields(held: Values) -> tuple[Field, ...]:
        pollutant, unit = ({held[key]: held[key]} if held else {} for key in ("pollutant", "unit"))
        return (
            Field("pollutant", "What is limited?", "", "choice", pollutant | _LIMITED, True),
            Field("value", "The most in any twelve months", "", "number", required=True),
            Field("unit", "Unit", "", "choice", unit | _LIMIT_UNITS, True),
            Field("source", "The permit and its condition"),
        )

    intro = "You are told before the latest twelve months reach it."
    return _entry(visit, at, ("inventory", "limits"), "a permit limit", intro, fields, {"unit": "short_ton/yr"})


def haul(visit: Visit, at: str) -> Form:
    fields = (
        Field("material", "Material", "", "choice", _MATERIALS, True),
        Field("distance", "Distance to the plant, one way", "0 for a pile in its own yard.", "number", required=True),
        Field("unit", "Unit", "", "choice", {"mi": "Miles", "km": "Kilometres"}, True),
        Field("mode", "Hauled by", "", "choice", {"truck": "Truck", "rail": "Rail", "barge": "Barge"}, True),
        Field("supplier", "Supplier"),
    )
    intro = "The mix footprints use it where a material has no tickets. Add one for each leg of the way."
    suggested = {"material": at, "unit": "mi", "mode": "truck"}
    return _entry(visit, at, ("mixes", "hauls"), "a material's distance", intro, lambda _: fields, suggested)


def supplier_factor(visit: Visit, at: str) -> Form:
    kinds = {"neat": "Neat", "sbs": "SBS", "ppa": "PPA", "gtr": "GTR"}
    fields = (
        Field("material", "Material", "", "choice", _MATERIALS, True),
        Field("modifier", "If it is bitumen, which kind?", "Blank for every kind.", "choice", kinds),
        Field("kg_co2e_per_t", "Cradle to gate", "", "number", required=True, suffix="kg CO2e a tonne"),
        Field("source", "Source", "The supplier's EPD or statement.", required=True),
    )
    intro = "It stands in place of the published one, in the mix footprints only."
    return _entry(visit, at, ("mixes", "factors"), "a supplier's factor", intro, lambda _: fields, {"material": at})


FORMS = {"air": air, "limit": limit, "haul": haul, "supplier-factor": supplier_factor}


def _entry(
    visit: Visit,
    at: str,
    array: tuple[str, str],
    noun: str,
    intro: str,
    fields: Callable[[Values], tuple[Field, ...]],
    suggested: Values,
) -> Form:
    """One table of an array. `at` is its number from 1; anything else asks for a new one."""
    project = visit.portal.project()
    entries = {str(index + 1): (index, entry) for index, entry in enumerate(table_at(project, array[0])[array[1]])}
    if at.isdecimal() and at not in entries:
        raise HTTPException(404, "The project has no such entry.")
    index, held = entries.get(at, (None, {}))
    path: tuple[str | int, ...] = array if index is None else (*array, index)
    plants = {"": "Every plant"} | {plant: plant for plant in project.plants}
    plant = visit.request.query_params.get("plant")
    return Form(
        f"{'Change' if held else 'Add'} {noun}",
        intro,
        path,
        (*fields(held), Field("plant", "Plant", "", "choice", plants)),
        held,
        {} if held else suggested | {"plant": plant},
        lambda values: [Edit(path, held | values, appends=not held)],
        moves_credit=False,
        removal="Remove it" if held else "",
    )
