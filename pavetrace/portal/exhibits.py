"""Evidence, cut down to what an account may see."""

from pathlib import PureWindowsPath
from typing import Annotated

from fastapi import Depends, HTTPException, Query, UploadFile

from ledger.evidence import Attachment, read_attachments, standing_attachments
from ledger.subjects import Subject, SubjectType
from ledger.uploads import Upload
from pavetrace.audit import attaching
from pavetrace.audit.evidence import Evidence, Exhibit
from pavetrace.audit.records import Record
from pavetrace.audit.topics import Topic, topic_of
from pavetrace.portal.access import Visit
from pavetrace.portal.excerpts import Line, Original
from pavetrace.portal.routes.decisions import seen_decision
from schemas.errors import Refusal

_DOCUMENTS_OFFERED = 200
_UNSEEN = "There is no such record among those that you may see."


def _subject(
    type: SubjectType,
    name: Annotated[str, Query(max_length=2000)],
    sha256: str | None = None,
    sheet: str | None = None,
    row: Annotated[int | None, Query(ge=1, le=2**31 - 1)] = None,
) -> Subject:
    return Subject(type, name, sha256, sheet or None, row)


NamedSubject = Annotated[Subject, Depends(_subject)]


def seen_topic(visit: Visit, subject: Subject) -> Topic:
    """A refusal can name another plant's jobs, so an operator is told only that there is none."""
    is_limited = visit.account.plants is not None
    if visit.account.role == "operator" and subject.type in ("tonne", "statement"):
        raise HTTPException(404, _UNSEEN)
    try:
        topic = topic_of(visit.store, subject)
    except Refusal as refusal:
        raise HTTPException(404, _UNSEEN if is_limited else str(refusal)) from None
    if not visit.account.has_plant(topic.plant) or (subject.sha256 and not seen_upload(visit, subject.sha256)):
        raise HTTPException(404, _UNSEEN)
    if subject.type == "decision":
        seen_decision(visit, int(subject.name))
    return topic


def seen_upload(visit: Visit, sha256: str | None) -> Upload | None:
    return next((upload for upload in visit.boundary.uploads if upload.sha256 == sha256), None)


def seen_attachments(visit: Visit) -> list[Attachment]:
    return [each for each in standing_attachments(visit.store) if visit.account.has_plant(each.plant)]


def seen_document(visit: Visit, sha256: str, file: str, page: int | None) -> tuple[str, bytes]:
    """Its name and bytes. Whoever was shown one page may not see the others, which may be another plant's."""
    attachments = read_attachments(visit.store) if visit.account.plants is None else seen_attachments(visit)
    for each in attachments:
        if each.sha256 == sha256 and (visit.account.plants is None or each.page in (None, page) or each.pages == 1):
            return each.file, attaching.document_bytes(visit.store, sha256, each.file)
    if upload := seen_upload(visit, sha256):
        return file or upload.file, attaching.document_bytes(visit.store, sha256, file or upload.file)
    raise HTTPException(404, "There is no such document among those that you may see.")


def seen_exhibits(visit: Visit, evidence: Evidence, subject: Subject | None) -> list[Exhibit]:
    return [
        each
        for each in (evidence.of(subject) if subject else ())
        if (visit.account.has_plant(each.attachment.plant) if each.attachment else seen_upload(visit, each.sha256))
    ]


def seen_suggestions(visit: Visit, topic: Topic, known: list[Exhibit]) -> list[Exhibit]:
    uploads, every_page = visit.boundary.uploads, visit.account.plants is None
    return attaching.suggestions(visit.store, topic, known, uploads, seen_attachments(visit), every_page=every_page)


def row_lines(visit: Visit, record: Record | None) -> list[Line]:
    """The header and the row, where the account may see the file."""
    if record is None or not (upload := seen_upload(visit, record.subject.sha256)):
        return []
    subject, rows = record.subject, [record.subject.row or 0]
    original = Original(visit.store.original(upload.sha256), upload.file, subject.name, subject.sheet)
    return original.lines(visit.portal.project(), rows, rows, reach=0)


def document_choices(visit: Visit) -> dict[str, str]:
    """The documents on record that the account may attach, newest first, by SHA-256 and name."""
    uploads = attaching.uploaded_documents(visit.store, visit.boundary.uploads)
    attached = [(each.sha256, each.file) for each in seen_attachments(visit)]
    return {f"{sha256}/{file}": file for sha256, file in [*uploads, *attached][::-1][:_DOCUMENTS_OFFERED]}


def chosen_document(
    visit: Visit, sent: UploadFile | None, on_record: str, page: str
) -> tuple[tuple[str, bytes] | None, int | None]:
    """The name and bytes of the file that was sent, or else of the one on record that was chosen; and the page."""
    if page.strip() and not (page.strip().isdecimal() and len(page) < 9):
        raise Refusal("The page must be a whole number. Leave it blank for the whole document.")
    number = int(page) if page.strip() else None
    if sent and sent.filename:
        return (PureWindowsPath(sent.filename).name, sent.file.read()), number
    if on_record:
        sha256, _, file = on_record.partition("/")
        return seen_document(visit, sha256, file, number), number
    return None, None
