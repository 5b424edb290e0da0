"""All that a draft would do, for the page on which it is checked."""

import json
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ledger.files import digest_of, to_json, write_atomically
from ledger.uploads import Upload
from pavetrace.answers.queue import by_cause, needs_answer
from pavetrace.portal import submission
from pavetrace.portal.access import Visit
from pavetrace.portal.drafts import Draft
from pavetrace.portal.excerpts import Line, Original
from pavetrace.portal.mappings import may_answer_in_draft, targets
from pavetrace.portal.outcome import Outcome, Tonnes
from pavetrace.portal.plain import plain_message
from pavetrace.portal.setup.known import unknown_among
from pavetrace.portal.tasks import Task
from pavetrace.portal.versions import Earlier, earlier_versions
from pavetrace.portal.visible import Finding
from schemas.kinds import KINDS
from schemas.questions import Question
from schemas.units import ratio

_ROWS_SHOWN, _COLUMNS_OFFERED = 3, 40


@dataclass
class Preview:
    visit: Visit
    draft: Draft
    trial: dict[str, Any] | None = None  # from the action of that name; without it, the files are checked alone
    short_tons_per_t = ratio("t", "short_ton")

    @cached_property
    def review(self) -> submission.Review:
        return submission.review(self.visit.store, self.visit.boundary, self.draft)

    @cached_property
    def read(self) -> dict[str, Any]:
        """The reader's hints can name other plants, so a file that reaches for one is not described."""
        if self.review.crossings:
            return submission.NOT_READ
        return submission.preview(self.draft.arrivals(), self.review.project)

    @cached_property
    def versions(self) -> dict[str, Earlier]:
        found = earlier_versions(self.visit.store, self.visit.boundary, self.draft, self.review.project_file)
        return {
            file: Earlier(earlier.uploads, self.draft.replaces.get(file, earlier.replaces))
            for file, earlier in found.items()
            if file not in self.review.repeated
        }

    @property
    def replaced(self) -> dict[str, list[Upload]]:
        return {file: earlier.uploads for file, earlier in self.versions.items() if earlier.replaces}

    @property
    def later_versions(self) -> dict[str, Upload]:
        """Sending an old version again does not bring it back, so the page points to the one that replaced it."""
        boundary = self.visit.boundary
        return {
            file: upload
            for file, same in self.review.repeated.items()
            for upload in boundary.uploads
            if upload.file == same.file and upload.number > same.number and upload.number not in boundary.withdrawn
        }

    @property
    def new_plants(self) -> list[str]:
        return unknown_among(self.review.plants, self.review.project)

    @cached_property
    def findings(self) -> list[Finding]:
        return self.trial["findings"] if self.trial else by_cause(self.read["findings"])

    @property
    def questions(self) -> list[Finding]:
        return [finding for finding in self.findings if needs_answer(finding)]

    @property
    def remarks(self) -> list[Finding]:
        return [finding for finding in self.findings if not needs_answer(finding) and finding.get("is_new", True)]

    @property
    def outcome(self) -> Outcome | None:
        if self.trial is None:
            return None
        found = self.trial["outcome"]
        return Outcome(Tonnes(**found["now"]), Tonnes(**found["before"]), found["blocks"])

    def trial_task(self, has_waited: bool) -> Task:
        """The one that is under way or still true, or else a new one."""
        visit, marker = self.visit, self.draft.folder / "trial.json"
        replaced = {file: [upload.number for upload in uploads] for file, uploads in self.replaced.items()}
        asked = digest_of([self.draft.files, self.draft.columns, self.draft.answers, replaced, visit.account.plants])
        world = digest_of([str(self.review.project_file), visit.last_run and visit.last_run.folder.name])
        with suppress(OSError, ValueError):
            was_asked, was_world, task_id = json.loads(marker.read_bytes())
            task = visit.portal.tasks.find(task_id)
            # Others' work meanwhile must not keep someone waiting for ever.
            if task and was_asked == asked and (was_world == world or has_waited or not task.is_over):
                return task
        task = visit.portal.tasks.start("trial", user=visit.account.name, draft_id=self.draft.id, replaced=replaced)
        write_atomically(marker, to_json([asked, world, task.id]), durable=False)
        return task

    @property
    def question(self) -> Question | None:
        """One that stops an operator's file from being submitted, with the answers that they can give here."""
        if self.review.crossings or self.visit.account.plants is None:
            return None
        for question in self.review.questions.values():
            if answers := tuple(filter(may_answer_in_draft, question.answers)):
                return replace(question, answers=answers)
        return None

    @cached_property
    def columns(self) -> dict[str, str | None]:
        return unknown_columns(self.read["tables"], self.draft)

    @cached_property
    def targets(self) -> dict[str, dict[str, str]]:
        return {kind: targets(kind) for kind in KINDS}

    def text(self, finding: Finding) -> str:
        """Its answers come after submitting, so a setting is named only to a manager who cannot submit."""
        is_whole = self.visit.account.role == "manager" and self.review.objections
        return str(finding["message"]) if is_whole else plain_message(finding["message"])

    def lines(self, finding: Finding) -> list[Line]:
        """Its first rows, where they are in the draft."""
        name = next((file for file in self.draft.files if f"{finding['file']}/".startswith(f"{file}/")), None)
        rows = finding.get("rows", [finding["row"]] if finding["row"] else [])[:_ROWS_SHOWN]
        if name is None or not rows:
            return []
        original = Original(self.draft.path_of(name), name, finding["file"], finding["sheet"])
        return original.lines(self.review.project, rows, rows, reach=0)


def unknown_columns(tables: list[dict[str, Any]], draft: Draft) -> dict[str, str | None]:
    """Each with its table's kind, where that is known."""
    columns = {header: table["kind"] for table in tables for header in table["ignored_columns"]}
    return dict([pair for pair in columns.items() if pair[0] not in draft.columns][:_COLUMNS_OFFERED])
