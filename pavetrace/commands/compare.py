"""`pavetrace compare`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pavetrace.commands.common import AsJson, print_json, print_table, progress, say
from schemas.errors import Refusal

app = typer.Typer()


@app.command()
def compare(
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The road, its traffic and the treatments.")],
    project: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The project whose finished jobs the study names.")
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to write the report. Default: out/ beside the study.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Compare pavement treatments over their life cycle."""
    from reports.comparison import comparison_html
    from schemas.study import parse_study
    from studies.lifecycle.compare import compare_study

    try:
        content = study.read_bytes()
    except OSError as error:
        raise Refusal(f"{study} cannot be read: {error.strerror}. Check the path.") from None
    result = compare_study(parse_study(content, study.name), project)
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise Refusal(f"--report is {report}. The report is a web page: give a name that ends in .html.")
    target = report or study.parent / "out" / f"{study.stem}.html"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(comparison_html(result), encoding="utf-8")
    except OSError as error:
        raise Refusal(f"{target} cannot be written: {error.strerror}. Choose another place with --report.") from None
    if as_json:
        print_json(result)
    else:
        _print_summary(result)
    (progress if as_json else say)(f"Report: {target}")


def _print_summary(result: dict[str, Any]) -> None:
    from reports.comparison import STAGE_TITLES, conclusion, tonnes

    alternatives = result["alternatives"]
    say(f"{result['name']}: {result['lane_miles']:g} lane-miles over {result['analysis_years']:.3g} years\n")
    print_table(
        ("Alternative", "Score", "Life, years", "t CO2e a lane-mile", "t CO2e in all"),
        (
            (one["name"], one["score"], one["life_years"], tonnes(one["gwp_kg"]), tonnes(one["project"]["gwp_kg"]))
            for one in alternatives
        ),
    )
    say()
    print_table(
        ("t CO2e a lane-mile", *STAGE_TITLES.values()),
        ((one["name"], *(tonnes(stage["gwp_kg"]) for stage in one["stages"].values())) for one in alternatives),
    )
    say(f"\n{conclusion(result)}\n")
    for one in alternatives:
        if credits := one["credits"]:
            say(f"Forecast for {one['name']}: {credits['summary']}")
    for key, what in (("gwp_kg", "Not assessed"), ("energy_mj", "Energy not assessed")):
        if lacking := sorted({item for one in alternatives for item in one["indicators"][key]["not_assessed"]}):
            say(f"{what}, for want of a factor: {', '.join(lacking)}.")
    for one in (*alternatives, result["maintenance"] | {"name": "Maintenance"}):
        for warning in one["warnings"]:
            say(f"Warning: {one['name']}: {warning}")
    for warning in result["warnings"]:
        say(f"Warning: {warning}")
