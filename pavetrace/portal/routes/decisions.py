"""The decisions on record: their list, undoing one, and a second person's approval."""

from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.decision_words import change_in_words
from ledger.decisions import Decision, awaits_approval, read_decisions, standing
from ledger.files import digest_of
from pavetrace.answers import undoing
from pavetrace.answers.hand_edits import approve_settings, unapproved_settings
from pavetrace.portal.access import Anyone, Manager, Uploader, Visit
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import after_deciding, faults, visible_decisions
from pavetrace.portal.navigation import Place, Step
from pavetrace.portal.routes.files import Number
from pavetrace.portal.routes.login import Text
from reports.text import counted
from schemas.errors import Refusal

router = APIRouter()
PLACES = (Place("Decisions", "/decisions", "Who answered what, when and why. Each can be undone.", order=62),)
_DECISIONS_A_PAGE = 50


def next_steps(visit: Visit) -> Iterator[Step]:
    if visit.account.role == "manager":
        decisions = standing(read_decisions(visit.store)).values()
        if waiting := sum(awaits_approval(each) and each.user != visit.account.name for each in decisions):
            yield Step(f"Approve {counted(waiting, 'decision')}", "/decisions", "Each needs a second person.", 40)
        if _by_hand(visit):
            yield Step("Approve the settings", "/decisions", "No period can be closed until someone has.", 41)


@router.get("/decisions")
def decisions(visit: Anyone, page: Number = None) -> Response:
    rows, page = visible_decisions(visit)[::-1], page or 1
    rows.sort(key=lambda row: row["state"] != "awaiting approval")
    by_hand = _by_hand(visit)
    return visit.page(
        "decisions.html",
        decisions=rows[(page - 1) * _DECISIONS_A_PAGE : page * _DECISIONS_A_PAGE],
        by_hand=list(map(change_in_words, by_hand)),
        seen=digest_of(by_hand),
        number=page,
        has_more=len(rows) > page * _DECISIONS_A_PAGE,
    )


@router.post("/decisions/settings/approve")
def approve_by_hand(visit: Manager, seen: Text = "") -> Response:
    return after_deciding(visit, approve_settings(visit.store, AccountAuthor(visit), seen=seen), "/decisions")


@router.get("/decisions/{number}")
def decision_page(visit: Anyone, number: int) -> Response:
    return _page(visit, number)


@router.post("/decisions/{number}/undo")
def undo(visit: Uploader, number: int, reason: Text = "") -> Response:
    seen_decision(visit, number)
    try:
        return after_deciding(visit, undoing.undo(visit.store, number, AccountAuthor(visit), reason), "/decisions")
    except Refusal as refusal:
        return _page(visit, number, 422, entered={"reason": reason}, **faults(visit, refusal, set()))


@router.post("/decisions/{number}/approve")
def approve(visit: Manager, number: int) -> Response:
    try:
        return after_deciding(visit, undoing.approve(visit.store, number, AccountAuthor(visit)), "/decisions")
    except Refusal as refusal:
        return _page(visit, number, 422, error=str(refusal))


def seen_decision(visit: Visit, number: int) -> dict[str, Any]:
    for row in visible_decisions(visit):
        if row["number"] == number:
            return row
    raise HTTPException(404, "There is no such decision among those that you may see.")


def _by_hand(visit: Visit) -> list[dict[str, Any]]:
    try:
        return unapproved_settings(visit.store) if visit.account.plants is None else []
    except Refusal:  # the home page says that the file has a fault
        return []


def _page(visit: Visit, number: int, status: int = 200, **form: Any) -> Response:
    row, account = seen_decision(visit, number), visit.account
    kept: Decision | None = standing(read_decisions(visit.store)).get(number)
    may_undo = account.role == "manager" or (account.role == "operator" and row["user"] == account.name)
    uploads = {upload.number: upload for upload in visit.boundary.uploads}
    changes = (row["details"] or {}).get("changes", ()) if account.plants is None else ()
    return visit.page(
        "decision.html",
        status,
        decision=row,
        changes=list(map(change_in_words, changes)),
        upload=uploads.get(row["upload"]),
        typed=uploads.get(row["typed_upload"]),
        may_undo=may_undo and kept is not None and undoing.can_be_undone(kept),
        may_approve=account.role == "manager" and row["state"] == "awaiting approval" and row["user"] != account.name,
        **form,
    )
