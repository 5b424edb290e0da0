"""The one way in which the product changes a project file."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from assets.inputs import load_project
from ledger.decisions import Decision, awaits_approval, for_approval, record_decision, require_reason
from ledger.files import now, to_json, write_atomically
from ledger.journal import appending
from ledger.store import Store
from pavetrace.answers.toml_edits import edited, key_name, plain, settings_in, value_at
from schemas.project import Project
from schemas.questions import Edit

_HARMLESS = ("name", "proponent", "service", "inventory", "mixes")
Guard = Callable[[Project], None]  # is shown the project as it would be, and raises Refusal to stop the change


def edit_project(
    store: Store,
    edits: Sequence[Edit],
    user: str,
    reason: str,
    *,
    guard: Guard = lambda _: None,
    answers: Decision | None = None,
) -> Decision | None:
    """Make all of the edits or none, and record the old values. None if they would change nothing.

    `answers` is the decision to record, where it has more to say: which finding the edits answer.
    """
    require_reason(reason)
    with store.lock("decisions"):
        content = store.project_file.read_bytes()
        changed, changes = with_changes(content, edits)
        if not changes:
            return None
        changed, defaults = with_changes(changed, _defaults_of_new_plants(content, load_project(changed)))
        changes += defaults
        guard(load_project(changed))
        base = answers or Decision("set", user, now(), reason)
        decision = replace(base, action="set", details=(base.details or {}) | {"changes": changes})
        return record_change(store, changed, decision)


def _defaults_of_new_plants(before: bytes, after: Project) -> list[Edit]:
    """A new hot mix plant in the US starts on AP-42. The plants that were there keep their factors."""
    known = {*settings_in(before).get("plants", ()), *after.inventory.plants}
    return [
        Edit(("inventory", "plants", name, "dryer_factors"), "ap42")
        for name, plant in after.plants.items()
        if name not in known and plant.country == "US" and plant.type != "cold"
    ]


def record_change(store: Store, content: bytes, decision: Decision) -> Decision:
    """Where a second person is asked for, a change that bears on the credit is recorded, and made on approval."""
    if bearing_on_credit(content) != bearing_on_credit(store.project_file.read_bytes()):
        decision = for_approval(store, decision)
    if awaits_approval(decision):
        return record_decision(store, decision)
    write_with(store, content, decision)
    return decision


def bearing_on_credit(content: bytes) -> dict[str, Any]:
    """A setting that changes nothing today can raise next month's credit, so all count but those that cannot."""
    return dict(as_json(plain({key: value for key, value in settings_in(content).items() if key not in _HARMLESS})))


def as_json(value: Any) -> Any:
    return json.loads(to_json(value))


def with_changes(content: bytes, edits: Sequence[Edit]) -> tuple[bytes, list[dict[str, Any]]]:
    """Each change has the key's `path` and `name`, `old` and `new` as JSON holds them, and `appends`."""
    changes = []
    for edit in edits:
        held, new = value_at(settings_in(content), edit.path), plain(edit.value)
        if new not in (held or ()) if edit.appends else held != new:
            change = {"path": edit.path, "name": key_name(edit.path), "appends": edit.appends, "new": new}
            changes.append(as_json(change | {"old": None if edit.appends else held}))
            content = edited(content, [edit])
    return content, changes


def write_with(store: Store, content: bytes, decision: Decision) -> None:
    """The file and the record of its change: both, or neither."""
    path = store.project_file.resolve()
    with appending(store, "decisions"):  # a damaged journal refuses before the file is touched
        before, mode = path.read_bytes(), path.stat().st_mode
    write_atomically(path, content)
    try:
        record_decision(store, decision)
    except BaseException:
        write_atomically(path, before)
        raise
    finally:
        path.chmod(mode)
