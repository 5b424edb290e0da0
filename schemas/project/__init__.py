"""The project file, pavetrace.toml."""

from datetime import date
from itertools import combinations
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from schemas.errors import suggestion
from schemas.project.base import Section, Text
from schemas.project.factors import SiteFactor
from schemas.project.instruments import Instrument
from schemas.project.inventory import InventorySettings
from schemas.project.methods import SeamSettings, Vm0039Settings
from schemas.project.mixes import MixSettings
from schemas.project.parsing import parse_toml
from schemas.project.proponent import Proponent
from schemas.project.quality import QualitySettings
from schemas.project.reading import ReadingSettings
from schemas.project.service import ServiceSettings

Stone = Literal["rap", "crushed_rock", "sand", "gravel", "manufactured_aggregate", "aggregate"]
_SEAM_FACTORS = ("bitumen_production", "aggregate_production", "carbon_black", "stack", "fuel")


class Plant(Section):
    type: Literal["drum", "batch", "cold"]
    country: Text | None = None
    province: Text | None = None
    egrid_subregion: Text | None = None
    formerly: tuple[Text, ...] = ()  # earlier names, which records may still use
    yard_materials: tuple[Stone, ...] = ()  # taken from the plant's own pile or pit, with no haul
    hot_mix_meters: dict[str, Text] = Field(default_factory=dict)  # serving only the hot mix plant, and what shows it
    seam: SeamSettings | None = None

    @property
    def named_burner_fuel(self) -> str | None:
        return self.seam.burner_fuel if self.seam and "burner_fuel" in self.seam.model_fields_set else None

    @property
    def tests_sample_the_mixer(self) -> bool:
        return bool(self.seam and self.seam.stack == "mixer")

    @field_validator("country", "egrid_subregion")
    @classmethod
    def _upper_case(cls, code: str | None) -> str | None:
        code = code and code.upper()
        return "US" if code in ("USA", "U.S.", "U.S.A.", "UNITED STATES") else code

    @model_validator(mode="after")
    def _seam_is_hot_mix(self) -> Self:
        if self.seam and self.type == "cold":
            raise ValueError('SEAM is a hot mix: type must be "drum" or "batch"')
        return self


class Machine(Section):
    """Where the hours of a machine with telematics are charged."""

    type: Text
    manufacturer: Text | None = None
    hp: float | None = Field(None, gt=0)
    plant: str | None = None
    job: str | None = None


class Project(Section):
    name: Text
    code: str
    crediting_start: date | None = None
    crediting_end: date | None = None
    ton: Literal["short", "metric"] | None = None
    date_order: Literal["mdy", "dmy"] | None = None
    gwp: Literal["SAR", "AR4", "AR5", "AR6"] = "AR5"
    vm0039: Vm0039Settings = Vm0039Settings()
    plants: dict[str, Plant] = Field(default_factory=dict)
    factors: tuple[SiteFactor, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    equipment: dict[str, Machine] = Field(default_factory=dict)
    reading: ReadingSettings = ReadingSettings()
    quality: QualitySettings = QualitySettings()
    proponent: Proponent = Proponent()
    inventory: InventorySettings = InventorySettings()
    mixes: MixSettings = MixSettings()
    service: ServiceSettings = ServiceSettings()

    @property
    def hot_mix_plants(self) -> tuple[str, ...]:
        """Those of which this file gives no sign that they make a credited mix."""
        if "vm0039" in self.model_fields_set:
            return ()
        return tuple(name for name, plant in self.plants.items() if plant.type != "cold" and not plant.seam)

    @field_validator("code")
    @classmethod
    def _fits_a_serial(cls, code: str) -> str:
        if not (code.isascii() and code.replace("-", "").replace("_", "").isalnum() and len(code) <= 24):
            raise ValueError("It starts every serial: use up to 24 letters and digits")
        return code

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.crediting_start and self.crediting_end and self.crediting_end < self.crediting_start:
            raise ValueError("crediting_end is before crediting_start")
        if len({name.casefold() for name in self.plants}) < len(self.plants):
            raise ValueError("plants: two names differ only in letter case")
        former = [old.casefold() for plant in self.plants.values() for old in plant.formerly]
        if len(set(former)) < len(former) or set(former) & {name.casefold() for name in self.plants}:
            raise ValueError("plants: a name under `formerly` is also another plant's. Remove that plant, or the name")
        for name, machine in self.equipment.items():
            self._check_plant(f"equipment.{name}.plant", machine.plant)
        for number, instrument in enumerate(self.instruments, 1):
            self._check_plant(f"instruments[{number}].plant", instrument.plant)
        for key, plant in (self.inventory.named_plants() | self.mixes.named_plants()).items():
            self._check_plant(key, plant)
        for number, factor in enumerate(self.factors, 1):
            self._check_plant(f"factors[{number}].plant", factor.plant)
            if factor.uncertainty_pct is None and self._used_for_seam(factor):
                raise ValueError(f"factors[{number}].uncertainty_pct is missing. A factor used for SEAM needs one")
        for (first, one), (second, other) in combinations(enumerate(self.factors, 1), 2):
            if one.clashes_with(other):
                raise ValueError(
                    f"factors[{first}] and factors[{second}] both give {one.family} for the same plant and dates. "
                    "Remove one, or part them with valid_from and valid_to"
                )
        return self

    def _check_plant(self, key: str, plant: str | None) -> None:
        if plant is not None and plant not in self.plants:
            raise ValueError(f'{key} is "{plant}", which is not under [plants].{suggestion(plant, self.plants)}')

    def _used_for_seam(self, factor: SiteFactor) -> bool:
        plants = [self.plants[factor.plant]] if factor.plant else self.plants.values()
        return factor.name.partition(".")[0] in _SEAM_FACTORS and any(plant.seam for plant in plants)


def parse_project(content: bytes, file: str = "pavetrace.toml") -> Project:
    return parse_toml(content, Project, file)
