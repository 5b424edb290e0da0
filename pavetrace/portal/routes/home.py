"""Each role's first page: what to do next, and where else to go."""

from fastapi import APIRouter
from starlette.responses import Response

from pavetrace.portal.access import Anyone
from pavetrace.portal.navigation import steps_for

router = APIRouter()


@router.get("/")
def home(visit: Anyone) -> Response:
    return visit.page("home.html", steps=steps_for(visit))
