"""What the pages that record a decision share."""

from typing import Annotated, Any

from fastapi import Depends, Request
from starlette.responses import Response

from ledger.decision_words import listed
from ledger.decisions import Decision, awaits_approval, read_decisions
from pavetrace.answers.typed import BadValues
from pavetrace.notify import notify
from pavetrace.portal.access import Visit
from pavetrace.portal.pages import redirect
from pavetrace.portal.plain import plain_message
from pavetrace.portal.tasks import Task
from schemas.errors import Refusal

QUESTIONS = "/questions"


async def _entered(request: Request) -> dict[str, str]:
    return {name: value for name, value in (await request.form()).items() if isinstance(value, str)}


Entered = Annotated[dict[str, str], Depends(_entered)]


def apply(visit: Visit, decision: Decision) -> Task:
    if awaits_approval(decision):
        notify(visit.store, "approval", f"A decision by {decision.user} waits for approval: /decisions", role="manager")
    return visit.portal.tasks.start("run")


def after_deciding(visit: Visit, decision: Decision, then: str, **query: Any) -> Response:
    """The next question does not wait for the run. Any other page does, to show what changed."""
    task = apply(visit, decision)
    if awaits_approval(decision):
        return redirect(then, done="awaiting", **query)
    if then == QUESTIONS:
        return redirect(then, done="answered", **query)
    return redirect(f"/tasks/{task.id}", then=then[1:])


def faults(visit: Visit, refusal: Refusal, shown: set[str], prefix: str = "") -> dict[str, Any]:
    """A form's `errors` beside the fields that it shows, and its `error` for all else."""
    found = refusal.errors if isinstance(refusal, BadValues) else {"": str(refusal)}
    if visit.account.role == "operator":
        found = {name: plain_message(text) or "That cannot be done. Ask a manager." for name, text in found.items()}
    errors = {prefix + name: text for name, text in found.items() if name in shown}
    return {"errors": errors, "error": " ".join(text for name, text in found.items() if name not in shown)}


def visible_decisions(visit: Visit) -> list[dict[str, Any]]:
    """An operator sees their own, and those about their plants' files."""
    rows = listed(read_decisions(visit.store))
    for row in rows:
        row["typed_upload"] = (row["details"] or {}).get("typed_upload")
    if visit.account.plants is None:
        return rows
    own = {upload.number for upload in visit.boundary.uploads}
    seen = [row for row in rows if row["user"] == visit.account.name or own & {row["upload"], row["typed_upload"]}]
    for row in seen:
        if row["action"] == "set" and not row["details"].get("title"):
            row["summary"] = "Said how a file is to be read"
    return seen
