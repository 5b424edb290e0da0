"""Settings that say how a site's own files are read."""

import codecs
import re
from collections.abc import Iterable
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from schemas.errors import suggestion
from schemas.kinds import KINDS
from schemas.project.base import Section, Text
from schemas.spellings.headers import HELPERS
from schemas.spellings.units import unit_named
from schemas.units import ratio
from schemas.vocabulary import ENERGIES, LOADS, MIXES

IGNORE = "ignore"
DENSITY_UNITS = {"lb/gal": ratio("lb", "kg") / ratio("gal", "L"), "kg/L": 1.0}
Constant = str | bool | float


def split_target(target: str) -> tuple[str, str | None]:
    """The field and the unit of a column mapping such as "net (lb)"."""
    match = re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", target)
    return (match[1], match[2]) if match else (target.strip(), None)


def _require(word: str, known: Iterable[str], what: str) -> None:
    known = list(dict.fromkeys(known))
    if word not in known:
        raise ValueError(f'"{word}" is not {what}.' + (suggestion(word, known) or f" Use one of: {', '.join(known)}"))


def _field_names(kind: str | None = None) -> list[str]:
    kinds = [KINDS[kind]] if kind else KINDS.values()
    return [field.name for each in kinds for field in (*each.fields, *HELPERS.get(each.name, ()))]


def _require_unit(unit: str | None) -> None:
    if unit is not None and unit_named(unit) is None:
        raise ValueError(f'"{unit}" is not a unit. Write one such as lb, short_ton, t, mi, kWh, therm or gal')


class _Form(Section):
    """What can be set for all files, or for some."""

    encoding: str | None = None
    decimal_mark: Literal[".", ","] | None = None
    columns: dict[str, str] = Field(default_factory=dict)  # header: "field", "field (unit)" or "ignore"
    values: dict[str, dict[str, str]] = Field(default_factory=dict)  # field: the file's word: the project's

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise ValueError("No encoding has that name. Write one such as cp1252, cp1250 or cp850") from None
        return encoding and codecs.lookup(encoding).name

    @field_validator("columns")
    @classmethod
    def _known_fields(cls, columns: dict[str, str]) -> dict[str, str]:
        for name, unit in map(split_target, columns.values()):
            _require(name, [*_field_names(), *ENERGIES, IGNORE], "a field")
            _require_unit(unit)
        return columns

    @field_validator("values")
    @classmethod
    def _values_of_known_fields(cls, values: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
        for name in values:
            _require(name, _field_names(), "a field")
        return values


class FileRule(_Form):
    """Settings for the files whose path under inbox/, or whose name, fits `match`."""

    match: Text
    sheet: Text | None = None
    headers: tuple[str, ...] = ()  # only for tables that have just these
    kind: str | None = None
    ignore: bool = False
    date_order: Literal["mdy", "dmy"] | None = None
    constants: dict[str, Constant] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _known_names(self) -> Self:
        if self.headers and (self.ignore or self.encoding):
            raise ValueError("ignore and encoding are for whole files, and cannot go with headers")
        if self.kind is not None:
            _require(self.kind, KINDS, "a kind of record")
        for name in self.constants:
            _require(name, _field_names(self.kind), "a field")
        return self


class Meter(Section):
    """What a utility's file leaves unsaid about a meter or an account."""

    name: Text | None = None
    plant: Text | None = None
    energy: str | None = None
    unit: str | None = None

    @model_validator(mode="after")
    def _known_words(self) -> Self:
        if self.energy is not None:
            _require(self.energy, [*ENERGIES, IGNORE], "an energy")
        _require_unit(self.unit)
        return self


class Haul(Section):
    """The distance of tickets that give none and fit every key given here."""

    supplier: Text | None = None
    job: Text | None = None
    material: str | None = None
    plant: Text | None = None
    leg: Literal["to_plant", "to_site"] | None = None
    distance: float = Field(gt=0, le=20_000)
    unit: Literal["mi", "km"]
    basis: Literal["map", "one_way", "logged"] = "map"

    @model_validator(mode="after")
    def _selects(self) -> Self:
        if not (self.supplier or self.job or self.material):
            raise ValueError("Say which tickets the distance is for: give a supplier, a job or a material")
        if self.material is not None:
            _require(self.material, LOADS, "a material or a mix")
        return self


class Density(Section):
    value: float
    unit: Literal["lb/gal", "kg/L"]

    @property
    def kg_per_litre(self) -> float:
        return self.value * DENSITY_UNITS[self.unit]

    @model_validator(mode="after")
    def _of_a_binder(self) -> Self:
        if not 0.9 <= self.kg_per_litre <= 1.2:
            raise ValueError("A binder's density is between 0.9 and 1.2 kg/L, which is 7.6 to 10 lb/gal")
        return self


class _Site(_Form):
    constants: dict[str, dict[str, Constant]] = Field(default_factory=dict)  # kind: field: value
    mixes: dict[str, str] = Field(default_factory=dict)
    materials: dict[str, str] = Field(default_factory=dict)
    meters: dict[str, Meter] = Field(default_factory=dict)
    legs: dict[str, Literal["to_plant", "to_site"]] = Field(default_factory=dict)  # by material
    machines: dict[str, Literal["plant", "job"]] = Field(default_factory=dict)  # where each works
    counters: dict[str, bool] = Field(default_factory=dict)  # header: whether a column that only rises is a counter
    densities: dict[Literal["bitumen", "emulsion"], Density] = Field(default_factory=dict)
    distances: tuple[Haul, ...] = ()
    files: tuple[FileRule, ...] = ()

    @model_validator(mode="after")
    def _known_words(self) -> Self:
        for kind, constants in self.constants.items():
            _require(kind, KINDS, "a kind of record")
            for name in constants:
                _require(name, _field_names(kind), f"a field of {kind}")
        for mix in self.mixes.values():
            _require(mix, MIXES, "a mix")
        for material in self.materials.values():
            _require(material, [*LOADS, IGNORE], "a material or a mix")
        for material in self.legs:
            _require(material, LOADS, "a material or a mix")
        return self


class PlantReading(_Site):
    """Laid over the project's settings for one plant's uploads."""

    ton: Literal["short", "metric"] | None = None
    date_order: Literal["mdy", "dmy"] | None = None


class ReadingSettings(_Site):
    plants: dict[str, PlantReading] = Field(default_factory=dict)
