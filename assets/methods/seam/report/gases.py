"""The protocol's sources: by year and gas, those left out, and those that rest on a contingency."""

from assets.methods.seam.report.wording import EXCLUSIONS, HAULS, METHOD, SOURCES
from reports.document import Block, Section, paragraph, table
from reports.monitoring.parameters import GASES
from reports.monitoring.period import UNRECONCILED, Period, Row, distinct, total
from reports.text import MISSING, counted, number, percent, significant

_UNSPLIT = "Not split by gas"


def statement(period: Period) -> list[Block]:
    lines = period.query("activity", METHOD)

    def amounts(**chosen: object) -> list[str]:
        sides = (total(lines, "co2e_t", side=side, **chosen) for side in ("baseline", "project"))
        net = (total(lines, "reduction_t", **chosen), total(lines, "reduction_t", counts=True, **chosen))
        return [number(value) for value in (*sides, *net)]

    def cells(key: tuple[int, str]) -> list[str]:
        year, gas = key
        saved_t = total(lines, "gas_t", year=year, gas=gas, side="baseline")
        saved_t -= total(lines, "gas_t", year=year, gas=gas, side="project")
        name, saved = (_UNSPLIT, MISSING) if gas == "co2e" else (GASES[gas], significant(saved_t))
        return [str(year), name, saved, *amounts(year=year, gas=gas)]

    present = {(row["year"], row["gas"]) for row in lines}
    return [
        table(
            f"Reductions by year and gas, t CO2e, with 100-year warming potentials of IPCC {period.project['gwp']}",
            ["Year", "Gas", ">Reduction, t of the gas", ">Baseline", ">Project", ">Reduction", ">Creditable"],
            [(year, gas) for year in distinct(lines, "year") for gas in GASES if (year, gas) in present],
            cells,
            total=["Total", "", "", *amounts()],
            empty="No line could be priced in this period.",
        )
    ]


def sources(period: Period) -> list[Block]:
    lines = period.query("activity", METHOD)
    explained = paragraph(
        "B marks a source of the baseline and P one of the project, as in Table 2.4. "
        "A factor that is given only as CO2e cannot be split by gas."
    )
    return [
        explained,
        *(_year_of_sources(year, [row for row in lines if row["year"] == year]) for year in distinct(lines, "year")),
    ]


def _year_of_sources(year: int, lines: list[Row]) -> Block:
    def cells(key: tuple[str, str]) -> list[str]:
        own = [row for row in lines if (row["side"], row["source"]) == key]
        by_gas = (number(total(own, "co2e_t", gas=gas)) if gas in distinct(own, "gas") else MISSING for gas in GASES)
        return [*_source(*key), *by_gas, number(total(own, "co2e_t"))]

    net = (number(total(lines, "reduction_t", gas=gas)) for gas in GASES)
    return table(
        f"{year}, t CO2e",
        ["Source", "Description", ">CO2", ">CH4", ">N2O", f">{_UNSPLIT}", ">Total"],
        sorted({(row["side"], row["source"]) for row in lines}, key=lambda key: (key[0], len(key[1]), key[1])),
        cells,
        total=["", "Baseline less project", *net, number(total(lines, "reduction_t"))],
    )


def _source(side: str, source: str) -> tuple[str, str]:
    if source == UNRECONCILED:
        return side[0].upper(), "Unreconciled"
    return source, SOURCES.get(source, "")


def exclusions(period: Period) -> Section:
    blocks: list[Block] = [
        table("Left out by Table 2.3", ["Sources", "Description", "Why"], EXCLUSIONS, lambda row: row)
    ]
    if any(row["source"] in HAULS for row in period.query("activity", METHOD)):
        blocks.append(
            paragraph("Appendix C brings the hauls of aggregate, bitumen and mix back in for thinner pavements.")
        )
    return Section("Sources excluded", blocks)


def contingencies(period: Period) -> list[Block]:
    units = period.query("units", METHOD)
    resting = [unit for unit in units if unit["uses_contingency"]]
    if not resting:
        return [paragraph("No contingency of Table 2.5 was used: none of the result rests on one.")]
    part_t, all_t = total(resting, "creditable_t"), total(units, "creditable_t")
    share = f" ({percent(part_t / all_t)})" if 0 <= part_t <= all_t and all_t else ""
    lines = [row for row in period.query("activity", METHOD) if row["basis"] == "contingency"]
    return [
        paragraph(
            f"A contingency of Table 2.5 enters {counted(len(resting), 'plant-month')}, which give {number(part_t)} of "
            f"the {number(all_t)} t CO2e creditable{share}."
        ),
        table(
            "Lines that use a contingency",
            ["Source", "Of", ">t CO2e"],
            sorted({(row["source"], row["item"]) for row in lines}),
            lambda key: [
                f"{key[0]} {SOURCES.get(key[0], '')}",
                key[1].replace("_", " "),
                number(total(lines, "co2e_t", source=key[0], item=key[1])),
            ],
        ),
    ]
