"""Closing a period, and its reports and package."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.journal import changed_since
from ledger.statements.adjustments import RISE_RULE
from ledger.statements.chain import Statement, read_statements
from ledger.statements.wording import facts_by_place, why_it_rose
from ledger.store import Store
from pavetrace.audit.documents import document_names
from pavetrace.audit.review import check_closable, review_close
from pavetrace.portal.access import Manager, Reviewer, Visit
from pavetrace.portal.downloads import report_file
from pavetrace.portal.navigation import Step
from pavetrace.portal.outcome import tonnes_in
from pavetrace.portal.pages import link, month_name, redirect
from pavetrace.portal.routes.login import Text
from pavetrace.portal.routes.people import Tick
from pavetrace.portal.setup.progress import report_text
from pavetrace.portal.work import package_path

router = APIRouter()


def next_steps(visit: Visit) -> Iterator[Step]:
    closed = read_statements(visit.store)
    numbered = sum(credit["tonnes"] for statement in closed for credit in statement.data["credits"])
    has_tonnes = (
        visit.account.role == "manager" and tonnes_in(visit.last_run, visit.boundary).creditable >= numbered + 1
    )
    if has_tonnes and (through := _suggested(visit, closed)):
        hint = "See what it would number before anything is frozen."
        yield Step(f"Review and close {month_name(through)}", link("/statements/review", through=through), hint, 60)
    if visit.account.role == "auditor" and closed:
        last = closed[-1].data
        hint = f"{month_name(last['from'])} to {month_name(last['through'])}: its report, workbook and package."
        yield Step(f"Read statement {closed[-1].name}", "/statements", hint, 45)


@router.get("/statements")
def statements(visit: Reviewer) -> Response:
    closed = read_statements(visit.store)
    months = _open_months(visit, closed)
    return visit.page(
        "statements.html",
        statements=[
            {**each.data, "ready": [name for name, path in _files(visit.store, each).items() if path.is_file()]}
            | _outdated(visit.store, each)
            for each in reversed(closed)
        ],
        months={month: month_name(month) for month in months},
        suggested=_suggested(visit, closed) or min(months, default=None),
    )


@router.get("/statements/review")
def review(visit: Manager, through: str = "") -> Response:
    found = review_close(visit.store, through)
    listed = {finding["id"]: finding for finding in visit.run.results["findings"]}
    return visit.page(
        "close.html",
        review=found,
        open_findings=[
            listed.get(finding["id"], finding) | {"is_listed": finding["id"] in listed}
            for finding in found["open_findings"]
            if finding["rule"] != RISE_RULE
        ],
        facts=facts_by_place(found["uncorroborated"]),
        to_write=[item for item in report_text(visit) if item.state == "to do"],
        why_it_rose=why_it_rose,
    )


@router.post("/statements")
def close(
    visit: Manager, through: Text = "", leave_held: Tick = False, reason: Text = "", reviewed: Text = ""
) -> Response:
    check_closable(visit.store, through)
    given = {"reason": reason.strip() or None, "reviewed": reviewed or None, "leave_held": leave_held}
    task = visit.portal.tasks.start("close", through=through, user=visit.account.name, **given)
    return redirect(f"/tasks/{task.id}", then="statements")


@router.post("/statements/{name}/reports")
def make_reports(visit: Reviewer, name: str) -> Response:
    task = visit.portal.tasks.start("reports", statement=_statement(visit, name).name)
    return redirect(f"/tasks/{task.id}", then="statements")


@router.post("/statements/{name}/package")
def make_package(visit: Reviewer, name: str) -> Response:
    task = visit.portal.tasks.start("export", statement=_statement(visit, name).name, user=visit.account.name)
    return redirect(f"/tasks/{task.id}", then="statements")


@router.get("/statements/{name}/{file}")
def document(visit: Reviewer, name: str, file: str) -> Response:
    statement = _statement(visit, name)
    path = _files(visit.store, statement).get(file)
    if path is None:
        raise HTTPException(404)
    return report_file(path, f"{statement.data['code']}-{statement.name}-{file}")


def _open_months(visit: Visit, closed: list[Statement]) -> list[str]:
    """Those that are over, newest first."""
    after, recorded = closed[-1].data["through"] if closed else "", _recorded(visit)
    months, day = [], date.today().replace(day=1) - timedelta(days=1)
    while recorded and after < (month := f"{day:%Y-%m}") and month >= min(recorded) and day.year > 1:
        months.append(month)
        day = day.replace(day=1) - timedelta(days=1)
    return months


def _recorded(visit: Visit) -> list[str]:
    return [month["month"] for month in visit.last_run.results["months"]] if visit.last_run else []


def _suggested(visit: Visit, closed: list[Statement]) -> str | None:
    """The last open month with records."""
    return max(set(_open_months(visit, closed)) & set(_recorded(visit)), default=None)


def _statement(visit: Visit, name: str) -> Statement:
    for statement in read_statements(visit.store):
        if statement.name == name:
            return statement
    raise HTTPException(404, "There is no such statement.")


def _files(store: Store, statement: Statement) -> dict[str, Path]:
    documents = {name: store.out / "statements" / statement.name / name for name in document_names(statement)}
    return documents | {"package.zip": package_path(store, statement.name)}


def _outdated(store: Store, statement: Statement) -> dict[str, bool]:
    files = _files(store, statement)
    return {
        "is_report_old": changed_since(store, files["report.html"], ["evidence"]),
        "is_package_old": changed_since(store, files["package.zip"], ["evidence", "samples", "queries"]),
    }
