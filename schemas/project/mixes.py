"""Settings of the mix footprints. All are optional, and none changes a credit."""

from typing import Literal

from pydantic import Field, field_validator

from schemas.errors import suggestion
from schemas.project.base import Section, Text
from schemas.vocabulary import MATERIALS

Modifier = Literal["neat", "sbs", "ppa", "gtr"]
Mode = Literal["truck", "rail", "barge"]
INGREDIENTS = tuple(dict.fromkeys((*MATERIALS, "ras")))


class _OfMaterial(Section):
    material: str
    plant: str | None = None

    @field_validator("material")
    @classmethod
    def _known_material(cls, material: str) -> str:
        if material not in INGREDIENTS:
            raise ValueError(f"Use one of: {', '.join(INGREDIENTS)}.{suggestion(material, INGREDIENTS)}")
        return material


class SupplierFactor(_OfMaterial):
    """From a supplier's own declaration, cradle to gate."""

    kg_co2e_per_t: float = Field(ge=0, le=20_000)
    modifier: Modifier | None = None  # of bitumen. Default: every kind
    source: Text


class Haul(_OfMaterial):
    """One way, for a material that comes with no tickets."""

    distance: float = Field(ge=0, le=20_000)
    unit: Literal["mi", "km"]
    mode: Mode = "truck"
    supplier: Text | None = None


class MixSettings(Section):
    binders: dict[Text, Modifier] = Field(default_factory=dict)  # by grade, as the records write it
    factors: tuple[SupplierFactor, ...] = ()
    hauls: tuple[Haul, ...] = ()

    def named_plants(self) -> dict[str, str | None]:
        """Each key that names a plant, and the plant."""
        return {
            f"mixes.{key}[{number}].plant": entry.plant
            for key, entries in (("factors", self.factors), ("hauls", self.hauls))
            for number, entry in enumerate(entries, 1)
        }
