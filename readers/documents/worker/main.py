"""A document on standard input; its words as JSON, or one page as a PNG, on standard output."""

import io
import json
import os
import sys
from typing import Any

from . import MAX_SCANNED_PAGES, MAX_WORDS, Refused

REFUSED = 3
_MEMORY_BYTES = 6 << 30  # of address space, which is several times the memory in use
_SHOWN_PIXELS = 1600
_SCANNED_PIXELS = 2200


def main() -> None:
    task, argument, cpu_seconds = sys.argv[1:]
    _limit(int(cpu_seconds))
    out = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not spoil the answer
    content = sys.stdin.buffer.read()
    with out:
        try:
            out.write(_png(content, int(argument)) if task == "png" else json.dumps(_words(content, argument)).encode())
        except Refused as refusal:
            out.write(str(refusal).encode())
            sys.exit(REFUSED)


def _limit(cpu_seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    limits = {resource.RLIMIT_CPU: cpu_seconds, resource.RLIMIT_CORE: 0}
    if sys.platform == "linux":
        limits[resource.RLIMIT_AS] = _MEMORY_BYTES
    for name, value in limits.items():
        _, hard = resource.getrlimit(name)
        if hard == resource.RLIM_INFINITY or value < hard:
            resource.setrlimit(name, (value, hard))


def _open(content: bytes) -> Any:
    if b"%PDF-" in content[:1024]:
        from .pdf import Pdf

        return Pdf(content)
    from .picture import Picture

    return Picture(content)


def _png(content: bytes, page: int) -> bytes:
    document = _open(content)
    if not 1 <= page <= document.count:
        raise Refused(f"It has no page {page}: its last is page {document.count}.")
    png = io.BytesIO()
    document.picture(page - 1, _SHOWN_PIXELS).save(png, "PNG", compress_level=2)
    return png.getvalue()


def _words(content: bytes, scanning: str) -> list[dict[str, Any]]:
    """`scanning` says which pages go through OCR: none, the blank (of text), or all that are illustrated."""
    document = _open(content)
    pages, words = [], 0
    for index in range(document.count):
        pages.append(document.text(index))
        words += len(pages[-1]["words"])
        if words > MAX_WORDS:
            raise Refused(f"It has more than {MAX_WORDS:,} words. Print it in parts, or export it as CSV.")
    wanted = [] if scanning == "none" else [index for index, page in enumerate(pages) if page[scanning]]
    if len(wanted) > MAX_SCANNED_PAGES:
        raise Refused(f"It has {len(wanted)} scanned pages, and the limit is {MAX_SCANNED_PAGES}. Scan it in parts.")
    for index in wanted:
        from .ocr import scan

        picture = document.picture(index, _SCANNED_PIXELS)
        pages[index] = {"width": picture.width, "height": picture.height, "scanned": True} | scan(picture)
    return pages
