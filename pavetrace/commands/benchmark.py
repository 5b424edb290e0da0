"""`pavetrace benchmark`."""

from pathlib import Path
from typing import Annotated

import typer

from pavetrace.commands.common import AsJson, print_json, print_table, say

app = typer.Typer()
_FIGURES = ("mean_kg_per_t", "deviation_kg_per_t", "benchmark_kg_per_t")


@app.command()
def benchmark(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Plants' and jobs' intensities. Default: VM0039's own survey."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Derive VM0039's benchmarks from a survey of hot mix plants and jobs."""
    from factor_sources.library import Library
    from studies.survey.benchmarks import derive_benchmarks, published_survey
    from studies.survey.reading import read_survey

    library = Library()
    result = derive_benchmarks(read_survey(files, library) if files else published_survey(library), library)
    if as_json:
        print_json(result)
        return
    say(f"Benchmark = mean - {result['deviations']:g} x deviation, in kg CO2e/t ({result['citation']})\n")
    print_table(
        ("Stratum", "Plants", "Jobs", "Mean", "Deviation", "Benchmark", "Printed for 2014"),
        (
            (
                f"{row['stratum']} {row['title']}",
                *(row[name] for name in ("plants", "placements", *_FIGURES)),
                row["printed"]["benchmark_kg_per_t"],
            )
            for row in result["strata"]
        ),
    )
    say()
    for note in (*result["notes"], "Credits always use the printed benchmarks."):
        say(note)
