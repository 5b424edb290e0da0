"""One mix on one page, for a customer."""

from markupsafe import Markup

from assets.mixes import words
from assets.mixes.summary import PERCENTILES
from assets.mixes.words import STAGES, TOTAL, Row, key_of
from reports.charts import PALETTE, Spec, to_svg
from reports.document import Block, Cell, Document, Text, figure, note, paragraph, table, tiles
from reports.text import number, percent, whole
from schemas.units import ratio

TITLES = {stage: f"{stage} {title}" for stage, title in STAGES.items()} | {TOTAL: "Cradle to gate"}
BASIS = (
    "Binder, lime, cement, transport and fuel supply are calculated from NREL's US Life Cycle Inventory; combustion "
    "and power stations are from the US EPA. Aggregate and RAP are fitted to published EPDs, and are not published "
    "factors. Additives are not counted. A3 is one figure for the whole plant."
)
_CHART_KEY = "Bars span the middle half, lines the middle 90%."


def customer_sheet(mix: Row, producer: str) -> Document:
    per_ton = ratio("short_ton", "t")
    blocks: list[Block] = [
        note(f"{words.NOT_AN_EPD} {words.NOT_APPENDIX_A}", "warn"),
        tiles(
            ("kg CO2e a tonne, cradle to gate", words.amount(mix, TOTAL)),
            ("kg CO2e a short ton", words.amount(mix, TOTAL, per_ton)),
            ("of it from measured quantities", percent(mix["measured_share"], 0)),
        ),
        _stages(mix),
    ]
    if mix["among_epds"] and any(marks["place"] for marks in mix["among_epds"]["stages"].values()):
        blocks.append(figure(f"This mix (dots) among {peers(mix)}. {_CHART_KEY}", _range_chart(mix)))
    headers = ["Material", ">Share of the mix, %", ">Haul, km one way"]
    blocks.append(
        table("The recipe, as produced", headers, mix["recipe"], _ingredient, empty="No recipe is on record.")
    )
    gaps = [f"Not assessed, and so not in the figures: {words.gaps_of(mix)}."] if mix["not_assessed"] else []
    own = sorted({factor["citation"] for factor in mix["factors"] if factor["source"] == "site"})
    replaced = [f"The producer's own factors replace some of these: {'; '.join(own)}."] if own else []
    blocks.append(paragraph(" ".join([*gaps, *mix["notes"], BASIS, *replaced])))
    made = f"{whole(mix['tonnes'])} t made from {mix['from']} to {mix['through']}"
    return Document(
        "Carbon footprint of an asphalt mix",
        Text(mix["mix_design"]),
        Text(f"{producer}, {words.plant_of(mix)}. {made}."),
        Text("Made by Pavetrace from the plant's own records. Not an EPD."),
        blocks,
    )


def peers(mix: Row) -> str:
    among = mix["among_epds"]
    band = among["rap_band_pct"].replace("-", " to ") + "%"
    rap = {"all%": "", "30+%": " with 30% RAP or more"}.get(band, f" with {band} RAP")
    return f"{among['count']:,} NAPA EPDs of October 2023{rap}"


def _stages(mix: Row) -> Block:
    def cells(stage: str) -> list[Cell]:
        own: list[Cell] = [TITLES[stage], words.amount(mix, stage)]
        if not mix["among_epds"]:
            return own
        marks = mix["among_epds"]["stages"][stage]
        return [*own, number(marks["p50"]), marks["place"] or "Not placed: incomplete"]

    headers = ["Stage", ">This mix", *([">Median of the EPDs", "Among them"] if mix["among_epds"] else [])]
    return table("kg CO2e a tonne", headers, STAGES, cells, total=cells(TOTAL))


def _ingredient(one: Row) -> list[Cell]:
    name = ": ".join(filter(None, (words.titled(one["material"]), words.binder_of(one))))
    return [name, number(one["pct"]), words.haul_of(one)]


def _range_chart(mix: Row) -> Markup:
    rows = [
        {"stage": TITLES[stage], "own": marks["place"] and mix[key_of(stage)]}
        | {name: marks[name] for name in PERCENTILES}
        for stage, marks in mix["among_epds"]["stages"].items()
    ]

    def layer(mark: Spec, start: str, end: str | None = None) -> Spec:
        x = {"field": start, "type": "quantitative", "title": "kg CO2e a tonne", "axis": {"tickCount": 6}}
        return {"mark": mark, "encoding": {"x": x} | ({"x2": {"field": end}} if end else {})}

    layers = [
        layer({"type": "rule", "color": "#7a7f87"}, "p5", "p95"),
        layer({"type": "bar", "color": "#c5ced8", "size": 11}, "p25", "p75"),
        layer({"type": "tick", "color": "#55606e", "size": 11, "thickness": 1.5}, "p50"),
        layer({"type": "circle", "color": PALETTE[0], "size": 90, "opacity": 1}, "own"),
    ]
    y = {"field": "stage", "title": None, "sort": list(TITLES.values()), "axis": {"ticks": False, "labelPadding": 6}}
    return to_svg({"data": {"values": rows}, "encoding": {"y": y}, "layer": layers, "height": 76})
