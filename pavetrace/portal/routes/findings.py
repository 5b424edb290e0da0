"""Findings as questions: their list, one at a time with its rows, and answering."""

from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger import decisions
from ledger.database import fetch
from ledger.lines import open_ledger
from pavetrace.answers.answering import NEEDS_REASON, give_answer
from pavetrace.answers.blanks import stored_answer
from pavetrace.answers.queue import Finding, at_stake_t, is_document, needs_answer
from pavetrace.portal.access import Anyone, Manager, Uploader, Visit
from pavetrace.portal.answer_options import elsewhere, options_for
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import QUESTIONS, Entered, after_deciding, faults
from pavetrace.portal.excerpts import Original
from pavetrace.portal.navigation import UPLOADERS, Place, Step
from pavetrace.portal.pages import link, redirect
from pavetrace.portal.plain import question_text
from pavetrace.portal.questions import ask_a_manager, is_settled, open_questions, questions
from pavetrace.portal.routes.files import Number
from pavetrace.portal.routes.login import Text
from reports.text import counted
from schemas.errors import Refusal
from schemas.questions import Answer

router = APIRouter()
PLACES = (
    Place("Questions", "/findings", "What the records leave in doubt.", in_bar=UPLOADERS, order=20, also=(QUESTIONS,)),
)
DONE = {
    "answered": "Your answer is on record.",
    "awaiting": "Your decision is on record. It counts once another manager has approved it.",
    "asked": "The managers have been told. It is on their home page.",
    "settled": "That question was settled in the meantime, so nothing was recorded.",
}
_QUESTIONS_A_PAGE = 100
_ROWS = """
    select sha256, finding_rows.file, finding_rows.sheet, list(distinct row order by row) as rows
    from finding_rows join sources on sources.source_id = source_of(record_id)
    where list_contains(?, id) group by all order by finding_rows.file, finding_rows.sheet, sha256 limit 3
"""
_ROWS_SHOWN = 3


def next_steps(visit: Visit) -> Iterator[Step]:
    if visit.account.role == "auditor":
        return
    waiting = open_questions(visit)
    documents = [question for question in waiting if is_document(question)]
    if others := [question for question in waiting if not is_document(question)]:
        stake = max(map(at_stake_t, others))
        hint = f"Up to {stake:,.0f} t CO2e hang on one." if stake >= 0.5 else "Your files leave these open."
        yield Step(f"Answer {counted(len(others), 'question')}", QUESTIONS, hint, 30)
    if documents:
        path = elsewhere(visit, documents[0])["confirm"]
        yield Step(f"Confirm {counted(len(documents), 'document')}", path, "Check what was read against the page.", 25)
    for question in waiting:
        if asked := question["asked"]:
            yield Step(f"{asked['user']} asks: {question['title']}", f"/findings/{question['id']}", asked["note"], 28)


@router.get("/findings")
def findings(visit: Anyone, page: Number = None) -> Response:
    everything, page = questions(visit), page or 1
    found = sorted(everything, key=lambda question: list(_SECTIONS).index(_state(question, visit)))
    sections: dict[str, list[Finding]] = {}
    for question in found[(page - 1) * _QUESTIONS_A_PAGE : page * _QUESTIONS_A_PAGE]:
        listed = question | {"text": _text(question, visit), "stake_t": at_stake_t(question)}
        sections.setdefault(_SECTIONS[_state(question, visit)], []).append(listed)
    waiting = len(open_questions(visit, everything))
    has_more = len(found) > page * _QUESTIONS_A_PAGE
    return visit.page("findings.html", sections=sections, waiting=waiting, number=page, has_more=has_more)


@router.get(QUESTIONS)
def next_question(visit: Uploader, skip: str = "", done: str | None = None) -> Response:
    """The largest that is open. With none, it waits for the run, which may bring more."""
    is_busy = visit.portal.tasks.is_busy()  # read first: a run that ends in between must not be missed
    everything = questions(visit)
    waiting = open_questions(visit, everything)
    for question in waiting:
        if question["key"] not in skip.split("-") and not (is_busy and done != "run" and question["is_stale"]):
            if is_document(question):
                return redirect(
                    f"/files/{question['sha256']}/confirm", file=question["file"], skip=skip or None, done=done
                )
            return _question_page(visit, question, everything, skip)
    if is_busy and done != "run":
        return redirect(f"/tasks/{visit.portal.tasks.start('run').id}", then=link(QUESTIONS, skip=skip or None)[1:])
    return redirect("/findings" if waiting else "/", done=done, since=visit.request.query_params.get("since"))


@router.get("/findings/{finding_id}")
def finding_page(visit: Anyone, finding_id: str) -> Response:
    everything = questions(visit)
    return _question_page(visit, find_question(everything, finding_id), everything, "")


