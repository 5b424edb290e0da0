"""The JSON API's answers and decisions."""

from typing import Any

from ledger.decisions import Decision
from pavetrace.answers import undoing
from pavetrace.answers.answering import give_answer
from pavetrace.portal import api_shapes as shapes
from pavetrace.portal.access import Anyone, Manager, Uploader, Visit
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import apply, visible_decisions
from pavetrace.portal.questions import questions
from pavetrace.portal.routes.api import api_router
from pavetrace.portal.routes.decisions import seen_decision
from pavetrace.portal.routes.findings import find_question

router = api_router()
_DECIDED: dict[str, Any] = {
    "status_code": 202,
    "response_model": shapes.Decided,
    "response_description": "The decision is on record, and a run has been queued.",
}


@router.post("/findings/{finding_id}/answer", operation_id="answer", **_DECIDED)
def answer(visit: Uploader, finding_id: str, given: shapes.GivenAnswer) -> dict[str, Any]:
    """Give one of a finding's answers. For operators and managers, as the answer's role allows."""
    found, author = find_question(questions(visit), finding_id), AccountAuthor(visit)
    return _decided(
        visit, give_answer(visit.store, found, given.answer, given.values, author, given.reason, found["same_cause"])
    )


@router.get(
    "/decisions", operation_id="decisions", response_model=list[shapes.Decision], response_description="Oldest first."
)
def decisions(visit: Anyone) -> list[dict[str, Any]]:
    """The decisions on record. An operator gets their own, and those about their plants' files."""
    return visible_decisions(visit)


@router.post("/decisions/{number}/undo", operation_id="undo", **_DECIDED)
def undo(visit: Uploader, number: int, given: shapes.GivenReason) -> dict[str, Any]:
    """Undo a decision, or turn down one that awaits approval. An operator may undo only their own."""
    seen_decision(visit, number)
    return _decided(visit, undoing.undo(visit.store, number, AccountAuthor(visit), given.reason))


@router.post("/decisions/{number}/approve", operation_id="approve", **_DECIDED)
def approve(visit: Manager, number: int) -> dict[str, Any]:
    """Approve another person's decision, where the project asks for a second person. For managers."""
    return _decided(visit, undoing.approve(visit.store, number, AccountAuthor(visit)))


def _decided(visit: Visit, decision: Decision) -> dict[str, Any]:
    same = ("action", "user", "decided_at", "finding", "reason")
    rows = (row for row in visible_decisions(visit)[::-1] if all(row[name] == getattr(decision, name) for name in same))
    return {"decision": next(rows), "run": apply(visit, decision).id}
