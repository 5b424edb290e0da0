"""Chooses between a study's value and the default, and keeps the list that the report prints."""

from dataclasses import dataclass, field
from typing import Any

from factor_sources.library import Factor
from studies.lifecycle.published import coefficient, defaults, is_assumed

FROM_STUDY = "The study"


@dataclass
class Assumptions:
    """Those of the whole study, or of one alternative."""

    entries: dict[str, dict[str, Any]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def choose(self, key: str, given: float | None, default: str | Factor | None = None) -> float:
        """`default` names a row of defaults.csv, where that differs from the key."""
        factor = default if isinstance(default, Factor) else defaults()[default or key]
        value, source = (factor.value, factor.citation) if given is None else (given, FROM_STUDY)
        self.note(key, value, factor.unit, source)
        return value

    def note(self, key: str, value: object, unit: str = "", source: str = FROM_STUDY) -> None:
        origin = "study" if source == FROM_STUDY else "assumed" if is_assumed(source) else "published"
        self.entries[key] = {"key": key, "value": value, "unit": unit, "origin": origin, "source": source}

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def within_range(self, key: str, value: float) -> float:
        """A regression is not stretched beyond its data."""
        low, high = coefficient(f"{key}.min"), coefficient(f"{key}.max")
        held = min(max(value, low), high)
        if held != value:
            self.warn(f"{key} is {value:g}, outside the model's range of {low:g} to {high:g}. {held:g} is used.")
        return held
