"""All that answers without a log-in, besides the log-in page."""

from importlib.resources import files
from importlib.resources.abc import Traversable

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

router = APIRouter()
_OWN = files("pavetrace.portal") / "static"


def _own(ending: str) -> list[Traversable]:
    """The shell's first, and then those that single pages bring."""
    found = (part for part in _OWN.iterdir() if part.name.endswith(ending))
    return sorted(found, key=lambda part: (not part.name.startswith("portal."), part.name))


_FILES = {
    "portal.css": ("text/css", [files("reports") / "templates" / "base.css", *_own(".css")]),
    "portal.js": ("text/javascript", _own(".js")),
    "icon.svg": ("image/svg+xml", [_OWN / "icon.svg"]),
}


@router.get("/healthz")
async def health() -> dict[str, str]:
    return {"status": "ok"}


@router.get("/static/{name}")
def static_file(name: str) -> Response:
    if name not in _FILES:
        raise HTTPException(404)
    media_type, parts = _FILES[name]
    content = b"\n".join(part.read_bytes() for part in parts)
    return Response(content, headers={"Cache-Control": "max-age=600"}, media_type=media_type)
