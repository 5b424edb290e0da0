"""The materials, hauling and construction of one application of a treatment."""

from collections.abc import Mapping

from schemas.units import ratio
from studies.lifecycle.design import Design
from studies.lifecycle.flows import Flow
from studies.lifecycle.hot_mix import HotMix
from studies.lifecycle.published import LIBRARY
from studies.lifecycle.site import Site

# Which of the study's haul distances brings each material. RAP is taken from the plant's own pile.
SUPPLIERS = {
    "bitumen": "bitumen",
    "emulsion": "emulsion",
    "rejuvenator": "emulsion",
    "cement": "cement",
    "lime": "cement",
    "crushed_rock": "aggregate",
    "gravel": "aggregate",
    "sand": "aggregate",
}


def materials(design: Design, site: Site) -> list[Flow]:
    recycling = design.measured.get("recycling") or _delivered("Recycling additives", design.additives_kg, site)
    overlay = design.measured.get("overlay") or _overlay(design, site)
    flows = [*recycling, *overlay, *_delivered("Tack coat and seals", design.surface_kg, site)]
    if design.treatment.process == "milling":
        flows.append(haul("Millings to the plant", design.old_layer_kg, site.haul_mi["plant"]))
    return flows


def construction(design: Design) -> list[Flow]:
    planned = [Flow(one.machine, one.fuel, one.gallons) for train in design.trains for one in train]
    return design.measured.get("construction") or planned


def raw_materials(mix: HotMix, mix_kg: float, site: Site) -> list[Flow]:
    """Made, and brought to the plant."""
    return _delivered("Hot mix materials", {item: share * mix_kg for item, share in mix.shares().items()}, site)


def haul(activity: str, kg: float, miles: float) -> Flow:
    return Flow(activity, "hauling", kg * ratio("kg", "short_ton") * miles)


def _delivered(activity: str, kg_by_item: Mapping[str, float], site: Site) -> list[Flow]:
    hauled = {item: kg for item, kg in kg_by_item.items() if item in SUPPLIERS}
    return [
        *(Flow(activity, item, kg) for item, kg in kg_by_item.items()),
        *(haul(activity, kg, site.haul_mi[SUPPLIERS[item]]) for item, kg in hauled.items()),
    ]


def _overlay(design: Design, site: Site) -> list[Flow]:
    kg = design.hot_mix_kg
    surveyed = {row["item"]: float(row["quantity"]) for row in LIBRARY.rows("vm0039/table_a1")}
    share_of_survey = kg * ratio("kg", "t") / surveyed["hma"]
    burner_mj = kg * ratio("kg", "short_ton") * design.mix.plant_mmbtu_per_ton * ratio("MMBtu", "MJ")
    return [
        *raw_materials(design.mix, kg, site),
        Flow("Hot mix plant", "natural_gas", burner_mj),
        Flow("Hot mix plant", "electricity", share_of_survey * surveyed["electricity"]),
        Flow("Hot mix plant", "diesel", share_of_survey * surveyed["diesel"]),
        haul("Hot mix to the site", kg, site.haul_mi["plant"]),
    ]
