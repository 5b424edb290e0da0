"""A document's pages as words with boxes. The libraries run in a child process, so a crash costs one document."""

import hashlib
import json
import os
import re
import subprocess
import sys
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal, NamedTuple

from readers.documents.worker import upright
from readers.documents.worker.main import REFUSED
from readers.grid import Unreadable

MAX_DOCUMENT_BYTES = 100 * 2**20
Scanning = Literal["none", "blank", "illustrated"]  # the pages that go through OCR

_READING = 2  # raise it when the worker would give other words, and every document is read again
_CPU_SECONDS = {"none": 60, "blank": 600, "illustrated": 600}
_PICTURE = re.compile(
    rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(hei[cxms]|hev[cx]|m[is]f1)", re.DOTALL
)
_START = f"import sys; sys.path.append({str(Path(__file__).parent)!r}); from worker.main import main; main()"


class Word(NamedTuple):
    """In axes along the text, with y downward."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    confidence: float = 1.0

    @property
    def height(self) -> float:
        return max(self.bottom - self.top, 0.1)


@dataclass(frozen=True)
class Page:
    number: int
    width: float
    height: float
    words: list[Word]
    angle: float = 0.0  # at which the text runs on the page as shown
    scanned: bool = False
    blank: bool = False  # it has no text of its own, and has not been scanned
    illustrated: bool = False

    def box(self, left: float, top: float, right: float, bottom: float) -> dict[str, float]:
        """As fractions of the page as shown, from its top left."""
        corners = [upright(x, y, -self.angle) for x in (left, right) for y in (top, bottom)]
        xs, ys = [x / self.width for x, _ in corners], [y / self.height for _, y in corners]
        sides = {"left": min(xs), "top": min(ys), "right": max(xs), "bottom": max(ys)}
        return {"page": self.number} | {name: round(min(1, max(0, side)), 4) for name, side in sides.items()}


class Interrupted(Unreadable):
    """The child gave no answer. The machine may be at fault, so it is tried again on another day."""


def is_pdf(content: bytes) -> bool:
    return content[:1024].lstrip(b"\xef\xbb\xbf\0\t\r\n ").startswith(b"%PDF-")


def is_document(content: bytes) -> bool:
    return is_pdf(content) or bool(_PICTURE.match(content))


def read_pages(content: bytes, scanning: Scanning = "blank", cache: Path | None = None) -> list[Page]:
    """Raises Unreadable. With a `cache` folder, the same bytes are read once."""
    kept = cache and cache / f"{hashlib.sha256(content).hexdigest()}-{scanning}-{_READING}.json"
    if kept:
        with suppress(OSError, ValueError, TypeError, KeyError):
            if (answer := json.loads(kept.read_bytes())).get("day") in (None, str(date.today())):
                return _pages(answer)
    try:
        answer = {"pages": json.loads(_child(content, "words", scanning, _CPU_SECONDS[scanning]))}
    except Unreadable as refusal:
        answer = {"refusal": str(refusal), "day": str(date.today()) if isinstance(refusal, Interrupted) else None}
    if kept:
        keep(kept, answer)
    return _pages(answer)


def page_png(content: bytes, page: int) -> bytes:
    """Drawn afresh, so that nothing of the file itself reaches a browser. Raises Unreadable."""
    return _child(content, "png", str(page), _CPU_SECONDS["none"])


def _pages(answer: dict[str, Any]) -> list[Page]:
    if "refusal" in answer:
        raise Unreadable(answer["refusal"], rule="unreadable_document")
    return [
        Page(number, **page | {"words": [Word(*word) for word in page["words"]]})
        for number, page in enumerate(answer["pages"], 1)
    ]


def keep(path: Path, answer: dict[str, Any]) -> None:
    with suppress(OSError):  # a store may be read-only
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
        draft.write_text(json.dumps(answer))
        draft.replace(path)


def _child(content: bytes, task: str, argument: str, cpu_seconds: int) -> bytes:
    if len(content) > MAX_DOCUMENT_BYTES:
        message = f"It is larger than {MAX_DOCUMENT_BYTES >> 20} MiB. Scan it in parts, or at a lower resolution."
        raise Unreadable(message, rule="unreadable_document")
    command = [sys.executable, "-P", "-c", _START, task, argument, str(cpu_seconds)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OPENCV_FOR_THREADS_NUM": "1", "MALLOC_ARENA_MAX": "2"}
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=2 * cpu_seconds, env=environment)
    except subprocess.TimeoutExpired:
        cause = "took too long"
    else:
        if done.returncode == 0:
            return done.stdout
        if done.returncode == REFUSED:
            raise Unreadable(done.stdout.decode(), rule="unreadable_document")
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2][:120]
        cause = f"failed ({last_words})" if done.returncode == 1 else "stopped the reader"
    message = f"Reading it {cause}. Print it to a new PDF or photograph it, and upload that."
    raise Interrupted(message, rule="unreadable_document")
