"""Finds a survey's table in a file, whether its entries run down the rows or across the columns."""

import re
from dataclasses import dataclass

from readers import limits
from readers.grid import Grid
from schemas.units import ratio

PLANT_STAGES = ("materials", "in_plant", "delivery")
PLACEMENT_STAGES = ("to_site", "installation")
_HEADERS = {
    "total": r"(total)?(ghg|co2e?|emissions?)*(intensity|ei)?(total)?|value",
    "materials": r"(raw)?materials?(production)?",
    "in_plant": r"inplant(production)?|plantproduction",
    "delivery": r"(rawmaterial)?delivery|toplant(delivery)?",
    "to_site": r"tosite(delivery)?",
    "installation": r"(onsite)?installation",
    "haul": r"(oneway)?(haul|hauling|delivery)?(distance)?",
    "haul_unit": r"distanceunit",
    "kind": r"kind|type|category|role|(project|job)type",
    "stratum": r"stratum",
    "plant": r"(plant|facility|producer)(id|name|no)?",
    "job": r"(job|project|placement|road|site)(id|name|no)?",
}
_INTENSITY = r"(kg|lb|t)(?:co2(?:e|eq)?)?(?:per)?(t|tonne|metricton|shortton|ton)(?:hma|mix)?"
_DISTANCE = r"(mi|miles?|km|kilomet(?:er|re)s?)"


@dataclass(frozen=True)
class Header:
    text: str
    position: int
    unit: str


@dataclass(frozen=True)
class SurveyTable:
    headers: dict[str, list[Header]]  # by meaning
    entries: list[tuple[str, tuple[str, ...]]]  # "row 3" or "column 3", and its cells


def find_table(grid: Grid) -> SurveyTable | None:
    rows = [(f"row {grid.rows[index]}", grid.line(index)) for index in range(len(grid))]
    columns = [(f"column {n}", cells) for n, cells in enumerate(zip(*(cells for _, cells in rows), strict=True), 1)]
    for lines in (rows, columns):
        for index, (_, cells) in enumerate(lines[: limits.MAX_HEADER_ROW]):
            body = [line for line in lines[index + 1 :] if any(line[1])]
            units = ("",) * len(cells)
            if body and not any(map(_is_number, body[0][1])) and any(size_of(cell, "total") for cell in body[0][1]):
                units = body.pop(0)[1]
            headers = _headers(cells, units)
            if headers.keys() & {"total", "materials", "installation"} and not any(map(_is_number, cells)):
                return SurveyTable(headers, body)
    return None


def size_of(unit: str, meaning: str) -> float | None:
    """A distance unit in miles, or an intensity unit in kg/t. None for a unit that is unknown or ambiguous."""
    if meaning == "haul":
        return (
            ratio("mi" if squeezed(unit)[0] == "m" else "km", "mi") if re.fullmatch(_DISTANCE, squeezed(unit)) else None
        )
    match = re.fullmatch(_INTENSITY, squeezed(unit))
    if not match or (match[2] == "ton" and match[1] != "lb"):
        return None
    return ratio(match[1], "kg") / ratio("short_ton" if match[2] in ("ton", "shortton") else "t", "t")


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"-?[\d.,]+", cell))


def _headers(cells: tuple[str, ...], units: tuple[str, ...]) -> dict[str, list[Header]]:
    headers: dict[str, list[Header]] = {}
    for position, text in enumerate(cells):
        for meaning, words in _HEADERS.items():
            unit = _DISTANCE if meaning == "haul" else "" if meaning in ("plant", "job") else _INTENSITY
            if squeezed(text) and (match := re.fullmatch(f"(?:{words})(?P<unit>{unit})?", squeezed(text))):
                headers.setdefault(meaning, []).append(Header(text, position, match["unit"] or units[position]))
                break
        else:
            if re.fullmatch(f"plant{_INTENSITY}", squeezed(text)):
                headers.setdefault("in_plant", []).append(Header(text, position, squeezed(text).removeprefix("plant")))
    return headers
