"""An auditor raises a query, the plant's operator answers it, and the auditor closes it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from fastapi import APIRouter, HTTPException, UploadFile
from starlette.responses import Response

from ledger.evidence import read_attachments
from ledger.queries import TYPES, Query, read_queries
from ledger.subjects import Subject
from pavetrace.audit.evidence import Exhibit
from pavetrace.audit.papers import queries_csv
from pavetrace.audit.queries import answer_query, correction_named, corrections, raise_query, review_query
from pavetrace.audit.sampling.samples import read_samples
from pavetrace.audit.sampling.wording import finding_in_words
from pavetrace.audit.topics import Topic, topic_of
from pavetrace.portal import exhibits
from pavetrace.portal.access import Anyone, Auditor, Reviewer, Uploader, Visit
from pavetrace.portal.downloads import attachment
from pavetrace.portal.exhibits import NamedSubject
from pavetrace.portal.navigation import Place, Step
from pavetrace.portal.pages import redirect
from pavetrace.portal.routes.login import Text
from reports.text import counted
from schemas.errors import Refusal

router = APIRouter()
PLACES = (Place("Queries", "/queries", "What the auditor has asked, and the answers.", in_bar=("auditor",), order=48),)
DONE = {"raised": "The query is raised.", "said": "That is added to the log."}
_CORRECTIONS_OFFERED = 20


def next_steps(visit: Visit) -> Iterator[Step]:
    is_auditor = visit.account.role == "auditor"
    waiting = [query for query in _seen(visit) if query.status == ("answered" if is_auditor else "open")]
    if waiting:
        path = f"/queries/{waiting[0].id}" if len(waiting) == 1 else "/queries"
        asked = "a query" if len(waiting) == 1 else f"{len(waiting)} queries"
        label = f"Read {counted(len(waiting), 'answer')}" if is_auditor else f"Answer {asked} from the auditor"
        yield Step(label, path, waiting[0].about, 40)


@router.get("/queries")
def queries(visit: Anyone) -> Response:
    ordered = sorted(_seen(visit), key=lambda query: query.status != "closed")[::-1]
    return visit.page("queries.html", queries=ordered, types=TYPES)


@router.get("/queries/log.csv")
def log(visit: Reviewer) -> Response:
    return attachment(queries_csv(visit.store), "queries.csv")


@router.get("/queries/new")
def new_query(visit: Auditor, subject: NamedSubject) -> Response:
    finding = next((item["finding"] for _, item in _items_of(visit, subject)), None)
    drafted = (
        finding and finding["outcome"] != "agreed" and {"kind": "corrective_action", "text": finding_in_words(finding)}
    )
    return _form(visit, subject, exhibits.seen_topic(visit, subject), entered=drafted or {})


@router.post("/queries")
def ask(visit: Auditor, subject: NamedSubject, kind: Text = "", text: Text = "", plant: Text = "") -> Response:
    topic = exhibits.seen_topic(visit, subject)
    try:
        query = raise_query(visit.store, topic, kind, text, visit.account.name, plant)
    except Refusal as refusal:
        return _form(
            visit, subject, topic, 422, error=str(refusal), entered={"kind": kind, "text": text, "plant": plant}
        )
    return redirect(f"/queries/{query.id}", done="raised")


@router.get("/queries/{query_id}")
def query_page(visit: Anyone, query_id: str) -> Response:
    return _page(visit, _query(visit, query_id))


@router.post("/queries/{query_id}/upload")
def answer(
    visit: Uploader,
    query_id: str,
    text: Text = "",
    document: UploadFile | None = None,
    on_record: Text = "",
    page: Text = "",
    correction: Text = "",
) -> Response:
    query = _query(visit, query_id)
    try:
        mend = correction_named(_corrections(visit), correction) if correction else None
        chosen, number = exhibits.chosen_document(visit, document, on_record, page)
        answer_query(visit.store, query, text, visit.account.name, chosen, number, mend)
    except Refusal as refusal:
        entered = {"text": text, "on_record": on_record, "page": page, "correction": correction}
        return _page(visit, query, 422, error=str(refusal), entered=entered)
    return redirect(f"/queries/{query.id}", done="said")


@router.post("/queries/{query_id}/review")
def review(visit: Auditor, query_id: str, step: Text = "", text: Text = "") -> Response:
    query = _query(visit, query_id)
    try:
        if step not in ("closed", "followed_up"):
            raise Refusal("Choose whether to close the query or to ask for more.")
        review_query(visit.store, query.id, "closed" if step == "closed" else "followed_up", text, visit.account.name)
    except Refusal as refusal:
        return _page(visit, query, 422, error=str(refusal), entered={"step": step, "text": text})
    return redirect(f"/queries/{query.id}", done="said")


def _seen(visit: Visit) -> list[Query]:
    return [query for query in read_queries(visit.store) if visit.account.has_plant(query.plant)]


def _query(visit: Visit, query_id: str) -> Query:
    for query in _seen(visit):
        if query.id == query_id:
            return query
    raise HTTPException(404, "There is no such query among those that you may see.")


def _items_of(visit: Visit, subject: Subject) -> list[tuple[int, dict[str, Any]]]:
    """Each time that the row was drawn, newest first, with the sample's number."""
    samples = read_samples(visit.store)[::-1] if visit.account.role != "operator" else []
    return [(each["sample"], item) for each in samples for item in each["items"] if Subject.of_row(item) == subject]


def _corrections(visit: Visit) -> dict[str, dict[str, Any]]:
    return corrections(visit.store, None if visit.account.plants is None else visit.boundary.uploads)


def _form(visit: Visit, subject: NamedSubject, topic: Topic, status: int = 200, **form: Any) -> Response:
    plants = {"": "A manager"} | {plant: f"The operators of {plant}" for plant in visit.boundary.plants}
    lines = exhibits.row_lines(visit, topic.record)
    return visit.page("query_new.html", status, named=asdict(subject), topic=topic, lines=lines, plants=plants, **form)


def _page(visit: Visit, query: Query, status: int = 200, **form: Any) -> Response:
    record = None
    if query.subject.type in ("row", "job"):
        with suppress(Refusal):  # the job may have been withdrawn since
            record = topic_of(visit.store, query.subject).record
    may_answer = visit.account.role != "auditor" and query.status != "closed"
    offered = list(_corrections(visit).values())[:_CORRECTIONS_OFFERED] if may_answer else []
    return visit.page(
        "query.html",
        status,
        query=query,
        types=TYPES,
        record=record,
        drawn=_items_of(visit, query.subject),
        lines=exhibits.row_lines(visit, record),
        exhibits={each.number: Exhibit.of(each) for each in read_attachments(visit.store)},
        may_answer=may_answer,
        choices=exhibits.document_choices(visit) if may_answer else {},
        corrections={each["id"]: each["about"][:120] for each in offered},
        **form,
    )
