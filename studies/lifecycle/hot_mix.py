"""What a layer of hot mix is made of (Appendix D)."""

from dataclasses import dataclass

from schemas.errors import Refusal
from schemas.study import Mix
from schemas.units import LITRES_PER_CUBIC_FOOT
from studies.lifecycle.assumptions import Assumptions


@dataclass(frozen=True)
class HotMix:
    gmm: float
    air_voids_pct: float
    asphalt_pct: float
    rap_pct: float  # of the batch of aggregates, RAP included
    rap_binder_pct: float
    natural_aggregate_pct: float
    plant_mmbtu_per_ton: float

    @property
    def kg_per_ft3(self) -> float:
        """Eq. D.9. A litre of water is a kilogram."""
        return (1 - self.air_voids_pct / 100) * self.gmm * LITRES_PER_CUBIC_FOOT

    def shares(self) -> dict[str, float]:
        """Of the mix's mass. They add up to one."""
        rap, asphalt, natural = self.rap_pct / 100, self.asphalt_pct / 100, self.natural_aggregate_pct / 100
        recycled_binder = rap * self.rap_binder_pct / 100  # Eq. D.3
        mix_per_batch = (1 - recycled_binder) / (1 - asphalt)  # Eq. D.4 to D.6
        return {
            "bitumen": asphalt - recycled_binder / mix_per_batch,  # Eq. D.7
            "crushed_rock": (1 - rap) * (1 - natural) / mix_per_batch,  # Eq. D.8
            "gravel": (1 - rap) * natural / mix_per_batch,
            "rap": rap / mix_per_batch,
        }


def read_mix(given: Mix, key: str, notes: Assumptions) -> HotMix:
    mix = HotMix(**{name: notes.choose(f"mix.{name}", value) for name, value in given})
    if not mix.rap_pct:
        del notes.entries["mix.rap_binder_pct"]
    if mix.shares()["bitumen"] < -1e-12:
        raise Refusal(f"{key}.mix.rap_pct brings more binder than asphalt_pct allows. Lower it, or rap_binder_pct.")
    return mix
