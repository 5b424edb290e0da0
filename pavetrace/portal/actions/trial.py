"""Works the project out as if a draft were submitted, and keeps nothing. It tells only of its sender's plants."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from assets.asset import Place
from assets.build import open_build
from assets.inputs import Inputs
from ledger.database import Database, fetch, read_sql
from ledger.files import now
from ledger.runs import Run, published_runs
from ledger.uploads import Upload
from pavetrace.answers.queue import by_cause, cause_of
from pavetrace.portal import coverage, submission
from pavetrace.portal.accounts import Accounts
from pavetrace.portal.actions import Order
from pavetrace.portal.boundary import Boundary
from pavetrace.portal.claims import ClaimBook
from pavetrace.portal.drafts import Draft, open_draft
from pavetrace.portal.outcome import Outcome, tonnes_in
from pavetrace.portal.visible import Finding, visible_findings

_SQL = Path(__file__).parents[1] / "sql"
_LEFT_OUT = ("same_cause", "holds", "about")


def perform(order: Order, user: str, draft_id: str, replaced: dict[str, list[int]]) -> dict[str, Any]:
    store = order.store
    present = Inputs.of(store, date.today())
    boundary = Boundary(Accounts(store).named(user), present.project, store, ClaimBook(store))
    draft = open_draft(store, boundary, draft_id)
    new = list(_as_uploads(draft, present.uploads))
    paths = {upload.sha256: draft.path_of(upload.file) for upload in new}
    earlier = {file: [each for each in present.uploads if each.number in numbers] for file, numbers in replaced.items()}
    inputs = replace(
        present,
        project_file=submission.project_file_with(store, boundary, draft),
        uploads=[*present.uploads, *new],
        decisions=[*present.decisions, *submission.replacements(new, earlier, user)],
        original=lambda sha256: paths.get(sha256) or store.original(sha256),
    )
    last = next(iter(published_runs(store)), None)
    before, were_open = tonnes_in(last, boundary), _open(last, boundary) if last else {}
    boundary.uploads = [*boundary.uploads, *new]
    with (
        TemporaryDirectory(dir=draft.folder) as cache,
        open_build(inputs, Place(Path(cache), borrowed=store.cache)) as build,
    ):
        order.progress("Setting these files against your other records")
        run = build.run()
        are_open = _open(run, boundary)
        blocks = [finding for finding in are_open.values() if finding["severity"] == "block"]
        return {
            "outcome": asdict(Outcome(tonnes_in(run, boundary), before, len(blocks))),
            "files": _effects(build.load("dropped", "changes"), run, new),
            "findings": [
                {name: finding[name] for name in finding.keys() - _LEFT_OUT} | {"is_new": cause not in were_open}
                for cause, finding in are_open.items()
            ],
            "settled": len(were_open.keys() - are_open.keys()),
            "missing": coverage.missing(run, visible_findings(run, boundary), boundary),
        }


def _as_uploads(draft: Draft, held: list[Upload]) -> Iterator[Upload]:
    seen, batch = {upload.sha256 for upload in held}, held[-1].batch + 1 if held else 1
    for file, content, plant in draft.arrivals():
        if (sha256 := hashlib.sha256(content).hexdigest()) not in seen:
            seen.add(sha256)
            yield Upload(len(seen), batch, file, sha256, len(content), plant, draft.user, now())


def _open(run: Run, boundary: Boundary) -> dict[str, Finding]:
    return {cause_of(each): each for each in by_cause(visible_findings(run, boundary)) if not each["waived"]}


def _effects(db: Database, run: Run, new: list[Upload]) -> dict[str, dict[str, Any]]:
    """By file: how many rows are new, the same, changed and removed, and the first changes in words."""
    last = {"last": new[0].number - 1 if new else 0}
    told = {row["upload"]: row for row in fetch(db, read_sql(_SQL / "trial_rows.sql"), last)}
    changes = fetch(db, read_sql(_SQL / "trial_changes.sql"), last)
    effects = {}
    for upload in new:
        counts = told.get(upload.number, {"same": 0, "changed": 0})
        own = [group for group in changes if group["by_upload"] == upload.number]
        rows = sum(source["records"] for source in run.sources if source["upload"] == upload.number)
        effects[upload.file] = {
            "new": rows - counts["same"] - counts["changed"],
            "already counted": counts["same"],
            "changed": counts["changed"],
            "removed": sum(group["rows"] for group in own if group["is_removed"]),
            "words": [_in_words(**change) for group in own for change in group["first_rows"]],
        }
    return effects


def _in_words(row: int, old: str, new: str | None) -> str:
    before = json.loads(old)
    if new is None:
        return f"Row {row} of the earlier file stops counting: {', '.join(map(_shown, list(before.values())[:5]))}."
    after = json.loads(new)
    names = (name for name in before | after if before.get(name) != after.get(name))
    cells = (f"{name.replace('_', ' ')} from {_shown(before.get(name))} to {_shown(after.get(name))}" for name in names)
    return f"Row {row}: {'; '.join(cells)}."


def _shown(value: Any) -> str:
    return "blank" if value is None else f"{value:,.6g}" if isinstance(value, float) else str(value)
