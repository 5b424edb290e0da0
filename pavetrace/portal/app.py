"""The portal as one application."""

from importlib.metadata import version

from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import Response

from assets.session import as_refusal
from pavetrace.portal.access import check_csrf
from pavetrace.portal.gate import Gate
from pavetrace.portal.navigation import route_modules
from pavetrace.portal.pages import problem
from pavetrace.portal.state import Portal
from schemas.errors import Refusal


def create_app(portal: Portal) -> FastAPI:
    app = FastAPI(
        title="Pavetrace",
        version=version("pavetrace"),
        openapi_url=None,  # the API's own routes serve it, behind the log-in
        dependencies=[Depends(check_csrf)],
        redirect_slashes=False,
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.portal = portal
    for module in route_modules():
        app.include_router(module.router, include_in_schema=module.__name__.rpartition(".")[2].startswith("api"))
    app.add_middleware(Gate, portal=portal)
    for kind in (HTTPException, RequestValidationError, Refusal, OSError, Exception):
        app.add_exception_handler(kind, _explain)
    return app


def _explain(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        is_unknown = (error.status_code, error.detail) == (404, "Not Found")
        return problem(request, error.status_code, "There is no such page." if is_unknown else error.detail)
    if isinstance(error, RequestValidationError):
        faults = (f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors())
        return problem(request, 422, " ".join(faults))
    if refusal := as_refusal(error):
        return problem(request, 422 if refusal is error else 503, str(refusal))
    return problem(request, 500, "An internal error stopped this request. The server's log has the details.")
