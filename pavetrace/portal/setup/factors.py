"""The form for one of the site's own factors."""

from fastapi import HTTPException

from pavetrace.answers.typed import BadValues
from pavetrace.portal.access import Visit
from pavetrace.portal.setup.form import Field, Form, Values, table_at
from pavetrace.portal.wording import named
from schemas.project.factors import SiteFactor
from schemas.questions import Edit
from schemas.vocabulary import FUELS, GASES, MATERIALS

_FAMILIES = {
    "electricity": "Electricity",
    "truck": "Truck haul",
    "equipment": "A type of machine",
    **{f"material.{material}": f"{named(material)}, in cold mix" for material in MATERIALS},
    "bitumen_production": "Bitumen production, for SEAM",
    "aggregate_production": "Aggregate production, for SEAM",
    "carbon_black": "Carbon black, for SEAM",
    "stack": "Stack gases, for SEAM",
    **{f"fuel.{fuel}": f"{named(fuel)}, burnt" for fuel in FUELS},
    **{f"fuel.{fuel}.upstream": f"{named(fuel)}, before delivery" for fuel in FUELS},
}
_GASES = {"co2e": "All, as CO2e"} | {gas: gas.upper() for gas in GASES}


def described(factor: SiteFactor) -> str:
    family = _FAMILIES.get(factor.family) or named(factor.family.rpartition(".")[2])
    return family if factor.gas == "co2e" else f"{family} ({factor.gas.upper()})"


def factor(visit: Visit, at: str) -> Form:
    """`at` is a factor's number from 1, or else suggests what a new one is for."""
    project = visit.portal.project()
    numbers = {str(index + 1): index for index in range(len(project.factors))}
    if at.isdecimal() and at not in numbers:
        raise HTTPException(404, "The project has no such factor.")
    path: tuple[str | int, ...] = ("factors", numbers[at]) if at in numbers else ("factors",)
    held: Values = {}
    if at in numbers:
        given = project.factors[numbers[at]]
        machine = given.family.removeprefix("equipment.") if given.family.startswith("equipment.") else None
        parts = {"name": "equipment" if machine else given.family, "machine": machine, "gas": given.gas}
        held = table_at(project, *path) | parts
    families = ({held["name"]: held["name"]} if held else {}) | _FAMILIES
    plants = {"": "Every plant"} | {plant: plant for plant in project.plants}
    fields = (
        Field("name", "What is it for?", "", "choice", families, True),
        Field("machine", "If for a machine, which type?", "As your logs name it, such as paver."),
        Field("gas", "Which gas?", "", "choice", _GASES, True),
        Field("value", "Value", "", "number", required=True),
        Field("unit", "Unit", "As the source prints it, such as kg/kWh, kg/t, kg/mi, kg/h or kg/L.", required=True),
        Field("source", "Source", "The document and page that an auditor can check.", "paragraph", required=True),
        Field("uncertainty_pct", "Uncertainty", "Needed for SEAM.", "number", suffix="%"),
        Field("plant", "Plant", "", "choice", plants),
        Field("valid_from", "Valid from", type="date"),
        Field("valid_to", "Valid to", type="date"),
    )

    def to_edits(values: Values) -> list[Edit]:
        machine, gas = values.pop("machine"), values.pop("gas")
        if values["name"] == "equipment":
            if not machine or gas != "co2e":
                raise BadValues({"machine": "Say which type of machine it is for, and give its factor as CO2e."})
            values["name"] += f".{machine}"
        values["name"] += "" if gas == "co2e" else f".{gas}"
        return [Edit(path, values, appends=not held)]

    intro = "It stands in place of the published one, or where none is published. The report lists it, with its effect."
    title, removal = ("Change a site factor", "Remove this factor") if held else ("Add a site factor", "")
    return Form(title, intro, path, fields, held, {"name": at, "gas": "co2e"}, to_edits, removal=removal)
