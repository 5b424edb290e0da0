"""From a file to its proposals: the documents in it, which pages need OCR, and the memory of what was found."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import cache as remembered
from pathlib import Path, PurePosixPath
from typing import Any

from readers import limits
from readers.arrival import is_clutter, is_unfinished_name
from readers.documents.extraction import propose, sketches
from readers.documents.lessons import Lesson, relevant
from readers.documents.pages import Page, is_document, is_pdf, keep, read_pages
from readers.documents.printed import grids_of
from readers.documents.proposal import Proposal
from readers.formats.archive import Budget, label, open_archive, unpack
from readers.grid import Unreadable
from schemas.project import Project

Proposed = dict[str, Any]  # a Proposal as plain data, with its `file` and `number`
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}  # a workbook's logo is no document
_PAGES_LOOKED_AT_AGAIN = 6


def documents_in(
    content: bytes, name: str, budget: Budget | None = None, depth: int = 0
) -> Iterator[tuple[str, bytes]]:
    """The file itself, or the members of a ZIP, named as the table reader names them. It reports a faulty ZIP."""
    if is_document(content):
        yield name, content
    elif content.startswith(b"PK\x03\x04") and depth < limits.MAX_ZIP_DEPTH:
        with suppress(Unreadable):
            archive = open_archive(content, budget := budget or Budget())
            members = [] if _OFFICE_PARTS.intersection(archive.namelist()) else sorted(archive.infolist(), key=label)
            seen: set[PurePosixPath] = set()
            for number, member in enumerate(members, 1):
                path = PurePosixPath(label(member))
                if not (member.is_dir() or is_clutter(path) or is_unfinished_name(path)):
                    inner = f"{name}/{path}" + (f" ({number})" if path in seen else "")
                    seen.add(path)
                    yield from documents_in(unpack(archive, member), inner, budget, depth + 1)


def read_proposals(
    content: bytes,
    name: str,
    project: Project,
    plant: str | None = None,
    cache: Path | None = None,
    learnt: Sequence[Lesson] = (),
) -> list[Proposed]:
    """Raises Unreadable. With a `cache` folder, the same bytes are read once."""
    sha256 = hashlib.sha256(content).hexdigest()
    if cache and (known := remembered_proposals(sha256, name, project, plant, cache, learnt)) is not None:
        return known
    pages, found = best_reading(content, date_order_of(project), cache, learnt)
    if cache:
        own = sketches(pages)
        answer = {"sketches": own, "asked": _asked(project, own, learnt), "found": list(map(asdict, found))}
        keep(cache / f"{sha256}-proposals.json", answer)
    return _numbered(found, name, project, plant)


def remembered_proposals(
    sha256: str, name: str, project: Project, plant: str | None, cache: Path, learnt: Sequence[Lesson]
) -> list[Proposed] | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads((cache / f"{sha256}-proposals.json").read_bytes())
        if kept["asked"] == _asked(project, kept["sketches"], learnt):
            return _numbered([Proposal(**each) for each in kept["found"]], name, project, plant)
    return None


def date_order_of(project: Project) -> str | None:
    """For a document that does not settle it. Papers in the United States put the month first."""
    return project.date_order or ("mdy" if {plant.country for plant in project.plants.values()} == {"US"} else None)


def _asked(project: Project, own: Sequence[Sequence[int]], learnt: Sequence[Lesson]) -> str:
    """Only the lessons of documents like this one can change what it proposes."""
    taught = [relevant(sketch, learnt) for sketch in own]
    return hashlib.sha256(json.dumps([date_order_of(project), taught, _code_digest()]).encode()).hexdigest()


def _numbered(found: Sequence[Proposal], name: str, project: Project, plant: str | None) -> list[Proposed]:
    return [
        {"file": name, "number": number} | asdict(_for_project(proposal, project, plant))
        for number, proposal in enumerate(found, 1)
    ]


def best_reading(
    content: bytes, date_order: str | None, cache: Path | None, learnt: Sequence[Lesson]
) -> tuple[list[Page], list[Proposal]]:
    """A PDF's labels may be a picture behind its text, so one whose text gives too little is scanned as well."""
    pages = read_pages(content, "blank", cache)
    if grids_of(pages):
        return pages, []
    found = _proposed(pages, date_order, learnt)
    unscanned = any(page.illustrated for page in pages) and is_pdf(content) and len(pages) <= _PAGES_LOOKED_AT_AGAIN
    if unscanned and _settled(found) < 2:
        with suppress(Unreadable):
            scanned = read_pages(content, "illustrated", cache)
            if _settled(again := _proposed(scanned, date_order, learnt)) > _settled(found):
                return scanned, again
    return pages, found


def _proposed(pages: Sequence[Page], date_order: str | None, learnt: Sequence[Lesson]) -> list[Proposal]:
    try:
        return propose(pages, date_order, learnt)
    except Exception as error:  # one odd page must not stop a run
        message = f"Its layout could not be followed ({type(error).__name__}). Type its values to confirm it."
        raise Unreadable(message, rule="unreadable_document") from None


def _settled(found: Sequence[Proposal]) -> int:
    """Of how much and when, how many the best proposal has."""
    asked = (("quantity", "gross", "net"), ("start", "date"))
    counts = (sum(any(each.fields.get(name) is not None for name in names) for names in asked) for each in found)
    return max(counts, default=0)


def _for_project(proposal: Proposal, project: Project, plant: str | None) -> Proposal:
    fields = proposal.fields
    only = next(iter(project.plants)) if len(project.plants) == 1 else None
    fields["plant"] = next((each for each in (plant, fields.get("plant"), only) if each in project.plants), None)
    if fields.get("unit") == "ton":
        fields["unit"] = project.ton and {"short": "short_ton", "metric": "t"}[project.ton]
        proposal.doubts += [] if project.ton else ["Its tons could be short or metric."]
    return proposal


@remembered
def _code_digest() -> str:
    return hashlib.sha256(
        b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    ).hexdigest()
