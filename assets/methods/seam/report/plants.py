"""The SEAM plants: their baselines, attestations and outlet temperatures."""

from assets.methods.seam.report.wording import METHOD
from reports import charts
from reports.document import Block, Cell, Section, Text, facts, figure, paragraph, table
from reports.monitoring.period import Period, Row, total
from reports.monitoring.proponent import stated
from reports.monitoring.reductions import AMOUNT_HEADERS, amounts
from reports.text import counted, number, significant

_ATTESTATIONS = {
    "handling_practice": "Handling practice",
    "site_checklist": "Plant site checklist",
    "program_eligibility": "Program eligibility",
}
_DAYS_CHARTED = 600


def settings(period: Period) -> dict[str, Row]:
    return {name: plant[METHOD] for name, plant in period.project["plants"].items() if plant[METHOD]}


def baselines(period: Period) -> Block:
    def cells(plant: Row) -> list[Cell]:
        given = settings(period)[plant["plant"]]
        fuel = "The heat equation of Appendix B, on both sides"
        if plant["fuel_method"] == "metered":
            rates = (
                f"{significant(rate['per_t'])} {rate['unit']}/t of {rate['energy']}" for rate in plant["baseline_fuel"]
            )
            fuel = "Metered: " + ("; ".join(rates).replace("_", " ") or "no baseline records")
        recipe = "the project file" if given["baseline_bitumen_pct"] else "the protocol"
        return [
            plant["plant"],
            Text(", ".join(map(str, plant["baseline_years"])) or "None", detail=given["baseline_justification"] or ""),
            Text(
                f"{number(plant['baseline_bitumen_pct'], 2)}%",
                detail=f"from {'its records' if plant['recipe_from_records'] else recipe}",
            ),
            fuel,
            "Mixer, counted apart" if plant["stack"] == "mixer" else "Combined with the burner",
        ]

    headers = ["Plant", "Baseline years", "Bitumen", "Fuel", "Stack"]
    return table("Baseline of each plant", headers, period.results["methods"][METHOD]["plants"], cells)


def attestations(period: Period) -> Section:
    pairs = (
        (f"{label}, {plant}", stated(given["attestations"][key], key, f"plants.{plant}.seam.attestations"))
        for plant, given in settings(period).items()
        for key, label in _ATTESTATIONS.items()
    )
    explained = paragraph(
        "The protocol applies only where the operator gives evidence of these. No record can show them."
    )
    return Section("Attestations", [explained, facts(*pairs)])


def temperatures(period: Period) -> Section:
    days = [
        day for day in period.results["methods"][METHOD]["temperatures"] if period.overlaps(day["date"], day["date"])
    ]
    read = sorted((day for day in days if day["highest_c"] is not None), key=lambda day: -day["highest_c"])
    if not read:
        return Section(
            "Outlet temperature", [paragraph("No outlet temperature of SEAM mix is recorded in this period.")]
        )
    limit = f"{read[0]['limit_c']:g} \N{DEGREE SIGN}C"
    waste = [day for day in days if day["waste_t"]]
    words = (
        f"Mix above {limit} is waste: it earns no baseline, and its emissions still count. "
        f"Of {number(total(days, 'tonnes'))} t of SEAM mix, {number(total(days, 'waste_t'))} t was above the limit."
    )
    if len(read) < len(days):
        words += f" No temperature is recorded for {counted(len(days) - len(read), 'day')}."
    caption = "Each day's highest outlet temperature"
    caption += f", for the {_DAYS_CHARTED} hottest of {len(read):,} days" if len(read) > _DAYS_CHARTED else ""
    points = sorted((day["date"], day["plant"], day["highest_c"]) for day in read[:_DAYS_CHARTED])
    chart = charts.points_against_limit(points, "\N{DEGREE SIGN}C", read[0]["limit_c"], f"Limit, {limit}")
    listed = table(
        "Days with mix above the limit",
        ["Plant", "Date", ">Highest, \N{DEGREE SIGN}C", ">Produced, t", ">Waste, t"],
        waste,
        lambda day: [day["plant"], day["date"], *(number(day[name]) for name in ("highest_c", "tonnes", "waste_t"))],
    )
    return Section("Outlet temperature", [paragraph(words), figure(caption, chart), *([listed] if waste else [])])


def held_months(period: Period) -> list[Block]:
    held = [unit for unit in period.query("units", METHOD) if unit["held"]]
    caption, headers = "Plant-months held by a finding, t CO2e", ["Plant and month", *AMOUNT_HEADERS]
    return [table(caption, headers, held, lambda unit: [unit["credit_unit"], *amounts([unit])])] if held else []
