"""The monitoring and QA/QC reports. They read a run folder and nothing else."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ledger.database import fetch
from ledger.files import write_atomically
from ledger.lines import open_ledger
from ledger.runs import Run
from ledger.statements.books import open_books
from reports.document import Section
from reports.monitoring.part import Part
from reports.monitoring.period import Period, Row
from reports.monitoring.qaqc import qaqc_report
from reports.monitoring.report import lacking, run_report
from reports.monitoring.statement import statement_report
from reports.printing import to_html, to_pdf

More = Callable[[str | None], Sequence[Section]]  # further sections, for one method's report or for all


def write_run_reports(run: Run, out: Path, parts: Mapping[str, Part]) -> None:
    """Write out/report.html and out/qaqc.html."""
    with open_ledger(run) as db:
        period = Period(run, db, parts)
        documents = {"report.html": run_report(period), "qaqc.html": qaqc_report(period)}
    for name, document in documents.items():
        write_atomically(out / name, to_html(document), durable=False)


def report_names(statement: Row) -> dict[str, str | None]:
    """Each report's name without its suffix, and the method that it keeps to."""
    return {"report": None} | {f"report-{credit['method']}": credit["method"] for credit in statement["credits"]}


def write_statement_reports(
    run: Run, statement: Row, out: Path, parts: Mapping[str, Part], more: More = lambda _: ()
) -> None:
    """Write each report as HTML and PDF, for a `ledger.statements.shape.Sealed` and the run that it froze."""
    with open_books(run, statement["through"], None) as books:
        verdicts = fetch(books.db, "select distinct method, credit_unit, month, is_held, counts from judged_lines")
    for name, method in report_names(statement).items():
        with open_ledger(run) as db:
            document = statement_report(Period(run, db, parts, statement, verdicts, method), statement, more(method))
        write_atomically(out / f"{name}.html", to_html(document), durable=False)
        write_atomically(out / f"{name}.pdf", to_pdf(document), durable=False)


def what_report_lacks(run: Run, figures: Row, parts: Mapping[str, Part]) -> list[str]:
    """What the proponent has yet to write, for the report of a statement with these figures."""
    with open_ledger(run) as db:
        period = Period(run, db, parts, figures)
        return lacking([parts[method].section(period) for method in period.methods])
