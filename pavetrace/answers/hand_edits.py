"""Nothing can make an edit by hand wait for a second person, so the next close waits for one instead."""

from collections.abc import Iterator
from typing import Any

from ledger.decision_words import change_in_words
from ledger.decisions import Decision, approved_settings, asks_second_person, read_decisions, record_decision
from ledger.files import digest_of, now
from ledger.store import Store
from pavetrace.answers.author import Author
from pavetrace.answers.settings import bearing_on_credit
from pavetrace.answers.toml_edits import key_name
from schemas.errors import Refusal


def unapproved_settings(store: Store) -> list[dict[str, Any]]:
    """How the settings differ from those last approved; at first, all of them."""
    if not asks_second_person(store):
        return []
    present = bearing_on_credit(store.project_file.read_bytes())
    return list(_differences(approved_settings(read_decisions(store)), present, ()))


def approve_settings(store: Store, author: Author, reason: str = "", seen: str | None = None) -> Decision:
    """`seen` is the digest of the differences that the person was shown."""
    author.require_role("manager")
    with store.lock("decisions"):
        changes = unapproved_settings(store)
        if not changes:
            raise Refusal("No change of settings is waiting for approval.")
        if seen not in (None, digest_of(changes)):
            raise Refusal("The settings changed while you were reading them. Look at them again.")
        details = {"changes": changes, "settings": bearing_on_credit(store.project_file.read_bytes())}
        decision = Decision("accept_settings", author.name, now(), reason.strip() or "Approved", details=details)
        return record_decision(store, decision)


def require_approved_settings(store: Store, closer: str, closed_at: str = "") -> None:
    """Nobody knows who edited a file, so two people see it: one approves, and another closes.

    `closed_at` is the time of the last close.
    """
    if changes := unapproved_settings(store):
        raise Refusal(
            f"A second person has yet to approve these settings: {'; '.join(map(change_in_words, changes[:5]))}. "
            "Another manager can do so under Decisions, or with `pavetrace decisions DIR --approve settings`."
        )
    accepted = [each for each in read_decisions(store) if each.action == "accept_settings"]
    if accepted and accepted[-1].decided_at > closed_at and accepted[-1].user.casefold() == closer.casefold():
        raise Refusal("You approved the last changes made by hand to the settings, so another person must close.")


def _differences(old: Any, new: Any, path: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    if isinstance(old or {}, dict) and isinstance(new or {}, dict) and (old or new):
        for key in dict.fromkeys([*(new or {}), *(old or {})]):
            yield from _differences((old or {}).get(key), (new or {}).get(key), (*path, key))
    elif old != new:
        yield {"name": key_name(path), "old": old, "new": new, "appends": False}
