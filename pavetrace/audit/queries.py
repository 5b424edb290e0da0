"""Raising, answering and closing queries; telling the other side; and the log as a table."""

from collections.abc import Sequence
from typing import Any

from ledger.decisions import read_decisions
from ledger.evidence import read_attachments
from ledger.queries import (
    TYPES,
    Message,
    Query,
    Step,
    check_open,
    check_text,
    read_queries,
    record_message,
    record_query,
)
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from pavetrace.audit.attaching import attach
from pavetrace.audit.evidence import newest_run
from pavetrace.audit.records import Records
from pavetrace.audit.topics import Topic, about_decision
from pavetrace.notify import notify
from schemas.errors import Refusal, suggestion

LOG_COLUMNS = (
    *("query", "type", "status", "subject", "about", "plant"),
    *("step", "user", "at", "text", "evidence", "correction"),
)


def raise_query(store: Store, topic: Topic, type_: str, text: str, user: str, plant: str | None = None) -> Query:
    """`plant` says who answers, where the topic is no one plant's."""
    plants = Records(store, newest_run(store)).project.plants
    if plant and plant not in plants:
        raise Refusal(f'The project has no plant "{plant}".{suggestion(plant, plants)}')
    if topic.subject.type == "distance":
        raise Refusal("Raise the query on the row that gives the distance.")
    first = Message("raised", user, text.strip())
    return _told(store, record_query(store, type_, topic.subject, topic.about, topic.plant or plant or None, first))


def answer_query(
    store: Store,
    query: Query,
    text: str,
    user: str,
    document: tuple[str, bytes] | None = None,
    page: int | None = None,
    correction: dict[str, Any] | None = None,
) -> Query:
    """A document, as its name and bytes, becomes evidence of the query's subject."""
    check_open(query)
    check_text(text)
    topic, note = Topic(query.subject, query.about, query.plant), f"In answer to {query.id}"
    evidence = [attach(store, topic, *document, user, page=page, note=note).number] if document else []
    return _told(store, record_message(store, query.id, Message("answered", user, text.strip(), evidence, correction)))


def review_query(store: Store, query_id: str, step: Step, text: str, user: str) -> Query:
    """The auditor closes it, or follows it up."""
    return _told(store, record_message(store, query_id, Message(step, user, text.strip())))


def corrections(store: Store, uploads: Sequence[Upload] | None = None) -> dict[str, dict[str, Any]]:
    """What an answer may point to, newest first: decisions and uploads. With `uploads`, only those that touch them."""
    numbers = {upload.number for upload in uploads or ()}
    found = [
        {
            "id": f"decision-{number}",
            "about": f"{about_decision(number, decision)} ({decision.reason})",
            "at": decision.decided_at,
        }
        for number, decision in enumerate(read_decisions(store), 1)
        if uploads is None or (decision.upload or decision.detail("typed_upload")) in numbers
    ] + [
        {
            "id": f"upload-{each.number}",
            "about": f"Upload of {each.file}",
            "at": each.received_at,
            "sha256": each.sha256,
        }
        for each in (read_uploads(store) if uploads is None else uploads)
    ]
    return {each["id"]: each for each in sorted(found, key=lambda each: each["at"])[::-1]}


def correction_named(choices: dict[str, dict[str, Any]], name: str) -> dict[str, Any]:
    if name not in choices:
        raise Refusal("There is no such correction. Make it first, then point to it.")
    return choices[name]


def log_rows(store: Store) -> list[dict[str, Any]]:
    """One row for each thing said, with LOG_COLUMNS."""
    documents = {
        each.number: f"{each.file}{f', page {each.page}' if each.page else ''} (SHA-256 {each.sha256})"
        for each in read_attachments(store)
    }
    return [
        {"query": query.id, "type": query.type, "status": query.status, "subject": str(query.subject)}
        | {"about": query.about, "plant": query.plant}
        | {"step": message.step, "user": message.user, "at": message.at, "text": message.text}
        | {"evidence": "; ".join(documents[number] for number in message.evidence) or None}
        | {"correction": message.correction and message.correction["about"]}
        for query in read_queries(store)
        for message in query.messages
    ]


def _told(store: Store, query: Query) -> Query:
    last = query.messages[-1]
    what = f"{TYPES[query.type]} {query.id} was {last.step.replace('_', ' ')} by {last.user}"
    text = f"{what}. It is about: {query.about}. Open /queries/{query.id}"
    if last.step == "answered":
        notify(store, "query_answer", text, person=query.messages[0].user)
    else:
        notify(store, "query", text, role="operator" if query.plant else "manager", plant=query.plant)
    return query
