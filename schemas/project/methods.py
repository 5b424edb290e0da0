"""Settings of the crediting methods."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from schemas.project.base import Section, Text

Tanked = Literal["diesel", "fuel_oil", "recycled_oil", "propane", "gasoline"]


class Vm0039Settings(Section):
    return_trips: bool = True
    return_trips_source: Text | None = None
    baseline_discount: float = Field(0.0, ge=0, lt=1)
    baseline_discount_source: Text | None = None
    regulatory_surplus: Text | None = None  # the proponent's attestation

    @model_validator(mode="after")
    def _discount_is_cited(self) -> Self:
        if self.baseline_discount and not self.baseline_discount_source:
            raise ValueError("baseline_discount needs baseline_discount_source: say where the figure comes from")
        return self


class SeamAttestations(Section):
    handling_practice: Text | None = None
    site_checklist: Text | None = None
    program_eligibility: Text | None = None


class SeamSettings(Section):
    fuel_method: Literal["metered", "heat_equation"]
    baseline_years: tuple[int, ...] = ()
    baseline_justification: Text | None = None
    heat_equation_justification: Text | None = None  # for a plant that has three years of fuel records
    tank_capacity_l: dict[Tanked, PositiveFloat] = Field(default_factory=dict)  # stands in for a count never taken
    baseline_bitumen_pct: float | None = Field(None, ge=3, le=9)
    stack: Literal["combined", "mixer"] = "combined"
    aggregate_temp_c: float | None = Field(None, ge=-40, le=200)
    bitumen_temp_c: float | None = Field(None, ge=-40, le=220)
    seam_temp_c: float | None = Field(None, ge=-40, le=155)
    baseline_mix_temp_c: float | None = Field(None, ge=100, le=190)
    burner_fuel: Literal["natural_gas", "diesel", "fuel_oil", "recycled_oil", "propane", "gasoline"] = "natural_gas"
    heat_value_kj: float | None = Field(None, ge=20_000, le=50_000)  # per m3 of gas, per litre of liquid
    efficiency: float | None = Field(None, ge=0.3, le=1)
    drying_fuel_per_t_aggregate: float | None = Field(None, gt=0, le=30)  # m3 of gas, litres of liquid
    settings_source: Text | None = None  # for any of the above that replaces the protocol's default
    attestations: SeamAttestations = SeamAttestations()

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.fuel_method == "metered":
            if not self.baseline_years:
                raise ValueError('fuel_method "metered" needs baseline_years, such as [2021, 2022, 2023]')
            if len(set(self.baseline_years)) < 3 and not self.baseline_justification:
                raise ValueError("fewer than three baseline_years need a baseline_justification")
            return self
        missing = [key for key in ("aggregate_temp_c", "bitumen_temp_c", "seam_temp_c") if getattr(self, key) is None]
        if self.burner_fuel != "natural_gas" and self.heat_value_kj is None:
            missing.append("heat_value_kj (per litre)")
        if missing:
            raise ValueError(f'fuel_method "heat_equation" needs {", ".join(missing)}')
        return self
