"""The reports that every run writes."""

from pathlib import Path

from assets.methods.registry import report_parts
from ledger.runs import Run
from reports.inventory.report import write_inventory_reports
from reports.monitoring import write_run_reports


def write_reports(run: Run, out: Path) -> list[Path]:
    out.mkdir(parents=True, exist_ok=True)
    write_run_reports(run, out, report_parts())
    return [out / "report.html", out / "qaqc.html", *write_inventory_reports(run, out)]
