"""The Python API. Each function does what the command of its name does, and raises `Refusal` where it exits 2."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ledger.runs import last_run
from ledger.store import Store
from schemas.errors import Refusal

__all__ = [
    "Refusal",
    "answer",
    "close",
    "decisions",
    "export",
    "preview",
    "public_key",
    "results",
    "run",
    "statement_reports",
    "statements",
    "trace",
    "undo",
    "verify",
]


def run(folder: Path | str) -> dict[str, Any]:
    from pipelines.embedded import run_project

    return run_project(Store.open(folder), "api").results


def results(folder: Path | str) -> dict[str, Any]:
    return last_run(Store.open(folder)).results


def answer(
    folder: Path | str,
    finding: str,
    answer: str,
    values: Mapping[str, Any] | None = None,
    *,
    reason: str = "",
    user: str = "api",
) -> dict[str, Any]:
    """Record one of a finding's answers. It takes effect in the next run."""
    from pavetrace.answers import answering

    return vars(answering.answer(Store.open(folder), finding, answer, values or {}, user, reason))


def decisions(folder: Path | str) -> list[dict[str, Any]]:
    from ledger.decision_words import listed
    from ledger.decisions import read_decisions

    return listed(read_decisions(Store.open(folder)))


def undo(folder: Path | str, decision: int, *, reason: str, user: str = "api") -> dict[str, Any]:
    from pavetrace.answers import undoing
    from pavetrace.answers.author import Author

    return vars(undoing.undo(Store.open(folder), decision, Author(user), reason))


def statements(folder: Path | str) -> list[dict[str, Any]]:
    """The closed statements, oldest first. ledger.statements.shape.Sealed describes each."""
    from ledger.statements.chain import read_statements

    return [dict(statement.data) for statement in read_statements(Store.open(folder))]


def close(
    folder: Path | str,
    through: str,
    *,
    user: str = "api",
    leave_held: bool = False,
    reason: str | None = None,
    reviewed: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> dict[str, Any]:
    """Bring the results up to date, freeze the months through YYYY-MM, and write the statement's reports.

    `reason` says why closed months rose. `reviewed` is a preview's review_sha256, and confirms those figures.
    """
    from pavetrace.audit.close import accept_review, check_closable, close_period
    from pavetrace.audit.documents import write_after_closing
    from pipelines.embedded import run_project

    store, confirmation = Store.open(folder), None
    check_closable(store, through)
    with store.lock(on_wait=lambda: progress("Another run is under way. Waiting for it to finish")):
        run_project(store, "close", progress)
        if reason or reviewed:
            confirmation, has_decided = accept_review(store, through, user, reason, reviewed, leave_held)
            if has_decided:
                run_project(store, "close", progress)
        statement = close_period(store, through, user, leave_held=leave_held, confirmation=confirmation)
    write_after_closing(store, statement, progress)
    return dict(statement.data)


def preview(folder: Path | str, through: str, progress: Callable[[str], None] = lambda _: None) -> dict[str, Any]:
    """Bring the results up to date, and say what `close` would freeze."""
    from pavetrace.audit.review import check_closable, review_close
    from pipelines.embedded import run_project

    store = Store.open(folder)
    check_closable(store, through)
    run_project(store, "close", progress)
    return review_close(store, through)


def statement_reports(folder: Path | str, statement: str) -> list[Path]:
    """A statement's report.html, report.pdf and workbook.xlsx in out/statements/, made again if any is missing.

    Each method's own report is beside them, as report-<method>.html and .pdf.
    """
    from ledger.statements.chain import find_statement, read_statements
    from pavetrace.audit.documents import NAMES, stored_documents

    store = Store.open(folder)
    return stored_documents(store, find_statement(read_statements(store), statement))[: len(NAMES)]


def trace(
    folder: Path | str,
    serial: str | None = None,
    *,
    job: str | None = None,
    file: str | None = None,
    sheet: str | None = None,
) -> dict[str, Any]:
    """Give one of a serial, a job, and a file as FILE or FILE:ROW."""
    from ledger.trace.forward import trace_file, trace_job
    from ledger.trace.serial import trace_serial
    from pavetrace.audit.traced import with_evidence

    store = Store.open(folder)
    match serial, job, file:
        case str(), None, None:
            return with_evidence(store, trace_serial(store, serial))
        case None, str(), None:
            return with_evidence(store, trace_job(store, job))
        case None, None, str():
            return with_evidence(store, trace_file(store, file, sheet))
    raise Refusal("Name one thing to trace: a serial, --job JOB, or --file FILE[:ROW].")


def export(
    folder: Path | str,
    statement: str,
    to: Path | str,
    *,
    user: str = "api",
    seed: str | None = None,
    sample_size: int = 25,
) -> dict[str, Any]:
    """Write the auditor's package. Returns statement, path, sha256, size_bytes, public_key, seed and sampled."""
    from pavetrace.audit.export import export_package

    return export_package(Store.open(folder), statement, Path(to), user, seed, sample_size)


def verify(
    path: Path | str | Sequence[Path | str],
    public_keys: Sequence[str] = (),
    progress: Callable[[str], None] = lambda _: None,
) -> dict[str, Any]:
    """Check a project or a package. Returns ok, statements, and problems and notes, each with file and message.

    Given several, it also fails where two claim the same work or serials, and each entry names its package.
    """
    from pavetrace.audit.verify import verify_paths

    paths = [path] if isinstance(path, Path | str) else path
    return verify_paths([Path(each) for each in paths], public_keys, progress)


def public_key(folder: Path | str, *, new: bool = False) -> str:
    """The key that checks this project's signatures, in hexadecimal. `new` replaces a lost or exposed one."""
    from ledger.statements.keys import public_hex, replace_key, signing_key

    store = Store.open(folder)
    return public_hex(replace_key(store) if new else signing_key(store))
