"""What the example's cold mix jobs have in common."""

from dataclasses import dataclass
from datetime import date
from random import Random
from typing import Any

from pavetrace.example.paperwork import YEAR, Paperwork, working_days

# Shares by mass; reclaimed pavement makes up the rest.
RECIPES = {
    "fsb": {"bitumen": 0.024, "cement": 0.010, "water": 0.020},
    "emulsion": {"emulsion": 0.034, "cement": 0.008, "water": 0.015},
}


@dataclass(frozen=True)
class Job:
    name: str
    process: str
    mix: str
    project_type: str
    state: str
    start: tuple[int, int]  # month and day
    day_count: int
    daily_tons: float
    haul_mi: float  # from the plant to the site; for in-place work, from the suppliers
    hot_mix_plant_mi: float
    distance_basis: str = "map"
    hours_route: str = "hours"  # hours | labor_hours | speed
    density_pcf: float | None = None
    layer_coefficient: float | None = None

    @property
    def days(self) -> list[date]:
        return working_days(date(YEAR, *self.start), self.day_count)

    def register(self, paperwork: Paperwork, **more: Any) -> None:
        paperwork.add(
            "",
            "jobs",
            job=self.name,
            process=self.process,
            project_type=self.project_type,
            haul_distance=self.hot_mix_plant_mi,
            distance_unit="mi",
            state=self.state,
            density_pcf=self.density_pcf,
            layer_coefficient=self.layer_coefficient,
            layer_source="Made-up mix design" if self.layer_coefficient or self.density_pcf else None,
            emulsion_residue_pct=63 if self.mix == "emulsion" else None,
            **more,
        )


def batch_weights(total: float, recipe: dict[str, float], remainder: str, random: Random) -> dict[str, float]:
    """Each material a little off its target, and all together exactly the total."""
    weights = {material: round(total * share * random.uniform(0.98, 1.02), 2) for material, share in recipe.items()}
    return weights | {remainder: round(total - sum(weights.values()), 2)}
