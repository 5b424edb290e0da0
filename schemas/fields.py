"""How a kind of record is declared. One declaration gives the Parquet table, the checks and the data dictionary."""

from dataclasses import dataclass
from typing import Literal

FieldType = Literal["text", "date", "number", "choice", "flag", "unit"]
Range = tuple[float | None, float | None]

NOT_NEGATIVE: Range = (0, None)
POSITIVE: Range = (1e-9, None)
# The stored unit depends on what is measured (gas or oil, say) and is kept in the record's `unit` column.
BY_ITEM = "by_item"


@dataclass(frozen=True)
class Field:
    name: str  # the canonical header
    type: FieldType
    description: str
    required: bool = False
    unit: str | None = None  # what values are converted to
    unit_field: str | None = None  # the column that says what they are given in
    choices: tuple[str, ...] = ()
    default: str | float | bool | None = None  # for a blank cell, never for an unreadable one
    possible: Range = NOT_NEGATIVE  # outside it the value is not used, and no waiver helps
    plausible: Range | None = None  # outside it the value is used, once someone has waived the finding
    feeds_credit: bool = True  # False: a fault here cannot raise a credit, so it only warns
    since: int = 1  # the edition that first read it
    optional_since: int | None = None  # the edition from which a required field may be blank

    def needed(self, edition: int) -> bool:
        return self.required and edition < (self.optional_since or edition + 1)

    @property
    def column(self) -> str:
        """The stored name, which carries the unit."""
        return f"{self.name}_{self.unit.lower()}" if self.unit and self.unit != BY_ITEM else self.name


@dataclass(frozen=True)
class Kind:
    name: str
    description: str
    fields: tuple[Field, ...]
    identity: tuple[str, ...]  # field names; "year" is the year of the date
    dates: tuple[str, str] | None = ("date", "date")  # the first and last day that a record covers
    item: str | None = None  # the field that says what was measured
    repeats_count: str = "false"  # SQL: true where rows of one file with one identity all count
    only_plant: bool = False  # a record with no plant belongs to the project's only plant
    feeds_credit: bool = True
    since: int = 1

    def field(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self.fields)

    @property
    def stored_fields(self) -> tuple[Field, ...]:
        """Unit columns are consumed by conversion, unless the stored unit varies from row to row."""
        kept = {field.unit_field for field in self.fields if field.unit == BY_ITEM}
        return tuple(field for field in self.fields if field.type != "unit" or field.name in kept)


DATE = Field("date", "date", "The day of the record.", required=True)
PLANT = Field("plant", "text", "A plant named in the project file.")
JOB = Field("job", "text", "A job named in the jobs file.")
DISTANCE_UNIT = Field("distance_unit", "unit", "The unit of the row's distance.", choices=("mi", "km"))
MASS_UNITS = ("t", "kg", "lb", "short_ton")
ENERGY_UNITS = ("kWh", "MWh", "therm", "Dth", "MMBtu", "kBtu", "GJ", "m3", "ccf", "Mcf", "L", "gal")


def mass(name: str, description: str, *, required: bool = False, plausible: Range | None = None) -> Field:
    return Field(name, "number", description, required, unit="t", unit_field="unit", plausible=plausible)


def distance(name: str, description: str, *, required: bool = False, plausible: Range | None = None) -> Field:
    return Field(name, "number", description, required, unit="mi", unit_field="distance_unit", plausible=plausible)


def describe_range(bounds: Range) -> str:
    lowest, highest = bounds
    if highest is None:
        return "at least 0" if lowest == 0 else "above 0"
    return f"at most {highest:,.10g}" if lowest is None else f"{lowest:,.10g} to {highest:,.10g}"
