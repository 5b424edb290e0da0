"""The monitoring and QA/QC reports. They read a run folder and nothing else."""

from collections.abc import Mapping
from pathlib import Path

from ledger.files import write_atomically
from ledger.lines import open_ledger
from ledger.runs import Run
from reports.monitoring.part import Part
from reports.monitoring.period import Period, Row
from reports.monitoring.qaqc import qaqc_report
from reports.monitoring.report import lacking, run_report
from reports.monitoring.statement import statement_report
from reports.printing import to_html, to_pdf


def write_run_reports(run: Run, out: Path, parts: Mapping[str, Part]) -> None:
    """Write out/report.html and out/qaqc.html."""
    with open_ledger(run) as db:
        period = Period(run, db, parts)
        documents = {"report.html": run_report(period), "qaqc.html": qaqc_report(period)}
    for name, document in documents.items():
        write_atomically(out / name, to_html(document), durable=False)


def write_statement_reports(run: Run, statement: Row, out: Path, parts: Mapping[str, Part]) -> None:
    """Write out/report.html and out/report.pdf, for a `ledger.statements.shape.Sealed` and the run that it froze."""
    with open_ledger(run) as db:
        document = statement_report(Period(run, db, parts, statement), statement)
    write_atomically(out / "report.html", to_html(document), durable=False)
    write_atomically(out / "report.pdf", to_pdf(document), durable=False)


def what_report_lacks(run: Run, figures: Row, parts: Mapping[str, Part]) -> list[str]:
    """What the proponent has yet to write, for the report of a statement with these figures."""
    with open_ledger(run) as db:
        period = Period(run, db, parts, figures)
        return lacking([parts[method].section(period) for method in period.methods])
