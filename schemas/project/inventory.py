"""Settings of the air inventory. All are optional, and none changes a credit."""

from typing import Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from schemas.errors import suggestion
from schemas.kinds.air import POLLUTANTS
from schemas.project.base import Section, Text

Fuel = Literal["natural_gas", "diesel", "fuel_oil", "recycled_oil", "propane", "gasoline"]
DryerFactors = Literal["eea", "ap42", "ap42_1995"]
ANNUAL_UNITS = ("short_ton/yr", "t/yr", "lb/yr")
_ALSO_CALLED = {"voc": "nmvoc", "so2": "sox", "pm2.5": "pm25"}


class Limit(Section):
    """A permit's limit on a stack test, or on any twelve months."""

    unit: Literal["mg/Nm3", "kg/h", "lb/h", "kg/t", "lb/short_ton", "short_ton/yr", "t/yr", "lb/yr"] = "mg/Nm3"
    pollutant: Text
    value: float = Field(ge=1e-9, le=1e9)
    reference_o2_pct: float | None = Field(None, ge=0, le=20)
    plant: str | None = None
    source: Text | None = None

    @field_validator("pollutant")
    @classmethod
    def _known_pollutant(cls, pollutant: str, given: ValidationInfo) -> str:
        """A year's limit may name any hazardous pollutant, so the run checks that name."""
        name = _ALSO_CALLED.get(pollutant.lower(), pollutant.lower())
        if name not in POLLUTANTS and given.data.get("unit") not in ANNUAL_UNITS:
            others = f"Any other needs a unit of {' or '.join(ANNUAL_UNITS)}"
            raise ValueError(f"Use one of: {', '.join(POLLUTANTS)}. {others}.{suggestion(pollutant, POLLUTANTS)}")
        return name

    @model_validator(mode="after")
    def _oxygen_suits_the_unit(self) -> Self:
        if self.reference_o2_pct is not None and self.unit != "mg/Nm3":
            raise ValueError("reference_o2_pct applies only to a limit in mg/Nm3: remove it")
        return self


class Price(Section):
    value: float = Field(ge=0, le=1e9)
    per: Literal["MMBtu", "therm", "Dth", "GJ", "kWh", "m3", "ccf", "Mcf", "gal", "L"]


class InventoryPlant(Section):
    burner_fuels: tuple[Fuel, ...] | None = Field(None, min_length=1)  # default: every fuel that is billed
    heater_fuels: tuple[Fuel, ...] = ()
    dryer_factors: DryerFactors | None = None
    control: Literal["fabric_filter", "venturi_scrubber", "wet_scrubber", "uncontrolled"] | None = None
    drum_flow: Literal["parallel_flow", "counterflow"] | None = None
    pm_tests: Literal["total", "filterable"] = "total"
    limit_preset: Literal["italy"] | None = None
    silo_share: float = Field(1.0, ge=0, le=1)
    hot_mix_temp_f: float | None = Field(None, ge=250, le=400)

    @model_validator(mode="after")
    def _fuel_has_one_use(self) -> Self:
        if both := set(self.heater_fuels) & set(self.burner_fuels or ()):
            raise ValueError(
                f"{min(both)} is in both burner_fuels and heater_fuels. "
                'Take it out of heater_fuels, and put "heater" in the name of the heater\'s own meter'
            )
        return self


class InventorySettings(Section):
    greenhouse_factors: Literal["ipcc", "epa"] = "ipcc"
    dryer_factors: DryerFactors = "eea"
    limit_preset: Literal["italy"] | None = None
    limits: tuple[Limit, ...] = ()
    notice_pct: float = Field(80.0, gt=0, le=100)
    meter_tolerance_pct: float = Field(25.0, gt=0, le=100)
    currency: Text = "USD"
    fuel_prices: dict[Fuel, Price] = Field(default_factory=dict)
    truck_payload_t: float | None = Field(None, ge=1, le=100)
    truck_km_per_litre: float | None = Field(None, ge=0.1, le=20)
    plants: dict[str, InventoryPlant] = Field(default_factory=dict)

    def named_plants(self) -> dict[str, str | None]:
        """Each key that names a plant, and the plant."""
        limits = {f"inventory.limits[{number}].plant": limit.plant for number, limit in enumerate(self.limits, 1)}
        return limits | {f"inventory.plants.{name}": name for name in self.plants}
