"""A statement's reports and workbook. They follow from the statement, so they can be deleted and made again."""

from collections.abc import Callable
from pathlib import Path

from assets.methods.registry import report_parts
from ledger.evidence import JOURNAL as EVIDENCE
from ledger.journal import changed_since
from ledger.statements.chain import Statement
from ledger.store import Store
from reports.monitoring import report_names, write_statement_reports
from reports.monitoring.evidence import evidence_section
from reports.workbook import write_workbook

NAMES = ("report.html", "report.pdf", "workbook.xlsx")


def document_names(statement: Statement) -> list[str]:
    """NAMES, then each method's own report."""
    own = (f"{name}.{suffix}" for name in report_names(statement.data) for suffix in ("html", "pdf"))
    return list(dict.fromkeys((*NAMES, *own)))


def write_documents(store: Store, statement: Statement, out: Path) -> None:
    from pavetrace.audit.sampling.population import evidence_shares

    for file in statement.data["files"]:
        statement.checked(file)
    shares = evidence_shares(store, statement, report_names(statement.data).values())
    write_statement_reports(
        statement.run, statement.data, out, report_parts(), lambda method: [evidence_section(shares.get(method))]
    )
    write_workbook(statement.run, statement.data, out / "workbook.xlsx")


def stored_documents(store: Store, statement: Statement, *, fresh: bool = False) -> list[Path]:
    out = store.out / "statements" / statement.name
    paths = [out / name for name in document_names(statement)]
    if fresh or not all(path.is_file() for path in paths) or changed_since(store, paths[0], [EVIDENCE]):
        write_documents(store, statement, out)
    return paths


def write_after_closing(store: Store, statement: Statement, progress: Callable[[str], None]) -> None:
    """The statement stands whatever happens here, so a failure must not read as a refusal to close."""
    try:
        progress(f"Report and workbook: {stored_documents(store, statement, fresh=True)[0].parent}")
    except OSError as error:
        progress(
            f"{statement.name} is closed, but its reports could not be written: {error.strerror}. "
            "`pavetrace export` writes them too."
        )
