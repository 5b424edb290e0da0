"""What becomes of the hot mix that an alternative lays: Eq. 3.7 or 3.8, less what earlier stages have charged."""

from dataclasses import replace

from studies.lifecycle.building import haul, raw_materials
from studies.lifecycle.design import Design
from studies.lifecycle.equipment import CRUSHER, MILL, published_train
from studies.lifecycle.flows import Flow, scaled
from studies.lifecycle.published import coefficient
from studies.lifecycle.site import Site


def end_of_life(design: Design, site: Site) -> list[Flow]:
    kg, recycled = design.hot_mix_kg, site.recycled_share
    passes = design.overlay_in / coefficient("removal_depth")
    gallons = {one.machine: one.gallons * passes for one in published_train("cir", site.area_sy)}
    disposal = [
        Flow("Landfilling", "diesel", gallons[MILL]),
        haul("Landfilling", kg, site.haul_mi["landfill"]),
        Flow("Landfilling", "landfill", kg),
    ]
    flows = scaled(disposal, 1 - recycled)
    if site.allocation == "cut-off":
        return flows

    recycling = [
        Flow("Recycling", "diesel", gallons[MILL] + gallons[CRUSHER]),
        haul("Recycling", kg * site.off_site_share, site.haul_mi["plant"]),
    ]
    # Eq. 3.8 charges new materials for the share that is not recycled, whatever RAP went in: no double reward.
    all_new = raw_materials(replace(design.mix, rap_pct=0), kg, site)
    return [
        *flows,
        *scaled(recycling, recycled),
        *scaled(all_new, 1 - recycled, "New materials displaced"),
        *scaled(raw_materials(design.mix, kg, site), -1, "New materials displaced"),
    ]
