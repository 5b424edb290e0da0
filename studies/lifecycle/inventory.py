"""An alternative's flows through every stage of the analysis period."""

from dataclasses import dataclass

from studies.lifecycle.building import construction, materials
from studies.lifecycle.end_of_life import end_of_life
from studies.lifecycle.flows import STAGES, Flow, scaled
from studies.lifecycle.schedule import Service, Spell, schedule
from studies.lifecycle.site import Site
from studies.lifecycle.texture import TextureModel
from studies.lifecycle.traffic import use, work_zone

Inventory = dict[str, list[Flow]]  # by stage


@dataclass(frozen=True)
class Scenario:
    """Everything but the first treatment."""

    site: Site
    maintenance: Service
    texture: TextureModel
    analysis_years: float
    prorate: bool

    def spells(self, first: Service) -> list[Spell]:
        return schedule(first, self.maintenance, self.analysis_years, self.prorate)

    def inventory(self, first: Service) -> Inventory:
        site = self.site
        opening, *later = spells = self.spells(first)
        stages: Inventory = {stage: [] for stage in STAGES}
        stages["materials"] = materials(first.design, site)
        stages["construction"] = construction(first.design)
        stages["work_zone"] = work_zone(opening, site)
        for spell in later:
            design = spell.service.design
            works = [*materials(design, site), *construction(design), *work_zone(spell, site)]
            stages["maintenance"] += scaled(works, spell.share)
        new_mpd_mm = self.texture(self.maintenance.design, site, 0)
        for spell in spells:
            stages["use"] += use(spell, site, self.texture, new_mpd_mm)
            stages["end_of_life"] += scaled(end_of_life(spell.service.design, site), spell.share)
        return {stage: _merged(flows) for stage, flows in stages.items()}


def _merged(flows: list[Flow]) -> list[Flow]:
    """One line for each activity and item that is used at all."""
    groups: dict[tuple[str, str], list[Flow]] = {}
    for flow in flows:
        groups.setdefault((flow.activity, flow.item), []).append(flow)
    lines = [_sum(group) for group in groups.values()]
    return [line for line in lines if line.quantity is None or abs(line.quantity) > 1e-9]


def _sum(flows: list[Flow]) -> Flow:
    known = [flow.quantity for flow in flows if flow.quantity is not None]
    apart = {name: sum(flow.quantity_for[name] for flow in flows) for name in flows[0].quantity_for}
    return Flow(flows[0].activity, flows[0].item, sum(known) if len(known) == len(flows) else None, apart)
