"""One upload, whatever its format, to tables. The format is told from the bytes, not from the name."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from posixpath import splitext

from readers import limits
from readers.arrival import is_clutter, is_unfinished_name
from readers.documents import by_page, is_pdf, printed_grids
from readers.formats.archive import Budget, label, unpack
from readers.formats.dispatch import ZipOfFiles, read_grids
from readers.grid import Grid, Unreadable, past_limit
from readers.options import Options, options_for
from readers.questions import asked
from readers.tables.records import read_section
from readers.tables.sections import sections
from readers.tables.unrecognised import unrecognised
from readers.tables.wide import lengthened
from schemas.editions import EDITION, FIRST_EDITION
from schemas.project import Project
from schemas.reading import Problem, ReadTable
from schemas.spellings.edition import reading_under, revised

_PICTURES = re.compile(rb"%PDF-|\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp", re.DOTALL)
_EVIDENCE = [
    ".pdf",
    ".jpg",
    ".jpeg",
    ".png",
    ".gif",
    ".bmp",
    ".tif",
    ".tiff",
    ".heic",
    ".webp",
    ".doc",
    ".docx",
    ".odt",
    ".rtf",
    ".eml",
    ".msg",
]


@dataclass(frozen=True)
class _Upload:
    project: Project
    plant: str | None
    edition: int
    cache: Path | None
    budget: Budget = field(default_factory=Budget)
    depth: int = 0


def read_upload(
    content: bytes,
    name: str,
    project: Project,
    plant: str | None = None,
    edition: int = EDITION,
    cache: Path | None = None,
) -> list[ReadTable]:
    """Every table in the file. Bad input gives Problems, never an exception. `cache` keeps the words of PDFs."""
    with reading_under(edition):
        tables = _read(content, name, _Upload(project, plant, edition, cache))
    for table in tables:
        first = edition == FIRST_EDITION
        table.problems = [replace(each, question=None) if first else asked(each, table) for each in table.problems]
    return tables


def is_evidence_name(name: str) -> bool:
    return splitext(name)[1].casefold() in _EVIDENCE


def _refused(name: str, sheet: str | None, refusal: Unreadable) -> ReadTable:
    return ReadTable(name, sheet, refusal.kind, problems=[refusal.problem])


def _read(content: bytes, name: str, upload: _Upload) -> list[ReadTable]:
    try:
        tables = list(_tables(content, name, upload))
    except Unreadable as refusal:
        return [_refused(name, None, refusal)]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a Rust library is not an Exception
        message = f"The file cannot be read ({type(error).__name__}). Export it again, or save it as CSV."
        return [ReadTable(name, problems=[Problem("reader_failed", "block", message)])]
    if not any(table.problems or table.evidence or (table.records and table.records.num_rows) for table in tables):
        tables = tables if len(tables) == 1 else [ReadTable(name), *tables]
        tables[0].problems.append(Problem("nothing_read", "warn", "The file has no rows, so nothing was read from it."))
    return tables


def _tables(content: bytes, name: str, upload: _Upload) -> Iterator[ReadTable]:
    options = options_for(upload.project, upload.plant, name, None, upload.edition)
    if len(content) > limits.MAX_FILE_BYTES:
        raise past_limit("The file", limits.MAX_FILE_BYTES, "bytes")
    if (
        not options.ignore
        and upload.edition > 1
        and is_pdf(content)
        and (printed := printed_grids(content, upload.cache))
    ):
        yield from (part for table in _from_grids(printed, name, upload) for part in by_page(table))
        return
    if options.ignore or _PICTURES.match(content) or is_evidence_name(name):
        why = "The project file says to ignore it." if options.ignore else "Kept as evidence, and not read as a table."
        yield ReadTable(name, notes=[why], evidence=True)
        return
    try:
        grids = read_grids(content, options.encoding, upload.budget)
    except ZipOfFiles as zipped:
        yield from _members(zipped.archive, name, upload)
    else:
        yield from _from_grids(grids, name, upload)


def _members(archive: zipfile.ZipFile, name: str, upload: _Upload) -> Iterator[ReadTable]:
    if upload.depth >= limits.MAX_ZIP_DEPTH:
        raise past_limit("The nesting of ZIP files", limits.MAX_ZIP_DEPTH, "levels")
    seen: set[str] = set()
    for number, member in enumerate(sorted(archive.infolist(), key=label), 1):
        path = PurePosixPath(label(member))
        if member.is_dir() or is_clutter(path) or is_unfinished_name(path):
            continue
        inner = f"{name}/{path}" + (f" ({number})" if str(path) in seen else "")
        seen.add(str(path))
        try:
            yield from _read(unpack(archive, member), inner, replace(upload, depth=upload.depth + 1))
        except Unreadable as refusal:
            yield _refused(inner, None, refusal)


def _from_grids(grids: Iterable[Grid], name: str, upload: _Upload) -> Iterator[ReadTable]:
    sheets = [(grid, options_for(upload.project, upload.plant, name, grid.sheet, upload.edition)) for grid in grids]
    if revised():
        sheets = [(grid if grid.kind or each.typed else lengthened(grid, each), each) for grid, each in sheets]
    found = [read_grid(grid, options) for grid, options in sheets]
    any_records = any(table.records for tables in found for table in tables)
    for (grid, options), tables in zip(sheets, found, strict=True):
        tables = tables or [unrecognised(grid, options, beside_records=any_records)]
        tables[0].problems += grid.problems
        yield from tables


def read_grid(grid: Grid, options: Options) -> list[ReadTable]:
    if options.ignore:
        return [ReadTable(options.file, grid.sheet, notes=["The project file says to ignore it."], evidence=True)]
    if grid.kind:  # its headers and its forms are the format reader's, not the site's
        options = replace(options, kind=grid.kind, columns=(), decimal_mark=".", by_headers={})
    try:
        found = sections(grid, options) if grid.columns else ()
        tables = [table for section in found for table in read_section(section, options)]
    except Unreadable as refusal:
        return [_refused(options.file, grid.sheet, refusal)]
    for table in tables:
        table.notes = grid.notes + table.notes
        table.columns = {} if grid.kind else table.columns
    return tables
