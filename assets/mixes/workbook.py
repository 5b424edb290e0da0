"""What an EPD tool asks for: the period's production and energy, and each mix's materials, suppliers and distances."""

from collections import defaultdict
from io import BytesIO
from math import fsum
from typing import Any

from xlsxwriter import Workbook

from assets.mixes import words
from assets.mixes.footprints import Footprints
from assets.mixes.words import STAGES, TOTAL, Row, key_of
from reports.workbook.sheet import Column, Sheet
from schemas.units import fahrenheit, ratio

_ONE, _TWO = "#,##0.0", "#,##0.00"
_US_UNITS = {"t": "short_ton", "L": "gal", "m3": "Mcf"}
_PLANT, _DESIGN = Column("Plant", 16), Column("Mix design", 20)
_ABOUT = (
    "Production and energy: each plant's months and their total, in metric and US units. Bills are spread by day, and "
    "a delivery of fuel falls in its own month. A blank means that nothing is on record.",
    "Mixes: each design's tonnes, temperatures and footprint, with what the footprint leaves out.",
    "Materials: each design's recipe, with a row for each supplier. Distances are one way, weighted by tonnes.",
    "An EPD tool also asks for what Pavetrace does not hold, such as water, waste and additives.",
)


def epd_workbook(footprints: Footprints, mixes: list[Row]) -> bytes:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        about = Sheet(book, "About", [Column("Inputs for an EPD tool", 200)])
        for line in (footprints.project.name, words.NOT_AN_EPD, words.NOT_APPENDIX_A, *_ABOUT):
            about.add(line)
        _months(book, footprints.rows("plant_months"), mixes)
        _mixes(book, mixes)
        _materials(book, mixes)
    return content.getvalue()


def _months(book: Any, rows: list[Row], mixes: list[Row]) -> None:
    periods = {mix["plant"] or "": mix for mix in mixes}
    amounts: dict[tuple[str, str], dict[tuple[str, str], float]] = defaultdict(dict)
    for row in rows:
        stored = str(row["unit"])
        for unit in {stored, _US_UNITS.get(stored, stored)} if row["plant"] in periods else ():
            amounts[row["item"], unit][row["plant"], row["month"]] = row["quantity"] * ratio(stored, unit)
    series = sorted(amounts, key=lambda key: (key[0] != "production", key))
    columns = [Column(f"{words.titled(item)}, {words.named(unit)}", 14, _ONE) for item, unit in series]
    sheet = Sheet(book, "Production and energy", [_PLANT, Column("Month"), *columns])
    for plant, mix in periods.items():
        first, last = (12 * int(month[:4]) + int(month[5:]) - 1 for month in (mix["from"], mix["through"]))
        months = [f"{number // 12}-{number % 12 + 1:02}" for number in range(first, last + 1)]
        for month in months:
            sheet.add(words.plant_of(mix), month, *(amounts[key].get((plant, month)) for key in series))
        known = ([amounts[key][plant, month] for month in months if (plant, month) in amounts[key]] for key in series)
        sheet.add(words.plant_of(mix), "Total", *(fsum(values) if values else None for values in known))


def _mixes(book: Any, mixes: list[Row]) -> None:
    titles = ("Tonnes", "Short tons", "Lowest temperature, F", "Highest temperature, F", "RAP, %")
    stages = [Column(f"{stage.capitalize()}, kg CO2e/t", 11, _TWO) for stage in (*STAGES, TOTAL)]
    columns = [
        _PLANT,
        _DESIGN,
        *map(Column, ("Type", "From", "Through")),
        *(Column(title, 13, _ONE) for title in titles),
    ]
    sheet = Sheet(book, "Mixes", [*columns, *stages, Column("Not assessed", 60), Column("Notes", 60)])
    for mix in mixes:
        sheet.add(
            *(words.plant_of(mix), mix["mix_design"], ", ".join(mix["mixes"]), mix["from"], mix["through"]),
            *(mix["tonnes"], mix["tonnes"] * ratio("t", "short_ton")),
            *(None if mix[end] is None else fahrenheit(mix[end]) for end in ("lowest_temp_c", "highest_temp_c")),
            mix["rap_pct"],
            *(mix[key_of(stage)] for stage in (*STAGES, TOTAL)),
            *(words.gaps_of(mix), " ".join(mix["notes"])),
        )


def _materials(book: Any, mixes: list[Row]) -> None:
    sheet = Sheet(
        book,
        "Materials",
        [
            *(_PLANT, _DESIGN, Column("Material", 20), Column("Binder", 28), Column("Share of the mix, %", 10, _TWO)),
            *(Column("Supplier", 26), Column("Supplier's share of the material, %", 18, _ONE), Column("Mode", 8)),
            *(Column("Distance, km", 10, _ONE), Column("Distance, mi", 10, _ONE), Column("Distance from", 26)),
        ],
    )
    for mix in mixes:
        for one in mix["recipe"]:
            start = (
                words.plant_of(mix),
                mix["mix_design"],
                words.titled(one["material"]),
                words.binder_of(one),
                one["pct"],
            )
            for haul in one["suppliers"]:
                distances = (haul["one_way_km"], haul["one_way_km"] * ratio("km", "mi"))
                sheet.add(
                    *start, haul["supplier"], 100 * haul["share"], haul["mode"], *distances, words.named(haul["basis"])
                )
            if not one["suppliers"]:
                sheet.add(*start, *[None] * 5, "not assessed")
