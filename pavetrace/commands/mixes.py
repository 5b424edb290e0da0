"""`mixes`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pavetrace.commands.common import AsJson, Folder, exit_status, print_json, print_table, progress, say
from pavetrace.commands.saving import save_as
from schemas.errors import Refusal, suggestion

app = typer.Typer()
Row = dict[str, Any]
_WHAT_IF = (
    "A change to try: rap_pct=30 (with rap_binder_pct, or else 5), binder=sbs, fuel=propane, cooler_f=40, "
    "or haul=aggregate with haul_mi or haul_km, and haul_mode. Repeat it for several."
)


@app.command()
def mixes(
    folder: Folder,
    first: Annotated[str | None, typer.Option("--from", metavar="YYYY-MM", help="Default: the latest year.")] = None,
    through: Annotated[str | None, typer.Option(metavar="YYYY-MM", help="The last month.")] = None,
    plant: Annotated[str | None, typer.Option(help="Only this plant.")] = None,
    mix: Annotated[str | None, typer.Option(help="Only this mix design, in detail. --json adds its lines.")] = None,
    what_if: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help=_WHAT_IF)] = None,
    sheet: Annotated[Path | None, typer.Option(metavar="FILE", help="Write one mix's page, as .pdf or .html.")] = None,
    workbook: Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Write an EPD tool's inputs.")] = None,
    as_json: AsJson = False,
) -> None:
    """Estimate each mix design's carbon footprint, cradle to gate. It is not an EPD."""
    from assets.mixes import words
    from assets.mixes.footprints import open_footprints
    from assets.mixes.what_if import Trials, read_what_if
    from ledger.store import Store
    from pipelines.embedded import run_project

    change = read_what_if(dict(map(_pair, what_if))) if what_if else None
    run = run_project(Store.open(folder), "command line", progress)
    with open_footprints(run, first, through) as footprints:
        chosen = _at_plant(footprints.named(mix) if mix else footprints.mixes, plant)
        trials = Trials(footprints)
        for one in chosen:
            one |= {"what_if": trials.of(one, change)} if change else {}
            one |= {"lines": footprints.lines(one)} if mix and as_json else {}
        if sheet:
            _write_sheet(sheet, chosen, footprints.project.name)
        if workbook:
            from assets.mixes.workbook import epd_workbook

            save_as(workbook, {".xlsx": lambda: epd_workbook(footprints, chosen)})
    caution = f"{words.NOT_AN_EPD} {words.NOT_APPENDIX_A}"
    if as_json:
        print_json({"mixes": chosen, "caution": caution})
    elif chosen:
        say(f"\n{footprints.project.name}: kg CO2e a tonne of mix, cradle to gate\n")
        _print_mixes(chosen)
        for one in chosen:
            _print_details(one, in_full=bool(mix))
        say(f"\n{caution}")
    else:
        say("No plant made any mix in that period. Upload production records, or choose other months.")
    status = exit_status(run.results["findings"])
    if status.exit_code:
        progress("A finding blocks credit, and may bear on these records too. `pavetrace results` lists it.")
    raise status


def _pair(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not value.strip():
        raise Refusal(f'--what-if is "{text}". Write a name, "=" and a value, as in rap_pct=30.')
    return name.strip(), value


def _at_plant(found: list[Row], plant: str | None) -> list[Row]:
    chosen = [one for one in found if plant is None or (one["plant"] or "").casefold() == plant.casefold()]
    if plant and not chosen:
        hint = suggestion(plant, {one["plant"] for one in found if one["plant"]})
        raise Refusal(f"Plant {plant} made no such mix in the period.{hint}")
    return chosen


def _write_sheet(path: Path, chosen: list[Row], producer: str) -> None:
    from assets.mixes.sheet import customer_sheet
    from reports.printing import to_html, to_pdf

    if len(chosen) != 1:
        raise Refusal(f"A sheet is of one mix, and {len(chosen)} were found. Choose with --mix and --plant.")
    document = customer_sheet(chosen[0], producer)
    save_as(path, {".pdf": lambda: to_pdf(document), ".html": lambda: to_html(document)})


def _print_mixes(chosen: list[Row]) -> None:
    from assets.mixes.words import STAGES, TOTAL, key_of, plant_of

    keys, tried = [key_of(stage) for stage in (*STAGES, TOTAL)], "what_if" in chosen[0]
    stages = [f"{stage} {title.lower()}" for stage, title in STAGES.items()]
    print_table(
        ["Plant", "Mix design", "From", "Through", "Tonnes", *stages, "Total", "", *["What if", "Change"] * tried],
        [
            [
                *(plant_of(one), one["mix_design"], one["from"], one["through"], round(one["tonnes"])),
                *("not assessed" if one[key] is None else one[key] for key in keys),
                "or more" if one["not_assessed"] and one[keys[-1]] is not None else "",
                *([one["what_if"][keys[-1]], one["what_if"]["change_kg_per_t"]] if tried else []),
            ]
            for one in chosen
        ],
    )


def _print_details(mix: Row, in_full: bool) -> None:
    from assets.mixes import words
    from reports.text import percent, signed

    said = [f"Not assessed: {words.gaps_of(mix)}."] if mix["not_assessed"] else []
    for step in mix["what_if"]["steps"] if "what_if" in mix else ():
        if in_full or step["kg_per_t"] is None:
            effect = "cannot be tried" if step["kg_per_t"] is None else f"{signed(step['kg_per_t'], 2)} kg a tonne"
            said.append(f"{step['change']}: {effect}. {step['note']}")
    if in_full:
        said += [f"{percent(mix['measured_share'], 0)} of the footprint is from measured quantities.", *mix["notes"]]
        said += [
            f"{part['stage']} {words.named(part['item'])}: {part['kg_per_t']:.2f}"
            for part in mix["parts"]
            if part["kg_per_t"] is not None
        ]
    if said:
        say(f"\n{words.plant_of(mix)}, {mix['mix_design']}")
        say("\n".join(f"  {line}" for line in said))
