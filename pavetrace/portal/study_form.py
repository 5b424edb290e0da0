"""The study form's fields, and the study file that they make."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import tomlkit

from schemas.errors import Refusal
from schemas.vocabulary import US_STATES
from studies.lifecycle.treatments import treatments

ALTERNATIVES = 4
_YES_OR_NO = {"true": "Yes", "false": "No"}


@dataclass(frozen=True)
class Input:
    key: str  # its path in the study file
    label: str
    choices: Mapping[str, str] | None = None
    is_text: bool = False
    is_required: bool = False


def _same(*words: str) -> dict[str, str]:
    return {word: word[0].upper() + word[1:] for word in words}


def sections() -> dict[str, list[Input]]:
    alternatives = {
        f"Alternative {number + 1}": [
            Input(f"alternatives.{number}.treatment", "Treatment", _same(*treatments()), is_required=number == 0),
            Input(f"alternatives.{number}.depth_in", "Depth recycled or milled, in"),
            Input(f"alternatives.{number}.overlay_in", "Overlay, in"),
            Input(f"alternatives.{number}.life_years", "Life, years"),
        ]
        for number in range(ALTERNATIVES)
    }
    return {
        "The road": [
            Input("name", "Name of the study", is_text=True),
            Input("road.length_mi", "Length, miles", is_required=True),
            Input("road.lanes", "Lanes"),
            Input("road.type", "Setting", _same("rural", "urban")),
            Input("road.state", "State", US_STATES),
            Input("road.climate", "Climate", _same("dry-cold", "wet-cold", "wet-hot", "dry-hot")),
            Input("road.pci", "Condition (PCI), 0 to 100"),
            Input("road.cbr", "Soil strength (CBR), %"),
            Input("road.structural_design", "Structural design done", _YES_OR_NO),
            Input("road.mohs_hardness", "Aggregate hardness (Mohs)"),
        ],
        "Its traffic": [
            Input("traffic.aadt", "Vehicles a day (AADT)", is_required=True),
            Input("traffic.trucks_pct", "Trucks, %"),
            Input("traffic.growth_pct", "Growth a year, %"),
            Input("traffic.speed_mph", "Speed, mph"),
        ],
        **alternatives,
        "Other assumptions": [
            Input("analysis_years", "Analysis period, years"),
            Input("haul.plant_mi", "Haul from the plant, miles"),
            Input("end_of_life.allocation", "End of life", _same("cut-off", "substitution")),
            Input("end_of_life.recycled_pct", "Recycled at the end, %"),
        ],
    }


def study_file(form: Mapping[str, str]) -> bytes:
    """A blank field is left out, and so takes its default."""
    study: dict[str, Any] = {"road": {}, "traffic": {}, "alternatives": {}}
    for inputs in sections().values():
        for each in inputs:
            if text := form.get(each.key, "").strip():
                *parents, name = each.key.split(".")
                table = study
                for parent in parents:
                    table = table.setdefault(parent, {})
                table[name] = _value(text, each)
    study["alternatives"] = list(study["alternatives"].values())
    return tomlkit.dumps(study).encode()


def in_words(message: str) -> str:
    """A message about a study file, with the form's labels for its keys."""
    for inputs in sections().values():
        for each in inputs:
            message = message.replace(each.key, f"\u201c{each.label}\u201d") if "." in each.key else message
    return message


def _value(text: str, field: Input) -> str | float:
    if field.choices is _YES_OR_NO:
        return text == "true"
    if field.choices or field.is_text:
        return text
    try:
        number = float(text)
    except ValueError:
        raise Refusal(f'{field.label} is "{text}". Give a number, with a point for decimals and no commas.') from None
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
