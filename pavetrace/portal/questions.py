"""The questions that wait for an account, and those that operators have passed to a manager."""

from typing import Any

from ledger.decisions import read_decisions
from ledger.files import digest_of, now
from ledger.journal import appending, read_journal
from pavetrace.answers.queue import Finding, answer_to, by_cause, cause_of, may_be_settled, needs_answer, unapplied
from pavetrace.notify import notify
from pavetrace.portal.access import Visit
from pavetrace.portal.visible import visible_findings
from pavetrace.portal.wording import named

_JOURNAL = "requests"
_LONGEST_NOTE = 2000


def questions(visit: Visit) -> list[Finding]:
    """One for each cause, largest first.

    Each gains a short `key`, the decision that `answered` it, who `asked`, and whether it `is_stale` until a run.
    """
    if visit.last_run is None:
        return []
    waiting = unapplied(read_decisions(visit.store), visit.run)
    requests = {request["cause"]: request for request in read_journal(visit.store, _JOURNAL)}
    found = visible_findings(visit.run, visit.boundary)
    # A cause stays open while any finding of it is.
    answers = {finding["id"]: answer_to(finding, waiting) for finding in found}
    grouped = []
    for group in by_cause(found):
        shown = next((each for each in group["same_cause"] if not answers[each["id"]]), group)
        grouped.append(
            shown
            | {"same_cause": group["same_cause"], "answered": answers[shown["id"]], "key": key_of(shown)}
            | {"title": shown.get("title") or named(shown["rule"]), "asked": requests.get(cause_of(shown))}
            | {"is_stale": may_be_settled(shown, waiting)}
        )
    return grouped


def open_questions(visit: Visit, found: list[Finding] | None = None) -> list[Finding]:
    """What an operator has passed to a manager is no longer open to them."""
    return [
        question
        for question in (questions(visit) if found is None else found)
        if needs_answer(question)
        and not question["answered"]
        and not (question["asked"] and visit.account.role == "operator")
    ]


def is_settled(question: Finding) -> bool:
    return bool(question["waived"] or question["answered"])


def key_of(finding: Finding) -> str:
    """A finding's id can change while its question is on the screen. Its cause does not."""
    return digest_of(cause_of(finding))[:10]


def ask_a_manager(visit: Visit, question: Finding, note: str) -> None:
    request: dict[str, Any] = {"cause": cause_of(question), "user": visit.account.name, "at": now()}
    request["note"] = note.strip()[:_LONGEST_NOTE]
    with appending(visit.store, _JOURNAL) as entries:
        if any(entry | {"at": request["at"]} == request for entry in entries):
            return
        entries.append(request)
    message = f"{visit.account.name} asks for help with a question: {question['title']} /findings/{question['id']}"
    notify(visit.store, "question", message, role="manager")
