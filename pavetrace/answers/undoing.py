"""Undoing a decision, and a second person's approval of one. Each is a decision too: the journal only grows."""

from typing import Any

from assets.inputs import load_project
from ledger.decisions import (
    Decision,
    approved_settings,
    awaits_approval,
    for_approval,
    read_decisions,
    record_decision,
    standing,
)
from ledger.files import now
from ledger.store import Store
from ledger.uploads import read_uploads
from pavetrace.answers.author import Author
from pavetrace.answers.settings import as_json, bearing_on_credit, record_change, write_with
from pavetrace.answers.toml_edits import edited, plain, settings_in, value_at
from schemas.errors import Refusal
from schemas.questions import Edit

Change = dict[str, Any]
_CHANGED_SINCE = "What this decision changes has been changed again since."


def undo(store: Store, number: int, author: Author, reason: str) -> Decision:
    with store.lock("decisions"):
        decisions = read_decisions(store)
        earlier = _standing(decisions, number)
        if not can_be_undone(earlier):
            raise Refusal(f"Decision {number} cannot be undone. Make the decision that you want anew.")
        if earlier.user != author.name:
            author.require_role("manager")
        typed = earlier.detail("typed_upload")
        _require_nothing_rests_on(decisions, number, typed)
        details = {"decision": number} | ({"withdraws": typed} if typed else {})
        decision = Decision("undo", author.name, now(), reason, file=earlier.detail("typed_file"), details=details)
        if awaits_approval(earlier):
            return record_decision(store, decision)
        if earlier.action == "set":
            content = _with(store.project_file.read_bytes(), earlier.detail("changes"), backwards=True)
            author.check_settings(load_project(content))
            return record_change(store, content, decision)
        for upload in read_uploads(store):
            if upload.number in (earlier.upload, typed):
                author.check_revision(upload)
        # Taking back a waiver can only hold more. Taking back a bill or a withdrawal can raise the credit.
        return record_decision(store, decision if earlier.action == "waive" else for_approval(store, decision))


def can_be_undone(decision: Decision) -> bool:
    return awaits_approval(decision) or not (decision.detail("decision") or decision.action == "accept_settings")


def approve(store: Store, number: int, author: Author, reason: str = "") -> Decision:
    author.require_role("manager")
    with store.lock("decisions"):
        decisions = read_decisions(store)
        waiting = _standing(decisions, number)
        if not awaits_approval(waiting):
            raise Refusal(f"Decision {number} is not waiting for approval.")
        if waiting.user.casefold() == author.name.casefold():
            raise Refusal(f"Decision {number} is your own. Another person must approve it.")
        details: dict[str, Any] = {"decision": number}
        decision = Decision("approve", author.name, now(), reason.strip() or "Approved", details=details)
        is_undo = waiting.action == "undo"
        subject = _standing(decisions, waiting.detail("decision")) if is_undo else waiting
        if is_undo:
            _require_nothing_rests_on(decisions, waiting.detail("decision"), waiting.detail("withdraws"), but=number)
        if subject.action != "set":
            return record_decision(store, decision)
        before = store.project_file.read_bytes()
        content = _with(before, subject.detail("changes"), backwards=is_undo)
        load_project(content)
        if bearing_on_credit(before) == approved_settings(decisions):  # else it would approve edits by hand unseen
            details["settings"] = bearing_on_credit(content)
        write_with(store, content, decision)
        return decision


def _standing(decisions: list[Decision], number: int) -> Decision:
    found = standing(decisions).get(number)
    if found is None:
        raise Refusal(f"No decision {number} stands. It may have been undone.")
    return found


def _require_nothing_rests_on(decisions: list[Decision], number: int, typed: int | None, but: int = 0) -> None:
    """A correction of a correction, left standing alone, would count beside the original row."""
    for later, decision in standing(decisions).items():
        if later != but and ((typed and decision.upload == typed) or decision.detail("decision") == number):
            raise Refusal(f"Decision {later} rests on decision {number}. Settle that one first.")


def _with(content: bytes, changes: list[Change], *, backwards: bool) -> bytes:
    for change in reversed(changes) if backwards else changes:
        path, old, new = tuple(change["path"]), change["old"], change["new"]
        held = as_json(plain(value_at(settings_in(content), path)))
        if not change["appends"]:
            old, new = (new, old) if backwards else (old, new)
            if held != plain(old):
                raise Refusal(_CHANGED_SINCE)
            edit = Edit(path, new)
        elif not backwards:
            edit = Edit(path, new, appends=True)
        elif new in (held or ()):
            edit = Edit((*path, held.index(new)), None)
        else:
            raise Refusal(_CHANGED_SINCE)
        content = edited(content, [edit])
    return content
