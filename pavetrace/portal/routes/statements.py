"""Closing a period, and its reports and package."""

from datetime import date, timedelta
from pathlib import Path

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.statements.chain import Statement, read_statements
from ledger.store import Store
from pavetrace.audit.close import check_closable
from pavetrace.portal.access import Manager, Reviewer, Visit
from pavetrace.portal.downloads import report_file
from pavetrace.portal.pages import redirect
from pavetrace.portal.routes.login import Text
from pavetrace.portal.routes.people import Tick
from pavetrace.portal.work import package_path

router = APIRouter()
_DOCUMENTS = ("report.html", "report.pdf", "workbook.xlsx")


@router.get("/statements")
def statements(visit: Reviewer) -> Response:
    closed = read_statements(visit.store)
    results = visit.last_run.results if visit.last_run else {"months": [], "findings": []}
    after = closed[-1].data["through"] if closed else ""
    recorded = [month["month"] for month in results["months"]]
    months, day = [], date.today().replace(day=1) - timedelta(days=1)
    while recorded and after < (month := f"{day:%Y-%m}") and month >= min(recorded) and day.year > 1:
        months.append(month)
        day = day.replace(day=1) - timedelta(days=1)
    return visit.page(
        "statements.html",
        statements=[
            {**each.data, "ready": [name for name, path in _files(visit.store, each).items() if path.is_file()]}
            for each in reversed(closed)
        ],
        months=months,
        suggested=next((month for month in months if month <= max(recorded)), min(months, default=None)),
        blocks=sum(finding["severity"] == "block" for finding in results["findings"]),
    )


@router.post("/statements")
def close(visit: Manager, through: Text = "", leave_held: Tick = False) -> Response:
    check_closable(visit.store, through)
    task = visit.portal.tasks.start("close", through=through, leave_held=leave_held, user=visit.account.name)
    return redirect(f"/tasks/{task.id}", then="statements")


@router.post("/statements/{name}/reports")
def make_reports(visit: Manager, name: str) -> Response:
    task = visit.portal.tasks.start("reports", statement=_statement(visit, name).name)
    return redirect(f"/tasks/{task.id}", then="statements")


@router.post("/statements/{name}/package")
def make_package(visit: Manager, name: str) -> Response:
    task = visit.portal.tasks.start("export", statement=_statement(visit, name).name, user=visit.account.name)
    return redirect(f"/tasks/{task.id}", then="statements")


@router.get("/statements/{name}/{file}")
def document(visit: Reviewer, name: str, file: str) -> Response:
    statement = _statement(visit, name)
    path = _files(visit.store, statement).get(file)
    if path is None:
        raise HTTPException(404)
    return report_file(path, f"{statement.data['code']}-{statement.name}-{file}")


def _statement(visit: Visit, name: str) -> Statement:
    for statement in read_statements(visit.store):
        if statement.name == name:
            return statement
    raise HTTPException(404, "There is no such statement.")


def _files(store: Store, statement: Statement) -> dict[str, Path]:
    documents = {name: store.out / "statements" / statement.name / name for name in _DOCUMENTS}
    return documents | {"package.zip": package_path(store, statement.name)}