@router.post("/findings/{finding_id}/answer")
def answer(visit: Uploader, finding_id: str, entered: Entered) -> Response:
    everything, choice, skip = questions(visit), entered.get("answer", ""), entered.get("skip") or None
    if entered.get("key") and not any(each["id"] == finding_id for q in everything for each in q["same_cause"]):
        finding_id = next((question["id"] for question in everything if question["key"] == entered["key"]), "")
        if not finding_id:
            return redirect(QUESTIONS, done="settled", skip=skip)
    question = find_question(everything, finding_id)
    given = {name.removeprefix(f"{choice}."): text for name, text in entered.items() if name.startswith(f"{choice}.")}
    reason = given.pop("reason-why", "")
    if choice == "ask":
        ask_a_manager(visit, question, reason)
        return redirect(QUESTIONS, done="asked", skip=skip)
    if choice in (pages := elsewhere(visit, question)):
        return redirect(pages[choice])
    try:
        if not choice:
            raise Refusal("Choose one of the answers.")
        is_about_data = any(
            each["id"] == choice and stored_answer(each).action in NEEDS_REASON for each in question["answers"]
        )
        if is_about_data:
            _require_unchanged(question, entered.get("fingerprint", ""))
        decision = give_answer(
            visit.store, question, choice, given, AccountAuthor(visit), reason, question["same_cause"]
        )
    except Refusal as refusal:
        shown = faults(visit, refusal, {*given, "reason"}, f"{choice}.")
        if "reason" not in given and f"{choice}.reason" in shown["errors"]:
            shown["errors"][f"{choice}.reason-why"] = shown["errors"].pop(f"{choice}.reason")
        return _question_page(visit, question, everything, skip or "", 422, entered=entered, **shown)
    except HTTPException as denial:  # the page offers to ask a manager
        form = {"entered": entered, "error": denial.detail}
        return _question_page(visit, question, everything, skip or "", denial.status_code, **form)
    return after_deciding(visit, decision, QUESTIONS, skip=skip)


@router.post("/findings/{finding_id}/waive")
def waive(visit: Manager, finding_id: str, reason: Text = "", fingerprint: Text = "") -> Response:
    _require_unchanged(find_question(questions(visit), finding_id), fingerprint)
    return after_deciding(visit, decisions.waive(visit.store, finding_id, reason, visit.account.name), "/findings")


def find_question(everything: list[Finding], finding_id: str) -> Finding:
    for question in everything:
        if question["id"] == finding_id:
            return {"answers": []} | question
        same_cause: list[Finding] = question["same_cause"]
        for finding in same_cause:
            if finding["id"] == finding_id:
                return {"answers": []} | question | finding
    raise HTTPException(404, "The last run has no such finding. It may have been mended.")


_SECTIONS = {
    "open": "To answer",
    "asked": "With a manager",
    "answered": "Answered, and not yet in the results",
    "remark": "For information: these hold nothing",
    "waived": "Waived",
}


def _state(question: Finding, visit: Visit) -> str:
    if is_settled(question):
        return "waived" if question["waived"] else "answered"
    if question["asked"] and visit.account.role == "operator":
        return "asked"
    return "open" if needs_answer(question) else "remark"


def _text(question: Finding, visit: Visit) -> str:
    """A manager finds the whole of it under "About this check"."""
    return str(question["message"]) if visit.account.role == "auditor" else question_text(question["message"])


def _require_unchanged(finding: Finding, fingerprint: str) -> None:
    if finding["fingerprint"] != fingerprint:
        raise Refusal("The data under this finding changed while you were reading it. Look at it again.")


def _question_page(
    visit: Visit, question: Finding, everything: list[Finding], skip: str, status: int = 200, **form: Any
) -> Response:
    question = {"answers": []} | question
    waiting = open_questions(visit, everything)
    options = options_for(visit, question)
    return visit.page(
        "finding.html",
        status,
        finding=question,
        text=_text(question, visit),
        stake_t=at_stake_t(question),
        excerpts=_excerpts(visit, question),
        rule=next((rule for rule in visit.run.results["rules"] if rule["rule"] == question["rule"]), None),
        options={option.id: option for option in options},
        first=_likely(options),
        needs_reason=NEEDS_REASON,
        others=sum(each["key"] != question["key"] for each in waiting),
        is_open=needs_answer(question),
        skip=skip,
        is_working=False,
        **form,
    )


def _likely(options: list[Answer]) -> str | None:
    """Chosen beforehand, but only where saving at once would decide nothing: it has blanks, or opens a form."""
    direct = [option for option in options if option.action in ("set", "type") and option.id != "ask"]
    if len(direct) == 1 and direct[0].fields:
        return direct[0].id
    return options[0].id if len(options) == 1 and options[0].action == "confirm" else None


def _excerpts(visit: Visit, question: Finding) -> list[dict[str, Any]]:
    uploads = {upload.sha256: upload for upload in visit.boundary.uploads}
    same_cause = [finding for finding in question["same_cause"] if finding["sha256"]]
    with open_ledger(visit.run) as db:
        places = fetch(db, _ROWS, [[finding["id"] for finding in same_cause]]) if same_cause else []
    excerpts = []
    for place in places or [finding | {"rows": [finding["row"] or 0]} for finding in same_cause[:_ROWS_SHOWN]]:
        if upload := uploads.get(place["sha256"]):
            table = Original(visit.store.original(upload.sha256), upload.file, place["file"], place["sheet"])
            own = next((each for each in same_cause if each["file"] == place["file"]), question)
            column = own.get("column") or _header(visit, place, own.get("field"))
            rows = place["rows"]
            lines = table.lines(visit.portal.project(), set(rows), rows[:_ROWS_SHOWN], int(len(rows) == 1), column)
            excerpts.append(place | {"lines": lines, "row": rows[0] or None, "column": column})
    return excerpts


def _header(visit: Visit, place: dict[str, Any], field: str | None) -> str | None:
    tables = (each for each in visit.run.sources if all(each[key] == place[key] for key in ("sha256", "file", "sheet")))
    return next((header for table in tables for header, name in table["columns"].items() if name == field), None)
