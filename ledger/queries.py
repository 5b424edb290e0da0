"""An auditor's queries, and all that was said in each. The log only grows, and changes no record or statement."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ledger.files import now
from ledger.journal import appending, read_journal
from ledger.store import Store
from ledger.subjects import Subject
from schemas.errors import Refusal

JOURNAL = "queries"
TYPES = {"clarification": "Clarification", "corrective_action": "Corrective action"}
LONGEST_TEXT = 4000
Step = Literal["raised", "answered", "followed_up", "closed"]
Status = Literal["open", "answered", "closed"]
_STATUS_AFTER: dict[Step, Status] = {
    "raised": "open",
    "followed_up": "open",
    "answered": "answered",
    "closed": "closed",
}


@dataclass(frozen=True)
class Message:
    step: Step
    user: str
    text: str
    evidence: list[int] = field(default_factory=list)  # attachments, by number
    correction: dict[str, Any] | None = None  # the decision or upload that mends it: id, and what it is in words
    at: str = field(default_factory=now)


@dataclass(frozen=True)
class Query:
    id: str
    type: str
    subject: Subject
    about: str  # the subject in words
    plant: str | None  # whose operators answer; None: a manager does
    messages: list[Message]

    @property
    def status(self) -> Status:
        return _STATUS_AFTER[self.messages[-1].step]


def read_queries(store: Store) -> list[Query]:
    """Oldest first."""
    return list(_replayed(read_journal(store, JOURNAL)).values())


def find_query(queries: list[Query], query_id: str) -> Query:
    for query in queries:
        if query_id.strip().upper() == query.id:
            return query
    raise Refusal(f"There is no query {query_id}. `pavetrace query list` shows them.")


def record_query(store: Store, type_: str, subject: Subject, about: str, plant: str | None, first: Message) -> Query:
    if type_ not in TYPES:
        raise Refusal("A query is a clarification or a corrective action. Choose one.")
    check_text(first.text)
    with appending(store, JOURNAL) as entries:
        query_id = f"Q{len(_replayed(entries)) + 1}"
        heading = {"id": query_id, "type": type_, "subject": asdict(subject), "about": about, "plant": plant}
        entries.append(heading | {"message": asdict(first)})
        return _replayed(entries)[query_id]


def record_message(store: Store, query_id: str, message: Message) -> Query:
    check_text(message.text)
    with appending(store, JOURNAL) as entries:
        query = find_query(list(_replayed(entries).values()), query_id)
        check_open(query)
        entries.append({"id": query.id, "message": asdict(message)})
        return _replayed(entries)[query.id]


def check_open(query: Query) -> None:
    if query.status == "closed":
        raise Refusal(f"{query.id} is closed, so nothing can be added to it. The auditor can raise another.")


def check_text(text: str) -> None:
    if not text.strip():
        raise Refusal("Write a few words for the log.")
    if len(text) > LONGEST_TEXT:
        raise Refusal(f"Keep it under {LONGEST_TEXT:,} characters. A longer text can be attached as a document.")


def _replayed(entries: list[dict[str, Any]]) -> dict[str, Query]:
    queries: dict[str, Query] = {}
    for entry in entries:
        if "subject" in entry:
            subject = Subject(**entry["subject"])
            queries[entry["id"]] = Query(entry["id"], entry["type"], subject, entry["about"], entry["plant"], [])
        queries[entry["id"]].messages.append(Message(**entry["message"]))
    return queries
