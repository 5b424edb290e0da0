"""The stated uncertainties of a project's scales and meters. They change no tonne."""

from pydantic import Field, field_validator

from schemas.errors import suggestion
from schemas.project.base import Section, Text
from schemas.vocabulary import ENERGIES, MATERIALS

_MEASURES = ("mix", *MATERIALS, *ENERGIES, "distance", "hours")


class Instrument(Section):
    measures: str
    uncertainty_pct: float = Field(ge=0, le=100)
    source: Text
    plant: str | None = None

    @field_validator("measures")
    @classmethod
    def _known(cls, name: str) -> str:
        if name not in _MEASURES:
            hint = suggestion(name, _MEASURES) or " Use mix, a material, an energy, distance or hours."
            raise ValueError(f"Nothing of that name is measured.{hint}")
        return name
