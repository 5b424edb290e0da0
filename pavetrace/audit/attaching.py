"""Attaching a document, suggesting one by the number that it bears, and drawing its pages."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import PurePosixPath

from assets.ingest.documents import documents_cache
from ledger.decisions import read_decisions, withdrawn_uploads
from ledger.evidence import Attachment, keep_document, record_attachment
from ledger.files import write_atomically
from ledger.queries import LONGEST_TEXT
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from pavetrace import documents
from pavetrace.audit.evidence import Exhibit, newest_run
from pavetrace.audit.records import checked_original
from pavetrace.audit.topics import Topic
from readers.documents.files import documents_in
from readers.documents.pages import Page, is_document, page_png, read_pages
from readers.grid import Unreadable
from schemas.errors import Refusal

_SUFFIXES = (".pdf", ".jpg", ".jpeg", ".png", ".gif", ".tif", ".tiff", ".heic", ".heif", ".webp")
_SHORTEST_REFERENCE = 3  # a shorter number is on most pages by chance


def attach(
    store: Store,
    topic: Topic,
    file: str,
    content: bytes,
    user: str,
    *,
    page: int | None = None,
    note: str = "",
    addresses: Sequence[str] = (),
) -> Attachment:
    """`addresses` are a distance's start and end, which VM0039 section 7.2.1 wants on record."""
    ends = [" ".join(address.split()) for address in addresses if address.strip()]
    if topic.subject.type == "distance" and len(ends) != 2:
        raise Refusal("Give the address where the distance starts, and the one where it ends.")
    if max(map(len, [note, file, *ends])) > LONGEST_TEXT:
        raise Refusal(f"Keep a note or an address under {LONGEST_TEXT:,} characters.")
    if not is_document(content):
        raise Refusal(f"{file} is not a PDF or a photo. Print it to a PDF, and attach that.")
    pages = len(_pages(store, file, content))
    if page is not None and not 1 <= page <= pages:
        raise Refusal(f"{file} has no page {page}. Its last is page {pages}.")
    attachment = Attachment(
        topic.subject,
        topic.about,
        topic.plant,
        file,
        keep_document(store, content),
        pages,
        page,
        user,
        note.strip(),
        ends if topic.subject.type == "distance" else None,
    )
    return record_attachment(store, attachment)


def uploaded_documents(store: Store, uploads: Iterable[Upload]) -> list[tuple[str, str]]:
    """The SHA-256 and name of each PDF and photo that the last run found in these uploads, unless withdrawn."""
    numbers = {upload.number for upload in uploads} - withdrawn_uploads(read_decisions(store))
    found = (
        (source["sha256"], source["file"])
        for source in newest_run(store).sources
        if source["upload"] in numbers and PurePosixPath(source["file"]).suffix.casefold() in _SUFFIXES
    )
    return list(dict.fromkeys(found))


def document_bytes(store: Store, sha256: str, file: str) -> bytes:
    """`sha256` is the document's own, or that of an uploaded ZIP that holds it."""
    content = checked_original(store, sha256, file)
    if is_document(content):
        return content
    upload = next(each for each in read_uploads(store) if each.sha256 == sha256)
    for name, member in documents_in(content, upload.file):
        if name == file:
            return member
    raise Refusal(f"{file} is not a PDF or a photo.")


def suggestions(
    store: Store,
    topic: Topic,
    known: Sequence[Exhibit],
    uploads: Iterable[Upload],
    attachments: Iterable[Attachment],
    *,
    every_page: bool = True,
) -> list[Exhibit]:
    """The pages that bear a row's ticket or invoice number, in their text or their file's name, but for `known`."""
    wanted = _plain((topic.record and topic.subject.type == "row" and topic.record.reference) or "")
    if len(wanted) < _SHORTEST_REFERENCE:
        return []
    places = [
        *((each.sha256, each.file, None if every_page else each.page, _printed) for each in attachments),
        *((sha256, file, None, _proposed) for sha256, file in uploaded_documents(store, uploads)),
    ]
    found = []
    for sha256, file, only, numbers_of in dict.fromkeys(places):
        numbers = numbers_of(store, sha256, file)
        pages: list[int | None] = [page for page, number in numbers if number == wanted and only in (None, page)]
        if not pages and only is None and wanted in _numbers_in(PurePosixPath(file).stem):
            pages = [None]
        has = {each.page for each in known if (each.sha256, each.file) == (sha256, file)}
        found += [
            Exhibit(file, sha256, page, "suggested")
            for page in pages
            if not (has and (page is None or has & {None, page}))
        ]
    return list(dict.fromkeys(found))


def picture(store: Store, file: str, content: bytes, page: int) -> bytes:
    """A PNG that is drawn afresh, so nothing of the document itself reaches a browser."""
    kept = store.cache / "pictures" / f"{hashlib.sha256(content).hexdigest()}-{page}.png"
    if not kept.is_file():
        try:
            write_atomically(kept, page_png(content, page), durable=False)
        except Unreadable as fault:
            raise Refusal(f"{file}: {fault}") from None
    return kept.read_bytes()


def _pages(store: Store, file: str, content: bytes) -> list[Page]:
    try:
        return read_pages(content, "none", documents_cache(store.cache))
    except Unreadable as fault:
        raise Refusal(f"{file}: {fault}") from None


@lru_cache(maxsize=10_000)
def _proposed(store: Store, sha256: str, file: str) -> list[tuple[int, str]]:
    with suppress(Refusal):
        return [
            (proposal["page"], _plain(str(number)))
            for proposal in documents.proposals(store, file if ".zip/" in file.casefold() else sha256)
            if (number := proposal["fields"].get("ticket") or proposal["fields"].get("invoice"))
        ]
    return []


@lru_cache(maxsize=1000)
def _printed(store: Store, sha256: str, file: str) -> list[tuple[int, str]]:
    with suppress(Refusal):
        pages = _pages(store, file, checked_original(store, sha256, file))
        return sorted({(page.number, _plain(word.text)) for page in pages for word in page.words})
    return []


def _numbers_in(name: str) -> Iterator[str]:
    """Each run of up to four neighbouring parts, since an invoice number may hold hyphens."""
    parts = re.findall(r"[^\W_]+", name)
    return (_plain("".join(parts[at : at + count])) for at in range(len(parts)) for count in range(1, 5))


def _plain(number: str) -> str:
    """#004101 and 4101 are one number."""
    return re.sub(r"[\W_]", "", number).casefold().lstrip("0")
