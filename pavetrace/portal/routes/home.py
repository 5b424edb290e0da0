"""Each role's first page: what to do next, and where else to go."""

from fastapi import APIRouter
from starlette.responses import Response

from ledger.statements.chain import read_statements
from pavetrace.portal.access import Anyone
from pavetrace.portal.navigation import steps_for
from pavetrace.portal.outcome import tonnes_in

router = APIRouter()


@router.get("/")
def home(visit: Anyone) -> Response:
    run, statements = visit.last_run, read_statements(visit.store)
    numbered = sum(credit["tonnes"] for statement in statements for credit in statement.data["credits"])
    return visit.page(
        "home.html",
        steps=steps_for(visit),
        as_of=run.results["computed_at"] if run and run.inputs["uploads"] else None,
        tonnes=tonnes_in(run, visit.boundary),
        numbered=None if visit.account.role == "operator" else numbered,
    )
