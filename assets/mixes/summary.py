"""One design's footprint: its stages, what they leave out, and where they stand among published EPDs."""

from collections.abc import Iterator, Mapping
from math import fsum

from assets.mixes.words import PIPED, STAGES, TOTAL, Row, is_whole, key_of
from factor_sources.library import Library
from reports.text import percent

PERCENTILES = ("p5", "p25", "p50", "p75", "p95")
_PLACES = (
    "In the lowest 5%",
    "In the lowest quarter",
    "Below the median",
    "Above the median",
    "In the highest quarter",
    "In the highest 5%",
)
_BANDS = {30: "30+", 20: "20-30", 10: "10-20", 0: "0-10"}  # by the least RAP in each
_COVER_NEEDED = 0.9  # a last bill that has yet to come is noted, but is no gap
_BALANCE_PCT = 3


def summarise(design: Row, parts: list[Row], recipe: list[Row], factors: Mapping[str, Row], library: Library) -> Row:
    stages = {stage: _sum([part for part in parts if part["stage"] == stage]) for stage in STAGES}
    total = _sum(parts)
    keys = {key.lstrip("/") for part in parts for chain in part["chains"] or () for key in chain.split()}
    used = sorted((factors[key] for key in keys), key=lambda factor: (factor["name"], factor["gas"], factor["key"]))
    mix = {
        "plant": design["plant"] or None,
        "mix_design": design["design"],
        "from": design["first_month"],
        "through": design["last_month"],
        **{
            name: design[name]
            for name in ("tonnes", "mixes", "is_hot", "mean_temp_c", "lowest_temp_c", "highest_temp_c")
        },
        **{key_of(stage): value for stage, value in (stages | {TOTAL: total}).items()},
        "not_assessed": [dict(zip(("stage", "item", "why"), gap, strict=True)) for gap in _gaps(design, parts, recipe)],
        "measured_share": fsum(part["measured_kg_per_t"] for part in parts) / total if total else None,
        "rap_pct": fsum(one["pct"] for one in recipe if one["material"] == "rap") if recipe else None,
        "recipe": recipe,
        "parts": [{name: part[name] for name in ("stage", "item", "modifier", "kg_per_t")} for part in parts],
        "notes": list(_notes(design, recipe, used)),
        "factors": [factor for factor in used if factor["source"] != "conversion"],
    }
    return mix | {"among_epds": _among_epds(mix, library)}


def _sum(parts: list[Row]) -> float | None:
    known = [part["kg_per_t"] for part in parts if part["kg_per_t"] is not None]
    return fsum(known) if known else None


def _gaps(design: Row, parts: list[Row], recipe: list[Row]) -> Iterator[tuple[str, str, str]]:
    if not recipe:
        yield from ((stage, "all materials", "no recipe with a binder") for stage in ("A1", "A2"))
    yield from dict.fromkeys((part["stage"], part["item"], "no factor") for part in parts if part["has_gap"])
    unhauled = (one["material"] for one in recipe if one["one_way_km"] is None and one["material"] != PIPED)
    yield from (("A2", material, "no tickets or distance") for material in dict.fromkeys(unhauled))
    for energy in ("fuel", "electricity"):
        if (cover := design[f"{energy}_cover"]) is not None and cover < _COVER_NEEDED:
            yield "A3", energy, f"bills cover {percent(cover, 0)} of the tonnes" if cover else "no bills"


def _notes(design: Row, recipe: list[Row], factors: list[Row]) -> Iterator[str]:
    if recipe and (share := design["recipe_t"] / design["tonnes"]) < 0.995:
        yield f"The recipe is that of {percent(share, 0)} of the tonnes. The other rows give no binder."
    if recipe and abs((whole := fsum(one["pct"] for one in recipe)) - 100) > _BALANCE_PCT:
        yield f"The materials come to {whole:.0f}% of the tonnes produced. Check the production records."
    if any(one["is_remainder"] for one in recipe):
        yield "Where no stone was weighed, aggregate is the tonnes produced less the other materials."
    if any(one["is_assumed"] for one in recipe):
        yield "Binder whose modifier is not known is taken as neat."
    for energy in ("fuel", "electricity"):
        if _COVER_NEEDED <= (cover := design[f"{energy}_cover"] or 0) < 0.995:
            yield f"Bills for {energy} cover {percent(cover, 0)} of the plant's tonnes, so A3 is a little low."
    if any(factor["name"] == "electricity" and ", US, " in factor["citation"] for factor in factors):
        yield "Electricity is at the US average, since the plant names no eGRID subregion."


def _among_epds(mix: Row, library: Library) -> Row | None:
    """The published EPDs are of hot and warm mixes. A figure that leaves something out is given no place."""
    if not mix["is_hot"]:
        return None
    band = (
        "all" if mix["rap_pct"] is None else next(_BANDS[least] for least in _BANDS if round(mix["rap_pct"]) >= least)
    )
    rows = [row for row in library.rows("mixes/epd_ranges") if row["rap_band_pct"] == band]
    stages = {}
    for row in rows:
        marks, value = {name: float(row[name]) for name in PERCENTILES}, mix[key_of(row["stage"])]
        is_placed = value is not None and is_whole(mix, row["stage"])
        stages[row["stage"]] = marks | {
            "place": _PLACES[sum(value > mark for mark in marks.values())] if is_placed else None
        }
    return {
        "rap_band_pct": band,
        "count": int(rows[0]["n"]),
        "source": library.cite("epds", "our percentiles"),
        "stages": stages,
    }
