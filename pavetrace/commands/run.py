"""`run`, `results` and `demo`."""

import shlex
import shutil
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from pavetrace.commands.audit_text import closed_hint
from pavetrace.commands.common import (
    AsJson,
    Folder,
    exit_status,
    print_findings,
    print_json,
    print_table,
    progress,
    say,
)
from schemas.errors import Refusal

app = typer.Typer()
_MONTHS_SHOWN = 24
_AMOUNTS = ("baseline_t", "project_t", "reduction_t", "held_t", "creditable_t")


@app.command()
def run(
    folder: Folder,
    force: Annotated[bool, typer.Option("--force", help="Compute again even if nothing has changed.")] = False,
    as_json: AsJson = False,
) -> None:
    """Read new uploads, check them, compute the reductions and write the reports."""
    from ledger.store import Store
    from pipelines.embedded import run_project

    store = Store.open(folder)
    _show(run_project(store, "command line", progress, force=force).results, store.out, as_json)


@app.command()
def results(folder: Folder, as_json: AsJson = False) -> None:
    """Show the last run's results, without running."""
    from ledger.runs import last_run
    from ledger.store import Store

    store = Store.open(folder)
    _show(last_run(store).results, store.out, as_json)


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to make it.")] = Path("demo"),
    as_json: AsJson = False,
) -> None:
    """Make an example project from made-up data, run it, and close its first half-year."""
    from ledger.store import Store
    from pavetrace.example import write_example
    from pavetrace.example.evidence import attach_evidence
    from pipelines.embedded import run_project

    marker = folder / ".example"
    if is_new := not marker.exists():
        if folder.is_file() or (folder.exists() and any(folder.iterdir())):
            raise Refusal(f"{folder} is not empty. Name a new folder for the example.")
        progress(f"Writing a made-up contractor's year to {folder}")
        write_example(folder)
        marker.touch()
    store = Store.open(folder)
    results = run_project(store, "command line", progress).results
    if is_new:
        attach_evidence(store)
    portal = f"See the portal:   {_as_invoked()} serve {shlex.quote(str(folder))}\n"
    _show(results, store.out, as_json, _close_example(folder, results) + portal)


def _as_invoked() -> str:
    """After `make demo` the command is not on the PATH."""
    is_on_path = shutil.which("pavetrace") or Path(sys.argv[0]).stem != "pavetrace"
    return "pavetrace" if is_on_path else shlex.quote(sys.argv[0])


def _close_example(folder: Path, results: dict[str, Any]) -> str:
    """Close the first half of the example's year, once. Returns what to try next."""
    from pavetrace import api

    try:
        if not api.statements(folder) and results["years"]:
            api.close(folder, f"{results['years'][0]['year']}-06", user="demo")
    except Refusal as refusal:  # the example's files are there to be edited
        return f"{refusal}\n"
    return "".join(f"{closed_hint(statement, folder)}\n" for statement in api.statements(folder)[:1])


def _show(results: dict[str, Any], out: Path, as_json: bool, hint: str = "") -> None:
    report = f"{hint}Report: {out / 'report.html'}"
    if as_json:
        print_json(results)
        progress(report)
        raise exit_status(results["findings"])
    say(f"\n{results['project']['name']}\n")
    _print_reductions(results)
    if results["findings"]:
        say()
        print_findings(results["findings"])
    say(f"\n{report}")
    raise exit_status(results["findings"])


def _print_reductions(results: dict[str, Any]) -> None:
    if results["months"]:
        months = results["months"] if len(results["months"]) <= _MONTHS_SHOWN else []
        rows = [
            [year["method"], period.get("month") or f"{year['year']} total", *(period[name] for name in _AMOUNTS)]
            for year in results["years"]
            for period in [*months, year]
            if period is year or (period["method"], period["month"][:4]) == (year["method"], str(year["year"]))
        ]
        print_table(["Method", "t CO2e", "Baseline", "Project", "Reduction", "Held", "Creditable"], rows)
    elif results["footprints"]:
        names = ("plant", "job", "tonnes", "total_t", "intensity_kg_per_t")
        rows = [[footprint[name] for name in names] for footprint in results["footprints"][:_MONTHS_SHOWN]]
        say("No credited mix. Footprints of hot and warm mix:")
        print_table(["Plant", "Job", "Mix, t", "t CO2e", "kg/t"], rows)
        say("These are by VM0039's Appendix A. `pavetrace mixes` gives each mix design's, for customers.")
    elif any(count["read"] for count in results["records"]):
        say("No production has been counted yet.")
    else:
        say("No records have been read yet. Put the plant's files in the inbox folder and run again.")
