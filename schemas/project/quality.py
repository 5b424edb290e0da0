"""Settings of the quality checks."""

from typing import Self

from pydantic import Field, model_validator

from schemas.project.base import Section


class QualitySettings(Section):
    warn_pct: float = Field(2.0, ge=0, le=100)
    block_pct: float = Field(5.0, ge=0, le=100)
    upload_due_days: int = Field(20, ge=0, le=365)  # after a month's end
    truck_capacity_t: float = Field(45.0, ge=1, le=200)  # the largest payload; this product's screen, not a method's
    second_person: bool = False  # another person approves each decision that could raise the credit

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.warn_pct > self.block_pct:
            raise ValueError("warn_pct is above block_pct: lower it")
        return self
