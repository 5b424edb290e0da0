"""Publishes a run's folder, and writes its reports."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from assets.asset import Asset, Part, Place, Work, step
from assets.methods.registry import METHODS, report_parts
from assets.mixes import stage as mixes
from assets.quality.rulebook import RECALCULATION
from assets.quality.validation import REPORT
from assets.reporting import results
from ledger.database import load_rows, scalar, write_parquet
from ledger.files import to_json, write_atomically
from ledger.lines import TABLES
from ledger.runs import Run, last_run, note_reports, publish, start_draft
from ledger.statements.question import ask_about_rises
from ledger.tables import load_queries
from reports.inventory.files import table_path
from schemas.errors import Refusal

PUBLISHED = "reductions"
_TABLES = (*TABLES, "copies", "job_rows")
_COPIED = ("problems", "air_emissions", "warm_mix_savings", *mixes.TABLES)  # their assets' files, as they are
_ONLY_USED = {
    "factors": "from factors where key in (select key from rate_factors)",
    "factor_inputs": "select distinct * from factor_inputs where key in (select key from rate_factors)",
}
_MONTHS = {"method": "varchar", "month": "varchar"} | dict.fromkeys(results.AMOUNTS, "double")


@step("reductions", " ".join([*_TABLES, *_COPIED, results.READS]), results.QUERIES)
def publish_run(work: Work) -> None:
    db, inputs, store = work.db, work.inputs, work.place.store
    gathered = results.gather_results(db, inputs)
    # No run is published on totals that the second calculation does not bear out.
    for finding in gathered["findings"]:
        if finding["rule"] == RECALCULATION.name:
            raise Refusal(finding["message"])
    draft = start_draft(store) if store else run_of(work.place).folder
    draft.mkdir(exist_ok=True)
    _write_tables(work, draft)
    write_atomically(draft / "pavetrace.toml", inputs.project_file)
    for name, content in (("inputs", inputs.described()), ("results", gathered)):
        write_atomically(draft / f"{name}.json", to_json(content))
    load_rows(db, "reductions", _MONTHS, gathered["months"])
    if store:
        ask_about_rises(store, Run(draft))
        publish(store, draft)
        work.place.on_published()


def _write_tables(work: Work, draft: Path) -> None:
    values = work.folder.parent
    for path in (values / "typed_records" / "sources.json", values / "validated_records" / REPORT):
        shutil.copyfile(path, draft / path.name)
    for path in (values / "air_emissions").glob("inventory*"):
        shutil.copyfile(path, draft / path.name)
    for table in mixes.TABLES:  # among the inventory's files, which no statement keeps
        shutil.copyfile(values / mixes.KEY / f"{table}.parquet", table_path(draft, table))
    with_lines = [each.name for each in METHODS if scalar(work.db, f"select count(*) from {each.name}_lines")]
    for table in _TABLES:
        if table == "charges" and len(with_lines) == 1:  # far quicker than writing millions of lines again
            shutil.copyfile(
                values / f"{with_lines[0]}_lines" / f"{with_lines[0]}_lines.parquet", draft / "charges.parquet"
            )
        else:
            write_parquet(work.db, _ONLY_USED.get(table, f"from {table}"), draft / f"{table}.parquet")


@step("reports", "reductions")
def write_reports(work: Work) -> None:
    from reports.inventory.report import write_inventory_reports
    from reports.monitoring import write_run_reports

    run, store = run_of(work.place), work.place.store
    out = store.out if store else work.folder
    work.place.progress("Writing reports")
    out.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(1) as beside:  # each spends half its time waiting for queries and charts
        inventory = beside.submit(write_inventory_reports, run, out)
        write_run_reports(run, out, report_parts())
    paths = [out / "report.html", out / "qaqc.html", *inventory.result()]
    load_rows(work.db, "reports", {"file": "varchar"}, ({"file": path.name} for path in paths))
    if store:
        note_reports(store, run, paths)


def run_of(place: Place) -> Run:
    return last_run(place.store) if place.store else Run(place.cache / "assets" / PUBLISHED / "run")


def reporting_assets() -> list[Asset]:
    parts: list[Part] = [*load_queries(Path(__file__).parent), publish_run]
    return [
        Asset(PUBLISHED, "report", "Reductions by month, published for readers.", parts, (PUBLISHED,), publishes=True),
        Asset(
            "monitoring_report",
            "report",
            "The monitoring and QA/QC reports.",
            [write_reports],
            ("reports",),
            "html",
            publishes=True,
        ),
    ]
